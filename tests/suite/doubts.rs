//! How far an answer generalises, and what it says is thin about it.

use hornlab::Answer;

use crate::analogies::{analogist, best_only};
use crate::cases::rows;
use crate::program;
use crate::records::{records, tidied_records};

fn first_answer(texts: [&str; 3]) -> Answer {
    let programs = texts.map(program);
    let found = best_only()
        .without_lists_by_cost()
        .solve(programs.each_ref());
    found.unwrap().answers.remove(0)
}

fn doubts_of(answer: &Answer) -> Vec<String> {
    answer.doubts.iter().map(ToString::to_string).collect()
}

#[test]
fn a_step_goes_no_further_than_the_evidence() {
    for [p, q, r, s] in [
        [
            "{needs(zip,v1). needs(tar,v5).}",
            "{needs(zip,v2). needs(tar,v5).}",
            "{needs(zip,v1). needs(ssl,v1).}",
            "{needs(zip,v2). needs(ssl,v1).}",
        ],
        [
            "{a :- x, over(7). b :- over(7).}",
            "{a :- x, over(6). b :- over(6).}",
            "{c :- over(7). d :- over(3). e :- under(7).}",
            "{c :- over(6). d :- over(3). e :- under(7).}",
        ],
        [
            "{a :- k, x. b :- k.}",
            "{a :- n. b :- n.}",
            "{c :- k, y. d :- z.}",
            "{c :- n. d :- z.}",
        ],
        [
            "{a :- k. b :- k, x. c :- x.}",
            "{c :- x.}",
            "{d :- k. k :- y. e :- y.}",
            "{k :- y. e :- y.}",
        ],
        [
            "{is(a,both). is(b,hot). is(b,wet).}",
            "{is(a,hot). is(a,wet). is(b,hot). is(b,wet).}",
            "{is(c,both). is(d,dry).}",
            "{is(c,hot). is(c,wet). is(d,dry).}",
        ],
    ] {
        let answer = first_answer([p, q, r]);
        assert_eq!(answer.s, Some(program(s)), "{}", answer.f);
    }
}

#[test]
fn each_kind_of_doubt_names_what_it_is_about() {
    for [p, q, r, words] in [
        [
            "{a :- x.}",
            "{a :- x. b :- y.}",
            "{c :- z.}",
            "Nothing was learnt: F only adds {b :- y.}",
        ],
        [
            "{a :- k. b :- k, x.}",
            "{a :- n. b :- n, x. u :- v. w :- t, y.}",
            "{c :- k.}",
            "so F only adds {u :- v. w :- t, y.}",
        ],
        [
            "{p(a)}",
            "{p(b)}",
            "{q(a)}",
            "`replace(X, {a => b.})` rests on one rule",
        ],
        [
            "{n(a,10), n(b,25), n(c,4)}",
            "{n(a,17), n(b,3), n(c,90)}",
            "{n(a,10), n(b,25), n(c,4), n(d,6)}",
            "is a table of single cases",
        ],
        [
            "{a :- k. b :- k, x. c :- x.}",
            "{a :- n. b :- n, x. c :- x.}",
            "{u}",
            "changes nothing in R",
        ],
        [
            "{vip(a). pay(a,1). pay(b,2).}",
            "{vip(a). pay(a,1). pay(b,2). tip(a,1,a). tip(b,2,a).}",
            "{pay(c,5)}",
            "S gets `a` from P",
        ],
        [
            "{e(a,b), e(b,c), e(x,y), e(y,z)}",
            "{e(a,b), e(b,c), e(x,y), e(y,z), e(a,c), e(x,z)}",
            "{e(p,q), e(q,r), e(r,s)}",
            "meant to be repeated",
        ],
        [
            "{w(a,1), w(b,3), w(c,20), w(d,31)}",
            "{w(c,20), w(d,31)}",
            "{w(e,2), w(f,40)}",
            "draws a line at",
        ],
        [
            "{in(a,k), in(b,k), in(c,m)}",
            "{in(a,n), in(b,n), in(c,m)}",
            "{in(d,k), of(k)}",
            "was seen only with `in`",
        ],
        [
            "{job(a), job(b), state(a,done), state(b,done)}",
            "{past(a), past(b), state(a,done), state(b,done)}",
            "{job(c), job(d), state(c,done), state(d,new)}",
            "was seen only with `done`, and changes {job(d)}",
        ],
        [
            "{o :- s, g. g :- m.}",
            "{o :- s, g. g :- m. s :- m.}",
            "{t :- c, p. p :- e.}",
            "Which names correspond is a guess",
        ],
    ] {
        let doubts = doubts_of(&first_answer([p, q, r]));
        assert!(
            doubts.iter().any(|doubt| doubt.contains(words)),
            "{words}: {doubts:#?}"
        );
    }
}

