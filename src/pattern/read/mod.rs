//! The grammar of rewrites. In `replace`, a rule is just a term.
//!
//! ```text
//! rewrites = "{" [rewrite {"." rewrite} ["."]] "}"
//! rewrite  = rules ("=>" | "+>") (rules | "{}" | "0") {condition}     "0" deletes only in `rewrite`
//! rules    = rule {"&" rule}
//! rule     = term [":-" items]
//! items    = item {"," item}
//! item     = term | ".." Variable
//! term     = product {("+" | "-") product}                   no arithmetic on the left
//! product  = simple {("*" | "/") simple}
//! simple   = "-" simple | (name | Variable) ["(" items ")"] | number | string | "(" items [","] ")" | "[" items "]"
//! ```

mod conditions;

use std::sync::Arc;

use self::conditions::Use;
use super::syntax::{LIST, Level, Pattern, Rewrite, Rewrites, RulePattern, TUPLE};
use crate::error::{Error, ErrorKind, Result};
use crate::lex::{Scanner, is_operator};
use crate::program::ARROWS;

type Written = Pattern<Arc<str>>;

/// A set of variables is one word.
const MOST_VARIABLES: usize = 64;

const RESTS: [&str; 2] = ["..", "…"];
/// The later kind binds more tightly.
const SIGNS: &[&[char]] = &[&['+', '-'], &['*', '/']];

fn may_be_a_number(pattern: &Written) -> bool {
    match pattern {
        Pattern::Variable(_) => true,
        Pattern::Name(name) => name.parse::<i128>().is_ok(),
        Pattern::Negated(inner) => may_be_a_number(inner),
        Pattern::Arithmetic(_, operands) => operands.iter().all(may_be_a_number),
        Pattern::Apply(_) | Pattern::Rest(_) => false,
    }
}

/// The part of a rewrite that is being read.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    /// The right side or a comparison, which only use values.
    Right,
    /// A rule after `if` or `unless`.
    LookedUp,
}

struct RewriteParser<'a, 'b> {
    scanner: &'a mut Scanner<'b>,
    level: Level,
    /// Each variable of the present rewrite, and whether it is a rest.
    variables: Vec<(Arc<str>, bool)>,
    side: Side,
    /// The uses of variables that are not checked yet, since a later `if` may bind them.
    uses: Vec<Use>,
}

impl Rewrites<Arc<str>> {
    pub fn read(scanner: &mut Scanner, level: Level) -> Result<Self> {
        if !scanner.eat("{")? {
            return Err(scanner.expected("a list of rewrites, such as `{old => new.}`"));
        }
        let mut list = Vec::new();
        while !scanner.eat("}")? {
            list.push(
                RewriteParser {
                    scanner,
                    level,
                    variables: Vec::new(),
                    side: Side::Left,
                    uses: Vec::new(),
                }
                .rewrite()?,
            );
            if !scanner.eat(".")? && !scanner.sees("}")? {
                return Err(scanner.expected("`.` or `}`"));
            }
        }
        Ok(Self { level, list })
    }
}

impl RewriteParser<'_, '_> {
    fn rewrite(mut self) -> Result<Rewrite<Arc<str>>> {
        let left = self.rules()?;
        let keeps = self.scanner.eat("+>")?;
        if !keeps && !self.scanner.eat_any(&["=>", "⇒"])? {
            return Err(self.scanner.expected("`=>` or `+>`"));
        }
        self.side = Side::Right;
        let deletes = self.scanner.eat_any(&["{}", "∅"])?
            || self.level == Level::Rules && self.scanner.eat_word("0")?;
        let right = if deletes { Vec::new() } else { self.rules()? };
        let bound = left.iter().fold(0, |all, rule| all | rule.variables());
        let conditions = self.conditions(bound)?;
        Ok(Rewrite {
            left,
            right,
            conditions,
            keeps,
            variables: self.variables.into_iter().map(|(name, _)| name).collect(),
        })
    }

