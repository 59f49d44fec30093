//! The saved form of a proof. `docs/proofs.md` describes it.

mod read;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::read::{earlier, read_reason, read_statement};
use super::{Argument, Citation, Fact, Link, Proof, Reason, Standing};
use crate::certificate::SavedCertificate;
use crate::error::{Error, Result};
use crate::laws::Law;
use crate::operator::Predicate;
use crate::scheme::{Claim, Naming, Scope};

const FORMAT: &str = "hornlab-proof";
/// Version 2 adds reasons, parts and `!=`, and version 3 definitions, `not` and the pointwise reading.
/// A proof is written in the first that can hold it.
const VERSION: u64 = 3;

#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct File {
    #[serde(flatten)]
    header: Header,
    /// Each may use those before it. Nothing else is defined, whatever the prelude has.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    definitions: Vec<String>,
    #[serde(flatten)]
    proof: SavedProof,
    /// Each may cite those before it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    lemmas: Vec<SavedProof>,
}

#[derive(Serialize, Deserialize)]
struct SavedProof {
    claim: String,
    alphabet: Option<Vec<String>>,
    laws: Vec<SavedLaw>,
    facts: Vec<SavedFact>,
    /// Numbers of lemmas.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parts: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct SavedLaw {
    name: String,
    claim: String,
    #[serde(flatten)]
    standing: SavedStanding,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "standing", rename_all = "kebab-case")]
enum SavedStanding {
    BuiltIn,
    Assumed,
    Lemma { lemma: usize },
}

#[derive(Serialize, Deserialize)]
struct SavedFact {
    statement: String,
    #[serde(flatten)]
    reason: SavedReason,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "by", rename_all = "kebab-case")]
enum SavedReason {
    Chain {
        steps: Vec<SavedStep>,
    },
    Law {
        law: String,
        given: Vec<usize>,
    },
    Hypothesis,
    Reordering,
    Evaluation,
    Substitution {
        given: Vec<usize>,
    },
    Exhaustion,
    Fact {
        given: Vec<usize>,
    },
    Halves {
        given: Vec<usize>,
    },
    Definitions {
        given: Vec<usize>,
        certificate: SavedCertificate,
    },
    Induction {
        given: Vec<usize>,
        invariant: String,
        fixed_points: BTreeMap<String, String>,
        start: usize,
        step: usize,
    },
    Contraposition {
        given: Vec<usize>,
        lemma: usize,
    },
}

#[derive(Serialize, Deserialize)]
struct SavedStep {
    relation: String,
    term: String,
    at: Vec<u8>,
    #[serde(flatten)]
    reason: SavedReason,
}

impl Proof {
    /// The proof as versioned JSON, which [`Prover::verify`](crate::Prover::verify) replays.
    pub fn to_json(&self) -> String {
        let naming = Naming::self_contained(self.named_definitions());
        let definitions: Vec<String> = naming.definitions().map(|own| own.to_string()).collect();
        let proof = self.renamed(&naming);
        let all = proof.with_lemmas();
        let version =
            match definitions.is_empty() && !all.iter().any(|proof| proof.needs_version_3()) {
                true if all.iter().all(|proof| proof.is_of_version_1()) => 1,
                true => 2,
                false => VERSION,
            };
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

    fn needs_version_3(&self) -> bool {
        let claims = self
            .laws
            .iter()
            .map(|cited| &cited.law.claim)
            .chain([&self.claim]);
        let mut statements = claims
            .flat_map(|claim| claim.as_stated().into_iter().flatten())
            .chain(self.facts.iter().map(|fact| &fact.statement));
        statements.any(|statement| matches!(statement.predicate, Predicate::Not(_)))
            || self
                .certificates()
                .any(|(.., certificate)| certificate.is_pointwise())
    }

    fn is_of_version_1(&self) -> bool {
        let is_new = |reason: &Reason| {
            matches!(
                reason,
                Reason::Fact { .. }
                    | Reason::Halves { .. }
                    | Reason::Definitions { .. }
                    | Reason::Induction { .. }
            )
        };
        let claims = self
            .laws
            .iter()
            .map(|cited| &cited.law.claim)
            .chain([&self.claim]);
        let mut statements = claims
            .flat_map(Claim::statements)
            .chain(self.facts.iter().map(|fact| &fact.statement));
        self.parts.is_empty()
            && statements.all(|statement| statement.predicate != Predicate::Differ)
            && !self.facts.iter().flat_map(Fact::reasons).any(is_new)
    }

    fn saved(&self, lemmas: &[&Self]) -> SavedProof {
        let number = |proof: &Self| {
            lemmas
                .iter()
                .take_while(|other| !std::ptr::eq(**other, proof))
                .count()
        };
        let reason = |reason: &Reason| match reason.clone() {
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
        };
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

impl SavedStep {
    fn read(self, laws: &[Citation], lemmas: &[Arc<Proof>], scope: &Scope) -> Result<Link> {
        let relation = Predicate::named(&self.relation)
            .ok_or_else(|| Error::bad_proof(format!("`{}` is no relation", self.relation)))?;
        Ok(Link {
            relation,
            term: scope.term(&self.term)?,
            path: self.at,
            reason: read_reason(self.reason, laws, lemmas, scope)?,
        })
    }
}

impl SavedFact {
    fn read(self, laws: &[Citation], lemmas: &[Arc<Proof>], scope: &Scope) -> Result<Fact> {
        let statement = read_statement(&self.statement, scope)?;
        let argument = match self.reason {
            SavedReason::Chain { steps } => Argument::Chain(
                steps
                    .into_iter()
                    .map(|step| step.read(laws, lemmas, scope))
                    .collect::<Result<_>>()?,
            ),
            direct => Argument::Direct(read_reason(direct, laws, lemmas, scope)?),
        };
        Ok(Fact {
            statement,
            argument,
        })
    }
}

impl SavedProof {
    fn read(self, lemmas: &[Arc<Proof>], scope: &Scope) -> Result<Proof> {
        let cite = |saved: SavedLaw| {
            let standing = match saved.standing {
                SavedStanding::BuiltIn => Standing::BuiltIn,
                SavedStanding::Assumed => Standing::Assumed,
                SavedStanding::Lemma { lemma } => Standing::Lemma(earlier(lemmas, lemma)?),
            };
            Ok(Citation {
                law: Law::new(&saved.name, scope.claim(&saved.claim)?, "saved")?,
                standing,
            })
        };
        let laws = self
            .laws
            .into_iter()
            .map(cite)
            .collect::<Result<Vec<_>>>()?;
        Ok(Proof {
            claim: scope.claim(&self.claim)?,
            alphabet: self
                .alphabet
                .map(|atoms| atoms.join(", ").parse())
                .transpose()?,
            facts: self
                .facts
                .into_iter()
                .map(|fact| fact.read(&laws, lemmas, scope))
                .collect::<Result<_>>()?,
            parts: self
                .parts
                .into_iter()
                .map(|part| earlier(lemmas, part))
                .collect::<Result<_>>()?,
            laws,
        })
    }
}
