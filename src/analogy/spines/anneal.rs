//! Simulated annealing, for what cannot be solved for: several literals, or one under `star`,
//! `omega` or on the right of `*`. Every run has its own seed, so the result is always the same.

use fastrand::Rng;

use super::{Spines, has_literal, in_parallel, with_literal};
use crate::analogy::moves::{self, Frame, Move, Path, Shape, cost};
use crate::analogy::ranking::Ranking;
use crate::operator::Op;
use crate::program::Rules;
use crate::program::words::{self, Table, bits};

const MAX_STEPS: usize = 3;
/// The energy of one unit of cost, where a wrong rule has from 8 to 24.
const COST_ENERGY: usize = 2;
const POPULATION: usize = 48;

#[derive(Clone)]
struct Individual {
    spine: Path,
    energy: usize,
}

struct Run {
    best: Individual,
    /// The cheapest spine on the way that fitted.
    solution: Option<Path>,
}

/// The bodies that are at most one atom away.
#[inline]
fn widened(table: &Table) -> Table {
    table.map(|family| (0..words::MAX_ATOMS).fold(family, |wider, atom| wider | words::toggle_atom(family, atom)))
}

/// Counts each rule of one that the other lacks, and again if the other has none within one atom of it, or two.
fn distance(value: &Table, target: &[Table; 3]) -> usize {
    if *value == target[0] {
        return 0;
    }
    let near = widened(value);
    let around = [*value, near, widened(&near)];
    (0..3)
        .map(|radius| {
            Table(std::array::from_fn(|head| {
                target[0].0[head] & !around[radius].0[head] | value.0[head] & !target[radius].0[head]
            }))
            .len()
        })
        .sum()
}

fn pick(rng: &mut Rng, family: u64) -> Option<usize> {
    bits(family).nth(rng.usize(..family.count_ones().max(1) as usize))
}

pub(in crate::analogy) fn anneal(ranking: &mut Ranking, work: u64) {
        /// A scheme with two literals costs at least this, and the room above it earns the work in so many parts.
        const LEAST_COST: usize = 7;
        const PARTS: usize = 12;
        let room = ranking.best_cost().map_or(PARTS, |best| best.saturating_sub(LEAST_COST).min(PARTS));
        if ranking.space.has_literals {
            Spines::new(ranking.space, ranking.examples).anneal(ranking, work / PARTS as u64 * room as u64);
}
}

