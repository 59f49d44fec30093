//! The beam's routes as schemes in the built-in operators, for the ranking by cost.

use super::beam::{self, Aim, Edit, NAME, Route, Task, Workbench};
use super::ranking::Ranking;
use super::space::{Examples, Space};
use super::{budget, moves, one_operation, tidy, vocabulary};
use crate::limits::Work;
use crate::operator::Operator;
use crate::scheme::Term;

/// Offers the best schemes that are edits in a row.
pub(super) fn search(ranking: &mut Ranking, width: usize, work: &Work) {
    let mut bench = Workbench::new(ranking.space, Aim::Cheapest, ranking.examples, 0);
    search_from(Vec::new(), &mut bench, ranking, width, work);
}

/// The same after a renaming of the whole vocabulary, which is the best of so many tries.
pub(super) fn search_after_renaming(ranking: &mut Ranking, tries: usize, work: &Work) {
    /// The beam for what is left to do after the renaming.
    const WIDTH: usize = 3;
    let mut bench = Workbench::new(ranking.space, Aim::Cheapest, ranking.examples, 0);
    let half = work.left() / 2;
    if let Some(renaming) = vocabulary::renaming(
        &bench,
        ranking.examples,
        ranking.bound() / 2,
        tries,
        &work.at_most(half),
    ) {
        search_from(
            vocabulary::as_edits(&renaming),
            &mut bench,
            ranking,
            WIDTH,
            &work.at_most(half),
        );
    }
}

/// A renaming and a paste that fit the examples, whatever they cost, if the outputs are mostly the inputs in other words.
pub(super) fn in_other_words(space: &Space, examples: &Examples) -> Option<Term> {
    // Any two single rules of one length are alike, and so are any two sets of facts.
    examples
        .inputs
        .iter()
        .find(|input| input.len() > 1 && !input.is_interpretation())?;
    let work = budget::work(&space.meter, budget::VOCABULARY_SHARE);
    let (mut bench, mut ranking) = (
        Workbench::new(space, Aim::Cheapest, examples, 0),
        Ranking::new(space, examples, 1),
    );
    let renaming = vocabulary::renaming(
        &bench,
        examples,
        usize::MAX,
        budget::VOCABULARY_TRIES,
        &work,
    )?;
    search_from(
        vocabulary::as_edits(&renaming),
        &mut bench,
        &mut ranking,
        1,
        &work.at_most_steps(0),
    );
    ranking.schemes().pop().filter(|scheme| {
        scheme
            .subterms()
            .any(|part| part.operator() == Some(Operator::Rename))
    })
}

fn search_from(
    start: Vec<Edit>,
    bench: &mut Workbench,
    ranking: &mut Ranking,
    width: usize,
    work: &Work,
) {
    /// Checks of the whole scheme that one offer takes, roughly.
    const CHECKS: usize = 10;
    /// The most promising paths of up to this many edits may end in any operator, with a constant that is solved for.
    const OPEN_ENDED: usize = 3;
    let (space, examples) = (ranking.space, ranking.examples);
    if !space.has_literals {
        return;
    }
    // A merge that was counted on can fail, so a route that is a little dearer may still win.
    let margin = if ranking.top() > 1 {
        |best| NAME * budget::far_behind(best / NAME)
    } else {
        |best| best + 2 * NAME
    };
    let ceiling = ranking.bound().saturating_mul(NAME);
    let found = beam::search(
        bench,
        &Task {
            examples,
            carried: None,
            start,
            width,
            work: work.clone(),
            ceiling,
            margin,
        },
    );
    let scheme = |route: &Route| route.scheme(bench);
    let affordable = 1 + budget::TRIMMING / (CHECKS * CHECKS * (examples.size + space.n));
    for route in found
        .finished
        .iter()
        .take(affordable.min(CHECKS + 4 * ranking.top()))
    {
        // A paste can cost as little as half when it is moved inward.
        let Some(scheme) = scheme(route)
            .filter(|_| (route.price - route.price_of_added_rules() / 2) / NAME < ranking.bound())
        else {
            continue;
        };
        let tidied = moves::path_of(&scheme, space)
            .map(|path| moves::scheme(&tidy::tidied(path, space, examples), space));
        ranking.offer(tidied.unwrap_or(scheme));
    }
    let spare = if width <= OPEN_ENDED {
        0
    } else {
        work.steps_left() / one_operation::steps_to_finish(space, examples)
    };
    for inner in found
        .leaders
        .iter()
        .take(OPEN_ENDED.min(spare as usize))
        .filter_map(scheme)
    {
        if let Some(values) = space.values(&inner, &examples.inputs, &bench.meter) {
            one_operation::finish(&inner, &values, ranking);
        }
    }
}
