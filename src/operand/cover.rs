//! Weighted set cover, which picks the cheapest constant out of the rules that do no harm.

use crate::order::Order;

/// A rule's cost, and the elements that it covers.
pub(crate) type Candidate = (usize, Vec<u32>);

/// The candidates that may be looked at, over all branches, for one connected part.
const STEPS: usize = 100_000;
/// So many of those take as long as one evaluation on words.
const STEPS_PER_EVALUATION: usize = 24;

/// Candidates that cover all elements below `elements`, or `None` if all together do not. Each connected
/// part of up to 128 elements is searched for its cheapest cover; a larger one is covered greedily.
pub(crate) fn cheapest_cover(
    candidates: &[Candidate],
    elements: usize,
    work: &mut u64,
) -> Option<Vec<usize>> {
    let mut covering = vec![Vec::new(); elements];
    for (index, (_, covered)) in candidates.iter().enumerate() {
        for &element in covered {
            covering[element as usize].push(index);
        }
    }
    let (mut chosen, mut is_placed, mut is_used) = (
        Vec::new(),
        vec![false; elements],
        vec![false; candidates.len()],
    );
    for first in 0..elements {
        if covering[first].is_empty() {
            return None;
        } else if std::mem::replace(&mut is_placed[first], true) {
            continue;
        }
        let (mut part, mut members, mut next) = (vec![first as u32], Vec::new(), 0);
        while let Some(&element) = part.get(next) {
            for &index in covering[element as usize]
                .iter()
                .filter(|&&index| !std::mem::replace(&mut is_used[index], true))
            {
                members.push(index);
                part.extend(
                    candidates[index]
                        .1
                        .iter()
                        .filter(|&&other| !std::mem::replace(&mut is_placed[other as usize], true)),
                );
            }
            next += 1;
        }
        let mut best = greedy(
            candidates,
            &members,
            &mut vec![false; if members.len() > 1 { elements } else { 0 }],
        );
        if members.len() > 1 && part.len() <= 128 {
            // Elements with few candidates get the low bits, and are branched on first.
            part.order_by_key(|&element| covering[element as usize].len());
            let bit = |element: &u32| {
                1u128 << part.iter().position(|other| other == element).unwrap_or(0)
            };
            let sets = members
                .iter()
                .map(|&index| {
                    (
                        candidates[index].0,
                        candidates[index].1.iter().map(bit).sum(),
                        index,
                    )
                })
                .collect();
            *work += improve(
                sets,
                u128::MAX >> (128 - part.len()),
                best.iter().map(|&index| candidates[index].0).sum(),
                &mut best,
            );
        }
        chosen.extend(best);
    }
    Some(chosen)
}

fn greedy(candidates: &[Candidate], members: &[usize], is_covered: &mut [bool]) -> Vec<usize> {
    if members.len() == 1 {
        return members.to_vec();
    }
    let worth = |index: usize, is_covered: &[bool]| {
        (candidates[index]
            .1
            .iter()
            .filter(|&&element| !is_covered[element as usize])
            .count()
            << 16)
            / candidates[index].0
    };
    let mut queue: std::collections::BinaryHeap<_> = members
        .iter()
        .map(|&index| (worth(index, is_covered), std::cmp::Reverse(index)))
        .collect();
    let mut chosen = Vec::new();
    while let Some((stale, std::cmp::Reverse(index))) = queue.pop() {
        match worth(index, is_covered) {
            0 => {}
            fresh if fresh < stale => queue.push((fresh, std::cmp::Reverse(index))),
            _ => {
                candidates[index]
                    .1
                    .iter()
                    .for_each(|&element| is_covered[element as usize] = true);
                chosen.push(index);
            }
        }
    }
    chosen
}

struct Covering<'a> {
    /// The cost, the elements and the number of each candidate, cheapest first.
    sets: Vec<(usize, u128, usize)>,
    path: Vec<usize>,
    best: &'a mut Vec<usize>,
    best_cost: usize,
    steps: usize,
}

/// Branch and bound. Returns the work that it took.
fn improve(
    mut all: Vec<(usize, u128, usize)>,
    elements: u128,
    best_cost: usize,
    best: &mut Vec<usize>,
) -> u64 {
    all.order_by_key(|&(cost, covered, _)| (cost, covered.count_zeros()));
    let mut sets: Vec<(usize, u128, usize)> = Vec::new();
    let mut compared = 0;
    for set in all {
        compared += sets.len();
        if sets.iter().all(|&(_, cheaper, _)| set.1 & !cheaper != 0) {
            sets.push(set);
        }
    }
    let mut search = Covering {
        sets,
        path: Vec::new(),
        best,
        best_cost,
        steps: 0,
    };
    search.branch(elements, 0);
    ((compared + search.steps) / STEPS_PER_EVALUATION) as u64
}

impl Covering<'_> {
    fn branch(&mut self, uncovered: u128, cost: usize) {
        if uncovered == 0 {
            self.best.clone_from(&self.path);
            self.best_cost = cost;
            return;
        }
        for index in 0..self.sets.len() {
            let (own_cost, covered, number) = self.sets[index];
            self.steps += 1;
            if cost + own_cost >= self.best_cost || self.steps > STEPS {
                return;
            } else if covered >> uncovered.trailing_zeros() & 1 == 1 {
                self.path.push(number);
                self.branch(uncovered & !covered, cost + own_cost);
                self.path.pop();
            }
        }
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;

    internal_tests!(finds_a_cover_as_cheap_as_trying_every_choice_does);

    fn finds_a_cover_as_cheap_as_trying_every_choice_does() {
        const ELEMENTS: u32 = 7;
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let mut candidate = |_| {
                (
                    rng.usize(1..5),
                    (0..ELEMENTS).filter(|_| rng.u8(..3) == 0).collect(),
                )
            };
            let candidates: Vec<Candidate> = (0..8).map(&mut candidate).collect();
            let cost_if_cover = |chosen: Vec<usize>| {
                let is_covered = |element| {
                    chosen
                        .iter()
                        .any(|&index| candidates[index].1.contains(&element))
                };
                (0..ELEMENTS).all(is_covered).then(|| {
                    chosen
                        .iter()
                        .map(|&index| candidates[index].0)
                        .sum::<usize>()
                })
            };
            let least = (0..256)
                .filter_map(|choice| cost_if_cover(crate::program::words::bits(choice).collect()))
                .min();
            assert_eq!(
                cheapest_cover(&candidates, ELEMENTS as usize, &mut 0).map(cost_if_cover),
                least.map(Some)
            );
        }
    }
}
