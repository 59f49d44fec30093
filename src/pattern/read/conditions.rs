//! The `if` and `unless` at the end of a rewrite.
//!
//! ```text
//! condition = ("if" | "unless") test {("&" | "," | "and") test}
//! test      = term ("=" | "!=" | "<" | "<=" | ">" | ">=") term | rule
//! ```

use std::ops::Range;
use std::sync::Arc;

use super::{RewriteParser, SIGNS, Side, Written, may_be_a_number};
use crate::error::{Error, ErrorKind, Result};
use crate::pattern::syntax::{Comparison, Condition, Pattern, Relation, RulePattern};
use crate::program::ARROWS;

/// With the spellings of Prolog and clingo. No sign comes after one that it starts with.
const RELATIONS: [(&str, Relation); 12] = [
    ("<=", Relation::AtMost),
    ("=<", Relation::AtMost),
    ("≤", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("≥", Relation::AtLeast),
    ("!=", Relation::Unequal),
    ("\\=", Relation::Unequal),
    ("≠", Relation::Unequal),
    ("==", Relation::Equal),
    ("=", Relation::Equal),
    ("<", Relation::Less),
    (">", Relation::Greater),
];

/// Each is a level of recursion when the rewrite is applied.
const MOST_RULES: usize = 64;

/// A place that needs a variable's value, and cannot give it one.
pub(super) struct Use {
    pub variable: u8,
    pub span: Range<usize>,
}

impl RewriteParser<'_, '_> {
    /// All the `if`s as one condition, and then each `unless`. `bound` has the variables of the left side.
    /// It is checked here that those of the right side get values.
    pub(super) fn conditions(&mut self, mut bound: u64) -> Result<Vec<Condition<Arc<str>>>> {
        let mut needed = Condition::new(false);
        let mut uses = std::mem::take(&mut self.uses);
        let mut exceptions = Vec::new();
        loop {
            if self.scanner.eat_word("if")? {
                bound = self.tests(&mut needed, bound)?;
                uses.append(&mut self.uses);
            } else if self.scanner.eat_word("unless")? {
                let mut exception = Condition::new(true);
                let own = self.tests(&mut exception, bound)?;
                exceptions.push((exception, own, std::mem::take(&mut self.uses)));
            } else {
                break;
            }
        }
        self.check_bound(&uses, bound)?;
        let mut all = Vec::new();
        if needed != Condition::new(false) {
            all.push(needed);
        }
        for (exception, own, uses) in exceptions {
            self.check_bound(&uses, bound | own)?;
            all.push(exception);
        }
        Ok(all)
    }

    fn check_bound(&self, uses: &[Use], bound: u64) -> Result<()> {
        let Some(unbound) = uses.iter().find(|one| bound >> one.variable & 1 == 0) else {
            return Ok(());
        };
        let name = &self.variables[usize::from(unbound.variable)].0;
        let error = Error::invalid(format!(
            "the variable `{name}` is not bound on the left, nor by a rule after `if`"
        ));
        let help = "a capital starts a variable; write a name in lower case or in quotes";
        Err(error
            .with_help(help)
            .at(self.scanner.text, unbound.span.clone()))
    }

    /// Adds the tests to the condition, and gives the variables that are bound after them.
    fn tests(&mut self, condition: &mut Condition<Arc<str>>, mut bound: u64) -> Result<u64> {
        loop {
            self.scanner.skip_blanks()?;
            if condition.rules.len() == MOST_RULES {
                let message = format!("a condition can look up at most {MOST_RULES} rules");
                return Err(self.scanner.here(Error::new(ErrorKind::Limit, message)));
            }
            if self.sees_comparison()? {
                condition.comparisons.push(self.comparison()?);
            } else {
                let rule = self.looked_up(bound)?;
                bound |= rule.variables();
                condition.rules.push(rule);
            }
            if !self.scanner.eat_any(&["&", ","])? && !self.scanner.eat_word("and")? {
                return Ok(bound);
            }
        }
    }

    fn sees_comparison(&mut self) -> Result<bool> {
        let start = self.scanner.position;
        let known_variables = self.variables.len();
        self.side = Side::LookedUp;
        self.operations(SIGNS, 0)?;
        let is_one = !self.scanner.sees_any(&ARROWS)? && self.relation()?.is_some();
        self.scanner.position = start;
        self.variables.truncate(known_variables);
        Ok(is_one)
    }

    fn relation(&mut self) -> Result<Option<Relation>> {
        if self.scanner.sees("=>")? {
            return Ok(None);
        }
        for (sign, relation) in RELATIONS {
            if self.scanner.eat(sign)? {
                return Ok(Some(relation));
            }
        }
        Ok(None)
    }

    fn comparison(&mut self) -> Result<Comparison<Arc<str>>> {
        self.side = Side::Right;
        let start = self.scanner.position;
        let left = self.operations(SIGNS, 0)?;
        let Some(relation) = self.relation()? else {
            return Err(self.scanner.expected("a comparison"));
        };
        let is_order = !matches!(relation, Relation::Equal | Relation::Unequal);
        let right = if is_order {
            self.operations(SIGNS, 0)?
        } else {
            self.term(0)?
        };
        let is_wrong =
            |side: &Written| (is_order || side.is_arithmetic()) && !may_be_a_number(side);
        if is_wrong(&left) || is_wrong(&right) {
            let error =
                Error::syntax("this comparison needs whole numbers, so it would never hold");
            return Err(self.scanner.since(start, error));
        }
        Ok(Comparison {
            relation,
            sides: [left, right],
        })
    }

    /// A rule to look up. Arithmetic in it is worked out first, from the variables that are `bound`.
    fn looked_up(&mut self, bound: u64) -> Result<RulePattern<Arc<str>>> {
        self.side = Side::LookedUp;
        let start = self.scanner.position;
        let head = self.term(0)?;
        let rule = self.rule_with(head)?;
        let is_unknown_sum = |part: &Written| {
            matches!(part, Pattern::Arithmetic(..)) && part.variables() & !bound != 0
        };
        if rule.parts().any(|part| part.any_part(&is_unknown_sum)) {
            let error = Error::invalid("this arithmetic has a variable without a value yet");
            let help = "look the variable up in an earlier rule";
            return Err(self.scanner.since(start, error.with_help(help)));
        }
        Ok(rule)
    }
}
