//! The tokens of clingo, Prolog and Soufflé. Any text has them, as long as its quotations and comments are closed.

use super::{Scanner, Spelling};
use crate::error::{Error, Result};

/// The characters that Prolog joins into one sign.
pub(crate) const SYMBOLS: &[u8] = br"+-*/\^<>=~:.?@#&$";

const CLINGO_SIGNS: [&str; 9] = [":-", ":~", "..", "**", "<=", ">=", "!=", "==", "<>"];
const SOUFFLE_SIGNS: [&str; 8] = [":-", "<=", ">=", "!=", "<:", "&&", "||", "**"];
const SOUFFLE_DIRECTIVES: &str = "decl type input output printsize limitsize comp init plan pragma functor override \
    include once lattice symbol_type number_type";

/// The kind of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexeme {
    /// A word or a quoted name, and a directive's first word. Soufflé's variables look like names too.
    Name,
    Variable,
    /// A number or a string.
    Constant,
    Sign,
    Open,
    Close,
    FullStop,
    /// Text in another language: a script block, a line for the preprocessor, or a script's first line.
    Foreign,
}

impl Scanner<'_> {
    /// Steps over the token that starts here, and says what it was. `None` at the end of the text.
    pub fn lexeme(&mut self) -> Result<Option<Lexeme>> {
        let lexeme = match self.rest().as_bytes() {
            // DOS tools end a file with Ctrl-Z.
            [] | [0x1A] => return Ok(None),
            [b'#', b'!', ..] if self.position == 0 => {
                self.skip_line();
                Lexeme::Foreign
            }
            [b'{', b'|', ..] if self.spelling == Spelling::Prolog => self.quasi_quotation(),
            [b'(' | b'[' | b'{', ..] => self.advanced(1, Lexeme::Open),
            [b')' | b']' | b'}', ..] => self.advanced(1, Lexeme::Close),
            [b',' | b';', ..] => self.advanced(1, Lexeme::Sign),
            [b'"', ..] => self.quotation('"', Lexeme::Constant)?,
            [b'0'..=b'9', ..] => self.numeral(),
            _ => match self.spelling {
                Spelling::Prolog => self.prolog_lexeme()?,
                Spelling::Souffle => self.souffle_lexeme(),
                _ => self.clingo_lexeme()?,
            },
        };
        Ok(Some(lexeme))
    }

    fn advanced(&mut self, length: usize, lexeme: Lexeme) -> Lexeme {
        self.position += length;
        lexeme
    }

    /// One of the long signs, or else one character.
    fn sign(&mut self, long_signs: &[&str]) -> Lexeme {
        let rest = self.rest();
        match long_signs.iter().find(|sign| rest.starts_with(**sign)) {
            Some(sign) => self.advanced(sign.len(), Lexeme::Sign),
            None if rest.starts_with('.') => self.advanced(1, Lexeme::FullStop),
            None => self.advanced(rest.ceil_char_boundary(1), Lexeme::Sign),
        }
    }

    /// In Prolog it can run over several lines, and a doubled quote stays inside it.
    fn quotation(&mut self, quote: char, lexeme: Lexeme) -> Result<Lexeme> {
        let start = self.position;
        let is_prolog = self.spelling == Spelling::Prolog;
        loop {
            let end = if is_prolog { None } else { Some('\n') };
            let Some(length) = self.quoted_length_before(quote, end) else {
                let error = Error::syntax(format!("this {quote} is not closed on its line"));
                return Err(error.at(self.text, start..start + 1));
            };
            self.position += length;
            if !is_prolog || !self.rest().starts_with(quote) {
                return Ok(lexeme);
            }
        }
    }

    /// SWI-Prolog's `{|syntax||text|}`.
    fn quasi_quotation(&mut self) -> Lexeme {
        match self.rest().find("|}") {
            Some(end) => self.advanced(end + "|}".len(), Lexeme::Constant),
            None => self.advanced(self.rest().len(), Lexeme::Open),
        }
    }

    fn numeral(&mut self) -> Lexeme {
        let is_prolog = self.spelling == Spelling::Prolog;
        if is_prolog && self.rest().starts_with("0'") {
            self.position += "0'".len();
            return self.advanced(self.character_length(), Lexeme::Constant);
        }
        loop {
            self.position += self.word().len();
            let has_exponent = self.text[..self.position].ends_with(['e', 'E']);
            let goes_on = match self.rest().as_bytes() {
                [b'.', b'0'..=b'9', ..] => self.spelling != Spelling::Clingo,
                [b'+' | b'-', b'0'..=b'9', ..] => is_prolog && has_exponent,
                // A group of digits, as in `100 000`.
                [b' ', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => is_prolog,
                // A radix, as in `16'FF`.
                [b'\'', digit, ..] => is_prolog && digit.is_ascii_alphanumeric(),
                _ => false,
            };
            if !goes_on {
                return Lexeme::Constant;
            }
            self.position += 1;
        }
    }

    /// Of what follows `0'`.
    fn character_length(&self) -> usize {
        let rest = self.rest();
        match rest.strip_prefix('\\') {
            Some(escaped) => 1 + self.escape(escaped, '\'').map_or(0, |(_, length)| length),
            None if rest.starts_with("''") => 2,
            None => rest.ceil_char_boundary(1),
        }
    }

    fn clingo_lexeme(&mut self) -> Result<Lexeme> {
        let word = self.word();
        if !word.is_empty() {
            let stem = word.trim_start_matches(['_', '\'']);
            let is_name = stem.starts_with(|first: char| first.is_ascii_lowercase());
            let lexeme = if is_name {
                Lexeme::Name
            } else {
                Lexeme::Variable
            };
            return Ok(self.advanced(word.len(), lexeme));
        }
        if !matches!(self.rest().as_bytes(), [b'#', b'a'..=b'z', ..]) {
            return Ok(self.sign(&CLINGO_SIGNS));
        }
        let start = self.position;
        self.position += 1;
        let keyword = self.word();
        self.position += keyword.len();
        match keyword {
            "script" => self.script(start),
            "sum" if self.byte(0) == Some(b'+') => Ok(self.advanced(1, Lexeme::Name)),
            _ => Ok(Lexeme::Name),
        }
    }

    fn script(&mut self, start: usize) -> Result<Lexeme> {
        for (place, end) in self.rest().match_indices("#end") {
            if let Some(after) = self.rest()[place + end.len()..]
                .trim_start()
                .strip_prefix('.')
            {
                self.position = self.text.len() - after.len();
                return Ok(Lexeme::Foreign);
            }
        }
        Err(self.since(start, Error::syntax("this script has no `#end.`")))
    }

    fn prolog_lexeme(&mut self) -> Result<Lexeme> {
        let word = self.word();
        if word.starts_with(|first: char| first == '_' || first.is_uppercase()) {
            return Ok(self.advanced(word.len(), Lexeme::Variable));
        }
        if !word.is_empty() {
            return Ok(self.advanced(word.len(), Lexeme::Name));
        }
        let is_before_layout = matches!(self.byte(1), None | Some(b'%' | 0..=b' '));
        Ok(match (self.symbols(), self.byte(0)) {
            (".", _) if is_before_layout => self.advanced(1, Lexeme::FullStop),
            (_, Some(b'\'')) => self.quotation('\'', Lexeme::Name)?,
            (_, Some(b'`')) => self.quotation('`', Lexeme::Constant)?,
            (_, Some(b'!')) => self.advanced(1, Lexeme::Name),
            ("", _) => self.sign(&[]),
            (symbols, _) => self.advanced(symbols.len(), Lexeme::Sign),
        })
    }

    fn souffle_lexeme(&mut self) -> Lexeme {
        let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'?');
        let word_length = |bytes: &[u8]| bytes.iter().take_while(|byte| is_in_word(byte)).count();
        let follows_a_word = self.text.as_bytes()[..self.position]
            .last()
            .is_some_and(is_in_word);
        match self.rest().as_bytes() {
            [b'#', ..] => self.preprocessor_line(),
            // The dot of a qualified name.
            [b'.', after @ ..] if follows_a_word && word_length(after) > 0 => {
                self.advanced(1, Lexeme::Sign)
            }
            [b'.', after @ ..] => {
                let word = &self.rest()[1..=word_length(after)];
                if SOUFFLE_DIRECTIVES.split(' ').any(|known| known == word) {
                    self.advanced(1 + word.len(), Lexeme::Name)
                } else {
                    self.advanced(1, Lexeme::FullStop)
                }
            }
            rest => match &rest[..word_length(rest)] {
                b"" => self.sign(&SOUFFLE_SIGNS),
                b"_" => self.advanced(1, Lexeme::Variable),
                word => self.advanced(word.len(), Lexeme::Name),
            },
        }
    }

    /// A backslash at its end joins the next line to it.
    fn preprocessor_line(&mut self) -> Lexeme {
        loop {
            let start = self.position;
            self.skip_line();
            let line = &self.text[start..self.position];
            if !line.trim_end().ends_with('\\') || self.rest().is_empty() {
                return Lexeme::Foreign;
            }
            self.position += if self.rest().starts_with("\r\n") {
                2
            } else {
                1
            };
        }
    }
}
