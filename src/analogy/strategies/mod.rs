//! The ways to find a change. Each offers what it finds to the pool, and a plan says which are tried.

pub(super) mod across;
mod beam;
#[expect(
    clippy::too_many_lines,
    reason = "its inner loops are not split up yet"
)]
mod both_ends;
mod enumeration;
mod fingerprint;
mod one_operation;
pub(super) mod reversible;
mod vocabulary;

pub(super) use beam::{Aim, Evidence, Path, Step, Workbench};

use self::both_ends::BothEnds;
use self::enumeration::{Columns, Enumeration};
use super::budget::{self, Plan, Strategy, When};
use super::pool::Pool;
use super::space::Space;
use super::weights::NAME;
use crate::limits::Work;

/// Runs the plan unless that was done before, with each share divided among so many `searches` like this one.
pub(super) fn search(pool: &mut Pool, plan: Plan, searches: u32) {
    if pool.plans_done.contains(&plan) {
        return;
    }
    pool.plans_done.push(plan);
    let space = pool.space;
    let columns = Columns::new(space, pool.examples);
    // These two go on from where an earlier stage left them.
    let mut enumeration = None;
    let mut both_ends = None;
    for &(strategy, when, share) in plan.stages(pool.is_large()) {
        // However long reading the programs took, one step is looked for.
        let is_first_search = matches!(plan, Plan::Likely | Plan::Shapes);
        let is_due = matches!(strategy, Strategy::Beam(Aim::Likeliest, _)) && is_first_search;
        if !is_worthwhile(strategy, when, pool) || space.meter.expired() && !is_due {
            continue;
        }
        let work = if is_due {
            budget::work_in_any_case(&space.meter, share)
        } else {
            budget::work(&space.meter, share)
        };
        let work = &work.part(searches);
        let start_both_ends = || BothEnds::new(space, pool.examples);
        match strategy {
            Strategy::Beam(aim, width) => beam::search(pool, aim, width, work),
            Strategy::Vocabulary(aim) => beam::search_after_renaming(pool, aim, work),
            Strategy::OneOperation => one_operation::search(pool, work),
            Strategy::Defined => search_with_defined_operators(pool, work),

            Strategy::AllUpTo(cost) => enumeration
                .get_or_insert_with(|| Enumeration::new(&columns, pool))
                .search(pool, cost, work),
            Strategy::AllCheaper => enumeration
                .get_or_insert_with(|| Enumeration::new(&columns, pool))
                .search_below_the_best(pool, work),
            _ if !space.is_on_words() => {}
            Strategy::BothEnds(steps) => both_ends
                .get_or_insert_with(start_both_ends)
                .search(pool, steps, work),
            Strategy::Permutations => both_ends
                .get_or_insert_with(start_both_ends)
                .search_with_permutations(pool, work),
        }
    }
}

fn is_worthwhile(strategy: Strategy, when: When, pool: &Pool) -> bool {
    let space = pool.space;
    let best = match strategy {
        Strategy::Vocabulary(Aim::Likeliest) => pool.best_price().map(|price| price.div_ceil(NAME)),
        _ => pool.best_cost(),
    };
    let is_above = |cost| best.is_none_or(|best| best > cost) && pool.bound() > cost;
    match when {
        When::Above(cost) => is_above(cost),
        When::Empty => pool.best_cost().is_none() && pool.paths.is_empty(),
        When::Unexplained => !pool.is_explained(best) && !pool.is_explained(Some(pool.bound())),
        When::OnWordsWithin(cost) => space.is_on_words() && !is_above(cost),
        When::Restricted => space.is_restricted() || space.max_cost.is_some() && best.is_none(),
    }
}

/// What it finds can be an answer, but is outside the lists by cost.
fn search_with_defined_operators(pool: &mut Pool, work: &Work) {
    if pool.space.defined.is_empty() {
        return;
    }
    let ops = [&pool.space.ops[..], &pool.space.defined].concat();
    let space = Space {
        ops,
        ..pool.space.clone()
    };
    let mut wider = Pool::new(
        &space,
        pool.examples,
        pool.carried,
        pool.schemes.top,
        usize::MAX,
    );
    let columns = Columns::new(&space, pool.examples);
    Enumeration::new(&columns, &mut wider).search_below_the_best(&mut wider, work);
    let paths = Vec::from_iter(
        wider
            .schemes
            .best()
            .filter_map(|scheme| pool.as_path(scheme)),
    );
    pool.paths.extend(paths);
}
