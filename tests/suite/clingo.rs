//! The writers and readers against clingo itself. Needs `pip install clingo`, so only CI runs it unasked.

use std::collections::BTreeSet;

use hornlab::Program;
use proptest::prelude::*;

use crate::binary::Desk;
use crate::files::read;
use crate::naive::to_program;
use crate::strategies::{seeded, two_programs};

/// clingo exits with 0 even after an error, so its whole output must be the expected JSON.
fn answer_set(desk: &Desk, arguments: &str) -> BTreeSet<String> {
    let (_, output) = desk.run(&format!(
        "python3 -m clingo --warn=none --outf=2 {arguments}"
    ));
    let report: serde_json::Value = output.parse().unwrap_or_else(|_| panic!("{output}"));
    serde_json::from_value(report["Call"][0]["Witnesses"][0]["Value"].clone())
        .unwrap_or_else(|_| panic!("{output}"))
}

fn solved_by_clingo(program: &Program) -> [BTreeSet<String>; 2] {
    let desk = Desk::new().with_file("literal", &program.to_string());
    ["clingo", "aspif"].map(|format| {
        assert_eq!(
            desk.run(&format!(
                "hornlab eval ./literal --format {format} > written"
            )),
            (0, String::new())
        );
        answer_set(&desk, "written")
    })
}

fn least_model(program: &Program) -> BTreeSet<String> {
    program
        .least_model()
        .rules()
        .map(|fact| fact.head().to_owned())
        .collect()
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    #[ignore = "needs clingo"]
    fn clingo_finds_the_least_model_of_what_is_written((n, p, _) in two_programs(&[3, 9])) {
        let program = to_program(&p, n);
        prop_assert_eq!(solved_by_clingo(&program), [least_model(&program), least_model(&program)]);
    }
}

#[test]
#[ignore = "needs clingo"]
fn awkward_atoms_stay_distinct_in_clingo() {
    let program = crate::program(
        r#"{_7, a', -b, b, 'two words', piña, p(4294967297), p(1), p("é. % x"), q((1,),-3), r([a]), #p(#b(1))}"#,
    );
    for model in solved_by_clingo(&program) {
        assert_eq!(model.len(), program.len(), "{model:?}");
    }
}

#[test]
#[ignore = "needs clingo"]
fn the_suggested_grounding_keeps_the_least_model() {
    let source = "link(a,b). link(b,c). link(X,Y) :- link(Y,X). t(X,Y) :- link(X,Y). t(X,Z) :- t(X,Y), link(Y,Z).";
    let desk = Desk::new().with_file("paths.lp", source);
    let error = read("paths.lp", source).unwrap_err();
    let advice = error
        .help()
        .unwrap()
        .split('`')
        .nth(1)
        .unwrap()
        .replace("FILE", "paths.lp");
    for command in [advice.clone(), advice.replace("--text", "--mode=gringo")] {
        desk.run(&format!("python3 -m {command}"));
        let program = read("ground.lp", std::fs::read(desk.path("ground.lp")).unwrap()).unwrap();
        assert_eq!(
            least_model(&program),
            answer_set(&desk, "paths.lp"),
            "{command}"
        );
        assert!(program.width() > 1, "{command} keeps rules");
    }
}

/// Small programs on atoms of their own, in text and in aspif, so that one run of clingo solves many.
fn with_externals(seed: u64, first_atom: usize) -> [String; 2] {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    let mut aspif = String::new();
    for _ in 0..rng.usize(2..8) {
        let atoms: Vec<usize> = (0..rng.usize(1..=3))
            .map(|_| first_atom + rng.usize(..4))
            .collect();
        let head = atoms[0];
        let body = &atoms[1..];
        if rng.u8(..5) < 2 {
            let (word, value) = [
                ("true", 1),
                ("true", 1),
                ("true", 1),
                ("false", 2),
                ("release", 3),
            ][rng.usize(..5)];
            text += &format!("#external x{head}. [{word}]\n");
            aspif += &format!("5 {head} {value}\n");
        } else {
            text += &format!(
                "x{head} :- {}.\n",
                body.iter()
                    .map(|atom| format!("x{atom}"))
                    .collect::<Vec<_>>()
                    .join(", ")
            );
            aspif += &format!(
                "1 0 1 {head} 0 {}{}\n",
                body.len(),
                body.iter()
                    .map(|atom| format!(" {atom}"))
                    .collect::<String>()
            );
        }
    }
    aspif.extend(
        (first_atom..first_atom + 4)
            .map(|atom| format!("4 {} x{atom} 1 {atom}\n", atom.to_string().len() + 1)),
    );
    [text, aspif]
}

#[test]
#[ignore = "needs clingo"]
fn generated_programs_with_externals_have_clingos_least_model() {
    let mut text = String::new();
    let mut aspif = "asp 1 0 0\n".to_owned();
    for number in 0..2000 {
        let [own_text, own_aspif] = with_externals(number, 4 * number as usize + 1);
        match read("p.lp", &own_text) {
            Ok(_) => text += &own_text,
            Err(error) => assert!(error.message().contains("declared twice"), "{error}"),
        }
        aspif += &own_aspif;
    }
    aspif += "0\n";
    let desk = Desk::new()
        .with_file("p.lp", &text)
        .with_file("p.aspif", &aspif);
    for (name, content) in [("p.lp", text), ("p.aspif", aspif)] {
        let own = least_model(&read(name, content).unwrap());
        let expected = answer_set(&desk, name);
        assert!(own.len() > 1000);
        assert_eq!(own.symmetric_difference(&expected).next(), None, "{name}");
    }
}
