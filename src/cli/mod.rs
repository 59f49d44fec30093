//! Arguments, worksheets, the REPL and rendering. There is no algebra here.
//!
//! Each part imports only from those before it:
//!
//! - `terminal`, `remarks`, `files`, `writing`, `output` and `diagnostic` talk to the world outside.
//! - `options` and `args` are the shell's grammar. `cut` and `statement` read a worksheet's text by the same grammar.
//! - `session` is what a command runs in, and `commands` has one function for each.
//! - `worksheet` does statements one after another, and `repl` does so at a terminal.

mod args;
pub mod commands;
mod cut;
mod diagnostic;
mod files;
pub mod options;
pub mod output;
mod remarks;
mod repl;
pub mod session;
mod statement;
mod terminal;
pub mod worksheet;
mod writing;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::Parser;
use hornlab::{Error, ErrorKind};

use args::{Arguments, Invocation};
use options::Options;
use output::Output;
use session::Session;
use statement::Statement;
use worksheet::Worksheet;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Done, proved or holds.
    Yes = 0,
    /// Refuted, fails or no solution.
    No = 1,
    BadInput = 2,
    Undecided = 3,
}

pub enum Failure {
    Input(Error),
    Output(io::Error),
}

type Outcome<T = Status> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

pub fn main() -> ExitCode {
    let (mut output, outcome) = match Arguments::try_parse() {
        Ok(arguments) => {
            let mut output = Output::new(&arguments.options);
            let outcome = run(arguments, &mut output);
            (output, outcome)
        }
        Err(error)
            if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") =>
        {
            (
                Output::new(&Options {
                    json: true,
                    ..Default::default()
                }),
                Err(args::usage_error(&error).into()),
            )
        }
        Err(error) => error.exit(),
    };
    let (status, written) = match outcome {
        Ok(status) => (status, output.finish()),
        Err(Failure::Input(error)) => {
            let status = if error.kind() == ErrorKind::Stopped {
                Status::Undecided
            } else {
                Status::BadInput
            };
            (
                status,
                diagnostic::report(&error, &mut output).and_then(|()| output.finish()),
            )
        }
        Err(Failure::Output(error)) => (Status::Yes, Err(error)),
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            diagnostic::print(&invalid(format!("cannot write the output: {error}")));
            ExitCode::from(Status::BadInput as u8)
        }
        _ => ExitCode::from(status as u8),
    }
}

fn run(
    Arguments {
        invocation,
        options,
    }: Arguments,
    output: &mut Output,
) -> Outcome {
    let session = || worksheet::configured(&Session::default(), &options);
    match invocation {
        Some(Invocation::Command(command)) => {
            Worksheet::default().execute(Statement::Command(command, options), "", output)
        }
        Some(Invocation::Run { file }) => worksheet::file::run(&file, session()?, output),
        None if io::stdin().is_terminal() => repl::run(session()?, &options, output),
        None => worksheet::file::run("-".as_ref(), session()?, output),
    }
}
