//! The axiom of induction: what holds at the start and survives each step holds of the fixed point.
//! For a greatest fixed point, whose iterates go down from its bound, this is coinduction.

use crate::operator::Predicate;
use crate::scheme::{Bindings, Claim, Statement, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Induction {
    pub invariant: Statement,
    /// Each variable of the invariant that stands for an iterate, with the fixed point that the iterates reach.
    pub fixed_points: Bindings,
}

impl Induction {
    /// The claims for the start and for the step, each under all the conditions that it may have.
    /// `None` if this is no induction for the statement.
    pub fn cases(&self, statement: &Statement, given: &[Statement]) -> Option<[Claim; 2]> {
        let in_use = Claim::new(statement.clone(), given.to_vec()).variables();
        let is_in_a_limit = |name: &str| {
            self.fixed_points
                .values()
                .any(|limit| limit.variables().contains(&name))
        };
        let is_fresh = self
            .fixed_points
            .keys()
            .all(|name| !in_use.contains(name) && !is_in_a_limit(name));
        if !is_fresh || self.invariant.instantiate(&self.fixed_points) != *statement {
            return None;
        }
        let mut first = Bindings::new();
        let mut next = Bindings::new();
        let mut conditions = given.to_vec();
        for (name, limit) in &self.fixed_points {
            let iterate = Term::named(name);
            let start = limit.first_iterate()?;
            next.insert(name.clone(), limit.next_iterate(&iterate)?);
            // Each iterate lies between the start and the limit.
            let within =
                |part: &Term, whole: &Term| Statement::relating(part, Predicate::Subset, whole);
            if limit.is_greatest_fixed_point() {
                conditions.extend([within(limit, &iterate), within(&iterate, &start)]);
            } else {
                conditions.push(within(&iterate, limit));
            }
            first.insert(name.clone(), start);
        }
        conditions.push(self.invariant.clone());
        let start = Claim::new(self.invariant.instantiate(&first), given.to_vec());
        Some([
            start,
            Claim::new(self.invariant.instantiate(&next), conditions),
        ])
    }
}
