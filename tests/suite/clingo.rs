//! The writers and readers against clingo itself. Needs `pip install clingo`, so only CI runs it unasked.

use std::collections::BTreeSet;

use hornlab::Program;
use proptest::prelude::*;

use crate::binary::Desk;
use crate::naive::to_program;
use crate::strategies::{seeded, two_programs};

/// clingo exits with 0 even after an error, so its whole output must be the expected JSON.
fn answer_set(desk: &Desk, arguments: &str) -> BTreeSet<String> {
    let (_, output) = desk.run(&format!("python3 -m clingo --warn=none --outf=2 {arguments}"));
    let report: serde_json::Value = output.parse().unwrap_or_else(|_| panic!("{output}"));
    serde_json::from_value(report["Call"][0]["Witnesses"][0]["Value"].clone()).unwrap_or_else(|_| panic!("{output}"))
}

fn solved_by_clingo(program: &Program) -> [BTreeSet<String>; 2] {
    let desk = Desk::new().with_file("literal", &program.to_string());
    ["clingo", "aspif"].map(|format| {
        assert_eq!(desk.run(&format!("hornlab eval ./literal --format {format} > written")), (0, String::new()));
        answer_set(&desk, "written")
    })
}

fn least_model(program: &Program) -> BTreeSet<String> {
    program.least_model().rules().map(|fact| fact.head().to_owned()).collect()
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
fn the_suggested_grounding_keeps_every_rule_in_text_and_in_aspif() {
    let source = "#external e(1,2). [true] #external e(2,3). [true] #external e(1,3). [true]
        t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z).";
    let desk = Desk::new().with_file("paths.lp", source);
    for flag in ["--text", "--mode=gringo"] {
        desk.run(&format!("python3 -m clingo {flag} paths.lp > ground"));
        let program = Program::read(&std::fs::read(desk.path("ground")).unwrap(), "ground".as_ref(), None).unwrap();
        assert_eq!((program.len(), least_model(&program)), (7, answer_set(&desk, "paths.lp")), "{flag}");
    }
}
