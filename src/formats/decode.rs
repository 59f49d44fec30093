//! From bytes to text, in the one place where files are decoded.

use std::borrow::Cow;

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
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::new(
            ErrorKind::Limit,
            "the file is larger than the limit of 4 GB",
        ));
    }
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?,
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
    };
    // DOS tools end a file with Ctrl-Z.
    Ok(if text.contains('\r') || text.ends_with('\u{1a}') {
        text.trim_end_matches('\u{1a}')
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .into()
    } else {
        text
    })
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
    text.filter(|_| rest.is_empty())
        .map(Cow::Owned)
        .ok_or_else(|| damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'static, str>> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units
        .iter()
        .copied()
        .map(unit)
        .map(char::from_u32)
        .collect();
    text.filter(|_| rest.is_empty())
        .map(Cow::Owned)
        .ok_or_else(|| damaged("UTF-32"))
}

/// Only the bytes that are not UTF-8 are read as Latin-1, so one old comment does not change the atoms.
fn utf8_or_latin1(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().copied().map(char::from))
        })
        .collect()
}
