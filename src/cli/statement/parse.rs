//! Reading a statement of a worksheet.

use std::path::Path;

use clap::{CommandFactory, FromArgMatches};
use hornlab::{Error, ErrorKind, Result, Scope};

use super::operands::shell_words;
use super::{Assertion, Statement, Subject};
use crate::cli::args::{Arguments, Command, Invocation, usage_error};
use crate::cli::cut::{self, Line, unquoted};
use crate::cli::options::Options;
use crate::cli::{Status, invalid};

const VERSION: &str = "1";

pub const KEYWORDS: [(&str, &str); 11] = [
    (
        "alphabet",
        "alphabet a, b, c        fix the alphabet; `alphabet any` frees it",
    ),
    (
        "let",
        "let P = TERM            name a term;  F(X) = TERM  defines a scheme",
    ),
    (
        "define",
        "define up(P) has h :- B iff FORMULA   define an operator; also  … is SCHEME  and  … holds iff …",
    ),
    (
        "load",
        "load P = FILE           name the program in a file;  load FILE.hl  and  load FILE.laws  bring in theirs",
    ),
    (
        "paths",
        "paths from FOLDER       let later paths start at that folder",
    ),
    ("assume", "assume STATEMENT, ...   add hypotheses"),
    ("forget", "forget                  drop the hypotheses"),
    (
        "assert",
        "assert CLAIM            expect a proof; also  assert P : Q :: R : S  and  assert COMMAND",
    ),
    (
        "refute",
        "refute CLAIM            expect a counterexample; also of a proportion or a command",
    ),
    (
        "lemma",
        "lemma NAME: CLAIM       assert a claim, and use it as a law from here on",
    ),
    (
        "hornlab",
        "hornlab worksheet 1     the version of the format; optional",
    ),
];

/// The keywords above, and the shell's commands.
pub struct Grammar(clap::Command);

impl Default for Grammar {
    fn default() -> Self {
        let mut commands = Arguments::command();
        commands.build();
        Self(commands)
    }
}

impl Grammar {
    /// Reads one statement, which has no comments. The scope tells a term from a claim.
    pub fn parse(&self, text: &str, scope: &Scope) -> Result<Statement> {
        let words = cut::words(text);
        let line = Line {
            text,
            words: &words,
        };
        let rest = line.after(1);
        Ok(match (line.word(0), line.word(1)) {
            ("hornlab", "worksheet") if line.word(2) == VERSION => Statement::Version,
            ("hornlab", "worksheet") => {
                return Err(Error::new(
                    ErrorKind::Unsupported,
                    format!("this release reads version {VERSION} of worksheets"),
                ));
            }
            ("hornlab", _) => self.action(&rest, scope)?,
            ("alphabet", "any") if words.len() == 2 => Statement::Alphabet(None),
            ("alphabet", _) => Statement::Alphabet(Some(rest.source().parse()?)),
            ("let", _) => Statement::Define {
                definition: rest.source().into(),
                has_let: true,
            },
            ("define", _) => Statement::Define {
                definition: line.source().into(),
                has_let: true,
            },
            ("load", _) => self.load(&rest)?,
            ("paths", "from") if words.len() > 2 => {
                Statement::PathsFrom(text[unquoted(text, line.after(2).span())].into())
            }
            ("paths", _) => return Err(invalid("expected `paths from FOLDER`")),
            ("assume", _) => Statement::Assume(rest.source().into()),
            ("forget", "") => Statement::Forget,
            ("assert" | "lemma" | "refute", _) => {
                Statement::Assert(self.assertion(line.word(0), &rest, scope)?)
            }
            _ if is_definition(text) => Statement::Define {
                definition: line.source().into(),
                has_let: false,
            },
            _ => self.action(&line, scope)?,
        })
    }

    /// Whether the statement can add a name or a law, or change what a later one means.
    pub fn may_define(text: &str) -> bool {
        let mut words = text.split_whitespace();
        match (words.next(), words.next()) {
            (Some("assert"), Some(label)) => label.ends_with(':'),
            (Some("hornlab"), next) => next == Some("worksheet"),
            (
                Some(
                    "alphabet" | "let" | "define" | "load" | "paths" | "assume" | "forget"
                    | "lemma",
                ),
                _,
            ) => true,
            _ => is_definition(text),
        }
    }

    /// Whether the statement starts with a keyword or with a command's name.
    pub fn has_keyword(&self, text: &str) -> bool {
        let first = text.split_whitespace().next().unwrap_or_default();
        self.is_command(first) || KEYWORDS.iter().any(|(keyword, _)| *keyword == first)
    }

    fn command(&self, name: &str, operands: &Line) -> Result<(Command, Options)> {
        let command = self
            .0
            .find_subcommand(name)
            .ok_or_else(|| invalid(format!("there is no command `{name}`")))?;
        let matches = self
            .0
            .clone()
            .try_get_matches_from(shell_words(command, operands));
        match matches.and_then(|matches| Arguments::from_arg_matches(&matches)) {
            Ok(Arguments {
                invocation: Some(Invocation::Command(command)),
                options,
            }) => Ok((command, options)),
            Ok(_) => Err(invalid("`run` cannot be used inside a worksheet")),
            Err(error) if error.use_stderr() => Err(usage_error(&error)),
            Err(_) => Err(invalid("--help is for the shell")
                .with_help(format!("in the REPL, type `help {name}`"))),
        }
    }

    fn is_command(&self, word: &str) -> bool {
        word != "help" && self.0.find_subcommand(word).is_some()
    }

