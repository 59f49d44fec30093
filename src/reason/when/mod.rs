//! Finding the conditions under which a claim holds.
//!
//! Many small statements about the claim's variables are evaluated on samples. A conjunction of a few that is false
//! wherever the claim is false may be a condition. Those that are short and admit many samples are tried first: each
//! is proved, or gives a counterexample, which joins the samples and rules out its like.

mod conjunctions;
mod pool;
mod worlds;

use std::time::Duration;

use self::conjunctions::Conjunction;
use self::pool::Pool;
use super::problem::Problem;
use super::{Prover, Verdict};
use crate::error::Result;
use crate::order::Order;
use crate::proof::Proof;
use crate::refute::{Counterexample, Refuter, World};
use crate::scheme::{Claim, Definition, Statement};

/// Statements that together make a claim true.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condition {
    /// There are none if the claim holds as it stands.
    pub statements: Vec<Claim>,
    /// The proof of the claim under these statements.
    pub proof: Proof,
    /// Whether the claim was proved to imply them too.
    pub is_necessary: bool,
    /// Whether they seem to leave little to say, as `P = 0` and `P = R` do.
    pub is_degenerate: bool,
}

/// A reader wants a few to choose from, and one degenerate one at most.
const MOST_CONDITIONS: usize = 5;
/// For each second of the time limit: the counterexamples that are looked for, and the proofs that may fail.
const REFUTATIONS: u64 = 60;
const FAILURES: u64 = 3;
/// One proof gets this part of the time limit.
const SHARES: usize = 16;
/// After so many counterexamples, the conjunctions are ranked afresh.
const COUNTEREXAMPLES_PER_ROUND: usize = 20;

impl Prover {
    /// The weakest short conditions that were found for the claim, weakest first and degenerate ones last. Each is
    /// proved, has an instance, and is covered by no other. They may use the predicates among `definitions`.
    ///
    /// ```
    /// let conditions = hornlab::Prover::default().when(&"P [|] P = P".parse()?, &[])?;
    /// assert_eq!(conditions[0].statements[0].to_string(), "closed(P)");
    /// assert!(conditions[0].is_necessary);
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn when(&self, claim: &Claim, definitions: &[Definition]) -> Result<Vec<Condition>> {
        self.conditions_for(&self.problem(claim)?, definitions)
    }

    pub(super) fn conditions_for(
        &self,
        problem: &Problem,
        definitions: &[Definition],
    ) -> Result<Vec<Condition>> {
        let mut refuted = problem.counterexample()?;
        if refuted.is_none() {
            match self.decide_any(problem)? {
                Verdict::Proved(proof) => {
                    return Ok(vec![Condition {
                        statements: Vec::new(),
                        proof,
                        is_necessary: true,
                        is_degenerate: false,
                    }]);
                }
                Verdict::Refuted(counterexample) => refuted = Some(counterexample),
                _ => {}
            }
        }
        let mut pool = Pool::new(problem, definitions);
        if let Some(counterexample) = refuted {
            pool.add_counterexample(world_of(counterexample));
        }
        let refutations = problem.meter.per_second(REFUTATIONS);
        let failures = problem.meter.per_second(FAILURES).max(1);
        let mut inquiry = Inquiry {
            prover: self,
            problem,
            pool,
            listed: Vec::new(),
            unproved: Vec::new(),
            refutations,
            failures,
        };
        while inquiry.round()? {}
        inquiry.conditions()
    }

    /// [`Prover::decide`] for a claim of any number of parts.
    pub(super) fn decide_any(&self, problem: &Problem) -> Result<Verdict> {
        if problem.claim.has_parts() {
            self.decide_parts(problem)
        } else {
            self.decide(problem, &[])
        }
    }
}

