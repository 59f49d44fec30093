//! What was done in the REPL, so that it can be listed, undone and saved.

use std::io::Write;
use std::path::{Path, PathBuf};

use hornlab::{Notation, Term, Typeset};

use super::save::{Saver, Script};
use crate::cli::options::Options;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::statement::Grammar;
use crate::cli::worksheet::Worksheet;
use crate::cli::{Outcome, cut, files, invalid};

/// The name of the last result, unless the user has given that name to something.
const LAST: &str = "It";

struct DoneStatement {
    /// As a worksheet would have it.
    text: String,
    /// The real paths of the files that it used.
    files: Vec<PathBuf>,
    before: Session,
    last_before: Option<Term>,
}

#[derive(Default)]
pub struct Journal {
    pub sheet: Worksheet,
    /// What the options did before the first statement.
    opening: Script,
    /// Where relative paths started before the first statement.
    first_folder: PathBuf,
    entries: Vec<DoneStatement>,
    last: Option<Term>,
    saver: Saver,
}

impl Journal {
    /// `session` is what the options have made.
    pub fn new(session: Session, options: &Options) -> Self {
        Self {
            opening: Script::of_options(options, &session),
            first_folder: session.folder.clone(),
            sheet: Worksheet {
                session,
                ..Worksheet::default()
            },
            ..Self::default()
        }
    }

    /// A statement that fails leaves no trace.
    pub fn execute(&mut self, text: &str, grammar: &Grammar, output: &mut Output) -> Outcome<()> {
        output.names_results = true;
        // What `save` or a failed statement used is no part of this one.
        files::take_used();
        let before = self.sheet.session.clone();
        let mentions_last = cut::names(text).any(|name| name == LAST);
        let is_taken = self.entries.iter().any(|done| {
            done.text.starts_with(&format!("let {LAST} ")) && !done.text.contains('\n')
        });
        let mut record = text.trim().to_owned();
        if mentions_last
            && !is_taken
            && let Some(last) = &self.last
        {
            self.sheet.session.scope.bind(LAST, last)?;
            let value = last.shown_in(&before.scope, Notation::Ascii).text;
            record = format!("let {LAST} = {value}\n{record}");
        }
        let statement = grammar
            .parse(text, &self.sheet.session.scope)
            .map_err(Into::into);
        if let Err(failure) =
            statement.and_then(|statement| self.sheet.execute(statement, "", output))
        {
            self.sheet.session = before;
            return Err(failure);
        }
        self.entries.push(DoneStatement {
            text: record,
            files: files::take_used(),
            before,
            last_before: self.last.clone(),
        });
        self.last = output.last_result.take().or(self.last.take());
        Ok(())
    }

    pub fn undo(&mut self, output: &mut Output) -> Outcome<()> {
        let done = self
            .entries
            .pop()
            .ok_or_else(|| invalid("there is nothing to undo"))?;
        self.sheet.session = done.before;
        self.last = done.last_before;
        Ok(writeln!(
            output,
            "% undone: {}",
            done.text.lines().last().unwrap_or_default()
        )?)
    }

    /// The statements whose effect lasts, without the hypotheses that were dropped since.
    pub fn list(&self, output: &mut Output) -> Outcome<()> {
        let dropped = self
            .entries
            .iter()
            .rposition(|done| done.text == "forget")
            .map_or(0, |place| place + 1);
        let is_in_force = |(place, done): &(usize, &DoneStatement)| {
            Grammar::may_define(&done.text)
                && (*place >= dropped
                    || !["assume", "forget"]
                        .iter()
                        .any(|word| done.text.starts_with(word)))
        };
        let lasting: Vec<&DoneStatement> = self
            .entries
            .iter()
            .enumerate()
            .filter(is_in_force)
            .map(|(_, done)| done)
            .collect();
        for done in &lasting {
            writeln!(output, "{}", done.text)?;
        }
        match &self.last {
            Some(last) => output.remark(&format!("{LAST} = {{}}"), &[last])?,
            None if lasting.is_empty() => {
                output.remark("nothing is defined or assumed yet", &[])?;
            }
            None => {}
        }
        Ok(output.define_hidden()?)
    }

    fn script(&self) -> Script {
        let mut statements = self.opening.statements.clone();
        let mut files = self.opening.files.clone();
        for done in &self.entries {
            statements.push(done.text.clone());
            files.extend_from_slice(&done.files);
        }
        Script { statements, files }
    }

    /// `agrees` puts a question to the user.
    pub fn save(
        &mut self,
        file: &str,
        agrees: impl FnOnce(&str) -> bool,
        output: &mut Output,
    ) -> Outcome<()> {
        let path = self
            .sheet
            .session
            .path(Path::new(file.trim().trim_matches(['\'', '"'])));
        if path.extension().is_none_or(|extension| extension != "hl") {
            return Err(invalid("expected `save FILE.hl`").into());
        }
        let script = self.script();
        if self
            .saver
            .save(&script, &self.first_folder, &path, agrees)?
        {
            let count = plural(script.statements.len(), "statement");
            writeln!(output, "% saved {count} to {}", path.display())?;
        } else {
            writeln!(output, "% not saved")?;
        }
        Ok(())
    }
}
