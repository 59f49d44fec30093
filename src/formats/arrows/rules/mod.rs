//! The rules of an arrow file. This module finds where each starts and ends; `forms` and `atoms` read what is between.
//!
//! ```text
//! rule   = side [backward side] | [side] forward side | "if" side "then" side | side "if" side | clause
//! side   = atom {conjunction atom}, perhaps in brackets
//! clause = ["not"] atom {"or" ["not"] atom}, with one atom that has no "not"
//! ```

mod atoms;
mod cursor;
mod forms;

use self::cursor::Cursor;
use super::doubts::{self, NameUses, RuleStyle};
use super::headings::Section;
use super::tokens::{ArrowToken, TokenKind};
use crate::error::{Error, Result};
use crate::formats::draft::{ProgramDraft, not_horn};
use crate::formats::foreign::unknown_notation;
use crate::formats::remark::Notes;
use crate::program::Program;
use crate::program::sparse::Atom;

struct RuleParser<'a> {
    cursor: Cursor<'a>,
    draft: ProgramDraft,
    names: NameUses<'a>,
    style: RuleStyle,
    /// The brackets that are open round whole rules.
    open: usize,
    /// Until a rule has been read to its end, nothing shows that the text is in this notation at all.
    has_read_a_rule: bool,
    notes: &'a mut Notes,
}

/// The atoms on one side of an arrow.
#[derive(Default)]
struct Side {
    atoms: Vec<Atom>,
    /// The place of its first token.
    start: usize,
    /// `true` is left out of `atoms`, since a body is the same without it.
    has_true: bool,
    has_commas: bool,
    is_bracketed: bool,
}

struct WrittenRule {
    heads: Side,
    body: Side,
}

pub(super) fn read(
    text: &str,
    tokens: &[(ArrowToken, Section)],
    notes: &mut Notes,
) -> Result<Program> {
    let cursor = Cursor::new(text, tokens);
    let has_word = |word: &str| (0..tokens.len()).any(|place| cursor.is_word(place, word));
    let style = RuleStyle {
        has_full_stops: tokens
            .iter()
            .any(|(token, _)| token.kind == TokenKind::Stop),
        has_phrases: has_word("if") && has_word("then"),
    };
    let mut reader = RuleParser {
        cursor,
        draft: ProgramDraft::default(),
        names: NameUses::default(),
        style,
        open: 0,
        has_read_a_rule: false,
        notes,
    };
    while reader.cursor.kind(0).is_some() {
        reader.statement()?;
    }
    if reader.open > 0 {
        return Err(reader.expected("a closing bracket"));
    }
    doubts::check(text, &reader.names, style)?;
    Ok(reader.draft.finish())
}

fn disjunction() -> Error {
    not_horn("a disjunction").with_help("write one rule for each alternative")
}

impl RuleParser<'_> {
    fn expected(&self, what: &str) -> Error {
        let cursor = &self.cursor;
        let mismatch = |found: &str| {
            let message = format!("expected {what}, and found {found}");
            if self.has_read_a_rule {
                Error::syntax(message)
            } else {
                unknown_notation(Some(&message))
            }
        };
        cursor.here(match cursor.kind(0) {
            _ if cursor.is_word(0, "or") => disjunction(),
            Some(TokenKind::Or | TokenKind::Semicolon) => disjunction(),
            Some(TokenKind::BothWays) => {
                not_horn("an equivalence").with_help("write a rule for each direction")
            }
            Some(TokenKind::Forward) if !cursor.line_ends(0) => {
                Error::unsupported("with a second arrow, it is not clear where one rule ends")
                    .with_help("put each rule on a line of its own")
            }
            Some(_) => mismatch(&format!("`{}`", cursor.spelt(0))),
            None => mismatch("the end of the text"),
        })
    }

    fn statement(&mut self) -> Result<()> {
        while self.opens_rules() {
            self.cursor.advance();
            self.open += 1;
        }
        let section = self.cursor.section();
        let has_no_sign = !self.cursor.sees_a_rule();
        let WrittenRule { heads, body } = if self.cursor.sees_a_clause() {
            self.clause()?
        } else {
            self.implication(section)?
        };
        let atoms = &mut self.draft.atoms;
        if heads.atoms.iter().any(|&head| atoms.name(head) == "false") {
            return Err(self.cursor.at(heads.start, not_horn("a constraint")));
        }
        let truth = heads.has_true.then(|| atoms.intern("true"));
        for head in heads.atoms.into_iter().chain(truth) {
            self.draft.rules.push(head, body.atoms.iter().copied());
        }
        let is_fact = has_no_sign && body.atoms.is_empty();
        self.end_of_rule(section, is_fact)?;
        self.has_read_a_rule |= !is_fact;
        Ok(())
    }

    /// Whether the bracket that comes next is round whole rules, and not round one side.
    fn opens_rules(&self) -> bool {
        let inside = self.cursor.advanced();
        self.cursor.kind(0) == Some(TokenKind::Open)
            && (inside.line_ends(0) || inside.sees_a_rule())
    }

    fn end_of_rule(&mut self, section: Section, is_fact: bool) -> Result<()> {
        let was_bracketed = self.close_brackets();
        let cursor = &mut self.cursor;
        // `(~a | b) & (~b | c)`
        let is_listed = was_bracketed && (cursor.eat_word("and") || cursor.eat(TokenKind::And));
        let has_ended = if cursor.kind(0) == Some(TokenKind::Semicolon) {
            cursor.skip_if(is_fact || section == Section::Tell || semicolon_ends_a_rule(cursor))
        } else {
            is_listed
                || cursor.eat(TokenKind::Stop)
                || cursor.eat(TokenKind::Comma)
                || cursor.line_ends(0)
        };
        if !has_ended {
            return Err(self.expected("an arrow, `&`, `,`, `.` or the end of the line"));
        }
        self.close_brackets();
        Ok(())
    }

    /// Says whether there were any.
    fn close_brackets(&mut self) -> bool {
        let before = self.open;
        while self.open > 0 && self.cursor.eat(TokenKind::Close) {
            self.open -= 1;
        }
        self.open < before
    }
}

/// It may mean "or", unless a whole rule follows, or it clings to the last word of its line.
fn semicolon_ends_a_rule(cursor: &Cursor) -> bool {
    let after = cursor.advanced();
    if after.line_ends(0) {
        !cursor.text_before().ends_with([' ', '\t'])
    } else {
        after.sees_a_rule()
    }
}
