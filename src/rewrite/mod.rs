//! The e-graph: its language, analysis, scheduler and goal-directed search. The only importer of egg.
//!
//! Equations rewrite forward. Everything else (sorts, inclusions, ≈, and the conditions of
//! equations) is proved backward from the goal, and a subgoal that some sample refutes is never tried.

mod analysis;
mod backward;
mod dot;
mod engine;
mod explain;
mod fold;
mod forward;
mod language;
mod ledger;
mod matching;
mod price;
mod rulebook;
mod shortcuts;
mod sums;
mod terms;

pub(crate) use analysis::Samples;
pub(crate) use engine::Engine;
pub(crate) use rulebook::Rulebook;
pub(crate) use terms::Context;
