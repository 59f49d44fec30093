//! From a statement's tokens to its tree, by the priorities of the operators.
//!
//! One parser serves the three languages, and takes more than each allows. This file has the operators, `operands` what
//! stands between them, and `rules` the parts of a whole statement. `None` always means that the statement is of no known kind.

mod operands;
mod rules;

use smallvec::{SmallVec, smallvec};

use super::names::{self, BESIDE};
use super::operators::Operator;
use super::statements::Token;
use super::{Form, Grammar, Language, Node, Priority, Span, Statement, Tree};
use crate::lex::Lexeme;
use crate::pattern::{Ground, Store, TUPLE, Terms};

/// Operators nest without brackets too. Whatever walks a term may recurse so deep.
pub(crate) const DEEPEST_TERM: usize = 300;

/// A node's place in the tree.
type Id = u32;
type Ids = SmallVec<[Id; 4]>;

struct Parser<'a> {
    text: &'a str,
    /// Those that are still to be read.
    tokens: &'a [Token],
    /// Where the last one that was read ends.
    end: usize,
    grammar: &'a Grammar,
    store: &'a mut Store,
    tree: &'a mut Tree,
    /// The signs that end the term, as a comma does among arguments.
    stops: &'static [&'static str],
    /// Whether clingo's signs run together, as they do from the start of a theory atom on.
    is_in_theory: bool,
    /// Whether Soufflé's bare words are names, as they are in a directive.
    is_in_directive: bool,
    recursion: usize,
}

impl Statement {
    /// Its shape, with the tree put into `tree`. `None` if it is of no known kind.
    pub fn parse(
        &self,
        text: &str,
        grammar: &Grammar,
        store: &mut Store,
        tree: &mut Tree,
    ) -> Option<Ground> {
        tree.nodes.clear();
        tree.has_guesses = false;
        let mut parser = Parser {
            text,
            tokens: &self.tokens,
            end: self.tokens[0].span.start,
            grammar,
            store,
            tree,
            stops: &[],
            is_in_theory: false,
            is_in_directive: false,
            recursion: 0,
        };
        parser.rule(self.span())?;
        Some(tree.root().term)
    }
}

/// An operator between two terms.
struct Infix<'a> {
    sign: &'a str,
    operator: Operator,
    /// How many tokens it takes.
    tokens: usize,
}

impl<'a> Parser<'a> {
    fn language(&self) -> Language {
        self.grammar.language
    }

