//! Rules in plain text: `a <- b & c.` as in AILog, `b, c -> a` as in courses and databases, `IF b AND c THEN a`, and
//! `~b | ~c | a`. What could be read in two ways is refused by name.
//!
//! The text is cut into `tokens`, `layout` takes away what is no rule, `rules` reads the rest, and `doubts` looks at the names.

mod doubts;
mod layout;
mod rules;
mod tokens;

use self::tokens::{Kind, Token, tokens};
use crate::error::Result;
use crate::program::Program;

pub(super) fn read(text: &str) -> Result<Program> {
    let kept = layout::without_layout(text, &tokens(text)?)?;
    rules::read(text, &kept)
}

/// What a text shows of its dialect.
#[derive(Default)]
pub(super) struct Signs {
    /// Some rule is written in a way that neither clingo nor Prolog has.
    pub has_arrows: bool,
    pub has_necks: bool,
    /// SWI-Prolog has rules of its own with `=>` and `-->`, and their head is on the left.
    pub has_prolog_arrows: bool,
    /// It has only names and rules with `:-`, and so no place for a variable.
    pub is_propositional: bool,
}

pub(super) fn signs(text: &str) -> Signs {
    // Only this reader has the comments that can be at fault.
    let Ok(all) = tokens(text) else {
        return Signs {
            has_arrows: !text.contains(":-"),
            ..Signs::default()
        };
    };
    let spelt = |token: &Token| &text[token.span.clone()];
    let is_own_rule = |line: &[Token]| {
        layout::is_rule(text, line) && line.iter().all(|token| spelt(token) != ":-")
            || spelt(&line[0]) == "TELL"
    };
    Signs {
        has_arrows: layout::lines(&all).any(is_own_rule),
        has_necks: all.iter().any(|token| spelt(token) == ":-"),
        has_prolog_arrows: all.iter().any(|token| matches!(spelt(token), "=>" | "-->")),
        is_propositional: all.iter().any(|token| spelt(token) == ":-")
            && all.iter().all(|token| {
                matches!(
                    token.kind,
                    Kind::Name | Kind::Comma | Kind::Stop | Kind::Comment
                ) || spelt(token) == ":-"
            })
            && all.iter().any(|token| {
                token.kind == Kind::Name && spelt(token).starts_with(char::is_uppercase)
            }),
    }
}
