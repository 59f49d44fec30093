//! Ways from P to Q that can be undone on R too.
//!
//! The cheapest F for one pair usually throws away what R needs to come back, so `solve` also builds
//! F from moves that have inverses: permutations and complements round one move whose literal is solved for.

use rustc_hash::FxHashMap;

use super::budget;
use super::moves::{self, Frame, Move, Path, Shape};
use super::one_operation::shared_body;
use super::space::Space;
use super::spines::permutations;
use crate::operator::Operator;
use crate::order::Order;
use crate::program::Rules;
use crate::program::sparse::sets::Regions;
use crate::program::sparse::{Atom, Group, Sparse};
use crate::scheme::Term;

const SET_OPS: [Operator; 3] = [
    Operator::Union,
    Operator::Difference,
    Operator::SymmetricDifference,
];
const BODY_OPS: [Operator; 3] = [
    Operator::BodyUnion,
    Operator::BodyDifference,
    Operator::BodySymmetricDifference,
];

/// The first or the last move of a path, if it has one there, and the value on its inner side.
struct End {
    outer: Option<Move>,
    cost: usize,
    value: Rules,
}

/// The cheapest `most` solutions S of this form with F and G together below `bound`, each with its F and G.
pub(super) fn solutions(
    space: &Space,
    [p, q, r]: [&Rules; 3],
    most: usize,
    bound: usize,
) -> Vec<(Rules, [Term; 2])> {
    let meter = space.meter.capped(budget::guess_size(
        p.occurrences() + q.occurrences() + r.occurrences(),
    ));
    let run = |path: &[Move], start: &Rules| {
        path.iter().try_fold(start.clone(), |value, next| {
            next.apply(space.n, 0, &value, &meter)
        })
    };
    let room = bound / 2;
    let outer_moves: Vec<Move> = outer_moves(space, &meter)
        .into_iter()
        .filter(|outer| outer.cost() < room)
        .collect();
    let ends = |start: &Rules, is_last: bool| -> Vec<End> {
        let end = |outer: &Move| {
            let taken = if is_last {
                outer.inverse(space)?
            } else {
                outer.clone()
            };
            Some(End {
                outer: Some(outer.clone()),
                cost: outer.cost(),
                value: taken.apply(space.n, 0, start, &meter)?,
            })
        };
        std::iter::once(End {
            outer: None,
            cost: 0,
            value: start.clone(),
        })
        .chain(outer_moves.iter().filter_map(end))
        .collect()
    };
    let mut paths = join(space, &ends(p, false), &ends(q, true), r, room);
    paths.order_by_key(|path| moves::cost(path));
    let mut found: Vec<(Rules, [Term; 2])> = Vec::new();
    for forward in paths.iter().take_while(|path| moves::cost(path) <= room) {
        let Some(s) = run(forward, r).filter(|s| found.iter().all(|(known, _)| known != s)) else {
            continue;
        };
        let Some(backward) = moves::inverse(forward, space) else {
            continue;
        };
        let maps = |path, from, to| run(path, from).as_ref() == Some(to);
        if maps(&backward, &s, r) && maps(forward, p, q) && maps(&backward, q, p) {
            let schemes = [forward, &backward].map(|path| moves::scheme(path, space));
            found.extend(
                schemes
                    .iter()
                    .all(|scheme| space.admits(scheme))
                    .then_some((s, schemes)),
            );
        }
        if found.len() == most || space.meter.expired() {
            break;
        }
    }
    found
}

/// The moves with an inverse whose operand is known beforehand.
fn outer_moves(space: &Space, meter: &crate::limits::Meter) -> Vec<Move> {
    let mut all = Vec::from([Operator::BodyComplement, Operator::Complement].map(Move::unary));
    for constant in [Operator::Unit, Operator::Atoms, Operator::Diagonal]
        .into_iter()
        .filter(|&op| space.allows(op))
    {
        let Ok(value) = Rules::apply(constant, space.n, &[], meter) else {
            continue;
        };
        let ops = SET_OPS
            .into_iter()
            .chain([Operator::BodySymmetricDifference]);
        all.extend(ops.map(|op| {
            Shape::right(op).with_term(&Term::constant(constant), std::slice::from_ref(&value))
        }));
    }
    all.extend(if space.has_literals {
        permutations(space.n)
    } else {
        Vec::new()
    });
    all.retain(|outer| outer.shape.is_allowed(space));
    all
}

