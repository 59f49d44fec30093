//! The REPL: a worksheet, one statement at a time, with line editing.
//!
//! `journal` keeps what was done, and `save` writes that as a worksheet. `assistant` completes and colours the line,
//! and `help` explains.

mod assistant;
mod help;
mod journal;
mod save;

use std::io::Write;
use std::path::PathBuf;

use assistant::Assistant;
use clap::CommandFactory;
use help::help;
use journal::Journal;
use rustyline::config::Configurer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::args::Arguments;
use super::cut;
use super::options::Options;
use super::output::Output;
use super::session::Session;
use super::statement::Grammar;
use super::{Failure, Outcome, Status, diagnostic, invalid, terminal};

/// Months of use, in a file that is still read at once.
const HISTORY_LINES: usize = 5000;

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|folder| folder.is_absolute());
    let folder = state
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
        .join("hornlab");
    std::fs::create_dir_all(&folder)
        .ok()
        .map(|()| folder.join("history"))
}

/// Anything but a yes, Ctrl-C and Ctrl-D included, is a no.
fn agrees(question: &str, editor: &mut Editor<Assistant, FileHistory>) -> bool {
    editor.set_auto_add_history(false);
    let answer = editor.readline(&format!("{question} [y/N] "));
    editor.set_auto_add_history(true);
    answer.is_ok_and(|answer| matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}

fn unusable(error: ReadlineError) -> hornlab::Error {
    invalid(format!("cannot use the terminal: {error}"))
}

fn line_editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let colour = if terminal::has_colour() {
        ColorMode::Enabled
    } else {
        ColorMode::Disabled
    };
    let config = Config::builder()
        .auto_add_history(true)
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .max_history_size(HISTORY_LINES)?
        .build();
    Editor::with_config(config)
}

/// `session` is what the options have made.
pub fn run(session: Session, options: &Options, output: &mut Output) -> Outcome {
    let mut editor = line_editor().map_err(unusable)?;
    let mut journal = Journal::new(session, options);
    let grammar = Grammar::default();
    let mut commands = Arguments::command();
    let history = history_file();
    editor.set_helper(Some(Assistant::new(&commands)));
    // The REPL works as well without a history, so failing to keep one is no error.
    if let Some(path) = &history {
        _ = editor.load_history(path);
    }
    writeln!(
        output,
        "hornlab {}. Type `help` for help, and Ctrl-D to leave.",
        env!("CARGO_PKG_VERSION")
    )?;
    loop {
        terminal::stop_progress();
        output.show_input_remarks()?;
        output.flush()?;
        if let Some(assistant) = editor.helper_mut() {
            let scope = &journal.sheet.session.scope;
            assistant.defined = scope
                .names()
                .chain(scope.definitions().map(|own| own.name()))
                .map(str::to_owned)
                .collect();
        }
        let text = match editor.readline("hornlab> ") {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Status::Yes),
            Err(error) => return Err(unusable(error).into()),
        };
        if let Some(path) = &history {
            _ = editor.append_history(path);
        }
        let code = cut::without_comments(&text);
        terminal::take_interrupt();
        for range in cut::split(&code)
            .into_iter()
            .take_while(|_| !terminal::is_interrupted())
        {
            output.scope = journal.sheet.session.scope.clone();
            let outcome = match code[range.clone()]
                .split_once(' ')
                .unwrap_or((&code[range.clone()], ""))
            {
                ("quit" | "exit", "") => return Ok(Status::Yes),
                ("help" | "?", topic) => help(topic.trim(), &mut commands, output),
                ("list", "") => journal.list(output),
                ("undo", "") => journal.undo(output),
                ("save", file) => {
                    output.flush()?;
                    journal.save(file, |question| agrees(question, &mut editor), output)
                }
                _ => journal.execute(&code[range.clone()], &grammar, output),
            };
            match outcome {
                Err(Failure::Input(error)) => {
                    diagnostic::report(&error.within(&text, range), output)?;
                }
                other => other?,
            }
        }
    }
}
