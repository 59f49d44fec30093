//! The search for one scheme: the strategies, in the order and with the budgets that a plan gives.

use super::budget::{self, Method, Stage, When};
use super::enumeration::{Columns, Enumeration};
use super::ranking::Ranking;
use super::space::{Examples, Space};
use super::spines::Spines;
use super::{edits, one_operation};
use crate::scheme::Term;

/// The short forms that fit, best first, and how far the search is known to be complete.
pub(super) struct Found {
    pub schemes: Vec<Term>,
    pub complete_to: usize,
    /// Whether that holds of short forms too, and not only of schemes as they are written out.
    pub covers_short_forms: bool,
    pub is_exhausted: bool,
}

impl Found {
    /// A scheme that is known to fit, with no claim about others.
    pub fn only(scheme: Term) -> Self {
        Self {
            schemes: vec![scheme],
            complete_to: 0,
            covers_short_forms: false,
            is_exhausted: false,
        }
    }
}

/// The cheapest schemes with the defined operators that the user has named.
pub(super) fn with_defined_operators(space: &Space, examples: &Examples, top: usize) -> Vec<Term> {
    if !space.is_narrowed || space.defined.is_empty() {
        return Vec::new();
    }
    let space = Space {
        ops: [&space.ops[..], &space.defined].concat(),
        ..space.clone()
    };
    search(Ranking::new(&space, examples, top), budget::DEFINED, 1).schemes
}

/// Runs the plan, with each share divided among `searches` like this one.
pub(super) fn search(mut ranking: Ranking, plan: &[Stage], searches: u32) -> Found {
    let (space, examples) = (ranking.space, ranking.examples);
    let columns = Columns::new(space, examples);
    let mut enumeration = Enumeration::new(&columns, &mut ranking);
    let mut spines = None;
    for stage in plan {
        if !is_worthwhile(stage.when, &ranking) || space.meter.expired() {
            continue;
        }
        let (ranking, reach, work) = (
            &mut ranking,
            stage.reach,
            &budget::work(&space.meter, stage.share).part(searches),
        );

        match stage.method {
            Method::Enumeration => enumeration.search(ranking, reach, work),
            Method::OneOperation => one_operation::search(ranking, reach, work),
            Method::Edits => edits::search(ranking, reach, work),
            Method::Vocabulary => edits::search_after_renaming(ranking, reach, work),
            _ if !space.is_on_words() => {}
            Method::Permutations => spines
                .get_or_insert_with(|| Spines::new(space, examples))
                .search_with_permutations(ranking, work),
            Method::Spines => spines
                .get_or_insert_with(|| Spines::new(space, examples))
                .search(ranking, reach, work),
        }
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
        When::Restricted => {
            space.is_narrowed || !space.has_literals || space.max_cost.is_some() && best.is_none()
        }
    }
}
