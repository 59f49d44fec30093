//! Cheaper terms that are made of a subterm's own parts. They can be larger than any that enumerating all terms reaches.

use std::collections::BTreeSet;

use crate::laws::Law;
use crate::operator::{Operator, Predicate};
use crate::order::Order;
use crate::program::Rules;
use crate::reason::bank::row;
use crate::rewrite::Samples;
use crate::scheme::{Bindings, Kind, Term};

/// Terms with two operators grow with the cube of these.
const MOST_PARTS: usize = 7;
const MOST_NEW_LITERALS: usize = 8;

/// What each law with `~=` makes of the term, in either direction, whatever its conditions.
pub(super) fn by_equivalences(term: &Term) -> impl Iterator<Item = Term> {
    let laws = Law::built_in()
        .iter()
        .map(|law| &law.claim.goal)
        .filter(|goal| goal.predicate == Predicate::Equivalent);
    laws.flat_map(|goal| [goal.clone(), goal.reversed()])
        .filter_map(move |goal| {
            let mut bindings = Bindings::new();
            let fits = goal.terms[0].matches(term, &mut bindings)
                && goal.terms[1]
                    .variables()
                    .iter()
                    .all(|name| bindings.contains_key(*name));
            fits.then(|| goal.terms[1].instantiate(&bindings))
        })
}

/// The literals that two of the term's own make, in the ways that two edits of one kind become one.
fn merged_literals(term: &Term, samples: &Samples) -> Vec<Term> {
    use Operator::*;
    let literals: Vec<&Term> = term
        .subterms()
        .filter(|part| matches!(part.kind(), Kind::Literal(_)))
        .take(MOST_PARTS)
        .collect();
    let mut merged = BTreeSet::new();
    let of = |op, left: &Term, right: &Term| Term::node(op, [left.clone(), right.clone()]);
    for (&first, &second) in literals
        .iter()
        .flat_map(|first| literals.iter().map(move |second| (first, second)))
        .filter(|(first, second)| first != second)
    {
        let only_second = of(
            HeadReduct,
            second,
            &of(
                Difference,
                &Term::node(Heads, [second.clone()]),
                &Term::node(Heads, [first.clone()]),
            ),
        );
        let plain = [
            Union,
            Intersection,
            Difference,
            SymmetricDifference,
            BodyUnion,
            BodyIntersection,
            Compose,
        ]
        .map(|op| of(op, first, second));
        let in_turn = [Guard, Unfold].map(|op| of(Union, &of(op, first, second), &only_second));
        let values = plain.iter().chain(&in_turn).filter_map(|both| {
            both.value(&samples.worlds.first()?.alphabet, &samples.meter)
                .ok()
        });
        merged.extend(values.filter_map(|value| value.to_string().parse::<Term>().ok()));
    }
    let mut merged: Vec<Term> = merged
        .into_iter()
        .filter(|literal| !literals.contains(&literal))
        .collect();
    merged.order_by_key(Term::cost);
    merged
}

/// The terms with one or two of the operators near the top, on the parts below those, that cost less and that `agree`
/// with the term in each sample. Cheapest first.
pub(super) fn rearranged(
    term: &Term,
    samples: &Samples,
    agrees: impl Fn(usize, &Rules) -> bool,
) -> Vec<Term> {
    let near: Vec<&Term> = term
        .places()
        .filter(|(path, _)| path.len() <= 2)
        .map(|(_, part)| part)
        .collect();
    let operators: BTreeSet<Operator> = near
        .iter()
        .filter_map(|part| part.operator())
        .filter(|op| matches!(op.arity(), 1 | 2))
        .collect();
    let parts = near[1..]
        .iter()
        .copied()
        .cloned()
        .collect::<BTreeSet<Term>>()
        .into_iter()
        .take(MOST_PARTS);
    let leaves: Vec<Term> = parts
        .chain(
            merged_literals(term, samples)
                .into_iter()
                .take(MOST_NEW_LITERALS),
        )
        .collect();
    let with_rows = |terms: Vec<Term>| -> Vec<(Term, Vec<Rules>)> {
        terms
            .into_iter()
            .filter_map(|own| Some((own.clone(), row(samples, &own)?)))
            .collect()
    };
    let leaves = with_rows(leaves);
    let mut inner = Vec::new();
    for &op in &operators {
        let seconds = || {
            leaves
                .iter()
                .take(if op.arity() == 1 { 1 } else { usize::MAX })
        };
        inner.extend(leaves.iter().flat_map(|(left, _)| {
            seconds().map(move |(right, _)| {
                Term::node(op, [left, right].into_iter().take(op.arity()).cloned())
            })
        }));
    }
    inner.retain(|own| own.cost() < term.cost());
    let mut found = Vec::new();
    let mut try_out = |op: Operator, arguments: &[&(Term, Vec<Rules>)]| {
        let value = |world: usize| {
            samples.apply_to(
                op,
                world,
                arguments.iter().map(|(_, row)| Some(row[world].clone())),
            )
        };
        let is_cheaper =
            1 + arguments.iter().map(|(own, _)| own.cost()).sum::<usize>() < term.cost();
        if is_cheaper
            && (0..samples.worlds.len())
                .all(|world| value(world).is_some_and(|value| agrees(world, &value)))
        {
            found.push(Term::node(op, arguments.iter().map(|(own, _)| own.clone())));
        }
    };
    for operand in leaves.iter().chain(&with_rows(inner)) {
        for &op in &operators {
            match op.arity() {
                1 => try_out(op, &[operand]),
                _ => leaves.iter().for_each(|leaf| {
                    for pair in [[operand, leaf], [leaf, operand]].iter() {
                        try_out(op, pair);
                    }
                }),
            }
        }
    }
    found.order_by_key(Term::cost);
    found
}
