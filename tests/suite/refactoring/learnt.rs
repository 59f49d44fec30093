//! What is learnt from examples, and when that is in doubt.

use hornlab::{Refactoring, Scope};

use super::{Case, cases, edited, learnt, read};
use crate::unhurried;

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

fn scheme(language: &str, old: &str, new: &str) -> String {
    learnt(language, old, new).unwrap().scheme().to_string()
}

fn doubts(change: &Refactoring) -> String {
    change.doubts().iter().map(ToString::to_string).collect()
}

fn finished(language: &str, old: &str, begun: &str) -> (String, bool) {
    let files = [old, begun].map(|text| read(language, text).unwrap());
    let change = Refactoring::learn_unfinished(&[(&files[0], &files[1])], &unhurried())
        .unwrap()
        .unwrap();
    let result = change.apply(&files[1], &unhurried()).unwrap();
    (
        result.text().to_owned(),
        !change.doubts().is_empty() || !result.doubts().is_empty(),
    )
}

/// A new literal may get a line of its own where the case has none.
fn is_same_but_for_layout(found: &str, wanted: &str) -> bool {
    let code = |text: &str| {
        text.lines()
            .map(|line| without_blanks(line.split("//").next().unwrap()))
            .collect::<String>()
    };
    found == wanted || found.lines().count() > wanted.lines().count() && code(found) == code(wanted)
}

#[test]
fn each_case_is_carried_over_and_its_saved_change_does_the_same() {
    for Case {
        name,
        language,
        texts: [p, q, r, s],
    } in cases()
    {
        let change = learnt(&language, &p, &q).unwrap_or_else(|| panic!("{name}"));
        let found = edited(&change, &language, &r);
        assert!(is_same_but_for_layout(&found, &s), "{name}:\n{found}");

        let mut scope = Scope::default();
        for definition in change
            .to_worksheet()
            .lines()
            .filter(|line| line.contains("(X) = ") && !line.starts_with('%'))
        {
            scope.define(definition).unwrap();
        }
        let saved = Refactoring::from_scheme(&scope.term("F(X)").unwrap()).unwrap();
        assert_eq!(edited(&saved, &language, &r), found, "{name}");
    }
}

#[test]
fn each_case_is_finished_from_its_first_half_or_is_in_doubt() {
    let mut missed = Vec::new();
    for Case {
        name,
        language,
        texts: [p, q, r, s],
    } in cases()
    {
        let (found, has_doubts) = finished(&language, &(p + &r), &(q.clone() + &r));
        if !is_same_but_for_layout(&found, &(q + &s)) {
            assert!(has_doubts, "{name}:\n{found}");
            missed.push(name);
        }
    }
    // Only the statements that stay can show that `tile` goes beside `laid` alone.
    assert_eq!(missed, ["drop the redundant tile(T) next to laid(T,_)"]);
}

#[test]
fn what_is_done_already_is_not_done_again() {
    let old = "e(a,b). e(c,d). e(f,g). e(h,i).";
    assert_eq!(
        finished("lp", old, "e(b,a). e(c,d). e(g,f). e(h,i).").0,
        "e(b,a). e(d,c). e(g,f). e(i,h)."
    );
    let half = finished(
        "lp",
        "a :- p(1). c :- p(4). b :- p(2), p(3).",
        "a :- q(1). c :- q(4). b :- q(2), p(3).",
    );
    assert_eq!(half.0, "a :- q(1). c :- q(4). b :- q(2), q(3).");
    let new = "e(b,a). e(d,c). e(g,f). e(i,h).";
    assert_eq!(edited(&learnt("lp", old, new).unwrap(), "lp", new), new);
}

