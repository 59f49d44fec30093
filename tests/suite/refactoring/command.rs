//! The command: its diff, its status, and what it does to the disk.

use std::os::unix::fs::PermissionsExt;

use crate::binary::Desk;

const RENAME: &str = "hornlab refactor --by 'replace(X, {old => new.})'";

fn desk() -> Desk {
    Desk::new()
        .with_file("a.lp", "p :- old.\n")
        .with_file("b.lp", "q :- old, r.\n")
        .with_file("before.lp", "s :- old.\n")
        .with_file("after.lp", "s :- new.\n")
}

fn content(desk: &Desk, name: &str) -> String {
    std::fs::read_to_string(desk.path(name)).unwrap()
}

#[test]
fn messages_and_statuses() {
    let desk = desk()
        .with_file("broken.lp", "q :- old(.\n")
        .with_file("open.lp", "p(X) :- q(X).\n");
    insta::assert_snapshot!(desk.transcript(&[
        "hornlab refactor --like before.lp after.lp a.lp b.lp",
        "hornlab refactor --like before.lp after.lp a.lp --json",
        "hornlab refactor --like before.lp after.lp a.lp --write",
        "hornlab refactor --like before.lp before.lp a.lp",
        "hornlab refactor --like before.lp before.lp a.lp --json",
        "hornlab refactor --by 'replace(X, {q => z.})' open.lp",
        "hornlab refactor --by 'replace(X, {old => new.})' a.lp broken.lp --write",
        "hornlab refactor --by 'replace(X, {q(U) => q(U,T).})' open.lp",
        "hornlab refactor --by 'omega(X)' a.lp",
        "hornlab refactor --by examples/sequel.hl a.lp",
        "hornlab refactor --by X missing.lp",
        "hornlab refactor --like before.lp after.lp --save a.lp b.lp",
        "echo 'old.' | hornlab refactor --by 'replace(X, {old => new.})' - --from clingo --write",
        "hornlab solve open.lp open.lp open.lp",
        "hornlab infer open.lp open.lp",
        "hornlab eval open.lp",
        "cat a.lp",
    ]));
}

#[test]
fn the_diff_is_one_that_git_applies() {
    let long =
        String::from_iter((0..40).map(|line| if line % 9 < 2 { "p :- old.\n" } else { "q.\n" }));
    let files: [(&str, &[u8]); 7] = [
        ("long.lp", long.as_bytes()),
        ("no end.lp", b"q.\np :- old."),
        ("windows.lp", b"\xef\xbb\xbfp :- old.\r\nq.\r\n"),
        ("latin.lp", b"% caf\xe9\np :- old. % \xe9\n"),
        ("emptied.lp", b"gone.\n"),
        ("shorter.lp", b"gone.\nq.\ngone :-\n  q.\ngone."),
        ("odd\"name.lp", b"old.\n"),
    ];
    let [patched, written] = [(); 2].map(|()| Desk::new());
    let command =
        "hornlab refactor --by 'replace(X, {old => new. gone => {}.})' ./*.lp 2> messages";
    for (desk, ending) in [
        (&patched, "| git apply --whitespace=nowarn"),
        (&written, "--write"),
    ] {
        for (name, bytes) in files {
            std::fs::write(desk.path(name), bytes).unwrap();
        }
        assert_eq!(desk.run(&format!("{command} {ending}")), (0, String::new()));
    }
    for (name, bytes) in files {
        let [one, other] = [&patched, &written].map(|desk| std::fs::read(desk.path(name)).unwrap());
        assert!(one == other && one != bytes, "{name}");
    }
}

#[test]
fn writing_keeps_modes_and_links_and_changes_each_file_once() {
    let desk = desk()
        .with_file("a.lp", "e(1,2).\n")
        .with_file("b.lp", "e(3,4).\n");
    desk.run("chmod 751 a.lp; ln -s a.lp soft.lp; ln b.lp hard.lp");
    let (status, output) = desk.run(
        "hornlab refactor --by 'replace(X, {e(U,V) => e(V,U).})' soft.lp a.lp b.lp hard.lp --write",
    );
    assert_eq!(status, 0, "{output}");
    assert_eq!(
        ["a.lp", "b.lp", "hard.lp"].map(|name| content(&desk, name)),
        ["e(2,1).\n", "e(4,3).\n", "e(4,3).\n"]
    );
    assert!(desk.path("soft.lp").is_symlink());
    assert_eq!(
        desk.path("a.lp").metadata().unwrap().permissions().mode() & 0o777,
        0o751
    );
}

#[test]
fn no_file_changes_if_one_cannot_be_written_and_no_draft_is_left() {
    let desk = desk();
    let before = desk.run("ls -A").1;
    let (status, output) = desk.run(&format!(
        "echo 'old.' | {RENAME} a.lp /dev/stdin b.lp --write"
    ));
    assert_eq!(status, 2, "{output}");
    assert_eq!(
        [content(&desk, "a.lp"), desk.run("ls -A").1],
        ["p :- old.\n".to_owned(), before]
    );
}

#[test]
fn a_change_with_doubts_is_written_with_force_or_after_it_was_saved() {
    let learn = "hornlab refactor --like before.lp after.lp";
    for line in [
        format!("{learn} a.lp --write --force"),
        format!(
            "{learn} --save c.hl && hornlab run c.hl && hornlab refactor --by c.hl a.lp --write"
        ),
    ] {
        let desk = desk();
        assert_eq!(desk.run(&line).0, 0);
        assert_eq!(content(&desk, "a.lp"), "p :- new.\n");
    }
}

#[test]
fn a_worksheet_can_refactor() {
    let sheet = "refactor --like before.lp after.lp a.lp --write --force\nG(X) = rename(X, {old :- other.})\nrefactor b.lp --by G(X) --write\n";
    let desk = desk().with_file("sheet.hl", sheet);
    let (status, output) = desk.run("cd examples && hornlab run ../sheet.hl");
    assert_eq!(status, 0, "{output}");
    assert_eq!(
        [content(&desk, "a.lp"), content(&desk, "b.lp")],
        ["p :- new.\n", "q :- other, r.\n"]
    );
}

#[test]
fn the_diff_has_colour_where_that_is_asked_for() {
    let (_, output) = desk().run(&format!("unset NO_COLOR; CLICOLOR_FORCE=1 {RENAME} a.lp"));
    assert!(
        output.contains("\u{1b}[31m-p :- old.\u{1b}[0m\n\u{1b}[32m+p :- new.\u{1b}[0m\n"),
        "{output}"
    );
}
