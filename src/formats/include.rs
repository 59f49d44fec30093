//! The files that `#include` names, found as clingo finds them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::decode::decode_with_remarks;
use super::encoding::MAX_BYTES;
use super::remark::Remark;
use crate::error::{Error, Result};

pub(super) struct Includes {
    /// What the first file's own name is relative to. `None` if no other file may be read.
    folder: Option<PathBuf>,
    first: PathBuf,
    seen: BTreeSet<PathBuf>,
    /// On the encodings of the files that were included.
    pub remarks: Vec<Remark>,
}

impl Includes {
    pub fn new(name: &Path, folder: Option<&Path>) -> Self {
        let first = folder.map_or_else(PathBuf::new, |folder| folder.join(name));
        Self {
            folder: folder.map(Path::to_owned),
            seen: first.canonicalize().into_iter().collect(),
            first,
            remarks: Vec::new(),
        }
    }

    /// The path and text of a file that `within` includes, or else the first file does. `None` if it was read before.
    pub fn load(&mut self, name: &str, within: Option<&Path>) -> Result<Option<(PathBuf, String)>> {
        let Some(folder) = &self.folder else {
            let error =
                Error::unsupported("`#include` names another file, and this reader opens none");
            return Err(error.with_help("use `Program::read_with_includes`"));
        };
        let beside = within.unwrap_or(&self.first).with_file_name("").join(name);
        let unreadable = |cause: &dyn std::fmt::Display| {
            Error::invalid(format!("cannot include {name}: {cause}"))
        };
        let path = [folder.join(name), beside]
            .into_iter()
            .find(|path| path.is_file());
        let path = path.ok_or_else(|| unreadable(&"there is no such file"))?;
        if !self
            .seen
            .insert(path.canonicalize().map_err(|error| unreadable(&error))?)
        {
            return Ok(None);
        }
        if path
            .metadata()
            .is_ok_and(|file| file.len() > MAX_BYTES as u64)
        {
            return Err(unreadable(&"it is larger than the limit of 4 GB"));
        }
        let bytes = std::fs::read(&path).map_err(|error| unreadable(&error))?;
        let text = decode_with_remarks(&bytes, name, &mut self.remarks)?;
        Ok(Some((path, text.into_owned())))
    }
}
