//! Reducing a goal by one law.
//!
//! The law may match both sides of the goal. Or it matches one, the *anchor*, and leads from there to a new term. What
//! is left between that term and the other side is the *gap*, which becomes a goal.

use egg::Id;

use super::Goals;
use crate::rewrite::language::Goal;
use crate::rewrite::ledger::{Cause, Support};
use crate::rewrite::matching::{Against, Binding};
use crate::rewrite::rulebook::Reduction;

impl Goals<'_> {
    /// The laws that only take terms apart come first, then the operators that both sides share, and then the other laws.
    pub(super) fn by_laws(&mut self, goal: Goal, depth: u8) -> Option<Support> {
        let heads = goal.sides.map(|side| self.terms.heads(side));
        let reductions = &self.terms.context.rulebook.reductions[goal.predicate.index()];
        let free = reductions
            .partition_point(|reduction| reduction.depth == 0 && !reduction.matches_anything());
        self.by_one_of(&reductions[..free], goal, heads, depth)
            .or_else(|| self.by_monotonicity(goal, heads[0] & heads[1], depth))
            .or_else(|| self.by_one_of(&reductions[free..], goal, heads, depth))
    }

    /// `heads` are those of the goal's sides. The reductions are in the order of their depth.
    fn by_one_of(
        &mut self,
        reductions: &[Reduction],
        goal: Goal,
        heads: [u64; 2],
        depth: u8,
    ) -> Option<Support> {
        for reduction in reductions {
            let depth_left = depth.checked_sub(reduction.depth)?;
            let is_strong_enough = reduction.rule.conclusion.predicate.implies(goal.predicate);
            let may_match = (0..2).all(|side| reduction.roots[side] & !heads[side] == 0);
            if is_strong_enough
                && may_match
                && let Some(found) = self.by_reduction(reduction, goal, depth_left)
            {
                return Some(found);
            }
        }
        None
    }

    fn by_reduction(&mut self, reduction: &Reduction, goal: Goal, depth: u8) -> Option<Support> {
        let matched_sides = reduction.matched_sides(goal.predicate.arity());
        let mut bindings = vec![Binding::from_elem(None, reduction.rule.variables)];
        for side in matched_sides.clone() {
            bindings = self.terms.matches(
                reduction.side(side),
                goal.sides[side],
                Against::All,
                bindings,
            );
        }
        let matched = [(0, goal.sides[0]), (1, goal.sides[1])];
        for mut binding in bindings {
            if self.terms.must_stop() {
                return None;
            }
            if !self.leaves_a_plausible_gap(reduction, goal, &binding) {
                continue;
            }
            let Some(step) = self.take_step(
                reduction,
                &mut binding,
                &matched[matched_sides.clone()],
                depth,
            ) else {
                continue;
            };
            let found = match reduction.anchor {
                None => self.ledger.lookup(&self.terms, goal),
                Some(anchor) => self.close_gap(goal, step, anchor, depth),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// Whether the step leads somewhere new, from where the samples allow the rest. True too if there is no gap.
    fn leaves_a_plausible_gap(
        &mut self,
        reduction: &Reduction,
        goal: Goal,
        binding: &Binding,
    ) -> bool {
        let Some(anchor) = reduction.anchor else {
            return true;
        };
        let middle = reduction.side(1 - anchor);
        self.terms
            .is_new_and_affordable(middle, binding, goal.sides[anchor])
            && self.terms.bridges(goal, anchor, |terms, world| {
                terms.instance_value(middle, binding, world)
            })
    }

    /// Proves the law's conditions and records its instance, in the goal's direction. `matched` has
    /// the sides that were matched, each with its term.
    pub(super) fn take_step(
        &mut self,
        reduction: &Reduction,
        binding: &mut Binding,
        matched: &[(usize, Id)],
        depth: u8,
    ) -> Option<Support> {
        let rule = &reduction.rule;
        let premises = self.premises(rule, binding, depth)?;
        let instance = self.terms.instantiate_statement(&rule.conclusion, binding);
        let oriented = if reduction.is_turned {
            instance.reversed()
        } else {
            instance
        };
        let pairs = matched
            .iter()
            .map(|&(side, term)| (oriented.sides[side], term));
        self.ledger.rejoin(&mut self.terms, pairs);

        let cause = Cause::Law {
            law: rule.law,
            premises,
        };
        let mut step = self.ledger.record(&mut self.terms, instance, cause);
        if reduction.is_turned && step.derivation.is_some() {
            step = self
                .ledger
                .record(&mut self.terms, oriented, Cause::Symmetry(step));
        }
        Some(Support {
            goal: oriented,
            ..step
        })
    }

    /// Completes a goal, given a step that starts or ends at its side `anchor`.
    pub(super) fn close_gap(
        &mut self,
        goal: Goal,
        step: Support,
        anchor: usize,
        depth: u8,
    ) -> Option<Support> {
        let mut gap = goal;
        gap.sides[anchor] = step.goal.sides[1 - anchor];
        let rest = self.prove(gap, depth)?;
        let links = if anchor == 0 {
            [step, rest]
        } else {
            [rest, step]
        };
        Some(self.ledger.chain(&mut self.terms, goal.predicate, links))
    }
}
