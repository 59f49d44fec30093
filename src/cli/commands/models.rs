//! `models`.

use std::io::{self, Write};
use std::ops::ControlFlow;

use hornlab::{ErrorKind, Models, Program};
use serde_json::json;

use super::programs::note_alphabet;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, terminal};

fn show_model(model: &Program, is_first: bool, output: &mut Output) -> io::Result<()> {
    if !output.is_json() {
        return output.line("{}", &[model]).and_then(|()| output.show_now());
    }
    output.write_all(if is_first { b"{\"models\":[" } else { b"," })?;
    Ok(serde_json::to_writer(
        output,
        &model.rules().map(|fact| fact.head()).collect::<Vec<_>>(),
    )?)
}

fn close_json(is_complete: bool, output: &mut Output) -> io::Result<()> {
    writeln!(output, "],\"complete\":{is_complete}}}")
}

pub fn list(
    argument: &str,
    which: Models,
    limit: Option<u64>,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    /// Showing the count takes longer than finding a model.
    const MODELS_PER_REPORT: usize = 4096;
    if which == Models::Least
        && let Some(model) = session.least_model_of_a_file(argument)?
    {
        show_model(&model, true, output)?;
        if output.is_json() {
            close_json(true, output)?;
        }
        return Ok(Status::Yes);
    }

    let (program, alphabet_matters) = session.program(argument)?;
    let mut count = 0usize;
    let mut has_more = false;
    let mut written = Ok(());
    let finished = program.models(which, &session.limits(), |model| {
        has_more = limit == Some(count as u64);
        if !has_more {
            written = show_model(&model, count == 0, output);
            count += 1;
        }
        if count.is_multiple_of(MODELS_PER_REPORT) {
            terminal::show_progress(&plural(count, "model"));
        }
        if has_more || written.is_err() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    written?;
    // The models so far are printed, and are right.
    let is_stopped = matches!(&finished, Err(error) if error.kind() == ErrorKind::Stopped);
    if !is_stopped {
        finished?;
    }
    if alphabet_matters || which == Models::All && session.alphabet.is_none() {
        note_alphabet(program.alphabet(), output)?;
    }
    if output.is_json() {
        close_json(!has_more && !is_stopped, output)?;
    } else if which != Models::Least {
        let ending = if is_stopped {
            " before the search was stopped"
        } else if has_more {
            "; there are more"
        } else {
            ""
        };
        output.remark(&format!("{}{ending}", plural(count, "model")), &[])?;
    }

    Ok(if is_stopped {
        Status::Undecided
    } else {
        Status::Yes
    })
}

pub fn why(argument: &str, atom: &str, session: &Session, output: &mut Output) -> Outcome {
    let (program, _) = session.program(argument)?;
    let derivation = program.derivation(atom)?;
    if output.is_json() {
        let rules = derivation
            .as_ref()
            .map(|rules| rules.iter().map(ToString::to_string).collect::<Vec<_>>());
        output.json(json!({ "atom": atom, "derived": rules.is_some(), "derivation": rules }))?;
    } else if let Some(rules) = &derivation {
        output.verdict(
            Status::Yes,
            "derived",
            &format!(": {atom}, by {}", plural(rules.len(), "rule")),
            &[],
        )?;
        for rule in rules {
            output.line("  {}", &[rule])?;
        }
    } else {
        output.verdict(
            Status::No,
            "not derived",
            &format!(": {atom} is not in the least model"),
            &[],
        )?;
    }
    Ok(if derivation.is_some() {
        Status::Yes
    } else {
        Status::No
    })
}
