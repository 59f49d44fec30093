//! Equality by associativity, commutativity and idempotence alone.

use crate::order::Order;
use crate::scheme::Term;

/// Sorts the operands of each commutative operator by `key`, and drops repeats where they do not count.
pub(crate) fn reordered<K: Ord>(term: &Term, key: &impl Fn(&Term) -> K) -> Term {
    let Some(op) = term.operator().filter(|op| op.commutes()) else {
        return if term.arguments().is_empty() {
            term.clone()
        } else {
            term.map_arguments(|argument| reordered(argument, key))
        };
    };
    let written = if op.associates() {
        term.operands(op)
    } else {
        term.arguments().iter().collect()
    };
    let mut operands = Vec::new();
    for operand in written {
        let operand = reordered(operand, key);
        // Dropping repeats can uncover a nest of this same operator.
        if op.associates() {
            operands.extend(operand.operands(op).into_iter().cloned());
        } else {
            operands.push(operand);
        }
    }
    operands.order_by_key(|operand| (key(operand), operand.clone()));
    if op.is_idempotent() {
        operands.dedup();
    }
    Term::fold(op, &operands).unwrap_or_else(|| term.clone())
}

pub(crate) fn is_reordering(left: &Term, right: &Term) -> bool {
    reordered(left, &|_| ()) == reordered(right, &|_| ())
}
