//! Finding the conditions under which a claim holds.
//!
//! Many small statements about the claim's variables are evaluated on samples. A conjunction of a few that is false
//! wherever the claim is false may be a condition. Those that are short and admit many samples are tried first: each
//! is proved, or gives a counterexample, which joins the samples and rules out its like.
//!
//! `statements` makes the small statements and `worlds` the samples. `pool` holds the `truth` of each on each, and
//! `conjunctions` combines and ranks them.

mod conjunctions;
mod pool;
mod statements;
mod truth;
mod worlds;

use std::time::Duration;

use self::conjunctions::Conjunction;
use self::pool::Pool;
use super::problem::Problem;
use super::{Prover, Verdict};
use crate::checker::Proof;
use crate::error::Result;
use crate::order::Order;
use crate::refute::{Counterexample, Search};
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
const FAILURES: u64 = 5;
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
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim).
    pub fn when(&self, claim: &Claim, definitions: &[Definition]) -> Result<Vec<Condition>> {
        self.problem(claim)?.conditions(definitions)
    }
}

impl Problem {
    pub(super) fn conditions(&self, definitions: &[Definition]) -> Result<Vec<Condition>> {
        let counterexample = match self.decide_if_not_plainly_false()? {
            Verdict::Proved(proof) => {
                let none_needed = Condition {
                    statements: Vec::new(),
                    proof,
                    is_necessary: true,
                    is_degenerate: false,
                };
                return Ok(vec![none_needed]);
            }
            Verdict::Refuted(counterexample) => Some(counterexample),
            Verdict::Unknown(_) => None,
        };
        let mut pool = Pool::new(self, definitions);
        if let Some(counterexample) = counterexample {
            pool.add_counterexample(counterexample);
        }
        let mut inquiry = Inquiry {
            problem: self,
            pool,
            listed: Vec::new(),
            unproved: Vec::new(),
            refutations_left: self.meter.per_second(REFUTATIONS),
            failures_left: self.meter.per_second(FAILURES).max(1),
        };
        while inquiry.round()? {}
        inquiry.conditions()
    }

    fn decide_if_not_plainly_false(&self) -> Result<Verdict> {
        match self.quick_counterexample()? {
            Some(counterexample) => Ok(Verdict::Refuted(counterexample)),
            None => self.decide(),
        }
    }

    /// Most candidates are false on few atoms, and should not wait for the provers' turns.
    fn quick_counterexample(&self) -> Result<Option<Counterexample>> {
        const SAMPLES: Search = Search::Sample {
            atoms: 4,
            tries: 30,
        };
        const SAT_ATOMS: usize = 3;
        const SAT_SHARE: u64 = 8;
        let searches = [SAMPLES, self.exhaustion(SAT_ATOMS, SAT_SHARE)];
        for part in self.claim.parts() {
            if let Some(found) = self.refuter(&part).search(&searches)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn under(&self, statements: &[Statement]) -> Result<Self> {
        let mut claim = self.claim.clone();
        for statement in statements {
            claim = claim.with_condition(statement.clone())?;
        }
        Ok(self.with_claim(claim))
    }
}

/// The state of the search for one claim's conditions.
struct Inquiry<'a> {
    problem: &'a Problem,
    pool: Pool,
    /// Those that were proved, and that no other covers.
    listed: Vec<(Conjunction, Proof)>,
    /// Those that were neither proved nor refuted.
    unproved: Vec<Conjunction>,
    refutations_left: u64,
    failures_left: u64,
}

impl Inquiry<'_> {
    /// Goes through the conjunctions, best first. True if another round may find more.
    fn round(&mut self) -> Result<bool> {
        let mut counterexamples = 0;
        let work = self.problem.meter.work(Duration::MAX);
        for candidate in self.pool.conjunctions(&work) {
            if self.is_over() {
                return Ok(false);
            }
            if counterexamples == COUNTEREXAMPLES_PER_ROUND {
                return Ok(true);
            }
            if !self.is_settled(&candidate) && self.pool.still_suffices(&candidate) {
                counterexamples += usize::from(self.try_out(candidate)?);
            }
        }
        Ok(counterexamples > 0)
    }

    fn is_over(&self) -> bool {
        // Degenerate candidates are ranked last, so only such are left after the first.
        let has_a_degenerate_one = self.listed.iter().any(|(own, _)| own.is_degenerate);
        self.listed.len() >= MOST_CONDITIONS
            || has_a_degenerate_one
            || self.refutations_left == 0
            || self.failures_left == 0
            || self.problem.meter.expired()
    }

    /// Whether it would add nothing to the list, or was tried in vain.
    fn is_settled(&self, candidate: &Conjunction) -> bool {
        let is_better =
            |own: &Conjunction| own.covers(candidate) || own.is_much_shorter_case_of(candidate);
        self.listed.iter().any(|(own, _)| is_better(own))
            || self
                .unproved
                .iter()
                .any(|own| own.members == candidate.members)
    }

    /// True if there is a counterexample.
    fn try_out(&mut self, candidate: Conjunction) -> Result<bool> {
        self.problem
            .meter
            .report(|| format!("looking for conditions: {} so far", self.listed.len()));
        let problem = self.problem.under(&self.pool.statements(&candidate))?;
        let verdict = match problem.quick_counterexample()? {
            Some(counterexample) => Verdict::Refuted(counterexample),
            None => problem.shared_among(SHARES).decide()?,
        };
        match verdict {
            Verdict::Refuted(counterexample) => {
                self.refutations_left -= 1;
                self.pool.add_counterexample(counterexample);
                return Ok(true);
            }
            Verdict::Proved(proof) => {
                self.listed.retain(|(own, _)| !candidate.covers(own));
                self.listed.push((candidate, proof));
            }
            Verdict::Unknown(_) => {
                self.failures_left -= 1;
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
        let converse = self.problem.with_claim(claim).shared_among(SHARES);
        Ok(matches!(
            converse.decide_if_not_plainly_false()?,
            Verdict::Proved(_)
        ))
    }
}
