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
mod coq;
mod definitions;
mod doubts;
mod edits;
mod exploring;
mod files;
mod fuzz_findings;
mod generated;
mod inferred;
mod justified;
mod laws;
mod layers;
mod learning;
mod library;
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
mod records;
mod redefinitions;
mod refactoring;
mod remarks;
#[cfg(all(feature = "cli", unix))]
mod repl;
mod rewrites;
mod spellings;
mod strategies;
mod syntax;
mod theory;
#[cfg(feature = "cli")]
mod worksheets;

#[cfg(feature = "cli")]
mod binary;

use std::time::Duration;

use hornlab::{Limits, Program, Prover, Result, Scope, Term};

use crate::generated::PARAMETERS;
use crate::naive::Rules;

/// Counts end every search, however busy the machine is.
fn unhurried() -> Limits {
    Limits::default().without_clock()
}

fn prover() -> Prover {
    Prover::default().with_limits(unhurried())
}

/// With the counts that this time limit sets.
fn prover_within(time: Duration) -> Prover {
    Prover::default().with_limits(unhurried().with_time(time))
}

fn scope_with(definitions: &str) -> Scope {
    let mut scope = Scope::default();
    scope.define_all(definitions).unwrap();
    scope
}

fn evaluated(text: &str) -> Result<Program> {
    text.parse::<Term>()?.evaluate(None, &unhurried())
}

/// The library's value of a term on `n` atoms, with these programs for P, R and Q.
fn value_at<'a>(
    term: &Term,
    n: usize,
    programs: impl IntoIterator<Item = &'a Rules>,
) -> Result<Rules> {
    let mut closed = term.clone();
    for (name, rules) in PARAMETERS.into_iter().zip(programs) {
        closed = closed.substitute(name, &Term::from(&naive::to_program(rules, n)))?;
    }
    let alphabet = naive::alphabet(n);
    let value = closed.evaluate(Some(&alphabet), &unhurried())?;
    Ok(naive::from_program(&value, &alphabet))
}

fn program(text: &str) -> Program {
    text.parse().unwrap()
}
