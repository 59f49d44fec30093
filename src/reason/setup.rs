//! From a claim to its problem: the hypotheses that bear on it, its alphabet, and the lemmas that it may use.

use super::Prover;
use super::problem::Problem;
use crate::error::Result;
use crate::laws::Law;
use crate::limits::Meter;
use crate::proof::Citation;
use crate::scheme::{Claim, Statement, Universe};

impl Prover {
    pub(super) fn problem(&self, claim: &Claim) -> Result<Problem> {
        let meter = self.limits.start_search().for_a_whole_call();
        for term in claim.all_terms() {
            term.clone().within_limits().map(drop)?;
        }
        let mut claim = claim.clone();
        // A hypothesis counts once it shares a variable with what counts already.
        while let Some(relevant) = self.hypotheses.iter().find(|hypothesis| {
            !claim.as_stated()[2].contains(hypothesis) && bears_on(hypothesis, &claim)
        }) {
            claim = claim.with_condition(relevant.clone())?;
        }
        let mut universe = Universe::of(claim.all_terms(), self.alphabet.as_ref());
        let may_grow = universe.is_fixed && self.alphabet.is_none();
        let claim = claim.try_map(|term| universe.with_rewrites_done(term, may_grow, &meter))?;
        let problem = Problem {
            claim: claim.try_map(|term| universe.admit(term, &meter))?,
            added: self.citations_for(&claim, &meter).into(),
            universe,
            meter,
            usable: self.usable,
            scope: self.scope.clone(),
        };
        for part in problem.parts().iter() {
            part.check_sorts(part.claim.all_terms())?;
        }
        Ok(problem)
    }

    /// The laws that were added, and the lemmas about the claim's definitions.
    fn citations_for(&self, claim: &Claim, meter: &Meter) -> Vec<Citation> {
        let definitions: Vec<_> = claim
            .definitions()
            .into_iter()
            .map(|definition| definition.0)
            .collect();
        let of_the_prelude = self.usable.map_or(usize::MAX, |usable| {
            usable.saturating_sub(Law::built_in().len())
        });
        let added = self.added.iter().filter(|_| self.usable.is_none()).cloned();
        added
            .chain(super::lemmas::about(&definitions, of_the_prelude, meter))
            .collect()
    }
}

fn bears_on(hypothesis: &Statement, claim: &Claim) -> bool {
    let own = Claim::from(hypothesis.clone()).variables();
    let known = claim.variables();
    own.is_empty() || own.iter().any(|variable| known.contains(variable))
}
