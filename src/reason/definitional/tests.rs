//! The prover from the definitions on its own, with no sample to keep false claims away from it.

use std::time::Duration;

use rayon::prelude::*;

use super::Definitional;
use crate::checker::{Proof, Sequent};
use crate::laws::Law;
use crate::limits::Limits;
use crate::logic::Logic;
use crate::operator::{Operator, Predicate};
use crate::proof::Builder;
use crate::reason::Prover;
use crate::refute::{Refuter, Sampler, Search, World};
use crate::scheme::{Claim, Names, Notation, Scope, Statement, Term, Universe};
use crate::sketch::testing;

fn prover() -> Prover {
    Prover::default()
        .without_laws()
        .with_limits(Limits::default().without_clock())
}

/// Whether one of the two searches claims a proof. The checker is not asked, so that it cannot hide a fault of the search.
fn is_proved_blindly(claim: &Claim, milliseconds: u64) -> bool {
    let problem = prover().problem(claim).unwrap();
    let rulebook = problem.rulebook();
    let context = problem.context_of(&rulebook, problem.samples(&[], [0; 4]));
    [Definitional::prove, Definitional::prove_by_cuts]
        .iter()
        .any(|search| {
            let work = problem.meter.work(Duration::from_millis(milliseconds));
            let mut definitional = Definitional::new(&problem, &context);
            let fact = search(
                &mut definitional,
                &problem.claim.goal,
                &work,
                &mut Builder::default(),
            );
            fact.unwrap().is_some()
        })
}

/// The true claims of a table, about the definitions of this worksheet.
fn true_claims(table: &str, worksheet: &str) -> Vec<Claim> {
    let mut scope = Scope::default();
    scope.define_all(worksheet).unwrap();
    let rows = table
        .lines()
        .filter(|row| !row.starts_with('#') && !row.starts_with("false"));
    rows.filter_map(|row| row.split('\t').find_map(|cell| scope.claim(cell).ok()))
        .collect()
}

fn theory() -> Vec<Claim> {
    true_claims(
        include_str!("../../../tests/data/theory.tsv"),
        include_str!("../../../tests/data/theory.hl"),
    )
}

/// A claim that differs from a true one in one place.
fn near_miss(claim: &Claim, rng: &mut fastrand::Rng) -> Claim {
    let mut changed = claim.clone();
    match rng.u8(..6) {
        0 if !claim.conditions.is_empty() => {
            _ = changed
                .conditions
                .remove(rng.usize(..claim.conditions.len()));
        }
        1 if claim.goal.predicate.is_relation() => {
            changed.goal = Statement {
                predicate: Predicate::Subset,
                ..claim.goal.reversed()
            }
        }
        _ => {
            let side = &mut changed.goal.terms[rng.usize(..claim.goal.terms.len())];
            let (path, part) = side.places().nth(rng.usize(..side.nodes())).unwrap();
            let ops: Vec<Operator> = Operator::all()
                .chain(
                    claim
                        .definitions()
                        .iter()
                        .filter_map(|own| own.0.as_operator()),
                )
                .filter(|op| op.arity() == part.arguments().len())
                .collect();
            *side = side.replaced(
                &path,
                &Term::node(
                    ops[rng.usize(..ops.len())],
                    part.arguments().iter().cloned(),
                ),
            );
        }
    }
    changed
}

fn is_false(claim: &Claim) -> bool {
    let refutes = |problem: crate::reason::problem::Problem| {
        Refuter::new(&problem.claim, &problem.universe, &problem.meter).search(&[Search::Sample {
            atoms: 4,
            tries: 100,
        }])
    };
    prover()
        .problem(claim)
        .and_then(refutes)
        .is_ok_and(|found| found.is_some())
}

internal_tests!(
    no_near_miss_of_a_law_is_proved,
    no_near_miss_of_a_users_theory_is_proved,
    nothing_is_proved_that_fails_only_on_many_atoms,
    no_sketch_has_a_false_sentence_or_a_name_that_it_did_not_bring_in
);

