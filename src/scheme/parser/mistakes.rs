//! Errors that suggest what was meant.

use super::Parser;
use crate::error::{Error, nearest};
use crate::operator::{Op, Predicate};
use crate::scheme::Term;
use crate::scheme::scope::is_variable;

impl Parser<'_> {
    pub(super) fn unexpected_after_term(&self, expected: &str) -> Error {
        let error = self.scanner.expected(expected);
        match self.scanner.rest().as_bytes() {
            [b'A'..=b'Z' | b'(' | b'{', ..] => error.with_help("composition is written with `*`"),
            [b'[', ..] => error.with_help("the body operators are `[|]`, `[&]` and `[-]`"),
            [b'>', ..] => error.with_help("swap the sides and write `<=` or `<~`"),
            [b'+', ..] => error.with_help("union is written `|`"),
            _ => error,
        }
    }

    pub(super) fn unknown_word(&self, word: &str) -> Error {
        if word.is_empty() || word == "if" || word.starts_with(|first: char| first.is_ascii_digit()) {
            return self.scanner.expected("a term");
        } else if Predicate::named(word).is_some() {
            return self
                .scanner
                .here(Error::syntax(format!("`{word}` makes a statement, but a term is expected here")));
        }
        let is_call = self.scanner.rest()[word.len()..].trim_start().starts_with('(');
        let functions = Op::all().filter(|op| op.arity() > 0).map(Op::name).chain(Predicate::ALL.map(Predicate::name));
        let functions: Vec<&str> = functions.chain(["perm", "expand"]).collect();
        let defined = self.scope.definitions.iter().filter(|(_, definition)| !definition.parameters.is_empty());
        let near = match is_call {
            true => nearest(
                word,
                functions
                    .into_iter()
                    .chain(defined.map(|(name, _)| name.as_str()))
                    .filter(|name| name.starts_with(char::is_alphabetic)),
            ),
            false => nearest(word, ["Full", "Diag"]),
        };
        let help = match near {
            Some(name) => format!("did you mean `{name}`?"),
            None if is_call && is_variable(word) => format!("define it first, or write `{word} * (…)` to compose"),
            None => "a variable starts with a capital, and atoms go in braces, as in `{a, p(1)}`".to_owned(),
        };
        let what = if is_call { "function" } else { "name" };
        self.scanner.here(Error::syntax(format!("unknown {what} `{word}`")).with_help(help))
    }
}

pub(super) fn mixed_operators(left: &Term, first: Op, second: Op, right: Term) -> Error {
    const LONGEST_READING: usize = 100;
    let sign = |op: Op| if op.row().sign.is_empty() { op.row().unicode } else { op.row().sign };
    let error = Error::syntax(format!("`{}` and `{}` are mixed without parentheses", sign(first), sign(second)));
    match left.arguments() {
        [outer, middle] if left.cost() + right.cost() <= LONGEST_READING => {
            let to_the_right = Term::node(first, [outer.clone(), Term::node(second, [middle.clone(), right.clone()])]);
            error.with_help(format!("write `{}` or `{to_the_right}`", Term::node(second, [left.clone(), right])))
        }
        _ => error,
    }
}
