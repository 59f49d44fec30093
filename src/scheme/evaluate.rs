//! Evaluation: once for a closed term, or many times through a plan.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ties::Evaluator;
use super::{Kind, Statement, Term, Universe};
use crate::error::{Error, Result, Setting};
use crate::limits::{Limits, Meter};
use crate::operator::{Operator, Predicate};
use crate::program::{Alphabet, Program, Rules};

impl Term {
    /// The value of a closed term over the alphabet, or else over the atoms that the term mentions.
    ///
    /// # Errors
    /// `Invalid` for a variable, an atom outside the alphabet, a missing alphabet, or an argument that must be an
    /// interpretation and is none. `Unsupported` where `cover` and its like would have to choose. `Limit` or `Stopped` at the limits.
    pub fn evaluate(&self, alphabet: Option<&Alphabet>, limits: &Limits) -> Result<Program> {
        Ok(Self::evaluate_all(std::slice::from_ref(self), alphabet, limits)?.remove(0))
    }

    /// The values of closed terms over one alphabet: the given one, or else the atoms that any of them mentions.
    ///
    /// # Errors
    /// Those of [`Term::evaluate`].
    pub fn evaluate_all(
        terms: &[Self],
        alphabet: Option<&Alphabet>,
        limits: &Limits,
    ) -> Result<Vec<Program>> {
        for term in terms {
            term.clone().within_limits().map(drop)?;
        }
        if let Some(open) = terms
            .iter()
            .flat_map(Self::subterms)
            .find(|term| term.variable().is_some())
        {
            return Err(unbound(open));
        }
        let mut universe = Universe::of(terms, alphabet);
        let meter = limits.start();
        let alphabetic = terms
            .iter()
            .flat_map(Self::subterms)
            .find(|term| term.operator().is_some_and(Operator::depends_on_alphabet));
        if !universe.is_fixed
            && let Some(term) = alphabetic
        {
            let message = format!(
                "`{}` depends on the alphabet, and no atom is mentioned",
                term.operator().map_or("", Operator::name)
            );
            return Err(
                term.locate(Error::invalid(message).mended_by(Setting::Alphabet, "give one"))
            );
        }
        let may_grow = alphabet.is_none_or(Alphabet::is_empty);
        let terms = terms
            .iter()
            .map(|term| universe.with_rewrites_done(term, may_grow, &meter));
        let terms = terms.collect::<Result<Vec<_>>>()?;
        terms
            .iter()
            .map(|term| universe.admit(term, &meter)?.value(&universe.atoms, &meter))
            .collect()
    }

    /// The value of a closed term that its universe has admitted.
    pub(crate) fn value(&self, alphabet: &Alphabet, meter: &Meter) -> Result<Program> {
        Ok(Program::new(
            alphabet,
            self.rules_with(alphabet, meter, &|_| None)?,
        ))
    }

    /// The same with values for variables.
    pub(crate) fn rules_with(
        &self,
        alphabet: &Alphabet,
        meter: &Meter,
        variable: &dyn Fn(&Self) -> Option<Rules>,
    ) -> Result<Rules> {
        let op = match self.kind() {
            Kind::Literal(program) => return program.rules_over(alphabet),
            Kind::Apply(op) => *op,
            _ => return variable(self).ok_or_else(|| unbound(self)),
        };
        let mut values = Vec::new();
        for argument in self.arguments() {
            values.push(argument.rules_with(alphabet, meter, variable)?);
        }
        if op.needs_interpretation()
            && let (Some(value), Some(argument)) = (values.last(), self.arguments().last())
            && !value.is_interpretation()
        {
            return Err(argument.locate(
                op.not_an_interpretation()
                    .with_help("`facts`, `heads` and `omega` make one of a program"),
            ));
        }
        meter.report(|| format!("evaluating `{}`", op.name()));
        Evaluator { alphabet, meter }
            .value(self, op, &values)
            .map_err(|error| self.locate(error))
    }
}

