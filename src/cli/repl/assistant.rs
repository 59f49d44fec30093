//! Completion, colour and continued lines, for the line editor.

use std::borrow::Cow;

use anstyle::AnsiColor;
use hornlab::Op;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};

use super::help::topics;
use crate::cli::commands::forms::FORMS;
use crate::cli::cut;

pub struct Assistant {
    vocabulary: Vec<String>,
    /// The user's own names.
    pub defined: Vec<String>,
    files: FilenameCompleter,
}

impl Assistant {
    pub fn new(grammar: &clap::Command) -> Self {
        Self {
            vocabulary: vocabulary(grammar),
            defined: Vec::new(),
            files: FilenameCompleter::new(),
        }
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'-".contains(character)
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        position: usize,
        context: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let start = line[..position].trim_end_matches(is_in_word).len();
        let mut words: Vec<&String> = self
            .vocabulary
            .iter()
            .chain(&self.defined)
            .filter(|word| word.starts_with(&line[start..position]))
            .collect();
        if words.is_empty() || line[..start].ends_with(['/', '.', '"']) || line.starts_with("load ")
        {
            return self.files.complete(line, position, context);
        }
        words.sort_unstable();
        words.dedup();
        Ok((
            start,
            words
                .into_iter()
                .map(|word| Pair {
                    display: word.clone(),
                    replacement: word.clone(),
                })
                .collect(),
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let colour = |piece: &str| {
            let word = piece.trim_end_matches(|last| !is_in_word(last));
            let colour = match word {
                _ if self.defined.iter().any(|name| name == word) => AnsiColor::Yellow,
                _ if word.parse::<Op>().is_ok() => AnsiColor::Cyan,
                _ if self.vocabulary.iter().any(|known| known == word) => AnsiColor::Magenta,
                _ => return piece.to_owned(),
            };
            format!(
                "{style}{word}{style:#}{}",
                &piece[word.len()..],
                style = colour.on_default()
            )
        };
        line.split_inclusive(|next| !is_in_word(next))
            .map(colour)
            .collect()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

/// A line with an open bracket goes on, until an empty line gives up on it.
impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = cut::has_open_bracket(context.input()) && !context.input().ends_with('\n');
        Ok(if goes_on {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl rustyline::Helper for Assistant {}

fn vocabulary(grammar: &clap::Command) -> Vec<String> {
    let flags = grammar
        .get_subcommands()
        .flat_map(clap::Command::get_arguments)
        .chain(grammar.get_arguments())
        .filter_map(clap::Arg::get_long)
        .map(|flag| format!("--{flag}"));
    let commands = grammar
        .get_subcommands()
        .map(|command| command.get_name().to_owned());
    let words = topics()
        .map(|(word, _)| word)
        .chain(FORMS.iter().map(|form| form.name))
        .chain(Op::all().map(Op::name))
        .chain(hornlab::Definition::prelude().map(hornlab::Definition::name))
        .chain(["help", "quit", "if"])
        .filter(|word| word.starts_with(char::is_alphabetic));
    words
        .map(str::to_owned)
        .chain(commands)
        .chain(flags)
        .collect()
}
