//! What is thin about a learnt change, whatever file it is made in.

use super::pairs::Origin;
use super::scheme_of;
use super::trial::{Steps, Trial};
use crate::analogy::Doubt;
use crate::formats::{Remark, lines_of};
use crate::shape::SourceFile;

pub(super) fn about(
    steps: &Steps,
    trial: &mut Trial,
    examples: &[(&SourceFile, &SourceFile)],
) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    let mut thin_steps = 0;
    for (place, step) in steps.iter().enumerate() {
        let cases = trial.record(steps, place).cases();
        if let Some(fault) = Doubt::thin_evidence(step.list.len(), cases) {
            doubts.push(Doubt::about_step(
                &scheme_of(std::slice::from_ref(step)),
                fault,
            ));
            thin_steps += 1;
        }
    }
    doubts.extend(Doubt::about_length(thin_steps));
    let completed = trial.completed(steps.clone());
    let results = trial.results(&completed);
    let mut spoilt = Vec::new();
    let mut missed = Vec::new();
    for (pair, own) in trial.pairs().zip(&results) {
        if !trial.explains(pair, own) {
            let list = if pair.new == Some(pair.old) {
                &mut spoilt
            } else {
                &mut missed
            };
            list.push(pair.old_origin);
        }
    }
    let added = trial
        .evidence
        .added
        .iter()
        .filter(|(statement, _)| results.iter().all(|own| !own.contains(statement)));
    let added = Vec::from_iter(added.map(|&(_, origin)| origin));
    let [old_files, new_files] =
        [0, 1].map(|side| Vec::from_iter(examples.iter().map(|&(old, new)| [old, new][side])));
    let findings = [
        (
            spoilt,
            &old_files,
            "the change goes too far: it edits what the example leaves alone. If the change is only begun there, say so",
        ),
        (
            missed,
            &old_files,
            "the example changes more than was learnt, and that is not carried over",
        ),
        (
            added,
            &new_files,
            "what the example adds is not carried over",
        ),
    ];
    for (origins, files, text) in findings {
        doubts.extend(at(origins, files, text));
    }
    doubts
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
