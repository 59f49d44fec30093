//! Making a change in a whole file. Each `section` is edited by itself, and `read_back` checks what comes of it.

mod read_back;
mod section;
mod triggers;

use rayon::prelude::*;

use self::section::{Dispute, Job, Section};
use self::triggers::Triggers;
use super::edited::Edited;
use super::refactoring::Refactoring;
use super::steps::Step;
use super::write::Layout;
use crate::analogy::Doubt;
use crate::error::Result;
use crate::formats::{Notes, lines_of};
use crate::limits::Limits;
use crate::shape::{SourceFile, Span};

pub(super) fn edited<'a>(
    change: &Refactoring,
    file: &'a SourceFile,
    limits: &Limits,
) -> Result<Edited<'a>> {
    let readings = std::iter::once(change).chain(&change.rivals);
    let settled = change.settled.iter().find(|(text, _)| *text == file.text);
    let meter = limits.start();
    let job = Job {
        change,
        file,
        layout: Layout::new(&file.text, file.grammar.language),
        triggers: Triggers::of(readings.flat_map(|reading| &reading.steps)),
        settled: settled.map_or(&[], |(_, places)| places),
        needs_whole_file: change.steps.iter().any(Step::needs_whole_file),
    };
    let whole = 0..file.text.len();
    let spans = if job.needs_whole_file {
        std::slice::from_ref(&whole)
    } else {
        &file.sections
    };
    let sections: Vec<Result<Section>> = spans
        .par_iter()
        .map(|span| job.section(span.clone(), &meter.apart()))
        .collect();
    let sections = sections.into_iter().collect::<Result<Vec<_>>>()?;
    Ok(joined(change, file, spans, sections))
}

fn joined<'a>(
    change: &Refactoring,
    file: &'a SourceFile,
    spans: &[Span],
    sections: Vec<Section>,
) -> Edited<'a> {
    let is_changed = sections.iter().any(|section| section.text.is_some());
    let lengths = spans
        .iter()
        .zip(&sections)
        .map(|(span, own)| own.text.as_ref().map_or(span.len(), String::len));
    let mut text = String::with_capacity(if is_changed { lengths.sum() } else { 0 });
    let mut places = Vec::new();
    let mut statements = 0;
    let mut notes = Notes::default();
    let mut disputes = Vec::new();
    for (span, section) in spans.iter().zip(sections) {
        let moved = |(old, new): (Span, Span)| (old, text.len() + new.start..text.len() + new.end);
        places.extend(section.places.into_iter().map(moved));
        if is_changed {
            text += section.text.as_deref().unwrap_or(&file.text[span.clone()]);
        }
        statements += section.statements;
        for (caution, place) in section.cautions {
            notes.add(caution, place);
        }
        disputes.extend(section.disputes);
    }
    // The likeliest rival says enough.
    let dispute = disputes.into_iter().min_by_key(|dispute| dispute.rival);
    Edited {
        file,
        text: if is_changed {
            text.into()
        } else {
            file.text.as_str().into()
        },
        places,
        statements,
        remarks: notes.into_remarks(&file.text, &file.name),
        doubts: Vec::from_iter(dispute.map(|dispute| doubt(&dispute, change, file))),
    }
}

fn doubt(dispute: &Dispute, change: &Refactoring, file: &SourceFile) -> Doubt {
    let line = lines_of(&file.text, std::iter::once(dispute.place))[0];
    let fault = format!(
        "fits the example as well, and does otherwise in {}, line {line}",
        file.name
    );
    let own = change.steps();
    let rival = &change.rivals[dispute.rival];
    let other = rival.steps().into_iter().find(|step| !own.contains(step));
    Doubt::about_step(other.as_ref().unwrap_or(rival.scheme()), &fault)
}