    /// The text of the token so far ahead, which is empty at the end.
    fn ahead(&self, distance: usize) -> &'a str {
        let token = self.tokens.get(distance);
        token.map_or("", |token| &self.text[token.span.clone()])
    }

    fn lexeme(&self) -> Option<Lexeme> {
        self.tokens.first().map(|token| token.lexeme)
    }

    /// Whether the next token follows the last with nothing between them.
    fn touches(&self) -> bool {
        self.tokens
            .first()
            .is_some_and(|next| next.span.start == self.end)
    }

    /// Steps over so many tokens, and gives their place.
    fn advance(&mut self, count: usize) -> Span {
        let (taken, rest) = self.tokens.split_at(count);
        self.tokens = rest;
        let start = taken.first().map_or(self.end, |first| first.span.start);
        self.end = taken.last().map_or(self.end, |last| last.span.end);
        start..self.end
    }

    fn eat(&mut self, sign: &str) -> Option<Span> {
        (self.ahead(0) == sign).then(|| self.advance(1))
    }

    fn node(&self, id: Id) -> &Node {
        &self.tree.nodes[id as usize]
    }

    fn name(&mut self, text: &str) -> Ground {
        self.store.name(&names::name_of(text))
    }

    fn add(
        &mut self,
        form: Form,
        function: Ground,
        sign: Span,
        span: Span,
        parts: Ids,
    ) -> Option<Id> {
        let mut terms: Terms = smallvec![function];
        terms.extend(parts.iter().map(|&part| self.node(part).term));
        let deepest = parts.iter().map(|&part| self.node(part).depth).max();
        let depth = 1 + deepest.unwrap_or(0);
        self.tree.nodes.push(Node {
            form,
            term: self.store.compound(&terms),
            sign,
            outer: span.clone(),
            span,
            parts,
            depth,
        });
        (depth <= DEEPEST_TERM).then_some(self.tree.nodes.len() as Id - 1)
    }

    /// Several terms with signs between them. One alone is just that term.
    fn joined(&mut self, form: Form, sign: &str, place: Span, parts: Ids) -> Option<Id> {
        if let [only] = parts[..] {
            return Some(only);
        }
        let span = self.node(*parts.first()?).outer.start..self.node(*parts.last()?).outer.end;
        let function = if sign == "," {
            self.store.name(TUPLE)
        } else {
            self.name(sign)
        };
        self.add(form, function, place, span, parts)
    }

    /// A term whose operators have at most this priority.
    fn expression(&mut self, highest: Priority) -> Option<Id> {
        self.recursion += 1;
        if self.recursion > DEEPEST_TERM {
            return None;
        }
        let mut left = self.operand(highest)?;
        while let Some(Infix {
            sign,
            operator,
            tokens,
        }) = self.next_infix()
        {
            if operator.priority > highest {
                break;
            }
            self.tree.has_guesses |=
                self.language() == Language::Prolog && !self.grammar.is_known_infix(sign);
            let place = self.advance(tokens);
            left = if operator.is_chain {
                self.chain(left, sign, operator, place)?
            } else {
                let right = self.right_operand(sign, operator)?;
                self.joined(Form::Infix, sign, place, smallvec![left, right])?
            };
        }
        self.recursion -= 1;
        Some(left)
    }

    fn right_operand(&mut self, sign: &str, operator: Operator) -> Option<Id> {
        // clingo allows a condition with nothing in it.
        if sign == ":" && matches!(self.ahead(0), "}" | ";" | ".") {
            return self.missing(names::NO_BODY);
        }
        self.expression(operator.right)
    }

    /// The terms that follow the `first` and one sign.
    fn chain(&mut self, first: Id, sign: &str, operator: Operator, place: Span) -> Option<Id> {
        let mut parts: Ids = smallvec![first];
        loop {
            // A comma at the end makes clingo's `(a,)` a tuple.
            if sign == "," && self.ahead(0) == ")" && self.language() == Language::Clingo {
                let tuple = self.store.name(TUPLE);
                let span = self.node(first).outer.start..self.end;
                return self.add(Form::Chain, tuple, place, span, parts);
            }
            parts.push(self.expression(operator.right)?);
            if self.eat(sign).is_none() {
                return self.joined(Form::Chain, sign, place, parts);
            }
        }
    }

    fn next_infix(&self) -> Option<Infix<'a>> {
        let (sign, tokens) = match self.lexeme()? {
            Lexeme::Close | Lexeme::FullStop => return None,
            Lexeme::Sign if self.stops.contains(&self.ahead(0)) => return None,
            Lexeme::Sign if self.is_in_theory => self.theory_sign(),
            _ if self.language() == Language::Clingo && self.sees_a_bound() => {
                (BESIDE.trim_matches('\''), 0)
            }
            _ => (self.ahead(0), 1),
        };
        let may_be_imported =
            self.language() == Language::Prolog && self.lexeme() == Some(Lexeme::Name);
        let operator = self
            .grammar
            .infix(sign)
            .or(may_be_imported.then_some(Operator::GUESSED))?;
        Some(Infix {
            sign,
            operator,
            tokens,
        })
    }

    /// Whether an aggregate stands beside a term, with no sign between them.
    fn sees_a_bound(&self) -> bool {
        let opens_aggregate =
            self.ahead(0) == "{" || self.ahead(0).starts_with('#') && self.ahead(1) == "{";
        let follows_aggregate = self.text[..self.end].ends_with('}');
        opens_aggregate
            || follows_aggregate && (self.lexeme() != Some(Lexeme::Sign) || self.ahead(0) == "@")
    }

    /// The signs that stand together, and how many tokens they are.
    fn theory_sign(&self) -> (&'a str, usize) {
        let is_part = |token: &Token| {
            token.lexeme == Lexeme::Sign
                && !matches!(&self.text[token.span.clone()], "," | ";" | ":-" | "-")
        };
        let pairs = self.tokens.windows(2);
        let further = pairs
            .take_while(|pair| pair.iter().all(is_part) && pair[0].span.end == pair[1].span.start);
        let last = further.count();
        (
            &self.text[self.tokens[0].span.start..self.tokens[last].span.end],
            last + 1,
        )
    }

    /// A term inside brackets, which these signs end.
    fn inner(&mut self, highest: Priority, stops: &'static [&'static str]) -> Option<Id> {
        let outer = std::mem::replace(&mut self.stops, stops);
        let inner = self.expression(highest);
        self.stops = outer;
        inner
    }

    fn missing(&mut self, name: &str) -> Option<Id> {
        let name = self.store.name(name);
        self.add(
            Form::Missing,
            name,
            self.end..self.end,
            self.end..self.end,
            Ids::new(),
        )
    }
}
