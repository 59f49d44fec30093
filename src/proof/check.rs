//! Calling the checker, with SAT for the one kind of step that it cannot replay.

use std::time::Duration;

use crate::checker::{Exhaustion, Proof};
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::refute::{Refuter, Search};

impl Proof {
    /// Replays this proof and those of its lemmas.
    pub(crate) fn check_with_lemmas(&self, meter: &Meter) -> Result<()> {
        for proof in self.with_lemmas() {
            proof.check(meter)?;
        }
        Ok(())
    }

    /// Replays this proof, taking its lemmas as proved.
    pub(super) fn check(&self, meter: &Meter) -> Result<()> {
        self.replay(BY_SAT, meter)
    }
}

const BY_SAT: Exhaustion = |claim, universe, meter| {
    let all_programs = Search::Exhaust {
        atoms: universe.atoms.len(),
        work: Duration::MAX,
    };
    let mut refuter = Refuter::new(claim, universe, meter);
    if let Some(counterexample) = refuter.search(&[all_programs])? {
        return Err(Error::bad_proof(format!("it is false: {counterexample}")));
    }
    if refuter.is_exhausted() {
        return Ok(());
    }
    meter.check("verify")?;
    Err(Error::bad_proof(
        "the alphabet is too large to check all programs",
    ))
};
