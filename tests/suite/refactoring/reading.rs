//! What the reader by shape takes, and what it refuses.

use hornlab::{Dialect, ErrorKind, SourceFile};

use super::{edited, given, read};
use crate::unhurried;

const RENAMING: &str = "replace(X, {old(..B) => new(..B).})";

#[test]
fn an_atom_is_found_in_every_kind_of_statement() {
    let statements = [
        ("lp", "1 { old(X) : d(X); b } 2 :- not not old(1), -old(2)."),
        ("lp", "a; old(X) : d(X) | c :- b(X) : old(X), e; 1 < X < 3."),
        (
            "lp",
            "1 <= #sum+ { W@1,X : old(X) : d(X,W) } <= 3 :- X = #max { |Y| : old(Y) }.",
        ),
        (
            "lp",
            "#minimize { 1@2,X : old(X); 2 : }. :~ old(X'). [X'**2@p,(X',)]",
        ),
        (
            "lp",
            "#external old(1..3). [true] #heuristic old(X) : d(X). [1,sign] #edge (X,Y) : old(X,Y).",
        ),
        (
            "lp",
            "#show t(X) : old(X). #show. #const n = old(1). [default] #program p(t).",
        ),
        (
            "lp",
            "&sum { 2*X : old(X) } =: y :- &df(old(1)) { }, X = @f(old(a;b), @g()).",
        ),
        (
            "lp",
            "#!/usr/bin/env clingo\np(\"a\\\"(\") :- old(#inf). %* %* ( *% *%",
        ),
        (
            "pl",
            "a([H|T], 0'(, 0''', 0'\\n, \"a\"\"(\", `b(`, 'c\\x41\\', 1.5e-3, 1 000) :- old(H), !.",
        ),
        (
            "pl",
            "a --> [x], { old(1) }, \\+ b, \"s\", call(old(2)), ( c | d ).",
        ),
        (
            "pl",
            "a(X), b => X = _{k: old(1)}.put(a), {}(old(2)), [h :- old(3)] = _.",
        ),
        (
            "pl",
            ":- op(700, xfx, likes).\nann likes old(1). :- initialization(old(2)).",
        ),
        (
            "pl",
            "a :- X must_be old(1), rdf_meta old(2), Y ::= old(3), not old(4), X = - , Y = (dynamic).",
        ),
        ("pl", "a :- X = {|html(Y)||<p>(|}, old(X). % (\n/* ( */"),
        (
            "dl",
            "a(x), old(x) :- (old(x) ; !old(y)), x = sum z : { old(z) }, y = min w : old(w).",
        ),
        (
            "dl",
            "a([x, nil], $B(1), $C(), @f(2 % 3)) :- c.old(x), x = 1.5 band 2, y = as(x, T). // (",
        ),
        (
            "dl",
            "old(x) <= old(y) :- x < y. .decl old(x: number) btree_delete old(1).",
        ),
        (
            "dl",
            ".comp C<T> : D {\n  .decl old(?x: T)\n  .output old(IO=stdout)\n}\n.init c = C<number>\nc.old(1).",
        ),
    ];
    for (language, text) in statements {
        let file =
            SourceFile::read(text.as_bytes(), format!("file.{language}").as_ref(), None).unwrap();
        let result = given(RENAMING).apply(&file, &unhurried()).unwrap();
        assert_eq!(result.text(), text.replace("old", "new"));
        assert_eq!(
            (file.remarks(), result.remarks()),
            (&[][..], &[][..]),
            "{text}"
        );
    }
}

#[test]
fn what_is_not_known_stays_and_gets_a_remark_if_it_has_the_name() {
    let files = [
        (
            "lp",
            "#script (python)\nolder = (\nold(1)\n#end.\nold(2).",
            3,
        ),
        (
            "lp",
            "#theory t { old { - : 0, unary }; &a/0 : old, any }.\nold(2).",
            1,
        ),
        ("pl", "X(old(1)).\nold(2).", 1),
        ("dl", "#define M(x) \\\n  old(x)\nold(2).", 2),
        ("dl", "a(1).\nEXPAND(old(1))\nold(2).", 2),
        (
            "dl",
            "a(x) :- b(x),\n#ifdef old\n  c(x),\n#endif\n  old(2).",
            2,
        ),
    ];
    for (language, text, line) in files {
        let file = read(language, text).unwrap();
        let result = given(RENAMING).apply(&file, &unhurried()).unwrap();
        assert_eq!(result.text(), text.replace("old(2)", "new(2)"));
        assert_eq!(result.remarks()[0].lines(), [line], "{text}");
    }
}

