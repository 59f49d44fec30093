//! Enumerating terms by their values on the samples.

use std::time::Duration;

use crate::operator::Operator;
use crate::program::Rules;
use crate::rewrite::{Context, Samples};
use crate::scheme::enumerate::{Bank, Domain, Form};
use crate::scheme::{Term, sorts};

/// What the enumeration takes for one built-in operator on one sample.
pub(super) const EVALUATION: Duration = Duration::from_nanos(30);

impl Domain for Samples {
    type Cell = Rules;

    fn columns(&self) -> usize {
        self.worlds.len()
    }

    fn apply(&self, op: Operator, column: usize, left: &Rules, right: &Rules) -> Option<Rules> {
        self.apply(op, column, &[left, right])
    }
}

pub(super) fn row(samples: &Samples, term: &Term) -> Option<Vec<Rules>> {
    (0..samples.worlds.len())
        .map(|world| samples.value(term, world))
        .collect()
}

pub(super) fn add_leaf(bank: &mut Bank<Samples>, context: &Context, term: &Term) {
    if let Some(row) = row(&context.samples, term) {
        let leaf = term.clone();
        bank.add_leaf(
            term.cost(),
            &row,
            Form {
                is_interpretation: sorts::is_interpretation(
                    term,
                    context.hypotheses,
                    &mut Vec::new(),
                ),
                is_constant: term.operator().is_none(),
            },
            move || leaf.clone(),
        );
    }
}
