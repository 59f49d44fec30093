//! Statements, and claims that make one under conditions.

use std::collections::BTreeSet;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Bindings, Term};
use crate::error::{Error, Result};
use crate::operator::Predicate;

/// A predicate of as many terms as it takes.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Statement {
    pub predicate: Predicate,
    pub terms: SmallVec<[Term; 2]>,
}

impl Statement {
    pub fn new(predicate: Predicate, terms: impl IntoIterator<Item = Term>) -> Self {
        Self { predicate, terms: terms.into_iter().collect() }
    }

    pub fn relating(left: &Term, predicate: Predicate, right: &Term) -> Self {
        Self::new(predicate, [left.clone(), right.clone()])
    }

    pub fn reversed(&self) -> Self {
        Self::new(self.predicate, self.terms.iter().rev().cloned())
    }

    /// The two directions of `=` or `~=`, and else the statement itself.
    pub fn halves(&self) -> Vec<Self> {
        let predicate = match self.predicate {
            Predicate::Equal => Predicate::Subset,
            Predicate::Equivalent => Predicate::Below,
            _ => return vec![self.clone()],
        };
        let forward = Self { predicate, terms: self.terms.clone() };
        vec![forward.clone(), forward.reversed()]
    }

    pub fn instantiate(&self, bindings: &Bindings) -> Self {
        Self::new(self.predicate, self.terms.iter().map(|term| term.instantiate(bindings)))
    }

    pub fn try_map(&self, map: impl FnMut(&Term) -> Result<Term>) -> Result<Self> {
        Ok(Self { predicate: self.predicate, terms: self.terms.iter().map(map).collect::<Result<_>>()? })
    }
}

/// A statement with the conditions under which it is claimed: `STATEMENT [if STATEMENT, ...]`.
///
/// ```
/// let claim: hornlab::Claim = "I ⊔ J = I ∩ J if interp(I), interp(J)".parse()?;
/// assert_eq!(claim.to_string(), "I [|] J = I & J if interp(I), interp(J)");
/// assert_eq!((claim.predicate(), claim.conditions().len()), ("=", 2));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Claim {
    pub(crate) goal: Statement,
    pub(crate) conditions: Vec<Statement>,
}

impl Claim {
    /// What is claimed of [`Claim::terms`]: `=`, `<=`, `~=`, `<~`, or a name such as `krom`.
    pub fn predicate(&self) -> &'static str {
        self.goal.predicate.name()
    }

    /// The one or two terms that the claim is about.
    pub fn terms(&self) -> &[Term] {
        &self.goal.terms
    }

    /// The conditions, each as a claim without any of its own.
    pub fn conditions(&self) -> Vec<Self> {
        self.conditions.iter().cloned().map(Self::from).collect()
    }

    pub(crate) fn statements(&self) -> impl Iterator<Item = &Statement> + Clone {
        std::iter::once(&self.goal).chain(&self.conditions)
    }

    pub(crate) fn all_terms(&self) -> impl Iterator<Item = &Term> + Clone {
        self.statements().flat_map(|statement| &statement.terms)
    }

    pub(crate) fn variables(&self) -> Vec<Arc<str>> {
        let names: BTreeSet<_> =
            self.all_terms().flat_map(Term::subterms).filter_map(Term::variable).cloned().collect();
        names.into_iter().collect()
    }

    pub(crate) fn try_map(&self, mut map: impl FnMut(&Term) -> Result<Term>) -> Result<Self> {
        let goal = self.goal.try_map(&mut map)?;
        let conditions = self.conditions.iter().map(|condition| condition.try_map(&mut map)).collect::<Result<_>>()?;
        Ok(Self { goal, conditions })
    }

    pub(crate) fn as_condition(&self) -> Result<Statement> {
        if !self.conditions.is_empty() {
            return Err(Error::invalid("a hypothesis cannot have conditions of its own").with_help("add it as a law"));
        }
        Ok(self.goal.clone())
    }

    /// Another statement under the same conditions.
    pub(crate) fn with_goal(&self, goal: Statement) -> Self {
        Self { goal, conditions: self.conditions.clone() }
    }
}

impl From<Statement> for Claim {
    fn from(goal: Statement) -> Self {
        Self { goal, conditions: Vec::new() }
    }
}
