//! The public ways into the parser.

use std::ops::Range;
use std::str::FromStr;

use super::Parser;
use crate::error::{Error, Result};
use crate::operator::Defined;
use crate::scheme::names::{is_variable, not_a_variable};
use crate::scheme::{Claim, Scope, Term};

impl Scope {
    /// Lets a variable stand for a term.
    ///
    /// # Errors
    /// `Syntax` if the name is none that a variable can have.
    pub fn bind(&mut self, name: &str, term: &Term) -> Result<()> {
        if !is_variable(name) {
            return Err(not_a_variable(name));
        }
        self.add_abbreviation(name, Vec::new(), term);
        Ok(())
    }

    pub(crate) fn define_operator(&mut self, text: &str) -> Result<Defined> {
        let defined = Parser::whole(text, self, Parser::operator_definition)?;
        self.add_operator(defined);
        Ok(defined)
    }

    /// Reads several definitions. Each starts a line, and goes on while lines are indented. A line that starts with `%`
    /// is a comment. After an error, the scope is as it was.
    ///
    /// # Errors
    /// Those of [`Scope::define`].
    pub fn define_all(&mut self, text: &str) -> Result<()> {
        let mut scope = self.clone();
        for span in statements_of(text).filter(|span| !text[span.clone()].starts_with(['%', '#'])) {
            scope
                .define(&text[span.clone()])
                .map_err(|error| error.within(text, span))?;
        }
        *self = scope;
        Ok(())
    }

    /// Reads `NAME = TERM`, `NAME(X, Y) = TERM` or a statement that starts with `define`, and gives the name.
    /// It replaces an earlier meaning of the name. An operator that loses its name so is [hidden](crate::Typeset::shown_in).
    ///
    /// # Errors
    /// Those of [`Scope::term`]. `Invalid` too if the definition has no meaning, as when it uses itself or an unbound variable.
    pub fn define(&mut self, text: &str) -> Result<String> {
        if starts_a_definition(text) {
            return self
                .define_operator(text)
                .map(|defined| defined.name().to_owned());
        }
        let (name, parameters, body) = Parser::whole(text, self, Parser::definition)?;
        self.add_abbreviation(&name, parameters, &body);
        Ok(name)
    }

    /// Reads a term.
    ///
    /// # Errors
    /// `Syntax` if the text is no term, `Unsupported` if a literal is no ground Horn program, `Invalid` for a bad
    /// permutation or rewrite, and `Limit` if the term is too large or too deep. Each has its [place](Error::place).
    pub fn term(&self, text: &str) -> Result<Term> {
        Parser::whole(text, self, Parser::term)
    }

    /// Reads a claim.
    ///
    /// # Errors
    /// Those of [`Scope::term`].
    pub fn claim(&self, text: &str) -> Result<Claim> {
        Parser::whole(text, self, Parser::claim)
    }

    /// Reads statements that are separated by commas or `and`.
    ///
    /// # Errors
    /// Those of [`Scope::term`].
    pub fn statements(&self, text: &str) -> Result<Vec<Claim>> {
        Ok(Parser::whole(text, self, Parser::statements)?
            .into_iter()
            .map(Claim::from)
            .collect())
    }

    /// Reads `TERM [if STATEMENT, ...]`.
    ///
    /// # Errors
    /// Those of [`Scope::term`].
    pub fn conditional_term(&self, text: &str) -> Result<(Term, Vec<Claim>)> {
        Parser::whole(text, self, |parser| {
            Ok((
                parser.term()?,
                parser.conditions()?.into_iter().map(Claim::from).collect(),
            ))
        })
    }
}

fn starts_a_definition(text: &str) -> bool {
    text.split_whitespace().next() == Some("define")
}

/// The places of the statements in a text of definitions. An indented line goes on with the one before it, unless it
/// starts with `define` or is a comment.
pub(crate) fn statements_of(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut spans = Vec::<Range<usize>>::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let content = start + line.len() - line.trim_start().len()..start + line.trim_end().len();
        let is_new = content.start == start
            || starts_a_definition(line)
            || line.trim_start().starts_with('%');
        match spans.last_mut() {
            _ if line.trim().is_empty() => {}
            Some(last) if !is_new && !text[last.clone()].starts_with('%') => last.end = content.end,
            _ => spans.push(content),
        }
        start += line.len();
    }
    spans.into_iter()
}

/// Whether the text is a list of statements that uses none of the grammar's variant spellings.
pub(crate) fn is_plain_statements(text: &str) -> bool {
    Parser::whole(text, &Scope::without_prelude(), |parser| {
        parser.statements().map(|_| !parser.uses_variants)
    }) == Ok(true)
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
