//! How much R to S looks like P to Q.

use std::sync::Arc;

use bitvec::vec::BitVec;
use rustc_hash::FxHashMap;

use super::solve::Question;
use super::strategies::{Path, Workbench};
use super::weights::{self, MOST_NAMES, NEARLY_TIED};
use crate::order::Order;
use crate::pattern::Ground;
use crate::program::Rules;
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;

pub(super) struct Precedent {
    pub r: Arc<Sparse>,
    is_q_empty: bool,
    /// The share of P's rules that Q has too.
    kept: f64,
    /// The names that P has and Q lacks.
    vanished: BitVec,
    /// Those of them that were more than a number or the value in one atom, which can go for any reason.
    retired: BitVec,
    /// The names that P and Q have and R lacks.
    foreign: BitVec,
}

fn share_kept(before: &Sparse, after: &Sparse) -> f64 {
    1.0 - before.merge(after, Regions::DIFFERENCE).len() as f64 / before.len().max(1) as f64
}

impl Precedent {
    pub fn new(bench: &Workbench, Question { p, q, r, .. }: Question) -> Self {
        let [p, q, r] = [p, q, r].map(Rules::sparse);
        let [in_p, in_q, in_r] = [&p, &q, &r].map(|rules| bench.names(rules));
        let vanished = !in_q.clone() & &in_p;
        let mut seen = BitVec::<usize>::repeat(false, in_p.len());
        let mut retired = seen.clone();
        for atom in p.atoms() {
            retired.set(bench.store.function(atom) as usize, true);
            bench.store.for_each_name(atom, &mut |name| {
                if seen.replace(name as usize, true) && bench.store.number(name).is_none() {
                    retired.set(name as usize, true);
                }
            });
        }
        Self {
            r,
            is_q_empty: q.len() == 0,
            kept: share_kept(&p, &q),
            retired: retired & &vanished,
            vanished,
            foreign: !in_r & in_p & in_q,
        }
    }

    /// The cheapest path for each S, with what speaks against that S added to its price.
    pub fn weighed(&self, mut paths: Vec<Path>, bench: &Workbench) -> Vec<Path> {
        let can_be_translated = paths.iter().any(Path::is_translated);
        for path in paths.iter_mut().filter(|path| !path.is_translated()) {
            let is_untranslated = can_be_translated && path.carried.as_ref() == Some(&self.r);
            path.price += weights::PASTE * usize::from(path.steps.is_empty())
                + weights::UNTRANSLATED * usize::from(is_untranslated);
        }
        paths.order_by_key(|path| path.price);
        // To drop or add one rule is the plainest way to an S that it gives at all.
        if let Some(place) = paths
            .iter()
            .position(|path| path.steps.is_empty() && path.pasted_rules() == 1)
            && let Some(first) = paths
                .iter()
                .position(|path| path.carried == paths[place].carried)
        {
            paths[first] = Path {
                price: paths[first].price,
                ..paths[place].clone()
            };
        }
        let mut prices = FxHashMap::<_, Vec<usize>>::default();
        paths.retain(|path| {
            let known = prices.entry(path.carried.clone()).or_default();
            known.push(path.price);
            known.len() == 1
        });
        for path in &mut paths {
            let others = prices[&path.carried][1..].iter();
            let support = others
                .filter(|&&price| price < path.price + NEARLY_TIED)
                .count();
            path.price += weights::UNSUPPORTED.saturating_sub(support);
            let Some(s) = &path.carried else { continue };
            path.price += self.unlikeness(s, bench);
            // A step that was narrowed has its own reason to keep more of R.
            if !path.steps.iter().any(|(_, evidence)| evidence.is_narrowed) {
                path.price += (weights::UNLIKE_SHARE * (self.kept - share_kept(&self.r, s)).abs())
                    .round() as usize;
            }
        }
        // Nobody wants an empty program as a second opinion.
        let best = paths.iter().map(|path| path.price).min();
        let is_empty = |path: &Path| {
            path.carried
                .as_ref()
                .is_some_and(|s| self.is_empty_by_chance(s, bench))
        };
        paths.retain(|path| Some(path.price) == best || !is_empty(path));
        paths
    }

    /// The names of S that the change took out of P, and those that it brought from P.
    pub fn misplaced_names(&self, s: &Sparse, bench: &Workbench) -> [Vec<Ground>; 2] {
        let names = bench.names(s);
        [&self.retired, &self.foreign].map(|set| {
            set.iter_ones()
                .filter(|&name| names[name])
                .take(MOST_NAMES)
                .map(|name| name as Ground)
                .collect()
        })
    }

    /// Whether S is empty although the change gives no reason for each rule of R to go.
    fn is_empty_by_chance(&self, s: &Sparse, bench: &Workbench) -> bool {
        let has_reason = |rule| {
            bench
                .names_of(rule)
                .iter()
                .any(|&name| self.vanished[name as usize])
        };
        s.len() == 0 && !self.is_q_empty && !self.r.rules().all(has_reason)
    }

    fn unlikeness(&self, s: &Sparse, bench: &Workbench) -> usize {
        let [survivors, foreign] = self.misplaced_names(s, bench);
        let has_foreign_name = |&rule: &_| {
            bench
                .names_of(rule)
                .iter()
                .any(|name| foreign.contains(name))
        };
        let foreign_rules = if foreign.is_empty() {
            0
        } else {
            s.rules().filter(has_foreign_name).take(MOST_NAMES).count()
        };
        weights::SURVIVOR * survivors.len()
            + weights::FOREIGN_NAME * foreign.len().max(foreign_rules)
            + weights::EMPTY * usize::from(self.is_empty_by_chance(s, bench))
    }
}
