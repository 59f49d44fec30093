//! DIMACS CNF in which every clause is definite. Variable N is the atom `_N`, unless a line `c atom N NAME` names it.

use std::io::{self, Write};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{ProgramDraft, not_horn};
use crate::error::{Error, Result};
use crate::lex;
use crate::program::Program;
use crate::program::sparse::Atom;

fn is_comment(line: &str) -> bool {
    line.starts_with('c') || line.is_empty()
}

pub(super) fn has_header(text: &str) -> bool {
    let first = text
        .lines()
        .map(str::trim)
        .take_while(|line| !line.starts_with("c("))
        .find(|line| !is_comment(line));
    first.is_some_and(|line| line.split_whitespace().take(2).eq(["p", "cnf"]))
}

/// Where a piece of the text stands in it.
fn span(text: &str, piece: &str) -> Range<usize> {
    let start = piece.as_ptr().addr() - text.as_ptr().addr();
    start..start + piece.len()
}

fn names(text: &str) -> Result<FxHashMap<u32, String>> {
    let mut names = FxHashMap::default();
    let mut taken = FxHashSet::default();
    for line in text.lines() {
        let entry = line
            .strip_prefix("c atom ")
            .and_then(|rest| rest.split_once(' '));
        let Some((Ok(variable), name)) =
            entry.map(|(number, name)| (number.parse::<u32>(), name.trim()))
        else {
            continue;
        };
        let name = lex::for_name(name);
        if own_number(&name).is_some_and(|own| own != variable)
            || !taken.insert(name.clone())
            || names.insert(variable, name).is_some()
        {
            return Err(Error::syntax("this variable or this name is taken already")
                .at(text, span(text, line)));
        }
    }
    Ok(names)
}

/// The header, and then the lines of the clauses.
fn content(text: &str) -> impl Iterator<Item = &str> + Clone {
    // SATLIB's files end with a line `%`.
    text.lines()
        .map(str::trim)
        .take_while(|&line| line != "%")
        .filter(|line| !is_comment(line))
}

pub(super) fn read(text: &str) -> Result<Program> {
    read_clauses(text).map_err(|error| match unclosed_line(text) {
        Some(line) => Error::syntax("this clause has no closing `0`").at(text, span(text, line)),
        None => error,
    })
}

/// In a file with a line for each clause and too few zeros, the first line that runs on into the next.
fn unclosed_line(text: &str) -> Option<&str> {
    let mut lines = content(text);
    let clauses: usize = lines.next()?.split_whitespace().nth(3)?.parse().ok()?;
    let words = lines.clone().flat_map(str::split_whitespace);
    let zeros = words.filter(|&word| word == "0").count();
    if zeros >= clauses || lines.clone().count() != clauses {
        return None;
    }
    let is_open = |line: &&str| {
        line.split_whitespace()
            .all(|word| word.parse::<i32>().is_ok_and(|literal| literal != 0))
    };
    lines.take(clauses - 1).find(is_open)
}

/// The numbers of variables and of clauses.
fn counts_in(header: &str) -> Option<(u32, usize)> {
    match header.split_whitespace().collect::<Vec<_>>()[..] {
        ["p", "cnf", variables, clauses] => Some((variables.parse().ok()?, clauses.parse().ok()?)),
        _ => None,
    }
}

fn read_clauses(text: &str) -> Result<Program> {
    let at = |error: Error, piece: &str| error.at(text, span(text, piece));
    let mut lines = content(text);
    let header = lines.next().unwrap_or(text);
    let Some((variables, promised)) = counts_in(header) else {
        return Err(at(
            Error::syntax("expected the header `p cnf VARIABLES CLAUSES`"),
            header,
        ));
    };
    let mut reader = ClauseReader {
        variables,
        names: names(text)?,
        ..ClauseReader::default()
    };
    let mut last_word = header;
    for word in lines.flat_map(str::split_whitespace) {
        reader.take(word).map_err(|error| at(error, word))?;
        last_word = word;
    }
    if reader.head.is_some() || !reader.body.is_empty() {
        let message = "the file is cut short: its last clause has no closing `0`";
        return Err(at(Error::syntax(message), last_word));
    }
    if reader.clauses != promised {
        let message = format!(
            "the header promises {promised} clauses, and the file has {}",
            reader.clauses
        );
        return Err(at(Error::syntax(message), header));
    }
    Ok(reader.draft.finish())
}

