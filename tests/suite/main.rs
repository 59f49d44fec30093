//! The tests of the public API and of the real binary, as one crate so that they link once.

mod analogies;
mod answers;
mod cases;
mod claims;
#[cfg(feature = "cli")]
mod clingo;
#[cfg(feature = "cli")]
mod command_line;
mod completeness;
mod definitions;
mod edits;
mod exploring;
mod files;
mod fuzz_findings;
mod generated;
mod inferred;
mod laws;
mod layers;
mod learning;
mod limits;
#[cfg(feature = "cli")]
mod manual;
mod models;
mod naive;
mod operations;
mod own_operators;
mod prelude;
#[cfg(feature = "cli")]
mod prolog;
mod proofs;
mod prover;
mod redefinitions;
mod remarks;
mod rewrites;
mod spellings;
mod strategies;
mod syntax;
#[cfg(feature = "cli")]
mod worksheets;

#[cfg(feature = "cli")]
mod binary;

use hornlab::{Limits, Program, Prover};

/// Counts end every search, however busy the machine is.
fn unhurried() -> Limits {
    Limits::default().without_clock()
}

fn prover() -> Prover {
    Prover::default().with_limits(unhurried())
}

fn program(text: &str) -> Program {
    text.parse().unwrap()
}
