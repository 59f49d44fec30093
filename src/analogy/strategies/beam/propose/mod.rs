//! The steps that a difference points at.
//!
//! A few of the rules that must come are each aligned with the rules that share most names with them. Each such pair
//! is a concrete change, and every generalisation of it is proposed. The rules that the output leaves alone then weed
//! out those that are too general. Only a sample is read, so this takes no longer on a large program.

mod lookups;
mod proposals;
mod refine;
mod schemes;
mod shapes;

use std::cmp::Reverse;

pub(super) use refine::refinements;
use rustc_hash::{FxHashMap, FxHashSet};
pub(super) use schemes::schemes;
pub(super) use shapes::keeps_to_shape;

use self::proposals::Proposals;
use super::difference::{Comparison, has_rule, overlap};
use super::workbench::{Rule, Workbench};
use crate::order::Order;
use crate::pattern::{Ground, Rewrites};
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;

/// Of the rules that must come, and of those that must go, so many are learnt from.
const SAMPLE: usize = 6;
/// The nearest rules that a new one may have been made from: in any way, by a join, and by a change of terms.
const SOURCES: usize = 3;
const JOINED_SOURCES: usize = 4;
const RENAMED_SOURCES: usize = 8;
/// The rules that are looked at for each name of a new rule.
const NEIGHBOURS: usize = 24;
/// The atoms that are suspected for their numbers alone.
const SUSPECTS: usize = 5;

pub(super) fn rewrites(bench: &mut Workbench, examples: &[Comparison]) -> Vec<Rewrites<Ground>> {
    let [old, new] = suspects(examples);
    let differing = examples
        .iter()
        .filter(|one| one.measure.distance > 0)
        .take(SAMPLE);
    // The few forms that the algebra's operators have leave time for a larger sample.
    let count = (SAMPLE * if bench.has_rewrites() { 1 } else { 2 })
        .div_ceil(differing.clone().count().max(1));
    let mut proposals = Proposals::new(bench);
    for one in differing {
        for rule in spread(&one.came, count) {
            learn_from(rule, one, &mut proposals);
        }
        for rule in spread(&one.gone, count) {
            proposals.deletions_of(rule);
            if proposals.bench.may_look_around() {
                proposals.purges(rule, one);
            }
        }
    }
    // Where several steps meet in each rule, no alignment shows one alone, but the counts do.
    for (place, &atom) in old.iter().enumerate() {
        for &other in new.iter().take(SUSPECTS - place) {
            proposals.exchange(atom, other);
        }
        proposals.rewrites_between((atom, &[atom]), (atom, &[]), true);
        proposals.deletions_of((atom, &[atom]));
    }
    for (&atom, head) in new.iter().take(2).zip(old.iter().cycle()) {
        proposals.rewrites_between((*head, &[]), (*head, &[atom]), true);
    }
    let mut seen = FxHashSet::default();
    let is_first = Vec::from_iter(proposals.found.iter().map(|rewrites| seen.insert(rewrites)));
    let mut is_first = is_first.into_iter();
    proposals.found.retain(|_| is_first.next() == Some(true));
    proposals.found
}

/// Up to so many rules, evenly spaced.
fn spread(rules: &Sparse, most: usize) -> impl Iterator<Item = Rule<'_>> {
    let count = rules.len().min(most);
    (0..count).map(move |place| rules.rule(place * rules.len() / count))
}

fn learn_from(new: Rule, one: &Comparison, proposals: &mut Proposals) {
    let sources = nearest(new, one, proposals.bench);
    let goes = |rule| !has_rule(one.target, rule);
    for (place, &old) in sources.iter().enumerate() {
        proposals.exchanges_between(old, new);
        if place < SOURCES {
            proposals.rewrites_between(old, new, goes(old));
        }
        if place < JOINED_SOURCES && proposals.bench.may_look_around() {
            proposals.lookups(old, new, ways_to_keep(goes(old)), one);
            for &other in &sources[..place] {
                proposals.joins([other, old], new, goes(other) && goes(old));
            }
        }
    }
}