impl Problem {
    /// One that is quickly found.
    pub(super) fn counterexample(&self) -> Result<Option<Counterexample>> {
        const SAMPLES: u64 = 30;
        const SAT_ATOMS: usize = 3;
        const SAT_SHARE: u64 = 8;
        for part in self.claim.parts() {
            let mut refuter = Refuter::new(&part, &self.universe, &self.meter);
            let mut found = refuter.sample(SAT_ATOMS + 1, SAMPLES)?;
            if found.is_none() {
                found = refuter.exhaust(SAT_ATOMS, self.meter.share(SAT_SHARE))?;
            }
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn under(&self, statements: &[Statement]) -> Result<Self> {
        let claim = statements
            .iter()
            .try_fold(self.claim.clone(), |claim, statement| {
                claim.with_condition(statement.clone())
            })?;
        Ok(Self {
            claim,
            ..self.clone()
        })
    }
}

fn world_of(counterexample: Counterexample) -> (World, Vec<String>) {
    let (names, values) = counterexample
        .bindings
        .into_iter()
        .map(|(name, program)| (name, program.rules))
        .unzip();
    (
        World {
            alphabet: counterexample.alphabet,
            values,
        },
        names,
    )
}

struct Inquiry<'a> {
    prover: &'a Prover,
    problem: &'a Problem,
    pool: Pool,
    listed: Vec<(Conjunction, Proof)>,
    /// Those that were neither proved nor refuted.
    unproved: Vec<Conjunction>,
    /// What is left of the two budgets.
    refutations: u64,
    failures: u64,
}

impl Inquiry<'_> {
    /// Goes through the conjunctions, best first. True if another round may find more.
    fn round(&mut self) -> Result<bool> {
        let mut counterexamples = 0;
        let work = self.problem.meter.work(Duration::MAX);
        for candidate in self.pool.conjunctions(&work) {
            let is_full = self.listed.len() >= MOST_CONDITIONS
                || self.listed.iter().any(|(own, _)| own.is_degenerate);
            if is_full
                || self.refutations == 0
                || self.failures == 0
                || self.problem.meter.expired()
            {
                return Ok(false);
            }
            if counterexamples == COUNTEREXAMPLES_PER_ROUND {
                return Ok(true);
            }
            let is_settled =
                self.listed.iter().any(|(own, _)| {
                    own.covers(&candidate) || own.is_much_shorter_case_of(&candidate)
                }) || self
                    .unproved
                    .iter()
                    .any(|own| own.members == candidate.members);
            if !is_settled && self.pool.still_suffices(&candidate) {
                counterexamples += usize::from(self.try_out(candidate)?);
            }
        }
        Ok(counterexamples > 0)
    }

    /// True if there is a counterexample.
    fn try_out(&mut self, candidate: Conjunction) -> Result<bool> {
        self.problem
            .meter
            .report(|| format!("looking for conditions: {} so far", self.listed.len()));
        let problem = self.problem.under(&self.pool.statements(&candidate))?;
        let verdict = match problem.counterexample()? {
            Some(counterexample) => Verdict::Refuted(counterexample),
            None => self.prover.decide_any(&Problem {
                meter: problem.meter.shared_among(SHARES),
                ..problem
            })?,
        };
        match verdict {
            Verdict::Refuted(counterexample) => {
                self.refutations -= 1;
                self.pool.add_counterexample(world_of(counterexample));
                return Ok(true);
            }
            Verdict::Proved(proof) => {
                self.listed.retain(|(own, _)| !candidate.covers(own));
                self.listed.push((candidate, proof));
            }
            _ => {
                self.failures -= 1;
                self.unproved.push(candidate);
            }
        }
        Ok(false)
    }

    fn conditions(mut self) -> Result<Vec<Condition>> {
        self.listed
            .order_by_key(|(own, _)| (own.is_degenerate, std::cmp::Reverse(own.admitted)));
        let condition = |(own, proof): &(Conjunction, Proof)| {
            let statements = self.pool.statements(own);
            let is_necessary =
                self.pool.admits_all(own) && self.follow_from_the_claim(&statements)?;
            let statements = statements.into_iter().map(Claim::from).collect();
            Ok(Condition {
                statements,
                proof: proof.clone(),
                is_necessary,
                is_degenerate: own.is_degenerate,
            })
        };
        self.listed.iter().map(condition).collect()
    }

    fn follow_from_the_claim(&self, statements: &[Statement]) -> Result<bool> {
        let [goals, [], conditions] = self.problem.claim.as_stated() else {
            return Ok(false);
        };
        let claim = Claim::joining(
            statements.to_vec(),
            Vec::new(),
            [conditions, goals].concat(),
        )?;
        let converse = Problem {
            claim,
            meter: self.problem.meter.shared_among(SHARES),
            ..self.problem.clone()
        };
        Ok(converse.counterexample()?.is_none()
            && matches!(self.prover.decide_any(&converse)?, Verdict::Proved(_)))
    }
}
