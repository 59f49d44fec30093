//! `--use` and `load FILE.hl`: a worksheet's definitions and lemmas, without its other statements.

use std::path::Path;

use hornlab::{Error, ErrorKind, Result, Verdict};

use crate::cli::args::Command;
use crate::cli::session::Session;
use crate::cli::statement::{Assertion, Grammar, Statement, Subject, cut};
use crate::cli::{commands, files, invalid, remarks};

/// Worksheets that load each other end here.
const MOST_NESTING: usize = 20;

/// The session with what the file defines and proves. Its hypotheses and its alphabet stay inside it.
pub fn imported(session: &Session, path: &Path) -> Result<Session> {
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
        return super::declare(&statement, session);
    };
    match commands::decide(prove, &session.with(options)?)?.1 {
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
