//! What stands round the rules: headings, goals, lists of attributes, labels and bullets.

use rustc_hash::FxHashSet;

use super::tokens::{Kind, Token};
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Rules,
    /// A list of names here is so many facts.
    Facts,
    /// There `;` always ends a rule.
    Tell,
    /// Goals and declarations, which are no part of the program.
    Skipped,
}

const HEADINGS: [(Section, &[&str]); 4] = [
    (
        Section::Skipped,
        &[
            "goal",
            "goals",
            "query",
            "queries",
            "ask",
            "question",
            "questions",
            "prove",
            "target",
            "targets",
            "conclusion",
            "conclusions",
            "hypothesis",
            "end",
            "attributes",
            "variables",
            "symbols",
            "atoms",
            "propositions",
            "schema",
        ],
    ),
    (Section::Tell, &["tell"]),
    (Section::Facts, &["facts", "fact", "given", "memory"]),
    (
        Section::Rules,
        &[
            "rules",
            "rule",
            "kb",
            "base",
            "knowledge",
            "clauses",
            "premises",
            "axioms",
            "implications",
            "dependencies",
            "fds",
            "productions",
        ],
    ),
];
/// Words that may stand beside those in a heading without a colon.
const FILLERS: [&str; 10] = [
    "the",
    "initial",
    "known",
    "working",
    "functional",
    "production",
    "horn",
    "definite",
    "to",
    "of",
];

/// The tokens of the rules, each with its section.
pub(super) struct Layout<'a> {
    text: &'a str,
    /// The names that stand in a line with an arrow. Such a name is no heading.
    in_rules: FxHashSet<&'a str>,
    section: Section,
    /// Whether the heading was only a comment, and so may be a remark about something else.
    is_tentative: bool,
    kept: Vec<(Token, Section)>,
}

fn section_of(word: &str) -> Option<Section> {
    HEADINGS
        .iter()
        .find(|(_, words)| words.iter().any(|own| own.eq_ignore_ascii_case(word)))
        .map(|&(section, _)| section)
}

/// The section that these words announce. Unless they are marked as a heading, each must be a word of headings.
fn announced<'a>(words: impl Iterator<Item = &'a str> + Clone, is_marked: bool) -> Option<Section> {
    let is_usual = |word: &str| {
        section_of(word).is_some()
            || FILLERS
                .iter()
                .any(|filler| filler.eq_ignore_ascii_case(word))
    };
    let sections: Vec<Section> = words.clone().filter_map(section_of).collect();
    let first = HEADINGS
        .iter()
        .map(|&(section, _)| section)
        .find(|section| sections.contains(section));
    first.filter(|_| is_marked || words.into_iter().all(is_usual))
}

pub(super) fn is_rule(text: &str, line: &[Token]) -> bool {
    let is_word = |token: &Token, word: &str| text[token.span.clone()].eq_ignore_ascii_case(word);
    let has = |kind| line.iter().any(|token| token.kind == kind);
    has(Kind::Forward)
        || has(Kind::BothWays)
        || has(Kind::Backward)
        || has(Kind::Or) && has(Kind::Not)
        || line.len() > 1
            && line
                .iter()
                .any(|token| is_word(token, "if") || is_word(token, "then"))
}

pub(super) fn lines(tokens: &[Token]) -> impl Iterator<Item = &[Token]> + Clone {
    tokens.chunk_by(|_, next| !next.starts_line)
}

pub(super) fn without_layout(text: &str, tokens: &[Token]) -> Result<Vec<(Token, Section)>> {
    let rules = lines(tokens).filter(|line| is_rule(text, line));
    let names = rules
        .flat_map(|line| &line[label_length(text, line)..])
        .map(|token| &text[token.span.clone()]);
    let in_rules = names.filter(|name| section_of(name).is_some()).collect();
    let mut layout = Layout {
        text,
        in_rules,
        section: Section::Rules,
        is_tentative: false,
        kept: Vec::new(),
    };
    let mut all = lines(tokens).peekable();
    while let Some(line) = all.next() {
        let is_underlined = all.next_if(|next| is_ruler(text, next)).is_some();
        layout.line(line, is_underlined)?;
    }
    Ok(layout.kept)
}

/// A line such as `-----`.
fn is_ruler(text: &str, line: &[Token]) -> bool {
    line.len() > 2
        && line
            .iter()
            .all(|token| matches!(&text[token.span.clone()], "-" | "=" | "*"))
}

/// The tokens of `R1:`, `Rule 2:`, `3.`, `4)`, `(5)`, `[R6]` or a bullet, if the line starts so and goes on.
fn label_length(text: &str, line: &[Token]) -> usize {
    let spelt = |place: usize| {
        line.get(place)
            .map_or("", |token| &text[token.span.clone()])
    };
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    let is_numbered = |word: &str| is_number(word.trim_start_matches(char::is_alphabetic));
    let is_followed_by_a_blank =
        |place: usize| text[line[place].span.end..].starts_with([' ', '\t']);
    let colon = line
        .iter()
        .take(4)
        .position(|token| token.kind != Kind::Name)
        .filter(|&place| place > 0 && line[place].kind == Kind::Colon);
    let length = match (spelt(0), spelt(1), spelt(2), colon) {
        (.., Some(colon))
            if is_numbered(spelt(colon - 1))
                || is_rule(text, &line[colon..])
                    && announced((0..colon).map(spelt), false).is_none() =>
        {
            colon + 1
        }
        (number, "." | ")", ..)
            if is_number(number)
                && is_followed_by_a_blank(1)
                && (spelt(1) == ")" || is_rule(text, line) || spelt(line.len() - 1) != ".") =>
        {
            2
        }
        (label, ")", ..) if is_numbered(label) => 2,
        ("(" | "[", label, ")" | "]", _)
            if is_numbered(label)
                && line
                    .get(3)
                    .is_some_and(|next| next.kind != Kind::Forward && next.kind != Kind::And) =>
        {
            3
        }
        ("*" | "•", ..) => 1,
        // Before a clause, it would be a negation.
        ("-", ..)
            if is_followed_by_a_blank(0) && line.iter().all(|token| token.kind != Kind::Or) =>
        {
            1
        }
        _ => 0,
    };
    if length < line.len() { length } else { 0 }
}

