//! Replaying a saved proof.

use std::time::Duration;

use super::{Prover, Verdict};
use crate::checker::{Certificate, Proof, Sequent, Standing};
use crate::cuts;
use crate::error::{Error, ErrorKind, Result};
use crate::laws::Law;
use crate::limits::Meter;
use crate::scheme::Universe;

impl Prover {
    /// Reads a saved proof and replays every step, or says which one fails.
    ///
    /// The file's laws are not taken on trust. One that it calls built in must be a built-in law
    /// today, under any name, or be provable from them. One that it calls assumed is audited, and
    /// stays among the proof's [`Proof::assumptions`].
    ///
    /// # Errors
    /// `BadProof` if the text is no proof, a step fails or a law is false. `Limit` or `Stopped` at the limits.
    pub fn verify(&self, json: &str) -> Result<Proof> {
        let meter = self.limits.start();
        let proof = Proof::from_json(json, &|sequent, old| renewed(sequent, old, &meter))?;
        proof.check_with_lemmas(&meter)?;
        // A short time limit must not let a false law through, nor turn a retired one away.
        let today = Self::default().with_limits(self.limits.at_least_default());
        let ill_sorted = |error: Error| {
            if error.kind() == ErrorKind::Invalid {
                Error::bad_proof(error.message())
            } else {
                error
            }
        };
        today
            .clone()
            .with_alphabet(proof.alphabet().cloned())
            .problem(proof.claim())
            .map_err(ill_sorted)?;
        for cited in proof.citations() {
            match cited.standing {
                Standing::BuiltIn => today.require_derivable(&cited.law)?,
                Standing::Assumed => today.require_unrefuted(&cited.law).map_err(as_bad_proof)?,
                Standing::Lemma(_) => {}
            }
        }
        Ok(proof)
    }

    fn require_derivable(&self, law: &Law) -> Result<()> {
        let is_among = |laws: &[Law]| laws.iter().any(|known| known.claim == law.claim);
        if is_among(Law::built_in()) || is_among(Law::of_the_prelude()) {
            return Ok(());
        }
        // No built-in law ever names an atom, and a closed claim that does would be proved for one alphabet only.
        let is_general = Universe::around(law.claim.all_terms()).atoms.is_empty();
        match self.prove(&law.claim) {
            Ok(Verdict::Proved(_)) if is_general => Ok(()),
            Ok(Verdict::Refuted(counterexample)) => Err(Error::bad_proof(format!(
                "the law `{}` is false: {counterexample}",
                law.name
            ))),
            _ => Err(Error::bad_proof(format!(
                "`{}` is cited as the built-in law `{}`, but is none and could not be proved",
                law.claim, law.name
            ))),
        }
    }
}

/// Today's certificate for a step that version 3 of the format took by its pointwise reading.
fn renewed(sequent: Sequent, old: &Certificate, meter: &Meter) -> Result<Certificate> {
    /// Over ten times what the search had that found such a step, at the default time limit.
    const WORK: Duration = Duration::from_secs(4);
    if let Some(certificate) = cuts::renew(sequent, old, &meter.work(WORK), meter) {
        return Ok(certificate);
    }
    meter.check("verify")?;
    Err(Error::bad_proof(format!(
        "`{}` could not be proved anew from the facts that it is given",
        sequent.goal
    )))
}

/// An audit that was stopped says nothing against the proof.
fn as_bad_proof(error: Error) -> Error {
    if error.kind() == ErrorKind::Stopped {
        error
    } else {
        Error::bad_proof(error.message())
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::{Certificate, Duration, Proof, Sequent, cuts};
    use crate::limits::Limits;

    internal_tests!(an_old_step_is_renewed_from_its_own_certificate_too);

    /// `verify` gets there only where a fresh search fails.
    fn an_old_step_is_renewed_from_its_own_certificate_too() {
        let meter = Limits::default().without_clock().start();
        let renewed = |sequent: Sequent, old: &Certificate| {
            let work = meter.work(Duration::from_secs(1));
            Ok(cuts::by_the_old_steps(sequent, old, &work, &meter).unwrap())
        };
        for saved in [
            include_str!("../../tests/data/proofs-v3/reachability.json"),
            include_str!("../../tests/data/proofs-v3/states.json"),
        ] {
            assert!(saved.contains("deny pointwise"));
            let proof = Proof::from_json(saved, &renewed).unwrap();
            proof.check_with_lemmas(&meter).unwrap();
        }
    }
}
