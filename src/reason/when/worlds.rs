//! Samples in which the variables have sorts and are related, as they are where a condition holds.

use std::time::Duration;

use crate::operator::{Operator, Predicate};
use crate::reason::problem::Problem;
use crate::refute::{Sampler, World};
use crate::scheme::{Statement, Term};

/// So many sets of wishes are drawn, and so many samples for each.
const BATCHES: usize = 400;
const SAMPLES_PER_BATCH: usize = 3;
/// Dear conditions get fewer samples: those that this many thousandths of the time limit pay for.
const SHARE: u64 = 100;
/// That for all the samples, where the conditions are built in.
const LEAST_WORK: Duration = Duration::from_millis(20);

/// Samples that meet the claim's own conditions. `sorts` are the one-place predicates to wish for.
pub(super) fn related_worlds(
    problem: &Problem,
    sorts: &[Predicate],
    meter: &crate::limits::Meter,
) -> Vec<World> {
    let variables: Vec<Term> = problem
        .claim
        .variables()
        .iter()
        .map(|name| Term::named(name))
        .collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut worlds = Vec::new();
    let universe = &problem.universe;
    let least = *universe.sizes(0).start();
    let batches = if least > crate::program::words::MAX_ATOMS {
        BATCHES / 20
    } else {
        BATCHES
    };
    let work = meter.work(meter.share(SHARE).max(LEAST_WORK));
    for batch in (0..batches).take_while(|_| !work.is_spent()) {
        let mut conditions = problem.claim.as_stated()[2].to_vec();
        // Often all variables have one sort.
        let theme = (rng.u8(..3) == 0).then(|| rng.usize(..sorts.len() + 2));
        for (place, variable) in variables.iter().enumerate() {
            let kind = theme.unwrap_or_else(|| rng.usize(..2 * (sorts.len() + 2)));
            conditions.extend(sort_wish(variable, kind, sorts));
            if place > 0 && rng.u8(..3) == 0 {
                let relation = [
                    Predicate::Subset,
                    Predicate::Below,
                    Predicate::Equivalent,
                    Predicate::Disjoint,
                ][rng.usize(..4)];
                let wish = Statement::relating(variable, relation, &variables[rng.usize(..place)]);
                conditions.push(if rng.bool() { wish } else { wish.reversed() });
            }
        }
        let mut sampler = Sampler::new(problem.claim.all_terms(), &conditions, universe);
        let size = if universe.is_fixed {
            least
        } else {
            least.max(2) + usize::from(batch % 3 > 0)
        };
        worlds.extend((0..SAMPLES_PER_BATCH).filter_map(|_| sampler.draw(size, meter)));
    }
    worlds
}

/// One of the sorts, or being a test, or having a body for each head, or nothing.
fn sort_wish(variable: &Term, kind: usize, sorts: &[Predicate]) -> Option<Statement> {
    let node = |op, arguments: &[&Term]| Term::node(op, arguments.iter().copied().cloned());
    match kind.checked_sub(sorts.len()) {
        None => Some(Statement::new(sorts[kind], [variable.clone()])),
        Some(0) => Some(Statement::relating(
            variable,
            Predicate::Subset,
            &node(Operator::Unit, &[]),
        )),
        Some(1) => {
            let headless = node(
                Operator::Difference,
                &[
                    &node(Operator::Atoms, &[]),
                    &node(Operator::Heads, &[variable]),
                ],
            );
            Some(Statement::relating(
                &node(
                    Operator::BodyUnion,
                    &[&node(Operator::Diagonal, &[]), &headless],
                ),
                Predicate::Subset,
                variable,
            ))
        }
        Some(_) => None,
    }
}
