//! Reading the statements of Coq definitions and theorems. It knows only as much of Coq as hornlab's own texts use.
//!
//! ```text
//! declaration = kind name binders [":" expression] [":=" expression] "."
//! expression  = operand {sign operand}, where the signs bind as in Coq
//! operand     = ("forall" | "exists") binders "," expression | "fun" binders "=>" expression | "~" operand | atom {atom}
//! atom        = name | "(" expression ")"
//! binders     = {name | "(" name {name} ":" expression ")"} [":" expression]
//! ```

use std::rc::Rc;

use crate::coq::declaration::is_in_a_word;

pub(in crate::coq) enum Expression {
    Name(String),
    Apply(Rc<Self>, Rc<Self>),
    Not(Rc<Self>),
    Joined(Sign, Rc<Self>, Rc<Self>),
    Forall(Rc<Self>),
    Exists(Rc<Self>),
    /// A quantifier has one of these inside.
    Function(Parameter, Rc<Self>),
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::coq) enum Sign {
    Implies,
    Iff,
    Or,
    And,
    Equal,
}

#[derive(Clone)]
pub(in crate::coq) struct Parameter {
    pub name: String,
    /// If it is written.
    pub kind: Option<Rc<Expression>>,
}

/// From the loosest to the tightest. Each groups to the right.
const SIGNS: [(&str, Sign); 5] = [
    ("->", Sign::Implies),
    ("<->", Sign::Iff),
    ("\\/", Sign::Or),
    ("/\\", Sign::And),
    ("=", Sign::Equal),
];
const LONG_SIGNS: [&str; 7] = ["<->", "->", "\\/", "/\\", "<>", ":=", "=>"];

/// What a definition stands for or a theorem says, as a function of its parameters.
pub(in crate::coq) fn read_declaration(code: &str) -> Option<Rc<Expression>> {
    let statement = &code[..code.find('.')?];
    let mut parser = Parser { rest: statement };
    let _kind_and_name = [parser.next(), parser.next()];
    let parameters = parser.parameters()?;
    parser.expect(":")?;
    let mut body = parser.expression()?;
    if parser.eat(":=") {
        body = parser.expression()?;
    }
    parser
        .peek()
        .is_empty()
        .then(|| abstracted(parameters, body, |function| function))
}

pub(super) fn read_expression(text: &str) -> Option<Rc<Expression>> {
    let mut parser = Parser { rest: text };
    let expression = parser.expression()?;
    parser.peek().is_empty().then_some(expression)
}

fn abstracted(
    parameters: Vec<Parameter>,
    body: Rc<Expression>,
    bind: fn(Rc<Expression>) -> Rc<Expression>,
) -> Rc<Expression> {
    let around = |body, parameter| bind(Rc::new(Expression::Function(parameter, body)));
    parameters.into_iter().rev().fold(body, around)
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        let rest = self.rest.trim_start();
        let length = match rest.chars().next() {
            Some(first) if is_in_a_word(first) => {
                rest.find(|next| !is_in_a_word(next)).unwrap_or(rest.len())
            }
            Some(first) => {
                let long = LONG_SIGNS.into_iter().find(|sign| rest.starts_with(sign));
                long.map_or(first.len_utf8(), str::len)
            }
            None => 0,
        };
        &rest[..length]
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest.trim_start()[token.len()..];
        token
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.next();
        }
        is_next
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }

    fn sees_a_name(&self) -> bool {
        self.peek().starts_with(is_in_a_word)
    }

    fn parameters(&mut self) -> Option<Vec<Parameter>> {
        let mut parameters = Vec::new();
        loop {
            if self.sees_a_name() {
                let name = self.next().to_owned();
                parameters.push(Parameter { name, kind: None });
            } else if self.eat("(") {
                parameters.extend(self.binders()?);
                self.expect(")")?;
            } else {
                return Some(parameters);
            }
        }
    }

    fn binders(&mut self) -> Option<Vec<Parameter>> {
        let mut parameters = self.parameters()?;
        if self.eat(":") {
            let kind = self.expression()?;
            for parameter in &mut parameters {
                parameter.kind = Some(kind.clone());
            }
        }
        Some(parameters)
    }

    fn expression(&mut self) -> Option<Rc<Expression>> {
        self.joined_from(0)
    }

    /// By the sign at this place among the signs, or tighter ones.
    fn joined_from(&mut self, place: usize) -> Option<Rc<Expression>> {
        let Some(&(token, sign)) = SIGNS.get(place) else {
            return self.application();
        };
        if sign == Sign::Equal && self.eat("~") {
            return Some(Rc::new(Expression::Not(self.joined_from(place)?)));
        }
        let left = self.joined_from(place + 1)?;
        let is_denied = sign == Sign::Equal && self.eat("<>");
        if !is_denied && !self.eat(token) {
            return Some(left);
        }
        let whole = Rc::new(Expression::Joined(sign, left, self.joined_from(place)?));
        Some(if is_denied {
            Rc::new(Expression::Not(whole))
        } else {
            whole
        })
    }

    fn application(&mut self) -> Option<Rc<Expression>> {
        match self.peek() {
            "forall" => self.bound(",", |function| Rc::new(Expression::Forall(function))),
            "exists" => self.bound(",", |function| Rc::new(Expression::Exists(function))),
            "fun" => self.bound("=>", |function| function),
            _ => {
                let mut whole = self.atom()?;
                while self.sees_a_name() || self.peek() == "(" {
                    whole = Rc::new(Expression::Apply(whole, self.atom()?));
                }
                Some(whole)
            }
        }
    }

    fn bound(
        &mut self,
        before_the_body: &str,
        bind: fn(Rc<Expression>) -> Rc<Expression>,
    ) -> Option<Rc<Expression>> {
        self.next();
        let parameters = self.binders()?;
        self.expect(before_the_body)?;
        Some(abstracted(parameters, self.expression()?, bind))
    }

    fn atom(&mut self) -> Option<Rc<Expression>> {
        if self.sees_a_name() {
            return Some(Rc::new(Expression::Name(self.next().to_owned())));
        }
        self.expect("(")?;
        let inner = self.expression()?;
        self.expect(")").map(|()| inner)
    }
}
