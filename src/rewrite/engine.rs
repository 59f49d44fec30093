//! The order in which the forward and the backward search take turns.

use egg::Id;

use super::backward::Goals;
use super::dot;
use super::explain::Explainer;
use super::forward::{rewrite_forward, upkeep};
use super::language::Goal;
use super::ledger::Evidence;
use super::price::STEP;
use super::terms::Context;
use crate::error::Result;
use crate::limits::Work;
use crate::proof::{Builder, Rewrite};
use crate::scheme::{Scope, Statement, Term};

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
        const DEEPEST: u8 = 6;
        const SHRINKING_PASSES: usize = 12;
        let search = &mut self.search;
        search.terms.work = work.priced(STEP);
        let is_done = |search: &Goals| {
            goal.is_some_and(|goal| search.ledger.lookup(&search.terms, goal).is_some())
        };
        upkeep(search);
        while self.level < rounds && !is_done(search) && !search.terms.must_stop() {
            let size = search.ledger.derivations.len();
            for _ in 0..SHRINKING_PASSES {
                if is_done(search) || !rewrite_forward(search, false, self.level) {
                    break;
                }
            }
            let depth = DEEPEST.min(self.level + 1);
            let attempt = 10_000 << self.level.min(10);
            if let Some(goal) = goal {
                search.tried.clear();
                search.within(2 * attempt, |search| search.prove(goal, depth));
            }
            if !is_done(search) {
                search.within(4 * attempt, |search| {
                    search.merge_lookalikes(depth, attempt / 2);
                    upkeep(search);
                });
            }
            if self.widens && !is_done(search) {
                rewrite_forward(search, true, self.level);
            }
            let is_saturated = depth == DEEPEST && search.ledger.derivations.len() == size;
            self.level = if is_saturated {
                u8::MAX
            } else {
                self.level + 1
            };
        }
        search.ledger.rebuild(&mut search.terms);
        search.fault.take().map_or(Ok(is_done(search)), Err)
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
        dot::draw(&self.search.terms, sides, roots, scope)
    }

    /// The steps from left to right of a relation that is proved.
    pub fn steps(&mut self, statement: &Statement, builder: &mut Builder) -> Option<Vec<Rewrite>> {
        let evidence = self.evidence(statement)?;
        Explainer::new(&mut self.search.terms, &self.search.ledger, builder).steps(evidence)
    }

    /// The builder's fact for a statement that is proved.
    pub fn fact(&mut self, statement: &Statement, builder: &mut Builder) -> Option<usize> {
        let evidence = self.evidence(statement)?;
        Explainer::new(&mut self.search.terms, &self.search.ledger, builder).fact(evidence)
    }

    fn evidence(&mut self, statement: &Statement) -> Option<Evidence> {
        let Goals { terms, ledger, .. } = &mut self.search;
        let goal = terms.add_goal(statement);
        ledger.rebuild(terms);
        ledger.lookup(terms, goal)
    }
}