fn no_near_miss_of_a_law_is_proved() {
    let mut rng = fastrand::Rng::with_seed(1);
    let claims = Law::built_in()
        .iter()
        .cycle()
        .take(7000)
        .map(|law| near_miss(law.claim(), &mut rng));
    let claims: Vec<Claim> = claims
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .collect();
    let false_ones: Vec<&Claim> = claims.par_iter().filter(|claim| is_false(claim)).collect();
    assert!(false_ones.len() > 3000, "{}", false_ones.len());
    assert_eq!(
        false_ones
            .par_iter()
            .find_any(|claim| is_proved_blindly(claim, 4)),
        None
    );
    // With the same budget most true claims are proved, so the test above is no test of the budget.
    let proved = Law::built_in()
        .par_iter()
        .filter(|law| is_proved_blindly(law.claim(), 4))
        .count();
    assert!(4 * proved > 3 * Law::built_in().len(), "{proved}");
}

fn no_near_miss_of_a_users_theory_is_proved() {
    let mut rng = fastrand::Rng::with_seed(2);
    let theory = theory();
    let claims = theory.iter().cycle().take(700);
    let claims: Vec<Claim> = claims.map(|claim| near_miss(claim, &mut rng)).collect();
    let false_ones: Vec<&Claim> = claims.par_iter().filter(|claim| is_false(claim)).collect();
    assert!(false_ones.len() > 300, "{}", false_ones.len());
    assert_eq!(
        false_ones
            .par_iter()
            .find_any(|claim| is_proved_blindly(claim, 10)),
        None
    );
    let proved = theory
        .par_iter()
        .filter(|claim| is_proved_blindly(claim, 10))
        .count();
    assert!(4 * proved > 3 * theory.len(), "{proved}");
}

fn nothing_is_proved_that_fails_only_on_many_atoms() {
    for power in 3..=12 {
        let below = (0..power)
            .map(|lower| format!("K^{lower}"))
            .collect::<Vec<_>>()
            .join(" | ");
        for claim in [
            format!("P^{power} * 0 = P^{} * 0", power + 1),
            format!("omega(P) <= P^{power} * 0"),
            format!("star(K) <= {below} if krom(K)"),
            format!(
                "bpow(P) <= heads(P) | {} | P",
                (1..power)
                    .map(|count| vec!["bor(P)"; count].join(" [|] "))
                    .map(|sum| format!("({sum})"))
                    .collect::<Vec<_>>()
                    .join(" | ")
            ),
        ] {
            assert!(!is_proved_blindly(&claim.parse().unwrap(), 60), "{claim}");
        }
    }
}

fn no_sketch_has_a_false_sentence_or_a_name_that_it_did_not_bring_in() {
    const TABLES: [&str; 4] = [
        include_str!("../../../tests/data/claims.tsv"),
        include_str!("../../../tests/data/identities.tsv"),
        include_str!("../../../tests/data/hard.tsv"),
        include_str!("../../../tests/data/fixed-points.tsv"),
    ];
    let mut claims = theory();
    claims.extend(TABLES.iter().flat_map(|table| true_claims(table, "")));
    claims.extend(Law::built_in().iter().map(|law| law.claim.clone()));
    let prover = prover().with_limits(
        Limits::default()
            .with_time(Duration::from_millis(300))
            .without_clock(),
    );
    let evaluated = |claim: &Claim| {
        let Ok(crate::reason::Verdict::Proved(whole)) = prover.prove(claim) else {
            return [0; 2];
        };
        let proofs = whole.with_lemmas().into_iter();
        proofs
            .map(|proof| [check_sketches(proof), check_cuts(proof)])
            .fold([0; 2], sum)
    };
    let evaluated = claims.par_iter().map(evaluated).reduce(|| [0; 2], sum);
    assert!(
        evaluated.iter().all(|&count| count > 10_000),
        "{evaluated:?}"
    );
}

