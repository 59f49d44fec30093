//! Prolog's operator terms among an atom's arguments, as in `road(home-shop)`. Nothing is evaluated.

use super::{SYMBOLS, Scanner, Spelling, quoted};
use crate::error::Result;

/// As in Prolog, a term of higher priority binds less tightly, and one without an operator has 0.
pub(super) type Priority = u16;

pub(super) const LOOSEST: Priority = 1200;
pub(super) const NEGATED: Priority = 200;

#[derive(Clone, Copy)]
struct Infix {
    sign: &'static str,
    priority: Priority,
    /// The highest priority that each operand may have without brackets.
    operands: [Priority; 2],
}

/// Each priority, with 1 for a side that must bind more tightly, and its signs.
const INFIX: [(Priority, [Priority; 2], &str); 7] = [
    (1050, [1, 0], "->"),
    (
        700,
        [1, 1],
        r"= \= == \== < > =< >= =:= =\= @< @> @=< @>= =.. is",
    ),
    (600, [1, 0], ":"),
    (500, [0, 1], r"+ - /\ \/"),
    (400, [0, 1], "* / // << >> mod rem div rdiv"),
    (200, [1, 1], "**"),
    (200, [1, 0], "^"),
];
const PREFIX: [(&str, Priority); 4] = [
    ("-", NEGATED),
    ("+", NEGATED),
    (r"\", NEGATED),
    (r"\+", 900),
];

fn infix(text: &str) -> Option<Infix> {
    INFIX.iter().find_map(|&(priority, tighter, signs)| {
        let sign = signs.split(' ').find(|&sign| sign == text)?;
        Some(Infix {
            sign,
            priority,
            operands: tighter.map(|less| priority - less),
        })
    })
}

pub(crate) fn is_operator(text: &str) -> bool {
    infix(text).is_some() || PREFIX.iter().any(|&(sign, _)| sign == text)
}

impl<'a> Scanner<'a> {
    /// The signs that come next, which Prolog reads as one token.
    pub fn symbols(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest
            .bytes()
            .position(|byte| !SYMBOLS.contains(&byte))
            .unwrap_or(rest.len())]
    }

    fn next_infix(&mut self) -> Result<Option<Infix>> {
        self.skip_blanks()?;
        Ok(match self.symbols() {
            _ if self.spelling == Spelling::Clingo || matches!(self.byte(0), Some(b',' | b')')) => {
                None
            }
            "" if self.is_prolog_like() => infix(self.word()),
            symbols => infix(symbols),
        })
    }

    /// Reads a term of at most this priority, and gives the priority of its spelling.
    pub(super) fn expression(&mut self, highest: Priority, mut depth: usize) -> Result<Priority> {
        let start = self.spelt.len();
        let mut spelt_as = self.term(depth)?;
        let mut read_as = 0;
        while let Some(op) = self
            .next_infix()?
            .filter(|op| op.priority <= highest && read_as <= op.operands[0])
        {
            self.check_depth(depth)?;
            self.position += op.sign.len();
            depth += 1;
            let left = self.spelt.split_off(start);
            let right_priority = self.expression(op.operands[1], depth)?;
            let right = self.spelt.split_off(start);
            spelt_as = self.push_infix(op, [(&left, spelt_as), (&right, right_priority)]);
            read_as = op.priority;
        }
        Ok(spelt_as)
    }

    fn push_infix(&mut self, op: Infix, operands: [(&str, Priority); 2]) -> Priority {
        // A word stays a function, as it is in clingo.
        if op.sign.starts_with(char::is_alphabetic) {
            self.spelt
                .extend([op.sign, "(", operands[0].0, ",", operands[1].0, ")"]);
            return 0;
        }
        let [left, right] = [0, 1].map(|side| match operands[side] {
            (text, priority) if priority > op.operands[side] => format!("({text})"),
            (text, _) => text.to_owned(),
        });
        self.spelt.extend([
            left.as_str(),
            op.sign,
            if right.starts_with(['-', '#']) {
                " "
            } else {
                ""
            },
            &right,
        ]);
        op.priority
    }

    /// Reads a Prolog term that starts with a sign, and is no negative number.
    pub(super) fn signed_term(&mut self, depth: usize) -> Result<Priority> {
        self.check_depth(depth)?;
        let sign = self.symbols();
        let start = self.spelt.len();
        self.position += sign.len();
        self.spelt.push_str(&quoted::write(sign, '\''));
        if self.byte(0) == Some(b'(') {
            return self.arguments(start, depth);
        }
        self.skip_blanks()?;
        match PREFIX.iter().find(|&&(prefix, _)| prefix == sign) {
            Some(&(_, highest)) if !matches!(self.byte(0), Some(b',' | b')' | b']')) => {
                let name_end = self.spelt.len();
                self.spelt.push('(');
                let operand = (self.expression(highest, depth + 1)?, self.spelt.len());
                self.spelt.push(')');
                Ok(self.respell(start..name_end, &[operand]))
            }
            _ => Ok(0),
        }
    }

    /// Turns the `'-'(a,b)` that was just spelt into `a-b`. Each argument has its priority and its end.
    pub(super) fn respell(
        &mut self,
        name: std::ops::Range<usize>,
        arguments: &[(Priority, usize)],
    ) -> Priority {
        let Some(inner) = self.spelt[name.clone()]
            .strip_prefix('\'')
            .and_then(|rest| rest.strip_suffix('\''))
        else {
            return 0;
        };
        let sign = inner.replace(r"\\", r"\");
        let whole = self.spelt.split_off(name.start);
        let argument = |after: usize, end: usize| &whole[after + 1 - name.start..end - name.start];
        match (infix(&sign), arguments) {
            (Some(op), &[(left, comma), (right, end)]) => self.push_infix(
                op,
                [
                    (argument(name.end, comma), left),
                    (argument(comma, end), right),
                ],
            ),
            (_, &[(0, end)])
                if sign == "-" && argument(name.end, end).starts_with(char::is_lowercase) =>
            {
                self.spelt.extend(["-", argument(name.end, end)]);
                NEGATED
            }
            _ => {
                self.spelt.push_str(&whole);
                0
            }
        }
    }
}
