//! Taking apart the canonical text of a ground term. That has no blanks or comments, and is known to be well formed.

use smallvec::SmallVec;

use super::{Scanner, Spelling};

/// A term that ends in a list of arguments in brackets, as `f(a,b)`, `(a,b)` and `[a,b]` do.
pub(crate) struct Compound<'a> {
    /// All that stands before the bracket.
    pub prefix: &'a str,
    /// `(` or `[`.
    pub bracket: u8,
    pub arguments: SmallVec<[&'a str; 4]>,
}

impl<'a> Compound<'a> {
    /// `None` if the text has no arguments, or goes on after its first brackets.
    pub fn of(text: &'a str) -> Option<Self> {
        if !text.ends_with([')', ']']) {
            return None;
        }
        let bytes = text.as_bytes();
        let mut arguments = SmallVec::new();
        let mut bracket_at = 0;
        let mut argument_start = 0;
        let mut depth = 0usize;
        let mut at = 0;
        while at < bytes.len() {
            match bytes[at] {
                // After a letter, a prime is part of the name.
                b'"' | b'\'' if !ends_in_a_name(&bytes[..at]) => {
                    at += quotation_length(&text[at..])? - 1;
                }
                b'(' | b'[' if depth == 0 => {
                    bracket_at = at;
                    argument_start = at + 1;
                    depth = 1;
                }
                b'(' | b'[' => depth += 1,
                b')' | b']' if depth == 1 && at + 1 < bytes.len() => return None,
                b',' | b')' | b']' if depth == 1 => {
                    if argument_start < at {
                        arguments.push(&text[argument_start..at]);
                    }
                    argument_start = at + 1;
                }
                b')' | b']' => depth = depth.checked_sub(1)?,
                _ => {}
            }
            at += 1;
        }
        if arguments.is_empty() {
            return None;
        }
        Some(Self {
            prefix: &text[..bracket_at],
            bracket: bytes[bracket_at],
            arguments,
        })
    }
}

/// Whether the text is one word or one quoted name, perhaps with a minus, and so can take arguments.
pub(crate) fn is_function_name(text: &str) -> bool {
    let name = text.strip_prefix('-').unwrap_or(text);
    if name.starts_with('\'') {
        return quotation_length(name) == Some(name.len());
    }
    let word = name.strip_prefix('#').unwrap_or(name);
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && Scanner::new(word, Spelling::Scheme).word() == word
}

fn ends_in_a_name(before: &[u8]) -> bool {
    before
        .last()
        .is_some_and(|&last| last.is_ascii_alphanumeric() || matches!(last, b'_' | b'\'' | 0x80..))
}

/// Of the quotation that the text starts with.
fn quotation_length(text: &str) -> Option<usize> {
    Scanner::new(text, Spelling::Scheme).quoted_length(text.chars().next()?)
}
