//! The search for a cheaper term.
//!
//! One round of the laws in an e-graph finds most savings. When it finds none, the samples suggest cheaper terms, which
//! are then proved. When they suggest none, the laws get more rounds. After any saving the search starts again.

mod guess;
mod nearby;

use std::collections::BTreeSet;
use std::time::Duration;

use super::problem::Problem;
use crate::error::Result;
use crate::limits::Work;
use crate::operator::Predicate;
use crate::proof::{Builder, Rewrite};
use crate::rewrite::{Context, Engine};
use crate::scheme::{Statement, Term};

/// The cheapest term that is found with this share of the time limit, and the steps that lead to it.
pub(super) fn simplified(
    problem: &Problem,
    context: &Context,
    term: &Term,
    relation: Predicate,
    share: u64,
    is_thorough: bool,
    builder: &mut Builder,
) -> Result<(Term, Vec<Rewrite>)> {
    let mut search = Simplifier {
        problem,
        context,
        relation,
        term: term.clone(),
        steps: Vec::new(),
        builder,
        tried: BTreeSet::new(),
        seen_nearby: BTreeSet::new(),
        is_thorough,
        work: problem.work(share),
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
    steps: Vec<Rewrite>,
    builder: &'a mut Builder,
    tried: BTreeSet<Statement>,
    /// Whether a subterm is rebuilt from its own parts too. On the way to a proof that costs more than it brings.
    is_thorough: bool,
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
            // An equation can hide the shape that an equivalence needs.
            let is_nearer = self.relation == Predicate::Equivalent && self.guess_nearby()?;
            if !(is_nearer
                || self.rewrite(1)?
                || self.guess_nearby()?
                || self.guess()?
                || self.rewrite(3)?)
            {
                break;
            }
        }
        Ok(())
    }

    /// A closed term can be far too large for the e-graph's samples and still have a small value.
    fn evaluate(&mut self) {
        let value = self
            .term
            .value(&self.problem.universe.atoms, &self.problem.meter)
            .map(|value| Term::from(&value));
        if let Some(value) = value.ok().filter(|value| value.cost() < self.term.cost()) {
            self.steps.push(Rewrite {
                reason: crate::proof::Reason::Evaluation,
                ..Rewrite::reordering(&self.term, &value)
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
    fn replace(&mut self, path: &[u8], cheaper: &Term, steps: Vec<Rewrite>) -> bool {
        let Ok(term) = self.term.replaced(path, cheaper).within_limits() else {
            return false;
        };
        if self.problem.check_sorts([&term]).is_err() {
            return false;
        }
        self.steps.extend(steps.into_iter().map(|step| Rewrite {
            path: [path, &step.path].concat(),
            ..step
        }));
        self.term = term;
        true
    }
}
