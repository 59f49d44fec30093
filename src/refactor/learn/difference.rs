//! How far what a step makes of a statement is from what the example makes of it.

use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::pattern::{Ground, Store, TUPLE, Terms};
use crate::refactor::align::unshared;
use crate::refactor::terms::{declared, names_in, variables_in, with_arguments};
use crate::shape::names::{self, ANONYMOUS, NECK, NO_BODY};

/// A wrong term counts so much more than one that only stands in the wrong order.
pub(super) const WRONG_TERM: usize = 4;

/// A name as it is compared. A variable that the old statement lacks may be called anything.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Seen {
    Name(Ground),
    /// With how many others come before its first occurrence.
    NewVariable(usize),
}

/// Where a term stands. The literals of a conjunction all stand alike.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Seat {
    Literal,
    Argument(Ground, usize),
}

/// The terms that one statement has and the other lacks, and then the names that are out of order. Both came of `old`.
pub(super) fn difference(old: Ground, both: [Ground; 2], store: &mut Store) -> usize {
    let both = both.map(|own| without_new_attributes(own, old, store));
    let known = variables_in(old, store);
    let is_new = |name: Ground| names::is_variable(store.spelling(name)) && !known.contains(&name);
    let [own, other] = both.map(|term| seated_names(term, store, &is_new));
    let [mine, theirs] = both.map(|term| names_in_order(term, store, &is_new));
    let runs = capture_diff_slices(Algorithm::Myers, &mine, &theirs);
    let wrong = runs.iter().filter(|run| run.tag() != DiffTag::Equal);
    let misplaced: usize = wrong
        .map(|run| run.old_range().len() + run.new_range().len())
        .sum();
    WRONG_TERM * unshared(&own, &other) + misplaced
}

/// No rewrite of atoms can say what a new attribute in a Soufflé declaration is called.
fn without_new_attributes(statement: Ground, old: Ground, store: &mut Store) -> Ground {
    let [Some(before), Some(after)] = [old, statement].map(|own| declared(own, store)) else {
        return statement;
    };
    let any = store.name(ANONYMOUS);
    let [earlier, attributes] = [before, after].map(|relation| store.arguments(relation));
    if earlier.len() == attributes.len() {
        return after;
    }
    let known = attributes
        .iter()
        .map(|own| if earlier.contains(own) { *own } else { any });
    with_arguments(after, &Terms::from_iter(known), store)
}

/// The name at the top of each term inside this one, with its seat. They are sorted, and all new variables look alike.
fn seated_names(term: Ground, store: &Store, is_new: &dyn Fn(Ground) -> bool) -> Vec<(Seat, Seen)> {
    let mut all = Vec::new();
    store.for_each_part(term, &mut |part| {
        for (place, &argument) in store.arguments(part).iter().enumerate() {
            let name = store.function(argument);
            let seen = if is_new(name) {
                Seen::NewVariable(0)
            } else {
                Seen::Name(name)
            };
            let is_literal =
                store.spelling(part) == TUPLE || store.spelling(part) == NECK && place == 1;
            if !is_literal {
                all.push((Seat::Argument(store.function(part), place), seen));
            } else if !matches!(store.spelling(argument), TUPLE | NO_BODY) {
                all.push((Seat::Literal, seen));
            }
        }
    });
    all.sort_unstable();
    all
}

fn names_in_order(term: Ground, store: &Store, is_new: &dyn Fn(Ground) -> bool) -> Vec<Seen> {
    let mut numbers = FxHashMap::default();
    let seen = |name| {
        if !is_new(name) {
            return Seen::Name(name);
        }
        let next = numbers.len();
        Seen::NewVariable(*numbers.entry(name).or_insert(next))
    };
    names_in(term, store).into_iter().map(seen).collect()
}
