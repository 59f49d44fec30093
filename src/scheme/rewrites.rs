//! `replace` and `rewrite` as parts of a scheme: how they are printed, and how they become literals.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::latex;
use super::notation::{Notation, Typeset};
use super::term::{Kind, Term};
use super::universe::Universe;
use crate::error::{Error, Result, Setting};
use crate::lex::{Token, tokens};
use crate::limits::Meter;
use crate::order::set_of;
use crate::pattern::{
    Comparison, Condition, Level, Pattern, Relation, Rewrite, Rewrites, RulePattern,
};
use crate::program::Alphabet;

impl Term {
    pub(crate) fn rewritten(self, rewrites: Rewrites<Arc<str>>) -> Self {
        Self::new(Kind::Rewrite(Arc::new(rewrites)), [self])
    }

    /// The variables of its rewrites that are also names in the programs which those rewrite, there in quotes.
    pub(super) fn pattern_variables_that_are_names(&self) -> BTreeSet<&str> {
        let mut found = BTreeSet::new();
        for part in self.subterms() {
            let Kind::Rewrite(rewrites) = part.kind() else {
                continue;
            };
            let atoms = Universe::around(part.arguments()).atoms;
            let quoted = set_of(atoms.atoms().flat_map(quoted_names));
            let variables = rewrites.list.iter().flat_map(|own| &own.variables);
            found.extend(
                variables
                    .map(|name| &**name)
                    .filter(|name| quoted.contains(name)),
            );
        }
        found
    }

    pub(crate) fn has_rewrites(&self) -> bool {
        self.subterms()
            .any(|part| matches!(part.kind(), Kind::Rewrite(_)))
    }
}

/// The names that stand in single quotes in an atom's text, without the quotes.
fn quoted_names(atom: &str) -> impl Iterator<Item = &str> {
    let text = if atom.contains('\'') { atom } else { "" };
    let quoted = tokens(text).filter(|(token, _)| *token == Token::Quoted);
    quoted.filter_map(|(_, span)| text[span].strip_prefix('\'')?.strip_suffix('\''))
}

impl Universe {
    /// Turns each rewrite into a literal, from the inside out. If `may_grow`, the atoms that it makes join the alphabet.
    pub fn with_rewrites_done(
        &mut self,
        term: &Term,
        may_grow: bool,
        meter: &Meter,
    ) -> Result<Term> {
        if !term.has_rewrites() {
            return Ok(term.clone());
        }
        let arguments = term
            .arguments()
            .iter()
            .map(|argument| self.with_rewrites_done(argument, may_grow, meter));
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        let Kind::Rewrite(rewrites) = term.kind() else {
            return Ok(Term::new(term.kind().clone(), arguments));
        };
        let name = rewrites.level.name();
        if !self.determines(&arguments[0]) {
            let error = Error::unsupported(format!(
                "`{name}` needs a known program, and its first argument is none"
            ));
            let help = "for claims about all programs, use `rename`, `unfold` or `guard`; else give its variables values";
            let error = match arguments[0].variables().first() {
                Some(&variable) => error.mended_by(Setting::Value(variable.to_owned()), help),
                None => error.mended_by(Setting::Alphabet, "fix the alphabet"),
            };
            return Err(term.locate(error));
        }
        meter.report(|| format!("evaluating `{name}`"));
        let input = self.admit(&arguments[0], meter)?;
        let input = if let Kind::Literal(own) = input.kind() {
            (**own).clone()
        } else {
            input.value(&self.atoms, meter)?
        };
        let result = rewrites
            .apply(&input, meter)
            .map_err(|error| term.locate(error))?;
        if may_grow {
            self.atoms = Alphabet::union([&self.atoms, result.alphabet()]);
        } else if !self.atoms.includes(result.alphabet()) {
            let mut atoms = result.alphabet().atoms();
            atoms
                .try_for_each(|atom| self.atoms.require(atom).map(drop))
                .map_err(|error| term.locate(error))?;
        }
        Ok(Term::from(&result))
    }
}

struct Printer<'a> {
    notation: Notation,
    variables: &'a [Arc<str>],
}

