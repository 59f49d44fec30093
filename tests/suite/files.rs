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
        ("p.pl", "a :- b, (c ; d) ; e.", "{a :- b, c. a :- b, d. a :- e.}"),
        ("p.lp", "a :- true. b :- #true. c :- #false. d :- .", "{a :- true. b. d.}"),
        ("p.pl", ":- dynamic c/0.\na :- true. b :- fail. /* c. */ 'd'. p(007).\n?- a.", "{a. d. p(7).}"),
        ("p.lp", "%* a. %* nested *% b. *% c. % d.", "{c}"),
        ("p.pl", "%* a.\nb. % *%", "{b}"),
        ("p.lp", "p( a , f ( - 3 ) ). q(). r(0x1F, --1, (1), (1,)).", "{p(a,f(-3)), q, r(31,1,1,(1,))}"),
        ("p.lp", r#"s("a. % :- b") :- t("\"")."#, r#"{s("a. % :- b") :- t("\"").}"#),
        ("p.lp", "#external a.[true] #external b. c:-a,b. #show c/0.", "{a. c :- a, b.}"),
        ("p.lp", "#external a. [true] a :- b. #external b.", "{a :- b.}"),
        ("p.ail", "a <- b & c. % why\nb.", "{a :- b, c. b.}"),
        ("notes.txt", "a <-- b & c\nb\nc <-- b\n", "{a :- b, c. b. c :- b.}"),
        ("p.lp", "a <- b & c.", "{a :- b, c.}"),
        ("p", "asp 1 0 0\n5 7 1\n1 0 1 2 0 1 7\n4 8 p(\"a b\") 1 2\n4 1 t 0\n0\n", r#"{_7. p("a b") :- _7. t.}"#),
        ("p.lp", "", "{}"),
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
        ("p.txt", "b :- a; c.", "--from"),
    ];
    for (name, second, complaint) in second_lines {
        let error = read(name, format!("a.\n{second}\n")).unwrap_err();
        assert!(error.to_string().contains(complaint) && error.place().unwrap().line() == 2, "{second}: {error}");
    }
    for (second, complaint) in [("1 1 1 1 0 0", "choice"), ("1 0 1 1 0 1 -2", "negation"), ("1 0 1 1 0 2 3", "number")]
    {
        let error = read("p.aspif", format!("asp 1 0 0\n{second}\n0\n")).unwrap_err();
        assert!(error.message().contains(complaint) && error.place().unwrap().line() == 2, "{second}: {error}");
    }
}

#[test]
fn what_needs_grounding_is_refused_with_the_command_that_keeps_all_rules() {
    let error = read("p.lp", "t(X) :- e(X).").unwrap_err();
    assert!(error.help().is_some_and(|help| help.contains("#external") && help.contains("clingo --text")));
}

#[test]
fn the_dialect_that_is_given_overrides_the_extension() {
    let read = Program::read(b"a :- b; c.", Path::new("p.lp"), Some(Dialect::Prolog));
    assert_eq!(read, Ok(program("{a :- b. a :- c.}")));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = "% café\np(\"é\").\nq :- p(\"é\").\n";
    let utf16 =
        |to_bytes: fn(u16) -> [u8; 2], mark: &str| (mark.to_owned() + text).encode_utf16().flat_map(to_bytes).collect();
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
        assert_eq!(read("p.lp", &bytes), Ok(program("{p(\"é\"). q :- p(\"é\").}")), "{bytes:?}");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn what_is_written_is_read_back((n, p, _) in two_programs(&[1, 4, 9])) {
        let (program, mut text, mut aspif) = (to_program(&p, n), Vec::new(), Vec::new());
        program.write_clingo(&mut text)?;
        program.write_aspif(&mut aspif)?;
        for bytes in [text, aspif, program.to_string().into()] {
            prop_assert_eq!(&read("unnamed", bytes)?, &program);
        }
    }
}
