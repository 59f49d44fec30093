//! A whole new vocabulary: the renaming under which most rules of the inputs become rules of the outputs.
//!
//! Atoms are coloured by their place in the rules. The rarest colours give the first pairs, and each pair
//! brings evidence for others along the rules that they share. Where that went wrong, it is undone and grown again.

mod matching;
mod structure;

use self::matching::Matching;
use self::structure::Structure;
use super::moves::{Move, Path, Shape};
use super::ranking::Ranking;
use super::search::Strategy;
use super::space::{Examples, Space};
use super::{budget, edits};
use crate::scheme::Term;

pub(super) struct Vocabulary;

impl Strategy for Vocabulary {
    fn search(&mut self, ranking: &mut Ranking, tries: usize, work: u64) {
        /// The beam for what is left to do after the renaming.
        const WIDTH: usize = 3;
        if let Some(renaming) = renaming(ranking.space, ranking.examples, ranking.bound(), tries, work / 2) {
            edits::search_from(Path::from_elem(renaming, 1), ranking, WIDTH, work / 2);
        }
    }
}

/// A renaming and a patch that fit the examples, whatever they cost, if the outputs are mostly the inputs in other words.
pub(super) fn scheme(space: &Space, examples: &Examples) -> Option<Term> {
    // Any two single rules of one length are alike, and so are any two sets of facts.
    examples.inputs.iter().find(|input| input.len() > 1 && !input.is_interpretation())?;
    let work = budget::work(&space.meter, budget::VOCABULARY_SHARE);
    let renaming = renaming(space, examples, usize::MAX, budget::VOCABULARY_TRIES, work)?;
    let mut ranking = Ranking::new(space, examples, 1);
    edits::search_from(Path::from_elem(renaming, 1), &mut ranking, 1, 0);
    ranking.schemes().pop().filter(|scheme| scheme.subterms().any(|part| part.op() == Some(Shape::RENAME.op)))
}

/// The best renaming that is found, if it matches most rules and can cost less than `bound`.
fn renaming(space: &Space, examples: &Examples, bound: usize, tries: usize, work: u64) -> Option<Move> {
    if !space.has_literals || !Shape::RENAME.is_allowed(space) {
        return None;
    }
    space.meter.report(|| "matching the vocabularies".to_owned());
    let (from, to) = (Structure::new(&examples.inputs, space.n), Structure::new(&examples.outputs, space.n));
    if 2 * from.atoms().filter(|&atom| !to.uses(atom)).count() > bound {
        return None;
    }
    let mut matching = Matching::new(&from, &to);
    let mut best = None;
    for (attempt, seed) in matching.seeds().into_iter().take(tries).enumerate() {
        // Programs that are unlike stay so from any seed, and a few tries show it.
        let is_hopeless = attempt >= tries / 8 && best.as_ref().is_some_and(|(wrong, _)| 3 * wrong > 2 * examples.size);
        if matching.work > work || is_hopeless || space.meter.expired() || matches!(best, Some((0, _))) {
            break;
        }
        let (wrong, image) = matching.grown_from(seed, work);
        // The same result twice is a sign that no seed will do better.
        if best.as_ref().is_some_and(|(known, same)| 8 * known < examples.size && *same == image) {
            break;
        } else if best.as_ref().is_none_or(|(known, _)| wrong < *known) {
            best = Some((wrong, image));
        }
    }
    let (_, image) = best.filter(|(wrong, _)| 2 * wrong <= examples.size)?;
    let moved = (0..).zip(image).filter_map(|(old, new)| Some((old, [new.filter(|&new| new != old)?])));
    Some(Shape::RENAME.with(space.rules(moved.collect()))).filter(|renaming| renaming.cost() > 2)
}
