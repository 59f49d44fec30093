//! The search behind `solve`: schemes F from P to Q, their values S at R, and a way back for each.

use super::budget::{self, BRIEF, CANDIDATES};
use super::moves;
use super::ranking::Ranking;
use super::search::search;
use super::space::{Examples, Space};
use super::{edits, reversible};
use crate::operator::Operator;
use crate::program::Rules;
use crate::scheme::Term;

/// An F without `X` is worth listing beside others up to this cost.
const SHORT_CONSTANT: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub space: &'a Space,
    pub p: &'a Rules,
    pub q: &'a Rules,
    pub r: &'a Rules,
    /// Whether a G is needed.
    pub both_ways: bool,
}

/// A fourth program, with short forms that the evaluator has checked.
#[derive(Clone)]
pub(super) struct Completion {
    pub s: Rules,
    pub f: Term,
    pub g: Option<Term>,
}

pub(super) struct Completions {
    /// In no order, and one for each S.
    pub completions: Vec<Completion>,
    /// The best S by an F that depends on its argument.
    pub best_arrow: Option<Completion>,
    /// Every F that was found, with its S.
    pub arrows: Vec<Completion>,
    /// Whether every allowed F was tried, and none maps P to Q.
    pub is_exhausted: bool,
}

impl Completion {
    fn cost(&self) -> usize {
        self.f.cost() + self.g.as_ref().map_or(0, Term::cost)
    }
}

/// The cost from which a further completion would not be among the first `top`, nor tie with the last of them.
fn bound(found: &[Completion], top: usize, ceiling: usize) -> usize {
    let mut costs: Vec<usize> = found.iter().map(Completion::cost).collect();
    costs.sort_unstable();
    let limits = [
        costs.first().map(|&best| budget::far_behind(best)),
        costs.get(top - 1).map(|last| last + 1),
    ];
    limits.into_iter().flatten().fold(ceiling, usize::min)
}

fn keep_cheaper(found: &mut Vec<Completion>, new: Completion) {
    match found.iter_mut().find(|known| known.s == new.s) {
        Some(known) if new.cost() < known.cost() => *known = new,
        Some(_) => {}
        None => found.push(new),
    }
}

