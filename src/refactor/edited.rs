//! A file with a change made in it.

use std::borrow::Cow;

use super::diff;
use crate::analogy::Doubt;
use crate::formats::{Encoding, Remark};
use crate::shape::{SourceFile, Span};

/// What [`Refactoring::apply`](crate::Refactoring::apply) makes of a file. Nothing is written to the disk.
///
/// ```
/// use hornlab::{Limits, Refactoring, SourceFile};
///
/// let change = Refactoring::from_scheme(&"replace(X, {old(U) => new(U).})".parse()?)?;
/// let file = SourceFile::read(b"p(X) :- old(X), !.\r\n", "p.pl".as_ref(), None)?;
/// let edited = change.apply(&file, &Limits::default())?;
/// assert_eq!(edited.to_bytes(), b"p(X) :- new(X), !.\r\n");
/// assert!(edited.diff("p.pl").starts_with(b"--- a/p.pl\n+++ b/p.pl\n@@ -1 +1 @@\n"));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Edited<'a> {
    pub(super) file: &'a SourceFile,
    pub(super) text: Cow<'a, str>,
    /// The place of each edit in the old text and in the new.
    pub(super) places: Vec<(Span, Span)>,
    pub(super) statements: usize,
    pub(super) remarks: Vec<Remark>,
    pub(super) doubts: Vec<Doubt>,
}

impl Edited<'_> {
    /// The whole new text, as [`SourceFile::text`] would give it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The whole new file, in the encoding of the old.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.file.bytes_of(&self.text)
    }

    /// How many statements were changed, added or removed.
    pub fn changed_statements(&self) -> usize {
        self.statements
    }

    /// The places that need a look, such as a script block that mentions a changed name.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// What is thin about a learnt change in this file.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// A unified diff for `patch -p1` or `git apply`, which calls the file `path`. It is empty if nothing changed.
    /// Its lines are in the file's encoding. Those tools cannot patch UTF-16 or UTF-32, which are shown as UTF-8.
    pub fn diff(&self, path: &str) -> Vec<u8> {
        let (encoding, mark) = match self.file.encoding {
            own @ (Encoding::Utf8 | Encoding::Latin1) => (own, &self.file.byte_order_mark[..]),
            _ => (Encoding::Utf8, &[][..]),
        };
        let write_line = |line: &str, is_first: bool, bytes: &mut Vec<u8>| {
            if is_first {
                bytes.extend_from_slice(mark);
            }
            encoding.write(line, bytes);
        };
        diff::unified(
            [&self.file.text, &self.text],
            &self.places,
            path,
            &write_line,
        )
    }
}
