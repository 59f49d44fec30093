//! The algebra of propositional Horn programs, from Christian Antić's "Set-like operations on
//! propositional logic programs": evaluate and simplify schemes, prove or refute identities, and
//! find the schemes behind an analogical proportion.
//!
//! A "proved" has been replayed by a checker, and a counterexample or a justification has been
//! confirmed by the evaluator. Where neither is found, the answer is "unknown".
//!
//! ```
//! use hornlab::{Limits, Prover, Term, Verdict, assert_proved};
//!
//! let term: Term = "{a. b :- a.} [|] {b :- c.}".parse()?;
//! assert_eq!(term.evaluate(None, &Limits::default())?.to_string(), "{b :- a, c.}");
//!
//! assert_proved!("bcompl(P [|] R) = bcompl(P) [&] bcompl(R)");
//!
//! match Prover::default().prove(&"(P * Q) * R = P * (Q * R)".parse()?)? {
//!     Verdict::Refuted(counterexample) => assert_eq!(counterexample.alphabet.len(), 2),
//!     other => panic!("composition is not associative, but got {other:?}"),
//! }
//! # Ok::<(), hornlab::Error>(())
//! ```
//!
//! The types are grouped by job. Each can also be named from the root, as `hornlab::Prover`.
//!
//! | To | In | Start at |
//! |---|---|---|
//! | read, write and take apart a program, or list its models | [`programs`] | [`Program`], [`FileReader`] |
//! | parse, print and evaluate a scheme | [`schemes`] | [`Term`], [`Scope`], [`Typeset`] |
//! | make terms and claims without text | [`schemes`] | [`Term::var`], [`AnyOp`], [`Claim::relating`] |
//! | define an operator or a sort | [`schemes`] | [`Definition`], [`Scope::define`] |
//! | prove, refute and simplify | [`proving`] | [`Prover`], [`assert_proved!`], [`assert_refuted!`] |
//! | have Coq check a proof | [`proving`] | [`CoqFile`] |
//! | find a claim's conditions, programs that fit, or an operator's laws | [`finding`] | [`Prover::when`], [`Prover::find`], [`Prover::explore`] |
//! | justify or solve a proportion | [`analogies`] | [`Analogist`] |
//! | carry a change over to real files | [`refactoring`] | [`Refactoring`], [`SourceFile`] |
//! | learn a program | [`learning`] | [`Transitions`], [`learn_from_examples`] |
//! | bound a call, or see why it failed | [`errors`] | [`Limits`], [`Error`] |
//!
//! Under "Errors", each function lists the [kinds](ErrorKind) that it can fail with. The folder `examples` has a
//! program for each main job.
//!
//! With `default-features = false`, the command line's dependencies are left out.

#![forbid(unsafe_code)]
#![warn(missing_docs, clippy::missing_errors_doc)]
#![warn(clippy::disallowed_methods, clippy::too_many_lines)]

#[cfg(feature = "internal-tests")]
#[doc(hidden)]
#[macro_use]
pub mod internal_tests;

mod analogy;

mod chase;
mod checker;
mod coq;
mod cuts;
mod enumerate;
mod error;
mod find;
mod formats;
mod laws;
mod learn;
mod lex;
mod limits;
mod logic;
mod operand;
mod operator;
mod order;
mod pattern;
mod program;
mod proof;
mod reason;
mod refactor;
mod refute;
mod rewrite;
mod sat;
mod scheme;
mod shape;
mod sketch;

/// Programs: reading and writing them, taking them apart, and their models.
pub mod programs {
    pub use crate::formats::{Dialect, FileReader, Remark, decode};
    pub use crate::program::{Alphabet, Comparison, Decomposition, Models, Program, Rule};
}

/// Schemes and claims: making, parsing and printing them, and defining operators.
pub mod schemes {
    pub use crate::lex::{Token, tokens};
    pub use crate::operator::Op;
    pub use crate::scheme::{
        AnyOp, Claim, Definition, Notation, Relation, Scope, Shown, Sort, Term, Typeset,
    };
}

/// Proving, refuting and simplifying, with the laws that this uses and the proofs that it gives.
pub mod proving {
    pub use crate::checker::Proof;
    pub use crate::coq::CoqFile;
    pub use crate::laws::Law;
    pub use crate::proof::Series;
    pub use crate::proof::walk::{Fact, Step};
    pub use crate::reason::{Attempt, Audit, Piece, Prover, Simplified, Verdict};
    pub use crate::refute::{Checked, Counterexample};
}

/// What [`Prover::when`], [`Prover::find`] and [`Prover::explore`] find.
pub mod finding {
    pub use crate::find::{Example, Found};
    pub use crate::reason::{Condition, Finding};
}

/// Justifying and solving analogical proportions.
pub mod analogies {
    pub use crate::analogy::{
        Analogist, Answer, Change, Doubt, Justification, Justifications, Outcome, Solution,
        Solutions, Tie,
    };
}

/// Carrying a change over to clingo, Prolog and Soufflé files as people write them.
pub mod refactoring {
    pub use crate::refactor::{Edited, Refactoring};
    pub use crate::shape::SourceFile;
}

/// Learning a program from transitions or from examples.
pub mod learning {
    pub use crate::learn::{Hypothesis, Learnt, Transitions, learn_from_examples};
}

/// What every job shares: its limits, and its errors.
pub mod errors {
    pub use crate::error::{Error, ErrorKind, Place, Result, Setting};
    pub use crate::limits::Limits;
}

// Every name is at the root too. Its documentation stands once, with its job.
#[doc(no_inline)]
pub use self::{
    analogies::*, errors::*, finding::*, learning::*, programs::*, proving::*, refactoring::*,
    schemes::*,
};

#[doc(hidden)]
pub use reason::{check_assertion, check_assertion_with};
