//! Saved proofs: they replay, they keep replaying, and a tampered one does not.

use hornlab::{ErrorKind, Law, Prover, Verdict};
use serde_json::{Value, json};

use crate::prover;

fn saved_by(prover: &Prover, claim: &str) -> Value {
    let Verdict::Proved(proof) = prover.prove(&claim.parse().unwrap()).unwrap() else {
        panic!("{claim}")
    };
    proof.to_json().parse().unwrap()
}

fn rejection(proof: &Value) -> String {
    let error = prover()
        .verify(&proof.to_string())
        .expect_err("the proof is accepted");
    assert_eq!(error.kind(), ErrorKind::BadProof, "{error}");
    error.message().to_owned()
}

/// A proof of the claim's statement with one fact.
fn forged(claim: &str, laws: Value, mut fact: Value) -> Value {
    fact["statement"] = json!(claim.split(" if ").next());
    json!({ "format": "hornlab-proof", "version": 1, "claim": claim, "alphabet": null, "laws": laws, "facts": [fact] })
}

fn one_step(relation: &str, term: &str, at: &[u8], law: &str) -> Value {
    let step = json!({ "relation": relation, "term": term, "at": at, "by": "law", "law": law, "given": [] });
    json!({ "by": "chain", "steps": [step] })
}

fn built_in(claim: &str) -> Value {
    json!([{ "name": "cited", "claim": claim, "standing": "built-in" }])
}

#[test]
fn proofs_that_each_version_saved_still_replay() {
    let folders = ["v1", "v2", "v3", "v4"]
        .map(|version| format!("{}/tests/data/proofs-{version}", env!("CARGO_MANIFEST_DIR")));
    let files: Vec<_> = folders
        .iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(files.len() >= 29);
    for file in files {
        prover()
            .verify(&std::fs::read_to_string(&file).unwrap())
            .unwrap_or_else(|error| panic!("{file:?}: {error}"));
    }
}

#[test]
fn a_proof_outlives_the_renaming_or_removal_of_its_law() {
    for law in ["P * 1 = P", "(P * 1) | 0 = P"] {
        let claim = law.replace('P', "star(Q)");
        let proof = forged(
            &claim,
            built_in(law),
            one_step("=", "star(Q)", &[], "cited"),
        );
        assert!(
            prover()
                .verify(&proof.to_string())
                .unwrap()
                .assumptions()
                .is_empty()
        );
    }
}

#[test]
fn every_change_to_a_term_or_a_reference_is_noticed() {
    let original = saved_by(
        &prover(),
        "omega(P) <= omega(P [-] R) if heads(P) <= heads(R)",
    );
    let mut changes = vec![("/claim".to_owned(), json!("omega(P) <= omega(P [-] R)"))];
    for (number, fact) in original["facts"].as_array().unwrap().iter().enumerate() {
        changes.push((format!("/facts/{number}/statement"), json!("P <= R")));
        for (index, step) in fact["steps"].as_array().into_iter().flatten().enumerate() {
            let place = format!("/facts/{number}/steps/{index}");
            changes.push((
                format!("{place}/term"),
                json!(format!("bor({})", step["term"].as_str().unwrap())),
            ));
            changes.push((format!("{place}/at"), json!([1, 1, 1, 1, 1])));
            if step["given"]
                .as_array()
                .is_some_and(|given| !given.is_empty())
            {
                changes.extend(
                    [json!([]), json!([number])].map(|given| (format!("{place}/given"), given)),
                );
            }
        }
    }
    assert!(changes.len() > 10 && prover().verify(&original.to_string()).is_ok());
    for (place, value) in changes {
        let mut tampered = original.clone();
        *tampered.pointer_mut(&place).unwrap() = value;
        rejection(&tampered);
    }
}

