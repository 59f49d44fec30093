//! The one ranked list of `solve`, `justify` and `infer`.

use hornlab::{Answer, Outcome, Scope};

use crate::analogies::analogist;
use crate::program;

fn solve(texts: [&str; 3]) -> Vec<Answer> {
    analogist()
        .solve(texts.map(program).each_ref())
        .unwrap()
        .answers
}

fn infer(before: &str, after: &str) -> Vec<(String, usize)> {
    let best = analogist()
        .infer(&[(&program(before), &program(after))])
        .unwrap()
        .answers
        .remove(0);
    best.steps
        .iter()
        .map(|step| (step.scheme.to_string(), step.rules))
        .collect()
}

#[test]
fn a_paste_never_undoes_and_an_empty_program_is_not_offered_by_chance() {
    let done = "{a :- x. b :- y. c :- z.}";
    assert_eq!(
        solve(["{a :- x.}", "{a :- x. b :- y.}", done])[0].s,
        Some(program(done))
    );
    let answers = solve([
        "{bus :- pass. cab :- cash. cab :- card, app.}",
        "{bus :- pass.}",
        "{cab :- voucher. tram :- token.}",
    ]);
    assert_eq!(answers[0].s, Some(program("{tram :- token.}")));
    assert!(
        answers
            .iter()
            .all(|answer| !answer.s.as_ref().unwrap().is_empty())
    );
}

#[test]
fn a_change_is_told_in_the_words_of_the_third_program_inside_terms_too() {
    let best = solve([
        "{pulls(sun,earth). heavy(sun). orbits(earth,sun) :- pulls(sun,earth).}",
        "{pulls(sun,earth). heavy(sun). orbits(earth,sun) :- pulls(sun,earth). light(earth) :- heavy(sun), far.}",
        "{binds(core,shell). dense(core). circles(shell,core) :- binds(core,shell).}",
    ])
    .remove(0);
    let expected = "{binds(core,shell). dense(core). circles(shell,core) :- binds(core,shell). light(shell) :- dense(core), far.}";
    assert_eq!((best.is_across, best.s), (true, Some(program(expected))));
}

#[test]
fn a_near_tie_comes_with_what_tells_the_answers_apart() {
    let programs = [
        "{a :- x, y. b :- x, y. c :- z.}",
        "{a :- n, x, y. b :- n, x, y. c :- z.}",
        "{d :- x. e :- y.}",
    ]
    .map(program);
    let found = analogist().with_top(1).solve(programs.each_ref()).unwrap();
    let first = found.answers[0].s.clone().unwrap();
    assert!(
        found.answers[0]
            .doubts
            .iter()
            .any(|doubt| doubt.to_string().contains("fits as well"))
    );
    let tie = found.tie.unwrap();
    assert!(
        tie.only_first
            .rules()
            .all(|rule| first.rules().any(|own| own == rule))
    );
    assert!(!tie.only_rival.is_empty() && tie.rival.s != Some(first));
}

#[test]
fn an_account_needs_evidence_and_undoes_nothing() {
    let step = |scheme: &str, rules| (scheme.to_owned(), rules);
    assert_eq!(
        infer(
            "{axe :- s, t. sign :- w.}",
            "{axe :- s, t. sign :- w. gate :- s, t.}"
        ),
        [step("X | {gate :- s, t.}", 1)]
    );
    assert_eq!(
        infer(
            "{all :- old_png, old_gif. old_gif :- w. old_png :- w.}",
            "{all :- zz_gif, aa_png. aa_png :- w. zz_gif :- w.}"
        ),
        [step(
            "rename(X, {old_gif :- zz_gif. old_png :- aa_png.})",
            3
        )]
    );
    assert_eq!(
        infer(
            "{a :- old. b :- old, x. c :- old, y. old :- z. k :- x.}",
            "{a :- new. b :- new, x. new :- z. k :- x.}"
        )
        .len(),
        2
    );
}

#[test]
fn under_ops_a_rewrite_is_used_only_if_it_is_named() {
    let [p, q, r, s] = ["{p(a)}", "{p(b)}", "{q(a)}", "{q(b)}"].map(program);
    let justify = |names: &[&str]| {
        analogist()
            .with_named_ops(names, &Scope::default())
            .unwrap()
            .justify([&p, &q, &r, &s])
            .unwrap()
    };
    assert!(
        justify(&["union", "diff"])
            .answers
            .iter()
            .all(|answer| !answer.f.to_string().contains("replace"))
    );
    let found = justify(&["replace"]);
    assert_eq!(
        (found.outcome, found.answers[0].f.to_string()),
        (Outcome::Holds, "replace(X, {a => b.})".to_owned())
    );
}
