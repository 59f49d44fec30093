//! Ground Prolog.
//!
//! ```text
//! clause = atom [":-" body] "." | (":-" | "?-") directive "."
//! body   = goals {(";" | "|") goals}
//! goals  = goal {"," goal}
//! goal   = "true" | "fail" | "false" | atom | "(" body ")"
//! ```

use super::draft::{Draft, not_horn};
use crate::error::{Error, ErrorKind, Result};
use crate::program::Program;
use crate::program::atom::{Scanner, Spelling};
use crate::program::sparse::{Atom, atom_set};

const MAX_NESTING: usize = 200;
/// The atom occurrences that multiplying out `;` may add to a file.
const MAX_EXPANSION: usize = 10_000_000;
/// Directives that leave the clauses as they are.
const HARMLESS: [&str; 11] = [
    "dynamic",
    "discontiguous",
    "multifile",
    "table",
    "module",
    "use_module",
    "initialization",
    "style_check",
    "encoding",
    "set_prolog_flag",
    "op",
];
/// Goals that load, add or hide clauses.
const CHANGING: [&str; 12] = [
    "assert",
    "asserta",
    "assertz",
    "retract",
    "retractall",
    "abolish",
    "consult",
    "include",
    "ensure_loaded",
    "load_files",
    "if",
    "else",
];
/// Goals that Prolog answers itself. Taking one for an undefined atom would make it false.
const BUILT_IN: [&str; 40] = [
    "write",
    "writeln",
    "writeq",
    "print",
    "format",
    "nl",
    "tab",
    "read",
    "halt",
    "repeat",
    "otherwise",
    "call",
    "once",
    "ignore",
    "forall",
    "findall",
    "bagof",
    "setof",
    "catch",
    "throw",
    "atom",
    "atomic",
    "number",
    "integer",
    "var",
    "nonvar",
    "ground",
    "is_list",
    "member",
    "memberchk",
    "append",
    "length",
    "between",
    "succ",
    "plus",
    "dif",
    "compound",
    "callable",
    "reverse",
    "last",
];

type Bodies = Vec<Vec<Atom>>;

struct Reader<'a> {
    scanner: Scanner<'a>,
    draft: Draft,
    expansion: usize,
    /// Goals with a built-in's name, and where they stand. They are fine if the file defines them.
    suspects: Vec<(Atom, usize)>,
}

pub(super) fn read(text: &str) -> Result<Program> {
    let mut reader = Reader {
        scanner: Scanner::new(text, Spelling::Prolog),
        draft: Draft::default(),
        expansion: 0,
        suspects: Vec::new(),
    };
    if text.starts_with("#!") {
        reader.scanner.skip_line();
    }
    while !reader.scanner.at_end()? && !reader.scanner.eat_word("end_of_file")? {
        if reader.scanner.sees(":-")? || reader.scanner.sees("?-")? { reader.directive()? } else { reader.clause()? }
    }
    let Reader { draft, suspects, .. } = reader;
    if !suspects.is_empty() {
        let heads = atom_set(draft.atoms.len(), draft.rules.rules().map(|(head, _)| head));
        let defined: std::collections::BTreeSet<&str> =
            heads.iter_ones().map(|head| functor(draft.atoms.name(head as Atom))).collect();
        let mut named = suspects.iter().map(|&(atom, start)| (functor(draft.atoms.name(atom)), start));
        if let Some((name, start)) = named.find(|(name, _)| !defined.contains(name)) {
            return Err(not_horn(&format!("the built-in predicate `{name}`")).at(text, start..start + name.len()));
        }
    }
    Ok(draft.finish())
}

fn functor(atom: &str) -> &str {
    atom.split('(').next().unwrap_or(atom)
}

