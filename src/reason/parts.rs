//! Claims with `and` or `iff`, which are decided part by part.

use super::Prover;
use super::problem::Problem;
use super::verdict::Verdict;
use crate::error::Result;
use crate::proof::Proof;
use crate::refute::{Checked, Counterexample, FEWER_ATOMS_SHARE, Refuter};
use crate::scheme::Claim;

impl Problem {
    /// A problem for each part, over the alphabets of the whole and with its share of the budget.
    pub(super) fn parts(&self) -> Vec<Self> {
        let parts = self.claim.parts();
        let meter = self.meter.shared_among(parts.len());
        parts
            .into_iter()
            .map(|claim| Self {
                claim,
                meter: meter.clone(),
                ..self.clone()
            })
            .collect()
    }
}

impl Counterexample {
    pub(super) fn against(self, part: &Claim) -> Self {
        Self {
            part: Some(part.clone()),
            ..self
        }
    }
}

impl Prover {
    pub(super) fn decide_parts(&self, whole: &Problem) -> Result<Verdict> {
        let parts = whole.parts();
        // A part that is plainly false should not wait for the proofs of the others.
        for Problem {
            claim,
            universe,
            meter,
            ..
        } in &parts
        {
            if let Some(counterexample) = Refuter::new(claim, universe, meter).sample(4, 40)? {
                return Ok(Verdict::Refuted(
                    whole.with_fewest_atoms(counterexample.against(claim))?,
                ));
            }
        }
        let mut proofs = Vec::new();
        let mut undecided = Vec::new();
        for part in &parts {
            match self.decide(part, &[])? {
                Verdict::Proved(proof) => proofs.push(proof),
                Verdict::Refuted(counterexample) => {
                    return Ok(Verdict::Refuted(
                        whole.with_fewest_atoms(counterexample.against(&part.claim))?,
                    ));
                }
                Verdict::Unknown(checked) => undecided.push(checked),
            }
        }
        match undecided.into_iter().reduce(Checked::min) {
            Some(checked) => Ok(Verdict::Unknown(checked)),
            None => Proof::joining(
                whole.claim.clone(),
                &whole.universe,
                proofs,
                &whole.meter.unhurried(),
            )
            .map(Verdict::Proved),
        }
    }
}

impl Problem {
    /// Another part may fail on fewer atoms than this one does.
    fn with_fewest_atoms(&self, mut best: Counterexample) -> Result<Counterexample> {
        for Problem {
            claim,
            universe,
            meter,
            ..
        } in self.parts()
        {
            let fewer = best.alphabet.len() - 1;
            if best.part.as_ref() == Some(&claim) || fewer < *universe.sizes(0).start() {
                continue;
            }
            let mut refuter = Refuter::new(&claim, &universe, &meter);
            match refuter.exhaust(fewer, meter.share(FEWER_ATOMS_SHARE))? {
                Some(smaller) => {
                    best = Counterexample {
                        is_smallest: best.is_smallest && smaller.is_smallest,
                        ..smaller.against(&claim)
                    }
                }
                None => best.is_smallest &= refuter.checked().exhaustive_atoms >= fewer,
            }
        }
        Ok(best)
    }
}
