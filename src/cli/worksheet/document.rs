//! What a worksheet's LaTeX has besides the results: its prose, its definitions, and the input of each command.

use std::io::{self, Write};

use hornlab::{Notation, Term, Typeset};

use crate::cli::cut;
use crate::cli::options::Format;
use crate::cli::output::Output;
use crate::cli::session::Session;

/// The headings among the comments between two statements, and in LaTeX the other comments too.
pub fn comments(text: &str, output: &mut Output) -> io::Result<()> {
    for line in text.lines() {
        match line.strip_prefix("## ") {
            Some(heading) => output.heading(heading)?,
            None if output.format == Format::Latex => writeln!(
                output,
                "{}",
                line.trim()
                    .trim_start_matches(['#', '%'])
                    .trim()
                    .typeset(Notation::Latex)
            )?,
            None => {}
        }
    }
    if output.format == Format::Latex {
        writeln!(output)
    } else {
        Ok(())
    }
}

/// A statement that was done, before what it printed. `session` is what it left.
pub fn statement(text: &str, session: &Session, output: &mut Output) -> io::Result<()> {
    let (keyword, rest) = text
        .trim()
        .split_once(char::is_whitespace)
        .unwrap_or((text, ""));
    let name = cut::names(rest).next().unwrap_or_default();
    let value = rest
        .split_once('=')
        .filter(|(left, _)| left.trim() == name)
        .and_then(|(_, right)| session.scope.term(right).ok());
    output.scope = session.scope.clone();
    match (
        keyword,
        session.scope.definition(name),
        name.parse::<Term>().ok().zip(value),
    ) {
        // An assertion shows its own claim.
        ("assert" | "lemma" | "refute" | "hornlab", ..) => Ok(()),
        ("define", Some(definition), _) => {
            write!(output, "\\textbf{{Definition.}} ")?;
            output.block(&definition)?;
            writeln!(output)
        }
        ("let", _, Some((name, value))) => {
            output.line("Let {} = {}.", &[&name, &value.as_written()])
        }
        _ => writeln!(
            output,
            "\\noindent\\texttt{{{}}}\n",
            text.split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .typeset(Notation::Latex)
        ),
    }?;
    output.define_hidden()
}
