//! What each statement of a worksheet does: definitions, hypotheses, commands and assertions.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use clap::{CommandFactory, Parser};
use hornlab::{Error, ErrorKind, Term, Verdict};
use serde_json::{Value, json};

use super::args::{Arguments, Command, usage_error};
use super::commands::verdict::{basis, show_verdict};
use super::options::Format;
use super::output::Output;
use super::session::Session;
use super::statements::{self, in_place, unquoted};
use super::{Outcome, Status, commands, invalid};

const VERSION: &str = "1";

pub const KEYWORDS: [(&str, &str); 9] = [
    ("alphabet", "alphabet a, b, c        fix the alphabet; `alphabet any` frees it"),
    ("let", "let P = TERM            name a term;  F(X) = TERM  defines a scheme"),
    ("load", "load P = FILE           name the program in a file;  load FILE.laws  assumes laws"),
    ("assume", "assume STATEMENT, ...   add hypotheses"),
    ("forget", "forget                  drop the hypotheses"),
    ("assert", "assert CLAIM            expect a proof; also  assert P : Q :: R : S  and  assert COMMAND"),
    ("refute", "refute CLAIM            expect a counterexample; also of a proportion or a command"),
    ("lemma", "lemma NAME: CLAIM       assert a claim, and use it as a law from here on"),
    ("hornlab", "hornlab worksheet 1     the version of the format; optional"),
];

pub struct Worksheet {
    pub session: Session,
    grammar: clap::Command,
    /// The assertions that held, that failed, and that were not decided.
    pub tally: [usize; 3],
}

/// A statement's text and its words.
struct Line<'a> {
    text: &'a str,
    words: &'a [Range<usize>],
}

impl<'a> Line<'a> {
    fn word(&self, index: usize) -> &'a str {
        self.words.get(index).map_or("", |word| &self.text[word.clone()])
    }

    fn after(&self, count: usize) -> Self {
        Self { text: self.text, words: &self.words[count.min(self.words.len())..] }
    }

    fn span(&self) -> Range<usize> {
        self.words.first().map_or(self.text.len(), |word| word.start)..self.text.len()
    }

    fn source(&self) -> String {
        in_place(self.text, self.span())
    }

    fn is_proportion(&self) -> bool {
        (0..self.words.len()).any(|index| self.word(index) == "::")
    }
}

impl Worksheet {
    pub fn new(session: Session) -> Self {
        let mut grammar = Arguments::command();
        grammar.build();
        Self { session, grammar, tally: [0; 3] }
    }

    /// Runs one statement, which has no comments. If it fails, nothing has changed.
    /// `place` starts the report of a failed assertion.
    pub fn execute(&mut self, text: &str, place: &str, output: &mut Output) -> Outcome<()> {
        let words = statements::words(text);
        let line = Line { text, words: &words };
        let (session, rest) = (&mut self.session, line.after(1));
        match line.word(0) {
            "hornlab" if line.word(1) == "worksheet" && line.word(2) == VERSION => {}
            "hornlab" if line.word(1) == "worksheet" => {
                return Err(Error::new(
                    ErrorKind::Unsupported,
                    format!("this release reads version {VERSION} of worksheets"),
                )
                .into());
            }
            "hornlab" => self.command(&rest, output).map(drop)?,
            "alphabet" if rest.source().trim() == "any" => session.alphabet = None,
            "alphabet" => session.alphabet = Some(rest.source().parse()?),
            "let" => _ = session.scope.define(&rest.source())?,
            "load" => self.load(&rest)?,
            "assume" => session.hypotheses.extend(session.scope.statements(&rest.source())?),
            "forget" if words.len() == 1 => session.hypotheses.clear(),
            "assert" | "lemma" => self.assertion(&rest, line.word(0) == "lemma", Status::Yes, place, output)?,
            "refute" => self.assertion(&rest, false, Status::No, place, output)?,
            _ if is_definition(text) => _ = session.scope.define(text)?,
            _ => self.command(&line, output).map(drop)?,
        }
        Ok(())
    }

