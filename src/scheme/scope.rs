//! Names for programs and schemes, and the entry points of the parser.

use std::str::FromStr;

use super::names::{Definition, Definitions, is_variable, not_a_variable};
use super::parser::Parser;
use super::{Bindings, Claim, Term};
use crate::error::{Error, Result};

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
    definitions: Definitions,
}

impl Scope {
    /// Lets a variable stand for a term.
    pub fn bind(&mut self, name: &str, term: &Term) -> Result<()> {
        if !is_variable(name) {
            return Err(not_a_variable(name));
        }
        self.insert(name, Vec::new(), term);
        Ok(())
    }

    /// Reads `NAME = TERM` or `NAME(X, Y) = TERM`, and gives the name. It replaces an earlier meaning of the name.
    pub fn define(&mut self, text: &str) -> Result<String> {
        let (name, parameters, body) = Parser::whole(text, &self.definitions, Parser::definition)?;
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
        Parser::whole(text, &self.definitions, Parser::term)
    }

    /// Reads a claim.
    pub fn claim(&self, text: &str) -> Result<Claim> {
        Parser::whole(text, &self.definitions, Parser::claim)
    }

    /// Reads statements that are separated by commas or `and`.
    pub fn statements(&self, text: &str) -> Result<Vec<Claim>> {
        Ok(Parser::whole(text, &self.definitions, Parser::statements)?.into_iter().map(Claim::from).collect())
    }

    /// Reads `TERM [if STATEMENT, ...]`.
    pub fn conditional_term(&self, text: &str) -> Result<(Term, Vec<Claim>)> {
        Parser::whole(text, &self.definitions, |parser| {
            Ok((parser.term()?, parser.conditions()?.into_iter().map(Claim::from).collect()))
        })
    }
}

/// Whether the text is a list of statements that uses none of the grammar's variant spellings.
pub(crate) fn is_plain_statements(text: &str) -> bool {
    Parser::whole(text, &Definitions::new(), |parser| parser.statements().map(|_| !parser.uses_variants)) == Ok(true)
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
