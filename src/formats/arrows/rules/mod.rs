//! The rules of an arrow file.
//!
//! ```text
//! rule   = side [backward side] | [side] forward side | "if" side "then" side | side "if" side | clause
//! side   = atom {conjunction atom}, perhaps in brackets
//! clause = ["not"] atom {"or" ["not"] atom}, with one atom that has no "not"
//! ```

mod atoms;

use super::doubts::{self, Names};
use super::layout::Section;
use super::tokens::{Kind, Token};
use crate::error::{Error, Result};
use crate::formats::draft::{Draft, not_horn};
use crate::program::Program;
use crate::program::sparse::Atom;

struct Reader<'a> {
    text: &'a str,
    tokens: &'a [(Token, Section)],
    next: usize,
    draft: Draft,
    names: Names<'a>,
    has_full_stops: bool,
    /// With `IF … THEN`, words in a row are one name.
    has_phrases: bool,
    /// The brackets that are open round whole rules.
    open: usize,
}

/// The atoms on one side of an arrow.
#[derive(Default)]
struct Side {
    atoms: Vec<Atom>,
    start: usize,
    /// `true` is left out of `atoms`, since a body is the same without it.
    has_true: bool,
    has_commas: bool,
    is_bracketed: bool,
}

const KEYWORDS: [&str; 5] = ["if", "then", "and", "or", "not"];

pub(super) fn read(text: &str, tokens: &[(Token, Section)]) -> Result<Program> {
    let has_full_stops = tokens.iter().any(|(token, _)| token.kind == Kind::Stop);
    let has_word = |word: &str| {
        tokens
            .iter()
            .any(|(token, _)| text[token.span.clone()].eq_ignore_ascii_case(word))
    };
    let has_phrases = has_word("if") && has_word("then");
    let mut reader = Reader {
        text,
        tokens,
        next: 0,
        draft: Draft::default(),
        names: Names::default(),
        has_full_stops,
        has_phrases,
        open: 0,
    };
    while reader.next < tokens.len() {
        reader.statement()?;
    }
    if reader.open > 0 {
        return Err(reader.expected("a closing bracket"));
    }
    doubts::check(text, &reader.names, has_full_stops)?;
    Ok(reader.draft.finish())
}

impl<'a> Reader<'a> {
    fn kind(&self, ahead: usize) -> Option<Kind> {
        self.tokens
            .get(self.next + ahead)
            .map(|(token, _)| token.kind)
    }

