//! `replace` and `rewrite` as operators.

use hornlab::{ErrorKind, Limits, Notation, Scope, Term, Typeset, Verdict};

use crate::{evaluated, program, prover};

const CASES: &[(&str, &str)] = &[
    (
        "replace({e(a,b). p(a) :- e(a,b).}, {e(U,V) => e(V,U).})",
        "{e(b,a). p(a) :- e(b,a).}",
    ),
    ("replace({p(p(a))}, {p(U) => q(U).})", "{q(p(a))}"),
    (
        "replace({a :- b. p(a,b).}, {a => b. b => a.})",
        "{b :- a. p(b,a).}",
    ),
    ("replace({a, a(b)}, {a => c.})", "{c, a(b)}"),
    (
        "replace({p(a), p(a,b)}, {p(..U) => q(..U, z).})",
        "{q(a,z), q(a,b,z)}",
    ),
    (
        "replace({likes(a,b)}, {F(U,V) => triple(U,F,V).})",
        "{triple(a,likes,b)}",
    ),
    ("replace({a :- p(b).}, {U => U(0).})", "{a(0) :- p(b,0).}"),
    (
        "replace({at(home,2), at(x,-1)}, {N => N*2+1.})",
        "{at(home,5), at(x,-1)}",
    ),
    (
        "replace({p(a) :- q(a). r.}, {a +> b.})",
        "{p(a) :- q(a). p(b) :- q(b). r.}",
    ),
    (
        "replace({p(a) :- c.}, {a +> b. c => d.})",
        "{p(a) :- d. p(b) :- d.}",
    ),
    (
        "replace({h :- a. a :- c.}, {a => x & y.})",
        "{h :- x, y. x :- c. y :- c.}",
    ),
    ("replace({p(f(bob)). q :- bob. r.}, {bob => {}.})", "{r}"),
    (
        r#"replace({p((a,b),[a,"a,(",'A (']), t(9:30)}, {a => c. 9:30 => noon.})"#,
        r#"{p((c,b),[c,"a,(",'A (']), t(noon)}"#,
    ),
    (
        "replace({p((a,b)), p([a,b])}, {(U,V) => (V,). [U,..B] => [..B,U].})",
        "{p((b,)), p([b,a])}",
    ),
    (
        "rewrite({a :- t, x. b :- y. c :- f.}, {H :- t, ..B => H :- t, n, ..B. H :- f, ..B => 0.})",
        "{a :- n, t, x. b :- y.}",
    ),
    (
        "rewrite({a :- g(1), g(2), x.}, {H :- g(_), ..B => H :- ..B.})",
        "{a :- x.}",
    ),
    (
        "rewrite({a :- x, y. b.}, {H :- U, ..B => H :- U.})",
        "{a :- x. a :- y. b.}",
    ),
    (
        "rewrite({a :- x, y.}, {H :- U, ..B => d(H) :- d(U), ..B.})",
        "{d(a) :- d(x), y. d(a) :- d(y), x.}",
    ),
    (
        "rewrite({p(a). p(b) :- c.}, {p(U) => q(U).})",
        "{q(a). p(b) :- c.}",
    ),
    (
        "rewrite({p(a,b), p(b,c), p(d,d)}, {p(U,V) & p(V,W) +> g(U,W).})",
        "{p(a,b), p(b,c), p(d,d), g(a,c)}",
    ),
    (
        "rewrite({a :- m, x. m :- y. k.}, {H :- m, ..B & m :- ..C => H :- ..B, ..C.})",
        "{a :- x, y. k.}",
    ),
    (
        "rewrite({a :- x, y. b :- x, y. c :- x.}, {H :- ..B & G :- ..B +> same(H,G).})",
        "{a :- x, y. b :- x, y. c :- x. same(a,b). same(b,a).}",
    ),
    ("A - replace({a}, {a => b.})", "{a}"),
    ("replace({p(-a), q(-f(a))}, {a => c.})", "{p(-c), q(-f(c))}"),
    ("replace({-a, p(-b)}, {-U => no(U).})", "{no(a), p(no(b))}"),
    ("replace({p(-(a,b))}, {a => c.})", "{p(-(c,b))}"),
    (
        "replace({n(3)}, {n(N) => m(N*(60*60), -N).})",
        "{m(10800,-3)}",
    ),
    ("replace({n(3)}, {n(N) => m((N+1)*(N-(1-2))).})", "{m(16)}"),
];

