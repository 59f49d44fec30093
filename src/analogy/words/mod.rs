//! The search on up to six atoms, over spines: schemes that start from `X` and apply one operator
//! after another, each with a small side term or a literal.

mod anneal;
mod halves;
mod literal;
mod meet;
mod pull;

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use smallvec::SmallVec;

use super::ranking::Ranking;
use super::{Examples, Space, X};
use crate::program::words::{self, Table};
use crate::program::{Op, Rules};
use crate::scheme::{Term, sorts};

/// A value for each example.
type Row = SmallVec<[Table; 2]>;

/// An operand's values, with what composing on the left of it needs.
struct Operand {
    row: Row,
    unfoldings: OnceLock<Vec<[u64; 64]>>,
}

impl Operand {
    fn new(row: Row) -> Self {
        Self { row, unfoldings: OnceLock::new() }
    }
}

#[derive(Clone)]
enum Side {
    None,
    Term(Arc<(Term, Operand)>),
    Literal(Table),
}

#[derive(Clone)]
struct Step {
    op: Op,
    /// Whether the side is the left argument, and the value so far the right one.
    side_is_left: bool,
    side: Side,
}

impl Step {
    #[inline]
    fn side_value(&self, example: usize) -> &Table {
        match &self.side {
            Side::None => &Table::EMPTY,
            Side::Term(side) => &side.1.row[example],
            Side::Literal(table) => table,
        }
    }

    #[inline]
    fn apply(&self, n: usize, example: usize, value: &Table) -> Table {
        let side = self.side_value(example);
        if self.side_is_left { Table::apply(self.op, n, side, value) } else { Table::apply(self.op, n, value, side) }
    }

    fn apply_row(&self, n: usize, row: &Row) -> Row {
        row.iter().enumerate().map(|(example, value)| self.apply(n, example, value)).collect()
    }

    fn cost(&self) -> usize {
        1 + match &self.side {
            Side::None => 0,
            Side::Term(side) => side.0.cost(),
            Side::Literal(table) => table.occurrences().max(1),
        }
    }

    fn is_literal(&self) -> bool {
        matches!(self.side, Side::Literal(_))
    }
}

/// Steps from the inside out.
type Spine = SmallVec<[Step; 3]>;

fn cost(spine: &[Step]) -> usize {
    1 + spine.iter().map(Step::cost).sum::<usize>()
}

/// Each permutation program but `1`, with its inverse. None past six atoms.
pub(super) fn renamings(n: usize) -> Vec<(Table, Table)> {
    let mut orders = vec![Vec::new()];
    for atom in 0..if n <= words::MAX_ATOMS { n } else { 0 } {
        orders = orders
            .iter()
            .flat_map(|order| (0..=atom).rev().map(move |at| [&order[..at], &[atom], &order[at..]].concat()))
            .collect();
    }
    let tables = |order: &Vec<usize>| {
        (
            Table::from_fn(n, |head| 1 << (1 << order[head])),
            Table::from_fn(n, |head| 1 << (1 << order.iter().position(|&atom| atom == head).unwrap_or(0))),
        )
    };
    orders.iter().skip(1).map(tables).collect()
}

pub(super) struct Spines<'a> {
    space: &'a Space,
    n: usize,
    inputs: Row,
    outputs: Row,
    /// Each allowed binary operator with each place for its side.
    places: Vec<(Op, bool)>,
    /// The steps without a literal, no two alike.
    steps: Vec<Step>,
    /// By the number of their steps.
    inner: Vec<Vec<halves::Inner>>,
    outer: Vec<Vec<halves::Outer>>,
    /// The best spines that fit, for annealing to start from.
    solutions: Vec<Spine>,
}

