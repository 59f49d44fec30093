//! Learning a change as edits in a row, on programs of any size.
//!
//! An edit is a rewrite, or an operator on the whole program. A state is some edits and the values that they lead to.
//! Its promise is a description length: the price of its edits, and that of the rules which are still wrong. Each round
//! proposes edits for the best few states, and keeps the best few results. A paste of the wrong rules finishes any
//! state, so each is an answer, and the best answer so far bounds the search.

mod difference;
mod price;
mod propose;
mod route;
mod selection;
mod spelling;
mod workbench;

use std::sync::Arc;

use bitvec::vec::BitVec;
pub(super) use price::NAME;
pub(super) use route::{IDLE, Route, in_turn};
use rustc_hash::FxHashMap;
pub(super) use workbench::{Aim, Edit, Workbench};

use self::difference::{Comparison, Effect, Measure};
use self::route::State;
use self::workbench::Algebra;
use super::space::Examples;
use crate::limits::Work;
use crate::order::Order;
use crate::pattern::Index;
use crate::program::Rules;
use crate::program::sparse::Sparse;

/// Edits in a row. People make three or four, and a renaming of many names is found a name at a time.
const MOST_EDITS: usize = 10;
/// The depth that a beam on a large program must be able to afford, and past which it narrows.
const USUAL_DEPTH: usize = 4;
/// A proposal is judged on at most this many of the rules that it can match.
const JUDGED_RULES: usize = 128;
/// Edits that agree on the examples can differ elsewhere. So many are kept that fit them, and so many for any other value.
const FITTING_VARIANTS: usize = 40;
const VARIANTS: usize = 4;
/// Beside the states that go on, so many are finished with a paste in each round.
const FINISHED: usize = 16;

/// Work, in the units of `budget`: for making a proposal, for a rule that it touches, and for an atom of a state.
const PROPOSAL: u64 = 30;
const TOUCH: u64 = 6;
const OCCURRENCE: u64 = 2;

/// What to look for, and how hard.
pub(super) struct Task<'a> {
    pub examples: &'a Examples,
    /// The program that the edits are wanted for.
    pub carried: Option<&'a Rules>,
    /// The edits to begin with.
    pub start: Vec<Edit>,
    pub width: usize,
    pub work: Work,
    /// No route is wanted at this price or above.
    pub ceiling: usize,
    /// From the best price, the price at which a route is no longer a rival.
    pub margin: fn(usize) -> usize,
}

#[derive(Default)]
pub(super) struct Routes {
    /// Cheapest first.
    pub finished: Vec<Route>,
    /// The most promising unfinished route of each length.
    pub leaders: Vec<Route>,
}

/// A state that is not evaluated yet.
struct Candidate {
    parent: usize,
    edit: Edit,
    price: usize,
    effect: Effect,
}

/// A state with what proposing and applying edits needs.
struct Expanded<'a> {
    state: State,
    examples: Vec<Comparison<'a>>,
    carried: Option<Index>,
}

struct Beam<'a, 'b> {
    bench: &'a mut Workbench<'b>,
    task: &'a Task<'a>,
    inputs: Vec<Arc<Sparse>>,
    targets: &'a [Arc<Sparse>],
    carried_names: Option<BitVec>,
    /// No state is kept at this price.
    bound: usize,
    /// The least price at which each tuple of values was gone on from.
    seen: FxHashMap<u64, usize>,
    /// The price and the wrongness of the first state.
    start: (usize, usize),
    /// The steps of work that there were at the start.
    allowed: u64,
    found: Routes,
}

pub(super) fn search(bench: &mut Workbench, task: &Task) -> Routes {
    let [inputs, targets] = [&task.examples.inputs, &task.examples.outputs]
        .map(|all| all.iter().map(Rules::sparse).collect::<Vec<_>>());
    let carried = task.carried.map(Rules::sparse);
    let first = State {
        edits: Vec::new(),
        price: 0,
        idleness: 0,
        values: inputs.clone(),
        carried: carried.clone(),
    };
    let carried_names = carried.map(|rules| bench.names(&rules));
    let (seen, found) = Default::default();
    let mut beam = Beam {
        bench,
        task,
        inputs,
        targets: &targets,
        carried_names,
        bound: task.ceiling,
        seen,
        start: (0, 0),
        allowed: task.work.steps_left(),
        found,
    };
    beam.run(first);
    beam.found.finished.order_by_key(|route| route.price);
    beam.found
}

impl<'a, 'b> Beam<'a, 'b> {
    fn run(&mut self, first: State) {
        let first = self
            .task
            .start
            .iter()
            .try_fold(first, |state, edit| self.begun_with(edit, state));
        let mut states = Vec::from_iter(first);
        states.iter().for_each(|state| self.finish(state));
        let affordable = self.allowed / (USUAL_DEPTH as u64 * self.work_per_state());
        let width = self.task.width.min(affordable.max(1) as usize);
        for depth in 0..MOST_EDITS {
            let meter = &self.bench.space.meter;
            meter.report(|| format!("trying {} edits in a row", depth + 1));
            let (mut parents, mut candidates) = (Vec::new(), Vec::new());
            for state in states {
                // However large the programs are, and however long reading them took, one edit is looked for.
                let is_due = depth == 0 && self.allowed > 0 && !meter.is_interrupted();
                if is_due || !self.task.work.is_spent() {
                    parents.push(self.expanded(state, parents.len(), &mut candidates));
                }
            }
            states = self.best_of(
                candidates,
                &parents,
                if depth < USUAL_DEPTH {
                    width
                } else {
                    width.div_ceil(4)
                },
            );
            self.found
                .leaders
                .extend(states.first().map(Route::unfinished));
        }
    }

