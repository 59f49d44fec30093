//! Ground Prolog.
//!
//! ```text
//! clause = atom [":-" body] "." | (":-" | "?-") directive "."
//! body   = goals {(";" | "|") goals}
//! goals  = goal {"," goal}
//! goal   = "true" | "fail" | "false" | atom | "(" body ")"
//! ```

mod built_ins;
mod directives;

use rustc_hash::FxHashSet;

use self::built_ins::{Indicator, indicator, is_reserved, is_supplied};
use super::draft::{ProgramDraft, not_horn};
use crate::error::{Error, ErrorKind, Result, Setting};
use crate::lex::{Scanner, Spelling};
use crate::program::Program;
use crate::program::sparse::{Atom, atom_set};

/// Shallow enough to recurse on a 2 MB stack.
const MAX_NESTING: usize = 200;
/// The atom occurrences that multiplying out `;` may add to a file.
const MAX_EXPANSION: usize = 10_000_000;

type Bodies = Vec<Vec<Atom>>;

struct PrologReader<'a> {
    scanner: Scanner<'a>,
    draft: ProgramDraft,
    expansion: usize,
    /// Where each atom first stands.
    places: Vec<usize>,
    declared: FxHashSet<Indicator<'a>>,
    /// A library that the file loads, and whose predicates are not known.
    unknown_library: Option<&'a str>,
    has_strings: bool,
}

pub(super) fn read(text: &str) -> Result<Program> {
    read_with(text, false)
}

/// For a text that may not be Prolog at all, and so may use a built-in's name for a predicate of its own.
pub(super) fn read_perhaps(text: &str) -> Result<Program> {
    read_with(text, true)
}

fn read_with(text: &str, may_redefine: bool) -> Result<Program> {
    let mut reader = PrologReader {
        scanner: Scanner::new(text, Spelling::Prolog),
        draft: ProgramDraft::default(),
        expansion: 0,
        places: Vec::new(),
        declared: FxHashSet::default(),
        unknown_library: None,
        has_strings: text.contains('"'),
    };
    if text.starts_with("#!") {
        reader.scanner.skip_line();
    }
    while !reader.scanner.at_end()? && !reader.eat_end_of_file()? {
        if reader.scanner.sees(":-")? || reader.scanner.sees("?-")? {
            reader.directive()?;
        } else {
            reader.clause()?;
        }
    }
    reader.refuse_built_ins(may_redefine)?;
    Ok(reader.draft.finish())
}

