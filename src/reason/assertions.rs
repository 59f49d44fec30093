//! Claims as assertions in users' tests.

use std::time::Duration;

use super::{Prover, Verdict};
use crate::limits::Limits;
use crate::scheme::Scope;

/// Sets the counts. There is no clock, so a debug build on a busy machine gets the verdict of a release build.
const TIME: Duration = Duration::from_secs(20);

/// What the assertion macros call: `Err` holds the message to fail with.
#[doc(hidden)]
pub fn check_assertion(claim: &str, expect_proved: bool) -> Result<(), String> {
    let prover = Prover::default().with_limits(Limits::default().with_time(TIME).without_clock());
    let doubts = || {
        claim
            .parse()
            .map_or(Vec::new(), |claim| Scope::default().doubts_about(&claim))
            .iter()
            .map(|doubt| format!("\n{doubt}"))
            .collect::<String>()
    };
    match (claim.parse().and_then(|claim| prover.prove(&claim)), expect_proved) {
        (Ok(Verdict::Proved(_)), true) | (Ok(Verdict::Refuted(_)), false) => Ok(()),
        (Ok(Verdict::Proved(proof)), false) => Err(format!("`{claim}` is true:\n{proof}")),
        (Ok(Verdict::Refuted(counterexample)), true) => {
            Err(format!("`{claim}` is false: {counterexample}{}", doubts()))
        }
        (Ok(Verdict::Unknown(checked)), _) => {
            Err(format!("`{claim}` was neither proved nor refuted; it holds for {checked}"))
        }
        (Err(error), _) => Err(format!("`{claim}` could not be decided: {error}")),
    }
}

/// Panics, with the counterexample or the reason, unless the claim is proved.
///
/// ```
/// hornlab::assert_proved!("P [|] R = R [|] P");
/// ```
#[macro_export]
macro_rules! assert_proved {
    ($claim:expr $(,)?) => {
        if let ::core::result::Result::Err(message) = $crate::check_assertion(&$claim, true) {
            ::core::panic!("{message}", message = message);
        }
    };
}

/// Panics, with the proof or the reason, unless the claim is refuted.
///
/// ```
/// hornlab::assert_refuted!("(P * Q) * R = P * (Q * R)");
/// ```
#[macro_export]
macro_rules! assert_refuted {
    ($claim:expr $(,)?) => {
        if let ::core::result::Result::Err(message) = $crate::check_assertion(&$claim, false) {
            ::core::panic!("{message}", message = message);
        }
    };
}
