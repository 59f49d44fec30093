//! Small terms, for searches to try. There are two generators.
//!
//! A [`Bank`] goes by value: it builds all terms in the order of their cost, and keeps one for each row of values on
//! some examples. [`applications`] goes by form, for a search that wants each term of a given shape.

mod bank;
mod batches;
mod forms;

pub(crate) use bank::{Bank, Domain, Form};
pub(crate) use forms::applications;
