//! Passes over the whole e-graph. egg's scheduler checks its limits only between rules; this one checks between matches.

use std::cmp::Reverse;

use egg::{Id, Searcher, Var};

use super::backward::Goals;
use super::fold::fold_constants;
use super::matching::{Binding, MOST_MATCHES};
use super::price;
use super::rulebook::Rewriting;
use super::sums::{arrange_sums, would_regroup_long_sum};
use super::terms::Terms;
use crate::operator::Predicate;
use crate::order::Order;

/// How many of the cheapest classes serve as middles and guesses.
const MIDDLES: usize = 150;

/// The matches of one rewrite in the first round, which double in each later one. Growing ones swamp the e-graph sooner.
const GROWING_MATCHES: u64 = 4;
const SHRINKING_MATCHES: u64 = 32;
/// The conditions of a rewrite are not searched for more deeply, since a pass has hundreds.
const DEEPEST_GUARD: u8 = 3;

/// The rewrites that can make a term larger, or those that cannot.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    Growing,
    Shrinking,
}

/// Finds the matches of the pass's rewrites, and then applies them. Says whether any merged classes.
pub(super) fn rewrite_forward(search: &mut Goals, pass: Pass, level: u8) -> bool {
    let before = search.ledger.derivations.len();
    search.tried.clear();
    let focus: Vec<(Id, u64)> = search
        .terms
        .focus()
        .into_iter()
        .map(|class| (class, search.terms.heads(class)))
        .collect();
    let present = focus.iter().fold(0, |all, (_, heads)| all | heads);
    let mut found = Vec::new();
    for rewriting in search.terms.context.rulebook.rewritings_of(present) {
        if rewriting.grows == (pass == Pass::Growing) && rewriting.heads & !present == 0 {
            let matches = worthwhile_matches(&mut search.terms, rewriting, &focus, level);
            found.extend(
                matches
                    .into_iter()
                    .map(|(class, binding)| (rewriting, class, binding)),
            );
        }
    }
    // Rewrites that shrink most go first, and then make the shortest proofs.
    found.order_by_key(|(rewriting, _, binding)| {
        /// Larger savings count as equal, and keep the order of their laws.
        const LARGE_SAVING: usize = 2;
        let source = search.terms.instance_cost(rewriting.source(), binding);
        let result = search.terms.instance_cost(rewriting.result(), binding);
        let saving = source.saturating_sub(result).min(LARGE_SAVING);
        (!rewriting.rule.conditions.is_empty(), Reverse(saving))
    });
    for (rewriting, class, mut binding) in found {
        if search.terms.must_stop() {
            break;
        }
        let result = search.terms.find_instance(rewriting.result(), &binding);
        if result == Some(search.terms.graph.find(class)) {
            continue;
        }
        if let Some(premises) =
            search.guard(&rewriting.rule, &mut binding, level.min(DEEPEST_GUARD))
        {
            let instance = search
                .terms
                .instantiate_statement(&rewriting.rule.conclusion, &binding);
            search.apply(&rewriting.rule, instance, premises);
        }
    }
    upkeep(search);
    search.ledger.derivations[before..]
        .iter()
        .any(|derivation| derivation.goal.predicate == Predicate::Equal)
}

/// The matches that would add something, in the cheapest classes, up to this round's share.
fn worthwhile_matches(
    terms: &mut Terms,
    rewriting: &Rewriting,
    focus: &[(Id, u64)],
    level: u8,
) -> Vec<(Id, Binding)> {
    let first_share = if rewriting.grows {
        GROWING_MATCHES
    } else {
        SHRINKING_MATCHES
    };
    let share = price::doubled(first_share, level) as usize;
    let mut found = Vec::new();
    for &(class, _) in focus
        .iter()
        .filter(|(_, heads)| heads & rewriting.source().root() != 0)
    {
        terms.work.spend(price::MATCH);
        if found.len() >= share || terms.must_stop() {
            break;
        }
        if would_regroup_long_sum(terms, rewriting, class) {
            continue;
        }
        let matches =
            rewriting
                .searcher()
                .search_eclass_with_limit(&terms.graph, class, MOST_MATCHES);
        for matched in matches.into_iter().flat_map(|matches| matches.substs) {
            let binding: Binding = (0..rewriting.rule.variables as u32)
                .map(|index| {
                    matched
                        .get(Var::from_u32(index))
                        .map(|&class| terms.best(class))
                })
                .collect();
            if is_worth_rewriting(terms, rewriting, class, &binding) {
                found.push((class, binding));
            }
        }
    }
    found
}

fn is_worth_rewriting(
    terms: &mut Terms,
    rewriting: &Rewriting,
    class: Id,
    binding: &Binding,
) -> bool {
    terms.work.spend(2 * price::MATCH);
    terms.is_new_and_affordable(rewriting.result(), binding, class)
        && (binding.contains(&None) || terms.conditions_are_plausible(&rewriting.rule, binding))
}

/// What is done between passes: rebuilding, extraction and pruning.
pub(super) fn upkeep(search: &mut Goals) {
    search.ledger.rebuild(&mut search.terms);
    if search.terms.must_stop() {
        return;
    }
    fold_constants(&mut search.terms, &mut search.ledger);
    search.terms.extract();
    arrange_sums(&mut search.terms, &mut search.ledger);
    search.ledger.rebuild(&mut search.terms);
    search.terms.prune();
    // What was merged since may give better normal forms.
    for class in search.terms.graph.classes_mut() {
        class.data.normal = None;
    }
    let mut cheapest: Vec<(usize, Id)> = search
        .terms
        .graph
        .classes()
        .map(|class| class.data.best)
        .collect();
    cheapest.order();
    search.middles = cheapest
        .into_iter()
        .take(MIDDLES)
        .map(|(_, term)| term)
        .collect();
}
