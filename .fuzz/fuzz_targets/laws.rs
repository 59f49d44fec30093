//! Laws that are read must be safe to audit and to prove with.

#![no_main]

use std::time::Duration;

use hornlab::{Law, Limits, Prover};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let limits = Limits::default()
        .with_size(10_000)
        .with_time(Duration::from_millis(5));
    let mut prover = Prover::default().with_limits(limits);
    for law in Law::parse_all(text, "fuzzed").into_iter().flatten().take(2) {
        if prover.add_law(&law).is_ok() {
            _ = prover.prove(law.claim());
        }
    }
});
