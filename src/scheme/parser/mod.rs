//! The grammar of schemes.
//!
//! ```text
//! definition = Name ["(" Name {"," Name} ")"] "=" term
//! term       = product {infix product}            one infix throughout
//! product    = power {"*" power}
//! power      = primary {"^" (number | superscript)}
//! primary    = "(" term ")" | literal | constant | Name | (function | Name) "(" terms ")"
//!            | "perm" "(" cycle {"," cycle} ")" | ("replace" | "rewrite") "(" term "," rewrites ")"
//! cycle      = "(" atom {atom} ")"
//! ```
//!
//! `claims` and `define` have the grammars that build on this one, `mistakes` the errors that suggest what was meant,
//! and `entry` the public functions.

mod claims;
mod define;
mod entry;
mod mistakes;

use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) use entry::{is_plain_statements, statements_of};
use mistakes::mixed_operators;

use super::names::{is_variable, not_a_variable};
use super::scope::{Abbreviation, Scope};
use super::term::{Bindings, Kind, MAX_DEPTH, Term};
use crate::error::{Error, Result};
use crate::lex::{Scanner, Spelling};
use crate::operator::{Defined, Operator, wrong_arity};
use crate::pattern::{Level, Rewrites};
use crate::program::read_literal;

pub(super) struct Parser<'a> {
    scanner: Scanner<'a>,
    source: Arc<str>,
    scope: &'a Scope,
    /// The name of the operator whose definition is being read.
    being_defined: Option<String>,
    /// The parameters of the definition that is being read, which hide the scope's names.
    parameters: Vec<String>,
    depth: usize,
    /// Whether the text has a spelling such as `>=`, `and` or `h(P)`.
    pub uses_variants: bool,
}

impl<'a> Parser<'a> {
    /// Reads all of the text by one rule of the grammar.
    pub fn whole<T>(
        text: &'a str,
        scope: &'a Scope,
        rule: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let scanner = Scanner::new(text, Spelling::Scheme);
        let mut parser = Self {
            scanner,
            source: text.into(),
            scope,
            being_defined: None,
            parameters: Vec::new(),
            depth: 0,
            uses_variants: false,
        };
        let value = rule(&mut parser)?;
        if parser.scanner.at_end()? {
            Ok(value)
        } else {
            Err(parser.unexpected_after_term("an operator or the end"))
        }
    }

    fn expect(&mut self, sign: &str) -> Result<()> {
        if self.scanner.eat(sign)? {
            Ok(())
        } else {
            Err(self.unexpected_after_term(&format!("`{sign}`")))
        }
    }

    fn name(&mut self) -> Result<String> {
        self.scanner.skip_blanks()?;
        match self.scanner.word() {
            "" => Err(self.scanner.expected("a name")),
            word if !is_variable(word) => Err(self.scanner.here(not_a_variable(word))),
            word if self.parameters.iter().any(|known| known == word) => Err(self.scanner.here(
                Error::syntax(format!("the parameter `{word}` is named twice")),
            )),
            word => {
                self.scanner.position += word.len();
                Ok(word.to_owned())
            }
        }
    }

    pub fn definition(&mut self) -> Result<(String, Vec<String>, Term)> {
        let name = self.name()?;
        let mut separator = "(";
        while self.scanner.eat(separator)? {
            let parameter = self.name()?;
            self.parameters.push(parameter);
            separator = ",";
        }
        if !self.parameters.is_empty() {
            self.expect(")")?;
        }
        if !self.scanner.eat_any(&[":=", "="])? {
            return Err(self.scanner.expected("`=`"));
        }
        Ok((name, self.parameters.clone(), self.term()?))
    }

    /// The infix operator that comes next, with the length of its sign.
    fn infix(&mut self) -> Result<Option<(Operator, usize)>> {
        self.scanner.skip_blanks()?;
        let rest = self.scanner.rest();
        if rest.is_empty() || rest.starts_with([')', ',', '=', '<', '~']) || rest.starts_with("->")
        {
            return Ok(None);
        }
        let signs = Operator::all()
            .filter(|op| op.arity() == 2)
            .flat_map(|op| [(op, op.row().sign), (op, op.row().unicode)]);
        Ok(signs
            .filter(|(_, sign)| !sign.is_empty() && rest.starts_with(sign))
            .map(|(op, sign)| (op, sign.len()))
            .next())
    }

    /// Gives the term its place, and checks it against the limits.
    fn finish(&self, term: Term, start: usize) -> Result<Term> {
        let end = start
            + self.scanner.text[start..self.scanner.position]
                .trim_end()
                .len();
        let term = term
            .within_limits()
            .map_err(|error| self.scanner.since(start, error))?;
        Ok(term.read_from(&self.source, start..end))
    }

