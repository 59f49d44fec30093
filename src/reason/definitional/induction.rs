//! Invariants for induction: the goal itself, with some of its fixed points replaced by their iterates.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::is_plausible;
use crate::certificate::Method;
use crate::operator::Op;
use crate::rewrite::Context;
use crate::scheme::{Bindings, Claim, Statement, Term};

/// More choices than this are not tried, nor more iterates tested.
const MOST_INVARIANTS: usize = 4;
const ITERATES: usize = 4;

/// A side of the goal, and the way into it.
type Position = (usize, Vec<u8>);

/// The inductions whose invariants hold of the first iterates in every sample.
pub(super) fn plausible(goal: &Statement, context: &Context) -> Vec<Method> {
    let places = goal
        .terms
        .iter()
        .enumerate()
        .flat_map(|(side, term)| term.places().map(move |(path, part)| ((side, path), part)));
    let all: Vec<(Position, &Term)> =
        places.filter(|(_, part)| part.is_fixed_point()).take(4 * MOST_INVARIANTS).collect();
    let those = |keep: &dyn Fn(&Position, &Term) -> bool| {
        all.iter().filter(|(position, part)| keep(position, part)).cloned().collect::<Vec<_>>()
    };
    let mut choices = Vec::new();
    for (position, fixed_point) in &all {
        choices.push(those(&|own, _| own == position));
        choices.push(those(&|own, part| own.0 == position.0 && part == *fixed_point));
    }
    // Iterates that go in step can be related where their limits say nothing of each other.
    choices.push(those(&|_, _| true));
    let in_use = Claim { goal: goal.clone(), conditions: context.hypotheses.to_vec() }.variables();
    let mut seen = BTreeSet::new();
    let invariants = choices.iter().filter(|chosen| !chosen.is_empty()).map(|chosen| invariant(goal, chosen, &in_use));
    let useful = invariants.filter(|(invariant, fixed_points)| {
        seen.insert(invariant.clone()) && holds_of_iterates(invariant, fixed_points, context)
    });
    useful
        .take(MOST_INVARIANTS)
        .map(|(invariant, fixed_points)| Method::Induction { invariant, fixed_points })
        .collect()
}

/// For an invariant that bounds its left side: that after a step, that side is within the bound or within itself before.
pub(super) fn step_without_invariant(method: &Method) -> Option<Statement> {
    let Method::Induction { invariant, fixed_points } = method else { return None };
    let [left, right] = &invariant.terms[..] else { return None };
    let next: Option<Bindings> = fixed_points
        .iter()
        .map(|(name, limit)| Some((name.clone(), limit.next_iterate(&Term::named(name))?)))
        .collect();
    let bound = Term::node(Op::Union, [right.clone(), left.clone()]);
    let is_bound = invariant.predicate.is_relation() && right.instantiate(fixed_points) == *right;
    is_bound.then_some(Statement::relating(&left.instantiate(&next?), invariant.predicate, &bound))
}

fn invariant(goal: &Statement, chosen: &[(Position, &Term)], in_use: &[Arc<str>]) -> (Statement, Bindings) {
    let (mut invariant, mut fixed_points) = (goal.clone(), Bindings::new());
    let names = (0..).map(|primes| Arc::<str>::from(format!("T{}", "'".repeat(primes))));
    let mut names = names.filter(|name| !in_use.contains(name));
    for ((side, path), fixed_point) in chosen {
        // One that was inside another has gone with it.
        if invariant.terms[*side].at(path) == Some(fixed_point) {
            let known = fixed_points.iter().find(|(_, known)| known == fixed_point).map(|(name, _)| name.clone());
            let name = known.or_else(|| names.next()).unwrap_or_default();
            invariant.terms[*side] = invariant.terms[*side].replaced(path, &Term::named(&name));
            fixed_points.insert(name, (*fixed_point).clone());
        }
    }
    (invariant, fixed_points)
}

fn holds_of_iterates(invariant: &Statement, fixed_points: &Bindings, context: &Context) -> bool {
    let first: Bindings = fixed_points.keys().map(|name| (name.clone(), Term::constant(Op::Empty))).collect();
    let next = |last: &Bindings| {
        fixed_points.iter().map(|(name, limit)| Some((name.clone(), limit.next_iterate(&last[name])?))).collect()
    };
    std::iter::successors(Some(first), next)
        .take(ITERATES)
        .all(|iterates| is_plausible(&invariant.instantiate(&iterates), context))
}
