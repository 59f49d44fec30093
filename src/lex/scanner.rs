//! A position in a text, which steps over blanks and comments.

use super::{Spelling, is_accent};
use crate::error::{Error, Result};

pub(crate) struct Scanner<'a> {
    pub text: &'a str,
    pub position: usize,
    pub spelling: Spelling,
    /// The first place whose meaning differs between clingo and Prolog.
    pub dialect_matters: Option<std::ops::Range<usize>>,
    /// Whether an atom held something that clingo would not read back as it is.
    pub(super) beyond_clingo: bool,
    /// The canonical text of the atom that is being read.
    pub(super) spelt: String,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, spelling: Spelling) -> Self {
        Self {
            text,
            position: 0,
            spelling,
            dialect_matters: None,
            beyond_clingo: false,
            spelt: String::new(),
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    #[inline]
    pub fn byte(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.position + ahead).copied()
    }

    pub fn note_dialect(&mut self, span: std::ops::Range<usize>) {
        self.dialect_matters.get_or_insert(span);
    }

    pub fn skip_line(&mut self) {
        let rest = self.rest();
        // Old Macs end a line with a carriage return alone.
        let end = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
        self.position += end.unwrap_or(rest.len());
    }

    #[inline]
    pub fn skip_blanks(&mut self) -> Result<()> {
        // Nearly every token follows one space or none. That much is short enough to be inlined into each reader.
        if self.byte(0) == Some(b' ') {
            self.position += 1;
        }
        match self.byte(0) {
            Some(b'0'..=b'~' | b',' | b'.') => Ok(()),
            _ => self.skip_further_blanks(),
        }
    }

    #[inline(never)]
    fn skip_further_blanks(&mut self) -> Result<()> {
        loop {
            match self.byte(0) {
                Some(b' ' | b'\t'..=b'\r') => self.position += 1,
                Some(b'%' | b'/' | b'#' | 0x80..) if self.skip_unusual_blank()? => {}
                _ => return Ok(()),
            }
        }
    }

    #[cold]
    fn skip_unusual_blank(&mut self) -> Result<bool> {
        let rest = self.rest();
        let start = self.position;
        let unclosed =
            |text| Error::syntax("this comment is never closed").at(text, start..start + 2);
        if rest.starts_with("%*") && self.spelling == Spelling::Clingo {
            self.note_dialect(start..start + 2);
            self.position += clingo_block_length(rest).ok_or_else(|| unclosed(self.text))?;
        } else if self.sees_line_comment() {
            self.skip_line();
        } else if rest.starts_with("/*")
            && matches!(
                self.spelling,
                Spelling::Prolog | Spelling::Arrows | Spelling::Souffle
            )
        {
            self.position += 4 + rest[2..].find("*/").ok_or_else(|| unclosed(self.text))?;
        } else {
            // A byte-order mark can stand in the middle where files were joined.
            match rest
                .chars()
                .next()
                .filter(|&next| next.is_whitespace() || next == '\u{feff}')
            {
                Some(blank) => self.position += blank.len_utf8(),
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    fn sees_line_comment(&self) -> bool {
        let rest = self.rest();
        match self.spelling {
            Spelling::Souffle => rest.starts_with("//"),
            Spelling::Arrows => rest.starts_with('%') || is_remark(rest),
            _ => rest.starts_with('%'),
        }
    }

    pub fn at_end(&mut self) -> Result<bool> {
        self.skip_blanks()?;
        Ok(self.position == self.text.len())
    }

    #[inline]
    pub fn sees(&mut self, sign: &str) -> Result<bool> {
        self.skip_blanks()?;
        Ok(self.text.as_bytes()[self.position..].starts_with(sign.as_bytes()))
    }

    #[inline]
    pub fn eat(&mut self, sign: &str) -> Result<bool> {
        let seen = self.sees(sign)?;
        if seen {
            self.position += sign.len();
        }
        Ok(seen)
    }

    pub fn sees_any(&mut self, signs: &[&str]) -> Result<bool> {
        self.skip_blanks()?;
        Ok(signs.iter().any(|sign| self.rest().starts_with(sign)))
    }

    pub fn eat_any(&mut self, signs: &[&str]) -> Result<bool> {
        for sign in signs {
            if self.eat(sign)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The letters, accents, digits, underscores and (outside Prolog) primes that come next.
    #[inline]
    pub fn word(&self) -> &'a str {
        let rest = self.rest();
        let ascii = rest
            .bytes()
            .position(|byte| !self.is_in_word(byte))
            .unwrap_or(rest.len());
        if self.spelling == Spelling::Clingo || self.byte(ascii).is_none_or(|byte| byte.is_ascii())
        {
            return &rest[..ascii];
        }
        self.word_beyond_ascii()
    }

    #[inline]
    fn is_in_word(&self, byte: u8) -> bool {
        /// Looking a byte up is quicker than comparing it with the ranges, which every byte of a large file would be.
        const IS_PLAIN: [bool; 256] = {
            let mut table = [false; 256];
            let mut byte = 0u8;
            while byte.is_ascii() {
                table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
                byte += 1;
            }
            table
        };
        IS_PLAIN[usize::from(byte)] || byte == b'\'' && self.spelling != Spelling::Prolog
    }

    fn word_beyond_ascii(&self) -> &'a str {
        let goes_on = |next: char| {
            let is_digit_of_a_formula = self.spelling == Spelling::Formula && next.is_numeric();
            next.is_alphabetic()
                || is_accent(next)
                || is_digit_of_a_formula
                || u8::try_from(next).is_ok_and(|byte| self.is_in_word(byte))
        };
        let rest = self.rest();
        &rest[..rest.find(|next| !goes_on(next)).unwrap_or(rest.len())]
    }

    pub fn eat_word(&mut self, word: &str) -> Result<bool> {
        Ok(self.sees(word)? && self.word() == word && self.eat(word)?)
    }

    /// The word or single character that comes next.
    pub(super) fn token(&self) -> &'a str {
        match self.word() {
            "" => &self.rest()[..self.rest().chars().next().map_or(0, char::len_utf8)],
            word => word,
        }
    }

    /// Points the error at what comes next.
    pub fn here(&self, error: Error) -> Error {
        error.at(self.text, self.position..self.position + self.token().len())
    }

    /// Points the error at what was read since `start`.
    pub fn since(&self, start: usize, error: Error) -> Error {
        error.at(self.text, start..self.position)
    }

    pub fn expected(&self, what: &str) -> Error {
        const LONGEST_QUOTE: usize = 40;
        let token = self.token();
        if token.is_empty() {
            let end = self.text.trim_end().len();
            return Error::syntax(format!("expected {what}, but the text ends"))
                .at(self.text, end..end);
        }
        let mut found = String::new();
        for character in token.chars().take(LONGEST_QUOTE) {
            if character.is_control() {
                found.extend(character.escape_default());
            } else {
                found.push(character);
            }
        }
        self.here(Error::syntax(format!("expected {what}, found `{found}`")))
    }
}

/// clingo's block comments nest, and a `%` inside one hides the rest of its line.
fn clingo_block_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 0;
    let mut depth = 0usize;
    loop {
        match &bytes[at..] {
            [b'%', b'*', ..] => {
                depth += 1;
                at += 2;
            }
            [b'*', b'%', ..] if depth == 1 => return Some(at + 2),
            [b'*', b'%', ..] => {
                depth -= 1;
                at += 2;
            }
            [b'%', rest @ ..] => at += 1 + rest.iter().position(|&byte| byte == b'\n')?,
            [_, ..] => at += 1,
            [] => return None,
        }
    }
}

/// Whether a comment of an arrow file starts here. One of clingo's directives must not pass for one.
fn is_remark(rest: &str) -> bool {
    let is_directive = [
        "#const ",
        "#external ",
        "#include ",
        "#program ",
        "#show ",
        "#show.",
    ]
    .iter()
    .any(|word| rest.starts_with(word));
    rest.starts_with("//") || rest.starts_with('#') && !is_directive
}
