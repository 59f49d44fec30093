//! Testing a law against the evaluator and SAT.

use super::Prover;
use super::problem::Problem;
use crate::error::{Error, Result};
use crate::laws::Law;
use crate::refute::{Checked, Counterexample, Search};
use crate::scheme::Universe;

/// The outcome of a search for a counterexample to a law.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Audit {
    /// None was found, which is no proof: small alphabets can mislead.
    Passed(Checked),
    /// The law is false.
    Refuted(Counterexample),
}

impl Prover {
    /// Checks a law on all programs over up to 2 atoms, on all over 3 as far as a budget allows,
    /// and on samples of up to 8 atoms. A law is about every alphabet that has its atoms.
    ///
    /// # Errors
    /// `Invalid` if the law is ill-sorted, `Limit` if it is too large, and `Stopped` if nothing could be checked in time.
    pub fn audit(&self, law: &Law) -> Result<Audit> {
        let universe = Universe::around(law.claim.all_terms());
        let meter = self.limits.start_search();
        let in_law = |error: Error| {
            let error = error
                .unplaced()
                .inside(&format!("in the law `{}`", law.name));
            if error.help().is_some() {
                error
            } else {
                error.with_help("mend or remove it")
            }
        };
        let claim = law
            .claim
            .try_map(|term| universe.admit(term, &meter))
            .map_err(in_law)?;
        let whole = Problem {
            claim,
            universe,
            meter,
            added: [].into(),
            usable: None,
            scope: self.scope.clone(),
        };
        let mut passed = Vec::new();
        for mut part in whole.parts() {
            part.check_sorts(part.claim.all_terms()).map_err(in_law)?;
            part.meter = self.limits.start_search();
            match audit_part(&part)? {
                Audit::Passed(checked) => passed.push(checked),
                Audit::Refuted(found) if law.claim.has_parts() => {
                    return Ok(Audit::Refuted(found.against(&part.claim)));
                }
                refuted => return Ok(refuted),
            }
        }
        Ok(Audit::Passed(
            passed.into_iter().reduce(Checked::min).unwrap_or_default(),
        ))
    }
}

fn audit_part(problem: &Problem) -> Result<Audit> {
    /// Past the 6 atoms that fit in words, so that both evaluators are asked.
    /// A law that names atoms is sampled with two more than those.
    const SAMPLED_ATOMS: usize = 8;
    const SAMPLES_PER_SECOND: u64 = 250;
    const SHARE_FOR_TWO_ATOMS: u64 = 200;
    const SHARE_FOR_THREE_ATOMS: u64 = 60;
    let meter = &problem.meter;
    let searches = [
        problem.exhaustion(2, SHARE_FOR_TWO_ATOMS),
        Search::Sample {
            atoms: SAMPLED_ATOMS.max(problem.universe.atoms.len() + 2),
            tries: meter.per_second(SAMPLES_PER_SECOND),
        },
        problem.exhaustion(3, SHARE_FOR_THREE_ATOMS),
    ];
    let mut refuter = problem.refuter(&problem.claim);
    if let Some(counterexample) = refuter.search(&searches)? {
        return Ok(Audit::Refuted(counterexample));
    }
    // A law that was never looked at, or only until Ctrl-C, has not passed.
    if refuter.checked() == Checked::default() || meter.is_interrupted() {
        meter.check("the audit")?;
    }
    Ok(Audit::Passed(refuter.checked()))
}
