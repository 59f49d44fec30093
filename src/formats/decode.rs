//! From bytes to the text that the readers of ground programs see.

use std::borrow::Cow;

use super::encoding::Encoding;
use super::remark::{Remark, lines_of};
use crate::error::Result;

/// The text of a file in UTF-8, UTF-16, UTF-32 or Latin-1, without its byte-order mark and with
/// `\n` for every line end.
///
/// ```
/// assert_eq!(hornlab::decode(b"\xFF\xFEa\0.\0\r\0\n\0")?, "a.\n");
/// # Ok::<(), hornlab::Error>(())
/// ```
///
/// # Errors
/// `Syntax` if the bytes start as UTF-16 or UTF-32 and are damaged, and `Limit` past 4 GB.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    decode_or_guess(bytes).map(|(text, _)| with_plain_line_ends(text))
}

/// As [`decode`], for the file of this name.
pub(super) fn decode_with_remarks<'a>(
    bytes: &'a [u8],
    file: &str,
    remarks: &mut Vec<Remark>,
) -> Result<Cow<'a, str>> {
    let (text, guess) = decode_or_guess(bytes).map_err(|error| error.in_file(file))?;
    remarks.extend(guess.map(|guess| Remark::new(file, guess.lines, guess.message.to_owned())));
    Ok(with_plain_line_ends(text))
}

/// An encoding that the bytes suggest and do not prove.
struct Guess {
    lines: Vec<usize>,
    message: &'static str,
}

fn decode_or_guess(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<Guess>)> {
    let (encoding, mark) = Encoding::shown_by(bytes)?;
    let content = &bytes[mark..];
    if encoding == Encoding::Utf8 {
        return Ok(utf8_or_latin1(content));
    }
    let guess = (mark == 0).then(|| Guess {
        lines: vec![1],
        message: "the encoding was guessed to be UTF-16, though the file has no byte-order mark",
    });
    Ok((encoding.text(content)?.into(), guess))
}

fn with_plain_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    // DOS tools end a file with Ctrl-Z.
    if text.contains('\r') || text.ends_with('\u{1a}') {
        text.trim_end_matches('\u{1a}')
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .into()
    } else {
        text
    }
}

/// Only the bytes that are not UTF-8 are read as Latin-1, so one old comment does not change the atoms.
fn utf8_or_latin1(bytes: &[u8]) -> (Cow<'_, str>, Option<Guess>) {
    if let Ok(text) = str::from_utf8(bytes) {
        return (text.into(), None);
    }
    let mut text = String::with_capacity(bytes.len());
    let mut guessed_places = Vec::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        // One place in a line is enough.
        let is_in_a_new_line = guessed_places.is_empty() || chunk.valid().contains(['\n', '\r']);
        if is_in_a_new_line && !chunk.invalid().is_empty() {
            guessed_places.push(text.len());
        }
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    let guess = Guess {
        lines: lines_of(&text, guessed_places.into_iter()),
        message: "this is not UTF-8, and the encoding was guessed to be Latin-1; if it is another, convert the file",
    };
    (text.into(), Some(guess))
}
