//! Operators as terms.

use super::Term;
use crate::operator::{Meaning, Op, Operator, Scheme};

impl Op {
    /// The operator applied to variables with the names that [`Self::meaning`] uses.
    pub fn example(self) -> Term {
        Operator::from(self).example()
    }
}

impl Operator {
    pub(crate) fn example(self) -> Term {
        if let Some(defined) = self.defined() {
            return Term::node(
                self,
                defined
                    .draft
                    .parameters
                    .iter()
                    .map(|name| Term::named(name)),
            );
        }
        let last = if self.needs_interpretation() {
            "I"
        } else {
            ["P", "R"][self.arity().saturating_sub(1)]
        };
        let names = ["P", last];
        Term::node(
            self,
            names[2 - self.arity()..].iter().copied().map(Term::named),
        )
    }
}

impl Term {
    pub(crate) fn of_scheme(scheme: &Scheme, variables: &[Self]) -> Self {
        scheme.fold(&variables.iter().collect::<Vec<_>>(), &mut |op, parts| {
            Self::node(op, parts.iter().cloned())
        })
    }

    pub(crate) fn is_fixed_point(&self) -> bool {
        self.operator()
            .is_some_and(|op| matches!(op.definition(), Meaning::FixedPoint { .. }))
    }

    pub(crate) fn is_greatest_fixed_point(&self) -> bool {
        self.operator().is_some_and(|op| {
            matches!(
                op.definition(),
                Meaning::FixedPoint {
                    is_least: false,
                    ..
                }
            )
        })
    }

    /// Where the way to the fixed point that this term is begins: at `0`, or at its bound.
    pub(crate) fn first_iterate(&self) -> Option<Self> {
        let Meaning::FixedPoint { start, .. } = self.operator()?.definition() else {
            return None;
        };
        Some(Self::of_scheme(start, self.arguments()))
    }

    /// One step from `last` towards the fixed point that this term is.
    pub(crate) fn next_iterate(&self, last: &Self) -> Option<Self> {
        let Meaning::FixedPoint { step, .. } = self.operator()?.definition() else {
            return None;
        };
        Some(Self::of_scheme(
            step,
            &[self.arguments(), std::slice::from_ref(last)].concat(),
        ))
    }

    /// The term with the operator at its top replaced by the scheme that it is short for.
    pub(crate) fn by_scheme(&self) -> Option<Self> {
        Some(Self::of_scheme(
            self.operator()?.scheme()?,
            self.arguments(),
        ))
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;
    use crate::operator::Predicate;
    use crate::program::Rules;
    use crate::refute::random_program;

    internal_tests!(the_table_states_exactly_the_properties_that_hold);

    /// The checker takes these properties on trust, so each must hold, and none may be missing.
    fn the_table_states_exactly_the_properties_that_hold() {
        const N: usize = 3;
        let mut rng = fastrand::Rng::with_seed(1);
        let meter = crate::limits::Limits::default().start();
        let apply = |op, arguments: &[&Rules]| Rules::apply(op, N, arguments, &meter).unwrap();
        let holds = |relation, left: &Rules, right: &Rules| {
            Rules::satisfy(relation, N, &[left, right], &meter).unwrap()
        };
        let triples: Vec<[Rules; 3]> = (0..3000)
            .map(|_| [(); 3].map(|()| random_program(&mut rng, N)))
            .collect();
        for op in Operator::all().filter(|op| op.arity() > 0) {
            for [p, q, _] in triples.iter().take(200) {
                let value = apply(op, &[p, q]);
                let facts = [p, q].map(|rules| apply(Operator::Heads, &[rules]));
                for position in (0..op.arity()).filter(|&position| op.needs_head_in(position)) {
                    assert!(
                        holds(
                            Predicate::Subset,
                            &apply(Operator::Heads, &[&value]),
                            &facts[position]
                        ),
                        "{op:?}"
                    );
                }
                for (left, right) in [(false, false), (false, true), (true, false), (true, true)] {
                    let value = apply(
                        op,
                        &[
                            if left { &facts[0] } else { p },
                            if right { &facts[1] } else { q },
                        ],
                    );
                    assert!(
                        !op.gives_interpretation(left, right)
                            || holds(Predicate::Interpretation, &value, &value),
                        "{op:?}"
                    );
                }
            }
            for (position, (relation, lowering)) in (0..op.arity()).flat_map(|position| {
                [
                    (Predicate::Subset, Operator::Intersection),
                    (Predicate::Below, Operator::BodyUnion),
                ]
                .map(|order| (position, order))
            }) {
                let is_kept = |[p, q, other]: &[Rules; 3]| {
                    let around = |inner| {
                        apply(
                            op,
                            &if position == 0 {
                                [inner, other]
                            } else {
                                [other, inner]
                            },
                        )
                    };
                    holds(relation, &around(&apply(lowering, &[p, q])), &around(p))
                };
                // Nothing is claimed for an argument that must be an interpretation, where the orders coincide.
                let is_interpretation = op.needs_interpretation() && position + 1 == op.arity();
                let is_stated = op.preserves(relation, position);
                let is_true = triples.iter().all(is_kept);
                assert!(
                    is_stated == is_true || is_interpretation && is_true,
                    "{op:?}, argument {position}, {relation:?}"
                );
            }
            if op.arity() == 2 {
                let commutes = triples
                    .iter()
                    .all(|[p, q, _]| apply(op, &[p, q]) == apply(op, &[q, p]));
                let associates = triples.iter().all(|[p, q, r]| {
                    apply(op, &[&apply(op, &[p, q]), r]) == apply(op, &[p, &apply(op, &[q, r])])
                });
                let is_idempotent = triples.iter().all(|[p, ..]| apply(op, &[p, p]) == *p);
                let found = (
                    commutes,
                    commutes && associates,
                    commutes && associates && is_idempotent,
                );
                assert_eq!(
                    (op.commutes(), op.associates(), op.is_idempotent()),
                    found,
                    "{op:?}"
                );
            }
        }
    }
}
