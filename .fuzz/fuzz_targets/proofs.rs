//! A proof that replays without assumptions must have a claim that cannot be refuted.

#![no_main]

use std::time::Duration;

use hornlab::{CoqFile, Limits, Notation, Prover, Typeset, Verdict};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let limits = Limits::default()
        .with_size(10_000)
        .with_time(Duration::from_millis(20));
    let prover = Prover::default().with_limits(limits);
    let Ok(proof) = prover.verify(text) else {
        return;
    };
    proof.typeset(Notation::Latex);
    proof.to_json();
    _ = CoqFile::new(&Limits::default()).add("claim", &proof);
    if proof.assumptions().is_empty() {
        let verdict = prover
            .with_alphabet(proof.alphabet().cloned())
            .prove(proof.claim());
        assert!(
            !matches!(verdict, Ok(Verdict::Refuted(_))),
            "{}",
            proof.claim()
        );
    }
});
