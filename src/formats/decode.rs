//! From bytes to text, in the one place where files are decoded.

use std::borrow::Cow;

use super::remark::{Remark, lines_of};
use crate::error::{Error, ErrorKind, Result};

/// Keeps the number of atom occurrences within 32 bits.
pub(super) const MAX_BYTES: usize = 4_000_000_000;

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
    if bytes.len() > MAX_BYTES {
        return Err(Error::new(
            ErrorKind::Limit,
            "the file is larger than the limit of 4 GB",
        ));
    }
    let unmarked = || {
        let message =
            "the encoding was guessed to be UTF-16, though the file has no byte-order mark";
        Some(Guess {
            lines: vec![1],
            message,
        })
    };
    Ok(match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => (utf32(rest, u32::from_le_bytes)?, None),
        [0, 0, 0xFE, 0xFF, rest @ ..] => (utf32(rest, u32::from_be_bytes)?, None),
        [0xFF, 0xFE, rest @ ..] => (utf16(rest, u16::from_le_bytes)?, None),
        [0xFE, 0xFF, rest @ ..] => (utf16(rest, u16::from_be_bytes)?, None),
        [1..=0x7F, 0, ..] => (utf16(bytes, u16::from_le_bytes)?, unmarked()),
        [0, 1..=0x7F, ..] => (utf16(bytes, u16::from_be_bytes)?, unmarked()),
        _ => utf8_or_latin1(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
    })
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

fn damaged(encoding: &str) -> Error {
    Error::syntax(format!(
        "the file starts as {encoding} text does, but is damaged or cut short"
    ))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = char::decode_utf16(units.iter().copied().map(unit))
        .map(Result::ok)
        .collect();
    match text {
        Some(text) if rest.is_empty() => Ok(Cow::Owned(text)),
        _ => Err(damaged("UTF-16")),
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'static, str>> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units
        .iter()
        .copied()
        .map(unit)
        .map(char::from_u32)
        .collect();
    match text {
        Some(text) if rest.is_empty() => Ok(Cow::Owned(text)),
        _ => Err(damaged("UTF-32")),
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
