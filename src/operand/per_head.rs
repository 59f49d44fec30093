//! Operations in which each rule of the constant works alone, on its own head. A rule that gives
//! nothing unwanted is harmless, and the constant is a cheapest set of harmless rules that gives all that is wanted.

use std::collections::BTreeSet;
use std::time::Duration;

use super::Pairs;
use super::cover::{Candidate, cheapest_cover};
use crate::limits::Meter;
use crate::operator::Operator;
use crate::program::sparse::sets::{self, Regions};
use crate::program::sparse::{Atom, Group, Sparse};

/// The bodies that are tried for all heads together, and the least and most for one.
const TRIES: usize = 20_000;
const TRIES_PER_HEAD: (usize, usize) = (100, 4000);

/// About what it takes to try one body, to work out one result, and to look at one rule.
const ONE_TRY: Duration = Duration::from_nanos(600);
const ONE_RESULT: Duration = Duration::from_nanos(150);
const ONE_RULE: Duration = Duration::from_nanos(30);

/// The wanted rules of one head, numbered through all examples.
struct Wanted<'a>(Vec<Group<'a>>);

impl Wanted<'_> {
    fn number(&self, example: usize, body: &[Atom]) -> Option<u32> {
        Some(
            (self.0[..example]
                .iter()
                .map(|group| group.len())
                .sum::<usize>()
                + self.0[example].position(body)?) as u32,
        )
    }
}

/// The cheapest of the bodies, each with the wanted rules that it gives, that give them all.
fn cover(harmless: Vec<(Vec<Atom>, Vec<u32>)>, wanted: &Wanted) -> Option<Vec<Vec<Atom>>> {
    let (bodies, candidates): (Vec<Vec<Atom>>, Vec<Candidate>) = harmless
        .into_iter()
        .map(|(body, mut given)| {
            given.sort_unstable();
            given.dedup();
            let cost = 1 + body.len();
            (body, (cost, given))
        })
        .unzip();
    let chosen = cheapest_cover(
        &candidates,
        wanted.0.iter().map(|group| group.len()).sum(),
        &mut 0,
    )?;
    Some(
        chosen
            .into_iter()
            .map(|index| bodies[index].clone())
            .collect(),
    )
}

/// Covers each head with the harmless bodies that `harmless` finds for it in so many tries.
/// Gives up once the rules that are neither facts nor `a :- a` have `room` atom occurrences.
fn solve(
    pairs: &Pairs,
    mut room: usize,
    meter: &Meter,
    harmless: impl Fn(Atom, &Wanted, usize) -> Vec<(Vec<Atom>, Vec<u32>)>,
) -> Option<Sparse> {
    let heads: BTreeSet<Atom> = pairs
        .iter()
        .flat_map(|(_, output)| output.groups())
        .map(|group| group.head)
        .collect();
    let (mut rules, tries) = (
        Vec::new(),
        (TRIES / heads.len().max(1)).clamp(TRIES_PER_HEAD.0, TRIES_PER_HEAD.1),
    );
    for head in heads {
        let wanted = Wanted(pairs.iter().map(|(_, output)| output.group(head)).collect());
        let cover =
            |tries| cover(harmless(head, &wanted, tries), &wanted).filter(|_| !meter.expired());
        // Trying harder is cheap overall, since the first head that stays uncovered ends the search.
        let chosen = cover(tries)
            .or_else(|| (tries < TRIES_PER_HEAD.1).then(|| cover(TRIES_PER_HEAD.1))?)?;
        let exceptions = chosen
            .iter()
            .filter(|body| !body.is_empty() && **body != [head]);
        room = room.checked_sub(exceptions.map(|body| 1 + body.len()).sum())?;
        rules.extend(chosen.into_iter().map(|body| (head, body)));
    }
    Some(rules.into_iter().collect())
}

