//! The operators that another is set beside, and which of their joint laws a paper would state.

use crate::operator::{Defined, Meaning, Operator, Predicate};
use crate::scheme::{Claim, Definition, Scope, Term};

/// Those that every paper on the algebra has, in the order of its sections.
const CENTRAL: [Operator; 7] = [
    Operator::Union,
    Operator::Compose,
    Operator::Intersection,
    Operator::BodyUnion,
    Operator::Omega,
    Operator::Heads,
    Operator::Facts,
];

/// Which laws are wanted of two operators. The nearer they are, the more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Interest {
    /// Inclusions too, and why an expected law fails.
    #[default]
    Everything,
    /// Equations without conditions.
    Equations,
    /// Such equations, if the operator stands on both sides.
    Exchanges,
}

impl Interest {
    pub fn admits(self, claim: &Claim, op: Operator) -> bool {
        let is_an_equation = claim.goal.predicate.is_symmetric() && claim.conditions.is_empty();
        match self {
            Self::Everything => true,
            Self::Equations => is_an_equation,
            Self::Exchanges => {
                is_an_equation && claim.goal.terms.iter().all(|side| mentions(side, op))
            }
        }
    }
}

pub(super) fn mentions(term: &Term, op: Operator) -> bool {
    term.subterms().any(|part| part.operator() == Some(op))
}

/// The usual operators, the prelude's fixed points and the scope's own operators.
pub(super) fn operators_in(scope: &Scope) -> Vec<Operator> {
    let usual = Operator::all().filter(|op| !op.is_rare() && !op.is_short_only());
    let is_a_fixed_point =
        |own: &Definition| matches!(own.0.draft.meaning, Meaning::FixedPoint { .. });
    let fixed_points = Definition::prelude().filter(is_a_fixed_point);
    let visible = fixed_points.filter(|own| scope.definition(own.name()) == Some(*own));
    let defined = visible
        .chain(scope.definitions())
        .filter_map(|own| own.0.as_operator());
    usual.chain(defined.filter(|op| op.arity() <= 2)).collect()
}

pub(super) fn sorts_in(scope: &Scope) -> Vec<Predicate> {
    let own = scope.definitions().filter_map(|own| own.0.as_predicate());
    let mut sorts = Predicate::SORTS.to_vec();
    sorts.extend(own.filter(|sort| sort.parameters() == 1));
    sorts
}

/// Whether the first is defined by means of the second.
fn rests_on(op: Operator, other: Operator) -> bool {
    let foundations = Defined::with_foundations(op.defined());
    foundations
        .iter()
        .any(|own| own.draft.meaning.operators().contains(&other))
}

/// The built-in operators are one algebra. A defined one is near the central ones, and those that it is built from.
pub(super) fn interest(op: Operator, other: Operator) -> Interest {
    let is_of_the_prelude = other
        .defined()
        .is_some_and(|own| Definition(own).meaning().is_some());
    let are_built_in = !op.is_defined() && !other.is_defined();
    if are_built_in || CENTRAL.contains(&other) || rests_on(op, other) {
        Interest::Everything
    } else if !other.is_defined() || is_of_the_prelude || rests_on(other, op) {
        Interest::Equations
    } else {
        Interest::Exchanges
    }
}

/// Whether the term would be a far-fetched value in a law of the operator: it lacks that, and has an unrelated one.
pub(super) fn is_far_fetched(value: &Term, op: Operator) -> bool {
    let mut others = value.subterms().filter_map(Term::operator);
    !mentions(value, op) && others.any(|other| interest(op, other) == Interest::Exchanges)
}

/// Least for the operator whose section comes first.
pub(super) fn rank(op: Operator, other: Operator) -> (Interest, usize) {
    let place = CENTRAL.iter().position(|&own| own == other);
    (interest(op, other), place.unwrap_or(CENTRAL.len()))
}