const WITH_CONDITIONS: &[(&str, &str)] = &[
    (
        r"rewrite({bin(a,1), bin(b,2), gone(a)}, {bin(U,V) => 0 if gone(U).})",
        "{bin(b,2), gone(a)}",
    ),
    (
        r"rewrite({bin(a,1). gone(a) :- x.}, {bin(U,V) => 0 if gone(U).})",
        "{bin(a,1). gone(a) :- x.}",
    ),
    (
        r"rewrite({bin(a,1). gone(a) :- x.}, {bin(U,V) => 0 if gone(U) :- ..B.})",
        "{gone(a) :- x.}",
    ),
    (
        r"rewrite({has(a,x), has(b,y), role(x)}, {has(U,V) => 0 unless role(V).})",
        "{has(a,x), role(x)}",
    ),
    (
        r"replace({at(1,a), at(2,b), at(c,c)}, {at(N,U) => at(N+1,U) if N >= 2.})",
        "{at(1,a), at(3,b), at(c,c)}",
    ),
    (
        r"replace({n(1), n(2), n(3), n(a)}, {n(N) => m(N) if 1 < N, N =< 2 and N \= 7.})",
        "{n(1), m(2), n(3), n(a)}",
    ),
    (
        r"replace({n(1), n(3), n(a)}, {n(N) => m(N) unless N > 1+1.})",
        "{m(1), n(3), m(a)}",
    ),
    (
        r"replace({e(a,a), e(a,b)}, {e(U,V) => loop(U) if U = V. e(U,V) => arc(U,V) if U != V.})",
        "{loop(a), arc(a,b)}",
    ),
    (
        r"rewrite({area(f,3), crop(f,rye), rate(rye,5)}, {area(U,N) +> seed(U,N*M) if crop(U,V) & rate(V,M).})",
        "{area(f,3), crop(f,rye), rate(rye,5), seed(f,15)}",
    ),
    (
        r"replace({can(any) :- x. verb(get). verb(put).}, {any => V if verb(V).})",
        "{can(get) :- x. can(put) :- x. verb(get). verb(put).}",
    ),
    (
        r"rewrite({h :- x. need(h,a). need(h,b).}, {H :- ..B => H :- U, ..B if need(H,U).})",
        "{h :- a, b, x. need(h,a). need(h,b).}",
    ),
    (
        r"rewrite({at(1,a), at(2,b)}, {at(N,U) +> after(U,V) if at(N-1,V).})",
        "{at(1,a), at(2,b), after(b,a)}",
    ),
    (
        r"rewrite({max(a,1), max(a,2), max(b,5)}, {max(U,N) => 0 if max(U,M) & M < N.})",
        "{max(a,1), max(b,5)}",
    ),
    (
        r"rewrite({p(a), p(b), p(c), q(a), r(a), q(b)}, {p(U) => 0 unless q(U) & r(U).})",
        "{p(a), q(a), r(a), q(b)}",
    ),
    (
        r"rewrite({p(a), p(b), p(c), q(a), r(b)}, {p(U) => 0 unless q(U) unless r(U).})",
        "{p(a), p(b), q(a), r(b)}",
    ),
    (
        r"rewrite({p(a), e(a,b), e(a,c), old(b)}, {p(U) => p(V) if e(U,V) unless old(V).})",
        "{p(c), e(a,b), e(a,c), old(b)}",
    ),
    (
        r"rewrite({s(a), s(b), in(a)}, {in(U) => 0. s(U) +> in(U) unless in(U).})",
        "{s(a), s(b), in(b)}",
    ),
    (
        r"rewrite({a :- x, y. b :- x, y. c :- x.}, {H :- ..B => 0 if G :- ..B & G != H.})",
        "{c :- x.}",
    ),
    (
        r"rewrite({e(a,b), e(b,c), ok(b)}, {e(U,V) & e(V,W) => e(U,W) if ok(V).})",
        "{e(a,c), ok(b)}",
    ),
    (
        r"replace({if, unless}, {if => unless if unless. unless => and unless and.})",
        "{unless, and}",
    ),
];

