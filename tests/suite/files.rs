//! Program files: each is read as its own tool reads it, or refused by name and line.

use std::path::Path;

use hornlab::{Dialect, Program};
use proptest::prelude::*;

use crate::naive::to_program;
use crate::program;
use crate::strategies::{seeded, two_programs};

pub fn read(name: &str, bytes: impl AsRef<[u8]>) -> hornlab::Result<Program> {
    Program::read(bytes.as_ref(), Path::new(name), None)
}

#[test]
fn each_dialect_has_its_own_meaning() {
    let files = [
        ("p.lp", "a :- b; c.", "{a :- b, c.}"),
        (
            "p.pl",
            "a :- b, (c ; d) ; e.",
            "{a :- b, c. a :- b, d. a :- e.}",
        ),
        (
            "p.lp",
            "a :- true. b :- #true. c :- #false. d :- .",
            "{a :- true. b. d.}",
        ),
        (
            "p.pl",
            ":- dynamic c/0.\na :- true. b :- fail. /* c. */ 'd'. p(007).\n?- a.",
            "{a. d. p(7).}",
        ),
        ("p.lp", "%* a. %* nested *% b. *% c. % d.", "{c}"),
        ("p.pl", "%* a.\nb. % *%", "{b}"),
        (
            "p.lp",
            "p( a , f ( - 3 ) ). q(). r(0x1F, --1, (1), (1,)).",
            "{p(a,f(-3)), q, r(31,1,1,(1,))}",
        ),
        (
            "p.lp",
            r#"s("a. % :- b") :- t("\"")."#,
            r#"{s("a. % :- b") :- t("\"").}"#,
        ),
        (
            "p.lp",
            "#external a.[true] #external b. c:-a,b. #show c/0.",
            "{a. c :- a, b.}",
        ),
        (
            "p.lp",
            "#external a. [true] a :- b. #external b.",
            "{a :- b.}",
        ),
        ("p.ail", "a <- b & c. % why\nb.", "{a :- b, c. b.}"),
        (
            "notes.txt",
            "a <-- b & c\nb\nc <-- b\n",
            "{a :- b, c. b. c :- b.}",
        ),
        ("p.lp", "a <- b & c.", "{a :- b, c.}"),
        (
            "p",
            "asp 1 0 0\n5 7 1\n1 0 1 2 0 1 7\n4 8 p(\"a b\") 1 2\n4 1 t 0\n0\n",
            r#"{_7. p("a b") :- _7. t.}"#,
        ),
        ("p.lp", "", "{}"),
        (
            "p.txt",
            "false :- a. close(door).",
            "{false :- a. close(door).}",
        ),
        (
            "p.txt",
            "p(\"a%b\") <- q. true <- q.",
            "{p(\"a%b\") :- q. true :- q.}",
        ),
        ("p.lp", "#external a. [true] a :- a.", "{a. a :- a.}"),
        (
            "p.lp",
            "#external a. [release] #external a. [true] b.",
            "{b}",
        ),
        (
            "p",
            "asp 1 0 0\n1 0 1 1 0 0\n1 0 1 2 0 0\n4 4 rain 0\n4 3 wet 0\n0\n",
            "{rain, wet}",
        ),
        (
            "p",
            "asp 1 0 0\n5 1 1\n1 0 1 1 0 1 2\n4 1 a 1 1\n4 1 b 1 2\n0\n",
            "{a :- b.}",
        ),
        (
            "p.pl",
            "a. end_of_file(log). ?- X =.. b, Y = 0'. . end_of_file. c.",
            "{a, end_of_file(log)}",
        ),
        (
            "p.pl",
            r"r(a - b, -(a, b), 9:30, (1-2)-3, 1-(2-3), 1 - -1, 4 mod 2, '\x41\\u0042', 0'a).",
            "{r(a-b,a-b,9:30,1-2-3,1-(2-3),1- -1,mod(4,2),'AB',97)}",
        ),
        (
            "p.pl",
            ":- use_module(library(lists)).\n:- dynamic last/2.\na :- length(x), last(x, y).",
            "{a :- length(x), last(x,y).}",
        ),
        (
            "kb.txt",
            "# weather\nOslo <-- Europe & has-snow // why\nEurope\n",
            "{'Oslo' :- 'Europe', 'has-snow'. 'Europe'.}",
        ),
        (
            "kb.txt",
            "a, b -> c\nd ∧ e → f\ng ^ h ==> i.\n(a & d) => g.\n-> a\n",
            "{c :- a, b. f :- d, e. i :- g, h. g :- a, d. a.}",
        ),
        (
            "fd.txt",
            "{SSN, Day} -> Room, Hour\n",
            "{'Room' :- 'SSN', 'Day'. 'Hour' :- 'SSN', 'Day'.}",
        ),
        (
            "kb.txt",
            "TELL\np2=> p3; p3&p1 => c; p2;\nASK\nc\n",
            "{p3 :- p2. c :- p1, p3. p2.}",
        ),
        (
            "p",
            "c two clauses\np cnf 3 2\n1 0 -1\n2 0\n%\n0\n",
            "{_1. _2 :- _1.}",
        ),
    ];
    for (name, text, expected) in files {
        assert_eq!(read(name, text), Ok(program(expected)), "{name}: {text}");
    }
}

