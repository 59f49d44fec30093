//! `solve`: the programs S that complete a proportion, ranked by their justifications.

use super::justify::simplify;
use super::ranking::Ranking;
use super::{Analogist, Examples, Justification, Space, arrow, reversible};
use crate::error::Result;
use crate::program::{Op, Program, Rules};
use crate::scheme::Term;

/// A fourth program for a proportion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The program.
    pub s: Program,
    /// The cheapest justification that was found for it.
    pub justification: Justification,
    /// Whether all four are interpretations with P − Q = R − S and Q − P = S − R.
    pub is_classical: bool,
}

/// The best solutions of a proportion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solutions {
    /// Cheapest first, one for each distinct S. The classical solution, if there is one, is among the first three.
    pub solutions: Vec<Solution>,
    /// Solutions that cost less than the classical one and made way for it, cheapest first.
    pub passed_over: Vec<Solution>,
    /// How many more solutions were found at the cost of the last that is listed.
    pub further_ties: usize,
    /// Whether every allowed F was tried, so that having no solution means that none exists.
    pub is_exhausted: bool,
}

/// The search's shares of the time limit, in thousandths.
const FOR_CANDIDATES: u64 = 60;
const FOR_ALL_JUSTIFICATIONS: u64 = 300;
const SPARE_CANDIDATES: usize = 5;
/// In atom occurrences.
const LARGE: usize = 2000;

impl Analogist {
    /// Looks for each S with P : Q :: R : S, over the union of the programs' alphabets.
    pub fn solve(&self, programs: [&Program; 3]) -> Result<Solutions> {
        let (space, rules) = self.space(&programs)?;
        let [p, q, r] = [&rules[0], &rules[1], &rules[2]];
        // The cheapest F seldom has the cheapest G, so more candidates are tried than listed, where that is quick.
        let is_large = rules.iter().map(Rules::occurrences).sum::<usize>() > LARGE;
        let wanted = self.top + if is_large { 0 } else { SPARE_CANDIDATES };
        let mut candidates: Vec<(Rules, Option<Term>, Option<Term>)> =
            Vec::from_iter(classical(&space, [p, q, r]).map(|s| (s, None, None)));
        for (s, f, g) in reversible::solutions(&space, [p, q, r], wanted) {
            match candidates.iter_mut().find(|(known, ..)| *known == s) {
                Some(known) => *known = (s, Some(f), Some(g)),
                None => candidates.push((s, Some(f), Some(g))),
            }
        }
        let (images, is_exhausted) = images(&space, [p, q, r], wanted, FOR_CANDIDATES);
        let is_exhausted = is_exhausted && images.is_empty();
        for (s, f) in images {
            if candidates.iter().all(|(known, ..)| *known != s) {
                candidates.push((s, Some(f), None));
            }
        }
        candidates.retain(|(s, ..)| (p == r) == (q == s));

        let share = (FOR_ALL_JUSTIFICATIONS / (2 * candidates.len().max(1) as u64)).max(1);
        let mut found: Vec<(Rules, Justification)> = Vec::new();
        for (s, f, g) in candidates {
            // What cannot reach the list is not searched for. The classical solution comes first, and has no cap.
            let mut costs: Vec<usize> = found.iter().map(|(_, justification)| justification.cost).collect();
            costs.sort_unstable();
            let room = costs.get(self.top - 1).copied().unwrap_or(usize::MAX);
            let best = |pairs, seed: Option<Term>, room| {
                let share = if is_large && seed.is_some() { 0 } else { share };
                cheapest(&space.capped(room), &Examples::new(pairs), seed, share)
            };
            let Some(g) = best([(q, p), (&s, r)], g, room - 1) else { continue };
            if let Some(f) = best([(p, q), (r, &s)], f, room - g.cost()) {
                found.push((s, Justification::new(&f, Some(&g))));
            }
        }
        Ok(self.rank(&space, [p, q, r], found, is_exhausted))
    }

