//! Labels and bullets at the start of a line.

use super::headings;
use super::line::Line;
use super::tokens::TokenKind;

/// A longer row of words before a colon is prose.
const MOST_WORDS: usize = 3;

/// How many tokens the line's label has. A label is never the whole line.
pub(super) fn length(line: Line) -> usize {
    let label = before_a_colon(line)
        .or_else(|| numbering(line))
        .or_else(|| in_brackets(line))
        .or_else(|| bullet(line));
    label
        .filter(|&length| length < line.tokens.len())
        .unwrap_or(0)
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// `7` or `R7`.
fn is_numbered(word: &str) -> bool {
    is_number(word.trim_start_matches(char::is_alphabetic))
}

fn has_a_blank_after(line: Line, place: usize) -> bool {
    line.text[line.tokens[place].span.end..].starts_with([' ', '\t'])
}

/// `R1:` and `Rule 2:`, or before a rule any words that are no heading.
fn before_a_colon(line: Line) -> Option<usize> {
    let words = line.names_from(0);
    if !(1..=MOST_WORDS).contains(&words) || line.kind(words) != Some(TokenKind::Colon) {
        return None;
    }
    let names_a_rule =
        line.after(words)?.is_rule() && headings::made_of(line.spellings().take(words)).is_none();
    (is_numbered(line.spelt(words - 1)) || names_a_rule).then_some(words + 1)
}

/// `3.`, `4)` or `R5)`.
fn numbering(line: Line) -> Option<usize> {
    let is_label = match line.spelt(1) {
        ")" => is_numbered(line.spelt(0)),
        // `1. 2. 3.` is three facts.
        "." => {
            is_number(line.spelt(0))
                && has_a_blank_after(line, 1)
                && (line.is_rule() || !line.ends_with(TokenKind::Stop))
        }
        _ => false,
    };
    is_label.then_some(2)
}

/// `(6)` or `[R7]`, unless it is the first premise of a rule.
fn in_brackets(line: Line) -> Option<usize> {
    let is_bracketed = matches!(line.spelt(0), "(" | "[") && matches!(line.spelt(2), ")" | "]");
    let is_a_premise = matches!(line.kind(3), Some(TokenKind::Forward | TokenKind::And));
    (is_bracketed && is_numbered(line.spelt(1)) && !is_a_premise).then_some(3)
}

fn bullet(line: Line) -> Option<usize> {
    let is_bullet = match line.spelt(0) {
        "*" | "•" => true,
        // Before a clause, it would be a negation.
        "-" => has_a_blank_after(line, 0) && !line.has(TokenKind::Or),
        _ => false,
    };
    is_bullet.then_some(1)
}