impl Reader<'_> {
    fn eat_full_stop(&mut self) -> Result<bool> {
        let ends = self.scanner.sees(".")?
            && self.scanner.byte(1).is_none_or(|next| next.is_ascii_whitespace() || next == b'%');
        self.scanner.position += usize::from(ends);
        Ok(ends)
    }

    fn directive(&mut self) -> Result<()> {
        let (start, is_query) = (self.scanner.position, self.scanner.sees("?-")?);
        self.scanner.position += 2;
        self.scanner.skip_blanks()?;
        if !is_query && !HARMLESS.contains(&self.scanner.word()) && !CHANGING.contains(&self.scanner.word()) {
            let error = not_horn("a constraint, or a directive that runs a goal,")
                .with_help("write a query as `?- goal.`, which is skipped");
            return Err(error.at(self.scanner.text, start..start + 2));
        }
        while !self.eat_full_stop()? {
            let word = self.scanner.word();
            match self.scanner.rest().chars().next() {
                None => return Err(self.scanner.expected("`.`")),
                Some(quote @ ('"' | '\'')) => _ = self.scanner.quoted(quote)?,
                _ if CHANGING.contains(&word) => {
                    return Err(self.scanner.here(Error::unsupported(format!(
                        "`{word}` changes the program as it loads, which is not supported"
                    ))));
                }
                Some(next) => self.scanner.position += word.len().max(next.len_utf8()),
            }
        }
        Ok(())
    }

    fn clause(&mut self) -> Result<()> {
        if self.scanner.sees("{")? {
            return Err(self.scanner.here(not_horn("a choice rule")));
        }
        let head = self.draft.atom(&mut self.scanner)?;
        let has_body = self.scanner.eat(":-")?;
        let bodies = if has_body { self.alternatives(0)? } else { vec![Vec::new()] };
        if !self.eat_full_stop()? {
            return Err(match self.scanner.byte(0) {
                Some(b';' | b'|' | b',') if !has_body => self.scanner.here(not_horn("a disjunctive head")),
                Some(b'.') => self.scanner.here(Error::syntax("in Prolog, a blank must follow a full stop")),
                _ => self.scanner.expected(if has_body { "`,`, `;` or `.`" } else { "`:-` or `.`" }),
            });
        }
        bodies.into_iter().for_each(|body| self.draft.rules.push(head, body));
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
                let size = |bodies: &Bodies| bodies.iter().map(|body| 1 + body.len()).sum::<usize>();
                self.expansion += size(&choices) * bodies.len() + size(&bodies) * choices.len().saturating_sub(1);
            }
            if self.expansion > MAX_EXPANSION {
                let message = format!("multiplying out `;` would pass the limit of {MAX_EXPANSION} atom occurrences");
                return Err(self.scanner.here(Error::new(ErrorKind::Limit, message)));
            }
            match &choices[..] {
                [only] => bodies.iter_mut().for_each(|body| body.extend(only)),
                _ => {
                    bodies = bodies
                        .iter()
                        .flat_map(|body| choices.iter().map(move |choice| [&body[..], choice].concat()))
                        .collect()
                }
            }
        }
        Ok(bodies)
    }

    fn goal(&mut self, depth: usize) -> Result<Bodies> {
        if self.scanner.eat("(")? {
            if depth >= MAX_NESTING {
                return Err(self
                    .scanner
                    .here(Error::new(ErrorKind::Limit, format!("this body is nested more than {MAX_NESTING} deep"))));
            }
            let bodies = self.alternatives(depth + 1)?;
            return if self.scanner.eat(")")? { Ok(bodies) } else { Err(self.scanner.expected("`)`")) };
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
                if BUILT_IN.contains(&functor(name)) || CHANGING.contains(&functor(name)) {
                    self.suspects.push((atom, start));
                }
                vec![vec![atom]]
            }
        };
        self.scanner.skip_blanks()?;
        match self.scanner.rest().as_bytes() {
            [b'-', b'>', ..] | [b'*', b'-', b'>', ..] => {
                Err(self.scanner.here(not_horn("if-then-else, a kind of negation,")))
            }
            [b'=' | b'<' | b'>' | b'\\' | b'@', ..] => Err(self.scanner.needs_grounding("a comparison")),
            _ => Ok(bodies),
        }
    }
}
