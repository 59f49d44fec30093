//! `when`, `find`, `explore`, and `not`.

use hornlab::{Claim, Condition, Found, Limits, Program, Scope, Term, Verdict};

use crate::prover;

fn conditions(claim: &str, scope: &Scope) -> Vec<Condition> {
    prover()
        .when(
            &scope.claim(claim).unwrap(),
            &scope.definitions().collect::<Vec<_>>(),
        )
        .unwrap()
}

fn spelt(condition: &Condition) -> String {
    condition
        .statements
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}

fn find(statements: &str) -> Found {
    prover()
        .find(&Scope::default().statements(statements).unwrap())
        .unwrap()
}

#[test]
fn when_gives_the_papers_conditions_each_proved_and_with_an_instance() {
    let known = [
        ("(P * Q) * R = P * (Q * R)", "closed(R)"),
        ("(P * Q) * R = P * (Q * R)", "krom(P)"),
        ("(P [|] R) * Q = P * Q [|] R * Q", "disjoint(P, R)"),
        ("P [|] R ~= P", "P <~ R"),
        ("P [|] R ~= P and R [|] P ~= P", "P <~ R"),
    ];
    for (claim, expected) in known {
        let found = conditions(claim, &Scope::default());
        assert!(
            found.iter().any(|condition| spelt(condition) == expected),
            "{claim}"
        );
        assert!(found.is_sorted_by_key(|condition| condition.is_degenerate));
        for condition in found {
            assert!(prover().verify(&condition.proof.to_json()).is_ok());
            assert!(matches!(
                prover().find(&condition.statements).unwrap(),
                Found::Programs(_)
            ));
        }
    }
}

#[test]
fn when_says_what_is_needed_and_uses_the_users_sorts() {
    assert!(conditions("P [|] R ~= P", &Scope::default())[0].is_necessary);
    assert!(
        conditions("K * (P | R) = K * P | K * R", &Scope::default())
            .iter()
            .all(|condition| !condition.is_necessary)
    );
    assert!(
        conditions("P <= P | R", &Scope::default())[0]
            .statements
            .is_empty()
    );
    let mut scope = Scope::default();
    scope
        .define("define loopless(P) holds iff all h: all B: P(h, B) => not h in B")
        .unwrap();
    assert_eq!(spelt(&conditions("P [-] 1 = P", &scope)[0]), "loopless(P)");
}

#[test]
fn find_gives_the_smallest_programs_or_a_proof_that_there_are_none() {
    let Found::Programs(example) = find("X * X = {a :- c.} and krom(X)") else {
        panic!()
    };
    assert_eq!(
        (example.bindings[0].1.to_string(), example.is_smallest),
        ("{a :- b. b :- c.}".to_owned(), true)
    );
    for statements in [
        "minimalist(P) and not closed(P)",
        "P <= R and R <= Q and not P <~ Q",
        "P = 1 and interp(P)",
    ] {
        assert!(
            matches!(find(statements), Found::Nothing(_)),
            "{statements}"
        );
    }
}

#[test]
fn find_solves_an_equation_between_large_programs() {
    let rules =
        |rule: &dyn Fn(usize) -> String| format!("{{{}}}", (0..30).map(rule).collect::<String>());
    let known = rules(&|n| format!("a{n} :- b{n}, c{n}. "));
    let unknown = rules(&|n| format!("b{n} :- d{n}. c{n} :- e{}. ", n / 2));
    for pattern in ["{known} * X", "X * {unknown}", "{known} [|] X"] {
        let left = pattern
            .replace("{known}", &known)
            .replace("{unknown}", &unknown);
        let planted = if pattern.starts_with('X') {
            &known
        } else if pattern.contains('*') {
            &unknown
        } else {
            &known.replace('c', "z")
        };
        let value = |x: &Term| {
            left.parse::<Term>()
                .unwrap()
                .substitute("X", x)
                .unwrap()
                .evaluate(None, &Limits::default())
                .unwrap()
        };
        let wanted: Program = value(&planted.parse().unwrap());
        let Found::Programs(example) = find(&format!("{left} = {wanted}")) else {
            panic!("{pattern}")
        };
        assert_eq!(value(&Term::from(&example.bindings[0].1)), wanted);
    }
}

#[test]
fn not_stands_before_any_statement() {
    for (text, printed) in [
        ("not P <= R", "not P <= R"),
        ("not (P = R)", "P != R"),
        ("not not krom(P)", "krom(P)"),
        ("¬ (P | R) ~= Q", "not P | R ~= Q"),
    ] {
        assert_eq!(text.parse::<Claim>().unwrap().to_string(), printed);
    }
    for claim in [
        "not interp(P) if not krom(P)",
        "not P <= R if not P <~ R",
        "not acyclic(1)",
        "not test(P) if not relation(P)",
    ] {
        let Verdict::Proved(proof) = prover().prove(&claim.parse().unwrap()).unwrap() else {
            panic!("{claim}")
        };
        assert_eq!(
            prover().verify(&proof.to_json()).unwrap().claim(),
            proof.claim()
        );
    }
    assert!(matches!(
        prover()
            .prove(&"not krom(P) if not interp(P)".parse().unwrap())
            .unwrap(),
        Verdict::Refuted(_)
    ));
}

#[test]
fn explore_finds_the_papers_laws_of_body_union() {
    let mut scope = Scope::default();
    scope
        .define(
            "define join(P, R) has h :- B iff some X: P(h, X) and some Y: R(h, Y) and B = X | Y",
        )
        .unwrap();
    let findings = prover().explore("join", &scope).unwrap();
    let finding = |claim: &str| {
        findings
            .iter()
            .find(|finding| finding.claim.to_string() == claim)
            .unwrap_or_else(|| panic!("{claim}"))
    };
    let laws = [
        "join(P, A) = P",
        "join(P, R) = join(R, P)",
        "join(join(P, R), Q) = join(P, join(R, Q))",
        "join(P, P) ~= P",
        "join(P | R, Q) = join(P, Q) | join(R, Q)",
        "join(P, R) * Q ~= join(P * Q, R * Q)",
        "heads(join(P, R)) = heads(P) & heads(R)",
        "join(P, R) = P & R if interp(P), interp(R)",
    ];
    for law in &laws {
        assert!(matches!(finding(law).verdict, Verdict::Proved(_)), "{law}");
    }
    assert!(
        finding("join(P, R) * Q = join(P * Q, R * Q)")
            .conditions
            .iter()
            .any(|condition| spelt(condition) == "disjoint(P, R)")
    );
    // That follows at once from commutativity.
    assert!(
        findings
            .iter()
            .all(|finding| finding.claim.to_string() != "join(A, P) = P")
    );
}
