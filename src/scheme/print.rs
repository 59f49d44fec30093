//! Printing in ASCII and Unicode. Both read back as the same term.

use std::fmt;

use super::draft::in_words;
use super::notation::{Notation, Shown, Typeset, chains};
use super::{Claim, Definition, Kind, Naming, Scope, Statement, Term, latex};
use crate::operator::{Draft, Operator, Predicate};
use crate::program::{Alphabet, Program, Rule};

impl Typeset for Program {
    fn typeset(&self, notation: Notation) -> String {
        match notation {
            Notation::Latex => latex::program(self),
            Notation::Unicode if !self.is_interpretation() => {
                format!(
                    "{{{}}}",
                    self.rules()
                        .map(|rule| rule.typeset(notation))
                        .collect::<Vec<_>>()
                        .join(" ")
                )
            }
            _ => self.to_string(),
        }
    }
}

impl Typeset for Rule<'_> {
    fn typeset(&self, notation: Notation) -> String {
        match notation {
            Notation::Latex => latex::rule(self),
            Notation::Unicode if !self.body().is_empty() => {
                format!("{} ← {}.", self.head(), self.body().join(", "))
            }
            _ => self.to_string(),
        }
    }
}

impl Typeset for Alphabet {
    fn typeset(&self, notation: Notation) -> String {
        if notation == Notation::Latex {
            latex::atom_set(self.atoms())
        } else {
            self.to_string()
        }
    }
}

impl Typeset for Term {
    fn typeset(&self, notation: Notation) -> String {
        if notation == Notation::Latex {
            return latex::term(self);
        }
        let mut text = String::new();
        write(self, notation, &mut text);
        text
    }

    fn shown_in(&self, scope: &Scope, notation: Notation) -> Shown {
        let naming = Naming::new(self.named_definitions(), scope);
        Shown {
            text: naming.term(self).typeset(notation),
            hidden: naming.hidden_among(self.named_definitions()),
        }
    }
}

/// The sign that the notation has for the term's operator, if it has one.
fn sign(term: &Term, notation: Notation) -> Option<&'static str> {
    let row = term.operator()?.row();
    Some(if notation == Notation::Unicode {
        row.unicode
    } else {
        row.sign
    })
    .filter(|sign| !sign.is_empty())
}

fn write(term: &Term, notation: Notation, text: &mut String) {
    let operand = |operand: &Term, bare: bool, text: &mut String| {
        let bracketed =
            !bare && operand.arguments().len() == 2 && sign(operand, notation).is_some();
        if bracketed {
            text.push('(');
        }
        write(operand, notation, text);
        if bracketed {
            text.push(')');
        }
    };
    match (term.kind(), sign(term, notation), term.arguments()) {
        (Kind::Variable(name), ..) => text.push_str(name),
        (Kind::Literal(program), ..) => text.push_str(&program.typeset(notation)),
        (Kind::Permutation(cycles), ..) => {
            let cycles: Vec<String> = cycles
                .iter()
                .map(|cycle| format!("({})", cycle.join(" ")))
                .collect();
            text.extend(["perm(", &cycles.join(", "), ")"]);
        }
        (Kind::Rewrite(rewrites), _, [input]) => {
            text.extend([
                rewrites.level.name(),
                "(",
                &input.typeset(notation),
                ", ",
                &rewrites.typeset(notation),
                ")",
            ]);
        }
        (_, Some(sign), []) => text.push_str(sign),
        (_, Some(sign), [base]) => {
            operand(base, false, text);
            text.extend(["^", sign]);
        }
        (Kind::Apply(op), Some(sign), [left, right]) => {
            operand(left, chains(*op, left), text);
            text.extend([" ", sign, " "]);
            operand(right, false, text);
        }
        (_, _, arguments) => {
            text.push_str(term.operator().map_or("expand", Operator::name));
            for (index, argument) in arguments.iter().enumerate() {
                text.push_str(if index == 0 { "(" } else { ", " });
                write(argument, notation, text);
            }
            if !arguments.is_empty() {
                text.push(')');
            }
        }
    }
}

