//! Other tools' files, in and out.

mod arrows;
mod aspif;
mod clingo;
mod decode;
mod dimacs;
pub(crate) mod dot;
mod draft;
mod externals;
mod foreign;
mod include;
mod prolog;
mod queue;
mod write;

use std::path::Path;

pub use decode::decode;

use self::include::Includes;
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
    /// Rules such as `a <- b & c`, `b, c -> a` or `IF b THEN a`, as in AILog, in course notes and in databases.
    Arrows,
    /// The numeric format that gringo hands to a solver.
    Aspif,
    /// DIMACS CNF, if every clause is definite.
    Dimacs,
}

impl Dialect {
    fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "lp" | "asp" | "clingo" => Some(Self::Clingo),
            "pl" | "pro" | "prolog" => Some(Self::Prolog),
            "ail" => Some(Self::Arrows),
            "aspif" => Some(Self::Aspif),
            "cnf" | "dimacs" => Some(Self::Dimacs),
            _ => None,
        }
    }

    fn read(self, text: &str, includes: &mut Includes) -> Result<Program> {
        match self {
            Self::Clingo => clingo::read(text, includes).map(|(program, _)| program),
            Self::Prolog => prolog::read(text),
            Self::Arrows => arrows::read(text),
            Self::Aspif => aspif::read(text),
            Self::Dimacs => dimacs::read(text),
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
        read(bytes, name, dialect, &mut Includes::new(name, None))
    }

    /// As [`Program::read`], and also reads the files that `#include` names from the disk. Like clingo, it looks for each
    /// in the working `folder`, which `name` is relative to, and then beside the file that includes it.
    pub fn read_with_includes(
        bytes: &[u8],
        name: &Path,
        dialect: Option<Dialect>,
        folder: &Path,
    ) -> Result<Self> {
        read(bytes, name, dialect, &mut Includes::new(name, Some(folder)))
    }

    /// The least model of what [`Program::read_with_includes`] reads, over the model's own atoms. For clingo's text that
    /// is quicker than reading the program.
    ///
    /// ```
    /// let model = hornlab::Program::read_least_model(b"b. a :- b. c :- d.", "p.lp".as_ref(), None, ".".as_ref())?;
    /// assert_eq!((model.to_string(), model.alphabet().len()), ("{a, b}".to_owned(), 2));
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn read_least_model(
        bytes: &[u8],
        name: &Path,
        dialect: Option<Dialect>,
        folder: &Path,
    ) -> Result<Self> {
        let is_clingo = dialect.or_else(|| Dialect::of_extension(name.extension()?.to_str()?))
            == Some(Dialect::Clingo);
        if let Some(model) = is_clingo
            .then(|| clingo::read_least_model(&decode(bytes).ok()?))
            .flatten()
        {
            return Ok(model);
        }
        let model = Self::read_with_includes(bytes, name, dialect, folder)?.least_model();
        Self::from_rules(model.rules().map(|fact| (fact.head(), [])))
    }
}

fn read(
    bytes: &[u8],
    name: &Path,
    dialect: Option<Dialect>,
    includes: &mut Includes,
) -> Result<Program> {
    let extension = name
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    let program = decode(bytes).and_then(|text| {
        let program = match dialect {
            Some(dialect) => dialect.read(&text, includes),
            None => read_by_content(&text, Dialect::of_extension(&extension), includes),
        };
        program.map_err(|error| foreign::recognise(&text, &extension).unwrap_or(error))
    });
    program.map_err(|error| error.in_file(name.display().to_string()))
}

fn read_by_content(
    text: &str,
    suggested: Option<Dialect>,
    includes: &mut Includes,
) -> Result<Program> {
    let opening = text.trim_start();
    if opening
        .strip_prefix("asp ")
        .is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
    {
        return aspif::read(text);
    } else if dimacs::has_header(text) {
        return dimacs::read(text);
    } else if let Some(literal) = opening
        .starts_with('{')
        .then(|| text.parse().ok())
        .flatten()
    {
        // What `eval` prints. clingo would need a full stop after a choice rule.
        return Ok(literal);
    }
    let first_reading = match suggested {
        Some(dialect) => dialect.read(text, includes),
        None => read_clingo_or_prolog(text, includes),
    };
    first_reading.or_else(|error| {
        if matches!(
            suggested,
            Some(Dialect::Arrows | Dialect::Aspif | Dialect::Dimacs)
        ) || error.kind() == ErrorKind::Limit
        {
            return Err(error);
        }
        match (suggested, arrows::signs(text)) {
            (None, signs) if signs.is_propositional => arrows::read(text),
            (Some(Dialect::Prolog), signs) if signs.has_prolog_arrows => Err(error.with_help(
                "if each conclusion stands to the right of its arrow, use --from arrows",
            )),
            (_, signs) if signs.has_arrows && !signs.has_necks => arrows::read(text),
            _ => Err(error),
        }
    })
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
                    .with_help("say which with --from clingo or --from prolog")
                    .at(text, span))
            }
        },
        Err(error) if error.kind() == ErrorKind::Syntax => {
            prolog::read_perhaps(text).map_err(|other| later(error, other))
        }
        // What clingo refuses by name can be harmless in Prolog, as `:- dynamic(a).` is.
        Err(error) => Err(if prolog::read_perhaps(text).is_ok() {
            error.with_help("if the file is Prolog, say so with --from prolog")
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
