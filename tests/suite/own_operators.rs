//! Users' own operators: their definitions, their mistakes, and proofs that carry them.

use hornlab::{Definition, ErrorKind, Law, Limits, Op, Program, Proof, Scope, Term, Verdict};
use serde_json::{Value, json};

use crate::{cases, prover, scope_with};

fn proof_in(scope: &Scope, claim: &str) -> Proof {
    match prover().prove(&scope.claim(claim).unwrap()).unwrap() {
        Verdict::Proved(proof) => proof,
        other => panic!("{claim}: {other:?}"),
    }
}

fn random_program(atoms: usize, rng: &mut fastrand::Rng) -> Term {
    let name = |atom: usize| format!("x{atom}");
    let rule = |_| {
        (
            name(rng.usize(..atoms)),
            (0..rng.usize(..3))
                .map(|_| name(rng.usize(..atoms)))
                .collect::<Vec<_>>(),
        )
    };
    Term::from(&Program::from_rules((0..6).map(rule)).unwrap())
}

/// Each built-in operator under another name, from the definition that it prints.
fn copy_of(op: Op) -> Option<Definition> {
    let definition = op.defined_as();
    let parameters = ["", "(P)", "(P, R)"][op.arity()];
    scope_with(&format!("define copy{parameters} {definition}")).definition("copy")
}

#[test]
fn each_kernel_agrees_with_the_general_evaluator_and_with_the_general_gates() {
    let mut rng = fastrand::Rng::with_seed(1);
    for op in Op::all().filter(|op| op.arity() > 0) {
        let copy = copy_of(op).unwrap_or_else(|| panic!("{}", op.defined_as()));
        let needs_a_set = matches!(op, Op::HeadReduct | Op::BodyReduct | Op::Oplus | Op::Square);
        let sorted = |mut arguments: Vec<Term>| {
            let last = arguments.pop().unwrap();
            arguments.push(if needs_a_set {
                Term::apply(Op::Heads, &[last]).unwrap()
            } else {
                last
            });
            [
                Term::apply(op, &arguments).unwrap(),
                copy.apply(&arguments).unwrap(),
            ]
        };
        // Up to 6 atoms the kernel works on words, and above that on lists.
        for atoms in [1, 2, 3, 4, 7, 8] {
            let alphabet = (0..atoms)
                .map(|atom| format!("x{atom}"))
                .collect::<Vec<_>>()
                .join(",")
                .parse()
                .unwrap();
            let both = sorted(
                (0..op.arity())
                    .map(|_| random_program(atoms, &mut rng))
                    .collect(),
            );
            let values = Term::evaluate_all(&both, Some(&alphabet), &Limits::default()).unwrap();
            assert_eq!(values[0], values[1], "{}", both[0]);
        }
        let [own, general] = sorted(
            ["P", "R"][..op.arity()]
                .iter()
                .map(|name| Term::var(name).unwrap())
                .collect(),
        );
        let law = Law::parse_all_in(
            &format!("same: {own} = {general}"),
            "copies",
            &scope_with(&copy.to_string()),
        )
        .unwrap()
        .remove(0);
        assert!(
            matches!(prover().audit(&law).unwrap(), hornlab::Audit::Passed(checked) if checked.exhaustive_atoms >= 2),
            "{own}"
        );
    }
}

#[test]
fn claims_about_own_operators_get_their_verdicts() {
    let scope = scope_with(include_str!("../data/own.hl"));
    let mut unknown = 0;
    for row in cases::rows("own").iter().step_by(3) {
        match (
            &*row[0],
            prover().prove(&scope.claim(&row[2]).unwrap()).unwrap(),
        ) {
            ("true", Verdict::Proved(proof)) => {
                assert!(prover().verify(&proof.to_json()).is_ok(), "{row:?}");
            }
            ("true", Verdict::Unknown(_)) => unknown += 1,
            ("false", Verdict::Refuted(found)) => {
                assert!(
                    [&*found.alphabet.len().to_string(), "-"].contains(&&*row[1]),
                    "{row:?}"
                );
            }
            (_, other) => panic!("{row:?}: {other:?}"),
        }
    }
    assert!(unknown <= 1);
}

