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
//! | To | Start at |
//! |---|---|
//! | read, write and take apart a program, or list its models | [`Program`], [`FileReader`] |
//! | parse, print and evaluate a scheme | [`Term`], [`Scope`], [`Typeset`] |
//! | make terms and claims without text | [`Term::var`], [`Claim::relating`], [`Relation`], [`Sort`] |
//! | define an operator or a sort | [`Definition`], [`Scope::define`] |
//! | prove, refute and simplify | [`Prover`], [`assert_proved!`], [`assert_refuted!`] |
//! | find a claim's conditions, programs that fit, or an operator's laws | [`Prover::when`], [`Prover::find`], [`Prover::explore`] |
//! | justify or solve a proportion | [`Analogist`] |
//! | learn a program | [`Transitions`], [`learn_from_examples`] |
//!
//! With `default-features = false`, the command line's dependencies are left out.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "internal-tests")]
#[doc(hidden)]
#[macro_use]
pub mod internal_tests;

mod analogy;

mod chase;
mod checker;
mod enumerate;
mod error;
mod find;
mod formats;
mod laws;
mod learn;
mod lex;
mod limits;
mod logic;
mod operator;
mod order;
mod pattern;
mod program;
mod proof;
mod reason;
mod refute;
mod rewrite;
mod sat;
mod scheme;
mod sketch;

pub use analogy::{
    Analogist, Answer, Change, Justification, Justifications, Outcome, Solution, Solutions, Tie,
};
pub use checker::Proof;
pub use error::{Error, ErrorKind, Place, Result, Setting};
pub use find::{Example, Found};
pub use formats::{Dialect, FileReader, Remark, decode};
pub use laws::Law;
pub use learn::{Hypothesis, Learnt, Transitions, learn_from_examples};
pub use lex::{Token, tokens};
pub use limits::Limits;
pub use operator::Op;
pub use program::{Alphabet, Comparison, Decomposition, Models, Program, Rule};
pub use proof::walk::{Fact, Step};
pub use reason::{Audit, Condition, Finding, Prover, Simplified, Verdict};
#[doc(hidden)]
pub use reason::{check_assertion, check_assertion_with};
pub use refute::{Checked, Counterexample};
pub use scheme::{AnyOp, Claim, Definition, Notation, Relation, Scope, Shown, Sort, Term, Typeset};
