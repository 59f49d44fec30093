//! Simplification: rewrite and extract; then guess cheaper terms from the samples, and prove them.

mod guess;
mod nearby;

use std::collections::BTreeSet;

use super::Prover;
use super::attempts::{Attempts, Tactic};
use super::problem::{Problem, REWRITING_PER_MILLISECOND};
use crate::error::{Error, ErrorKind, Result};
use crate::operator::Predicate;
use crate::proof::{Builder, Proof, Rewrite, reordered};
use crate::refute::Refuter;
use crate::rewrite::{Context, Engine};
use crate::scheme::{Claim, Statement, Term};

/// The cheapest term that was found for another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simplified {
    /// It costs less than the input, or is the input.
    pub term: Term,
    /// The checked steps from the input to the term.
    pub proof: Proof,
    /// Whether the clock or an interruption ended the search, or the time limit was too short for one pass.
    pub is_cut_short: bool,
}

/// In thousandths of the time limit.
const SHARE: u64 = 400;

impl Prover {
    /// Looks for a cheaper term that is equal to this one.
    pub fn simplify(&self, term: &Term) -> Result<Simplified> {
        self.simplify_if(term, &[])
    }

    /// Looks for a cheaper term that is subsumption equivalent (≈) to this one.
    pub fn simplify_modulo(&self, term: &Term) -> Result<Simplified> {
        self.simplify_modulo_if(term, &[])
    }

    /// Like [`Prover::simplify`], under conditions. Unlike a hypothesis, each counts even if it shares no variable.
    pub fn simplify_if(&self, term: &Term, conditions: &[Claim]) -> Result<Simplified> {
        self.simplify_by(term, Predicate::Equal, conditions)
    }

    /// Like [`Prover::simplify_modulo`], under conditions.
    pub fn simplify_modulo_if(&self, term: &Term, conditions: &[Claim]) -> Result<Simplified> {
        self.simplify_by(term, Predicate::Equivalent, conditions)
    }

    fn simplify_by(&self, term: &Term, relation: Predicate, conditions: &[Claim]) -> Result<Simplified> {
        let conditions = conditions.iter().map(Claim::as_conditions).collect::<Result<Vec<_>>>()?.concat();
        let mut problem = self.problem(&Claim::new(Statement::relating(term, relation, term), conditions))?;
        let rulebook = problem.rulebook();
        let context = problem.context(&rulebook, &[]);
        let start = problem.claim.goal.terms[0].clone();
        let mut builder = Builder::default();
        let is_vacuous = context.samples.worlds.is_empty()
            && Attempts::new(&problem, &context, &[]).run(Tactic::Contradiction, SHARE)?.is_some();
        if is_vacuous {
            return Err(Error::invalid("the conditions contradict each other, so every term would do")
                .with_help("drop or mend one of them"));
        }
        let (mut term, mut steps) = simplified(&problem, &context, &start, relation, SHARE, &mut builder)?;
        let is_cut_short = term.cost() > 1 && (problem.meter.expired() || problem.work(SHARE) < ATTEMPT);
        if term != start {
            let tidy = reordered(&term, &|operand| {
                operand.variables().first().map_or((true, String::new()), |name| (false, (*name).to_owned()))
            });
            steps.push(Rewrite::reordering(&term, &tidy));
            term = tidy;
        }
        drop(context);
        problem.claim.goal.terms[1] = term.clone();
        let goal = builder.chain(problem.claim.goal.clone(), steps);
        let proof = problem.finish(builder, goal)?;
        validate(&problem, &proof)?;
        Ok(Simplified { term, proof, is_cut_short })
    }
}

/// The cheapest term that is found with this share of the time limit, and the steps that lead to it.
pub(super) fn simplified(
    problem: &Problem,
    context: &Context,
    term: &Term,
    relation: Predicate,
    share: u64,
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
        work: problem.work(share),
    };
    search.run()?;
    Ok((search.term, search.steps))
}

/// Evaluates input and result on more samples than the e-graph had, and on larger alphabets.
fn validate(problem: &Problem, proof: &Proof) -> Result<()> {
    let Some(counterexample) = Refuter::new(&problem.claim, &problem.universe, &problem.meter).sample(6, 30)? else {
        return Ok(());
    };
    let is_at_fault = |law: &crate::laws::Law| {
        let sample = Refuter::new(
            &law.claim,
            &crate::scheme::Universe::around(law.claim.all_terms()),
            &problem.meter.unhurried(),
        )
        .sample(8, 5000);
        sample.is_ok_and(|found| found.is_some())
    };
    let cited: Vec<_> = proof.citations().map(|cited| &cited.law).collect();
    let names: Vec<&str> = cited
        .iter()
        .copied()
        .find(|law| is_at_fault(law))
        .map_or(cited.clone(), |law| vec![law])
        .iter()
        .map(|law| law.name())
        .collect();
    Err(Error::new(
        ErrorKind::FalseLaw,
        format!("the law `{}` is false: it gave `{}`, but {counterexample}", names.join("` or `"), problem.claim),
    ))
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
    /// The subterms whose own parts were tried.
    seen_nearby: BTreeSet<(Term, Predicate)>,
    work: u64,
}

/// Work for one pass of rewriting, and for proving one guess.
const ATTEMPT: u64 = 12 * REWRITING_PER_MILLISECOND;

impl Simplifier<'_> {
    fn run(&mut self) -> Result<()> {
        if self.problem.universe.determines(&self.term) {
            self.evaluate();
        }
        while self.work > 0 && !self.problem.meter.expired() && self.term.cost() > 1 {
            self.problem.meter.report(|| format!("simplifying: cost {} so far", self.term.cost()));
            if !(self.rewrite(1)? || self.guess_nearby()? || self.guess()? || self.rewrite(3)?) {
                break;
            }
        }
        Ok(())
    }

    /// A closed term can be far too large for the e-graph's samples and still have a small value.
    fn evaluate(&mut self) {
        let value = self.term.value(&self.problem.universe.atoms, &self.problem.meter).map(|value| Term::from(&value));
        if let Some(value) = value.ok().filter(|value| value.cost() < self.term.cost()) {
            self.steps
                .push(Rewrite { reason: crate::proof::Reason::Evaluation, ..Rewrite::reordering(&self.term, &value) });
            self.term = value;
        }
    }

    fn rewrite(&mut self, rounds: u8) -> Result<bool> {
        let mut engine = Engine::new(self.context);
        engine.saturate(std::slice::from_ref(&self.term), rounds, self.work.min(2 * ATTEMPT))?;
        self.work = self.work.saturating_sub(engine.work());
        let cheaper = engine.cheapest(&self.term);
        let steps = engine.steps(&Statement::relating(&self.term, Predicate::Equal, &cheaper), self.builder);
        Ok(cheaper != self.term && steps.is_some_and(|steps| self.replace(&[], &cheaper, steps)))
    }

    /// Takes the steps at `path`, unless the result could not be read back.
    fn replace(&mut self, path: &[u8], cheaper: &Term, steps: Vec<Rewrite>) -> bool {
        let Ok(term) = self.term.replaced(path, cheaper).within_limits() else { return false };
        if self.problem.check_sorts([&term]).is_err() {
            return false;
        }
        self.steps.extend(steps.into_iter().map(|step| Rewrite { path: [path, &step.path].concat(), ..step }));
        self.term = term;
        true
    }
}
