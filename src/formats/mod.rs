//! Other tools' files, in and out.
//!
//! - `reader` is the front. It has the bytes `decode`d, lets `guess` pick a dialect, and keeps each `remark`. `foreign`
//!   recognises files that are in none. An `encoding` can turn the text into bytes again.
//! - `clingo`, `prolog`, `arrows`, `aspif` and `dimacs` each read one dialect into a `draft`. `queue`, `externals` and
//!   `include` are the parts of that which clingo needs.
//! - `write` and `dot` write programs, and `dimacs` its own.

mod arrows;
mod aspif;
mod clingo;
mod decode;
mod dimacs;
pub(crate) mod dot;
mod draft;
mod encoding;
mod externals;
mod foreign;
mod guess;
mod include;
mod prolog;
mod queue;
mod reader;
mod remark;
mod write;

use std::path::Path;

pub use decode::decode;
pub(crate) use encoding::Encoding;
pub use reader::FileReader;
pub use remark::Remark;
pub(crate) use remark::{Notes, lines_of};

use self::reader::FileContext;
use crate::error::{Error, Result};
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
    /// Soufflé's Datalog. It is read only by its shape, as a [`SourceFile`](crate::SourceFile).
    Souffle,
}

impl Dialect {
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "lp" | "asp" | "clingo" => Some(Self::Clingo),
            "pl" | "pro" | "prolog" => Some(Self::Prolog),
            "ail" => Some(Self::Arrows),
            "aspif" => Some(Self::Aspif),
            "cnf" | "dimacs" => Some(Self::Dimacs),
            _ => None,
        }
    }

    fn read(self, text: &str, context: &mut FileContext) -> Result<Program> {
        match self {
            Self::Clingo => clingo::read(text, &mut context.includes).map(|(program, _)| program),
            Self::Prolog => prolog::read(text),
            Self::Arrows => arrows::read(text, &mut context.notes),
            Self::Aspif => aspif::read(text),
            Self::Dimacs => dimacs::read(text),
            Self::Souffle => Err(Error::unsupported(
                "a Soufflé program is not read as a ground Horn program",
            )),
        }
    }
}

impl Program {
    /// Reads the bytes of a file in the given dialect, or else in the one that its name and content show.
    /// Text that clingo and Prolog would read differently is refused unless the dialect is known.
    /// To learn what was skipped or guessed, use a [`FileReader`].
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
    ///
    /// # Errors
    /// `Syntax` if the text is damaged or in no known dialect, `Unsupported` if it is no ground Horn program or can be read
    /// in two ways, and `Limit` if it is too large or too deep. Each has its [place](crate::Error::place).
    pub fn read(bytes: &[u8], name: &Path, dialect: Option<Dialect>) -> Result<Self> {
        FileReader::default()
            .with_dialect(dialect)
            .program(bytes, name)
    }

    /// As [`Program::read`], and also reads the files that `#include` names from the disk. Like clingo, it looks for each
    /// in the working `folder`, which `name` is relative to, and then beside the file that includes it.
    ///
    /// # Errors
    /// Those of [`Program::read`], and `Invalid` if an included file cannot be read.
    pub fn read_with_includes(
        bytes: &[u8],
        name: &Path,
        dialect: Option<Dialect>,
        folder: &Path,
    ) -> Result<Self> {
        let reader = FileReader::default().with_dialect(dialect);
        reader.with_includes(folder).program(bytes, name)
    }

    /// The least model of what [`Program::read_with_includes`] reads, over the model's own atoms. For clingo's text that
    /// is quicker than reading the program.
    ///
    /// ```
    /// let model = hornlab::Program::read_least_model(b"b. a :- b. c :- d.", "p.lp".as_ref(), None, ".".as_ref())?;
    /// assert_eq!((model.to_string(), model.alphabet().len()), ("{a, b}".to_owned(), 2));
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Program::read_with_includes`].
    pub fn read_least_model(
        bytes: &[u8],
        name: &Path,
        dialect: Option<Dialect>,
        folder: &Path,
    ) -> Result<Self> {
        let reader = FileReader::default().with_dialect(dialect);
        reader.with_includes(folder).least_model(bytes, name)
    }
}