#[test]
fn rewrites_give_their_values_and_read_back_as_they_are_printed() {
    for (text, expected) in CASES.iter().chain(WITH_CONDITIONS) {
        assert_eq!(evaluated(text), Ok(program(expected)), "{text}");
        let term: Term = text.parse().unwrap();
        for notation in [Notation::Ascii, Notation::Unicode] {
            assert_eq!(term.typeset(notation).parse().as_ref(), Ok(&term), "{text}");
        }
    }
}

#[test]
fn a_mistake_is_named_at_its_place() {
    for (text, cause, column) in [
        ("replace({a}, {p(U) => p(V).})", "`V` is not bound", 25),
        ("replace({a}, {a :- b => c.})", "matches rules", 17),
        ("replace({a}, {p(N+1) => c.})", "on the right only", 17),
        ("rewrite({a}, {H :- ..B, ..C => 0.})", "only one rest", 27),
        (
            "rewrite({a}, {H :- ..B => B.})",
            "for a rest in another",
            27,
        ),
        ("replace({a}, {a => 0.})", "where an atom must stand", 1),
        ("replace({p(1)}, {N => N/0.})", "divides by zero", 1),
        ("replace({p(1)}, {N => N*a.})", "never a whole number", 23),
        (
            "replace({a}, {U => V unless p(V).})",
            "`V` is not bound",
            20,
        ),
        ("replace({a}, {U => b if V > 1.})", "`V` is not bound", 25),
        (
            "replace({a}, {U => b if U > a.})",
            "needs whole numbers",
            25,
        ),
        (
            "replace({a}, {U => b if p(N+1).})",
            "without a value yet",
            25,
        ),
        (
            "replace({p(1)}, {p(N) => b if p(N/0).})",
            "divides by zero",
            1,
        ),
    ] {
        let error = evaluated(text).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
        assert_eq!(error.place().unwrap().column(), column, "{error}");
    }
}

#[test]
fn a_result_keeps_to_the_alphabet_and_the_size_limit() {
    let term: Term = "replace({a}, {a => b.})".parse().unwrap();
    assert!(
        term.evaluate(Some(&"a".parse().unwrap()), &Limits::default())
            .unwrap_err()
            .message()
            .contains("`b`")
    );
    let doubling = (0..40).fold("{a}".to_owned(), |inner, _| {
        format!("replace({inner}, {{U => f(U,U).}})")
    });
    let product = "rewrite({a, b, c, d, e, f, g, h}, {U & V & W & Y +> t(U,V,W,Y).})";
    for text in [&doubling, product] {
        let error = text
            .parse::<Term>()
            .unwrap()
            .evaluate(None, &Limits::default().with_size(1000))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}

#[test]
fn the_prover_evaluates_a_rewrite_of_a_known_program_and_refuses_any_other() {
    let prove = |claim: &str| prover().prove(&claim.parse().unwrap());
    assert!(matches!(
        prove("replace({p(a)}, {a => b.}) = {p(b)}"),
        Ok(Verdict::Proved(_))
    ));
    assert!(
        prove("replace(P, {a => b.}) = P")
            .unwrap_err()
            .message()
            .contains("`replace`")
    );
}

#[test]
fn a_pattern_variable_that_is_also_a_name_is_doubted() {
    let doubts = |text: &str| Scope::default().doubts([&text.parse().unwrap()]);
    let doubted = doubts("replace({'Room' :- 'Day'.}, {Room => hall.})");
    assert!(
        doubted.len() == 1 && doubted[0].ends_with("write `'Room'`"),
        "{doubted:?}"
    );
    assert!(doubts("replace({'Room' :- 'Day'.}, {'Room' => hall. U => f(U).})").is_empty());
}
