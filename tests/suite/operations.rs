//! Both representations against the naive reference, and the limits on size.

use hornlab::{Alphabet, ErrorKind, Limits, Op, Program, Term, Verdict};
use proptest::prelude::*;

use crate::naive::{self, to_program};
use crate::strategies::{seeded, two_programs};
use crate::{program, prover};

/// Either side of where words give way to sparse storage, and of a word of bits.
const SIZES: &[usize] = &[1, 2, 3, 5, 6, 7, 8, 64, 65, 130];

fn evaluate(text: &str, alphabet: Option<Alphabet>) -> hornlab::Result<Program> {
    text.parse::<Term>()?
        .evaluate(alphabet.as_ref(), &Limits::default())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_operator_agrees_with_the_reference((n, p, r) in two_programs(SIZES)) {
        for op in Op::all().filter(|op| n <= 8 || !matches!(op, Op::Full | Op::Complement)) {
            let [p, r] = naive::arguments(op, [p.clone(), r.clone()]);
            let arguments = [&p, &r].map(|rules| Term::from(&to_program(rules, n)));
            let term = Term::apply(op, &arguments[..op.arity()])?;
            let value = term.evaluate(Some(&naive::alphabet(n)), &Limits::default())?;
            prop_assert_eq!(value, to_program(&naive::apply(op, n, &p, &r), n), "{} on {} atoms", term, n);
        }
    }

    #[test]
    fn every_predicate_agrees_with_its_definition((n, p, r) in two_programs(&[1, 2, 3, 6, 7]), is_nested: bool) {
        let r = if is_nested { &r | &p } else { r };
        let states = naive::subsets(&(0..n).collect());
        let is_below = |p, r| states.iter().all(|state| naive::step(p, state).is_subset(&naive::step(r, state)));
        let expected = [
            ("P = R", p == r),
            ("P <= R", p.is_subset(&r)),
            ("P <~ R", is_below(&p, &r)),
            ("P ~= R", is_below(&p, &r) && is_below(&r, &p)),
            ("interp(P)", p.iter().all(|(_, body)| body.is_empty())),
            ("krom(P)", p.iter().all(|(_, body)| body.len() <= 1)),
            ("minimalist(P)", naive::apply(Op::Heads, n, &p, &p).len() == p.len()),
            ("closed(P)", naive::apply(Op::BodyUnion, n, &p, &p) == p),
            ("disjoint(P, R)", naive::apply(Op::BodyIntersection, n, &p, &r).iter().all(|(_, body)| body.is_empty())),
        ];
        for (statement, is_true) in expected {
            let [p, r] = [&p, &r].map(|rules| to_program(rules, n).to_string());
            let claim = statement.replace('P', &p).replace('R', &r);
            let verdict = prover().with_alphabet(Some(naive::alphabet(n))).prove(&claim.parse()?)?;
            let agrees = matches!((is_true, verdict), (true, Verdict::Proved(_)) | (false, Verdict::Refuted(_)));
            prop_assert!(agrees, "{}", claim);
        }
    }
}

#[test]
fn a_result_that_would_explode_is_refused_by_name() {
    let wide = format!(
        "{{x0 :- {}}}",
        (0..40).map(naive::name).collect::<Vec<_>>().join(", ")
    );
    for (text, operation) in [
        ("Full", "Full"),
        ("compl(0)", "compl"),
        (&format!("bpow({wide})"), "bpow"),
    ] {
        let error = evaluate(text, Some(naive::alphabet(40))).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.message().contains(operation),
            "{error}"
        );
    }
    let composition: Term = format!("{wide} * (1 | A)").parse().unwrap();
    let error = composition
        .evaluate(None, &Limits::default().with_size(10_000))
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit && error.message().contains("compose"),
        "{error}"
    );
}

#[test]
fn the_star_of_a_permutation_does_not_wait_for_its_powers_to_repeat() {
    let lengths = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];
    let cycle = |length: usize| {
        format!(
            "({})",
            (0..length)
                .map(|at| format!("c{length}_{at} "))
                .collect::<String>()
        )
    };
    let star = evaluate(
        &format!("star(perm({}))", lengths.map(cycle).join(", ")),
        None,
    )
    .unwrap();
    assert_eq!(
        star.len(),
        lengths.iter().map(|length| length * length).sum::<usize>()
    );
}

#[test]
fn a_permutation_keeps_the_other_atoms_in_place() {
    assert_eq!(
        evaluate("perm((a b))", "a, b, c".parse().ok()).unwrap(),
        program("{a :- b. b :- a. c :- c.}")
    );
}

#[test]
fn expand_refuses_a_map_that_breaks_the_theorems_conditions() {
    for (map, complaint) in [
        ("{c :- a. c :- b.}", "disjoint"),
        ("{c :- a.}", "`b` has none"),
        ("{c :- a, b.}", "exactly one"),
    ] {
        let error = evaluate(&format!("expand({{a :- b.}}, {map})"), None).unwrap_err();
        assert!(error.message().contains(complaint), "{error}");
    }
}

#[test]
fn output_is_sorted_by_text_and_not_by_first_mention() {
    assert_eq!(
        program("{z :- y, b. a :- z. m.}").to_string(),
        "{a :- z. m. z :- b, y.}"
    );
}
