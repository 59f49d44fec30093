//! Generated terms for `simplify`, each with the cost of a term that is known to do the same.

use hornlab::Term;

fn part(rng: &mut fastrand::Rng) -> String {
    let mut variable = || ["P", "Q", "R", "S", "T"][rng.usize(..5)];
    let one = variable();
    let other = variable();
    match rng.u8(..5) {
        0 => format!("bcompl({one})"),
        1 => format!("({one} [&] {other})"),
        2 => format!("({one} - {other})"),
        _ => one.to_owned(),
    }
}

fn in_context(pair: [String; 2], contexts: &[&str], rng: &mut fastrand::Rng) -> (Term, usize) {
    let context = contexts[rng.usize(..contexts.len())];
    let [long, short] = pair.map(|inner| {
        context
            .replace('#', &format!("({inner})"))
            .parse::<Term>()
            .unwrap()
    });
    (long, short.cost())
}

/// Instances of equivalences, beneath operators that keep them.
pub fn modulo(count: usize) -> Vec<(Term, usize)> {
    const EQUIVALENCES: [[&str; 2]; 8] = [
        ["x * z [|] y * z", "(x [|] y) * z"],
        ["z * x [|] z * y [|] z * (x [|] y)", "z * (x [|] y)"],
        ["(x | z) [|] (y | z)", "(x [|] y) | z"],
        ["x [|] y [|] x", "x [|] y"],
        ["(x [|] y) | x", "x"],
        ["reduce(x) | reduce(y)", "x | y"],
        ["(x * y) * z | x * (y * z)", "x * (y * z)"],
        ["bpow(x) [|] heads(x)", "heads(x)"],
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let case = |number: usize| {
        let [x, y, z] = [(); 3].map(|()| part(&mut rng));
        let pair = EQUIVALENCES[number % 8]
            .map(|side| side.replace('x', &x).replace('y', &y).replace('z', &z));
        in_context(
            pair,
            &["#", "# | U", "U * #", "# * U", "star(#)", "# [|] U"],
            &mut rng,
        )
    };
    (0..count).map(case).collect()
}

/// Two edits of one kind, which one edit with a new literal does as well.
pub fn merged(count: usize) -> Vec<(Term, usize)> {
    const EDITS: [[&str; 2]; 8] = [
        [
            "guard(guard(X, {@1 :- @2}), {@1 :- @3})",
            "guard(X, {@1 :- @2, @3})",
        ],
        [
            "guard(guard(X, {@1 :- @2}), {@3 :- @4})",
            "guard(X, {@1 :- @2. @3 :- @4})",
        ],
        [
            "unfold(unfold(X, {@1 :- @2}), {@3 :- @4})",
            "unfold(X, {@1 :- @2. @3 :- @4})",
        ],
        [
            "rename(rename(X, {@1 :- @2}), {@3 :- @4})",
            "rename(X, {@1 :- @2. @3 :- @4})",
        ],
        ["(X - {@1 :- @2}) - {@3}", "X - {@1 :- @2. @3}"],
        [
            "(X [|] square({@1})) [|] square({@2})",
            "X [|] square({@1, @2})",
        ],
        [
            "hreduct(hreduct(X, {@1, @2}), {@2, @3})",
            "hreduct(X, {@2})",
        ],
        [
            "breduct(breduct(X, {@1, @2, @3}), {@2, @3, @4})",
            "breduct(X, {@2, @3})",
        ],
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let case = |number: usize| {
        let mut atoms = ["a", "b", "c", "d"];
        rng.shuffle(&mut atoms);
        let filled = |side: &str| {
            (1..)
                .zip(atoms)
                .fold(side.to_owned(), |side, (place, atom)| {
                    side.replace(&format!("@{place}"), atom)
                })
        };
        in_context(
            EDITS[number % 8].map(filled),
            &["#", "# | U", "U * #", "bcompl(#)"],
            &mut rng,
        )
    };
    (0..count).map(case).collect()
}
