//! aspif, the numeric format between grounder and solver.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::draft::not_horn;
use super::externals::{Externals, Value};
use crate::error::{Error, Result};
use crate::lex;
use crate::program::sparse::{Atom, Pile, atom_set};
use crate::program::{Interner, Program};

// The number that each kind of statement starts with.
const END: i64 = 0;
const RULE: i64 = 1;
const MINIMIZE: i64 = 2;
const PROJECTION: i64 = 3;
const OUTPUT: i64 = 4;
const EXTERNAL: i64 = 5;
const ASSUMPTION: i64 = 6;
const HEURISTIC: i64 = 7;
const EDGE: i64 = 8;
const THEORY: i64 = 9;
const COMMENT: i64 = 10;

/// An output statement: a name that is shown when its literals are true.
struct OutputStatement {
    name: String,
    positive: Vec<Atom>,
    negative: Vec<Atom>,
    line: Range<usize>,
}

#[derive(Default)]
struct AspifReader<'a> {
    text: &'a str,
    position: usize,
    line_start: usize,
    /// The file's atom numbers, which can be sparse, as they were met.
    numbers: Vec<i64>,
    atoms: FxHashMap<i64, Atom>,
    rules: Pile,
    externals: Externals,
    shown: Vec<OutputStatement>,
}

