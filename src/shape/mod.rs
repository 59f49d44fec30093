//! Reading any clingo, Prolog or Soufflé file by its shape, and keeping its text.
//!
//! The *shape* of a statement is a ground term. Operators, brackets and variables are names like any other, so
//! `q(X) :- not p(X).` is `':-'(q('?X'),'not'(p('?X')))`. Nothing is known of what it means.
//!
//! A `file` is cut into `statements`. `parse` turns one into a `tree`, which has the place of each term in the text. It
//! goes by the language's table of `operators`. `names` says how tokens are spelt in a term, and `roles` what may stand where.

mod file;
pub(crate) mod names;
mod operators;
mod parse;
mod roles;
mod statements;
mod tree;

pub use file::SourceFile;
pub(crate) use operators::{ARGUMENT, Grammar, Operator, Priority, WHOLE_PART};
pub(crate) use parse::DEEPEST_TERM;
pub(crate) use roles::Role;
pub(crate) use statements::{Statement, Statements};
pub(crate) use tree::{Form, Node, Span, Tree};

use crate::formats::Dialect;
use crate::lex::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Clingo,
    Prolog,
    Souffle,
}

impl Language {
    const ALL: [Self; 3] = [Self::Clingo, Self::Prolog, Self::Souffle];

    pub fn spelling(self) -> Spelling {
        match self {
            Self::Clingo => Spelling::Clingo,
            Self::Prolog => Spelling::Prolog,
            Self::Souffle => Spelling::Souffle,
        }
    }

    fn dialect(self) -> Dialect {
        match self {
            Self::Clingo => Dialect::Clingo,
            Self::Prolog => Dialect::Prolog,
            Self::Souffle => Dialect::Souffle,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Clingo => "clingo",
            Self::Prolog => "Prolog",
            Self::Souffle => "Soufflé",
        }
    }

    /// The name that negates a literal.
    pub fn negation(self) -> &'static str {
        match self {
            Self::Clingo => "'not'",
            Self::Prolog => r"'\\+'",
            Self::Souffle => "'!'",
        }
    }
}