impl Layout<'_> {
    fn spelt(&self, token: &Token) -> &str {
        &self.text[token.span.clone()]
    }

    fn refuse(&self, tokens: &[Token], what: &str, help: &str) -> Result<()> {
        let span = tokens[0].span.start..tokens[tokens.len() - 1].span.end;
        Err(
            Error::unsupported(format!("`{}` {what}", &self.text[span.clone()]))
                .with_help(help)
                .at(self.text, span),
        )
    }

    fn line(&mut self, line: &[Token], is_underlined: bool) -> Result<()> {
        if line[0].kind == Kind::Comment {
            let words = self
                .spelt(&line[0])
                .split(|letter: char| !letter.is_alphabetic())
                .filter(|word| !word.is_empty());
            // A comment does not end a section that a real heading began.
            if let Some(section) = announced(words, false)
                .filter(|_| self.is_tentative || self.section == Section::Rules)
            {
                (self.section, self.is_tentative) = (section, true);
            }
            return Ok(());
        } else if is_ruler(self.text, line) {
            return Ok(());
        }
        let words = line
            .iter()
            .skip(usize::from(line[0].kind == Kind::Open))
            .take_while(|token| token.kind == Kind::Name)
            .count();
        let (heading, rest) =
            line.split_at((words + usize::from(line[0].kind == Kind::Open)).min(line.len()));
        let has_mark = rest.first().is_some_and(|next| {
            matches!(next.kind, Kind::Colon | Kind::Equals)
                || line[0].kind == Kind::Open && rest.len() == 1 && self.spelt(next) == "]"
        });
        let names = heading
            .iter()
            .filter(|token| token.kind == Kind::Name)
            .map(|token| self.spelt(token));
        let is_alone = rest.len() == usize::from(has_mark);
        let may_be_heading = words > 0
            && label_length(self.text, line) == 0
            && (has_mark || is_alone && names.clone().all(|name| !self.in_rules.contains(name)));
        match announced(names, has_mark || is_underlined).filter(|_| may_be_heading) {
            Some(section) if is_alone => (self.section, self.is_tentative) = (section, false),
            Some(section) => return self.content(&rest[1..], section),
            None if may_be_heading && is_alone && is_underlined && words > 1 => {
                self.section = Section::Rules
            }
            None if may_be_heading
                && is_alone
                && (is_underlined || has_mark && rest[0].kind == Kind::Colon) =>
            {
                return self.refuse(
                    line,
                    "may be a heading, of rules or of goals",
                    "write `Rules:`, `Facts:` or `Goal:`, or make it a comment with %",
                );
            }
            // `F = {A -> B, B -> C}` names its rules.
            None if words == 1
                && has_mark
                && rest[0].kind == Kind::Equals
                && rest.get(1).is_some_and(|next| next.kind == Kind::Open)
                && (rest.len() == 2 || is_rule(self.text, line)) =>
            {
                return self.content(&rest[1..], self.section);
            }
            None if has_mark
                && words > 0
                && rest[0].kind == Kind::Equals
                && rest.get(1).is_some_and(|next| next.kind == Kind::Open) =>
            {
                return self.refuse(
                    line,
                    "may be a list of attributes, or of facts",
                    "put `Attributes:` or `Facts:` in place of its name",
                );
            }
            None => return self.content(&line[label_length(self.text, line)..], self.section),
        }
        Ok(())
    }

    fn content(&mut self, line: &[Token], mut section: Section) -> Result<()> {
        let (first, last) = (&line[0], &line[line.len() - 1]);
        let is_query = first.kind == Kind::Question
            || last.kind == Kind::Question && !is_rule(self.text, line)
            || line.len() > 1
                && line[1].kind == Kind::Name
                && matches!(self.spelt(first), "ask" | "ASK" | "prove");
        if section == Section::Skipped
            && self.is_tentative
            && (is_rule(self.text, line) || last.kind == Kind::Stop)
        {
            (self.section, section) = (Section::Rules, Section::Rules);
        }
        let is_asked = self
            .kept
            .first()
            .is_some_and(|&(_, own)| own == Section::Tell);
        if section == Section::Skipped
            && self.section == section
            && is_rule(self.text, line)
            && !is_asked
        {
            return self.refuse(
                line,
                "is a rule, under a heading of goals or of declarations",
                "put `Rules:` before it, or make it a comment with %",
            );
        } else if section != Section::Skipped && !is_query {
            self.kept.extend(line.iter().zip(0..).map(|(token, place)| {
                (
                    Token {
                        starts_line: place == 0,
                        ..token.clone()
                    },
                    section,
                )
            }));
        }
        Ok(())
    }
}
