//! Deriving the laws from the definitions, so that none but the axioms is taken on trust.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Prover, Verdict};
use crate::laws::Law;
use crate::proof::{Proof, Standing};

impl Prover {
    /// For each law, a proof from the definitions, the axioms and the built-in laws before it, which were themselves
    /// derived in the same way. An axiom has none. A law that is not built in may use all that are.
    ///
    /// ```
    /// let law = hornlab::Law::built_in().iter().find(|law| law.name() == "bcompl-twice").unwrap();
    /// assert!(hornlab::Prover::default().derive(&[law])[0].is_some());
    /// ```
    pub fn derive(&self, laws: &[&Law]) -> Vec<Option<Proof>> {
        let built_in: Vec<&Law> = Law::built_in()
            .iter()
            .chain(Law::of_the_prelude())
            .collect();
        let number = |law: &Law| built_in.iter().position(|known| *known == law);
        let cited = |proof: &Proof| -> Vec<usize> {
            let own = proof.citations().filter(|cited| {
                matches!(cited.standing, Standing::BuiltIn) && !cited.law.is_axiom()
            });
            own.filter_map(|cited| number(&cited.law)).collect()
        };
        let proofs: Vec<Option<Proof>> = laws
            .par_iter()
            .map(|law| self.derive_one(law, number(law)))
            .collect();
        // A proof cites only earlier laws, so following the citations ends.
        let mut needs: FxHashMap<usize, Option<Vec<usize>>> = FxHashMap::default();
        needs.extend(
            laws.iter()
                .zip(&proofs)
                .filter_map(|(law, proof)| Some((number(law)?, proof.as_ref().map(cited)))),
        );
        let mut waiting: Vec<usize> = proofs.iter().flatten().flat_map(cited).collect();
        while let Some(next) = waiting.pop() {
            needs.entry(next).or_insert_with(|| {
                self.derive_one(built_in[next], Some(next))
                    .as_ref()
                    .map(cited)
                    .inspect(|more| waiting.extend(more))
            });
        }
        let mut is_derived = vec![false; built_in.len()];
        for law in 0..built_in.len() {
            is_derived[law] = needs
                .get(&law)
                .and_then(Option::as_ref)
                .is_some_and(|all| all.iter().all(|&cited| is_derived[cited]));
        }
        proofs
            .into_iter()
            .map(|proof| proof.filter(|proof| cited(proof).into_iter().all(|law| is_derived[law])))
            .collect()
    }

    fn derive_one(&self, law: &Law, number: Option<usize>) -> Option<Proof> {
        let prover = Self {
            usable: number,
            limits: self.limits.clone(),
            ..Self::default()
        };
        match (!law.is_axiom()).then(|| prover.prove(&law.claim))? {
            // A closed law that names atoms would be proved for those atoms only.
            Ok(Verdict::Proved(proof)) if proof.alphabet().is_none() => Some(proof),
            _ => None,
        }
    }
}
