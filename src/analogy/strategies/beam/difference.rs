//! How far a value is from its output, and how far it would be after a step.

use std::sync::Arc;

use super::JUDGED_RULES;
use super::workbench::{Rule, Workbench};
use crate::analogy::strategies::fingerprint;
use crate::pattern::{Ground, Index, Rewrites};
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Measure {
    /// The names in all the rules that must go or come.
    pub distance: usize,
    /// By how much atoms and names occur too often or too seldom. It shows progress on rules that take several steps.
    pub imbalance: usize,
    /// Of the values. It tells states apart.
    pub fingerprint: u64,
}

impl Measure {
    pub fn wrongness(self) -> usize {
        self.distance + self.imbalance
    }

    /// The measure of several examples together.
    pub fn and(self, other: Self) -> Self {
        Self {
            distance: self.distance + other.distance,
            imbalance: self.imbalance + other.imbalance,
            fingerprint: fingerprint::mixed(self.fingerprint).wrapping_add(other.fingerprint),
        }
    }
}

/// What a step does to the values.
#[derive(Clone, Copy, Default)]
pub(super) struct Effect {
    pub after: Measure,
    /// The numbers of rules that really go and come.
    pub removed: usize,
    pub added: usize,
    /// How many of those that go were right already.
    pub broken: usize,
    /// How many of those that come are wrong.
    pub unwanted: usize,
    /// The names in the rules that rightly come, and in those that rightly go.
    pub names_gained: usize,
    pub names_cleared: usize,
    /// Whether some rule that comes shares most of its names with one that goes.
    pub is_gentle: bool,
    /// Whether the one rule that comes has a name which the value lacks.
    pub has_new_name: bool,
}

impl Effect {
    pub fn and(self, other: Self) -> Self {
        Self {
            after: self.after.and(other.after),
            removed: self.removed + other.removed,
            added: self.added + other.added,
            broken: self.broken + other.broken,
            unwanted: self.unwanted + other.unwanted,
            names_gained: self.names_gained + other.names_gained,
            names_cleared: self.names_cleared + other.names_cleared,
            is_gentle: self.is_gentle || other.is_gentle,
            has_new_name: self.has_new_name || other.has_new_name,
        }
    }

    /// How often it was seen at work. Rules that are made one, or are made of one, count once.
    pub fn cases(self) -> usize {
        if self.removed == 0 || self.added == 0 {
            self.rules()
        } else {
            self.removed.min(self.added)
        }
    }

    pub fn faults(self) -> usize {
        self.broken + self.unwanted
    }

    /// The rules that the step accounts for. One that is changed counts once.
    pub fn rules(self) -> usize {
        self.removed.max(self.added)
    }
}

/// One example's value against its output.
pub(super) struct Comparison<'a> {
    pub value: Arc<Sparse>,
    pub index: Index,
    pub target: &'a Sparse,
    /// The rules that must go, and those that must come.
    pub gone: Sparse,
    pub came: Sparse,
    pub measure: Measure,
    /// By [`for_each_place`], how much more often the value has a term than the output does.
    surplus: Vec<i32>,
}

/// Work, in the units of `budget`: for an atom or a name of a rule that goes or comes, with looking the rule up.
const COUNTING: usize = 2;

/// A term is counted apart as a body atom, as a head, and as a name inside an atom.
const PLACES: usize = 3;

fn for_each_place(bench: &Workbench, (head, body): Rule, visit: &mut impl FnMut(usize)) {
    for (atom, role) in body.iter().map(|&atom| (atom, 0)).chain([(head, 1)]) {
        visit(PLACES * atom as usize + role);
        if !bench.store.is_name(atom) {
            bench
                .store
                .for_each_name(atom, &mut |name| visit(PLACES * name as usize + 2));
        }
    }
}

pub(super) fn has_rule(rules: &Sparse, (head, body): Rule) -> bool {
    rules.group(head).contains(body)
}

impl<'a> Comparison<'a> {
    pub fn new(bench: &Workbench, value: Arc<Sparse>, target: &'a Sparse) -> Self {
        let gone = value.merge(target, Regions::DIFFERENCE);
        let came = target.merge(&value, Regions::DIFFERENCE);
        let mut surplus = vec![0i32; PLACES * bench.store.len()];
        for (rules, sign) in [(&gone, 1), (&came, -1)] {
            for rule in rules.rules() {
                for_each_place(bench, rule, &mut |place| surplus[place] += sign);
            }
        }
        let measure = Measure {
            distance: gone
                .rules()
                .chain(came.rules())
                .map(|rule| bench.size(rule))
                .sum(),
            imbalance: surplus
                .iter()
                .map(|count| count.unsigned_abs() as usize)
                .sum(),
            fingerprint: value
                .rules()
                .fold(0, |sum, rule| sum.wrapping_add(mark(rule))),
        };
        Self {
            index: Index::new(&value, &bench.store),
            value,
            target,
            gone,
            came,
            measure,
            surplus,
        }
    }

