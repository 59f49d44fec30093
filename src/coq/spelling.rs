//! Terms, statements and claims in Coq's notation. These are what a reader sees in a theorem.

use super::names::{Named, Names};
use crate::operator::{Operator, Predicate};
use crate::program::{Program, Rule};
use crate::scheme::{Claim, Kind, Statement, Term, Universe, with_primes};

/// The function and its arguments, in brackets if there are any.
pub(super) fn applied(function: &str, arguments: &[impl AsRef<str>]) -> String {
    if arguments.is_empty() {
        return function.to_owned();
    }
    let mut text = format!("({function}");
    for argument in arguments {
        text.push(' ');
        text += argument.as_ref();
    }
    text + ")"
}

/// For what [`applied`] gave, where it needs no brackets.
pub(super) fn bare(text: &str) -> &str {
    text.strip_prefix('(')
        .and_then(|inner| inner.strip_suffix(')'))
        .unwrap_or(text)
}

/// The items joined two at a time, and grouped as `Logic::any` groups them.
fn in_halves<T: Clone>(items: &[T], join: &impl Fn(T, T) -> T) -> Option<T> {
    match items {
        [] => None,
        [only] => Some(only.clone()),
        _ => {
            let (left, right) = items.split_at(items.len() / 2);
            Some(join(in_halves(left, join)?, in_halves(right, join)?))
        }
    }
}

pub(super) fn built_in_name(op: Operator) -> &'static str {
    match op {
        Operator::Empty => "zero",
        Operator::Unit => "one",
        _ => op.name(),
    }
}

/// For a built-in predicate. Coq's own signs stand for `=` and `!=`.
pub(super) fn predicate_name(predicate: Predicate) -> &'static str {
    match predicate {
        Predicate::Equal => "equal",
        Predicate::Subset => "subset",
        Predicate::Equivalent => "equivalent",
        Predicate::Below => "below",
        _ => predicate.name(),
    }
}

