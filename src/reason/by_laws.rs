//! Proving by the laws, in e-graphs.

use super::problem::REWRITING_PER_MILLISECOND;
use crate::error::Result;
use crate::operator::Predicate;
use crate::proof::{Builder, Rewrite, is_reordering};
use crate::rewrite::{Context, Engine};
use crate::scheme::{Statement, Term};

/// Work for a search that should feel instant, whatever the time limit.
pub(super) const QUICK: u64 = 20 * REWRITING_PER_MILLISECOND;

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
    work: u64,
    builder: &mut Builder,
) -> Result<Option<usize>> {
    if !goal.predicate.is_relation() {
        let mut engine = Engine::new(context);
        return Ok(engine
            .pursue(goal, work)?
            .then(|| engine.fact(goal, builder))
            .flatten());
    }
    let (legs, mut steps) = (legs(goal, waypoints), Vec::new());
    for leg in &legs {
        let Some(more) = derive(
            context,
            leg,
            (work / legs.len() as u64).max(work.min(QUICK)),
            builder,
        )?
        else {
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
    mut work: u64,
    builder: &mut Builder,
) -> Result<Option<Vec<Rewrite>>> {
    let first = &goal.terms[0];
    let (mut goal, mut ends) = (goal.clone(), [Vec::new(), Vec::new()]);
    let middle = loop {
        if is_reordering(&goal.terms[0], &goal.terms[1]) {
            break Some(vec![Rewrite::reordering(&goal.terms[0], &goal.terms[1])]);
        }
        let mut engine = Engine::new(context);
        if engine.pursue(&goal, work.min(QUICK))? {
            break engine.steps(&goal, builder);
        }
        work = work.saturating_sub(engine.work());
        let mut is_cheaper = false;
        for (side, steps) in goal.terms.iter_mut().zip(&mut ends).filter(|_| work > 0) {
            let cheaper = engine.cheapest(side);
            if let Some(more) = engine
                .steps(
                    &Statement::relating(side, Predicate::Equal, &cheaper),
                    builder,
                )
                .filter(|_| cheaper != *side)
            {
                steps.extend(more);
                (*side, is_cheaper) = (cheaper, true);
            }
        }
        if !is_cheaper {
            let mut narrow = Engine::narrow(context);
            if narrow.pursue(&goal, work / 2)? {
                break narrow.steps(&goal, builder);
            }
            let rest = work.saturating_sub(narrow.work());
            drop(narrow);
            break engine
                .pursue(&goal, rest)?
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
