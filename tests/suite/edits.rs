//! Analogies between rule bases that differ by everyday edits.

use hornlab::{Op, Program, Solutions};

use crate::analogies::{analogist, best_only};
use crate::justified::assert_justifies;
use crate::program;

fn solve(texts: [&str; 3]) -> Solutions {
    analogist().solve(texts.map(program).each_ref()).unwrap()
}

#[test]
fn a_renaming_beats_a_paste_which_is_marked() {
    let found = solve([
        "{borrow :- member. fine :- late.}",
        "{borrow :- sub. fine :- late.}",
        "{vote :- member, adult.}",
    ]);
    let first = &found.solutions[0];
    assert_eq!(
        (&first.s, first.is_pasted),
        (&program("{vote :- adult, sub.}"), false)
    );
    assert_eq!(
        first.justification.f_short.to_string(),
        "rename(X, {member :- sub.})"
    );
    let pasted = program("{borrow :- member. borrow :- sub. vote :- adult, member.}");
    assert!(
        found
            .solutions
            .iter()
            .any(|solution| solution.s == pasted && solution.is_pasted)
    );
}

#[test]
fn a_change_that_cannot_be_undone_is_carried_one_way() {
    let found = solve([
        "{a :- x, fee. b :- y, fee. c :- z, fee. d :- x.}",
        "{a :- x. b :- y. c :- z. d :- x.}",
        "{a :- y. d :- fee, z. e :- fee, x. e :- y.}",
    ]);
    assert_eq!(
        found.one_way.unwrap().s,
        program("{a :- y. d :- z. e :- x. e :- y.}")
    );
}

#[test]
fn a_story_in_other_words_is_carried_across() {
    let p = "{orbits :- sun, gravity. gravity :- mass.}";
    let r = "{orbits :- core, gravity. gravity :- mass.}";
    let long = solve([
        p,
        "{orbits :- sun, gravity. gravity :- mass. sun :- mass, hot. light :- sun, hot, near.}",
        r,
    ]);
    let expected =
        "{orbits :- core, gravity. gravity :- mass. core :- mass, hot. light :- core, hot, near.}";
    assert_eq!(long.across.unwrap().s, program(expected));
    let q = "{orbits :- sun, gravity. gravity :- mass. sun :- mass.}";
    let short = solve([p, q, "{circles :- core, pull. pull :- charge.}"]);
    assert_eq!(
        short.reworded.unwrap().s,
        program("{circles :- core, pull. pull :- charge. core :- charge.}")
    );
    assert!(short.across.is_none(), "it is longer than the paste");
}

#[test]
fn an_edit_is_used_under_ops_only_if_it_is_named() {
    let [p, q]: [Program; 2] = [
        "{a :- old, x. b :- old, y. c :- old. old :- y.}",
        "{a :- new, x. b :- new, y. c :- new. new :- y.}",
    ]
    .map(program);
    let short = |ops: &[Op]| {
        best_only()
            .with_ops(ops)
            .infer(&[(&p, &q)])
            .unwrap()
            .justifications[0]
            .f_short
            .to_string()
    };
    assert_eq!(short(&[Op::Rename]), "rename(X, {old :- new.})");
    assert!(!short(&[Op::Compose, Op::Union]).contains("rename"));
}

#[test]
fn the_cap_on_cost_is_about_the_written_form() {
    let [p, q] = [
        "{a :- old, x. b :- old. old :- y.}",
        "{a :- new, x. b :- new. new :- y.}",
    ]
    .map(program);
    let found = analogist()
        .with_max_cost(8)
        .infer(&[(&p, &q)])
        .unwrap()
        .justifications;
    assert!(
        !found.is_empty() && found.iter().all(|justification| justification.cost <= 8),
        "{found:?}"
    );
}

#[test]
fn the_dual_is_written_out_too() {
    let programs = [
        "{a :- b, c. d :- a.}",
        "{b :- a. c :- a. a :- d.}",
        "{b :- d. c.}",
        "{d :- b. c.}",
    ];
    let [p, q, r, s] =
        &programs.map(|text| program(text).over(&"a, b, c, d".parse().unwrap()).unwrap());
    let best = best_only()
        .infer(&[(p, q), (r, s)])
        .unwrap()
        .justifications
        .remove(0);
    assert_justifies(&best, [p, q, r, s]);
    assert_eq!(best.f_short.to_string(), "dual(X)");
}
