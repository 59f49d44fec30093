//! Cheaper terms that are made of a subterm's own parts. They can be larger than any that enumerating all terms reaches.

use crate::enumerate::applications;
use crate::laws::Law;
use crate::operator::{Operator, Predicate};
use crate::order::{Order, distinct};
use crate::program::Rules;
use crate::refute::Samples;
use crate::scheme::{Bindings, Kind, Term};

/// Terms with two operators grow with the cube of these.
const MOST_PARTS: usize = 7;
const MOST_NEW_LITERALS: usize = 8;
/// The operators and parts are taken from this many levels below the top, which is as many as are built again.
const DEPTH: usize = 2;

/// What each law with `~=` makes of the term, in either direction, whatever its conditions.
pub(super) fn by_equivalences(term: &Term) -> Vec<Term> {
    let mut results = Vec::new();
    for law in Law::built_in() {
        let goal = &law.claim.goal;
        let (Predicate::Equivalent, [left, right]) = (goal.predicate, &goal.terms[..]) else {
            continue;
        };
        for (from, to) in [(left, right), (right, left)] {
            let mut bindings = Bindings::new();
            if from.matches(term, &mut bindings)
                && to
                    .variables()
                    .iter()
                    .all(|name| bindings.contains_key(*name))
            {
                results.push(to.instantiate(&bindings));
            }
        }
    }
    results
}

/// The ways in which two edits of one kind become one, given their literals.
fn mergers(first: &Term, second: &Term) -> Vec<Term> {
    use Operator::*;
    const PLAIN: [Operator; 7] = [
        Union,
        Intersection,
        Difference,
        SymmetricDifference,
        BodyUnion,
        BodyIntersection,
        Compose,
    ];
    let pair = [std::slice::from_ref(first), std::slice::from_ref(second)];
    let heads = |term: &Term| Term::node(Heads, [term.clone()]);
    let new_heads = Term::node(Difference, [heads(second), heads(first)]);
    let only_second = Term::node(HeadReduct, [second.clone(), new_heads]);
    let in_turn = applications(&[Guard, Unfold], &pair);

    let mut all = applications(&PLAIN, &pair);
    all.extend(applications(&[Union], &[&in_turn, &[only_second]]));
    all
}

/// The new literals that two of the term's own make, cheapest first.
fn merged_literals(term: &Term, samples: &Samples) -> Vec<Term> {
    let as_literal = |merger: &Term| {
        let value = merger
            .value(&samples.worlds.first()?.alphabet, &samples.meter)
            .ok()?;
        value.to_string().parse::<Term>().ok()
    };
    let literals = term
        .subterms()
        .filter(|part| matches!(part.kind(), Kind::Literal(_)));
    let literals: Vec<&Term> = literals.take(MOST_PARTS).collect();
    let mut merged = Vec::new();
    for first in &literals {
        for second in literals.iter().filter(|second| *second != first) {
            merged.extend(mergers(first, second).iter().filter_map(as_literal));
        }
    }
    let mut merged = distinct(merged);
    merged.retain(|literal| !literals.contains(&literal));
    merged.order_by_key(Term::cost);
    merged
}

/// A term with its values on the samples.
struct Operand {
    term: Term,
    row: Vec<Rules>,
}

fn with_rows(terms: &[Term], samples: &Samples) -> Vec<Operand> {
    let operand = |term: &Term| {
        Some(Operand {
            term: term.clone(),
            row: samples.row(term)?,
        })
    };
    terms.iter().filter_map(operand).collect()
}

/// The terms with one or two of the operators near the top, on the parts below those, that cost less and that `agree`
/// with the term in each sample. Cheapest first.
pub(super) fn rearranged(
    term: &Term,
    samples: &Samples,
    agrees: &dyn Fn(usize, &Rules) -> bool,
) -> Vec<Term> {
    let near = term.places().filter(|(path, _)| path.len() <= DEPTH);
    let near: Vec<Term> = near.map(|(_, part)| part.clone()).collect();
    let mut operators = distinct(near.iter().filter_map(Term::operator));
    operators.retain(|op| matches!(op.arity(), 1 | 2));

    let mut parts = distinct(near[1..].to_vec());
    parts.truncate(MOST_PARTS);
    parts.extend(
        merged_literals(term, samples)
            .into_iter()
            .take(MOST_NEW_LITERALS),
    );
    let leaves = with_rows(&parts, samples);
    let parts: Vec<Term> = leaves.iter().map(|leaf| leaf.term.clone()).collect();

    let mut inner = Vec::new();
    for &op in &operators {
        inner.extend(applications(&[op], &vec![&parts[..]; op.arity()]));
    }
    inner.retain(|own| own.cost() < term.cost());

    // The outer operator is applied to values first, since few results agree even in one world.
    let mut found = Vec::new();
    let mut try_out = |op: Operator, operands: &[&Operand]| {
        let cost = 1 + operands
            .iter()
            .map(|operand| operand.term.cost())
            .sum::<usize>();
        let agrees_in = |world: usize| {
            let values = operands
                .iter()
                .map(|operand| Some(operand.row[world].clone()));
            samples
                .apply_to(op, world, values)
                .is_some_and(|value| agrees(world, &value))
        };
        if cost < term.cost() && (0..samples.worlds.len()).all(agrees_in) {
            found.push(Term::node(
                op,
                operands.iter().map(|operand| operand.term.clone()),
            ));
        }
    };
    for operand in leaves.iter().chain(&with_rows(&inner, samples)) {
        for &op in &operators {
            if op.arity() == 1 {
                try_out(op, &[operand]);
                continue;
            }
            for leaf in &leaves {
                try_out(op, &[operand, leaf]);
                try_out(op, &[leaf, operand]);
            }
        }
    }
    found.order_by_key(Term::cost);
    found
}
