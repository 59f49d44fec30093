//! Saving a proof.

use super::{
    FORMAT, File, Header, SavedFact, SavedLaw, SavedProof, SavedReason, SavedStanding, SavedStep,
};
use crate::checker::{Argument, Citation, Fact, Link, Proof, Reason, Standing};
use crate::operator::Predicate;
use crate::scheme::Naming;

impl Proof {
    /// The proof as versioned JSON, which [`Prover::verify`](crate::Prover::verify) replays.
    pub fn to_json(&self) -> String {
        let naming = Naming::self_contained(self.named_definitions());
        let definitions: Vec<String> = naming.definitions().map(|own| own.to_string()).collect();
        let proof = self.renamed(&naming);
        let all = proof.with_lemmas();
        let mut version = if definitions.is_empty() { 1 } else { 3 };
        for lemma in &all {
            version = version.max(lemma.least_version());
        }
        let file = File {
            header: Header {
                format: FORMAT.to_owned(),
                version,
            },
            definitions,
            proof: proof.saved(&all),
            lemmas: all[..all.len() - 1]
                .iter()
                .map(|lemma| lemma.saved(&all))
                .collect(),
        };
        serde_json::to_string_pretty(&file).expect("strings, numbers and lists always make JSON")
    }

    /// The first version of the format that can hold this proof, apart from its lemmas and definitions.
    fn least_version(&self) -> u64 {
        let mut statements: Vec<_> = self.facts.iter().map(|fact| &fact.statement).collect();
        for claim in self
            .laws
            .iter()
            .map(|cited| &cited.law.claim)
            .chain([&self.claim])
        {
            statements.extend(claim.as_stated().into_iter().flatten());
        }
        let mut version = if self.parts.is_empty() { 1 } else { 2 };
        for statement in statements {
            version = version.max(match statement.predicate {
                Predicate::Not(_) => 3,
                Predicate::Differ => 2,
                _ => 1,
            });
        }
        for reason in self.facts.iter().flat_map(Fact::reasons) {
            version = version.max(match reason {
                Reason::Definitions { certificate, .. } if certificate.has_a_reading() => 4,
                Reason::Fact { .. }
                | Reason::Halves { .. }
                | Reason::Definitions { .. }
                | Reason::Induction { .. }
                | Reason::Contraposition { .. } => 2,
                _ => 1,
            });
        }
        version
    }

    fn saved_reason(&self, reason: &Reason, lemmas: &[&Self]) -> SavedReason {
        let number = |proof: &Self| place_among(lemmas, proof);
        match reason.clone() {
            Reason::Law { law, given } => SavedReason::Law {
                law: self.laws[law].law.name.clone(),
                given,
            },
            Reason::Hypothesis => SavedReason::Hypothesis,
            Reason::Reordering => SavedReason::Reordering,
            Reason::Evaluation => SavedReason::Evaluation,
            Reason::Substitution { given } => SavedReason::Substitution { given },
            Reason::Exhaustion => SavedReason::Exhaustion,
            Reason::Fact { given } => SavedReason::Fact { given },
            Reason::Halves { given } => SavedReason::Halves { given },
            Reason::Definitions { given, certificate } => SavedReason::Definitions {
                given,
                certificate: certificate.saved(),
            },
            Reason::Contraposition { given, case } => SavedReason::Contraposition {
                given,
                lemma: number(&case),
            },
            Reason::Induction {
                given,
                induction,
                cases,
            } => SavedReason::Induction {
                given,
                invariant: induction.invariant.to_string(),
                fixed_points: induction
                    .fixed_points
                    .iter()
                    .map(|(name, term)| (name.to_string(), term.to_string()))
                    .collect(),
                start: number(&cases[0]),
                step: number(&cases[1]),
            },
        }
    }

    fn saved(&self, lemmas: &[&Self]) -> SavedProof {
        let number = |proof: &Self| place_among(lemmas, proof);
        let reason = |reason: &Reason| self.saved_reason(reason, lemmas);
        let step = |step: &Link| SavedStep {
            relation: step.relation.name().to_owned(),
            term: step.term.to_string(),
            at: step.path.clone(),
            reason: reason(&step.reason),
        };
        let fact = |fact: &Fact| SavedFact {
            statement: fact.statement.to_string(),
            reason: match &fact.argument {
                Argument::Direct(direct) => reason(direct),
                Argument::Chain(steps) => SavedReason::Chain {
                    steps: steps.iter().map(step).collect(),
                },
            },
        };
        let law = |cited: &Citation| SavedLaw {
            name: cited.law.name.clone(),
            claim: cited.law.claim.to_string(),
            standing: match &cited.standing {
                Standing::BuiltIn => SavedStanding::BuiltIn,
                Standing::Assumed => SavedStanding::Assumed,
                Standing::Lemma(proof) => SavedStanding::Lemma {
                    lemma: number(proof),
                },
            },
        };
        SavedProof {
            claim: self.claim.to_string(),
            alphabet: self
                .alphabet
                .as_ref()
                .map(|alphabet| alphabet.atoms().map(str::to_owned).collect()),
            laws: self.laws.iter().map(law).collect(),
            facts: self.facts.iter().map(fact).collect(),
            parts: self.parts().map(number).collect(),
        }
    }
}

fn place_among(lemmas: &[&Proof], proof: &Proof) -> usize {
    lemmas
        .iter()
        .take_while(|other| !std::ptr::eq(**other, proof))
        .count()
}
