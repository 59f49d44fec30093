//! `refactor`: learning from files of a usual length, and making a change in very many lines.

use std::path::Path;
use std::time::Instant;

use crate::measure::{HORNLAB, Run, summary, text};
use crate::sources::{AS_IT_WAS, CHANGES, LANGUAGES, Source, Spelling};

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    learning(folder.path());
    for language in LANGUAGES {
        applying(folder.path(), language, 1000, 1000, 20);
        applying(folder.path(), language, 1, 1_000_000, 20);
        applying(folder.path(), language, 1, 1_000_000, 1);
    }
}

fn learning(folder: &Path) {
    const LINES: usize = 400;
    const PREDICATES: usize = 20;
    const SEEDS: u64 = 5;
    let mut runs = Vec::new();
    let mut right = 0;
    for language in LANGUAGES {
        for seed in 0..SEEDS {
            for (_, spelling) in CHANGES {
                let source = |seed, spelling: Spelling| {
                    Source::new(language, seed, PREDICATES, spelling).text(LINES)
                };
                let files = [
                    ("old", seed, AS_IT_WAS),
                    ("new", seed, spelling),
                    ("other", seed + SEEDS, AS_IT_WAS),
                ];
                let [old, new, other] = files.map(|(name, seed, spelling)| {
                    let path = folder.join(format!("{name}.{language}"));
                    std::fs::write(&path, source(seed, spelling)).unwrap();
                    path
                });
                let run = Run::hornlab(&[
                    "refactor",
                    "--no-clock",
                    "--like",
                    text(&old),
                    text(&new),
                    text(&other),
                ]);
                right +=
                    usize::from(run.json()["files"][0]["text"] == source(seed + SEEDS, spelling));
                runs.push(run);
            }
        }
    }
    println!(
        "learning from {LINES} lines: {right} of {} right to the byte; {}",
        runs.len(),
        summary(&runs)
    );
}

/// With one predicate, nearly every statement changes.
fn applying(folder: &Path, language: &'static str, files: u64, lines: usize, predicates: usize) {
    let (scheme, spelling) = CHANGES[1];
    let source = |seed, spelling| Source::new(language, seed, predicates, spelling).text(lines);
    let paths = Vec::from_iter((0..files).map(|seed| folder.join(format!("{seed}.{language}"))));
    for (path, seed) in paths.iter().zip(0..) {
        std::fs::write(path, source(seed, AS_IT_WAS)).unwrap();
    }
    let mut arguments = vec!["refactor", "--by", scheme];
    arguments.extend(paths.iter().map(|path| text(path)));
    let diff = Run::of(HORNLAB, &arguments);
    arguments.push("--write");
    let written = Run::hornlab(&arguments);
    for (path, seed) in paths.iter().zip(0..) {
        assert!(std::fs::read_to_string(path).unwrap() == source(seed, spelling));
    }
    let start = Instant::now();
    let sed = std::process::Command::new("sed")
        .args(["-i", "s/turned/p0/g"])
        .args(&paths)
        .status();
    assert!(sed.unwrap().success());
    let sed_seconds = start.elapsed().as_secs_f64();
    println!(
        "{language}, {files} files of {lines} lines, {predicates} predicates: diff {:.2} s and {:.0} MB; --write --json {:.2} s and {:.0} MB, which is {:.1} times `sed -i`",
        diff.seconds,
        diff.megabytes,
        written.seconds,
        written.megabytes,
        written.seconds / sed_seconds
    );
}
