//! `learn`.

use std::path::Path;

use hornlab::{Hypothesis, Learnt, Program, Transitions, learn_from_examples};
use serde_json::{Value, json};

use super::programs::show_program;
use crate::cli::args::{Learn, Operand};
use crate::cli::output::Output;
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, files, invalid};

pub fn learn(arguments: &Learn, session: &Session, output: &mut Output) -> Outcome {
    if arguments.transitions.is_empty() {
        from_examples(arguments, session, output)
    } else {
        from_transitions(
            &arguments.transitions,
            arguments.state.as_deref(),
            session,
            output,
        )
    }
}

fn learnt(program: &Program, mut fields: Value, output: &mut Output) -> Outcome {
    fields["verdict"] = json!("learnt");
    fields["program"] = json!(program.to_string());
    if output.is_json() {
        output.json(fields)?;
    } else {
        show_program(program, output)?;
    }
    Ok(Status::Yes)
}

fn from_transitions(
    arguments: &[Operand],
    state: Option<&str>,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    let transitions = match arguments {
        [file] if session.names_a_file(file) => {
            let path = Path::new(file.trim());
            let text = files::read_text(&session.path(path))?;
            let read = state.map_or_else(
                || Transitions::from_csv(text.as_bytes()),
                |state| Transitions::from_csv_with_state(text.as_bytes(), state),
            );
            read.map_err(|error| error.in_file(files::name(path)))?
        }
        _ if state.is_some() => return Err(invalid("--state is for a CSV file").into()),
        _ if arguments.len().is_multiple_of(2) => {
            let states = session.values(&session.closed_terms(arguments)?)?;
            Transitions::new(
                &states
                    .chunks(2)
                    .map(|pair| (&pair[0], &pair[1]))
                    .collect::<Vec<_>>(),
            )?
        }
        _ => return Err(invalid("`learn` takes one CSV file, or interpretations in pairs").into()),
    };
    let status = show_learnt(&transitions, session, output)?;
    if transitions.is_state_guessed()
        && output.has_remarks()
        && let Some([state, next]) = transitions.columns().first()
    {
        output.remark(
            &format!("columns like {state} were taken as the state, and {next} as the next; --state {next} swaps them"),
            &[],
        )?;
    }
    Ok(status)
}

fn show_learnt(transitions: &Transitions, session: &Session, output: &mut Output) -> Outcome {
    let columns = transitions.columns();
    let (atom, positions) = match transitions.learn(&session.limits())? {
        Learnt::Program(program) => return learnt(&program, json!({ "columns": columns }), output),
        Learnt::Conflict {
            atom,
            smaller,
            larger,
            ..
        } => (atom, [smaller, larger]),
        _ => unreachable!("the library has no other outcome"),
    };
    let conflict = positions
        .into_iter()
        .filter_map(|position| Some((position + 1, transitions.get(position)?)));
    let reason = format!("{atom} follows the first state and not the second, which includes it");
    if output.is_json() {
        let conflict: Value = conflict
            .map(|(number, (state, next))| json!({ "number": number, "state": state.to_string(), "next": next.to_string() }))
            .collect();
        output.json(json!({ "verdict": "impossible", "reason": reason, "atom": atom, "conflict": conflict, "columns": columns }))?;
    } else {
        output.verdict(Status::No, "no Horn program", &format!(": {reason}"), &[])?;
        for (number, (state, next)) in conflict {
            output.line(
                &format!("  transition {number}: {{}} to {{}}"),
                &[&state, &next],
            )?;
        }
    }
    Ok(Status::No)
}

fn from_examples(arguments: &Learn, session: &Session, output: &mut Output) -> Outcome {
    let written = [
        &arguments.background,
        &arguments.positive,
        &arguments.negative,
        &arguments.candidates,
    ]
    .map(|argument| argument.clone().unwrap_or_else(|| "0".to_owned().into()));
    let programs = session.values(&session.closed_terms(&written)?)?;
    let candidates = arguments.candidates.as_ref().map(|_| &programs[3]);
    let (status, word, reason) = match learn_from_examples(
        &programs[0],
        &programs[1],
        &programs[2],
        candidates,
        &session.limits(),
    )? {
        Hypothesis::Found {
            program,
            is_smallest,
            ..
        } => {
            let status = learnt(&program, json!({ "smallest": is_smallest }), output)?;
            if !is_smallest && output.has_remarks() {
                output.remark(
                    "a smaller hypothesis may exist; allow more time with --time-limit",
                    &[],
                )?;
            }
            return Ok(status);
        }
        Hypothesis::Impossible(reason) => (Status::No, "impossible", reason),
        _ => (
            Status::Undecided,
            "unknown",
            "the budget ran out before a hypothesis was found".to_owned(),
        ),
    };
    if output.is_json() {
        output.json(json!({ "verdict": word, "reason": reason }))?;
    } else {
        output.verdict(status, word, &format!(": {reason}"), &[])?;
    }
    Ok(status)
}
