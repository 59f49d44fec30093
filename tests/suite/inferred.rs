//! What is inferred from the form of a definition. The proof checker trusts it, so a plain evaluator holds it to account.

use std::rc::Rc;
use std::time::Duration;

use fastrand::Rng;
use hornlab::{Scope, Term, Verdict};

use crate::generated::{Named, PARAMETERS, Theory, random_programs};
use crate::naive::{self, Rules};
use crate::prover_within;

/// Random operators, each with a scope that knows it as `op`.
fn operators(count: u64) -> impl Iterator<Item = (Rc<Named>, Theory, Rng)> {
    let defined = (0..count).map(|seed| {
        let mut theory = Theory::new();
        let mut rng = Rng::with_seed(seed);
        for name in &["first", "second"][..rng.usize(..=2)] {
            theory.define(name, &mut rng);
        }
        (theory.define("op", &mut rng), theory, rng)
    });
    defined.filter(|(named, ..)| named.is_operator())
}

fn arguments(named: &Named, n: usize, rng: &mut Rng) -> Vec<Rules> {
    random_programs(n, rng)[..named.arity].to_vec()
}

/// For every alphabet.
fn is_proved(claim: &str, scope: &Scope) -> bool {
    let quick = prover_within(Duration::from_millis(20));
    matches!(
        quick.prove(&scope.claim(claim).unwrap()),
        Ok(Verdict::Proved(proof)) if proof.alphabet().is_none()
    )
}

/// A fixed point is accepted only if its step is inferred to be monotone.
fn is_a_step(step: &str, scope: &Scope) -> bool {
    let definition = format!(
        "define probe({}) is the least X with X = {step}",
        PARAMETERS.join(", ")
    );
    scope.clone().define(&definition).is_ok()
}

#[test]
fn an_operator_that_is_taken_to_grow_or_to_shrink_with_an_argument_does() {
    let mut growing = 0;
    let mut shrinking = 0;
    let mut neither = 0;
    for (named, theory, mut rng) in operators(1200) {
        for position in 0..named.arity {
            let mut parameters = PARAMETERS[..named.arity].to_vec();
            parameters[position] = "X";
            let call = format!("op({})", parameters.join(", "));
            let grows = is_a_step(&call, &theory.scope);
            let shrinks = is_a_step(&format!("compl({call})"), &theory.scope);
            growing += usize::from(grows && !shrinks);
            shrinking += usize::from(shrinks && !grows);
            if !grows && !shrinks {
                neither += 1;
                continue;
            }
            for n in [1, 2, 2, 2, 2, 3] {
                let smaller = arguments(&named, n, &mut rng);
                let mut larger = smaller.clone();
                larger[position].extend(random_programs(n, &mut rng).swap_remove(0));
                let [before, after] = [&smaller, &larger].map(|own| named.value(n, own));
                let is_as_inferred =
                    (!grows || before.is_subset(&after)) && (!shrinks || after.is_subset(&before));
                assert!(is_as_inferred, "{call} after {:#?}", theory.statements);
            }
        }
    }
    assert!(
        growing > 300 && shrinking > 20 && neither > 100,
        "{growing}, {shrinking}, {neither}"
    );
}

fn on_literals(arguments: &[Rules], n: usize) -> String {
    let literal = |rules: &Rules| naive::to_program(rules, n).to_string();
    format!(
        "op({})",
        Vec::from_iter(arguments.iter().map(literal)).join(", ")
    )
}

#[test]
fn an_operator_that_is_taken_to_ignore_the_alphabet_does() {
    let mut ignoring = 0;
    for (named, theory, mut rng) in operators(1200) {
        let arguments = arguments(&named, 2, &mut rng);
        let term: Term = theory.scope.term(&on_literals(&arguments, 2)).unwrap();
        if !term.depends_on_alphabet() {
            let [narrow, wide] = [2, 3].map(|n| named.value(n, &arguments));
            assert_eq!(narrow, wide, "{term} after {:#?}", theory.statements);
            ignoring += 1;
        }
    }
    assert!(ignoring > 100, "{ignoring}");
}

/// A new atom may be known to bring only rules of its own. A value is then taken from the smaller alphabet.
#[test]
fn a_value_that_is_proved_for_every_alphabet_holds_on_a_larger_one() {
    let mut proved = 0;
    for (named, theory, mut rng) in operators(200) {
        let arguments = arguments(&named, 2, &mut rng);
        let narrow = named.value(2, &arguments);
        // Without a variable, the claim would be about its own atoms alone.
        let claim = format!(
            "hreduct({}, {{x0, x1}}) | Q = {} | Q",
            on_literals(&arguments, 2),
            naive::to_program(&narrow, 2)
        );
        if is_proved(&claim, &theory.scope) {
            let mut wide = named.value(3, &arguments);
            wide.retain(|(head, _)| *head < 2);
            assert_eq!(narrow, wide, "{claim} after {:#?}", theory.statements);
            proved += 1;
        }
    }
    assert!(proved > 30, "{proved}");
}

#[test]
fn an_operator_that_is_taken_to_give_an_interpretation_does() {
    let mut proved = 0;
    for (named, theory, mut rng) in operators(300) {
        let is_set: Vec<bool> = (0..named.arity).map(|_| rng.bool()).collect();
        let written = |(name, &is_set): (&&str, &bool)| {
            if is_set {
                format!("facts({name})")
            } else {
                name.to_string()
            }
        };
        let written: Vec<String> = PARAMETERS.iter().zip(&is_set).map(written).collect();
        let claim = format!("interp(op({}))", written.join(", "));
        if !is_proved(&claim, &theory.scope) {
            continue;
        }
        proved += 1;
        for n in [1, 2, 2, 2, 3, 3] {
            let mut arguments = arguments(&named, n, &mut rng);
            for (rules, &is_set) in arguments.iter_mut().zip(&is_set) {
                rules.retain(|(_, body)| body.is_empty() || !is_set);
            }
            let value = named.value(n, &arguments);
            let is_interpretation = value.iter().all(|(_, body)| body.is_empty());
            assert!(is_interpretation, "{claim} after {:#?}", theory.statements);
        }
    }
    assert!(proved > 30, "{proved}");
}
