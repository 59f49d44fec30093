//! What the e-graph's operations cost, in steps of its work.

use std::time::Duration;

/// What one step takes.
pub(super) const STEP: Duration = Duration::from_nanos(166);

pub(super) const MATCH: u64 = 3;
pub(super) const GOAL: u64 = 20;
pub(super) const TERM: u64 = 8;
pub(super) const CLASS: u64 = 100;
/// For each node of the e-graph, whenever all are visited.
pub(super) const VISIT: u64 = 2;

/// An allowance that doubles in each round. After a thousandfold, the search's own work ends it first.
pub(super) fn doubled(first: u64, level: u8) -> u64 {
    const MOST_DOUBLINGS: u8 = 10;
    first << level.min(MOST_DOUBLINGS)
}
