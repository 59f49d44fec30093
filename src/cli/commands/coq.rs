//! `--format coq`. Standard output has the file and nothing else, so all that is said about it goes to standard error.

use std::io::Write;

use hornlab::{CoqFile, Error, ErrorKind, Proof};

use super::verdict::show_proved;
use crate::cli::output::Output;
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, diagnostic};

/// The file for `prove` and `verify`. `verdict` is the command's word for a proof.
pub fn one_claim(verdict: &str, proof: &Proof, session: &Session, output: &mut Output) -> Outcome {
    let mut file = CoqFile::new(&session.limits());
    file.add("claim", proof)?;
    output.beside_the_file(|output| show_proved(verdict, proof, output))?;
    write!(output, "{file}")?;
    Ok(Status::Yes)
}

/// A file with several theorems. One that cannot be written does not keep the others out.
pub struct Development {
    file: CoqFile,
    is_complete: bool,
}

impl Development {
    pub fn new(session: &Session) -> Self {
        Self {
            file: CoqFile::new(&session.limits()),
            is_complete: true,
        }
    }

    /// `add` adds one theorem, and `place` says where its claim stands.
    pub fn add(
        &mut self,
        add: impl FnOnce(&mut CoqFile) -> hornlab::Result<()>,
        place: impl FnOnce(Error) -> Error,
    ) -> hornlab::Result<()> {
        match add(&mut self.file) {
            Err(error) if error.kind() != ErrorKind::Stopped => {
                self.file
                    .add_remark(&format!("Left out: {}.", error.message()));
                self.is_complete = false;
                diagnostic::print(&place(error));
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// `status` is what the command would have in another format.
    pub fn print(self, status: Status, output: &mut Output) -> Outcome {
        write!(output, "{}", self.file)?;
        Ok(match status {
            Status::Yes | Status::Undecided if !self.is_complete => Status::BadInput,
            other => other,
        })
    }
}
