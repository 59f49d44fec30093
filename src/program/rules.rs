//! The two representations behind one type. The alphabet's size decides which is used.

use std::sync::Arc;
use std::time::Duration;

use super::sparse::{Atom, Sparse};
use super::words::{self, Table};
use crate::error::Result;
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};

/// A program whose atoms are numbers. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rules {
    Words(Table),
    Sparse(Arc<Sparse>),
}

impl Rules {
    pub fn new(sparse: Sparse, n: usize) -> Self {
        if n > words::MAX_ATOMS {
            return Self::Sparse(Arc::new(sparse));
        }
        let mut table = Table::EMPTY;
        for (head, body) in sparse.rules() {
            table.0[head as usize] |= 1 << body.iter().fold(0, |mask, atom| mask | 1 << atom);
        }
        Self::Words(table)
    }

    pub fn sparse(&self) -> Arc<Sparse> {
        match self {
            Self::Sparse(sparse) => sparse.clone(),
            Self::Words(table) => {
                let atoms = |body: usize| words::bits(body as u64).map(|atom| atom as Atom);
                Arc::new(
                    table
                        .rules()
                        .map(|(head, body)| (head as Atom, atoms(body)))
                        .collect(),
                )
            }
        }
    }

    pub fn table(&self) -> Option<&Table> {
        match self {
            Self::Words(table) => Some(table),
            Self::Sparse(_) => None,
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Words(table) => table.len(),
            Self::Sparse(sparse) => sparse.len(),
        }
    }

    pub fn occurrences(&self) -> usize {
        match self {
            Self::Words(table) => table.occurrences(),
            Self::Sparse(sparse) => sparse.occurrences(),
        }
    }

    pub fn is_interpretation(&self) -> bool {
        self.len() == self.occurrences()
    }

    /// The operator's value on `n` atoms, given as many arguments as it takes.
    #[inline]
    pub fn apply(op: Operator, n: usize, arguments: &[&Self], meter: &Meter) -> Result<Self> {
        if op.is_defined() {
            return Self::by_definition(op, n, arguments, meter);
        }
        if n <= words::MAX_ATOMS {
            let [p, r] = tables(arguments);
            return Ok(Self::Words(Table::apply(op, n, p, r)));
        }
        let [p, r] = sparse_pair(arguments);
        Ok(Self::Sparse(Arc::new(Sparse::apply(op, n, &p, &r, meter)?)))
    }

    /// [`Self::apply`], which leaves it to its caller to charge for a kernel on words. This one charges for that too.
    pub fn apply_charged(
        op: Operator,
        n: usize,
        arguments: &[&Self],
        meter: &Meter,
    ) -> Result<Self> {
        if n <= words::MAX_ATOMS && !op.is_defined() {
            let [p, r] = tables(arguments);
            meter.charge(Duration::from_nanos(Table::nanoseconds_for(op, n, p, r)));
        }
        Self::apply(op, n, arguments, meter)
    }

    #[inline]
    pub fn satisfy(
        predicate: Predicate,
        n: usize,
        arguments: &[&Self],
        meter: &Meter,
    ) -> Result<bool> {
        if let Predicate::Not(inner) = predicate {
            return Self::satisfy(*inner, n, arguments, meter).map(|holds| !holds);
        }
        if predicate.defined().is_some() {
            return Self::satisfy_by_definition(predicate, n, arguments, meter);
        }
        if n <= words::MAX_ATOMS {
            let [p, r] = tables(arguments);
            return Ok(Table::satisfies(predicate, n, p, r));
        }
        let [p, r] = sparse_pair(arguments);
        Sparse::satisfies(predicate, &p, &r, meter)
    }
}

fn tables<'a>(arguments: &[&'a Rules]) -> [&'a Table; 2] {
    [0, 1].map(|at| {
        arguments
            .get(at)
            .and_then(|rules| rules.table())
            .unwrap_or(&Table::EMPTY)
    })
}

fn sparse_pair(arguments: &[&Rules]) -> [Arc<Sparse>; 2] {
    [0, 1].map(|at| {
        arguments
            .get(at)
            .map(|rules| rules.sparse())
            .unwrap_or_default()
    })
}
