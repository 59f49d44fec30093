//! Claims as assertions in users' tests.

use std::time::Duration;

use super::{Prover, Verdict};
use crate::limits::Limits;
use crate::scheme::Scope;

/// Sets the counts. There is no clock, so a busy machine gets the same verdict as an idle one. A build with debug
/// assertions is seldom optimised and then takes ten times as long, so it gives up sooner.
const TIME: Duration = Duration::from_secs(if cfg!(debug_assertions) { 4 } else { 20 });
const WITH_MORE_WORK: &str = if cfg!(debug_assertions) {
    "\nhornlab is quicker and looks harder with `opt-level = 2` and `debug-assertions = false` \
     under `[profile.dev.package.\"*\"]` in Cargo.toml"
} else {
    ""
};

/// What the assertion macros call: `Err` holds the message to fail with.
#[doc(hidden)]
pub fn check_assertion(claim: &str, expect_proved: bool) -> Result<(), String> {
    check_assertion_with(claim, "", expect_proved)
}

/// The same with definitions.
#[doc(hidden)]
pub fn check_assertion_with(
    claim: &str,
    definitions: &str,
    expect_proved: bool,
) -> Result<(), String> {
    let mut scope = Scope::default();
    scope
        .define_all(definitions)
        .map_err(|error| format!("the definitions could not be read: {error}"))?;
    let prover = Prover::default().with_limits(Limits::default().with_time(TIME).without_clock());
    let doubts = || {
        scope
            .claim(claim)
            .map_or(Vec::new(), |claim| scope.doubts_about(&claim))
            .iter()
            .map(|doubt| format!("\n{doubt}"))
            .collect::<String>()
    };
    match (
        scope.claim(claim).and_then(|claim| prover.prove(&claim)),
        expect_proved,
    ) {
        (Ok(Verdict::Proved(_)), true) | (Ok(Verdict::Refuted(_)), false) => Ok(()),
        (Ok(Verdict::Proved(proof)), false) => Err(format!("`{claim}` is true:\n{proof}")),
        (Ok(Verdict::Refuted(counterexample)), true) => {
            Err(format!("`{claim}` is false: {counterexample}{}", doubts()))
        }
        (Ok(Verdict::Unknown(checked)), _) => Err(format!(
            "`{claim}` was neither proved nor refuted; it holds for {checked}{WITH_MORE_WORK}"
        )),
        (Err(error), _) => Err(format!("`{claim}` could not be decided: {error}")),
    }
}

/// Panics, with the counterexample or the reason, unless the claim is proved. A second argument has definitions,
/// as [`Scope::define_all`] reads them.
///
/// ```
/// hornlab::assert_proved!("P [|] R = R [|] P");
/// hornlab::assert_proved!("P <= twice(P)", "define twice(P) is P [|] P");
/// ```
#[macro_export]
macro_rules! assert_proved {
    ($claim:expr $(,)?) => {
        $crate::assert_proved!($claim, "")
    };
    ($claim:expr, $definitions:expr $(,)?) => {
        if let ::core::result::Result::Err(message) =
            $crate::check_assertion_with(&$claim, &$definitions, true)
        {
            ::core::panic!("{message}", message = message);
        }
    };
}

/// Panics, with the proof or the reason, unless the claim is refuted. A second argument has definitions.
///
/// ```
/// hornlab::assert_refuted!("(P * Q) * R = P * (Q * R)");
/// ```
#[macro_export]
macro_rules! assert_refuted {
    ($claim:expr $(,)?) => {
        $crate::assert_refuted!($claim, "")
    };
    ($claim:expr, $definitions:expr $(,)?) => {
        if let ::core::result::Result::Err(message) =
            $crate::check_assertion_with(&$claim, &$definitions, false)
        {
            ::core::panic!("{message}", message = message);
        }
    };
}
