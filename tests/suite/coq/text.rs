//! What a reader finds in a file, and that each kind of proof can be written.

use hornlab::{CoqFile, ErrorKind, Law, Scope};

use super::{file_of, parts_of, proof_by, proof_of, samples};
use crate::{prover, scope_with, unhurried};

fn definitions_in(text: &str) -> Vec<&str> {
    let definitions = text
        .lines()
        .filter_map(|line| line.strip_prefix("Definition "));
    definitions
        .map(|line| line.split(' ').next().unwrap())
        .collect()
}

#[test]
fn each_kind_of_proof_is_written_without_a_gap() {
    let kinds = [
        samples::chains(30),
        samples::certificates(40),
        samples::fixed_points(usize::MAX),
        samples::a_users_theory(usize::MAX),
        samples::generated(40),
        samples::saved(),
        samples::literals_and_alphabets(),
        samples::parts_denials_and_assumptions(),
        samples::properties_of_operators(),
    ];
    for proofs in kinds {
        let file = file_of(&proofs);
        assert_eq!(
            parts_of(&file)[2].matches("\nTheorem claim").count(),
            proofs.len()
        );
        for word in ["Admitted", "admit", "Axiom ", "Parameter "] {
            assert!(!file.contains(word), "{word}");
        }
    }
}

#[test]
fn the_first_part_has_just_the_definitions_that_the_claim_needs() {
    let file = file_of(&[proof_of("heads(P * R) <= heads(P)")]);
    let wanted = [
        "atom", "set", "program", "none", "subset", "compose", "heads",
    ];
    assert_eq!(definitions_in(parts_of(&file)[0]), wanted);
}

#[test]
fn a_users_definitions_and_theorem_read_as_they_were_written() {
    let scope = scope_with(
        "define blocked(Rules, By) has g :- Body iff Rules(g, Body) and (By(g, {}) or all c: c in Body => some Y: By(c, Y - {g}))
        define lasting(P) is the greatest X <= A with X = P * X
        define grown(P) is the least X with X = P | blocked(P, X)
        define tame(P) holds iff krom(P) and not lasting(P) = A",
    );
    let proof = proof_by(
        &prover(),
        &scope,
        "grown(Old) | {wet :- rain, out.} != 0 if tame(Old)",
    );
    let file = file_of(&[proof]);
    let [definitions, _, theorems] = parts_of(&file);
    let own = &definitions[definitions.find("(** define").unwrap()..];
    insta::assert_snapshot!(format!("{own}...{theorems}"));
}

#[test]
fn an_assumed_law_is_a_hypothesis_of_the_theorem() {
    let file = file_of(&[samples::from_an_assumed_law()]);
    let hypothesis = "(forall P : program, closure (closure P) = closure P) ->";
    assert!(parts_of(&file)[2].contains(hypothesis));
}

#[test]
fn a_name_changes_only_as_far_as_coq_needs_that() {
    let file = file_of(&samples::awkward_names());
    insta::assert_snapshot!(parts_of(&file)[2]);
    for definition in hornlab::Definition::prelude() {
        let arguments = ["P", "P", "P"][..definition.arity()].join(", ");
        let said = format!("{}({arguments})", definition.name());
        let claim = if definition.is_predicate() {
            said
        } else {
            format!("{said} <= R")
        };
        let file = file_of(&[proof_of(&format!("{claim} if {claim}"))]);
        assert!(
            definitions_in(parts_of(&file)[0]).contains(&definition.name()),
            "{definition}"
        );
    }
}

