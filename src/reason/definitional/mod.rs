//! Proving from the definitions, with what help the e-graph and the samples can give.
//!
//! A statement is split into its inclusions, its *halves*, and each goes to the chase. Where a fixed point stands in one,
//! `background` first proves facts about it, and `induction` offers invariants. `maps` uses the search by cuts in place of the
//! chase, and `constants` lends the laws what the chase shows of closed terms. Both searches get help from `instances` of lemmas,
//! and from the `pieces` that a statement comes down to.

mod background;
mod constants;
mod induction;
mod instances;
mod maps;
mod pieces;
#[cfg(feature = "internal-tests")]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::by_laws::fact_by_laws;
use super::problem::Problem;
use crate::chase;
use crate::checker::Reason;
use crate::checker::{Certificate, Sequent};
use crate::error::Result;
use crate::limits::{Meter, Work};
use crate::proof::Builder;
use crate::rewrite::Context;
use crate::scheme::Statement;

/// A statement, and the number of its fact in the builder.
pub(super) type Known = (Statement, usize);

pub(super) struct Definitional<'a> {
    problem: &'a Problem,
    context: &'a Context<'a>,
    /// The statements that were tried as help, each with the work that it had.
    tried: BTreeMap<Statement, Duration>,
    /// Facts that each search is given beside the hypotheses.
    help: Vec<Known>,
    /// That of the attempt which is running.
    work: Work,
}

impl<'a> Definitional<'a> {
    pub fn new(problem: &'a Problem, context: &'a Context<'a>) -> Self {
        Self {
            problem,
            context,
            tried: BTreeMap::new(),
            help: Vec::new(),
            work: context.meter.work(Duration::ZERO),
        }
    }

    /// The builder's fact for the statement, if it can be proved within the work.
    pub fn prove(
        &mut self,
        statement: &Statement,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        self.work = work.clone();
        let halves = statement.halves();
        let mut given = Vec::new();
        for half in &halves {
            // The laws have had the whole statement already.
            let mut fact = None;
            if half != statement {
                fact = self.by_laws(half, builder)?;
            }
            if fact.is_none() {
                fact = self.prove_half(half, builder)?;
            }
            let Some(fact) = fact else {
                return Ok(None);
            };
            given.push(fact);
        }
        Ok(Some(
            builder.direct(statement.clone(), Reason::Halves { given }),
        ))
    }

    /// The statement, because the hypotheses contradict each other.
    pub fn by_contradiction(
        &mut self,
        statement: &Statement,
        work: &Work,
        builder: &mut Builder,
    ) -> Option<usize> {
        self.work = work.clone();
        let given = self.hypotheses(builder);
        self.certified(
            statement,
            &given,
            work.left(),
            builder,
            chase::find_contradiction,
        )
    }

    fn by_laws(&mut self, statement: &Statement, builder: &mut Builder) -> Result<Option<usize>> {
        /// Enough for a step or two, which is when laws read better than a chase.
        const A_STEP_OR_TWO: Duration = Duration::from_millis(2);
        if builder.known(statement).is_none()
            && !self.tried.contains_key(statement)
            && !self.work.is_spent()
        {
            self.tried.insert(statement.clone(), Duration::ZERO);
            let work = &self.context.meter.work(A_STEP_OR_TWO);
            fact_by_laws(self.context, statement, work, builder)?;
        }
        Ok(builder.known(statement))
    }

    fn prove_half(&mut self, half: &Statement, builder: &mut Builder) -> Result<Option<usize>> {
        let mut given = self.hypotheses(builder);
        let hypotheses: Vec<Statement> = self
            .context
            .hypotheses
            .iter()
            .flat_map(Statement::halves)
            .collect();
        let inductive = background::inductive_parts(
            std::iter::once(half)
                .chain(&hypotheses)
                .flat_map(|statement| &statement.terms),
        );
        if inductive.is_empty() {
            return Ok(self.chase(half, &given, self.work.left(), builder));
        }
        self.add_basics(&inductive, &mut given, builder)?;
        // The lemmas are dear, so a fifth of the work goes to a try without them.
        let without_lemmas = self.work.left() / 5;
        if let Some(fact) = self.directly_or_by_induction(half, &given, without_lemmas, builder)? {
            return Ok(Some(fact));
        }
        let basics = given.len();
        self.add_lemmas(half, &inductive, &mut given, builder)?;
        // Each lemma widens the search, so one at a time is often better than all.
        let lemmas = given.split_off(basics);
        for lemma in &lemmas {
            let given = [&given[..], std::slice::from_ref(lemma)].concat();
            // These tries share a third of the work.
            let work = self.work.left() / (3 * lemmas.len() as u32);
            if let Some(fact) = self.chase(half, &given, work, builder) {
                return Ok(Some(fact));
            }
        }
        given.extend(lemmas);
        self.directly_or_by_induction(half, &given, self.work.left() / 2, builder)
    }