    fn spelt(&self, ahead: usize) -> &'a str {
        self.tokens
            .get(self.next + ahead)
            .map_or("", |(token, _)| &self.text[token.span.clone()])
    }

    fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.spelt(ahead).eq_ignore_ascii_case(word)
    }

    fn line_ends(&self, ahead: usize) -> bool {
        self.tokens
            .get(self.next + ahead)
            .is_none_or(|(token, _)| token.starts_line)
    }

    fn skip_if(&mut self, condition: bool) -> bool {
        self.next += usize::from(condition);
        condition
    }

    fn eat(&mut self, kind: Kind) -> bool {
        self.skip_if(self.kind(0) == Some(kind))
    }

    /// A keyword counts only before an atom, so that it can be a name too.
    fn sees_keyword(&self, word: &str) -> bool {
        self.is_word(0, word)
            && matches!(
                self.kind(1),
                Some(
                    Kind::Name
                        | Kind::Term
                        | Kind::Text
                        | Kind::Call
                        | Kind::Open
                        | Kind::Not
                        | Kind::True
                )
            )
    }

    fn at(&self, place: usize, error: Error) -> Error {
        error.at(
            self.text,
            self.tokens.get(place).map_or(
                self.text.trim_end().len()..self.text.trim_end().len(),
                |(token, _)| token.span.clone(),
            ),
        )
    }

    fn expected(&self, what: &str) -> Error {
        let error = match self.kind(0) {
            _ if self.is_word(0, "or") => {
                not_horn("a disjunction").with_help("write one rule for each alternative")
            }
            Some(Kind::Or | Kind::Semicolon) => {
                not_horn("a disjunction").with_help("write one rule for each alternative")
            }
            Some(Kind::BothWays) => {
                not_horn("an equivalence").with_help("write a rule for each direction")
            }
            Some(Kind::Forward) if !self.line_ends(0) => {
                Error::unsupported("with a second arrow, it is not clear where one rule ends")
                    .with_help("put each rule on a line of its own")
            }
            Some(_) => Error::syntax(format!("expected {what}, and found `{}`", self.spelt(0))),
            None => Error::syntax(format!("expected {what}, and found the end of the text")),
        };
        self.at(self.next, error)
    }

    /// The tokens from here to the next end of a line or of a rule, or to the bracket that closes one before them.
    fn ahead(&self) -> impl Iterator<Item = (usize, Kind)> {
        let mut depth = 0;
        (0..).map_while(move |ahead| {
            let kind = self.kind(ahead).filter(|kind| {
                !matches!(kind, Kind::Stop | Kind::Semicolon)
                    && (ahead == 0 || !self.line_ends(ahead))
            })?;
            depth += i32::from(kind == Kind::Open) - i32::from(kind == Kind::Close);
            (depth >= 0).then_some((ahead, kind))
        })
    }

    fn is_rule_sign(&self, (ahead, kind): (usize, Kind)) -> bool {
        matches!(kind, Kind::Forward | Kind::Backward | Kind::Or)
            || ["or", "if"].iter().any(|word| self.is_word(ahead, word))
    }

    /// Whether the bracket that comes next is round whole rules, and not round one side.
    fn opens_rules(&mut self) -> bool {
        if self.kind(0) != Some(Kind::Open) {
            return false;
        }
        self.next += 1;
        let is_round_rules = self.line_ends(0) || self.ahead().any(|next| self.is_rule_sign(next));
        self.next -= 1;
        is_round_rules
    }

    fn statement(&mut self) -> Result<()> {
        while self.opens_rules() {
            (self.next, self.open) = (self.next + 1, self.open + 1);
        }
        let section = self
            .tokens
            .get(self.next)
            .map_or(Section::Rules, |&(_, section)| section);
        let first_sign = self.ahead().find(|&next| {
            self.is_rule_sign(next) || self.is_word(next.0, "v") && self.kind(0) == Some(Kind::Not)
        });
        let is_clause = first_sign.is_some_and(|(ahead, kind)| {
            kind == Kind::Or || self.is_word(ahead, "or") || self.is_word(ahead, "v")
        });
        let (heads, body) = if is_clause {
            self.clause()?
        } else {
            self.implication(section)?
        };
        if heads
            .atoms
            .iter()
            .any(|&head| self.draft.atoms.name(head) == "false")
        {
            return Err(self.at(heads.start, not_horn("a constraint")));
        }
        let truth = heads.has_true.then(|| self.draft.atoms.intern("true"));
        heads
            .atoms
            .into_iter()
            .chain(truth)
            .for_each(|head| self.draft.rules.push(head, body.atoms.iter().copied()));
        self.end_of_rule(section, first_sign.is_none() && body.atoms.is_empty())
    }

    fn end_of_rule(&mut self, section: Section, is_fact: bool) -> Result<()> {
        let before = self.open;
        while self.open > 0 && self.eat(Kind::Close) {
            self.open -= 1;
        }
        let is_listed =
            self.open < before && (self.skip_if(self.is_word(0, "and")) || self.eat(Kind::And));
        if self.kind(0) == Some(Kind::Semicolon) {
            // It may mean "or", unless a whole rule follows.
            self.next += 1;
            let is_last = self.line_ends(0)
                && !self.text[..self.tokens[self.next - 1].0.span.start].ends_with([' ', '\t']);
            if is_fact
                || is_last
                || section == Section::Tell
                || !self.line_ends(0) && self.ahead().any(|next| self.is_rule_sign(next))
            {
                return self.close_brackets();
            }
            self.next -= 1;
        } else if is_listed || self.eat(Kind::Stop) || self.eat(Kind::Comma) || self.line_ends(0) {
            return self.close_brackets();
        }
        Err(self.expected("an arrow, `&`, `,`, `.` or the end of the line"))
    }

    fn close_brackets(&mut self) -> Result<()> {
        while self.open > 0 && self.eat(Kind::Close) {
            self.open -= 1;
        }
        Ok(())
    }

    fn clause(&mut self) -> Result<(Side, Side)> {
        let (mut heads, mut body) = (
            Side {
                start: self.next,
                ..Side::default()
            },
            Side::default(),
        );
        loop {
            let is_negated = self.eat(Kind::Not) || self.skip_if(self.sees_keyword("not"));
            self.atom(if is_negated { &mut body } else { &mut heads }, true)?;
            if !(self.eat(Kind::Or)
                || self.skip_if(
                    !self.line_ends(0) && (self.sees_keyword("or") || self.sees_keyword("v")),
                ))
            {
                break;
            }
        }
        match heads.atoms.len() + usize::from(heads.has_true) {
            _ if matches!(self.kind(0), Some(Kind::Forward | Kind::Backward)) => Err(self.at(
                heads.start,
                not_horn("a disjunction").with_help("write one rule for each alternative"),
            )),
            0 => Err(self.at(
                heads.start,
                not_horn("a constraint, which is a clause with no plain atom,"),
            )),
            1 => Ok((heads, body)),
            _ => Err(self.at(heads.start, not_horn("a disjunction of two plain atoms"))),
        }
    }

    /// The conclusions and the premises.
    fn implication(&mut self, section: Section) -> Result<(Side, Side)> {
        let word = self.spelt(0);
        if self.kind(0) == Some(Kind::Backward) {
            return Err(self.at(self.next, not_horn("a constraint")));
        } else if matches!(word, "askable" | "assumable")
            && self.kind(1) == Some(Kind::Name)
            && !self.line_ends(1)
        {
            let error = Error::unsupported(format!(
                "an `{word}` atom is a choice, which a Horn program cannot have"
            ));
            return Err(self.at(
                self.next,
                error.with_help(
                    "write it as a fact to make it true, or leave it out to make it false",
                ),
            ));
        } else if self.skip_if(self.sees_keyword("if")) {
            let body = self.side(false)?;
            return if self.skip_if(self.is_word(0, "then")) {
                Ok((self.side(true)?, body))
            } else {
                Err(self.expected("`THEN`"))
            };
        }
        let is_unconditional = self.kind(0) == Some(Kind::Forward);
        let left = if is_unconditional {
            Side::default()
        } else {
            self.side(false)?
        };
        let is_list = left.has_commas || left.is_bracketed;
        match self.kind(0) {
            Some(Kind::Forward)
                if !is_unconditional
                    && self.text[..self.tokens[self.next].0.span.start].ends_with('\n') =>
            {
                let error =
                    Error::syntax("this arrow may start a fact, or go on from the line before");
                Err(self.at(
                    self.next,
                    error.with_help("write a fact without an arrow, or indent this line"),
                ))
            }
            Some(Kind::Forward) => {
                self.next += 1;
                Ok((self.side(true)?, left))
            }
            Some(Kind::BothWays) => Err(self.expected("an arrow")),
            Some(Kind::Backward) if is_list => {
                Err(self.at(self.next, not_horn("a disjunctive head")))
            }
            _ if is_list
                && section != Section::Facts
                && (self.line_ends(0) || self.kind(0) == Some(Kind::Stop)) =>
            {
                let error = Error::unsupported(
                    "this list has no `->`, and may be one of attributes or of facts",
                );
                Err(self.at(
                    left.start,
                    error.with_help("put `Attributes:` or `Facts:` before it"),
                ))
            }
            _ if is_list && section != Section::Facts => Err(self.expected("`->`")),
            _ => Ok((left, self.backward_body()?)),
        }
    }

    fn backward_body(&mut self) -> Result<Side> {
        if !self.eat(Kind::Backward) && !self.skip_if(self.sees_keyword("if") && !self.line_ends(0))
        {
            return Ok(Side::default());
        }
        // In a file without full stops, this could be a fact or a rule that goes on.
        if self.line_ends(0) && !self.has_full_stops {
            return Err(self.at(
                self.next - 1,
                Error::syntax("the arrow ends its line").with_help("write a fact without an arrow"),
            ));
        }
        if self.kind(0) == Some(Kind::Stop) {
            Ok(Side::default())
        } else {
            self.side(false)
        }
    }
}
