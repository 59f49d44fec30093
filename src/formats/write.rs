//! Programs as files that clingo reads.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::lex;
use crate::program::Program;

impl Program {
    /// Writes clingo text, one rule a line. An atom that clingo would refuse or change, such as
    /// `_7` or `piña`, is written as `_atom("_7")`.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_clingo(&self, mut out: impl Write) -> io::Result<()> {
        let names: Vec<_> = self.names_for_clingo().collect();
        for (head, body) in self.rules.sparse().rules() {
            out.write_all(names[head as usize].as_bytes())?;
            for (index, &atom) in body.iter().enumerate() {
                write!(
                    out,
                    "{}{}",
                    if index == 0 { " :- " } else { ", " },
                    names[atom as usize]
                )?;
            }
            out.write_all(b".\n")?;
        }
        Ok(())
    }

    /// Writes aspif, with every atom named as [`Program::write_clingo`] names it.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_aspif(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "asp 1 0 0")?;
        for (head, body) in self.rules.sparse().rules() {
            write!(out, "1 0 1 {} 0 {}", head + 1, body.len())?;
            for atom in body {
                write!(out, " {}", atom + 1)?;
            }
            writeln!(out)?;
        }
        for (name, number) in self.names_for_clingo().zip(1..) {
            writeln!(out, "4 {} {name} 1 {number}", name.len())?;
        }
        writeln!(out, "0")
    }

    fn names_for_clingo(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.alphabet
            .atoms()
            .map(|name| match lex::for_clingo(name) {
                // Beside its opposite, a classically negated atom would bring a constraint with it.
                text if text
                    .strip_prefix('-')
                    .is_some_and(|opposite| self.alphabet.position(opposite).is_some()) =>
                {
                    lex::wrapped(name).into()
                }
                text => text,
            })
    }
}
