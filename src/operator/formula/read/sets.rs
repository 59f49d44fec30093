//! The part of the grammar that is about sets of atoms.

use super::{FormulaParser, is_name};
use crate::error::{Error, Result};
use crate::operator::formula::{Connective, Set, Sort, Written};

impl<'a> FormulaParser<'a> {
    pub(super) fn comparison(&mut self) -> Result<Written> {
        let starts_with_an_atom =
            self.peek(0).starts_with(char::is_lowercase) && matches!(self.peek(1), "=" | "!=");
        if starts_with_an_atom || matches!(self.peek(1), "in" | "not") {
            let atom = self.variable(Sort::Atom)?;
            let is_negated = self.eat("not") || self.eat("!=");
            let formula = if starts_with_an_atom {
                if !is_negated {
                    self.eat("=");
                }
                Written::Is(atom, self.variable(Sort::Atom)?)
            } else {
                self.expect("in")?;
                Written::In(atom, self.set()?)
            };
            return Ok(formula.negated_if(is_negated));
        }
        let left = self.set()?;
        let sign = self.peek(0);
        if !matches!(sign, "=" | "!=" | "<=" | ">=") {
            return Err(self.expected("`=` or `<=`"));
        }
        self.next += 1;
        let right = self.set()?;
        Ok(match sign {
            "<=" => Written::Within(left, right),
            ">=" => Written::Within(right, left),
            _ => Written::Equal(left, right).negated_if(sign == "!="),
        })
    }

    pub(super) fn set(&mut self) -> Result<Set<Written>> {
        const SIGNS: [(&str, Connective); 3] = [
            ("|", Connective::Union),
            ("&", Connective::Intersection),
            ("-", Connective::Difference),
        ];
        let mut set = self.nested(Self::part)?;
        while let Some((_, connective)) = SIGNS.into_iter().find(|(sign, _)| self.eat(sign)) {
            set = Set::Combined(connective, Box::new([set, self.nested(Self::part)?]));
        }
        Ok(set)
    }

    pub(super) fn part(&mut self) -> Result<Set<Written>> {
        if self.eat("A") {
            Ok(Set::Everything)
        } else if self.eat("∅") {
            Ok(Set::Empty)
        } else if self.eat("(") {
            self.set()
                .and_then(|inner| self.expect(")").map(|()| inner))
        } else if self.eat("{") {
            self.in_braces()
                .and_then(|inner| self.expect("}").map(|()| inner))
        } else if self.peek(1) == "(" && self.bound.iter().any(|(name, _)| *name == self.peek(0)) {
            let family = self.variable(Sort::Family)?;
            self.next += 1;
            let atom = self.variable(Sort::Atom)?;
            self.expect(")").map(|()| Set::At(family, atom))
        } else if self.peek(1) == "("
            && is_name(self.peek(0))
            && !self.parameters.contains(&self.peek(0))
        {
            let error = Error::invalid(format!(
                "`{}` is no parameter, and a formula can ask only those for rules",
                self.peek(0)
            ));
            Err(self.here(error.with_help(
                "give the formula one more parameter, and pass the program in with `is`",
            )))
        } else {
            self.variable(Sort::Set).map(Set::Variable)
        }
    }

    fn in_braces(&mut self) -> Result<Set<Written>> {
        if self.peek(0) == "}" {
            return Ok(Set::Empty);
        }
        if self.peek(1) == ":" {
            if self.peek(0).starts_with(char::is_uppercase) {
                return Err(self.expected("a name in lower case, since a set collects atoms"));
            }
            let variable = self.bind()?;
            self.sorts[variable] = Some(Sort::Atom);
            self.next += 1;
            let body = self.formula()?;
            self.bound.pop();
            return Ok(Set::Collect(variable, Box::new(body)));
        }
        let mut set = Set::Single(self.variable(Sort::Atom)?);
        while self.eat(",") {
            set = Set::Combined(
                Connective::Union,
                Box::new([set, Set::Single(self.variable(Sort::Atom)?)]),
            );
        }
        Ok(set)
    }
}