    fn load(&mut self, line: &Line) -> Outcome<()> {
        let (start, source) = (line.span().start, &line.text[line.span()]);
        let Some((name, file)) = source.split_once('=') else {
            let path = Path::new(&line.text[unquoted(line.text, line.span())]);
            if path.extension().is_none_or(|extension| extension != "laws") {
                return Err(invalid("expected `load NAME = FILE` or `load FILE.laws`").into());
            }
            return Ok(self.session.load_laws(path)?);
        };
        // The file and its flags are those of `eval`.
        let words: Vec<_> = statements::words(file)
            .into_iter()
            .map(|word| start + name.len() + 1 + word.start..start + name.len() + 1 + word.end)
            .collect();
        let Arguments { command: Some(Command::Eval { term: file }), options } =
            self.arguments("eval", &Line { text: line.text, words: &words })?
        else {
            return Ok(());
        };
        let program = self.session.with(&options)?.read_program(Path::new(file.trim()))?;
        Ok(self.session.scope.bind(name.trim(), &Term::from(&program))?)
    }

    fn arguments(&self, command: &str, operands: &Line) -> Result<Arguments, Error> {
        let command =
            self.grammar.find_subcommand(command).ok_or_else(|| invalid(format!("there is no command `{command}`")))?;
        Arguments::try_parse_from(statements::command_line(command, operands.text, operands.words)).map_err(|error| {
            match error.use_stderr() {
                true => usage_error(&error),
                false => invalid("--help is for the shell")
                    .with_help(format!("in the REPL, type `help {}`", command.get_name())),
            }
        })
    }

    fn is_command(&self, word: &str) -> bool {
        word != "help" && self.grammar.find_subcommand(word).is_some()
    }

    /// Runs a command. Without a name, it justifies a proportion, proves a claim, and evaluates or simplifies a term.
    fn command(&self, line: &Line, output: &mut Output) -> Outcome {
        let Arguments { command, options } =
            match self.session.scope.conditional_term(line.text[line.span()].split(" --").next().unwrap_or_default()) {
                _ if self.is_command(line.word(0)) => self.arguments(line.word(0), &line.after(1)),
                _ if line.is_proportion() => self.arguments("justify", line),
                Ok((term, _)) => self.arguments(if term.variables().is_empty() { "eval" } else { "simplify" }, line),
                Err(_)
                    if line.words.len() > 1
                        && line.word(0).bytes().all(|byte| byte.is_ascii_lowercase())
                        && !line.word(1).starts_with('(') =>
                {
                    Err(self.unknown_statement(line))
                }
                Err(_) => self.arguments("prove", line),
            }?;
        let Some(command) = command.filter(|command| !matches!(command, Command::Run { .. })) else {
            return Err(invalid("`run` cannot be used inside a worksheet").into());
        };
        // One JSON document or one LaTeX document must stay one.
        let outer = output.format;
        if !matches!(outer, Format::Json | Format::Latex) {
            output.format = options.chosen_format().unwrap_or(outer);
        }
        let status = commands::run(&command, &options, &self.session, output);
        output.format = outer;
        status
    }

    fn unknown_statement(&self, line: &Line) -> Error {
        let word = line.word(0);
        let known = KEYWORDS
            .iter()
            .map(|(keyword, _)| *keyword)
            .chain(self.grammar.get_subcommands().map(clap::Command::get_name));
        let nearest = known
            .map(|name| (strsim::damerau_levenshtein(word, name), name))
            .filter(|&(distance, _)| distance <= 2)
            .min();
        let error = Error::new(
            ErrorKind::Syntax,
            format!("there is no statement `{}`", line.text[line.span()].lines().next().unwrap_or(word)),
        );
        nearest.into_iter().fold(error.at(line.text, line.words[0].clone()), |error, (_, name)| {
            error.with_help(format!("did you mean `{name}`?"))
        })
    }

