//! Learning a change from files.
//!
//! `pairs` finds which statement became which, and `variables` makes their variables' names agree. `lesson` turns that into
//! two ground programs, between which the search for analogies finds its readings. That search sees bodies as sets, and
//! variables as names. So each reading goes on `trial` against the statements themselves, and `polish` settles what the
//! search cannot see. `reach` then takes each step as far as the evidence goes, and `doubts` says what is thin.

mod doubts;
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
    // A reading that was found is tried to the end.
    let unhurried = meter.on_credit();
    let mut trial = Trial::new(&evidence, &mut store, &unhurried);
    let mut steps = Steps::new();
    let mut rivals = Vec::new();
    for round in 0..ROUNDS {
        if trial.is_solved_by(&steps) || round > 0 && meter.expired() {
            break;
        }
        let mut found = extensions(&steps, &mut trial, meter)?;
        if found.is_empty() {
            break;
        }
        let best = found.remove(0);
        let is_founded = trial.has_strong_step(&best[steps.len().min(best.len())..]);
        steps = best;
        rivals = found;
        if !is_founded {
            break;
        }
    }
    let steps = trial.within_reach(steps);
    if steps.is_empty() {
        return Ok(None);
    }
    let mut rivals = Vec::from_iter(rivals.into_iter().map(|rival| trial.within_reach(rival)));
    rivals.extend(trial.most_specific(&steps));
    let doubts = doubts::about(&steps, &mut trial, examples);
    let steps = trial.completed(steps);
    let mut rivals = Vec::from_iter(rivals.into_iter().map(|rival| trial.completed(rival)));
    rivals.retain(|rival| *rival != steps && trial.distance(rival) <= trial.distance(&steps));
    rivals.dedup();
    Ok(Some(Learnt {
        scheme: scheme_of(&steps),
        doubts,
        rivals: rivals.iter().map(|rival| scheme_of(rival)).collect(),
        settled: trial.settled(&steps, examples.len()),
    }))
}

/// The best way to go on from these steps, if any is better than none, and then its near rivals.
fn extensions(steps: &Steps, trial: &mut Trial, meter: &Meter) -> Result<Vec<Steps>> {
    let [old, new] = lesson::programs(steps, trial);
    let mut tried: Vec<(Steps, bool)> = Vec::new();
    for reading in analogy::readings(&old, &new, READINGS, meter)? {
        if !tried.is_empty() && meter.expired() {
            break;
        }
        let further = reading.steps.iter().map(lesson::as_for_statements);
        let polished = trial.polished(steps.iter().cloned().chain(further).collect(), steps.len());
        if tried.iter().all(|(known, _)| *known != polished) {
            tried.push((polished, reading.is_close));
        }
    }
    let Some(best) = (0..tried.len()).min_by_key(|&place| trial.burden(&tried[place].0)) else {
        return Ok(Vec::new());
    };
    let (best, _) = tried.remove(best);
    if trial.distance(&best) >= trial.distance(steps) {
        return Ok(Vec::new());
    }
    // A change to a literal holds wherever it stands, unless the example shows otherwise.
    let is_of_a_kind = |rival: &Steps| rival.iter().map(|step| step.level).eq(best.iter().map(|step| step.level));
    // An example that is only begun cannot speak against a rewrite that asks for more of the body.
    let asks_for_more = |rival: &Steps| trial.evidence.progress == Progress::Begun && rival.iter().all(|step| step.level == Level::Rules);
    tried.retain(|(rival, is_close)| is_of_a_kind(rival) && (*is_close || asks_for_more(rival)));
    let rivals = tried
        .into_iter()
        .map(|(rival, _)| rival);
    Ok(std::iter::once(best).chain(rivals).collect())
}

fn scheme_of(steps: &[trial::Step]) -> Term {
    steps
        .iter()
        .fold(Term::named(X), |inner, step| inner.rewritten(step.clone()))
}
