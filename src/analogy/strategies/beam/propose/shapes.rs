//! Proposals for the shapes of a file's statements. There a variable's name means nothing, and no two `_` are the same.

use similar::{Algorithm, DiffOp, capture_diff_slices};

use crate::pattern::generalise::{Freedom, Sides, generalisations};
use crate::pattern::{Ground, Level, Pattern, Rewrite, RulePattern, Store, Terms};
use crate::shape::names::{ANONYMOUS, THEN, variables_in};

/// Real atoms have more arguments than those of puzzles, but most are variables, which leave no choice.
const MOST_NAMES: usize = 8;
const MOST_WAYS: usize = 48;

/// The generalisations in which each variable of the file is one of the pattern, and the `matched` terms are none.
pub(super) fn generalised(
    store: &mut Store,
    sides: [&[Ground]; 2],
    matched: &[Ground],
) -> Vec<Sides> {
    let ([left, right], stand_ins) = with_anonymous_apart(store, sides);
    let variables = Vec::from_iter(left.iter().flat_map(|&term| variables_in(term, store)));
    let places = (0..left.len()).filter(|&place| matched.contains(&sides[0][place]));
    let mut never = Vec::from_iter(places.map(|place| left[place]));
    if store.spelling(left[0]) == THEN {
        never.push(left[0]);
        never.extend(store.arguments(left[0]));
    }
    let freedom = Freedom {
        most_names: MOST_NAMES,
        most_ways: MOST_WAYS,
        most_parts: u64::BITS as usize,
        always: &variables,
        never: &never,
    };
    let mut found = generalisations(store, [&left, &right], &freedom);
    // To throw a term away and write its variables out again fits only as long as they have those names.
    let changed = left.iter().filter(|term| !right.contains(term));
    let at_hand = Vec::from_iter(changed.flat_map(|&term| variables_in(term, store)));
    let writes_one_out = |part: &Pattern<Ground>| {
        part.name().is_some_and(|&term| {
            variables_in(term, store)
                .iter()
                .any(|own| at_hand.contains(own))
        })
    };
    found.retain(|[_, right]| {
        !right
            .iter()
            .any(|pattern| pattern.any_part(&writes_one_out))
    });
    if !stand_ins.is_empty() {
        let anonymous = store.name(ANONYMOUS);
        let restored = |name| stand_ins.contains(&name).then_some(anonymous);
        for pattern in found.iter_mut().flatten().flatten() {
            *pattern =
                pattern.map_names(&mut |&term| Pattern::Name(store.with_names(term, &restored)));
        }
    }
    found
}

/// The sides with a stand-in for each `_` on the left, and the same for the one on the right that it seems to have become.
fn with_anonymous_apart(store: &mut Store, sides: [&[Ground]; 2]) -> ([Terms; 2], Vec<Ground>) {
    let anonymous = store.name(ANONYMOUS);
    let [mut old, mut new] = sides.map(|terms| {
        let mut leaves = Vec::new();
        for &term in terms {
            for_each_leaf(store, term, &mut |leaf| leaves.push(leaf));
        }
        leaves
    });
    let same = capture_diff_slices(Algorithm::Myers, &old, &new);
    let mut stand_ins = Vec::new();
    for leaf in old.iter_mut().filter(|leaf| **leaf == anonymous) {
        *leaf = store.name(&format!("'_{}'", stand_ins.len()));
        stand_ins.push(*leaf);
    }
    for run in same
        .iter()
        .filter(|run| matches!(run, DiffOp::Equal { .. }))
    {
        new[run.new_range()].copy_from_slice(&old[run.old_range()]);
    }
    let moved = Vec::from_iter(stand_ins.iter().copied().filter(|own| !new.contains(own)));
    for (leaf, own) in new.iter_mut().filter(|leaf| **leaf == anonymous).zip(moved) {
        *leaf = own;
    }
    let apart = [(sides[0], old), (sides[1], new)].map(|(terms, leaves)| {
        let mut leaves = leaves.into_iter();
        terms
            .iter()
            .map(|&term| with_leaves(store, term, &mut leaves))
            .collect()
    });
    (apart, stand_ins)
}

fn for_each_leaf(store: &Store, term: Ground, visit: &mut dyn FnMut(Ground)) {
    if store.is_name(term) {
        visit(term);
    }
    for &argument in store.arguments(term) {
        for_each_leaf(store, argument, visit);
    }
}

fn with_leaves(
    store: &mut Store,
    term: Ground,
    leaves: &mut dyn Iterator<Item = Ground>,
) -> Ground {
    let mut parts = Terms::from_slice(store.parts(term));
    if parts.is_empty() {
        return leaves.next().unwrap_or(term);
    }
    for part in &mut parts[1..] {
        *part = with_leaves(store, *part, leaves);
    }
    store.compound(&parts)
}

/// Whether somebody could mean the rewrite for a whole file.
pub(in crate::analogy::strategies::beam) fn keeps_to_shape(
    rewrite: &Rewrite<Ground>,
    level: Level,
    store: &Store,
) -> bool {
    let left = &rewrite.left[0];
    let has_own_variable = |part: &Pattern<Ground>| match part {
        Pattern::Name(term) => !variables_in(*term, store).is_empty(),
        Pattern::Apply(parts) => parts[0].name().is_none(),
        _ => false,
    };
    // One number or one `_` is not the same thing in two places.
    let is_too_common = match &left.head {
        Pattern::Name(term) => {
            let is_value_that_goes = rewrite.right.is_empty() && !store.is_atom(*term);
            store.number(*term).is_some()
                || store.spelling(*term) == ANONYMOUS
                || is_value_that_goes
        }
        Pattern::Variable(_) => level == Level::Terms,
        _ => false,
    };
    let forgets_the_rest =
        |rule: &RulePattern<Ground>| left.rest().is_some() && rule.rest().is_none();
    !left.parts().any(|part| part.any_part(&has_own_variable))
        && (left.body.is_empty() || left.rest().is_some())
        && left
            .body
            .iter()
            .all(|part| part.is_rest() || part.has_name())
        && !is_too_common
        && !rewrite.right.iter().any(forgets_the_rest)
        && (left.parts().any(Pattern::has_name) || !rewrite.right.is_empty())
}
