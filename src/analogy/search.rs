//! The search for one scheme: the strategies, in the order and with the budgets that a plan gives.

use super::budget::{self, Method, Stage, When};
use super::edits::Edits;
use super::enumeration::{Columns, Enumeration};
use super::one_operation::OneOperation;
use super::ranking::Ranking;
use super::spines::{Annealing, Permutations, Spines};
use super::vocabulary::Vocabulary;
use crate::scheme::Term;

/// A way to look for schemes. It offers them to the ranking, which checks them.
pub(super) trait Strategy {
    /// [`Method`] says what `reach` means to each. A later call may carry on from an earlier one.
    fn search(&mut self, ranking: &mut Ranking, reach: usize, work: u64);
}

/// The short forms that fit, best first, and how far the search is known to be complete.
pub(super) struct Found {
    pub schemes: Vec<Term>,
    pub complete_to: usize,
    /// Whether that holds of short forms too, and not only of schemes as they are written out.
    pub covers_short_forms: bool,
    pub is_exhausted: bool,
}

/// Runs the plan, with each share divided among `searches` like this one.
pub(super) fn search(mut ranking: Ranking, plan: &[Stage], searches: u64) -> Found {
    let (space, examples) = (ranking.space, ranking.examples);
    let columns = Columns::new(space, examples);
    let mut enumeration = Enumeration::new(&columns, &mut ranking);
    let mut spines = None;
    for stage in plan {
        if !is_worthwhile(stage.when, &ranking) || space.meter.expired() {
            continue;
        }
        let strategy: &mut dyn Strategy = match stage.method {
            Method::Enumeration => &mut enumeration,
            Method::OneOperation => &mut OneOperation,
            Method::Edits => &mut Edits,
            Method::Vocabulary => &mut Vocabulary,
            _ if !space.is_on_words() => continue,
            Method::Spines => spines.get_or_insert_with(|| Spines::new(space, examples)),
            Method::Permutations => &mut Permutations,
            Method::Annealing => &mut Annealing,
        };
        strategy.search(&mut ranking, stage.reach, budget::work(&space.meter, stage.share) / searches);
    }
    Found {
        schemes: ranking.schemes(),
        complete_to: enumeration.complete_to,
        covers_short_forms: enumeration.covers_short_forms,
        is_exhausted: enumeration.is_exhausted,
    }
}

fn is_worthwhile(when: When, ranking: &Ranking) -> bool {
    /// Three or four edits cost less than this, whatever the size of the examples.
    const FEW_EDITS: usize = 20;
    /// A renaming of every atom costs less than this part of the examples.
    const SMALL_PART: usize = 8;
    let (space, best) = (ranking.space, ranking.best_cost());
    let is_above = |cost| best.is_none_or(|best| best > cost) && ranking.bound() > cost;
    match when {
        When::Above(cost) => is_above(cost),
        When::Unexplained => is_above(FEW_EDITS.max(ranking.examples.size / SMALL_PART)),
        When::OnWordsWithin(cost) => space.is_on_words() && !is_above(cost),
        When::Restricted => space.is_narrowed || !space.has_literals || space.max_cost.is_some() && best.is_none(),
    }
}
