//! Testing a law against the evaluator and SAT.

use super::Prover;
use super::problem::Problem;
use crate::error::{Error, Result};
use crate::laws::Law;
use crate::refute::{Checked, Counterexample, Refuter};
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
    pub fn audit(&self, law: &Law) -> Result<Audit> {
        let universe = Universe::around(law.claim.all_terms());
        let meter = self.limits.start_search();
        let in_law = |error: Error| {
            Error::new(
                error.kind(),
                format!("in the law `{}`: {}", law.name, error.message()),
            )
            .with_help(error.help().unwrap_or("mend or remove it"))
        };
        let claim = law
            .claim
            .try_map(|term| universe.admit(term, &meter))
            .map_err(in_law)?;
        let mut passed = Vec::new();
        for part in (Problem {
            claim,
            universe,
            meter,
            added: [].into(),
            usable: None,
            scope: self.scope.clone(),
        })
        .parts()
        {
            part.check_sorts(part.claim.all_terms()).map_err(in_law)?;
            match audit_part(&Problem {
                meter: self.limits.start_search(),
                ..part.clone()
            })? {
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
    let mut refuter = Refuter::new(&problem.claim, &problem.universe, &problem.meter);
    let meter = &problem.meter;
    let most_atoms = |plain: usize, extra: usize| plain.max(problem.universe.atoms.len() + extra);
    let mut found = refuter.exhaust(2, meter.share(200))?;
    if found.is_none() {
        found = refuter.sample(most_atoms(8, 2), meter.per_second(250))?;
    }
    if found.is_none() {
        found = refuter.exhaust(3, meter.share(60))?;
    }
    // A law that was never looked at, or only until Ctrl-C, has not passed.
    if found.is_none() && (refuter.checked() == Checked::default() || meter.is_interrupted()) {
        meter.check("the audit")?;
    }
    Ok(found.map_or(Audit::Passed(refuter.checked()), Audit::Refuted))
}
