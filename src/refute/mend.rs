//! Changing a random program so that it comes nearer to meeting a condition.

use fastrand::Rng;

use super::random::{DRAWING, random_program};
use crate::error::Result;
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::program::Rules;
use crate::program::sparse::Sparse;

/// The shapes that are tried for a defined sort. Most sorts that people define have one of them.
const SHAPES_FOR_A_SORT: usize = 16;

pub(super) struct Mender<'a> {
    pub rng: &'a mut Rng,
    pub atoms: usize,
    pub meter: &'a Meter,
}

impl Mender<'_> {
    /// A program like `own`, which stands at `side` of the predicate. `other` stands at its other side.
    pub fn mended(
        &mut self,
        predicate: Predicate,
        side: usize,
        own: &Rules,
        other: &Rules,
    ) -> Result<Rules> {
        use Operator::{BodyOr, BodyUnion, Difference, Reduce, Union};
        match (predicate, side) {
            (Predicate::Equal, _) => Ok(other.clone()),
            (Predicate::Differ | Predicate::Not(_), _) => Ok(random_program(self.rng, self.atoms)),
            (Predicate::Subset, 0) => self.apply(Difference, &[other, own]),
            (Predicate::Below, 0) => self.apply(BodyUnion, &[own, other]),
            (Predicate::Subset | Predicate::Below, _) => self.apply(Union, &[own, other]),
            (Predicate::Equivalent, _) => {
                let essential = self.apply(Reduce, &[other])?;
                let subsumed = self.apply(BodyUnion, &[own, other])?;
                self.apply(Union, &[&essential, &subsumed])
            }
            (Predicate::Interpretation, _) => Ok(self.random_facts()),
            (Predicate::Krom, _) => self.apply(BodyOr, &[own]),
            (Predicate::Minimalist, _) => Ok(self.one_rule_for_each_head(own)),
            (Predicate::Closed, _) => self.apply(BodyUnion, &[own, own]),
            (Predicate::Disjoint, _) => Ok(self.without_the_body_atoms_of(own, other)),
            (Predicate::Defined(_), _) => self.reshaped(predicate, own, other),
        }
    }

    fn apply(&self, op: Operator, arguments: &[&Rules]) -> Result<Rules> {
        Rules::apply(op, self.atoms, arguments, self.meter)
    }

    fn random_facts(&mut self) -> Rules {
        let chosen = (0..self.atoms as u32).filter(|_atom| self.rng.bool());
        Rules::new(Sparse::facts(chosen), self.atoms)
    }

    fn one_rule_for_each_head(&mut self, own: &Rules) -> Rules {
        let mut chosen = Sparse::default();
        for group in own.sparse().groups() {
            chosen.push(group.head, group.body(self.rng.usize(..group.len())));
        }
        Rules::new(chosen, self.atoms)
    }

    fn without_the_body_atoms_of(&self, own: &Rules, other: &Rules) -> Rules {
        let own = own.sparse();
        let other = other.sparse();
        let is_free =
            |head, atom: &u32| other.group(head).bodies().all(|body| !body.contains(atom));
        let rules = own.rules().map(|(head, body)| {
            let kept = body.iter().copied().filter(move |atom| is_free(head, atom));
            (head, kept)
        });
        Rules::new(rules.collect(), self.atoms)
    }

    /// Nothing is known of a defined predicate. A sort gets the usual shapes until one fits, and a relation gets one.
    fn reshaped(&mut self, predicate: Predicate, own: &Rules, other: &Rules) -> Result<Rules> {
        if predicate.parameters() != 1 {
            return self.in_a_random_shape(predicate, 0, own, other);
        }
        let mut last = own.clone();
        for attempt in 0..SHAPES_FOR_A_SORT {
            // Every second shape is laid over the one before it.
            let start = if attempt % 2 == 0 { own } else { &last };
            last = self.in_a_random_shape(predicate, attempt, start, other)?;
            if Rules::satisfy(predicate, self.atoms, &[&last], self.meter)? {
                break;
            }
        }
        Ok(last)
    }

    fn in_a_random_shape(
        &mut self,
        predicate: Predicate,
        attempt: usize,
        start: &Rules,
        other: &Rules,
    ) -> Result<Rules> {
        use Operator::*;
        const UNARY: [Operator; 4] = [Reduce, BodyPowerSet, Proper, Star];
        self.meter.charge(DRAWING);
        let fresh = random_program(self.rng, self.atoms);
        match self.rng.usize(..10) {
            // A relation between atoms.
            0 | 1 => self.apply(Proper, &[&self.apply(BodyOr, &[start])?]),
            // A test, which is a part of `1`.
            2 => self.apply(
                BodyUnion,
                &[&self.apply(Unit, &[])?, &self.apply(Heads, &[start])?],
            ),
            3 => self.apply(Difference, &[start, &fresh]),
            4 => {
                let op = UNARY[self.rng.usize(..UNARY.len())];
                self.apply(op, &[start])
            }
            // Closed under larger bodies.
            5 => self.apply(BodyUnion, &[start, &self.apply(Full, &[])?]),
            6 => {
                let sort = Predicate::SORTS[attempt % Predicate::SORTS.len()];
                self.mended(sort, 0, start, start)
            }
            7 if predicate.parameters() > 1 => self.mended(Predicate::Equivalent, 0, start, other),
            _ => Ok(fresh),
        }
    }
}
