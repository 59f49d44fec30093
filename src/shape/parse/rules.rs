//! Whole statements. Each is a neck with a head and a body, either of which may be missing.

use smallvec::smallvec;

use super::{Id, Ids, Parser};
use crate::lex::Lexeme;
use crate::shape::names::{CONSTRAINT, DIRECTIVE, NO_BODY};
use crate::shape::{ARGUMENT, Form, Language, Span, WHOLE_PART};

impl Parser<'_> {
    /// The statement, whose place is `whole`.
    pub(super) fn rule(&mut self, whole: Span) -> Option<Id> {
        let first = self.ahead(0);
        if self.language() == Language::Souffle && first.starts_with('.') {
            return self.souffle_directive(whole);
        }
        let necks: &[&str] = match self.language() {
            Language::Clingo if first.starts_with('#') && self.grammar.prefix(first).is_some() => {
                &[":"]
            }
            Language::Clingo => &[":-", ":~"],
            Language::Prolog => &[":-", "-->", "=>", "==>", "?-"],
            Language::Souffle => &[":-"],
        };
        let head = match self.language() {
            Language::Prolog if necks.contains(&first) => self.missing(DIRECTIVE)?,
            _ if necks.contains(&first) => self.missing(CONSTRAINT)?,
            _ if necks == [":"] => self.expression(ARGUMENT)?,
            _ => self.expression(WHOLE_PART)?,
        };
        let has_neck = necks.contains(&self.ahead(0));
        let neck = self.advance(usize::from(has_neck));
        let body = match self.language() {
            _ if self.lexeme()? == Lexeme::FullStop => self.missing(NO_BODY)?,
            _ if !has_neck => return None,
            Language::Clingo => self.clingo_body()?,
            _ => self.expression(WHOLE_PART)?,
        };
        self.eat(".")?;
        let sign = if has_neck {
            &self.text[neck.clone()]
        } else {
            necks[0]
        };
        let parts = match self.ahead(0) {
            // The weight is what a weak constraint concludes.
            "[" if first == ":~" => smallvec![self.list()?, body],
            _ if sign == ":~" => return None,
            "[" => smallvec![head, body, self.list()?],
            _ => smallvec![head, body],
        };
        let function = self.name(sign);
        let rule = self.add(Form::Rule, function, neck, whole, parts);
        rule.filter(|_| self.tokens.is_empty())
    }

    /// The words after a declaration, such as `inline`, stay outside the tree.
    fn souffle_directive(&mut self, whole: Span) -> Option<Id> {
        let keyword = self.ahead(0);
        self.grammar.prefix(keyword)?;
        self.is_in_directive = true;
        let parts = smallvec![self.expression(WHOLE_PART)?, self.missing(NO_BODY)?];
        let is_complete = match self.lexeme() {
            Some(Lexeme::Name) => keyword == ".decl",
            Some(lexeme) => lexeme == Lexeme::FullStop,
            None => true,
        };
        let function = self.name(":-");
        let rule = self.add(Form::Rule, function, self.end..self.end, whole, parts);
        rule.filter(|_| is_complete)
    }

    /// Commas and semicolons both join its literals. A condition takes all the commas after it.
    fn clingo_body(&mut self) -> Option<Id> {
        let mut literals = Ids::new();
        loop {
            let mut literal = self.expression(ARGUMENT)?;
            if let Some(colon) = self.eat(":") {
                let condition = self.right_operand(":", self.grammar.infix(":")?)?;
                literal = self.joined(Form::Infix, ":", colon, smallvec![literal, condition])?;
            }
            literals.push(literal);
            if self.eat(",").or_else(|| self.eat(";")).is_none() {
                return self.joined(Form::Chain, ",", self.end..self.end, literals);
            }
        }
    }
}
