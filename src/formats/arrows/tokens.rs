//! The names and signs of an arrow file. A sign that stands inside a name is part of it.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::program::atom::{Scanner, Spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A word or a number, such as `rain`, `Seat#` or `trip.id`.
    Name,
    /// An atom as Prolog writes it: in single quotes, or with arguments.
    Term,
    /// In double quotes.
    Text,
    /// A name with a capital, and arguments.
    Call,
    Forward,
    Backward,
    BothWays,
    And,
    Comma,
    Or,
    Not,
    Open,
    Close,
    Stop,
    Semicolon,
    Colon,
    Equals,
    Question,
    True,
    False,
    /// One that has its line to itself. It may be a heading.
    Comment,
    Other,
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
    pub starts_line: bool,
}

/// Of two that start alike, the longer comes first.
const SIGNS: [(Kind, &[&str]); 17] = [
    (Kind::BothWays, &["<->", "<=>", "↔", "⇔"]),
    (Kind::Backward, &["<--", "<-", "←", "⟵", ":-", "⇐"]),
    (
        Kind::Forward,
        &["-->", "->", "==>", "=>", "→", "⟶", "⇒", "⟹"],
    ),
    (Kind::And, &["&&", "&", "∧", "^", "/\\", "+"]),
    (Kind::Comma, &[","]),
    (Kind::Or, &["||", "|", "∨", "\\/"]),
    (Kind::Question, &["?-", "?"]),
    (Kind::Not, &["~", "¬", "\\+", "-", "!"]),
    (Kind::Open, &["(", "{", "["]),
    (Kind::Close, &[")", "}", "]"]),
    (Kind::Stop, &["."]),
    (Kind::Semicolon, &[";"]),
    (Kind::Colon, &[":"]),
    (Kind::Equals, &["="]),
    (Kind::True, &["⊤", "∅"]),
    (Kind::False, &["⊥"]),
    (Kind::Other, &[]),
];

fn sign_at(rest: &str) -> Option<(Kind, usize)> {
    SIGNS.iter().find_map(|(kind, signs)| {
        Some((
            *kind,
            signs.iter().find(|sign| rest.starts_with(**sign))?.len(),
        ))
    })
}

fn is_letter(next: char) -> bool {
    next.is_alphanumeric() || next == '_'
}

/// Whether no name can come next, so that a sign before this place ends the name before it.
fn ends_a_name(rest: &str) -> bool {
    let rest = rest.trim_start_matches([' ', '\t']);
    sign_at(rest).is_some_and(|(kind, _)| !matches!(kind, Kind::Open | Kind::Not))
}

fn name_length(text: &str) -> usize {
    let mut length = 0;
    loop {
        length += text[length..]
            .find(|next| !is_letter(next))
            .unwrap_or(text.len() - length);
        let mut rest = text[length..].chars();
        let (Some(sign), after) = (rest.next(), rest.as_str()) else {
            return length;
        };
        let is_inside = after.starts_with(is_letter);
        let is_part = match sign {
            '#' | '$' | '@' | '\'' | '’' | '′' | '*' => true,
            '.' | '/' => is_inside,
            '-' => {
                is_inside
                    || after.starts_with([' ', '\t'])
                        && ends_a_name(after)
                        && !after.trim_start().starts_with('>')
            }
            '+' | '%' => ends_a_name(after) || sign == '+' && text[..length].ends_with('+'),
            '?' => ends_a_name(after) && !after.starts_with('.'),
            _ => false,
        };
        if !is_part {
            return length;
        }
        length += sign.len_utf8();
    }
}

/// Up to the bracket that closes the one at the start, or else to the end.
fn arguments_length(text: &str) -> usize {
    let (mut scanner, mut depth) = (Scanner::new(text, Spelling::Arrows), 0);
    while let Some(next) = scanner.rest().chars().next() {
        let quotation = matches!(next, '"' | '\'')
            .then(|| scanner.quoted_length(next))
            .flatten();
        scanner.position += quotation.unwrap_or(next.len_utf8());
        depth += i32::from(next == '(') - i32::from(next == ')');
        if depth == 0 {
            break;
        }
    }
    scanner.position
}

fn token_at(rest: &str, first: char) -> (Kind, usize) {
    let (kind, length) = match first {
        _ if is_letter(first) => (Kind::Name, name_length(rest)),
        '\'' | '"' => match Scanner::new(rest, Spelling::Arrows).quoted_length(first) {
            Some(length) => (if first == '"' { Kind::Text } else { Kind::Term }, length),
            None => return (Kind::Other, 1),
        },
        _ => return sign_at(rest).unwrap_or((Kind::Other, first.len_utf8())),
    };
    let is_keyword = ["if", "not", "and", "or", "then"]
        .iter()
        .any(|word| rest[..length].eq_ignore_ascii_case(word));
    if kind == Kind::Text || is_keyword || !rest[length..].starts_with('(') {
        return (kind, length);
    }
    (
        if first.is_lowercase() || first == '\'' {
            Kind::Term
        } else {
            Kind::Call
        },
        length + arguments_length(&rest[length..]),
    )
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token>> {
    let (mut all, mut position, mut starts_line) = (Vec::<Token>::new(), 0, true);
    while let Some(first) = text[position..].chars().next() {
        let rest = &text[position..];
        let line = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        let (kind, length) = if first.is_whitespace() || first == '\u{feff}' {
            starts_line |= matches!(first, '\n' | '\r');
            (None, first.len_utf8())
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let unclosed =
                || Error::syntax("this comment is never closed").at(text, position..position + 2);
            let length = inside.find("*/").ok_or_else(unclosed)? + 4;
            starts_line |= rest[..length].contains('\n');
            (None, length)
        } else if rest.starts_with(['%', '#']) || rest.starts_with("//") {
            let cuts_a_rule = matches!(
                sign_at(rest[1..line()].trim_start()),
                Some((Kind::Forward | Kind::Backward | Kind::Comma, _))
            );
            if cuts_a_rule && !starts_line && all.last().is_some_and(|last| last.kind == Kind::Name)
            {
                let error = Error::syntax(format!(
                    "this `{first}` may start a comment, or belong to the name before it"
                ));
                return Err(error
                    .with_help("join it to the name, or put the name in quotes")
                    .at(text, position..position + 1));
            }
            (starts_line.then_some(Kind::Comment), line())
        } else {
            let (kind, length) = token_at(rest, first);
            (Some(kind), length)
        };
        all.extend(kind.map(|kind| Token {
            kind,
            span: position..position + length,
            starts_line: std::mem::take(&mut starts_line),
        }));
        position += length;
    }
    Ok(all)
}