impl Printer<'_> {
    fn sign(&self, spellings: [&'static str; 3]) -> &'static str {
        spellings[self.notation as usize]
    }

    fn name(&self, text: &str) -> String {
        let is_number = text.parse::<i128>().is_ok();
        if self.notation == Notation::Latex && !is_number {
            latex::name(text)
        } else {
            text.to_owned()
        }
    }

    fn list(&self, patterns: &[Pattern<Arc<str>>], separator: &str) -> String {
        patterns
            .iter()
            .map(|pattern| self.pattern(pattern))
            .collect::<Vec<_>>()
            .join(separator)
    }

    fn pattern(&self, pattern: &Pattern<Arc<str>>) -> String {
        let variable = |number: &u8| self.name(&self.variables[usize::from(*number)]);
        match pattern {
            Pattern::Variable(number) => variable(number),
            Pattern::Rest(number) => format!(
                "{}{}",
                self.sign(["..", "..", r"\ldots "]),
                variable(number)
            ),
            Pattern::Name(name) => self.name(name),
            Pattern::Apply(parts) => match (parts[0].brackets(), self.list(&parts[1..], ",")) {
                (Some([open, ")"]), only) if parts.len() == 2 => format!("{open}{only},)"),
                (Some([open, close]), arguments) => format!("{open}{arguments}{close}"),
                (None, arguments) => format!("{}({arguments})", self.pattern(&parts[0])),
            },
            Pattern::Arithmetic(sign, operands) => {
                format!(
                    "{}{sign}{}",
                    self.operand(&operands[0]),
                    self.operand(&operands[1])
                )
            }
            Pattern::Negated(inner) => format!("-{}", self.operand(inner)),
        }
    }

    fn operand(&self, operand: &Pattern<Arc<str>>) -> String {
        let text = self.pattern(operand);
        if matches!(operand, Pattern::Arithmetic(..)) || text.starts_with('-') {
            format!("({text})")
        } else {
            text
        }
    }

    fn rule(&self, RulePattern { head, body }: &RulePattern<Arc<str>>) -> String {
        let arrow = self.sign([" :- ", " ← ", r" \leftarrow "]);
        match &body[..] {
            [] => self.pattern(head),
            _ => format!("{}{arrow}{}", self.pattern(head), self.list(body, ", ")),
        }
    }

    fn together(&self, parts: impl Iterator<Item = String>) -> String {
        Vec::from_iter(parts).join(self.sign([" & ", " & ", r" \mathbin{\&} "]))
    }

    fn rules(&self, rules: &[RulePattern<Arc<str>>]) -> String {
        self.together(rules.iter().map(|rule| self.rule(rule)))
    }

    fn comparison(&self, comparison: &Comparison<Arc<str>>) -> String {
        let sign = self.sign(match comparison.relation {
            Relation::Equal => ["="; 3],
            Relation::Unequal => ["!=", "≠", r"\neq"],
            Relation::Less => ["<"; 3],
            Relation::AtMost => ["<=", "≤", r"\leq"],
            Relation::Greater => [">"; 3],
            Relation::AtLeast => [">=", "≥", r"\geq"],
        });
        let [left, right] = comparison.sides.each_ref().map(|side| self.pattern(side));
        format!("{left} {sign} {right}")
    }

    fn condition(&self, condition: &Condition<Arc<str>>) -> String {
        let word = self.sign(if condition.is_unless {
            [" unless ", " unless ", r" \text{ unless } "]
        } else {
            [" if ", " if ", r" \text{ if } "]
        });
        let rules = condition.rules.iter().map(|rule| self.rule(rule));
        let comparisons = condition.comparisons.iter().map(|one| self.comparison(one));
        format!("{word}{}", self.together(rules.chain(comparisons)))
    }

    fn rewrite(&self, rewrite: &Rewrite<Arc<str>>, level: Level) -> String {
        let arrow = self.sign(if rewrite.keeps {
            ["+>", "+>", r"\overset{+}{\Rightarrow}"]
        } else {
            ["=>", "⇒", r"\Rightarrow"]
        });
        let right = match (&rewrite.right[..], level) {
            ([], Level::Rules) => self.sign(["0", "∅", r"\emptyset"]).to_owned(),
            ([], Level::Terms) => self.sign(["{}", "∅", r"\emptyset"]).to_owned(),
            (rules, _) => self.rules(rules),
        };
        let conditions = rewrite.conditions.iter().map(|one| self.condition(one));
        let conditions: String = conditions.collect();
        format!("{} {arrow} {right}{conditions}", self.rules(&rewrite.left))
    }
}

impl Typeset for Rewrites<Arc<str>> {
    fn typeset(&self, notation: Notation) -> String {
        let one = |rewrite: &Rewrite<Arc<str>>| {
            let printer = Printer {
                notation,
                variables: &rewrite.variables,
            };
            printer.rewrite(rewrite, self.level)
        };
        let all: Vec<String> = self.list.iter().map(one).collect();
        match notation {
            Notation::Latex => format!(r"\{{{}\}}", all.join(r";\ \allowbreak ")),
            _ if all.is_empty() => "{}".to_owned(),
            _ => format!("{{{}.}}", all.join(". ")),
        }
    }
}
