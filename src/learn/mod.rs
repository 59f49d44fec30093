//! The paper's two settings for learning a program.

mod csv;
mod examples;
mod header;
mod transitions;

pub use examples::{Hypothesis, learn_from_examples};
pub use transitions::{Learnt, Transitions};