impl Question<'_> {
    /// The best `top` completions that cost less than `ceiling`, and perhaps some more.
    pub fn completions(&self, top: usize, ceiling: usize) -> Completions {
        let (space, forward) = (self.space, Examples::new([(self.p, self.q)]));
        let wanted = top
            + if self.both_ways {
                budget::SPARE_CANDIDATES
            } else {
                1
            };
        let ranking = || {
            Ranking::by_values_at(vec![self.r.clone()], space, &forward, wanted).below(
                if self.both_ways {
                    ceiling.saturating_sub(2)
                } else {
                    ceiling
                },
            )
        };
        // Writing Q out can be cheaper than the real change, and must not crowd that out.
        let repeats_q = |f: &Term, values: &[Option<Rules>]| {
            f.is_closed() && f.cost() > SHORT_CONSTANT
                || self.both_ways && self.p != self.r && values[0].as_ref() == Some(self.q)
        };
        let mut found = search(ranking().without(&repeats_q), CANDIDATES, 1);
        if found.schemes.is_empty() && ceiling == usize::MAX {
            found = search(ranking(), CANDIDATES, 1);
        }
        let is_exhausted = found.is_exhausted && found.schemes.is_empty() && ceiling == usize::MAX;
        let arrows: Vec<Completion> = found
            .schemes
            .into_iter()
            .filter_map(|f| self.image(f))
            .collect();
        let best_arrow = arrows.iter().find(|arrow| !arrow.f.is_closed()).cloned();
        let mut completions = Vec::from_iter(self.classical().and_then(|s| self.justified(s)));
        if self.both_ways {
            self.add_proportions(arrows.clone(), &mut completions, top, ceiling);
        } else {
            arrows
                .iter()
                .cloned()
                .for_each(|arrow| keep_cheaper(&mut completions, arrow));
        }
        Completions {
            completions,
            best_arrow,
            arrows,
            is_exhausted,
        }
    }

    fn add_proportions(
        &self,
        mut arrows: Vec<Completion>,
        found: &mut Vec<Completion>,
        top: usize,
        ceiling: usize,
    ) {
        // What is quick comes first, and bounds the searches for G.
        for arrow in &arrows {
            self.with_way_back(arrow, ceiling, false)
                .into_iter()
                .for_each(|both| keep_cheaper(found, both));
        }
        let programs = [self.p, self.q, self.r];
        for (s, [f, g]) in
            reversible::solutions(self.space, programs, top + 1, bound(found, top, ceiling))
        {
            let f = self.best([(self.p, self.q), (self.r, &s)], Some(f), usize::MAX, false);
            let g = self.best([(self.q, self.p), (&s, self.r)], Some(g), usize::MAX, false);
            if let (Some(f), Some(g)) = (f, g) {
                arrows.extend(arrows.iter().all(|known| known.s != s).then(|| Completion {
                    s: s.clone(),
                    f: f.clone(),
                    g: None,
                }));
                keep_cheaper(found, Completion { s, f, g: Some(g) });
            }
        }
        for arrow in &arrows {
            let known = found
                .iter()
                .find(|known| known.s == arrow.s)
                .map_or(usize::MAX, Completion::cost);
            // A G that costs no more than F is as good as can be hoped for.
            if known <= 2 * arrow.f.cost() {
                continue;
            }
            let ceiling = bound(found, top, ceiling).min(known);
            self.with_way_back(arrow, ceiling, true)
                .into_iter()
                .for_each(|both| keep_cheaper(found, both));
        }
    }

    pub fn image(&self, f: Term) -> Option<Completion> {
        let size = self.p.occurrences() + self.q.occurrences() + self.r.occurrences();
        let meter = self
            .space
            .meter
            .unhurried()
            .capped(budget::probe_size(size));
        Some(Completion {
            s: self.space.apply(&f, self.r, &meter).ok()?,
            f,
            g: None,
        })
    }

    /// The arrow with a G, if the two cost less than `ceiling`. Without a search, only F's inverse is tried.
    fn with_way_back(
        &self,
        arrow: &Completion,
        ceiling: usize,
        searches: bool,
    ) -> Option<Completion> {
        if (self.p == self.r) != (*self.q == arrow.s) {
            return None;
        }
        let room = ceiling
            .checked_sub(arrow.f.cost())
            .filter(|&room| room > 1)?;
        let inverse =
            moves::path_of(&arrow.f, self.space).and_then(|path| moves::inverse(&path, self.space));
        let seed = inverse.map(|path| moves::scheme(&path, self.space));
        let g = self.best([(self.q, self.p), (&arrow.s, self.r)], seed, room, searches)?;
        Some(Completion {
            g: Some(g),
            ..arrow.clone()
        })
    }

    /// The best scheme below `ceiling` for two pairs: the seed without its idle parts, or what a search finds.
    fn best(
        &self,
        pairs: [(&Rules, &Rules); 2],
        seed: Option<Term>,
        ceiling: usize,
        searches: bool,
    ) -> Option<Term> {
        let examples = Examples::new(pairs);
        let mut ranking = Ranking::new(self.space, &examples, 1).below(ceiling);
        seed.into_iter().for_each(|seed| ranking.offer(seed));
        let schemes = if searches {
            search(ranking, BRIEF, 1).schemes
        } else {
            ranking.schemes()
        };
        schemes.into_iter().next()
    }

    fn justified(&self, s: Rules) -> Option<Completion> {
        let f = self.best([(self.p, self.q), (self.r, &s)], None, usize::MAX, true)?;
        self.in_all_directions(Completion { s, f, g: None })
    }

    fn in_all_directions(&self, arrow: Completion) -> Option<Completion> {
        if self.both_ways {
            self.with_way_back(&arrow, usize::MAX, true)
        } else {
            Some(arrow)
        }
    }

    /// The completion whose F renames, if Q is mostly P in other words.
    pub fn by_vocabulary(&self) -> Option<Completion> {
        let f = edits::in_other_words(self.space, &Examples::new([(self.p, self.q)]))?;
        self.in_all_directions(self.image(f)?)
    }

    /// The S with P − Q = R − S and Q − P = S − R, if all are interpretations and there is one.
    pub fn classical(&self) -> Option<Rules> {
        let Self { space, p, q, r, .. } = *self;
        [p, q, r]
            .iter()
            .all(|rules| rules.is_interpretation())
            .then_some(())?;
        let s = space.combine(
            Operator::SymmetricDifference,
            r,
            &space.combine(Operator::SymmetricDifference, p, q),
        );
        let without = |left, right| space.combine(Operator::Difference, left, right);
        (without(p, q) == without(r, &s) && without(q, p) == without(&s, r)).then_some(s)
    }

    pub fn is_paste(&self, f: &Term) -> bool {
        let is_set_operation = |next: &moves::Move| {
            matches!(
                next.shape.op,
                Operator::Union | Operator::Difference | Operator::SymmetricDifference
            ) && next.shape == moves::Shape::right(next.shape.op)
        };
        moves::path_of(f, self.space)
            .is_some_and(|path| !path.is_empty() && path.iter().all(is_set_operation))
    }
}
