//! Worksheets, and those in `examples`.

use insta::assert_snapshot;

use crate::binary::Desk;

#[test]
fn the_whole_paper_replays() {
    let (status, output) = Desk::new().run("hornlab run examples/paper.hl --time-limit 10");
    assert_eq!(
        (status, output.lines().last()),
        (0, Some("282 assertions: 282 held, 0 failed, 0 undecided")),
        "{output}"
    );
}

#[test]
fn the_transfer_story() {
    assert_snapshot!(Desk::new().transcript(&["hornlab run examples/transfer.hl"]));
}

/// The worksheet is one of version 1, and must keep running as it is.
#[test]
fn every_statement() {
    let worksheet = "\
hornlab worksheet 1
## Definitions
let Q = {a :- c.   % a comment
         b :- c.}
F(X) = X [|] Q
F({a})
load Library = examples/library.lp
info Library
alphabet a, b
bcompl({a})
alphabet any
## Claims
assume interp(I), krom(K)
I [|] I
assert (K * P) * R
    = K * (P * R)
forget
refute (K * P) * R = K * (P * R)
load mine.laws
lemma dual: star(bor(bcompl(heads(P)))) = bor(star(bcompl(heads(P))))
prove star(bor(bcompl(heads(R)))) = bor(star(bcompl(heads(R)))) --json
assert {a} : {a, b} :: {c} : {b, c} --top 1
refute models {a} | {b :- c} --why b
assert P | R = P
";
    let laws = "hornlab laws 1\n# mine\nswap (both ways): star(bor(bcompl(I))) = bor(star(bcompl(I))) if interp(I)\n    A hunch.\n";
    let desk = Desk::new()
        .with_file("all.hl", worksheet)
        .with_file("mine.laws", laws);
    assert_snapshot!(desk.transcript(&["hornlab run all.hl"]));
}

#[test]
fn errors_in_worksheets() {
    assert_snapshot!(Desk::new().transcript(&[
        r"printf 'assert P = P\n\nassert P = bcomp(P)\n' | hornlab",
        r"printf 'asert P = P\n' | hornlab",
        r"printf 'lemma P = P\n' | hornlab",
        r"printf 'let A = {a}\n' | hornlab",
        r"printf 'F(X) = X\nF(P, R)\n' | hornlab",
        r"printf 'load P = missing.lp\n' | hornlab",
        r"printf 'hornlab worksheet 2\n' | hornlab",
    ]));
}

#[test]
fn a_quoted_atom_hides_comment_signs_and_brackets() {
    let sheet = "let P = {\n  'tax%' :- 'no. #1', ':-('. % it's a comment\n  b'. # and so's this\n}\neval P\n";
    let desk = Desk::new().with_file("sheet.hl", sheet);
    assert_eq!(
        desk.run("hornlab run sheet.hl"),
        (0, "{'tax%' :- ':-(', 'no. #1'. b'.}\n".to_owned())
    );
}

#[test]
fn unknowns_slips_and_names() {
    let sheet = "{a}:{a, b}::{c}:X --top 1\nX : {a, b} :: {c} : {b, c} --top 1\nP = {a :- b.}\nF(X) = X | X\nG(X) = X\nG(X) = F(X)
G(X) == F(X)\nrefute h(P) = PA\nload Library = examples/library.lp\nlet Library' = Library [|] square({id})
prove Library' <~ Library\nassert Library <~ Library'\nassert {a} : {a, b} :: {c} : Typo\n";
    insta::assert_snapshot!(
        Desk::new()
            .with_file("sheet.hl", sheet)
            .transcript(&["hornlab run sheet.hl"])
    );
}

#[test]
#[ignore = "needs LaTeX"]
fn nothing_runs_off_the_page() {
    let rules: String = (0..60)
        .map(|number| format!("long_atom_{number} :- other_atom_{number}, third. "))
        .collect();
    let large = format!(
        "{{{rules}}}\nassert {{{rules}}} = 0\nprove star(K) * star(K) = star(K) if krom(K) --no-laws\nprove P != compl(P)
bsymdiff(bcompl(bpow(P)), star(P)) <~ bcompl(star(P)) [-] P\nsupported(P * R) = P * supported(R * P)\nP = 0 iff h(P) = 0\nlaws\noperators\n"
    );
    let desk = Desk::new().with_file("examples/large.hl", &large);
    for sheet in ["paper", "transfer", "large"] {
        let (status, log) = desk.run(&format!(
            "hornlab run examples/{sheet}.hl --format latex > page.tex; pdflatex -halt-on-error page.tex"
        ));
        assert!(status == 0 && !log.contains("Overfull"), "{sheet}: {log}");
    }
}
