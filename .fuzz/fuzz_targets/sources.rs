//! A file that is read by its shape must come back whole if nothing matches, and a renaming must be one that can be undone.
//! No other change may panic, nor may learning one.

#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use hornlab::{Dialect, Limits, Refactoring, SourceFile};

const SCHEMES: [&str; 8] = [
    "replace(X, {p(no_such_name) => other.})",
    "replace(X, {p(..B) => a_new_name(..B).})",
    "replace(X, {a_new_name(..B) => p(..B).})",
    "replace(X, {p(U,V) => p(V,'*'(U,'+T'),(U,V)). q(U) => r(U) & s(U).})",
    "replace(X, {p(U) => U. q(U,V) => {}. a => '-'(b).})",
    "rewrite(X, {H :- p(..C), ..B => H :- ..B.})",
    "rewrite(X, {H :- p(U), ..B => H :- q(U), p(U), ..B, a.})",
    "rewrite(X, {p(U) :- ..B +> '#false' :- ..B, q(U). a :- ..B => 0 if b.}) | {c :- a.}",
];

static CHANGES: LazyLock<[Refactoring; 8]> = LazyLock::new(|| {
    SCHEMES.map(|scheme| Refactoring::from_scheme(&scheme.parse().unwrap()).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [idle, renaming, undoing, others @ ..] = &*CHANGES;
    let limits = Limits::default().with_size(10_000);
    for dialect in [Dialect::Clingo, Dialect::Prolog, Dialect::Souffle] {
        let read = |bytes: &[u8]| SourceFile::read(bytes, "fuzzed".as_ref(), Some(dialect));
        let Ok(file) = read(bytes) else { continue };
        assert_eq!(file.to_bytes(), bytes);
        if file.text().contains("no_such_name") || file.text().contains("a_new_name") {
            continue;
        }
        assert_eq!(idle.apply(&file, &limits).unwrap().to_bytes(), bytes);
        let renamed = read(&renaming.apply(&file, &limits).unwrap().to_bytes()).unwrap();
        let back = undoing.apply(&renamed, &limits).unwrap();
        // A name loses quotes that it does not need, and an operator becomes a call. After that, nothing changes.
        let back = read(&back.to_bytes()).unwrap();
        assert_eq!(
            renaming.apply(&back, &limits).unwrap().text(),
            renamed.text()
        );
        for (number, change) in others.iter().enumerate() {
            let Ok(edited) = change.apply(&file, &limits) else {
                continue;
            };
            assert_eq!(
                edited.diff("fuzzed").is_empty(),
                edited.text() == file.text()
            );
            let new = read(&edited.to_bytes());
            // Learning is slow, so only some inputs try it.
            if let (Ok(new), true) = (new, number == bytes.len() % 50) {
                let limits = limits.clone().with_time(Duration::from_millis(5));
                if let Some(learnt) = Refactoring::learn(&[(&file, &new)], &limits).unwrap() {
                    learnt
                        .scheme()
                        .to_string()
                        .parse::<hornlab::Term>()
                        .unwrap();
                    _ = learnt.apply(&file, &limits);
                }
            }
        }
    }
});
