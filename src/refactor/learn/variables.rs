//! Making the names of variables agree, so that they are no evidence of a change.

use rustc_hash::FxHashMap;

use super::pairs::Pair;
use crate::order::Order;
use crate::pattern::{Ground, Store, Terms};
use crate::refactor::terms::{lone_variables, names_in, variables_in, with_arguments};
use crate::shape::names::{self, Variable};
use crate::shape::{Language, Role};

/// A function, and the number of one of its arguments.
type Place = (Ground, usize);

/// The same term for two statements that differ only in the names of the variables that are not `fixed` and, outside
/// Prolog, in the order of their literals.
pub(super) fn essence(
    statement: Ground,
    fixed: &[Ground],
    language: Language,
    store: &mut Store,
) -> Ground {
    let mut parts = Terms::from_slice(store.arguments(statement));
    if language != Language::Prolog {
        parts[0] = with_sorted_literals(parts[0], Role::Head, language, store);
        parts[1] = with_sorted_literals(parts[1], Role::Body, language, store);
    }
    let sorted = with_arguments(statement, &parts, store);
    let mut numbered = FxHashMap::default();
    for variable in variables_in(sorted, store)
        .into_iter()
        .filter(|own| !fixed.contains(own))
    {
        let number = numbered.len().to_string();
        numbered
            .entry(variable)
            .or_insert_with(|| store.name(&Variable::Named.name(&number)));
    }
    store.with_names(sorted, &|name| numbered.get(&name).copied())
}

/// The variables that stand only once. Where those change places, it is the arguments that have moved.
pub(super) fn lone_ones_of_both(old: Ground, new: Ground, store: &Store) -> Vec<Ground> {
    let [before, after] = [old, new].map(|statement| lone_variables(statement, store));
    if before == after { before } else { Vec::new() }
}

fn with_sorted_literals(term: Ground, role: Role, language: Language, store: &mut Store) -> Ground {
    let mut arguments = Terms::from_slice(store.arguments(term));
    for (place, argument) in arguments.iter_mut().enumerate() {
        let own_role = role.of_argument(term, place, store, language);
        *argument = with_sorted_literals(*argument, own_role, language, store);
    }
    if role.is_literal() && store.spelling(term) == crate::pattern::TUPLE {
        arguments.order_by_key(|&literal| {
            let mut others = names_in(literal, store);
            others.retain(|&name| !names::is_variable(store.spelling(name)));
            others
        });
    }
    with_arguments(term, &arguments, store)
}

/// Each variable with the places where it stands, in the order of the text.
fn places(term: Ground, store: &Store) -> Vec<(Ground, Vec<Place>)> {
    let mut found: Vec<(Ground, Vec<Place>)> = Vec::new();
    store.for_each_part(term, &mut |part| {
        let arguments = store.arguments(part).iter().enumerate();
        for (number, &variable) in
            arguments.filter(|&(_, &own)| names::is_variable(store.spelling(own)))
        {
            let place = (store.function(part), number);
            match found.iter_mut().find(|(own, _)| *own == variable) {
                Some((_, places)) => places.push(place),
                None => found.push((variable, vec![place])),
            }
        }
    });
    found
}

/// Renames the variables of each new statement. One that was only renamed gets its old name back. Those that are new get
/// one name in all statements, if they stand in like places.
pub(super) fn make_agree(pairs: &mut [Pair], store: &mut Store) {
    let mut kinds: Vec<(Ground, Vec<Place>)> = Vec::new();
    for Pair { old, new, .. } in pairs {
        let Some(new) = new else { continue };
        let [before, after] = [*old, *new].map(|statement| places(statement, store));
        let lacks = |all: &[(Ground, Vec<Place>)], variable: Ground| {
            all.iter().all(|(own, _)| *own != variable)
        };
        let mut gone = Vec::from_iter(
            before
                .iter()
                .filter(|(variable, _)| lacks(&after, *variable)),
        );
        let mut renaming = FxHashMap::default();
        for (variable, own) in after
            .iter()
            .filter(|(variable, _)| lacks(&before, *variable))
        {
            let shared =
                |places: &[Place]| places.iter().filter(|place| own.contains(place)).count();
            let nearest = (0..gone.len())
                .rev()
                .max_by_key(|&index| shared(&gone[index].1));
            let name = if let Some(index) = nearest.filter(|&index| shared(&gone[index].1) > 0) {
                gone.remove(index).0
            } else if let Some((name, places)) = kinds.iter_mut().find(|(name, places)| {
                // Two variables of one statement are of a kind only if two matches have made them alike.
                let is_taken = renaming.values().any(|given| given == name);
                if is_taken {
                    places[0] == own[0]
                } else {
                    shared(places) > 0
                }
            }) {
                places.extend(own);
                *name
            } else {
                kinds.push((*variable, own.clone()));
                *variable
            };
            renaming.insert(*variable, name);
        }
        *new = store.with_names(*new, &|name| renaming.get(&name).copied());
    }
}
