//! Cutting text into words, signs, quotations and atoms. Every reader in the crate does that through this module.
//!
//! - A [`Scanner`] is a position in a text, which steps over blanks and comments. `quoted` reads its quotations.
//! - `term` and `operators` read a ground atom, and spell it in one *canonical* way, so that equal atoms have equal text.
//!   `canonical` takes such a text apart again, and `atoms` translates it for other tools.
//! - `tokens` cuts up a whole text, for callers that need no grammar.
//! - `source` has the tokens of clingo, Prolog and Soufflé as a whole, with variables and all operators.

mod atoms;
mod canonical;
mod operators;
mod quoted;
mod scanner;
mod source;
mod term;
mod tokens;

pub(crate) use atoms::{for_clingo, for_name, unwrapped, wrapped};
pub(crate) use canonical::{Compound, is_function_name};
pub(crate) use operators::is_operator;
pub(crate) use quoted::write as quotation;
pub(crate) use scanner::Scanner;
pub(crate) use source::{Lexeme, SYMBOLS};
pub(crate) use tokens::words_and_signs;
pub use tokens::{Token, tokens};
pub(crate) use unicode_normalization::char::is_combining_mark as is_accent;

/// Whose rules for names, comments and quotes apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// Literals in schemes: clingo's, and every atom that another dialect can bring in.
    Scheme,
    /// The formula of a definition, where a name can have any digit, as `X₁` has.
    Formula,
    Clingo,
    Prolog,
    Souffle,
    Arrows,
}
