//! Proofs as data, and the checker that replays them. Nothing here searches, and a test keeps it from importing a search.
//!
//! A "proved" is as sound as this module and what it stands on: the operator table, the evaluator, the formulas of
//! `logic`, and the cited laws. One kind of step is not replayed: that all programs over a fixed alphabet were checked.
//! For that the caller hands in an [`Exhaustion`].
//!
//! - `proof` has the data: facts, each with a chain of steps or one reason. `replay` checks it, and `reasons` has one
//!   rule for each kind of reason.
//! - `reorder` decides what follows by regrouping alone, and `induction` says which cases an induction needs.
//! - A step from the definitions has a `certificate`. Its steps are an `inference` each, and the rest is checked by unit
//!   propagation (`propagate`).

mod certificate;
mod induction;
mod inference;
mod proof;
mod propagate;
mod reasons;
mod reorder;
mod replay;

pub(crate) use certificate::{Certificate, Cut, Formulas, Implication, Refutation};
pub(crate) use induction::Induction;
pub(crate) use inference::{Inference, Sequent, counterexample};
pub use proof::Proof;
pub(crate) use proof::{Argument, Citation, Fact, Link, Reason, Standing};
pub(crate) use reasons::instance_of_law;
pub(crate) use reorder::{is_reordering, reordered};
pub(crate) use replay::Exhaustion;