    fn rules(&mut self) -> Result<Vec<RulePattern<Arc<str>>>> {
        let mut rules = Vec::new();
        loop {
            let head = self.term(0)?;
            let joins = self.scanner.sees("&")? && self.side == Side::Left;
            if self.level == Level::Terms && (joins || self.scanner.sees_any(&ARROWS)?) {
                let error = Error::syntax("`replace` matches one term, and this matches rules");
                return Err(self.scanner.here(error.with_help("use `rewrite`")));
            }
            rules.push(self.rule_with(head)?);
            if !self.scanner.eat("&")? {
                return Ok(rules);
            }
        }
    }

    fn rule_with(&mut self, head: Written) -> Result<RulePattern<Arc<str>>> {
        let body = if self.scanner.eat_any(&ARROWS)? {
            self.items(0)?
        } else {
            Vec::new()
        };
        Ok(RulePattern { head, body })
    }

    fn items(&mut self, depth: usize) -> Result<Vec<Written>> {
        let first = self.item(&[], depth)?;
        self.items_after(first, depth)
    }

    fn items_after(&mut self, first: Written, depth: usize) -> Result<Vec<Written>> {
        let mut items = vec![first];
        loop {
            let after_item = self.scanner.position;
            if !self.scanner.eat(",")? || self.scanner.sees(")")? {
                self.scanner.position = after_item;
                return Ok(items);
            }
            items.push(self.item(&items, depth)?);
        }
    }

    fn item(&mut self, earlier: &[Written], depth: usize) -> Result<Written> {
        if !self.scanner.eat_any(&RESTS)? {
            self.term(depth)
        } else if self.side != Side::Right && earlier.iter().any(Pattern::is_rest) {
            let error = Error::syntax("a list on the left can have only one rest");
            Err(self.scanner.here(error))
        } else {
            self.variable(true).map(Pattern::Rest)
        }
    }

    fn sees_variable(&mut self) -> Result<bool> {
        self.scanner.skip_blanks()?;
        Ok(self.scanner.word() == "_" || self.scanner.word().starts_with(char::is_uppercase))
    }

    fn variable(&mut self, is_rest: bool) -> Result<u8> {
        if !self.sees_variable()? {
            return Err(self.scanner.expected("a variable, as in `..B`"));
        }
        let name = self.scanner.word();
        let known = self
            .variables
            .iter()
            .position(|(known, _)| &**known == name && name != "_");
        let fault = match known {
            Some(number) if self.variables[number].1 != is_rest => Some(Error::syntax(format!(
                "`{name}` stands for one term in one place, and for a rest in another"
            ))),
            None if self.variables.len() == MOST_VARIABLES => Some(Error::new(
                ErrorKind::Limit,
                format!("a rewrite can have at most {MOST_VARIABLES} variables"),
            )),
            _ => None,
        };
        if let Some(error) = fault {
            return Err(self.scanner.here(error));
        }
        if known.is_none() {
            self.variables.push((name.into(), is_rest));
        }
        let variable = known.unwrap_or(self.variables.len() - 1) as u8;
        let span = self.scanner.position..self.scanner.position + name.len();
        self.scanner.position = span.end;
        if self.side == Side::Right {
            self.uses.push(Use { variable, span });
        }
        Ok(variable)
    }

    fn term(&mut self, depth: usize) -> Result<Written> {
        self.scanner.skip_blanks()?;
        let start = self.scanner.position;
        let term = self.operations(SIGNS, depth)?;
        self.as_a_whole(term, start)
    }

    /// What was read since `start`, given that it is no operand of further arithmetic.
    fn as_a_whole(&mut self, term: Written, start: usize) -> Result<Written> {
        self.scanner.skip_blanks()?;
        let is_arithmetic = term.is_arithmetic();
        // Without variables it is one of Prolog's operator terms, such as `home-shop` or `9:30`.
        if term.variables() == 0 && (is_arithmetic || is_operator(self.scanner.symbols())) {
            self.scanner.position = start;
            return Ok(Pattern::Name(self.scanner.ground_term()?.into()));
        }
        let fault = if !is_arithmetic {
            return Ok(term);
        } else if self.side == Side::Left {
            "arithmetic is worked out on the right only"
        } else if !may_be_a_number(&term) {
            "this arithmetic has an operand that is never a whole number, so the rewrite would never apply"
        } else {
            return Ok(term);
        };
        Err(self.scanner.since(start, Error::syntax(fault)))
    }

