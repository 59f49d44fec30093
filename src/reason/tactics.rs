//! The ways to try for a proof, in which the laws and the definitions help each other.

use std::collections::BTreeMap;
use std::time::Duration;

use super::by_laws::{QUICK, by_laws, legs};
use super::definitional::Definitional;
use super::problem::Problem;
use super::simplifier::{Depth, simplified};
use crate::checker::{Citation, Reason};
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
    /// Either search from the definitions, with instances of the lemmas that the user gave.
    OwnLemmas,
    /// The same with all lemmas, such as the prelude's.
    AllLemmas,
    /// The same with the smaller statements that the goal comes down to.
    Pieces,
    /// The chase.
    Definitions,
    /// The definitions, with programs read as monotone maps.
    Cuts,
    /// The laws, with what the definitions say of the parts without variables.
    Constants,
    /// The laws and the chase, once each side is as cheap as it can be made.
    Simplified,
    /// For a goal `s != t`: that `s = t` leads to something false.
    Contraposition,
}

/// Why a statement holds. What it cites is in the builder.
#[derive(Clone)]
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
    /// The steps between them that are proved.
    legs: BTreeMap<Statement, Evidence>,
    /// Those that [`Tactic::Pieces`] has tried.
    pieces: Vec<Statement>,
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
            legs: BTreeMap::new(),
            pieces: Vec::new(),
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
            Tactic::Laws if has_waypoints && !goal.predicate.is_relation() => None,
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
            _ if has_waypoints => None,
            Tactic::OwnLemmas => {
                self.definitional
                    .by_lemmas(goal, Citation::is_the_users, work, self.builder)?
            }
            Tactic::AllLemmas => self
                .definitional
                .by_lemmas(goal, |_| true, work, self.builder)?,
            Tactic::Pieces => {
                self.definitional
                    .by_pieces(goal, &mut self.pieces, work, self.builder)?
            }
            Tactic::Definitions => self.definitional.prove(goal, work, self.builder)?,
            Tactic::Cuts => self.definitional.prove_by_cuts(goal, work, self.builder)?,
            Tactic::Constants => {
                self.definitional
                    .prove_with_constants(goal, work, self.builder)?
            }
            Tactic::Simplified => self.after_simplifying(goal, amount)?,
        };
        Ok(fact.map(Evidence::Fact))
    }

    /// Whether the search by cuts should have the goal before the chase does.
    pub fn suits_cuts(&mut self, goal: &Statement, amount: Duration) -> Result<bool> {
        let work = &self.meter().work(amount);
        Ok(self.waypoints.is_empty() && self.definitional.suits_cuts(goal, work, self.builder)?)
    }

    /// What the goal was split into, each with whether it is proved.
    pub fn pieces(&self, goal: &Statement) -> Vec<(Statement, bool)> {
        let mut pieces = match self.waypoints {
            [] => goal.halves(),
            _ => legs(goal, self.waypoints),
        };
        pieces.extend(self.pieces.iter().cloned());
        let with_its_verdict = |piece: Statement| {
            let is_proved = self.legs.contains_key(&piece) || self.builder.known(&piece).is_some();
            (piece, is_proved)
        };
        pieces.into_iter().map(with_its_verdict).collect()
    }

    /// By a short chain of laws, or else by the definitions with this much work.
    fn evidence(&mut self, statement: &Statement, amount: Duration) -> Result<Option<Evidence>> {
        let meter = self.meter();
        if let Some(evidence) = by_laws(
            self.context,
            statement,
            &[],
            &meter.work(QUICK),
            self.builder,
        )? {
            return Ok(Some(evidence));
        }
        let fact = self
            .definitional
            .by_any_means(statement, &meter.work(amount), self.builder)?;
        Ok(fact.map(Evidence::Fact))
    }

    fn leg_by_leg(&mut self, goal: &Statement, amount: Duration) -> Result<Option<usize>> {
        let legs = legs(goal, self.waypoints);
        for leg in &legs {
            if !self.legs.contains_key(leg) {
                let evidence = self.evidence(leg, 2 * amount / legs.len() as u32)?;
                self.legs
                    .extend(evidence.map(|evidence| (leg.clone(), evidence)));
            }
        }
        let proved = legs
            .iter()
            .map(|leg| Some((leg, self.legs.get(leg)?.clone())));
        let Some(proved) = proved.collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        if goal.predicate.is_relation() {
            let steps = proved
                .into_iter()
                .flat_map(|(leg, evidence)| evidence.into_steps(leg));
            return Ok(Some(self.builder.chain(goal.clone(), steps.collect())));
        }
        // That a defined relation is transitive is shown from its definition.
        let known = |(leg, evidence): (&Statement, Evidence)| {
            (leg.clone(), evidence.into_fact(leg, self.builder))
        };
        let help = proved.into_iter().map(known).collect();
        self.definitional
            .with_help(goal, help, &self.meter().work(amount), self.builder)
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
            let Some(middle) = self.evidence(&simpler, amount / 2)? else {
                return Ok(None);
            };
            let middle = middle.into_steps(&simpler);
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
