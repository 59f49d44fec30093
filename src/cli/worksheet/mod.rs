//! What each statement does: definitions, hypotheses, commands and assertions.
//!
//! `declarations` has those that change the session. `file` runs a whole worksheet, and `document` adds its prose.

mod declarations;
mod document;
pub mod file;

use std::io::Write;

use hornlab::{Claim, Notation, Typeset, Verdict};
use serde_json::{Value, json};

pub use self::declarations::configured;
use self::declarations::declare;
use super::args::{Command, Prove};
use super::commands::verdict::basis;
use super::options::{Format, Options};
use super::output::Output;
use super::session::Session;
use super::statement::{Assertion, Statement, Subject};
use super::{Outcome, Status, commands};

#[derive(Default)]
pub struct Worksheet {
    pub session: Session,
    pub tally: Tally,
}

/// What came of the assertions so far.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub held: usize,
    pub failed: usize,
    pub undecided: usize,
}

impl Worksheet {
    /// If the statement fails, nothing has changed. `place` starts the report of a failed assertion.
    pub fn execute(&mut self, statement: Statement, place: &str, output: &mut Output) -> Outcome {
        output.scope = self.session.scope.clone();
        let outcome = self.perform(statement, place, output);
        output.define_hidden()?;
        outcome
    }

    fn perform(&mut self, statement: Statement, place: &str, output: &mut Output) -> Outcome {
        let session = &mut self.session;
        match statement {
            Statement::Define {
                definition,
                has_let: false,
            } => {
                let earlier = session.scope.names().count();
                let name = session.scope.define(&definition)?;
                if session.scope.names().count() == earlier && output.has_remarks() {
                    output.remark(
                        &format!("redefined {name}; to compare the two sides, start the line with `assert`"),
                        &[],
                    )?;
                }
            }
            Statement::Assert(assertion) => self.assert(&assertion, place, output)?,
            Statement::Command(command, options) => {
                let command = commands::with_unknown_solved(command, &options, session, output)?;
                return self.command(&command, &options, output);
            }
            Statement::Equation(prove, options) => {
                let name = prove
                    .claim
                    .split('=')
                    .next()
                    .unwrap_or_default()
                    .trim()
                    .to_owned();
                let status = self.command(&Command::Prove(prove), &options, output)?;
                if status != Status::Yes && output.has_remarks() {
                    output.remark(
                        &format!(
                            "that was read as a claim; to name the term, write `let {name} = ...`"
                        ),
                        &[],
                    )?;
                }
                return Ok(status);
            }
            other => declare(&other, session)?,
        }
        Ok(Status::Yes)
    }

    fn command(&self, command: &Command, options: &Options, output: &mut Output) -> Outcome {
        // One JSON document or one LaTeX document must stay one.
        let outer = output.format;
        if !matches!(outer, Format::Json | Format::Latex) {
            output.format = options.chosen_format().unwrap_or(outer);
        }
        let status = self.configure_and_run(command, options, output);
        let defined = output.define_hidden();
        output.format = outer;
        defined?;
        status
    }

    fn configure_and_run(
        &self,
        command: &Command,
        options: &Options,
        output: &mut Output,
    ) -> Outcome {
        commands::check_format(Some(command), output.format)?;
        let mut settings = options.clone();
        if commands::audits_law_files(command) {
            settings.laws.clear();
        }
        settings
            .uses
            .extend(commands::own_worksheet(command, &self.session));
        let mut session = self.session.clone();
        session.is_for_analogy = commands::is_analogy(command);
        commands::run(command, options, &configured(&session, &settings)?, output)
    }

    fn assert(
        &mut self,
        Assertion {
            expected,
            subject,
            options,
            text,
        }: &Assertion,
        place: &str,
        output: &mut Output,
    ) -> Outcome<()> {
        let (outcome, details) = output.capture(|output| match subject {
            Subject::Command(command) => self
                .command(command, options, output)
                .map(|status| (status, None)),
            Subject::Claim { prove, lemma } => self.claim(prove, lemma.as_deref(), options, output),
        });
        let (status, decided) = outcome?;
        let has_held = status == *expected;
        let (count, shown, word) = match status {
            _ if has_held => (&mut self.tally.held, Status::Yes, "ok"),
            Status::Undecided => (&mut self.tally.undecided, status, "undecided"),
            _ => (&mut self.tally.failed, Status::No, "FAILED"),
        };
        *count += 1;
        if has_held {
            output.forget_hidden();
        }
        if output.is_json() {
            let mut result: Value = serde_json::from_slice(&details).unwrap_or_default();
            result["held"] = json!(has_held);
            return Ok(output.json(result)?);
        }
        let place = if has_held { "" } else { place };
        let label = match subject {
            Subject::Claim {
                lemma: Some(name), ..
            } => format!(" {place}{name}: "),
            _ if *expected == Status::No => format!(" {place}not "),
            _ => format!(" {place}"),
        };
        match &decided {
            Some((claim, _)) if output.notation() != Notation::Ascii => {
                output.verdict(shown, word, &format!("{label}{{}}"), &[&claim.as_written()])?;
            }
            _ => output.verdict(shown, word, &format!("{label}{text}"), &[])?,
        }
        match decided {
            _ if !has_held => output.write_all(&details)?,
            Some((_, Verdict::Proved(proof))) if !basis(&proof).is_empty() => {
                let alphabet =
                    Vec::from_iter(proof.alphabet().map(|alphabet| alphabet as &dyn Typeset));
                output.remark(&format!("proved{}", basis(&proof)), &alphabet)?;
            }
            // A slip makes a claim false, and so lets `refute` pass.
            Some((claim, Verdict::Refuted(_))) => {
                commands::verdict::show_doubts(&self.session.scope.doubts_about(&claim), output)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Decides a claim, and keeps it as a lemma if it has a name and is proved.
    fn claim(
        &mut self,
        prove: &Prove,
        lemma: Option<&str>,
        options: &Options,
        output: &mut Output,
    ) -> Outcome<(Status, Option<(Claim, Verdict)>)> {
        let session = configured(&self.session, options)?;
        output.scope = session.scope.clone();
        let (claim, attempt) = commands::decide(prove, &session)?;
        if let (Some(name), Verdict::Proved(proof)) = (lemma, &attempt.verdict) {
            self.session.laws.add_lemma(name, proof)?;
        }
        Ok((
            commands::verdict::show_verdict(&claim, &attempt, &session.scope, output)?,
            Some((claim, attempt.verdict)),
        ))
    }
}
