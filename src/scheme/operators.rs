//! Operators as terms.

use super::Term;
use crate::operator::Op;

impl Op {
    /// The operator applied to variables with the names that [`Op::meaning`] uses.
    pub fn example(self) -> Term {
        let last = if self.needs_interpretation() { "I" } else { ["P", "R"][self.arity().saturating_sub(1)] };
        let names = ["P", last];
        Term::node(self, names[2 - self.arity()..].iter().copied().map(Term::named))
    }
}

impl Term {
    pub(crate) fn is_fixed_point(&self) -> bool {
        self.op().is_some_and(|op| op.iteration().is_some())
    }

    /// One step from `last` towards the fixed point that this term is.
    pub(crate) fn next_iterate(&self, last: &Self) -> Option<Self> {
        let (scheme, arguments) = (self.op()?.iteration()?, self.arguments());
        Some(scheme.fold(&[arguments.first()?, arguments.last()?, last], &mut |op, parts| {
            Self::node(op, parts.iter().cloned())
        }))
    }

    /// The term with the operator at its top replaced by the scheme that it is short for.
    pub(crate) fn by_scheme(&self) -> Option<Self> {
        let arguments: Vec<&Self> = self.arguments().iter().collect();
        Some(self.op()?.scheme()?.fold(&arguments, &mut |op, parts| Self::node(op, parts.iter().cloned())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::operator::Predicate;
    use crate::program::Rules;
    use crate::refute::random_program;

    /// The checker takes these properties on trust, so each must hold, and none may be missing.
    #[test]
    fn the_table_states_exactly_the_properties_that_hold() {
        const N: usize = 3;
        let (mut rng, meter) = (fastrand::Rng::with_seed(1), crate::limits::Limits::default().start());
        let apply = |op, arguments: &[&Rules]| Rules::apply(op, N, arguments, &meter).unwrap();
        let holds =
            |relation, left: &Rules, right: &Rules| Rules::satisfy(relation, N, &[left, right], &meter).unwrap();
        let triples: Vec<[Rules; 3]> = (0..3000).map(|_| [(); 3].map(|()| random_program(&mut rng, N))).collect();
        for op in Op::all().filter(|op| op.arity() > 0) {
            for [p, q, _] in triples.iter().take(200) {
                let (value, facts) = (apply(op, &[p, q]), [p, q].map(|rules| apply(Op::Heads, &[rules])));
                for position in (0..op.arity()).filter(|&position| op.needs_head_in(position)) {
                    assert!(holds(Predicate::Subset, &apply(Op::Heads, &[&value]), &facts[position]), "{op:?}");
                }
                for (left, right) in [(false, false), (false, true), (true, false), (true, true)] {
                    let value = apply(op, &[if left { &facts[0] } else { p }, if right { &facts[1] } else { q }]);
                    assert!(
                        !op.gives_interpretation(left, right) || holds(Predicate::Interpretation, &value, &value),
                        "{op:?}"
                    );
                }
            }
            for (position, (relation, lowering)) in (0..op.arity()).flat_map(|position| {
                [(Predicate::Subset, Op::Intersection), (Predicate::Below, Op::BodyUnion)]
                    .map(|order| (position, order))
            }) {
                let is_kept = |[p, q, other]: &[Rules; 3]| {
                    let around = |inner| apply(op, &if position == 0 { [inner, other] } else { [other, inner] });
                    holds(relation, &around(&apply(lowering, &[p, q])), &around(p))
                };
                // Nothing is claimed for an argument that must be an interpretation, where the orders coincide.
                let is_interpretation = op.needs_interpretation() && position + 1 == op.arity();
                let (is_stated, is_true) = (op.preserves(relation, position), triples.iter().all(is_kept));
                assert!(
                    is_stated == is_true || is_interpretation && is_true,
                    "{op:?}, argument {position}, {relation:?}"
                );
            }
            if op.arity() == 2 {
                let commutes = triples.iter().all(|[p, q, _]| apply(op, &[p, q]) == apply(op, &[q, p]));
                let associates = triples
                    .iter()
                    .all(|[p, q, r]| apply(op, &[&apply(op, &[p, q]), r]) == apply(op, &[p, &apply(op, &[q, r])]));
                let is_idempotent = triples.iter().all(|[p, ..]| apply(op, &[p, p]) == *p);
                let found = (commutes, commutes && associates, commutes && associates && is_idempotent);
                assert_eq!((op.commutes(), op.associates(), op.is_idempotent()), found, "{op:?}");
            }
        }
    }
}