#[derive(Default)]
struct ClauseReader {
    /// The most that the header allows.
    variables: u32,
    names: FxHashMap<u32, String>,
    atoms: FxHashMap<u32, Atom>,
    draft: ProgramDraft,
    /// Those that are closed.
    clauses: usize,
    /// Of the clause that is open.
    head: Option<Atom>,
    body: Vec<Atom>,
}

impl ClauseReader {
    fn take(&mut self, word: &str) -> Result<()> {
        let Ok(literal) = word.parse::<i32>() else {
            return Err(Error::syntax("expected a whole number of 32 bits"));
        };
        if literal == 0 {
            return self.close_clause();
        }
        let atom = self.atom(literal.unsigned_abs())?;
        if literal < 0 {
            self.body.push(atom);
        } else if self.head.replace(atom).is_some_and(|other| other != atom) {
            return Err(not_definite("two positive literals (a disjunction)"));
        }
        Ok(())
    }

    fn close_clause(&mut self) -> Result<()> {
        let Some(head) = self.head.take() else {
            return Err(not_definite("no positive literal (a constraint)"));
        };
        self.draft.rules.push(head, self.body.drain(..));
        self.clauses += 1;
        Ok(())
    }

    fn atom(&mut self, variable: u32) -> Result<Atom> {
        if variable > self.variables {
            let message = format!("the header allows only {} variables", self.variables);
            return Err(Error::syntax(message));
        }
        let new_atom = || match self.names.get(&variable) {
            Some(name) => self.draft.atoms.intern(name),
            None => self.draft.atoms.intern(&format!("_{variable}")),
        };
        Ok(*self.atoms.entry(variable).or_insert_with(new_atom))
    }
}

fn not_definite(what_it_has: &str) -> Error {
    not_horn(&format!(
        "a clause that is not definite, since it has {what_it_has},"
    ))
}

fn own_number(name: &str) -> Option<u32> {
    let digits = name
        .strip_prefix('_')
        .filter(|digits| !digits.starts_with('0'))?;
    digits.parse::<i32>().ok().map(i32::unsigned_abs)
}

impl Program {
    /// Writes DIMACS CNF, a clause for each rule. An atom `_N` is variable N, and a comment names each other one.
    ///
    /// ```
    /// let mut file = Vec::new();
    /// "{_1. wet :- _1.}".parse::<hornlab::Program>()?.write_dimacs(&mut file)?;
    /// assert_eq!(file, b"c atom 2 wet\np cnf 2 2\n1 0\n-1 2 0\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_dimacs(&self, mut out: impl Write) -> io::Result<()> {
        let taken: FxHashSet<u32> = self.alphabet.atoms().filter_map(own_number).collect();
        let mut free = (1..).filter(|number| !taken.contains(number));
        let mut variables = Vec::new();
        for name in self.alphabet.atoms() {
            let variable = own_number(name).or_else(|| free.next()).unwrap_or_default();
            if !taken.contains(&variable) {
                writeln!(out, "c atom {variable} {name}")?;
            }
            variables.push(variable);
        }
        writeln!(
            out,
            "p cnf {} {}",
            variables.iter().max().unwrap_or(&0),
            self.len()
        )?;
        for (head, body) in self.rules.sparse().rules() {
            for &atom in body {
                write!(out, "-{} ", variables[atom as usize])?;
            }
            writeln!(out, "{} 0", variables[head as usize])?;
        }
        Ok(())
    }
}
