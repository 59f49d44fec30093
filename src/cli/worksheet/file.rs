//! `run`: a worksheet from its first statement to the summary.

use std::io::Write;
use std::path::Path;

use hornlab::{Error, ErrorKind};
use serde_json::{Value, json};

use super::{Tally, Worksheet, document};
use crate::cli::commands::coq::Development;
use crate::cli::cut;
use crate::cli::options::Format;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::statement::{Assertion, Grammar, Statement, Subject};
use crate::cli::{Failure, Outcome, Status, commands, diagnostic, files, terminal};

pub fn run(path: &Path, mut session: Session, output: &mut Output) -> Outcome {
    commands::check_format(None, output.format)?;
    let file = session.path(path);
    let text = files::read_text(&file)?;
    session.folder = file.parent().map(Path::to_owned).unwrap_or_default();
    run_text(&text, &files::name(path), session, output)
}

pub fn run_text(text: &str, name: &str, session: Session, output: &mut Output) -> Outcome {
    if output.format != Format::Coq {
        return run_statements(text, name, session, None, output);
    }
    let mut development = Development::new(&session);
    output.proved = Some(Vec::new());
    let status = output.beside_the_file(|output| {
        run_statements(text, name, session, Some(&mut development), output)
    })?;
    development.print(status, output)
}

/// What a theorem is called that the statement proves.
fn theorem_name(statement: &Statement, line: usize) -> String {
    match statement {
        Statement::Assert(Assertion {
            subject: Subject::Claim {
                lemma: Some(name), ..
            },
            ..
        }) => name.clone(),
        _ => format!("line_{line}"),
    }
}

fn run_statements(
    text: &str,
    name: &str,
    session: Session,
    mut development: Option<&mut Development>,
    output: &mut Output,
) -> Outcome {
    let mut sheet = Worksheet {
        session,
        ..Worksheet::default()
    };
    let grammar = Grammar::default();
    let code = cut::without_comments(text);
    let mut results = Vec::new();
    let mut line = 1;
    let mut done = 0;
    let mut error = None;
    for range in cut::split(&code) {
        document::comments(&text[done..range.start], output)?;
        line += text[done..range.start].matches('\n').count();
        let statement = &code[range.clone()];
        let mut theorem = String::new();
        let (outcome, printed) = output.capture(|output| {
            let parsed = grammar.parse(statement, &sheet.session.scope)?;
            theorem = theorem_name(&parsed, line);
            sheet.execute(parsed, &format!("line {line}: "), output)
        });
        if output.format == Format::Latex && outcome.is_ok() {
            document::statement(statement, &sheet.session, output)?;
        }
        if !output.is_json() {
            output.write_all(&printed)?;
            output.show_now()?;
            output.show_input_remarks()?;
        } else if let Ok(result) = serde_json::from_slice::<Value>(&printed) {
            results.push(json!({ "line": line, "statement": statement, "result": result }));
        }
        let placed = |error: Error| error.within(text, range.clone()).in_file(name);
        if let (Some(development), Some(proofs)) = (&mut development, &mut output.proved) {
            for proof in proofs.drain(..) {
                development.add(|file| file.add(&theorem, &proof), placed)?;
            }
        }
        error = match outcome {
            Err(Failure::Input(error)) => Some(error),
            Err(failure) => return Err(failure),
            Ok(_) => terminal::is_interrupted()
                .then(|| Error::new(ErrorKind::Stopped, "the worksheet was interrupted")),
        };
        error = error.map(placed);
        if error.is_some() {
            break;
        }
        line += statement.matches('\n').count();
        done = range.end;
    }
    summarise(sheet.tally, results, error, output)
}

/// `results` are those of the statements, for JSON. `error` is what ended the worksheet early.
fn summarise(
    tally: Tally,
    results: Vec<Value>,
    error: Option<Error>,
    output: &mut Output,
) -> Outcome {
    let Tally {
        held,
        failed,
        undecided,
    } = tally;
    let status = match &error {
        Some(error) if error.kind() != ErrorKind::Stopped => Status::BadInput,
        None if failed > 0 => Status::No,
        None if undecided == 0 => Status::Yes,
        _ => Status::Undecided,
    };
    if output.is_json() {
        let mut report =
            json!({ "results": results, "held": held, "failed": failed, "undecided": undecided });
        if let Some(error) = &error {
            report["error"] = diagnostic::to_json(error);
        }
        output.json(report)?;
    } else if let Some(error) = error {
        return Err(error.into());
    } else if held + failed + undecided > 0 {
        output.verdict(
            status,
            &plural(held + failed + undecided, "assertion"),
            &format!(": {held} held, {failed} failed, {undecided} undecided"),
            &[],
        )?;
    }
    Ok(status)
}
