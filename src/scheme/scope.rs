//! Names for programs and schemes, and the entry points of the parser.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::parser::Parser;
use super::{Bindings, Claim, Term};
use crate::error::{Error, Result};
use crate::operator::Op;
use crate::program::atom::{Scanner, Spelling};

/// Bound variables and defined schemes, which are written out as terms are read.
///
/// ```
/// let mut scope = hornlab::Scope::default();
/// scope.define("Q = {a :- c}")?;
/// scope.define("F(X) = X [|] Q")?;
/// assert_eq!(scope.term("F(F(P))")?.to_string(), "P [|] {a :- c.} [|] {a :- c.}");
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub(super) definitions: BTreeMap<String, Definition>,
}

#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub parameters: Vec<String>,
    pub body: Term,
}

pub(super) fn is_variable(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase()) && Op::all().all(|op| op.name() != word)
}

pub(super) fn not_a_variable(word: &str) -> Error {
    Error::syntax(format!("`{word}` cannot name a variable"))
        .with_help("start the name with a capital, and avoid `A`, `Full` and `Diag`")
}

impl Scope {
    /// Lets a variable stand for a term.
    pub fn bind(&mut self, name: &str, term: &Term) -> Result<()> {
        if !is_variable(name) || Scanner::new(name, Spelling::Scheme).word() != name {
            return Err(not_a_variable(name));
        }
        self.insert(name, Vec::new(), term);
        Ok(())
    }

    /// Reads `NAME = TERM` or `NAME(X, Y) = TERM`, and gives the name. It replaces an earlier meaning of the name.
    pub fn define(&mut self, text: &str) -> Result<String> {
        let (name, parameters, body) = Parser::whole(text, self, Parser::definition)?;
        self.insert(&name, parameters, &body);
        Ok(name)
    }

    fn insert(&mut self, name: &str, parameters: Vec<String>, body: &Term) {
        self.definitions.insert(name.to_owned(), Definition { parameters, body: body.instantiate(&Bindings::new()) });
    }

    /// The defined names, sorted.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.definitions.keys().map(String::as_str)
    }

    /// Reads a term.
    pub fn term(&self, text: &str) -> Result<Term> {
        Parser::whole(text, self, Parser::term)
    }

    /// Reads a claim.
    pub fn claim(&self, text: &str) -> Result<Claim> {
        Parser::whole(text, self, |parser| Ok(Claim { goal: parser.statement()?, conditions: parser.conditions()? }))
    }

    /// Reads statements that are separated by commas.
    pub fn statements(&self, text: &str) -> Result<Vec<Claim>> {
        Ok(Parser::whole(text, self, Parser::statements)?.into_iter().map(Claim::from).collect())
    }

    /// Reads `TERM [if STATEMENT, ...]`.
    pub fn conditional_term(&self, text: &str) -> Result<(Term, Vec<Claim>)> {
        Parser::whole(text, self, |parser| {
            Ok((parser.term()?, parser.conditions()?.into_iter().map(Claim::from).collect()))
        })
    }
}

impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Scope::default().term(text)
    }
}

impl FromStr for Claim {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Scope::default().claim(text)
    }
}
