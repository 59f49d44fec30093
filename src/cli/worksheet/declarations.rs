//! All that changes a session: options, declarations, and the worksheets that those bring in.
//!
//! They call each other, since a worksheet that is brought in has declarations and options of its own.

use std::path::Path;

use hornlab::{Error, ErrorKind, Result, Term, Verdict};

use crate::cli::args::Command;
use crate::cli::cut;
use crate::cli::options::Options;
use crate::cli::session::Session;
use crate::cli::statement::{Assertion, Grammar, Statement, Subject};
use crate::cli::{commands, files, invalid, remarks};

/// Worksheets that load each other end here.
const MOST_NESTING: usize = 20;

/// The session, changed by the options of one command.
pub fn configured(session: &Session, options: &Options) -> Result<Session> {
    let mut session = session.with_settings(options)?;
    for path in &options.uses {
        session = imported(&session, path)?;
    }
    for binding in &options.bindings {
        let (name, term) = session.binding(binding, "--let")?;
        session.scope.bind(name, &term)?;
    }
    for path in &options.laws {
        session.load_laws(path)?;
    }
    Ok(session)
}

/// Does a statement that only changes the session. Any other does nothing here.
pub(super) fn declare(statement: &Statement, session: &mut Session) -> Result<()> {
    match statement {
        Statement::Alphabet(alphabet) => session.alphabet.clone_from(alphabet),
        Statement::Define { definition, .. } => _ = session.scope.define(definition)?,
        Statement::LoadProgram {
            name,
            file,
            options,
        } => {
            let program = configured(session, options)?.read_program(file)?;
            session.scope.bind(name, &Term::from(&program))?;
        }
        Statement::LoadLaws(file) => session.load_laws(file)?,
        Statement::LoadWorksheet(file) => *session = imported(session, file)?,
        Statement::PathsFrom(folder) => session.folder = session.folder.join(folder),
        Statement::Assume(statements) => session
            .hypotheses
            .extend(session.scope.statements(statements)?),
        Statement::Forget => session.hypotheses.clear(),
        _ => {}
    }
    Ok(())
}

/// For `--use` and `load FILE.hl`: the session with what the file defines and proves. Its hypotheses and its alphabet stay inside it.
fn imported(session: &Session, path: &Path) -> Result<Session> {
    if session.nesting == MOST_NESTING {
        let message = format!(
            "worksheets load each other more than {MOST_NESTING} deep; does one load itself?"
        );
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let file = session.path(path);
    let text = files::read_text(&file)?;
    let grammar = Grammar::default();
    let code = cut::without_comments(&text);
    let mut inner = session.for_file(&file);
    for range in cut::split(&code) {
        let statement = &code[range.clone()];
        let placed = |error: Error| {
            error
                .within(&text, range.clone())
                .in_file(files::name(path))
        };
        let parsed = grammar.parse(statement, &inner.scope);
        if Grammar::may_define(statement) {
            parsed
                .and_then(|parsed| take_in(parsed, &mut inner))
                .map_err(placed)?;
            continue;
        }
        let reason = match parsed.and_then(|parsed| readable(parsed, statement, &inner)) {
            Ok(Statement::Equation(..)) => {
                invalid("this is a claim; to name a term, start with `let`")
            }
            Ok(_) => continue,
            // A command defines nothing, so the rest of the file is still of use.
            Err(error) if grammar.has_keyword(statement) => error,
            // This may be a definition with a slip in it.
            Err(error) => return Err(placed(error)),
        };
        let line = 1 + text[..range.start].matches('\n').count();
        remarks::add(format!(
            "{}, line {line}: skipped: {}",
            files::name(path),
            reason.message()
        ));
    }
    Ok(session.with_names_and_laws_of(inner))
}

/// A statement that is not run, if it can be read. Whatever is no other statement passes for a claim at first.
fn readable(statement: Statement, text: &str, session: &Session) -> Result<Statement> {
    if let Statement::Command(Command::Prove(prove), options) | Statement::Equation(prove, options) =
        &statement
        && options.uses.is_empty()
    {
        session.scope.claim(&prove.claim)?;
    }
    if cut::has_open_bracket(text) {
        return Err(invalid(
            "a bracket is left open, so the statement runs to the end of the file",
        ));
    }
    Ok(statement)
}

fn take_in(statement: Statement, session: &mut Session) -> Result<()> {
    let Statement::Assert(Assertion {
        subject: Subject::Claim {
            prove,
            lemma: Some(name),
        },
        options,
        ..
    }) = &statement
    else {
        return declare(&statement, session);
    };
    match commands::decide(prove, &configured(session, options)?)?
        .1
        .verdict
    {
        Verdict::Proved(proof) => session.laws.add_lemma(name, &proof),
        Verdict::Refuted(counterexample) => Err(invalid(format!(
            "the lemma `{name}` is false: {counterexample}"
        ))),
        _ => Err(Error::new(
            ErrorKind::Stopped,
            format!("the lemma `{name}` was not proved"),
        )
        .with_help("allow more time with --time-limit")),
    }
}
