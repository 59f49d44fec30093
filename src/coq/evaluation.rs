//! Certificates for what the checker computes or takes from the table: values, checks of all programs, and small laws.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::facts::{as_proof_of, from_halves};
use super::section::{Known, Section, statements_of};
use super::spelling::{LiteralWords, applied};
use crate::checker::{Certificate, Sequent};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Meter, Work};
use crate::operator::{Operator, Predicate};
use crate::program::sparse::Sparse;
use crate::program::{Alphabet, Program};
use crate::scheme::{Kind, Statement, Term};
use crate::{chase, cuts};

/// For each search. Nearly all need less than a hundredth of it.
const WORK: Duration = Duration::from_secs(2);

/// Coq compares each of them with each rule of the result, so its time grows with the square.
const MOST_UNFOLDINGS: usize = 2000;

type Search = fn(Sequent, &Work, &Meter) -> Option<Certificate>;

impl Section<'_> {
    /// The chase reads nothing as monotone maps, so it needs none of the shapes that are proved by it.
    pub fn by_the_chase(&mut self, goal: &Statement, given: &[Known]) -> Result<String> {
        self.by_a_search(goal, given, &[chase::prove])
    }

    fn by_either_search(&mut self, goal: &Statement, given: &[Known]) -> Result<String> {
        self.by_a_search(goal, given, &[chase::prove, cuts::prove])
    }

    fn by_a_search(
        &mut self,
        goal: &Statement,
        given: &[Known],
        searches: &[Search],
    ) -> Result<String> {
        let assumptions = statements_of(given);
        let meter = self.file.meter();
        let mut proofs = Vec::new();
        for half in goal.halves() {
            let sequent = Sequent {
                universe: &self.universe,
                assumptions: &assumptions,
                goal: &half,
            };
            let Some(certificate) = searches
                .iter()
                .find_map(|search| search(sequent, &meter.work(WORK), &meter))
            else {
                self.file.check_for_an_interrupt()?;
                return Err(Error::unsupported(format!(
                    "no proof of `{half}` from the definitions was found"
                )));
            };
            let proof = self.certificate(&certificate, given, &half)?;
            proofs.push(self.fact(&half, &proof).1);
        }
        Ok(from_halves(goal, &mut proofs.into_iter()))
    }

    /// For a statement without variables. Its terms are evaluated one operator at a time, so that each search is small.
    pub fn evaluation(&mut self, statement: &Statement) -> Result<String> {
        self.on_the_values(statement)
            .map_err(|error| not_replayed("by evaluation", error))
    }

    fn on_the_values(&mut self, statement: &Statement) -> Result<String> {
        let mut equations = Vec::new();
        for term in &statement.terms {
            equations.push(self.evaluated(term)?);
        }
        let values = Statement::new(
            statement.predicate,
            equations
                .iter()
                .map(|(equation, _)| equation.terms[1].clone()),
        );
        let proof = if values.predicate.is_relation() && values.terms[0] == values.terms[1] {
            as_proof_of(&values, &self.itself(&values.terms[0])).unwrap_or_default()
        } else {
            self.by_either_search(&values, &[])?
        };
        equations.insert(0, (values, proof));
        self.substitution(statement, &equations)
            .ok_or_else(|| self.gap("an evaluation"))
    }

    /// The term, equal to its value. If that depends on the alphabet, only its parts are evaluated.
    fn evaluated(&mut self, term: &Term) -> Result<Known> {
        if term.arguments().is_empty() && !term.is_fixed_point() {
            return Ok(self.itself(term));
        }
        let mut equations = Vec::new();
        for argument in term.arguments() {
            equations.push(self.evaluated(argument)?);
        }
        let inner = self.with_arguments(term, &equations);
        let plain = inner.0.terms[1].clone();
        let last = match plain.by_scheme() {
            Some(same) => {
                let (equation, proof) = self.evaluated(&same)?;
                (
                    Statement::relating(&plain, Predicate::Equal, &equation.terms[1]),
                    proof,
                )
            }
            None if self.universe.determines(&plain) => self.one_operation(&plain)?,
            None => return Ok(inner),
        };
        Ok(self.then(&inner, &last))
    }

    fn one_operation(&mut self, term: &Term) -> Result<Known> {
        let value = Term::from(&term.value(&self.universe.atoms, &self.file.meter())?);
        let equation = Statement::relating(term, Predicate::Equal, &value);
        let text = self.statement(&equation);
        let proof = self.once(text, |section| {
            let computed = section
                .by_its_iterates(term, &value)?
                .or_else(|| section.by_composing(term, &value));
            computed.map_or_else(|| section.by_either_search(&equation, &[]), Ok)
        })?;
        Ok((equation, proof))
    }

    /// That the composition of two literals has this value. A search would have to guess a body for each atom of each
    /// rule, so Coq computes it instead.
    fn by_composing(&mut self, term: &Term, value: &Term) -> Option<String> {
        const AS_DATA: LiteralWords = LiteralWords {
            sets: ["No_atom", "One_atom", "Two_sets"],
            programs: ["No_rule", "One_rule", "Two_programs"],
        };
        let (Some(Operator::Compose), [first, second]) = (term.operator(), term.arguments()) else {
            return None;
        };
        let programs = [literal(first)?, literal(second)?, literal(value)?];
        let atoms = self.file.names.atoms(&self.universe);
        if atoms.len() < 2 || unfoldings(&programs[0], &programs[1]) > MOST_UNFOLDINGS {
            return None;
        }
        let mut place = |atom: &str| {
            self.universe
                .atoms
                .position(atom)
                .unwrap_or_default()
                .to_string()
        };
        let texts = programs.map(|program| AS_DATA.program(&program, &mut place));
        Some(format!(
            "(by_composing [{}] {} _distinct eq_refl)",
            atoms.join("; "),
            texts.join(" ")
        ))
    }

    /// That a fixed point has this value, if each of its iterates has one.
    fn by_its_iterates(&mut self, limit: &Term, value: &Term) -> Result<Option<String>> {
        let Some(start) = limit.first_iterate() else {
            return Ok(None);
        };
        let (first, mut reached) = self.evaluated(&start)?;
        reached = applied(
            "starts_at",
            &[self.iteration(limit)?.reaches_its_limit(), reached],
        );
        let mut current = first.terms[1].clone();
        while let Some(step) = limit
            .next_iterate(&current)
            .filter(|step| self.universe.determines(step))
        {
            let (next, proof) = self.evaluated(&step)?;
            if next.terms[1] == current {
                return Ok((current == *value).then(|| applied("ends_at", &[reached, proof])));
            }
            reached = applied("goes_on_to", &[reached, proof]);
            current = next.terms[1].clone();
        }
        Ok(None)
    }

    /// For a statement that all programs over the fixed alphabet were checked for.
    pub fn exhaustion(&mut self, statement: &Statement, conditions: &[Known]) -> Result<String> {
        let meter = self.file.meter();
        for (condition, proof) in conditions {
            if self.universe.decides(condition)
                && !condition.is_true(&self.universe.atoms, &meter)?
            {
                let denial = self.evaluation(&condition.negated())?;
                let (_, denial) = self.fact(&condition.negated(), &denial);
                let absurd = if condition.denied().is_some() {
                    [proof, &denial]
                } else {
                    [&denial, proof]
                };
                return Ok(format!("(match {} {} with end)", absurd[0], absurd[1]));
            }
        }
        let how = format!("by checking all programs over {}", self.universe.atoms);
        self.by_either_search(statement, conditions)
            .map_err(|error| not_replayed(&how, error))
    }
}

