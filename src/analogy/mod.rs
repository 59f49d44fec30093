//! Analogies: finding the change from one program to another, and carrying it over.
//!
//! Three words are used throughout.
//!
//! - The *change* is what differs between the two programs of an example.
//! - A *step* is one operator or rewrite, applied to the value so far. The public [`Change`] is one.
//! - A *path* is steps in a row. It ends in a *paste* of the rules that they leave wrong, if there are any.
//!
//! The language's own *edits* are just three of its operators: `rename`, `unfold` and `guard`.
//!
//! Start at `solve`, which goes from the question to the answers. The `strategies` offer what they find to a `pool`, in
//! the order and within the shares of `budget`. A `selection` takes the best by a score, made of the `weights`. Each
//! `answer` is checked by the evaluator, and gets a `way_back` and its `doubts`. `justify` does the same for a change
//! that is given. The lists `by_cost` are further views of the same pool, and `by_shape` gives its paths to `refactor`.

mod analogist;
mod answer;
mod budget;
mod by_cost;
mod by_shape;
mod doubts;
mod justify;
mod operations;
mod pool;
mod precedent;
mod selection;
mod solve;
mod space;
mod strategies;
mod way_back;
mod weights;

pub use analogist::Analogist;
pub use answer::{Answer, Change, Tie};
pub use by_cost::{Justification, Solution};
pub(crate) use by_shape::readings;
pub use doubts::Doubt;
pub(crate) use doubts::brief;
pub use justify::{Justifications, Outcome};
pub use solve::Solutions;
