//! Carrying a change over to files as people write them.
//!
//! A [`Refactoring`] is a scheme, taken as `steps`. It is given, or `learn` finds it. For each statement of a file, `apply`
//! works out the new shape, and `write` the smallest edits that give it. `edit` does that for a whole file, and reads the
//! result back. `terms` and `align` serve them all.

mod align;
mod apply;
mod diff;
mod edit;
mod edited;
mod learn;
mod refactoring;
mod steps;
mod terms;
mod write;

pub use edited::Edited;
pub use refactoring::Refactoring;
