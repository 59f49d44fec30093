//! Proving from the definitions, with what help the e-graph and the samples can give.

mod background;
mod induction;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::by_laws::{QUICK, derive_via};
use super::problem::{Problem, WORK_PER_MILLISECOND};
use crate::certificate::{Certificate, Derivation, Method};
use crate::chase;
use crate::error::Result;
use crate::operator::Predicate;
use crate::proof::{Builder, Reason};
use crate::rewrite::Context;
use crate::scheme::Statement;

/// A fact of the builder.
type Known = (Statement, usize);

pub(super) struct Definitional<'a> {
    problem: &'a Problem,
    context: &'a Context<'a>,
    /// The statements that were tried as help, each with the milliseconds that it had.
    tried: BTreeMap<Statement, u64>,
    /// What is left of the budget, in the chase's units.
    work: u64,
}

impl<'a> Definitional<'a> {
    pub fn new(problem: &'a Problem, context: &'a Context<'a>) -> Self {
        Self { problem, context, tried: BTreeMap::new(), work: 0 }
    }

    /// The builder's fact for the statement, if it can be proved with the work of so many milliseconds.
    pub fn prove(&mut self, statement: &Statement, milliseconds: u64, builder: &mut Builder) -> Result<Option<usize>> {
        self.work = milliseconds * chase::WORK_PER_MILLISECOND;
        let halves = statement.halves();
        let mut given = Vec::new();
        for half in &halves {
            let by_laws = if halves.len() > 1 { self.by_laws(half, builder)? } else { None };
            match by_laws.map_or_else(|| self.prove_half(half, builder), |fact| Ok(Some(fact)))? {
                Some(fact) => given.push(fact),
                None => return Ok(None),
            }
        }
        Ok(Some(builder.direct(statement.clone(), Reason::Halves { given })))
    }

    /// The statement, because the hypotheses contradict each other.
    pub fn by_contradiction(
        &mut self,
        statement: &Statement,
        milliseconds: u64,
        builder: &mut Builder,
    ) -> Option<usize> {
        self.work = milliseconds * chase::WORK_PER_MILLISECOND;
        self.by(Method::Contradiction, statement, &self.hypotheses(builder), self.work, builder)
    }

    fn by_laws(&mut self, statement: &Statement, builder: &mut Builder) -> Result<Option<usize>> {
        /// Enough for a step or two, which is when laws read better than a chase.
        const WORK: u64 = 2 * WORK_PER_MILLISECOND;
        match builder.known(statement) {
            None if self.tried.insert(statement.clone(), 0).is_none() => {
                derive_via(self.context, statement, &[], WORK, builder)
            }
            known => Ok(known),
        }
    }

    fn prove_half(&mut self, half: &Statement, builder: &mut Builder) -> Result<Option<usize>> {
        let mut given = self.hypotheses(builder);
        let terms = half.terms.iter().chain(self.context.hypotheses.iter().flat_map(|hypothesis| &hypothesis.terms));
        let inductive = background::inductive_parts(terms);
        if inductive.is_empty() {
            return Ok(self.by(Method::Direct, half, &given, self.work, builder));
        }
        self.add_basics(&inductive, &mut given, builder)?;
        if let Some(fact) = self.directly_or_by_induction(half, &given, self.work / 8, builder)? {
            return Ok(Some(fact));
        }
        let basics = given.len();
        self.add_lemmas(half, &inductive, &mut given, builder)?;
        // Each lemma widens the search, so one at a time is often better than all.
        let lemmas = given.split_off(basics);
        for lemma in &lemmas {
            let given = [&given[..], std::slice::from_ref(lemma)].concat();
            if let Some(fact) =
                self.directly_or_by_induction(half, &given, self.work / (4 * lemmas.len() as u64), builder)?
            {
                return Ok(Some(fact));
            }
        }
        given.extend(lemmas);
        self.directly_or_by_induction(half, &given, self.work / 2, builder)
    }

