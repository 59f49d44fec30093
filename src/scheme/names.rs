//! The names that users give: what may be one, what each stands for, and how to show it again in a result.

use std::collections::BTreeMap;

use super::claim::{Claim, Statement};
use super::term::Term;
use crate::error::Error;
use crate::operator::{Defined, Operator, Predicate};
use crate::program::atom::{Scanner, Spelling};

/// What the names of a scope stand for.
#[derive(Clone, Debug, Default)]
pub(super) struct Dictionary {
    pub abbreviations: BTreeMap<String, Abbreviation>,
    /// In the order in which they were defined. A later one hides an earlier one of its name.
    pub operators: Vec<Defined>,
    pub lacks_prelude: bool,
}

impl Dictionary {
    pub fn operator(&self, name: &str) -> Option<Defined> {
        // A claim that has only built-in names does not wait for the prelude to be read.
        let may_be_in_prelude = || {
            !self.lacks_prelude
                && name.len() > 1
                && name.starts_with(char::is_lowercase)
                && Operator::spelt(name).is_none()
                && Predicate::named(name).is_none()
        };
        let own = self
            .operators
            .iter()
            .rfind(|defined| defined.name() == name)
            .copied();
        own.or_else(|| may_be_in_prelude().then(|| super::prelude::named(name))?)
    }

    /// All that can be called, the prelude's included.
    pub fn visible(&self) -> impl Iterator<Item = Defined> {
        let prelude = (!self.lacks_prelude)
            .then(super::prelude::definitions)
            .into_iter()
            .flatten();
        let own = self.operators.iter().copied();
        prelude
            .filter(|defined| !self.operators.contains(defined))
            .chain(own)
            .filter(|defined| self.operator(defined.name()) == Some(*defined))
    }
}

/// A name that is written out where it is used.
#[derive(Clone, Debug)]
pub(super) struct Abbreviation {
    pub parameters: Vec<String>,
    pub body: Term,
}

pub(super) fn is_variable(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase())
        && Operator::all().all(|op| op.name() != word)
        && Scanner::new(word, Spelling::Scheme).word() == word
}

pub(super) fn not_a_variable(word: &str) -> Error {
    Error::syntax(format!("`{word}` cannot name a variable"))
        .with_help("start the name with a capital, and avoid `A`, `Full` and `Diag`")
}

/// The programs that some terms were written with by name.
#[derive(Default)]
pub(crate) struct Names(BTreeMap<Term, Term>);

impl Names {
    pub fn in_terms<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let parts = terms
            .into_iter()
            .flat_map(Term::subterms)
            .filter(|part| part.cost() > 1);
        Self(
            parts
                .filter_map(|part| Some((part.clone(), part.written_name()?)))
                .collect(),
        )
    }

    pub fn in_statement(&self, statement: &Statement) -> Statement {
        Statement::new(
            statement.predicate,
            statement.terms.iter().map(|term| self.put_in(term)),
        )
    }

    pub fn put_in(&self, term: &Term) -> Term {
        match self.0.get(term) {
            Some(name) => name.clone(),
            None if self.0.is_empty() => term.clone(),
            None => term.map_arguments(|argument| self.put_in(argument)),
        }
    }
}

impl Term {
    /// The name that this closed term was read from, as a variable.
    fn written_name(&self) -> Option<Self> {
        self.source_text()
            .filter(|text| is_variable(text) && self.is_closed())
            .map(Self::named)
    }

    /// The term for showing: each program that a [`Scope`](crate::Scope) put in for a name has that name again.
    ///
    /// ```
    /// let mut scope = hornlab::Scope::default();
    /// scope.define("Library = {borrow :- member.}")?;
    /// assert_eq!(scope.term("Library | X")?.as_written().to_string(), "Library | X");
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    #[must_use]
    pub fn as_written(&self) -> Self {
        self.written_name()
            .unwrap_or_else(|| self.map_arguments(Self::as_written))
    }

    /// The term for showing, with the names that programs have in `written`.
    #[must_use]
    pub fn with_names_of(&self, written: &Self) -> Self {
        Names::in_terms([written]).put_in(self)
    }
}

impl Claim {
    /// The claim for showing, with each term [as it was written](Term::as_written).
    #[must_use]
    pub fn as_written(&self) -> Self {
        self.try_map(|term| Ok(term.as_written()))
            .unwrap_or_else(|_| self.clone())
    }
}
