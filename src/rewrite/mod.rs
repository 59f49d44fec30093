//! The search for a chain of laws, in an e-graph. The only importer of egg.
//!
//! Equations rewrite forward. Everything else (sorts, inclusions, ≈, and the conditions of
//! equations) is proved backward from the goal, and a subgoal that some sample refutes is never tried.
//!
//! - `engine` is the front, and gives `forward` and `backward` their turns.
//! - `terms` holds the e-graph, whose nodes are in `language` and whose classes' data are in `analysis`. `ledger` records
//!   what is proved, and why.
//! - `rulebook` has the laws as patterns, and `matching` matches them. `fold` and `sums` do without laws what laws would do
//!   slowly, for closed terms and for long sums. `price` says what each step costs.
//! - `explain` turns the records into the steps of a proof, and `shortcuts` shortens those. `dot` draws the e-graph.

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

pub(crate) use engine::Engine;
pub(crate) use rulebook::Rulebook;
pub(crate) use terms::Context;
