//! What certificates must show for a statement to follow: directly, from a contradiction, or by induction.

use super::{Certificate, Sequent};
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::operator::{Op, Predicate};
use crate::scheme::{Bindings, Claim, Statement, Term, Universe};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Direct,
    /// The assumptions cannot all hold.
    Contradiction,
    /// The axiom of induction. With each variable's fixed point in its place, the invariant is the statement.
    Induction {
        invariant: Statement,
        fixed_points: Bindings,
    },
}

pub(crate) struct Obligation {
    /// Those that were given, and then any of its own.
    pub assumptions: Vec<Statement>,
    pub goal: Option<Statement>,
}

impl Obligation {
    pub fn sequent<'a>(&'a self, universe: &'a Universe) -> Sequent<'a> {
        Sequent { universe, assumptions: &self.assumptions, goal: self.goal.as_ref() }
    }
}

impl Method {
    /// The variables that an induction brings in. No hypothesis may be about them.
    pub fn iterates(&self) -> Vec<Term> {
        match self {
            Self::Induction { fixed_points, .. } => fixed_points.keys().map(|name| Term::named(name)).collect(),
            _ => Vec::new(),
        }
    }

    /// `None` if the method does not apply to the statement. What is given must hold whatever the variables of
    /// [`Self::iterates`] stand for.
    pub fn obligations(&self, statement: &Statement, given: &[Statement]) -> Option<Vec<Obligation>> {
        let from_given = |goal| Obligation { assumptions: given.to_vec(), goal };
        let (invariant, fixed_points) = match self {
            Self::Direct => return Some(vec![from_given(Some(statement.clone()))]),
            Self::Contradiction => return Some(vec![from_given(None)]),
            Self::Induction { invariant, fixed_points } => (invariant, fixed_points),
        };
        let in_use = Claim::from(statement.clone()).variables();
        let is_fresh =
            |name| !in_use.contains(name) && fixed_points.values().all(|term| !term.variables().contains(&&**name));
        if !fixed_points.keys().all(is_fresh) || invariant.instantiate(fixed_points) != *statement {
            return None;
        }
        let (mut first, mut next, mut step) = (Bindings::new(), Bindings::new(), from_given(None));
        step.assumptions.push(invariant.clone());
        for (name, fixed_point) in fixed_points {
            let iterate = Term::named(name);
            first.insert(name.clone(), Term::constant(Op::Empty));
            next.insert(name.clone(), fixed_point.next_iterate(&iterate)?);
            step.assumptions.push(Statement::relating(&iterate, Predicate::Subset, fixed_point));
        }
        step.goal = Some(invariant.instantiate(&next));
        Some(vec![from_given(Some(invariant.instantiate(&first))), step])
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Derivation {
    pub method: Method,
    /// One for each obligation.
    pub certificates: Vec<Certificate>,
}

impl Derivation {
    /// Each certificate with what it must show.
    pub fn parts(&self, statement: &Statement, given: &[Statement]) -> Result<Vec<(&Certificate, Obligation)>> {
        let obligations = self.method.obligations(statement, given).filter(|all| all.len() == self.certificates.len());
        let obligations =
            obligations.ok_or_else(|| Error::bad_proof("its method does not apply, or lacks a certificate"))?;
        Ok(self.certificates.iter().zip(obligations).collect())
    }

    pub fn check(&self, statement: &Statement, given: &[Statement], universe: &Universe, meter: &Meter) -> Result<()> {
        let parts = self.parts(statement, given)?;
        parts.iter().try_for_each(|(certificate, obligation)| certificate.check(obligation.sequent(universe), meter))
    }

    /// Every term that it brings in.
    pub fn terms(&self) -> Vec<&Term> {
        let mut terms: Vec<&Term> = self.certificates.iter().flat_map(|certificate| &certificate.programs).collect();
        if let Method::Induction { invariant, fixed_points } = &self.method {
            terms.extend(invariant.terms.iter().chain(fixed_points.values()));
        }
        terms
    }
}
