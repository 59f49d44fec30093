//! Every `console` block of the manual is run, and must show what the binary prints.
//! With `UPDATE_MANUAL=1` the blocks are rewritten instead. Every link within the project must lead somewhere.

use std::path::{Path, PathBuf};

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

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(project().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.chain(["README.md", "rules/README.md"].map(|page| project().join(page)))
        .collect()
}

#[test]
fn the_manuals_examples_show_real_output() {
    for path in pages() {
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

/// The lines of a page that are outside its blocks of code.
fn prose(path: &Path) -> String {
    let page = std::fs::read_to_string(path).unwrap();
    page.split("```").step_by(2).collect()
}

/// What a link to a heading ends in, as GitHub makes it.
fn anchor(heading: &str) -> String {
    let is_kept = |character: &char| character.is_alphanumeric() || " -_".contains(*character);
    let kept: String = heading
        .trim_start_matches(['#', ' '])
        .chars()
        .filter(is_kept)
        .collect();
    kept.to_lowercase().replace(' ', "-")
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, heading) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() {
        page.to_owned()
    } else {
        page.with_file_name(file)
    };
    let is_the_heading = |line: &str| line.starts_with('#') && anchor(line) == heading;
    target.exists() && (heading.is_empty() || prose(&target).lines().any(is_the_heading))
}

#[test]
fn each_link_and_each_path_in_the_manual_leads_somewhere() {
    const FOLDERS: [&str; 6] = ["benches/", "docs/", "examples/", "rules/", "src/", "tests/"];
    let mut broken = Vec::new();
    let mut links = 0;
    for page in pages() {
        let text = prose(&page);
        for after in text.split("](").skip(1) {
            let (link, _) = after.split_once(')').unwrap();
            links += 1;
            if !link.starts_with("https://") && !leads_somewhere(&page, link) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
        for code in text.split('`').skip(1).step_by(2) {
            let is_a_path =
                FOLDERS.iter().any(|folder| code.starts_with(folder)) && !code.contains('*');
            if is_a_path && !project().join(code).exists() {
                broken.push(format!("{}: {code}", page.display()));
            }
        }
    }
    assert!(
        links > 50 && broken.is_empty(),
        "{links} links: {broken:#?}"
    );
}