    /// Operands that are joined by the first kind of signs. The later kinds bind more tightly.
    fn operations(&mut self, kinds: &[&[char]], mut depth: usize) -> Result<Written> {
        let Some((signs, tighter)) = kinds.split_first() else {
            return self.simple(depth);
        };
        let mut term = self.operations(tighter, depth)?;
        while !self.scanner.sees_any(&["+>", "->", "//", "**"])?
            && let Some(sign) = self
                .scanner
                .rest()
                .chars()
                .next()
                .filter(|next| signs.contains(next))
        {
            self.scanner.position += 1;
            depth += 1;
            term = Pattern::Arithmetic(sign, vec![term, self.operations(tighter, depth)?]);
        }
        Ok(term)
    }

    fn simple(&mut self, depth: usize) -> Result<Written> {
        self.scanner.check_depth(depth)?;
        if let Some(empty) = ["()", "[]"]
            .into_iter()
            .find(|empty| self.scanner.eat(empty) == Ok(true))
        {
            return Ok(Pattern::Name(empty.into()));
        }
        if self.scanner.eat("[")? {
            return self.arguments(Pattern::Name(LIST.into()), "]", depth);
        }
        if self.scanner.eat("(")? {
            return self.in_brackets(depth + 1);
        }
        if self.sees_negation()? {
            self.scanner.position += 1;
            return Ok(Pattern::Negated(Box::new(self.simple(depth + 1)?)));
        }
        let (function, takes_arguments) = if self.sees_variable()? {
            (Pattern::Variable(self.variable(false)?), true)
        } else {
            let name = self.scanner.symbol()?;
            let is_name = !name
                .trim_start_matches('-')
                .starts_with(|first: char| first == '"' || first.is_ascii_digit());
            (Pattern::Name(name.into()), is_name)
        };
        if takes_arguments && self.scanner.eat("(")? {
            self.arguments(function, ")", depth)
        } else {
            Ok(function)
        }
    }

    /// A minus before a name or a number is part of that.
    fn sees_negation(&mut self) -> Result<bool> {
        let start = self.scanner.position;
        let is_one = self.scanner.eat("-")? && (self.sees_variable()? || self.scanner.sees("(")?);
        self.scanner.position = start;
        self.scanner.skip_blanks()?;
        Ok(is_one)
    }

    /// After `(`: a tuple, or a term that is only grouped. The arithmetic round that may still work it out.
    fn in_brackets(&mut self, depth: usize) -> Result<Written> {
        let first = if self.scanner.sees_any(&RESTS)? {
            self.item(&[], depth)?
        } else {
            let start = self.scanner.position;
            let first = self.operations(SIGNS, depth)?;
            if self.scanner.eat(")")? {
                return Ok(first);
            }
            self.as_a_whole(first, start)?
        };
        let mut items = self.items_after(first, depth)?;
        let is_tuple = self.scanner.eat(",")? || items.len() > 1 || items[0].is_rest();
        self.close(")")?;
        if !is_tuple {
            return Ok(items.remove(0));
        }
        items.insert(0, Pattern::Name(TUPLE.into()));
        Ok(Pattern::Apply(items))
    }

    fn arguments(&mut self, function: Written, close: &str, depth: usize) -> Result<Written> {
        let parts = std::iter::once(function)
            .chain(self.items(depth + 1)?)
            .collect();
        self.close(close).map(|()| Pattern::Apply(parts))
    }

    fn close(&mut self, bracket: &str) -> Result<()> {
        if self.scanner.eat(bracket)? {
            Ok(())
        } else {
            Err(self.scanner.expected(&format!("`,` or `{bracket}`")))
        }
    }
}