    fn begun_with(&mut self, edit: &Edit, state: State) -> Option<State> {
        let parent = self.indexed(state);
        let effect = self.effect(edit, &parent, &mut Vec::new())?;
        let price = parent.state.price + self.bench.price(edit, std::iter::empty())?;
        self.evaluated(
            Candidate {
                parent: 0,
                edit: edit.clone(),
                price,
                effect,
            },
            &parent,
        )
    }

    fn work_per_state(&self) -> u64 {
        /// The proposals for a state take about this much, even on a tiny program.
        const PROPOSING: u64 = 8000;
        PROPOSING + self.work_per_value()
    }

    fn work_per_value(&self) -> u64 {
        OCCURRENCE * (self.task.examples.size + self.bench.space.n) as u64
    }

    fn finish(&mut self, state: &State) {
        if let Some(route) = state
            .finished(&self.inputs, self.targets, self.bench)
            .filter(|route| route.price < self.bound)
        {
            self.bound = self.bound.min((self.task.margin)(route.price));
            self.found.finished.push(route);
        }
    }

    fn indexed(&mut self, state: State) -> Expanded<'a> {
        let compared = state.values.iter().zip(self.targets);
        let examples = compared
            .map(|(value, target)| Comparison::new(self.bench, value.clone(), target))
            .collect();
        let carried = state
            .carried
            .as_ref()
            .map(|rules| Index::new(rules, &self.bench.store));
        self.task.work.spend(self.work_per_value());
        Expanded {
            state,
            examples,
            carried,
        }
    }

    /// Adds the edits that bring the state nearer to the outputs.
    fn expanded(
        &mut self,
        state: State,
        place: usize,
        candidates: &mut Vec<Candidate>,
    ) -> Expanded<'a> {
        let parent = self.indexed(state);
        let now = parent
            .examples
            .iter()
            .map(|one| one.measure)
            .reduce(Measure::and)
            .unwrap_or_default();
        if self.seen.is_empty() {
            self.start = (parent.state.price, now.wrongness());
            self.seen.insert(now.fingerprint, 0);
        }
        if now.distance == 0 {
            return parent;
        }
        let mut algebras = Vec::new();
        for edit in self.proposals(&parent, place) {
            self.task.work.spend(PROPOSAL);
            let price = self
                .bench
                .price(&edit, parent.state.edits.iter().map(|(edit, _)| &**edit));
            let Some(price) = price
                .map(|own| parent.state.price + own)
                .filter(|&price| price < self.bound)
            else {
                continue;
            };
            if matches!(edit, Edit::Whole(..)) && self.task.work.is_spent() {
                break;
            }
            let Some(effect) = self
                .effect(&edit, &parent, &mut algebras)
                .filter(|effect| effect.rules() > 0)
            else {
                continue;
            };
            let is_progress =
                effect.after.distance == 0 || effect.after.wrongness() < now.wrongness();
            // To throw all away explains nothing of what comes instead.
            let rules: usize = parent.examples.iter().map(|one| one.value.len()).sum();
            let is_wipe =
                effect.removed == rules && 2 * effect.added < rules && effect.after.distance > 0;
            let is_progress = is_progress && (!is_wipe || self.bench.aim == Aim::Cheapest);
            let surcharge = is_progress
                .then(|| {
                    self.bench
                        .surcharge(&edit, effect, self.task.carried.is_some())
                })
                .flatten();
            candidates.extend(surcharge.map(|more| Candidate {
                parent: place,
                edit,
                price: price + more,
                effect,
            }));
        }
        parent
    }

    fn proposals(&mut self, parent: &Expanded, place: usize) -> Vec<Edit> {
        /// A whole-program move must be evaluated to be judged, so only the best states of the first rounds try them.
        const WHOLE_STATES: usize = 2;
        const WHOLE_DEPTH: usize = 3;
        let mut edits = Vec::new();
        if self.bench.space.has_literals {
            let rewrites =
                propose::rewrites(self.bench, &parent.examples, self.carried_names.as_ref());
            edits.extend(rewrites.into_iter().map(Edit::Rewrites));
        }
        if place < WHOLE_STATES && parent.state.edits.len() < WHOLE_DEPTH {
            edits.extend(propose::whole_program_moves(
                self.bench,
                &propose::chosen_atoms(&parent.examples),
            ));
        }
        edits
    }

    fn effect(
        &mut self,
        edit: &Edit,
        parent: &Expanded,
        algebras: &mut Vec<Algebra<'b>>,
    ) -> Option<Effect> {
        let mut total: Option<Effect> = None;
        for (place, one) in parent.examples.iter().enumerate() {
            let effect = match edit {
                Edit::Rewrites(rewrites) => {
                    let changes =
                        self.bench
                            .changes(rewrites, (&one.value, &one.index), JUDGED_RULES)?;
                    one.effect_of(&changes, self.bench)
                }
                Edit::Whole(scheme, chosen) => {
                    algebras.extend(
                        (algebras.len() == place).then(|| Algebra::new(self.bench, &one.value)),
                    );
                    self.task.work.spend(self.work_per_value());
                    one.effect_of_becoming(&algebras[place].value(scheme, *chosen)?, self.bench)
                }
            };
            self.task.work.spend(TOUCH * effect.work as u64);
            total = Some(total.map_or(effect, |total| total.and(effect)));
        }
        total
    }
}
