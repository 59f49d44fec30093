//! Transitions that are read must be safe to learn from, and what is learnt must read back.

#![no_main]

use hornlab::{Learnt, Limits, Transitions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let learnt =
        Transitions::from_csv(bytes).and_then(|transitions| transitions.learn(&Limits::default()));
    if let Ok(Learnt::Program(program)) = learnt {
        assert_eq!(program.to_string().parse().as_ref(), Ok(&program));
    }
});
