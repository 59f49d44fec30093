//! A command without quotes. The type of each of its arguments says how much of the line that takes.

use std::any::TypeId;
use std::ops::Range;

use crate::cli::args::{Formula, Operand};
use crate::cli::cut::{Line, in_place, unquoted};

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// Up to the next flag.
    Formula,
    /// Up to the next `:` or `::` if there are any, and else one word.
    Operand,
    /// One word, which is no scheme.
    Word,
}

impl Extent {
    fn of(argument: &clap::Arg) -> Self {
        match argument.get_value_parser().type_id() {
            kind if kind == TypeId::of::<Formula>() => Self::Formula,
            kind if kind == TypeId::of::<Operand>() => Self::Operand,
            _ => Self::Word,
        }
    }

    /// The words as one value. A scheme keeps its place in the line, for errors.
    fn value(self, text: &str, words: &[Range<usize>]) -> Option<String> {
        let span = unquoted(text, words.first()?.start..words.last()?.end);
        Some(if self == Self::Word {
            text[span].to_owned()
        } else {
            in_place(text, span)
        })
    }
}

/// What the shell would have passed for the line's operands and flags.
pub(super) fn shell_words(command: &clap::Command, line: &Line) -> Vec<String> {
    let text = line.text;
    if line.word(0) != "help"
        && let Some(nested) = command.find_subcommand(line.word(0))
    {
        let mut words = shell_words(nested, &line.after(1));
        words.insert(1, command.get_name().to_owned());
        return words;
    }
    let flag_name = |word: &Range<usize>| {
        text[word.clone()]
            .strip_prefix("--")
            .filter(|name| name.starts_with(char::is_alphabetic))
    };
    let mut operands = Vec::new();
    let mut flags = Vec::new();
    let mut rest = line.words;
    while let [word, later @ ..] = rest {
        rest = later;
        let Some(name) = flag_name(word) else {
            operands.push(word.clone());
            continue;
        };
        flags.push(format!("--{name}"));
        let flag = command
            .get_arguments()
            .find(|argument| argument.get_long() == Some(name));
        let Some(flag) = flag.filter(|flag| flag.get_action().takes_values()) else {
            continue;
        };
        let extent = Extent::of(flag);
        for _ in 0..flag.get_num_args().map_or(1, |range| range.min_values()) {
            let later = rest;
            let before_next_flag = later
                .iter()
                .take_while(|word| flag_name(word).is_none())
                .count();
            let (value, after) = later.split_at(if extent == Extent::Formula {
                before_next_flag
            } else {
                later.len().min(1)
            });
            flags.extend(extent.value(text, value));
            rest = after;
        }
    }
    let is_colon = |word: &Range<usize>| matches!(&text[word.clone()], ":" | "::");
    let extent = command
        .get_positionals()
        .next()
        .map_or(Extent::Word, Extent::of);
    let groups: Vec<&[Range<usize>]> = match extent {
        Extent::Formula => vec![&operands],
        Extent::Operand if operands.iter().any(is_colon) => operands.split(is_colon).collect(),
        _ => operands.chunks(1).collect(),
    };
    let names = ["hornlab", command.get_name()].map(str::to_owned);
    names
        .into_iter()
        .chain(
            groups
                .into_iter()
                .filter_map(|words| extent.value(text, words)),
        )
        .chain(flags)
        .collect()
}
