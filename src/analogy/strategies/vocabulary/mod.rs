//! A whole new vocabulary: the renaming under which most rules of the inputs become rules of the outputs.
//!
//! Names are coloured by their place in the rules. The rarest colours give the first pairs, and each pair
//! brings evidence for others along the rules that they share. Where that went wrong, it is undone and grown again.

mod matching;
mod structure;

use std::sync::Arc;

use self::matching::Matching;
use self::structure::Structure;
use super::beam::{Step, Workbench};
use crate::analogy::operations::Shape;
use crate::analogy::space::Examples;
use crate::limits::Work;
use crate::pattern::{Ground, Level, Pattern, Rewrite, Rewrites, Store};
use crate::program::Rules;
use crate::program::sparse::{Pile, Sparse, atom_set};

/// An old name and its new one, with the number of arguments if it names a function.
pub(super) type Renaming = Vec<(Ground, Ground, usize)>;

/// The steps that do the renaming. `replace` stops at the outermost term that fits, so functions come in a step of
/// their own, after the plain names.
pub(super) fn as_steps(renaming: &Renaming) -> Vec<Step> {
    let pattern = |name, arity: usize| match arity {
        0 => Pattern::Name(name),
        _ => Pattern::Apply(
            std::iter::once(Pattern::Name(name))
                .chain((0..arity as u8).map(Pattern::Variable))
                .collect(),
        ),
    };
    let one = |&(old, new, arity): &_| {
        Rewrite::of_terms(pattern(old, arity), [pattern(new, arity)], false)
    };
    let (names, functions): (Renaming, Renaming) = renaming
        .iter()
        .filter(|(.., arity)| *arity < POSITIONS)
        .partition(|(.., arity)| *arity == 0);
    let lists = [names, functions]
        .into_iter()
        .filter(|list| !list.is_empty());
    lists
        .map(|list| {
            Step::Rewrites(Rewrites {
                level: Level::Terms,
                list: list.iter().map(one).collect(),
            })
        })
        .collect()
}

/// The positions inside a term that are told apart, the function's included.
const POSITIONS: usize = 6;

/// The programs, and then for each position inside a term the rules `term :- part`. Names then match as atoms do.
fn with_insides(programs: &[Rules], store: &Store) -> Vec<Arc<Sparse>> {
    let mut all: Vec<Arc<Sparse>> = programs.iter().map(Rules::sparse).collect();
    let mut insides = [(); POSITIONS].map(|()| Pile::default());
    let mut terms = Vec::new();
    for atom in all.iter().flat_map(|rules| rules.atoms()) {
        store.for_each_part(atom, &mut |part| terms.push(part));
    }
    for term in atom_set(store.len(), terms)
        .iter_ones()
        .map(|term| term as Ground)
    {
        for (pile, &part) in insides.iter_mut().zip(store.parts(term)) {
            pile.push(term, [part]);
        }
    }
    all.extend(insides.map(|pile| Arc::new(pile.sorted())));
    all
}

/// The best renaming that is found, if it matches most rules and needs no more than `most` names.
pub(super) fn renaming(
    bench: &Workbench,
    examples: &Examples,
    most: usize,
    work: &Work,
) -> Option<Renaming> {
    /// The work for each atom occurrence of setting the search up.
    const COLOURING: u64 = 12;
    /// First pairs to grow a renaming from. Rare colours need one; small programs with stray rules need dozens.
    const TRIES: usize = 48;
    let space = bench.space;
    let store = &bench.store;
    let is_allowed = space.has_literals
        && (Shape::RENAME.is_allowed(space) || space.levels.contains(&Level::Terms));
    // Any two single rules of one length are alike, and so are any two sets of plain facts.
    let has_structure =
        |input: &Rules| input.len() > 1 && input.sparse().rules().any(|rule| bench.size(rule) > 1);
    let is_allowed = is_allowed && examples.inputs.iter().any(has_structure);
    if !is_allowed || work.is_spent() || COLOURING * examples.size as u64 > work.steps_left() {
        return None;
    }
    let sides = [&examples.inputs, &examples.outputs].map(|all| with_insides(all, store));
    let size: usize = sides
        .iter()
        .flatten()
        .map(|rules| rules.occurrences())
        .sum();
    if !work.afford(COLOURING * size as u64) {
        return None;
    }
    space
        .meter
        .report(|| "matching the vocabularies".to_owned());
    let [from, to] = sides.map(|programs| Structure::new(&programs, store.len()));
    if from
        .atoms()
        .filter(|&term| store.is_name(term) && !to.uses(term))
        .count()
        > most
    {
        return None;
    }

    // The caller needs the rest for what the renaming leaves to do.
    let work = &work.part(2);
    let mut matching = Matching::new(&from, &to, work);
    let mut best = None;
    for (attempt, seed) in matching.seeds().into_iter().take(TRIES).enumerate() {
        // Programs that are unlike stay so from any seed, and a few tries show it.
        let is_hopeless =
            attempt >= TRIES / 8 && best.as_ref().is_some_and(|(wrong, _)| 3 * wrong > 2 * size);
        if attempt > 0 && work.is_spent() || is_hopeless || matches!(best, Some((0, _))) {
            break;
        }
        let (wrong, image) = matching.grown_from(seed);
        // The same result twice is a sign that no seed will do better.
        if best
            .as_ref()
            .is_some_and(|(known, same)| 8 * known < size && *same == image)
        {
            break;
        } else if best.as_ref().is_none_or(|(known, _)| wrong < *known) {
            best = Some((wrong, image));
        }
    }
    let (_, image) = best.filter(|(wrong, _)| 2 * wrong <= size)?;
    Some(names_in(&image, &from, examples, store)).filter(|renaming| !renaming.is_empty())
}

/// The renaming that takes each term of the inputs to its image.
fn names_in(
    image: &[Option<Ground>],
    from: &Structure,
    examples: &Examples,
    store: &Store,
) -> Renaming {
    let mut renaming = Renaming::new();
    for term in from.atoms() {
        let old = store.function(term);
        let Some(new) = image[old as usize].filter(|&new| new != old && store.is_name(new)) else {
            continue;
        };
        // A function's name is met as a term of its own too, in the rules for its position.
        let is_only_function = store.is_name(term)
            && from
                .places_of(term)
                .iter()
                .all(|&rule| from.programs[rule as usize] as usize == examples.inputs.len());
        renaming.extend((!is_only_function).then(|| (old, new, store.arguments(term).len())));
    }
    renaming.sort_unstable();
    renaming.dedup();
    renaming
}