#[test]
fn the_names_of_variables_and_the_layout_are_no_evidence() {
    assert!(
        learnt(
            "lp",
            "a(X) :- b(X). c(X) :- d(X), e(X).",
            "a(A) :-\n b(A). % new\nc(Y) :- e(Y), d(Y)."
        )
        .is_none()
    );
    assert!(learnt("pl", "p(X,Y) :- q(X,Y).", "p(Y,X) :- q(Y,X).").is_none());
    assert!(learnt("lp", "a.", "a. b :- c.").is_none());
    let renamed = scheme(
        "lp",
        "a(X) :- old(X,Y), b(Y). c(X) :- old(X,X).",
        "a(A) :- new(B,A), b(B). c(K) :- new(K,K).",
    );
    assert_eq!(renamed, "replace(X, {old(U,V) => new(V,U).})");
    assert_eq!(
        scheme("pl", "k(r(_A, _B)).", "k(r(_B, _A))."),
        "replace(X, {r(U,V) => r(V,U).})"
    );
}

#[test]
fn a_variable_that_a_step_brings_in_is_of_the_kind_that_the_example_shows() {
    let other = "d(T) :- on(T), on(1).";
    for (old, new, wanted) in [
        (
            "a(X) :- on(X). b(Y) :- on(Y), c.",
            "a(X) :- on(X,T), t(T). b(Y) :- on(Y,S), t(S), c.",
            "d(T) :- on(T,T1), t(T1), on(1,T2), t(T2).",
        ),
        (
            "on(X) :- on(f(X)). on(2) :- c, on(3).",
            "on(X,T) :- on(f(X),T). on(2,T) :- c, on(3,T).",
            "d(T) :- on(T,T1), on(1,T1).",
        ),
        (
            "a(T) :- on(2). b :- c(T), on(3).",
            "a(T) :- on(2,T). b :- c(T), on(3,T).",
            "d(T) :- on(T,T), on(1,T).",
        ),
        (
            "a :- on(2). b :- c, on(3).",
            "a :- on(2,Z). b :- c, on(3,Z).",
            "d(T) :- on(T,Z), on(1,Z1).",
        ),
        (
            "a :- on(2), on(4). b :- c, on(3).",
            "a :- on(2,S), t(S), on(4,S). b :- c, on(3,S), t(S).",
            "d(T) :- on(T,S), t(S), on(1,S).",
        ),
        (
            "a :- on(_). b :- on(_), c.",
            "a :- on(_,_). b :- on(_,_), c.",
            "d(T) :- on(T,_), on(1,_).",
        ),
    ] {
        assert_eq!(
            edited(&learnt("lp", old, new).unwrap(), "lp", other),
            wanted,
            "{new}"
        );
    }
}

#[test]
fn a_step_goes_as_far_as_the_evidence() {
    for (language, old, new, wanted) in [
        (
            "lp",
            "a(X) :- s(X,open). b :- s(1,open).",
            "a(X) :- o(X). b :- o(1).",
            "replace(X, {s(U,open) => o(U).})",
        ),
        (
            "lp",
            "a :- p(1,_). b :- p(2,_).",
            "a :- p(1). b :- p(2).",
            "replace(X, {p(U,V) => p(U).})",
        ),
        (
            "lp",
            "a :- p(1,_). b :- p(2,_).",
            "a :- q(1). b :- q(2).",
            "replace(X, {p(U,'_') => q(U).})",
        ),
        (
            "lp",
            "a :- 0 < n. b :- c, 0 < n.",
            "a :- 0 <= n. b :- c, 0 <= n.",
            "replace(X, {'<'(0,n) => '<='(0,n).})",
        ),
        (
            "lp",
            "a(@c(\"\",1)). b(@c(\"\",2,3)).",
            "a(@c(1)). b(@c(2,3)).",
            "replace(X, {'@c'(\"\",..Rest) => '@c'(..Rest).})",
        ),
        (
            "lp",
            "p(1). q(2). a :- p(X), not q(X).",
            "q(1). p(2). a :- q(X), not p(X).",
            "replace(X, {q(U) => p(U). p(U) => q(U).})",
        ),
        (
            "dl",
            "w(a,b,c,d,e,f,g,h,i,j) :- v(a). u(a) :- w(a,1,2,3,4,5,6,7,8,9).",
            "w(j,b,c,d,e,f,g,h,i,a) :- v(a). u(a) :- w(9,1,2,3,4,5,6,7,8,a).",
            "replace(X, {w(U,V,W,Y,Z,T,S,U7,U8,U9) => w(U9,V,W,Y,Z,T,S,U7,U8,U).})",
        ),
    ] {
        assert_eq!(scheme(language, old, new), wanted);
    }
    let for_rules = learnt(
        "pl",
        "a :- x. b :- y, z. c :- w. d.",
        "a :- t, x. b :- t, y, z. c :- t, w. d.",
    )
    .unwrap();
    assert_eq!(
        edited(&for_rules, "pl", ":- k. e :- p, q. f."),
        ":- k. e :- t, p, q. f."
    );
}

