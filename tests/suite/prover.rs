//! Verdicts: what must be proved, what must be refuted, and what must stay open.

use std::time::Duration;

use hornlab::{Claim, Prover, Term, Verdict, assert_proved, assert_refuted};
use proptest::prelude::*;

use crate::strategies::{seeded, term};
use crate::{prover, prover_within, value_at};

fn verdict(claim: &str) -> Verdict {
    prover().prove(&claim.parse().unwrap()).unwrap()
}

fn hurried() -> Prover {
    prover_within(Duration::from_millis(100))
}

fn is_proved(claim: &str) -> bool {
    matches!(verdict(claim), Verdict::Proved(_))
}

#[test]
fn what_holds_only_on_small_alphabets_is_not_proved() {
    let Verdict::Refuted(found) = verdict("P^4 * 0 = omega(P)") else {
        panic!("it fails on 5 atoms")
    };
    assert_eq!(found.alphabet.len(), 5);
    let claim = "P^12 * 0 = omega(P)".parse().unwrap();
    assert!(matches!(
        hurried().prove(&claim).unwrap(),
        Verdict::Unknown(_)
    ));
}

#[test]
fn an_exhaustive_check_proves_a_claim_for_its_alphabet_only() {
    let prover = crate::prover().with_alphabet("a, b".parse().ok());
    let Verdict::Proved(proof) = prover
        .prove(&"P^8 = P^2 if krom(P)".parse().unwrap())
        .unwrap()
    else {
        panic!()
    };
    assert!(proof.is_exhaustive() && proof.alphabet().is_some());
    let mut general = crate::prover();
    general.add_lemma("small", &proof).unwrap();
    assert!(matches!(
        general.prove(proof.claim()).unwrap(),
        Verdict::Refuted(_)
    ));
}

#[test]
fn a_claim_with_atoms_and_variables_is_about_every_larger_alphabet() {
    for claim in [
        "X [|] {a, b} = X",
        "X | A = X | {a}",
        "X [|] bcompl({a}) = X [|] {a :- a}",
        "X | star({a}) <= X | {a. a :- a.}",
    ] {
        assert_refuted!(claim);
    }
    assert_proved!("bcompl({a}) = {a :- a}");
}

#[test]
fn simplifying_modulo_subsumption_stops_at_operators_that_do_not_respect_it() {
    let simplified = |text: &str| {
        prover()
            .simplify_modulo(&text.parse().unwrap())
            .unwrap()
            .term
            .to_string()
    };
    assert_eq!(simplified("star(P [|] P)"), "star(P)");
    assert_eq!(simplified("(P [|] R) | P"), "P");
    assert_eq!(simplified("bcompl(P [|] P)"), "bcompl(P [|] P)");
}

#[test]
fn long_sums_are_reordered_in_one_step_and_simplified() {
    for sign in [" | ", " & ", " [|] ", " [&] "] {
        let sum = |order: &dyn Fn(usize) -> usize| {
            (0..20)
                .map(|at| format!("P{}", order(at)))
                .collect::<Vec<_>>()
                .join(sign)
        };
        let straight = sum(&|at| at);
        let shuffled = sum(&|at| at * 7 % 20);
        let Verdict::Proved(proof) = verdict(&format!("{straight} = {shuffled}")) else {
            panic!("{sign}")
        };
        assert_eq!(proof.to_string().lines().count(), 2);
        assert!(
            is_proved(&format!(
                "{straight} = {}",
                shuffled.replace("P13", "(P13 * 1)")
            )),
            "{sign}"
        );
    }
    let padded: Term = (0..20)
        .map(|at| format!("P{at} | facts(P{})", 19 - at))
        .collect::<Vec<_>>()
        .join(" | ")
        .parse()
        .unwrap();
    assert_eq!(prover().simplify(&padded).unwrap().term.cost(), 39);
}

#[test]
fn a_proof_passes_through_its_waypoints_and_a_false_one_is_an_error() {
    let claim: Claim = "P [|] R <~ P | R".parse().unwrap();
    let via = |waypoint: &str| prover().prove_via(&claim, &[waypoint.parse().unwrap()]);
    for waypoint in ["P", "R"] {
        let Verdict::Proved(proof) = via(waypoint).unwrap() else {
            panic!()
        };
        assert!(
            proof.to_string().contains(&format!("<~ {waypoint}  ")),
            "{proof}"
        );
    }
    assert!(
        via("heads(P)")
            .unwrap_err()
            .message()
            .contains("between waypoints is false")
    );
}

#[test]
#[should_panic(expected = "is false: over {a, b} with P = ")]
fn a_failed_assertion_shows_the_counterexample() {
    assert_proved!("P [|] P = P");
}

#[test]
#[should_panic(expected = "is true")]
fn a_failed_refutation_says_that_the_claim_is_true() {
    assert_refuted!("P | P = P");
}

proptest! {
    #![proptest_config(seeded(150))]

    /// The result is checked on alphabets and programs that the simplifier has not seen.
    #[test]
    fn simplifying_keeps_the_value(
        term in term(3, 2),
        (n, p, r) in crate::strategies::two_programs(&[3, 4, 5]),
    ) {
        let open = Term::apply(hornlab::Op::SymmetricDifference, &[term, "P".parse()?])?;
        let simplified = hurried().simplify(&open)?.term;
        let value = |term: &Term| value_at(term, n, [&p, &r]);
        prop_assert_eq!(value(&simplified)?, value(&open)?, "{} became {}", open, simplified);
    }
}