/// The constant of an operator on pairs of bodies, standing left or right of the operand.
pub(super) fn body_operand(
    op: Operator,
    is_left: bool,
    pairs: &Pairs,
    room: usize,
    meter: &Meter,
) -> Option<Sparse> {
    let result = |own: &[Atom], constant: &[Atom]| {
        if is_left {
            Regions::of(op).merge(constant, own)
        } else {
            Regions::of(op).merge(own, constant)
        }
    };
    // The atoms that the constant's body must have to turn one body into another.
    let needed = |own: &[Atom], target: &[Atom]| match (op, is_left) {
        (Operator::BodyIntersection, _) | (Operator::BodyDifference, true) => target.to_vec(),
        _ => Regions::of(Operator::SymmetricDifference).merge(own, target),
    };
    solve(pairs, room, meter, |head, wanted, tries| {
        let operands: Vec<(usize, &[Atom])> = pairs
            .iter()
            .enumerate()
            .flat_map(|(example, (value, _))| {
                value.group(head).bodies().map(move |own| (example, own))
            })
            .collect();
        let grown = |body: &[Atom], (example, own): (usize, &[Atom])| -> Vec<Vec<Atom>> {
            let with = |target| {
                Some(Regions::UNION.merge(body, &needed(own, target)))
                    .filter(|grown| result(own, grown) == target)
            };
            meter.charge(ONE_RESULT.saturating_mul(wanted.0[example].len() as u32));
            wanted.0[example].bodies().filter_map(with).collect()
        };
        let mut waiting: Vec<Vec<Atom>> = operands
            .iter()
            .take(TRIES_PER_HEAD.1.isqrt())
            .flat_map(|&operand| grown(&[], operand))
            .collect();
        waiting.reverse();
        let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
        while let Some(body) = waiting
            .pop()
            .filter(|_| seen.len() < tries && !meter.expired())
        {
            meter.charge(ONE_TRY + ONE_RULE.saturating_mul(operands.len() as u32));
            if seen.insert(body.clone()) {
                let numbers = operands.iter().map(|&(example, own)| {
                    wanted
                        .number(example, &result(own, &body))
                        .ok_or((example, own))
                });
                match numbers.collect() {
                    Ok(given) => found.push((body, given)),
                    Err(harmed) => waiting.extend(grown(&body, harmed)),
                }
            }
        }
        found
    })
}

/// What `judge` makes of the bodies that `body` unfolds to. `None` as soon as it refuses one,
/// or if they are far more than `most`.
fn unfold<T>(
    body: &[Atom],
    program: &Sparse,
    most: usize,
    judge: impl Fn(&[Atom]) -> Option<T>,
) -> Option<Vec<T>> {
    let groups: Vec<Group> = body.iter().map(|&atom| program.group(atom)).collect();
    let ways = groups
        .iter()
        .fold(1usize, |ways, group| ways.saturating_mul(group.len()));
    if ways > 64 * most {
        return None;
    }
    let mut result = Vec::new();
    let unfolded = |mut way: usize| {
        result.clear();
        for group in &groups {
            result.extend(group.body(way % group.len()));
            way /= group.len();
        }
        result.sort_unstable();
        result.dedup();
        judge(&result)
    };
    (0..ways).map(unfolded).collect()
}

/// The C of `C * operand`.
pub(super) fn left_factor(pairs: &Pairs, room: usize, meter: &Meter) -> Option<Sparse> {
    solve(pairs, room, meter, |_, wanted, most_tries| {
        let most = wanted.0.iter().map(|group| group.len()).max().unwrap_or(0);
        let (mut found, mut tries) = (Vec::new(), 0);
        for ((value, _), targets) in pairs
            .iter()
            .zip(&wanted.0)
            .filter(|(_, targets)| !targets.is_empty() && !meter.expired())
        {
            let can_grow = |body: &[Atom]| {
                targets
                    .bodies()
                    .rev()
                    .any(|target| sets::is_subset(body, target))
            };
            let usable: Vec<Atom> = value
                .groups()
                .filter(|group| group.bodies().all(can_grow))
                .map(|group| group.head)
                .collect();
            meter.charge(ONE_RULE.saturating_mul(value.len() as u32));
            let mut waiting = std::collections::VecDeque::from([Vec::new()]);
            while let Some(body) = waiting.pop_front().filter(|_| !meter.expired()) {
                let given = |(example, (value, _)): (usize, &(&Sparse, _))| {
                    unfold(&body, value, most, |result| wanted.number(example, result))
                };
                found.extend(
                    pairs
                        .iter()
                        .enumerate()
                        .map(given)
                        .collect::<Option<Vec<_>>>()
                        .map(|given| (body.clone(), given.concat())),
                );
                let earlier = usable.partition_point(|atom| Some(atom) <= body.last());
                for &atom in &usable[earlier..] {
                    tries += 1;
                    if tries >= most_tries && !body.is_empty() {
                        break;
                    }
                    meter.charge(ONE_TRY);
                    let longer = [&body[..], &[atom]].concat();
                    if unfold(&longer, value, most, |result| {
                        can_grow(result).then_some(())
                    })
                    .is_some()
                    {
                        waiting.push_back(longer);
                    }
                }
            }
            tries = 0;
        }
        found
    })
}
