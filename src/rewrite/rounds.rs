//! The order in which the forward and the backward search take turns.

use super::Engine;
use super::language::Goal;
use crate::error::Result;
use crate::scheme::{Statement, Term};

impl Engine<'_> {
    /// Searches in rounds of rising depth until the goal is proved, the budget is spent or nothing more can come.
    fn run(&mut self, goal: Option<Goal>, work: u64, rounds: u8) -> Result<bool> {
        const DEEPEST: u8 = 6;
        const SHRINKING_PASSES: usize = 12;
        self.work_limit = self.work.saturating_add(work);
        let is_done = |engine: &Self| goal.is_some_and(|goal| engine.lookup(goal).is_some());
        self.upkeep();
        while self.level < rounds && !is_done(self) && !self.must_stop() {
            let size = self.derivations.len();
            for _ in 0..SHRINKING_PASSES {
                if is_done(self) || !self.rewrite_forward(false) {
                    break;
                }
            }
            let (depth, attempt) = (DEEPEST.min(self.level + 1), 10_000 << self.level.min(10));
            if let Some(goal) = goal {
                self.tried.clear();
                self.within(2 * attempt, |engine| engine.prove(goal, depth));
            }
            if !is_done(self) {
                self.within(4 * attempt, |engine| engine.merge_lookalikes(depth, attempt / 2));
            }
            if self.widens && !is_done(self) {
                self.rewrite_forward(true);
            }
            self.level = if depth == DEEPEST && self.derivations.len() == size { u8::MAX } else { self.level + 1 };
        }
        self.rebuild();
        self.fault.take().map_or(Ok(is_done(self)), Err)
    }

    /// Tries to prove the statement with so much work. A later call carries on where this one stopped.
    pub fn pursue(&mut self, statement: &Statement, work: u64) -> Result<bool> {
        let goal = self.add_goal(statement);
        if !self.is_plausible(goal) {
            return Ok(false);
        }
        self.run(Some(goal), work, u8::MAX)
    }

    /// Rewrites the terms for some rounds.
    pub fn saturate(&mut self, terms: &[Term], rounds: u8, work: u64) -> Result<()> {
        for term in terms {
            let root = self.add(term);
            self.roots.push(root);
        }
        self.run(None, work, rounds).map(drop)
    }
}
