//! The two halves of a path: inner steps run forward from the inputs, and outer ones backward from the outputs.

use rustc_hash::FxHashSet;

use super::pull::{pull, unfoldings};
use super::{BothEnds, Operand, Row, apply_row, has_literal, in_parallel, with_literal};
use crate::analogy::operations::{Operation, Operations, Shape};
use crate::operator::Operator;
use crate::order::Order;
use crate::program::words::Table;

pub(super) struct Inner {
    pub path: Operations,
    pub cost: usize,
    pub value: Operand,
}

pub(super) struct Outer {
    pub path: Operations,
    /// What the steps cost at least, once their literals are cut down.
    pub cost: usize,
    /// The greatest value that they can be given. On it they give the outputs.
    pub bound: Row,
    /// The heads that a value must have, for each example.
    pub needed_heads: smallvec::SmallVec<[usize; 2]>,
}

impl Inner {
    pub fn extended(&self, step: &Operation, row: Row) -> Self {
        Self {
            path: self.path.iter().chain([step]).cloned().collect(),
            cost: self.cost + step.cost(),
            value: Operand::new(row),
        }
    }
}

impl BothEnds<'_> {
    pub(super) fn finish(&self, outer: &[Operation], example: usize, value: Table) -> Table {
        outer
            .iter()
            .fold(value, |value, step| step.on_words(self.n, example, &value))
    }

    /// Puts a step inside the outer ones, if they can then still give the outputs.
    pub(super) fn wrap(&self, outer: &Outer, step: &Operation, least_cost: usize) -> Option<Outer> {
        let mut bound = Row::new();
        for (example, within) in outer.bound.iter().enumerate() {
            let side = step.table(example);
            let Shape { op, is_left, .. } = step.shape;
            let unfolded = || {
                self.unfoldings
                    .get(side)
                    .copied()
                    .unwrap_or_else(|| unfoldings(side, self.n))
            };
            let greatest = match op {
                // These three are not monotone, so they can stand only where the result is known exactly.
                Operator::Difference | Operator::Complement
                    if (is_left || op == Operator::Complement) && outer.path.is_empty() =>
                {
                    Table::apply(Operator::Complement, self.n, within, within)
                }
                Operator::SymmetricDifference if outer.path.is_empty() => {
                    within.zip(side, |a, b| a ^ b)
                }
                _ => pull(op, side, is_left, self.n, within, unfolded)?,
            };
            if self.finish(
                &outer.path,
                example,
                step.on_words(self.n, example, &greatest),
            ) != self.outputs[example]
            {
                return None;
            }
            bound.push(greatest);
        }
        let path: Operations = std::iter::once(step).chain(&outer.path).cloned().collect();
        let is_needed = |example: usize, head: usize| {
            let without = Table::from_fn(self.n, |own| {
                if own == head {
                    0
                } else {
                    bound[example].0[own]
                }
            });
            self.finish(&path, example, without) != self.outputs[example]
        };
        let needed_heads = (0..bound.len())
            .map(|example| {
                (0..self.n).fold(0, |heads, head| {
                    heads | usize::from(is_needed(example, head)) << head
                })
            })
            .collect();
        Some(Outer {
            path,
            cost: outer.cost + least_cost,
            bound,
            needed_heads,
        })
    }

    /// Set operations with the literal that leaves most freedom to the steps inside.
    fn patches(&self, outer: &Outer) -> Vec<Operation> {
        let full = Table::full(self.n);
        let shared = outer
            .bound
            .iter()
            .fold(full, |all, bound| all.zip(bound, |a, b| a & b));
        let allowed = outer
            .bound
            .iter()
            .fold(Table::EMPTY, |all, bound| all.zip(bound, |a, b| a | b));
        let patches = [
            (Operator::Union, false, shared),
            (
                Operator::Difference,
                false,
                full.zip(&allowed, |a, b| a & !b),
            ),
            (Operator::Intersection, false, allowed),
            (Operator::Difference, true, allowed),
        ];
        let usable = patches.into_iter().filter(|&(op, _, literal)| {
            self.space.has_literals
                && self.space.allows(op)
                && literal != Table::EMPTY
                && literal != full
        });
        usable
            .map(|(op, is_left, literal)| with_literal(op, is_left, literal))
            .collect()
    }

    /// Makes sure of the outer and inner paths with this many steps. Returns the work that it took.
    pub(super) fn prepare(&mut self, outer_steps: usize, inner_steps: usize) -> u64 {
        let mut work = 0;
        if self.outer.is_empty() {
            let needed_heads = self.outputs.iter().map(Table::heads).collect();
            self.outer.push(vec![Outer {
                path: Operations::new(),
                cost: 0,
                bound: self.outputs.clone(),
                needed_heads,
            }]);
            self.inner.push(vec![Inner {
                path: Operations::new(),
                cost: 1,
                value: Operand::new(self.inputs.clone()),
            }]);
        }
        while self.outer.len() <= outer_steps {
            let last = &self.outer[self.outer.len() - 1];
            let probes = self.probes();
            let wrapped = in_parallel(last, last.len() > 1, |outer| {
                let (patches, steps) = (
                    self.patches(outer),
                    if self.space.meter.expired() {
                        &[]
                    } else {
                        &self.steps[..]
                    },
                );
                let all = steps
                    .iter()
                    .map(|step| (step, step.cost()))
                    .chain(patches.iter().map(|patch| (patch, 2)));
                all.filter_map(|(step, cost)| self.wrap(outer, step, cost))
                    .collect::<Vec<_>>()
            });
            let mut next: Vec<Outer> = wrapped.into_iter().flatten().collect();
            work += (3 * last.len() * self.steps.len() + 30 * next.len()) as u64;
            next.order_by_key(|outer| outer.cost);
            let behaviour = |outer: &Outer| {
                let on = |probe: &Row| {
                    self.finish(&outer.path, 0, probe[0].zip(&outer.bound[0], |a, b| a & b))
                };
                (
                    outer.bound.clone(),
                    [on(&probes[0]), on(&probes[1]), on(&probes[2])],
                    outer.path.iter().any(has_literal).then(|| {
                        outer
                            .path
                            .iter()
                            .map(|step| step.shape.op)
                            .collect::<Vec<_>>()
                    }),
                )
            };
            let mut seen: FxHashSet<_> = self.outer.iter().flatten().map(behaviour).collect();
            next.retain(|outer| seen.insert(behaviour(outer)));
            self.outer.push(next);
        }
        while self.inner.len() <= inner_steps {
            let last = &self.inner[self.inner.len() - 1];
            let rows = in_parallel(last, last.len() > 1, |inner| {
                self.steps
                    .iter()
                    .map(|step| apply_row(step, self.n, &inner.value.row))
                    .collect::<Vec<_>>()
            });
            let mut order: Vec<(usize, usize)> = (0..last.len())
                .flat_map(|inner| (0..self.steps.len()).map(move |step| (inner, step)))
                .collect();
            work += 4 * order.len() as u64;
            order.order_by_key(|&(inner, step)| last[inner].cost + self.steps[step].cost());
            let mut seen: FxHashSet<&Row> = self
                .inner
                .iter()
                .flatten()
                .map(|inner| &inner.value.row)
                .collect();
            let distinct = order
                .into_iter()
                .filter(|&(inner, step)| seen.insert(&rows[inner][step]));
            let next = distinct
                .map(|(inner, step)| {
                    last[inner].extended(&self.steps[step], rows[inner][step].clone())
                })
                .collect();
            self.inner.push(next);
        }
        work * self.inputs.len() as u64 / 2
    }
}
