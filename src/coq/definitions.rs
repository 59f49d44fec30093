//! A user's definition in Coq, as it was written.

use super::declaration::Declaration;
use super::names::{Named, Names};
use super::spelling::{applied, bare};
use crate::operator::formula::{
    BODY, Connective, HEAD, Set, Sort, Variable, Written, WrittenCondition,
};
use crate::operator::{Defined, Meaning, Scheme};
use crate::scheme::{Definition, Statement, Term, with_primes};

pub(super) fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Atom => "atom",
        Sort::Set => "set",
        Sort::Family => "(atom -> set)",
        Sort::Formula => "Prop",
    }
}

impl Names {
    pub fn declaration(&mut self, defined: Defined) -> Declaration {
        let name = self.of(Named::Definition(defined));
        let draft = &defined.draft;
        let parameters: Vec<String> = draft
            .parameters
            .iter()
            .map(|name| self.variable(name))
            .collect();
        let binders = if parameters.is_empty() {
            String::new()
        } else {
            format!(" ({} : program)", parameters.join(" "))
        };
        let result = if draft.is_predicate {
            "Prop"
        } else {
            "program"
        };
        let body = match draft.as_written() {
            Some(written) => self.by_a_formula(&written, &parameters, draft.is_predicate),
            None => self.by_terms(&draft.meaning, &draft.parameters),
        };
        let code = format!("Definition {name}{binders} : {result} :=\n  {body}.");
        Declaration::new(&name, code).explained(&Definition(defined).to_string())
    }

    fn by_terms(&mut self, meaning: &Meaning, parameters: &[String]) -> String {
        let last = with_primes("X", |name| parameters.iter().any(|own| own == name));
        let variables: Vec<Term> = parameters
            .iter()
            .chain([&last])
            .map(|name| Term::named(name))
            .collect();
        let term = |scheme: &Scheme| Term::of_scheme(scheme, &variables);
        let function = |names: &mut Self, step: &Scheme| {
            let step = names.term(&term(step));
            format!(
                "(fun {} : program => {})",
                names.variable(&last),
                bare(&step)
            )
        };
        match meaning {
            Meaning::Scheme(scheme) => bare(&self.term(&term(scheme))).to_owned(),
            Meaning::FixedPoint {
                start,
                step: Scheme::Apply(_, bounded),
                is_least: false,
            } => {
                format!(
                    "gfp {} {}",
                    self.term(&term(start)),
                    function(self, &bounded[1])
                )
            }
            Meaning::FixedPoint { step, .. } => format!("lfp {}", function(self, step)),
            Meaning::Statements(all) => {
                let each = all
                    .iter()
                    .map(|(predicate, terms)| Statement::new(*predicate, terms.iter().map(term)));
                self.conjunction(&each.collect::<Vec<_>>())
            }
            // Its text always reads again. If it did not, Coq would refuse this.
            Meaning::Formula(..) => "_".to_owned(),
        }
    }

    fn by_a_formula(
        &mut self,
        written: &WrittenCondition,
        parameters: &[String],
        is_predicate: bool,
    ) -> String {
        let name_of = |(name, sort): (&String, &Sort)| match sort {
            Sort::Set => self.variable(name),
            _ => self.atom(name),
        };
        let skipped = if is_predicate { BODY + 1 } else { 0 };
        let mut variables = vec![String::new(); skipped];
        variables.extend(
            written
                .names
                .iter()
                .zip(&written.sorts)
                .skip(skipped)
                .map(name_of),
        );
        let writer = FormulaWriter {
            parameters,
            variables,
            sorts: &written.sorts,
        };
        let formula = writer.formula(&written.formula, Place::Last);
        if is_predicate {
            return formula;
        }
        format!(
            "fun ({}) ({}) => {formula}",
            writer.binder(HEAD),
            writer.binder(BODY)
        )
    }
}

struct FormulaWriter<'a> {
    parameters: &'a [String],
    variables: Vec<String>,
    sorts: &'a [Sort],
}

/// What may stand somewhere without brackets, from the least to the most.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Negation,
    Conjunction,
    Disjunction,
    /// Anything, since nothing follows.
    Last,
}

impl FormulaWriter<'_> {
    fn binder(&self, variable: Variable) -> String {
        format!(
            "{} : {}",
            self.variables[variable],
            bare(sort_name(self.sorts[variable]))
        )
    }

    fn formula(&self, formula: &Written, place: Place) -> String {
        let name = |variable: &Variable| &self.variables[*variable];
        let joined = |[left, right]: &[Written; 2], before, sign, after| {
            let text = format!(
                "{} {sign} {}",
                self.formula(left, before),
                self.formula(right, after)
            );
            (text, after)
        };
        let quantified = |word, variable: &Variable, body| {
            let text = format!(
                "{word} {}, {}",
                self.binder(*variable),
                self.formula(body, Place::Last)
            );
            (text, Place::Last)
        };
        let plain = |text| (text, Place::Negation);
        let (text, needed) = match formula {
            Written::Truth(true) => plain("True".to_owned()),
            Written::Truth(false) => plain("False".to_owned()),
            Written::Not(inner) => plain(format!("~ {}", self.formula(inner, Place::Negation))),
            Written::And(both) => joined(both, Place::Negation, "/\\", Place::Conjunction),
            Written::Or(both) => joined(both, Place::Conjunction, "\\/", Place::Disjunction),
            Written::Implies(both) => joined(both, Place::Disjunction, "->", Place::Last),
            Written::All(variable, body) => quantified("forall", variable, body),
            Written::Exists(variable, body) => quantified("exists", variable, body),
            Written::Has(argument, head, body) => plain(format!(
                "{} {} {}",
                self.parameters[*argument],
                name(head),
                self.set(body)
            )),
            Written::In(atom, set) => plain(format!("{} {}", self.set(set), name(atom))),
            Written::Is(left, right) => plain(format!("{} = {}", name(left), name(right))),
            Written::Equal(left, right) => {
                plain(format!("{} = {}", self.side(left), self.side(right)))
            }
            Written::Within(left, right) => {
                plain(format!("sub {} {}", self.set(left), self.set(right)))
            }
        };
        if needed > place {
            format!("({text})")
        } else {
            text
        }
    }

    /// A side of an equation.
    fn side(&self, set: &Set<Written>) -> String {
        match set {
            Set::Collect(..) => self.set(set),
            _ => bare(&self.set(set)).to_owned(),
        }
    }

    fn set(&self, set: &Set<Written>) -> String {
        let name = |variable: &Variable| &self.variables[*variable];
        match set {
            Set::Variable(variable) => name(variable).clone(),
            Set::At(family, atom) => applied(name(family), &[name(atom)]),
            Set::Everything => "every".to_owned(),
            Set::Empty => "none".to_owned(),
            Set::Single(atom) => applied("single", &[name(atom)]),
            Set::Collect(atom, body) => {
                format!(
                    "(fun {} => {})",
                    self.binder(*atom),
                    self.formula(body, Place::Last)
                )
            }
            Set::Combined(connective, both) => {
                let function = match connective {
                    Connective::Union => "cup",
                    Connective::Intersection => "cap",
                    Connective::Difference => "without",
                };
                applied(function, &both.each_ref().map(|part| self.set(part)))
            }
        }
    }
}
