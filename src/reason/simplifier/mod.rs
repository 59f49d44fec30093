//! The search for a cheaper term.
//!
//! One round of the laws in an e-graph finds most savings. When it finds none, the samples suggest cheaper terms, which
//! are then proved. When they suggest none, the laws get more rounds. After any saving the search starts again.

mod guess;
mod nearby;

use std::collections::BTreeSet;
use std::time::Duration;

use super::problem::Problem;
use crate::checker::Reason;
use crate::error::Result;
use crate::limits::Work;
use crate::operator::Predicate;
use crate::proof::{Builder, LocalStep};
use crate::rewrite::{Context, Engine};
use crate::scheme::{Statement, Term};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    /// On the way to a proof, where rebuilding subterms from their own parts costs more than it brings.
    Quick,
    Thorough,
}

/// The cheapest term that is found with this much work, and the steps that lead to it.
pub(super) fn simplified(
    problem: &Problem,
    context: &Context,
    term: &Term,
    relation: Predicate,
    work: Duration,
    depth: Depth,
    builder: &mut Builder,
) -> Result<(Term, Vec<LocalStep>)> {
    let mut search = Simplifier {
        problem,
        context,
        relation,
        term: term.clone(),
        steps: Vec::new(),
        builder,
        tried: BTreeSet::new(),
        seen_nearby: BTreeSet::new(),
        depth,
        work: problem.meter.work(work),
    };
    search.run()?;
    Ok((search.term, search.steps))
}

struct Simplifier<'a> {
    problem: &'a Problem,
    context: &'a Context<'a>,
    relation: Predicate,
    term: Term,
    /// From the input to `term`.
    steps: Vec<LocalStep>,
    builder: &'a mut Builder,
    /// The guesses that were handed to the provers.
    tried: BTreeSet<Statement>,
    depth: Depth,
    /// The subterms whose own parts were tried.
    seen_nearby: BTreeSet<(Term, Predicate)>,
    work: Work,
}

/// Work for one pass of rewriting, and for proving one guess.
pub(super) const ATTEMPT: Duration = Duration::from_millis(12);

impl Simplifier<'_> {
    fn run(&mut self) -> Result<()> {
        if self.problem.universe.determines(&self.term) {
            self.evaluate();
        }
        while !self.work.is_spent() && self.term.cost() > 1 {
            self.problem
                .meter
                .report(|| format!("simplifying: cost {} so far", self.term.cost()));
            if !self.find_a_saving()? {
                break;
            }
        }
        Ok(())
    }

    fn find_a_saving(&mut self) -> Result<bool> {
        /// Further rounds make an e-graph too large for one attempt.
        const MOST_ROUNDS: u8 = 3;
        // An equation can hide the shape that an equivalence needs.
        if self.relation == Predicate::Equivalent && self.guess_nearby()? {
            return Ok(true);
        }
        Ok(self.rewrite(1)?
            || self.guess_nearby()?
            || self.guess()?
            || self.rewrite(MOST_ROUNDS)?)
    }

    /// A closed term can be far too large for the e-graph's samples and still have a small value.
    fn evaluate(&mut self) {
        let value = self
            .term
            .value(&self.problem.universe.atoms, &self.problem.meter)
            .map(|value| Term::from(&value));
        if let Some(value) = value.ok().filter(|value| value.cost() < self.term.cost()) {
            self.steps.push(LocalStep {
                reason: Reason::Evaluation,
                ..LocalStep::reordering(&self.term, &value)
            });
            self.term = value;
        }
    }

    fn rewrite(&mut self, rounds: u8) -> Result<bool> {
        let mut engine = Engine::new(self.context);
        engine.saturate(
            std::slice::from_ref(&self.term),
            rounds,
            &self.work.at_most(2 * ATTEMPT),
        )?;
        let cheaper = engine.cheapest(&self.term);
        let steps = engine.steps(
            &Statement::relating(&self.term, Predicate::Equal, &cheaper),
            self.builder,
        );
        Ok(cheaper != self.term && steps.is_some_and(|steps| self.replace(&[], &cheaper, steps)))
    }

    /// Takes the steps at `path`, unless the result could not be read back.
    fn replace(&mut self, path: &[u8], cheaper: &Term, steps: Vec<LocalStep>) -> bool {
        let Ok(term) = self.term.replaced(path, cheaper).within_limits() else {
            return false;
        };
        if self.problem.check_sorts([&term]).is_err() {
            return false;
        }
        self.steps.extend(steps.into_iter().map(|step| LocalStep {
            path: [path, &step.path].concat(),
            ..step
        }));
        self.term = term;
        true
    }
}
