//! From a claim to its problem: the hypotheses that bear on it, its alphabet, and the lemmas that it may use.

use super::Prover;
use super::problem::Problem;
use crate::checker::Citation;
use crate::error::Result;
use crate::laws::Law;
use crate::limits::Meter;
use crate::scheme::{Claim, Statement, Universe};

impl Prover {
    pub(super) fn problem(&self, claim: &Claim) -> Result<Problem> {
        let meter = self.limits.start_search().for_a_whole_call();
        for term in claim.all_terms() {
            term.clone().within_limits()?;
        }
        let claim = self.with_relevant_hypotheses(claim)?;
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
        for part in &problem.parts() {
            part.check_sorts(part.claim.all_terms())?;
        }
        Ok(problem)
    }

    /// A hypothesis counts once it shares a variable with what counts already.
    fn with_relevant_hypotheses(&self, claim: &Claim) -> Result<Claim> {
        let mut claim = claim.clone();
        loop {
            let [_, _, conditions] = claim.as_stated();
            let is_missing = |hypothesis: &&Statement| {
                !conditions.contains(hypothesis) && bears_on(hypothesis, &claim)
            };
            let Some(relevant) = self.hypotheses.iter().find(is_missing) else {
                return Ok(claim);
            };
            claim = claim.with_condition(relevant.clone())?;
        }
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
        let mut citations = match self.usable {
            Some(_) => Vec::new(),
            None => self.added.clone(),
        };
        citations.extend(super::lemmas::about(&definitions, of_the_prelude, meter));
        citations
    }
}

fn bears_on(hypothesis: &Statement, claim: &Claim) -> bool {
    let own = Claim::from(hypothesis.clone()).variables();
    let known = claim.variables();
    own.is_empty() || own.iter().any(|variable| known.contains(variable))
}
