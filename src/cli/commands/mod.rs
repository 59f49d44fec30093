//! One function for each command: read the arguments, call the library, render the result.
//!
//! Each file names its commands. `verdict`, `answers`, `coq` and `forms` have what several of them print.

mod analogy;
mod answers;
mod conditions;
pub mod coq;
mod explore;
pub mod forms;
mod laws;
mod learn;
mod models;
mod programs;
mod prove;
mod refactor;
pub mod reference;
mod solve;
pub mod verdict;

use std::path::PathBuf;

use clap::ValueEnum;
use hornlab::Models;
pub use prove::decide;
pub use solve::with_unknown_solved;

use super::args::{Command, LawsAction};
use super::options::{Format, Options};
use super::output::Output;
use super::session::Session;
use super::{Outcome, Status, invalid, terminal};

/// The formats that only some commands have. `None` is a worksheet.
pub fn check_format(command: Option<&Command>, format: Format) -> Outcome<()> {
    let offered_by = match (format, command) {
        (
            Format::Dot,
            Some(
                Command::Eval { .. }
                | Command::Learn(_)
                | Command::Simplify { .. }
                | Command::Prove(_)
                | Command::Decompose {
                    single_rules: false,
                    ..
                },
            ),
        ) => return Ok(()),
        (Format::Dot, _) => "eval, learn, decompose, simplify and prove",
        (Format::Coq, None | Some(Command::Prove(_) | Command::Verify { smtlib: false, .. })) => {
            return Ok(());
        }
        (Format::Coq, Some(command)) if audits_law_files(command) => return Ok(()),
        (Format::Coq, _) => "prove, verify, run and laws check",
        (_, Some(Command::Eval { .. } | Command::Learn(_))) => return Ok(()),
        (Format::Clingo | Format::Aspif | Format::Dimacs, _) => "eval and learn",
        (
            Format::Latex,
            Some(Command::Export { .. } | Command::Completions { .. } | Command::Refactor(_)),
        ) => "the commands that print formulas",
        _ => return Ok(()),
    };
    let name = format
        .to_possible_value()
        .map(|value| value.get_name().to_owned())
        .unwrap_or_default();
    Err(invalid(format!("this command has no --format {name}"))
        .with_help(format!("it is for {offered_by}"))
        .into())
}

/// Whether the command's answer is all or nothing, so that an answer in hand is complete even after Ctrl-C.
fn has_one_answer(command: &Command) -> bool {
    matches!(
        command,
        Command::Prove(_)
            | Command::Find { .. }
            | Command::Verify { .. }
            | Command::Eval { .. }
            | Command::Refactor(_)
    )
}

/// Whether the files of `--laws` are the command's subject. A false law is then its finding, and no bad input.
pub fn audits_law_files(command: &Command) -> bool {
    matches!(
        command,
        Command::Laws {
            action: Some(LawsAction::Check { .. }),
            ..
        }
    )
}

pub fn is_analogy(command: &Command) -> bool {
    matches!(
        command,
        Command::Solve { .. } | Command::Infer { .. } | Command::Justify { .. }
    )
}

/// The worksheet that the command itself names, and whose definitions it needs.
pub fn own_worksheet(command: &Command, session: &Session) -> Option<PathBuf> {
    match command {
        Command::Refactor(arguments) => refactor::saved_change(arguments, session),
        _ => None,
    }
}

/// `session` has the options' effects already.
pub fn run(
    command: &Command,
    options: &Options,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    let status = dispatch(command, options, session, output)?;
    let is_cut_short = match status {
        Status::Yes => !has_one_answer(command),
        Status::Undecided => true,
        Status::No | Status::BadInput => false,
    };
    if !is_cut_short || !terminal::is_interrupted() {
        return Ok(status);
    }
    if output.has_remarks() {
        output.remark("interrupted: this is what was found so far", &[])?;
    }
    Ok(Status::Undecided)
}

#[expect(clippy::too_many_lines, reason = "one arm for each command")]
fn dispatch(
    command: &Command,
    options: &Options,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    output.scope = session.scope.clone();
    match command {
        Command::Eval { term } => programs::eval(term, session, output),
        Command::Simplify {
            term,
            modulo,
            explain,
        } => prove::simplify(term, *modulo, *explain, session, output),
        Command::Prove(arguments) => prove::prove(arguments, session, output),
        Command::When { claim } => conditions::when(claim, session, output),
        Command::Find { statements } => conditions::find(statements, session, output),
        Command::Explore(arguments) => explore::explore(arguments, session, output),
        Command::Verify { file, smtlib } => prove::verify(file, *smtlib, session, output),
        Command::Justify {
            programs,
            arrow,
            algebra,
        } => analogy::justify(programs, !arrow, algebra, session, output),
        Command::Infer { programs, algebra } => {
            analogy::justify(programs, false, algebra, session, output)
        }
        Command::Solve {
            programs,
            arrow,
            algebra,
        } => {
            let known = solve::known_programs(programs, *arrow, options, session, output)?;
            solve::solve(&known, *arrow, algebra, session, output)
        }
        Command::Refactor(arguments) => refactor::refactor(arguments, session, output),
        Command::Models {
            program,
            why: Some(atom),
            ..
        } => models::why(program, atom, session, output),
        Command::Models {
            program,
            supported,
            all,
            limit,
            why: None,
        } => {
            let which = match (supported, all) {
                (true, _) => Models::Supported,
                (_, true) => Models::All,
                _ => Models::Least,
            };
            models::list(program, which, *limit, session, output)
        }
        Command::Compare { programs } => programs::compare(programs, session, output),
        Command::Info { program } => programs::info(program, session, output),
        Command::Decompose {
            program,
            single_rules,
        } => programs::decompose(program, *single_rules, session, output),
        Command::Learn(arguments) => learn::learn(arguments, session, output),
        Command::Laws {
            action: Some(LawsAction::Discover { max_cost, top, ops }),
            ..
        } => laws::discover(ops, *max_cost, *top, session, output),
        Command::Laws {
            action: Some(LawsAction::Check { words }),
            ..
        } => laws::check(words, &options.laws, session, output),
        Command::Laws { words, .. } => laws::list(words, session, output),
        Command::Operators { operators, prelude } => {
            reference::operators(operators, *prelude, output)
        }
        Command::Export { claim, smtlib, .. } => reference::export(claim, *smtlib, session, output),
        Command::Completions { shell } => reference::completions(*shell, output),
    }
}
