//! `fails`, `no solution` and "none is cheaper" against a search that prunes nothing.

use hornlab::{Alphabet, Limits, Op, Outcome, Program, Term};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::analogies::analogist;
use crate::naive::{self, to_program};
use crate::strategies::{rules, seeded};

const MOST_COST: usize = 5;

/// A scheme, and whether it is plainly an interpretation.
type Scheme = (Term, bool);

/// Every well-sorted scheme over `X`, `B` and the operators, cheapest first.
fn all_schemes(ops: &[Op], b_is_interpretation: bool) -> Vec<Term> {
    let [x, b] = ["X", "B"].map(|name| name.parse::<Term>().unwrap());
    let constants = ops.iter().filter(|op| op.arity() == 0).map(|&op| {
        (
            Term::apply(op, &[]).unwrap(),
            matches!(op, Op::Empty | Op::Atoms),
        )
    });
    let mut levels: Vec<Vec<Scheme>> = vec![
        Vec::new(),
        constants
            .chain([(x, false), (b.clone(), b_is_interpretation)])
            .collect(),
    ];
    for cost in 2..=MOST_COST {
        let unary = levels[cost - 1].iter().map(|only| vec![only]);
        let splits = (1..cost - 1).map(|left| (&levels[left], &levels[cost - 1 - left]));
        let binary = splits.flat_map(|(lefts, rights)| {
            lefts
                .iter()
                .flat_map(move |left| rights.iter().map(move |right| vec![left, right]))
        });
        let mut level = Vec::new();
        for arguments in unary.chain(binary) {
            let (last, is_interpretation) = arguments[arguments.len() - 1];
            for &op in ops.iter().filter(|op| op.arity() == arguments.len()) {
                let is_edit = matches!(op, Op::Unfold | Op::Rename | Op::Guard);
                if (*is_interpretation || !op.example().variables().contains(&"I"))
                    && (!is_edit || *last == b)
                {
                    let terms: Vec<Term> = arguments.iter().map(|(term, _)| term.clone()).collect();
                    level.push((
                        Term::apply(op, &terms).unwrap(),
                        matches!(op, Op::Heads | Op::Bodies | Op::Facts | Op::Omega),
                    ));
                }
            }
        }
        levels.push(level);
    }
    levels.into_iter().flatten().map(|(term, _)| term).collect()
}

fn value(scheme: &Term, x: &Program, b: &Program, alphabet: &Alphabet) -> Option<Program> {
    let closed = scheme
        .substitute("X", &x.into())
        .unwrap()
        .substitute("B", &b.into())
        .unwrap();
    closed
        .evaluate(Some(alphabet), &Limits::default().with_size(2000))
        .ok()
}

fn alphabets_and_programs() -> impl Strategy<Value = (usize, [naive::Rules; 3])> {
    select(&[2, 3, 7][..]).prop_flat_map(|n| (Just(n), [rules(n), rules(n), rules(n)]))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_verdict_denies_a_scheme_that_fits(
        (n, programs) in alphabets_and_programs(),
        ops in subsequence(Op::all().collect::<Vec<_>>(), 1..=4),
        are_interpretations: [bool; 3],
        planted: prop::sample::Index,
        is_spoilt in prop::bool::weighted(0.25),
        top in select(&[1, 3, 5][..]),
    ) {
        let as_chosen = |at: usize| if are_interpretations[at] { naive::apply(Op::Heads, n, &programs[at], &programs[at]) } else { programs[at].clone() };
        let ([p, r, b], alphabet) = ([0, 1, 2].map(|at| to_program(&as_chosen(at), n)), naive::alphabet(n));
        let schemes = all_schemes(&ops, b.is_interpretation());
        let image = |scheme, x| value(scheme, x, &b, &alphabet);
        let (Some(q), Some(s)) = (image(planted.get(&schemes), &p), image(planted.get(&schemes), &r)) else { return Ok(()) };
        let (q, s) = if is_spoilt { (s, q) } else { (q, s) };
        let maps = |scheme, from, to: &Program| image(scheme, from).as_ref() == Some(to);
        let least = schemes.iter().find(|scheme| maps(scheme, &p, &q) && maps(scheme, &r, &s)).map(Term::cost);

        let brief = crate::unhurried().with_time(std::time::Duration::from_millis(100));
        let analogist = analogist().with_limits(brief).with_ops(&ops).without_literals().with_top(top).with_given("B", &b)?;
        let found = analogist.infer(&[(&p, &q), (&r, &s)])?;
        if let Some(least) = least {
            let best = found.justifications.first().map(|best| best.short_cost);
            let claims_more = found.is_cheapest || found.is_shortest || found.is_exhausted || found.complete_to >= least;
            prop_assert!(!matches!(found.outcome, Outcome::Fails(_)), "{found:?}");
            prop_assert!(!claims_more || best.is_some_and(|best| best <= least), "{least}: {found:?}");
        }
        if schemes.iter().any(|scheme| maps(scheme, &p, &q)) {
            let solved = analogist.solve_arrow([&p, &q, &r])?;
            prop_assert!(!solved.is_exhausted || !solved.solutions.is_empty());
        }
    }
}

#[test]
fn an_ill_sorted_shortening_does_not_displace_the_scheme() {
    let programs = ["{a}", "{a :- a. b :- a.}", "{b}", "{a :- b. b :- b.}"].map(crate::program);
    let [p, q, r, s] = programs.each_ref();
    let found = analogist()
        .with_ops(&[Op::Square, Op::Heads])
        .without_literals()
        .infer(&[(p, q), (r, s)])
        .unwrap();
    assert_eq!(found.justifications[0].f.to_string(), "square(heads(X))");
}
