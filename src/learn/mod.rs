//! The paper's two settings for learning a program.
//!
//! `transitions` learns from pairs of a state and the next, which `csv` reads with the help of `header`. `examples` learns
//! from atoms that must and must not be derived, by the search in `selection`.

mod csv;
mod examples;
mod header;
mod selection;
mod transitions;

pub use examples::{Hypothesis, learn_from_examples};
pub use transitions::{Learnt, Transitions};
