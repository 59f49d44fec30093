//! The search on up to six atoms, from both ends of a path. Each step applies one operator
//! with a small side term or a literal.
//!
//! There are too many paths of three steps to try one by one, so each is cut into an inner and an outer half. An inner
//! half is evaluated on the inputs once. For an outer half, the outputs tell which rules its argument can have at most, and
//! which heads it must have. Only halves that agree with those bounds are joined, directly or by one operator whose
//! literal is then solved for.

mod halves;
mod literal;
mod meet;
mod permuted;
mod pull;

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analogy::operations::{self, Operation, Operations, Shape, cost};
use crate::analogy::pool::Pool;
use crate::analogy::space::{Examples, Space};
use crate::operator::Operator;
use crate::order::Order;
use crate::program::Rules;
use crate::program::words::{self, Table};
use crate::scheme::Term;

/// A value for each example.
type Row = SmallVec<[Table; 2]>;

/// An operand's values, with what composing on the left of it needs.
struct Operand {
    row: Row,
    unfoldings: OnceLock<Vec<[u64; 64]>>,
}

impl Operand {
    fn new(row: Row) -> Self {
        Self {
            row,
            unfoldings: OnceLock::new(),
        }
    }
}

fn apply_row(next: &Operation, n: usize, row: &Row) -> Row {
    row.iter()
        .enumerate()
        .map(|(example, value)| next.on_words(n, example, value))
        .collect()
}

fn with_literal(op: Operator, is_left: bool, literal: Table) -> Operation {
    Shape::new(op, is_left).with(Rules::Words(literal))
}

fn has_literal(next: &Operation) -> bool {
    next.literal().is_some()
}

/// Composition on either side with each permutation program but `1`. None past six atoms.
pub(super) fn permutations(n: usize) -> Vec<Operation> {
    let mut orders = vec![Vec::new()];
    for atom in 0..if n <= words::MAX_ATOMS { n } else { 0 } {
        orders = orders
            .iter()
            .flat_map(|order| {
                (0..=atom)
                    .rev()
                    .map(move |at| [&order[..at], &[atom], &order[at..]].concat())
            })
            .collect();
    }
    let tables = orders
        .iter()
        .skip(1)
        .map(|order| Table::from_fn(n, |head| 1 << (1 << order[head])));
    tables
        .flat_map(|table| {
            [true, false].map(|is_left| with_literal(Operator::Compose, is_left, table))
        })
        .collect()
}

pub(super) struct BothEnds<'a> {
    space: &'a Space,
    n: usize,
    inputs: Row,
    outputs: Row,
    /// Each allowed binary operator with each place for its side.
    places: Vec<(Operator, bool)>,
    /// The steps without a literal, no two alike.
    steps: Vec<Operation>,
    /// By the number of their steps.
    inner: Vec<Vec<halves::Inner>>,
    outer: Vec<Vec<halves::Outer>>,
    /// What composing on the left of each step's operand needs.
    unfoldings: FxHashMap<Table, [u64; 64]>,
}

impl<'a> BothEnds<'a> {
    /// The alphabet must fit in words.
    pub fn new(space: &'a Space, examples: &Examples) -> Self {
        let row = |rules: &[Rules]| {
            rules
                .iter()
                .filter_map(Rules::table)
                .copied()
                .collect::<Row>()
        };
        // The rest are rare in practice and slow, so they are tried only if the user has narrowed the choice.
        let is_common =
            |op: &Operator| space.is_narrowed || op.rarity() < 2 && !op.needs_interpretation();
        let binary = space
            .ops
            .iter()
            .copied()
            .filter(|op| op.arity() == 2 && !op.is_edit())
            .filter(is_common);
        let places = binary
            .flat_map(|op| [(op, false), (op, true)])
            .filter(|&(op, is_left)| !is_left || !op.commutes() && !op.needs_interpretation());
        let mut ends = Self {
            space,
            n: space.n,
            inputs: row(&examples.inputs),
            outputs: row(&examples.outputs),
            places: places.collect(),
            steps: Vec::new(),
            inner: Vec::new(),
            outer: Vec::new(),
            unfoldings: FxHashMap::default(),
        };
        let leaves = space.leaves().filter_map(|leaf| {
            Some((
                leaf.clone(),
                row(&space.values(&leaf, &examples.inputs, &space.meter)?),
            ))
        });
        ends.steps = ends.literal_free_steps(leaves.collect());
        let factors = ends
            .steps
            .iter()
            .filter(|step| step.shape == Shape::right(Operator::Compose));
        let operands =
            factors.flat_map(|step| (0..examples.inputs.len()).map(|example| *step.table(example)));
        ends.unfoldings = operands
            .map(|operand| (operand, pull::unfoldings(&operand, space.n)))
            .collect();
        ends
    }

