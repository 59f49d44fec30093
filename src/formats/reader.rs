//! Reading files, with a record of what was skipped or guessed.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::decode::decode_with_remarks;
use super::include::Includes;
use super::remark::{Notes, Remark};
use super::{Dialect, clingo, foreign, guess};
use crate::error::{Place, Result};
use crate::program::Program;

/// Reads files as [`Program::read`] does, and keeps a [`Remark`] on whatever it skips or guesses.
///
/// ```
/// let mut reader = hornlab::FileReader::default();
/// let program = reader.program(b"rain -> wet\nGoal: snow\n", "kb.txt".as_ref())?;
/// assert_eq!(program.to_string(), "{wet :- rain.}");
/// assert_eq!(reader.remarks()[1].to_string(), "kb.txt, line 2: skipped as a goal or a declaration: `snow`");
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct FileReader {
    dialect: Option<Dialect>,
    folder: Option<PathBuf>,
    remarks: Vec<Remark>,
}

/// What the readers of the dialects share while they read one file.
pub(super) struct FileContext {
    pub includes: Includes,
    pub notes: Notes,
}

impl FileReader {
    /// With `None`, a file's name and content show its dialect.
    #[must_use]
    pub fn with_dialect(mut self, dialect: Option<Dialect>) -> Self {
        self.dialect = dialect;
        self
    }

    /// Lets `#include` read from the disk, as [`Program::read_with_includes`] does.
    #[must_use]
    pub fn with_includes(mut self, folder: &Path) -> Self {
        self.folder = Some(folder.to_owned());
        self
    }

    /// The remarks on all that was read. Of a file that was refused, those on its encoding and on the line of the fault.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// The text of any file, as [`decode`](crate::decode) gives it.
    ///
    /// # Errors
    /// Those of [`decode`](crate::decode).
    pub fn text<'a>(&mut self, bytes: &'a [u8], name: &Path) -> Result<Cow<'a, str>> {
        decode_with_remarks(bytes, &name.display().to_string(), &mut self.remarks)
    }

    /// The program in a file.
    ///
    /// # Errors
    /// Those of [`Program::read`].
    pub fn program(&mut self, bytes: &[u8], name: &Path) -> Result<Program> {
        let text = self.text(bytes, name)?;
        self.program_in(&text, name)
    }

    /// The least model of the program in a file, as [`Program::read_least_model`] gives it.
    ///
    /// # Errors
    /// Those of [`Program::read`].
    pub fn least_model(&mut self, bytes: &[u8], name: &Path) -> Result<Program> {
        let text = self.text(bytes, name)?;
        let dialect = self
            .dialect
            .or_else(|| Dialect::of_extension(&extension(name)));
        if dialect == Some(Dialect::Clingo)
            && let Some(model) = clingo::read_least_model(&text)
        {
            return Ok(model);
        }
        let model = self.program_in(&text, name)?.least_model();
        Program::from_rules(model.rules().map(|fact| (fact.head(), [])))
    }

    fn program_in(&mut self, text: &str, name: &Path) -> Result<Program> {
        let file = name.display().to_string();
        let extension = extension(name);
        let mut context = FileContext {
            includes: Includes::new(name, self.folder.as_deref()),
            notes: Notes::default(),
        };
        let program = match self.dialect {
            Some(dialect) => dialect.read(text, &mut context),
            None => guess::read(text, Dialect::of_extension(&extension), &mut context),
        };
        self.remarks.append(&mut context.includes.remarks);
        let program = program
            .map_err(|error| foreign::recognise(text, &extension).unwrap_or(error))
            .map_err(|error| error.in_file(&file));
        let mut remarks = context.notes.into_remarks(text, &file);
        if let Err(error) = &program {
            // What was skipped in the line of a fault may be its cause.
            let line = error.place().map(Place::line);
            remarks.retain(|remark| line.is_some_and(|line| remark.lines().contains(&line)));
        }
        self.remarks.extend(remarks);
        program
    }
}

fn extension(name: &Path) -> String {
    let extension = name.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}
