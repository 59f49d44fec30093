//! Learning a change as steps in a row, on programs of any size.
//!
//! A state is a path so far, and the values that it leads to. Its promise is a description length: the path's price,
//! and that of the rules which are still wrong. Each round proposes steps for the best few states, and keeps the best
//! few results. A paste of the wrong rules finishes any state, so each is an answer, and the best bounds the search.

mod advance;
mod difference;
mod path;
mod price;
mod propose;
mod reach;
mod spelling;
mod stages;
mod workbench;

use std::sync::Arc;
use std::time::Duration;

pub(in crate::analogy) use path::{Evidence, Path};
use rustc_hash::FxHashMap;
pub(super) use stages::{renaming_and_paste, search, search_after_renaming};
pub(in crate::analogy) use workbench::{Aim, Step, Workbench};

use self::difference::{Comparison, Effect, Measure};
use self::path::State;
use self::workbench::{Algebra, Rule};
use crate::analogy::space::Examples;
use crate::analogy::weights;
use crate::limits::Work;
use crate::order::Order;
use crate::pattern::{Ground, Index, Pattern, Rewrite};
use crate::program::Rules;
use crate::program::sparse::Sparse;

/// People take three or four, and a renaming of many names is found a name at a time.
const MOST_STEPS: usize = 10;
/// The depth that a beam on a large program must be able to afford, and past which it narrows.
const USUAL_DEPTH: usize = 4;
/// A proposal is judged on at most this many of the rules that it can match.
const JUDGED_RULES: usize = 128;

/// Work, in the units of `budget`: for making a proposal, and for an atom of a state.
const PROPOSAL: u64 = 30;

const OCCURRENCE: u64 = 2;

/// What a scheme may take even when the work is nearly spent.
const SHORTEST_EVALUATION: Duration = Duration::from_millis(1);

/// What to look for, and how hard.
struct Task<'a> {
    examples: &'a Examples,
    /// The program that the steps are wanted for.
    carried: Option<&'a Rules>,
    is_across: bool,
    /// The steps to begin with.
    start: Vec<Step>,
    width: usize,
    work: Work,
    /// No path is wanted at this price or above.
    ceiling: usize,
    /// From the best price, the price at which a path is no longer a rival.
    margin: fn(usize) -> usize,
}

/// A further step for a state. It is judged on a sample, and not applied yet.
struct Candidate {
    parent: usize,
    step: Step,
    /// That of the whole path.
    price: usize,
    effect: Effect,
}

impl Candidate {
    /// Whether it is about certain names, changes rules one by one, and is right so often that this is no coincidence.
    fn is_plain(&self) -> bool {
        const FEWEST_CASES: usize = 4;
        /// A rule that needs a further step is still wrong after this one.
        const RIGHT_PER_WRONG: usize = 4;
        let is_local = |rewrite: &Rewrite<Ground>| {
            rewrite.left.len() == 1 && rewrite.parts().any(Pattern::has_name)
        };
        self.step.rewrites().is_some_and(|own| !own.has_conditions() && own.list.iter().all(is_local))
// Any rule that changes also goes, so a deletion shows little while something is left to do.
            && (self.effect.added > 0 || self.effect.after.distance == 0)
            && self.effect.broken == 0
            && self.effect.cases() >= FEWEST_CASES.max(RIGHT_PER_WRONG * self.effect.unwanted)
    }
}

/// A state with what proposing and applying steps needs.
struct Expanded<'a> {
    state: State,
    examples: Vec<Comparison<'a>>,
    carried: Option<Index>,
}

struct Beam<'a, 'b> {
    bench: &'a mut Workbench<'b>,
    task: &'a Task<'a>,
    inputs: &'a [Arc<Sparse>],
    targets: &'a [Arc<Sparse>],
    /// No state is kept at this price.
    bound: usize,
    /// The least price at which each tuple of values was gone on from.
    seen: FxHashMap<u64, usize>,
    /// Those of the first state.
    first_price: usize,
    first_wrongness: usize,
    /// The units of work that there were at the start.
    allowed: u64,
    finished: Vec<Path>,
}

