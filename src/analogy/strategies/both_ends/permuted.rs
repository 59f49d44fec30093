//! A permutation of the heads or of the body atoms, inside or outside one more step.
//!
//! The paper renames by composing with a permutation program. That is a literal too long for the other searches to
//! guess beside a second step, but there are only n! of them, so each is tried as a half of a path.

use super::halves::{Inner, Outer};
use super::{BothEnds, apply_row, permutations};
use crate::analogy::pool::Pool;
use crate::limits::Work;
use crate::operator::Operator;

/// About what it takes to join one permutation with all the other halves.
const WORK_PER_PERMUTATION: u64 = 400;
/// `X`, the composition, and a further operator with its operand.
const COST_BESIDE_THE_LITERAL: usize = 4;

impl BothEnds<'_> {
    pub fn search_with_permutations(&mut self, pool: &mut Pool, work: &Work) {
        // A permutation has 2n occurrences, but the rules that are not needed are cut off later. So it counts as n.
        let may_pay = self.space.has_literals
            && self.space.allows(Operator::Compose)
            && pool.bound() > self.n + COST_BESIDE_THE_LITERAL;
        if !may_pay
            || work.steps_left() < WORK_PER_PERMUTATION * (1..=self.n as u64).product::<u64>()
        {
            return;
        }
        self.prepare(1, 1);
        let steps = permutations(self.n);
        let (outer, inner) = (
            std::mem::take(&mut self.outer),
            std::mem::take(&mut self.inner),
        );
        let at_least_cost = |mut inner: Inner| {
            inner.cost = self.n + 2;
            inner
        };
        let permuted: Vec<Inner> = steps
            .iter()
            .map(|step| {
                at_least_cost(inner[0][0].extended(step, apply_row(step, self.n, &self.inputs)))
            })
            .collect();
        let permuting: Vec<Outer> = steps
            .iter()
            .filter_map(|step| self.wrap(&outer[0][0], step, self.n + 1))
            .collect();
        let pairings = [
            (&outer[0], &permuted, true),
            (&permuting, &inner[0], true),
            (&outer[1], &permuted, false),
            (&permuting, &inner[1], false),
        ];
        let each = work.left() / 3;
        for (outers, inners, has_literal) in pairings {
            self.join_all(outers, inners, has_literal, pool, &work.at_most(each));
        }
        (self.outer, self.inner) = (outer, inner);
    }
}
