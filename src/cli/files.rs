//! Reading files and standard input, and writing a file whole or not at all.

use std::cell::RefCell;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use hornlab::{FileReader, Result};

use super::{invalid, remarks, terminal};

/// One past the most that the library decodes, so that an endless stream is refused too.
const MOST_BYTES: u64 = 4_000_000_001;

thread_local! {
    static USED: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) };
}

/// The real paths of the files that were read or written since this was last asked.
pub fn take_used() -> Vec<PathBuf> {
    USED.take()
}

fn note_use(path: &Path) {
    USED.with_borrow_mut(|used| used.extend(path.canonicalize()));
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    static HAS_READ_INPUT: AtomicBool = AtomicBool::new(false);
    let mut bytes = Vec::new();
    let read = if !is_standard_input(path) {
        note_use(path);
        terminal::show_progress(&format!("reading {}", path.display()));
        File::open(path).and_then(|file| {
            let length = file.metadata()?.len();
            if length >= MOST_BYTES {
                return Err(io::Error::other("it is larger than the limit of 4 GB"));
            }
            bytes.try_reserve_exact(length as usize + 1)?;
            file.take(MOST_BYTES).read_to_end(&mut bytes)
        })
    } else if HAS_READ_INPUT.swap(true, Ordering::Relaxed) {
        return Err(invalid("standard input can be read only once")
            .with_help("bind it with --let P=- and use P"));
    } else {
        io::stdin().take(MOST_BYTES).read_to_end(&mut bytes)
    };
    read.map(|_| bytes)
        .map_err(|error| invalid(format!("cannot read {}: {error}", name(path))))
}

pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read(path)?;
    let name = name(path);
    let text = remarks::reading(FileReader::default(), |reader| {
        reader.text(&bytes, name.as_ref())
    });
    Ok(text.map_err(|error| error.in_file(name))?.into_owned())
}

/// Whether the path leads to the file that standard output goes to.
#[cfg(unix)]
pub fn is_standard_output(path: &Path) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let identity = |file: std::fs::Metadata| (file.dev(), file.ino());
    let own = io::stdout()
        .as_fd()
        .try_clone_to_owned()
        .and_then(|handle| File::from(handle).metadata());
    own.is_ok_and(|own| {
        path.metadata()
            .is_ok_and(|file| identity(file) == identity(own))
    })
}

#[cfg(not(unix))]
pub fn is_standard_output(_: &Path) -> bool {
    false
}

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

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

pub fn write_whole(path: &Path, text: &str) -> Result<()> {
    let write = || -> io::Result<()> {
        // A device, a pipe or a descriptor must be written to, not replaced.
        let Some(target) = link_target(path)?.filter(|target| target.is_file() || !target.exists())
        else {
            return OpenOptions::new()
                .append(true)
                .open(path)?
                .write_all(text.as_bytes());
        };
        let mut draft =
            tempfile::Builder::new().make_in(folder_of(&target), |name| File::create_new(name))?;
        if target.exists() {
            // Opening it shows that it may be written.
            let old = OpenOptions::new().append(true).open(&target)?.metadata()?;
            // Only a privileged user can keep another's ownership, and the file is right without it.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                _ = fchown(draft.as_file(), Some(old.uid()), Some(old.gid()));
            }
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.write_all(text.as_bytes())?;
        draft.as_file().sync_all()?;
        draft
            .persist(&target)
            .map(drop)
            .map_err(|failure| failure.error)
    };
    let written = write();
    note_use(path);
    written.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => invalid(format!(
            "cannot write {}: its folder does not exist",
            path.display()
        )),
        // The error's own text would name the draft.
        kind => invalid(format!("cannot write {}: {kind}", path.display())),
    })
}
