//! The tokens of one line, and what can be told from them alone.

use std::ops::Range;

use super::tokens::{ArrowToken, TokenKind};
use crate::error::Error;

/// A line, or a part of one. It is never empty.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub tokens: &'a [ArrowToken],
}

pub(super) fn lines<'a>(
    text: &'a str,
    tokens: &'a [ArrowToken],
) -> impl Iterator<Item = Line<'a>> + Clone {
    let chunks = tokens.chunk_by(|_, next| !next.starts_line);
    chunks.map(move |tokens| Line { text, tokens })
}

impl<'a> Line<'a> {
    pub fn kind(self, place: usize) -> Option<TokenKind> {
        self.tokens.get(place).map(|token| token.kind)
    }

    /// Empty past the end of the line.
    pub fn spelt(self, place: usize) -> &'a str {
        let token = self.tokens.get(place);
        token.map_or("", |token| &self.text[token.span.clone()])
    }

    pub fn spellings(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.tokens.len()).map(move |place| self.spelt(place))
    }

    pub fn has(self, kind: TokenKind) -> bool {
        self.tokens.iter().any(|token| token.kind == kind)
    }

    pub fn ends_with(self, kind: TokenKind) -> bool {
        self.kind(self.tokens.len() - 1) == Some(kind)
    }

    pub fn span(self) -> Range<usize> {
        self.span_of_first(self.tokens.len())
    }

    pub fn span_of_first(self, count: usize) -> Range<usize> {
        self.tokens[0].span.start..self.tokens[count - 1].span.end
    }

    /// What is left after so many tokens, if anything is.
    pub fn after(self, count: usize) -> Option<Self> {
        let tokens = self.tokens.get(count..).filter(|rest| !rest.is_empty())?;
        Some(Self { tokens, ..self })
    }

    /// How many names stand in a row from this place on.
    pub fn names_from(self, place: usize) -> usize {
        let rest = self.tokens.iter().skip(place);
        rest.take_while(|token| token.kind == TokenKind::Name)
            .count()
    }

    pub fn is_rule(self) -> bool {
        let has_arrow = self.has(TokenKind::Forward)
            || self.has(TokenKind::Backward)
            || self.has(TokenKind::BothWays);
        let is_clause = self.has(TokenKind::Or) && self.has(TokenKind::Not);
        let is_keyword =
            |word: &str| word.eq_ignore_ascii_case("if") || word.eq_ignore_ascii_case("then");
        has_arrow || is_clause || self.tokens.len() > 1 && self.spellings().any(is_keyword)
    }

    /// `?- a.`, `a?` or `ask a`.
    pub fn is_query(self) -> bool {
        let is_asked = matches!(self.spelt(0), "ask" | "ASK" | "prove")
            && self.kind(1) == Some(TokenKind::Name);
        is_asked
            || self.kind(0) == Some(TokenKind::Question)
            || self.ends_with(TokenKind::Question) && !self.is_rule()
    }

    /// A line such as `-----`.
    pub fn is_ruler(self) -> bool {
        self.tokens.len() > 2 && self.spellings().all(|sign| matches!(sign, "-" | "=" | "*"))
    }

    /// The error that quotes the line and says `what` of it.
    pub fn refusal(self, what: &str, help: &str) -> Error {
        let message = format!("`{}` {what}", &self.text[self.span()]);
        Error::unsupported(message)
            .with_help(help)
            .at(self.text, self.span())
    }
}
