//! The ways to try for a proof, in which the laws and the definitions help each other.

use super::Prover;
use super::by_laws::{QUICK, derive, derive_via, legs};
use super::definitional::Definitional;
use super::problem::Problem;
use super::simplifier::simplified;
use super::verdict::Verdict;
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::proof::{Builder, Reason, Rewrite};
use crate::rewrite::Context;
use crate::scheme::{Claim, Statement, Term};

#[derive(Clone, Copy)]
pub(super) enum Tactic {
    /// If no sample met the conditions: that nothing does.
    Contradiction,
    /// A short chain, which reads best. It has the same work whatever the time limit.
    FewLaws,
    Laws,
    Definitions,
    /// The definitions, read as statements about single atoms.
    Pointwise,
    /// The laws, with what the definitions say of the parts without variables.
    Constants,
    /// The same two, once each side is as cheap as it can be made.
    Simplified,
}

pub(super) struct Attempts<'a> {
    problem: &'a Problem,
    context: &'a Context<'a>,
    waypoints: &'a [Term],
    definitional: Definitional<'a>,
    /// Keeps what was proved on the way, such as one direction, for later attempts.
    builder: Builder,
}

impl<'a> Attempts<'a> {
    pub fn new(problem: &'a Problem, context: &'a Context<'a>, waypoints: &'a [Term]) -> Self {
        Self {
            problem,
            context,
            waypoints,
            definitional: Definitional::new(problem, context),
            builder: Builder::default(),
        }
    }

    /// Facts, and the one among them that is the goal. `share` is in thousandths of the time limit.
    pub fn run(&mut self, tactic: Tactic, share: u64) -> Result<Option<(Builder, usize)>> {
        let goal = &self.problem.claim.goal;
        let work = &self.problem.work(share);
        let fact = match tactic {
            Tactic::Contradiction if !self.context.samples.worlds.is_empty() => None,
            Tactic::Contradiction => {
                self.definitional
                    .by_contradiction(goal, work, &mut self.builder)
            }
            Tactic::FewLaws => {
                let quick = &self.problem.meter.work(QUICK);
                derive_via(self.context, goal, self.waypoints, quick, &mut self.builder)?
            }
            Tactic::Laws => {
                derive_via(self.context, goal, self.waypoints, work, &mut self.builder)?
            }
            Tactic::Definitions if self.waypoints.is_empty() => {
                self.definitional.prove(goal, work, &mut self.builder)?
            }
            Tactic::Definitions => self.leg_by_leg(goal, share)?,
            Tactic::Pointwise if self.waypoints.is_empty() => {
                self.definitional
                    .prove_pointwise(goal, work, &mut self.builder)?
            }
            Tactic::Constants if self.waypoints.is_empty() => self
                .definitional
                .prove_with_constants(goal, work, &mut self.builder)?,
            Tactic::Simplified if self.waypoints.is_empty() => {
                self.after_simplifying(goal, share)?
            }
            Tactic::Simplified | Tactic::Pointwise | Tactic::Constants => None,
        };
        Ok(fact.map(|fact| (std::mem::take(&mut self.builder), fact)))
    }

    /// For a goal `s != t`: from `s = t`, an equation that a hypothesis denies, or else that the alphabet is empty.
    pub fn by_contraposition(
        &mut self,
        prover: &Prover,
        share: u64,
    ) -> Result<Option<(Builder, usize)>> {
        /// Each takes a whole search, with a part of the budget.
        const MOST_TARGETS: usize = 3;
        let Problem { claim, meter, .. } = self.problem;
        let Some(supposed) = claim.goal.denied() else {
            return Ok(None);
        };
        let has_atoms = Statement::new(
            Predicate::Differ,
            [Operator::Atoms, Operator::Empty].map(Term::constant),
        );
        let targets = claim
            .conditions
            .iter()
            .chain([&has_atoms])
            .filter_map(|target| Some((target, target.denied()?)));
        for (target, equation) in targets.take(MOST_TARGETS) {
            let case = Claim::new(
                equation,
                [&claim.conditions[..], std::slice::from_ref(&supposed)].concat(),
            );
            let problem = Problem {
                meter: meter.shared_among(MOST_TARGETS),
                ..self.problem.case(case)
            };
            let Verdict::Proved(case) = prover.decide(&problem, &[])? else {
                continue;
            };
            let case = case.without_idle_conditions(&meter.unhurried());
            let known = if claim.conditions.contains(target) {
                Some(self.builder.direct(target.clone(), Reason::Hypothesis))
            } else {
                self.definitional
                    .prove(target, &self.problem.work(share), &mut self.builder)?
            };
            let Some(known) = known else { continue };
            let used = claim
                .conditions
                .iter()
                .filter(|condition| case.claim().conditions.contains(condition));
            let given =
                [known]
                    .into_iter()
                    .chain(used.map(|condition| {
                        self.builder.direct(condition.clone(), Reason::Hypothesis)
                    }))
                    .collect();
            let fact = self.builder.direct(
                claim.goal.clone(),
                Reason::Contraposition {
                    given,
                    case: case.into(),
                },
            );
            return Ok(Some((std::mem::take(&mut self.builder), fact)));
        }
        Ok(None)
    }

    fn steps(&mut self, relation: &Statement, share: u64) -> Result<Option<Vec<Rewrite>>> {
        let quick = &self.problem.meter.work(QUICK);
        if let Some(steps) = derive(self.context, relation, quick, &mut self.builder)? {
            return Ok(Some(steps));
        }
        let fact =
            self.definitional
                .prove(relation, &self.problem.work(share), &mut self.builder)?;
        Ok(fact.map(|fact| vec![Rewrite::by_fact(relation, fact)]))
    }

    fn leg_by_leg(&mut self, goal: &Statement, share: u64) -> Result<Option<usize>> {
        let mut all = Vec::new();
        for leg in legs(goal, self.waypoints) {
            let Some(steps) = self.steps(&leg, share)? else {
                return Ok(None);
            };
            all.extend(steps);
        }
        Ok(Some(self.builder.chain(goal.clone(), all)))
    }

    fn after_simplifying(&mut self, goal: &Statement, share: u64) -> Result<Option<usize>> {
        let relation = if matches!(goal.predicate, Predicate::Equivalent | Predicate::Below) {
            Predicate::Equivalent
        } else {
            Predicate::Equal
        };
        let mut simpler = goal.clone();
        let mut ends = Vec::new();
        for side in &mut simpler.terms {
            let (term, steps) = simplified(
                self.problem,
                self.context,
                side,
                relation,
                share / 4,
                false,
                &mut self.builder,
            )?;
            *side = term;
            ends.push(steps);
        }
        let work = &self.problem.work(share / 2);
        if simpler == *goal {
            return self.definitional.prove(goal, work, &mut self.builder);
        }
        if !goal.predicate.is_relation() {
            let Some(fact) = self.definitional.prove(&simpler, work, &mut self.builder)? else {
                return Ok(None);
            };
            let equations = goal.terms.iter().zip(&simpler.terms).zip(ends);
            let equations = equations.map(|((old, new), steps)| {
                self.builder
                    .chain(Statement::relating(old, relation, new), steps)
            });
            let given = std::iter::once(fact).chain(equations).collect();
            return Ok(Some(
                self.builder
                    .direct(goal.clone(), Reason::Substitution { given }),
            ));
        }
        let Some(middle) = self.steps(&simpler, share / 2)? else {
            return Ok(None);
        };
        Rewrite::reverse(&mut ends[1]);
        ends.insert(1, middle);
        Ok(Some(self.builder.chain(goal.clone(), ends.concat())))
    }
}
