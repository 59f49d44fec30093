//! A verdict, with where the proof stopped if it is unknown.

use super::Verdict;
use crate::scheme::Claim;

/// What [`Prover::attempt`](crate::Prover::attempt) gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    /// The verdict on the whole claim.
    pub verdict: Verdict,
    /// If that is unknown: the parts, directions, steps between waypoints and lemmas that the claim was split into. A claim
    /// that was not split is its own only piece.
    pub pieces: Vec<Piece>,
}

/// A claim that a larger one was split into. It can be proved on its own, or be stated as a lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// It has the conditions of the larger claim.
    pub claim: Claim,
    /// If not, it is open.
    pub is_proved: bool,
}

impl From<Verdict> for Attempt {
    fn from(verdict: Verdict) -> Self {
        Self {
            verdict,
            pieces: Vec::new(),
        }
    }
}
