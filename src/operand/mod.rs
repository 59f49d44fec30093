//! Solving `op(X, C) = Y` or `op(C, X) = Y` for the operand C, on programs of any size. Work is done head by head,
//! from the bodies that are there; the possible bodies are never enumerated.

pub(crate) mod cover;
mod likely_bodies;
mod per_head;
#[expect(clippy::too_many_lines, reason = "its search is not split up yet")]
mod right_factor;

use crate::limits::Meter;
use crate::operator::Operator::{self, *};
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;

/// For each example, the known operand and the result that is wanted.
pub(crate) type Pairs<'a> = [(&'a Sparse, &'a Sparse)];

/// A likely operand over `n` atoms, for the left or the right of the operator. The caller must check it.
/// No time is spent on one with more than `room` atom occurrences.
pub(crate) fn solve(
    op: Operator,
    is_left: bool,
    pairs: &Pairs,
    n: usize,
    room: usize,
    meter: &Meter,
) -> Option<Sparse> {
    let united = |op| {
        let parts = pairs
            .iter()
            .map(|(known, wanted)| wanted.merge(known, Regions::of(op)));
        parts.reduce(|all, part| all.merge(&part, Regions::UNION))
    };
    let wanted = || pairs.iter().flat_map(|(_, wanted)| wanted.rules());
    let only_removes = || united(Difference).is_some_and(|added| added.len() == 0);
    match (op, is_left && !op.commutes()) {
        (Compose, true) => per_head::left_factor(pairs, room, meter),
        (Compose, false) => right_factor::solve(pairs, n, room, meter),
        (BodyUnion | BodyDifference | BodyIntersection | BodySymmetricDifference, is_left) => {
            per_head::body_operand(op, is_left, pairs, room, meter)
        }
        (Intersection, _) | (Difference, true) => Some(
            wanted()
                .map(|(head, body)| (head, body.iter().copied()))
                .collect(),
        ),
        (Union | Difference | SymmetricDifference, _) => united(SymmetricDifference),
        (HeadReduct, false) if only_removes() => {
            Some(wanted().map(|(head, _)| (head, [])).collect())
        }
        (BodyReduct, false) if only_removes() => Some(
            wanted()
                .flat_map(|(_, body)| body)
                .map(|&atom| (atom, []))
                .collect(),
        ),
        _ => None,
    }
}
