//! Strings and quoted names.

use super::{Scanner, Spelling};
use crate::error::{Error, Result};

pub(super) fn write(content: &str, quote: char) -> String {
    let mut text = String::from(quote);
    for character in content.chars() {
        match character {
            '\n' => text.push_str("\\n"),
            _ if character == quote || character == '\\' => text.extend(['\\', character]),
            _ => text.push(character),
        }
    }
    text.push(quote);
    text
}

impl Scanner<'_> {
    /// The content between the quote that the scanner stands at and its partner.
    pub fn quoted(&mut self, quote: char) -> Result<String> {
        let start = self.position;
        let is_prolog = matches!(self.spelling, Spelling::Prolog | Spelling::Arrows);
        let mut content = String::new();
        let mut characters = self.rest().char_indices().skip(1).peekable();
        while let Some((offset, character)) = characters.next() {
            match character {
                '\n' => break,
                '\\' => content.push(match characters.next().map(|(_, escaped)| escaped) {
                    Some('n') => '\n',
                    Some('t') if is_prolog => '\t',
                    Some(escaped @ ('\'' | '"')) if is_prolog || escaped == quote => escaped,
                    Some('\\') => '\\',
                    _ => {
                        let error = Error::syntax("this escape is not supported")
                            .with_help(format!("use \\{quote}, \\\\ or \\n"));
                        return Err(error.at(self.text, start + offset..start + offset + 2));
                    }
                }),
                _ if character != quote => content.push(character),
                _ if is_prolog && characters.next_if(|&(_, next)| next == quote).is_some() => content.push(quote),
                _ => {
                    self.position += offset + 1;
                    return Ok(content);
                }
            }
        }
        Err(Error::syntax(format!("this {quote} is not closed on its line")).at(self.text, start..start + 1))
    }
}
