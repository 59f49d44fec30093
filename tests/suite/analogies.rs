//! Justifications and solutions of proportions.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use hornlab::{Analogist, Justifications, Limits, Op, Outcome, Term};

use crate::cases::rows;
use crate::justified::{apply, assert_justifies, programs_of};
use crate::naive::{self, Rules, to_program};
use crate::{program, unhurried};

fn justify(analogist: &Analogist, texts: [&str; 4]) -> Justifications {
    analogist.justify(texts.map(program).each_ref()).unwrap()
}

pub fn analogist() -> Analogist {
    Analogist::default().with_limits(unhurried())
}

pub fn best_only() -> Analogist {
    analogist().with_top(1)
}

#[test]
fn a_proportion_fails_only_with_a_reason() {
    let Outcome::Fails(reason) = justify(&best_only(), ["{a}", "{b}", "{a}", "{c}"]).outcome else {
        panic!()
    };
    assert!(reason.contains("P and R are the same"));
    let Outcome::Fails(reason) = justify(&best_only(), ["{a}", "{b}", "{c}", "{b}"]).outcome else {
        panic!()
    };
    assert!(reason.contains("Q and S are the same"));
}

#[test]
fn a_restricted_algebra_is_kept_to_and_can_be_exhausted() {
    let texts = ["{a}", "{a, b}", "{c}", "{b, c}"];
    let found = justify(&best_only().with_ops(&[Op::SymmetricDifference]), texts);
    assert_eq!(found.justifications[0].f.to_string(), "symdiff(X, {b})");
    let sets_only = best_only()
        .with_ops(&[Op::Union, Op::Difference])
        .without_literals();
    for hopeless in [&sets_only, &best_only().with_max_cost(2)] {
        let found = justify(hopeless, texts);
        assert!(
            found.is_exhausted && matches!(found.outcome, Outcome::Fails(_)),
            "{found:?}"
        );
    }
    let found = justify(&sets_only.with_given("B", &program("{b}")).unwrap(), texts);
    assert_eq!(
        (
            found.justifications[0].f.variables(),
            found.justifications[0].cost
        ),
        (vec!["B", "X"], 6)
    );
}

#[test]
fn the_best_few_are_distinct_as_functions() {
    let programs = ["{a}", "{a, b}", "{c}", "{b, c}"].map(program);
    let [p, q, r, s] = programs.each_ref();
    let found = analogist()
        .with_top(4)
        .infer(&[(p, q), (r, s)])
        .unwrap()
        .justifications;
    assert!(found.len() == 4 && found.is_sorted_by_key(|justification| justification.short_cost));
    for (one, other) in found
        .iter()
        .enumerate()
        .flat_map(|(at, one)| found[..at].iter().map(move |other| (one, other)))
    {
        let prover = crate::prover().with_alphabet("a, b, c".parse().ok());
        let same = format!("{} = {}", one.f, other.f).parse().unwrap();
        assert!(
            matches!(prover.prove(&same), Ok(hornlab::Verdict::Refuted(_))),
            "{same}"
        );
    }
}

#[test]
fn the_classical_set_proportion_is_among_the_first_three() {
    let programs = [
        "{noun, singular, locative}",
        "{noun, plural, locative}",
        "{noun, singular, ablative, mine}",
    ]
    .map(program);
    let solutions = analogist().solve(programs.each_ref()).unwrap().solutions;
    let classical = solutions
        .iter()
        .take(3)
        .find(|solution| solution.is_classical)
        .unwrap();
    assert_eq!(classical.s, program("{noun, plural, ablative, mine}"));
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    let row = rows("arrows")
        .into_iter()
        .find(|row| row[6] == "3" && row[5].len() > 1)
        .unwrap();
    let [p, q, r, s] = &programs_of(&row);
    let analogist = analogist();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        format!(
            "{:?}",
            pool.install(|| analogist.clone().with_max_cost(7).infer(&[(p, q), (r, s)]))
        )
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn an_interrupted_search_gives_the_lookup_and_calls_it_trivial() {
    let stopped =
        best_only().with_limits(Limits::default().with_interrupt(Arc::new(AtomicBool::new(true))));
    let found = justify(
        &stopped,
        [
            "{a :- b.}",
            "{b :- a, c. c.}",
            "{c :- a.}",
            "{a :- c. b :- b.}",
        ],
    );
    assert!(
        found.outcome == Outcome::Holds && found.is_trivial && !found.is_cheapest,
        "{found:?}"
    );
    assert_eq!(Some(found.justifications[0].cost), found.lookup_cost);
}

#[test]
fn one_operation_is_found_between_programs_of_a_thousand_rules() {
    const N: usize = 200;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut random = |heads: Vec<usize>| {
        let rules: Rules = heads
            .into_iter()
            .map(|head| (head, (0..rng.usize(..4)).map(|_| rng.usize(..N)).collect()))
            .collect();
        to_program(&rules, N)
    };
    let mut heads = fastrand::Rng::with_seed(2);
    // Some heads get several rules, and some get none.
    let [p, r, constant] =
        [1000, 1000, 300].map(|rules| random((0..rules).map(|_| heads.usize(..N)).collect()));
    let schemes = [
        "X | C",
        "X [|] C",
        "C [-] X",
        "X * C",
        "C * X",
        "X [|] X",
        "bor(X)",
        "bcompl(X)",
        "X [|] square({x3, x9})",
    ];
    for scheme in schemes {
        let planted = scheme
            .parse::<Term>()
            .unwrap()
            .substitute("C", &(&constant).into())
            .unwrap();
        let [q, s] = [&p, &r].map(|x| apply(&planted, x, &naive::alphabet(N)));
        let best = best_only()
            .infer(&[(&p, &q), (&r, &s)])
            .unwrap()
            .justifications
            .remove(0);
        assert_justifies(&best, [&p, &q, &r, &s]);
        assert!(
            best.short_cost <= planted.cost(),
            "{scheme} at cost {}",
            best.cost
        );
    }
}
