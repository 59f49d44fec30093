//! The cheapest solutions: schemes F from P to Q, their values S at R, and a way back for each.

use super::{Justification, Solution};
use crate::analogy::answer::Answer;
use crate::analogy::budget::Plan;
use crate::analogy::operations::{self, Operation, Shape};
use crate::analogy::pool::{Completeness, Pool};
use crate::analogy::selection::{Score, Selection};
use crate::analogy::solve::{Question, Solutions};
use crate::analogy::space::Examples;
use crate::analogy::strategies::{self, across, reversible};
use crate::analogy::way_back;
use crate::operator::Operator;
use crate::order::Order;
use crate::program::Rules;
use crate::scheme::Term;

/// A fourth program, with short forms that the evaluator has checked.
#[derive(Clone)]
struct Completion {
    s: Rules,
    f: Term,
    g: Option<Term>,
}

/// The cheapest completion for each S.
type Completions = Selection<Completion, Rules>;

impl Completion {
    fn score(&self) -> Score {
        Score::of_schemes(std::iter::once(&self.f).chain(&self.g))
    }

    fn offer_to(self, found: &mut Completions) {
        found.offer(self.score(), self.s.clone(), self);
    }
}

/// Fills the pool with the cheapest schemes from P to Q. Those that repeat Q will do if there are no others.
pub(in crate::analogy) fn search_arrows(pool: &mut Pool) {
    if pool.plans_done.contains(&Plan::CheapForOnePair) {
        return;
    }
    strategies::search(pool, Plan::CheapForOnePair, 1);
    if pool.best_cost().is_none() && !pool.is_large() {
        pool.is_useless = &|_, _| false;
        pool.completeness = Completeness::default();
        pool.plans_done.clear();
        pool.offer(pool.space.literal(&pool.examples.outputs[0]));
        strategies::search(pool, Plan::CheapForOnePair, 1);
    }
}

/// All the lists of `solve` but the answers.
pub(in crate::analogy) fn solutions(
    question: Question,
    pool: &mut Pool,
    answers: &[Answer],
    top: usize,
) -> Solutions {
    search_arrows(pool);
    if let Some(first) = answers.first().filter(|first| !first.is_across) {
        pool.offer(first.f.clone());
    }
    let arrows = question.arrows(pool);
    let found = question.completions(&arrows, pool.is_large(), top, usize::MAX);
    let mut lists = question.listed(found);
    if pool.is_large() {
        return lists;
    }
    let has_no_arrow = pool.completeness.is_exhausted && pool.best_cost().is_none();
    lists.is_exhausted = has_no_arrow && !question.space.is_open();
    let is_new = |other: &Solution| lists.solutions.iter().all(|listed| listed.s != other.s);
    let best_arrow = arrows
        .iter()
        .find(|arrow| question.both_ways && !arrow.f.is_closed());
    lists.one_way = best_arrow
        .and_then(|arrow| question.solution(arrow))
        .filter(is_new);

    let crossed = Question {
        q: question.r,
        r: question.q,
        ..question
    };
    let first = lists.solutions.first();
    let shortest = first.map_or(usize::MAX, |first| first.justification.short_cost);
    lists.across = crossed
        .cheapest_below(shortest)
        .and_then(|found| question.solution(&found));
    if lists.across.is_none() && first.is_none_or(|first| first.is_pasted || first.is_unchanged) {
        lists.reworded = crossed
            .reworded()
            .and_then(|found| question.solution(&found))
            .filter(is_new);
    }
    lists
}