#[test]
fn a_mistake_in_a_definition_is_shown_at_its_place() {
    let mistakes = [
        ("define own(P) has h :- B iff some X: P(h, Y)", "Y)"),
        ("define own(P) has h :- B iff P(B, h)", "B, h)"),
        ("define own(P) is the least X with X = P - X", "P - X"),
        ("define own(P) is P | own(P)", "own(P)"),
        ("define own(P) is P | R", "R"),
    ];
    for (text, rest) in mistakes {
        let error = Scope::default().define(text).unwrap_err();
        assert_eq!(
            error.place().unwrap().column(),
            text.len() - rest.len() + 1,
            "{text}: {error}"
        );
    }
    let deep = format!(
        "define own(P) has h :- B iff {}P(h, B){}",
        "(".repeat(10_000),
        ")".repeat(10_000)
    );
    assert_eq!(
        Scope::default().define(&deep).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn no_damaged_definition_makes_the_reader_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    let texts: Vec<String> = Definition::prelude()
        .map(|definition| definition.to_string())
        .collect();
    let pieces: Vec<&str> = texts
        .iter()
        .flat_map(|text| text.split_inclusive([' ', '(', ')', '{', '}', ',']))
        .collect();
    for _ in 0..4000 {
        let mut own: Vec<&str> = texts[rng.usize(..texts.len())]
            .split_inclusive([' ', '(', ')', '{', '}', ','])
            .collect();
        let place = rng.usize(2..own.len());
        own.splice(
            place..place + rng.usize(..2),
            rng.bool().then(|| pieces[rng.usize(..pieces.len())]),
        );
        let mut scope = Scope::default();
        if scope.define(&own.concat()).is_ok() {
            let definition = scope.definitions().next().unwrap();
            let arguments: Vec<Term> = (0..definition.arity())
                .map(|_| random_program(3, &mut rng))
                .collect();
            accepted += usize::from(
                definition
                    .apply(&arguments)
                    .and_then(|term| term.evaluate(None, &Limits::default()))
                    .is_ok(),
            );
        }
    }
    assert!(accepted > 500);
}

#[test]
fn a_tampered_definition_passes_no_false_claim_and_is_not_the_preludes() {
    let mut saved: Value = proof_in(&Scope::default(), "up(up(P)) = up(P)")
        .to_json()
        .parse()
        .unwrap();
    assert_eq!(saved["version"], 4);
    assert!(
        prover().verify(&saved.to_string()).unwrap().definitions()[0]
            .meaning()
            .is_some()
    );
    saved["definitions"] = json!(["define up(P) has h :- B iff not P(h, B)"]);
    assert_eq!(
        prover().verify(&saved.to_string()).unwrap_err().kind(),
        ErrorKind::BadProof
    );

    // This is true of the user's `up` and false of the prelude's.
    let own = proof_in(
        &scope_with("define up(P) has h :- B iff P(h, B)"),
        "up(P) = P",
    )
    .to_json();
    let definition = prover().verify(&own).unwrap().definitions()[0];
    assert!(
        definition.meaning().is_none() && Some(definition) != Scope::default().definition("up")
    );
    let mut without: Value = own.parse().unwrap();
    without["definitions"] = json!([]);
    assert!(prover().verify(&without.to_string()).is_err());
}

#[test]
fn every_lemma_of_the_prelude_is_derived() {
    let lemmas: Vec<&Law> = Law::of_the_prelude().iter().collect();
    assert!(lemmas.len() > 10 && prover().derive(&lemmas).iter().all(Option::is_some));
}

#[test]
fn terms_keep_their_definitions_through_serde_and_their_limits_through_operators() {
    let term = scope_with("define up(P) is P | 1\ndefine twice(P) is up(up(P))")
        .term("twice({a :- b.})")
        .unwrap();
    assert_eq!(
        serde_json::from_str::<Term>(&serde_json::to_string(&term).unwrap()).unwrap(),
        term
    );
    let deep = (0..100_000).fold(term.clone(), |whole, _| whole * &term);
    assert_eq!(
        deep.evaluate(None, &Limits::default()).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert!(serde_json::to_string(&deep).is_err());
}

#[test]
fn a_family_is_free_outside_its_domain() {
    let definition = "define g(P) has h :- B iff P(h, B) \
                      and some f: (all a: a in B => P(a, f(a))) and f(h) = {}";
    let claim = scope_with(definition).claim("g(P) <= facts(P)").unwrap();
    let verdict = prover().prove(&claim);
    assert!(matches!(verdict, Ok(Verdict::Refuted(_))), "{verdict:?}");
}

/// The witness is `(A - X) | X`, which is `A` before the search sees it.
#[test]
fn a_witness_is_found_where_a_definitions_equation_collapses() {
    let scope = scope_with(include_str!("../data/own.hl"));
    let claim = "bcompl(heads(bimplies(1, R))) <= pool(bimplies(reduce(R), R))";
    assert!(prover().verify(&proof_in(&scope, claim).to_json()).is_ok());
}
