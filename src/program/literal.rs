//! Program literals.
//!
//! ```text
//! literal = "{" [clause {"." clause} ["."]] "}"
//! clause  = atom {"," atom} | atom (":-" | "<-" | "←") [atom {"," atom}]
//! ```

use std::str::FromStr;

use super::sparse::Pile;
use super::{Interner, Program};
use crate::error::{Error, Result};
use crate::lex::{Scanner, Spelling};

pub(crate) const ARROWS: [&str; 3] = [":-", "<-", "←"];

pub(crate) fn read_one_atom(text: &str) -> Result<String> {
    let mut scanner = Scanner::new(text, Spelling::Scheme);
    let atom = scanner.atom()?.to_owned();
    if scanner.at_end()? {
        Ok(atom)
    } else {
        Err(scanner.expected("the end of the atom"))
    }
}

/// Reads the rest of a literal whose `{` has been read.
pub(crate) fn read_literal(scanner: &mut Scanner) -> Result<Program> {
    let mut interner = Interner::default();
    let mut pile = Pile::default();
    let mut atoms = |scanner: &mut Scanner| -> Result<_> {
        let mut list = vec![interner.intern(scanner.atom()?)];
        let mut last_comma = None;
        while scanner.eat(",")? {
            last_comma = Some(scanner.position - 1);
            list.push(interner.intern(scanner.atom()?));
        }
        Ok((list, last_comma))
    };
    let text = scanner.text;
    let comma_between_rules = |comma: usize| {
        let error = Error::syntax("rules are separated by full stops, not commas");
        error
            .with_help("write a full stop here, as in `{a :- b. a :- c.}`")
            .at(text, comma..comma + 1)
    };
    while !scanner.eat("}")? {
        let (heads, comma) = atoms(scanner)?;
        if !scanner.eat_any(&ARROWS)? {
            for head in heads {
                pile.push(head, []);
            }
        } else if let Some(comma) = comma {
            return Err(comma_between_rules(comma));
        } else if scanner.sees(".")? || scanner.sees("}")? {
            pile.push(heads[0], []);
        } else {
            let (body, comma) = atoms(scanner)?;
            if let Some(comma) = comma
                && scanner.eat_any(&ARROWS)?
            {
                return Err(comma_between_rules(comma));
            }
            pile.push(heads[0], body);
        }
        if !scanner.eat(".")? && !scanner.sees("}")? {
            return Err(scanner.expected("`,`, `.` or `}`"));
        }
    }
    Ok(Program::from_pile(interner, pile))
}

/// Reads a literal such as `{a. b :- a.}` or `{a, b}`. For files, see [`Program::read`].
impl FromStr for Program {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut scanner = Scanner::new(text, Spelling::Scheme);
        let program = if scanner.eat_any(&["0", "∅"])? {
            Self::from_pile(Interner::default(), Pile::default())
        } else if scanner.eat("{")? {
            read_literal(&mut scanner)?
        } else {
            return Err(scanner.expected("`{`"));
        };
        if scanner.at_end()? {
            Ok(program)
        } else {
            Err(scanner.expected("the end of the program"))
        }
    }
}