#[test]
fn unbalanced_text_is_refused_at_its_place() {
    let files = [
        (
            "lp",
            "a.\nq :- old(.\nb.",
            (2, 9),
            "`(` is not closed before the `.`",
        ),
        (
            "lp",
            "a :- #count { X : p(X) > 1.\nb.",
            (1, 13),
            "`{` is never closed",
        ),
        ("lp", "a :- p(X)).", (1, 10), "`)` closes nothing"),
        ("lp", "a(\"b).\nc(\"d\").", (1, 3), "not closed on its line"),
        ("lp", "a.\n%* b.", (2, 1), "comment is never closed"),
        ("lp", "#script (lua)\nx = 1", (1, 1), "no `#end.`"),
        ("lp", "a.\nb :- c", (2, 6), "no full stop"),
        (
            "pl",
            "a([1, 2).",
            (1, 3),
            "`[` is not closed before the `)`",
        ),
        (
            "pl",
            "a :- write('it's').\nb('c').",
            (1, 17),
            "not closed on its line",
        ),
        ("dl", "a(x) :- b(x.\nc(1).", (1, 10), "`(` is never closed"),
        ("dl", "a(1). /* b", (1, 7), "comment is never closed"),
    ];
    for (language, text, place, cause) in files {
        let error = read(language, text).unwrap_err();
        let found = error.place().map(|own| (own.line(), own.column()));
        assert_eq!(
            (error.kind(), found),
            (ErrorKind::Syntax, Some(place)),
            "{text}: {error}"
        );
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth: usize| format!("{}a{}.", "old(".repeat(depth), ")".repeat(depth));
    assert_eq!(
        edited(&given(RENAMING), "pl", &nested(200)),
        nested(200).replace("old", "new")
    );
    assert_eq!(
        read("pl", &nested(201)).unwrap_err().kind(),
        ErrorKind::Limit
    );

    for chain in ["+1", "^1", " = - 1"] {
        let long = format!("old(1{}).", chain.repeat(100_000));
        let file = read("pl", &long).unwrap();
        let result = given(RENAMING).apply(&file, &unhurried()).unwrap();
        assert!(result.text() == long && result.remarks().len() == 1);
    }
    for scheme in [
        "replace(X, {old(U) => f(U,U).})",
        "replace(X, {old(U) => f(g(U)).})",
    ] {
        let file = read("pl", &nested(200)).unwrap();
        assert_eq!(
            given(scheme).apply(&file, &unhurried()).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

#[test]
fn the_content_corrects_a_misleading_extension() {
    let clingo = ":- #count { V : p(V) } != 1.";
    for (name, text, dialect) in [
        ("pl", clingo, Dialect::Clingo),
        ("txt", "a :- \\+ b, !.", Dialect::Prolog),
        ("txt", ".decl a(x: number)", Dialect::Souffle),
    ] {
        let file = read(name, text).unwrap();
        assert_eq!((file.dialect(), file.remarks().len()), (dialect, 1));
    }
    let told = SourceFile::read(clingo.as_bytes(), "file.pl".as_ref(), Some(Dialect::Prolog));
    assert_eq!(told.unwrap().dialect(), Dialect::Prolog);
    assert_eq!(
        read("aspif", "asp 1 0 0").unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}\u{1a}").into(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            format!("\u{feff}{text}")
                .chars()
                .flat_map(|character| u32::from(character).to_be_bytes())
                .collect()
        },
    ];
    let change = given("rewrite(X, {H :- old(U), ..B => H :- old(U), été(U), ..B.})");
    for encode in encodings {
        for line_end in ["\n", "\r\n", "\r"] {
            let [old, new] = [
                "a :-  % café\n  old(1),\n  b.\n",
                "a :-  % café\n  old(1),\n  été(1),\n  b.\n",
            ]
            .map(|text| encode(&text.replace('\n', line_end)));
            let file = SourceFile::read(&old, "file.pl".as_ref(), None).unwrap();
            assert_eq!(change.apply(&file, &unhurried()).unwrap().to_bytes(), new);
        }
    }
    let latin1 = SourceFile::read(b"old(1). % caf\xe9", "file.pl".as_ref(), None).unwrap();
    let error = given("replace(X, {old(U) => 'Ω'(U).})")
        .apply(&latin1, &unhurried())
        .unwrap_err();
    assert!(error.message().contains("Latin-1"), "{error}");
}
