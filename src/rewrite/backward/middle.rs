//! Proving a relation by way of a third term.

use egg::Id;

use super::{GUESSES, Goals};
use crate::operator::Predicate;
use crate::rewrite::language::Goal;
use crate::rewrite::ledger::Support;

/// A middle that no hypothesis suggests is a pure guess, and uses this much of the depth.
const DEPTH_OF_A_GUESS: u8 = 2;
/// The work for asking the samples about one middle.
const STEPS_PER_MIDDLE: u64 = 2;

/// The goal from its left side to the middle, and from there to its right side.
fn halves(goal: Goal, middle: Id) -> [Goal; 2] {
    let [left, right] = goal.sides;
    [
        Goal::new(goal.predicate, left, middle),
        Goal::new(goal.predicate, middle, right),
    ]
}

impl Goals<'_> {
    /// Splits a relation at a term of a hypothesis or, with depth to spare, at any cheap class.
    pub(super) fn by_middle(&mut self, goal: Goal, depth: u8) -> Option<Support> {
        if !goal.predicate.is_relation() || goal.predicate == Predicate::Equal {
            return None;
        }
        let mut candidates = Vec::new();
        self.add_middles(goal, &self.landmarks, depth, &mut candidates);
        if let Some(spare_depth) = depth.checked_sub(DEPTH_OF_A_GUESS) {
            self.add_middles(goal, &self.middles, spare_depth, &mut candidates);
            self.terms
                .work
                .spend(STEPS_PER_MIDDLE * self.middles.len() as u64);
        }
        candidates.into_iter().find_map(|(middle, depth)| {
            let [first, second] = halves(goal, middle);
            let links = [self.prove(first, depth)?, self.prove(second, depth)?];
            Some(self.ledger.chain(&mut self.terms, goal.predicate, links))
        })
    }

    /// Adds the terms that seem to lie strictly between the goal's sides, each with the depth for its halves.
    fn add_middles(&self, goal: Goal, terms: &[Id], depth: u8, candidates: &mut Vec<(Id, u8)>) {
        for &middle in terms {
            if candidates.len() == GUESSES {
                return;
            }
            let is_a_side = goal
                .sides
                .iter()
                .any(|&side| self.terms.same_class(middle, side));
            if !is_a_side
                && halves(goal, middle)
                    .into_iter()
                    .all(|half| self.terms.is_plausible(half))
            {
                candidates.push((middle, depth));
            }
        }
    }
}
