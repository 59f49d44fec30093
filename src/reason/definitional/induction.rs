//! Proof by induction. The invariant is the goal itself, with some of its fixed points replaced by their iterates.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::{Definitional, Known};
use crate::checker::{Induction, Proof, Reason};
use crate::error::Result;
use crate::proof::Builder;
use crate::reason::by_laws::fact_by_laws;
use crate::rewrite::Context;
use crate::scheme::{Bindings, Claim, Statement, Term};

/// More choices than this are not tried, nor more iterates tested.
const MOST_INVARIANTS: usize = 4;
const ITERATES: usize = 4;
/// The places of fixed points that choices are made from. Most choices fail on the samples.
const MOST_FIXED_POINTS: usize = 4 * MOST_INVARIANTS;

/// A side of the goal, and the way into it.
type Position = (usize, Vec<u8>);

impl Definitional<'_> {
    pub(super) fn by_induction(
        &mut self,
        induction: Induction,
        goal: &Statement,
        given: &[Known],
        work: Duration,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        if work.is_zero() {
            return Ok(None);
        }
        let statements: Vec<Statement> = given
            .iter()
            .map(|(statement, _)| statement.clone())
            .collect();
        let Some([start, step]) = induction.cases(goal, &statements) else {
            return Ok(None);
        };
        let Some(step) = self.prove_case(step, work)? else {
            return Ok(None);
        };
        // A step that does without the invariant shows that unfolding is enough.
        let is_idle = !step.claim().conditions.contains(&induction.invariant);
        if is_idle && let Some(fact) = self.chase(goal, given, work, builder) {
            return Ok(Some(fact));
        }
        let Some(start) = self.prove_case(start, work)? else {
            return Ok(None);
        };
        let is_used = |statement| {
            [&start, &step]
                .iter()
                .any(|case| case.claim().conditions.contains(statement))
        };
        let given = given
            .iter()
            .filter(|(statement, _)| is_used(statement))
            .map(|&(_, fact)| fact)
            .collect();
        let reason = Reason::Induction {
            given,
            induction: Arc::new(induction),
            cases: [start, step].map(Arc::new),
        };
        Ok(Some(builder.direct(goal.clone(), reason)))
    }

    /// A proof of its own, with only the conditions that it needs. It has laws and the chase, and no further induction.
    fn prove_case(&mut self, claim: Claim, work: Duration) -> Result<Option<Proof>> {
        let problem = self.problem.case(claim);
        let context = problem.context(self.context.rulebook, &[]);
        let goal = &problem.claim.goal;
        let mut builder = Builder::default();
        let by_laws = |work, builder: &mut Builder| {
            fact_by_laws(&context, goal, &context.meter.work(work), builder)
        };
        // A glance at the laws, then half of the work for the chase, and half for the laws.
        let mut fact = by_laws(work / 16, &mut builder)?;
        if fact.is_none() {
            let mut inner = Definitional {
                work: context.meter.work(work / 2),
                ..Definitional::new(&problem, &context)
            };
            let given = inner.hypotheses(&mut builder);
            fact = inner.chase(goal, &given, work / 2, &mut builder);
        }
        if fact.is_none() {
            fact = by_laws(work / 2, &mut builder)?;
        }
        // A case can lack atoms that the whole claim has, and a lemma about those then does not apply to it.
        let proof = fact.and_then(|fact| problem.finish(builder, fact).ok());
        Ok(proof.map(|proof| proof.without_idle_conditions(&problem.meter.unhurried())))
    }
}

/// The inductions whose invariants hold of the first iterates in every sample.
pub(super) fn plausible(goal: &Statement, whole: &Claim, context: &Context) -> Vec<Induction> {
    let places = goal
        .terms
        .iter()
        .enumerate()
        .flat_map(|(side, term)| term.places().map(move |(path, part)| ((side, path), part)));
    let all: Vec<(Position, &Term)> = places
        .filter(|(_, part)| part.is_fixed_point())
        .take(MOST_FIXED_POINTS)
        .collect();
    let those = |keep: &dyn Fn(&Position, &Term) -> bool| {
        all.iter()
            .filter(|(position, part)| keep(position, part))
            .cloned()
            .collect::<Vec<_>>()
    };
    let mut choices = Vec::new();
    for (position, fixed_point) in &all {
        choices.push(those(&|own, _| own == position));
        choices.push(those(&|own, part| {
            own.0 == position.0 && part == *fixed_point
        }));
    }
    // Iterates that go in step can be related where their limits say nothing of each other.
    choices.push(those(&|_, _| true));
    let mut in_use = Claim::new(goal.clone(), context.hypotheses.to_vec()).variables();
    // The printed proof calls programs by the names that the whole claim has for them.
    in_use.extend(whole.as_written().variables());
    let mut seen = BTreeSet::new();
    let invariants = choices
        .iter()
        .filter(|chosen| !chosen.is_empty())
        .map(|chosen| invariant(goal, chosen, &in_use));
    let useful = invariants.filter(|(invariant, fixed_points)| {
        seen.insert(invariant.clone()) && holds_of_iterates(invariant, fixed_points, context)
    });
    useful
        .take(MOST_INVARIANTS)
        .map(|(invariant, fixed_points)| Induction {
            invariant,
            fixed_points,
        })
        .collect()
}

fn invariant(
    goal: &Statement,
    chosen: &[(Position, &Term)],
    in_use: &[Arc<str>],
) -> (Statement, Bindings) {
    let mut invariant = goal.clone();
    let mut fixed_points = Bindings::new();
    let names = (0..).map(|primes| Arc::<str>::from(format!("T{}", "'".repeat(primes))));
    let mut names = names.filter(|name| !in_use.contains(name));
    for ((side, path), fixed_point) in chosen {
        // One that was inside another has gone with it.
        if invariant.terms[*side].at(path) == Some(fixed_point) {
            let known = fixed_points
                .iter()
                .find(|(_, known)| known == fixed_point)
                .map(|(name, _)| name.clone());
            let name = known.or_else(|| names.next()).unwrap_or_default();
            invariant.terms[*side] = invariant.terms[*side].replaced(path, &Term::named(&name));
            fixed_points.insert(name, (*fixed_point).clone());
        }
    }
    (invariant, fixed_points)
}

fn holds_of_iterates(invariant: &Statement, fixed_points: &Bindings, context: &Context) -> bool {
    let first: Bindings = fixed_points
        .iter()
        .filter_map(|(name, limit)| Some((name.clone(), limit.first_iterate()?)))
        .collect();
    let next = |last: &Bindings| {
        fixed_points
            .iter()
            .map(|(name, limit)| Some((name.clone(), limit.next_iterate(&last[name])?)))
            .collect()
    };
    std::iter::successors(Some(first), next)
        .take(ITERATES)
        .all(|iterates| context.samples.allow(&invariant.instantiate(&iterates)))
}