/// Otherwise an atom or a variable of that name would hide what a proof refers to.
#[test]
fn no_user_gets_a_word_that_the_proofs_use() {
    let kinds = [
        samples::saved(),
        samples::literals_and_alphabets(),
        samples::parts_denials_and_assumptions(),
        samples::properties_of_operators(),
    ];
    let file = file_of(&kinds.concat());
    let [_, proofs, theorems] = parts_of(&file);
    let is_in_a_word = |character: char| character.is_alphanumeric() || "_'".contains(character);
    let mut words = std::collections::BTreeSet::new();
    let generated = proofs[proofs.find("Local Strategy").unwrap()..]
        .lines()
        .skip(1);
    for code in generated.filter_map(|line| {
        line.strip_prefix("Proof. exact ")
            .or(line.strip_prefix("  "))
    }) {
        let code = code.replace("Logic.I", "").replace(". Qed.", "");
        words.extend(code.split(|next| !is_in_a_word(next)).map(str::to_owned));
    }
    let users: Vec<&str> = theorems.split(|next| !is_in_a_word(next)).collect();
    words.retain(|word| {
        word.len() > 2 && word.starts_with(char::is_alphabetic) && !users.contains(&&**word)
    });
    assert!(words.len() > 50, "{words:?}");
    let own: Vec<String> = kinds
        .concat()
        .iter()
        .flat_map(|proof| proof.definitions())
        .map(|own| own.name().to_owned())
        .collect();
    for word in words
        .iter()
        .filter(|word| !own.iter().any(|name| word.starts_with(name)))
    {
        let term = if word.starts_with(char::is_uppercase) {
            word.clone()
        } else {
            format!("{{{word}}}")
        };
        let file = file_of(&[proof_of(&format!("{term} <= {term} | R"))]);
        assert!(parts_of(&file)[2].contains(&format!("{word}'")), "{word}");
    }
}

#[test]
fn a_law_that_two_proofs_cite_is_proved_once() {
    let file = file_of(&["P * 0 <= P", "(R * 0) | R = R"].map(proof_of));
    assert_eq!(
        parts_of(&file)[1]
            .matches("(** P * 0 = facts(P) *)")
            .count(),
        1
    );
}

#[test]
fn each_law_is_written_with_the_axioms_proved() {
    let mut file = CoqFile::new(&unhurried());
    let laws: Vec<&Law> = Law::built_in()
        .iter()
        .chain(Law::of_the_prelude())
        .collect();
    for law in &laws {
        file.add_law(law).unwrap();
    }
    assert_eq!(file.theorems(), laws.len());
}

#[test]
fn a_check_of_all_programs_that_cannot_be_replayed_is_an_error_that_says_so() {
    let prover = prover().with_alphabet(Some("a, b, c".parse().unwrap()));
    let proof = proof_by(&prover, &Scope::default(), "P^3 * 0 = omega(P)");
    let mut file = CoqFile::new(&unhurried());
    let empty = file.to_string();
    let error = file.add("claim", &proof).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(
        error
            .message()
            .contains("by checking all programs over {a, b, c}"),
        "{error}"
    );
    assert_eq!(file.to_string(), empty);
}

#[test]
fn a_claim_with_large_literals_is_refused() {
    let atoms: Vec<String> = (0..=2000).map(|number| format!("a{number}")).collect();
    let proof = proof_of(&format!("interp({{{}}})", atoms.join(", ")));
    let error = CoqFile::new(&unhurried()).add("claim", &proof).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

/// A test's thread has a stack of 2 MB.
#[test]
fn deep_terms_and_long_sums_are_written() {
    let nested =
        |name: &str, depth| format!("{}P{}", format!("{name}(").repeat(depth), ")".repeat(depth));
    let operands: Vec<String> = (0..100).map(|number| format!("P{number}")).collect();
    let reversed: Vec<String> = operands.iter().rev().cloned().collect();
    let claims = [
        format!("{} = P", nested("bcompl", 250)),
        format!("{} = {}", operands.join(" | "), reversed.join(" | ")),
        "omega(P^12) = omega(P)".to_owned(),
    ];
    let file = file_of(&claims.map(|claim| proof_of(&claim)));
    assert_eq!(parts_of(&file)[2].matches("Theorem claim").count(), 3);
}

#[test]
fn the_same_proof_gives_the_same_file() {
    let proof = proof_of("supported(P * R) = P * supported(R * P)");
    let saved = prover().verify(&proof.to_json()).unwrap();
    assert_eq!(file_of(&[proof]), file_of(&[saved]));
}