/// The error for a computation in whose place no proof was found.
fn not_replayed(how: &str, error: Error) -> Error {
    if error.kind() != ErrorKind::Unsupported {
        return error;
    }
    Error::unsupported(format!(
        "it was shown {how}, which Coq cannot replay, and {}",
        error.message()
    ))
}

fn literal(term: &Term) -> Option<Program> {
    match term.kind() {
        Kind::Literal(program) => Some(Program::clone(program)),
        Kind::Apply(Operator::Empty) => Some(Program::from_sparse(
            &Alphabet::of([""; 0]),
            Sparse::facts(0..0),
        )),
        _ => None,
    }
}

/// In how many ways the body atoms of the first program's rules can be replaced by bodies of the second.
fn unfoldings(first: &Program, second: &Program) -> usize {
    let mut bodies: FxHashMap<&str, usize> = FxHashMap::default();
    for rule in second.rules() {
        *bodies.entry(rule.head()).or_default() += 1;
    }
    // Coq works from the last atom of a body, and so may go through many ways before it meets one without a rule.
    let ways = |body: &[&str]| {
        body.iter()
            .map(|atom| bodies.get(atom).copied().unwrap_or(1))
            .fold(1, usize::saturating_mul)
    };
    first
        .rules()
        .map(|rule| ways(rule.body()))
        .fold(0, usize::saturating_add)
}
