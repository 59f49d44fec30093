//! Proving by the laws, in e-graphs.

use std::time::Duration;

use super::tactics::Evidence;
use crate::checker::is_reordering;
use crate::error::Result;
use crate::limits::Work;
use crate::operator::Predicate;
use crate::proof::{Builder, LocalStep};
use crate::rewrite::{Context, Engine};
use crate::scheme::{Statement, Term};

/// Work for a search that should feel instant, whatever the time limit.
pub(super) const QUICK: Duration = Duration::from_millis(20);

/// The goal's relation between each two neighbours on the way from its left side, over the waypoints, to its right.
pub(super) fn legs(goal: &Statement, waypoints: &[Term]) -> Vec<Statement> {
    let stops: Vec<&Term> = goal.terms[..1]
        .iter()
        .chain(waypoints)
        .chain(&goal.terms[1..2])
        .collect();
    // A defined relation may have a third argument, which stays.
    let leg = |pair: &[&Term]| {
        Statement::new(
            goal.predicate,
            pair.iter().copied().chain(&goal.terms[2..]).cloned(),
        )
    };
    stops.windows(2).map(leg).collect()
}

/// Why the goal holds, if the laws show that with so much work.
pub(super) fn by_laws(
    context: &Context,
    goal: &Statement,
    waypoints: &[Term],
    work: &Work,
    builder: &mut Builder,
) -> Result<Option<Evidence>> {
    if !goal.predicate.is_relation() {
        let mut engine = Engine::new(context);
        if !engine.pursue(goal, work)? {
            return Ok(None);
        }
        return Ok(engine.fact(goal, builder).map(Evidence::Fact));
    }
    let legs = legs(goal, waypoints);
    // Each leg gets its part of the work, but no less than makes a quick search.
    let each = (work.left() / legs.len() as u32).max(work.left().min(QUICK));
    let mut steps = Vec::new();
    for leg in &legs {
        let Some(more) = derive(context, leg, &context.meter.work(each), builder)? else {
            return Ok(None);
        };
        steps.extend(more);
    }
    Ok(Some(Evidence::Steps(steps)))
}

/// The same as a fact of the builder.
pub(super) fn fact_by_laws(
    context: &Context,
    goal: &Statement,
    work: &Work,
    builder: &mut Builder,
) -> Result<Option<usize>> {
    let evidence = by_laws(context, goal, &[], work, builder)?;
    Ok(evidence.map(|evidence| evidence.into_fact(goal, builder)))
}

/// The steps of a relation. Whenever a short search makes a side cheaper, the search starts again from there
/// in a new e-graph, which is free of all that the dearer terms brought in.
pub(super) fn derive(
    context: &Context,
    goal: &Statement,
    work: &Work,
    builder: &mut Builder,
) -> Result<Option<Vec<LocalStep>>> {
    let first = &goal.terms[0];
    let mut goal = goal.clone();
    let mut steps_of_sides = [Vec::new(), Vec::new()];
    let middle = loop {
        if is_reordering(&goal.terms[0], &goal.terms[1]) {
            break Some(vec![LocalStep::reordering(&goal.terms[0], &goal.terms[1])]);
        }
        let mut engine = Engine::new(context);
        if engine.pursue(&goal, &work.at_most(QUICK))? {
            break engine.steps(&goal, builder);
        }
        if work.is_spent() {
            break None;
        }
        if !cheapen_sides(&mut goal, &mut steps_of_sides, &mut engine, builder) {
            break with_all_the_work(context, &goal, &mut engine, work, builder)?;
        }
    };
    let Some(middle) = middle else {
        return Ok(None);
    };
    let [start, mut end] = steps_of_sides;
    LocalStep::reverse(&mut end);
    let steps = [start, middle, end].concat();
    Ok(Some(context.rulebook.without_detours(first, steps)))
}

/// Puts the engine's cheapest term for each side, and notes the steps to it. True if a side has changed.
fn cheapen_sides(
    goal: &mut Statement,
    steps_of_sides: &mut [Vec<LocalStep>; 2],
    engine: &mut Engine,
    builder: &mut Builder,
) -> bool {
    let mut has_changed = false;
    for (side, steps) in goal.terms.iter_mut().zip(steps_of_sides) {
        let cheaper = engine.cheapest(side);
        let equation = Statement::relating(side, Predicate::Equal, &cheaper);
        if let Some(more) = engine.steps(&equation, builder)
            && cheaper != *side
        {
            steps.extend(more);
            *side = cheaper;
            has_changed = true;
        }
    }
    has_changed
}

/// A narrow search gets half of the work, and the engine that has begun gets the rest.
fn with_all_the_work(
    context: &Context,
    goal: &Statement,
    begun: &mut Engine,
    work: &Work,
    builder: &mut Builder,
) -> Result<Option<Vec<LocalStep>>> {
    let mut narrow = Engine::narrow(context);
    if narrow.pursue(goal, &work.part(2))? {
        return Ok(narrow.steps(goal, builder));
    }
    drop(narrow);
    if begun.pursue(goal, work)? {
        return Ok(begun.steps(goal, builder));
    }
    Ok(None)
}
