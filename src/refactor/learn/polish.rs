//! Settling what the search cannot see: the order of literals, and what is meant by a variable that a step brings in.
//!
//! Each is tried in all ways, and the way is kept that comes nearest to the new files.

use super::trial::{Step, Steps, Trial};
use crate::order::distinct;
use crate::pattern::{Pattern, Rewrite, RulePattern, edits_a_body};
use crate::refactor::steps::{Name, named, names_of};
use crate::shape::names::Variable;

type Variants = fn(&Rewrite<Name>) -> Vec<Rewrite<Name>>;

impl Trial<'_> {
    /// The steps in their best forms, and without those that do no good. So many of the first are polished already.
    pub fn polished(&mut self, mut steps: Steps, done: usize) -> Steps {
        let kinds: [Variants; 5] = [
            left_orders,
            variable_kinds,
            right_orders,
            variable_kinds,
            not_for_facts,
        ];
        for step in &mut steps[done..] {
            for rewrite in &mut step.list {
                *rewrite = variable_kinds(rewrite).swap_remove(0);
            }
        }
        for place in done..steps.len() {
            for variants_of in kinds {
                let [rewrite] = &steps[place].list[..] else {
                    break;
                };
                let variants = variants_of(rewrite)
                    .into_iter()
                    .map(|variant| with_rewrite(&steps, place, variant));
                let all = Vec::from_iter(std::iter::once(steps.clone()).chain(variants));
                steps = all
                    .into_iter()
                    .min_by_key(|own| self.distance(own))
                    .unwrap_or(steps);
            }
        }
        self.pruned(steps)
    }

    /// Without each step that brings the results no nearer.
    fn pruned(&mut self, mut steps: Steps) -> Steps {
        for place in (0..steps.len()).rev() {
            let mut fewer = steps.clone();
            fewer.remove(place);
            if self.distance(&fewer) <= self.distance(&steps) {
                steps = fewer;
            }
        }
        steps
    }
}

pub(super) fn with_rewrite(steps: &Steps, place: usize, rewrite: Rewrite<Name>) -> Steps {
    let mut other = steps.clone();
    other[place] = Step::single(steps[place].level, rewrite);
    other
}

/// Every order of a short list, and only the given one of a long list.
fn orders<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    const LONGEST: usize = 5;
    if !(2..=LONGEST).contains(&items.len()) {
        return vec![items.to_vec()];
    }
    let mut all = Vec::new();
    for place in 0..items.len() {
        let mut others = items.to_vec();
        let first = others.remove(place);
        all.extend(
            orders(&others)
                .into_iter()
                .map(|rest| [std::slice::from_ref(&first), &rest].concat()),
        );
    }
    all
}

/// Where the rest stands on the left means nothing.
fn left_orders(rewrite: &Rewrite<Name>) -> Vec<Rewrite<Name>> {
    let (rest, literals): (Vec<_>, Vec<_>) = rewrite.left[0]
        .body
        .iter()
        .cloned()
        .partition(Pattern::is_rest);
    let with_order = |order: Vec<Pattern<Name>>| {
        let mut variant = rewrite.clone();
        variant.left[0].body = [order, rest.clone()].concat();
        variant
    };
    orders(&literals).into_iter().map(with_order).collect()
}

fn right_orders(rewrite: &Rewrite<Name>) -> Vec<Rewrite<Name>> {
    let [rule] = &rewrite.right[..] else {
        return Vec::new();
    };
    let with_order = |body| Rewrite {
        right: vec![RulePattern {
            head: rule.head.clone(),
            body,
        }],
        ..rewrite.clone()
    };
    orders(&rule.body).into_iter().map(with_order).collect()
}

/// An edit of any body, for those only that have some literal.
fn not_for_facts(rewrite: &Rewrite<Name>) -> Vec<Rewrite<Name>> {
    if !edits_a_body(rewrite) || rewrite.left[0].body.len() > 1 {
        return Vec::new();
    }
    let mut variant = rewrite.clone();
    let literal = Pattern::Variable(variant.variables.len() as u8);
    variant.variables.push("Any".into());
    variant.left[0].body.insert(0, literal.clone());
    // Beside the rest, on the side that has no new literal, it leaves the new ones at their end of the body.
    let right = &mut variant.right[0].body;
    right.insert(if right[0].is_rest() { 0 } else { right.len() }, literal);
    vec![variant]
}

/// The rewrite with the variables that it brings in as each kind, the likeliest first.
///
/// One that links two literals is a step on the way from one to the other, and so is new at each match. One that stands
/// alone is being handed through the statement.
fn variable_kinds(rewrite: &Rewrite<Name>) -> Vec<Rewrite<Name>> {
    let word_of = |name: &Name| Variable::of(name).map(|(_, word)| word.into_owned());
    let occurrences = Vec::from_iter(names_of(&rewrite.right).into_iter().filter_map(word_of));
    let with_kind = |own: &Rewrite<Name>, word: &String, kind: Variable| {
        let renamed = |name: &Name| {
            if word_of(name).as_ref() == Some(word) {
                named(&kind.name(word))
            } else {
                named(name)
            }
        };
        own.map_parts(|part| part.map_names(&mut |name| renamed(name)))
    };
    let words = distinct(occurrences.iter());
    let likeliest = words.iter().fold(rewrite.clone(), |own, word| {
        let is_a_link = occurrences.iter().filter(|other| other == word).count() > 1;
        with_kind(
            &own,
            word,
            if is_a_link {
                Variable::NewInMatch
            } else {
                Variable::NewInStatement
            },
        )
    });
    let others = words
        .iter()
        .flat_map(|word| Variable::ALL.map(|kind| with_kind(rewrite, word, kind)));
    std::iter::once(likeliest).chain(others).collect()
}
