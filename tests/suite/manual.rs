//! Every `console` block of the manual is run, and must show what the binary prints.
//! With `UPDATE_MANUAL=1` the blocks are rewritten instead.

use std::path::PathBuf;

use crate::binary::{Desk, project};

/// The page with the real output under each `$` line of its `console` blocks.
fn replayed(page: &str) -> String {
    let desk = Desk::new();
    let mut text = String::new();
    let mut is_console = false;
    for line in page.split_inclusive('\n') {
        if line.starts_with("```") {
            is_console = line.trim_end() == "```console";
            text += line;
        } else if !is_console {
            text += line;
        } else if let Some(command) = line.strip_prefix("$ ") {
            text.extend([line, &desk.run(command).1]);
        }
    }
    text
}

#[test]
fn the_manuals_examples_show_real_output() {
    let docs = std::fs::read_dir(project().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages: Vec<PathBuf> = docs
        .chain(["README.md", "rules/README.md"].map(|page| project().join(page)))
        .collect();
    for path in pages {
        let page = std::fs::read_to_string(&path).unwrap();
        let real = replayed(&page);
        if std::env::var_os("UPDATE_MANUAL").is_some() {
            std::fs::write(&path, real).unwrap();
        } else {
            let difference = page
                .lines()
                .zip(real.lines())
                .find(|(shown, printed)| shown != printed);
            assert!(
                page == real,
                "{path:?} is out of date: {difference:?}; run the tests with UPDATE_MANUAL=1"
            );
        }
    }
}

#[test]
fn the_readmes_first_command_succeeds() {
    let page = std::fs::read_to_string(project().join("README.md")).unwrap();
    let first = page
        .lines()
        .find(|line| line.starts_with("cargo "))
        .unwrap();
    let arguments = first.strip_prefix("cargo run --release -- ").unwrap();
    let (status, output) = Desk::new().run(&format!("hornlab {arguments}"));
    assert_eq!(status, 0, "{output}");
}
