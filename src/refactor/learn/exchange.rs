//! What a learnt rewrite takes away, and what it puts there.

use super::Progress;
use super::trial::{Step, Trial};
use crate::order::distinct;
use crate::pattern::{Ground, Level, Pattern, Rewrite, RulePattern, Store};
use crate::refactor::steps::{Name, names_of};
use crate::shape::{Grammar, names};

/// A name with its number of arguments.
pub(super) type Predicate<'a> = (&'a str, usize);

pub(super) fn predicate(pattern: &Pattern<Name>) -> Option<Predicate<'_>> {
    match pattern {
        Pattern::Name(name) => Some((name, 0)),
        Pattern::Apply(parts) => Some((parts[0].name()?, parts.len() - 1)),
        _ => None,
    }
}

/// Whether the pattern's top is one of the program's own names, and no part of the language.
pub(super) fn is_plain(pattern: &Pattern<Name>, grammar: &Grammar) -> bool {
    predicate(pattern).is_some_and(|(name, arity)| grammar.is_plain(name, arity))
}

/// The one literal or term that a rewrite takes away, with those that it puts there.
pub(super) struct Exchange<'a> {
    pub old: &'a Pattern<Name>,
    pub new: Vec<&'a Pattern<Name>>,
}

impl<'a> Exchange<'a> {
    pub fn of(rewrite: &'a Rewrite<Name>) -> Option<Self> {
        let [before, after] = [&rewrite.left, &rewrite.right]
            .map(|rules| Vec::from_iter(rules.iter().flat_map(RulePattern::parts)));
        let mut lost = before
            .iter()
            .copied()
            .filter(|part| part.has_name() && !after.contains(part));
        let old = lost.next()?;
        let new = after.iter().copied().filter(|part| !before.contains(part));
        lost.next().is_none().then(|| Self {
            old,
            new: new.collect(),
        })
    }

    pub fn keeps_its_name(&self) -> bool {
        let name = |pattern| predicate(pattern).map(|(name, _)| name);
        self.new.iter().any(|own| name(own) == name(self.old))
    }
}

/// The names that only the left side of the step has, and those that only its right side has.
fn one_sided(step: &Step) -> [Vec<&str>; 2] {
    let [old, new] = [&step.list[0].left, &step.list[0].right].map(|rules| names_of(rules));
    [(&old, &new), (&new, &old)].map(|(own, other)| {
        let names = own.iter().filter(|name| !other.contains(name));
        names.map(|&name| &**name).collect()
    })
}

/// The words that stand on one side of the step only, and the predicate that it changes.
pub(super) fn changed_names(step: &Step) -> Vec<&str> {
    let rewrite = &step.list[0];
    let mut changed = one_sided(step).concat();
    changed.extend(
        Exchange::of(rewrite)
            .and_then(|exchange| predicate(exchange.old))
            .map(|(name, _)| name),
    );
    changed.retain(|name| names::is_word(name));
    distinct(changed)
}

/// Whether the later step turns a name that the earlier one brought in into one that it took out.
pub(super) fn takes_back(later: &Step, earlier: &Step) -> bool {
    let [lost, gained] = one_sided(earlier);
    let [later_lost, later_gained] = one_sided(later);
    gained.iter().any(|name| later_lost.contains(name))
        && lost.iter().any(|name| later_gained.contains(name))
}

impl Trial<'_> {
    /// Whether the step takes a predicate or a constant out of the examples for good.
    pub fn retires_a_name(&self, step: &Step) -> bool {
        let exchange = Exchange::of(&step.list[0]);
        let Some(Exchange { old, new }) =
            exchange.filter(|own| is_plain(own.old, &self.evidence.grammar))
        else {
            return false;
        };
        if self.evidence.progress == Progress::Begun {
            return step.level == Level::Terms
                && matches!(new[..], [only] if predicate(only) != predicate(old));
        }
        let mut statements = self.evidence.new_statements.iter();
        !statements.any(|statement| has_predicate(statement.shape, predicate(old), self.store))
    }
}

fn has_predicate(term: Ground, wanted: Option<Predicate>, store: &Store) -> bool {
    let arguments = store.arguments(term);
    Some((store.spelling(term), arguments.len())) == wanted
        || arguments
            .iter()
            .any(|&own| has_predicate(own, wanted, store))
}
