//! Settling what the search cannot see: the order of literals, and what is meant by a variable that a step brings in.
//!
//! Each is tried in all ways, and the way is kept that comes nearest to the new files.

use super::trial::{Step, Steps, Trial};
use crate::order::distinct;
use crate::pattern::{Pattern, Rewrite, RulePattern, edits_a_body};
use crate::refactor::steps::{Name, named, names_of};
use crate::shape::names::{Variable, variables_in};

type Variants = fn(&Rewrite<Name>) -> Vec<Rewrite<Name>>;

impl Trial<'_> {
    /// The steps in their best forms, and without those that do no good. So many of the first are polished already.
    pub fn polished(&mut self, steps: Steps, done: usize) -> Steps {
        let words = distinct(steps[done..].iter().flat_map(variable_words));
        let mut steps = words.iter().fold(steps, |own, word| {
            with_kind(&own, word, self.likeliest_kind(&own, word))
        });
        let all_variants: [Variants; 3] = [left_orders, right_orders, not_for_facts];
        for place in done..steps.len() {
            for variants_of in all_variants {
                let [rewrite] = &steps[place].list[..] else {
                    break;
                };
                let variants = variants_of(rewrite).into_iter();
                let variants = variants
                    .map(|variant| with_rewrite(&steps, place, variant))
                    .collect();
                steps = self.nearest(steps, variants);
            }
        }
        for word in &words {
            // To use a statement's own variable is to capture it, unless the example does so.
            let name = self.store.name(&Variable::Named.name(word));
            let is_own = self
                .evidence
                .changed
                .iter()
                .any(|pair| variables_in(pair.old, self.store).contains(&name));
            let kinds = Variable::ALL
                .into_iter()
                .filter(|&kind| is_own || kind != Variable::Named);
            let variants = kinds.map(|kind| with_kind(&steps, word, kind)).collect();
            steps = self.nearest(steps, variants);
        }
        self.pruned(steps)
    }

    /// A variable is new at each match if it links nothing, or only the literals of one step. Any other is being handed
    /// through the statement.
    fn likeliest_kind(&mut self, steps: &Steps, word: &str) -> Variable {
        let name = self.store.name(&Variable::Named.name(word));
        let mut new = self.evidence.changed.iter().filter_map(|pair| pair.new);
        let is_link = new.any(|statement| times(&name, &variables_in(statement, self.store)) > 1);
        let counts = steps
            .iter()
            .map(|step| times(&word.to_owned(), &variable_words(step)));
        let is_within_a_step =
            matches!(Vec::from_iter(counts.filter(|&count| count > 0))[..], [count] if count > 1);
        if is_link && !is_within_a_step {
            Variable::NewInStatement
        } else {
            Variable::NewInMatch
        }
    }

    /// The first of the nearest.
    fn nearest(&mut self, mut best: Steps, variants: Vec<Steps>) -> Steps {
        for variant in variants {
            if self.distance(&variant) < self.distance(&best) {
                best = variant;
            }
        }
        best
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

/// Each occurrence of a variable that the step writes into the files.
fn variable_words(step: &Step) -> Vec<String> {
    let names = step
        .list
        .iter()
        .flat_map(|rewrite| names_of(&rewrite.right));
    names
        .filter_map(|name| Variable::of(name))
        .map(|(_, word)| word.into_owned())
        .collect()
}

fn times<T: PartialEq>(item: &T, items: &[T]) -> usize {
    items.iter().filter(|own| *own == item).count()
}

fn with_kind(steps: &Steps, word: &str, kind: Variable) -> Steps {
    let mut renamed = |name: &Name| match Variable::of(name) {
        Some((_, own)) if own == word => named(&kind.name(word)),
        _ => named(name),
    };
    let mut steps = steps.clone();
    for rewrite in steps.iter_mut().flat_map(|step| &mut step.list) {
        *rewrite = rewrite.map_parts(|part| part.map_names(&mut renamed));
    }
    steps
}