#[test]
fn a_change_to_a_literal_holds_under_negation_and_in_heads_unless_the_example_shows_otherwise() {
    let other = "p(3). c :- not p(4), p(5). k(p(6)).";
    let change = learnt(
        "lp",
        "a :- p(1). b :- p(2). k(p(1)). j(p(2)).",
        "a :- q(1). b :- q(2). k(p(1)). j(p(2)).",
    )
    .unwrap();
    assert_eq!(
        edited(&change, "lp", other),
        "q(3). c :- not q(4), q(5). k(p(6))."
    );
    let change = learnt(
        "lp",
        "a :- p(1). b :- p(2). p(7). p(8).",
        "a :- q(1). b :- q(2). p(7). p(8).",
    )
    .unwrap();
    assert_eq!(
        edited(&change, "lp", other),
        "p(3). c :- not q(4), q(5). k(p(6))."
    );
}

#[test]
fn other_edits_of_the_example_are_named_and_not_carried_over() {
    let old = "a :- old(1).\nb :- old(2), x.\nc :- old(3).\nd :- x, y.\ne :- x, y, w.\n";
    let new =
        "a :- new(1).\nb :- new(2), x.\nc :- new(3).\nd :- x.\ne :- x, y, w.\nf(Z) :- g(Z).\n";
    let change = learnt("lp", old, new).unwrap();
    assert_eq!(
        change.scheme().to_string(),
        "replace(X, {old(U) => new(U).})"
    );
    let doubts = doubts(&change);
    assert!(
        doubts.contains("line 4: the example changes more")
            && doubts.contains("line 6: what the example adds"),
        "{doubts}"
    );
}

#[test]
fn a_second_example_lifts_the_doubt_about_one_case() {
    let files = [
        "a :- old(1).",
        "a :- new(1).",
        "old(X) :- b(X).",
        "new(X) :- b(X).",
    ]
    .map(|text| read("lp", text).unwrap());
    let examples = [(&files[0], &files[1]), (&files[2], &files[3])];
    let learn = |examples| Refactoring::learn(examples, &unhurried()).unwrap().unwrap();
    assert!(doubts(&learn(&examples[..1])).contains("rests on one rule"));
    assert_eq!(doubts(&learn(&examples)), "");
}

#[test]
fn a_rival_is_a_doubt_only_where_it_does_otherwise() {
    let change = learnt(
        "lp",
        "a(X) :- p(X,red). b(Y) :- p(Y,red).",
        "a(X) :- p(X,red), ok(X). b(Y) :- p(Y,red), ok(Y).",
    )
    .unwrap();
    for (text, count) in [("c(Z) :- p(Z,red).", 0), ("c(Z) :- p(Z,blue).", 1)] {
        let file = read("lp", text).unwrap();
        assert_eq!(
            change.apply(&file, &unhurried()).unwrap().doubts().len(),
            count,
            "{text}"
        );
    }
}

#[test]
fn nothing_is_learnt_from_files_that_have_nothing_to_do_with_each_other() {
    let all = cases();
    let joined = |some: &[Case]| String::from_iter(some.iter().map(|case| case.texts[0].as_str()));
    assert!(learnt("lp", &joined(&all[..3]), &joined(&all[3..6])).is_none());
}

#[test]
fn many_renamings_are_all_learnt() {
    let text = |prefix: &str| {
        String::from_iter(
            (0..24).map(|number| format!("{prefix}p{number}(1). a(X) :- {prefix}p{number}(X).\n")),
        )
    };
    let change = learnt("lp", &text(""), &text("my_")).unwrap();
    assert_eq!((change.steps().len(), doubts(&change)), (24, String::new()));
}