/// The paths through a first and a last move, which meet or have one solved move between them.
fn join(space: &Space, firsts: &[End], lasts: &[End], r: &Rules, room: usize) -> Vec<Path> {
    /// Last moves that give one value differ only on R, and a few of them are enough.
    const SAME_VALUE: usize = 8;
    let mut by_value = FxHashMap::<&Rules, Vec<&End>>::default();
    lasts
        .iter()
        .for_each(|last| by_value.entry(&last.value).or_default().push(last));
    let path = |first: &End, middle: Option<Move>, last: &End| {
        first
            .outer
            .iter()
            .cloned()
            .chain(middle)
            .chain(last.outer.clone())
            .collect::<Path>()
    };
    let mut paths = Vec::new();
    for first in firsts {
        paths.extend(
            by_value
                .get(&first.value)
                .into_iter()
                .flatten()
                .take(SAME_VALUE)
                .map(|last| path(first, None, last)),
        );
    }
    let is_plain = |end: &End| {
        end.outer
            .as_ref()
            .is_none_or(|outer| outer.literal().is_none())
    };
    let mut pairs: Vec<(&End, &End)> = Vec::new();
    for first in firsts.iter().filter(|_| space.has_literals) {
        let partners = lasts.iter().take_while(|last| {
            first.outer.is_none() || last.outer.is_none() || is_plain(first) && is_plain(last)
        });
        pairs.extend(
            partners
                .filter(|last| first.cost + last.cost + 2 < room)
                .map(|last| (first, last)),
        );
    }
    pairs.order_by_key(|(first, last)| first.cost + last.cost);
    let work = budget::work(&space.meter, budget::REVERSIBLE_SHARE);
    for (first, last) in pairs {
        let other = first.outer.as_ref().map_or(Some(r.clone()), |outer| {
            outer.apply(
                space.n,
                0,
                r,
                &space.meter.capped(budget::guess_size(r.occurrences())),
            )
        });
        let middles = other.map_or(Vec::new(), |other| {
            solved_moves(space, &first.value, &last.value, &other)
        });
        let cheap = middles.into_iter().filter(|middle| {
            middle.shape.is_allowed(space) && first.cost + middle.cost() + last.cost < room
        });
        paths.extend(cheap.map(|middle| path(first, Some(middle), last)));
        work.spend((first.value.occurrences() + last.value.occurrences()) as u64);
        if work.is_spent() {
            break;
        }
    }
    paths
}

/// The moves with a literal that lead from one program to the other. `other` will take the same move.
fn solved_moves(space: &Space, from: &Rules, to: &Rules, other: &Rules) -> Vec<Move> {
    let changed = space.combine(Operator::SymmetricDifference, from, to);
    let op = match (
        from.len() + changed.len() == to.len(),
        to.len() + changed.len() == from.len(),
    ) {
        (true, _) => Some(Operator::Union),
        (_, true) => Some(Operator::Difference),
        _ => None,
    };
    let mut all: Vec<Move> = op
        .into_iter()
        .chain([Operator::SymmetricDifference])
        .map(|op| Shape::right(op).with(changed.clone()))
        .collect();
    // A move on bodies that can be undone keeps the number of each head's rules.
    if from.len() == to.len()
        && space.combine(Operator::Heads, from, from) == space.combine(Operator::Heads, to, to)
    {
        let (from, to, other) = (from.sparse(), to.sparse(), other.sparse());
        for op in BODY_OPS.into_iter().filter(|_| {
            from.paired_groups(&to)
                .all(|(own, wanted)| own.len() == wanted.len())
        }) {
            let Some(constant) = minimalist_constant(op, &from, &to, &other) else {
                continue;
            };
            all.push(
                Shape::right(op)
                    .framed(Frame::Square)
                    .with(space.rules(shared_body(op, &[(&from, &to)]))),
            );
            all.push(Shape::right(op).with(space.rules(constant)));
        }
    }
    all
}

/// One body for each head, such that `op` with it turns `from` into `to`.
/// A head of `other` alone gets a fact, so that it survives.
fn minimalist_constant(op: Operator, from: &Sparse, to: &Sparse, other: &Sparse) -> Option<Sparse> {
    let mut rules: Vec<(Atom, Vec<Atom>)> = other
        .groups()
        .filter(|group| from.group(group.head).is_empty())
        .map(|group| (group.head, Vec::new()))
        .collect();
    for (own, wanted) in from.paired_groups(to) {
        let first = own.bodies().next()?;
        let maps = |body: &Vec<Atom>, wanted: Group| {
            own.bodies()
                .all(|own| wanted.contains(&Regions::of(op).merge(own, body)))
        };
        let candidates = wanted
            .bodies()
            .take(64)
            .map(|target| Regions::of(Operator::SymmetricDifference).merge(first, target));
        rules.push((
            own.head,
            candidates
                .filter(|body| maps(body, wanted))
                .min_by_key(Vec::len)?,
        ));
    }
    Some(rules.into_iter().collect())
}