    /// From just the rules that the rewrites touch. If they are many, it is an estimate.
    pub fn effect_of_rewrites(
        &self,
        rewrites: &Rewrites<Ground>,
        bench: &mut Workbench,
    ) -> Option<Effect> {
        let changes = bench.sampled_changes(rewrites, (&self.value, &self.index), |rewriter| {
            rewriter.sampling(JUDGED_RULES)
        })?;
        let mut made: Vec<Rule> = changes.made.rules().collect();
        made.sort_unstable();
        made.dedup();
        let removed = changes
            .removed
            .iter()
            .map(|&number| self.value.rule(number as usize));
        let removed = removed.filter(|rule| made.binary_search(rule).is_err());
        let added = made
            .iter()
            .copied()
            .filter(|&rule| !has_rule(&self.value, rule));
        Some(self.effect(removed, added, changes.stride, bench))
    }

    pub fn effect_of_becoming(&self, next: &Sparse, bench: &Workbench) -> Effect {
        let removed = self.value.merge(next, Regions::DIFFERENCE);
        let added = next.merge(&self.value, Regions::DIFFERENCE);
        bench
            .space
            .spend(self.value.occurrences() + next.occurrences());
        self.effect(removed.rules(), added.rules(), 1, bench)
    }

    /// Each rule stands for `weight` like it.
    fn effect<'r>(
        &self,
        removed: impl Iterator<Item = Rule<'r>>,
        added: impl Iterator<Item = Rule<'r>>,
        weight: usize,
        bench: &Workbench,
    ) -> Effect {
        let mut effect = Effect {
            after: self.measure,
            ..Effect::default()
        };
        let mut distance = 0;
        let mut moved = Vec::new();
        let mut last_rules = [None; 2];
        let all = removed
            .map(|rule| (rule, false))
            .chain(added.map(|rule| (rule, true)));
        for (rule, comes) in all {
            let is_right = has_rule(self.target, rule) == comes;
            let names = weight * bench.size(rule);
            match (comes, is_right) {
                (true, true) => effect.names_gained += names,
                (true, false) => effect.unwanted += weight,
                (false, true) => effect.names_cleared += names,
                (false, false) => effect.broken += weight,
            }
            effect.added += weight * usize::from(comes);
            effect.removed += weight * usize::from(!comes);
            distance += if is_right {
                -(names as isize)
            } else {
                names as isize
            };
            let sign: i32 = if comes { 1 } else { -1 };
            effect.after.fingerprint = effect
                .after
                .fingerprint
                .wrapping_add(mark(rule).wrapping_mul(sign as u64));
            for_each_place(bench, rule, &mut |place| moved.push((place, sign)));
            last_rules[usize::from(comes)] = Some(rule);
        }
        moved.sort_unstable();
        bench.space.spend(COUNTING * moved.len());
        let mut imbalance = 0;
        for same in moved.chunk_by(|a, b| a.0 == b.0) {
            let before = self.surplus.get(same[0].0).copied().unwrap_or(0);
            let after = before + same.iter().map(|&(_, sign)| sign).sum::<i32>();
            imbalance += (after.abs() - before.abs()) as isize * weight as isize;
        }
        effect.after.distance = self.measure.distance.saturating_add_signed(distance);
        effect.after.imbalance = self.measure.imbalance.saturating_add_signed(imbalance);
        if let [old, Some(new)] = last_rules
            && effect.rules() == 1
            && effect.after.wrongness() < self.measure.wrongness()
        {
            let names = bench.names_of(new);
            effect.is_gentle = old.is_some_and(|old| overlap(&bench.names_of(old), &names) >= 0.5);
            effect.has_new_name = names
                .iter()
                .any(|&name| self.index.rules_with(name).is_empty());
        }
        effect
    }
}

fn mark((head, body): Rule) -> u64 {
    fingerprint::mixed(fingerprint::rule(head, body))
}

/// The share of two sorted sets' members that are in both.
pub(super) fn overlap(left: &[Ground], right: &[Ground]) -> f32 {
    let shared = left
        .iter()
        .filter(|name| right.binary_search(name).is_ok())
        .count();
    shared as f32 / (left.len() + right.len() - shared).max(1) as f32
}
