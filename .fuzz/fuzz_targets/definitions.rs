#![no_main]

use hornlab::{Limits, Scope, Term};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut scope = Scope::default();
    if scope.define_all(text).is_err() {
        return;
    }
    let program: Term = "{a. b :- a. c :- a, b.}".parse().unwrap();
    for definition in scope.definitions() {
        let term = definition.apply(&vec![program.clone(); definition.arity()]);
        _ = term.and_then(|term| term.evaluate(None, &Limits::default().with_size(10_000)));
    }
});
