//! The grammar of `define`.
//!
//! ```text
//! define  = "define" name ["(" [Name {"," Name}] ")"] meaning ["latex" '"' text '"']
//! meaning = "has" atom ":-" Name iff formula
//!         | "is" term
//!         | "is the least" Name "with" Name "=" term
//!         | "is the greatest" Name ["<=" term] "with" Name "=" term
//!         | "holds" iff (formula | statements)
//! iff     = "iff" | "if and only if"
//! ```

use super::Parser;
use crate::error::{Error, ErrorKind, Result};
use crate::operator::{
    Defined, Draft, MOST_PARAMETERS, Meaning, Operator, Predicate, Scheme, formula,
};
use crate::pattern::Level;
use crate::program::ARROWS;
use crate::scheme::draft::draft;
use crate::scheme::term::{Kind, Term};

/// A definition may come to this many operators when the schemes that it names are written out. That bounds the time
/// and the stack that any reader of it needs.
const MOST_WEIGHT: usize = 2000;
const RESERVED: [&str; 12] = [
    "perm", "expand", "if", "iff", "and", "not", "is", "has", "holds", "with", "latex", "define",
];

impl Parser<'_> {
    pub fn operator_definition(&mut self) -> Result<Defined> {
        self.keyword("define")?;
        self.scanner.skip_blanks()?;
        let start = self.scanner.position;
        let name = self.operator_name()?;
        if self.scanner.eat("(")? && !self.scanner.eat(")")? {
            self.parameter_list()?;
        }
        let parameters = self.parameters.clone();
        let name_span = start..start + name.len();
        if parameters.is_empty() && name.starts_with(char::is_uppercase) {
            let error = Error::syntax(format!("`{name}` would hide a variable"))
                .with_help("start the name in lower case");
            return Err(error.at(self.scanner.text, name_span));
        }
        let (meaning, is_predicate, text) = self.meaning(&name)?;
        let draft = Draft {
            latex: self.latex(parameters.len())?,
            ..draft(name, parameters, meaning, is_predicate, text)
        };
        if draft.weight() > MOST_WEIGHT {
            let message = format!(
                "written out, this definition has more than the limit of {MOST_WEIGHT} operators"
            );
            return Err(Error::new(ErrorKind::Limit, message).at(self.scanner.text, name_span));
        }
        Ok(Defined::new(draft))
    }

    fn keyword(&mut self, word: &str) -> Result<()> {
        if self.scanner.eat_word(word)? {
            Ok(())
        } else {
            Err(self.scanner.expected(&format!("`{word}`")))
        }
    }

    fn operator_name(&mut self) -> Result<String> {
        let name = self.scanner.word();
        let is_built_in = Operator::spelt(name).is_some()
            || Predicate::named(name).is_some()
            || Level::named(name).is_some();
        if !name.starts_with(char::is_alphabetic) {
            return Err(self.scanner.expected("a name for the operator"));
        }
        if is_built_in || RESERVED.contains(&name) {
            return Err(self.scanner.here(
                Error::invalid(format!("`{name}` is built in")).with_help("choose another name"),
            ));
        }
        self.scanner.position += name.len();
        self.being_defined = Some(name.to_owned());
        Ok(name.to_owned())
    }

    fn parameter_list(&mut self) -> Result<()> {
        while self.parameters.is_empty() || self.scanner.eat(",")? {
            if self.parameters.len() == MOST_PARAMETERS {
                self.scanner.skip_blanks()?;
                let message = format!("a definition can have at most {MOST_PARAMETERS} parameters");
                return Err(self.scanner.here(Error::new(ErrorKind::Limit, message)));
            }
            let parameter = self.name()?;
            self.parameters.push(parameter);
        }
        self.expect(")")
    }

    /// The meaning, whether it is a predicate's, and the text of a formula with what leads up to it.
    fn meaning(&mut self, name: &str) -> Result<(Meaning, bool, Option<String>)> {
        if self.scanner.eat_word("has")? {
            let [head, body] = self.rule_variables()?;
            let (meaning, text) = self.formula(Some([&head, &body]))?;
            Ok((
                meaning,
                false,
                Some(format!("has {head} :- {body} iff {text}")),
            ))
        } else if self.scanner.eat_word("holds")? {
            self.iff()?;
            if self.sees_statements() {
                return Ok((self.defining_statements()?, true, None));
            }
            let (meaning, text) = self.formula(None)?;
            Ok((meaning, true, Some(format!("holds iff {text}"))))
        } else if !self.scanner.eat_word("is")? {
            let help = format!(
                "write `has h :- B iff FORMULA`, `is SCHEME` or `holds iff …` after `{name}` and its parameters"
            );
            Err(self
                .scanner
                .expected("`has`, `is` or `holds`")
                .with_help(help))
        } else if self.scanner.eat_word("the")? {
            Ok((self.fixed_point()?, false, None))
        } else {
            Ok((Meaning::Scheme(self.scheme()?), false, None))
        }
    }

    fn iff(&mut self) -> Result<()> {
        if !self.scanner.eat_word("if")? {
            return self.keyword("iff");
        }
        ["and", "only", "if"]
            .into_iter()
            .try_for_each(|word| self.keyword(word))
    }

    /// `h :- B iff`
    fn rule_variables(&mut self) -> Result<[String; 2]> {
        self.scanner.skip_blanks()?;
        let head = self.scanner.word();
        if !head.starts_with(char::is_lowercase) {
            return Err(self
                .scanner
                .expected("a name in lower case for the head, as in `h :- B`"));
        }
        self.scanner.position += head.len();
        if !self.scanner.eat_any(&ARROWS)? {
            return Err(self.scanner.expected("`:-`"));
        }
        let body = self.name()?;
        self.iff().map(|()| [head.to_owned(), body])
    }

    /// What is left of the text before any LaTeX.
    fn rest_of_meaning(&self) -> &str {
        let rest = self.scanner.rest();
        rest.split_once('"')
            .and_then(|(before, _)| before.trim_end().strip_suffix("latex"))
            .unwrap_or(rest)
    }

    fn formula(&mut self, rule: Option<[&str; 2]>) -> Result<(Meaning, String)> {
        let start = self.scanner.position;
        let text = self.rest_of_meaning();
        let parameters: Vec<&str> = self.parameters.iter().map(String::as_str).collect();
        let condition = formula::read(
            self.scanner.text,
            start..start + text.len(),
            &parameters,
            rule,
        )?;
        let length = text.len();
        let tidy = text.split_whitespace().collect::<Vec<_>>().join(" ");
        self.scanner.position += length;
        Ok((Meaning::of_formula(condition.plain()), tidy))
    }

    /// A formula that is about programs binds a variable, and statements bind none.
    fn sees_statements(&self) -> bool {
        let text = self.rest_of_meaning();
        let binds = text
            .match_indices(':')
            .any(|(at, _)| !text[at..].starts_with(":-"));
        !binds && !matches!(text.trim(), "true" | "false")
    }

    fn defining_statements(&mut self) -> Result<Meaning> {
        let mut all = Vec::new();
        for statement in self.statements()? {
            all.push((
                statement.predicate,
                statement
                    .terms
                    .iter()
                    .map(|term| self.scheme_of(term))
                    .collect::<Result<_>>()?,
            ));
        }
        Ok(Meaning::Statements(all))
    }

    fn fixed_point(&mut self) -> Result<Meaning> {
        let is_least = self.scanner.eat_word("least")?;
        if !is_least && !self.scanner.eat_word("greatest")? {
            return Err(self.scanner.expected("`least` or `greatest`"));
        }
        let result = self.name()?;
        let start = if is_least {
            Scheme::Apply(Operator::Empty, Vec::new())
        } else if self.scanner.eat_any(&["<=", "⊆"])? {
            self.scheme()?
        } else {
            Scheme::Apply(Operator::Full, Vec::new())
        };
        self.keyword("with")?;
        self.keyword(&result)?;
        self.expect("=")?;
        self.parameters.push(result.clone());
        let term = self.term()?;
        let step = self.scheme_of(&term)?;
        if step.polarity(self.parameters.len() - 1).may_shrink {
            let error = Error::invalid(format!(
                "this step cannot be shown monotone in `{result}`, so it may have no fixed point"
            ));
            return Err(term.locate(error.with_help(format!(
                "`{result}` must stand only where more rules in it give more rules in the step"
            ))));
        }
        let step = if is_least {
            step
        } else {
            Scheme::Apply(Operator::Intersection, vec![start.clone(), step])
        };
        Ok(Meaning::FixedPoint {
            start,
            step,
            is_least,
        })
    }

    fn scheme(&mut self) -> Result<Scheme> {
        let term = self.term()?;
        self.scheme_of(&term)
    }

    fn scheme_of(&self, term: &Term) -> Result<Scheme> {
        let (message, help) = match term.kind() {
            Kind::Apply(op) => {
                return Ok(Scheme::Apply(
                    *op,
                    term.arguments()
                        .iter()
                        .map(|part| self.scheme_of(part))
                        .collect::<Result<_>>()?,
                ));
            }
            Kind::Variable(name) => match self
                .parameters
                .iter()
                .position(|own| super::parameter_name(own) == **name)
            {
                Some(position) => return Ok(Scheme::Variable(position)),
                None => (
                    format!("the variable `{name}` is not bound"),
                    "add it to the parameters",
                ),
            },
            _ => (
                "a definition is about every alphabet, and so cannot name atoms".to_owned(),
                "make this part a parameter",
            ),
        };
        Err(term.locate(Error::invalid(message).with_help(help)))
    }

    fn latex(&mut self, arity: usize) -> Result<Option<String>> {
        if !self.scanner.eat_word("latex")? {
            return Ok(None);
        }
        self.expect("\"")?;
        let start = self.scanner.position;
        let rest = self.scanner.rest();
        let Some((text, _)) = rest.split_once('"') else {
            return Err(self
                .scanner
                .here(Error::syntax("this quotation is never closed")));
        };
        self.scanner.position += text.len() + 1;
        let names_an_argument = |after: &str| {
            after
                .chars()
                .next()
                .and_then(|digit| digit.to_digit(10))
                .is_some_and(|number| (1..=arity).contains(&(number as usize)))
        };
        if text.split('#').skip(1).all(names_an_argument) {
            return Ok(Some(text.to_owned()));
        }
        Err(self.scanner.since(
            start,
            Error::invalid("each `#` must be followed by the number of a parameter"),
        ))
    }
}
