//! What is thin about a learnt change, whatever file it is made in.

use super::pairs::Origin;
use super::scheme_of;
use super::trial::{Steps, Trial};
use crate::analogy::Doubt;
use crate::formats::{Remark, lines_of};
use crate::shape::SourceFile;

const GOES_TOO_FAR: &str = "the change edits what the example leaves alone. Either it goes too far, or the example is unfinished";

pub(super) fn about_steps(steps: &Steps, trial: &mut Trial) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (place, step) in steps.iter().enumerate() {
        let fault = Doubt::thin_evidence(step.list.len(), trial.record(steps, place).cases());
        doubts.extend(
            fault.map(|fault| Doubt::about_step(&scheme_of(std::slice::from_ref(step)), fault)),
        );
    }
    // Steps that are each seen several times are no fit by chance, however many they are.
    doubts.extend(Doubt::about_length(doubts.len()));
    doubts
}

/// Where the steps do not turn the old files into the new.
pub(super) fn about_results(
    steps: &Steps,
    trial: &mut Trial,
    examples: &[(&SourceFile, &SourceFile)],
) -> Vec<Doubt> {
    let results = trial.results(steps);
    let mut spoilt = Vec::new();
    let mut missed = Vec::new();
    for (pair, own) in trial.pairs().zip(&results) {
        if !trial.explains(pair, own) && !trial.is_half_done(pair, own, steps) {
            let list = if pair.new == Some(pair.old) {
                &mut spoilt
            } else {
                &mut missed
            };
            list.push(pair.old_origin);
        }
    }
    let added = trial.not_added(&results).map(|&(_, origin)| origin);
    let (old_files, new_files): (Vec<_>, Vec<_>) = examples.iter().copied().unzip();
    [
        at(spoilt, &old_files, GOES_TOO_FAR),
        at(
            missed,
            &old_files,
            "the example changes more than was learnt, and that is not carried over",
        ),
        at(
            added.collect(),
            &new_files,
            "what the example adds is not carried over",
        ),
    ]
    .concat()
}

/// One doubt for each file that has some of the places.
fn at(mut origins: Vec<Origin>, files: &[&SourceFile], text: &str) -> Vec<Doubt> {
    origins.sort_unstable();
    let doubt = |same: &[Origin]| {
        let file = files[same[0].0];
        let lines = lines_of(&file.text, same.iter().map(|&(_, place)| place));
        Doubt::new(format!(
            "{}.",
            Remark::new(&file.name, lines, text.to_owned())
        ))
    };
    origins
        .chunk_by(|one, other| one.0 == other.0)
        .map(doubt)
        .collect()
}
