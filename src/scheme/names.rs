//! The names of variables: what may be one, and how to show a named program by its name again.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, Statement};

use super::term::Term;
use crate::error::Error;
use crate::lex::{Scanner, Spelling};
use crate::operator::Operator;
use crate::order::set_of;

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
        let mut names = Self::default();
        for part in parts {
            if let Some(name) = part.written_name(&variables) {
                names.0.insert(part.clone(), name);
            }
        }
        names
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
    set_of(terms.into_iter().flat_map(Term::variables))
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
