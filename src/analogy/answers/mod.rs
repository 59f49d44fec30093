//! The one ranked list: what a reader would most likely mean, whatever its kind.
//!
//! The beam's routes, and the schemes that the search by cost found, are priced alike and ranked by F.

mod accounts;
mod across;
mod answer;
mod completions;
mod undo;

pub(super) use accounts::accounts;
pub(super) use answer::Ranked;
pub use answer::{Answer, Change, Tie};
pub(super) use completions::completions;
