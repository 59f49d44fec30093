//! Proving by the laws, in e-graphs.

use std::time::Duration;

use crate::error::Result;
use crate::limits::Work;
use crate::operator::Predicate;
use crate::proof::{Builder, Rewrite, is_reordering};
use crate::rewrite::{Context, Engine};
use crate::scheme::{Statement, Term};

/// Work for a search that should feel instant, whatever the time limit.
pub(super) const QUICK: Duration = Duration::from_millis(20);

pub(super) fn legs(goal: &Statement, waypoints: &[Term]) -> Vec<Statement> {
    let stops: Vec<&Term> = goal.terms[..1]
        .iter()
        .chain(waypoints)
        .chain(&goal.terms[1..])
        .collect();
    stops
        .windows(2)
        .map(|pair| Statement::relating(pair[0], goal.predicate, pair[1]))
        .collect()
}

/// The builder's fact for the goal, if it can be proved with so much work.
pub(super) fn derive_via(
    context: &Context,
    goal: &Statement,
    waypoints: &[Term],
    work: &Work,
    builder: &mut Builder,
) -> Result<Option<usize>> {
    if !goal.predicate.is_relation() {
        let mut engine = Engine::new(context);
        return Ok(engine
            .pursue(goal, work)?
            .then(|| engine.fact(goal, builder))
            .flatten());
    }
    let legs = legs(goal, waypoints);
    let mut steps = Vec::new();
    // Each leg gets its part of the work, but no less than makes a quick search.
    let each = (work.left() / legs.len() as u32).max(work.left().min(QUICK));
    for leg in &legs {
        let Some(more) = derive(context, leg, &context.meter.work(each), builder)? else {
            return Ok(None);
        };
        steps.extend(more);
    }
    Ok(Some(builder.chain(goal.clone(), steps)))
}

/// The steps of a relation. Whenever a short search makes a side cheaper, the search starts again from there
/// in a new e-graph, which is free of all that the dearer terms brought in.
pub(super) fn derive(
    context: &Context,
    goal: &Statement,
    work: &Work,
    builder: &mut Builder,
) -> Result<Option<Vec<Rewrite>>> {
    let first = &goal.terms[0];
    let mut goal = goal.clone();
    let mut ends = [Vec::new(), Vec::new()];
    let middle = loop {
        if is_reordering(&goal.terms[0], &goal.terms[1]) {
            break Some(vec![Rewrite::reordering(&goal.terms[0], &goal.terms[1])]);
        }
        let mut engine = Engine::new(context);
        if engine.pursue(&goal, &work.at_most(QUICK))? {
            break engine.steps(&goal, builder);
        }
        if work.is_spent() {
            break None;
        }
        let mut is_cheaper = false;
        for (side, steps) in goal.terms.iter_mut().zip(&mut ends) {
            let cheaper = engine.cheapest(side);
            if let Some(more) = engine
                .steps(
                    &Statement::relating(side, Predicate::Equal, &cheaper),
                    builder,
                )
                .filter(|_| cheaper != *side)
            {
                steps.extend(more);
                *side = cheaper;
                is_cheaper = true;
            }
        }
        if !is_cheaper {
            let mut narrow = Engine::narrow(context);
            if narrow.pursue(&goal, &work.part(2))? {
                break narrow.steps(&goal, builder);
            }
            drop(narrow);
            break engine
                .pursue(&goal, work)?
                .then(|| engine.steps(&goal, builder))
                .flatten();
        }
    };
    let [start, mut end] = ends;
    Rewrite::reverse(&mut end);
    Ok(middle.map(|middle| {
        context
            .rulebook
            .without_detours(first, [start, middle, end].concat())
    }))
}
