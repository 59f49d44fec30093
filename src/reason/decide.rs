//! Deciding a problem: which turns are taken, and with how much work.

use std::time::Duration;

use super::by_laws::{QUICK, legs};
use super::problem::Problem;
use super::tactics::{Tactic, Tactics};
use super::turns::{Outcome, Turn, take_turns};
use super::unfolding::Unfolding;
use super::{Attempt, Piece, Verdict};
use crate::checker::{Proof, Reason};
use crate::error::{Error, Result};
use crate::proof::Builder;
use crate::refute::Search;
use crate::scheme::{Claim, Statement, Term};

/// Finds nearly all counterexamples, in less time than it takes to set up the provers.
pub(super) const FIRST_SAMPLES: Search = Search::Sample {
    atoms: 4,
    tries: 40,
};

/// The thousandths of the time limit for finding out how a claim reads.
const READING: u64 = 10;

impl Problem {
    pub(super) fn decide(&self) -> Result<Verdict> {
        let attempt = if self.claim.has_parts() {
            self.decide_parts()
        } else {
            self.decide_via(&[])
        };
        Ok(attempt?.verdict)
    }

    /// The claim has one part.
    pub(super) fn decide_via(&self, waypoints: &[Term]) -> Result<Attempt> {
        let mut attempt = self.take_all_turns(waypoints)?;
        if let (Verdict::Proved(proof), []) = (&mut attempt.verdict, waypoints)
            && let Some(plainer) = self.plainer_than(proof)?
        {
            *proof = plainer;
        }
        Ok(attempt)
    }

    /// A proof by cuts, if this one is long or has gaps in its words, and that reads better.
    fn plainer_than(&self, proof: &Proof) -> Result<Option<Proof>> {
        /// A proof that is no harder to read than so many lines is left as it is.
        const PLAIN: usize = 14;
        const SHARE: u64 = 10;
        if proof.is_by_cuts() || proof.is_exhaustive() || proof.is_vacuous() {
            return Ok(None);
        }
        let difficulty = proof.difficulty();
        if difficulty <= PLAIN {
            return Ok(None);
        }
        let rulebook = self.rulebook();
        let context = self.context(&rulebook, &[]);
        let mut builder = Builder::default();
        let mut tactics = Tactics::new(self, &context, &mut builder);
        let Some(evidence) =
            tactics.attempt(Tactic::Cuts, &self.claim.goal, self.meter.share(SHARE))?
        else {
            return Ok(None);
        };
        let goal = evidence.into_fact(&self.claim.goal, &mut builder);
        let other = self.finish(builder, goal)?;
        Ok((other.difficulty() < difficulty).then_some(other))
    }

    fn take_all_turns(&self, waypoints: &[Term]) -> Result<Attempt> {
        let waypoints = self.admit_all(waypoints)?;
        self.check_sorts(&waypoints)?;
        if self.universe.is_fixed && self.claim.variables().is_empty() {
            return self.decide_by_evaluation().map(Attempt::from);
        }
        let mut refuter = self.refuter(&self.claim);
        if let Some(counterexample) = refuter.search(&[FIRST_SAMPLES])? {
            return Ok(Verdict::Refuted(counterexample).into());
        }
        self.check_waypoints(&waypoints)?;

        let rulebook = self.rulebook();
        let context = self.context(&rulebook, &waypoints);
        let mut builder = Builder::default();
        let mut tactics = Tactics::new(self, &context, &mut builder).via(&waypoints);
        self.meter.report(|| "searching for a proof".to_owned());
        let suits_cuts = tactics.suits_cuts(&self.claim.goal, self.meter.share(READING))?;
        let mut outcome = take_turns(&self.early_turns(suits_cuts), &mut refuter, &mut tactics)?;
        let mut proved_unfolded = Vec::new();
        if matches!(outcome, Outcome::Open) && !self.meter.expired() {
            let mut turns = self.late_turns();
            if waypoints.is_empty() {
                match self.by_unfolding()? {
                    Unfolding::Proved(proof) => return Ok(Verdict::Proved(proof).into()),
                    // The late proofs were all tried on the unfolded claim, of which more is known.
                    Unfolding::Failed(halves) => {
                        turns.retain(|turn| matches!(turn, Turn::Refute(_)));
                        proved_unfolded = halves;
                    }
                    Unfolding::NothingToUnfold => {}
                }
            }
            outcome = take_turns(&turns, &mut refuter, &mut tactics)?;
        }

        let verdict = match outcome {
            Outcome::Proved(evidence) => {
                let goal = evidence.into_fact(&self.claim.goal, &mut builder);
                Verdict::Proved(self.finish(builder, goal)?)
            }
            Outcome::Refuted(counterexample) => Verdict::Refuted(counterexample),
            Outcome::Open if refuter.is_exhausted() => self.proved_outright(Reason::Exhaustion)?,
            Outcome::Open => {
                let piece = |(statement, is_proved): (Statement, bool)| Piece {
                    is_proved: is_proved || proved_unfolded.contains(&statement),
                    claim: self.claim.with_goal(statement),
                };
                return Ok(Attempt {
                    verdict: Verdict::Unknown(refuter.checked()),
                    pieces: tactics
                        .pieces(&self.claim.goal)
                        .into_iter()
                        .map(piece)
                        .collect(),
                });
            }
        };
        Ok(verdict.into())
    }

