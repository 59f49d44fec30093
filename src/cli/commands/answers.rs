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

/// F with a line for each step, and then G.
pub(super) fn show_schemes(answer: &Answer, margin: &str, output: &mut Output) -> io::Result<()> {
    let blank = " ".repeat(margin.len());
    if answer.steps.is_empty() {
        output.line(&format!("{margin}F(X) = {{}}"), &[&answer.f])?;
    }
    for (place, step) in answer.steps.iter().enumerate() {
        let start = if place == 0 {
            format!("{margin}F(X) =")
        } else {
            format!("{blank}  then")
        };
        output.line(
            &format!("{start} {{}}   ({})", plural(step.rules, "rule")),
            &[&step.scheme],
        )?;
    }
    answer
        .g
        .iter()
        .try_for_each(|g| output.line(&format!("{blank}G(X) = {{}}"), &[g]))
}

/// `is_listed` says that the rival is the second answer above.
pub(super) fn show_tie(tie: &Tie, is_listed: bool, output: &mut Output) -> io::Result<()> {
    if is_listed {
        output.remark("the first two are nearly tied", &[])?;
    } else {
        output.remark("nearly tied with the first: {}", &[&tie.rival.f])?;
    }
    if tie.rival.s.is_none() {
        output.remark("  they differ on {}", &[&tie.input])?;
    }
    let sides: [(&str, &Program); 2] = [("first", &tie.only_first), ("second", &tie.only_rival)];
    for (which, rules) in sides.into_iter().filter(|(_, rules)| !rules.is_empty()) {
        output.remark(&format!("  only the {which} gives {{}}"), &[rules])?;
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
