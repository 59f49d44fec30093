//! For tests: a world of a few atoms, in which formulas are worked out by trying everything.

use rustc_hash::FxHashMap;

use super::{Id, Logic, Node, ProgramId, Sort};
use crate::program::Rules;
use crate::scheme::Term;

/// A set is its bits, and a family is its sets side by side.
pub(crate) struct Model<'a> {
    logic: &'a Logic,
    n: usize,
    value: &'a dyn Fn(&Term) -> Rules,
    programs: FxHashMap<ProgramId, Rules>,
    bound: Vec<usize>,
    /// By the values of the variables that each depends on.
    known: FxHashMap<(Id, Vec<usize>), usize>,
}

impl<'a> Model<'a> {
    pub fn new(logic: &'a Logic, n: usize, value: &'a dyn Fn(&Term) -> Rules) -> Self {
        Self {
            logic,
            n,
            value,
            programs: FxHashMap::default(),
            bound: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    pub fn holds(&mut self, formula: Id) -> bool {
        self.of(formula) == 1
    }

    fn with(&mut self, value: usize, id: Id) -> usize {
        self.bound.push(value);
        let result = self.of(id);
        self.bound.pop();
        result
    }

    fn counterexample(&mut self, sort: Sort, body: Id) -> Option<usize> {
        (0..[self.n, 1 << self.n, 1 << (self.n * self.n)][sort as usize])
            .find(|&value| self.with(value, body) == 0)
    }

    fn of(&mut self, id: Id) -> usize {
        if !matches!(
            self.logic.node(id),
            Node::Choice(..) | Node::Least(_) | Node::Greatest(_) | Node::Image(..) | Node::All(..)
        ) {
            return self.worked_out(id) ^ usize::from(id.is_negated());
        }
        let used = self
            .bound
            .iter()
            .rev()
            .enumerate()
            .filter(|(index, _)| self.logic.loose(id) >> index & 1 == 1);
        let is_negated = id.is_negated();
        let id = id.unsigned();
        let key = (id, used.map(|(_, &value)| value).collect());
        let value = self
            .known
            .get(&key)
            .copied()
            .unwrap_or_else(|| self.worked_out(id));
        *self.known.entry(key).or_insert(value) ^ usize::from(is_negated)
    }

    /// One bit for each set, which says whether it is a body of this head.
    fn bodies(&mut self, program: ProgramId, head: usize) -> u64 {
        let rules = self
            .programs
            .entry(program)
            .or_insert_with(|| (self.value)(self.logic.term(program)));
        rules.table().unwrap().0[head]
    }

    fn worked_out(&mut self, id: Id) -> usize {
        let n = self.n;
        match self.logic.node(id) {
            Node::True => 1,
            Node::And(a, b) => usize::from(self.holds(a) && self.holds(b)),
            Node::Iff(a, b) | Node::Is(a, b) => usize::from(self.of(a) == self.of(b)),
            Node::All(sort, body) => usize::from(self.counterexample(sort, body).is_none()),
            Node::Choice(sort, body) => self.counterexample(sort, body).unwrap_or(0),
            Node::Has(program, head, body) => {
                let head = self.of(head);
                let body = self.of(body);
                (self.bodies(program, head) >> body & 1) as usize
            }
            Node::Image(program, within) => {
                let within = self.of(within);
                let subsets = (0..1 << n).filter(|body| body & !within == 0);
                let fitting: u64 = subsets.map(|body| 1 << body).sum();
                (0..n)
                    .map(|head| usize::from(self.bodies(program, head) & fitting != 0) << head)
                    .sum()
            }
            Node::In(atom, set) => self.of(set) >> self.of(atom) & 1,
            Node::Bound(_, index) => self.bound[self.bound.len() - 1 - usize::from(index)],
            Node::Named(atom) => atom as usize,
            Node::Collect(body) => (0..n).map(|atom| self.with(atom, body) << atom).sum(),
            Node::Family(set) => (0..n).map(|atom| self.with(atom, set) << (n * atom)).sum(),
            Node::At(family, atom) => self.of(family) >> (n * self.of(atom)) & ((1 << n) - 1),
            Node::Least(step) => (0..n).fold(0, |last, _| self.with(last, step)),
            Node::Greatest(step) => (0..n).fold((1 << n) - 1, |last, _| self.with(last, step)),
            Node::Free(..) => panic!("a free variable has no value"),
        }
    }
}