    /// These settle most claims. A share is in thousandths of the time limit.
    fn early_turns(&self, suits_cuts: bool) -> Vec<Turn> {
        /// For each alphabet, and each second of the time limit.
        const SAMPLES_PER_SECOND: u64 = 250;
        /// More samples than this next to never find what these miss.
        const MOST_SAMPLES: u64 = 2000;
        /// Enough for nearly each chain of a few steps.
        const GLANCE: Duration = Duration::from_millis(2);
        let share = |thousandths| self.meter.share(thousandths);
        let samples = self.meter.per_second(SAMPLES_PER_SECOND).min(MOST_SAMPLES);
        let mut turns = vec![Turn::Prove(Tactic::Contradiction, share(20))];
        if suits_cuts {
            turns.extend([
                Turn::Prove(Tactic::Laws, GLANCE),
                Turn::Prove(Tactic::OwnLemmas, share(10)),
                Turn::Prove(Tactic::Cuts, share(20)),
            ]);
        }
        turns.extend([
            // A short chain reads best, so it has the same work whatever the time limit.
            Turn::Prove(Tactic::Laws, QUICK),
            Turn::Prove(Tactic::OwnLemmas, share(40)),
            Turn::Prove(Tactic::Definitions, share(25)),
            Turn::exhaust(2, share(40)),
            Turn::sample(8, samples),
            Turn::Prove(Tactic::Cuts, share(if suits_cuts { 260 } else { 40 })),
            Turn::Prove(Tactic::AllLemmas, share(30)),
            Turn::Prove(Tactic::Pieces, share(30)),
            Turn::Prove(Tactic::Constants, share(150)),
        ]);
        turns
    }

    fn late_turns(&self) -> Vec<Turn> {
        let share = |thousandths| self.meter.share(thousandths);
        // On a fixed alphabet SAT can prove the claim, which is worth more work than one more check.
        let last_share = if self.universe.is_fixed { 150 } else { 50 };
        vec![
            Turn::Prove(Tactic::Contraposition, share(10)),
            Turn::Prove(Tactic::Simplified, share(320)),
            Turn::exhaust(3, share(30)),
            Turn::Prove(Tactic::Laws, share(130)),
            Turn::Prove(Tactic::Definitions, share(200)),
            Turn::exhaust(5, share(last_share)),
        ]
    }

    /// Without variables and over a fixed alphabet, there is one case.
    fn decide_by_evaluation(&self) -> Result<Verdict> {
        let mut refuter = self.refuter(&self.claim);
        if let Some(counterexample) = refuter.search(&[self.exhaustion(0, 0)])? {
            return Ok(Verdict::Refuted(counterexample));
        }
        if !refuter.is_exhausted() {
            return Ok(Verdict::Unknown(refuter.checked()));
        }
        let is_true = self
            .claim
            .goal
            .is_true(&self.universe.atoms, &self.meter.unhurried())?;
        // A false statement without a counterexample has a false condition.
        self.proved_outright(if is_true {
            Reason::Evaluation
        } else {
            Reason::Exhaustion
        })
    }

    fn proved_outright(&self, reason: Reason) -> Result<Verdict> {
        let mut builder = Builder::default();
        let goal = builder.direct(self.claim.goal.clone(), reason);
        self.finish(builder, goal).map(Verdict::Proved)
    }

    /// An error unless the goal has two sides, and a relation between them that seems to be transitive.
    fn check_that_it_is_transitive(&self, samples: Search) -> Result<()> {
        let predicate = self.claim.goal.predicate;
        if predicate.is_relation() {
            return Ok(());
        } else if predicate.defined().is_none() || predicate.parameters() < 2 {
            return Err(Error::invalid(
                "waypoints need a claim with two sides: `=`, `<=`, `~=`, `<~` or a defined relation",
            ));
        }
        let [first, middle, last, other] = ["P", "Q", "R", "I"].map(Term::named);
        let whole = Statement::new(
            predicate,
            [first, last, other]
                .into_iter()
                .take(predicate.parameters()),
        );
        let transitivity = Claim::new(whole.clone(), legs(&whole, &[middle]));
        // Where the relation's arguments need sorts, this claim is no fair test.
        match self
            .case(transitivity.clone())
            .refuter(&transitivity)
            .search(&[samples])
        {
            Ok(Some(counterexample)) => Err(Error::invalid(format!(
                "waypoints need a transitive relation, and `{}` fails {counterexample}",
                self.scope.text_of(&transitivity)
            ))),
            _ => Ok(()),
        }
    }

    /// An error if a step between waypoints is false, and the claim itself seems true.
    fn check_waypoints(&self, waypoints: &[Term]) -> Result<()> {
        /// A false step would waste the whole time limit, so each gets more samples than the claim got.
        const FOR_A_STEP: Search = Search::Sample {
            atoms: 4,
            tries: 100,
        };
        const SHARE_FOR_THE_CLAIM: u64 = 100;
        if waypoints.is_empty() {
            return Ok(());
        }
        self.check_that_it_is_transitive(FOR_A_STEP)?;
        for leg in legs(&self.claim.goal, waypoints) {
            let step = self.claim.with_goal(leg.clone());
            let Some(counterexample) = self.refuter(&step).search(&[FOR_A_STEP])? else {
                continue;
            };
            // If the claim is false too, that is the better answer, and the main search will find it.
            let on_as_many_atoms =
                self.exhaustion(counterexample.alphabet.len(), SHARE_FOR_THE_CLAIM);
            if self
                .refuter(&self.claim)
                .search(&[on_as_many_atoms])?
                .is_none()
            {
                return Err(Error::invalid(format!(
                    "the step `{}` between waypoints is false: {counterexample}",
                    self.scope.text_of(&Claim::from(leg))
                )));
            }
        }
        Ok(())
    }
}
