//! Which terms are interpretations on the face of it.

use super::{Kind, Scope, Statement, Term};
use crate::error::Error;
use crate::operator::{Operator, Predicate};

/// Whether the term is plainly an interpretation. Adds to `doubtful` each argument that must be
/// one and is not plainly so, with its operator.
pub(crate) fn is_interpretation<'a>(
    term: &'a Term,
    conditions: &[Statement],
    doubtful: &mut Vec<(Operator, &'a Term)>,
) -> bool {
    let mut known = [false; crate::operator::MOST_PARAMETERS];
    for (position, argument) in term.arguments().iter().enumerate() {
        known[position] = is_interpretation(argument, conditions, doubtful);
    }
    let by_form = match term.kind() {
        Kind::Literal(program) => program.is_interpretation(),
        Kind::Apply(op) => {
            if op.needs_interpretation() && !known[op.arity() - 1] {
                doubtful.push((*op, &term.arguments()[op.arity() - 1]));
            }
            op.gives_interpretation(known[0], known[1])
        }
        _ => false,
    };
    by_form
        || conditions.iter().any(|condition| {
            condition.predicate == Predicate::Interpretation && condition.terms[0] == *term
        })
}

pub(crate) fn doubtful_arguments<'a>(
    terms: impl IntoIterator<Item = &'a Term>,
    conditions: &[Statement],
) -> Vec<(Operator, &'a Term)> {
    let mut doubtful = Vec::new();
    for term in terms {
        is_interpretation(term, conditions, &mut doubtful);
    }
    doubtful
}

pub(crate) fn unknown_sort(op: Operator, argument: &Term, scope: &Scope) -> Error {
    let help = format!("add `if interp({})`", scope.text_of(argument));
    argument.locate(op.not_an_interpretation().with_help(help))
}
