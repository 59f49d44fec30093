//! Names for programs and schemes, and the entry points of the parser.

use std::ops::Range;
use std::str::FromStr;

use super::names::{Abbreviation, Dictionary, is_variable, not_a_variable};
use super::parser::Parser;
use super::{Bindings, Claim, Definition, Notation, Term, Typeset};
use crate::error::{Error, Result};
use crate::operator::Defined;

/// Bound variables and named schemes, which are written out as terms are read, and [defined operators](Definition),
/// which keep their names. The prelude's are always there.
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
    pub(super) definitions: Dictionary,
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

    /// For reading what must not depend on today's prelude.
    pub(crate) fn without_prelude() -> Self {
        Self {
            definitions: Dictionary::without_prelude(),
        }
    }

    pub(crate) fn with_operators_only(&self) -> Self {
        let mut scope = self.clone();
        scope.definitions.abbreviations.clear();
        scope
    }

    pub(crate) fn define_operator(&mut self, text: &str) -> Result<Defined> {
        let defined = Parser::whole(text, self, Parser::operator_definition)?;
        self.definitions.vacate(defined.name());
        self.definitions.operators.push(defined);
        Ok(defined)
    }

    /// Reads several definitions. Each starts a line, and goes on while lines are indented. A line that starts with `%`
    /// is a comment. After an error, the scope is as it was.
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

    /// The operator, sort or relation that this name has here, unless that is built in.
    pub fn definition(&self, name: &str) -> Option<Definition> {
        self.definitions.operator(name).map(Definition)
    }

    /// Those that were defined in this scope, in their order. [`Definition::prelude`] has the others.
    pub fn definitions(&self) -> impl Iterator<Item = Definition> {
        self.definitions.operators.iter().copied().map(Definition)
    }

    /// The name that calls the definition here, if any does.
    pub(crate) fn name_of(&self, defined: Defined) -> Option<String> {
        self.definitions.name_of(defined)
    }

    /// The text that reads back here as the thing, for a message.
    pub(crate) fn text_of(&self, thing: &dyn Typeset) -> String {
        thing.shown_in(self, Notation::Ascii).text
    }

    pub(crate) fn visible_definitions(&self) -> impl Iterator<Item = Defined> {
        self.definitions.visible()
    }

    /// Reads `NAME = TERM`, `NAME(X, Y) = TERM` or a statement that starts with `define`, and gives the name.
    /// It replaces an earlier meaning of the name. An operator that loses its name so is [hidden](crate::Typeset::shown_in).
    pub fn define(&mut self, text: &str) -> Result<String> {
        if starts_a_definition(text) {
            return self
                .define_operator(text)
                .map(|defined| defined.name().to_owned());
        }
        let (name, parameters, body) = Parser::whole(text, self, Parser::definition)?;
        self.insert(&name, parameters, &body);
        Ok(name)
    }

    fn insert(&mut self, name: &str, parameters: Vec<String>, body: &Term) {
        self.definitions.vacate(name);
        self.definitions.abbreviations.insert(
            name.to_owned(),
            Abbreviation {
                parameters,
                body: body.instantiate(&Bindings::new()),
            },
        );
    }

    /// The names of the bound variables and of the schemes that are written out, sorted.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.definitions.abbreviations.keys().map(String::as_str)
    }

    /// Whether the name alone stands for a term.
    pub(super) fn is_bound(&self, name: &str) -> bool {
        let meaning = self.definitions.abbreviations.get(name);
        meaning.is_some_and(|own| own.parameters.is_empty())
    }

    /// Reads a term.
    pub fn term(&self, text: &str) -> Result<Term> {
        Parser::whole(text, self, Parser::term)
    }

    /// Reads a claim.
    pub fn claim(&self, text: &str) -> Result<Claim> {
        Parser::whole(text, self, Parser::claim)
    }

    /// Reads statements that are separated by commas or `and`.
    pub fn statements(&self, text: &str) -> Result<Vec<Claim>> {
        Ok(Parser::whole(text, self, Parser::statements)?
            .into_iter()
            .map(Claim::from)
            .collect())
    }

    /// Reads `TERM [if STATEMENT, ...]`.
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
pub(super) fn statements_of(text: &str) -> impl Iterator<Item = Range<usize>> {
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