impl Spines<'_> {
    fn mutated(&self, rng: &mut Rng, mut literal: Table) -> Table {
        let (n, example) = (self.n, rng.usize(..self.inputs.len()));
        let (head, other) = (rng.usize(..n), rng.usize(..n));
        let Some(body) = pick(rng, literal.0[head]).filter(|_| rng.u8(..4) > 0) else {
            let seen = |rng: &mut Rng, table: &Table| {
                let family = if rng.bool() { table.0[head] } else { table.any_head() };
                pick(rng, family).unwrap_or(0)
            };
            let (wanted, given) = (seen(rng, &self.outputs[example]), seen(rng, &self.inputs[example]));
            literal.0[head] |= 1
                << [
                    0,
                    1 << other,
                    wanted,
                    given,
                    wanted ^ given,
                    wanted & !given,
                    wanted & rng.usize(..64),
                    rng.usize(..1 << n),
                ][rng.usize(..8)];
            return literal;
        };
        literal.0[head] &= !(1 << body);
        match rng.u8(..12) {
            0 | 1 => {}
            2 => literal.0[other] |= 1 << body,
            3 => {
                literal.0[head] |= 1 << body;
                literal.0.swap(head, other);
            }
            4 | 5 => literal.0[head] |= 1 << (body ^ 1 << other ^ pick(rng, body as u64).map_or(0, |atom| 1 << atom)),
            6 => {
                // An atom moves to another rule, which leaves their union as it was.
                let (atom, to) = (pick(rng, body as u64).map_or(0, |atom| 1 << atom), pick(rng, literal.0[other]));
                literal.0[other] = to.map_or(literal.0[other], |to| literal.0[other] & !(1 << to) | 1 << (to | atom));
                literal.0[head] |= 1 << (body ^ atom);
            }
            _ => literal.0[head] |= 1 << (body ^ 1 << other),
        }
        literal
    }

    fn run(&self, mut spine: Path, seed: u64, changes: usize, targets: &[[Table; 3]]) -> Run {
        let mut rng = Rng::with_seed(seed);
        let literals: Vec<usize> = (0..spine.len()).filter(|&index| has_literal(&spine[index])).collect();
        let fixed = literals.first().copied().unwrap_or(0);
        let starts: super::Row = (0..targets.len()).map(|example| self.value(&spine[..fixed], example)).collect();
        // The energy, unless it is seen to pass the ceiling.
        let energy = |spine: &Path, ceiling: usize| {
            let own = COST_ENERGY * cost(spine);
            let total = targets.iter().enumerate().try_fold(own, |sum, (example, target)| {
                let value =
                    spine[fixed..].iter().fold(starts[example], |value, step| step.on_words(self.n, example, &value));
                Some(sum + 8 * distance(&value, target)).filter(|&sum| sum <= ceiling)
            });
            total.map(|total| (total, total == own))
        };
        let (mut current, fits) = energy(&spine, usize::MAX).unwrap_or((usize::MAX, false));
        let mut run =
            Run { best: Individual { spine: spine.clone(), energy: current }, solution: fits.then(|| spine.clone()) };
        for done in 0..if literals.is_empty() || self.space.meter.expired() { 0 } else { changes } {
            let index = literals[rng.usize(..literals.len())];
            let before = *spine[index].table(0);
            spine[index].set_literal(Rules::Words(self.mutated(&mut rng, before)));
            let temperature = 1.0 + 5.0 * (changes - done) as f32 / changes as f32;
            // A rough exponential, in arithmetic that every platform rounds alike.
            let tolerance = temperature * 0.7 * (rng.u32(..).leading_zeros() as f32 + rng.f32());
            let Some((lower, fits)) = energy(&spine, current + tolerance as usize) else {
                spine[index].set_literal(Rules::Words(before));
                continue;
            };
            current = lower;
            if current < run.best.energy {
                run.best = Individual { spine: spine.clone(), energy: current };
            }
            if fits && run.solution.as_ref().is_none_or(|known| cost(&spine) < cost(known)) {
                run.solution = Some(spine.clone());
            }
        }
        run
    }

    /// A step with a literal that changes nothing yet, or little.
    fn literal_step(&self, (op, side_is_left): (Op, bool)) -> Move {
        let constant = |op| Table::apply(op, self.n, &Table::EMPTY, &Table::EMPTY);
        let literal = match (op, side_is_left) {
            (Op::Union | Op::SymmetricDifference, _) | (Op::Difference, false) => Table::EMPTY,
            (Op::Intersection | Op::Difference, _) => {
                self.outputs.iter().fold(Table::EMPTY, |all, output| all.zip(output, |a, b| a | b))
            }
            (Op::Compose, _) => constant(Op::Unit),
            (Op::BodyIntersection, _) | (Op::BodyDifference, true) => {
                Table::apply(Op::BodyComplement, self.n, &constant(Op::Atoms), &Table::EMPTY)
            }
            _ => constant(Op::Atoms),
        };
        with_literal(op, side_is_left, literal)
    }

    /// The spine with a step put in, replaced or taken out.
    fn varied(&self, rng: &mut Rng, mut spine: Path, literal_steps: &[Move]) -> Path {
        if spine.len() == MAX_STEPS || !spine.is_empty() && rng.u8(..3) == 0 {
            spine.remove(rng.usize(..spine.len()));
        }
        let needs_literal = !spine.iter().any(has_literal);
        let steps = if needs_literal || self.steps.is_empty() || rng.bool() { literal_steps } else { &self.steps };
        // The cheap steps come first, and are the likelier.
        let choice = if steps.len() > literal_steps.len() {
            rng.usize(..steps.len()).min(rng.usize(..steps.len()))
        } else {
            rng.usize(..steps.len())
        };
        spine.insert(rng.usize(..=spine.len()), steps[choice].clone());
        spine
    }

    /// Anneals the literals of many spines briefly, then keeps varying the best and annealing those.
    fn anneal(&self, ranking: &mut Ranking, work: u64) {
        /// The evaluations on words that one move takes, for each example.
        const WORK_PER_MOVE: usize = 6;
        const BROOD: usize = 128;
        let literal_steps: Vec<Move> = self
            .places
            .iter()
            .filter(|(op, _)| !op.needs_interpretation())
            .map(|&place| self.literal_step(place))
            .collect();
        let targets: Vec<[Table; 3]> =
            self.outputs.iter().map(|output| [*output, widened(output), widened(&widened(output))]).collect();
        let (mut rng, mut population) = (Rng::with_seed(3), Vec::<Individual>::new());
        let mut moves_left = work as usize / WORK_PER_MOVE / targets.len();
        let known = ranking.schemes().into_iter().filter_map(|scheme| moves::path_of(&scheme, self.space));
        let is_plain =
            |spine: &Path| spine.len() <= MAX_STEPS && spine.iter().all(|step| step.shape.frame == Frame::Bare);
        let mut brood: Vec<(Path, usize)> = known.filter(is_plain).map(|spine| (spine, 2000)).collect();
        brood.extend(
            literal_steps
                .iter()
                .filter(|step| step.shape == Shape::right(Op::Compose))
                .flat_map(|step| vec![(Path::from_elem(step.clone(), 1), 5000); 4]),
        );
        let unary = self.steps.iter().filter(|step| step.shape.op.arity() == 1);
        for step in &literal_steps {
            brood.extend(
                literal_steps
                    .iter()
                    .chain(unary.clone())
                    .map(|next| ([step, next].into_iter().cloned().collect(), 400)),
            );
        }
        while !literal_steps.is_empty()
            && moves_left > 0
            && !self.space.meter.expired()
            && ranking.best_cost().is_none_or(|best| best > 6)
        {
            self.space.meter.report(|| {
                ranking.best_cost().map_or("annealing".to_owned(), |best| format!("annealing: cost {best} so far"))
            });
            brood.retain(|&(_, moves)| {
                let is_affordable = moves_left > 0;
                moves_left = moves_left.saturating_sub(moves);
                is_affordable
            });
            let seeded: Vec<_> = brood.drain(..).map(|(spine, moves)| (spine, moves, rng.u64(..))).collect();
            let runs =
                in_parallel(&seeded, true, |(spine, moves, seed)| self.run(spine.clone(), *seed, *moves, &targets));
            let (best, solutions): (Vec<_>, Vec<_>) = runs.into_iter().map(|run| (run.best, run.solution)).unzip();
            let mut solutions: Vec<Path> = solutions.into_iter().flatten().collect();
            solutions.iter_mut().for_each(|spine| _ = self.cut_down(spine));
            self.offer(solutions, ranking);
            population.extend(best);
            population.sort_by_key(|individual| individual.energy);
            // One of each shape, so that a single local minimum does not take over.
            let mut shapes = rustc_hash::FxHashSet::default();
            population.retain(|individual| {
                shapes.insert(individual.spine.iter().map(|step| (step.shape, has_literal(step))).collect::<Vec<_>>())
            });
            population.truncate(POPULATION);
            for index in 0..BROOD {
                let parent = population[rng.usize(..population.len()).min(rng.usize(..population.len()))].spine.clone();
                brood.push(if index % 8 == 0 {
                    (parent, 1500)
                } else {
                    (self.varied(&mut rng, parent, &literal_steps), 300)
                });
            }
        }
    }
}