fn unbound(term: &Term) -> Error {
    term.locate(
        Error::invalid(format!("`{term}` has no value"))
            .mended_by(Setting::Value(term.to_string()), "give it one"),
    )
}

pub(crate) enum Instruction {
    Variable(usize),
    Constant(Rules),
    /// The arguments are earlier instructions.
    Apply(Operator, SmallVec<[usize; 2]>),
}

/// Statements over one alphabet as a list of instructions, with each distinct subterm once.
pub(crate) struct Plan {
    pub alphabet: Alphabet,
    pub instructions: Vec<Instruction>,
    pub statements: Vec<(Predicate, SmallVec<[usize; 2]>)>,
}

impl Plan {
    pub fn new<'a>(
        statements: impl IntoIterator<Item = &'a Statement>,
        variables: &[Arc<str>],
        alphabet: &Alphabet,
    ) -> Result<Self> {
        let mut plan = Self {
            alphabet: alphabet.clone(),
            instructions: Vec::new(),
            statements: Vec::new(),
        };
        let mut slots = FxHashMap::default();
        for statement in statements {
            let terms = statement
                .terms
                .iter()
                .map(|term| plan.slot(term, variables, &mut slots))
                .collect::<Result<_>>()?;
            plan.statements.push((statement.predicate, terms));
        }
        Ok(plan)
    }

    fn slot<'a>(
        &mut self,
        term: &'a Term,
        variables: &[Arc<str>],
        slots: &mut FxHashMap<&'a Term, usize>,
    ) -> Result<usize> {
        if let Some(&slot) = slots.get(term) {
            return Ok(slot);
        }
        let instruction = match term.kind() {
            Kind::Variable(name) => {
                Instruction::Variable(variables.binary_search(name).map_err(|_| unbound(term))?)
            }
            Kind::Literal(program) => Instruction::Constant(program.rules_over(&self.alphabet)?),
            Kind::Apply(op) => {
                let mut arguments = SmallVec::new();
                for argument in term.arguments() {
                    arguments.push(self.slot(argument, variables, slots)?);
                }
                Instruction::Apply(*op, arguments)
            }
            Kind::Permutation(_) | Kind::Expand | Kind::Rewrite(_) => return Err(unbound(term)),
        };
        self.instructions.push(instruction);
        slots.insert(term, self.instructions.len() - 1);
        Ok(self.instructions.len() - 1)
    }

    /// The value of every instruction, given those of the variables in their sorted order.
    pub fn run(&self, variables: &[Rules], meter: &Meter) -> Result<Vec<Rules>> {
        let mut values: Vec<Rules> = Vec::with_capacity(self.instructions.len());
        for instruction in &self.instructions {
            let value = match instruction {
                Instruction::Variable(index) => variables[*index].clone(),
                Instruction::Constant(rules) => rules.clone(),
                Instruction::Apply(op, slots) => {
                    Rules::apply_charged(*op, self.alphabet.len(), &pick(&values, slots), meter)?
                }
            };
            values.push(value);
        }
        Ok(values)
    }

    pub fn holds(&self, statement: usize, values: &[Rules], meter: &Meter) -> Result<bool> {
        let (predicate, slots) = &self.statements[statement];
        Rules::satisfy(*predicate, self.alphabet.len(), &pick(values, slots), meter)
    }
}

fn pick<'a>(values: &'a [Rules], slots: &[usize]) -> SmallVec<[&'a Rules; 2]> {
    slots.iter().map(|&slot| &values[slot]).collect()
}

impl Statement {
    /// Whether a statement without variables is true over the alphabet.
    pub fn is_true(&self, alphabet: &Alphabet, meter: &Meter) -> Result<bool> {
        let plan = Plan::new([self], &[], alphabet)?;
        plan.holds(0, &plan.run(&[], meter)?, meter)
    }
}
