//! Showing the ranked answers of `solve`, `justify` and `infer`.

use std::io;

use hornlab::{Analogist, Answer, Program, Term, Tie};
use serde_json::{Value, json};

use super::programs::{atoms, note_alphabet};
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;

/// Adds the keys `answers` and `tie`.
pub(super) fn with_answers(
    mut fields: Value,
    answers: &[Answer],
    tie: Option<&Tie>,
    analogist: &Analogist,
    output: &Output,
) -> Value {
    let text = |scheme: &Term| output.text_of(&analogist.written_out(scheme));
    let describe = |answer: &'_ Answer| {
        let steps = answer
            .steps
            .iter()
            .map(|step| json!({ "f": text(&step.scheme), "rules": step.rules }));
        let mut fields = json!({
            "f": text(&answer.f),
            "g": answer.g.as_ref().map(text),
            "across": answer.is_across,
            "alphabet": atoms(&answer.alphabet),
            "steps": steps.collect::<Value>(),
            "doubts": answer.doubts.iter().map(ToString::to_string).collect::<Value>(),
        });
        if let Some(s) = &answer.s {
            fields["s"] = json!(s.to_string());
        }
        fields
    };
    fields["answers"] = answers.iter().map(describe).collect();
    fields["tie"] = json!(tie.map(|tie| json!({
        "f": text(&tie.rival.f),
        "input": tie.input.to_string(),
        "only_first": tie.only_first.to_string(),
        "only_rival": tie.only_rival.to_string(),
    })));
    fields
}

/// In characters: a few lines of a terminal. Nobody reads more in one piece.
const LONGEST_LINE: usize = 400;

/// Whether the program can be shown whole.
pub(super) fn fits_a_line(program: &Program) -> bool {
    program.size() <= LONGEST_LINE && program.to_string().len() <= LONGEST_LINE
}

/// The first rules, each on a line of its own.
pub(super) fn show_rules(verb: &str, rules: &Program, output: &mut Output) -> io::Result<()> {
    const MOST_SHOWN: usize = 20;
    for rule in rules.rules().take(MOST_SHOWN) {
        if let Ok(single) = Program::from_rules([(rule.head(), rule.body().iter().copied())]) {
            show_formula(verb, &Term::from(&single), "", output)?;
        }
    }
    match rules.len().saturating_sub(MOST_SHOWN) {
        0 => Ok(()),
        more => output.line(&format!("{verb} {more} more, which --json has"), &[]),
    }
}

/// A formula between two pieces of prose. Of a long one, only the start is shown.
fn show_formula(before: &str, formula: &Term, after: &str, output: &mut Output) -> io::Result<()> {
    let text = formula.to_string();
    match text.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => output.line(
            &format!("{before} {} ... (--json has it whole){after}", &text[..end]),
            &[],
        ),
        None => output.line(&format!("{before} {{}}{after}"), &[formula]),
    }
}

/// F with a line for each step, then G, and then the doubts.
pub(super) fn show_schemes(answer: &Answer, margin: &str, output: &mut Output) -> io::Result<()> {
    let blank = " ".repeat(margin.len());
    let mut start = format!("{margin}F(X) =");
    if answer.steps.is_empty() {
        show_formula(&start, &answer.f, "", output)?;
    }
    for step in &answer.steps {
        show_formula(
            &start,
            &step.scheme,
            &format!("   ({})", plural(step.rules, "rule")),
            output,
        )?;
        start = format!("{blank}  then");
    }
    if let Some(g) = &answer.g {
        show_formula(&format!("{blank}G(X) ="), g, "", output)?;
    }
    for doubt in &answer.doubts {
        output.line(&format!("{blank}doubt: {doubt}"), &[])?;
    }
    Ok(())
}

/// Which alphabet a scheme is about where that matters.
pub(super) fn show_remarks(
    shown: &[Answer],
    session: &Session,
    output: &mut Output,
) -> io::Result<()> {
    let depends = |answer: &&Answer| {
        answer
            .g
            .iter()
            .chain([&answer.f])
            .any(Term::depends_on_alphabet)
    };
    match shown.iter().find(depends) {
        Some(answer) if session.alphabet.is_none() => note_alphabet(&answer.alphabet, output),
        _ => Ok(()),
    }
}
