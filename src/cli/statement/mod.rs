//! What can be asked for. The shell, a worksheet and the REPL all arrive at a [`Statement`].
//!
//! `parse` reads one from a worksheet, and `operands` hands a command's words to the shell's grammar.

mod operands;
mod parse;

use std::path::PathBuf;

use hornlab::Alphabet;
pub use parse::{Grammar, KEYWORDS};

use super::Status;
use super::args::{Command, Formula, Prove};
use super::options::Options;

pub enum Statement {
    /// `hornlab worksheet 1`
    Version,
    /// `None` frees it.
    Alphabet(Option<Alphabet>),
    Define {
        definition: Formula,
        has_let: bool,
    },
    LoadProgram {
        name: String,
        file: PathBuf,
        options: Options,
    },
    LoadLaws(PathBuf),
    LoadWorksheet(PathBuf),
    /// `paths from FOLDER`
    PathsFrom(PathBuf),
    Assume(Formula),
    Forget,
    Assert(Assertion),
    Command(Command, Options),
    /// `P = TERM` alone. It is a claim, though a definition may be meant.
    Equation(Prove, Options),
}

pub struct Assertion {
    pub expected: Status,
    pub subject: Subject,
    pub options: Options,
    /// The subject as it was written, on one line.
    pub text: String,
}

pub enum Subject {
    Claim { prove: Prove, lemma: Option<String> },
    Command(Command),
}
