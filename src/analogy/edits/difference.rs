//! How the values so far differ from the outputs, rule by rule.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analogy::fingerprint;
use crate::analogy::moves::Path;
use crate::analogy::space::Space;
use crate::program::Rules;
use crate::program::sparse::family::Family;
use crate::program::sparse::sets::Regions;
use crate::program::sparse::{Atom, Sparse};

/// An output, with its rules by fingerprint.
pub(super) struct Target {
    pub rules: Arc<Sparse>,
    wanted: rustc_hash::FxHashSet<u64>,
}

impl Target {
    pub fn new(output: &Rules) -> Self {
        let rules = output.sparse();
        Self { wanted: rules.rules().map(|(head, body)| fingerprint::rule(head, body)).collect(), rules }
    }

    pub fn wants(&self, rule: u64) -> bool {
        self.wanted.contains(&rule)
    }
}

/// One example's value against its output.
pub(super) struct Comparison<'a> {
    pub value: &'a Sparse,
    pub target: &'a Target,
    /// The rules that must go, and those that must come.
    pub gone: Sparse,
    pub came: Sparse,
    /// Each rule's fingerprint and whether it is wanted, and the way back from a fingerprint.
    pub marks: Vec<(u64, bool)>,
    pub numbers: FxHashMap<u64, u32>,
    /// For each atom, the rules that have it in their body.
    pub users: Family,
    /// By [`places`], how much more often the value has an atom than the output does.
    pub surplus: Vec<i32>,
}

pub(super) struct Difference<'a> {
    pub n: usize,
    pub examples: Vec<Comparison<'a>>,
    pub measure: Measure,
    pub scratch: super::estimate::Scratch,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Measure {
    /// The atom occurrences in all the rules that must go or come.
    pub distance: usize,
    /// By how much the atoms occur too often or too seldom. It shows progress on rules that take several edits.
    pub imbalance: usize,
    /// Of all the values together.
    pub fingerprint: u64,
}

impl Measure {
    pub fn wrongness(self) -> usize {
        self.distance + self.imbalance
    }
}

/// Each atom is counted as a head, and in bodies.
pub(super) fn places(head: Atom, body: &[Atom]) -> impl Iterator<Item = usize> {
    body.iter().map(|&atom| 2 * atom as usize).chain([2 * head as usize + 1])
}

fn surplus(value: &Sparse, output: &Sparse, n: usize) -> Vec<i32> {
    let mut counts = vec![0; 2 * n];
    for (rules, sign) in [(value, 1), (output, -1)] {
        rules.rules().flat_map(|(head, body)| places(head, body)).for_each(|place| counts[place] += sign);
    }
    counts
}

fn imbalance(surplus: &[i32]) -> usize {
    surplus.iter().map(|count| count.unsigned_abs() as usize).sum()
}

/// A rule's part in the fingerprint of all examples' values.
pub(super) fn in_example(rule: u64, example: usize) -> u64 {
    fingerprint::mixed(rule ^ example as u64)
}

/// The measure alone, without the indexes for proposing edits.
pub(super) fn measure(values: &[Rules], targets: &[Target], n: usize) -> Measure {
    let mut all = Measure::default();
    for (example, (value, target)) in values.iter().map(Rules::sparse).zip(targets).enumerate() {
        all.distance += target.rules.occurrences();
        all.imbalance += imbalance(&surplus(&value, &target.rules, n));
        for (head, body) in value.rules() {
            let (rule, size) = (fingerprint::rule(head, body), 1 + body.len());
            all.distance = if target.wants(rule) { all.distance.saturating_sub(size) } else { all.distance + size };
            all.fingerprint = all.fingerprint.wrapping_add(in_example(rule, example));
        }
    }
    all
}

impl<'a> Comparison<'a> {
    fn new(value: &'a Sparse, target: &'a Target, n: usize) -> Self {
        let prints = value.rules().map(|(head, body)| fingerprint::rule(head, body));
        let marks: Vec<(u64, bool)> = prints.map(|rule| (rule, target.wants(rule))).collect();
        Self {
            value,
            target,
            gone: value.merge(&target.rules, Regions::DIFFERENCE),
            came: target.rules.merge(value, Regions::DIFFERENCE),
            numbers: marks.iter().map(|&(rule, _)| rule).zip(0..).collect(),
            marks,
            users: value.users(n),
            surplus: surplus(value, &target.rules, n),
        }
    }
}

impl<'a> Difference<'a> {
    pub fn new(values: &'a [Arc<Sparse>], targets: &'a [Target], n: usize) -> Self {
        let examples: Vec<_> =
            values.iter().zip(targets).map(|(value, target)| Comparison::new(value, target, n)).collect();
        let prints = examples
            .iter()
            .enumerate()
            .flat_map(|(index, one)| one.marks.iter().map(move |&(rule, _)| in_example(rule, index)));
        let measure = Measure {
            distance: examples.iter().map(|one| one.gone.occurrences() + one.came.occurrences()).sum(),
            imbalance: examples.iter().map(|one| imbalance(&one.surplus)).sum(),
            fingerprint: prints.fold(0, u64::wrapping_add),
        };
        Self { n, measure, examples, scratch: super::estimate::Scratch::new(n) }
    }

    /// Set operations with literals that give the outputs, if the examples agree on any.
    pub fn patch(&self, space: &Space) -> Option<Path> {
        let united = |part: for<'b> fn(&'b Comparison) -> &'b Sparse| {
            self.examples.iter().fold(Sparse::default(), |all, one| all.merge(part(one), Regions::UNION))
        };
        let (removed, added) = (united(|one| &one.gone), united(|one| &one.came));
        let is_wanted = |one: &Comparison, (head, body)| one.target.rules.group(head).contains(body);
        let changed = removed.merge(&added, Regions::UNION);
        let can_toggle = self.examples.iter().all(|one| one.gone.len() + one.came.len() == changed.len());
        let can_part = self.examples.iter().all(|one| {
            added.rules().all(|rule| is_wanted(one, rule)) && !removed.rules().any(|rule| is_wanted(one, rule))
        });
        (can_toggle || can_part).then(|| super::patch(removed, added, can_toggle, space))?
    }
}
