//! Cutting a worksheet into statements, and a statement into the arguments of a command.

use std::ops::Range;

use hornlab::{Token, tokens};

/// Each character that stands outside quotations, with the depth of brackets before it.
fn outside_strings(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let mut depth = 0usize;
    let plain = tokens(text).filter(|(token, _)| *token != Token::Quoted);
    let characters =
        plain.flat_map(|(_, span)| text[span.clone()].char_indices().map(move |(at, next)| (span.start + at, next)));
    characters.map(move |(at, character)| {
        let before = depth;
        match character {
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (at, character, before)
    })
}

/// The text with its comments turned to blanks, so that every place stays where it is.
pub fn without_comments(text: &str) -> String {
    let mut kept = text.to_owned();
    for (_, span) in tokens(text).filter(|(token, _)| *token == Token::Comment) {
        kept.replace_range(span.clone(), &" ".repeat(span.len()));
    }
    kept
}

pub fn has_open_bracket(text: &str) -> bool {
    let padded = format!("{}\n", without_comments(text));
    outside_strings(&padded).last().is_some_and(|(.., depth)| depth > 0)
}

/// The statements of a text without comments. One goes on while a bracket is open or the next line is indented.
pub fn split(text: &str) -> Vec<Range<usize>> {
    let goes_on = |at: usize| {
        text[at + 1..].starts_with([' ', '\t']) && !text[at + 1..].lines().next().unwrap_or_default().trim().is_empty()
    };
    let ends = outside_strings(text)
        .filter(|&(at, character, depth)| character == '\n' && depth == 0 && !goes_on(at))
        .map(|(at, ..)| at);
    let mut start = 0;
    ends.chain([text.len()]).filter_map(|end| trimmed(text, std::mem::replace(&mut start, end)..end)).collect()
}

fn trimmed(text: &str, range: Range<usize>) -> Option<Range<usize>> {
    let piece = &text[range.clone()];
    (!piece.trim().is_empty()).then(|| range.end - piece.trim_start().len()..range.start + piece.trim_end().len())
}

/// The pieces between blanks that stand outside brackets and quotes.
pub fn words(text: &str) -> Vec<Range<usize>> {
    let (mut words, mut start, mut is_quoted) = (Vec::new(), 0, false);
    for (at, character, depth) in outside_strings(text).filter(|&(.., depth)| depth == 0) {
        if character == '\'' {
            is_quoted =
                if is_quoted { !text[at + 1..].chars().next().is_none_or(char::is_whitespace) } else { at == start };
        } else if character.is_whitespace() && depth == 0 && !is_quoted {
            words.extend(trimmed(text, start..at));
            start = at + character.len_utf8();
        }
    }
    words.extend(trimmed(text, start..text.len()));
    words
}

/// The piece without the quotes round it, if it has any.
pub fn unquoted(text: &str, range: Range<usize>) -> Range<usize> {
    match text[range.clone()].as_bytes() {
        [first @ (b'\'' | b'"'), .., last] if first == last => range.start + 1..range.end - 1,
        _ => range,
    }
}

/// The piece after a blank for each byte before it, so that an error's place in it is its place in the text.
pub fn in_place(text: &str, range: Range<usize>) -> String {
    " ".repeat(range.start) + &text[range]
}

/// The command line for `command`, whose operands and flags are the `words` of the text.
///
/// No quotes are needed. A formula runs up to the next flag. Programs are separated by `:` or `::`
/// if there are any, and else by blanks.
pub fn command_line(command: &clap::Command, text: &str, words: &[Range<usize>]) -> Vec<String> {
    let is_flag = |word: &Range<usize>| {
        text[word.clone()].strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
    };
    let is_colon = |word: &Range<usize>| matches!(&text[word.clone()], ":" | "::");
    let spanned = |words: &[Range<usize>]| Some(unquoted(text, words.first()?.start..words.last()?.end));
    let plain = |range: Range<usize>| text[range].to_owned();
    let mut line = vec!["hornlab".to_owned(), command.get_name().to_owned()];
    let (mut operands, mut rest) = (Vec::new(), words);
    while let [word, later @ ..] = rest {
        let flag = command
            .get_arguments()
            .find(|argument| is_flag(word) && argument.get_long() == Some(&text[word.start + 2..word.end]));
        let takes = match flag {
            Some(flag) if flag.get_id() == "via" => later.iter().take_while(|word| !is_flag(word)).count(),
            Some(flag) if flag.get_action().takes_values() => later.len().min(1),
            _ => 0,
        };
        if is_flag(word) {
            line.push(plain(word.clone()))
        } else {
            operands.push(word.clone())
        }
        let is_formula = flag.is_some_and(|flag| {
            matches!(flag.get_id().as_str(), "via" | "positive" | "negative" | "background" | "candidates")
        });
        line.extend(
            spanned(&later[..takes]).map(|value| if is_formula { in_place(text, value) } else { plain(value) }),
        );
        rest = &later[takes..];
    }
    let (position, positional) = (2, command.get_positionals().next().map(|argument| argument.get_id().as_str()));
    let operands: Vec<String> = match positional {
        Some("term" | "claim" | "program") => {
            spanned(&operands).map(|range| in_place(text, range)).into_iter().collect()
        }
        Some("programs" | "transitions") if operands.iter().any(is_colon) => {
            operands.split(is_colon).filter_map(spanned).map(|range| in_place(text, range)).collect()
        }
        Some("programs" | "transitions") => {
            operands.into_iter().map(|word| in_place(text, unquoted(text, word))).collect()
        }
        _ => operands.into_iter().map(|word| plain(unquoted(text, word))).collect(),
    };
    line.splice(position..position, operands);
    line
}
