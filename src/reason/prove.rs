//! Proving and refuting, in turns: the cheap attempts of each come first.

use super::Prover;
use super::problem::{Problem, WORK_PER_MILLISECOND};
use crate::error::{Error, Result};
use crate::operator::Predicate;
use crate::proof::{Builder, Proof, Reason, Rewrite, is_reordering};
use crate::rewrite::{Context, Engine};
use crate::scheme::{Claim, Statement, Term};
use crate::search::{Checked, Counterexample, Refuter, SatBudget};

/// What became of a claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// The claim is true, and the checker has replayed this proof.
    Proved(Proof),
    /// The claim is false, and the evaluator has confirmed this counterexample.
    Refuted(Counterexample),
    /// Neither was found.
    Unknown(Checked),
}

/// Work for a search that should feel instant, whatever the time limit.
const QUICK: u64 = 20 * WORK_PER_MILLISECOND;

impl Prover {
    /// Proves or refutes a claim.
    pub fn prove(&self, claim: &Claim) -> Result<Verdict> {
        self.prove_via(claim, &[])
    }

    /// Like [`Prover::prove`], with terms that the proof should pass through on its way from left to right.
    /// A waypoint that is seen not to lie on that way is an error.
    pub fn prove_via(&self, claim: &Claim, waypoints: &[Term]) -> Result<Verdict> {
        let problem = self.problem(claim)?;
        let Problem { claim, universe, meter } = &problem;
        let waypoints = waypoints.iter().map(|term| universe.admit(term, meter)).collect::<Result<Vec<_>>>()?;
        problem.check_sorts(&waypoints)?;
        let mut refuter = Refuter::new(claim, universe, meter);
        let unaided = |reason| {
            let mut builder = Builder::default();
            let goal = builder.direct(claim.goal.clone(), reason);
            self.finish(builder, goal, &problem).map(Verdict::Proved)
        };
        macro_rules! return_if_refuted {
            ($search:expr) => {
                if let Some(counterexample) = $search? {
                    return Ok(Verdict::Refuted(counterexample));
                }
            };
        }

        if universe.is_fixed && claim.variables().is_empty() {
            return_if_refuted!(refuter.exhaust(0, SatBudget::share(meter, 0)));
            if !refuter.is_exhausted() {
                return Ok(Verdict::Unknown(refuter.checked()));
            }
            return unaided(if claim.goal.is_true(&universe.atoms, &meter.unhurried())? {
                Reason::Evaluation
            } else {
                Reason::Exhaustion
            });
        }
        return_if_refuted!(refuter.sample(4, 40));
        check_waypoints(&problem, &waypoints)?;
        let rulebook = self.rulebook(universe);
        let context = problem.context(&rulebook, &waypoints);
        let by_laws = |work| {
            meter.report(|| "searching for a proof".to_owned());
            let mut builder = Builder::default();
            let goal = derive_via(&context, &claim.goal, &waypoints, work, &mut builder)?;
            goal.map(|goal| self.finish(builder, goal, &problem)).transpose()
        };
        if let Some(proof) = by_laws(QUICK)? {
            return Ok(Verdict::Proved(proof));
        }
        return_if_refuted!(refuter.exhaust(2, SatBudget::share(meter, 50)));
        return_if_refuted!(refuter.sample(8, meter.budget(400)));
        return_if_refuted!(refuter.exhaust(3, SatBudget::share(meter, 50)));
        if let Some(proof) = by_laws(problem.work(if refuter.is_exhausted() { 20 } else { 400 }))? {
            return Ok(Verdict::Proved(proof));
        }
        return_if_refuted!(refuter.exhaust(5, SatBudget::share(meter, if universe.is_fixed { 250 } else { 80 })));
        if refuter.is_exhausted() { unaided(Reason::Exhaustion) } else { Ok(Verdict::Unknown(refuter.checked())) }
    }

    pub(super) fn finish(&self, builder: Builder, goal: usize, problem: &Problem) -> Result<Proof> {
        builder.finish(
            goal,
            problem.claim.clone(),
            &problem.universe,
            |law| self.citation(law),
            &problem.meter.unhurried(),
        )
    }