    fn literal_free_steps(&self, mut sides: Vec<(Term, Row)>) -> Vec<Operation> {
        let unary = self
            .space
            .ops
            .iter()
            .filter(|op| op.arity() == 1 && !op.needs_interpretation() && !op.is_short_only());
        let mut steps: Vec<Operation> = unary.map(|&op| Operation::unary(op)).collect();
        let variables = sides.iter().filter(|(term, _)| term.variable().is_some());
        let applied: Vec<_> = variables
            .flat_map(|(term, row)| {
                steps.iter().map(move |step| {
                    (
                        step.around(term.clone(), self.space),
                        apply_row(step, self.n, row),
                    )
                })
            })
            .collect();
        sides.extend(applied);
        let mut seen = rustc_hash::FxHashSet::default();
        for (term, row) in sides
            .into_iter()
            .filter(|(_, row)| seen.insert(row.clone()))
        {
            let is_interpretation = self.space.is_interpretation(&term);
            let values: Vec<Rules> = row.into_iter().map(Rules::Words).collect();
            let usable = self
                .places
                .iter()
                .filter(|(op, _)| is_interpretation || !op.needs_interpretation());
            steps.extend(
                usable.map(|&(op, is_left)| Shape::new(op, is_left).with_term(&term, &values)),
            );
        }
        let probes = self.probes();
        let behaviour = |step: &Operation| {
            probes
                .iter()
                .map(|probe| apply_row(step, self.n, probe))
                .collect::<Vec<_>>()
        };
        let mut seen = rustc_hash::FxHashSet::from_iter([probes.clone()]);
        steps.retain(|step| seen.insert(behaviour(step)));
        steps
    }

    /// Rows on which two steps that differ at all are likely to.
    fn probes(&self) -> Vec<Row> {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut row = |rules: usize| {
            self.inputs
                .iter()
                .map(|_| {
                    Table::from_fn(self.n, |_| {
                        (0..rng.usize(..=rules))
                            .fold(0, |family, _| family | 1 << rng.usize(..1 << self.n))
                    })
                })
                .collect()
        };
        vec![
            self.inputs.clone(),
            row(2),
            row(4),
            self.outputs.clone(),
            self.inputs.iter().map(|_| Table::full(self.n)).collect(),
        ]
    }

    fn value(&self, path: &[Operation], example: usize) -> Table {
        self.finish(path, example, self.inputs[example])
    }

    fn fits(&self, path: &[Operation]) -> bool {
        (0..self.inputs.len()).all(|example| self.value(path, example) == self.outputs[example])
    }

    fn offer(&self, mut found: Vec<Operations>, pool: &mut Pool) {
        found.order_by_key(|path| cost(path));
        for path in &found {
            if cost(path) <= pool.bound() && !self.space.meter.expired() {
                pool.offer(operations::scheme(path, self.space));
            }
        }
    }
}

/// Maps in order, on all cores if there is enough to do. The result does not depend on their number.
fn in_parallel<T: Sync, R: Send>(
    tasks: &[T],
    is_heavy: bool,
    work: impl Fn(&T) -> R + Send + Sync,
) -> Vec<R> {
    if is_heavy {
        tasks.par_iter().map(work).collect()
    } else {
        tasks.iter().map(work).collect()
    }
}