impl Typeset for Predicate {
    fn typeset(&self, notation: Notation) -> String {
        match notation {
            Notation::Latex if !self.is_infix() => {
                format!(r"\operatorname{{{}}}", self.name().typeset(notation))
            }
            _ => self.spellings()[notation as usize].to_owned(),
        }
    }
}

impl Typeset for Statement {
    fn typeset(&self, notation: Notation) -> String {
        if let Predicate::Not(_) = self.predicate {
            let not = if notation == Notation::Latex {
                r"\text{not }"
            } else {
                "not "
            };
            return not.to_owned() + &self.negated().typeset(notation);
        }
        if let Some(defined) = self.predicate.defined() {
            return Term::node(
                Operator::Defined(defined),
                self.terms[..self.predicate.parameters()].iter().cloned(),
            )
            .typeset(notation);
        }
        let predicate = self.predicate.typeset(notation);
        let terms = self
            .terms
            .iter()
            .map(|term| term.typeset(notation))
            .collect::<Vec<_>>();
        if self.predicate.is_infix() {
            terms.join(&format!(" {predicate} "))
        } else {
            format!("{predicate}({})", terms.join(", "))
        }
    }
}

impl Typeset for Claim {
    fn typeset(&self, notation: Notation) -> String {
        let [and, iff, given, comma] = match notation {
            Notation::Latex => [
                r" \text{ and }\allowbreak ",
                r" \iff ",
                r" \allowbreak\quad\text{if } ",
                r",\ \allowbreak ",
            ],
            _ => [" and ", " iff ", " if ", ", "],
        };
        let list = |statements: &[Statement], between: &str| {
            statements
                .iter()
                .map(|statement| statement.typeset(notation))
                .collect::<Vec<_>>()
                .join(between)
        };
        let [goals, equivalents, conditions] = self.as_stated();
        let mut text = list(goals, and);
        if !equivalents.is_empty() {
            text.extend([iff, &list(equivalents, and)]);
        }
        if !conditions.is_empty() {
            text.extend([given, &list(conditions, comma)]);
        }
        text
    }

    fn shown_in(&self, scope: &Scope, notation: Notation) -> Shown {
        let naming = Naming::new(self.named_definitions(), scope);
        Shown {
            text: naming.claim(self).typeset(notation),
            hidden: naming.hidden_among(self.named_definitions()),
        }
    }
}

macro_rules! display_in_ascii {
    ($($type:ty),*) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.typeset(Notation::Ascii))
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}

display_in_ascii!(Term, Statement, Claim);

impl Definition {
    /// The name with its parameters, as in `closure(P)`.
    pub fn example(self, notation: Notation) -> String {
        let parameters = self.0.draft.parameters.iter().map(|name| Term::named(name));
        match self.0.as_predicate() {
            Some(predicate) => Statement::new(predicate, parameters).typeset(notation),
            None => Term::node(Operator::Defined(self.0), parameters).typeset(notation),
        }
    }

    /// The same definition with the names that it, and those that it uses, have in the scope.
    /// They are other names only where a later definition has [hidden](Typeset::shown_in) one.
    #[must_use]
    pub fn named_in(self, scope: &Scope) -> Self {
        Self(Naming::new([self.0], scope).definition(self.0))
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "define {} {}",
            self.example(Notation::Ascii),
            self.defined_as()
        )?;
        self.0
            .draft
            .latex
            .iter()
            .try_for_each(|latex| write!(f, " latex \"{latex}\""))
    }
}

/// In LaTeX it is a sentence, and not for math mode.
impl Typeset for Definition {
    fn typeset(&self, notation: Notation) -> String {
        if notation != Notation::Latex {
            return self.to_string();
        }
        let Draft {
            meaning,
            parameters,
            text,
            ..
        } = &self.0.draft;
        let meaning =
            in_words(meaning, parameters, notation).unwrap_or_else(|| latex::formula_text(text));
        format!("${}$ {meaning}.", self.example(notation))
    }

    fn shown_in(&self, scope: &Scope, notation: Notation) -> Shown {
        let naming = Naming::new([self.0], scope);
        Shown {
            text: Self(naming.definition(self.0)).typeset(notation),
            hidden: naming.hidden_among(self.0.uses.iter().copied()),
        }
    }
}