impl Question<'_> {
    fn arrows(self, pool: &Pool) -> Vec<Completion> {
        Vec::from_iter(pool.schemes.best().filter_map(|f| self.arrow(f.clone())))
    }

    fn arrow(self, f: Term) -> Option<Completion> {
        let size = self.p.occurrences() + self.q.occurrences() + self.r.occurrences();
        let s = self
            .space
            .apply(&f, self.r, &self.space.checking_meter(size))
            .ok()?;
        Some(Completion { s, f, g: None })
    }

    /// The best `top` completions that cost less than `ceiling`, and those that tie with the last.
    fn completions(
        self,
        arrows: &[Completion],
        is_large: bool,
        top: usize,
        ceiling: usize,
    ) -> Completions {
        let mut found = Completions::by_cost(top, ceiling);
        let room = |found: &Completions| found.limit().min(found.bound().saturating_add(1));
        // What is quick comes first, and bounds the searches for G.
        let quick = arrows
            .iter()
            .filter_map(|arrow| self.with_way_back(arrow, ceiling, None));
        for completion in quick.chain(self.classical_completion()) {
            completion.offer_to(&mut found);
        }
        if !self.both_ways || is_large {
            return found;
        }
        let mut arrows = arrows.to_vec();
        for (s, f) in reversible::solutions(self, top + 1, room(&found)) {
            let Some(arrow) = self.arrow_to(s, Some(f)) else {
                continue;
            };
            if let Some(completion) = self.with_way_back(&arrow, ceiling, None) {
                completion.offer_to(&mut found);
            }
            if arrows.iter().all(|known| known.s != arrow.s) {
                arrows.push(arrow);
            }
        }
        for arrow in &arrows {
            let known = found.entries.iter().find(|known| known.values == arrow.s);
            let known_cost = known.map_or(usize::MAX, |known| known.score.points);
            // A G that costs no more than F is as good as can be hoped for.
            if known_cost > 2 * arrow.f.cost()
                && let Some(completion) = self.with_way_back(
                    arrow,
                    room(&found).min(known_cost),
                    Some(Plan::CheapWayBack),
                )
            {
                completion.offer_to(&mut found);
            }
        }
        found
    }

    /// The arrow to S by the known F without its idle parts, or else by what a short search finds.
    fn arrow_to(self, s: Rules, known: Option<Term>) -> Option<Completion> {
        let examples = Examples::new([(self.p, self.q), (self.r, &s)]);
        let mut pool = Pool::new(self.space, &examples, None, 1, usize::MAX);
        match known {
            Some(f) => pool.offer(f),
            None => strategies::search(&mut pool, Plan::CheapWayBack, 1),
        }
        let f = pool.schemes.best().next()?.clone();
        Some(Completion { s, f, g: None })
    }

    /// The arrow with a G if it needs one, and if the two cost less than `ceiling`.
    fn with_way_back(
        self,
        arrow: &Completion,
        ceiling: usize,
        plan: Option<Plan>,
    ) -> Option<Completion> {
        if !self.both_ways {
            return Some(arrow.clone());
        }
        let room = ceiling.saturating_sub(arrow.f.cost());
        if room <= 1 || (self.p == self.r) != (*self.q == arrow.s) {
            return None;
        }
        let examples = Examples::new([(self.q, self.p), (&arrow.s, self.r)]);
        let mut back = Pool::new(self.space, &examples, None, 1, room);
        way_back::search(&mut back, &arrow.f, plan);
        let g = back.schemes.best().next()?.clone();
        Some(Completion {
            g: Some(g),
            ..arrow.clone()
        })
    }

    fn classical_completion(self) -> Option<Completion> {
        let arrow = self.arrow_to(self.classical()?, None)?;
        self.with_way_back(&arrow, usize::MAX, Some(Plan::CheapWayBack))
    }

    fn cheapest_below(self, ceiling: usize) -> Option<Completion> {
        /// What a G costs at least, unless it is `X`.
        const SHORTEST_G: usize = 2;
        let example = Examples::new([(self.p, self.q)]);
        let repeats_q = |f: &Term, values: &[Option<Rules>]| self.repeats_q(f, values);
        let room_for_f = ceiling.saturating_sub(SHORTEST_G * usize::from(self.both_ways));
        let mut pool = self.pool(&example, 1, room_for_f, &repeats_q);
        strategies::search(&mut pool, Plan::CheapForOnePair, 1);
        self.completions(&self.arrows(&pool), false, 1, ceiling)
            .best()
            .next()
            .cloned()
    }

    /// The completion whose F renames, if Q is mostly P in other words.
    fn reworded(self) -> Option<Completion> {
        let f = across::rewording(self.space, &Examples::new([(self.p, self.q)]))?;
        self.with_way_back(&self.arrow(f)?, usize::MAX, Some(Plan::CheapWayBack))
    }

    /// The first `top`, with the classical solution among the first three however much it costs.
    fn listed(self, found: Completions) -> Solutions {
        const CLASSICAL_PLACE: usize = 2;
        let cost = |solution: &Solution| solution.justification.short_cost;
        let mut solutions = Vec::from_iter(
            found
                .entries
                .iter()
                .filter_map(|entry| self.solution(&entry.item)),
        );
        if !solutions.iter().any(|solution| solution.is_classical) {
            solutions.extend(
                self.classical_completion()
                    .and_then(|classical| self.solution(&classical)),
            );
        }
        solutions.order_by_key(|solution| (cost(solution), !solution.is_classical));
        let passed_over = match solutions.iter().position(|solution| solution.is_classical) {
            Some(place) if place.min(found.top) > CLASSICAL_PLACE => {
                solutions.drain(CLASSICAL_PLACE..place).collect()
            }
            _ => Vec::new(),
        };
        let rest = solutions.split_off(found.top.min(solutions.len()));
        let last_cost = solutions.last().map(cost);
        let further_ties = rest
            .iter()
            .filter(|next| Some(cost(next)) == last_cost)
            .count();
        Solutions {
            solutions,
            passed_over,
            further_ties,
            ..Solutions::none()
        }
    }

    fn solution(self, Completion { s, f, g }: &Completion) -> Option<Solution> {
        let pastes = |step: &Operation| {
            let ops = [
                Operator::Union,
                Operator::Difference,
                Operator::SymmetricDifference,
            ];
            ops.map(Shape::right).contains(&step.shape) && step.literal().is_some()
        };
        let path = operations::path_of(f, self.space).unwrap_or_default();
        Some(Solution {
            justification: Justification::new(f, g.as_ref(), self.space)?,
            is_classical: self.classical().as_ref() == Some(s),
            is_pasted: !path.is_empty() && path.iter().all(pastes),
            is_unchanged: s == self.r,
            s: self.space.program(s),
        })
    }
}
