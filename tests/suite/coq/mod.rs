//! Proofs for Coq. `samples` has proofs of each kind, `text` reads the files, and `replay` has Coq check them.

#[cfg(feature = "cli")]
mod command;
mod replay;
mod samples;
mod text;

use hornlab::{CoqFile, Proof, Prover, Scope, Verdict};

use crate::{prover, unhurried};

fn proof_by(prover: &Prover, scope: &Scope, claim: &str) -> Proof {
    match prover.prove(&scope.claim(claim).unwrap()).unwrap() {
        Verdict::Proved(proof) => proof,
        other => panic!("{claim}: {other:?}"),
    }
}

fn proof_of(claim: &str) -> Proof {
    proof_by(&prover(), &Scope::default(), claim)
}

/// The theorems are called `claim`, `claim'` and so on.
fn file_of(proofs: &[Proof]) -> String {
    let mut file = CoqFile::new(&unhurried());
    for proof in proofs {
        file.add("claim", proof).unwrap();
    }
    file.to_string()
}

/// The definitions, the proofs and the theorems.
fn parts_of(file: &str) -> [&str; 3] {
    let (definitions, rest) = file.split_once("(** * Part 2.").unwrap();
    let (proofs, theorems) = rest.split_once("(** * Part 3.").unwrap();
    [definitions, proofs, theorems]
}
