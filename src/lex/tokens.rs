//! Cutting a text into tokens by the parser's own rules for quotes and comments.

use std::ops::Range;

use super::{Scanner, Spelling};

/// What a piece of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Token {
    /// Letters, digits, underscores and primes.
    Word,
    /// A string or a quoted name, with its quotes.
    Quoted,
    /// From `%` to the end of the line; also from a `#` that starts no atom.
    Comment,
    /// Any other character, blanks included.
    Sign(char),
}

/// The tokens of a scheme or a worksheet, which cover it without gaps.
///
/// ```
/// use hornlab::{Token, tokens};
///
/// let text = "{'tax%'} % rate";
/// let comments: Vec<_> = tokens(text).filter(|(token, _)| *token == Token::Comment).map(|(_, span)| &text[span]).collect();
/// assert_eq!(comments, ["% rate"]);
/// ```
pub fn tokens(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut scanner = Scanner::new(text, Spelling::Scheme);
    std::iter::from_fn(move || {
        let start = scanner.position;
        let first = scanner.rest().chars().next()?;
        let opens_quote = first == '"' || first == '\'' && scanner.opens_quoted_name();
        let token = if opens_quote && let Some(length) = scanner.quoted_length(first) {
            scanner.position += length;
            Token::Quoted
        } else if first == '%' || first == '#' && !starts_internal_atom(&scanner.rest()[1..]) {
            scanner.skip_line();
            Token::Comment
        } else if scanner.word().is_empty() {
            scanner.position += first.len_utf8();
            Token::Sign(first)
        } else {
            scanner.position += scanner.word().len();
            Token::Word
        };
        Some((token, start..scanner.position))
    })
}

/// The places of a formula's words and signs, without its blanks. A sign is one of `long_signs`, or else one character.
pub(crate) fn words_and_signs(
    text: &str,
    long_signs: &[&str],
) -> impl Iterator<Item = Range<usize>> {
    let mut scanner = Scanner::new(text, Spelling::Formula);
    std::iter::from_fn(move || {
        let rest = scanner.rest().trim_start();
        let start = text.len() - rest.len();
        scanner.position = start;
        let long_sign = long_signs
            .iter()
            .copied()
            .find(|sign| rest.starts_with(sign));
        let token = long_sign.unwrap_or_else(|| scanner.token());
        scanner.position += token.len();
        (!token.is_empty()).then_some(start..scanner.position)
    })
}

/// Whether one of gringo's own symbols follows a `#`.
fn starts_internal_atom(rest: &str) -> bool {
    match Scanner::new(rest, Spelling::Scheme).word() {
        "inf" | "sup" => true,
        "p" | "b" => {
            rest[1..].starts_with(['(', ')', ',', '.', '}']) || rest[1..].starts_with(" :-")
        }
        word => word.starts_with("p_"),
    }
}
