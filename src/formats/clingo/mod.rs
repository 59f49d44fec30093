//! clingo's ground text.
//!
//! This file reads rules, and `directives` the statements that start with `#`. `pieces` shares a large text
//! among threads.

mod directives;
mod pieces;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use super::draft::{ProgramDraft, not_horn};
use super::include::Includes;
use super::queue::Queue;
use crate::error::{Error, Result, Setting};
use crate::lex::{Scanner, Spelling, unwrapped};
use crate::program::Program;

struct ClingoReader<'a> {
    scanner: Scanner<'a>,
    draft: ProgramDraft,
    queue: Queue,
    /// The opposite of each classically negated atom, with where that first stands.
    negated: BTreeMap<String, usize>,
    /// The files that it includes, each with where it is named.
    included: Vec<(String, Range<usize>)>,
}

/// A chain of includes that is longer than this is refused, which bounds the stack.
const MAX_INCLUDE_DEPTH: usize = 100;

/// Also gives the first place that Prolog would read differently.
pub(super) fn read(text: &str, includes: &mut Includes) -> Result<(Program, Option<Range<usize>>)> {
    let mut reader = read_one(text)?;
    reader.add_included(None, includes, 0)?;
    reader.finish(text)
}

/// `None` if the text has an error, or something that takes the whole program to judge.
pub(super) fn read_least_model(text: &str) -> Option<Program> {
    let reader = read_one(text).ok()?;
    let is_plain = reader.included.is_empty()
        && reader.negated.is_empty()
        && reader.draft.externals.0.is_empty();
    is_plain.then(|| reader.draft.least_model())
}

fn read_one(text: &str) -> Result<ClingoReader<'_>> {
    if let Some(reader) = pieces::read_if_large(text) {
        return Ok(reader);
    }
    let mut reader = ClingoReader::new(text);
    reader.read(0..text.len())?;
    Ok(reader)
}

