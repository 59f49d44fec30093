//! Reading files and standard input, and telling files apart.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read};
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

pub fn note_use(path: &Path) {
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

    let own = io::stdout()
        .as_fd()
        .try_clone_to_owned()
        .and_then(|handle| File::from(handle).metadata());
    own.is_ok_and(|own| identity(path) == Some((own.dev(), own.ino())))
}

#[cfg(not(unix))]
pub fn is_standard_output(_: &Path) -> bool {
    false
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// What tells a file from all others, by whatever link it is reached.
#[cfg(unix)]
pub fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;

    path.metadata().ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
pub fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}
