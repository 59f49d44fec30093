//! The search for `refactor`. Its rules are the shapes of statements, and its steps are rewrites and nothing else.

use std::sync::Arc;

use super::Analogist;
use super::budget::Plan;
use super::pool::Pool;
use super::space::{Examples, Space};
use super::strategies::{self, Path, Workbench};
use super::weights::NEARLY_TIED;
use crate::error::Result;
use crate::limits::Meter;
use crate::order::Order;
use crate::pattern::{Level, Rewrites};
use crate::program::Program;

/// One way to read a change. What its steps leave wrong is not part of it.
pub(crate) struct Reading {
    pub steps: Vec<Rewrites<Arc<str>>>,
    /// Whether it is nearly as likely as the first.
    pub is_close: bool,
}

/// The likeliest readings of the change from `old` to `new`, best first.
pub(crate) fn readings(
    old: &Program,
    new: &Program,
    most: usize,
    meter: &Meter,
) -> Result<Vec<Reading>> {
    let (space, rules) = Analogist::default().space(&[old, new])?;
    let space = Space {
        is_of_shapes: true,
        levels: Level::ALL.into(),
        meter: meter.clone(),
        ..space
    };
    let examples = Examples::new([(&rules[0], &rules[1])]);
    let mut pool = Pool::new(&space, &examples, None, 1, usize::MAX).with_paths();
    strategies::search(&mut pool, Plan::Shapes, 1);
    pool.paths.retain(|path| !path.steps.is_empty());
    pool.paths.order_by_key(|path| path.price);
    let best = pool.best_price().unwrap_or(0);
    let reading = |path: &Path| Reading {
        steps: steps_of(path, &pool.bench),
        is_close: path.price < best + NEARLY_TIED,
    };
    Ok(pool.paths.iter().take(most).map(reading).collect())
}

fn steps_of(path: &Path, bench: &Workbench) -> Vec<Rewrites<Arc<str>>> {
    let steps = path.steps.iter().filter_map(|(step, _)| step.rewrites());
    let spelt = steps.map(|Rewrites { level, list }| Rewrites {
        level: *level,
        list: list
            .iter()
            .map(|own| bench.with_names(own, *level))
            .collect(),
    });
    spelt.collect()
}
