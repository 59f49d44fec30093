//! The built-in laws, and the audit of users' laws.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use hornlab::{Audit, ErrorKind, Law, Op, Verdict};
use rayon::prelude::*;

fn law(text: &str) -> Law {
    Law::parse_all(text, "mine").unwrap().remove(0)
}

#[test]
fn every_built_in_law_passes_the_audit() {
    Law::built_in()
        .par_iter()
        .for_each(|law| match crate::prover().audit(law).unwrap() {
            Audit::Passed(checked) => assert!(
                checked.exhaustive_atoms >= 2 && checked.samples > 0,
                "{}",
                law.name()
            ),
            other => panic!("{}: {other:?}", law.name()),
        });
}

#[test]
fn every_built_in_law_has_its_own_name_and_an_argument() {
    let laws = Law::built_in();
    assert_eq!(
        laws.iter().map(Law::name).collect::<BTreeSet<_>>().len(),
        laws.len()
    );
    assert_eq!(
        laws.iter()
            .find(|law| law.source().len() < 10 || !law.source().ends_with('.')),
        None
    );
}

/// A saved proof may cite any law that was ever released.
#[test]
fn every_released_law_is_still_built_in_or_provable() {
    let ledger: BTreeSet<String> = crate::cases::rows("released-laws")
        .into_iter()
        .flatten()
        .collect();
    let current: BTreeSet<String> = Law::built_in()
        .iter()
        .map(|law| law.claim().to_string())
        .collect();
    assert_eq!(
        current.difference(&ledger).next(),
        None,
        "add this law to tests/data/released-laws.tsv"
    );
    let retired: Vec<&String> = ledger.difference(&current).collect();
    let is_lost = |claim: &&&String| {
        !matches!(
            crate::prover().prove(&claim.parse().unwrap()),
            Ok(Verdict::Proved(_))
        )
    };
    assert_eq!(retired.par_iter().find_any(is_lost), None);
}

#[test]
fn a_false_law_is_caught_even_if_it_holds_on_four_atoms() {
    for text in [
        "wrong: P [|] P = P",
        "wrong: P^4 * 0 = omega(P)",
        "wrong: P * Q = Q * P if krom(P), krom(Q)",
    ] {
        let error = crate::prover().add_law(&law(text)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::FalseLaw && error.message().contains("`wrong`"),
            "{error}"
        );
    }
}

#[test]
fn a_proof_that_leans_on_a_users_law_says_so() {
    let mut prover = crate::prover();
    // It is false, but only on more atoms than an audit reaches.
    prover.add_law(&law("mine: P^19 * 0 = omega(P)")).unwrap();
    let claim = "bor(Q)^19 * 0 = omega(bor(Q))".parse().unwrap();
    let Verdict::Proved(proof) = prover.prove(&claim).unwrap() else {
        panic!()
    };
    assert!(
        proof.to_string().contains("mine (assumed)") && proof.assumptions().len() == 1,
        "{proof}"
    );
}

#[test]
fn no_line_of_a_law_file_is_dropped_without_a_word() {
    let files = [
        ("one: P = P\nP | P = P", 2, "needs a name"),
        ("one: P = P\n\none: R = R", 3, "already a law"),
        ("one: heads(I) = I\n    if interp(I)", 2, "indented"),
        ("hornlab laws 2\none: P = P", 1, "version"),
    ];
    for (text, line, complaint) in files {
        let error = Law::parse_all(text, "mine").unwrap_err();
        assert!(
            error.place().unwrap().line() == line && error.message().contains(complaint),
            "{error}"
        );
    }
}

#[test]
fn discovery_gives_equalities_that_are_neither_proved_nor_refuted() {
    let ops = [Op::Star, Op::BodyOr, Op::BodyComplement];
    let mut found = Vec::new();
    let first_only = |claim| {
        found.push(claim);
        ControlFlow::Break(())
    };
    crate::prover().discover(&ops, 4, first_only).unwrap();
    let hurried = crate::prover_within(std::time::Duration::from_millis(200));
    assert!(
        matches!(hurried.prove(&found[0]), Ok(Verdict::Unknown(_))),
        "{found:?}"
    );
}
