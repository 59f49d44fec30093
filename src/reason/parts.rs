//! Claims with `and` or `iff`, which are decided part by part.

use super::decide::FIRST_SAMPLES;
use super::problem::Problem;
use super::{Attempt, Piece, Verdict};
use crate::checker::Proof;
use crate::error::Result;
use crate::refute::{Checked, Counterexample, FEWER_ATOMS_SHARE};
use crate::scheme::Claim;

impl Counterexample {
    pub(super) fn against(self, part: &Claim) -> Self {
        Self {
            part: Some(part.clone()),
            ..self
        }
    }
}

impl Problem {
    /// A problem for each part, over the alphabets of the whole and with its share of the budget.
    pub(super) fn parts(&self) -> Vec<Self> {
        let parts = self.claim.parts();
        let shares = parts.len();
        let problem_of = |claim| self.with_claim(claim).shared_among(shares);
        parts.into_iter().map(problem_of).collect()
    }

    pub(super) fn decide_parts(&self) -> Result<Attempt> {
        let parts = self.parts();
        // A part that is plainly false should not wait for the proofs of the others.
        for part in &parts {
            if let Some(counterexample) = part.refuter(&part.claim).search(&[FIRST_SAMPLES])? {
                return self
                    .refuted_on_fewest_atoms(counterexample.against(&part.claim))
                    .map(Attempt::from);
            }
        }

        let mut proofs = Vec::new();
        let mut undecided = Vec::new();
        let mut pieces = Vec::new();
        for part in &parts {
            let attempt = part.decide_via(&[])?;
            pieces.extend(attempt.pieces);
            match attempt.verdict {
                Verdict::Proved(proof) => {
                    pieces.push(Piece {
                        claim: part.claim.clone(),
                        is_proved: true,
                    });
                    proofs.push(proof);
                }
                Verdict::Refuted(counterexample) => {
                    return self
                        .refuted_on_fewest_atoms(counterexample.against(&part.claim))
                        .map(Attempt::from);
                }
                Verdict::Unknown(checked) => undecided.push(checked),
            }
        }
        if let Some(checked) = undecided.into_iter().reduce(Checked::min) {
            return Ok(Attempt {
                verdict: Verdict::Unknown(checked),
                pieces,
            });
        }
        let meter = self.meter.unhurried();
        let proof = Proof::joining(self.claim.clone(), &self.universe, proofs, &meter)?;
        Ok(Verdict::Proved(proof).into())
    }

    /// Another part may fail on fewer atoms than the one that was found to fail.
    fn refuted_on_fewest_atoms(&self, mut best: Counterexample) -> Result<Verdict> {
        for part in self.parts() {
            let fewer = best.alphabet.len() - 1;
            if best.part.as_ref() == Some(&part.claim) || fewer < self.least_atoms() {
                continue;
            }
            let mut refuter = part.refuter(&part.claim);
            match refuter.search(&[part.exhaustion(fewer, FEWER_ATOMS_SHARE)])? {
                Some(smaller) => {
                    let is_smallest = best.is_smallest && smaller.is_smallest;
                    best = smaller.against(&part.claim);
                    best.is_smallest = is_smallest;
                }
                None => best.is_smallest &= refuter.checked().exhaustive_atoms >= fewer,
            }
        }
        Ok(Verdict::Refuted(best))
    }
}
