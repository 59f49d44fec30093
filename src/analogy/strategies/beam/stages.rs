//! The beam as a stage of a plan: where it starts, and how its paths get into the pool.

use super::{Aim, Path, Step, Task, Workbench, paths};
use crate::analogy::budget;
use crate::analogy::operations::{self, Operations, Shape};
use crate::analogy::pool::Pool;
use crate::analogy::space::{Examples, Space};
use crate::analogy::strategies::vocabulary::{self, Renaming};
use crate::analogy::weights::{self, NAME};
use crate::limits::Work;
use crate::operator::Operator;
use crate::program::Rules;

pub(in crate::analogy::strategies) fn search(pool: &mut Pool, aim: Aim, width: usize, work: &Work) {
    search_from(Vec::new(), pool, aim, width, work);
}

/// After a renaming of the whole vocabulary.
pub(in crate::analogy::strategies) fn search_after_renaming(
    pool: &mut Pool,
    aim: Aim,
    work: &Work,
) {
    /// The beam for what is left to do after the renaming.
    const WIDTH: usize = 3;
    /// The beam finds fewer names than this one by one.
    const FEWEST_NAMES: usize = 3;

    let renaming_with = |bench, most| vocabulary::renaming(bench, pool.examples, most, work);
    let renaming = match aim {
        Aim::Likeliest => renaming_with(
            &pool.bench,
            pool.best_price().map_or(pool.bound(), |price| price / NAME),
        ),
        Aim::Cheapest => renaming_with(
            &Workbench::new(pool.space, aim, pool.examples, None),
            pool.bound() / 2,
        ),
    };
    if let Some(renaming) = renaming.filter(|renaming| renaming.len() >= FEWEST_NAMES) {
        search_from(vocabulary::as_steps(&renaming), pool, aim, WIDTH, work);
    }
}

/// The path across that renames, and pastes all that this leaves wrong.
pub(in crate::analogy::strategies) fn renaming_and_paste(
    bench: &mut Workbench,
    renaming: &Renaming,
    examples: &Examples,
    carried: Option<&Rules>,
) -> Option<Path> {
    let task = Task {
        examples,
        carried,
        is_across: true,
        start: vocabulary::as_steps(renaming),
        width: 1,
        work: budget::work(&bench.space.meter, 0),
        ceiling: usize::MAX,
        margin: |best| best,
    };
    paths(bench, &task).pop()
}

fn search_from(start: Vec<Step>, pool: &mut Pool, aim: Aim, width: usize, work: &Work) {
    let mut task = Task {
        examples: pool.examples,
        carried: None,
        is_across: false,
        start,
        width,
        work: work.clone(),
        ceiling: pool.bound().saturating_mul(NAME),
        margin: weights::far_behind_in_price,
    };
    if aim == Aim::Likeliest {
        task.carried = pool.carried;
        task.ceiling = match pool.best_price() {
            Some(best) => best + NAME,
            None if pool.wants_short_paths => task.ceiling,
            None => usize::MAX,
        };
        let found = paths(&mut pool.bench, &task);
        pool.paths.extend(found);
    } else if pool.space.has_literals {
        if pool.schemes.top > 1 {
            task.margin = |best| NAME * weights::far_behind_in_cost(best / NAME);
        }
        let mut bench = Workbench::new(pool.space, aim, pool.examples, None);
        let found = paths(&mut bench, &task);
        offer_as_schemes(&found, &bench, pool);
    }
}

fn offer_as_schemes(found: &[Path], bench: &Workbench, pool: &mut Pool) {
    /// Evaluations of the whole scheme that one offer takes, roughly.
    const EVALUATIONS: usize = 100;
    /// Many paths are the same function. So many are offered in any case, and so many for each that is wanted.
    const FEWEST: usize = 10;
    const PER_SCHEME: usize = 4;
    let space = pool.space;
    let affordable = 1 + budget::TRIMMING / (EVALUATIONS * (pool.examples.size + space.n));
    for path in found
        .iter()
        .take(affordable.min(FEWEST + PER_SCHEME * pool.schemes.top))
    {
        // A paste can cost as little as half when it is moved inward.
        let least_price = path.price - NAME * path.added.occurrences() / 2;
        if least_price / NAME < pool.bound()
            && let Some(scheme) = path.scheme(bench)
        {
            let tidied = operations::path_of(&scheme, space).map(|path| tidied(path, pool));
            pool.offer(tidied.map_or(scheme, |path| operations::scheme(&path, space)));
        }
    }
}

/// The path made cheaper for as long as it fits: by making two steps one, or by adding the pasted rules earlier.
fn tidied(mut path: Operations, pool: &Pool) -> Operations {
    let space = pool.space;
    loop {
        let is_better = |other: &Operations| {
            operations::cost(other) < operations::cost(&path)
                && !space.meter.expired()
                && space.fits(&operations::scheme(other, space), pool.examples)
        };
        let mut others = with_two_steps_merged(&path, space)
            .into_iter()
            .chain(with_the_paste_earlier(&path, space));
        match others.find(is_better) {
            Some(better) => path = better,
            None => return path,
        }
    }
}

fn with_two_steps_merged(path: &Operations, space: &Space) -> Vec<Operations> {
    let mut paths = Vec::new();
    for (kept, step) in path.iter().enumerate() {
        for (dropped, other) in path.iter().enumerate() {
            if let Some((own, theirs)) = step.literal().zip(other.literal())
                && kept != dropped
                && step.shape == other.shape
            {
                let mut shorter = path.clone();
                shorter[kept].set_literal(space.combine(Operator::Union, own, theirs));
                shorter.remove(dropped);
                paths.push(shorter);
            }
        }
    }
    paths
}

/// The rules are added as they were before the later steps changed them.
fn with_the_paste_earlier(path: &Operations, space: &Space) -> Vec<Operations> {
    let union = Shape::right(Operator::Union);
    let Some((paste, before)) = path.split_last().filter(|(last, _)| last.shape == union) else {
        return Vec::new();
    };
    let mut paths = Vec::new();
    let mut rules = paste.literal().cloned();
    for (place, step) in before.iter().enumerate().rev() {
        let Some(later) = rules else { break };
        let undone = step
            .inverse(space)
            .and_then(|undo| undo.apply(space.n, 0, &later, &space.meter));
        let is_smaller = |undone: &Rules| {
            undone.len() == later.len() && undone.occurrences() < later.occurrences()
        };
        let earlier = undone.filter(is_smaller).unwrap_or(later);
        let mut other = Operations::from(before);
        other.insert(place, union.with(earlier.clone()));
        paths.push(other);
        rules = Some(earlier);
    }
    paths
}
