//! The grammar of claims.
//!
//! ```text
//! claim      = {statements "=>"} statements ["iff" statements] ["if" statements]
//! statements = statement {("," | "and") statement}
//! statement  = "not" statement | term relation term {relation term} | predicate "(" terms ")"
//! ```

use super::Parser;
use crate::error::{Error, Result};
use crate::operator::{Defined, Predicate};
use crate::scheme::claim::{Claim, Statement};

const IMPLIES: [&str; 6] = ["==>", "=>", "->", "⇒", "→", "⟹"];
const IFF: [&str; 5] = ["<=>", "<->", "⇔", "↔", "⟺"];
/// Further signs for the relations, and whether the sides swap. The longer of two that start alike comes first.
const VARIANTS: [(&str, Predicate, bool); 5] = [
    ("==", Predicate::Equal, false),
    (">=", Predicate::Subset, true),
    ("⊇", Predicate::Subset, true),
    (">~", Predicate::Below, true),
    ("≳", Predicate::Below, true),
];

impl Parser<'_> {
    pub fn claim(&mut self) -> Result<Claim> {
        let mut conditions = Vec::new();
        let mut goals = self.statements()?;
        while self.scanner.eat_any(&IMPLIES)? {
            conditions.append(&mut goals);
            goals = self.statements()?;
        }
        let is_iff = self.scanner.eat_word("iff")? || self.scanner.eat_any(&IFF)?;
        let equivalents = if is_iff {
            self.statements()?
        } else {
            Vec::new()
        };
        conditions.extend(self.conditions()?);
        if self.sees_connective()? || self.scanner.word() == "iff" {
            let error = Error::syntax("a claim cannot nest implications or equivalences");
            return Err(self.scanner.here(
                error.with_help("write `C => S iff T` or `S iff T if C`, or make several claims"),
            ));
        }
        Claim::joining(goals, equivalents, conditions).map_err(|error| self.scanner.since(0, error))
    }

    pub(super) fn sees_connective(&mut self) -> Result<bool> {
        Ok(self.scanner.sees_any(&IMPLIES)? || self.scanner.sees_any(&IFF)?)
    }

    pub fn conditions(&mut self) -> Result<Vec<Statement>> {
        if self.scanner.eat_word("if")? {
            self.statements()
        } else {
            Ok(Vec::new())
        }
    }

    pub fn statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = self.statement()?;
        loop {
            if self.scanner.eat_word("and")? || self.scanner.eat("∧")? {
                self.uses_variants = true;
            } else if !self.scanner.eat(",")? {
                return Ok(statements);
            }
            statements.extend(self.statement()?);
        }
    }

    /// The relation that comes next, and whether the sides swap.
    fn relation(&mut self) -> Result<Option<(Predicate, bool)>> {
        if self.sees_connective()? {
            return Ok(None);
        }
        let infix = Predicate::ALL
            .into_iter()
            .filter(|predicate| predicate.is_infix());
        let own = infix.flat_map(|predicate| {
            [0, 1].map(|notation| (predicate.spellings()[notation], predicate, false))
        });
        for (number, (sign, predicate, swaps)) in VARIANTS.into_iter().chain(own).enumerate() {
            if self.scanner.eat(sign)? {
                self.uses_variants |= number < VARIANTS.len() || predicate == Predicate::Differ;
                return Ok(Some((predicate, swaps)));
            }
        }
        Ok(None)
    }

    /// One statement after one or more `not`. It may be in brackets.
    fn denial(&mut self, start: usize) -> Result<Statement> {
        let mut is_denied = false;
        while self.scanner.eat_word("not")? || self.scanner.eat("¬")? {
            is_denied = !is_denied;
        }
        self.uses_variants = true;
        let after = self.scanner.position;
        let is_plain = self.scanner.eat("(")?
            && self.scanner.skip_blanks().is_ok()
            && self.scanner.word() != "not"
            && !self.scanner.rest().starts_with('¬');
        let mut bracketed = if is_plain {
            self.statement().ok()
        } else {
            None
        };
        bracketed.take_if(|_inner| self.scanner.eat(")") != Ok(true));
        if bracketed.is_none() {
            self.scanner.position = after;
        }
        match &bracketed.map_or_else(|| self.statement(), Ok)?[..] {
            [only] => Ok(if is_denied {
                only.negated()
            } else {
                only.clone()
            }),
            _ => Err(self.scanner.since(
                start,
                Error::syntax("`not` stands before one statement, and this is a row of several"),
            )),
        }
    }

    /// A row of relations gives a statement for each.
    fn statement(&mut self) -> Result<Vec<Statement>> {
        self.scanner.skip_blanks()?;
        let start = self.scanner.position;
        let word = self.scanner.word();
        let is_call = self.scanner.rest()[word.len()..]
            .trim_start()
            .starts_with('(');
        if (word == "not" || self.scanner.rest().starts_with('¬'))
            && self.defined_name(word, is_call)?.is_none()
        {
            return self.denial(start).map(|denial| vec![denial]);
        }
        if let Some(predicate) = Predicate::named(word).or(self
            .defined_name(word, is_call)?
            .and_then(Defined::as_predicate))
        {
            self.scanner.position += word.len();
            return Ok(vec![Statement::new(
                predicate,
                self.arguments(word, start, predicate.parameters())?,
            )]);
        }
        let mut left = self.term()?;
        let mut row = Vec::new();
        while let Some((relation, swaps)) = self.relation()? {
            let right = self.term()?;
            let statement = Statement::relating(&left, relation, &right);
            row.push(if swaps {
                statement.reversed()
            } else {
                statement
            });
            left = right;
        }
        self.uses_variants |= row.len() > 1;
        if row.is_empty() {
            Err(self.unexpected_after_term("`=`, `<=`, `~=` or `<~`"))
        } else {
            Ok(row)
        }
    }
}
