//! Everyday edits in a row, on programs of any size.
//!
//! A state is a path of moves. Its score is a description length: the cost of the moves, and that of the rules which
//! are still wrong. A patch finishes any state, so each is an answer, and a beam keeps the best at each depth.

mod difference;
mod estimate;
mod propose;
mod tidy;

use rustc_hash::FxHashMap;

use self::difference::{Difference, Measure, Target};
use super::moves::{self, Move, Path, Shape};
use super::ranking::Ranking;
use super::search::Strategy;
use super::space::{Examples, Space};
use super::{budget, one_operation};
use crate::limits::Meter;
use crate::operator::Op;
use crate::program::Rules;
use crate::program::sparse::Sparse;

pub(super) struct Edits;

impl Strategy for Edits {
    fn search(&mut self, ranking: &mut Ranking, width: usize, work: u64) {
        search_from(Path::new(), ranking, width, work);
    }
}

struct State {
    path: Path,
    /// What the path will cost once its moves of one shape are merged.
    cost: usize,
    values: Vec<Rules>,
}

/// A state that is not evaluated yet.
struct Step {
    parent: usize,
    next: Next,
    cost: usize,
    measure: Measure,
}

enum Next {
    Edit(Shape, Sparse),
    Other(Move),
}

struct Beam<'a> {
    space: &'a Space,
    examples: &'a Examples,
    targets: Vec<Target>,
    meter: Meter,
    /// Paths that fit, each with its likely cost.
    finished: Vec<(usize, Path)>,
    /// No state is kept that costs this much.
    bound: usize,
    /// The cost and the wrongness of the first state.
    start: (usize, usize),
    wants_rivals: bool,
    /// The least cost at which each tuple of values was reached.
    seen: FxHashMap<u64, usize>,
    work: u64,
}

/// Offers the best schemes that begin with `start` and go on with edits.
pub(super) fn search_from(start: Path, ranking: &mut Ranking, width: usize, work: u64) {
    /// The depth that a beam on a large program must be able to afford, and past which it narrows.
    const USUAL_DEPTH: usize = 4;
    let (space, examples) = (ranking.space, ranking.examples);
    let meter = space.meter.capped(budget::guess_size(examples.size + space.n));
    let values =
        start.iter().try_fold(examples.inputs.clone(), |values, next| next.apply_all(space.n, &values, &meter));
    let Some(values) = values.filter(|_| space.has_literals) else { return };
    let targets: Vec<Target> = examples.outputs.iter().map(Target::new).collect();
    let mut beam = Beam {
        space,
        examples,
        start: (moves::cost(&start), difference::measure(&values, &targets, space.n).wrongness()),
        targets,
        meter,
        finished: Vec::new(),
        bound: ranking.bound().saturating_add(1),
        wants_rivals: ranking.top() > 1,
        seen: FxHashMap::default(),
        work: 0,
    };
    let width = width.min((work / (USUAL_DEPTH as u64 * beam.work_per_state())).max(1) as usize);
    let mut states = vec![State { cost: moves::cost(&start), path: start, values }];
    let mut leaders = Vec::new();
    for depth in 0..=budget::MOST_EDITS {
        space.meter.report(|| format!("trying {depth} edits in a row"));
        let is_last = depth == budget::MOST_EDITS || beam.work > work;
        let mut steps = Vec::new();
        for (index, state) in states.iter().enumerate().take_while(|_| !space.meter.expired()) {
            beam.visit(state, index, is_last, &mut steps);
        }
        leaders.extend(states.first().filter(|_| depth > 0).map(|state| (state.path.clone(), state.values.clone())));
        states = beam.best_of(steps, &states, if depth < USUAL_DEPTH { width } else { width.div_ceil(4) });
    }
    let spare = work.saturating_sub(beam.work);
    beam.offer(ranking);
    // The last move can also be any operator, with a constant that is solved for.
    let affordable = if width < USUAL_DEPTH { 0 } else { (spare / one_operation::work(space, examples)) as usize };
    for (path, values) in leaders.iter().take(affordable.min(USUAL_DEPTH - 1)) {
        one_operation::finish(&moves::scheme(path, space), values, ranking);
    }
}

