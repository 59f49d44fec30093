//! `--use` and `load FILE.hl`: a worksheet's definitions and lemmas, without its other statements.

use std::path::Path;

use hornlab::{Error, ErrorKind, Result, Verdict};

use crate::cli::session::Session;
use crate::cli::statement::{Assertion, Grammar, Statement, Subject, cut};
use crate::cli::{commands, files, invalid};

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
    let (text, grammar) = (files::read_text(&file)?, Grammar::default());
    let (code, mut inner) = (cut::without_comments(&text), session.for_file(&file));
    for range in cut::split(&code)
        .into_iter()
        .filter(|range| Grammar::may_define(&code[range.clone()]))
    {
        let statement = grammar.parse(&code[range.clone()], &inner.scope);
        statement
            .and_then(|statement| take_in(statement, &mut inner))
            .map_err(|error| error.within(&text, range).in_file(files::name(path)))?;
    }
    Ok(session.with_names_and_laws_of(inner))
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
