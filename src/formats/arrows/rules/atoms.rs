//! The atoms on one side of a rule.

use super::{KEYWORDS, Reader, Side};
use crate::error::{Error, Result};
use crate::formats::arrows::doubts::Use;
use crate::formats::arrows::layout::Section;
use crate::formats::arrows::tokens::Kind;
use crate::formats::draft::not_horn;
use crate::program::atom::{Scanner, Spelling, for_name};

impl<'a> Reader<'a> {
    pub(super) fn side(&mut self, is_conclusion: bool) -> Result<Side> {
        let mut side = Side {
            start: self.next,
            is_bracketed: self.eat(Kind::Open),
            ..Side::default()
        };
        if side.is_bracketed && !is_conclusion && self.eat(Kind::Close) {
            return Ok(side);
        }
        loop {
            self.atom(&mut side, false)?;
            if self.kind(0) == Some(Kind::Comma) && self.is_word(1, "then") {
                self.next += 1;
            }
            // In `a -> b, c -> d` there is just one way to give each arrow a name on both sides.
            let ends_the_rule = self.kind(0) == Some(Kind::Comma)
                && !side.is_bracketed
                && is_conclusion
                && (side.atoms.len() == 1
                    && self.kind(2) == Some(Kind::Forward)
                    && !self.line_ends(2)
                    || self.line_ends(1) && self.open > 0);
            side.has_commas |= self.kind(0) == Some(Kind::Comma);
            let is_word = self.sees_keyword("and") && (self.has_phrases || !self.line_ends(0));
            if ends_the_rule
                || !(self.skip_if(is_word) || self.eat(Kind::And) || self.eat(Kind::Comma))
            {
                break;
            }
        }
        if side.is_bracketed && !self.eat(Kind::Close) {
            Err(self.expected("a closing bracket"))
        } else {
            Ok(side)
        }
    }

    pub(super) fn atom(&mut self, side: &mut Side, is_in_a_clause: bool) -> Result<()> {
        let (Some(kind), spelt) = (self.kind(0), self.spelt(0)) else {
            return Err(self.expected("an atom"));
        };
        let mut scanner = Scanner::new(self.text, Spelling::Arrows);
        scanner.position = self.tokens[self.next].0.span.start;
        let name = match kind {
            _ if kind == Kind::Not || self.sees_keyword("not") => return Err(scanner.negation()),
            Kind::True => "true",
            Kind::False => "false",
            Kind::Term => scanner.atom()?,
            Kind::Text => &for_name(&scanner.quoted('"')?),
            Kind::Call => {
                let error = Error::unsupported(format!(
                    "`{spelt}` may be a list of attributes, or a first-order formula"
                ));
                return Err(self.at(
                    self.next,
                    error.with_help("leave a list out; put a name in quotes, or start a ground atom in lower case"),
                ));
            }
            Kind::Name => &self.name(is_in_a_clause)?,
            _ => return Err(self.expected("an atom")),
        };
        self.next += 1;
        match name {
            "true" => side.has_true = true,
            _ => side.atoms.push(self.draft.atoms.intern(name)),
        }
        Ok(())
    }

    /// Goes to the last word of the name.
    pub(super) fn name(&mut self, is_in_a_clause: bool) -> Result<String> {
        let (first, starts_line) = (self.tokens[self.next].0.span.clone(), self.line_ends(0));
        let ends_it = |reader: &Self| {
            KEYWORDS.iter().any(|word| reader.is_word(1, word))
                || is_in_a_clause && reader.is_word(1, "v")
        };
        while self.kind(1) == Some(Kind::Name) && !self.line_ends(1) && !ends_it(self) {
            self.next += 1;
        }
        let span = first.start..self.tokens[self.next].0.span.end;
        let name = &self.text[span.clone()];
        if span != first && !self.has_phrases {
            let error = Error::unsupported(format!("`{name}` may be one name or several"));
            return Err(error
                .with_help(format!(
                    "put `,` between names, or write `'{name}'` for one"
                ))
                .at(self.text, span));
        } else if span != first
            && name
                .split_whitespace()
                .any(|word| word.eq_ignore_ascii_case("else"))
        {
            return Err(not_horn("ELSE, which is a negation,").at(self.text, span));
        }
        let is_alone = starts_line
            && self.line_ends(1)
            && !self.is_word(1, "then")
            && self.tokens[self.next].1 == Section::Rules;
        self.names
            .entry(name)
            .or_insert(Use {
                span,
                is_in_a_rule: false,
            })
            .is_in_a_rule |= !is_alone;
        Ok(match name {
            "True" | "TRUE" => "true".to_owned(),
            "False" | "FALSE" => "false".to_owned(),
            _ => for_name(&name.split_whitespace().collect::<Vec<_>>().join(" ")),
        })
    }
}
