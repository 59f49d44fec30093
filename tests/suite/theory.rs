//! A user's own theory: its proofs by cuts, what an unknown says, and the help that lemmas and waypoints give.

use hornlab::{ErrorKind, Law, Proof, Prover, Scope, Verdict};

use crate::{cases, prover, scope_with};

fn theory() -> Scope {
    scope_with(include_str!("../data/theory.hl"))
}

fn proof_by(prover: &Prover, scope: &Scope, claim: &str) -> Proof {
    match prover.prove(&scope.claim(claim).unwrap()).unwrap() {
        Verdict::Proved(proof) => proof,
        other => panic!("{claim}: {other:?}"),
    }
}

fn assuming(claim: &str, scope: &Scope) -> Prover {
    let laws = Law::parse_all_in(&format!("mine: {claim}"), "mine", scope).unwrap();
    let mut prover = prover();
    prover.add_law(&laws[0]).unwrap();
    prover
}

fn proof_of(claim: &str) -> Proof {
    proof_by(&prover(), &theory(), claim)
}

#[test]
fn each_claim_gets_its_verdict_and_nearly_each_proof_is_told_in_full() {
    let scope = theory();
    let mut with_gaps = Vec::new();
    for row in cases::rows("theory") {
        match (
            &*row[0],
            prover().prove(&scope.claim(&row[2]).unwrap()).unwrap(),
        ) {
            ("true", Verdict::Proved(proof)) => {
                assert!(prover().verify(&proof.to_json()).is_ok(), "{row:?}");
                with_gaps.extend(proof.to_string().contains("certificate").then_some(row));
            }
            ("false", Verdict::Refuted(found)) => {
                assert_eq!(found.alphabet.len().to_string(), row[1], "{row:?}");
            }
            (_, other) => panic!("{row:?}: {other:?}"),
        }
    }
    assert!(with_gaps.len() <= 1, "{with_gaps:?}");
}

#[test]
fn proofs_by_cuts_read_as_arguments() {
    let claims = [
        "respects(Q, P) if respects(R, P), respects(Q, R)",
        "lasting(P * R) = P * lasting(R * P)",
        "keeps(foe(P), A - facts(I)) = A - eventually(P, I)",
        "rounds(P) * Q <~ Q * rounds(R) if P * Q <~ Q * R",
        "omega(linked(P, Q) | Q) = omega(P | Q)",
    ];
    let proofs = claims.map(|claim| proof_of(claim).to_string());
    insta::assert_snapshot!(proofs.join("\n"));
}

#[test]
fn a_proof_by_cuts_is_rejected_without_anything_that_it_needs() {
    let relations =
        "T * star(X) = T * star(T * X) if T <= 1, krom(X), facts(X) = 0, T * X <= X * T";
    let rolling = "supported(P * R) = P * supported(R * P)";
    let changes = [
        (relations, "\"induct ", "\"instance "),
        (relations, "T <= 1", "T <= Full"),
        (relations, "T * X <= X * T", "X * T <= T * X"),
        (relations, "\"least ", "\"greatest "),
        (relations, "\"deny reading\"", "\"deny\""),
        (rolling, "\"greatest ", "\"least "),
        (rolling, "\"monotone ", "\"instance "),
        (rolling, "supported(R * P)", "supported(P * R)"),
    ];
    for (claim, old, new) in changes {
        let saved = proof_of(claim).to_json();
        assert!(saved.contains(old), "{old}");
        let error = prover().verify(&saved.replace(old, new)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadProof, "{old}");
    }
}

#[test]
fn a_step_of_version_3_is_proved_anew_only_if_it_is_true() {
    let saved = include_str!("../data/proofs-v3/states.json");
    let renewed = prover().verify(saved).unwrap().to_json();
    assert!(saved.contains("pointwise") && !renewed.contains("pointwise"));
    assert!(prover().verify(&renewed).is_ok());
    for (old, new) in [
        ("T <= 1", "T <= Full"),
        ("T * X <= X * T", "X * T <= T * X"),
    ] {
        let error = prover().verify(&saved.replace(old, new)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadProof, "{old}");
    }
}

