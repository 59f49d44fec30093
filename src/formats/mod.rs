//! Other tools' files, in and out.

mod arrows;
mod aspif;
mod clingo;
mod decode;
pub(crate) mod dot;
mod draft;
mod prolog;
mod queue;
mod write;

use std::path::Path;

pub use decode::decode;

use crate::error::{Error, ErrorKind, Result};
use crate::program::Program;

/// The languages that program files are read in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// clingo's ground text, where `;` in a body is AND.
    Clingo,
    /// Ground Prolog, where `;` in a body is OR.
    Prolog,
    /// Rules such as `a <- b & c`, as in AILog and in course notes.
    Arrows,
    /// The numeric format that gringo hands to a solver.
    Aspif,
}

impl Dialect {
    fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "lp" | "asp" | "clingo" => Some(Self::Clingo),
            "pl" | "pro" | "prolog" => Some(Self::Prolog),
            "ail" => Some(Self::Arrows),
            "aspif" => Some(Self::Aspif),
            _ => None,
        }
    }

    fn read(self, text: &str) -> Result<Program> {
        match self {
            Self::Clingo => clingo::read(text).map(|(program, _)| program),
            Self::Prolog => prolog::read(text),
            Self::Arrows => arrows::read(text),
            Self::Aspif => aspif::read(text),
        }
    }
}

impl Program {
    /// Reads the bytes of a file in the given dialect, or else in the one that its name and content show.
    /// Text that clingo and Prolog would read differently is refused unless the dialect is known.
    ///
    /// ```
    /// use hornlab::Program;
    /// use std::path::Path;
    ///
    /// let text = b"b. a :- b; c.";
    /// assert_eq!(Program::read(text, Path::new("p.lp"), None)?.to_string(), "{a :- b, c. b.}");
    /// assert_eq!(Program::read(text, Path::new("p.pl"), None)?.to_string(), "{a :- b. a :- c. b.}");
    /// assert!(Program::read(text, Path::new("p.txt"), None).is_err());
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn read(bytes: &[u8], name: &Path, dialect: Option<Dialect>) -> Result<Self> {
        let read = |text: &str| match dialect {
            Some(dialect) => dialect.read(text),
            None => read_by_content(text, Dialect::of_path(name)),
        };
        decode(bytes).and_then(|text| read(&text)).map_err(|error| error.in_file(name.display().to_string()))
    }
}

fn read_by_content(text: &str, suggested: Option<Dialect>) -> Result<Program> {
    let opening = text.trim_start();
    if opening.strip_prefix("asp ").is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit())) {
        return aspif::read(text);
    } else if let Some(literal) = opening.starts_with('{').then(|| text.parse().ok()).flatten() {
        // What `eval` prints. clingo would need a full stop after a choice rule.
        return Ok(literal);
    }
    let first_reading = suggested.map_or_else(|| read_clingo_or_prolog(text), |dialect| dialect.read(text));
    first_reading.or_else(|error| {
        let has_arrows = text.contains("<-") || text.contains('←');
        if has_arrows && error.kind() == ErrorKind::Syntax {
            arrows::read(text).map_err(|other| later(error, other))
        } else {
            Err(error)
        }
    })
}

fn read_clingo_or_prolog(text: &str) -> Result<Program> {
    match clingo::read(text) {
        Ok((program, None)) => Ok(program),
        Ok((program, Some(span))) => match prolog::read(text) {
            Ok(other) if other == program => Ok(program),
            Err(error) if error.kind() == ErrorKind::Syntax => Ok(program),
            _ => {
                let message = format!(
                    "`{}` means one thing in clingo and another in Prolog, and the dialect is unknown",
                    &text[span.clone()]
                );
                Err(Error::unsupported(message)
                    .with_help("say which with --from clingo or --from prolog")
                    .at(text, span))
            }
        },
        Err(error) if error.kind() == ErrorKind::Syntax => prolog::read(text).map_err(|other| later(error, other)),
        // What clingo refuses by name can be harmless in Prolog, as `:- dynamic(a).` is.
        Err(error) => Err(if prolog::read(text).is_ok() {
            error.with_help("if the file is Prolog, say so with --from prolog")
        } else {
            error
        }),
    }
}

/// Of two readers' errors, that of the one which understood more.
fn later(first: Error, second: Error) -> Error {
    let progress =
        |error: &Error| (error.place().map(|place| (place.line(), place.column())), error.kind() != ErrorKind::Syntax);
    if progress(&second) > progress(&first) { second } else { first }
}