/// The words that a literal is written in: for none, one and two sets of atoms, and the same for programs.
pub(super) struct LiteralWords {
    pub sets: [&'static str; 3],
    pub programs: [&'static str; 3],
}

const IN_A_CLAIM: LiteralWords = LiteralWords {
    sets: ["none", "single", "cup"],
    programs: ["zero", "rule", "union"],
};

impl LiteralWords {
    pub fn program(&self, program: &Program, atom: &mut dyn FnMut(&str) -> String) -> String {
        let [none, _, two] = self.programs;
        let rules: Vec<String> = program.rules().map(|rule| self.rule(&rule, atom)).collect();
        in_halves(&rules, &|left, right| applied(two, &[left, right]))
            .unwrap_or_else(|| none.to_owned())
    }

    fn rule(&self, rule: &Rule, atom: &mut dyn FnMut(&str) -> String) -> String {
        let [none, one, two] = self.sets;
        let atoms: Vec<String> = rule
            .body()
            .iter()
            .map(|name| applied(one, &[atom(name)]))
            .collect();
        let body = in_halves(&atoms, &|left, right| applied(two, &[left, right]))
            .unwrap_or_else(|| none.to_owned());
        applied(self.programs[1], &[atom(rule.head()), body])
    }
}

impl Names {
    pub fn operator(&mut self, op: Operator) -> String {
        match op.defined() {
            Some(defined) => self.of(Named::Definition(defined)),
            None => built_in_name(op).to_owned(),
        }
    }

    pub fn term(&mut self, term: &Term) -> String {
        let arguments: Vec<String> = term
            .arguments()
            .iter()
            .map(|part| self.term(part))
            .collect();
        self.top_of(term, &arguments)
    }

    /// The term with these texts for its arguments.
    pub fn top_of(&mut self, term: &Term, arguments: &[String]) -> String {
        match term.kind() {
            Kind::Variable(name) => self.variable(name),
            Kind::Apply(op) => applied(&self.operator(*op), arguments),
            Kind::Literal(program) => IN_A_CLAIM.program(program, &mut |atom| self.atom(atom)),
            // The checker admits no proof that has one of these.
            Kind::Permutation(_) | Kind::Expand | Kind::Rewrite(_) => "_".to_owned(),
        }
    }

    /// When the literal has a rule: what Coq makes of its text by unfolding `union`.
    pub fn rules_of(&mut self, program: &Program) -> String {
        let case = |rule| {
            format!(
                "({} _h _B)",
                IN_A_CLAIM.rule(&rule, &mut |atom| self.atom(atom))
            )
        };
        let cases: Vec<String> = program.rules().map(case).collect();
        let either = |left, right| format!("({left} \\/ {right})");
        let cases = in_halves(&cases, &either).unwrap_or_default();
        format!("fun (_h : atom) (_B : set) => {cases}")
    }

    /// The predicate of these texts. It can stand beside any connective without brackets.
    pub fn predicate_of(&mut self, predicate: Predicate, terms: &[String]) -> String {
        let terms = &terms[..predicate.parameters()];
        let name = match predicate {
            Predicate::Equal => return format!("{} = {}", bare(&terms[0]), bare(&terms[1])),
            Predicate::Differ => return format!("{} <> {}", bare(&terms[0]), bare(&terms[1])),
            Predicate::Not(inner) => return format!("~ {}", self.predicate_of(*inner, terms)),
            Predicate::Defined(defined) => self.of(Named::Definition(defined)),
            _ => predicate_name(predicate).to_owned(),
        };
        bare(&applied(&name, terms)).to_owned()
    }

    pub fn statement(&mut self, statement: &Statement) -> String {
        let terms: Vec<String> = statement.terms.iter().map(|term| self.term(term)).collect();
        self.predicate_of(statement.predicate, &terms)
    }

    pub fn conjunction(&mut self, statements: &[Statement]) -> String {
        let parts: Vec<String> = statements.iter().map(|part| self.statement(part)).collect();
        parts.join(" /\\ ")
    }

    /// What the claim says under its conditions.
    pub fn conclusion(&mut self, claim: &Claim) -> String {
        match claim.as_stated() {
            [goals, [], _] => self.conjunction(goals),
            [goals, equivalents, _] => {
                format!(
                    "({} <-> {})",
                    self.conjunction(goals),
                    self.conjunction(equivalents)
                )
            }
        }
    }

    /// Its quantifier, its conditions and its conclusion. Each but the last ends in the sign that joins it to the next.
    pub fn pieces(&mut self, claim: &Claim) -> Vec<String> {
        let variables: Vec<String> = claim
            .variables()
            .iter()
            .map(|name| self.variable(name))
            .collect();
        let mut pieces = Vec::new();
        if !variables.is_empty() {
            pieces.push(format!("forall {} : program,", variables.join(" ")));
        }
        let [_, _, conditions] = claim.as_stated();
        for condition in conditions {
            pieces.push(self.statement(condition) + " ->");
        }
        pieces.push(self.conclusion(claim));
        pieces
    }

    pub fn atoms(&mut self, universe: &Universe) -> Vec<String> {
        universe.atoms.atoms().map(|atom| self.atom(atom)).collect()
    }

    /// That the named atoms differ, if there are several.
    pub fn distinctness(&mut self, universe: &Universe) -> Option<String> {
        let atoms = self.atoms(universe);
        (atoms.len() > 1).then(|| format!("NoDup [{}]", atoms.join("; ")))
    }

    /// That there are no other atoms, if the alphabet is fixed.
    pub fn completeness(&mut self, universe: &Universe) -> Option<String> {
        let atoms = self.atoms(universe);
        let any = with_primes("x", |name| atoms.iter().any(|atom| atom == name));
        let cases: Vec<String> = atoms
            .iter()
            .map(|atom| format!("({any} = {atom})"))
            .collect();
        let either = |left: String, right: String| {
            let left = if left.contains("\\/") {
                &left
            } else {
                bare(&left)
            };
            format!("({left} \\/ {})", bare(&right))
        };
        let cases = in_halves(&cases, &either).filter(|_| universe.is_fixed)?;
        Some(format!("forall {any} : atom, {}", bare(&cases)))
    }
}
