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
    use crate::limits::Limits;
    use crate::operator::Predicate;
    use crate::program::Rules;
    use crate::refute::random_program;

    // The checker takes the table's properties on trust, so each must hold, and none may be missing.
    internal_tests!(
        the_table_is_right_about_heads_and_interpretations,
        the_table_states_exactly_the_orders_that_are_kept,
        the_table_states_exactly_which_operands_may_be_reordered,
    );

    const ATOMS: usize = 3;

    fn triples(count: usize) -> Vec<[Rules; 3]> {
        let mut rng = fastrand::Rng::with_seed(1);
        (0..count)
            .map(|_| [(); 3].map(|()| random_program(&mut rng, ATOMS)))
            .collect()
    }

    fn apply(op: Operator, arguments: &[&Rules]) -> Rules {
        Rules::apply(op, ATOMS, arguments, &Limits::default().start()).unwrap()
    }

    fn holds(relation: Predicate, left: &Rules, right: &Rules) -> bool {
        Rules::satisfy(relation, ATOMS, &[left, right], &Limits::default().start()).unwrap()
    }

    fn the_table_is_right_about_heads_and_interpretations() {
        for [p, q, _] in &triples(200) {
            let facts = [p, q].map(|rules| apply(Operator::Heads, &[rules]));
            for op in Operator::all().filter(|op| op.arity() > 0) {
                let heads = apply(Operator::Heads, &[&apply(op, &[p, q])]);
                for position in (0..op.arity()).filter(|&position| op.needs_head_in(position)) {
                    assert!(holds(Predicate::Subset, &heads, &facts[position]), "{op:?}");
                }
                for (left, right) in [(false, false), (false, true), (true, false), (true, true)] {
                    let first = if left { &facts[0] } else { p };
                    let second = if right { &facts[1] } else { q };
                    let value = apply(op, &[first, second]);
                    let is_interpretation = holds(Predicate::Interpretation, &value, &value);
                    assert!(
                        is_interpretation || !op.gives_interpretation(left, right),
                        "{op:?}"
                    );
                }
            }
        }
    }

    fn the_table_states_exactly_the_orders_that_are_kept() {
        let triples = triples(3000);
        // Each order, with an operator whose result lies below its first argument.
        let orders = [
            (Predicate::Subset, Operator::Intersection),
            (Predicate::Below, Operator::BodyUnion),
        ];
        let places =
            Operator::all().flat_map(|op| (0..op.arity()).map(move |position| (op, position)));
        for (op, position) in places {
            for (relation, lowering) in orders {
                let is_kept = |[p, q, other]: &[Rules; 3]| {
                    let around = |inner| match position {
                        0 => apply(op, &[inner, other]),
                        _ => apply(op, &[other, inner]),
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
        }
    }

    fn the_table_states_exactly_which_operands_may_be_reordered() {
        let triples = triples(3000);
        for op in Operator::all().filter(|op| op.arity() == 2) {
            let of = |left: &Rules, right: &Rules| apply(op, &[left, right]);
            let commutes = triples.iter().all(|[p, q, _]| of(p, q) == of(q, p));
            let associates = commutes
                && triples
                    .iter()
                    .all(|[p, q, r]| of(&of(p, q), r) == of(p, &of(q, r)));
            let is_idempotent = associates && triples.iter().all(|[p, ..]| of(p, p) == *p);
            assert_eq!(op.commutes(), commutes, "{op:?}");
            assert_eq!(op.associates(), associates, "{op:?}");
            assert_eq!(op.is_idempotent(), is_idempotent, "{op:?}");
        }
    }
}
