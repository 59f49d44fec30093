//! Better rewrites, made of those that were tried.
//!
//! Two that make right rules of the same match are joined into one. One that is right in some cases and wrong in
//! others gets a condition that may part them: a fact about its values, the lack of one, or a comparison.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::lookups::{facts_about, facts_around};
use crate::analogy::strategies::beam::difference::{Comparison, Effect, has_rule};
use crate::analogy::strategies::beam::{Candidate, Step, Workbench};
use crate::analogy::weights::NAME;
use crate::limits::Work;
use crate::order::Order;
use crate::pattern::generalise::Abstraction;
use crate::pattern::{
    self, Case, Condition, Ground, Level, Pattern, Relation, Rewrite, Rewrites, RulePattern,
};
use crate::program::words::bits;

/// A rewrite that was tried.
struct Tried<'a> {
    level: Level,
    rewrite: &'a Rewrite<Ground>,
    price: usize,
    effect: Effect,
}

impl Tried<'_> {
    /// The names in the rules that it gets right.
    fn gain(&self) -> usize {
        let makes_nothing_right = self.effect.names_gained == 0 && !self.rewrite.right.is_empty();
        if makes_nothing_right {
            0
        } else {
            self.effect.names_gained + self.effect.names_cleared
        }
    }
}

pub(in crate::analogy::strategies::beam) fn refinements(
    bench: &mut Workbench,
    examples: &[Comparison],
    judged: &[Candidate],
    work: &Work,
) -> Vec<Step> {
    /// So many rewrites are given conditions.
    const MOST_REFINED: usize = 8;
    if !bench.has_rewrites() {
        return Vec::new();
    }
    let mut tried = Vec::new();
    for &Candidate {
        ref step,
        price,
        effect,
        ..
    } in judged
    {
        if let Step::Rewrites(Rewrites { level, list }) = step
            && let [rewrite] = &list[..]
        {
            tried.push(Tried {
                level: *level,
                rewrite,
                price,
                effect,
            });
        }
    }
    tried.retain(|one| one.gain() > 0);
    let (faultless, mut faulty): (Vec<_>, Vec<_>) =
        tried.into_iter().partition(|one| one.effect.faults() == 0);
    let mut found = splits(&faultless, &examples[0], bench);
    if !bench.may_look_around() {
        faulty.clear();
    }
    // One condition can rule out any number of wrong cases.
    let merit = |one: &Tried| {
        (NAME * one.gain()) as isize
            - (one.price + NAME * one.effect.faults().ilog2() as usize) as isize
    };
    faulty.retain(|one| one.rewrite.left.len() == 1 && has_term_variable(&one.rewrite.left[0]));
    faulty.order_by_key(|one| Reverse(merit(one)));
    let mut seen = FxHashSet::default();
    // Facts are about a head's arguments more often than about the head.
    let has_any_head = |one: &Tried| matches!(one.rewrite.left[0].head, Pattern::Variable(_));
    faulty.retain(|one| seen.insert((one.effect.after.fingerprint, has_any_head(one))));
    for one in faulty.iter().take(MOST_REFINED) {
        let mut conditions = examples
            .iter()
            .map(|example| conditions(one, example, bench));
        for condition in conditions.find_map(|found| found).unwrap_or_default() {
            found.push(Rewrites::single(
                one.level,
                with_condition(one.rewrite, condition),
            ));
        }
        if work.left().is_zero() {
            break;
        }
    }
    found.into_iter().map(Step::Rewrites).collect()
}