fn sum(first: [usize; 2], second: [usize; 2]) -> [usize; 2] {
    [first[0] + second[0], first[1] + second[1]]
}

/// Gives how often a sentence was evaluated.
fn check_sketches(proof: &Proof) -> usize {
    let universe = proof.universe();
    let mut evaluated = 0;
    for (goal, assumptions, certificate) in proof.certificates() {
        if certificate.has_a_reading() {
            continue;
        }
        let sequent = Sequent {
            universe: &universe,
            assumptions: &assumptions,
            goal,
        };
        let terms = [&goal.terms[..], &certificate.programs].concat();
        evaluated += in_worlds(&universe, 2, &terms, &assumptions, |worlds| {
            testing::check(certificate, sequent, worlds)
        });
    }
    evaluated
}

/// The same for the facts that are proved by cuts.
fn check_cuts(proof: &Proof) -> usize {
    let universe = proof.universe();
    let mut evaluated = 0;
    for fact in 0..proof.facts.len() {
        let mut terms = proof.facts[fact].statement.terms.clone();
        let mut assumptions = Vec::new();
        let Some(halves) = proof.halves_by_cuts(fact) else {
            continue;
        };
        for (_, given, certificate) in halves {
            terms.extend(certificate.programs.iter().cloned());
            assumptions.extend(given.iter().map(|&own| proof.facts[own].statement.clone()));
        }
        evaluated += in_worlds(&universe, 3, &terms, &assumptions, |worlds| {
            let check = |logic: &mut Logic| {
                let names = Names::default();
                let sentences =
                    proof.narrated(fact, &usize::to_string, &names, Notation::Ascii, logic);
                // A thing that no sentence has brought in has no name.
                assert!(
                    sentences.iter().all(|own| !own.text.contains('?')),
                    "{}",
                    proof.claim
                );
                testing::check_truth(&sentences, logic, worlds)
            };
            Logic::with(&universe.atoms, check).unwrap()
        });
    }
    evaluated
}

/// Runs the check on some worlds in which the assumptions hold. They have at least so many atoms, if the alphabet is free.
fn in_worlds(
    universe: &Universe,
    fewest_atoms: usize,
    terms: &[Term],
    assumptions: &[Statement],
    check: impl FnOnce(&[testing::World]) -> usize,
) -> usize {
    let meter = Limits::default().without_clock().start();
    let atoms = if universe.is_fixed {
        universe.atoms.len()
    } else {
        universe.atoms.len().max(fewest_atoms)
    };
    let terms = terms
        .iter()
        .chain(assumptions.iter().flat_map(|given| &given.terms));
    let mut sampler = Sampler::new(terms, assumptions, universe);
    let draws = if atoms <= 3 { 100 } else { 0 };
    let samples: Vec<_> = (0..draws)
        .filter_map(|_| sampler.draw(atoms, &meter))
        .take(12)
        .collect();
    let value_in = |sample: &World, term: &Term| value(term, &sampler.variables, sample);
    let values: Vec<_> = samples
        .iter()
        .map(|sample| move |term: &Term| value_in(sample, term))
        .collect();
    let worlds: Vec<testing::World> = values.iter().map(|value| (atoms, value as _)).collect();
    check(&worlds)
}

/// The definitions speak of any programs, so this leaves out the evaluator's check of sorts.
fn value(term: &Term, variables: &[std::sync::Arc<str>], sample: &World) -> crate::program::Rules {
    let meter = Limits::default().without_clock().start();
    match (term.operator(), term.variable()) {
        (Some(op), _) => {
            let arguments: Vec<_> = term
                .arguments()
                .iter()
                .map(|argument| value(argument, variables, sample))
                .collect();
            crate::program::Rules::apply(
                op,
                sample.alphabet.len(),
                &arguments.iter().collect::<Vec<_>>(),
                &meter,
            )
            .unwrap()
        }
        (_, Some(name)) => sample.values[variables.binary_search(name).unwrap()].clone(),
        _ => term.value(&sample.alphabet, &meter).unwrap().rules,
    }
}
