//! The REPL of the real binary, typed into through a terminal.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::{Child, Stdio};

use crate::binary::Desk;

const PROMPT: &str = "hornlab> ";
const QUESTION: &str = "[y/N] ";

struct Repl {
    process: Child,
    keyboard: File,
}

impl Repl {
    fn start(desk: &Desk, line: &str) -> Self {
        let terminal = nix::pty::openpty(None, None).unwrap();
        let process = desk
            .shell(line)
            .env("TERM", "dumb")
            .env("XDG_STATE_HOME", desk.path("state"))
            .stdin(terminal.slave)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut repl = Self {
            process,
            keyboard: terminal.master.into(),
        };
        repl.reply();
        repl
    }

    /// What it prints until it waits for the user.
    fn reply(&mut self) -> String {
        let screen = self.process.stdout.as_mut().unwrap();
        let mut reply = Vec::new();
        while !reply.ends_with(PROMPT.as_bytes()) && !reply.ends_with(QUESTION.as_bytes()) {
            let mut byte = [0];
            screen.read_exact(&mut byte).unwrap();
            reply.extend(byte);
        }
        String::from_utf8(reply).unwrap()
    }

    fn enter(&mut self, line: &str) -> String {
        writeln!(self.keyboard, "{line}").unwrap();
        self.reply()
    }

    #[track_caller]
    fn expect(&mut self, line: &str, wanted: &str) {
        let reply = self.enter(line);
        assert!(reply.contains(wanted), "`{line}` gave {reply}");
    }

    #[track_caller]
    fn accepts(&mut self, line: &str) {
        let reply = self.enter(line);
        assert!(!reply.contains("error"), "`{line}` gave {reply}");
    }
}

impl Drop for Repl {
    fn drop(&mut self) {
        _ = writeln!(self.keyboard, "\nquit");
        _ = self.process.wait();
    }
}

#[test]
fn a_session_can_be_undone_listed_and_replayed() {
    let desk = Desk::new();
    let mut repl = Repl::start(&desk, "hornlab");
    repl.accepts("let P = {a :- b.}");
    repl.accepts("assume krom(K)");
    repl.accepts("P | {b}");
    repl.accepts("let R = omega(It)");
    repl.accepts("let R = 0");
    repl.expect("let R = |", "error");
    repl.expect("undo", "undone: let R = 0");
    repl.accepts("assert R = {a, b}");
    repl.expect("list", "\nassume krom(K)\n");
    repl.expect("save kept.hl", "% saved");

    let (status, replayed) = desk.run("hornlab run kept.hl");
    assert_eq!(status, 0);
    assert!(replayed.contains("1 held"), "{replayed}");
}

#[test]
fn a_file_is_overwritten_only_after_a_yes_unless_it_is_the_repls_own() {
    let desk = Desk::new();
    let file = desk.path("kept.hl");
    let mut repl = Repl::start(&desk, "hornlab");
    repl.accepts("let P = {a}");
    repl.expect("save kept.hl", "% saved");
    repl.expect("save kept.hl", "% saved");

    fs::write(&file, "precious").unwrap();
    repl.expect("save kept.hl", QUESTION);
    repl.expect("n", "% not saved");
    assert_eq!(fs::read_to_string(&file).unwrap(), "precious");

    repl.expect("save kept.hl", QUESTION);
    repl.expect("y", "% saved");
    assert!(
        fs::read_to_string(&file)
            .unwrap()
            .ends_with("let P = {a}\n")
    );
}

#[test]
fn a_loaded_file_is_never_overwritten() {
    let precious = "let P = {precious}\n";
    let desk = Desk::new().with_file("lib.hl", precious);
    let mut repl = Repl::start(&desk, "hornlab");
    repl.accepts("load lib.hl");
    repl.expect("save ./lib.hl", "this session uses");
    assert_eq!(fs::read_to_string(desk.path("lib.hl")).unwrap(), precious);
}

#[test]
fn paths_still_work_in_another_folder() {
    let desk = Desk::new();
    for (folder, program) in [("my work", "a."), ("saved", "b.")] {
        fs::create_dir(desk.path(folder)).unwrap();
        fs::write(desk.path(folder).join("p.lp"), program).unwrap();
    }
    let mut repl = Repl::start(&desk, "cd 'my work'; hornlab");
    repl.accepts("load P = p.lp");
    repl.accepts("assert P = {a}");
    repl.expect("save ../saved/session.hl", "% saved");
    assert_eq!(desk.run("hornlab run saved/session.hl").0, 0);
}