/// The paths that fit the examples, cheapest first.
fn paths(bench: &mut Workbench, task: &Task) -> Vec<Path> {
    let inputs = Vec::from_iter(task.examples.inputs.iter().map(Rules::sparse));
    let targets = Vec::from_iter(task.examples.outputs.iter().map(Rules::sparse));
    let carried = task.carried.map(Rules::sparse);
    let mut beam = Beam {
        bench,
        task,
        inputs: &inputs,
        targets: &targets,
        bound: task.ceiling,
        seen: FxHashMap::default(),
        first_price: 0,
        first_wrongness: 0,
        allowed: task.work.steps_left(),
        finished: Vec::new(),
    };
    let empty = State {
        path: Path {
            carried,
            is_across: task.is_across,
            ..Path::default()
        },
        values: inputs.clone(),
    };
    if let Some(first) = task
        .start
        .iter()
        .try_fold(empty, |state, step| beam.begun_with(step, state))
    {
        beam.run(first);
    }
    beam.finished.order_by_key(|path| path.price);
    beam.finished
}

impl<'a, 'b> Beam<'a, 'b> {
    fn run(&mut self, first: State) {
        /// The proposals for a state take about this much work, even on a tiny program.
        const PROPOSING: u64 = 8000;
        self.finish(&first);
        let affordable = self.allowed / (USUAL_DEPTH as u64 * (PROPOSING + self.work_per_value()));
        let width = self.task.width.min(affordable.max(1) as usize);
        let mut states = vec![first];
        for depth in 0..MOST_STEPS {
            let meter = &self.bench.space.meter;
            meter.report(|| format!("trying {} steps in a row", depth + 1));
            let mut parents = Vec::new();
            let mut candidates = Vec::new();
            for state in states {
                // However large the programs are, and however long reading them took, one step is looked for.
                let is_due = depth == 0 && self.allowed > 0 && !meter.is_interrupted();
                if is_due || !self.task.work.is_spent() {
                    let parent = self.indexed(state);
                    candidates.extend(self.steps_forward(&parent, parents.len()));
                    parents.push(parent);
                }
            }
            let width = if depth < USUAL_DEPTH {
                width
            } else {
                width.div_ceil(USUAL_DEPTH)
            };
            states = self.best_of(candidates, &parents, width);
        }
    }

    fn begun_with(&mut self, step: &Step, state: State) -> Option<State> {
        let parent = self.indexed(state);
        let candidate = Candidate {
            parent: 0,
            step: step.clone(),
            price: parent.state.path.price
                + self.bench.price(step, &Path::default(), &parent.examples)?,
            effect: self.effect(step, &parent, &mut Vec::new())?,
        };
        self.applied(candidate, &parent)
    }

    fn work_per_value(&self) -> u64 {
        OCCURRENCE * (self.task.examples.size + self.bench.space.n) as u64
    }

    fn finish(&mut self, state: &State) {
        let path = state.finished(self.inputs, self.targets, self.bench, &self.task.work);
        if let Some(path) = path.filter(|path| path.price < self.bound) {
            self.bound = self.bound.min((self.task.margin)(path.price));
            self.finished.push(path);
        }
    }

    fn indexed(&mut self, state: State) -> Expanded<'a> {
        let compared = state.values.iter().zip(self.targets);
        let examples = compared
            .map(|(value, target)| Comparison::new(self.bench, value.clone(), target))
            .collect();
        let carried = state
            .path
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

    /// The steps that bring the state nearer to the outputs. `place` is its number in this round.
    fn steps_forward(&mut self, parent: &Expanded, place: usize) -> Vec<Candidate> {
        let now = parent
            .examples
            .iter()
            .map(|one| one.measure)
            .reduce(Measure::and)
            .unwrap_or_default();
        if self.seen.is_empty() {
            self.first_price = parent.state.path.price;
            self.first_wrongness = now.wrongness();
            self.seen.insert(now.fingerprint, 0);
        }
        if now.distance == 0 {
            return Vec::new();
        }
        let mut judged = self.proposals(parent, place);
        let rules: usize = parent.examples.iter().map(|one| one.value.len()).sum();
        judged.retain_mut(
            |Candidate {
                 step,
                 price,
                 effect,
                 ..
             }| {
                let is_done = effect.after.distance == 0;
                // To throw all away explains nothing of what comes instead. An estimate can be over the count.
                let is_wipe = effect.removed >= rules
                    && 2 * effect.added < rules
                    && self.bench.aim == Aim::Likeliest
                    && (effect.after.distance > 0 || !self.bench.space.is_of_shapes);
                let is_progress = is_done || effect.after.wrongness() < now.wrongness() && !is_wipe;
                let surcharge = self.surcharge(step, *effect);
                *price += surcharge.unwrap_or(0);
                is_progress && surcharge.is_some()
            },
        );
        judged
    }

