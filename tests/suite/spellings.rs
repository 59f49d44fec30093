//! One program, spelt in all the ways that arrow files have, reads back the same.

use std::path::Path;

use hornlab::{Program, Result};

fn read(text: &str) -> Result<Program> {
    Program::read(text.as_bytes(), Path::new("kb.txt"), None)
}

/// As a file has each name, and as a literal does.
const NAMES: [(&str, &str); 10] = [
    ("rain", "rain"),
    ("Oslo", "'Oslo'"),
    ("Seat#", "'Seat#'"),
    ("trip.id", "'trip.id'"),
    ("has-fur", "'has-fur'"),
    ("42", "'42'"),
    ("\"wet road\"", "'wet road'"),
    ("'Front door'", "'Front door'"),
    ("km/h", "'km/h'"),
    ("link(x,y)", "link(x,y)"),
];

fn pick<'a>(rng: &mut fastrand::Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn spelt(head: &str, body: &[&str], rng: &mut fastrand::Rng) -> String {
    let joined = body.join(pick(
        rng,
        &[", ", " & ", " ∧ ", " + ", " AND ", " and ", " ^ ", "&&"],
    ));
    let forward = pick(rng, &["->", "=>", "→", "-->"]);
    match (rng.u8(..5), body.is_empty()) {
        (0, true) => format!("{} {forward} {head}", pick(rng, &["{}", "∅", "true", "()"])),
        (_, true) => head.to_owned(),
        (0, _) => format!("{joined} {forward} {head}"),
        (1, _) => format!("{{{joined}}} {forward} {{{head}}}"),
        (2, _) => format!("{head} {} {joined}", pick(rng, &["<-", "←", "if"])),
        (3, _) => format!("IF {joined} THEN {head}"),
        _ => {
            let not = pick(rng, &["~", "¬", "!", "NOT "]);
            let mut literals: Vec<String> =
                body.iter().map(|atom| format!("{not}{atom}")).collect();
            literals.insert(rng.usize(..=body.len()), head.to_owned());
            literals.join(pick(rng, &[" | ", " || ", " ∨ ", " OR "]))
        }
    }
}

#[test]
fn every_spelling_of_a_program_reads_back_the_same() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut text = pick(
            &mut rng,
            &[
                "",
                "Rules:\n",
                "RULES\n-----\n",
                "% a comment -> with an arrow\n",
                "Attributes: A, B\n",
            ],
        )
        .to_owned();
        // Each name stands in a rule, as a lone one may be a heading.
        text += &format!("{} -> rain\n", NAMES.map(|(name, _)| name).join(", "));
        let mut literal = format!("rain :- {}.", NAMES.map(|(_, name)| name).join(", "));
        for number in 1..=rng.usize(1..6) {
            let head = NAMES[rng.usize(..NAMES.len())];
            let body = rng.choose_multiple(NAMES, rng.clone().usize(..4));
            let (in_file, in_literal): (Vec<&str>, Vec<&str>) = body.into_iter().unzip();
            let label = pick(
                &mut rng,
                &["", "", "R#: ", "Rule #: ", "#) ", "[R#] ", "* "],
            )
            .replace('#', &number.to_string());
            text += &format!("{label}{}", spelt(head.0, &in_file, &mut rng));
            text += pick(
                &mut rng,
                &["\n", ".\n", ";\n", " % why\n", "\r\n", "; rain -> rain\n"],
            );
            literal += &format!(
                " {}{}{}.",
                head.1,
                if in_literal.is_empty() { "" } else { " :- " },
                in_literal.join(", ")
            );
        }
        literal += if text.contains("; rain -> rain") {
            " rain :- rain."
        } else {
            ""
        };
        text += pick(
            &mut rng,
            &[
                "",
                "Goal\nsnow\n",
                "Query: snow\n",
                "?- snow.\n",
                "snow?\n",
                "## Goal\nsnow\n",
            ],
        );
        assert_eq!(
            read(&text).map_err(|error| error.to_string()),
            Ok(format!("{{{literal}}}").parse().unwrap()),
            "{text}"
        );
    }
}

#[test]
fn lists_phrases_and_sets_of_rules_are_read() {
    let files = [
        (
            "Facts: rain, cold\nRules:\nrain -> wet\n",
            "{cold. rain. wet :- rain.}",
        ),
        (
            "IF it has fur\nAND it barks\nTHEN it is a dog\nit barks\n",
            "{'it barks'. 'it is a dog' :- 'it barks', 'it has fur'.}",
        ),
        ("F = {A -> B, B -> C}\n", "{'B' :- 'A'. 'C' :- 'B'.}"),
        (
            "(~rain | wet) & (~wet | slippery)\n",
            "{wet :- rain. slippery :- wet.}",
        ),
        ("B.\nA :- B.\n", "{'A' :- 'B'. 'B'.}"),
        ("Na+ + Cl- -> salt\n", "{salt :- 'Cl-', 'Na+'.}"),
        ("p -> q\np\nConclusion: q\nTarget\nq\n", "{p. q :- p.}"),
        ("goal\ngoal -> win\n", "{goal. win :- goal.}"),
        ("1. rain -> wet\n2. rain\n", "{rain. wet :- rain.}"),
    ];
    for (text, expected) in files {
        assert_eq!(
            read(text).map_err(|error| error.to_string()),
            Ok(expected.parse().unwrap()),
            "{text}"
        );
    }
}

#[test]
fn what_may_be_read_in_two_ways_is_refused_with_its_true_cause() {
    let files = [
        (
            "a\na -> bc\nb -> d\nc -> d\n",
            "`bc` may be one name or several",
        ),
        ("A B -> C\n", "`A B` may be one name or several"),
        ("Weather\nrain -> wet\n", "may be a heading"),
        ("2\nrain -> wet\nrain\n", "may be a count"),
        ("R(A, B, C)\nA -> B\n", "list of attributes"),
        ("A, B, C\nA -> B\n", "attributes"),
        ("Seat # -> Row\n", "comment"),
        ("a.b <- a.\nb.\n", "end of a rule"),
        ("A -> B, C, D -> E\n", "second arrow"),
        ("~a | b | c\n", "disjunction"),
        ("~a | ~b\n", "constraint"),
        ("Goal\nrain -> wet\n", "under a heading"),
        ("IF rain THEN wet ELSE dry\n", "ELSE"),
        ("Rain.\nCold.\n", "capital"),
    ];
    for (text, cause) in files {
        let error = read(text).unwrap_err();
        assert!(
            error.message().contains(cause)
                && error.place().is_some()
                && !error.to_string().contains("grounding"),
            "{text}: {error}"
        );
    }
}
