//! The forms of a rule: a clause, `IF … THEN`, and an arrow in either direction.

use super::{RuleParser, Side, WrittenRule, disjunction};
use crate::error::{Error, Result};
use crate::formats::arrows::headings::Section;
use crate::formats::arrows::tokens::TokenKind;
use crate::formats::draft::not_horn;

impl RuleParser<'_> {
    /// `~b | ~c | a`
    pub(super) fn clause(&mut self) -> Result<WrittenRule> {
        let mut heads = Side::default();
        let mut body = Side::default();
        heads.start = self.cursor.place;
        loop {
            let is_negated = self.cursor.eat(TokenKind::Not) || self.cursor.eat_keyword("not");
            self.atom(if is_negated { &mut body } else { &mut heads }, true)?;
            let cursor = &mut self.cursor;
            if !(cursor.eat(TokenKind::Or)
                || cursor.eat_keyword_in_line("or")
                || cursor.eat_keyword_in_line("v"))
            {
                break;
            }
        }
        let error = match heads.atoms.len() + usize::from(heads.has_true) {
            _ if matches!(
                self.cursor.kind(0),
                Some(TokenKind::Forward | TokenKind::Backward)
            ) =>
            {
                disjunction()
            }
            0 => not_horn("a constraint, which is a clause with no plain atom,"),
            1 => return Ok(WrittenRule { heads, body }),
            _ => not_horn("a disjunction of two plain atoms"),
        };
        Err(self.cursor.at(heads.start, error))
    }

    pub(super) fn implication(&mut self, section: Section) -> Result<WrittenRule> {
        self.refuse_other_statements()?;
        if self.cursor.eat_keyword("if") {
            return self.if_then();
        }
        if self.cursor.eat(TokenKind::Forward) {
            return self.conclusions_of(Side::default());
        }
        let left = self.side(false)?;
        match self.cursor.kind(0) {
            Some(TokenKind::Forward) if self.cursor.text_before().ends_with('\n') => {
                let error =
                    Error::syntax("this arrow may start a fact, or go on from the line before");
                Err(self
                    .cursor
                    .here(error.with_help("write a fact without an arrow, or indent this line")))
            }
            Some(TokenKind::Forward) => {
                self.cursor.advance();
                self.conclusions_of(left)
            }
            Some(TokenKind::BothWays) => Err(self.expected("an arrow")),
            _ => {
                self.refuse_a_list(&left, section)?;
                Ok(WrittenRule {
                    heads: left,
                    body: self.backward_body()?,
                })
            }
        }
    }

    /// AILog's statements that are no rules.
    fn refuse_other_statements(&self) -> Result<()> {
        let cursor = &self.cursor;
        let word = cursor.spelt(0);
        let names_an_atom = cursor.kind(1) == Some(TokenKind::Name) && !cursor.line_ends(1);
        let error = if cursor.kind(0) == Some(TokenKind::Backward) {
            not_horn("a constraint")
        } else if matches!(word, "askable" | "assumable") && names_an_atom {
            Error::unsupported(format!(
                "an `{word}` atom is a choice, which a Horn program cannot have"
            ))
            .with_help("write it as a fact to make it true, or leave it out to make it false")
        } else {
            return Ok(());
        };
        Err(cursor.here(error))
    }

    fn if_then(&mut self) -> Result<WrittenRule> {
        let body = self.side(false)?;
        if !self.cursor.eat_word("then") {
            return Err(self.expected("`THEN`"));
        }
        self.conclusions_of(body)
    }

    fn conclusions_of(&mut self, body: Side) -> Result<WrittenRule> {
        Ok(WrittenRule {
            heads: self.side(true)?,
            body,
        })
    }

    /// With no forward arrow after it, a list is read only under a heading of facts.
    fn refuse_a_list(&self, left: &Side, section: Section) -> Result<()> {
        let cursor = &self.cursor;
        if !left.has_commas && !left.is_bracketed {
            Ok(())
        } else if cursor.kind(0) == Some(TokenKind::Backward) {
            Err(cursor.here(not_horn("a disjunctive head")))
        } else if section == Section::Facts {
            Ok(())
        } else if cursor.line_ends(0) || cursor.kind(0) == Some(TokenKind::Stop) {
            let error = Error::unsupported(
                "this list has no `->`, and may be one of attributes or of facts",
            );
            Err(cursor.at(
                left.start,
                error.with_help("put `Attributes:` or `Facts:` before it"),
            ))
        } else {
            Err(self.expected("`->`"))
        }
    }

    fn backward_body(&mut self) -> Result<Side> {
        let arrow = self.cursor.place;
        let has_arrow =
            self.cursor.eat(TokenKind::Backward) || self.cursor.eat_keyword_in_line("if");
        if !has_arrow || self.cursor.kind(0) == Some(TokenKind::Stop) {
            return Ok(Side::default());
        }
        // In a file without full stops, this could be a fact or a rule that goes on.
        if self.cursor.line_ends(0) && !self.style.has_full_stops {
            let error =
                Error::syntax("the arrow ends its line").with_help("write a fact without an arrow");
            return Err(self.cursor.at(arrow, error));
        }
        self.side(false)
    }
}
