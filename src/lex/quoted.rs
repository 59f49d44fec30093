//! Strings and quoted names.

use super::{Scanner, Spelling};
use crate::error::{Error, Result};

pub(crate) fn write(content: &str, quote: char) -> String {
    let mut text = String::from(quote);
    for character in content.chars() {
        match character {
            '\n' => text.push_str("\\n"),
            // These would not survive a file's decoding.
            '\r' | '\0' | '\u{1a}' => text += &format!("\\x{:x}\\", u32::from(character)),
            _ if character == quote || character == '\\' => text.extend(['\\', character]),
            _ => text.push(character),
        }
    }
    text.push(quote);
    text
}

/// The character that a Prolog escape stands for, if any, and the escape's length after its backslash.
fn prolog_escape(rest: &str) -> Option<(Option<char>, usize)> {
    const LETTERS: [(char, char); 12] = [
        ('a', '\x07'),
        ('b', '\x08'),
        ('t', '\t'),
        ('v', '\x0b'),
        ('f', '\x0c'),
        ('r', '\r'),
        ('e', '\x1b'),
        ('s', ' '),
        ('\'', '\''),
        ('"', '"'),
        ('`', '`'),
        ('\\', '\\'),
    ];
    let code = |digits: &str, radix: u32| {
        u32::from_str_radix(digits, radix)
            .ok()
            .and_then(char::from_u32)
            .map(Some)
    };
    let fixed = |count: usize| {
        Some((
            code(
                rest.get(1..=count)
                    .filter(|digits| !digits.starts_with('+'))?,
                16,
            )?,
            count + 1,
        ))
    };
    // The closing backslash may be left out.
    let open = |start: usize, radix: u32| {
        let end = start + rest[start..].find(|next: char| !next.is_digit(radix))?;
        Some((
            code(&rest[start..end], radix)?,
            end + usize::from(rest[end..].starts_with('\\')),
        ))
    };
    match rest.chars().next()? {
        '\n' if !rest[1..].starts_with([' ', '\t']) => Some((None, 1)),
        'u' => fixed(4),
        'U' => fixed(8),
        'x' => open(1, 16),
        '0'..='7' => open(0, 8),
        letter => LETTERS
            .iter()
            .find(|&&(known, _)| known == letter)
            .map(|&(_, character)| (Some(character), 1)),
    }
}

impl Scanner<'_> {
    /// The content between the quote that the scanner stands at and its partner.
    pub fn quoted(&mut self, quote: char) -> Result<String> {
        let start = self.position;
        let mut content = String::new();
        let mut at = start + 1;
        while let Some(character) = self.text[at..].chars().next().filter(|&next| next != '\n') {
            at += character.len_utf8();
            let rest = &self.text[at..];
            if character == '\\' {
                let help = format!("use \\{quote}, \\\\ or \\n");
                let unknown = || {
                    Error::syntax("this escape is not supported")
                        .with_help(help)
                        .at(self.text, at - 1..at + 1)
                };
                let (escaped, length) = self.escape(rest, quote).ok_or_else(unknown)?;
                content.extend(escaped);
                at += length;
            } else if character != quote {
                content.push(character);
            } else if self.is_prolog_like() && rest.starts_with(quote) {
                content.push(quote);
                at += 1;
            } else {
                self.position = at;
                return Ok(content);
            }
        }
        Err(
            Error::syntax(format!("this {quote} is not closed on its line"))
                .at(self.text, start..start + 1),
        )
    }

    /// The length of the quotation that comes next, whatever its escapes are, if it closes on its line.
    pub fn quoted_length(&self, quote: char) -> Option<usize> {
        self.quoted_length_before(quote, Some('\n'))
    }

    /// The same for one that closes before the character `end`, or else anywhere.
    pub(super) fn quoted_length_before(&self, quote: char, end: Option<char>) -> Option<usize> {
        let mut characters = self
            .rest()
            .char_indices()
            .skip(1)
            .take_while(|&(_, next)| Some(next) != end);
        loop {
            match characters.next()? {
                (at, '\\') => {
                    let length = self
                        .escape(&self.rest()[at + 1..], quote)
                        .map_or(1, |(_, length)| length);
                    characters.nth(length - 1)?;
                }
                (at, next) if next == quote => return Some(at + 1),
                _ => {}
            }
        }
    }

    pub(super) fn escape(&self, rest: &str, quote: char) -> Option<(Option<char>, usize)> {
        match rest.chars().next()? {
            'n' => Some((Some('\n'), 1)),
            escaped if escaped == quote || escaped == '\\' => Some((Some(escaped), 1)),
            'x' if self.spelling == Spelling::Scheme => prolog_escape(rest),
            _ if self.is_prolog_like() => prolog_escape(rest),
            _ => None,
        }
    }
}
