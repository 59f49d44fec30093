//! The names that users give: what may be one, what each stands for, and how to show it again in a result.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, Statement};
use super::naming::with_primes;
use super::term::Term;
use crate::error::Error;
use crate::operator::{Defined, Operator, Predicate};
use crate::program::atom::{Scanner, Spelling};

/// What the names of a scope stand for.
#[derive(Clone, Debug, Default)]
pub(super) struct Dictionary {
    pub abbreviations: BTreeMap<String, Abbreviation>,
    /// In the order in which they were defined. No two have one name.
    pub operators: Vec<Defined>,
    /// Those that were once among the operators, in the order in which they lost their names.
    replaced: Vec<Defined>,
    lacks_prelude: bool,
}

impl Dictionary {
    pub fn without_prelude() -> Self {
        Self {
            lacks_prelude: true,
            ..Self::default()
        }
    }

    /// Takes the name from whatever has it.
    pub fn vacate(&mut self, name: &str) {
        self.abbreviations.remove(name);
        let earlier = self.operators.extract_if(.., |own| own.name() == name);
        for defined in earlier {
            if !self.replaced.contains(&defined) {
                self.replaced.push(defined);
            }
        }
    }

    /// What the name calls, which may be a hidden operator.
    pub fn operator(&self, name: &str) -> Option<Defined> {
        let visible = self.visible_operator(name);
        if visible.is_some() || !name.ends_with('\'') {
            return visible;
        }
        let mut hidden = self.hidden().into_iter();
        hidden.find_map(|(alias, defined)| (alias == name).then_some(defined))
    }

    /// The name that calls it, if any does.
    pub fn name_of(&self, defined: Defined) -> Option<String> {
        if self.is_visible(defined) {
            return Some(defined.name().to_owned());
        }
        let mut hidden = self.hidden().into_iter();
        hidden.find_map(|(alias, own)| (own == defined).then_some(alias))
    }

    fn visible_operator(&self, name: &str) -> Option<Defined> {
        // A claim that has only built-in names does not wait for the prelude to be read.
        let may_be_in_prelude = || {
            !self.lacks_prelude
                && name.len() > 1
                && name.starts_with(char::is_lowercase)
                && Operator::spelt(name).is_none()
                && Predicate::named(name).is_none()
        };
        let own = self.operators.iter().find(|own| own.name() == name);
        own.copied()
            .or_else(|| may_be_in_prelude().then(|| super::prelude::named(name))?)
    }

    fn is_visible(&self, defined: Defined) -> bool {
        self.visible_operator(defined.name()) == Some(defined)
    }

    fn prelude(&self) -> impl Iterator<Item = Defined> {
        let all = (!self.lacks_prelude).then(super::prelude::definitions);
        all.into_iter().flatten()
    }

    /// All that can be called by their own names, the prelude's included.
    pub fn visible(&self) -> impl Iterator<Item = Defined> {
        self.prelude()
            .filter(|defined| !self.operators.contains(defined) && self.is_visible(*defined))
            .chain(self.operators.iter().copied())
    }

    /// Those whose names have been given to others, each with the name that it has instead. The oldest has the fewest primes.
    fn hidden(&self) -> Vec<(String, Defined)> {
        let mut hidden: Vec<(String, Defined)> = Vec::new();
        if self.operators.is_empty() && self.replaced.is_empty() {
            return hidden;
        }
        for defined in self.prelude().chain(self.replaced.iter().copied()) {
            if self.is_visible(defined) || hidden.iter().any(|(_, own)| *own == defined) {
                continue;
            }
            let is_taken = |name: &str| {
                name == defined.name()
                    || self.visible_operator(name).is_some()
                    || self.abbreviations.contains_key(name)
                    || hidden.iter().any(|(alias, _)| alias == name)
            };
            hidden.push((with_primes(defined.name(), is_taken), defined));
        }
        hidden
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
    pub fn in_terms<'a>(terms: impl IntoIterator<Item = &'a Term> + Clone) -> Self {
        let variables = variables_of(terms.clone());
        let parts = terms
            .into_iter()
            .flat_map(Term::subterms)
            .filter(|part| part.cost() > 1);
        Self(
            parts
                .filter_map(|part| Some((part.clone(), part.written_name(&variables)?)))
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

fn variables_of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> BTreeSet<&'a str> {
    terms.into_iter().flat_map(Term::variables).collect()
}

impl Term {
    /// The name that this closed term was read from, as a variable. A scheme that is older than the name can bring in
    /// a true variable that is called the same, and the name is then of no use.
    fn written_name(&self, variables: &BTreeSet<&str>) -> Option<Self> {
        self.source_text()
            .filter(|text| is_variable(text) && !variables.contains(text) && self.is_closed())
            .map(Self::named)
    }

    fn as_written_beside(&self, variables: &BTreeSet<&str>) -> Self {
        self.written_name(variables)
            .unwrap_or_else(|| self.map_arguments(|part| part.as_written_beside(variables)))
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
        self.as_written_beside(&variables_of([self]))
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
        let variables = variables_of(self.all_terms());
        self.try_map(|term| Ok(term.as_written_beside(&variables)))
            .unwrap_or_else(|_| self.clone())
    }
}
