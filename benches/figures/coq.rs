//! Writing proofs for Coq, and Coq's time for them.

use crate::cases::rows;
use crate::measure::{HORNLAB, Run, median, summary, text};

/// Of each table, every so many claims are taken.
const TABLES: [(&str, usize, Option<&str>); 6] = [
    ("identities", 10, None),
    ("chains", 5, None),
    ("hard", 10, None),
    ("fixed-points", 1, None),
    ("own", 6, Some("own.hl")),
    ("theory", 3, Some("theory.hl")),
];

fn in_project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// Panics unless Coq accepts the file, since only then does it get to the last line and print something.
fn checked_by_coq(file: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Claims.v");
    std::fs::write(&path, format!("{file}\nCheck alphabet.\n")).unwrap();
    Run::of("coqc", &[text(&path)])
}

fn in_format(format: &str, arguments: &[&str]) -> Run {
    Run::of(
        HORNLAB,
        &[arguments, &["--no-clock", "--format", format]].concat(),
    )
}

/// The time that writing adds to each claim, and Coq's run on it.
fn single_claims(table: &str, step: usize, definitions: Option<&str>) -> Vec<(f64, Run)> {
    let definitions = definitions.map(|name| in_project(&format!("tests/data/{name}")));
    let true_rows = rows(table).into_iter().filter(|row| row[0] == "true");
    let measured = |row: Vec<String>| {
        let mut arguments = vec!["prove", &row[2]];
        if let Some(path) = &definitions {
            arguments.extend(["--use", path]);
        }
        let plain = in_format("text", &arguments);
        let written = in_format("coq", &arguments);
        (
            written.seconds - plain.seconds,
            checked_by_coq(&written.output),
        )
    };
    true_rows.step_by(step).map(measured).collect()
}

pub fn run() {
    for (table, step, definitions) in TABLES {
        let (added, checks): (Vec<f64>, Vec<Run>) =
            single_claims(table, step, definitions).into_iter().unzip();
        println!(
            "{table}: Coq accepts all {}; writing adds a median of {:.0} ms, at most {:.2} s; coqc: {}",
            checks.len(),
            1e3 * median(added.iter().copied()),
            added.iter().copied().fold(0.0, f64::max),
            summary(&checks)
        );
    }
    let paper = in_project("examples/paper.hl");
    for arguments in [["run", &paper], ["laws", "check"]] {
        let written = in_format("coq", &arguments);
        let (_, theorems) = written.output.split_once("Part 3.").unwrap();
        let check = checked_by_coq(&written.output);
        println!(
            "{}: {} theorems, {} left out, {} lemmas; {:.0} MB written in {:.1} s; coqc {:.0} s, {:.0} MB",
            arguments[0],
            theorems.matches("\nTheorem ").count(),
            theorems.matches("Left out").count(),
            written.output.matches("\nSection _t").count(),
            written.output.len() as f64 / 1e6,
            written.seconds,
            check.seconds,
            check.megabytes
        );
    }
}
