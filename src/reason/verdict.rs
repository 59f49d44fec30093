//! The three outcomes of a claim.

use crate::checker::Proof;
use crate::refute::{Checked, Counterexample};

/// What became of a claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// The claim is true, and the checker has replayed this proof.
    Proved(Proof),
    /// The claim is false, and the evaluator has confirmed this counterexample.
    Refuted(Counterexample),
    /// Neither was found.
    Unknown(Checked),
}
