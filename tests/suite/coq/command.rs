//! `--format coq` on the real binary. Standard output has a file or nothing.

use crate::binary::Desk;

const SHEET: &str = "lemma first-one: P * 0 <= P
refute P <= P * 0
eval {a} | {b}
assert heads(P * 0) <= heads(P)
prove 'P^3 * 0 = omega(P)' --alphabet a,b,c
prove 'P | P = P'
";

#[test]
fn each_command_prints_its_file_and_says_the_rest_beside_it() {
    let desk = Desk::new()
        .with_file("sheet.hl", SHEET)
        .with_file("broken.hl", "assert P <= P\nassert P <=\n")
        .with_file("mine.laws", "good: P & R <= P\nbad: P <= R\n");
    let theorems =
        "> File.v; echo status $?; sed -n '/Part 3/,$p' File.v | grep -v -e ^Proof -e '^$'";
    let lines = [
        format!("hornlab prove 'P * 0 <= P' --save proof.json --format coq {theorems}"),
        "hornlab verify proof.json --format coq | cmp - File.v".to_owned(),
        format!(
            "sed s/facts-lower/compose-zero/ proof.json | hornlab verify - --format coq {theorems}"
        ),
        format!("hornlab prove 'P <= P * 0' --format coq {theorems}"),
        format!("hornlab prove 'P^3 * 0 = omega(P)' --alphabet a,b,c --format coq {theorems}"),
        format!("hornlab run sheet.hl --format coq {theorems}"),
        format!("hornlab run broken.hl --format coq {theorems}"),
        format!("hornlab laws check minimal-bodies --format coq {theorems}"),
        format!("hornlab laws check --laws mine.laws --format coq {theorems}"),
        "hornlab simplify 'P | P' --format coq".to_owned(),
    ];
    insta::assert_snapshot!(desk.transcript(&lines.each_ref().map(String::as_str)));
}

#[test]
fn each_proved_claim_of_the_paper_is_written() {
    let (status, counts) = Desk::new().run(
        "hornlab run examples/paper.hl --format coq > Paper.v 2> said || exit 1
        grep -c -e '^Theorem line_' Paper.v; grep -c 'Left out' Paper.v; tail -n 1 said",
    );
    let [theorems, left_out, summary] = counts.lines().collect::<Vec<_>>()[..] else {
        panic!("{status}: {counts}");
    };
    assert!(
        theorems.parse::<usize>().unwrap() > 200 && left_out == "0",
        "{counts}"
    );
    assert!(summary.ends_with("0 failed, 0 undecided"), "{summary}");
}
