//! Reading files and standard input, and writing a file whole or not at all.

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use hornlab::Result;

use super::{invalid, terminal};

/// One past the most that the library decodes, so that an endless stream is refused too.
const MOST_BYTES: u64 = 4_000_000_001;

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    static HAS_READ_INPUT: AtomicBool = AtomicBool::new(false);
    let mut bytes = Vec::new();
    let read = if !is_standard_input(path) {
        terminal::show_progress(&format!("reading {}", path.display()));
        std::fs::File::open(path).and_then(|file| {
            let length = file.metadata()?.len();
            if length >= MOST_BYTES {
                return Err(io::Error::other("it is larger than the limit of 4 GB"));
            }
            bytes.try_reserve_exact(length as usize + 1)?;
            file.take(MOST_BYTES).read_to_end(&mut bytes)
        })
    } else if HAS_READ_INPUT.swap(true, Ordering::Relaxed) {
        return Err(invalid("standard input can be read only once").with_help("bind it with --let P=- and use P"));
    } else {
        io::stdin().take(MOST_BYTES).read_to_end(&mut bytes)
    };
    read.map(|_| bytes).map_err(|error| invalid(format!("cannot read {}: {error}", name(path))))
}

pub fn read_text(path: &Path) -> Result<String> {
    Ok(hornlab::decode(&read(path)?).map_err(|error| error.in_file(name(path)))?.into_owned())
}

pub fn write_whole(path: &Path, text: &str) -> Result<()> {
    let write = || -> io::Result<()> {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        // A device or a pipe must be written to, not replaced.
        if target.exists() && !target.is_file() {
            return std::fs::write(path, text);
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut draft = tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
        draft.write_all(text.as_bytes())?;
        draft.as_file().sync_all()?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => invalid(format!("cannot write {}: its folder does not exist", path.display())),
        // The error's own text would name the draft.
        kind => invalid(format!("cannot write {}: {kind}", path.display())),
    })
}