/// For each left side, the rewrite that splits its match into what several with that side make of it.
fn splits(
    faultless: &[Tried],
    example: &Comparison,
    bench: &mut Workbench,
) -> Vec<Rewrites<Ground>> {
    const MOST_PARTS: usize = 4;
    // A fixed rule for any match is a paste in disguise.
    let is_part = |one: &&Tried| {
        let [left, right] = [&one.rewrite.left, &one.rewrite.right]
            .map(|rules| rules.iter().any(has_term_variable));
        // So is one rule that is split into several whole ones.
        let has_evidence = one.effect.removed > 1 || one.level == Level::Terms;
        one.effect.added > 0 && !one.rewrite.keeps && left == right && has_evidence
    };
    let side = |one: &Tried| {
        (
            one.level,
            one.rewrite.left.clone(),
            one.rewrite.conditions.clone(),
        )
    };
    let mut parts = Vec::from_iter(faultless.iter().filter(is_part).map(|one| (side(one), one)));
    parts.order_by_key(|(side, one)| (side.clone(), Reverse(one.effect.added), one.price));
    let mut found = Vec::new();
    for group in parts.chunk_by(|one, other| one.0 == other.0) {
        let first = group[0].1;
        let mut split = Rewrites::single(first.level, first.rewrite.clone());
        let mut added = 0;
        for (place, (_, part)) in group.iter().enumerate() {
            let mut wider = split.clone();
            wider.list[0]
                .right
                .extend(part.rewrite.right.iter().filter(|_| place > 0).cloned());
            let effect = example
                .effect_of_rewrites(&wider, bench)
                .unwrap_or_default();
            // Each part needs evidence of its own.
            if effect.added >= added + effect.removed.min(2)
                && wider.list[0].right.len() <= MOST_PARTS
            {
                added = effect.added;
                split = wider;
                found.push(split.clone());
            }
        }
    }
    found
}

fn has_term_variable(rule: &RulePattern<Ground>) -> bool {
    rule.parts()
        .any(|part| !part.is_rest() && part.variables() != 0)
}

fn with_condition(rewrite: &Rewrite<Ground>, condition: Condition<Ground>) -> Rewrite<Ground> {
    let mut rewrite = rewrite.clone();
    match rewrite.conditions.first_mut() {
        Some(needed) if !condition.is_unless => {
            needed.rules.extend(condition.rules);
            needed.comparisons.extend(condition.comparisons);
        }
        _ => rewrite.conditions.push(condition),
    }
    rewrite
}

/// The conditions that hold of a right case, or rule out a wrong one. `None` unless the example has both kinds.
fn conditions(
    tried: &Tried,
    example: &Comparison,
    bench: &mut Workbench,
) -> Option<Vec<Condition<Ground>>> {
    let rewrite = tried.rewrite;
    let rewrites = Rewrites::single(tried.level, rewrite.clone());
    let changes = bench.changes_with_cases(&rewrites, (&example.value, &example.index))?;
    let made = Vec::from_iter(changes.made.rules());
    let is_right = |case: &&Case| {
        let spoils =
            !rewrite.keeps && has_rule(example.target, example.value.rule(case.rule as usize));
        !spoils
            && made[case.made.clone()]
                .iter()
                .all(|&rule| has_rule(example.target, rule))
    };
    let (right, wrong): (Vec<&Case>, Vec<&Case>) =
        changes.cases.iter().flatten().partition(is_right);
    let rest = rewrite.left[0].rest();
    let variables = (0..rewrite.fresh_variable()).filter(|&variable| Some(variable) != rest);
    let is_bound = |variable: &u8| right.iter().all(|case| case.values.binds(1 << variable));
    let variables = variables
        .filter(is_bound)
        .fold(0, |all, variable| all | 1 << variable);
    let mut found = Vec::new();
    for (case, is_unless) in [(right.first()?, false), (wrong.first()?, true)] {
        let mut known = Abstraction::new(&bench.store, rewrite.fresh_variable());
        known.variables.extend(
            bits(variables).map(|variable| (case.values.get(variable as u8), variable as u8)),
        );
        for mut condition in facts_that_hold(&known, case, example, bench) {
            condition.is_unless = is_unless;
            found.push(condition);
        }
    }
    for comparison in parting_comparisons(variables, &right, &wrong, bench) {
        found.push(Condition {
            comparisons: vec![comparison],
            ..Condition::new(false)
        });
    }
    Some(found)
}

