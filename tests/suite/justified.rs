//! Checks of an analogy by the evaluator, as a reader would make them.

use hornlab::{Alphabet, Justification, Limits, Program, Term};

pub fn apply(scheme: &Term, x: &Program, alphabet: &Alphabet) -> Program {
    scheme
        .substitute("X", &x.into())
        .unwrap()
        .evaluate(Some(alphabet), &Limits::default().without_clock())
        .unwrap()
}

pub fn assert_justifies(found: &Justification, [p, q, r, s]: [&Program; 4]) {
    let maps =
        |scheme, from, to: &Program| assert_eq!(&apply(scheme, from, p.alphabet()), to, "{scheme}");
    for f in [&found.f, &found.f_short] {
        maps(f, p, q);
        maps(f, r, s);
    }
    for g in found.g.iter().chain(&found.g_short) {
        maps(g, q, p);
        maps(g, s, r);
    }
    let written = format!("{} {:?}", found.f, found.g);
    assert!(
        ["dual", "unfold", "rename", "guard"]
            .iter()
            .all(|name| !written.contains(name)),
        "{written}"
    );
    assert!(found.short_cost <= found.cost);
}

/// P, Q, R and S of a row that starts with their alphabet.
pub fn programs_of(row: &[String]) -> [Program; 4] {
    let alphabet = row[0].parse().unwrap();
    [1, 2, 3, 4].map(|column| {
        let program: Program = row[column].parse().unwrap();
        program.over(&alphabet).unwrap()
    })
}
