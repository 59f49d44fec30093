//! The files that `refactor` reads and writes.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use hornlab::{Edited, Refactoring, Result, SourceFile};

use super::in_parallel;
use crate::cli::args::Refactor;
use crate::cli::session::Session;
use crate::cli::writing::{Draft, write_whole};
use crate::cli::{files, invalid, remarks};

/// A file to change.
pub(super) struct Target {
    /// As the user named it, and where that is.
    pub given: PathBuf,
    path: PathBuf,
    pub file: SourceFile,
}

impl Target {
    /// `patch` and `git apply` take no absolute path, none with `.` or `..` in it, and none through a link.
    pub fn name_in_diff(&self) -> String {
        let here = Path::new(".").canonicalize();
        let real = self.path.canonicalize();
        if let (Ok(here), Ok(real)) = (here, real)
            && let Ok(inside) = real.strip_prefix(here)
        {
            return inside.display().to_string();
        }
        let parts = self
            .path
            .components()
            .filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir));
        PathBuf::from_iter(parts).display().to_string()
    }
}

/// A file that is named twice, or also through a link, is changed once.
pub(super) fn targets(paths: &[PathBuf], session: &Session) -> Result<Vec<Target>> {
    let mut seen = HashSet::new();
    let mut contents = Vec::new();
    for given in paths {
        let path = session.path(given);
        if files::identity(&path).is_none_or(|identity| seen.insert(identity)) {
            contents.push((given, files::read(&path)?, path));
        }
    }
    let dialect = session.dialect;
    let targets = in_parallel("reading", &contents, |(given, bytes, path)| {
        let file = SourceFile::read(bytes, files::name(given).as_ref(), dialect)?;
        Ok(Target {
            given: (*given).clone(),
            path: path.clone(),
            file,
        })
    })?;
    for target in &targets {
        remarks::add_all(target.file.remarks());
    }
    Ok(targets)
}

/// Refuses at once what could not be written, or would destroy something.
pub(super) fn check_destinations(arguments: &Refactor, session: &Session) -> Result<()> {
    if arguments.write
        && arguments
            .files
            .iter()
            .any(|path| files::is_standard_input(path))
    {
        return Err(invalid("--write cannot change standard input"));
    }
    let Some(save) = &arguments.save else {
        return Ok(());
    };
    if files::is_standard_input(save) {
        return Err(invalid("--save needs a file's name")
            .with_help("the change is on standard error, and under `f` in --json"));
    }
    // Whoever forgets the name after --save gives it the first file to change.
    let is_worksheet = save.extension().is_some_and(|extension| extension == "hl");
    let path = session.path(save);
    let is_something_else = || {
        std::fs::read(&path)
            .is_ok_and(|bytes| !bytes.is_empty() && !bytes.starts_with(b"hornlab worksheet"))
    };
    if !is_worksheet && path.is_file() && is_something_else() {
        let message = format!(
            "--save would overwrite {}, which is no worksheet",
            save.display()
        );
        return Err(invalid(message).with_help("give it a name such as change.hl"));
    }
    Ok(())
}

pub(super) fn save(change: &Refactoring, path: &Path) -> Result<()> {
    write_whole(path, &change.to_worksheet())
}

/// No file changes until each has a complete draft.
pub(super) fn write_all(targets: &[Target], edited: &[Edited]) -> Result<()> {
    let changed = Vec::from_iter(
        targets
            .iter()
            .zip(edited)
            .filter(|(_, own)| own.changed_statements() > 0),
    );
    let drafts = in_parallel("writing", &changed, |(target, own)| {
        let name = target.given.display();
        let draft = Draft::new(&target.path, &own.to_bytes())?;
        let draft =
            draft.ok_or_else(|| invalid(format!("cannot write {name}: it is no ordinary file")))?;
        if std::fs::read(&target.path).is_ok_and(|bytes| bytes == target.file.to_bytes()) {
            Ok(draft)
        } else {
            Err(invalid(format!(
                "{name} has changed since it was read, so no file was written"
            )))
        }
    })?;
    for (draft, done) in drafts.into_iter().zip(0..) {
        draft.finish().map_err(|error| {
            let own_help = error
                .help()
                .map(|help| format!("; {help}"))
                .unwrap_or_default();
            error.with_help(format!(
                "of the files before it, {done} were changed{own_help}"
            ))
        })?;
    }
    Ok(())
}
