//! The checker trusts the reading, so it is held against the evaluator on random statements.

use super::sorts_of;
use crate::logic::Logic;
use crate::logic::model::Model;
use crate::operator::{Operator, Predicate};
use crate::program::{Alphabet, Rules};
use crate::refute::random_program;
use crate::scheme::{Scope, Statement, Term};

const VARIABLES: [&str; 5] = ["P", "I", "T", "K", "X"];
/// What makes a program of each variable's sort from any program.
const SORTED: [&str; 5] = ["P", "heads(P)", "P & 1", "bor(P)", "proper(bor(P))"];
const FORMS: [&str; 16] = [
    "1 | P",
    "star(1 | P)",
    "P * R",
    "P * R",
    "P | R",
    "star(P)",
    "proper(bpow(P))",
    "closure(P)",
    "supported(P)",
    "forever(P)",
    "diverges(P)",
    "domain(P)",
    "antidomain(P)",
    "converse(P)",
    "P - A",
    "up(P)",
];

fn random_term(rng: &mut fastrand::Rng, depth: usize, forms: &[Term]) -> Term {
    if depth == 0 || rng.u8(..5) == 0 {
        return Term::named(VARIABLES[rng.usize(..VARIABLES.len())]);
    }
    let arguments = ["P", "R"].map(|name| (name.into(), random_term(rng, depth - 1, forms)));
    forms[rng.usize(..forms.len())].instantiate(&arguments.into())
}

internal_tests!(the_reading_of_a_statement_is_true_just_if_the_statement_is);

fn the_reading_of_a_statement_is_true_just_if_the_statement_is() {
    let mut rng = fastrand::Rng::with_seed(1);
    let meter = crate::limits::Limits::default().start();
    let parsed = |text: &&str| Scope::default().term(text).unwrap();
    let mut forms: Vec<Term> = FORMS.iter().chain(&FORMS).map(parsed).collect();
    forms.extend(Operator::all().map(|op| {
        let last = if op.needs_interpretation() {
            parsed(&"heads(R)")
        } else {
            Term::named("R")
        };
        Term::node(
            op,
            [Term::named("P"), last][2 - op.arity()..].iter().cloned(),
        )
    }));
    let sorts = [("I", 0), ("T", 1), ("K", 2), ("X", 2), ("X", 3)]
        .map(|(name, sort)| sorts_of(&Term::named(name))[sort].clone());
    let sorted = SORTED.each_ref().map(parsed);
    let mut seen = [0; 2];
    for round in 0..6000 {
        let predicate = [
            Predicate::Subset,
            Predicate::Below,
            Predicate::Equal,
            Predicate::Krom,
            Predicate::Interpretation,
        ][round % 5];
        let statement = Statement::new(
            predicate,
            (0..predicate.arity())
                .map(|_| random_term(&mut rng, 1 + round % 3, &forms))
                .collect::<Vec<_>>(),
        );
        let n = 2 + round % 2;
        let alphabet = Alphabet::of([""; 0]).padded(n);
        let mut logic = Logic::for_a_search(&alphabet);
        let reading = logic.pointwise(&statement, &sorts);
        let consequence = logic.pointwise_consequence(&statement, &sorts);
        for _ in 0..6 {
            let programs = sorted.each_ref().map(|term| {
                let any = random_program(&mut rng, n);
                term.rules_with(&alphabet, &meter, &|_| Some(any.clone()))
                    .unwrap()
            });
            let variable = |name: &Term| {
                VARIABLES
                    .iter()
                    .position(|own| Term::named(own) == *name)
                    .map(|place| programs[place].clone())
            };
            let value = |term: &Term| term.rules_with(&alphabet, &meter, &variable).unwrap();
            let values: Vec<Rules> = statement.terms.iter().map(value).collect();
            let expected =
                Rules::satisfy(predicate, n, &values.iter().collect::<Vec<_>>(), &meter).unwrap();
            let mut model = Model::new(&logic, n, &value);
            assert!(
                reading.is_none_or(|formula| model.holds(formula) == expected),
                "{statement}"
            );
            assert!(!expected || model.holds(consequence), "{statement}");
            seen[usize::from(expected)] += usize::from(reading.is_some());
        }
        assert!(!logic.is_spoilt());
    }
    assert!(seen.iter().all(|&count| count > 4000), "{seen:?}");
}