    fn assertion(
        &mut self,
        line: &Line,
        needs_name: bool,
        expected: Status,
        place: &str,
        output: &mut Output,
    ) -> Outcome<()> {
        let name = line.word(0).strip_suffix(':').filter(|name| !name.is_empty() && expected == Status::Yes);
        if needs_name && name.is_none() {
            return Err(invalid("a lemma needs a name").with_help("write `lemma name: CLAIM`").into());
        }
        let line = line.after(usize::from(name.is_some()));
        let (outcome, details) =
            output.capture(|output| match name.is_none() && (self.is_command(line.word(0)) || line.is_proportion()) {
                true => self.command(&line, output).map(|status| (status, None)),
                false => self.claim(&line, name, output).map(|(status, claim)| (status, Some(claim))),
            });
        let (status, claim) = outcome?;
        let (column, shown, word) = match status {
            _ if status == expected => (0, Status::Yes, "ok"),
            Status::Undecided => (2, status, "undecided"),
            _ => (1, Status::No, "FAILED"),
        };
        self.tally[column] += 1;
        if output.is_json() {
            let mut result: Value = serde_json::from_slice(&details).unwrap_or_default();
            result["held"] = json!(status == expected);
            return Ok(output.json(&result)?);
        }
        let label = format!(
            " {}{}{}",
            if column == 0 { "" } else { place },
            name.map_or(String::new(), |name| format!("{name}: ")),
            if expected == Status::No { "not " } else { "" }
        );
        let written = line.text[line.span()].split_whitespace().collect::<Vec<_>>().join(" ");
        let (claim, verdict) = claim.unzip();
        match claim.filter(|_| output.notation() != hornlab::Notation::Ascii) {
            Some(claim) => output.verdict(shown, word, &format!("{label}{{}}"), &[&claim])?,
            None => output.verdict(shown, word, &format!("{label}{written}"), &[])?,
        }
        if column > 0 {
            output.write_all(&details)?;
        } else if let Some(Verdict::Proved(proof)) = verdict
            && !basis(&proof).is_empty()
        {
            let alphabet = Vec::from_iter(proof.alphabet().map(|alphabet| alphabet as &dyn hornlab::Typeset));
            output.remark(&format!("proved{}", basis(&proof)), &alphabet)?;
        }
        Ok(())
    }

    /// Decides a claim, and keeps it as a lemma if it has a name and is proved.
    fn claim(
        &mut self,
        line: &Line,
        name: Option<&str>,
        output: &mut Output,
    ) -> Outcome<(Status, (hornlab::Claim, Verdict))> {
        let Arguments { command: Some(Command::Prove { claim, via, no_laws, save: None }), options } =
            self.arguments("prove", line)?
        else {
            return Err(invalid("an assertion cannot save its proof")
                .with_help("write `assert prove CLAIM --save FILE`")
                .into());
        };
        let (claim, verdict) = commands::decide(&claim, &via, no_laws, &self.session.with(&options)?)?;
        if let (Some(name), Verdict::Proved(proof)) = (name, &verdict) {
            self.session.laws.add_lemma(name, proof)?;
        }
        Ok((show_verdict(&claim, &verdict, output)?, (claim, verdict)))
    }
}

/// Whether the statement starts as `F(X, Y) =` does.
fn is_definition(text: &str) -> bool {
    let heading = text.split_once('=').and_then(|(left, _)| left.trim_end().strip_suffix(')')?.split_once('('));
    let is_name = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_uppercase())
            && word.chars().all(|next| next.is_alphanumeric() || "_'".contains(next))
    };
    heading.is_some_and(|(name, parameters)| {
        is_name(name) && parameters.split(',').all(|parameter| is_name(parameter.trim()))
    })
}
