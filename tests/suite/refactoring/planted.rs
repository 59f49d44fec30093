//! Seeded properties of generated files.

use hornlab::{Program, Term};

use super::sources::{AS_IT_WAS, CHANGES, LANGUAGES, Source};
use super::{edited, given, learnt, read};
use crate::{evaluated, unhurried};

#[test]
fn a_file_comes_back_byte_for_byte_when_nothing_matches() {
    // The last two have words of the files, so that their statements are parsed.
    let schemes = [
        "replace(X, {no_such_name => other.})",
        "replace(X, {d(U,V,W) => other. p1(U,9) => other.})",
        "rewrite(X, {H :- d(U), d(U,U), ..B => H :- ..B.})",
    ];
    for language in LANGUAGES {
        for seed in 0..20 {
            let text = Source::new(language, seed, 4, AS_IT_WAS).text(60);
            let file = read(language, &text).unwrap();
            for scheme in schemes {
                let edited = given(scheme).apply(&file, &unhurried()).unwrap();
                assert_eq!(edited.to_bytes(), text.as_bytes());
                assert_eq!(edited.changed_statements(), 0);
                assert_eq!(edited.diff("file"), b"");
                assert_eq!(edited.remarks(), [], "each statement is of a known kind");
            }
        }
    }
}

#[test]
fn a_given_change_edits_its_atoms_and_no_other_byte() {
    for language in LANGUAGES {
        // The last file has several sections.
        for (seed, lines) in (0..10).map(|seed| (seed, 60)).chain([(10, 9000)]) {
            let source = |spelling| Source::new(language, seed, 4, spelling).text(lines);
            for (scheme, spelling) in CHANGES {
                assert!(
                    edited(&given(scheme), language, &source(AS_IT_WAS)) == source(spelling),
                    "{language} {seed} {scheme}"
                );
            }
        }
    }
}

#[test]
fn a_planted_change_is_learnt_without_doubts() {
    for language in LANGUAGES {
        for seed in 0..3 {
            let source = |spelling| Source::new(language, seed, 5, spelling).text(80);
            for (scheme, spelling) in CHANGES {
                let change = learnt(language, &source(AS_IT_WAS), &source(spelling)).unwrap();
                assert_eq!(change.scheme().to_string(), scheme, "{language} {seed}");
                assert_eq!(change.doubts(), [], "{language} {seed} {scheme}");
            }
        }
    }
}

#[test]
fn a_ground_file_becomes_what_the_evaluator_gives() {
    const ATOMS: [&str; 8] = ["a", "b", "c", "p(a)", "p(b)", "q(a,1)", "q(b,2)", "r(p(c))"];
    let schemes = [
        "replace(X, {a => b. b => a.})",
        "replace(X, {q(U,N) => q(N+1,U).})",
        "replace(X, {c => {}.})",
        "replace(X, {q(U,N) => s(U) & t(N).})",
        "replace(X, {q(U,N) +> s(U).})",
        "replace(X, {q(U,N) => s(U) if N > 1.})",
        "rewrite(X, {H :- p(U), ..B => H :- s(U), ..B.})",
        "rewrite(X, {H :- p(U), q(U,N), ..B => H :- ..B.})",
        "rewrite(X, {p(U) :- ..B +> s(U) :- c, ..B.})",
        "rewrite(X, {q(U,N) :- ..B => 0 unless p(U) :- ..C.})",
        "rename(X, {a :- b, c.})",
        "unfold(X, {a :- b, c.})",
        "guard(X, {a :- c.})",
        "hreduct(X, A - {a}) | {a :- b.}",
        "breduct(X - {b. a :- c.}, A - {p(a)})",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let mut rule = |_| {
            let head = ATOMS[rng.usize(..ATOMS.len())];
            let body = Vec::from_iter(ATOMS.into_iter().filter(|_| rng.u8(..5) == 0));
            if body.is_empty() {
                format!("{head}.\n")
            } else {
                format!("{head} :- {}.\n", body.join(", "))
            }
        };
        let text = String::from_iter((0..8).map(&mut rule));
        let program =
            |text: &str| Program::read(text.as_bytes(), "file.lp".as_ref(), None).unwrap();
        for scheme in schemes {
            let closed = scheme
                .parse::<Term>()
                .unwrap()
                .substitute("X", &Term::from(&program(&text)))
                .unwrap();
            let wanted = evaluated(&closed.to_string()).unwrap();
            let found = program(&edited(&given(scheme), "lp", &text));
            assert_eq!(found.to_string(), wanted.to_string(), "{scheme} on\n{text}");
        }
    }
}