/// `=>` is for a rule that the output lacks. `+>` may be followed by a step that drops it.
fn ways_to_keep(old_goes: bool) -> &'static [bool] {
    if old_goes { &[false, true] } else { &[true] }
}

/// The rules of the value that are most like the new one, best first.
fn nearest<'a>(new: Rule, one: &'a Comparison, bench: &Workbench) -> Vec<Rule<'a>> {
    /// What it adds to the share of common names that a rule must go anyway, or has the same head or length.
    const GOES: f32 = 0.2;
    const SAME_HEAD: f32 = 0.1;
    const SAME_LENGTH: f32 = 0.03;
    /// This only breaks ties: one of its other names is spelt like a new one.
    const LIKE_NAMES: f32 = 0.05;
    let names = bench.names_of(new);
    let neighbours = names
        .iter()
        .take(NEIGHBOURS)
        .flat_map(|&name| one.index.rules_with(name).iter().take(NEIGHBOURS));
    let mut rules: Vec<Rule> = neighbours
        .map(|&number| one.value.rule(number as usize))
        .collect();
    rules.extend(spread(&one.gone, NEIGHBOURS).chain(spread(&one.value, NEIGHBOURS)));
    rules.sort_unstable();
    rules.dedup();
    let nearness = |old: Rule| {
        let own = bench.names_of(old);
        let [others, fresh] = [(&own, &names), (&names, &own)]
            .map(|(all, known)| Regions::DIFFERENCE.merge(all, known));
        let pairs = others
            .iter()
            .take(SOURCES)
            .flat_map(|&old| fresh.iter().take(SOURCES).map(move |&new| (old, new)));
        let likeness = pairs
            .map(|(old, new)| bench.likeness(old, new))
            .fold(0.0, f64::max);
        overlap(&own, &names)
            + LIKE_NAMES * likeness as f32
            + GOES * f32::from(!has_rule(one.target, old))
            + SAME_HEAD * f32::from(old.0 == new.0)
            + SAME_LENGTH * f32::from(old.1.len() == new.1.len())
    };
    // The bits of a float that is not negative are in its order.
    rules.order_by_key(|&old| Reverse(nearness(old).to_bits()));
    let most = if bench.has_rewrites() {
        RENAMED_SOURCES
    } else {
        SOURCES
    };
    rules.truncate(most);
    rules
}

/// The atoms that the rules which go are about, and those of the rules that come.
fn suspects(examples: &[Comparison]) -> [Vec<Ground>; 2] {
    /// The counts over so many rules tell enough.
    const MOST_COUNTED: usize = 2000;
    let mut counts = FxHashMap::<Ground, [u64; 2]>::default();
    for (side, rules) in examples
        .iter()
        .flat_map(|one| [(0, &one.gone), (1, &one.came)])
    {
        for (head, body) in spread(rules, MOST_COUNTED) {
            for &atom in body.iter().chain([&head]) {
                counts.entry(atom).or_default()[side] += 1;
            }
        }
    }
    [0, 1].map(|side| {
        // A bystander is in as many rules that go as come, and in others that stay.
        let suspicion = |atom: Ground, count: [u64; 2]| {
            let present: u64 = examples
                .iter()
                .map(|one| one.index.rules_with(atom).len() as u64)
                .sum();
            let own = count[side];
            let staying = present.saturating_sub(count[0]);
            (((own + 2 * own.saturating_sub(count[1 - side])) * own) << 8) / (own + staying)
        };
        let own = counts.iter().filter(|(_, count)| count[side] > 0);
        let mut ranked: Vec<_> = own
            .map(|(&atom, &count)| (Reverse(suspicion(atom, count)), atom))
            .collect();
        ranked.sort_unstable();
        ranked
            .into_iter()
            .take(SUSPECTS)
            .map(|(_, atom)| atom)
            .collect()
    })
}
