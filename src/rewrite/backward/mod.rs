//! Goal-directed search, pruned by the samples.
//!
//! A goal that is not in the ledger, and that no sample refutes, has its sides normalised. It is then tried in four ways,
//! each of which may open further goals: by evaluation, by a law, beneath an operator, and by way of a third term.
//!
//! The search has a *depth*. A step that can branch widely uses some of it, and one that only takes terms apart uses none.
//! A goal that has failed is tried again only with more depth.
//!
//! - `by_law` reduces a goal by one law, and `conditions` proves a law's conditions.
//! - `monotone` steps beneath an operator, and `middle` splits a relation at a third term.
//! - `normalise` gives the normal forms, and `lookalikes` finds goals of its own: classes that agree on all samples.

mod by_law;
mod conditions;
mod lookalikes;
mod middle;
mod monotone;
mod normalise;

use egg::Id;
use rustc_hash::FxHashMap;

use super::fold::by_evaluation;
use super::language::Goal;
use super::ledger::{Cause, Ledger, Support};

use super::price;

use super::terms::{Context, Terms};
use crate::error::Error;
use crate::operator::Operator;
use crate::scheme::Term;

/// The plausible middles or guesses that are tried for one goal.
const GUESSES: usize = 8;

/// Goals within goals, which the stack must hold.
const MAX_NESTING: usize = 100;

/// As the depth of a failed goal: it is not to be tried again.
const NEVER_AGAIN: u8 = u8::MAX;

/// The e-graph with all that is known of goals about it.
pub(super) struct Goals<'a> {
    pub terms: Terms<'a>,
    pub ledger: Ledger,
    /// Goals that failed, or are being tried, with the depth that they had.
    pub tried: FxHashMap<Goal, u8>,
    /// Cheap classes, to try as the middle of a chain or for a variable that matching left open.
    pub middles: Vec<Id>,
    /// The terms that hypotheses relate.
    landmarks: Vec<Id>,
    nesting: usize,
    /// A law that a sample refuted.
    pub fault: Option<Error>,
}

impl<'a> Goals<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let mut terms = Terms::new(context);
        let mut ledger = Ledger::default();
        let mut landmarks = Vec::new();
        for op in [Operator::Empty, Operator::Atoms, Operator::Unit] {
            terms.add(&Term::constant(op));
        }
        for hypothesis in context.hypotheses {
            // A goal has two sides at most.
            if hypothesis.terms.len() > 2 {
                continue;
            }
            let goal = terms.add_goal(hypothesis);
            if goal.predicate.is_relation() {
                landmarks.extend(goal.sides);
            }
            ledger.record(&mut terms, goal, Cause::Hypothesis);
        }
        Self {
            terms,
            ledger,
            tried: FxHashMap::default(),
            middles: Vec::new(),
            landmarks,
            nesting: 0,
            fault: None,
        }
    }

    /// Why the goal holds, if that is found within the depth and the work.
    pub(super) fn prove(&mut self, goal: Goal, depth: u8) -> Option<Support> {
        if let Some(support) = self.ledger.lookup(&self.terms, goal) {
            return Some(support);
        }
        if self.has_failed(goal, depth) || self.nesting >= MAX_NESTING || self.terms.must_stop() {
            return None;
        }
        self.terms.work.spend(price::GOAL);
        if !self.terms.is_plausible(goal) {
            self.tried.insert(self.terms.canonical(goal), NEVER_AGAIN);
            return None;
        }
        if goal.predicate.sort_index().is_none() {
            for side in goal.sides {
                self.normalise(side);
            }
            if let Some(support) = self.ledger.lookup(&self.terms, goal) {
                return Some(support);
            }
            if self.has_failed(goal, depth) {
                return None;
            }
        }
        // While it is being tried, the goal must not come up as its own subgoal.
        let key = self.terms.canonical(goal);
        self.tried.insert(key, NEVER_AGAIN);
        self.nesting += 1;
        let found = by_evaluation(&mut self.terms, &mut self.ledger, goal)
            .or_else(|| self.by_laws(goal, depth))
            .or_else(|| self.by_argument(goal, depth))
            .or_else(|| self.by_middle(goal, depth));
        self.nesting -= 1;
        if found.is_some() || self.terms.must_stop() {
            self.tried.remove(&key);
        } else {
            self.tried.insert(key, depth);
        }
        found.map(|support| Support { goal, ..support })
    }

    fn has_failed(&self, goal: Goal, depth: u8) -> bool {
        self.tried
            .get(&self.terms.canonical(goal))
            .is_some_and(|&tried| tried >= depth)
    }

    /// Runs `task` with at most so many steps of the work.
    pub(super) fn within<T>(&mut self, steps: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let inner = self.terms.work.at_most_steps(steps);
        let outer = std::mem::replace(&mut self.terms.work, inner);
        let result = task(self);
        self.terms.work = outer;
        result
    }
}