#[test]
fn what_is_not_ground_and_horn_is_refused_by_name_and_line() {
    let second_lines = [
        ("p.lp", "b :- not a.", "negation"),
        ("p.pl", "b :- \\+ a.", "negation"),
        ("p.ail", "b <- ~a.", "negation"),
        ("p.lp", "-a.", "classical negation"),
        ("p.lp", "p(X) :- q(X).", "variable"),
        ("p.pl", "p(_x).", "variable"),
        ("p.lp", ":- a.", "constraint"),
        ("p.ail", "false <- a.", "constraint"),
        ("p.lp", "{b}.", "choice"),
        ("p.lp", "b, c.", "disjunctive"),
        ("p.lp", "#external b. [free]", "choice"),
        ("p.lp", "p(1..3).", "interval"),
        ("p.lp", "p(1;2).", "pool"),
        ("p.lp", "p(1+2).", "arithmetic"),
        ("p.lp", "#const n=3.", "#const"),
        ("p.pl", "b :- a, !.", "cut"),
        ("p.pl", "b :- write(a).", "built-in"),
        ("p.txt", "b :- a; c.", "the dialect is unknown"),
        ("p.lp", "#external b. [true] #external b.", "declared twice"),
        ("p.lp", "#include \"other.lp\".", "#include"),
        ("p.pl", "b :- atom_length(abc, 3).", "atom_length/2"),
        ("p.pl", "close(door).", "close/1"),
        ("p.pl", ":- use_module(other).", "use_module"),
        ("p.pl", "?- [other].", "another file"),
        (
            "p.pl",
            ":- set_prolog_flag(double_quotes, atom). p(\"a\").",
            "set_prolog_flag",
        ),
        ("p.pl", ":- op(200, xfy, -).", "standard operator"),
        ("p.pl", ":- table p(min).", "modes"),
        (
            "p.pl",
            ":- use_module(library(clpfd)). b :- label([]).",
            "clpfd",
        ),
        ("p.pl", "b => a.", "arrows"),
        ("kb.txt", "a -> b | c", "disjunction"),
        ("kb.txt", "a -> b; c", "disjunction"),
        ("kb.txt", "a -> false", "constraint"),
        ("kb.txt", "a <=> b", "equivalence"),
        ("kb.txt", "King(x) => Evil(x)", "first-order"),
        ("kb.txt", "p(X) <- q(X)", "variable"),
    ];
    for (name, second, complaint) in second_lines {
        let error = read(name, format!("a.\n{second}\n")).unwrap_err();
        assert!(
            error.to_string().contains(complaint) && error.place().unwrap().line() == 2,
            "{second}: {error}"
        );
    }
    for (second, complaint) in [
        ("1 1 1 1 0 0", "choice"),
        ("1 0 1 1 0 1 -2", "negation"),
        ("1 0 1 1 0 2 3", "number"),
    ] {
        let error = read("p.aspif", format!("asp 1 0 0\n{second}\n0\n")).unwrap_err();
        assert!(
            error.message().contains(complaint) && error.place().unwrap().line() == 2,
            "{second}: {error}"
        );
    }
}