impl<'a> Spines<'a> {
    pub fn new(space: &'a Space, examples: &Examples) -> Option<Self> {
        let row = |rules: &[Rules]| rules.iter().map(|rules| rules.table().copied()).collect::<Option<Row>>();
        let (inputs, outputs) = (row(&examples.inputs)?, row(&examples.outputs)?);
        // The rest are rare in practice and slow, so they are tried only if the user has narrowed the choice.
        let is_common = |op: &Op| {
            space.ops.len() < 12
                || !matches!(op, Op::LeftTimes | Op::Bowtie | Op::BlackDifference | Op::HeadReduct | Op::BodyReduct)
        };
        let binary = space.ops.iter().copied().filter(|op| op.arity() == 2).filter(is_common);
        let places = binary
            .flat_map(|op| [(op, false), (op, true)])
            .filter(|&(op, is_left)| !is_left || !op.commutes() && !op.needs_interpretation())
            .collect();
        let leaves =
            space.leaves(examples, &space.meter).into_iter().filter_map(|(term, values)| Some((term, row(&values?)?)));
        let mut spines = Self {
            space,
            n: space.n,
            inputs,
            outputs,
            places,
            steps: Vec::new(),
            inner: Vec::new(),
            outer: Vec::new(),
            solutions: Vec::new(),
        };
        spines.steps = spines.literal_free_steps(leaves.collect());
        Some(spines)
    }

    fn literal_free_steps(&self, mut sides: Vec<(Term, Row)>) -> Vec<Step> {
        let unary = self.space.ops.iter().filter(|op| op.arity() == 1 && !op.needs_interpretation());
        let mut steps: Vec<Step> = unary.map(|&op| Step { op, side_is_left: false, side: Side::None }).collect();
        let variable = sides.iter().filter(|(term, _)| term.variable().is_some());
        let applied: Vec<_> = variable
            .flat_map(|(term, row)| {
                steps.iter().map(move |step| (Term::node(step.op, [term.clone()]), step.apply_row(self.n, row)))
            })
            .collect();
        sides.extend(applied);
        let mut seen = rustc_hash::FxHashSet::default();
        for (term, row) in sides.into_iter().filter(|(_, row)| seen.insert(row.clone())) {
            let is_interpretation = sorts::is_interpretation(&term, &[], &mut Vec::new());
            let side = Side::Term(Arc::new((term, Operand::new(row))));
            let usable = self.places.iter().filter(|(op, _)| is_interpretation || !op.needs_interpretation());
            steps.extend(usable.map(|&(op, side_is_left)| Step { op, side_is_left, side: side.clone() }));
        }
        let probes = self.probes();
        let behaviour = |step: &Step| probes.iter().map(|probe| step.apply_row(self.n, probe)).collect::<Vec<_>>();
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
                        (0..rng.usize(..=rules)).fold(0, |family, _| family | 1 << rng.usize(..1 << self.n))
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

    fn value(&self, spine: &[Step], example: usize) -> Table {
        spine.iter().fold(self.inputs[example], |value, step| step.apply(self.n, example, &value))
    }

    fn fits(&self, spine: &[Step]) -> bool {
        (0..self.inputs.len()).all(|example| self.value(spine, example) == self.outputs[example])
    }

    fn term(&self, spine: &[Step]) -> Term {
        spine.iter().fold(Term::named(X), |inner, step| {
            let side = match &step.side {
                Side::None => return Term::node(step.op, [inner]),
                Side::Term(side) => side.0.clone(),
                Side::Literal(table) => self.space.literal(&Rules::Words(*table)),
            };
            Term::node(step.op, if step.side_is_left { [side, inner] } else { [inner, side] })
        })
    }

    fn offer(&mut self, mut found: Vec<Spine>, ranking: &mut Ranking) {
        const KEPT: usize = 8;
        found.sort_by_key(|spine| cost(spine));
        for spine in &found {
            if cost(spine) <= ranking.bound() && !self.space.meter.expired() {
                ranking.offer(self.term(spine));
            }
        }
        self.solutions.extend(found.into_iter().take(KEPT));
        self.solutions.sort_by_key(|spine| cost(spine));
        self.solutions.truncate(KEPT);
    }
}

/// Maps in order, on all cores if there is enough to do. The result does not depend on their number.
fn in_parallel<T: Sync, R: Send>(tasks: &[T], is_heavy: bool, work: impl Fn(&T) -> R + Send + Sync) -> Vec<R> {
    if is_heavy { tasks.par_iter().map(work).collect() } else { tasks.iter().map(work).collect() }
}
