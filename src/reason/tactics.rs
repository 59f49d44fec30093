//! The ways to try for a proof, in which the laws and the definitions help each other.

use std::time::Duration;

use super::by_laws::{QUICK, by_laws, derive, legs};
use super::definitional::Definitional;
use super::problem::Problem;
use super::simplifier::{Depth, simplified};
use crate::checker::Reason;
use crate::error::Result;
use crate::limits::Meter;
use crate::operator::Predicate;
use crate::proof::{Builder, LocalStep};
use crate::rewrite::Context;
use crate::scheme::{Statement, Term};

#[derive(Clone, Copy)]
pub(super) enum Tactic {
    /// If no sample met the conditions: that nothing does.
    Contradiction,
    /// A chain of laws.
    Laws,
    /// The chase.
    Definitions,
    /// The definitions, read as statements about single atoms.
    Pointwise,
    /// The laws, with what the definitions say of the parts without variables.
    Constants,
    /// The laws and the chase, once each side is as cheap as it can be made.
    Simplified,
    /// For a goal `s != t`: that `s = t` leads to something false.
    Contraposition,
}

/// Why a statement holds. What it cites is in the builder.
pub(super) enum Evidence {
    /// From the left side of a relation to its right side.
    Steps(Vec<LocalStep>),
    Fact(usize),
}

impl Evidence {
    pub fn into_fact(self, statement: &Statement, builder: &mut Builder) -> usize {
        match self {
            Self::Steps(steps) => builder.chain(statement.clone(), steps),
            Self::Fact(fact) => fact,
        }
    }

    pub fn into_steps(self, relation: &Statement) -> Vec<LocalStep> {
        match self {
            Self::Steps(steps) => steps,
            Self::Fact(fact) => vec![LocalStep::by_fact(relation, fact)],
        }
    }
}

/// What the attempts at one goal share.
pub(super) struct Tactics<'a> {
    problem: &'a Problem,
    context: &'a Context<'a>,
    waypoints: &'a [Term],
    definitional: Definitional<'a>,
    /// Keeps what was proved on the way, such as one direction, for later attempts.
    builder: &'a mut Builder,
}

impl<'a> Tactics<'a> {
    pub fn new(problem: &'a Problem, context: &'a Context<'a>, builder: &'a mut Builder) -> Self {
        Self {
            problem,
            context,
            waypoints: &[],
            definitional: Definitional::new(problem, context),
            builder,
        }
    }

    /// A proof must then pass through these terms.
    pub fn via(self, waypoints: &'a [Term]) -> Self {
        Self { waypoints, ..self }
    }

    pub fn meter(&self) -> &'a Meter {
        &self.problem.meter
    }

    pub fn attempt(
        &mut self,
        tactic: Tactic,
        goal: &Statement,
        amount: Duration,
    ) -> Result<Option<Evidence>> {
        let work = &self.meter().work(amount);
        let has_waypoints = !self.waypoints.is_empty();
        let has_samples = !self.context.samples.worlds.is_empty();
        let fact = match tactic {
            Tactic::Laws => return by_laws(self.context, goal, self.waypoints, work, self.builder),
            Tactic::Contradiction if has_samples => None,
            Tactic::Contradiction => self.definitional.by_contradiction(goal, work, self.builder),
            Tactic::Contraposition => self.problem.by_contraposition(
                goal,
                amount,
                &mut self.definitional,
                self.builder,
            )?,
            Tactic::Definitions if has_waypoints => self.leg_by_leg(goal, amount)?,
            Tactic::Definitions => self.definitional.prove(goal, work, self.builder)?,
            Tactic::Pointwise | Tactic::Constants | Tactic::Simplified if has_waypoints => None,
            Tactic::Pointwise => self
                .definitional
                .prove_pointwise(goal, work, self.builder)?,
            Tactic::Constants => {
                self.definitional
                    .prove_with_constants(goal, work, self.builder)?
            }
            Tactic::Simplified => self.after_simplifying(goal, amount)?,
        };
        Ok(fact.map(Evidence::Fact))
    }

    /// By a short chain of laws, or else by the definitions with this much work.
    fn steps(&mut self, relation: &Statement, amount: Duration) -> Result<Option<Vec<LocalStep>>> {
        let meter = self.meter();
        if let Some(steps) = derive(self.context, relation, &meter.work(QUICK), self.builder)? {
            return Ok(Some(steps));
        }
        let fact = self
            .definitional
            .prove(relation, &meter.work(amount), self.builder)?;
        Ok(fact.map(|fact| Evidence::Fact(fact).into_steps(relation)))
    }

    fn leg_by_leg(&mut self, goal: &Statement, amount: Duration) -> Result<Option<usize>> {
        let mut all = Vec::new();
        for leg in legs(goal, self.waypoints) {
            let Some(steps) = self.steps(&leg, amount)? else {
                return Ok(None);
            };
            all.extend(steps);
        }
        Ok(Some(self.builder.chain(goal.clone(), all)))
    }

    /// Each side is simplified with a quarter of the work, and the proof gets the other half.
    fn after_simplifying(&mut self, goal: &Statement, amount: Duration) -> Result<Option<usize>> {
        let relation = match goal.predicate {
            Predicate::Equivalent | Predicate::Below => Predicate::Equivalent,
            _ => Predicate::Equal,
        };
        let mut simpler = goal.clone();
        let mut steps_of_sides = Vec::new();
        for side in &mut simpler.terms {
            let (term, steps) = simplified(
                self.problem,
                self.context,
                side,
                relation,
                amount / 4,
                Depth::Quick,
                self.builder,
            )?;
            *side = term;
            steps_of_sides.push(steps);
        }

        let work = &self.meter().work(amount / 2);
        if simpler == *goal {
            return self.definitional.prove(goal, work, self.builder);
        }
        if goal.predicate.is_relation() {
            let Some(middle) = self.steps(&simpler, amount / 2)? else {
                return Ok(None);
            };
            LocalStep::reverse(&mut steps_of_sides[1]);
            steps_of_sides.insert(1, middle);
            return Ok(Some(
                self.builder.chain(goal.clone(), steps_of_sides.concat()),
            ));
        }

        let Some(fact) = self.definitional.prove(&simpler, work, self.builder)? else {
            return Ok(None);
        };
        let mut given = vec![fact];
        for (place, steps) in steps_of_sides.into_iter().enumerate() {
            let equation = Statement::relating(&goal.terms[place], relation, &simpler.terms[place]);
            given.push(self.builder.chain(equation, steps));
        }
        Ok(Some(
            self.builder
                .direct(goal.clone(), Reason::Substitution { given }),
        ))
    }
}
