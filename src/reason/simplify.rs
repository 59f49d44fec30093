//! `simplify`: the cheapest term that is found, with its checked proof.

use super::Prover;
use super::problem::Problem;
use super::simplifier::{ATTEMPT, Depth, simplified};
use super::tactics::{Tactic, Tactics};
use crate::checker::{Proof, reordered};
use crate::error::{Error, ErrorKind, Result};
use crate::laws::Law;
use crate::operator::Predicate;
use crate::proof::{Builder, LocalStep};
use crate::refute::{Refuter, Search};
use crate::scheme::{Claim, Statement, Term, Universe};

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

/// The search gets this many thousandths of the time limit. The rest is for the guesses' proofs, which have their own work.
const SHARE: u64 = 400;

impl Prover {
    /// Looks for a cheaper term that is equal to this one.
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim). `Invalid` too if the conditions contradict each other.
    pub fn simplify(&self, term: &Term) -> Result<Simplified> {
        self.simplify_if(term, &[])
    }

    /// Looks for a cheaper term that is subsumption equivalent (≈) to this one.
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim). `Invalid` too if the conditions contradict each other.
    pub fn simplify_modulo(&self, term: &Term) -> Result<Simplified> {
        self.simplify_modulo_if(term, &[])
    }

    /// Like [`Prover::simplify`], under conditions. Unlike a hypothesis, each counts even if it shares no variable.
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim). `Invalid` too if the conditions contradict each other.
    pub fn simplify_if(&self, term: &Term, conditions: &[Claim]) -> Result<Simplified> {
        self.simplify_by(term, Predicate::Equal, conditions)
    }

    /// Like [`Prover::simplify_modulo`], under conditions.
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim). `Invalid` too if the conditions contradict each other.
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
        let work = problem.meter.share(SHARE);
        let contradiction = Tactics::new(&problem, &context, &mut Builder::default()).attempt(
            Tactic::Contradiction,
            &problem.claim.goal,
            work,
        )?;
        if contradiction.is_some() {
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
            work,
            Depth::Thorough,
            &mut builder,
        )?;
        let is_cut_short = term.cost() > 1 && (problem.meter.expired() || work < ATTEMPT);
        if term != start {
            let tidy = with_operands_by_name(&term);
            steps.push(LocalStep::reordering(&term, &tidy));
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

/// The operands of each sum by their first variables, and the closed ones last.
fn with_operands_by_name(term: &Term) -> Term {
    reordered(term, &|operand| {
        let first = operand.variables().first().map(|name| (*name).to_owned());
        (first.is_none(), first)
    })
}

/// Evaluates input and result on more samples than the e-graph had, and on larger alphabets.
fn validate(problem: &Problem, proof: &Proof) -> Result<()> {
    const FURTHER_SAMPLES: Search = Search::Sample {
        atoms: 6,
        tries: 30,
    };
    let Some(counterexample) = problem.refuter(&problem.claim).search(&[FURTHER_SAMPLES])? else {
        return Ok(());
    };
    let mut suspects: Vec<&Law> = proof.citations().map(|cited| &cited.law).collect();
    if let Some(&culprit) = suspects.iter().find(|law| is_refuted(law, problem)) {
        suspects = vec![culprit];
    }
    let names: Vec<&str> = suspects.into_iter().map(Law::name).collect();
    let message = format!(
        "the law `{}` is false: it gave `{}`, but {counterexample}",
        names.join("` or `"),
        problem.claim
    );
    Err(Error::new(ErrorKind::FalseLaw, message))
}

fn is_refuted(law: &Law, problem: &Problem) -> bool {
    /// The law has passed an audit, so this looks much harder than that did.
    const MANY_SAMPLES: Search = Search::Sample {
        atoms: 8,
        tries: 5000,
    };
    let universe = Universe::around(law.claim.all_terms());
    let meter = problem.meter.unhurried();
    let found = Refuter::new(&law.claim, &universe, &meter).search(&[MANY_SAMPLES]);
    matches!(found, Ok(Some(_)))
}
