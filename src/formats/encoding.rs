//! The encodings of files, both ways.

use crate::error::{Error, ErrorKind, Result};

/// Keeps the number of atom occurrences within 32 bits.
pub(super) const MAX_BYTES: usize = 4_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Latin1,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// Turns a unit in this order into one with its low byte first, and back.
    fn arranged<const N: usize>(self, mut unit: [u8; N]) -> [u8; N] {
        if self == Self::Big {
            unit.reverse();
        }
        unit
    }

    /// `None` if bytes are left over.
    fn units<const N: usize>(self, bytes: &[u8]) -> Option<impl Iterator<Item = [u8; N]>> {
        let (units, rest) = bytes.as_chunks();
        let units = units.iter().map(move |&unit| self.arranged(unit));
        rest.is_empty().then_some(units)
    }
}

impl Encoding {
    /// The encoding that the first bytes show, and the length of its byte-order mark.
    pub(super) fn shown_by(bytes: &[u8]) -> Result<(Self, usize)> {
        if bytes.len() > MAX_BYTES {
            return Err(Error::new(
                ErrorKind::Limit,
                "the file is larger than the limit of 4 GB",
            ));
        }
        Ok(match bytes {
            [0xFF, 0xFE, 0, 0, ..] => (Self::Utf32(ByteOrder::Little), 4),
            [0, 0, 0xFE, 0xFF, ..] => (Self::Utf32(ByteOrder::Big), 4),
            [0xFF, 0xFE, ..] => (Self::Utf16(ByteOrder::Little), 2),
            [0xFE, 0xFF, ..] => (Self::Utf16(ByteOrder::Big), 2),
            [0xEF, 0xBB, 0xBF, ..] => (Self::Utf8, 3),
            [1..=0x7F, 0, ..] => (Self::Utf16(ByteOrder::Little), 0),
            [0, 1..=0x7F, ..] => (Self::Utf16(ByteOrder::Big), 0),
            _ => (Self::Utf8, 0),
        })
    }

    /// An encoding, the byte-order mark, and a text that it turns into just the other bytes again.
    pub fn exactly(bytes: &[u8]) -> Result<(Self, &[u8], String)> {
        let (shown, mark) = Self::shown_by(bytes)?;
        let (mark, content) = bytes.split_at(mark);
        let is_no_utf8 = shown == Self::Utf8 && str::from_utf8(content).is_err();
        let encoding = if is_no_utf8 { Self::Latin1 } else { shown };
        Ok((encoding, mark, encoding.text(content)?))
    }

    pub(super) fn text(self, bytes: &[u8]) -> Result<String> {
        let text = match self {
            Self::Utf8 => String::from_utf8(bytes.to_vec()).ok(),
            Self::Latin1 => Some(bytes.iter().copied().map(char::from).collect()),
            Self::Utf16(order) => order.units(bytes).and_then(|units| {
                let characters = char::decode_utf16(units.map(u16::from_le_bytes));
                characters.map(Result::ok).collect()
            }),
            Self::Utf32(order) => order
                .units(bytes)
                .and_then(|units| units.map(u32::from_le_bytes).map(char::from_u32).collect()),
        };
        text.ok_or_else(|| {
            Error::syntax(format!(
                "the file starts as {} text does, but is damaged or cut short",
                self.name()
            ))
        })
    }

    pub fn can_write(self, character: char) -> bool {
        self != Self::Latin1 || u8::try_from(character).is_ok()
    }

    /// Adds the bytes of a text, each of whose characters it [can write](Self::can_write).
    pub fn write(self, text: &str, bytes: &mut Vec<u8>) {
        match self {
            Self::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Self::Latin1 => bytes.extend(text.chars().map(|character| character as u8)),
            Self::Utf16(order) => {
                let units = text.encode_utf16().map(u16::to_le_bytes);
                bytes.extend(units.flat_map(|unit| order.arranged(unit)));
            }
            Self::Utf32(order) => {
                let units = text.chars().map(u32::from).map(u32::to_le_bytes);
                bytes.extend(units.flat_map(|unit| order.arranged(unit)));
            }
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Latin1 => "Latin-1",
            Self::Utf16(_) => "UTF-16",
            Self::Utf32(_) => "UTF-32",
        }
    }
}