    /// Each attempt gets at most `work`.
    fn directly_or_by_induction(
        &mut self,
        goal: &Statement,
        given: &[Known],
        work: u64,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        let inductions = induction::plausible(goal, self.context);
        // Where an invariant is at hand, unfolding alone seldom does it.
        let direct = if inductions.is_empty() { work } else { work / 3 };
        let mut fact = builder.known(goal).or_else(|| self.by(Method::Direct, goal, given, direct, builder));
        for method in inductions {
            if fact.is_none() && self.work > 0 {
                let shortcut = self.shortcut(&method, builder)?;
                fact = shortcut.and_then(|known| self.by(method.clone(), goal, &[known], work / 3, builder));
                fact = fact.or_else(|| self.by(method, goal, given, work, builder));
            }
        }
        Ok(fact)
    }

    /// What the laws can say of the step of an induction, for any iterate.
    fn shortcut(&mut self, method: &Method, builder: &mut Builder) -> Result<Option<Known>> {
        let Some(guess) = induction::step_without_invariant(method) else { return Ok(None) };
        if builder.known(&guess).is_none() && self.tried.insert(guess.clone(), 0).is_none() {
            let context = self.problem.context(self.context.rulebook, &method.iterates());
            self.work = self.work.saturating_sub(chase::WORK_PER_MILLISECOND);
            if is_plausible(&guess, &context) {
                derive_via(&context, &guess, &[], QUICK / 2, builder)?;
            }
        }
        Ok(builder.known(&guess).map(|fact| (guess, fact)))
    }

    fn hypotheses(&self, builder: &mut Builder) -> Vec<Known> {
        let known =
            |hypothesis: &Statement| (hypothesis.clone(), builder.direct(hypothesis.clone(), Reason::Hypothesis));
        self.context.hypotheses.iter().map(known).collect()
    }

    fn by(
        &mut self,
        method: Method,
        goal: &Statement,
        given: &[Known],
        work: u64,
        builder: &mut Builder,
    ) -> Option<usize> {
        let (universe, meter) = (self.context.universe, self.context.meter);
        let statements: Vec<Statement> = given.iter().map(|(statement, _)| statement.clone()).collect();
        let allowed = work.min(self.work);
        let mut left = allowed;
        let obligations = method.obligations(goal, &statements).filter(|_| allowed > 0)?;
        let certificates: Option<Vec<Certificate>> =
            obligations.iter().map(|obligation| chase::prove(obligation.sequent(universe), &mut left, meter)).collect();
        self.work -= allowed - left;
        let (certificates, given) = without_unused(certificates?, given);
        let is_absurd = method == Method::Direct && !certificates[0].uses_goal();
        let derivation = Derivation { method: if is_absurd { Method::Contradiction } else { method }, certificates };
        Some(builder.direct(goal.clone(), Reason::Definitions { given, derivation: Arc::new(derivation) }))
    }

    fn is_plausible(&self, statement: &Statement) -> bool {
        is_plausible(statement, self.context)
    }
}

/// Whether no sample refutes the statement.
fn is_plausible(Statement { predicate, terms }: &Statement, context: &Context) -> bool {
    let samples = &context.samples;
    let allows = |predicate: Predicate, world| {
        let [left, right] = [&terms[0], &terms[terms.len() - 1]].map(|term| samples.value(term, world));
        samples.allow(predicate, world, left.as_ref(), right.as_ref())
    };
    (0..samples.worlds.len()).all(|world| allows(*predicate, world))
}

/// The certificates with their assumptions renumbered, and the facts that they use.
fn without_unused(mut certificates: Vec<Certificate>, given: &[Known]) -> (Vec<Certificate>, Vec<usize>) {
    let mut used: Vec<usize> =
        certificates.iter_mut().flat_map(Certificate::assumptions).map(|number| *number).collect();
    used.retain(|&number| number < given.len());
    used.sort_unstable();
    used.dedup();
    for number in certificates.iter_mut().flat_map(Certificate::assumptions) {
        *number = used.binary_search(number).unwrap_or_else(|_| *number - given.len() + used.len());
    }
    (certificates, used.into_iter().map(|number| given[number].1).collect())
}
