//! What a given change makes of a text, to the byte.

use hornlab::{ErrorKind, Refactoring};

use super::{edited, given, read};
use crate::unhurried;

fn check(language: &str, scheme: &str, pairs: &[(&str, &str)]) {
    for (old, new) in pairs {
        assert_eq!(edited(&given(scheme), language, old), *new, "{scheme}");
    }
}

fn remarks(language: &str, scheme: &str, text: &str) -> String {
    let file = read(language, text).unwrap();
    let result = given(scheme).apply(&file, &unhurried()).unwrap();
    result.remarks().iter().map(ToString::to_string).collect()
}

#[test]
fn a_term_gets_the_parentheses_that_it_needs_and_loses_those_that_it_does_not() {
    check(
        "lp",
        "replace(X, {twice(U) => '*'(U,2).})",
        &[
            ("a(twice(A+B),twice(C)).", "a((A+B)*2,C*2)."),
            ("a(9/twice(A),-twice(1..2)).", "a(9/(A*2),-((1..2)*2))."),
        ],
    );
    check(
        "pl",
        "replace(X, {'*'(U,2) => twice(U).})",
        &[("a :- X is (A + B) * 2 + 1.", "a :- X is twice(A + B) + 1.")],
    );
    check(
        "pl",
        r"replace(X, {no(U) => '\\+'(U).})",
        &[(
            "a :- no((b, c)), X = no(d).",
            r"a :- \+ (b, c), X = (\+ d).",
        )],
    );
    check(
        "pl",
        "replace(X, {less(U,V) => '-'(U,V).})",
        &[("a(less(1,-2),less(b-c,d-e)).", "a(1 - -2,b-c-(d-e)).")],
    );
    check(
        "lp",
        "replace(X, {e(U,V) => e(V,U).})",
        &[("e((1;2),3).", "e(3,(1;2)).")],
    );
    check(
        "pl",
        "rewrite(X, {a :- ..B => a :- g, ..B.})",
        &[("a :- b ; c.", "a :- g, (b ; c).")],
    );
    check(
        "dl",
        "replace(X, {a(U) => ';'(a(U),b(U)).})",
        &[("h(x) :- a(x), c(x).", "h(x) :- (a(x) ; b(x)), c(x).")],
    );
}

#[test]
fn a_word_that_is_an_operator_in_some_library_is_written_as_a_call() {
    check(
        "pl",
        "replace(X, {at(U,V) => in(U,V).})",
        &[("at(1,2). a :- at(X,Y).", "in(1,2). a :- in(X,Y).")],
    );
    let declared = ":- op(200, xfx, to).\na(f(1) to 2).";
    check(
        "pl",
        "replace(X, {f(U) => '+'(U,1).})",
        &[(declared, &declared.replace("f(1)", "(1 + 1)"))],
    );
}

#[test]
fn a_term_that_moves_keeps_its_own_text_and_no_comment_is_lost() {
    check(
        "pl",
        "replace(X, {p(U,V) => p(V,U).})",
        &[(
            "p(f( 0x1F,'a' ), % one\n  [ b ]).",
            "p([ b ], % one\n  f( 0x1F,'a' )).",
        )],
    );
    check(
        "lp",
        "replace(X, {'not'('='(U,V)) => '!='(U,V).})",
        &[("a :- not %* why *% X = Y.", "a :-  %* why *% X != Y.")],
    );
    check(
        "pl",
        "replace(X, {p(U) => q(r(U)).})",
        &[("p(f(a, /* b */ c)).", "q(r(f(a, /* b */ c))).")],
    );
    check(
        "pl",
        "replace(X, {p(U) => q(U).})",
        &[("a :- 'p'(1), p(p(2)).", "a :- q(1), q(q(2)).")],
    );
}

#[test]
fn a_literal_goes_with_its_comma_and_with_a_line_that_it_has_to_itself() {
    check(
        "pl",
        "rewrite(X, {H :- log(U), ..B => H :- ..B.})",
        &[
            ("a :- log(1), b, log(2), log(3), c, log(4).", "a :- b, c."),
            (
                "a :-\n    b,   % stays\n    log(1).  % goes\n",
                "a :-\n    b.   % stays\n",
            ),
            (
                "a :-\n    % stays\n    log(1),\n    b.\n",
                "a :-\n    % stays\n    b.\n",
            ),
            (
                "a :- log(1). b --> log(2). :- log(3).",
                "a. b --> []. :- true.",
            ),
            (
                "a :- ( b -> log(1) ; c, log(2) ), nl, nl.",
                "a :- ( b -> true ; c ), nl, nl.",
            ),
        ],
    );
    check(
        "lp",
        "rewrite(X, {H :- d(U), ..B => H :- ..B.})",
        &[
            ("{ a(X) : d(X) } :- d(1). :- d(2).", "{ a(X) }. :- #true."),
            ("b :- c(X) : e(X); d(3), f.", "b :- c(X) : e(X); f."),
        ],
    );
}

