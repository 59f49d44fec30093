//! Writing files whole or not at all. A draft is made beside each, and then takes its place.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hornlab::{Error, Result};
use tempfile::TempPath;

use super::files::{folder_of, note_use};
use super::invalid;

/// Where the links lead, even to a file that is not there yet. `None` if they lead to an open descriptor.
fn link_target(path: &Path) -> io::Result<Option<PathBuf>> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&target).canonicalize()?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(None);
        }
        let Ok(next) = target.read_link() else {
            return Ok(Some(target));
        };
        target = folder.join(next);
    }
    path.metadata().map(|_| None)
}

/// A file's new content, complete on the disk. If it is dropped, the file stays as it was.
pub struct Draft {
    path: PathBuf,
    /// Where the path's links lead.
    target: PathBuf,
    content: TempPath,
    has_other_names: bool,
}

impl Draft {
    /// `None` for a device, a pipe or a descriptor, which can be written to but not replaced.
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Option<Self>> {
        Self::made(path, bytes).map_err(|error| cannot_write(path, &error))
    }

    fn made(path: &Path, bytes: &[u8]) -> io::Result<Option<Self>> {
        let Some(target) = link_target(path)?.filter(|target| target.is_file() || !target.exists())
        else {
            return Ok(None);
        };
        let mut draft =
            tempfile::Builder::new().make_in(folder_of(&target), |name| File::create_new(name))?;
        let mut has_other_names = false;
        if target.exists() {
            // Opening it shows that it may be written.
            let old = OpenOptions::new().append(true).open(&target)?.metadata()?;
            has_other_names = has_hard_links(&old);
            keep_owner(draft.as_file(), &old);
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        Ok(Some(Self {
            path: path.to_owned(),
            target,
            content: draft.into_temp_path(),
            has_other_names,
        }))
    }

    /// Puts the draft in the file's place. That would part a file from its hard links, so such a one is overwritten.
    pub fn finish(self) -> Result<()> {
        if !self.has_other_names {
            let moved = self.content.persist(&self.target);
            note_use(&self.path);
            return moved.map_err(|failure| cannot_write(&self.path, &failure.error));
        }
        note_use(&self.path);
        let Err(error) = overwrite(&self.target, &self.content) else {
            return Ok(());
        };
        let error = cannot_write(&self.path, &error);
        Err(match self.content.keep() {
            Ok(kept) => error.with_help(format!("its whole new content is in {}", kept.display())),
            Err(_) => error,
        })
    }
}

/// The file is never empty on the way, and needs no more room than it has unless it grows.
fn overwrite(target: &Path, draft: &Path) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(target)?;
    let length = io::copy(&mut File::open(draft)?, &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}

#[cfg(unix)]
fn has_hard_links(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_hard_links(_: &Metadata) -> bool {
    false
}

/// Only a privileged user can keep another's ownership, and the file is right without it.
#[cfg(unix)]
fn keep_owner(draft: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    _ = fchown(draft, Some(old.uid()), Some(old.gid()));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}

pub fn write_whole(path: &Path, text: &str) -> Result<()> {
    if let Some(draft) = Draft::new(path, text.as_bytes())? {
        return draft.finish();
    }
    note_use(path);
    let device = OpenOptions::new().append(true).open(path);
    device
        .and_then(|mut device| device.write_all(text.as_bytes()))
        .map_err(|error| cannot_write(path, &error))
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => invalid(format!(
            "cannot write {}: its folder does not exist",
            path.display()
        )),
        // The error's own text would name the draft.
        kind => invalid(format!("cannot write {}: {kind}", path.display())),
    }
}
