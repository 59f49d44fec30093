//! The grammar of formulas. A name in lower case is an atom, or a family if it is applied. Any other is a set.
//!
//! ```text
//! formula = either ["=>" formula]    either = both ["or" either]    both = unit ["and" both]
//! unit    = ("all" | "some") name {"," name} ":" formula | "not" unit | "true" | "false" | "(" formula ")"
//!         | Parameter "(" atom "," set ")" | atom ["not"] "in" set | atom ("=" | "!=") atom
//!         | set ("=" | "!=" | "<=" | ">=") set
//! set     = part {("|" | "&" | "-") part}
//! part    = Name | family "(" atom ")" | "A" | "{}" | "{" atom {"," atom} "}" | "{" name ":" formula "}" | "(" set ")"
//! ```

mod sets;

use std::ops::Range;

use super::{Sort, Variable, Written, WrittenCondition};
use crate::error::{Error, ErrorKind, Result};
use crate::lex::words_and_signs;

/// These keep every walk over a formula within the stack, and each variable within what the provers can number.
const MOST_TOKENS: usize = 600;
const MOST_NESTING: usize = 40;
const MOST_VARIABLES: usize = 40;

const WORDS: [&str; 9] = [
    "all", "some", "not", "and", "or", "in", "true", "false", "A",
];
const LONG_SIGNS: [&str; 4] = ["=>", "<=", ">=", "!="];
const UNICODE: [(&str, &str); 13] = [
    ("∀", "all"),
    ("∃", "some"),
    ("¬", "not"),
    ("∧", "and"),
    ("∨", "or"),
    ("⇒", "=>"),
    ("∈", "in"),
    ("⊆", "<="),
    ("⊇", ">="),
    ("≠", "!="),
    ("∪", "|"),
    ("∩", "&"),
    ("−", "-"),
];

struct FormulaParser<'a> {
    text: &'a str,
    tokens: Vec<(&'a str, Range<usize>)>,
    next: usize,
    parameters: &'a [&'a str],
    /// The variables that are bound here, outermost first.
    bound: Vec<(&'a str, Variable)>,
    /// A name in lower case has none until it is used.
    sorts: Vec<Option<Sort>>,
    names: Vec<String>,
    depth: usize,
}

/// Reads `text[span]`. `rule` has the names of the head and the body, if the formula is about a rule.
pub(crate) fn read(
    text: &str,
    span: Range<usize>,
    parameters: &[&str],
    rule: Option<[&str; 2]>,
) -> Result<WrittenCondition> {
    let bound = rule.into_iter().flatten().zip(0..).collect();
    let sorts = vec![Some(Sort::Atom), Some(Sort::Set)];
    let mut reader = FormulaParser {
        text,
        tokens: tokens(text, span)?,
        next: 0,
        parameters,
        bound,
        sorts,
        names: rule.unwrap_or_default().map(str::to_owned).into(),
        depth: 0,
    };
    let formula = reader.formula()?;
    if !reader.peek(0).is_empty() {
        return Err(reader.expected("`and`, `or`, `=>` or the end"));
    }
    Ok(WrittenCondition {
        formula,
        names: reader.names,
        sorts: reader
            .sorts
            .into_iter()
            .map(|sort| sort.unwrap_or(Sort::Atom))
            .collect(),
    })
}

/// The last token is empty.
fn tokens(text: &str, span: Range<usize>) -> Result<Vec<(&str, Range<usize>)>> {
    let mut tokens = Vec::new();
    for place in words_and_signs(&text[span.clone()], &LONG_SIGNS) {
        let place = span.start + place.start..span.start + place.end;
        let token = &text[place.clone()];
        if tokens.len() == MOST_TOKENS {
            let message = format!("a formula can have at most {MOST_TOKENS} words and signs");
            return Err(Error::new(ErrorKind::Limit, message).at(text, place));
        }
        let plain = UNICODE
            .iter()
            .find(|(sign, _)| *sign == token)
            .map_or(token, |(_, plain)| plain);
        tokens.push((plain, place));
    }
    let end = tokens.last().map_or(span.start, |(_, last)| last.end);
    tokens.push(("", end..end));
    Ok(tokens)
}

fn is_name(token: &str) -> bool {
    token.starts_with(char::is_alphabetic) && !WORDS.contains(&token)
}

fn in_words(sort: Sort) -> &'static str {
    match sort {
        Sort::Atom => "an atom",
        Sort::Set => "a set of atoms",
        Sort::Family | Sort::Formula => "a family of sets",
    }
}

