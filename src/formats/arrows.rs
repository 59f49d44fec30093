//! Arrow files: `a <- b & c.` as in AILog, `b, c -> a` as in courses and databases, and TELL/ASK files.
//!
//! ```text
//! rule  = atom [backward atoms] | [atoms] forward atoms | atom {"&" atom}
//! atoms = atom {conjunction atom}, perhaps in brackets
//! ```

use super::draft::{Draft, not_horn};
use crate::error::{Error, Result};
use crate::program::Program;
use crate::program::atom::{Scanner, Spelling, for_name};
use crate::program::sparse::Atom;

const BACKWARD: [&str; 4] = ["<--", "<-", "←", "⟵"];
const FORWARD: [&str; 8] = ["-->", "->", "==>", "=>", "→", "⟶", "⇒", "⟹"];
const BOTH_WAYS: [&str; 4] = ["<->", "<=>", "↔", "⇔"];
const CONJUNCTIONS: [&str; 6] = ["&&", "&", "∧", "^", "/\\", ","];
const DISJUNCTIONS: [&str; 4] = [";", "|", "∨", "\\/"];

/// Whether one of the signs stands outside comments and quotes.
fn has_any(text: &str, signs: &[&str]) -> bool {
    let mut scanner = Scanner::new(text, Spelling::Arrows);
    while let (Ok(()), Some(next)) = (scanner.skip_blanks(), scanner.rest().chars().next()) {
        if signs.iter().any(|sign| scanner.rest().starts_with(sign)) {
            return true;
        }
        let quotation = matches!(next, '"' | '\'').then(|| scanner.quoted_length(next)).flatten();
        scanner.position += quotation.unwrap_or(scanner.word().len().max(next.len_utf8()));
    }
    false
}

pub(super) fn has_arrows(text: &str) -> bool {
    starts_with_tell(text) || has_any(text, &[&BACKWARD[..], &FORWARD].concat())
}

pub(super) fn has_other_rules(text: &str) -> bool {
    has_any(text, &[":-"])
}

/// SWI-Prolog has rules of its own with these, and their head is on the left.
pub(super) fn has_prolog_arrows(text: &str) -> bool {
    has_any(text, &["=>", "-->"])
}