    /// The e-graph in Graphviz's DOT, after one round of rewriting the terms.
    pub fn e_graph(&self, terms: &[Term]) -> Result<String> {
        let sum =
            Term::fold(crate::operator::Op::Union, terms).ok_or_else(|| Error::invalid("there is no term to draw"))?;
        let problem = self.problem(&Statement::relating(&sum, Predicate::Equal, &sum).into())?;
        let terms =
            terms.iter().map(|term| problem.universe.admit(term, &problem.meter)).collect::<Result<Vec<_>>>()?;
        let rulebook = self.rulebook(&problem.universe);
        let context = problem.context(&rulebook, &[]);
        let mut engine = Engine::new(&context);
        engine.saturate(&terms, 1, QUICK)?;
        Ok(engine.draw(&terms))
    }
}

fn legs(goal: &Statement, waypoints: &[Term]) -> Vec<Statement> {
    let stops: Vec<&Term> = goal.terms[..1].iter().chain(waypoints).chain(&goal.terms[1..]).collect();
    stops.windows(2).map(|pair| Statement::relating(pair[0], goal.predicate, pair[1])).collect()
}

fn check_waypoints(Problem { claim, universe, meter }: &Problem, waypoints: &[Term]) -> Result<()> {
    if waypoints.is_empty() {
        return Ok(());
    } else if !claim.goal.predicate.is_relation() {
        return Err(Error::invalid("waypoints need a claim with two sides: `=`, `<=`, `~=` or `<~`"));
    }
    for leg in legs(&claim.goal, waypoints) {
        if let Some(counterexample) = Refuter::new(&claim.with_goal(leg.clone()), universe, meter).sample(4, 100)? {
            // The claim's own falsehood is then the better answer, and the main search will find it.
            if Refuter::new(claim, universe, meter)
                .exhaust(counterexample.alphabet.len(), SatBudget::share(meter, 100))?
                .is_none()
            {
                return Err(Error::invalid(format!("the step `{leg}` between waypoints is false: {counterexample}")));
            }
        }
    }
    Ok(())
}

/// The builder's fact for the goal, if it can be proved with so much work.
pub(super) fn derive_via(
    context: &Context,
    goal: &Statement,
    waypoints: &[Term],
    work: u64,
    builder: &mut Builder,
) -> Result<Option<usize>> {
    if !goal.predicate.is_relation() {
        let mut engine = Engine::new(context);
        return Ok(engine.pursue(goal, work)?.then(|| engine.fact(goal, builder)).flatten());
    }
    let (legs, mut steps) = (legs(goal, waypoints), Vec::new());
    for leg in &legs {
        let Some(more) = derive(context, leg, (work / legs.len() as u64).max(work.min(QUICK)), builder)? else {
            return Ok(None);
        };
        steps.extend(more);
    }
    Ok(Some(builder.chain(goal.clone(), steps)))
}

/// The steps of a relation. Whenever a short search makes a side cheaper, the search starts again from there
/// in a new e-graph, which is free of all that the dearer terms brought in.
pub(super) fn derive(
    context: &Context,
    goal: &Statement,
    mut work: u64,
    builder: &mut Builder,
) -> Result<Option<Vec<Rewrite>>> {
    let (mut goal, mut ends) = (goal.clone(), [Vec::new(), Vec::new()]);
    let middle = loop {
        if is_reordering(&goal.terms[0], &goal.terms[1]) {
            break Some(vec![Rewrite::reordering(&goal.terms[0], &goal.terms[1])]);
        }
        let mut engine = Engine::new(context);
        if engine.pursue(&goal, work.min(QUICK))? {
            break engine.steps(&goal, builder);
        }
        work = work.saturating_sub(engine.work());
        let mut is_cheaper = false;
        for (side, steps) in goal.terms.iter_mut().zip(&mut ends).filter(|_| work > 0) {
            let cheaper = engine.cheapest(side);
            if let Some(more) = engine
                .steps(&Statement::relating(side, Predicate::Equal, &cheaper), builder)
                .filter(|_| cheaper != *side)
            {
                steps.extend(more);
                (*side, is_cheaper) = (cheaper, true);
            }
        }
        if !is_cheaper {
            let mut narrow = Engine::narrow(context);
            if narrow.pursue(&goal, work / 2)? {
                break narrow.steps(&goal, builder);
            }
            let rest = work.saturating_sub(narrow.work());
            drop(narrow);
            break engine.pursue(&goal, rest)?.then(|| engine.steps(&goal, builder)).flatten();
        }
    };
    let [start, mut end] = ends;
    Rewrite::reverse(&mut end);
    Ok(middle.map(|middle| [start, middle, end].concat()))
}
