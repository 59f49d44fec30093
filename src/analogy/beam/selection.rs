//! Which of the proposed edits the beam goes on from.

use super::difference::Measure;
use super::price::NAME;
use super::route::IDLE;
use super::route::State;
use super::{Beam, Candidate, Expanded, FINISHED, FITTING_VARIANTS, VARIANTS};
use crate::order::Order;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

impl<'a, 'b> Beam<'a, 'b> {
    /// Finishes the most promising candidates, and gives those that are worth going on from.
    pub(super) fn best_of(
        &mut self,
        mut candidates: Vec<Candidate>,
        parents: &[Expanded],
        width: usize,
    ) -> Vec<State> {
        let examples = self.targets.len();
        // One paste can serve all examples. Distance and imbalance partly count the same faults.
        candidates.order_by_key(|next| {
            next.price * examples + NAME * next.effect.after.wrongness() * 2 / 3
        });
        let (mut tried, mut places) = (
            FxHashMap::<u64, usize>::default(),
            FxHashMap::<u64, usize>::default(),
        );
        let mut states: Vec<State> = Vec::new();
        for candidate in candidates {
            let Measure {
                distance,
                fingerprint,
                ..
            } = candidate.effect.after;
            let is_open = distance > 0
                && !self.is_hopeless(&candidate)
                && (states.len() < width || places.contains_key(&fingerprint));
            let most = match (distance, self.task.carried) {
                (0, _) => FITTING_VARIANTS,
                (_, Some(_)) if is_open || tried.len() < FINISHED => VARIANTS,
                _ => usize::from(is_open || tried.len() < FINISHED),
            };
            let is_known = distance > 0
                && self
                    .seen
                    .get(&fingerprint)
                    .is_some_and(|&price| price <= candidate.price);
            let is_spent = !tried.is_empty()
                && (self.task.work.steps_spent() > 2 * self.allowed
                    || self.bench.space.meter.expired());
            if candidate.price >= self.bound
                || is_known
                || is_spent
                || tried.get(&fingerprint).unwrap_or(&0) >= &most
            {
                continue;
            }
            *tried.entry(fingerprint).or_default() += 1;
            let parent = &parents[candidate.parent];
            let Some(state) = self.evaluated(candidate, parent) else {
                continue;
            };
            self.finish(&state);
            // An estimate from a sample can say that nothing is left, and be wrong.
            if !is_open && (distance > 0 || state.values == self.targets || states.len() >= width) {
                continue;
            }
            match places.get(&fingerprint) {
                Some(&place) if state.price < states[place].price => states[place] = state,
                Some(_) => {}
                None => {
                    places.insert(fingerprint, states.len());
                    states.push(state);
                }
            }
        }
        self.seen.extend(
            places
                .into_iter()
                .map(|(fingerprint, place)| (fingerprint, states[place].price)),
        );
        states.retain(|state| state.price + NAME < self.bound);
        states
    }

    pub(super) fn evaluated(&mut self, candidate: Candidate, parent: &Expanded) -> Option<State> {
        let (
            Candidate {
                edit,
                price,
                effect,
                ..
            },
            mut idle,
        ) = (candidate, 0);
        self.task.work.spend(self.work_per_value());
        let values = parent.examples.iter().map(|one| {
            self.bench
                .apply(&edit, &one.value, Some(&one.index))
                .map(Arc::new)
        });
        let (values, mut carried) = (values.collect::<Option<_>>()?, None);
        if let Some(before) = &parent.state.carried {
            let after = self.bench.apply(&edit, before, parent.carried.as_ref())?;
            idle = if after == **before { IDLE } else { 0 };
            carried = Some(Arc::new(after));
        }
        let edits = parent
            .state
            .edits
            .iter()
            .cloned()
            .chain([(Rc::new(edit), effect.rules())])
            .collect();
        Some(State {
            edits,
            price: price + idle,
            idleness: parent.state.idleness + idle,
            values,
            carried,
        })
    }

    /// Whether the candidate cannot reach the outputs within the bound, even at several times its pace so far.
    fn is_hopeless(&self, candidate: &Candidate) -> bool {
        const SPURT: usize = 3;
        let (left, room) = (
            candidate.effect.after.wrongness(),
            self.bound.saturating_sub(candidate.price),
        );
        let gained = self.start.1.saturating_sub(left);
        room <= NAME
            || (SPURT * gained).saturating_mul(room)
                < left * candidate.price.saturating_sub(self.start.0)
    }
}
