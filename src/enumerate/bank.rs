//! Bottom-up enumeration of terms by cost, keeping one term for each row of values.

use std::hash::Hash;

use super::batches::{Batch, Combination, Operands, batches, run};
use crate::limits::{Meter, Work};
use crate::operator::Operator;
use crate::program::HashIndex;
use crate::scheme::Term;

/// The examples on which terms are told apart, one to a column.
pub(crate) trait Domain: Sync {
    type Cell: Clone + Eq + Hash + Send + Sync;

    fn columns(&self) -> usize;

    /// The operator's value, or `None` if it is too large or the time is up. A unary one ignores `right`.
    fn apply(
        &self,
        op: Operator,
        column: usize,
        left: &Self::Cell,
        right: &Self::Cell,
    ) -> Option<Self::Cell>;

    /// False only if no other argument can make `op` give `target` with `operand` at `position`.
    fn may_give(
        &self,
        _op: Operator,
        _position: usize,
        _operand: &Self::Cell,
        _target: &Self::Cell,
    ) -> bool {
        true
    }
}

enum Origin {
    Leaf(Box<dyn Fn() -> Term + Send + Sync>),
    Combined(Combination),
}

/// What a term's form allows it to be an argument of.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    pub is_interpretation: bool,
    /// Whether it can be the second argument of an edit.
    pub is_constant: bool,
}

struct Banked {
    origin: Origin,
    form: Form,
}

struct EvaluatedTerm {
    combination: Combination,
    hash: u32,
    form: Form,
    /// An entry that makes it needless.
    stand_in: Option<u32>,
}

struct EvaluatedBatch<Cell> {
    terms: Vec<EvaluatedTerm>,
    /// The rows of the terms that have no stand-in.
    cells: Vec<Cell>,
    has_gaps: bool,
}

/// Terms, called *entries* and known by number, each with its row of values. A *level* has the entries of one cost.
pub(crate) struct Bank<'a, D: Domain> {
    domain: &'a D,
    ops: Vec<Operator>,
    cells: Vec<D::Cell>,
    entries: Vec<Banked>,
    by_row: HashIndex,
    levels: Vec<Vec<u32>>,
    /// Whether some term was left out because a value was too large.
    pub has_gaps: bool,
}

