//! The results against clingo and SWI-Prolog themselves, so only CI runs these unasked.

use std::collections::BTreeSet;

use super::sources::{AS_IT_WAS, CHANGES, Source};
use super::{Case, cases, edited, given, learnt};
use crate::binary::Desk;

/// Changes that write operators, conjunctions and variables, and that remove things. `NOT` is the language's negation.
const SCHEMES: [&str; 10] = [
    "replace(X, {p0(U,V) => NOT(p1(U,V)).})",
    "replace(X, {p0(U,V) => '<'(U,V).})",
    "replace(X, {p0(U,V) => p0('*'('-'(U,V),-2),(U,V)).})",
    "replace(X, {p0(U,V) => a(U,'++W') & b('++W',V).})",
    "replace(X, {p0(U,V) => U.})",
    "replace(X, {p0(U,V) => {}.})",
    "rewrite(X, {H :- p0(U,V), ..B => H :- p0(U,V), NOT(gone(U)), ..B.})",
    "rewrite(X, {H :- d(U), ..B => H :- ..B.})",
    "rewrite(X, {H :- ..B => H :- guard, ..B.})",
    "rewrite(X, {p0(U,V) :- ..B +> copy(U) :- ..B, e(V).})",
];

/// Each result of this language, with the text that it was made of.
fn results(language: &'static str, negation: &str) -> Vec<[String; 2]> {
    let mut results = Vec::new();
    for Case {
        texts: [p, q, r, _],
        ..
    } in cases().into_iter().filter(|case| case.language == language)
    {
        let result = edited(&learnt(language, &p, &q).unwrap(), language, &r);
        results.push([r, result]);
    }
    for seed in 0..8 {
        let text = Source::new(language, seed, 3, AS_IT_WAS).text(60);
        for scheme in SCHEMES.into_iter().chain(CHANGES.map(|(scheme, _)| scheme)) {
            results.push([
                text.clone(),
                edited(&given(&scheme.replace("NOT", negation)), language, &text),
            ]);
        }
    }
    results
}

/// The `judge` reads each file that it is given, and prints its name if it cannot.
fn assert_all_are_read(mut results: Vec<[String; 2]>, judge: &str) {
    let desk = Desk::new();
    let last = results.len();
    // The judge must be able to fail.
    results.push(["a.", "a :- , b."].map(str::to_owned));
    for (number, [input, result]) in results.iter().enumerate() {
        std::fs::write(desk.path(&format!("{number}.in")), input).unwrap();
        std::fs::write(desk.path(&format!("{number}.out")), result).unwrap();
    }
    let (_, refused) = desk.run(&format!("{judge} *.in *.out"));
    assert_eq!(refused, format!("{last}.out\n"));
}

#[test]
#[ignore = "needs clingo"]
fn clingo_reads_every_result() {
    let judge = "python3 -c 'import sys, clingo.ast
for name in sys.argv[1:]:
    try: clingo.ast.parse_files([name], lambda _: None, logger=lambda *_: None)
    except RuntimeError: print(name)'";
    assert_all_are_read(results("lp", "'not'"), judge);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn swi_prolog_reads_every_result() {
    let goal = "current_prolog_flag(argv, Names), \
        forall(member(Name, Names), catch(read_file_to_terms(Name, _, [encoding(utf8), syntax_errors(error)]), _, writeln(Name)))";
    assert_all_are_read(
        results("pl", r"'\\+'"),
        &format!("swipl -q -g '{goal}' -t halt --"),
    );
}

fn answer_sets(text: &str) -> BTreeSet<BTreeSet<String>> {
    let desk = Desk::new().with_file("file.lp", text);
    let (_, output) =
        desk.run("python3 -m clingo --warn=none --outf=2 --opt-mode=ignore file.lp 0");
    let report: serde_json::Value = output.parse().unwrap_or_else(|_| panic!("{output}"));
    let witnesses = report["Call"][0]["Witnesses"]
        .as_array()
        .into_iter()
        .flatten();
    witnesses
        .map(|witness| serde_json::from_value(witness["Value"].clone()).unwrap())
        .collect()
}

#[test]
#[ignore = "needs clingo"]
fn a_renaming_keeps_the_answer_sets_up_to_the_name() {
    let mut with_the_name = 0;
    for seed in 0..12 {
        let shown = if seed % 2 == 0 {
            "#show p0/2. #show p1/2."
        } else {
            ""
        };
        let text = Source::new("lp", seed, 4, AS_IT_WAS).text(30) + shown;
        let before = answer_sets(&text);
        with_the_name += usize::from(before.iter().flatten().any(|atom| atom.starts_with("p0(")));
        let renamed = |atoms: BTreeSet<String>| {
            atoms
                .iter()
                .map(|atom| atom.replace("p0(", "renamed("))
                .collect()
        };
        let after = answer_sets(&edited(&given(CHANGES[0].0), "lp", &text));
        assert_eq!(after, before.into_iter().map(renamed).collect(), "{text}");
    }
    assert!(with_the_name >= 6);
}
