//! The names and signs of an arrow file. A sign that stands inside a name is part of it.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::formats::remark::Notes;
use crate::lex::{Scanner, Spelling, is_accent};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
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

impl TokenKind {
    pub fn is_atom(self) -> bool {
        matches!(self, Self::Name | Self::Term | Self::Text | Self::Call)
    }
}

#[derive(Clone)]
pub(super) struct ArrowToken {
    pub kind: TokenKind,
    pub span: Range<usize>,
    pub starts_line: bool,
}

/// Of two that start alike, the longer comes first.
const SIGNS: [(TokenKind, &[&str]); 16] = [
    (TokenKind::BothWays, &["<->", "<=>", "↔", "⇔"]),
    (TokenKind::Backward, &["<--", "<-", "←", "⟵", ":-", "⇐"]),
    (
        TokenKind::Forward,
        &["-->", "->", "==>", "=>", "→", "⟶", "⇒", "⟹"],
    ),
    (TokenKind::And, &["&&", "&", "∧", "^", "/\\", "+"]),
    (TokenKind::Comma, &[","]),
    (TokenKind::Or, &["||", "|", "∨", "\\/"]),
    (TokenKind::Question, &["?-", "?"]),
    (TokenKind::Not, &["~", "¬", "\\+", "-", "!"]),
    (TokenKind::Open, &["(", "{", "["]),
    (TokenKind::Close, &[")", "}", "]"]),
    (TokenKind::Stop, &["."]),
    (TokenKind::Semicolon, &[";"]),
    (TokenKind::Colon, &[":"]),
    (TokenKind::Equals, &["="]),
    (TokenKind::True, &["⊤", "∅"]),
    (TokenKind::False, &["⊥"]),
];

fn sign_at(rest: &str) -> Option<(TokenKind, usize)> {
    SIGNS.iter().find_map(|(kind, signs)| {
        Some((
            *kind,
            signs.iter().find(|sign| rest.starts_with(**sign))?.len(),
        ))
    })
}

fn is_letter(next: char) -> bool {
    next.is_alphanumeric() || next == '_' || is_accent(next)
}

/// Whether no name can come next, so that a sign before this place ends the name before it.
fn ends_a_name(rest: &str) -> bool {
    let rest = rest.trim_start_matches([' ', '\t']);
    sign_at(rest).is_some_and(|(kind, _)| !matches!(kind, TokenKind::Open | TokenKind::Not))
}

/// Whether the sign between `name` and `after` is a part of the name.
fn belongs_to_name(name: &str, sign: char, after: &str) -> bool {
    let is_inside = after.starts_with(is_letter);
    match sign {
        '#' | '$' | '@' | '\'' | '’' | '′' | '*' => true,
        '.' | '/' => is_inside,
        // `has-fur`, and the ion in `Cl- -> salt`.
        '-' => is_inside || after.starts_with([' ', '\t']) && ends_a_name(after),
        // `Na+ + Cl-`, and `C++`.
        '+' => ends_a_name(after) || name.ends_with('+'),
        '%' => ends_a_name(after),
        '?' => ends_a_name(after) && !after.starts_with('.'),
        _ => false,
    }
}

fn name_length(text: &str) -> usize {
    let mut length = 0;
    loop {
        length += text[length..]
            .find(|next| !is_letter(next))
            .unwrap_or(text.len() - length);
        let mut rest = text[length..].chars();
        let Some(sign) = rest.next() else {
            return length;
        };
        if !belongs_to_name(&text[..length], sign, rest.as_str()) {
            return length;
        }
        length += sign.len_utf8();
    }
}

