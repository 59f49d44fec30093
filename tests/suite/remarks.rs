//! What the readers say of text that they skip, guess at or do not know.

use hornlab::{FileReader, Program, Result};

use crate::program;

/// The program, and each remark as it is printed.
fn read(bytes: &[u8]) -> (Result<Program>, Vec<String>) {
    let mut reader = FileReader::default();
    let program = reader.program(bytes, "kb.txt".as_ref());
    let remarks = reader.remarks().iter().map(ToString::to_string).collect();
    (program, remarks)
}

#[test]
fn whatever_is_skipped_gets_a_remark_with_its_line() {
    let files = [
        ("Rules:\na -> b\n", "line 1: skipped as a heading: `Rules:`"),
        (
            "a -> b\n-----\n",
            "line 2: skipped as a dividing line: `-----`",
        ),
        ("R1: a -> b\n", "line 1: skipped as a label: `R1:`"),
        ("a -> b\n\nb?\n", "line 3: skipped as a query: `b?`"),
        (
            "a -> b\nGoal\nc\nd\n",
            "lines 3-4: skipped as a goal or a declaration: `c`, `d`",
        ),
        (
            "a -> b\r\nAttributes: a, b\r\n",
            "line 2: skipped as a goal or a declaration: `a, b`",
        ),
        (
            "a -> b #Units\n",
            "line 1: skipped as a comment, though a name in quotes may be meant: `#Units`",
        ),
    ];
    for (text, expected) in files {
        let (read, remarks) = read(text.as_bytes());
        assert_eq!(read, Ok(program("{b :- a.}")), "{text}");
        assert!(
            remarks.contains(&format!("kb.txt, {expected}")),
            "{text}: {remarks:?}"
        );
    }
}

#[test]
fn a_refusal_comes_with_what_was_skipped_in_its_line() {
    let (read, remarks) = read(b"Rules:\nitem -> #Units");
    assert!(read.is_err());
    let expected = "line 2: skipped as a comment, though a name in quotes may be meant: `#Units`";
    assert_eq!(remarks, [format!("kb.txt, {expected}")]);
}

#[test]
fn a_file_of_rules_and_comments_gets_no_remark() {
    for text in ["% why\na -> b # because\n", "b :- a.\n", "IF a THEN b\n"] {
        assert_eq!(
            read(text.as_bytes()),
            (Ok(program("{b :- a.}")), Vec::new()),
            "{text}"
        );
    }
}

#[test]
fn a_fact_with_an_everyday_name_is_no_heading() {
    for name in ["target", "memory", "question", "end", "given", "base"] {
        let (read, remarks) = read(format!("a -> b\n{name}\na\n").as_bytes());
        assert_eq!(read, Ok(program(&format!("{{b :- a. {name}. a.}}"))));
        assert!(
            remarks[0].starts_with("kb.txt, line 2: read as a fact"),
            "{remarks:?}"
        );
    }
}

/// Whichever lines a file is made of, each name of it is in the program or in a remark.
#[test]
fn no_name_vanishes_in_silence() {
    const LINES: [&str; 16] = [
        "@ -> @",
        "@, @ => @",
        "@ <- @",
        "IF @ THEN @",
        "@",
        "@",
        "@?",
        "?- @.",
        "Goal: @",
        "Goal",
        "target",
        "Facts:",
        "Rules",
        "## Query",
        "R1: @ -> @",
        "---",
    ];
    let mut read_files = 0;
    for seed in 0..3000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let lines = (0..rng.usize(1..6)).map(|_| rng.choice(LINES).unwrap());
        let mut text = format!("@ -> @\n{}\n", Vec::from_iter(lines).join("\n"));
        let names: Vec<String> = (0..text.matches('@').count())
            .map(|number| format!("n{number}x"))
            .collect();
        for name in &names {
            text = text.replacen('@', name, 1);
        }
        let (Ok(program), remarks) = read(text.as_bytes()) else {
            continue;
        };
        let account = format!("{program} {remarks:?}");
        assert!(
            names.iter().all(|name| account.contains(name)),
            "{text}\n{account}"
        );
        read_files += 1;
    }
    assert!(read_files > 1000, "{read_files}");
}

#[test]
fn a_guessed_encoding_gets_a_remark_and_a_marked_one_does_not() {
    let (latin1, remarks) = read(b"a -> b\ncaf\xE9 -> b\n");
    assert_eq!(latin1, Ok(program("{b :- a. b :- café.}")));
    assert!(
        remarks[0].starts_with("kb.txt, line 2") && remarks[0].contains("Latin-1"),
        "{remarks:?}"
    );

    let (utf16, remarks) = read(b"a\0.\0");
    assert!(utf16 == Ok(program("{a}")) && remarks[0].contains("UTF-16"));
    assert_eq!(read(b"\xFF\xFEa\0.\0"), (Ok(program("{a}")), Vec::new()));
}

#[test]
fn an_unknown_notation_is_refused_as_just_that() {
    for text in [
        "SI a ALORS b\n",
        "WENN Regen DANN nass\n",
        "IF rain THEN wet UNLESS roof\n",
        "(defrule r (a) =>\n(assert (b)))\n",
    ] {
        let error = read(text.as_bytes()).0.unwrap_err();
        let is_blamed_on = |cause: &str| error.to_string().contains(cause);
        assert!(
            !is_blamed_on("variable") && !is_blamed_on("SMT"),
            "{text}: {error}"
        );
        assert!(
            is_blamed_on("no notation that hornlab knows") || is_blamed_on("CLIPS"),
            "{text}: {error}"
        );
    }
}

#[test]
fn a_combining_accent_is_part_of_its_name() {
    for text in ["cafe\u{301} -> b\n", "b :- cafe\u{301}.\n"] {
        let read = read(text.as_bytes()).0.unwrap();
        assert_eq!(read, program("{b :- cafe\u{301}.}"), "{text}");
        assert_eq!(read.to_string().parse(), Ok(read));
    }
}

#[test]
fn a_clause_without_its_zero_is_named() {
    let error = read(b"p cnf 3 2\n-2 3\n-1 2\n").0.unwrap_err();
    assert_eq!(
        (error.message(), error.place().unwrap().line()),
        ("this clause has no closing `0`", 2)
    );
}
