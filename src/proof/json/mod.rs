//! The saved form of a proof. `docs/proofs.md` describes it.
//!
//! This file has the shape of the JSON. `write` and `read` go to and from it, and `certificate` does so for certificates.

mod certificate;
mod read;
mod write;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use self::certificate::SavedCertificate;

const FORMAT: &str = "hornlab-proof";
/// Version 2 adds reasons, parts and `!=`, version 3 definitions and `not`, and version 4 cuts and the reading as monotone maps.
/// A proof is written in the first that can hold it.
const VERSION: u64 = 4;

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
