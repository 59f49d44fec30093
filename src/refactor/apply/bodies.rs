//! Literals in their order: finding those that a rewrite names, and putting its new ones in their places.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Applier;
use crate::error::Result;
use crate::order::Order;
use crate::pattern::{Ground, Pattern, RulePattern, Terms, Values};
use crate::refactor::terms::literals;
use crate::shape::Language;

type Places = SmallVec<[usize; 4]>;

#[derive(Clone)]
pub(super) struct Match {
    pub values: Values,
    /// Where each literal of the pattern stands.
    pub places: Places,
}

impl Applier<'_> {
    /// Each way in which the pattern's literals fit some of the body's.
    pub(super) fn matches_in(
        &mut self,
        body: &[Ground],
        pattern: &RulePattern<Ground>,
        known: Values,
    ) -> Result<Vec<Match>> {
        let named = Vec::from_iter(pattern.body.iter().filter(|part| !part.is_rest()));
        if pattern.rest().is_none() && named.len() != body.len() {
            return Ok(Vec::new());
        }
        let mut found = vec![Match {
            values: known,
            places: Places::new(),
        }];
        for part in &named {
            for earlier in std::mem::take(&mut found) {
                self.gauge.spend(body.len())?;
                for (place, &literal) in body.iter().enumerate() {
                    let mut values = earlier.values.clone();
                    if !earlier.places.contains(&place) && values.fit(part, literal, self.store) {
                        let places = earlier.places.iter().copied().chain([place]).collect();
                        found.push(Match { values, places });
                    }
                }
                /// A match takes about the room of this many atom occurrences.
                const ROOM: usize = 25;
                self.gauge.admit(ROOM * found.len())?;
            }
        }
        if self.language() == Language::Prolog && !found.is_empty() {
            found.retain(|one| runs_in_order(&named, &one.places));
            if found.is_empty() {
                self.caution("left as it is, since the goals that the change names stand apart or in another order in");
            }
        }
        Ok(found)
    }
}

/// Prolog's goals must stand in the pattern's order. Those that no variable ties together must follow each other at once.
fn runs_in_order(patterns: &[&Pattern<Ground>], places: &[usize]) -> bool {
    (1..places.len()).all(|cut| {
        let [before, after] = [&patterns[..cut], &patterns[cut..]]
            .map(|parts| parts.iter().fold(0, |all, part| all | part.variables()));
        let is_tied = before & after != 0;
        places[cut] == places[cut - 1] + 1 || is_tied && places[cut] > places[cut - 1]
    })
}

/// Where a literal goes, by the places of the old body.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Spot {
    Start,
    Near(usize, Side),
    End,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Side {
    Before,
    Instead,
    After,
}

/// A body while matches change it.
pub(super) struct Draft<'a> {
    old: &'a [Ground],
    taken: FxHashSet<usize>,
    placed: Vec<(Spot, Ground)>,
}

impl<'a> Draft<'a> {
    pub fn new(old: &'a [Ground]) -> Self {
        Self {
            old,
            taken: FxHashSet::default(),
            placed: Vec::new(),
        }
    }

    /// Puts the `new` literals of the right side for those that one match has taken.
    ///
    /// Each takes the place of one that matched, as far as there are any. The others stand beside their neighbour in the
    /// pattern. If the rest of the body stands between them in the pattern, they go to that end of the body.
    pub fn place(
        &mut self,
        taken: &[usize],
        new: &[Ground],
        right: &RulePattern<Ground>,
        applier: &Applier,
    ) {
        self.taken.extend(taken);
        let seats = self.seats(taken, new, applier);
        let before_rest = right
            .body
            .iter()
            .position(Pattern::is_rest)
            .unwrap_or(new.len())
            .min(new.len());
        for (index, &literal) in new.iter().enumerate() {
            let (own_side, end) = if index < before_rest {
                (0..before_rest, Spot::Start)
            } else {
                (before_rest..new.len(), Spot::End)
            };
            let earlier = seats[own_side.start..index].iter().rev().flatten().next();
            let later = seats[index..own_side.end].iter().flatten().next();
            let spot = match (seats[index], earlier, later) {
                (Some(seat), ..) => Spot::Near(seat, Side::Instead),
                (_, Some(&seat), _) => Spot::Near(seat, Side::After),
                (_, _, Some(&seat)) => Spot::Near(seat, Side::Before),
                _ => end,
            };
            self.placed.push((spot, literal));
        }
    }

    /// For each new literal, the place that it takes over: that of its equal, else of its like, else any that is left.
    fn seats(&self, taken: &[usize], new: &[Ground], applier: &Applier) -> Vec<Option<usize>> {
        let function = |literal: Ground| applier.store.function(literal);
        let mut free = Places::from_slice(taken);
        free.sort_unstable();
        let mut seats = vec![None; new.len()];
        let tests: [&dyn Fn(Ground, Ground) -> bool; 3] = [
            &|old, new| old == new,
            &|old, new| function(old) == function(new),
            &|_, _| true,
        ];
        for suits in tests {
            for (seat, &literal) in seats.iter_mut().zip(new).filter(|(seat, _)| seat.is_none()) {
                let found = free
                    .iter()
                    .position(|&place| suits(self.old[place], literal));
                *seat = found.map(|found| free.remove(found));
            }
        }
        // In Prolog, the order of the right side is part of the change.
        if applier.language() == Language::Prolog {
            let mut in_order = Vec::from_iter(seats.iter().flatten().copied());
            in_order.sort_unstable();
            for (seat, place) in seats.iter_mut().flatten().zip(in_order) {
                *seat = place;
            }
        }
        seats
    }

    /// A new literal that would say nothing new is left out. The old body's own repeats stay.
    pub fn finished(self, applier: &Applier) -> Terms {
        if self.taken.is_empty() && self.placed.is_empty() {
            return Terms::from_slice(self.old);
        }
        let kept = (0..self.old.len()).filter(|place| !self.taken.contains(place));
        let mut all =
            Vec::from_iter(kept.map(|place| (Spot::Near(place, Side::Instead), self.old[place])));
        let mut seen = FxHashSet::default();
        all.extend(self.placed.iter().filter(|&&one| seen.insert(one)));
        all.order_by_key(|&(spot, _)| spot);
        let is_old = |&(spot, literal): &(Spot, Ground)| match spot {
            Spot::Near(place, Side::Instead) => self.old[place] == literal,
            _ => false,
        };
        let mut present: FxHashSet<Ground> = all
            .iter()
            .filter(|one| is_old(one))
            .map(|&(_, literal)| literal)
            .collect();
        let mut goals = Terms::new();
        for (index, one @ &(spot, literal)) in all.iter().enumerate() {
            let is_first = present.insert(literal);
            let is_repeat = if applier.language() == Language::Prolog {
                // A goal may have effects, so it is a repeat only beside its twin, or if it binds a new variable again.
                let neighbours = all[index.saturating_sub(1)..].iter().take(3);
                let has_twin = neighbours
                    .filter(|other| is_old(other))
                    .any(|other| other.1 == literal);
                let is_added = !matches!(spot, Spot::Near(_, Side::Instead));
                is_added
                    && (has_twin
                        || !is_first && applier.new_variables.is_shared_in(literal, applier.store))
            } else {
                !is_first
            };
            if is_old(one) {
                goals.push(literal);
            } else if !is_repeat {
                goals.extend(literals(literal, applier.store));
            }
        }
        goals
    }
}
