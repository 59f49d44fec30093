//! Which of the proposed steps the beam takes.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::path::{Evidence, State};
use super::reach::Reach;
use super::{Aim, Beam, Candidate, Expanded, JUDGED_RULES, OCCURRENCE, Step};
use crate::analogy::weights::{self, NAME};
use crate::order::Order;

/// Steps that agree on the examples can differ elsewhere. So many are kept that fit them, and so many for any other value.
const FITTING_VARIANTS: usize = 40;
const VARIANTS: usize = 4;
/// Beside the states that go on, so many are finished with a paste in each round.
const FINISHED: usize = 16;
/// The work for each atom of R when a step changes it, with weighing the result.
const REMAKING: u64 = 24;

impl Beam<'_, '_> {
    /// Finishes the most promising candidates, and gives those that are worth going on from.
    pub(super) fn best_of(
        &mut self,
        mut candidates: Vec<Candidate>,
        parents: &[Expanded],
        width: usize,
    ) -> Vec<State> {
        // One paste can serve all examples. Distance and imbalance partly count the same faults.
        let examples = self.targets.len();
        candidates.order_by_key(|next| {
            next.price * examples + NAME * next.effect.after.wrongness() * 2 / 3
        });
        // After a step that is plainly part of the change, the other states would only take it later.
        let is_decided =
            self.bench.aim == Aim::Likeliest && candidates.first().is_some_and(Candidate::is_plain);
        let width = if is_decided { 1 } else { width };
        let turn = self.turn();
        let mut tried = FxHashMap::<u64, usize>::default();
        let mut states: Vec<(u64, State)> = Vec::new();
        for candidate in candidates {
            let fits = candidate.effect.after.distance == 0;
            let fingerprint = candidate.effect.after.fingerprint;
            let twin = states.iter().position(|&(known, _)| known == fingerprint);
            let goes_on =
                !fits && !self.is_hopeless(&candidate) && (states.len() < width || twin.is_some());
            let most = match self.task.carried {
                _ if fits => FITTING_VARIANTS,
                _ if !goes_on && tried.len() >= FINISHED => 0,
                // The states that go on need the rest of the work.
                _ if turn.left().is_zero() => usize::from(goes_on),
                Some(_) => VARIANTS,
                None => 1,
            };
            let is_known = !fits
                && self
                    .seen
                    .get(&fingerprint)
                    .is_some_and(|&price| price <= candidate.price);
            let is_spent =
                self.task.work.steps_spent() > 2 * self.allowed || self.bench.space.meter.expired();
            let has_enough = tried.get(&fingerprint).unwrap_or(&0) >= &most;
            if candidate.price >= self.bound
                || is_known
                || has_enough
                || is_spent && !tried.is_empty()
            {
                continue;
            }
            *tried.entry(fingerprint).or_default() += 1;
            let parent = &parents[candidate.parent];
            let Some(state) = self.taken(candidate, parent) else {
                continue;
            };
            // An estimate from a sample can say that nothing is left, and be wrong.
            let is_misjudged = fits && state.values != self.targets && states.len() < width;
            match twin {
                Some(twin) if state.path.price < states[twin].1.path.price => {
                    states[twin].1 = state;
                }
                None if goes_on || is_misjudged => states.push((fingerprint, state)),
                _ => {}
            }
        }
        self.seen.extend(
            states
                .iter()
                .map(|(fingerprint, state)| (*fingerprint, state.path.price)),
        );
        let states = states.into_iter().map(|(_, state)| state);
        states
            .filter(|state| state.path.price + NAME < self.bound)
            .collect()
    }

    /// Takes the step no further than the evidence goes, and finishes the state. The wider reading stays as a rival.
    fn taken(&mut self, mut candidate: Candidate, parent: &Expanded) -> Option<State> {
        let Reach {
            narrower,
            unlike,
            goes_too_far,
        } = self.reach(&candidate, parent).unwrap_or_default();
        let surcharge = if candidate.effect.cases() == 1 {
            weights::PAST_ONE_CASE
        } else {
            weights::PAST_THE_EVIDENCE
        };
        let is_narrowed = narrower.is_some();
        if let Some(narrower) = narrower {
            let wider = Candidate {
                step: std::mem::replace(&mut candidate.step, narrower),
                price: candidate.price + surcharge,
                ..candidate
            };
            let wider = self.applied(wider, parent)?;
            self.finish(&wider);
        }
        candidate.price += surcharge * usize::from(goes_too_far);
        let mut state = self.applied(candidate, parent)?;
        let (_, evidence) = state.path.steps.last_mut()?;
        evidence.unlike = unlike;
        evidence.is_narrowed = is_narrowed;
        self.finish(&state);
        Some(state)
    }

    fn reach(&mut self, candidate: &Candidate, parent: &Expanded) -> Option<Reach> {
        let (Step::Rewrites(rewrites), [example]) = (&candidate.step, &parent.examples[..]) else {
            return None;
        };
        let carried = parent
            .state
            .path
            .carried
            .as_deref()
            .zip(parent.carried.as_ref())?;
        // So many rules have nothing in common by chance.
        if candidate.effect.rules() > JUDGED_RULES / 2 {
            return None;
        }
        Reach::of(rewrites, example, carried, self.bench)
    }

    pub(super) fn applied(&mut self, candidate: Candidate, parent: &Expanded) -> Option<State> {
        let Candidate {
            step,
            price,
            effect,
            ..
        } = candidate;
        self.task.work.spend(self.work_per_value());
        let mut values = Vec::new();
        for one in &parent.examples {
            values.push(Arc::new(self.bench.apply(
                &step,
                &one.value,
                Some(&one.index),
            )?));
        }
        let mut path = parent.state.path.clone();
        let mut evidence = Evidence {
            cases: effect.cases(),
            broken: effect.broken,
            ..Evidence::default()
        };
        if let Some(carried) = &mut path.carried {
            let after = self.bench.apply(&step, carried, parent.carried.as_ref())?;
            evidence.is_idle = after == **carried;
            let per_atom = if evidence.is_idle {
                OCCURRENCE
            } else {
                REMAKING
            };
            self.task
                .work
                .spend(per_atom * carried.occurrences() as u64);
            *carried = Arc::new(after);
        }
        path.price = price + weights::IDLE * usize::from(evidence.is_idle);
        if path.carried.is_some() && evidence.cases == 1 && effect.removed > 0 {
            path.price += if path.steps.is_empty() {
                weights::SINGLE_CASE
            } else {
                weights::FURTHER_SINGLE_CASE
            };
        }
        path.steps.push((Rc::new(step), evidence));
        Some(State { path, values })
    }

    /// Whether the candidate cannot reach the outputs within the bound, even at several times its pace so far.
    fn is_hopeless(&self, candidate: &Candidate) -> bool {
        const SPURT: usize = 3;
        let left = candidate.effect.after.wrongness();
        let room = self.bound.saturating_sub(candidate.price);
        let gained = self.first_wrongness.saturating_sub(left);
        let paid = candidate.price.saturating_sub(self.first_price);
        room <= NAME || (SPURT * gained).saturating_mul(room) < left * paid
    }
}