#[test]
fn a_form_that_is_not_read_is_named() {
    let files = [
        ("n.bnet", "a, b & !c\n", "Boolean network"),
        ("n.txt", "targets, factors\nWet, Rain\n", "Boolean network"),
        (
            "p.txt",
            "1 2 0 0\n0\n2 a\n0\nB+\n0\nB-\n1\n0\n1\n",
            "smodels",
        ),
        ("p.dl", ".decl edge(x: number)\nedge(1).\n", "Soufflé"),
        ("p.cnf", "p cnf 2 1\n1 2 0\n", "not definite"),
        ("p.cnf", "p cnf 2 1\n-1 -2 0\n", "not definite"),
        ("p.cnf", "p cnf 2 2\n1 0\n", "promises 2 clauses"),
        ("fd.txt", "AB -> C\nC -> A\n", "one name or several"),
    ];
    for (name, text, complaint) in files {
        let error = read(name, text).unwrap_err();
        assert!(error.message().contains(complaint), "{text}: {error}");
    }
}

#[test]
fn each_included_file_is_read_once() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("more")).unwrap();
    let main = r#"#include "more/a.lp". wet :- rain."#;
    let files = [
        ("p.lp", main),
        ("more/a.lp", r#"#include "b.lp". #include "p.lp"."#),
        ("more/b.lp", r#"rain. #include "a.lp"."#),
    ];
    for (name, text) in &files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let read =
        || Program::read_with_includes(main.as_bytes(), Path::new("p.lp"), None, folder.path());
    assert_eq!(read(), Ok(program("{rain. wet :- rain.}")));
    std::fs::write(folder.path().join("more/b.lp"), "\nrain :- not dry.").unwrap();
    let error = read().unwrap_err();
    assert!(
        error
            .place()
            .is_some_and(|place| place.line() == 2 && place.file().unwrap().ends_with("b.lp")),
        "{error}"
    );
}

#[test]
fn odd_atoms_are_read_back_as_they_were() {
    let odd = program(
        r#"{'Front door' :- _7, #inf. -b :- b, piña, p(a-b), 'a\xd\b'. _atom("_7") :- _atom("a"), p(4294967297), #p(#b(1)), 'a'.}"#,
    );
    let mut files = [Vec::new(), Vec::new(), Vec::new()];
    odd.write_clingo(&mut files[0])
        .and(odd.write_aspif(&mut files[1]))
        .and(odd.write_dimacs(&mut files[2]))
        .unwrap();
    for (name, bytes) in ["p.lp", "p.aspif", "p.cnf"].into_iter().zip(files) {
        assert_eq!(read(name, bytes).as_ref(), Ok(&odd), "{name}");
    }
}

#[test]
fn what_needs_grounding_is_refused_with_the_command_that_grounds_it() {
    let error = read("p.lp", "t(X) :- e(X).").unwrap_err();
    assert!(
        error
            .help()
            .is_some_and(|help| help.contains("clingo --text --preserve-facts=all"))
    );
}

#[test]
fn the_dialect_that_is_given_overrides_the_extension() {
    let read = Program::read(b"a :- b; c.", Path::new("p.lp"), Some(Dialect::Prolog));
    assert_eq!(read, Ok(program("{a :- b. a :- c.}")));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = "% café\np(\"é\").\nq :- p(\"é\").\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2], mark: &str| {
        (mark.to_owned() + text)
            .encode_utf16()
            .flat_map(to_bytes)
            .collect()
    };
    let variants: [Vec<u8>; 7] = [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|character| character as u8).collect(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ];
    for bytes in variants {
        assert_eq!(
            read("p.lp", &bytes),
            Ok(program("{p(\"é\"). q :- p(\"é\").}")),
            "{bytes:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn what_is_written_is_read_back((n, p, _) in two_programs(&[1, 4, 9])) {
        let (program, mut text, mut aspif) = (to_program(&p, n), Vec::new(), Vec::new());
        program.write_clingo(&mut text)?;
        program.write_aspif(&mut aspif)?;
        let mut dimacs = Vec::new();
        program.write_dimacs(&mut dimacs)?;
        for bytes in [text, aspif, dimacs, program.to_string().into()] {
            prop_assert_eq!(&read("unnamed", bytes)?, &program);
        }
    }
}
