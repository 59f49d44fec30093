//! Running the real binary in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A temporary folder with a copy of `examples`.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        std::fs::create_dir(desk.path("examples")).unwrap();
        for example in std::fs::read_dir(project().join("examples"))
            .unwrap()
            .map(Result::unwrap)
        {
            std::fs::copy(
                example.path(),
                desk.path("examples").join(example.file_name()),
            )
            .unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with_file(self, name: &str, text: &str) -> Self {
        std::fs::write(self.path(name), text).unwrap();
        self
    }

    /// A line of shell with `hornlab` on the path. Standard error joins standard output.
    pub fn shell(&self, line: &str) -> Command {
        let folder = Path::new(env!("CARGO_BIN_EXE_hornlab")).parent().unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("exec 2>&1; {line}")])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("NO_COLOR", "1")
            .env("HORNLAB_NO_CLOCK", "1");
        shell
    }

    /// The exit status and the output of a line of shell.
    pub fn run(&self, line: &str) -> (i32, String) {
        let Output { status, stdout, .. } = self.shell(line).output().unwrap();
        (status.code().unwrap(), String::from_utf8(stdout).unwrap())
    }

    /// Each line with its output and its exit status.
    pub fn transcript(&self, lines: &[&str]) -> String {
        let entry = |line: &&str| {
            let (status, output) = self.run(line);
            format!("$ {line}\n{output}[exit {status}]\n")
        };
        lines.iter().map(entry).collect::<Vec<_>>().join("\n")
    }
}
