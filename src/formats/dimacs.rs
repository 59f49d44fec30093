//! DIMACS CNF in which every clause is definite. Variable N is the atom `_N`, unless a line `c atom N NAME` names it.

use std::io::{self, Write};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, not_horn};
use crate::error::{Error, Result};
use crate::lex;
use crate::program::Program;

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

fn read_clauses(text: &str) -> Result<Program> {
    let mut lines = content(text);
    let header = lines.next().unwrap_or(text);
    let counts = match header.split_whitespace().collect::<Vec<_>>()[..] {
        ["p", "cnf", variables, clauses] => variables
            .parse::<u32>()
            .ok()
            .zip(clauses.parse::<usize>().ok()),
        _ => None,
    };
    let at = |error: Error, piece: &str| error.at(text, span(text, piece));
    let (variables, clauses) = counts.ok_or_else(|| {
        at(
            Error::syntax("expected the header `p cnf VARIABLES CLAUSES`"),
            header,
        )
    })?;
    let names = names(text)?;
    let mut draft = Draft::default();
    let mut atoms = FxHashMap::default();
    let mut head = None;
    let mut body = Vec::new();
    let mut count = 0;
    let words = lines.flat_map(str::split_whitespace);
    let mut last = header;
    for word in words {
        last = word;
        let literal: i32 = word
            .parse()
            .map_err(|_| at(Error::syntax("expected a whole number of 32 bits"), word))?;
        let variable = literal.unsigned_abs();
        if literal == 0 {
            let headless = || {
                at(
                    not_horn(
                        "a clause that is not definite, since it has no positive literal (a constraint),",
                    ),
                    word,
                )
            };
            draft
                .rules
                .push(head.take().ok_or_else(headless)?, body.drain(..));
            count += 1;
            continue;
        }
        if variable > variables {
            return Err(at(
                Error::syntax(format!("the header allows only {variables} variables")),
                word,
            ));
        }
        let atom = *atoms
            .entry(variable)
            .or_insert_with(|| match names.get(&variable) {
                Some(name) => draft.atoms.intern(name),
                None => draft.atoms.intern(&format!("_{variable}")),
            });
        if literal < 0 {
            body.push(atom);
        } else if head.replace(atom).is_some_and(|other| other != atom) {
            return Err(at(
                not_horn(
                    "a clause that is not definite, since it has two positive literals (a disjunction),",
                ),
                word,
            ));
        }
    }
    if head.is_some() || !body.is_empty() {
        return Err(at(
            Error::syntax("the file is cut short: its last clause has no closing `0`"),
            last,
        ));
    }
    if count != clauses {
        return Err(at(
            Error::syntax(format!(
                "the header promises {clauses} clauses, and the file has {count}"
            )),
            header,
        ));
    }
    Ok(draft.finish())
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
