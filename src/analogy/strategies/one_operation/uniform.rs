//! Constants that treat all heads alike, or nearly all. Written out they grow with the program;
//! with `square`, `1` or `A` they cost a few atoms, and they carry over to heads that no example has.

use std::collections::BTreeSet;

use super::Pairs;
use crate::analogy::space::Space;
use crate::operator::Operator;
use crate::program::Rules;
use crate::program::sparse::sets::Regions;
use crate::program::sparse::{Atom, Group, Sparse};
use crate::scheme::Term;

/// The interpretation I for which `op(operand, square(I))` is most likely to give the results.
pub(super) fn shared_body(op: Operator, pairs: &Pairs) -> Sparse {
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
pub(super) fn as_exceptions(constant: &Sparse, space: &Space) -> Vec<Term> {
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
            let literal = space.literal(&Rules::new(exceptions, space.n));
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