impl Beam<'_> {
    fn work_per_state(&self) -> u64 {
        /// Choosing and estimating the proposals takes about this much, even for a tiny program.
        const PROPOSING: u64 = 8000;
        PROPOSING + 6 * (self.examples.size + self.space.n) as u64
    }

    /// Finishes the state with a patch, and adds the steps that bring it nearer to the outputs.
    fn visit(&mut self, state: &State, index: usize, is_last: bool, steps: &mut Vec<Step>) {
        self.work += self.work_per_state();
        let values: Vec<_> = state.values.iter().map(Rules::sparse).collect();
        let mut difference = Difference::new(&values, &self.targets, self.space.n);
        if let Some(patch) = difference.patch(self.space) {
            let cost = state.cost + moves::cost(&patch) - 1;
            self.finished.push((cost, state.path.iter().cloned().chain(patch).collect()));
            self.bound = self.bound.min(if self.wants_rivals { budget::far_behind(cost) } else { cost + 1 });
        }
        if is_last || difference.measure.distance == 0 {
            return;
        }
        for (shape, literal) in
            propose::edits(&difference).into_iter().filter(|(shape, _)| shape.is_allowed(self.space))
        {
            // An edit of an atom that most rules use is dear to judge.
            if self.meter.expired() {
                return;
            }
            let will_merge = state.path.iter().any(|earlier| earlier.shape == shape);
            let cost = state.cost + literal.occurrences() + if will_merge { 0 } else { shape.cost() };
            if cost < self.bound
                && let Some(measure) = difference.after(shape, &literal)
                && (measure.distance == 0 || measure.wrongness() < difference.measure.wrongness())
            {
                steps.push(Step { parent: index, next: Next::Edit(shape, literal), cost, measure });
            }
        }
        // These must be evaluated to be judged, so only the best state tries them.
        if index > 0 || state.path.len() >= 3 {
            return;
        }
        for next in self.other_moves() {
            let cost = state.cost + next.cost();
            let Some(values) = next.apply_all(self.space.n, &state.values, &self.meter) else { continue };
            let measure = difference::measure(&values, &self.targets, self.space.n);
            self.work += self.space.work_of_evaluating(self.examples);
            if measure.wrongness() < difference.measure.wrongness() {
                steps.push(Step { parent: index, next: Next::Other(next), cost, measure });
            }
        }
    }

    /// The operators that need no constant, and those of a given program.
    fn other_moves(&self) -> Vec<Move> {
        let plain = self.space.ops.iter().filter(|op| !op.needs_interpretation());
        let mut all: Vec<Move> =
            plain.clone().filter(|op| op.arity() == 1 && !op.multiplies()).map(|&op| Move::unary(op)).collect();
        for (name, rules) in &self.space.given {
            let binary = plain.clone().filter(|op| op.arity() == 2);
            all.extend(binary.map(|&op| Shape::right(op).with_term(name, std::slice::from_ref(rules))));
        }
        all
    }

    fn best_of(&mut self, mut steps: Vec<Step>, parents: &[State], width: usize) -> Vec<State> {
        let examples = self.targets.len();
        // One patch can serve all examples. Distance and imbalance partly count the same faults.
        steps.sort_by_key(|step| step.cost * examples + step.measure.wrongness() * 2 / 3);
        let mut states = Vec::new();
        for step in steps {
            if step.cost >= self.bound {
                continue;
            }
            let known = self.seen.get(&step.measure.fingerprint);
            // Paths that agree on the examples can differ elsewhere, so all that fit are kept.
            if step.measure.distance > 0
                && (states.len() >= width || self.is_hopeless(&step) || known.is_some_and(|&cost| cost <= step.cost))
            {
                continue;
            }
            self.seen.insert(step.measure.fingerprint, step.cost);
            let next = match step.next {
                Next::Edit(shape, literal) => shape.with(self.space.rules(literal)),
                Next::Other(next) => next,
            };
            let parent = &parents[step.parent];
            let path = parent.path.iter().chain([&next]).cloned().collect();
            if step.measure.distance == 0 {
                self.finished.push((step.cost, path));
            } else if let Some(values) = next.apply_all(self.space.n, &parent.values, &self.meter) {
                states.push(State { path, cost: step.cost, values });
            }
        }
        let best = self.finished.iter().map(|&(cost, _)| cost).min();
        // A merge that was counted on can fail, so a state that is a little dearer may still win.
        self.bound = self
            .bound
            .min(best.map_or(usize::MAX, |best| if self.wants_rivals { budget::far_behind(best) } else { best + 2 }));
        states
    }

    /// Whether the step cannot reach the outputs within the bound, even at several times its pace so far.
    fn is_hopeless(&self, step: &Step) -> bool {
        const SPURT: usize = 3;
        let (left, room) = (step.measure.wrongness(), self.bound - step.cost);
        let gained = self.start.1.saturating_sub(left);
        room <= 2 || (SPURT * gained).saturating_mul(room) < left * (step.cost - self.start.0)
    }

    fn offer(mut self, ranking: &mut Ranking) {
        /// Checks of the whole scheme that one offer takes, roughly.
        const CHECKS: usize = 10;
        let affordable = 2 + budget::TRIMMING / (CHECKS * CHECKS * (self.examples.size + self.space.n));
        let mut finished = std::mem::take(&mut self.finished);
        finished.sort_by_key(|&(cost, _)| cost);
        for (cost, path) in finished.into_iter().take(affordable.min(CHECKS + 4 * ranking.top())) {
            // A patch can cost as little as half when it is moved inward.
            let least = cost
                - path
                    .last()
                    .filter(|last| path.len() > 1 && last.shape.op == Op::Union)
                    .map_or(0, |patch| patch.cost() / 2);
            if least <= ranking.bound() {
                ranking.offer(moves::scheme(&tidy::tidied(path, self.space, self.examples), self.space));
            }
        }
    }
}

/// The cheapest allowed moves that take these rules out and put those in.
pub(super) fn patch(removed: Sparse, added: Sparse, can_toggle: bool, space: &Space) -> Option<Path> {
    let with = |op, rules: Sparse| Shape::right(op).with(space.rules(rules));
    let is_mixed = removed.len() > 0 && added.len() > 0;
    let toggled = (can_toggle && removed.len() + added.len() > 0).then(|| {
        Path::from_elem(
            with(Op::SymmetricDifference, removed.merge(&added, crate::program::sparse::sets::Regions::UNION)),
            1,
        )
    });
    let parts = [(Op::Difference, removed), (Op::Union, added)].into_iter().filter(|(_, rules)| rules.len() > 0);
    let apart = Some(parts.map(|(op, rules)| with(op, rules)).collect::<Path>());
    let choices = if is_mixed { [toggled, apart] } else { [apart, toggled] };
    choices.into_iter().flatten().find(|path| path.iter().all(|next| next.shape.is_allowed(space)))
}
