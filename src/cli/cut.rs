//! Cutting a worksheet into statements, and a statement into words.

use std::ops::Range;

use hornlab::{Token, tokens};

/// Each character that stands outside quotations, with the depth of brackets before it.
fn outside_strings(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let mut depth = 0usize;
    let plain = tokens(text).filter(|(token, _)| *token != Token::Quoted);
    let characters = plain.flat_map(|(_, span)| {
        text[span.clone()]
            .char_indices()
            .map(move |(at, next)| (span.start + at, next))
    });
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
    outside_strings(&padded)
        .last()
        .is_some_and(|(.., depth)| depth > 0)
}

/// The statements of a text without comments. One goes on while a bracket is open or the next line is indented.
pub fn split(text: &str) -> Vec<Range<usize>> {
    // A text may be indented as a whole, as one that is pasted from a page is.
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let margin = lines.map(indentation).min().unwrap_or(0);
    let goes_on = |line_end: usize| {
        let next = text[line_end + 1..].lines().next().unwrap_or_default();
        if next.trim().is_empty() {
            return false;
        }
        indentation(next) > margin || margin > 0 && plainly_belong_together(&text[..line_end], next)
    };

    let mut statements = Vec::new();
    let mut start = 0;
    for (at, character, depth) in outside_strings(text) {
        if character == '\n' && depth == 0 && !goes_on(at) {
            statements.extend(trimmed(text, start..at));
            start = at;
        }
    }
    statements.extend(trimmed(text, start..text.len()));
    statements
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// Whether the text cannot end where it does, or the next line cannot start a statement.
fn plainly_belong_together(before: &str, next: &str) -> bool {
    let is_a_sign =
        |last: char| "=|&*,:~<".contains(last) || !last.is_ascii() && !last.is_alphanumeric();
    let can_start = |first: char| first.is_alphanumeric() || "({".contains(first);
    let joins = |word: Option<&str>| matches!(word, Some("if" | "iff" | "and"));
    before.trim_end().ends_with(is_a_sign)
        || !next.trim_start().starts_with(can_start)
        || joins(before.split_whitespace().next_back())
        || joins(next.split_whitespace().next())
}

/// The names, keywords and numbers of a text, as the parser reads them.
pub fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = tokens(text).filter(|(token, _)| *token == Token::Word);
    words.map(|(_, span)| &text[span])
}

fn trimmed(text: &str, range: Range<usize>) -> Option<Range<usize>> {
    let piece = &text[range.clone()];
    (!piece.trim().is_empty())
        .then(|| range.end - piece.trim_start().len()..range.start + piece.trim_end().len())
}

/// The pieces between blanks that stand outside brackets and quotes.
pub fn words(text: &str) -> Vec<Range<usize>> {
    let mut words = Vec::new();
    let mut start = 0;
    let mut is_quoted = false;
    for (at, character, depth) in outside_strings(text).filter(|&(.., depth)| depth == 0) {
        if character == '\'' {
            is_quoted = if is_quoted {
                !text[at + 1..]
                    .chars()
                    .next()
                    .is_none_or(char::is_whitespace)
            } else {
                at == start
            };
        } else if character.is_whitespace() && depth == 0 && !is_quoted {
            words.extend(trimmed(text, start..at));
            start = at + character.len_utf8();
        }
    }
    words.extend(trimmed(text, start..text.len()));
    let is_proportion =
        outside_strings(text).any(|(at, _, depth)| depth == 0 && text[at..].starts_with("::"));
    if is_proportion {
        words
            .into_iter()
            .flat_map(|word| split_at_colons(text, word))
            .collect()
    } else {
        words
    }
}

/// `P:Q::R:S` as seven words. A path or a flag stays whole.
fn split_at_colons(text: &str, word: Range<usize>) -> Vec<Range<usize>> {
    let outermost: Vec<_> = outside_strings(&text[word.clone()])
        .filter(|&(.., depth)| depth == 0)
        .collect();
    if text[word.clone()].starts_with("--")
        || outermost
            .iter()
            .any(|(_, character, _)| "./\\".contains(*character))
    {
        return vec![word];
    }
    let colons = outermost
        .into_iter()
        .filter(|&(_, character, _)| character == ':')
        .map(|(at, ..)| word.start + at);
    let is_inside_pair = |&at: &usize| text[..at].ends_with(':') && text[at..].starts_with(':');
    let edges: Vec<usize> = colons
        .flat_map(|at| [at, at + 1])
        .filter(|at| !is_inside_pair(at))
        .chain([word.end])
        .collect();
    let mut start = word.start;
    edges
        .into_iter()
        .filter_map(|end| trimmed(text, std::mem::replace(&mut start, end)..end))
        .collect()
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

/// A statement's text, and some of its words.
pub struct Line<'a> {
    pub text: &'a str,
    pub words: &'a [Range<usize>],
}

impl<'a> Line<'a> {
    pub fn word(&self, index: usize) -> &'a str {
        self.words
            .get(index)
            .map_or("", |word| &self.text[word.clone()])
    }

    pub fn after(&self, count: usize) -> Self {
        Self {
            text: self.text,
            words: &self.words[count.min(self.words.len())..],
        }
    }

    pub fn before_flags(&self) -> Self {
        let count = (0..self.words.len())
            .take_while(|&index| !self.word(index).starts_with("--"))
            .count();
        Self {
            text: self.text,
            words: &self.words[..count],
        }
    }

    pub fn span(&self) -> Range<usize> {
        let end = self.words.last().map_or(self.text.len(), |word| word.end);
        self.words.first().map_or(end, |word| word.start)..end
    }

    pub fn content(&self) -> &'a str {
        &self.text[self.span()]
    }

    pub fn source(&self) -> String {
        in_place(self.text, self.span())
    }

    pub fn is_proportion(&self) -> bool {
        (0..self.words.len()).any(|index| self.word(index) == "::")
    }
}
