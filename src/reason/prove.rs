//! Proving and refuting, in turns: the cheap attempts of each come first.

use super::Prover;
use super::attempts::{Attempts, Tactic};
use super::by_laws::{QUICK, legs};

use super::problem::Problem;
use super::verdict::Verdict;
use crate::error::{Error, Result};
use crate::laws::Law;
use crate::limits::Meter;
use crate::operator::Predicate;
use crate::program::{Alphabet, Rules};
use crate::proof::{Builder, Proof, Reason};
use crate::refute::{Counterexample, Refuter, World};
use crate::rewrite::Engine;
use crate::scheme::{Claim, Statement, Term};

#[derive(Clone, Copy)]
enum Turn {
    Sample,
    /// SAT on up to so many atoms.
    Exhaust(usize),
    Prove(Tactic),
    Contrapose,
    /// All the turns again, with the defined operators written out.
    Unfold,
}

/// Each turn with its share, in thousandths of the time limit. A sample counts as one of those, for each alphabet.
const TURNS: &[(Turn, u64)] = &[
    (Turn::Prove(Tactic::Contradiction), 20),
    (Turn::Prove(Tactic::FewLaws), 0),
    (Turn::Prove(Tactic::Definitions), 25),
    (Turn::Prove(Tactic::Pointwise), 20),
    (Turn::Exhaust(2), 40),
    (Turn::Sample, 250),
    (Turn::Prove(Tactic::Pointwise), 120),
    (Turn::Prove(Tactic::Constants), 150),
    (Turn::Unfold, 0),
    (Turn::Contrapose, 10),
    (Turn::Prove(Tactic::Simplified), 260),
    (Turn::Exhaust(3), 30),
    (Turn::Prove(Tactic::Laws), 130),
    (Turn::Prove(Tactic::Definitions), 200),
    (Turn::Exhaust(5), 50),
];

/// For each alphabet. More samples than this next to never find what these miss.
const MOST_SAMPLES: u64 = 2000;

/// A derivation only makes a proof more telling, so it gets this part of the budget. One with more lines than a
/// short proof is tried from the definitions too.
const DERIVATION_SHARES: usize = 4;
const SHORT_PROOF: usize = 6;

/// Once all programs over the fixed alphabet are checked, a proof is only nicer to read.
const AFTER_EXHAUSTION: u64 = 10;

impl Prover {
    /// Proves or refutes a claim.
    pub fn prove(&self, claim: &Claim) -> Result<Verdict> {
        self.prove_via(claim, &[])
    }

    /// Like [`Prover::prove`], with terms that the proof should pass through on its way from left to right.
    /// A waypoint that is seen not to lie on that way is an error.
    pub fn prove_via(&self, claim: &Claim, waypoints: &[Term]) -> Result<Verdict> {
        let problem = self.problem(claim)?;
        match (claim.has_parts(), waypoints) {
            (false, _) => self
                .decide(&problem, waypoints)
                .map(|verdict| self.with_its_derivation(verdict, claim)),
            (true, []) => self.decide_parts(&problem),
            (true, _) => Err(Error::invalid(
                "waypoints need a claim of one statement, without `and` or `iff`",
            )),
        }
    }

    /// For a claim with one variable and more atoms than SAT does well on: the counterexample that `guess` makes for
    /// the claim's own alphabet, if it is one.
    pub(crate) fn refuted_by_a_guess(
        &self,
        claim: &Claim,
        guess: impl FnOnce(&Claim, &Alphabet, &Meter) -> Option<Rules>,
    ) -> Result<Option<Counterexample>> {
        const EASY_FOR_SAT: usize = 4;
        let Problem {
            claim,
            universe,
            meter,
            ..
        } = &self.problem(claim)?;
        let is_wanted = claim.variables().len() == 1 && universe.atoms.len() > EASY_FOR_SAT;
        match is_wanted
            .then(|| guess(claim, &universe.atoms, meter))
            .flatten()
        {
            Some(value) => Refuter::new(claim, universe, meter).confirmed(World {
                alphabet: universe.atoms.clone(),
                values: vec![value],
            }),
            None => Ok(None),
        }
    }

    /// A built-in law is proved from the laws before it, which tells more than citing it does.
    fn with_its_derivation(&self, verdict: Verdict, claim: &Claim) -> Verdict {
        let Verdict::Proved(proof) = &verdict else {
            return verdict;
        };
        let number = proof.cited_as_itself().and_then(|law| {
            Law::built_in()
                .iter()
                .chain(Law::of_the_prelude())
                .position(|known| known == law)
        });
        let derive = |usable: usize| {
            let earlier = Self {
                usable: Some(usable),
                ..self.clone()
            };
            match earlier.problem(claim).and_then(|problem| {
                earlier.decide(
                    &Problem {
                        meter: problem.meter.shared_among(DERIVATION_SHARES),
                        ..problem
                    },
                    &[],
                )
            }) {
                Ok(Verdict::Proved(derived)) => {
                    Some(derived).filter(|derived| !derived.is_exhaustive())
                }
                _ => None,
            }
        };
        let Some(by_laws) = number.and_then(derive) else {
            return verdict;
        };
        let lines = |proof: &Proof| proof.to_string().lines().count();
        let by_definitions = (lines(&by_laws) > SHORT_PROOF)
            .then(|| derive(Law::axioms()))
            .flatten();
        Verdict::Proved(
            by_definitions
                .filter(|other| lines(other) < lines(&by_laws))
                .unwrap_or(by_laws),
        )
    }

