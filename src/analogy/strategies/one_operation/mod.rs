//! Solving `op(X, C) = Y` for the constant C, on programs of any size. Work is done head by head,
//! from the bodies that are there; the possible bodies are never enumerated.

mod likely_bodies;
mod per_head;
mod right_factor;
mod uniform;

use crate::analogy::operations::{Frame, Shape};
use crate::analogy::pool::Pool;
use crate::analogy::space::X;
use crate::limits::Meter;
use crate::operator::Operator::{self, *};
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;
use crate::scheme::Term;

/// An operand and the result that is wanted, for each example.
type Pairs<'a> = [(&'a Sparse, &'a Sparse)];

const ON_BODIES: [Operator; 5] = [
    BodyUnion,
    BodyDifference,
    BodyIntersection,
    BodySymmetricDifference,
    Compose,
];
const ON_RULES: [Operator; 6] = [
    Union,
    Difference,
    Intersection,
    SymmetricDifference,
    HeadReduct,
    BodyReduct,
];
/// Those that can have their constant on the left too, and do something else there.
const TWO_SIDED: [Operator; 3] = [Difference, BodyDifference, Compose];

/// Offers `op(X, C)` and `op(C, X)` for each operator that some C makes fit.
pub(super) fn search(pool: &mut Pool) {
    let space = pool.space;
    if !space.has_literals {
        return;
    }
    let pairs = pool.examples.inputs.iter().zip(&pool.examples.outputs);
    let owned = Vec::from_iter(pairs.map(|(input, output)| (input.sparse(), output.sparse())));
    let pairs = Vec::from_iter(owned.iter().map(|(input, output)| (&**input, &**output)));
    for op in ON_BODIES {
        let body = space.rules(uniform::shared_body(op, &pairs));
        let step = Shape::right(op).framed(Frame::Square).with(body);
        pool.offer(step.around(Term::named(X), space));
    }
    let on_the_right = ON_RULES.into_iter().chain(ON_BODIES).map(Shape::right);
    for shape in on_the_right.chain(TWO_SIDED.map(|op| Shape::new(op, true))) {
        let room = pool.bound().saturating_sub(1);
        if !space.allows(shape.op) || room <= 1 || space.meter.expired() {
            continue;
        }
        let Some(constant) = operand(shape, &pairs, space.n, room, &space.meter) else {
            continue;
        };
        let mut operands = uniform::as_exceptions(&constant, space);
        if constant.occurrences() < room {
            operands.push(space.literal(&space.rules(constant)));
        }
        for operand in operands {
            pool.offer(Term::node(
                shape.op,
                shape.in_order(Term::named(X), operand),
            ));
        }
    }
}

/// A likely operand that makes the operator give the wanted program with the known one. The caller must check it.
pub(crate) fn operand_for(
    op: Operator,
    is_left: bool,
    pair @ (known, wanted): (&Sparse, &Sparse),
    n: usize,
    meter: &Meter,
) -> Option<Sparse> {
    // No operand needs to be larger than a copy of each wanted rule for each atom of the known program.
    let room = (1 + known.occurrences()).saturating_mul(1 + wanted.occurrences());
    let shape = Shape::new(op, is_left && !op.commutes());
    operand(shape, &[pair], n, room, meter)
}

/// The same for several pairs. No time is spent on an operand with more than `room` atom occurrences.
pub(super) fn operand(
    shape: Shape,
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
    match (shape.op, shape.is_left) {
        (Compose, true) => per_head::left_factor(pairs, room, meter),
        (Compose, false) => right_factor::solve(pairs, n, room, meter),
        (op, is_left) if ON_BODIES.contains(&op) => {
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
