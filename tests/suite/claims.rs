//! Claims as the paper writes them: `and`, `iff`, `=>`, `!=`, and what is said of a slip.

use hornlab::{
    Claim, Law, Notation, Proof, Scope, Typeset, Verdict, assert_proved, assert_refuted,
};
use serde_json::{Value, json};

use crate::prover;

fn claim(text: &str) -> Claim {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn proof(text: &str) -> Proof {
    let Verdict::Proved(proof) = prover().prove(&claim(text)).unwrap() else {
        panic!("{text} is not proved")
    };
    proof
}

#[test]
fn each_spelling_has_its_meaning_and_what_is_printed_reads_back() {
    let spellings = [
        ("P >= R", "R <= P"),
        ("P ⊇ R ∧ P ≳ Q", "R <= P and Q <~ P"),
        ("P >~ R if P == R and krom(P)", "R <~ P if P = R, krom(P)"),
        (
            "P ≠ R - Q -> krom(P) ⇒ P = 0",
            "P = 0 if P != R - Q, krom(P)",
        ),
        ("krom(P) => P <= R <=> R = P", "P <= R iff R = P if krom(P)"),
        ("P = Q <= R", "P = Q and Q <= R"),
        (
            "h(b(P)) = f(p(LM(LM^omega)))",
            "heads(bodies(P)) = facts(proper(omega(omega(LM))))",
        ),
        ("{and, iff, h(a)} != 0", "{and, h(a), iff} != 0"),
    ];
    for (written, printed) in spellings {
        assert_eq!(claim(written).to_string(), printed);
        assert_eq!(
            [
                claim(printed),
                claim(&claim(written).typeset(Notation::Unicode))
            ],
            [claim(written), claim(written)]
        );
    }
    let mut scope = Scope::default();
    scope.define("LM(X) = facts(X)").unwrap();
    assert_eq!(scope.term("LM(P)").unwrap().to_string(), "facts(P)");
}

#[test]
fn the_macros_take_every_form() {
    assert_proved!("P [|] R ~= P iff P <~ R");
    assert_proved!("star(P) != star(R) => P != R");
    assert_refuted!("P != 1");
    assert_refuted!("P <= P and P <= R");
}

#[test]
fn a_counterexample_names_the_direction_that_fails_and_has_the_fewest_atoms() {
    let cases = [
        ("P <~ R iff P <= R", "P <= R if P <~ R", 1),
        ("P [|] P = P and P = 0", "P = 0", 1),
        ("A != {a} and {b} <= P", "{b} <= P if {a, b} <= A", 2),
    ];
    for (text, part, atoms) in cases {
        let Verdict::Refuted(found) = prover().prove(&claim(text)).unwrap() else {
            panic!("{text} is false")
        };
        assert_eq!(
            (found.part, found.alphabet.len(), found.is_smallest),
            (Some(claim(part)), atoms, true),
            "{text}"
        );
    }
}

#[test]
fn a_saved_proof_with_parts_or_a_contraposition_proves_no_other_claim() {
    let forgeries = [
        (
            "P <= R iff P | R = R",
            vec![
                "P <= R iff P & R = R",
                "P <= R and P | R = R",
                "P | R = R if P <= R",
            ],
        ),
        (
            "P <= P and P <= P | R",
            vec!["P <= P and P <= P | R and P <= R"],
        ),
        (
            "P != R if star(P) != star(R)",
            vec!["P != R", "P != R if star(P) = star(R)"],
        ),
    ];
    for (true_claim, others) in forgeries {
        let saved: Value = proof(true_claim).to_json().parse().unwrap();
        assert_eq!(
            (
                &saved["version"],
                prover().verify(&saved.to_string()).unwrap().claim()
            ),
            (&json!(2), &claim(true_claim))
        );
        for other in others {
            let mut forged = saved.clone();
            forged["claim"] = json!(other);
            assert!(prover().verify(&forged.to_string()).is_err(), "{other}");
        }
    }
    let other_goal = proof("P != R if star(P) != star(R)")
        .to_json()
        .replace("P != R", "P != Q");
    assert!(prover().verify(&other_goal).is_err());
}

#[test]
fn a_law_or_a_lemma_with_parts_is_audited_whole_and_used_part_by_part() {
    let law = |text: &str| Law::parse_all(text, "mine").unwrap().remove(0);
    let mut prover = prover();
    assert!(prover.add_law(&law("half: P <= R iff P <~ R")).is_err());
    assert!(
        prover
            .add_law(&law("narrow: A != {a} and {b} <= A"))
            .is_err()
    );
    prover
        .add_law(&law(
            "order: P <= R iff P & R = P\n    note: P >= R is prose here",
        ))
        .unwrap();
    prover
        .add_lemma("iff", &proof("P != 0 iff h(P) != 0"))
        .unwrap();
    let added: Vec<&str> = prover
        .laws()
        .skip(Law::built_in().len())
        .map(Law::name)
        .collect();
    assert_eq!(added, ["order.1", "order.2", "iff.1", "iff.2"]);
}

#[test]
fn each_refusal_of_the_papers_notation_says_what_to_write() {
    let refusals = [
        ("(P ∪ R)Q", "`*`"),
        ("P∅", "`*`"),
        ("1P", "`*`"),
        ("P^I", "breduct(P, I)"),
        ("^IP", "hreduct"),
        ("{^I}P", "hreduct"),
        ("T_P(I)", "P * I"),
        ("1_A", "`1`"),
        ("[P]", "round brackets"),
        ("P \\sqcup R", "P [|] R"),
        ("P*", "star"),
        ("P ≉ R", "counterexample"),
        ("P ⊊ R", "!="),
    ];
    for (text, help) in refusals {
        let error = text.parse::<Claim>().unwrap_err();
        assert!(
            error.help().is_some_and(|own| own.contains(help)),
            "{text}: {error}"
        );
    }
}

#[test]
fn a_variable_that_may_be_a_product_is_pointed_out() {
    let doubts = |text: &str| Scope::default().doubts_about(&claim(text)).join("\n");
    assert!(doubts("heads(P) = PA").contains("`P * A`") && doubts("PQ = QP").contains("`Q * P`"));
    assert!(doubts("bcompl(F_A) = F_A").contains("`Full`"));
    assert_eq!(doubts("Library | P1 = Rules | P2"), "");
}

#[test]
fn a_proof_keeps_the_users_names_and_its_saved_form_does_not_need_them() {
    let mut scope = Scope::default();
    scope
        .define("Library = {borrow :- member. renew :- borrow.}")
        .unwrap();
    let Verdict::Proved(proof) = prover()
        .prove(&scope.claim("Library | X <= X | Y | Library").unwrap())
        .unwrap()
    else {
        panic!()
    };
    assert!(
        proof.to_string().contains("Library") && !proof.to_string().contains("borrow"),
        "{proof}"
    );
    assert!(!proof.to_json().contains("Library") && prover().verify(&proof.to_json()).is_ok());
}