#[test]
fn a_new_literal_stands_where_the_pattern_has_it_in_the_layout_of_its_body() {
    let text = "h :- a, m(1), z.";
    for (right, body) in [
        ("n, m(U), ..B", "a, n, m(1), z"),
        ("m(U), n, ..B", "a, m(1), n, z"),
        ("n, ..B, m(U)", "n, a, m(1), z"),
        ("m(U), ..B, n", "a, m(1), z, n"),
    ] {
        check(
            "pl",
            &format!("rewrite(X, {{H :- m(U), ..B => H :- {right}.}})"),
            &[(text, &format!("h :- {body}."))],
        );
    }
    check(
        "pl",
        "rewrite(X, {h :- ..B => h :- ..B, '!'.})",
        &[("h :-\n\ta.  % why\nh.", "h :-\n\ta,  % why\n\t!.\nh :- !.")],
    );
    check(
        "lp",
        "rewrite(X, {h :- ..B => h :- ..B, g.})",
        &[
            ("h :- a(X) : b(X).", "h :- a(X) : b(X); g."),
            ("h :- g, a.", "h :- g, a."),
        ],
    );
}

#[test]
fn prolog_goals_match_in_their_order() {
    let scheme = "rewrite(X, {H :- write(U), nl, ..B => H :- writeln(U), ..B.})";
    check(
        "pl",
        scheme,
        &[(
            "a :- write(1), write(2), nl, nl.",
            "a :- write(1), writeln(2), nl.",
        )],
    );
    assert!(remarks("pl", scheme, "a :- nl, write(1).").contains("another order"));
    check(
        "lp",
        scheme,
        &[("a :- nl, b, write(1).", "a :- writeln(1), b.")],
    );
    check(
        "pl",
        "rewrite(X, {H :- p(U), q(U), ..B => H :- r(U), ..B.})",
        &[("a :- p(X), b, q(X).", "a :- r(X), b.")],
    );
}

#[test]
fn no_variable_is_captured_and_no_two_anonymous_ones_are_the_same() {
    let text = "a(T) :- on(T), on(T1).";
    check(
        "lp",
        "replace(X, {on(U) => on(U,'+T').})",
        &[(text, "a(T) :- on(T,T2), on(T1,T2).")],
    );
    check(
        "lp",
        "replace(X, {on(U) => on(U,'++T').})",
        &[(text, "a(T) :- on(T,T2), on(T1,T3).")],
    );
    check(
        "lp",
        "replace(X, {on(U) => on(U,'?T').})",
        &[(text, "a(T) :- on(T,T), on(T1,T).")],
    );
    check(
        "pl",
        "replace(X, {on(U) => on(U,'_+T').})",
        &[
            ("a :- retractall(on(_)).", "a :- retractall(on(_, _))."),
            ("a :- on(b), on(c).", "a :- on(b, T), on(c, T)."),
        ],
    );
    check(
        "dl",
        "replace(X, {on(U) => on(U,'++t').})",
        &[("a(t) :- on(t).", "a(t) :- on(t, t1).")],
    );
    check(
        "lp",
        "replace(X, {p(U,U) => q(U).})",
        &[("a :- p(_,_), p(X,X).", "a :- p(_,_), q(X).")],
    );
    check(
        "lp",
        "replace(X, {p(U) => q(U) & r(U).})",
        &[("a(U) :- p(_), s(U).", "a(U) :- q(U1), r(U1), s(U).")],
    );
    assert!(
        remarks(
            "lp",
            "replace(X, {p(U,V) => p(U).})",
            "a(Y) :- p(X,Y), q(X)."
        )
        .contains("stands only once")
    );
}