    /// The problem's claim has one part.
    pub(super) fn decide(&self, problem: &Problem, waypoints: &[Term]) -> Result<Verdict> {
        let Problem {
            claim,
            universe,
            meter,
            ..
        } = problem;
        let waypoints = waypoints
            .iter()
            .map(|term| universe.admit(term, meter))
            .collect::<Result<Vec<_>>>()?;
        problem.check_sorts(&waypoints)?;
        let mut refuter = Refuter::new(claim, universe, meter);
        let unaided = |reason| {
            let mut builder = Builder::default();
            let goal = builder.direct(claim.goal.clone(), reason);
            problem.finish(builder, goal).map(Verdict::Proved)
        };
        macro_rules! return_if_refuted {
            ($search:expr) => {
                if let Some(counterexample) = $search? {
                    return Ok(Verdict::Refuted(counterexample));
                }
            };
        }

        if universe.is_fixed && claim.variables().is_empty() {
            return_if_refuted!(refuter.exhaust(0, meter.share(0)));
            if !refuter.is_exhausted() {
                return Ok(Verdict::Unknown(refuter.checked()));
            }
            return unaided(
                if claim.goal.is_true(&universe.atoms, &meter.unhurried())? {
                    Reason::Evaluation
                } else {
                    Reason::Exhaustion
                },
            );
        }
        return_if_refuted!(refuter.sample(4, 40));
        check_waypoints(problem, &waypoints)?;
        let rulebook = problem.rulebook();
        let context = problem.context(&rulebook, &waypoints);
        let mut attempts = Attempts::new(problem, &context, &waypoints);
        let mut may_prove = true;
        for &(turn, share) in TURNS {
            if meter.expired() {
                break;
            }
            meter.report(|| "searching for a proof".to_owned());
            let share = if refuter.is_exhausted() {
                share.min(AFTER_EXHAUSTION)
            } else {
                share
            };
            match turn {
                Turn::Sample => {
                    return_if_refuted!(refuter.sample(8, meter.per_second(share).min(MOST_SAMPLES)))
                }
                Turn::Exhaust(atoms) => {
                    let share = if universe.is_fixed && atoms > 3 {
                        3 * share
                    } else {
                        share
                    };
                    return_if_refuted!(refuter.exhaust(atoms, meter.share(share)))
                }
                Turn::Unfold if waypoints.is_empty() => match self.by_unfolding(problem)? {
                    Some(Some(proof)) => return Ok(Verdict::Proved(proof)),
                    Some(None) => may_prove = false,
                    None => {}
                },
                Turn::Unfold => {}
                Turn::Contrapose | Turn::Prove(_) if !may_prove => {}
                Turn::Contrapose => {
                    if let Some((builder, goal)) = attempts.by_contraposition(self, share)? {
                        return problem.finish(builder, goal).map(Verdict::Proved);
                    }
                }
                Turn::Prove(tactic) => {
                    if let Some((builder, goal)) = attempts.run(tactic, share)? {
                        return problem.finish(builder, goal).map(Verdict::Proved);
                    }
                }
            }
        }
        if refuter.is_exhausted() {
            unaided(Reason::Exhaustion)
        } else {
            Ok(Verdict::Unknown(refuter.checked()))
        }
    }

    /// The e-graph in Graphviz's DOT, after one round of rewriting the terms.
    pub fn e_graph(&self, terms: &[Term]) -> Result<String> {
        let sum = Term::fold(crate::operator::Operator::Union, terms)
            .ok_or_else(|| Error::invalid("there is no term to draw"))?;
        let problem = self.problem(&Statement::relating(&sum, Predicate::Equal, &sum).into())?;
        let terms = terms
            .iter()
            .map(|term| problem.universe.admit(term, &problem.meter))
            .collect::<Result<Vec<_>>>()?;
        let rulebook = problem.rulebook();
        let context = problem.context(&rulebook, &[]);
        let mut engine = Engine::new(&context);
        engine.saturate(&terms, 1, &problem.meter.work(QUICK))?;
        Ok(engine.draw(&terms, &self.scope))
    }
}

fn check_waypoints(
    Problem {
        claim,
        universe,
        meter,
        scope,
        ..
    }: &Problem,
    waypoints: &[Term],
) -> Result<()> {
    if waypoints.is_empty() {
        return Ok(());
    }
    if !claim.goal.predicate.is_relation() {
        return Err(Error::invalid(
            "waypoints need a claim with two sides: `=`, `<=`, `~=` or `<~`",
        ));
    }
    for leg in legs(&claim.goal, waypoints) {
        if let Some(counterexample) =
            Refuter::new(&claim.with_goal(leg.clone()), universe, meter).sample(4, 100)?
        {
            // The claim's own falsehood is then the better answer, and the main search will find it.
            if Refuter::new(claim, universe, meter)
                .exhaust(counterexample.alphabet.len(), meter.share(100))?
                .is_none()
            {
                return Err(Error::invalid(format!(
                    "the step `{}` between waypoints is false: {counterexample}",
                    scope.text_of(&Claim::from(leg))
                )));
            }
        }
    }
    Ok(())
}