    /// Each attempt gets at most `work`.
    fn directly_or_by_induction(
        &mut self,
        goal: &Statement,
        given: &[Known],
        work: Duration,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        let inductions = induction::plausible(goal, &self.problem.claim, self.context);
        // Where an invariant is at hand, unfolding alone seldom does it.
        let direct = if inductions.is_empty() {
            work
        } else {
            work / 4
        };
        let mut fact = builder
            .known(goal)
            .or_else(|| self.chase(goal, given, direct, builder));
        for induction in inductions {
            if fact.is_none() {
                fact =
                    self.by_induction(induction, goal, given, work.min(self.work.left()), builder)?;
            }
        }
        Ok(fact)
    }

    /// With the help that is at hand.
    fn hypotheses(&self, builder: &mut Builder) -> Vec<Known> {
        let known = |hypothesis: &Statement| {
            (
                hypothesis.clone(),
                builder.direct(hypothesis.clone(), Reason::Hypothesis),
            )
        };
        let hypotheses = self.context.hypotheses.iter().map(known);
        hypotheses.chain(self.help.iter().cloned()).collect()
    }

    /// The fact for the statement, by the laws or by either search.
    pub fn by_any_means(
        &mut self,
        statement: &Statement,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        self.work = work.clone();
        let mut fact = self.by_laws(statement, builder)?;
        if fact.is_none() && self.suits_cuts(statement, work, builder)? {
            fact = self.prove_by_cuts(statement, &work.part(2), builder)?;
        }
        if fact.is_none() {
            fact = self.prove(statement, work, builder)?;
        }
        Ok(fact)
    }

    /// The same, with more facts for the searches.
    pub fn with_help(
        &mut self,
        statement: &Statement,
        help: Vec<Known>,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        let outer = std::mem::replace(&mut self.help, help);
        let fact = self.by_any_means(statement, work, builder);
        self.help = outer;
        fact
    }

    /// The fact for the goal, if the chase proves it from the given facts.
    fn chase(
        &mut self,
        goal: &Statement,
        given: &[Known],
        work: Duration,
        builder: &mut Builder,
    ) -> Option<usize> {
        self.certified(goal, given, work, builder, chase::prove)
    }

    /// The fact for the goal, if the search finds a certificate with at most this much work.
    fn certified(
        &mut self,
        goal: &Statement,
        given: &[Known],
        work: Duration,
        builder: &mut Builder,
        search: fn(Sequent, &Work, &Meter) -> Option<Certificate>,
    ) -> Option<usize> {
        let assumptions: Vec<Statement> = given
            .iter()
            .map(|(statement, _)| statement.clone())
            .collect();
        let sequent = Sequent {
            universe: self.context.universe,
            assumptions: &assumptions,
            goal,
        };
        let work = self.work.at_most(work);
        if work.is_spent() {
            return None;
        }
        let certificate = search(sequent, &work, self.context.meter)?;
        let (certificate, given) = without_unused(certificate, given);
        Some(builder.direct(
            goal.clone(),
            Reason::Definitions {
                given,
                certificate: Arc::new(certificate),
            },
        ))
    }
}

/// The certificate with its assumptions renumbered, and the facts that it uses.
fn without_unused(mut certificate: Certificate, given: &[Known]) -> (Certificate, Vec<usize>) {
    let mut used = Vec::new();
    for number in certificate.assumptions() {
        used.push(given[*number].1);
        *number = used.len() - 1;
    }
    (certificate, used)
}
