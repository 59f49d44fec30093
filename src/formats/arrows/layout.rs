//! Takes away what stands round the rules: headings, goals, lists of attributes and labels.
//!
//! Each line is given a [`Role`]. Every token that is not kept goes into the notes, unless it is a comment.

use rustc_hash::FxHashSet;

use super::headings::{self, Section};
use super::labels;
use super::line::{Line, lines};
use super::tokens::{ArrowToken, TokenKind};
use crate::error::Result;
use crate::formats::remark::Notes;

const HEADING: &str = "skipped as a heading";
const LABEL: &str = "skipped as a label";
const RULER: &str = "skipped as a dividing line";
const QUERY: &str = "skipped as a query";
const GOAL: &str = "skipped as a goal or a declaration";
const FACT_OR_HEADING: &str = "read as a fact, since it has no colon to make it a heading";

enum Role {
    Comment,
    Ruler,
    /// The first `length` tokens are a heading. It governs the rest of its line, or else the lines below.
    Heading {
        section: Section,
        length: usize,
    },
    /// A lone word that could be a heading too.
    DoubtfulFact,
    /// Rules or facts, after a label of so many tokens.
    Content {
        label: usize,
    },
}

struct Layout<'a> {
    /// The words that stand in a rule. Alone on a line, such a word is a fact.
    in_rules: FxHashSet<&'a str>,
    section: Section,
    /// Whether a comment began the section. That may be about something else, so it never hides a rule.
    is_tentative: bool,
    kept: Vec<(ArrowToken, Section)>,
    notes: &'a mut Notes,
}

/// The tokens of the rules, each with its section.
pub(super) fn without_layout(
    text: &str,
    tokens: &[ArrowToken],
    notes: &mut Notes,
) -> Result<Vec<(ArrowToken, Section)>> {
    let rules = lines(text, tokens).filter(|line| line.is_rule());
    let words = rules.flat_map(|line| line.spellings().skip(labels::length(line)));
    let mut layout = Layout {
        in_rules: words.collect(),
        section: Section::Rules,
        is_tentative: false,
        kept: Vec::new(),
        notes,
    };
    let mut all = lines(text, tokens).peekable();
    while let Some(line) = all.next() {
        let is_underlined = all.peek().is_some_and(|next| next.is_ruler());
        let role = layout.role(line, is_underlined)?;
        layout.take(line, role)?;
    }
    Ok(layout.kept)
}

/// The words that a line starts with, as a heading would.
struct Opening<'a> {
    words: Vec<&'a str>,
    /// The `:`, `=` or `]` after the words.
    mark: Option<TokenKind>,
    /// The number of tokens up to the end of the mark.
    length: usize,
}

impl<'a> Opening<'a> {
    /// `None` unless the words are marked, or are all that the line has.
    fn of(line: Line<'a>) -> Option<Self> {
        let start = usize::from(line.kind(0) == Some(TokenKind::Open));
        let end = start + line.names_from(start);
        let closes_the_line = start == 1 && line.spelt(end) == "]" && line.after(end + 1).is_none();
        let mark = line.kind(end);
        let may_be_a_heading =
            closes_the_line || matches!(mark, None | Some(TokenKind::Colon | TokenKind::Equals));
        (may_be_a_heading && end > start).then(|| Self {
            words: (start..end).map(|place| line.spelt(place)).collect(),
            mark,
            length: end + usize::from(mark.is_some()),
        })
    }
}

