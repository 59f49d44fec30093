//! `refactor`: get the change, make it in every file, and only then show or write anything.

mod disk;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use hornlab::{Edited, Error, ErrorKind, Refactoring, Result, SourceFile};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::cli::args::Refactor;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, files, invalid, remarks, terminal};

/// The worksheet that `--by` names, unless that is a scheme.
pub(super) fn saved_change(arguments: &Refactor, session: &Session) -> Option<PathBuf> {
    let by = arguments
        .by
        .as_ref()
        .filter(|by| session.names_a_file(by))?;
    Some(PathBuf::from(by.trim()))
}

pub(super) fn refactor(arguments: &Refactor, session: &Session, output: &mut Output) -> Outcome {
    disk::check_destinations(arguments, session)?;
    let targets = disk::targets(&arguments.files, session)?;
    let Some(change) = change(arguments, session)? else {
        return nothing_learnt(output);
    };
    let limits = session.limits();
    let edited = in_parallel("editing", &targets, |target| {
        change.apply(&target.file, &limits)
    })?;
    if terminal::is_interrupted() {
        return Err(Error::new(
            ErrorKind::Stopped,
            "`refactor` was interrupted, and changed no file",
        )
        .into());
    }
    for own in &edited {
        remarks::add_all(own.remarks());
    }
    let doubts = doubts(&change, &edited);
    if let Some(path) = &arguments.save {
        disk::save(&change, &session.path(path))?;
    }
    let is_held_back = arguments.write && !doubts.is_empty() && !arguments.force;
    let is_written = arguments.write && !is_held_back;
    if is_written {
        disk::write_all(&targets, &edited)?;
    }
    if output.is_json() {
        let files = targets.iter().zip(&edited).map(|(target, own)| {
            json!({ "path": files::name(&target.given), "changed": own.changed_statements() > 0, "text": own.text() })
        });
        let f = output.text_of(change.scheme());
        output.json(json!({ "f": f, "doubts": doubts, "files": Value::from_iter(files), "written": is_written }))?;
    } else {
        tell(&description(&change, &doubts, output));
        if !is_written {
            for (target, own) in targets.iter().zip(&edited) {
                output.diff(&own.diff(&target.name_in_diff()))?;
            }
        }
        output.flush()?;
        output.show_input_remarks()?;
        tell(&summary(&edited, arguments, is_held_back));
    }
    Ok(if is_held_back {
        Status::Undecided
    } else {
        Status::Yes
    })
}

/// `None` if none was learnt.
fn change(arguments: &Refactor, session: &Session) -> Result<Option<Refactoring>> {
    if let Some(by) = &arguments.by {
        let scheme = match saved_change(arguments, session) {
            Some(path) => session.scope.term("F(X)").map_err(|_| {
                invalid(format!("{} defines no change", path.display()))
                    .with_help("it needs a line `F(X) = ...`")
            })?,
            None => session.scope.term(by).map_err(with_way_to_variables)?,
        };
        return Refactoring::from_scheme(&scheme).map(Some);
    }
    let mut examples = Vec::new();
    for [old, new] in arguments.like.as_chunks().0 {
        // The old file often comes from version control, under a name that shows no language.
        let new = read(new, session, session.dialect)?;
        examples.push((read(old, session, Some(new.dialect()))?, new));
    }
    let examples = Vec::from_iter(examples.iter().map(|(old, new)| (old, new)));
    if arguments.unfinished {
        Refactoring::learn_unfinished(&examples, &session.limits())
    } else {
        Refactoring::learn(&examples, &session.limits())
    }
}

fn with_way_to_variables(error: Error) -> Error {
    let is_at_a_variable = error.place().is_some_and(|place| {
        let (line, marked) = place.excerpt();
        line[marked].starts_with(|first: char| first.is_uppercase() || first == '_')
    });
    if is_at_a_variable && error.message().contains("left") {
        error.with_help("to bring a variable into the files, write `'+T'` for a new one, or `'_'`")
    } else {
        error
    }
}

fn read(path: &Path, session: &Session, dialect: Option<hornlab::Dialect>) -> Result<SourceFile> {
    let file = SourceFile::read(
        &files::read(&session.path(path))?,
        files::name(path).as_ref(),
        dialect,
    )?;
    remarks::add_all(file.remarks());
    Ok(file)
}

/// Does the job for each file, and shows how far it is. The error is that of the first file that has one.
fn in_parallel<'a, T: Sync, R: Send>(
    verb: &str,
    files: &'a [T],
    job: impl Fn(&'a T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let started = AtomicUsize::new(0);
    let counted = |file| {
        let number = 1 + started.fetch_add(1, Ordering::Relaxed);
        terminal::show_progress(&format!("{verb} file {number} of {}", files.len()));
        job(file)
    };
    let results: Vec<Result<R>> = files.par_iter().map(counted).collect();
    results.into_iter().collect()
}

/// The change's own, and the first few about the files.
fn doubts(change: &Refactoring, edited: &[Edited]) -> Vec<String> {
    const MOST_ABOUT_FILES: usize = 5;
    let about_files = edited
        .iter()
        .flat_map(Edited::doubts)
        .take(MOST_ABOUT_FILES);
    change
        .doubts()
        .iter()
        .chain(about_files)
        .map(ToString::to_string)
        .collect()
}

fn nothing_learnt(output: &mut Output) -> Outcome {
    const REASON: &str = "No change was learnt. The example must edit or delete statements in a way that a pattern describes. \
        New statements, comments, layout and the names of variables do not count.";
    if output.is_json() {
        output.json(json!({ "f": null, "doubts": [REASON], "files": [], "written": false }))?;
    } else {
        tell(&[REASON.to_owned()]);
    }
    Ok(Status::Undecided)
}

fn description(change: &Refactoring, doubts: &[String], output: &Output) -> Vec<String> {
    let mut lines = Vec::new();
    for step in change.steps() {
        let start = if lines.is_empty() { "F(X) =" } else { "  then" };
        lines.push(format!("{start} {}", output.text_of(&step)));
    }
    lines.extend(doubts.iter().map(|doubt| format!("doubt: {doubt}")));
    lines
}

fn summary(edited: &[Edited], arguments: &Refactor, is_held_back: bool) -> Vec<String> {
    const HELD_BACK: &str =
        "nothing was written, because of the doubts; --force writes the change all the same";
    const ABOUT_ARGUMENTS: &str =
        "a pattern must fit the arguments too, as `old(..B) => new(..B)` does";
    let counts = edited.iter().map(Edited::changed_statements);
    let statements = plural(counts.clone().sum(), "statement");
    let changed = counts.filter(|&count| count > 0).count();
    let files = format!("{changed} of {}", plural(edited.len(), "file"));
    let line = match changed {
        _ if edited.is_empty() => return Vec::new(),
        _ if is_held_back => HELD_BACK.to_owned(),
        0 if arguments.by.is_none() => "the change matches nothing".to_owned(),
        0 => format!("the change matches nothing; {ABOUT_ARGUMENTS}"),
        _ if arguments.write => format!("changed {statements} in {files}"),
        _ => format!("{statements} in {files} would change; --write does that"),
    };
    vec![line]
}

/// On standard error, so that standard output is just the diff.
fn tell(lines: &[String]) {
    terminal::stop_progress();
    for line in lines {
        // There is nowhere left to report a failure to write it.
        _ = writeln!(io::stderr(), "{line}");
    }
}