pub(super) fn has_header(text: &str) -> bool {
    let version = text.trim_start().strip_prefix("asp ");
    version.is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

pub(super) fn read(text: &str) -> Result<Program> {
    let mut reader = AspifReader {
        text,
        ..AspifReader::default()
    };
    reader.next_line();
    if !reader.rest().starts_with("asp 1 ") {
        return Err(reader.on_line(Error::syntax(
            "expected the header `asp 1 0 0`; only version 1 of aspif is read",
        )));
    }
    reader.position = reader.line().end;
    while reader.statement()? {}
    if reader.next_line() {
        return Err(reader.on_line(Error::unsupported(
            "a further step of an incremental program is not supported",
        )));
    }
    reader.finish()
}

impl<'a> AspifReader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn line(&self) -> Range<usize> {
        self.line_start..self.position + self.rest().find('\n').unwrap_or(self.rest().len())
    }

    fn on_line(&self, error: Error) -> Error {
        error.at(self.text, self.line())
    }

    fn refuse<T>(&self, what: &str) -> Result<T> {
        Err(self.on_line(not_horn(what)))
    }

    fn next_line(&mut self) -> bool {
        self.position = self.text.len() - self.rest().trim_start().len();
        self.line_start = self.position;
        self.position < self.text.len()
    }

    fn number(&mut self) -> Result<i64> {
        let rest = self.rest().trim_start_matches([' ', '\t']);
        let start = self.text.len() - rest.len();
        self.position = start
            + rest
                .bytes()
                .position(|byte| byte.is_ascii_whitespace())
                .unwrap_or(rest.len());
        let word = &self.text[start..self.position];
        word.parse::<i32>().map(i64::from).map_err(|_| {
            Error::syntax("expected a whole number of 32 bits").at(self.text, start..self.position)
        })
    }

    fn count(&mut self) -> Result<usize> {
        usize::try_from(self.number()?)
            .map_err(|_| self.on_line(Error::syntax("a count is negative")))
    }

    /// An atom, and whether it is not negated.
    fn literal(&mut self) -> Result<(Atom, bool)> {
        let number = self.number()?;
        if number == 0 {
            return Err(self.on_line(Error::syntax("0 is not an atom")));
        }
        let atom = *self.atoms.entry(number.abs()).or_insert_with(|| {
            self.numbers.push(number.abs());
            self.numbers.len() as Atom - 1
        });
        Ok((atom, number > 0))
    }

    fn atom(&mut self) -> Result<Atom> {
        let (atom, is_positive) = self.literal()?;
        if is_positive {
            Ok(atom)
        } else {
            self.refuse("negation")
        }
    }

    /// Reads one line. Returns false at the `0` that ends the program.
    fn statement(&mut self) -> Result<bool> {
        if !self.next_line() {
            return Err(self.on_line(Error::syntax(
                "the file is cut short: the closing `0` is missing",
            )));
        }
        let kind = self.number()?;
        match kind {
            END => {}
            RULE => self.rule()?,
            OUTPUT => self.output()?,
            EXTERNAL => match (self.atom()?, self.number()?) {
                (_, 0) => return self.refuse("a free external, which is a choice,"),
                (atom, 1) => self.externals.assign(atom, Value::True),
                (atom, 2) => self.externals.assign(atom, Value::False),
                (atom, 3) => self.externals.assign(atom, Value::Released),
                _ => return Err(self.on_line(Error::syntax("an external's value must be 0 to 3"))),
            },
            PROJECTION | HEURISTIC | COMMENT => self.position = self.line().end,
            MINIMIZE => return self.refuse("a minimize statement"),
            ASSUMPTION => return self.refuse("an assumption"),
            EDGE => return self.refuse("an edge statement"),
            THEORY => return self.refuse("a theory statement"),
            _ => {
                return Err(self.on_line(Error::syntax(format!(
                    "aspif has no statement of type {kind}"
                ))));
            }
        }
        if !self.text[self.position..self.line().end].trim().is_empty() {
            return Err(self.on_line(Error::syntax("this line goes on after its statement")));
        }
        Ok(kind != END)
    }

    fn rule(&mut self) -> Result<()> {
        match (self.number()?, self.count()?) {
            (0, 1) => {}
            (0, 0) => return self.refuse("a constraint (a rule without a head)"),
            (0, _) => return self.refuse("a disjunctive head"),
            _ => return self.refuse("a choice rule"),
        }
        let head = self.atom()?;
        if self.number()? != 0 {
            return self.refuse("a weighted body (an aggregate)");
        }
        let body = (0..self.count()?)
            .map(|_| self.atom())
            .collect::<Result<smallvec::SmallVec<[Atom; 8]>>>()?;
        self.rules.push(head, body);
        Ok(())
    }

    fn output(&mut self) -> Result<()> {
        let length = self.count()?;
        let rest = self.rest().strip_prefix(' ').unwrap_or_default();
        let by_bytes = rest
            .split_at_checked(length)
            .filter(|(_, after)| after.starts_with(' '));
        // A Latin-1 name had one byte for each character.
        let by_characters = || {
            rest.char_indices()
                .nth(length)
                .filter(|&(_, next)| next == ' ')
                .map(|(end, _)| rest.split_at(end))
        };
        let (name, _) = by_bytes.or_else(by_characters).ok_or_else(|| {
            self.on_line(Error::syntax("the name does not have the stated length"))
        })?;
        self.position += 1 + name.len();
        let name = lex::for_name(name);
        let mut shown = OutputStatement {
            name: lex::unwrapped(&name).unwrap_or(name),
            positive: Vec::new(),
            negative: Vec::new(),
            line: self.line(),
        };
        for _ in 0..self.count()? {
            let (atom, is_positive) = self.literal()?;
            if is_positive {
                shown.positive.push(atom);
            } else {
                shown.negative.push(atom);
            }
        }
        self.shown.push(shown);
        Ok(())
    }

    /// gringo gives each fact twice: as a rule for a number that nothing else uses, and as a name that is always shown.
    fn drop_nameless_copies(&mut self) {
        let n = self.numbers.len();
        let always_shown = self
            .shown
            .iter()
            .filter(|shown| shown.positive.is_empty())
            .count();
        if always_shown == 0 {
            return;
        }
        let in_rules = self
            .rules
            .rules()
            .filter(|(_, body)| !body.is_empty())
            .flat_map(|(head, body)| body.iter().copied().chain([head]));
        let elsewhere = self
            .shown
            .iter()
            .flat_map(|shown| &shown.positive)
            .chain(self.externals.0.keys());
        let used = atom_set(n, in_rules.chain(elsewhere.copied()));
        let copies = atom_set(
            n,
            self.rules
                .rules()
                .map(|(head, _)| head)
                .filter(|&head| !used[head as usize])
                .take(always_shown),
        );
        let mut kept = Pile::default();
        for (head, body) in self
            .rules
            .rules()
            .filter(|&(head, _)| !copies[head as usize])
        {
            kept.push(head, body.iter().copied());
        }
        self.rules = kept;
    }

    fn finish(mut self) -> Result<Program> {
        let n = self.numbers.len();
        // Only a text can dispute an external.
        _ = self.externals.add_facts(&mut self.rules, n, true);
        // gringo writes "always true" as the negation of an atom that nothing derives.
        let derivable = atom_set(n, self.rules.rules().map(|(head, _)| head));
        if let Some(shown) = self
            .shown
            .iter()
            .find(|shown| shown.negative.iter().any(|&atom| derivable[atom as usize]))
        {
            return Err(not_horn("negation").at(self.text, shown.line.clone()));
        }
        self.drop_nameless_copies();
        Ok(self.with_names())
    }

    /// The program with the shown names for its atoms, and `_N` for an atom N that has none.
    fn with_names(mut self) -> Program {
        let n = self.numbers.len();
        let mut interner = Interner::default();
        let names: Vec<Atom> = self
            .shown
            .iter()
            .map(|shown| interner.intern(&shown.name))
            .collect();
        let mut uses = vec![0usize; interner.len()];
        for &name in &names {
            uses[name as usize] += 1;
        }
        // A name belongs to an atom if it stands for that atom alone. Any other is derived by a rule.
        let mut named = vec![None; n];
        let mut derived = Vec::new();
        for (shown, &name) in self.shown.iter().zip(&names) {
            match shown.positive[..] {
                [atom] if uses[name as usize] == 1 && named[atom as usize].is_none() => {
                    named[atom as usize] = Some(name);
                }
                _ => derived.push((name, &shown.positive)),
            }
        }
        let mut used = atom_set(
            n,
            self.rules
                .rules()
                .flat_map(|(head, body)| body.iter().copied().chain([head])),
        );
        for &atom in derived
            .iter()
            .flat_map(|(_, body)| *body)
            .chain(self.externals.0.keys())
        {
            used.set(atom as usize, true);
        }
        for atom in used.iter_ones() {
            let mut name = format!("_{}", self.numbers[atom]);
            while named[atom].is_none() {
                named[atom] =
                    Some(interner.intern(&name)).filter(|&fresh| fresh as usize >= uses.len());
                name.insert(0, '_');
            }
        }
        let name_of = |atom: Atom| named[atom as usize].unwrap_or_default();
        self.rules.renumber(name_of);
        for (name, body) in derived {
            self.rules.push(name, body.iter().copied().map(name_of));
        }
        Program::from_pile(interner, self.rules)
    }
}
