//! Small terms by their form.

use crate::operator::Operator;
use crate::scheme::Term;

/// Each operator that takes so many arguments, on each choice of one term from each list of `operands`.
/// The operator changes slowest, and the last operand fastest.
///
/// The result can be the operands of another call, so `op(leaf, op(leaf))` is two calls.
pub(crate) fn applications(operators: &[Operator], operands: &[&[Term]]) -> Vec<Term> {
    let choices = choices(operands);
    let mut terms = Vec::new();
    for &op in operators.iter().filter(|op| op.arity() == operands.len()) {
        for arguments in &choices {
            terms.push(Term::node(op, arguments.iter().cloned()));
        }
    }
    terms
}

fn choices(operands: &[&[Term]]) -> Vec<Vec<Term>> {
    let Some((last, earlier)) = operands.split_last() else {
        return vec![Vec::new()];
    };
    let mut all = Vec::new();
    for start in choices(earlier) {
        for term in *last {
            let mut choice = start.clone();
            choice.push(term.clone());
            all.push(choice);
        }
    }
    all
}