    /// Looks for each S with P → Q :: R → S, which needs no G.
    pub fn solve_arrow(&self, programs: [&Program; 3]) -> Result<Solutions> {
        let (space, rules) = self.space(&programs)?;
        let [p, q, r] = [&rules[0], &rules[1], &rules[2]];
        let (mut images, is_exhausted) =
            images(&space, [p, q, r], self.top + SPARE_CANDIDATES, FOR_CANDIDATES + FOR_ALL_JUSTIFICATIONS);
        if let Some(s) = classical(&space, [p, q, r]).filter(|s| images.iter().all(|(known, _)| known != s)) {
            let examples = Examples::new([(p, q), (r, &s)]);
            images.extend(cheapest(&space, &examples, None, FOR_CANDIDATES).map(|f| (s.clone(), f)));
        }
        Ok(self.rank(
            &space,
            [p, q, r],
            images.into_iter().map(|(s, f)| (s, Justification::new(&f, None))).collect(),
            is_exhausted,
        ))
    }

    fn rank(
        &self,
        space: &Space,
        programs: [&Rules; 3],
        found: Vec<(Rules, Justification)>,
        is_exhausted: bool,
    ) -> Solutions {
        const CLASSICAL_PLACE: usize = 2;
        let classical = classical(space, programs);
        let solution = |(s, justification): (Rules, _)| Solution {
            is_classical: classical.as_ref() == Some(&s),
            s: space.program(&s),
            justification,
        };
        let mut solutions: Vec<Solution> = found.into_iter().map(solution).collect();
        solutions.sort_by_key(|solution| (solution.justification.cost, !solution.is_classical));
        let late = solutions
            .iter()
            .position(|solution| solution.is_classical)
            .filter(|&place| place > CLASSICAL_PLACE && self.top > CLASSICAL_PLACE);
        let passed_over = late.map_or(Vec::new(), |place| solutions.drain(CLASSICAL_PLACE..place).collect());
        let rest = solutions.split_off(self.top.min(solutions.len()));
        let further_ties = rest
            .iter()
            .filter(|next| solutions.last().is_some_and(|last| last.justification.cost == next.justification.cost))
            .count();
        Solutions { solutions, passed_over, further_ties, is_exhausted }
    }
}

impl Space {
    fn capped(&self, max_cost: usize) -> Self {
        Self { max_cost: self.max_cost.min(max_cost), ..self.clone() }
    }
}

/// The cheapest scheme that is found for the examples, starting from one that may fit.
fn cheapest(space: &Space, examples: &Examples, seed: Option<Term>, share: u64) -> Option<Term> {
    let mut ranking = Ranking::new(space, examples, 1);
    seed.into_iter().for_each(|seed| ranking.offer(seed));
    if share == 0 || space.meter.expired() {
        return ranking.schemes().pop();
    }
    let found = arrow::search(ranking, share);
    let mut scheme = found.schemes.into_iter().next()?;
    simplify(&mut scheme, found.complete_to, space, examples);
    Some(scheme)
}

/// The distinct values at R of the cheapest schemes that map P to Q, and whether the search was exhaustive.
fn images(space: &Space, [p, q, r]: [&Rules; 3], most: usize, share: u64) -> (Vec<(Rules, Term)>, bool) {
    let examples = Examples::new([(p, q)]);
    let found = arrow::search(Ranking::by_values_at(vec![r.clone()], space, &examples, most), share);
    let meter = space.meter.unhurried().capped(space.probe_size(&examples) + 4 * r.occurrences());
    (
        found.schemes.into_iter().filter_map(|f| Some((space.apply(&f, r, &meter).ok()?, f))).collect(),
        found.is_exhausted,
    )
}

/// The S with P − Q = R − S and Q − P = S − R, if all are interpretations and there is one.
fn classical(space: &Space, [p, q, r]: [&Rules; 3]) -> Option<Rules> {
    let apply = |op, left: &Rules, right: &Rules| Rules::apply(op, space.n, &[left, right], &space.meter).ok();
    let s = apply(Op::SymmetricDifference, r, &apply(Op::SymmetricDifference, p, q)?)?;
    let are_interpretations = [p, q, r].iter().all(|rules| rules.len() == rules.occurrences());
    (are_interpretations
        && apply(Op::Difference, p, q) == apply(Op::Difference, r, &s)
        && apply(Op::Difference, q, p) == apply(Op::Difference, &s, r))
    .then_some(s)
}
