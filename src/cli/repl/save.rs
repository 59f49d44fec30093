//! `save` in the REPL: writing the session as a worksheet, without losing a file.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use hornlab::Result;

use crate::cli::options::Options;
use crate::cli::session::Session;
use crate::cli::{files, invalid, writing};

/// Statements that can be run again.
#[derive(Default)]
pub struct Script {
    pub statements: Vec<String>,
    /// The real paths of the files that they use.
    pub files: Vec<PathBuf>,
}

impl Script {
    /// What the options did when the REPL started, in their order. `session` is what they left.
    pub fn of_options(options: &Options, session: &Session) -> Self {
        let load = |path: &PathBuf| format!("load {}", quoted(path));
        let bind = |binding: &String| {
            let (name, value) = binding.split_once('=')?;
            Some(if session.names_a_file(value) {
                format!("load {name} = {}", quoted(value.trim().as_ref()))
            } else {
                format!("let {name} = {value}")
            })
        };
        let mut statements = Vec::from_iter(
            options
                .alphabet
                .iter()
                .map(|atoms| format!("alphabet {atoms}")),
        );
        statements.extend(options.uses.iter().map(load));
        statements.extend(options.bindings.iter().filter_map(bind));
        statements.extend(options.laws.iter().map(load));
        Self {
            statements,
            files: files::take_used(),
        }
    }

    /// As a worksheet at `path`. The statements' own paths start at the folder `start`.
    fn text_at(&self, path: &Path, start: &Path) -> String {
        let mut lines = vec!["hornlab worksheet 1".to_owned()];
        if !self.files.is_empty()
            && let Some(way) = way_between(files::folder_of(path), start)
        {
            lines.push(format!("paths from {}", quoted(&way)));
        }
        lines.extend_from_slice(&self.statements);
        lines.join("\n") + "\n"
    }
}

/// The relative path from one folder to another, unless they are the same.
fn way_between(from: &Path, to: &Path) -> Option<PathBuf> {
    let real = |folder: &Path| Path::new(".").join(folder).canonicalize().ok();
    pathdiff::diff_paths(real(to)?, real(from)?).filter(|way| !way.as_os_str().is_empty())
}

/// In quotes if a worksheet would take a part of it for something else.
fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    let is_plain = |next: char| next.is_alphanumeric() || "._-/\\".contains(next);
    if text.chars().all(is_plain) {
        text
    } else {
        format!("\"{text}\"")
    }
}

/// What this REPL has written, by real path.
#[derive(Default)]
pub struct Saver {
    written: HashMap<PathBuf, String>,
}

impl Saver {
    /// Whether the script was saved. `agrees` puts a question to the user.
    pub fn save(
        &mut self,
        script: &Script,
        start: &Path,
        path: &Path,
        agrees: impl FnOnce(&str) -> bool,
    ) -> Result<bool> {
        if let Ok(real) = path.canonicalize() {
            if script.files.contains(&real) {
                let message = format!(
                    "this session uses {}, so the saved one would need it too",
                    path.display()
                );
                return Err(invalid(message).with_help("save under another name"));
            }
            if !self.is_own(&real) && !agrees(&format!("overwrite {}?", path.display())) {
                return Ok(false);
            }
        }
        let text = script.text_at(path, start);
        writing::write_whole(path, &text)?;
        self.written
            .extend(path.canonicalize().map(|real| (real, text)));
        Ok(true)
    }

    /// A file that was edited since it was saved is no longer the REPL's own.
    fn is_own(&self, real: &Path) -> bool {
        let is_unchanged =
            |text: &String| std::fs::read(real).is_ok_and(|bytes| bytes == text.as_bytes());
        self.written.get(real).is_some_and(is_unchanged)
    }
}