/// What other facts say of a case's values: one fact, one with a number that is compared, or two in a chain.
fn facts_that_hold(
    known: &Abstraction,
    case: &Case,
    example: &Comparison,
    bench: &Workbench,
) -> Vec<Condition<Ground>> {
    let store = &bench.store;
    let values = Vec::from_iter(known.variables.iter().map(|&(term, _)| term));
    let new_terms = |fact| {
        store
            .arguments(fact)
            .iter()
            .copied()
            .filter(|term| !values.contains(term))
    };
    let mut found = Vec::new();
    for fact in facts_around(&values, example, store)
        .into_iter()
        .filter(|&fact| fact != case.atom)
    {
        let open = known.with_variables_for(new_terms(fact));
        found.push(open.looking_up(&[fact]));
        if new_terms(fact).next().is_some() {
            found.push(known.looking_up(&[fact]));
        }
        for term in new_terms(fact) {
            for &value in &values {
                if let Some((own, other)) = store.number(term).zip(store.number(value)) {
                    let relation = if own < other {
                        Relation::Less
                    } else {
                        Relation::Greater
                    };
                    let sides = [term, value].map(|side| open.pattern(side));
                    found.push(Condition {
                        comparisons: vec![pattern::Comparison { relation, sides }],
                        ..open.looking_up(&[fact])
                    });
                }
            }
            // The second fact must lead back to the case, or say something of the term alone.
            for next in facts_about(&[term], example, store) {
                if next != fact && next != case.atom && new_terms(next).all(|own| own == term) {
                    found.push(open.looking_up(&[fact, next]));
                }
            }
        }
    }
    found
}

/// The comparisons of a variable, with a number or with another, that hold in just the right cases.
fn parting_comparisons(
    variables: u64,
    right: &[&Case],
    wrong: &[&Case],
    bench: &mut Workbench,
) -> Vec<pattern::Comparison<Ground>> {
    let store = &bench.store;
    let mut found = Vec::new();
    let mut compare = |variable, relation, other| {
        found.push(pattern::Comparison {
            relation,
            sides: [Pattern::Variable(variable), other],
        });
    };
    for variable in bits(variables).map(|variable| variable as u8) {
        let range = |cases: &[&Case]| {
            let numbered = |case: &&Case| {
                store
                    .number(case.values.get(variable))
                    .map(|number| (number, case.values.get(variable)))
            };
            let numbers: Vec<_> = cases.iter().map(numbered).collect::<Option<_>>()?;
            Some((*numbers.iter().min()?, *numbers.iter().max()?))
        };
        // The true threshold can be anywhere in the gap, so both its ends are rivals.
        match range(right).zip(range(wrong)) {
            Some(((least, _), (_, most))) if least > most => {
                compare(variable, Relation::AtLeast, Pattern::Name(least.1));
                compare(variable, Relation::Greater, Pattern::Name(most.1));
            }
            Some(((_, most), (least, _))) if most < least => {
                compare(variable, Relation::AtMost, Pattern::Name(most.1));
                compare(variable, Relation::Less, Pattern::Name(least.1));
            }
            _ => {}
        }
        for other in bits(variables)
            .map(|other| other as u8)
            .filter(|&other| other != variable)
        {
            let numbers = |case: &Case| {
                store
                    .number(case.values.get(variable))
                    .zip(store.number(case.values.get(other)))
            };
            let is_less = |case: &&Case| numbers(case).is_some_and(|(own, other)| own < other);
            let is_same = |case: &&Case| case.values.get(variable) == case.values.get(other);
            if right.iter().all(is_less) && !wrong.iter().any(is_less) {
                compare(variable, Relation::Less, Pattern::Variable(other));
            } else if variable < other && wrong.iter().all(is_same) {
                compare(variable, Relation::Unequal, Pattern::Variable(other));
            }
        }
    }
    found
}
