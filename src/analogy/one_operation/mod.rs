//! Solving for the constant of one operation, on programs of any size. Work is done head by head,
//! from the bodies that are there; the possible bodies are never enumerated.

mod likely_bodies;
mod literal_free;
mod per_head;
mod right_factor;
mod uniform;

pub(super) use uniform::shared_body;

use super::ranking::Ranking;
use super::space::{Examples, Space};
use crate::limits::Work;
use crate::operator::Operator;
use crate::program::Rules;
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;
use crate::scheme::Term;

/// An operand and the result that is wanted, for each example.
type Pairs<'a> = [(&'a Sparse, &'a Sparse)];

/// Offers the schemes that apply one operation to `X` or, with a `reach` of 2, to a small term.
pub(super) fn search(ranking: &mut Ranking, reach: usize, work: &Work) {
    let (space, examples) = (ranking.space, ranking.examples);
    let affordable = (work.steps_left() / steps_to_finish(space, examples)) as usize;
    let terms = literal_free::small_terms(space, examples, work);
    let varying = terms
        .iter()
        .filter(|(term, _)| term.variables().contains(&super::space::X));
    for (inner, values) in varying
        .take(if reach == 1 { 1 } else { affordable })
        .skip(reach - 1)
    {
        // On words, the spines do this.
        if !space.is_on_words() {
            literal_free::try_operations(inner, values, &terms, ranking);
        }
        solve_constants(inner, values, ranking);
    }
}

/// A likely operand that makes the operator give the wanted program with the known one. The caller must check it.
pub(crate) fn operand_for(
    op: Operator,
    is_left: bool,
    pair @ (known, wanted): (&Sparse, &Sparse),
    n: usize,
    meter: &crate::limits::Meter,
) -> Option<Sparse> {
    use Operator::*;
    // No operand needs to be larger than a copy of each wanted rule for each atom of the known program.
    let room = (1 + known.occurrences()).saturating_mul(1 + wanted.occurrences());
    match (op, is_left) {
        (Compose, true) => per_head::left_factor(&[pair], room, meter),
        (Compose, false) => right_factor::solve(&[pair], n, room, meter),
        (BodyDifference, _) => per_head::body_operand(op, is_left, &[pair], room, meter),
        (BodyUnion | BodyIntersection | BodySymmetricDifference, _) => {
            per_head::body_operand(op, false, &[pair], room, meter)
        }
        (Intersection, _) | (Difference, true) => Some(wanted.clone()),
        (Union | Difference | SymmetricDifference, _) => {
            Some(known.merge(wanted, Regions::of(SymmetricDifference)))
        }
        _ => None,
    }
}

/// About what it takes to finish one term.
pub(super) fn steps_to_finish(space: &Space, examples: &Examples) -> u64 {
    const EVALUATIONS: u64 = 300;
    EVALUATIONS * space.work_of_evaluating(examples).max(30)
}

/// Offers the schemes that apply one more operation to `inner`, which has these values.
pub(super) fn finish(inner: &Term, values: &[Rules], ranking: &mut Ranking) {
    if inner.cost() + 2 < ranking.bound() {
        let leaves = literal_free::leaves(ranking.space, ranking.examples);
        literal_free::try_operations(inner, values, &leaves, ranking);
        solve_constants(inner, values, ranking);
    }
}

/// Offers `op(inner, C)` and `op(C, inner)` for each operator that some C makes fit. `values` are those of `inner`.
fn solve_constants(inner: &Term, values: &[Rules], ranking: &mut Ranking) {
    let (space, examples) = (ranking.space, ranking.examples);
    if !space.has_literals || inner.cost() + 2 > ranking.bound() || space.meter.expired() {
        return;
    }
    let owned: Vec<_> = values
        .iter()
        .zip(&examples.outputs)
        .map(|(value, output)| (value.sparse(), output.sparse()))
        .collect();
    let pairs: Vec<(&Sparse, &Sparse)> = owned
        .iter()
        .map(|(value, output)| (&**value, &**output))
        .collect();
    let united = |part: fn(&Sparse, &Sparse) -> Sparse| {
        pairs
            .iter()
            .fold(Sparse::default(), |all, (value, output)| {
                all.merge(&part(value, output), Regions::UNION)
            })
    };
    let added = united(|value, output| output.merge(value, Regions::DIFFERENCE));
    let removed = united(|value, output| value.merge(output, Regions::DIFFERENCE));
    let outputs = united(|_, output| output.clone());
    let literal = |constant: Sparse| space.literal(&Rules::new(constant, space.n));

    for op in [
        Operator::BodyUnion,
        Operator::BodyDifference,
        Operator::BodyIntersection,
        Operator::BodySymmetricDifference,
        Operator::Compose,
    ] {
        let side = Term::node(Operator::Square, [literal(shared_body(op, &pairs))]);
        ranking.offer(Term::node(op, [inner.clone(), side]));
    }
    let mut offer = |op: Operator, is_left: bool, solve: &dyn Fn(usize) -> Option<Sparse>| {
        let is_wanted =
            space.allows(op) && inner.cost() + 2 <= ranking.bound() && !space.meter.expired();
        let Some(constant) = is_wanted
            .then(|| solve(ranking.bound() - inner.cost()))
            .flatten()
        else {
            return;
        };
        let mut sides = uniform::as_exceptions(&constant, space);
        sides.extend(
            (inner.cost() + constant.occurrences() < ranking.bound()).then(|| literal(constant)),
        );
        for side in sides {
            ranking.offer(Term::node(
                op,
                if is_left {
                    [side, inner.clone()]
                } else {
                    [inner.clone(), side]
                },
            ));
        }
    };
    let (only_adds, only_removes) = (removed.len() == 0, added.len() == 0);
    offer(Operator::Union, false, &|_| {
        only_adds.then(|| added.clone())
    });
    offer(Operator::Difference, false, &|_| {
        only_removes.then(|| removed.clone())
    });
    offer(Operator::Intersection, false, &|_| {
        only_removes.then(|| outputs.clone())
    });
    offer(Operator::Difference, true, &|_| Some(outputs.clone()));
    offer(Operator::SymmetricDifference, false, &|_| {
        Some(added.merge(&removed, Regions::UNION))
    });
    offer(Operator::HeadReduct, false, &|_| {
        only_removes.then(|| Sparse::facts(outputs.groups().map(|group| group.head)))
    });
    offer(Operator::BodyReduct, false, &|_| {
        only_removes.then(|| {
            outputs
                .rules()
                .flat_map(|(_, body)| body)
                .map(|&atom| (atom, []))
                .collect()
        })
    });
    let on_bodies = [
        (Operator::BodyUnion, false),
        (Operator::BodyDifference, false),
        (Operator::BodyIntersection, false),
        (Operator::BodyDifference, true),
        (Operator::BodySymmetricDifference, false),
    ];
    for (op, is_left) in on_bodies {
        offer(op, is_left, &|room| {
            per_head::body_operand(op, is_left, &pairs, room, &space.meter)
        });
    }
    offer(Operator::Compose, true, &|room| {
        per_head::left_factor(&pairs, room, &space.meter)
    });
    offer(Operator::Compose, false, &|room| {
        right_factor::solve(&pairs, space.n, room, &space.meter)
    });
}