/// No search takes apart the rules of a composition of two fixed points.
const HARD: &str = "rounds(rounds(P)) = rounds(P)";
const ITS_CORE: &str = "rounds(P) * rounds(P) <= rounds(P)";

#[test]
fn an_unknown_names_what_is_proved_and_the_lemma_that_would_finish_it() {
    let scope = theory();
    let attempt = prover().attempt(&scope.claim(HARD).unwrap(), &[]).unwrap();
    assert!(matches!(attempt.verdict, Verdict::Unknown(_)));
    let verdict_on = |claim: &str| {
        let claim = scope.claim(claim).unwrap();
        let piece = attempt.pieces.iter().find(|piece| piece.claim == claim);
        piece.map(|piece| piece.is_proved)
    };
    assert_eq!(verdict_on("rounds(P) <= rounds(rounds(P))"), Some(true));
    assert_eq!(verdict_on("rounds(rounds(P)) <= rounds(P)"), Some(false));
    assert_eq!(verdict_on(ITS_CORE), Some(false));

    let proof = proof_by(&assuming(ITS_CORE, &scope), &scope, HARD);
    assert_eq!(proof.assumptions().len(), 1);
}

#[test]
fn a_lemma_about_a_defined_relation_feeds_the_search() {
    let scope = theory();
    let claim = "respects(R * star(P), P | R)";
    let helped = assuming("respects(star(P), P)", &scope);
    let verdict = prover().prove(&scope.claim(claim).unwrap()).unwrap();
    assert!(matches!(verdict, Verdict::Unknown(_)), "{verdict:?}");
    assert_eq!(proof_by(&helped, &scope, claim).assumptions().len(), 1);
}

#[test]
fn a_copy_of_a_prelude_definition_proves_what_the_original_does() {
    let names = ["relation", "test", "up", "closure", "supported"];
    let copied = |text: &str| {
        let copy =
            |text: String, name: &&str| text.replace(&format!("{name}("), &format!("my_{name}("));
        names.iter().fold(text.to_owned(), copy)
    };
    let mut scope = Scope::default();
    for name in names {
        let original = Scope::default().definition(name).unwrap().to_string();
        scope.define(&copied(&original)).unwrap();
    }
    for lemma in Law::of_the_prelude() {
        let claim = copied(&lemma.claim().to_string());
        assert!(claim.contains("my_"), "{claim}");
        let proof = proof_by(&prover(), &scope, &claim);
        assert!(prover().verify(&proof.to_json()).is_ok(), "{claim}");
    }
}

#[test]
fn waypoints_serve_a_defined_relation_if_it_is_transitive() {
    let scope = theory();
    let via = |claim: &str, waypoint: &str| {
        prover().prove_via(
            &scope.claim(claim).unwrap(),
            &[scope.term(waypoint).unwrap()],
        )
    };
    let verdict = via("respects(P * (P * P), P)", "P | P * P");
    assert!(matches!(verdict, Ok(Verdict::Proved(_))), "{verdict:?}");
    let message = |claim, waypoint| via(claim, waypoint).unwrap_err().to_string();
    assert!(
        message("simulates(P, P * P)", "0")
            .contains("`simulates(0, P * P)` between waypoints is false")
    );
    assert!(message("saturated(made(P, I), P)", "I").contains("need a transitive relation"));
}

#[test]
fn a_quantifier_over_programs_is_answered_with_a_definition_that_works() {
    for claim in [
        "all R: P * R = P",
        "P <= Q if for all R: P * R <= Q * R",
        "P = 0 if some R: P * R = 0",
        "P <= Q if ∀R. P * R <= Q * R",
    ] {
        let error = Scope::default().claim(claim).unwrap_err();
        assert!(
            error.to_string().contains("quantifier over programs"),
            "{claim}"
        );
        let example = error.help().unwrap().lines().last().unwrap();
        proof_by(&prover(), &scope_with(example), "entails(P | R, R)");
    }
}