impl Layout<'_> {
    fn role(&self, line: Line, is_underlined: bool) -> Result<Role> {
        if line.kind(0) == Some(TokenKind::Comment) {
            return Ok(Role::Comment);
        }
        if line.is_ruler() {
            return Ok(Role::Ruler);
        }
        let label = labels::length(line);
        let (0, Some(opening)) = (label, Opening::of(line)) else {
            return Ok(Role::Content { label });
        };
        let is_a_name = |word: &&str| self.in_rules.contains(word) && headings::has_word(word);
        if opening.mark.is_none() && opening.words.iter().any(is_a_name) {
            Ok(Role::Content { label })
        } else if opening.mark.is_some() || is_underlined {
            role_of_marked(line, &opening, is_underlined)
        } else {
            Ok(role_of_bare(&opening))
        }
    }

    fn take(&mut self, line: Line, role: Role) -> Result<()> {
        match role {
            Role::Comment => self.comment(line),
            Role::Ruler => self.notes.add(RULER, line.span()),
            Role::Heading { section, length } => {
                self.notes.add(HEADING, line.span_of_first(length));
                match line.after(length) {
                    Some(rest) => self.keep_or_skip(rest, section),
                    None => {
                        self.section = section;
                        self.is_tentative = false;
                    }
                }
            }
            Role::DoubtfulFact => {
                if self.section != Section::Skipped {
                    self.notes.add(FACT_OR_HEADING, line.span());
                }
                self.content(line)?;
            }
            Role::Content { label } => {
                if label > 0 {
                    self.notes.add(LABEL, line.span_of_first(label));
                }
                self.content(line.after(label).unwrap_or(line))?;
            }
        }
        Ok(())
    }

    /// A comment such as `## Goal` begins a section, unless a real heading has begun another.
    fn comment(&mut self, line: Line) {
        let words = line.spelt(0).split(|letter: char| !letter.is_alphabetic());
        let announced = headings::made_of(words.filter(|word| !word.is_empty()));
        if let Some(section) = announced
            && (self.is_tentative || self.section == Section::Rules)
        {
            self.section = section;
            self.is_tentative = true;
        }
    }

    fn content(&mut self, line: Line) -> Result<()> {
        if self.section == Section::Skipped {
            // After `TELL`, what is asked may be a rule.
            let is_asked = matches!(self.kept.first(), Some((_, Section::Tell)));
            if self.is_tentative && (line.is_rule() || line.ends_with(TokenKind::Stop)) {
                self.section = Section::Rules;
            } else if line.is_rule() && !is_asked {
                return Err(line.refusal(
                    "is a rule, under a heading of goals or of declarations",
                    "put `Rules:` before it, or make it a comment with %",
                ));
            }
        }
        self.keep_or_skip(line, self.section);
        Ok(())
    }

    fn keep_or_skip(&mut self, line: Line, section: Section) {
        if section == Section::Skipped {
            self.notes.add(GOAL, line.span());
        } else if line.is_query() {
            self.notes.add(QUERY, line.span());
        } else {
            let first = self.kept.len();
            self.kept
                .extend(line.tokens.iter().map(|token| (token.clone(), section)));
            self.kept[first].0.starts_line = true;
        }
    }
}

/// Of a line that has only words.
fn role_of_bare(opening: &Opening) -> Role {
    match (
        &opening.words[..],
        headings::made_of(opening.words.iter().copied()),
    ) {
        ([word], _) if headings::is_everyday_word(word) => Role::DoubtfulFact,
        (_, Some(section)) => Role::Heading {
            section,
            length: opening.length,
        },
        (_, None) => Role::Content { label: 0 },
    }
}

/// Of a line whose first words have a mark after them, or a ruler below.
fn role_of_marked(line: Line, opening: &Opening, is_underlined: bool) -> Result<Role> {
    let length = opening.length;
    if let Some(section) = headings::named_in(opening.words.iter().copied()) {
        return Ok(Role::Heading { section, length });
    }
    let is_one_word = opening.words.len() == 1;
    match (opening.mark, line.after(length)) {
        // The title of the whole file.
        (_, None) if is_underlined && !is_one_word => Ok(Role::Heading {
            section: Section::Rules,
            length,
        }),
        (mark, None) if is_underlined || mark == Some(TokenKind::Colon) => Err(line.refusal(
            "may be a heading, of rules or of goals",
            "write `Rules:`, `Facts:` or `Goal:`, or make it a comment with %",
        )),
        (Some(TokenKind::Equals), Some(set)) if set.kind(0) == Some(TokenKind::Open) => {
            // `F = {A -> B, B -> C}` names its rules.
            let holds_rules = line.is_rule() || set.after(1).is_none();
            if is_one_word && holds_rules {
                Ok(Role::Content { label: length })
            } else {
                Err(line.refusal(
                    "may be a list of attributes, or of facts",
                    "put `Attributes:` or `Facts:` in place of its name",
                ))
            }
        }
        _ => Ok(Role::Content { label: 0 }),
    }
}