    fn action(&self, line: &Line, scope: &Scope) -> Result<Statement> {
        Ok(match self.implied_command(line, scope)? {
            (Command::Prove(prove), options)
                if left_of_equals(line.content()).is_some_and(is_name) =>
            {
                Statement::Equation(prove, options)
            }
            (command, options) => Statement::Command(command, options),
        })
    }

    /// Without a command's name, a proportion is justified, a claim proved, and a term evaluated or simplified.
    fn implied_command(&self, line: &Line, scope: &Scope) -> Result<(Command, Options)> {
        if self.is_command(line.word(0)) {
            return self.command(line.word(0), &line.after(1));
        }
        if line.is_proportion() {
            return self.command("justify", line);
        }
        let is_prose = line.words.len() > 1
            && line.word(0) != "not"
            && line.word(0).bytes().all(|byte| byte.is_ascii_lowercase())
            && !line.word(1).starts_with('(');
        let is_miscapitalised = || {
            self.has_keyword(&line.word(0).to_lowercase())
                && line.word(1).starts_with(char::is_alphabetic)
                && scope.claim(line.before_flags().content()).is_err()
        };
        match scope.conditional_term(line.before_flags().content()) {
            Ok((term, _)) if term.variables().is_empty() => self.command("eval", line),
            Ok(_) => self.command("simplify", line),
            Err(_) if is_prose || is_miscapitalised() => Err(self.unknown_statement(line)),
            Err(_) => self.command("prove", line),
        }
    }

    fn unknown_statement(&self, line: &Line) -> Error {
        const MOST_TYPOS: usize = 2;
        let known = KEYWORDS
            .iter()
            .map(|(keyword, _)| *keyword)
            .chain(self.0.get_subcommands().map(clap::Command::get_name));
        let word = line.word(0).to_lowercase();
        let distances = known.map(|name| (strsim::damerau_levenshtein(&word, name), name));
        let message = format!(
            "there is no statement `{}`",
            line.content().lines().next().unwrap_or_default()
        );
        let error = Error::new(ErrorKind::Syntax, message).at(line.text, line.words[0].clone());
        match distances
            .filter(|&(distance, _)| distance <= MOST_TYPOS)
            .min()
        {
            Some((_, name)) => error.with_help(format!("did you mean `{name}`?")),
            None => error,
        }
    }

    fn load(&self, line: &Line) -> Result<Statement> {
        let usage = || invalid("expected `load NAME = FILE`, `load FILE.hl` or `load FILE.laws`");
        let Some((name, file)) = line.content().split_once('=') else {
            let path = Path::new(&line.text[unquoted(line.text, line.span())]);
            return match path.extension().and_then(|extension| extension.to_str()) {
                Some("laws") => Ok(Statement::LoadLaws(path.to_owned())),
                Some("hl") => Ok(Statement::LoadWorksheet(path.to_owned())),
                _ => Err(usage()),
            };
        };
        let start = line.span().end - file.len();
        let words: Vec<_> = cut::words(file)
            .into_iter()
            .map(|word| start + word.start..start + word.end)
            .collect();
        // The file and its flags are those of `eval`.
        match self.command(
            "eval",
            &Line {
                text: line.text,
                words: &words,
            },
        )? {
            (Command::Eval { term }, options) => Ok(Statement::LoadProgram {
                name: name.trim().to_owned(),
                file: term.trim().into(),
                options,
            }),
            _ => Err(usage()),
        }
    }

    fn assertion(&self, keyword: &str, line: &Line, scope: &Scope) -> Result<Assertion> {
        let expected = if keyword == "refute" {
            Status::No
        } else {
            Status::Yes
        };
        let lemma = line
            .word(0)
            .strip_suffix(':')
            .filter(|name| !name.is_empty() && expected == Status::Yes);
        if keyword == "lemma" && lemma.is_none() {
            return Err(invalid("a lemma needs a name").with_help("write `lemma name: CLAIM`"));
        }
        let line = line.after(usize::from(lemma.is_some()));
        let is_command = lemma.is_none() && (self.is_command(line.word(0)) || line.is_proportion());
        let (command, options) = if is_command {
            self.implied_command(&line, scope)
        } else {
            self.command("prove", &line)
        }?;
        let subject = match command {
            Command::Prove(prove) if !is_command && prove.save.is_some() => {
                return Err(invalid("an assertion cannot save its proof")
                    .with_help("write `assert prove CLAIM --save FILE`"));
            }
            Command::Prove(prove) if !is_command => Subject::Claim {
                prove,
                lemma: lemma.map(str::to_owned),
            },
            command => Subject::Command(command),
        };
        let text = line
            .content()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        Ok(Assertion {
            expected,
            subject,
            options,
            text,
        })
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase())
        && cut::names(word).next() == Some(word)
}

/// What stands before the first `=`, unless that starts `==` or `=>`.
fn left_of_equals(text: &str) -> Option<&str> {
    text.split_once('=')
        .filter(|(_, right)| !right.starts_with(['=', '>']))
        .map(|(left, _)| left.trim_end())
}

/// Whether the statement starts as `F(X, Y) =` does.
fn is_definition(text: &str) -> bool {
    let heading = left_of_equals(text).and_then(|left| {
        left.trim_end_matches([':', ' '])
            .strip_suffix(')')?
            .split_once('(')
    });
    heading.is_some_and(|(name, parameters)| {
        is_name(name)
            && parameters
                .split(',')
                .all(|parameter| is_name(parameter.trim()))
    })
}