impl<'a> ClingoReader<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            scanner: Scanner::new(text, Spelling::Clingo),
            draft: ProgramDraft::default(),
            queue: Queue::default(),
            negated: BTreeMap::new(),
            included: Vec::new(),
        }
    }

    /// Adds the statements in this piece of the text.
    fn read(&mut self, piece: Range<usize>) -> Result<()> {
        let text = self.scanner.text;
        self.scanner.text = &text[..piece.end];
        self.scanner.position = piece.start;
        if piece.start == 0 && text.starts_with("#!") {
            self.scanner.skip_line();
        }
        while !self.scanner.at_end()? {
            self.statement()?;
        }
        self.queue.flush(&mut self.draft);
        self.scanner.text = text;
        Ok(())
    }

    fn add_included(
        &mut self,
        own_path: Option<&Path>,
        includes: &mut Includes,
        depth: usize,
    ) -> Result<()> {
        for (name, place) in std::mem::take(&mut self.included) {
            let here = |error: Error| error.at(self.scanner.text, place.clone());
            if depth >= MAX_INCLUDE_DEPTH {
                return Err(here(Error::new(
                    crate::error::ErrorKind::Limit,
                    format!("includes are nested more than {MAX_INCLUDE_DEPTH} deep"),
                )));
            }
            let Some((path, text)) = includes.load(&name, own_path).map_err(here)? else {
                continue;
            };
            let inner = read_one(&text).and_then(|mut inner| {
                inner
                    .add_included(Some(&path), includes, depth + 1)
                    .map(|()| inner)
            });
            let inner = inner.map_err(|error| error.in_file(path.display().to_string()))?;
            self.draft.append(inner.draft);
            for name in inner.negated.into_keys() {
                self.negated.entry(name).or_insert(place.start);
            }
        }
        Ok(())
    }

    fn finish(mut self, text: &str) -> Result<(Program, Option<Range<usize>>)> {
        let ProgramDraft {
            atoms,
            rules,
            externals,
        } = &mut self.draft;
        if let Err(atom) = externals.add_facts(rules, atoms.len(), false) {
            let name = atoms.name(atom);
            let error = Error::unsupported(format!(
                "the external `{name}` is declared twice, as true and as false"
            ))
            .with_help("keep one declaration, since clingo may take either");
            let declaration = format!("#external {name}.");
            return Err(text
                .rfind(&declaration)
                .into_iter()
                .fold(error, |error, start| {
                    error.at(text, start..start + declaration.len())
                }));
        }
        let program = self.draft.finish();
        let clashes = self
            .negated
            .into_iter()
            .filter(|(name, _)| program.alphabet.position(name).is_some());
        if let Some((name, start)) = clashes.min_by_key(|&(_, start)| start) {
            let error = not_horn(&format!(
                "classical negation, which adds the constraint `:- {name}, -{name}.`,"
            ));
            return Err(error.at(text, start..start + 1));
        }
        Ok((program, self.scanner.dialect_matters))
    }

    fn refuse<T>(&self, what: &str) -> Result<T> {
        Err(self.scanner.here(not_horn(what)))
    }

    fn end_of_statement(&mut self) -> Result<()> {
        if self.scanner.eat(".")? {
            Ok(())
        } else {
            Err(self.scanner.expected("`.`"))
        }
    }

    /// The word after a `#` that comes next.
    fn keyword(&self) -> Option<&str> {
        let rest = self.scanner.rest().strip_prefix('#')?;
        Some(Scanner::new(rest, Spelling::Clingo).word())
    }

    /// Reads an atom, and hands its name to `take`.
    #[inline]
    fn atom<T>(
        &mut self,
        take: impl FnOnce(&mut ProgramDraft, &mut Queue, &str) -> T,
    ) -> Result<T> {
        let start = self.scanner.position;
        match self.scanner.byte(0) {
            Some(b'&') => return self.refuse("a theory atom"),
            Some(b'#') if matches!(self.keyword(), Some("count" | "sum" | "min" | "max")) => {
                return self.refuse("an aggregate");
            }
            _ => {}
        }
        let name = self.scanner.atom()?;
        if let Some(opposite) = name.strip_prefix('-') {
            self.negated.entry(opposite.to_owned()).or_insert(start);
        }
        let inner = if name.starts_with('_') {
            unwrapped(name)
        } else {
            None
        };
        let taken = take(
            &mut self.draft,
            &mut self.queue,
            inner.as_deref().unwrap_or(name),
        );
        if matches!(
            &self.scanner.text.as_bytes()[start..self.scanner.position],
            b"true" | b"fail" | b"false"
        ) {
            self.scanner.note_dialect(start..self.scanner.position);
        }
        Ok(taken)
    }

    fn atom_of_rule(&mut self) -> Result<()> {
        self.atom(|_, queue, name| queue.push(name))
    }

    /// Whether a `{` comes next, perhaps after a bound.
    fn sees_braces(&self) -> bool {
        self.scanner
            .rest()
            .trim_start_matches(|c: char| c.is_ascii_digit() || " <=>".contains(c))
            .starts_with('{')
    }

    fn statement(&mut self) -> Result<()> {
        match self.scanner.byte(0) {
            Some(b'a'..=b'z') => {}
            Some(b':') if self.scanner.sees(":~")? => return self.refuse("a weak constraint"),
            Some(b':') if self.scanner.sees(":-")? => return Err(self.constraint()),
            Some(b'#') if self.directive()? => return Ok(()),
            _ if self.sees_braces() => return self.refuse("a choice rule"),
            _ => {}
        }
        self.atom_of_rule()?;
        let mut can_fire = true;
        if self.scanner.eat(":-")? {
            can_fire = self.read_body()?;
        } else if !self.scanner.eat(".")? {
            return Err(match self.scanner.byte(0) {
                Some(b';' | b'|' | b',') => self.scanner.here(not_horn("a disjunctive head")),
                Some(b':') => self.scanner.needs_grounding("a conditional literal"),
                Some(b'<') => self.scanner.expected("`:-` or `.`").mended_by(
                    Setting::Dialect(&["arrows"]),
                    "for rules such as `a <- b & c`, read the file as arrows",
                ),
                _ => self.scanner.expected("`:-` or `.`"),
            });
        }
        self.queue.end_rule(can_fire, &mut self.draft);
        Ok(())
    }

    /// `:- dynamic a/0.` is no clingo at all, which lets an unknown file be taken for Prolog.
    fn constraint(&mut self) -> Error {
        let refusal = self
            .scanner
            .here(not_horn("a constraint (a rule without a head)"));
        self.scanner.position += 2;
        match self.read_body() {
            Err(error) if error.kind() == crate::error::ErrorKind::Syntax => error.mended_by(
                Setting::Dialect(&["prolog"]),
                "if the file is Prolog, say so",
            ),
            _ => refusal,
        }
    }

    /// Reads up to the full stop. Says whether the body can be true.
    fn read_body(&mut self) -> Result<bool> {
        if self.scanner.eat(".")? {
            return Ok(true);
        }
        let mut can_fire = true;
        loop {
            self.scanner.skip_blanks()?;
            match self.scanner.byte(0) {
                Some(b'#') if self.keyword() == Some("true") => {
                    self.scanner.position += "#true".len();
                }
                Some(b'#') if self.keyword() == Some("false") => {
                    self.scanner.position += "#false".len();
                    can_fire = false;
                }
                Some(b'{' | b'0'..=b'9') if self.sees_braces() => {
                    return self.refuse("an aggregate");
                }
                Some(b'0'..=b'9' | b'"') => {
                    return Err(self.scanner.needs_grounding("a comparison"));
                }
                _ => self.atom_of_rule()?,
            }
            self.scanner.skip_blanks()?;
            match self.scanner.byte(0) {
                Some(b',') => {}
                Some(b';') => self
                    .scanner
                    .note_dialect(self.scanner.position..self.scanner.position + 1),
                Some(b'<' | b'>' | b'=' | b'!') => {
                    return Err(self.scanner.needs_grounding("a comparison"));
                }
                Some(b':') if self.scanner.byte(1) != Some(b'-') => {
                    return Err(self.scanner.needs_grounding("a conditional literal"));
                }
                _ if self.scanner.eat(".")? => return Ok(can_fire),
                _ => return Err(self.scanner.expected("`,` or `.`")),
            }
            self.scanner.position += 1;
        }
    }
}