    /// Rewrites, then better ones made of those, and then schemes.
    fn proposals(&mut self, parent: &Expanded, place: usize) -> Vec<Candidate> {
        /// A scheme must be evaluated to be judged, so only the best state of each of the first rounds tries them.
        const SCHEME_DEPTH: usize = 3;
        /// On so few, any operator is quick.
        const FEW_RULES: usize = 10;
        let mut judged = Vec::new();
        if self.bench.space.has_literals {
            let rewrites = propose::rewrites(self.bench, &parent.examples);
            judged = self.judged(
                rewrites.into_iter().map(Step::Rewrites).collect(),
                parent,
                place,
            );
            let turn = self.turn();
            let refined = propose::refinements(self.bench, &parent.examples, &judged, &turn);
            judged.extend(self.judged(refined, parent, place));
        }
        let has_plain_rewrite = judged.iter().any(Candidate::is_plain);
        let depth = parent.state.path.steps.len();
        let may_try_schemes = place == 0 && depth < SCHEME_DEPTH && !self.bench.space.is_of_shapes;
        if may_try_schemes && (depth == 0 || !has_plain_rewrite) {
            let is_hurried =
                has_plain_rewrite || depth > 0 && parent.examples[0].value.len() > FEW_RULES;
            let schemes = propose::schemes(self.bench, &parent.examples, is_hurried);
            judged.extend(self.judged(schemes, parent, place));
        }
        judged
    }

    fn surcharge(&self, step: &Step, effect: Effect) -> Option<usize> {
        // A change of shapes is learnt for other files, even where none is given.
        let is_carried = self.task.carried.is_some() || self.bench.space.is_of_shapes;
        self.bench.surcharge(step, effect, is_carried)
    }

    /// The work for one part of a round, which leaves some for the later rounds.
    fn turn(&self) -> Work {
        /// However little is left, so much is spent.
        const LEAST: Duration = Duration::from_millis(20);
        let part = self.task.work.left() / USUAL_DEPTH as u32;
        self.bench.space.meter.work(part.max(LEAST))
    }

    /// The steps that do something, with their effects. The cheapest are judged first, since one that fits rules out many.
    fn judged(&mut self, steps: Vec<Step>, parent: &Expanded, place: usize) -> Vec<Candidate> {
        let path = &parent.state.path;
        let work = &self.task.work;
        let turn = self.turn();
        work.spend(PROPOSAL * steps.len() as u64);
        let mut priced = Vec::new();
        for step in steps {
            priced.extend(
                self.bench
                    .price(&step, path, &parent.examples)
                    .map(|own| (path.price + own, step)),
            );
        }
        priced.order_by_key(|(price, _)| *price);
        let mut bound = self.bound;
        let mut algebras = Vec::new();
        let mut judged = Vec::new();
        for (price, step) in priced {
            if price >= bound
                || turn.left().is_zero()
                || step.rewrites().is_none() && work.is_spent()
            {
                break;
            }
            let Some(effect) = self
                .effect(&step, parent, &mut algebras)
                .filter(|effect| effect.rules() > 0)
            else {
                continue;
            };
            if effect.after.distance == 0
                && let Some(surcharge) = self.surcharge(&step, effect)
            {
                bound = bound.min((self.task.margin)(price + surcharge + weights::IDLE));
            }
            judged.push(Candidate {
                parent: place,
                step,
                price,
                effect,
            });
        }
        judged
    }

    /// `algebras` keeps what schemes have in common, for each example.
    fn effect(
        &mut self,
        step: &Step,
        parent: &Expanded,
        algebras: &mut Vec<Algebra<'b>>,
    ) -> Option<Effect> {
        let mut total: Option<Effect> = None;
        for (place, one) in parent.examples.iter().enumerate() {
            let effect = match step {
                Step::Rewrites(rewrites) => one.effect_of_rewrites(rewrites, self.bench)?,
                Step::Scheme(scheme, chosen) => {
                    if algebras.len() == place {
                        algebras.push(Algebra::new(self.bench, &one.value));
                    }
                    // A defined operator can take any time.
                    let most = self.task.work.left().max(SHORTEST_EVALUATION);
                    let value =
                        algebras[place].value(scheme, *chosen, &self.bench.meter().at_most(most));
                    self.task.work.spend(self.work_per_value());
                    one.effect_of_becoming(&value?, self.bench)
                }
            };

            // What only does harm to one example need not be tried on the others.
            if effect.added > 0
                && effect.names_gained == 0
                && effect.after.wrongness() > one.measure.wrongness()
                && parent.examples.len() > 1
            {
                return None;
            }
            total = Some(total.map_or(effect, |total| total.and(effect)));
        }
        total
    }
}