impl<'a, D: Domain> Bank<'a, D> {
    pub fn new(domain: &'a D, ops: impl IntoIterator<Item = Operator>) -> Self {
        let ops = ops
            .into_iter()
            .filter(|op| matches!(op.arity(), 1 | 2))
            .collect();
        Self {
            domain,
            ops,
            cells: Vec::new(),
            entries: Vec::new(),
            by_row: HashIndex::default(),
            levels: Vec::new(),
            has_gaps: false,
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn level(&self, cost: usize) -> &[u32] {
        self.levels.get(cost).map_or(&[], Vec::as_slice)
    }

    pub fn row(&self, entry: u32) -> &[D::Cell] {
        let columns = self.domain.columns();
        &self.cells[entry as usize * columns..][..columns]
    }

    fn form(&self, entry: u32) -> Form {
        self.entries[entry as usize].form
    }

    pub fn term(&self, entry: u32) -> Term {
        match &self.entries[entry as usize].origin {
            Origin::Leaf(term) => term(),
            Origin::Combined(combination) => self.combined(*combination),
        }
    }

    pub fn combined(&self, Combination(op, left, right): Combination) -> Term {
        Term::node(
            op,
            [left, right]
                .into_iter()
                .take(op.arity())
                .map(|entry| self.term(entry)),
        )
    }

    /// An entry that makes a new one needless: it has the same values, and may stand wherever the new one may.
    fn stand_in(&self, hash: u32, row: &[D::Cell], form: Form) -> Option<u32> {
        let same = self
            .by_row
            .with_hash(hash)
            .filter(|&entry| self.row(entry) == row);
        let serves = |known: Form| {
            known.is_interpretation >= form.is_interpretation
                && known.is_constant >= form.is_constant
        };
        same.filter(|&entry| serves(self.form(entry))).min()
    }

    fn insert(&mut self, cost: usize, hash: u32, row: &[D::Cell], entry: Banked) {
        let number = self.entries.len() as u32;
        self.cells.extend_from_slice(row);
        self.entries.push(entry);
        self.by_row.insert(hash, number);
        self.levels
            .resize_with(self.levels.len().max(cost + 1), Vec::new);
        self.levels[cost].push(number);
    }

    /// Offers a term that is not built from others. Its level must not have been used yet.
    pub fn add_leaf(
        &mut self,
        cost: usize,
        row: &[D::Cell],
        mut form: Form,
        term: impl Fn() -> Term + Send + Sync + 'static,
    ) {
        form.is_constant &= self.ops.iter().any(|op| op.is_edit());
        let hash = HashIndex::hash(row);
        if self.stand_in(hash, row, form).is_none() {
            self.insert(
                cost,
                hash,
                row,
                Banked {
                    origin: Origin::Leaf(Box::new(term)),
                    form,
                },
            );
        }
    }

    fn operands(&self, cost: usize, target: Option<&[D::Cell]>) -> Vec<Operands> {
        let usable = |op: Operator, position: usize, cost: usize| -> Vec<u32> {
            let is_last = position + 1 == op.arity();
            let sorted = |entry: u32| {
                let form = self.form(entry);
                let lacks_the_sort = op.needs_interpretation() && !form.is_interpretation;
                let lacks_a_constant = op.is_edit() && !form.is_constant;
                !(is_last && (lacks_the_sort || lacks_a_constant))
            };
            let fits = |entry: u32| {
                target.is_none_or(|target| {
                    self.row(entry)
                        .iter()
                        .zip(target)
                        .all(|(own, wanted)| self.domain.may_give(op, position, own, wanted))
                })
            };
            self.level(cost)
                .iter()
                .copied()
                .filter(|&entry| sorted(entry) && fits(entry))
                .collect()
        };
        let mut all = Vec::new();
        for &op in &self.ops {
            if op.arity() == 1 {
                all.push(Operands {
                    op,
                    left: usable(op, 0, cost - 1),
                    right: Vec::new(),
                    ordered: false,
                });
                continue;
            }
            for (left_cost, right_cost) in (1..cost - 1)
                .rev()
                .zip(1..)
                .filter(|(left, right)| !op.commutes() || left >= right)
            {
                let right = usable(op, 1, right_cost);
                if !right.is_empty() {
                    all.push(Operands {
                        op,
                        left: usable(op, 0, left_cost),
                        right,
                        ordered: op.commutes() && left_cost == right_cost,
                    });
                }
            }
        }
        all
    }

    /// About how many terms [`Self::grow`] would evaluate at this cost.
    pub fn effort(&self, cost: usize) -> u64 {
        let size = |cost| self.level(cost).len() as u64;
        let pairs: u64 = (1..cost - 1)
            .map(|left| size(left) * size(cost - 1 - left))
            .sum();
        self.ops
            .iter()
            .map(|op| {
                if op.arity() == 1 {
                    size(cost - 1)
                } else {
                    pairs >> u64::from(op.commutes())
                }
            })
            .sum()
    }

    fn value(&self, Combination(op, left, right): Combination, column: usize) -> Option<D::Cell> {
        self.domain.apply(
            op,
            column,
            &self.row(left)[column],
            &self.row(right)[column],
        )
    }

    /// Adds the terms of this cost, and tells `repeat` of each whose values an entry already has.
    /// Returns false if the work ran out first. The caller pays for the [effort](Self::effort) beforehand.
    pub fn grow(
        &mut self,
        cost: usize,
        work: &Work,
        mut repeat: impl FnMut(u32, Combination),
    ) -> bool {
        /// The budget is looked at, and new rows become known, after so many.
        const BATCHES_AT_ONCE: usize = 64;
        let columns = self.domain.columns();
        // Sampling was stopped before it had an example, so nothing tells terms apart.
        if columns == 0 {
            return false;
        }
        let operands = self.operands(cost, None);
        for round in batches(&operands).chunks(BATCHES_AT_ONCE) {
            for evaluated in run(round, |batch| self.evaluate(batch)) {
                self.store(cost, evaluated, &mut repeat);
            }
            if work.is_spent() {
                return false;
            }
        }
        true
    }

    /// Runs on any thread, and so only reads the bank.
    fn evaluate(&self, batch: &Batch) -> EvaluatedBatch<D::Cell> {
        let columns = self.domain.columns();
        let mut terms = Vec::new();
        let mut cells = Vec::new();
        let mut has_gaps = false;
        batch.for_each_combination(|combination| {
            let start = cells.len();
            cells.extend((0..columns).map_while(|column| self.value(combination, column)));
            if cells.len() < start + columns {
                has_gaps = true;
                cells.truncate(start);
                return;
            }
            let form = self.form_of(combination);
            let hash = HashIndex::hash(&cells[start..]);
            let stand_in = self.stand_in(hash, &cells[start..], form);
            if stand_in.is_some() {
                cells.truncate(start);
            }
            terms.push(EvaluatedTerm {
                combination,
                hash,
                form,
                stand_in,
            });
        });
        EvaluatedBatch {
            terms,
            cells,
            has_gaps,
        }
    }

    fn form_of(&self, Combination(op, left, right): Combination) -> Form {
        let left = self.form(left).is_interpretation;
        let right = self.form(right).is_interpretation;
        Form {
            is_interpretation: op.gives_interpretation(left, right),
            is_constant: false,
        }
    }

    fn store(
        &mut self,
        cost: usize,
        batch: EvaluatedBatch<D::Cell>,
        repeat: &mut dyn FnMut(u32, Combination),
    ) {
        self.has_gaps |= batch.has_gaps;
        let mut rows = batch.cells.chunks(self.domain.columns());
        for term in batch.terms {
            if let Some(entry) = term.stand_in {
                repeat(entry, term.combination);
                continue;
            }
            // A term of the same round may have brought its row since.
            let row = rows.next().unwrap_or_default();
            if let Some(entry) = self.stand_in(term.hash, row, term.form) {
                repeat(entry, term.combination);
                continue;
            }
            let banked = Banked {
                origin: Origin::Combined(term.combination),
                form: term.form,
            };
            self.insert(cost, term.hash, row, banked);
        }
    }

    /// Whether the term has the target's values. `None` if one of its values is unknown before one differs.
    fn gives(&self, combination: Combination, target: &[D::Cell]) -> Option<bool> {
        for (column, wanted) in target.iter().enumerate() {
            if self.value(combination, column)? != *wanted {
                return Some(false);
            }
        }
        Some(true)
    }

    /// The first terms of this cost that have the target's values, without storing any level.
    /// `None` if the work cannot pay a step for each term.
    pub fn probe(
        &mut self,
        cost: usize,
        target: &[D::Cell],
        most: usize,
        work: &Work,
        meter: &Meter,
    ) -> Option<Vec<Combination>> {
        let operands = self.operands(cost, Some(target));
        let terms = operands
            .iter()
            .map(|split| (split.left.len() * split.right.len().max(1)) as u64);
        if !work.afford(terms.sum()) {
            return None;
        }
        let results = run(&batches(&operands), |batch| {
            let mut hits = Vec::new();
            let mut has_gaps = meter.expired();
            if !has_gaps {
                batch.for_each_combination(|combination| match self.gives(combination, target) {
                    Some(true) if hits.len() < most => hits.push(combination),
                    Some(_) => {}
                    None => has_gaps = true,
                });
            }
            (hits, has_gaps)
        });
        self.has_gaps |= results.iter().any(|&(_, has_gaps)| has_gaps);
        Some(
            results
                .into_iter()
                .flat_map(|(hits, _)| hits)
                .take(most)
                .collect(),
        )
    }
}