#[test]
fn each_kind_of_forgery_is_rejected_for_its_own_reason() {
    let twice = || built_in("P [|] P ~= P");
    let forgeries = [
        (
            forged(
                "bcompl(P [|] P) ~= bcompl(P)",
                twice(),
                one_step("~=", "bcompl(P)", &[0], "cited"),
            ),
            "does not carry over",
        ),
        (
            forged("P [|] P = P", twice(), one_step("~=", "P", &[], "cited")),
            "too weak",
        ),
        (
            forged("P [|] P = P", twice(), one_step("=", "P", &[], "cited")),
            "no instance",
        ),
        (
            forged("P [|] R ~= P", twice(), one_step("~=", "P", &[], "cited")),
            "no instance",
        ),
        (
            forged("P [|] P ~= R", twice(), one_step("~=", "P", &[], "cited")),
            "the chain ends in",
        ),
        (
            forged(
                "(P [|] P) | Q ~= P | R",
                twice(),
                one_step("~=", "P | R", &[0], "cited"),
            ),
            "outside the step's position",
        ),
        (
            forged(
                "P <= facts(P)",
                built_in("facts(P) <= P"),
                one_step("<=", "facts(P)", &[], "cited"),
            ),
            "no instance",
        ),
        (
            forged(
                "heads(P) = P",
                built_in("heads(I) = I if interp(I)"),
                one_step("=", "P", &[], "cited"),
            ),
            "no instance",
        ),
        (
            forged(
                "P [|] P = P",
                built_in("P [|] P = P"),
                one_step("=", "P", &[], "cited"),
            ),
            "is false",
        ),
        (
            forged("P * R = R * P", json!([]), json!({ "by": "reordering" })),
            "no reordering",
        ),
        (
            forged("P [|] P = P", json!([]), json!({ "by": "reordering" })),
            "no reordering",
        ),
        (
            forged("R <= P if P <= R", json!([]), json!({ "by": "hypothesis" })),
            "no hypothesis",
        ),
        (
            forged(
                "A = {a} if interp(X)",
                json!([]),
                json!({ "by": "evaluation" }),
            ),
            "no one value",
        ),
        (
            forged("{a} = {b}", json!([]), json!({ "by": "evaluation" })),
            "evaluates to false",
        ),
        (
            forged(
                "P^2 * 0 = omega(P)",
                json!([]),
                json!({ "by": "exhaustion" }),
            ),
            "unless the alphabet is fixed",
        ),
        (
            forged(
                "krom(P)",
                json!([]),
                json!({ "by": "substitution", "given": [0] }),
            ),
            "does not come earlier",
        ),
    ];
    for (proof, reason) in forgeries {
        assert!(
            rejection(&proof).contains(reason),
            "{}: {}",
            proof["claim"],
            rejection(&proof)
        );
    }
}

#[test]
fn a_proof_for_one_alphabet_cannot_be_passed_off_for_another() {
    let mut proof = saved_by(
        &crate::prover().with_alphabet("a, b".parse().ok()),
        "P^8 = P^2 if krom(P)",
    );
    proof["alphabet"] = json!(["a", "b", "c"]);
    assert!(rejection(&proof).contains("it is false"));
}

#[test]
fn an_assumed_law_stays_assumed_and_cannot_pose_as_built_in() {
    // It holds on every alphabet that an audit reaches, and is false.
    const LAW: &str = "P^12 * 0 = omega(P)";
    let mut prover = crate::prover();
    prover
        .add_law(&Law::parse_all(&format!("wish: {LAW}"), "mine").unwrap()[0])
        .unwrap();
    let mut proof = saved_by(&prover, &LAW.replace('P', "Q"));
    let replayed = crate::prover().verify(&proof.to_string()).unwrap();
    assert_eq!(
        replayed
            .assumptions()
            .iter()
            .map(|law| law.name())
            .collect::<Vec<_>>(),
        ["wish"]
    );
    let cited = proof["laws"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .find(|law| law["name"] == "wish")
        .unwrap();
    cited["standing"] = json!("built-in");
    assert_eq!(
        crate::prover()
            .verify(&proof.to_string())
            .unwrap_err()
            .kind(),
        ErrorKind::BadProof
    );
}

#[test]
fn a_later_version_is_refused_and_not_misread() {
    let mut proof = saved_by(&prover(), "P | 0 = P");
    proof["version"] = json!(5);
    assert_eq!(
        prover().verify(&proof.to_string()).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn a_lemma_counts_only_with_a_sound_proof_of_that_very_claim() {
    let original: Value = include_str!("../data/proofs-v1/lemmas.json")
        .parse()
        .unwrap();
    let changes = [
        ("/laws/0/lemma", json!(1)),
        ("/laws/0/claim", json!("bcompl(bcompl(P) [&] R) = P [|] Q")),
        ("/lemmas/0/alphabet", json!(["a"])),
        ("/lemmas/0/facts/0/steps/0/term", json!("P")),
        (
            "/lemmas/0/laws/1",
            json!({ "name": "bcompl-twice", "claim": "P = P", "standing": "lemma", "lemma": 0 }),
        ),
    ];
    for (place, value) in changes {
        let mut tampered = original.clone();
        *tampered.pointer_mut(place).unwrap() = value;
        rejection(&tampered);
    }
}
