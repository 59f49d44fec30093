//! Deriving the laws from the definitions, so that none but the axioms is taken on trust.
//!
//! The built-in laws and the prelude's are numbered in one row, and a derivation may cite only lower numbers.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Prover, Verdict};
use crate::checker::{Proof, Standing};
use crate::laws::Law;
use crate::scheme::Claim;

fn numbered_laws() -> impl Iterator<Item = &'static Law> {
    Law::built_in().iter().chain(Law::of_the_prelude())
}

fn number_of(law: &Law) -> Option<usize> {
    numbered_laws().position(|known| known == law)
}

/// The numbers of the laws that a proof cites, and that need a derivation themselves.
fn cited_by(proof: &Proof) -> Vec<usize> {
    let mut numbers = Vec::new();
    for cited in proof.citations() {
        if matches!(cited.standing, Standing::BuiltIn) && !cited.law.is_axiom() {
            numbers.extend(number_of(&cited.law));
        }
    }
    numbers
}

impl Prover {
    /// For each law, a proof from the definitions, the axioms and the built-in laws before it, which were themselves
    /// derived in the same way. An axiom has none. A law that is not built in may use all that are.
    ///
    /// ```
    /// let law = hornlab::Law::built_in().iter().find(|law| law.name() == "bcompl-twice").unwrap();
    /// assert!(hornlab::Prover::default().derive(&[law])[0].is_some());
    /// ```
    pub fn derive(&self, laws: &[&Law]) -> Vec<Option<Proof>> {
        let mut proofs: Vec<Option<Proof>> =
            laws.par_iter().map(|law| self.derive_one(law)).collect();
        let is_derived = self.derived_laws(laws, &proofs);
        for proof in &mut proofs {
            proof.take_if(|proof| cited_by(proof).iter().any(|&law| !is_derived[law]));
        }
        proofs
    }

    /// By number: whether a law that these proofs rest on has a derivation all the way down.
    fn derived_laws(&self, laws: &[&Law], proofs: &[Option<Proof>]) -> Vec<bool> {
        let all: Vec<&Law> = numbered_laws().collect();
        // What each law's proof cites, or `None` if it has no proof.
        let mut citations: FxHashMap<usize, Option<Vec<usize>>> = FxHashMap::default();
        let mut waiting = Vec::new();
        for (law, proof) in laws.iter().zip(proofs) {
            let cited = proof.as_ref().map(cited_by);
            waiting.extend(cited.iter().flatten());
            if let Some(number) = number_of(law) {
                citations.insert(number, cited);
            }
        }
        while let Some(number) = waiting.pop() {
            citations.entry(number).or_insert_with(|| {
                let cited = cited_by(&self.derive_one(all[number])?);
                waiting.extend(&cited);
                Some(cited)
            });
        }

        let mut is_derived = vec![false; all.len()];
        for number in 0..all.len() {
            if let Some(Some(cited)) = citations.get(&number) {
                is_derived[number] = cited.iter().all(|&earlier| is_derived[earlier]);
            }
        }
        is_derived
    }

    /// The proof takes the laws that it cites as derived.
    pub(crate) fn derive_one(&self, law: &Law) -> Option<Proof> {
        if law.is_axiom() {
            return None;
        }
        let plain = Self::default().with_limits(self.limits.clone());
        plain
            .proof_from_the_laws_before(number_of(law), &law.claim, 1)
            // A closed law that names atoms would be proved for those atoms only.
            .filter(|proof| proof.alphabet().is_none())
    }

    /// A proof that only cites a built-in law as itself tells less than that law's derivation does.
    pub(super) fn derivation_in_place_of(&self, proof: &Proof, claim: &Claim) -> Option<Proof> {
        /// A derivation only makes a proof more telling, so it gets a part of the budget.
        const SHARES: usize = 4;
        /// A derivation with more lines than this is tried from the definitions too.
        const SHORT_PROOF: usize = 6;
        let derived_before = |number| {
            let proof = self.proof_from_the_laws_before(Some(number), claim, SHARES)?;
            if proof.is_exhaustive() {
                return None;
            }
            let lines = proof.to_string().lines().count();
            Some((proof, lines))
        };
        let (by_laws, lines) = derived_before(number_of(proof.cited_as_itself()?)?)?;
        if lines > SHORT_PROOF
            && let Some((by_definitions, other_lines)) = derived_before(Law::axioms())
            && other_lines < lines
        {
            return Some(by_definitions);
        }
        Some(by_laws)
    }

    /// With no number, all built-in laws may be used. The search gets one of so many `shares` of the time limit.
    fn proof_from_the_laws_before(
        &self,
        number: Option<usize>,
        claim: &Claim,
        shares: usize,
    ) -> Option<Proof> {
        let restricted = Self {
            usable: number,
            ..self.clone()
        };
        match restricted
            .problem(claim)
            .ok()?
            .shared_among(shares)
            .decide()
        {
            Ok(Verdict::Proved(proof)) => Some(proof),
            _ => None,
        }
    }
}
