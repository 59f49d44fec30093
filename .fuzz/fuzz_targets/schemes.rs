//! What is read must print as something that reads back the same, and must be safe to evaluate or prove.

#![no_main]

use std::time::Duration;

use hornlab::{Claim, ErrorKind, Limits, Notation, Prover, Term, Typeset};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let limits = Limits::default()
        .with_size(10_000)
        .with_time(Duration::from_millis(5));
    let prover = Prover::default().with_limits(limits.clone());
    let is_sound = |kind| !matches!(kind, ErrorKind::FalseLaw | ErrorKind::BadProof);
    if let Ok(term) = text.parse::<Term>() {
        for notation in [Notation::Ascii, Notation::Unicode] {
            assert_eq!(term.typeset(notation).parse().as_ref(), Ok(&term));
        }
        term.typeset(Notation::Latex);
        _ = term.evaluate(None, &limits);
        prover
            .simplify(&term)
            .inspect_err(|error| assert!(is_sound(error.kind()), "{error}"))
            .ok();
    }
    if let Ok(claim) = text.parse::<Claim>() {
        assert_eq!(claim.to_string().parse().as_ref(), Ok(&claim));
        prover
            .prove(&claim)
            .inspect_err(|error| assert!(is_sound(error.kind()), "{error}"))
            .ok();
    }
});
