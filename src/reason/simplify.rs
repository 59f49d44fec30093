//! `simplify`: the cheapest term that is found, with its checked proof.

use super::Prover;
use super::attempts::{Attempts, Tactic};
use super::problem::Problem;
use super::simplifier::{ATTEMPT, simplified};
use crate::error::{Error, ErrorKind, Result};
use crate::operator::Predicate;
use crate::proof::{Builder, Proof, Rewrite, reordered};
use crate::refute::Refuter;
use crate::scheme::{Claim, Statement, Term};

/// The cheapest term that was found for another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simplified {
    /// It costs less than the input, or is the input.
    pub term: Term,
    /// The checked steps from the input to the term.
    pub proof: Proof,
    /// Whether the time limit or an interruption ended the search, or the time limit was too short for one pass.
    pub is_cut_short: bool,
}

/// In thousandths of the time limit.
const SHARE: u64 = 400;

impl Prover {
    /// Looks for a cheaper term that is equal to this one.
    pub fn simplify(&self, term: &Term) -> Result<Simplified> {
        self.simplify_if(term, &[])
    }

    /// Looks for a cheaper term that is subsumption equivalent (≈) to this one.
    pub fn simplify_modulo(&self, term: &Term) -> Result<Simplified> {
        self.simplify_modulo_if(term, &[])
    }

    /// Like [`Prover::simplify`], under conditions. Unlike a hypothesis, each counts even if it shares no variable.
    pub fn simplify_if(&self, term: &Term, conditions: &[Claim]) -> Result<Simplified> {
        self.simplify_by(term, Predicate::Equal, conditions)
    }

    /// Like [`Prover::simplify_modulo`], under conditions.
    pub fn simplify_modulo_if(&self, term: &Term, conditions: &[Claim]) -> Result<Simplified> {
        self.simplify_by(term, Predicate::Equivalent, conditions)
    }

    fn simplify_by(
        &self,
        term: &Term,
        relation: Predicate,
        conditions: &[Claim],
    ) -> Result<Simplified> {
        let conditions = conditions
            .iter()
            .map(Claim::as_conditions)
            .collect::<Result<Vec<_>>>()?
            .concat();
        let mut problem = self.problem(&Claim::new(
            Statement::relating(term, relation, term),
            conditions,
        ))?;
        let rulebook = problem.rulebook();
        let context = problem.context(&rulebook, &[]);
        let start = problem.claim.goal.terms[0].clone();
        let mut builder = Builder::default();
        let is_vacuous = context.samples.worlds.is_empty()
            && Attempts::new(&problem, &context, &[])
                .run(Tactic::Contradiction, SHARE)?
                .is_some();
        if is_vacuous {
            return Err(Error::invalid(
                "the conditions contradict each other, so every term would do",
            )
            .with_help("drop or mend one of them"));
        }
        let (mut term, mut steps) = simplified(
            &problem,
            &context,
            &start,
            relation,
            SHARE,
            true,
            &mut builder,
        )?;
        let is_cut_short =
            term.cost() > 1 && (problem.meter.expired() || problem.meter.share(SHARE) < ATTEMPT);
        if term != start {
            let tidy = reordered(&term, &|operand| {
                operand
                    .variables()
                    .first()
                    .map_or((true, String::new()), |name| (false, (*name).to_owned()))
            });
            steps.push(Rewrite::reordering(&term, &tidy));
            term = tidy;
        }
        drop(context);
        problem.claim.goal.terms[1] = term.clone();
        let goal = builder.chain(problem.claim.goal.clone(), steps);
        let proof = problem.finish(builder, goal)?;
        validate(&problem, &proof)?;
        Ok(Simplified {
            term,
            proof,
            is_cut_short,
        })
    }
}

/// Evaluates input and result on more samples than the e-graph had, and on larger alphabets.
fn validate(problem: &Problem, proof: &Proof) -> Result<()> {
    let Some(counterexample) =
        Refuter::new(&problem.claim, &problem.universe, &problem.meter).sample(6, 30)?
    else {
        return Ok(());
    };
    let is_at_fault = |law: &crate::laws::Law| {
        let sample = Refuter::new(
            &law.claim,
            &crate::scheme::Universe::around(law.claim.all_terms()),
            &problem.meter.unhurried(),
        )
        .sample(8, 5000);
        sample.is_ok_and(|found| found.is_some())
    };
    let cited: Vec<_> = proof.citations().map(|cited| &cited.law).collect();
    let names: Vec<&str> = cited
        .iter()
        .copied()
        .find(|law| is_at_fault(law))
        .map_or(cited.clone(), |law| vec![law])
        .iter()
        .map(|law| law.name())
        .collect();
    Err(Error::new(
        ErrorKind::FalseLaw,
        format!(
            "the law `{}` is false: it gave `{}`, but {counterexample}",
            names.join("` or `"),
            problem.claim
        ),
    ))
}
