//! Running an operator backward: the greatest argument whose result stays within a bound.
//! One exists wherever the operator distributes over union.

use super::Operand;
use crate::operator::Operator;
use crate::program::words::{self, SUBSETS, Table, WITH_ATOM, convolve};

fn before_adding(family: u64, atom: usize) -> u64 {
    let with = family & WITH_ATOM[atom];
    with | with >> (1 << atom)
}

fn before_removing(family: u64, atom: usize) -> u64 {
    let without = family & !WITH_ATOM[atom];
    without | without << (1 << atom)
}

pub(super) fn unfoldings(side: &Table, n: usize) -> [u64; 64] {
    let mut unfolded = [1; 64];
    for body in 1usize..1 << n {
        unfolded[body] = words::join(
            unfolded[body & (body - 1)],
            side.0[body.trailing_zeros() as usize],
        );
    }
    unfolded
}

impl Operand {
    pub(super) fn pull(
        &self,
        op: Operator,
        is_left: bool,
        n: usize,
        example: usize,
        bound: &Table,
    ) -> Option<Table> {
        let unfolded = || {
            self.unfoldings
                .get_or_init(|| self.row.iter().map(|side| unfoldings(side, n)).collect())[example]
        };
        pull(op, &self.row[example], is_left, n, bound, unfolded)
    }
}

/// The greatest H for which `op(H, side)`, or `op(side, H)` if the side is left, adds nothing outside `bound`.
#[inline]
pub(super) fn pull(
    op: Operator,
    side: &Table,
    is_left: bool,
    n: usize,
    bound: &Table,
    unfolded: impl FnOnce() -> [u64; 64],
) -> Option<Table> {
    let all = words::all_bodies(n);
    let outside = Table::from_fn(n, |head| all & !bound.0[head]);
    let harmful = match (op, is_left) {
        (Operator::Union, _) => outside,
        (Operator::Intersection, _) => outside.zip(side, |bad, own| bad & own),
        (Operator::Difference, false) => outside.zip(side, |bad, own| bad & !own),
        (Operator::BodyUnion, _) => outside.zip(side, |bad, own| convolve(bad, own, before_adding)),
        (Operator::BodyIntersection, _) => outside.zip(side, |bad, own| {
            convolve(bad, own.reverse_bits(), before_removing)
        }),
        (Operator::BodyDifference, false) => {
            outside.zip(side, |bad, own| convolve(bad, own, before_removing))
        }
        (Operator::BodyDifference, true) => outside.zip(side, |bad, own| {
            convolve(bad, own.reverse_bits(), before_removing).reverse_bits()
        }),
        (Operator::BodySymmetricDifference, _) => outside.zip(side, words::toggle),
        (Operator::Compose, false) => {
            let unfolded = unfolded();
            outside.map(|bad| {
                if bad == 0 {
                    0
                } else {
                    unfolded[..1 << n]
                        .iter()
                        .enumerate()
                        .fold(0, |harmful, (body, family)| {
                            harmful | u64::from(family & bad != 0) << body
                        })
                }
            })
        }
        (Operator::Compose, true)
            if Table::satisfies(crate::operator::Predicate::Krom, n, side, side) =>
        {
            Table::from_fn(n, |atom| {
                words::bits(side.heads_with(1 << (1 << atom)) as u64)
                    .fold(0, |bad, head| bad | outside.0[head])
            })
        }
        (Operator::HeadReduct, false) => outside.zip(side, |bad, chosen| bad * (chosen & 1)),
        (Operator::BodyReduct, false) => outside.map(|bad| bad & SUBSETS[side.heads()]),
        (Operator::BodyComplement, _) => outside.map(|bad| words::complemented(bad, n)),
        (Operator::BodyPowerSet, _) => outside.map(|bad| words::upward(bad, n)),
        (Operator::BodyOr, _) => outside.map(|bad| {
            (0..n)
                .filter(|atom| bad >> (1 << atom) & 1 == 1)
                .fold(bad & 1, |harmful, atom| harmful | WITH_ATOM[atom])
        }),
        (Operator::Heads, _) => outside.map(|bad| all * (bad & 1)),
        (Operator::Bodies, _) => Table::from_fn(n, |_| !SUBSETS[bound.heads_with(1)]),
        (Operator::Facts, _) => outside.map(|bad| bad & 1),
        (Operator::Proper, _) => outside.map(|bad| bad & !1),
        _ => return None,
    };
    Some(Table::from_fn(n, |head| all & !harmful.0[head]))
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;
    use crate::refute::random_program;

    internal_tests!(a_rule_is_pulled_back_exactly_when_it_does_no_harm);

    fn a_rule_is_pulled_back_exactly_when_it_does_no_harm() {
        let (mut rng, mut compared) = (fastrand::Rng::with_seed(5), 0);
        for (op, n, is_left) in Operator::all()
            .flat_map(|op| (1..=6).flat_map(move |n| [(op, n, false), (op, n, op.arity() == 2)]))
        {
            let [side, excluded] = [(); 2].map(|()| *random_program(&mut rng, n).table().unwrap());
            let apply = |value: &Table| {
                if is_left {
                    Table::apply(op, n, &side, value)
                } else {
                    Table::apply(op, n, value, &side)
                }
            };
            let bound = Table::apply(Operator::Complement, n, &excluded, &excluded)
                .zip(&apply(&Table::EMPTY), |a, b| a | b);
            let Some(greatest) = pull(op, &side, is_left, n, &bound, || unfoldings(&side, n))
            else {
                continue;
            };
            for (head, body) in Table::full(n).rules() {
                let rule = Table::from_fn(n, |own| u64::from(own == head) << body);
                assert_eq!(
                    rule.is_subset(&greatest),
                    apply(&rule).is_subset(&bound),
                    "{op:?} on {n} atoms"
                );
                compared += 1;
            }
        }
        assert!(compared > 10_000);
    }
}