/// Up to the bracket that closes the one at the start, or else to the end.
fn arguments_length(text: &str) -> usize {
    let mut scanner = Scanner::new(text, Spelling::Arrows);
    let mut depth = 0;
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

fn token_at(rest: &str, first: char) -> (TokenKind, usize) {
    let (kind, length) = match first {
        _ if is_letter(first) => (TokenKind::Name, name_length(rest)),
        '\'' | '"' => match Scanner::new(rest, Spelling::Arrows).quoted_length(first) {
            Some(length) => (
                if first == '"' {
                    TokenKind::Text
                } else {
                    TokenKind::Term
                },
                length,
            ),
            None => return (TokenKind::Other, 1),
        },
        _ => return sign_at(rest).unwrap_or((TokenKind::Other, first.len_utf8())),
    };
    let is_keyword = ["if", "not", "and", "or", "then"]
        .iter()
        .any(|word| rest[..length].eq_ignore_ascii_case(word));
    if kind == TokenKind::Text || is_keyword || !rest[length..].starts_with('(') {
        return (kind, length);
    }
    let is_term = first.is_lowercase() || first == '\'';
    let kind = if is_term {
        TokenKind::Term
    } else {
        TokenKind::Call
    };
    (kind, length + arguments_length(&rest[length..]))
}

pub(super) fn tokens(text: &str, notes: &mut Notes) -> Result<Vec<ArrowToken>> {
    let mut all = Vec::<ArrowToken>::new();
    let mut position = 0;
    let mut starts_line = true;
    while let Some(first) = text[position..].chars().next() {
        let rest = &text[position..];
        let (kind, length) = if first.is_whitespace() || first == '\u{feff}' {
            starts_line |= first == '\n';
            (None, first.len_utf8())
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let unclosed =
                || Error::syntax("this comment is never closed").at(text, position..position + 2);
            let length = inside.find("*/").ok_or_else(unclosed)? + "/**/".len();
            starts_line |= rest[..length].contains('\n');
            (None, length)
        } else if let Some(sign) = COMMENT_SIGNS
            .into_iter()
            .find(|sign| rest.starts_with(sign))
        {
            let length = rest.find('\n').unwrap_or(rest.len());
            let before = if starts_line { None } else { all.last() };
            check_comment(text, sign, position..position + length, before, notes)?;
            (starts_line.then_some(TokenKind::Comment), length)
        } else {
            let (kind, length) = token_at(rest, first);
            (Some(kind), length)
        };
        if let Some(kind) = kind {
            let span = position..position + length;
            all.push(ArrowToken {
                kind,
                span,
                starts_line,
            });
            starts_line = false;
        }
        position += length;
    }
    Ok(all)
}

const COMMENT_SIGNS: [&str; 3] = ["%", "#", "//"];

/// The sign of a comment can be meant as part of a name, as in `Seat #` and `#Units`. `before` is the token to its left.
fn check_comment(
    text: &str,
    sign: &str,
    comment: Range<usize>,
    before: Option<&ArrowToken>,
    notes: &mut Notes,
) -> Result<()> {
    let content = &text[comment.start + sign.len()..comment.end];
    let follows = |kinds: &[TokenKind]| before.is_some_and(|token| kinds.contains(&token.kind));
    let rule_goes_on = matches!(
        sign_at(content.trim_start()),
        Some((
            TokenKind::Forward | TokenKind::Backward | TokenKind::Comma,
            _
        ))
    );
    if follows(&[TokenKind::Name]) && rule_goes_on {
        let message = format!("this `{sign}` may start a comment, or belong to the name before it");
        return Err(Error::syntax(message)
            .with_help("join it to the name, or put the name in quotes")
            .at(text, comment.start..comment.start + sign.len()));
    }
    let touches_a_word =
        content.starts_with(is_letter) || text[..comment.start].ends_with(is_letter);
    let stands_for_a_name = follows(&[
        TokenKind::Forward,
        TokenKind::Backward,
        TokenKind::And,
        TokenKind::Comma,
        TokenKind::Or,
        TokenKind::Open,
    ]);
    if touches_a_word || stands_for_a_name {
        notes.add(
            "skipped as a comment, though a name in quotes may be meant",
            comment,
        );
    }
    Ok(())
}
