//! What belongs to a learnt change although the search did not find it.

use super::exchange::{Exchange, is_plain};
use super::trial::{Step, Steps, Trial};
use crate::pattern::{Level, Pattern, Rewrite, RulePattern, TUPLE, edits_a_body};
use crate::refactor::steps::{Name, named};
use crate::refactor::terms::{declared, head_and_body};
use crate::shape::{Grammar, Language};

impl Trial<'_> {
    /// A change to a literal holds under negation and in heads too, unless the examples show otherwise.
    pub fn completed(&mut self, mut steps: Steps) -> Steps {
        for place in (0..steps.len()).rev() {
            for companion in companions(&steps[place], &self.evidence.grammar) {
                let mut wider = steps.clone();
                wider.insert(place + 1, companion);
                if self.distance(&wider) <= self.distance(&steps) {
                    steps = wider;
                }
            }
        }
        self.with_declarations(steps)
    }

    /// Only the example can say what a new attribute of a Soufflé relation is called, and what its type is. So its
    /// declaration gets a rewrite of its own, in the step that changes it.
    fn with_declarations(&mut self, mut steps: Steps) -> Steps {
        let results = self.results(&steps);
        for (pair, results) in self.evidence.changed.iter().zip(results) {
            let Some(new) = pair.new else { continue };
            let is_half_done = results[..] != [new] && results[..] != [pair.old];
            if declared(pair.old, self.store).is_none() || !is_half_done {
                continue;
            }
            let [before, after] =
                [pair.old, new].map(|own| self.store.spelt_out(head_and_body(own, self.store).0));
            let with_it = |place: usize| {
                let mut other = steps.clone();
                other[place]
                    .list
                    .push(Rewrite::of_terms(before.clone(), [after.clone()], false));
                other
            };
            let places = (0..steps.len()).filter(|&place| steps[place].level == Level::Terms);
            let fitting = places
                .map(with_it)
                .find(|other| self.results(other).iter().any(|own| own[..] == [new]));
            steps = fitting.unwrap_or(steps);
        }
        steps
    }
}

/// For an edit of any body that exchanges one atom: the same under negation, and in heads.
fn companions(step: &Step, grammar: &Grammar) -> Vec<Step> {
    let [rewrite] = &step.list[..] else {
        return Vec::new();
    };
    let left = &rewrite.left[0];
    let needs_one_literal = edits_a_body(rewrite) && left.body.len() == 2 && !left.head.has_name();
    let exchange =
        Exchange::of(rewrite).filter(|own| needs_one_literal && is_plain(own.old, grammar));
    let Some(Exchange { old, new }) = exchange else {
        return Vec::new();
    };
    let step_between = |level, [left, right]: [RulePattern<Name>; 2]| {
        Step::single(
            level,
            Rewrite {
                left: vec![left],
                right: vec![right],
                ..rewrite.clone()
            },
        )
    };
    let negated = |literal: &Pattern<Name>| {
        RulePattern::fact(Pattern::Apply(vec![
            named(grammar.language.negation()),
            literal.clone(),
        ]))
    };
    let as_head = |literal: &Pattern<Name>| RulePattern {
        head: literal.clone(),
        body: Vec::from_iter(left.rest().map(Pattern::Rest)),
    };
    match new[..] {
        [only] if is_plain(only, grammar) => vec![
            step_between(Level::Rules, [old, only].map(as_head)),
            step_between(Level::Terms, [old, only].map(negated)),
        ],
        // clingo cannot negate a conjunction.
        [_, _, ..] if grammar.language != Language::Clingo => {
            let all = Pattern::Apply(
                std::iter::once(named(TUPLE))
                    .chain(new.into_iter().cloned())
                    .collect(),
            );
            vec![step_between(Level::Terms, [old, &all].map(negated))]
        }
        _ => Vec::new(),
    }
}
