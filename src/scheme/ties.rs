//! Refusing a value of `cover`, `reduction` or `extract` that only a choice could give.
//!
//! Of two rules that each follow from the other, a minimal cover keeps one. A definition treats all atoms alike, and so
//! cannot prefer either. It keeps both, which is right for claims. Someone who asks for the value is told of the tie,
//! and of a way to break it.

use super::{Term, prelude};
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::operator::{Defined, Operator};
use crate::program::sparse::Sparse;
use crate::program::{Alphabet, Program, Rules};

const CHOOSING: [&str; 3] = ["cover", "reduction", "extract"];

fn chooses(defined: Defined) -> bool {
    CHOOSING.contains(&defined.name()) && prelude::named(defined.name()) == Some(defined)
}

/// Whether the operator chooses, or is short for a scheme in which one does.
fn may_tie(defined: Defined) -> bool {
    chooses(defined) || defined.uses.iter().copied().any(may_tie)
}

pub(super) struct Evaluator<'a> {
    pub alphabet: &'a Alphabet,
    pub meter: &'a Meter,
}

impl Evaluator<'_> {
    /// The value of the term's operator on those of its arguments, unless it meets a tie.
    pub fn value(&self, term: &Term, op: Operator, arguments: &[Rules]) -> Result<Rules> {
        let apply = || self.apply(op, &Vec::from_iter(arguments));
        let Some((defined, scheme)) = op.defined().and_then(|own| Some((own, op.scheme()?))) else {
            return apply();
        };
        if !may_tie(defined) {
            return apply();
        }
        if !chooses(defined) {
            return self.value_of_scheme(&Term::of_scheme(scheme, &self.literals(arguments)));
        }
        let value = apply()?;
        let written = shortly(&term.arguments()[0]);
        match defined.name() {
            "extract" => self.check_shared(written, arguments)?,
            name => self.check_minimal(name, written, &arguments[0], &value)?,
        }
        Ok(value)
    }

    fn value_of_scheme(&self, term: &Term) -> Result<Rules> {
        let Some(op) = term.operator() else {
            return Ok(term.value(self.alphabet, self.meter)?.rules);
        };
        let arguments = term
            .arguments()
            .iter()
            .map(|part| self.value_of_scheme(part));
        self.value(term, op, &arguments.collect::<Result<Vec<_>>>()?)
    }

    fn apply(&self, op: Operator, arguments: &[&Rules]) -> Result<Rules> {
        Rules::apply(op, self.alphabet.len(), arguments, self.meter)
    }

    fn of_the_prelude(&self, name: &str, arguments: &[&Rules]) -> Result<Rules> {
        let defined = prelude::named(name).expect("the tests reach each name that is used here");
        self.apply(Operator::Defined(defined), arguments)
    }

    fn program(&self, rules: &Rules) -> Program {
        Program::new(self.alphabet, rules.clone())
    }

    fn literals(&self, all: &[Rules]) -> Vec<Term> {
        all.iter()
            .map(|rules| Term::from(&self.program(rules)))
            .collect()
    }

    /// Each rule as a program of its own.
    fn single_rules(&self, rules: &Rules) -> Vec<Rules> {
        let single = |(head, body): (_, &[_])| {
            let mut rule = Sparse::default();
            rule.push(head, body);
            Rules::new(rule, self.alphabet.len())
        };
        rules.sparse().rules().map(single).collect()
    }

    fn without(&self, rules: &Rules, others: &Rules) -> Result<Rules> {
        self.apply(Operator::Difference, &[rules, others])
    }

    fn check_minimal(&self, name: &str, written: &str, input: &Rules, value: &Rules) -> Result<()> {
        let tied = self.of_the_prelude("redundant", &[value])?;
        if tied.len() == 0 {
            return Ok(());
        }
        let mut minimal = value.clone();
        for rule in self.single_rules(&tied).iter().rev() {
            let others = self.without(&minimal, rule)?;
            if self.of_the_prelude("entailed", &[rule, &others])? == *rule {
                minimal = others;
            }
        }
        let spare = self.without(value, &minimal)?;
        // Cutting bodies down and dropping subsumed rules come first, and can bring a rule back that was taken out.
        let start = match name {
            _ if self.of_the_prelude(name, &[&self.without(input, &spare)?])? == minimal => {
                written.to_owned()
            }
            "cover" => format!("left_reduce({written})"),
            _ => format!("reduce({written})"),
        };
        // Rules with uncut bodies can tie in an acyclic program too.
        let cause = if name == "cover" {
            ", in a cycle,"
        } else {
            ","
        };
        let message = format!(
            "`{name}` would have to choose: each rule of {} follows from the others{cause} and not all can go",
            self.program(&tied)
        );
        let help = format!(
            "take out those that you can spare, as in `{name}({start} - {})`",
            self.program(&spare)
        );
        Err(Error::unsupported(message).with_help(help))
    }

    fn check_shared(&self, written: &str, arguments: &[Rules]) -> Result<()> {
        let shared = self.of_the_prelude("shared", &Vec::from_iter(arguments))?;
        if shared.len() == 0 || self.of_the_prelude("strongest", &[&shared])?.len() > 0 {
            return Ok(());
        }
        let least = self.apply(Operator::Reduce, &[&shared])?;
        let first = self.program(&self.single_rules(&least)[0]);
        let message = format!(
            "`extract` would have to choose: the bodies share several parts, which give the definitions {}",
            self.program(&least)
        );
        let help = format!("fold one of them, as in `fold({written}, {first}) | {first}`");
        Err(Error::unsupported(message).with_help(help))
    }
}

/// The argument's name, if it was written as one.
fn shortly(argument: &Term) -> &str {
    let name = argument
        .source_text()
        .filter(|text| super::names::is_variable(text));
    name.unwrap_or("P")
}