impl PrologReader<'_> {
    fn refuse_built_ins(&self, may_redefine: bool) -> Result<()> {
        let atoms = &self.draft.atoms;
        let indicators: Vec<Indicator> = (0..atoms.len())
            .map(|atom| indicator(atoms.name(atom as Atom)))
            .collect();
        let heads = atom_set(atoms.len(), self.draft.rules.rules().map(|(head, _)| head));
        let defined: FxHashSet<Indicator> = heads
            .iter_ones()
            .map(|head| indicators[head])
            .chain(self.declared.iter().copied())
            .collect();
        for (predicate @ (name, arity), &start) in indicators.into_iter().zip(&self.places) {
            let is_own = defined.contains(&predicate);
            let error = match self.unknown_library {
                _ if is_own && !may_redefine && is_reserved(predicate) => {
                    Error::unsupported(format!(
                        "Prolog does not let a file define the built-in predicate `{name}/{arity}`"
                    ))
                    .mended_by(
                        Setting::Dialect(&["clingo"]),
                        "rename it, or read the file as clingo's",
                    )
                }
                _ if is_own => continue,
                _ if is_reserved(predicate) || is_supplied(predicate) => {
                    not_horn(&format!("the built-in predicate `{name}/{arity}`"))
                }
                Some(library) if arity > 0 => Error::unsupported(format!(
                    "`{name}/{arity}` has no clause here, and may be built into library({library})"
                ))
                .with_help(format!(
                    "if it is false, declare `:- dynamic {name}/{arity}.`"
                )),
                _ => continue,
            };
            return Err(error.at(self.scanner.text, start..start + name.len()));
        }
        Ok(())
    }

    /// Notes where a new atom stands.
    fn placed(&mut self, atom: Atom, start: usize) -> Atom {
        self.places.resize(self.draft.atoms.len(), start);
        atom
    }

    fn eat_end_of_file(&mut self) -> Result<bool> {
        let start = self.scanner.position;
        let is_named =
            self.scanner.eat_word("end_of_file")? || self.scanner.eat("'end_of_file'")?;
        let ends = is_named && self.eat_full_stop()?;
        self.scanner.position = start;
        Ok(ends)
    }

    fn eat_full_stop(&mut self) -> Result<bool> {
        let ends = self.scanner.sees(".")?
            && self
                .scanner
                .byte(1)
                .is_none_or(|next| next.is_ascii_whitespace() || next == b'%');
        self.scanner.position += usize::from(ends);
        Ok(ends)
    }

    fn clause(&mut self) -> Result<()> {
        if self.scanner.sees("{")? {
            return Err(self.scanner.here(not_horn("a choice rule")));
        }
        let start = self.scanner.position;
        let head = self.draft.atoms.intern(self.scanner.atom()?);
        let head = self.placed(head, start);
        let has_body = self.scanner.eat(":-")?;
        let bodies = if has_body {
            self.alternatives(0)?
        } else {
            vec![Vec::new()]
        };
        if !self.eat_full_stop()? {
            return Err(match self.scanner.byte(0) {
                Some(b';' | b'|' | b',') if !has_body => {
                    self.scanner.here(not_horn("a disjunctive head"))
                }
                Some(b'.') => self
                    .scanner
                    .here(Error::syntax("in Prolog, a blank must follow a full stop")),
                _ => self.scanner.expected(if has_body {
                    "`,`, `;` or `.`"
                } else {
                    "`:-` or `.`"
                }),
            });
        }
        for body in bodies {
            self.draft.rules.push(head, body);
        }
        Ok(())
    }

    fn alternatives(&mut self, depth: usize) -> Result<Bodies> {
        let mut bodies = self.goals(depth)?;
        while self.scanner.eat_any(&[";", "|"])? {
            bodies.extend(self.goals(depth)?);
        }
        Ok(bodies)
    }

    fn goals(&mut self, depth: usize) -> Result<Bodies> {
        let mut bodies = self.goal(depth)?;
        while self.scanner.eat(",")? {
            let choices = self.goal(depth)?;
            if bodies.len() > 1 || choices.len() > 1 {
                let size =
                    |bodies: &Bodies| bodies.iter().map(|body| 1 + body.len()).sum::<usize>();
                self.expansion +=
                    size(&choices) * bodies.len() + size(&bodies) * choices.len().saturating_sub(1);
            }
            if self.expansion > MAX_EXPANSION {
                let message = format!(
                    "multiplying out `;` would pass the limit of {MAX_EXPANSION} atom occurrences"
                );
                return Err(self.scanner.here(Error::new(ErrorKind::Limit, message)));
            }
            match &choices[..] {
                [only] => {
                    for body in &mut bodies {
                        body.extend(only);
                    }
                }
                _ => {
                    bodies = bodies
                        .iter()
                        .flat_map(|body| {
                            choices
                                .iter()
                                .map(move |choice| [&body[..], choice].concat())
                        })
                        .collect();
                }
            }
        }
        Ok(bodies)
    }

    fn goal(&mut self, depth: usize) -> Result<Bodies> {
        if self.scanner.eat("(")? {
            if depth >= MAX_NESTING {
                return Err(self.scanner.here(Error::new(
                    ErrorKind::Limit,
                    format!("this body is nested more than {MAX_NESTING} deep"),
                )));
            }
            let bodies = self.alternatives(depth + 1)?;
            return if self.scanner.eat(")")? {
                Ok(bodies)
            } else {
                Err(self.scanner.expected("`)`"))
            };
        }
        let start = self.scanner.position;
        match self.scanner.rest().as_bytes() {
            [b'\\', b'+', ..] => return Err(self.scanner.negation()),
            _ if self.scanner.word() == "tnot" => return Err(self.scanner.negation()),
            [b'!', ..] => return Err(self.scanner.here(not_horn("a cut"))),
            [b'0'..=b'9', ..] => return Err(self.scanner.needs_grounding("a comparison")),
            _ => {}
        }
        let bodies = match self.scanner.atom()? {
            "true" => vec![Vec::new()],
            "fail" | "false" => Vec::new(),
            name => {
                let atom = self.draft.atoms.intern(name);
                vec![vec![self.placed(atom, start)]]
            }
        };
        self.scanner.skip_blanks()?;
        match self.scanner.rest().as_bytes() {
            [b'-', b'>', ..] | [b'*', b'-', b'>', ..] => Err(self
                .scanner
                .here(not_horn("if-then-else, a kind of negation,"))),
            [b'=' | b'<' | b'>' | b'\\' | b'@', ..] => {
                Err(self.scanner.needs_grounding("a comparison"))
            }
            _ if self.scanner.word() == "is" => {
                Err(self.scanner.here(not_horn("the built-in predicate `is/2`")))
            }
            _ => Ok(bodies),
        }
    }
}