    pub fn term(&mut self) -> Result<Term> {
        self.scanner.skip_blanks()?;
        let start = self.scanner.position;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.scanner.here(Term::too_deep()));
        }
        let mut term = self.product()?;
        let mut previous = None;
        while let Some((op, length)) = self.infix()? {
            let sign = self.scanner.position..self.scanner.position + length;
            self.scanner.position += length;
            let right = self.product()?;
            if let Some(first) = previous.replace(op).filter(|&first| first != op) {
                return Err(mixed_operators(&term, first, op, right, self.scope)
                    .at(self.scanner.text, sign));
            }
            term = self.finish(Term::node(op, [term, right]), start)?;
        }
        self.depth -= 1;
        Ok(term)
    }

    fn product(&mut self) -> Result<Term> {
        self.scanner.skip_blanks()?;
        let start = self.scanner.position;
        let mut product = None;
        loop {
            self.scanner.skip_blanks()?;
            let factor_start = self.scanner.position;
            let factor = if self.scanner.eat("(")? {
                self.bracketed()?
            } else {
                self.primary()?
            };
            let factor = self.superscripts(factor, factor_start)?;
            let term = match product {
                Some(left) => self.finish(Term::node(Operator::Compose, [left, factor]), start)?,
                None => factor,
            };
            if !self.scanner.eat_any(&["*", "∘"])? {
                return Ok(term);
            }
            product = Some(term);
        }
    }

    fn bracketed(&mut self) -> Result<Term> {
        let term = self.term()?;
        self.expect(")")?;
        Ok(term)
    }

    fn superscripts(&mut self, mut term: Term, start: usize) -> Result<Term> {
        while self.scanner.eat("^")? {
            self.scanner.skip_blanks()?;
            let word = self.scanner.word();
            let rest = self.scanner.rest();
            let mut unary =
                Operator::all().filter(|op| op.arity() == 1 && !op.row().unicode.is_empty());
            if let Some(op) = unary.find(|op| rest.starts_with(op.row().unicode)) {
                self.scanner.position += op.row().unicode.len();
                term = Term::node(op, [term]);
            } else if self.scanner.eat_word("omega")? {
                term = Term::node(Operator::Omega, [term]);
                self.uses_variants = true;
            } else if !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit()) {
                let exponent = word.parse().ok().filter(|&exponent| exponent <= MAX_DEPTH);
                let help = "a power is written out as nested compositions; `star` gives the union of all powers";
                let exponent =
                    exponent.ok_or_else(|| self.scanner.here(Term::too_deep().with_help(help)))?;
                self.scanner.position += word.len();
                let power = std::iter::repeat_n(term, exponent)
                    .reduce(|left, right| Term::node(Operator::Compose, [left, right]));
                term = power.unwrap_or_else(|| Term::constant(Operator::Unit));
            } else {
                return Err(self.unknown_superscript(&term));
            }
            term = self.finish(term, start)?;
        }
        Ok(term)
    }

    fn primary(&mut self) -> Result<Term> {
        let start = self.scanner.position;
        let word = self.scanner.word();
        let is_call = self.scanner.rest()[word.len()..]
            .trim_start()
            .starts_with('(');
        if let Some(op) = self
            .defined_name(word, is_call)?
            .and_then(Defined::as_operator)
        {
            self.scanner.position += word.len();
            let arguments = self.arguments(word, start, op.arity())?;
            return self.finish(Term::node(op, arguments), start);
        }
        let may_be_an_alias = is_call && self.abbreviation(word).is_none();
        let alias = if may_be_an_alias {
            Operator::with_alias(word)
        } else {
            None
        };
        self.uses_variants |= alias.is_some();
        let name = alias.map_or(word, |op| op.name());
        let term = match self.callable(name) {
            Some(arity) => {
                self.scanner.position += word.len();
                let arguments = self.arguments(word, start, arity)?;
                self.call(name, arguments)
            }
            None => self.leaf(word)?,
        };
        self.finish(term, start)
    }

    /// The defined operator or predicate that the word calls.
    fn defined_name(&self, word: &str, is_call: bool) -> Result<Option<Defined>> {
        if !is_call && word.starts_with(char::is_uppercase) {
            return Ok(None);
        }
        if self.being_defined.as_deref() == Some(word) {
            let error = Error::invalid(format!("the definition of `{word}` uses itself"));
            return Err(self
                .scanner
                .here(error.with_help("write a fixed point, as in `is the least X with X = …`")));
        }
        Ok(self.scope.defined(word))
    }

    fn abbreviation(&self, word: &str) -> Option<&'a Abbreviation> {
        if self.parameters.iter().any(|name| name == word) {
            return None;
        }
        self.scope.abbreviations.get(word)
    }

    /// The number of arguments, if the word names a function.
    fn callable(&self, word: &str) -> Option<usize> {
        let built_in = Operator::all()
            .find(|op| op.name() == word)
            .map(Operator::arity)
            .or((word == "expand").then_some(2));
        built_in
            .or(self
                .abbreviation(word)
                .map(|definition| definition.parameters.len()))
            .filter(|&arity| arity > 0)
    }

    fn call(&self, word: &str, arguments: Vec<Term>) -> Term {
        match (
            self.abbreviation(word),
            Operator::all().find(|op| op.name() == word),
        ) {
            (Some(abbreviation), _) => {
                let mut bindings = Bindings::new();
                for (name, argument) in abbreviation.parameters.iter().zip(arguments) {
                    bindings.insert(parameter_name(name).into(), argument);
                }
                abbreviation.body.instantiate(&bindings)
            }
            (None, Some(op)) => Term::node(op, arguments),
            (None, None) => Term::new(Kind::Expand, arguments),
        }
    }

    fn arguments(&mut self, name: &str, start: usize, arity: usize) -> Result<Vec<Term>> {
        if arity == 0 {
            if self.scanner.byte(0) == Some(b'(') {
                self.expect("(")?;
                self.expect(")")?;
            }
            return Ok(Vec::new());
        }
        if !self.scanner.eat("(")? {
            return Err(self.scanner.expected(&format!("`(` after `{name}`")));
        }
        let mut arguments = vec![self.term()?];
        while self.scanner.eat(",")? {
            arguments.push(self.term()?);
        }
        self.expect(")")?;
        if arguments.len() != arity {
            return Err(self
                .scanner
                .since(start, wrong_arity(name, arity, arguments.len())));
        }
        Ok(arguments)
    }

    fn leaf(&mut self, word: &str) -> Result<Term> {
        if !self.scanner.rest().starts_with("{^") && self.scanner.eat("{")? {
            return Ok(Term::from(&read_literal(&mut self.scanner)?));
        }
        if self.scanner.eat_word("perm")? {
            return self.permutation();
        }
        if let Some(level) = Level::named(word) {
            self.scanner.position += word.len();
            return self.rewriting(level);
        }
        let word = if self.scanner.rest().starts_with('∅') {
            "∅"
        } else {
            word
        };
        let term = match (
            Operator::spelt(word).filter(|op| op.arity() == 0),
            self.abbreviation(word),
        ) {
            (Some(op), _) => Term::constant(op),
            (None, Some(definition)) => definition.body.clone(),
            _ if self.parameters.iter().any(|name| name == word) => {
                Term::named(&parameter_name(word))
            }
            _ if is_variable(word) && self.scanner.byte(word.len()) != Some(b'(') => {
                Term::named(word)
            }
            _ => return Err(self.unknown_word(word)),
        };
        self.scanner.position += word.len();
        Ok(term)
    }

    fn rewriting(&mut self, level: Level) -> Result<Term> {
        self.expect("(")?;
        let input = self.term()?;
        self.expect(",")?;
        let rewrites = Rewrites::read(&mut self.scanner, level)?;
        self.expect(")")?;
        Ok(input.rewritten(rewrites))
    }

    fn permutation(&mut self) -> Result<Term> {
        let mut cycles = Vec::new();
        let mut moved = BTreeSet::new();
        self.expect("(")?;
        while cycles.is_empty() || self.scanner.eat(",")? || self.scanner.sees("(")? {
            if !self.scanner.eat("(")? {
                return Err(self
                    .scanner
                    .expected("a cycle")
                    .with_help("write each cycle in its own brackets: `perm((a b), (c d e))`"));
            }
            let mut cycle = Vec::new();
            while cycle.is_empty() || !self.scanner.eat(")")? {
                self.scanner.skip_blanks()?;
                let start = self.scanner.position;
                let atom = self.scanner.atom()?.to_owned();
                if !moved.insert(atom.clone()) {
                    return Err(self.scanner.since(
                        start,
                        Error::invalid(format!("`{atom}` occurs twice in this permutation")),
                    ));
                }
                cycle.push(atom);
            }
            cycles.push(cycle);
        }
        self.expect(")")?;
        Ok(Term::new(Kind::Permutation(cycles.into()), []))
    }
}

/// Inside a definition's body a parameter has a name that no user can write, so that it captures
/// no free variable of a term that the body uses.
fn parameter_name(written: &str) -> String {
    format!("?{written}")
}