#[test]
fn a_paste_that_serves_two_examples_is_not_doubted() {
    let [p, q, r, s] = [
        "{a :- x.}",
        "{a :- x. b :- y.}",
        "{c :- z.}",
        "{c :- z. b :- y.}",
    ]
    .map(program);
    let doubts = |pairs: &[_]| doubts_of(&best_only().infer(pairs).unwrap().answers[0]);
    assert_eq!(doubts(&[(&p, &q), (&r, &s)]), [""; 0]);
    assert!(doubts(&[(&p, &q)])[0].starts_with("Nothing was learnt"));
}

#[test]
fn an_answer_across_brings_no_rule_of_p_into_r() {
    let programs = [
        "{kind(kvm,bool). log :- kvm. on(kvm) :- x86.}",
        "{kind(kvm,bool). log :- kvm. on(kvm) :- bare, x86.}",
        "{kind(xen,bool). log :- xen. on(xen) :- arm.}",
    ];
    let found = analogist()
        .with_top(10)
        .solve(programs.map(program).each_ref())
        .unwrap();
    assert_eq!(
        found.answers[0].s,
        Some(program(
            "{kind(xen,bool). log :- xen. on(xen) :- arm, bare.}"
        ))
    );
    assert!(found.answers.iter().all(|answer| !answer.is_across));
}

#[test]
fn a_given_program_wins_a_tie() {
    let [p, q, r, s] = [
        "{a :- u. b :- v. c :- u, w.}",
        "{a :- u. b :- v.}",
        "{d :- w. e :- u, v.}",
        "{e :- u, v.}",
    ]
    .map(program);
    let analogist = best_only().with_given("Known", &program("{u, v}")).unwrap();
    let found = analogist.infer(&[(&p, &q), (&r, &s)]).unwrap();
    assert_eq!(found.answers[0].f.to_string(), "breduct(X, Known)");
}

#[test]
fn the_answers_are_the_same_without_the_lists_by_cost() {
    let quick = analogist().without_lists_by_cost();
    for row in rows("stories") {
        let [p, q, r, s] = [1, 2, 3, 4].map(|column| program(&row[column]));
        let [full, alone] = [&analogist(), &quick].map(|own| own.solve([&p, &q, &r]).unwrap());
        assert_eq!(
            format!("{:?}", full.answers),
            format!("{:?}", alone.answers)
        );
        assert!(alone.solutions.is_empty());
        let [full, alone] =
            [&analogist(), &quick].map(|own| own.justify([&p, &q, &r, &s]).unwrap());
        assert_eq!(
            format!("{:?}", full.answers),
            format!("{:?}", alone.answers)
        );
        assert_eq!(full.outcome, alone.outcome);
    }
}

#[test]
fn nothing_is_learnt_from_unrelated_programs() {
    let texts = [1, 2, 3].map(|seed| format!("{{{}}}", records(100, seed)));
    let answer = first_answer(texts.each_ref().map(String::as_str));
    assert!(answer.is_pasted, "{}", answer.f);
    assert!(answer.doubts[0].is_nothing_learnt());
}

#[test]
fn two_steps_on_twenty_thousand_rules_are_learnt_and_not_pasted() {
    let [p, r] = [1, 2].map(|seed| records(20_000, seed));
    let [q, s] = [&p, &r].map(|text| tidied_records(text));
    let [p, q, r, s] = [p, q, r, s].map(|text| format!("{{{text}}}"));
    let answer = first_answer([&p, &q, &r]);
    assert!(answer.s == Some(program(&s)), "{:?}", answer.doubts);
    assert_eq!(answer.doubts, []);
}