#[test]
fn explore_gives_the_general_law_and_keeps_coincidences_for_all() {
    let scope = scope_with(
        "define linked(P, Q) is P * (omega(Q) | 1)\n\
         define made(P, I) is the least X with X = facts(I) | (P * X)",
    );
    let laws = |findings: Vec<hornlab::Finding>| -> Vec<String> {
        findings.iter().map(|own| own.claim.to_string()).collect()
    };
    let usual = laws(prover().explore("linked", &scope).unwrap());
    assert!(
        usual.contains(&"linked(P, omega(R)) = linked(P, R)".to_owned()),
        "{usual:#?}"
    );
    assert!(!usual.contains(&"linked(P, omega(P)) = linked(P, P)".to_owned()));
    assert!(
        usual.iter().any(|law| law.contains("closure(")),
        "{usual:#?}"
    );
    let all = laws(prover().explore_all("linked", &scope).unwrap());
    assert!(usual.len() + 20 < all.len(), "{usual:#?} and {all:#?}");

    let of_a_fixed_point = laws(prover().explore("made", &scope).unwrap());
    assert_eq!(
        of_a_fixed_point[0],
        "made(P, R) = facts(R) | (P * made(P, R))"
    );
}

#[test]
fn when_finds_conditions_on_vocabularies() {
    for (claim, wanted) in [
        (
            "omega(P | Q) = omega(Q | omega(P))",
            "bodies(P) & heads(Q) = 0",
        ),
        (
            "made(P | R, I) = made(P, made(R, I))",
            "heads(P) & bodies(R) = 0",
        ),
    ] {
        let conditions = prover().when(&theory().claim(claim).unwrap(), &[]).unwrap();
        let found: Vec<Vec<String>> = conditions
            .iter()
            .map(|own| own.statements.iter().map(ToString::to_string).collect())
            .collect();
        assert!(
            found.iter().any(|own| own == &[wanted]),
            "{claim}: {found:?}"
        );
    }
}

#[test]
fn a_long_chain_has_its_routine_steps_folded_and_saves_them_all() {
    let wrapped = (0..4).fold("P".to_owned(), |term, _| {
        format!("bcompl(bcompl(compl(compl({term} * 1)) [|] A))")
    });
    let proof = proof_of(&format!("{wrapped} = P"));
    let steps = proof.to_json().matches("\"relation\"").count();
    let text = proof.to_string();
    assert!(
        steps >= 16 && text.lines().count() <= steps / 2,
        "{steps}: {text}"
    );
    assert!(
        text.contains("compl-twice") && text.contains("bunion-unit"),
        "{text}"
    );
}

#[cfg(feature = "cli")]
#[test]
fn the_command_line_lists_the_pieces_and_writes_a_section() {
    let definition = "define keeps(P, I) is the greatest X <= A with X = (P * X) & facts(I)";
    let desk = crate::binary::Desk::new().with_file("own.hl", definition);
    let (status, json) = desk.run("hornlab prove 'closure(closure(P)) = closure(P)' --json");
    let pieces = &json.parse::<serde_json::Value>().unwrap()["pieces"];
    let open =
        serde_json::json!({ "claim": "closure(closure(P)) <= closure(P)", "verdict": "unknown" });
    assert!(
        status == 3 && pieces[0] == open && pieces[1]["verdict"] == "proved",
        "{json}"
    );

    let (_, section) = desk.run("hornlab explore keeps --use own.hl --format latex");
    for wanted in [
        "\\section",
        "Definition",
        "Proposition",
        "Example",
        "By coinduction",
    ] {
        assert!(section.contains(wanted), "{wanted}: {section}");
    }
    assert_eq!(section.matches("for the set of heads").count(), 1);
}

#[test]
fn a_hypothesis_is_cited_where_it_is_the_whole_step_of_an_induction() {
    let text = proof_of("heads(Y) <= heads(forever(X)) if relation(X), heads(Y) <= heads(X * Y)")
        .to_string();
    assert!(
        text.contains("the hypothesis heads(Y) <= heads(X * Y)"),
        "{text}"
    );
}
