//! Which dialect a text is in, when the user has not said.

use super::include::Includes;
use super::reader::FileContext;
use super::remark::Notes;
use super::{Dialect, arrows, aspif, clingo, dimacs, foreign, prolog};
use crate::error::{Error, ErrorKind, Result, Setting};
use crate::program::Program;

/// A header decides. Without one, the dialect that the file's name has `suggested` is tried, or else clingo's and
/// Prolog's, and last plain text.
pub(super) fn read(
    text: &str,
    suggested: Option<Dialect>,
    context: &mut FileContext,
) -> Result<Program> {
    if aspif::has_header(text) {
        return aspif::read(text);
    }
    if dimacs::has_header(text) {
        return dimacs::read(text);
    }
    // What `eval` prints. clingo would need a full stop after a choice rule.
    if text.trim_start().starts_with('{')
        && let Ok(literal) = text.parse()
    {
        return Ok(literal);
    }
    let first_reading = match suggested {
        Some(dialect @ (Dialect::Clingo | Dialect::Prolog)) => dialect.read(text, context),
        Some(dialect) => return dialect.read(text, context),
        None => read_clingo_or_prolog(text, &mut context.includes),
    };
    match first_reading {
        Err(error) if error.kind() != ErrorKind::Limit => {
            read_plain_text(text, suggested, error, &mut context.notes)
        }
        other => other,
    }
}

/// For a text that was refused as clauses, with this `error`. That stands if the text does look like clauses.
fn read_plain_text(
    text: &str,
    suggested: Option<Dialect>,
    error: Error,
    notes: &mut Notes,
) -> Result<Program> {
    let signs = arrows::signs(text);
    if suggested == Some(Dialect::Prolog) && signs.has_prolog_arrows {
        let help = "if each conclusion stands to the right of its arrow, read the file as arrows";
        return Err(error.mended_by(Setting::Dialect(&["arrows"]), help));
    }
    let is_plain_text =
        signs.has_arrows && !signs.has_necks || suggested.is_none() && signs.is_propositional;
    if is_plain_text {
        return arrows::read(text, notes);
    }
    match signs.unlike_a_clause {
        Some(_) if suggested.is_some() => Err(error),
        Some(line) if arrows::read(text, notes).is_err() => {
            Err(foreign::unknown_notation(None).at(text, line))
        }
        Some(_) => Err(Error::unsupported(
            "this text has no rule and no full stop to show its dialect",
        )
        .mended_by(
            Setting::Dialect(&["arrows"]),
            "if it is a list of facts, read it as arrows",
        )
        .at(text, 0..0)),
        None => Err(error),
    }
}

fn read_clingo_or_prolog(text: &str, includes: &mut Includes) -> Result<Program> {
    match clingo::read(text, includes) {
        Ok((program, None)) => Ok(program),
        Ok((program, Some(span))) => match prolog::read_perhaps(text) {
            Ok(other) if other == program => Ok(program),
            Err(error) if error.kind() == ErrorKind::Syntax => Ok(program),
            _ => {
                let message = format!(
                    "`{}` means one thing in clingo and another in Prolog, and the dialect is unknown",
                    &text[span.clone()]
                );
                Err(Error::unsupported(message)
                    .mended_by(Setting::Dialect(&["clingo", "prolog"]), "say which")
                    .at(text, span))
            }
        },
        Err(error) if error.kind() == ErrorKind::Syntax => {
            prolog::read_perhaps(text).map_err(|other| later(error, other))
        }
        // What clingo refuses by name can be harmless in Prolog, as `:- dynamic(a).` is.
        Err(error) => Err(if prolog::read_perhaps(text).is_ok() {
            error.mended_by(
                Setting::Dialect(&["prolog"]),
                "if the file is Prolog, say so",
            )
        } else {
            error
        }),
    }
}

/// Of two readers' errors, that of the one which understood more.
fn later(first: Error, second: Error) -> Error {
    let progress = |error: &Error| {
        (
            error.place().map(|place| (place.line(), place.column())),
            error.kind() != ErrorKind::Syntax,
        )
    };
    if progress(&second) > progress(&first) {
        second
    } else {
        first
    }
}
