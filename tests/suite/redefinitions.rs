//! Definitions, redefinitions and macros in a random order, held against a plain evaluator.

use std::rc::Rc;
use std::time::Duration;

use fastrand::Rng;
use hornlab::{Counterexample, Notation, Op, Prover, Scope, Term, Typeset, Verdict};

use crate::generated::{
    Claim, Named, PARAMETERS, Scheme, Statement, Theory, pick, random_programs,
};
use crate::naive::{self, Rules};
use crate::{prover, prover_within, value_at};

/// So few that most are given again. The first three hide the prelude's, and capitals may be macros.
const NAMES: [&str; 7] = ["closure", "up", "transitive", "k", "m", "F", "G"];

fn call(named: &Rc<Named>) -> Scheme {
    let arguments = (0..named.arity).map(|place| Scheme::Variable(place % 2));
    Scheme::Call(named.clone(), arguments.collect())
}

/// Defines `k` twice, in words that are the same though the two operators in them have changed places.
fn add_look_alikes(theory: &mut Theory, rng: &mut Rng) {
    let mut operator = |theory: &mut Theory| loop {
        let named = theory.define("up", rng);
        if named.is_operator() && named.arity == 1 {
            return named;
        }
    };
    let earlier = operator(theory);
    let by_macro = theory.define_as("F", call(&earlier));
    let later = operator(theory);
    for [left, right] in [[&by_macro, &later], [&later, &by_macro]] {
        let difference = Scheme::BuiltIn(Op::Difference, vec![call(left), call(right)]);
        theory.define_as("k", difference);
    }
}

fn shuffled_theory(rng: &mut Rng) -> Theory {
    let mut theory = Theory::new();
    for _ in 0..rng.usize(3..=7) {
        if rng.u8(..8) == 0 {
            add_look_alikes(&mut theory, rng);
        } else {
            theory.define(pick(rng, &NAMES), rng);
        }
    }
    theory
}

/// Each with its own seed, so that a failure can be repeated alone.
fn theories(count: u64) -> impl Iterator<Item = (Theory, Rng)> {
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        (shuffled_theory(&mut rng), rng)
    })
}

fn quick_prover(scope: &Scope) -> Prover {
    prover_within(Duration::from_millis(50)).with_names_of(scope)
}

fn assert_means(term: &Term, scheme: &Scheme, theory: &Theory, rng: &mut Rng) {
    for n in 1..=3 {
        let variables = random_programs(n, rng);
        assert_eq!(
            value_at(term, n, &variables).unwrap(),
            scheme.value(n, &variables),
            "{term} at {variables:?} after {:#?}",
            theory.statements
        );
    }
}

fn refutes(counterexample: &Counterexample, claim: &Claim) -> bool {
    let Counterexample {
        alphabet, bindings, ..
    } = counterexample;
    let value_of = |variable: &&str| {
        let bound = bindings.iter().find(|(name, _)| name == variable);
        bound.map_or_else(Rules::new, |(_, own)| naive::from_program(own, alphabet))
    };
    let variables: Vec<Rules> = PARAMETERS.iter().map(value_of).collect();
    !claim.holds(alphabet.len(), &variables)
}

#[test]
fn each_definition_keeps_its_meaning_and_is_printed_so_that_it_reads_back() {
    let mut hidden = 0;
    for (theory, mut rng) in theories(200) {
        for (named, definition) in &theory.history {
            let Some(definition) = definition.filter(|_| named.is_operator() && !named.is_macro())
            else {
                continue;
            };
            let scheme = call(named);
            let variables = (0..named.arity).map(|place| Term::var(PARAMETERS[place % 2]).unwrap());
            let term = definition.apply(&Vec::from_iter(variables)).unwrap();
            assert_means(&term, &scheme, &theory, &mut rng);

            let shown = term.shown_in(&theory.scope, Notation::Ascii);
            assert_eq!(theory.scope.term(&shown.text).as_ref(), Ok(&term));
            // The definitions that are printed with it must say the truth too.
            let mut as_printed = theory.scope.clone();
            for definition in &shown.hidden {
                as_printed.define(&definition.to_string()).unwrap();
            }
            let reread = as_printed.term(&shown.text).unwrap();
            assert_means(&reread, &scheme, &theory, &mut rng);
            hidden += shown.hidden.len();
        }
    }
    assert!(hidden > 300, "{hidden}");
}

#[test]
fn every_verdict_agrees_with_the_plain_evaluator() {
    let mut proved = 0;
    let mut refuted = 0;
    for (theory, mut rng) in theories(80) {
        let prover = quick_prover(&theory.scope);
        let latest = theory.visible.iter().rfind(|own| own.is_operator());
        let about_the_latest = Claim {
            goal: Statement::Relation("<=", Scheme::Variable(0), call(latest.unwrap())),
            conditions: Vec::new(),
        };
        let any = theory.claim(&mut rng);
        let plausible = theory.plausible_claim(&mut rng);
        for claim in [about_the_latest, any, plausible] {
            let context = format!("{} after {:#?}", claim.text(), theory.statements);
            match prover
                .prove(&theory.scope.claim(&claim.text()).unwrap())
                .unwrap()
            {
                Verdict::Proved(proof) => {
                    assert!(claim.survives(3, 12, &mut rng), "{context}");
                    assert!(prover.verify(&proof.to_json()).is_ok(), "{context}");
                    proved += 1;
                }
                Verdict::Refuted(counterexample) => {
                    assert!(refutes(&counterexample, &claim), "{context}");
                    refuted += 1;
                }
                _ => {}
            }
        }
    }
    assert!(proved > 40 && refuted > 40, "{proved}, {refuted}");
}

/// The terms of a printed proof's main chain. Two spaces set a reason apart.
fn main_chain(proof: &str) -> impl Iterator<Item = &str> {
    let lines = proof.lines().take_while(|line| line.trim() != "where");
    let terms = lines.filter_map(|line| line.trim_start().strip_prefix("= "));
    terms.map(|rest| rest.split("  ").next().unwrap())
}

#[test]
fn every_term_that_simplify_prints_has_the_value_of_its_input() {
    let mut with_hidden_names = 0;
    for (theory, mut rng) in theories(120) {
        // A union with itself always has a proof to print.
        let part = theory.term(2, &mut rng);
        let scheme = Scheme::BuiltIn(Op::Union, vec![part.clone(), part]);
        let term = theory.scope.term(&scheme.text(&PARAMETERS)).unwrap();
        let simplified = quick_prover(&theory.scope).simplify(&term).unwrap();
        let result = simplified.term.shown_in(&theory.scope, Notation::Ascii);
        let proof = simplified.proof.shown_in(&theory.scope, Notation::Ascii);
        for text in main_chain(&proof.text).chain([&*result.text]) {
            let printed = theory.scope.term(text);
            let printed = printed.unwrap_or_else(|error| panic!("{}\n{error}", proof.text));
            assert_means(&printed, &scheme, &theory, &mut rng);
            with_hidden_names += usize::from(text.contains('\''));
        }
    }
    assert!(with_hidden_names > 0);
}

#[test]
fn two_definitions_that_print_alike_are_not_taken_for_one() {
    let mut scope = Scope::default();
    for statement in [
        "F(X) = up(X)",
        "define up(P) is 0",
        "define k(P) is F(P) - up(P)",
        "define k(P) is up(P) - F(P)",
    ] {
        scope.define(statement).unwrap();
    }
    let verdict = prover().prove(&scope.claim("P <= k(P)").unwrap());
    assert!(matches!(verdict, Ok(Verdict::Refuted(_))));
}