#[test]
fn signatures_and_declarations_stay_in_step() {
    let scheme = "replace(X, {p(U,V) => q(V,U,0).})";
    check(
        "lp",
        scheme,
        &[(
            "#show p/2. #show -p/2. #show p/1. #defined p/2. a(p/2).",
            "#show q/3. #show -q/3. #show p/1. #defined q/3. a(p/2).",
        )],
    );
    check(
        "pl",
        scheme,
        &[(
            ":- module(m, [p/2, p//2]).\n:- dynamic p/2, r/2.\na :- abolish(p/2).",
            ":- module(m, [q/3, q//3]).\n:- dynamic q/3, r/2.\na :- abolish(q/3).",
        )],
    );
    check(
        "dl",
        scheme,
        &[(
            ".decl p(a: A, b: B) brie\n.input p(IO=file)\n.output r, p",
            ".decl q(b: B, a: A, arg3: number) brie\n.input q(IO=file)\n.output r, q",
        )],
    );
    assert!(remarks("dl", scheme, ".decl p(a: A, b: B)").contains("guessed"));
    assert!(
        remarks(
            "dl",
            "replace(X, {p(U) => q(U).})",
            ".decl p(a: A)\n.decl q(a: A)"
        )
        .contains("declared already")
    );
    check(
        "lp",
        "replace(X, {n => size.})",
        &[("a(n/2). #show n/2.", "a(size/2). #show n/2.")],
    );
    check(
        "dl",
        "replace(X, {p => q.})",
        &[
            (".decl p(a: A)\n.output p", ".decl p(a: A)\n.output p"),
            (".decl p()\n.output p\np().", ".decl q()\n.output q\nq()."),
        ],
    );
    let deletion = "rewrite(X, {p(U,V) :- ..B => 0.})";
    check(
        "pl",
        deletion,
        &[(
            ":- module(m, [a/1, p/2]).\n:- dynamic p/2.\np(1,2). p(3,4).\nb. p(5,6).\n",
            ":- module(m, [a/1]).\nb.\n",
        )],
    );
}

#[test]
fn a_prolog_goal_is_changed_where_its_caller_adds_the_arguments() {
    check(
        "pl",
        "replace(X, {p(U,V) => q(U,V).})",
        &[(
            "a :- maplist(p, L, M), maplist(m:p(1), L), maplist(p, L).",
            "a :- maplist(q, L, M), maplist(m:q(1), L), maplist(p, L).",
        )],
    );
    assert!(
        remarks(
            "pl",
            "replace(X, {p(U,V) => p(V,U).})",
            "a :- maplist(p(1), [])."
        )
        .contains("a caller adds")
    );
    assert!(
        remarks("pl", "replace(X, {p(U,V) => q(U,V).})", "a :- my_map(p).")
            .contains("without arguments")
    );
}

#[test]
fn a_pool_stays_one_where_it_can() {
    check(
        "lp",
        "replace(X, {p(U,V) => q(V,U).})",
        &[("p(1,2;3,4).", "q(2,1;4,3).")],
    );
    check(
        "lp",
        "replace(X, {p(U) => k(p(U)).})",
        &[("p(1;2).", "k(p(1);p(2)).")],
    );
    check(
        "lp",
        "replace(X, {p(a) => q(a).})",
        &[("p(a;b).\n", "q(a).\np(b).\n")],
    );
}

#[test]
fn what_cannot_stand_in_a_place_is_left_with_a_remark() {
    for (language, scheme, text) in [
        ("lp", "replace(X, {p(U) => q(U) & r(U).})", "a :- not p(1)."),
        ("lp", "replace(X, {p(U,V) => '!='(U,V).})", "a(p(1,2))."),
        ("pl", "replace(X, {p(U,V) => '='(U,V).})", "p(X,X)."),
        ("lp", "replace(X, {p(N) => p(N+1).})", "a :- p(T)."),
        (
            "lp",
            "rewrite(X, {H :- p(U), ..B => H :- q(U), r(U), ..B.})",
            "a :- not p(1).",
        ),
        (
            "dl",
            "rewrite(X, {a(U) :- ..B => 0.})",
            "a(x) :- b(x),\n#ifdef C\n c(x).\n#endif\n",
        ),
    ] {
        check(language, scheme, &[(text, text)]);
        assert_ne!(remarks(language, scheme, text), "", "{scheme}");
    }
    let plan = "a(x) :- b(x), c(x).\n.plan 1:(2,1)";
    assert!(remarks("dl", "rewrite(X, {H :- b(U), ..B => H :- ..B.})", plan).contains(".plan"));
}

#[test]
fn a_text_that_does_not_read_back_is_an_error() {
    let file = read("lp", "a.\np(1).").unwrap();
    let error = given("replace(X, {p(U) => p(U,'T').})")
        .apply(&file, &unhurried())
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.place().unwrap().line()),
        (ErrorKind::Unsupported, 2)
    );
}

#[test]
fn a_scheme_that_needs_unification_is_refused() {
    for scheme in [
        "X * X",
        "omega(X)",
        "{a}",
        "P",
        "X | P",
        "rewrite(X, {p(U) & q(U) +> r(U).})",
        "unfold(X, {a :- b. a :- c.})",
    ] {
        let error = Refactoring::from_scheme(&scheme.parse().unwrap()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{scheme}");
    }
}
