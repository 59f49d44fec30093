//! What a definition says, in the form that the evaluators and the provers read.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use smallvec::SmallVec;

use super::formula::{Condition, Polarity};
use super::query::Query;
use super::{Operator, Predicate};

/// A term over a definition's parameters. In a fixed point, the variable after them is the result.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Scheme {
    Variable(usize),
    Apply(Operator, Vec<Scheme>),
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Meaning {
    /// An operator by the rules that it has, or a predicate by a formula.
    Formula(Condition, LazyQuery),
    Scheme(Scheme),
    /// The limit of the step's iterates: up from `0`, or down from a bound. The step is monotone in the result, and
    /// that of a greatest fixed point includes the intersection with its bound.
    FixedPoint {
        start: Scheme,
        step: Scheme,
        is_least: bool,
    },
    /// A predicate that holds if all of these do.
    Statements(Vec<(Predicate, Vec<Scheme>)>),
}

/// A formula's query, which is planned when it is first needed. It follows from the formula, so comparisons skip it.
#[derive(Default)]
pub(crate) struct LazyQuery(OnceLock<Query>);

impl PartialEq for LazyQuery {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for LazyQuery {}

impl PartialOrd for LazyQuery {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for LazyQuery {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for LazyQuery {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Scheme {
    /// Reads a scheme of the table. Every operator is written before its arguments, so the brackets add nothing.
    pub(super) fn of_the_table<'a>(
        words: &mut impl Iterator<Item = &'a str>,
        variables: &[&str],
    ) -> Self {
        let word = words.next().expect("a scheme in the table is complete");
        if let Some(position) = variables.iter().position(|name| *name == word) {
            return Self::Variable(position);
        }
        let op = Operator::spelt(word).expect("a scheme in the table names operators");
        Self::Apply(
            op,
            (0..op.arity())
                .map(|_| Self::of_the_table(words, variables))
                .collect(),
        )
    }

    /// The scheme's value, in any algebra that `apply` computes.
    pub fn fold<T: Clone>(
        &self,
        variables: &[&T],
        apply: &mut impl FnMut(Operator, &[T]) -> T,
    ) -> T {
        match self {
            Self::Variable(position) => variables[*position].clone(),
            Self::Apply(op, arguments) => {
                let values: SmallVec<[T; 2]> = arguments
                    .iter()
                    .map(|argument| argument.fold(variables, apply))
                    .collect();
                apply(*op, &values)
            }
        }
    }

    pub fn polarity(&self, variable: usize) -> Polarity {
        match self {
            Self::Variable(own) => Polarity {
                may_grow: *own == variable,
                may_shrink: false,
            },
            Self::Apply(op, arguments) => {
                let each = arguments
                    .iter()
                    .enumerate()
                    .map(|(position, part)| op.polarity(position).of(part.polarity(variable)));
                each.fold(Polarity::default(), Polarity::or)
            }
        }
    }

    pub fn map(&self, map: &impl Fn(Operator) -> Operator) -> Self {
        match self {
            Self::Variable(_) => self.clone(),
            Self::Apply(op, arguments) => Self::Apply(
                map(*op),
                arguments.iter().map(|part| part.map(map)).collect(),
            ),
        }
    }

    pub fn operators(&self, found: &mut Vec<Operator>) {
        if let Self::Apply(op, arguments) = self {
            found.push(*op);
            for argument in arguments {
                argument.operators(found);
            }
        }
    }
}

impl Meaning {
    pub fn of_formula(condition: Condition) -> Self {
        Self::Formula(condition, LazyQuery::default())
    }

    pub fn schemes(&self) -> Vec<&Scheme> {
        match self {
            Self::Formula(..) => Vec::new(),
            Self::Scheme(scheme) => vec![scheme],
            Self::FixedPoint { start, step, .. } => vec![start, step],
            Self::Statements(all) => all.iter().flat_map(|(_, terms)| terms).collect(),
        }
    }

    /// The operators that it names, each as often as it does.
    pub fn operators(&self) -> Vec<Operator> {
        let mut found = Vec::new();
        for scheme in self.schemes() {
            scheme.operators(&mut found);
        }
        found
    }

    /// By induction on the iterates, a fixed point moves with its start and its step.
    pub fn polarity(&self, argument: usize) -> Polarity {
        match self {
            Self::Formula(condition, _) => condition.formula.polarity(argument),
            _ => self
                .schemes()
                .into_iter()
                .map(|scheme| scheme.polarity(argument))
                .fold(Polarity::default(), Polarity::or),
        }
    }

    /// The formula as a query. It must be asked for as an operator's, or as a predicate's, throughout.
    pub fn query(&self, is_about_a_rule: bool) -> Option<&Query> {
        let Self::Formula(condition, query) = self else {
            return None;
        };
        Some(
            query
                .0
                .get_or_init(|| Query::new(condition, is_about_a_rule)),
        )
    }
}

impl Operator {
    /// The term that the operator is short for.
    pub(crate) fn scheme(self) -> Option<&'static Scheme> {
        if let Meaning::Scheme(scheme) = self.definition() {
            Some(scheme)
        } else {
            None
        }
    }

    /// Computes a built-in operator that has no kernel of its own. `apply` gets two arguments, and ignores those past the arity.
    pub(crate) fn by_scheme<T: Clone>(
        self,
        p: &T,
        r: &T,
        mut apply: impl FnMut(Operator, &T, &T) -> T,
    ) -> T {
        let scheme = self
            .scheme()
            .expect("the tests hold that each operator has a kernel or a scheme");
        scheme.fold(&[p, r], &mut |op, values| {
            apply(op, values.first().unwrap_or(p), values.last().unwrap_or(p))
        })
    }
}
