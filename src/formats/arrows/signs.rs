//! What a text shows of its dialect, without being read.

use std::ops::Range;

use super::line::{Line, lines};
use super::tokens::{ArrowToken, TokenKind, tokens};
use crate::formats::remark::Notes;

#[derive(Default)]
pub(in crate::formats) struct Signs {
    /// Some rule is written in a way that neither clingo nor Prolog has.
    pub has_arrows: bool,
    /// It has `:-`.
    pub has_necks: bool,
    /// SWI-Prolog has rules of its own with `=>` and `-->`, and their head is on the left.
    pub has_prolog_arrows: bool,
    /// It has only names and rules with `:-`, so a name with a capital is no variable.
    pub is_propositional: bool,
    /// In a text without `:-`, the first line that is no fact of clingo's or Prolog's either.
    pub unlike_a_clause: Option<Range<usize>>,
}

pub(in crate::formats) fn signs(text: &str) -> Signs {
    // Only this reader has the comments that can be at fault.
    let Ok(all) = tokens(text, &mut Notes::default()) else {
        return Signs {
            has_arrows: !text.contains(":-"),
            ..Signs::default()
        };
    };
    let spelt = |token: &ArrowToken| &text[token.span.clone()];
    let is_neck = |token: &ArrowToken| spelt(token) == ":-";
    let is_own_rule = |line: Line| line.is_rule() && !line.tokens.iter().any(is_neck);
    let is_plain = |token: &ArrowToken| {
        is_neck(token)
            || matches!(
                token.kind,
                TokenKind::Name | TokenKind::Comma | TokenKind::Stop | TokenKind::Comment
            )
    };
    let has_a_capital = |token: &ArrowToken| {
        token.kind == TokenKind::Name && spelt(token).starts_with(char::is_uppercase)
    };
    let has_necks = all.iter().any(is_neck);
    Signs {
        has_arrows: lines(text, &all).any(|line| is_own_rule(line) || line.spelt(0) == "TELL"),
        has_necks,
        has_prolog_arrows: all.iter().any(|token| matches!(spelt(token), "=>" | "-->")),
        is_propositional: has_necks && all.iter().all(is_plain) && all.iter().any(has_a_capital),
        unlike_a_clause: if has_necks {
            None
        } else {
            unlike_a_fact(text, &all)
        },
    }
}

fn unlike_a_fact(text: &str, all: &[ArrowToken]) -> Option<Range<usize>> {
    let mut content = lines(text, all).filter(|line| line.kind(0) != Some(TokenKind::Comment));
    let has_full_stops = all.iter().any(|token| token.kind == TokenKind::Stop);
    let is_foreign = |line: &Line| {
        let has_words_in_a_row = line
            .tokens
            .windows(2)
            .any(|pair| pair.iter().all(|token| token.kind.is_atom()));
        let has_other_signs = [TokenKind::Colon, TokenKind::Equals, TokenKind::Other]
            .into_iter()
            .any(|kind| line.has(kind));
        has_words_in_a_row || has_other_signs
    };
    let odd = content.clone().find(is_foreign);
    if odd.is_none() && !has_full_stops {
        return content.next().map(Line::span);
    }
    odd.map(Line::span)
}
