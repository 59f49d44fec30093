//! The search for one scheme: its methods in order of price. The dearer the best scheme so far, the harder it looks.

use super::complete::{Columns, Enumeration};
use super::ranking::Ranking;
use super::words::Spines;
use super::{X, sparse};
use crate::scheme::Term;

/// The schemes that fit, cheapest first, and how far the search is known to be complete.
pub(super) struct Found {
    pub schemes: Vec<Term>,
    pub complete_to: usize,
    pub is_exhausted: bool,
}

/// Evaluations on words that take about a millisecond.
const PER_MILLISECOND: u64 = 20_000;

/// Searches for about `share` thousandths of the time limit, at most.
pub(super) fn search(mut ranking: Ranking, share: u64) -> Found {
    let (space, examples) = (ranking.space, ranking.examples);
    let work = |percent: u64| space.meter.budget(PER_MILLISECOND * share) * percent / 100;
    let columns = Columns::new(space, examples);
    let mut enumeration = Enumeration::new(&columns, &mut ranking);
    let is_dearer_than =
        |ranking: &Ranking, cost| ranking.best_cost().is_none_or(|best| best > cost) && ranking.space.max_cost >= cost;

    if columns.weight > 1 {
        sparse::try_operations(&mut ranking);
    }
    if space.has_literals {
        sparse::solve_one_operation(&Term::named(X), &examples.inputs, &mut ranking);
    }
    enumeration.advance(&mut ranking, work(20), 3);
    if let Some(mut spines) = Spines::new(space, examples) {
        spines.search(&mut ranking, 1, work(20));
        enumeration.advance(&mut ranking, work(20), 4);
        if is_dearer_than(&ranking, 5) || ranking.top() > 1 {
            spines.search(&mut ranking, 2, work(20));
            enumeration.advance(&mut ranking, work(10), 5);
        }
        if is_dearer_than(&ranking, 6) {
            spines.search_with_renamings(&mut ranking, work(20));
            spines.search(&mut ranking, 3, work(35));
        }
        if is_dearer_than(&ranking, 7) && space.has_literals {
            // The cheaper the best scheme, the less room there is for one with several literals.
            let room = ranking.best_cost().map_or(u64::MAX, |best| best as u64 - 7);
            spines.anneal(&mut ranking, work(room.min(12) * 4));
        }
    } else if space.has_literals && is_dearer_than(&ranking, 4) {
        let affordable = (work(30) / columns.weight / 300) as usize;
        let inner: Vec<_> = (2..=3)
            .flat_map(|cost| enumeration.schemes(cost))
            .take(affordable)
            .map(|(term, row)| (term, row.to_vec()))
            .collect();
        for (term, row) in inner {
            if term.cost() + 2 < ranking.bound() && !space.meter.expired() {
                sparse::solve_one_operation(&term, &row, &mut ranking);
            }
        }
    }
    // With a scheme in hand, this is worth its time only if it can show that none is cheaper.
    let is_worthwhile = !is_dearer_than(&ranking, 8) || ranking.best_cost().is_none() || !space.has_literals;
    let up_to = ranking.best_cost().map_or(usize::MAX, |best| best - 1);
    enumeration.advance(&mut ranking, work(if is_worthwhile { 40 } else { 5 }), up_to);
    Found { schemes: ranking.schemes(), complete_to: enumeration.complete_to, is_exhausted: enumeration.is_exhausted }
}