impl<'a> FormulaParser<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens
            .get(self.next + ahead)
            .map_or("", |(token, _)| token)
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek(0) == token;
        self.next += usize::from(is_next);
        is_next
    }

    fn here(&self, error: Error) -> Error {
        error.at(self.text, self.tokens[self.next].1.clone())
    }

    fn expected(&self, what: &str) -> Error {
        self.here(Error::syntax(match self.peek(0) {
            "" => format!("expected {what}, but the formula ends"),
            found => format!("expected {what}, found `{found}`"),
        }))
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{token}`")))
        }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MOST_NESTING {
            return Err(self.here(Error::new(
                ErrorKind::Limit,
                format!("a formula can nest at most {MOST_NESTING} deep"),
            )));
        }
        self.depth += 1;
        read(self).inspect(|_| self.depth -= 1)
    }

    fn bind(&mut self) -> Result<Variable> {
        let name = self.peek(0);
        if !is_name(name) {
            return Err(self.expected("a name for the variable"));
        }
        if self.parameters.contains(&name) {
            return Err(self.here(Error::invalid(format!(
                "`{name}` is a parameter, and so cannot be bound again"
            ))));
        }
        if self.sorts.len() == MOST_VARIABLES {
            return Err(self.here(Error::new(
                ErrorKind::Limit,
                format!("a formula can have at most {MOST_VARIABLES} variables"),
            )));
        }
        self.next += 1;
        self.bound.push((name, self.sorts.len()));
        self.names.push(name.to_owned());
        self.sorts
            .push(name.starts_with(char::is_uppercase).then_some(Sort::Set));
        Ok(self.sorts.len() - 1)
    }

    fn variable(&mut self, wanted: Sort) -> Result<Variable> {
        let name = self.peek(0);
        let wanted_words = in_words(wanted);
        let Some(&(_, variable)) = self.bound.iter().rfind(|(bound, _)| *bound == name) else {
            let (message, help) = match name {
                _ if !is_name(name) => return Err(self.expected(wanted_words)),
                _ if self.parameters.contains(&name) => (
                    format!("`{name}` is a program, and {wanted_words} is needed here"),
                    format!("`{name}(h, B)` says that it has a rule"),
                ),
                _ => (
                    format!("the variable `{name}` is not bound"),
                    format!("bind it with `some {name}:` or `all {name}:`"),
                ),
            };
            return Err(self.here(Error::invalid(message).with_help(help)));
        };
        let sort = *self.sorts[variable].get_or_insert(if wanted == Sort::Family {
            wanted
        } else {
            Sort::Atom
        });
        if sort != wanted {
            let error = Error::invalid(format!(
                "`{name}` is {}, and {wanted_words} is needed here",
                in_words(sort)
            ));
            return Err(self.here(error.with_help(
                "an atom is in lower case, and a set starts with a capital; `{a}` is a set",
            )));
        }
        self.next += 1;
        Ok(variable)
    }

    fn formula(&mut self) -> Result<Written> {
        let left = self.either()?;
        Ok(if self.eat("=>") {
            Written::Implies(Box::new([left, self.nested(Self::formula)?]))
        } else {
            left
        })
    }

    fn either(&mut self) -> Result<Written> {
        let left = self.both()?;
        Ok(if self.eat("or") {
            Written::Or(Box::new([left, self.nested(Self::either)?]))
        } else {
            left
        })
    }

    fn both(&mut self) -> Result<Written> {
        let left = self.unit()?;
        Ok(if self.eat("and") {
            Written::And(Box::new([left, self.nested(Self::both)?]))
        } else {
            left
        })
    }

    fn unit(&mut self) -> Result<Written> {
        let first = self.peek(0);
        let parameter = self.parameters.iter().position(|name| *name == first);
        if let (Some(argument), "(") = (parameter, self.peek(1)) {
            self.next += 2;
            let head = self.variable(Sort::Atom)?;
            self.expect(",")?;
            let body = self.set()?;
            return self
                .expect(")")
                .map(|()| Written::Has(argument, head, body));
        }
        if !matches!(first, "all" | "some" | "not" | "true" | "false") && !self.opens_a_formula() {
            return self.comparison();
        }
        self.next += 1;
        self.nested(|reader| match first {
            "all" | "some" => reader.quantified(first == "all"),
            "not" => Ok(Written::Not(Box::new(reader.unit()?))),
            "true" | "false" => Ok(Written::Truth(first == "true")),
            _ => reader
                .formula()
                .and_then(|inner| reader.expect(")").map(|()| inner)),
        })
    }

    /// Whether a bracket opens here, and no sign for sets follows where it closes.
    fn opens_a_formula(&self) -> bool {
        let mut depth = 0;
        let length = self.tokens[self.next..].iter().position(|(token, _)| {
            depth += i32::from(*token == "(") - i32::from(*token == ")");
            depth == 0
        });
        self.peek(0) == "("
            && length.is_none_or(|length| {
                !matches!(
                    self.peek(length + 1),
                    "=" | "!=" | "<=" | ">=" | "|" | "&" | "-"
                )
            })
    }

    fn quantified(&mut self, is_universal: bool) -> Result<Written> {
        let variable = self.bind()?;
        let body = if self.eat(",") {
            self.quantified(is_universal)?
        } else {
            self.expect(":").and_then(|()| self.formula())?
        };
        self.bound.pop();
        Ok(if is_universal {
            Written::All(variable, Box::new(body))
        } else {
            Written::Exists(variable, Box::new(body))
        })
    }
}
