//! The order in which the forward and the backward search take turns.

use egg::Id;

use super::backward::Goals;
use super::dot;
use super::explain::Explainer;
use super::forward::{Pass, rewrite_forward, upkeep};
use super::language::Goal;
use super::ledger::Support;
use super::price::{STEP, doubled};
use super::terms::Context;
use crate::error::Result;
use crate::limits::Work;
use crate::proof::{Builder, LocalStep};
use crate::scheme::{Scope, Statement, Term};

/// The depth of the backward search grows by one in each round, up to this.
const DEEPEST: u8 = 6;
/// Shrinking rewrites nearly always come to rest in fewer passes. Reorderings need not.
const SHRINKING_PASSES: usize = 12;
/// The steps of work in the first round, which double in each later one.
const FOR_THE_GOAL: u64 = 20_000;
const FOR_ALL_LOOKALIKES: u64 = 40_000;
const FOR_ONE_LOOKALIKE: u64 = 5_000;

pub(crate) struct Engine<'a> {
    search: Goals<'a>,
    /// The rounds so far. Each searches deeper, and has twice the budget.
    level: u8,
    /// Whether rounds apply the rewrites that grow terms.
    widens: bool,
}

impl<'a> Engine<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            search: Goals::new(context),
            level: 0,
            widens: true,
        }
    }

    /// An engine that searches deep from the start, in an e-graph that it keeps small.
    pub fn narrow(context: &'a Context<'a>) -> Self {
        Self {
            level: 2,
            widens: false,
            ..Self::new(context)
        }
    }

    /// Searches in rounds of rising depth until the goal is proved, the budget is spent or nothing more can come.
    fn run(&mut self, goal: Option<Goal>, work: &Work, rounds: u8) -> Result<bool> {
        self.search.terms.work = work.priced(STEP);
        upkeep(&mut self.search);
        while self.level < rounds && !self.has_proved(goal) && !self.search.terms.must_stop() {
            let before = self.search.ledger.derivations.len();
            let depth = DEEPEST.min(self.level + 1);
            self.round(goal, depth);
            let is_saturated = depth == DEEPEST && self.search.ledger.derivations.len() == before;
            self.level = if is_saturated {
                u8::MAX
            } else {
                self.level + 1
            };
        }
        self.search.ledger.rebuild(&mut self.search.terms);
        match self.search.fault.take() {
            Some(false_law) => Err(false_law),
            None => Ok(self.has_proved(goal)),
        }
    }

    /// The rewrites that shrink terms, the goal, the classes that look alike, and last the rewrites that grow terms.
    fn round(&mut self, goal: Option<Goal>, depth: u8) {
        for _ in 0..SHRINKING_PASSES {
            if self.has_proved(goal)
                || !rewrite_forward(&mut self.search, Pass::Shrinking, self.level)
            {
                break;
            }
        }
        if let Some(goal) = goal {
            self.search.tried.clear();
            self.search
                .within(doubled(FOR_THE_GOAL, self.level), |search| {
                    search.prove(goal, depth)
                });
        }
        if !self.has_proved(goal) {
            let for_each = doubled(FOR_ONE_LOOKALIKE, self.level);
            self.search
                .within(doubled(FOR_ALL_LOOKALIKES, self.level), |search| {
                    search.merge_lookalikes(depth, for_each);
                    upkeep(search);
                });
        }
        if self.widens && !self.has_proved(goal) {
            rewrite_forward(&mut self.search, Pass::Growing, self.level);
        }
    }

    fn has_proved(&self, goal: Option<Goal>) -> bool {
        let Goals { ledger, terms, .. } = &self.search;
        goal.is_some_and(|goal| ledger.lookup(terms, goal).is_some())
    }

    /// Tries to prove the statement with so much work. A later call carries on where this one stopped.
    pub fn pursue(&mut self, statement: &Statement, work: &Work) -> Result<bool> {
        let goal = self.search.terms.add_goal(statement);
        if statement.terms.len() > 2 || !self.search.terms.is_plausible(goal) {
            return Ok(false);
        }
        self.run(Some(goal), work, u8::MAX)
    }

    /// Rewrites the terms for some rounds.
    pub fn saturate(&mut self, terms: &[Term], rounds: u8, work: &Work) -> Result<()> {
        for term in terms {
            let root = self.search.terms.add(term);
            self.search.terms.roots.push(root);
        }
        self.run(None, work, rounds).map(drop)
    }

    /// Adds the terms, and gives every class its cheapest one.
    fn settle(&mut self, added: &[Term]) -> Vec<Id> {
        let Goals { terms, ledger, .. } = &mut self.search;
        let ids = added.iter().map(|term| terms.add(term)).collect();
        ledger.rebuild(terms);
        terms.extract();
        ids
    }

    /// The cheapest term that is known to equal this one; the term itself if none is cheaper.
    pub fn cheapest(&mut self, term: &Term) -> Term {
        let id = self.settle(std::slice::from_ref(term))[0];
        let terms = &self.search.terms;
        let best = self.search.terms.best(id);
        if terms.cost(best) < term.cost() {
            terms.term(best)
        } else {
            term.clone()
        }
    }

    pub fn draw(&mut self, sides: &[Term], scope: &Scope) -> String {
        let roots = self.settle(sides);
        dot::draw(&self.search.terms, sides, &roots, scope)
    }

    /// The steps from left to right of a relation that is proved.
    pub fn steps(
        &mut self,
        statement: &Statement,
        builder: &mut Builder,
    ) -> Option<Vec<LocalStep>> {
        let support = self.support(statement)?;
        Explainer::new(&mut self.search.terms, &self.search.ledger, builder).steps(support)
    }

    /// The builder's fact for a statement that is proved.
    pub fn fact(&mut self, statement: &Statement, builder: &mut Builder) -> Option<usize> {
        let support = self.support(statement)?;
        Explainer::new(&mut self.search.terms, &self.search.ledger, builder).fact(support)
    }

    fn support(&mut self, statement: &Statement) -> Option<Support> {
        let Goals { terms, ledger, .. } = &mut self.search;
        let goal = terms.add_goal(statement);
        ledger.rebuild(terms);
        ledger.lookup(terms, goal)
    }
}
