//! The atoms on one side of a rule.

use std::ops::Range;

use super::{RuleParser, Side};
use crate::error::{Error, Result};
use crate::formats::arrows::doubts::Use;
use crate::formats::arrows::headings::Section;
use crate::formats::arrows::tokens::TokenKind;
use crate::formats::foreign::unknown_notation;
use crate::lex::{Scanner, Spelling, for_name};

const KEYWORDS: [&str; 5] = ["if", "then", "and", "or", "not"];
/// Words of logic that are not read. Inside a name, one would hide what its rule says.
const CONNECTIVES: &str =
    "ELSE OTHERWISE UNLESS EXCEPT BUT NOR XOR NAND IFF IMPLIES EITHER NEITHER";
/// These count only in capitals among small letters, since `noise when braking` is a fair name.
const MARKED_CONNECTIVES: &str = "WHEN WHENEVER WHILE UNTIL WITHOUT PROVIDED BECAUSE ONLY NO NEVER";

fn connective_in(phrase: &str) -> Option<&str> {
    let has_small_letters = phrase.contains(char::is_lowercase);
    phrase.split_whitespace().find(|&word| {
        CONNECTIVES
            .split(' ')
            .any(|own| own.eq_ignore_ascii_case(word))
            || has_small_letters && MARKED_CONNECTIVES.split(' ').any(|own| own == word)
    })
}

impl RuleParser<'_> {
    pub(super) fn side(&mut self, is_conclusion: bool) -> Result<Side> {
        let mut side = Side {
            start: self.cursor.place,
            is_bracketed: self.cursor.eat(TokenKind::Open),
            ..Side::default()
        };
        if side.is_bracketed && !is_conclusion && self.cursor.eat(TokenKind::Close) {
            return Ok(side);
        }
        loop {
            self.atom(&mut side, false)?;
            // `IF a, THEN b`
            if self.cursor.is_word(1, "then") {
                self.cursor.eat(TokenKind::Comma);
            }
            let sees_comma = self.cursor.kind(0) == Some(TokenKind::Comma);
            side.has_commas |= sees_comma;
            let rule_ends = sees_comma && is_conclusion && self.comma_ends_the_rule(&side);
            if rule_ends || !self.eat_conjunction() {
                break;
            }
        }
        if side.is_bracketed && !self.cursor.eat(TokenKind::Close) {
            return Err(self.expected("a closing bracket"));
        }
        Ok(side)
    }

    fn comma_ends_the_rule(&self, conclusions: &Side) -> bool {
        let cursor = &self.cursor;
        // In `a -> b, c -> d` there is just one way to give each arrow a name on both sides.
        let next_rule_starts = conclusions.atoms.len() == 1
            && cursor.kind(2) == Some(TokenKind::Forward)
            && !cursor.line_ends(2);
        let ends_a_line_of_a_set = cursor.line_ends(1) && self.open > 0;
        !conclusions.is_bracketed && (next_rule_starts || ends_a_line_of_a_set)
    }

    fn eat_conjunction(&mut self) -> bool {
        let cursor = &mut self.cursor;
        let may_be_a_word = self.style.has_phrases || !cursor.line_ends(0);
        may_be_a_word && cursor.eat_keyword("and")
            || cursor.eat(TokenKind::And)
            || cursor.eat(TokenKind::Comma)
    }

    pub(super) fn atom(&mut self, side: &mut Side, is_in_a_clause: bool) -> Result<()> {
        let mut scanner = Scanner::new(self.cursor.text, Spelling::Arrows);
        scanner.position = self.cursor.span().start;
        let name = match self.cursor.kind(0) {
            Some(TokenKind::Not) => return Err(scanner.negation()),
            _ if self.cursor.sees_keyword("not") => return Err(scanner.negation()),
            Some(TokenKind::True) => "true",
            Some(TokenKind::False) => "false",
            Some(TokenKind::Term) => scanner.atom()?,
            Some(TokenKind::Text) => &for_name(&scanner.quoted('"')?),
            Some(TokenKind::Call) => {
                let call = self.cursor.spelt(0);
                let error = Error::unsupported(format!(
                    "`{call}` may be a list of attributes, or a first-order formula"
                ));
                let help =
                    "leave a list out; put a name in quotes, or start a ground atom in lower case";
                return Err(self.cursor.here(error.with_help(help)));
            }
            Some(TokenKind::Name) => &self.name(is_in_a_clause)?,
            _ => return Err(self.expected("an atom")),
        };
        self.cursor.advance();
        match name {
            "true" => side.has_true = true,
            _ => side.atoms.push(self.draft.atoms.intern(name)),
        }
        Ok(())
    }

    /// Goes to the last of the words in a row, and gives where they stand.
    fn words(&mut self, is_in_a_clause: bool) -> Range<usize> {
        let cursor = &mut self.cursor;
        let start = cursor.span().start;
        while cursor.kind(1) == Some(TokenKind::Name) && !cursor.line_ends(1) {
            let is_keyword = KEYWORDS.iter().any(|word| cursor.is_word(1, word));
            if is_keyword || is_in_a_clause && cursor.is_word(1, "v") {
                break;
            }
            cursor.advance();
        }
        start..cursor.span().end
    }

    /// Goes to the last word of the name.
    fn name(&mut self, is_in_a_clause: bool) -> Result<String> {
        let starts_line = self.cursor.line_ends(0);
        let span = self.words(is_in_a_clause);
        let cursor = &self.cursor;
        let name = &cursor.text[span.clone()];
        let words: Vec<&str> = name.split_whitespace().collect();
        if words.len() > 1 {
            if let Some(word) = connective_in(name) {
                let error = unknown_notation(Some(&format!("a Horn rule has no `{word}`")));
                let help = format!("if `{name}` is one name, put it in quotes");
                return Err(error.with_help(help).at(cursor.text, span));
            }
            if !self.names.contains_key(name) {
                self.notes.add("read as one name", span.clone());
            }
        }
        let ends_line = cursor.line_ends(1) && !cursor.is_word(1, "then");
        let is_alone = starts_line && ends_line && cursor.section() == Section::Rules;
        let own = self.names.entry(name).or_insert(Use {
            span,
            is_in_a_rule: false,
        });
        own.is_in_a_rule |= !is_alone;
        Ok(match name {
            "True" | "TRUE" => "true".to_owned(),
            "False" | "FALSE" => "false".to_owned(),
            _ => for_name(&words.join(" ")),
        })
    }
}