fn starts_with_tell(text: &str) -> bool {
    let mut scanner = Scanner::new(text, Spelling::Arrows);
    let is_tell = scanner.skip_blanks().is_ok() && scanner.word().eq_ignore_ascii_case("tell");
    is_tell
        && scanner.rest().lines().next().is_some_and(|line| line.trim().trim_end_matches(':').len() == "tell".len())
        && (scanner.word() == "TELL" || text.lines().any(|line| line.trim().eq_ignore_ascii_case("ask")))
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    draft: Draft,
    /// There `;` ends a rule, and elsewhere it may mean "or".
    is_tell_file: bool,
    /// Where the last atom or bracket ended.
    end: usize,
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

pub(super) fn read(text: &str) -> Result<Program> {
    let scanner = Scanner::new(text, Spelling::Arrows);
    let mut reader = Reader { scanner, draft: Draft::default(), is_tell_file: starts_with_tell(text), end: 0 };
    while !reader.scanner.at_end()? {
        match reader.scanner.word() {
            "TELL" | "Tell" | "tell" if reader.is_tell_file => reader.scanner.skip_line(),
            "ASK" | "Ask" | "ask" if reader.is_tell_file => reader.skip_queries()?,
            _ => reader.rule()?,
        }
    }
    let program = reader.draft.finish();
    refuse_run_together(text, &program)?;
    Ok(program)
}

/// Database texts write `AB -> C` for `A, B -> C`.
fn refuse_run_together(text: &str, program: &Program) -> Result<()> {
    let capitals = program
        .alphabet()
        .atoms()
        .map(|atom| Some(atom.trim_matches('\'')).filter(|name| name.bytes().all(|byte| byte.is_ascii_uppercase())));
    let Some(names) = capitals.collect::<Option<Vec<&str>>>() else { return Ok(()) };
    let letters: String = names.iter().copied().filter(|name| name.len() == 1).collect();
    let all_ascend = names.iter().all(|name| name.as_bytes().is_sorted_by(|a, b| a < b));
    let is_doubtful = |name: &&&str| name.len() > 1 && (all_ascend || name.chars().any(|c| letters.contains(c)));
    let Some(name) = names.iter().find(is_doubtful).filter(|name| !text.contains(&format!("'{name}'"))) else {
        return Ok(());
    };
    let apart = name.chars().map(String::from).collect::<Vec<_>>().join(", ");
    let start = text.find(name).unwrap_or(0);
    let error = Error::unsupported(format!("`{name}` may be one name or several"));
    Err(error.with_help(format!("write `{apart}`, or `'{name}'` for one name")).at(text, start..start + name.len()))
}

impl<'a> Reader<'a> {
    fn skip_queries(&mut self) -> Result<()> {
        while !self.scanner.at_end()? && !self.scanner.word().eq_ignore_ascii_case("tell") {
            self.scanner.skip_line();
        }
        Ok(())
    }

    /// Whether a line ends between the last thing read and the next.
    fn line_ends(&mut self) -> Result<bool> {
        Ok(self.scanner.at_end()? || self.scanner.text[self.end..self.scanner.position].contains('\n'))
    }

    fn rule(&mut self) -> Result<()> {
        let word = self.scanner.word();
        if self.scanner.sees_any(&BACKWARD)? {
            return Err(self.scanner.here(not_horn("a constraint")));
        } else if matches!(word, "askable" | "assumable") && self.scanner.byte(word.len()) == Some(b' ') {
            let error = Error::unsupported(format!("an `{word}` atom is a choice, which a Horn program cannot have"));
            let help = "write it as a fact to make it true, or leave it out to make it false";
            return Err(self.scanner.here(error.with_help(help)));
        }
        let is_unconditional = self.scanner.sees_any(&FORWARD)?;
        let left = if is_unconditional { Side::default() } else { self.side()? };
        let (heads, body) = if self.scanner.sees_any(&BOTH_WAYS)? {
            return Err(self.scanner.here(not_horn("an equivalence").with_help("write a rule for each direction")));
        } else if self.scanner.sees_any(&FORWARD)? {
            if !is_unconditional && self.scanner.text[..self.scanner.position].ends_with('\n') {
                let error = Error::syntax("this arrow may start a fact, or go on from the line before");
                return Err(self.scanner.here(error.with_help("write a fact without an arrow, or indent this line")));
            }
            self.scanner.eat_any(&FORWARD)?;
            (self.side()?, left)
        } else if left.has_commas || left.is_bracketed {
            return Err(match self.scanner.sees_any(&BACKWARD)? {
                true => self.scanner.here(not_horn("a disjunctive head")),
                false => self.unexpected("`->`"),
            });
        } else {
            (left, self.backward_body()?)
        };
        self.end_of_rule()?;
        let is_false = |&head: &Atom| self.draft.atoms.name(head) == "false";
        if heads.atoms.iter().any(is_false) {
            return Err(not_horn("a constraint").at(self.scanner.text, heads.start..heads.start + 1));
        }
        let truth = heads.has_true.then(|| self.draft.atoms.intern("true"));
        heads.atoms.into_iter().chain(truth).for_each(|head| self.draft.rules.push(head, body.atoms.iter().copied()));
        Ok(())
    }

    fn backward_body(&mut self) -> Result<Side> {
        let before = self.end;
        if !self.scanner.eat_any(&BACKWARD)? {
            return Ok(Side::default());
        }
        self.end = self.scanner.position;
        // In a file without full stops, this could be a fact or a rule that goes on.
        if self.line_ends()? && !self.scanner.rest().contains('.') {
            let error = Error::syntax("the arrow ends its line").with_help("write a fact without an arrow");
            return Err(error.at(self.scanner.text, before..self.end));
        }
        if self.scanner.sees(".")? { Ok(Side::default()) } else { self.side() }
    }

    fn end_of_rule(&mut self) -> Result<()> {
        if self.scanner.eat(".")? {
            return Ok(());
        } else if self.scanner.eat(";")? {
            self.end = self.scanner.position;
            if self.is_tell_file
                || self.line_ends()? && !self.scanner.text[..self.scanner.position].ends_with([' ', '\t'])
            {
                return Ok(());
            }
            self.scanner.position = self.end - 1;
        } else if self.line_ends()? {
            return Ok(());
        }
        Err(self.unexpected("an arrow, `&`, `,`, `.` or the end of the line"))
    }

    fn unexpected(&self, expected: &str) -> Error {
        let is_or = DISJUNCTIONS.iter().any(|sign| self.scanner.rest().starts_with(sign));
        match is_or || matches!(self.scanner.word(), "or" | "OR") {
            true => self.scanner.here(not_horn("a disjunction").with_help("write one rule for each alternative")),
            false => self.scanner.expected(expected),
        }
    }

    fn side(&mut self) -> Result<Side> {
        self.scanner.skip_blanks()?;
        let mut side = Side { start: self.scanner.position, ..Side::default() };
        let closing = [("(", ")"), ("{", "}")].into_iter().find(|(open, _)| self.scanner.rest().starts_with(open));
        self.scanner.position += usize::from(closing.is_some());
        loop {
            match self.atom()? {
                Some(atom) => side.atoms.push(atom),
                None => side.has_true = true,
            }
            self.end = self.scanner.position;
            side.has_commas |= self.scanner.sees(",")?;
            let is_word = !self.line_ends()? && (self.scanner.eat_word("and")? || self.scanner.eat_word("AND")?);
            if !is_word && !self.scanner.eat_any(&CONJUNCTIONS)? {
                break;
            }
        }
        if let Some((_, close)) = closing {
            if !self.scanner.eat(close)? {
                return Err(self.unexpected(&format!("`{close}`")));
            }
            (self.end, side.is_bracketed) = (self.scanner.position, true);
        }
        Ok(side)
    }

    /// `None` for `true`.
    fn atom(&mut self) -> Result<Option<Atom>> {
        self.scanner.skip_blanks()?;
        let start = self.scanner.position;
        if self.scanner.rest().starts_with(['~', '¬', '\\', '-', '!']) || self.scanner.word() == "NOT" {
            return Err(self.scanner.negation());
        } else if self.scanner.eat("⊤")? {
            return Ok(None);
        } else if self.scanner.eat("⊥")? {
            return Ok(Some(self.draft.atoms.intern("false")));
        }
        let name = match self.bare_name() {
            Some(_) if self.scanner.byte(0) == Some(b'(') => {
                self.scanner.position = start;
                return Err(self.scanner.needs_grounding("a first-order formula, whose arguments may be variables,"));
            }
            Some("True" | "TRUE") => "true",
            Some("False" | "FALSE") => "false",
            Some(name) => &for_name(name),
            None => self.scanner.atom()?,
        };
        Ok((name != "true").then(|| self.draft.atoms.intern(name)))
    }

    /// Reads a name that Prolog would not take for an atom, such as `Oslo` or `has-fur`.
    fn bare_name(&mut self) -> Option<&'a str> {
        let start = self.scanner.position;
        let first =
            Some(self.scanner.word()).filter(|word| word.starts_with(|c: char| c.is_alphabetic() || c == '_'))?;
        self.scanner.position += first.len();
        while self.scanner.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphanumeric)) {
            self.scanner.position += 1;
            self.scanner.position += self.scanner.word().len();
        }
        let name = &self.scanner.text[start..self.scanner.position];
        if name == first && !first.starts_with(|c: char| c.is_uppercase() || c == '_') {
            self.scanner.position = start;
            return None;
        }
        Some(name)
    }
}
