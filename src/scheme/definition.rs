//! Operators and predicates that are defined in the language.

use super::{Claim, Statement, Term};
use crate::error::{Error, Result};
use crate::operator::{Defined, wrong_arity};

/// An operator, a sort or a relation that was made with `define`. It prints as that statement. Copying is free.
///
/// ```
/// use hornlab::{Prover, Scope, Verdict};
///
/// let mut scope = Scope::default();
/// scope.define("define loosen(P) has h :- B iff some X: P(h, X) and B <= X")?;
/// assert_eq!(scope.definition("loosen").unwrap().arity(), 1);
/// let verdict = Prover::default().prove(&scope.claim("loosen(P) = bpow(P)")?)?;
/// assert!(matches!(verdict, Verdict::Proved(_)));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Definition(pub(crate) Defined);

impl Definition {
    /// The name that it is called by.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// The number of parameters: at most three.
    pub fn arity(self) -> usize {
        self.0.draft.parameters.len()
    }

    /// Whether it makes a statement, and not a program.
    pub fn is_predicate(self) -> bool {
        self.0.draft.is_predicate
    }

    /// What follows the parameters in the definition.
    pub fn defined_as(self) -> &'static str {
        &self.0.compiled().draft.text
    }

    /// The claim that a sort or a relation holds of these terms.
    ///
    /// # Errors
    /// `Invalid` for an operator, and `Syntax` for a wrong number of arguments.
    pub fn claim(self, arguments: &[Term]) -> Result<Claim> {
        let predicate = self.0.as_predicate().ok_or_else(|| {
            Error::invalid(format!("`{}` makes a term, and no statement", self.name()))
        })?;
        if arguments.len() != self.arity() {
            return Err(wrong_arity(self.name(), self.arity(), arguments.len()));
        }
        Ok(Statement::new(predicate, arguments.iter().cloned()).into())
    }
}

impl Term {
    /// The defined operator at the top, if there is one.
    pub fn definition(&self) -> Option<Definition> {
        self.operator()?.defined().map(Definition)
    }

    /// The definitions that it names.
    pub(crate) fn named_definitions(&self) -> impl Iterator<Item = Defined> {
        self.subterms()
            .filter_map(|part| part.operator()?.defined())
    }
}

impl Claim {
    /// The definitions that the claim rests on, each after those that it uses.
    pub fn definitions(&self) -> Vec<Definition> {
        Defined::with_foundations(self.named_definitions())
            .into_iter()
            .map(Definition)
            .collect()
    }

    /// The definitions that it names.
    pub(crate) fn named_definitions(&self) -> impl Iterator<Item = Defined> {
        let statements = self.as_stated().into_iter().flatten();
        statements.flat_map(Statement::named_definitions)
    }
}

impl Statement {
    /// The definitions that it names.
    pub fn named_definitions(&self) -> impl Iterator<Item = Defined> {
        let operators = self.terms.iter().flat_map(Term::named_definitions);
        self.predicate
            .positive()
            .defined()
            .into_iter()
            .chain(operators)
    }
}
