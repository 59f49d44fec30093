//! Coq accepts a sample of each kind from the classical axioms alone, and rejects a file whose claim was changed.

use std::process::Command;

use hornlab::Proof;

use super::{file_of, parts_of, proof_of, samples};

const CLASSICAL: [&str; 4] = [
    "classic",
    "constructive_indefinite_description",
    "functional_extensionality_dep",
    "propositional_extensionality",
];

/// What Coq prints if it accepts the file without a warning, or else its complaint.
fn coqc(file: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Claims.v"), file).unwrap();
    let mut command = Command::new("coqc");
    let done = command
        .args(["-noglob", "Claims.v"])
        .current_dir(&folder)
        .output()
        .unwrap();
    if done.status.success() && done.stderr.is_empty() {
        Ok(String::from_utf8(done.stdout).unwrap())
    } else {
        Err(String::from_utf8(done.stderr).unwrap())
    }
}

fn assert_accepted(proofs: &[Proof]) {
    let file = file_of(proofs);
    let theorems = parts_of(&file)[2]
        .lines()
        .filter_map(|line| line.strip_prefix("Theorem "));
    let names: Vec<String> = theorems
        .map(|line| format!("@{}", line.split(' ').next().unwrap()))
        .collect();
    let question = format!(
        "Definition everything := (tt, {}).\nPrint Assumptions everything.\n",
        names.join(", ")
    );
    let answer = coqc(&(file + &question)).unwrap_or_else(|complaint| panic!("{complaint}"));
    let axioms = answer.lines().skip(1).filter(|line| !line.starts_with(' '));
    let axioms: Vec<&str> = axioms
        .filter_map(|line| line.split(' ').next()?.rsplit('.').next())
        .collect();
    assert!(
        !axioms.is_empty() && axioms.iter().all(|axiom| CLASSICAL.contains(axiom)),
        "{answer}"
    );
}

macro_rules! accepted {
    ($($name:ident: $proofs:expr,)*) => {$(
        #[test]
        #[ignore = "needs Coq"]
        fn $name() {
            assert_accepted(&$proofs);
        }
    )*};
}

accepted! {
    coq_accepts_chains: samples::chains(8),
    coq_accepts_certificates: samples::certificates(8),
    coq_accepts_fixed_points: samples::fixed_points(8),
    coq_accepts_a_users_theory: samples::a_users_theory(10),
    coq_accepts_random_definitions: samples::generated(16),
    coq_accepts_saved_proofs: samples::saved(),
    coq_accepts_literals_and_alphabets: samples::literals_and_alphabets(),
    coq_accepts_parts_denials_and_assumptions: samples::parts_denials_and_assumptions(),
    coq_accepts_awkward_names: samples::awkward_names(),
    coq_accepts_the_properties_of_operators: samples::properties_of_operators(),
}

/// A file has only some of it, so a theorem that no sample needs would go unchecked.
/// Users' definitions stand before it, and may be called by a letter that it has for a variable.
#[test]
#[ignore = "needs Coq"]
fn coq_accepts_the_whole_fixed_part() {
    let files = [
        "definitions",
        "formulas",
        "axioms",
        "certificates",
        "chains",
        "literals",
        "reading/basics",
        "reading/questions",
        "reading/fixed_points",
        "reading/rules",
        "reading/quantifiers",
    ];
    let read = |name| {
        std::fs::read_to_string(format!("{}/rules/{name}.v", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let [definitions, theorems @ ..] = files.map(read);
    let letters = ('a'..='z')
        .chain('B'..='Z')
        .filter(|letter| !"OS".contains(*letter));
    let users: String = letters
        .map(|name| format!("Definition {name} := zero.\n"))
        .collect();
    let file = definitions + &users + &theorems.concat() + "End Algebra.\n";
    assert_eq!(coqc(&file), Ok(String::new()));
}

#[test]
#[ignore = "needs Coq"]
fn coq_rejects_a_file_that_was_tampered_with() {
    const DEFINITIONS: usize = 0;
    const THEOREMS: usize = 2;
    let cases = [
        (
            proof_of("P * 0 <= P"),
            THEOREMS,
            "subset (compose P zero) P",
            "subset P (compose P zero)",
        ),
        (
            proof_of("P * 0 <= P"),
            DEFINITIONS,
            "fun h B => False",
            "fun h B => True",
        ),
        (
            proof_of("K * (P | R) = K * P | K * R if krom(K)"),
            THEOREMS,
            "krom K ->",
            "",
        ),
        (
            proof_of("omega(P) <= supported(P)"),
            THEOREMS,
            "subset (omega P) (supported P)",
            "omega P = supported P",
        ),
        (
            proof_of("P * supported(P) = supported(P)"),
            DEFINITIONS,
            "gfp A",
            "gfp zero",
        ),
        (proof_of("{a} & {b} = 0"), THEOREMS, "NoDup [a; b] ->", ""),
        (
            proof_of("Diag = {a :- b. b :- a.}"),
            THEOREMS,
            "x = a \\/ x = b",
            "True",
        ),
        (
            samples::from_an_assumed_law(),
            THEOREMS,
            "closure (closure P) = closure P",
            "P = P",
        ),
    ];
    for (proof, part, old, new) in cases {
        let file = file_of(&[proof]);
        assert_eq!(coqc(&file), Ok(String::new()));
        let part = parts_of(&file)[part];
        assert!(part.contains(old), "{old}");
        let complaint = coqc(&file.replace(part, &part.replace(old, new))).unwrap_err();
        assert!(
            complaint.contains("Error") && !complaint.contains("Syntax error"),
            "{complaint}"
        );
    }
}
