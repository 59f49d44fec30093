//! Paths that meet in the middle. Between the halves stands nothing, or one operator whose literal is solved for.

use super::halves::{Inner, Outer};
use super::{BothEnds, in_parallel};
use crate::analogy::operations::{Operation, Operations, cost};
use crate::analogy::pool::Pool;
use crate::limits::Work;
use crate::operator::Operator;

/// What one task found, and the evaluations that it took.
#[derive(Default)]
struct Harvest {
    paths: Vec<Operations>,
    work: u64,
}

impl BothEnds<'_> {
    /// Tries all paths of this many steps that have at most one literal besides a patch.
    pub fn search(&mut self, pool: &mut Pool, steps: usize, work: &Work) {
        /// Two steps on either side are as many as can be stored.
        const STORED: usize = 2;
        self.space
            .meter
            .report(|| format!("trying schemes of {steps} operations"));
        // Those with a literal come first: among them is usually some scheme, whose cost then bounds the rest.
        let with_literal = (0..steps)
            .map(|outer| (outer, steps - 1 - outer, true))
            .filter(|_| self.space.has_literals);
        let without = std::iter::once((steps / 2, steps - steps / 2, false))
            .chain((steps == 3).then_some((2, 2, false)));
        for (outer, inner, has_literal) in with_literal
            .chain(without)
            .filter(|&(outer, inner, _)| outer.max(inner) <= STORED)
            .collect::<Vec<_>>()
        {
            let preparing = |stored: usize, wanted: usize| {
                if stored <= wanted {
                    (self.steps.len().pow(wanted as u32) * self.inputs.len()) as u64 / 2
                } else {
                    0
                }
            };
            if work.steps_left()
                <= preparing(self.inner.len(), inner).max(preparing(self.outer.len(), outer) / 2)
                || work.is_spent()
            {
                continue;
            }
            work.spend(self.prepare(outer, inner));
            let (outers, inners) = (
                std::mem::take(&mut self.outer[outer]),
                std::mem::take(&mut self.inner[inner]),
            );
            self.join_all(&outers, &inners, has_literal, pool, &work.part(2));
            (self.outer[outer], self.inner[inner]) = (outers, inners);
        }
    }

    /// Works through the pairs in rounds. All tasks of a round see the same bound, so threads change nothing.
    pub(super) fn join_all(
        &mut self,
        outers: &[Outer],
        inners: &[Inner],
        has_literal: bool,
        pool: &mut Pool,
        work: &Work,
    ) {
        /// The pairs in one task. Solving for a literal takes about a hundred times as long as comparing two values.
        const PAIRS_TO_SOLVE: usize = 32;
        const PAIRS_TO_COMPARE: usize = 4096;
        /// Rounds start small, so that an early find bounds the rest, and grow until they keep the cores busy.
        const MOST_TASKS: usize = 64;
        const WORTH_THREADS: usize = 16;
        let (per_task, mut round_size) = (
            if has_literal {
                PAIRS_TO_SOLVE
            } else {
                PAIRS_TO_COMPARE
            },
            2,
        );
        let mut tasks = inners.chunks(per_task).flat_map(|inners| {
            outers
                .chunks((per_task / inners.len()).max(1))
                .map(move |outers| (outers, inners))
        });
        while !work.is_spent() {
            let (round, bound): (Vec<_>, _) =
                (tasks.by_ref().take(round_size).collect(), pool.bound());
            if round.is_empty() {
                break;
            }
            let (tightens, has_many) = (pool.schemes.top == 1, round.len() >= WORTH_THREADS);
            let harvests = in_parallel(&round, has_many, |(outers, inners)| {
                let outers = if self.space.meter.expired() {
                    &[]
                } else {
                    *outers
                };
                self.join(outers, inners, has_literal, bound, tightens)
            });
            work.spend(harvests.iter().map(|harvest| harvest.work).sum());
            self.offer(
                harvests
                    .into_iter()
                    .flat_map(|harvest| harvest.paths)
                    .collect(),
                pool,
            );
            round_size = (2 * round_size).min(MOST_TASKS);
        }
    }

    fn join(
        &self,
        outers: &[Outer],
        inners: &[Inner],
        has_literal: bool,
        mut bound: usize,
        tightens: bool,
    ) -> Harvest {
        /// About 5 ms. Few tasks come near it, and one that passes it is full of near misses.
        const MOST_WORK: u64 = 100_000;
        /// So many pairs are ruled out by their bounds in the time of one evaluation.
        const PAIRS_PER_EVALUATION: u64 = 16;
        let mut harvest = Harvest {
            paths: Vec::new(),
            work: 1 + (outers.len() * inners.len()) as u64 / PAIRS_PER_EVALUATION,
        };
        for (outer, inner) in outers
            .iter()
            .flat_map(|outer| inners.iter().map(move |inner| (outer, inner)))
        {
            if harvest.work > MOST_WORK {
                break;
            } else if outer.cost + inner.cost + 2 * usize::from(has_literal) >= bound {
                continue;
            }
            let row = &inner.value.row;
            let has_heads = row
                .iter()
                .zip(&outer.needed_heads)
                .all(|(value, needed)| needed & !value.heads() == 0);
            let is_within = row
                .iter()
                .zip(&outer.bound)
                .all(|(value, bound)| value.is_subset(bound));
            let mut found = smallvec::SmallVec::<[Option<Operation>; 2]>::new();
            if !has_literal {
                harvest.work += if has_heads && is_within {
                    1 + outer.path.len() as u64
                } else {
                    0
                };
                found.extend(
                    (has_heads
                        && is_within
                        && (0..row.len()).all(|example| {
                            self.finish(&outer.path, example, row[example]) == self.outputs[example]
                        }))
                    .then_some(None),
                );
            }
            for &(op, literal_is_left) in self.places.iter().filter(|_| has_literal) {
                let is_hopeful = match (op, literal_is_left) {
                    (Operator::Union, _) => is_within,
                    (Operator::Compose | Operator::Difference, true)
                    | (Operator::SymmetricDifference, _) => true,
                    _ => has_heads,
                };
                let room = bound.saturating_sub(outer.cost + inner.cost + 1);
                found.extend(
                    is_hopeful
                        .then(|| {
                            self.solve_literal(
                                outer,
                                &inner.value,
                                op,
                                literal_is_left,
                                room,
                                &mut harvest.work,
                            )
                        })
                        .flatten()
                        .map(Some),
                );
            }
            for middle in found {
                let mut path: Operations = inner
                    .path
                    .iter()
                    .cloned()
                    .chain(middle)
                    .chain(outer.path.iter().cloned())
                    .collect();
                if inner.path.iter().chain(&outer.path).any(super::has_literal) {
                    harvest.work += self.cut_down(&mut path);
                }
                if cost(&path) < bound {
                    bound = if tightens { cost(&path) } else { bound };
                    harvest.paths.push(path);
                }
            }
        }
        harvest
    }
}
