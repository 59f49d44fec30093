//! Clean builds of this tree, beside those of an earlier release.

use std::path::Path;
use std::process::Command;

use crate::measure::{seconds, text};

/// The last release before the builds were cut down.
const BASELINE: &str = "c40f923";
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each command, and how often it is timed. The least time counts. The two release builds are close enough for a busy
/// moment to hide the difference.
const BUILDS: [([&str; 2], usize); 2] = [(["build", "--release"], 3), (["test", "--no-run"], 1)];

fn succeed(program: &str, arguments: &[&str], folder: &Path) {
    let done = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(
        done.status.success(),
        "{program} {arguments:?}: {}",
        String::from_utf8_lossy(&done.stderr)
    );
}

/// Downloads are not timed.
fn clean_build(tree: &Path, command: &[&str]) -> f64 {
    succeed(env!("CARGO"), &["fetch", "--locked"], tree);
    let target = tempfile::tempdir().unwrap();
    let arguments = [command, &["--locked", "--target-dir", text(target.path())]].concat();
    seconds(1, || succeed(env!("CARGO"), &arguments, tree))
}

pub fn run() {
    let root = Path::new(ROOT);
    let baseline = tempfile::tempdir().unwrap();
    let archive = baseline.path().join("tree.tar");
    succeed(
        "git",
        &["archive", "--output", text(&archive), BASELINE],
        root,
    );
    succeed("tar", &["xf", text(&archive)], baseline.path());

    for (command, rounds) in BUILDS {
        let mut before = f64::MAX;
        let mut now = f64::MAX;
        for _ in 0..rounds {
            before = before.min(clean_build(baseline.path(), &command));
            now = now.min(clean_build(root, &command));
        }
        println!(
            "cargo {}: {now:.0} s, and {before:.0} s at {BASELINE}: {:.2} times",
            command.join(" "),
            now / before
        );
    }
}
