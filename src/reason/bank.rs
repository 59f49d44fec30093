//! Enumerating terms by their values on the samples.

use std::time::Duration;

use crate::enumerate::{Bank, Domain, Form};
use crate::operator::Operator;
use crate::program::Rules;
use crate::refute::Samples;
use crate::scheme::{Statement, Term, sorts};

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

/// Adds a term that the bank may use as it is, unless one of its values is unknown.
pub(super) fn add_leaf(
    bank: &mut Bank<Samples>,
    samples: &Samples,
    hypotheses: &[Statement],
    term: &Term,
) {
    let Some(row) = samples.row(term) else {
        return;
    };
    let form = Form {
        is_interpretation: sorts::is_interpretation(term, hypotheses, &mut Vec::new()),
        is_constant: term.operator().is_none(),
    };
    let leaf = term.clone();
    bank.add_leaf(term.cost(), &row, form, move || leaf.clone());
}
