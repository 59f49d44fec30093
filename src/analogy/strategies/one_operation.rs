//! One operation on `X`, with a constant that is solved for.
//!
//! A constant that treats nearly all heads alike grows with the program when it is written out. With `square`, `1` or `A`
//! it costs a few atoms, and carries over to heads that no example has.

use std::collections::BTreeSet;

use crate::analogy::operations::{Frame, Shape};
use crate::analogy::pool::Pool;
use crate::analogy::space::{Space, X};
use crate::limits::Work;
use crate::operand::{self, Pairs};
use crate::operator::Operator::{self, *};
use crate::program::sparse::sets::Regions;
use crate::program::sparse::{Atom, Group, Sparse};
use crate::scheme::Term;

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
pub(super) fn search(pool: &mut Pool, work: &Work) {
    let space = pool.space;
    if !space.has_literals {
        return;
    }
    let pairs = pool.examples.inputs.iter().zip(&pool.examples.outputs);
    let owned = Vec::from_iter(pairs.map(|(input, output)| (input.sparse(), output.sparse())));
    let pairs = Vec::from_iter(owned.iter().map(|(input, output)| (&**input, &**output)));
    for op in ON_BODIES {
        let body = space.rules(shared_body(op, &pairs));
        let step = Shape::right(op).framed(Frame::Square).with(body);
        pool.offer(step.around(Term::named(X), space));
    }
    let on_the_right = ON_RULES.into_iter().chain(ON_BODIES).map(Shape::right);
    for shape in on_the_right.chain(TWO_SIDED.map(|op| Shape::new(op, true))) {
        let room = pool.bound().saturating_sub(1);
        if !space.allows(shape.op) || room <= 1 || work.is_spent() {
            continue;
        }
        // No operator may take all the work.
        let meter = space.meter.at_most(work.left() / 2);
        let constant = operand::solve(shape.op, shape.is_left, &pairs, space.n, room, &meter);
        drop(meter);
        let Some(constant) = constant else {
            continue;
        };
        let mut operands = as_exceptions(&constant, space);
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

/// The interpretation I for which `op(operand, square(I))` is most likely to give the results.
fn shared_body(op: Operator, pairs: &Pairs) -> Sparse {
    let used = |group: Group| {
        group
            .bodies()
            .flatten()
            .copied()
            .collect::<BTreeSet<Atom>>()
    };
    let mut atoms = BTreeSet::new();
    for (own, wanted) in pairs
        .iter()
        .flat_map(|(value, output)| value.paired_groups(output))
    {
        let (own, wanted) = (used(own), used(wanted));
        match op {
            Operator::BodyUnion => atoms.extend(wanted.difference(&own)),
            Operator::BodyDifference => atoms.extend(own.difference(&wanted)),
            Operator::BodySymmetricDifference => atoms.extend(own.symmetric_difference(&wanted)),
            _ => atoms.extend(wanted),
        }
    }
    Sparse::facts(atoms)
}

/// Terms that agree with the constant on its own heads: `1` or `A`, with the exceptions as a literal.
fn as_exceptions(constant: &Sparse, space: &Space) -> Vec<Term> {
    let heads = || constant.groups().map(|group| group.head);
    let bases = [
        (Operator::Unit, heads().map(|head| (head, [head])).collect()),
        (Operator::Atoms, Sparse::facts(heads())),
    ];
    let mut terms = Vec::new();
    for (base, own_part) in bases {
        let exceptions = constant.merge(&own_part, Regions::of(Operator::SymmetricDifference));
        if exceptions.occurrences() + 2 < constant.occurrences() {
            let only_adds = own_part.merge(constant, Regions::DIFFERENCE).len() == 0;
            let literal = space.literal(&space.rules(exceptions));
            let op = if only_adds {
                Operator::Union
            } else {
                Operator::SymmetricDifference
            };
            terms.push(Term::node(op, [Term::constant(base), literal]));
        }
    }
    terms
}
