//! Learning a change from files.
//!
//! `pairs` finds which statement became which, and `variables` makes their variables' names agree. `lesson` turns that into
//! two ground programs, between which the search for analogies finds its readings.
//!
//! That search sees bodies as sets, and variables as names. So each reading goes on `trial` against the statements
//! themselves, by their `difference`. `polish` settles what the search cannot see. `reach` takes each step as far as the
//! evidence goes, by its `exchange` and what its cases have in `common`. `completion` adds what belongs to it, and `doubts`
//! says what is thin.

mod common;
mod completion;
mod difference;
mod doubts;
mod exchange;
mod lesson;
mod pairs;
mod polish;
mod reach;
mod trial;
mod variables;

use self::pairs::Evidence;
use self::trial::{Steps, Trial};
use super::steps::X;
use crate::analogy::{self, Doubt};
use crate::error::Result;
use crate::limits::Meter;
use crate::pattern::{Level, Store};
use crate::scheme::Term;
use crate::shape::SourceFile;

/// How many of the search's readings go on trial.
const READINGS: usize = 8;
/// One search finds ten steps at most, and can miss a change among many others. So what it leaves is searched again.
const ROUNDS: usize = 4;

/// How far the change has come in the examples' new files.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    Finished,
    Begun,
}

pub(super) struct Learnt {
    pub scheme: Term,
    pub doubts: Vec<Doubt>,
    pub rivals: Vec<Term>,
    /// For each new file, the places of the statements that must not be changed again.
    pub settled: Vec<Vec<usize>>,
}

pub(super) fn learn(
    examples: &[(&SourceFile, &SourceFile)],
    progress: Progress,
    meter: &Meter,
) -> Result<Option<Learnt>> {
    let mut store = Store::empty();
    let evidence = Evidence::of(examples, progress, &mut store);
    let mut trial = Trial::new(&evidence, &mut store, meter);
    let mut readings = search(&mut trial, meter)?.into_iter();
    let Some(best) = readings.next() else {
        return Ok(None);
    };
    let best = trial.within_reach(best);
    let steps = trial.completed(best.clone());
    let mut rivals = Vec::from_iter(readings.map(|rival| trial.within_reach(rival)));
    rivals.push(trial.most_specific(&best));
    let mut rivals = Vec::from_iter(rivals.into_iter().map(|rival| trial.completed(rival)));
    rivals.retain(|rival| *rival != steps && trial.distance(rival) <= trial.distance(&steps));
    let mut doubts = doubts::about_steps(&best, &mut trial);
    doubts.extend(doubts::about_results(&steps, &mut trial, examples));
    Ok(Some(Learnt {
        scheme: scheme_of(&steps),
        doubts,
        rivals: rivals.iter().map(|rival| scheme_of(rival)).collect(),
        settled: trial.settled(&steps, examples.len()),
    }))
}

/// The best steps, if any bring the old files nearer to the new, and then their near rivals.
///
/// Edits come first. New statements are seldom copies of old ones, and would only distract the search from those.
fn search(trial: &mut Trial, meter: &Meter) -> Result<Vec<Steps>> {
    let mut readings: Vec<Steps> = Vec::new();
    for with_additions in [false, true] {
        for _ in 0..ROUNDS {
            let steps = readings.first().cloned().unwrap_or_default();
            let results = trial.results(&steps);
            let is_done = if with_additions {
                trial.not_added(&results).next().is_none()
            } else {
                trial.explains_all(&results)
            };
            if is_done || !steps.is_empty() && meter.expired() {
                break;
            }
            let longer = extensions(&steps, with_additions, trial, meter)?;
            let Some(best) = longer.first() else { break };
            // After a round that finds only single cases, the next would find no more.
            let is_worth_more = trial.has_strong_step(best, steps.len());
            // Any new statement is a changed copy of some old one.
            if is_worth_more || !with_additions {
                readings = longer;
            }
            if !is_worth_more {
                break;
            }
        }
    }
    Ok(readings)
}

/// The best way to go on from these steps, if any is better than none, and then its near rivals.
fn extensions(
    steps: &Steps,
    with_additions: bool,
    trial: &mut Trial,
    meter: &Meter,
) -> Result<Vec<Steps>> {
    let [old, new] = lesson::programs(steps, with_additions, trial);
    let mut tried: Vec<(Steps, bool)> = Vec::new();
    for reading in analogy::readings(&old, &new, READINGS, meter)? {
        if !tried.is_empty() && meter.expired() {
            break;
        }
        let further = reading.steps.iter().filter_map(lesson::as_for_statements);
        let polished = trial.polished(steps.iter().cloned().chain(further).collect(), steps.len());
        let is_progress = trial.distance(&polished) < trial.distance(steps);
        if is_progress && tried.iter().all(|(known, _)| *known != polished) {
            tried.push((polished, reading.is_close));
        }
    }
    let Some(best) = (0..tried.len()).min_by_key(|&place| trial.burden(&tried[place].0)) else {
        return Ok(Vec::new());
    };
    let (best, _) = tried.remove(best);
    // A change to a literal holds wherever it stands, unless the example shows otherwise.
    let is_of_a_kind = |rival: &Steps| {
        rival
            .iter()
            .map(|step| step.level)
            .eq(best.iter().map(|step| step.level))
    };
    // An example that is only begun cannot speak against a rewrite that asks for more of the body.
    let asks_for_more = |rival: &Steps| {
        trial.evidence.progress == Progress::Begun
            && rival.iter().all(|step| step.level == Level::Rules)
    };
    tried.retain(|(rival, is_close)| is_of_a_kind(rival) && (*is_close || asks_for_more(rival)));
    let rivals = tried.into_iter().map(|(rival, _)| rival);
    Ok(std::iter::once(best).chain(rivals).collect())
}

fn scheme_of(steps: &[trial::Step]) -> Term {
    steps
        .iter()
        .fold(Term::named(X), |inner, step| inner.rewritten(step.clone()))
}
