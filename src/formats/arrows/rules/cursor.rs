//! A place among the tokens of the rules. `ahead` counts tokens from there.

use std::ops::Range;

use crate::error::Error;
use crate::formats::arrows::headings::Section;
use crate::formats::arrows::tokens::{ArrowToken, TokenKind};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    tokens: &'a [(ArrowToken, Section)],
    pub place: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, tokens: &'a [(ArrowToken, Section)]) -> Self {
        Self {
            text,
            tokens,
            place: 0,
        }
    }

    fn token(&self, ahead: usize) -> Option<&'a ArrowToken> {
        self.tokens.get(self.place + ahead).map(|(token, _)| token)
    }

    pub fn section(&self) -> Section {
        let next = self.tokens.get(self.place);
        next.map_or(Section::Rules, |&(_, section)| section)
    }

    pub fn kind(&self, ahead: usize) -> Option<TokenKind> {
        self.token(ahead).map(|token| token.kind)
    }

    pub fn spelt(&self, ahead: usize) -> &'a str {
        self.token(ahead)
            .map_or("", |token| &self.text[token.span.clone()])
    }

    /// Of the next token, or else the end of the text.
    pub fn span(&self) -> Range<usize> {
        let end = || self.text.trim_end().len();
        self.token(0)
            .map_or_else(|| end()..end(), |token| token.span.clone())
    }

    pub fn text_before(&self) -> &'a str {
        &self.text[..self.span().start]
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.spelt(ahead).eq_ignore_ascii_case(word)
    }

    /// Whether a line ends before that token.
    pub fn line_ends(&self, ahead: usize) -> bool {
        self.token(ahead).is_none_or(|token| token.starts_line)
    }

    /// A keyword counts only before an atom, so that it can be a name too.
    pub fn sees_keyword(&self, word: &str) -> bool {
        let starts_an_atom = |kind: TokenKind| {
            kind.is_atom() || matches!(kind, TokenKind::Open | TokenKind::Not | TokenKind::True)
        };
        self.is_word(0, word) && self.kind(1).is_some_and(starts_an_atom)
    }

    pub fn advance(&mut self) {
        self.place += 1;
    }

    pub fn advanced(mut self) -> Self {
        self.advance();
        self
    }

    pub fn skip_if(&mut self, condition: bool) -> bool {
        self.place += usize::from(condition);
        condition
    }

    pub fn eat(&mut self, kind: TokenKind) -> bool {
        self.skip_if(self.kind(0) == Some(kind))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.skip_if(self.is_word(0, word))
    }

    pub fn eat_keyword(&mut self, word: &str) -> bool {
        self.skip_if(self.sees_keyword(word))
    }

    /// As [`Self::eat_keyword`], for one that joins two things in a line.
    pub fn eat_keyword_in_line(&mut self, word: &str) -> bool {
        !self.line_ends(0) && self.eat_keyword(word)
    }

    pub fn here(&self, error: Error) -> Error {
        error.at(self.text, self.span())
    }

    pub fn at(&self, place: usize, error: Error) -> Error {
        Self { place, ..*self }.here(error)
    }

    /// How far ahead each token is, up to the end of the line or the rule, or to the bracket that closes an earlier one.
    fn rest_of_rule(&self) -> impl Iterator<Item = usize> {
        let mut depth = 0;
        (0..).take_while(move |&ahead| {
            match self.kind(ahead) {
                None | Some(TokenKind::Stop | TokenKind::Semicolon) => return false,
                Some(TokenKind::Open) => depth += 1,
                Some(TokenKind::Close) => depth -= 1,
                _ => {}
            }
            depth >= 0 && (ahead == 0 || !self.line_ends(ahead))
        })
    }

    fn is_arrow(&self, ahead: usize) -> bool {
        matches!(
            self.kind(ahead),
            Some(TokenKind::Forward | TokenKind::Backward)
        ) || self.is_word(ahead, "if")
    }

    fn is_or(&self, ahead: usize) -> bool {
        self.kind(ahead) == Some(TokenKind::Or) || self.is_word(ahead, "or")
    }

    /// Whether more than a fact comes next.
    pub fn sees_a_rule(&self) -> bool {
        self.rest_of_rule()
            .any(|ahead| self.is_arrow(ahead) || self.is_or(ahead))
    }

    /// Whether an "or" comes before any arrow. After a negation, the letter `v` is one too.
    pub fn sees_a_clause(&self) -> bool {
        let is_negated = self.kind(0) == Some(TokenKind::Not);
        let mut before_an_arrow = self
            .rest_of_rule()
            .take_while(|&ahead| !self.is_arrow(ahead));
        before_an_arrow.any(|ahead| self.is_or(ahead) || is_negated && self.is_word(ahead, "v"))
    }
}
