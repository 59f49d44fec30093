//! The grammar of ground terms.
//!
//! ```text
//! atom = ["-"] name ["(" terms ")"]
//! term = {"-"} (name ["(" terms ")"] | number | string | "(" terms [","] ")" | "[" terms "]")
//! ```

use std::fmt::Write;

use super::{Scanner, Spelling, quoted};
use crate::error::{Error, ErrorKind, Result};

const MAX_NESTING: usize = 200;

impl<'a> Scanner<'a> {
    /// Reads an atom and gives its canonical text.
    #[inline]
    pub fn atom(&mut self) -> Result<&str> {
        self.skip_blanks()?;
        let word = self.word();
        // Nearly every atom of a large file is a bare name, which needs no copy.
        if word.bytes().next().is_some_and(|first| first.is_ascii_lowercase())
            && matches!(self.text.as_bytes()[self.position + word.len()..], [b',' | b'.' | b':', ..] | [b' ', b':', ..])
            && word != "not"
        {
            self.position += word.len();
            return Ok(word);
        }
        self.spelt.clear();
        if self.spelling != Spelling::Prolog && self.spelling != Spelling::Arrows && self.eat("-")? {
            self.spelt.push('-');
            self.skip_blanks()?;
        }
        self.function(0)?;
        Ok(&self.spelt)
    }

    /// The error for input that only a grounder can turn into ground rules.
    pub fn needs_grounding(&self, what: &str) -> Error {
        let help = match self.spelling {
            Spelling::Scheme => "write the ground atoms out; a program variable belongs outside the braces",
            Spelling::Clingo => {
                "write each input fact as `#external e(1,2). [true]`, so that all rules are kept, \
                 and run `clingo --text FILE > ground.lp`"
            }
            Spelling::Prolog | Spelling::Arrows => {
                "write it in clingo's syntax with each input fact as `#external e(1,2). [true]`, \
                 and run `clingo --text FILE > ground.lp`"
            }
        };
        self.here(
            Error::unsupported(format!("{what} needs grounding, and only ground programs are read")).with_help(help),
        )
    }

    pub fn negation(&self) -> Error {
        self.here(Error::unsupported("negation is not allowed in a Horn program"))
    }

    fn is_prolog_like(&self) -> bool {
        matches!(self.spelling, Spelling::Prolog | Spelling::Arrows)
    }

    fn name(&mut self) -> Result<()> {
        let start = self.position;
        if self.byte(0) == Some(b'\'') && self.opens_quoted_name() {
            let content = self.quoted('\'')?;
            let is_plain = content.starts_with(char::is_lowercase)
                && content != "not"
                && Scanner::new(&content, Spelling::Prolog).word() == content;
            self.spelt.push_str(&if is_plain { content } else { quoted::write(&content, '\'') });
            return Ok(());
        }
        let is_internal = self.byte(0) == Some(b'#') && !self.is_prolog_like();
        self.position += usize::from(is_internal);
        let word = self.word();
        let stem = word.trim_start_matches(['_', '\'']);
        let underscored = word.starts_with('_');
        let is_unnamed =
            underscored && self.spelling == Spelling::Scheme && stem.starts_with(|first: char| first.is_ascii_digit());
        if word == "not" {
            return Err(self.negation());
        } else if stem.starts_with(char::is_uppercase) || underscored && (stem.is_empty() || self.is_prolog_like()) {
            return Err(self.needs_grounding(&format!("the variable `{word}`")));
        } else if !stem.starts_with(char::is_alphabetic) && !is_unnamed {
            return Err(self.expected("an atom"));
        }
        // gringo's own symbols: the two extremes, and the helpers that it makes for projections.
        if is_internal && !matches!(word, "inf" | "sup") {
            if !(matches!(word, "p" | "b") || word.starts_with("p_")) {
                return Err(self.needs_grounding(&format!("`#{word}`")));
            }
            self.beyond_clingo = true;
        }
        self.position += word.len();
        if word.starts_with('\'') {
            self.note_dialect(start..self.position);
        }
        if word.rfind('\'') == Some(0) {
            // Printed bare, its lone prime would open a quotation that any later prime closes.
            self.spelt.push_str(&quoted::write(word, '\''));
        } else {
            self.spelt.push_str(&self.text[start..self.position]);
        }
        Ok(())
    }

    /// In clingo a name can start with a prime; in Prolog that opens a quoted name.
    fn opens_quoted_name(&self) -> bool {
        if self.spelling != Spelling::Scheme {
            return self.is_prolog_like();
        }
        let mut trial = Scanner::new(self.rest(), Spelling::Scheme);
        let is_clingo_name = self.word().ends_with('\'')
            && self.word().trim_start_matches(['_', '\'']).starts_with(|c: char| c.is_ascii_lowercase());
        !is_clingo_name && trial.quoted('\'').is_ok() && trial.word().is_empty()
    }

    fn function(&mut self, depth: usize) -> Result<()> {
        self.name()?;
        let after_name = self.position;
        if self.is_prolog_like() && self.byte(0) != Some(b'(') || !self.eat("(")? {
            self.position = after_name;
            return Ok(());
        }
        if !self.is_prolog_like() && self.eat(")")? {
            return Ok(());
        }
        self.spelt.push('(');
        self.terms(")", false, depth)?;
        self.spelt.push(')');
        Ok(())
    }

    /// Reads terms up to `close`. Says whether they were more than one term in brackets.
    fn terms(&mut self, close: &str, comma_may_end: bool, depth: usize) -> Result<bool> {
        if depth >= MAX_NESTING {
            let message = format!("this atom is nested more than {MAX_NESTING} deep");
            return Err(self.here(Error::new(ErrorKind::Limit, message)));
        }
        for count in 1.. {
            self.term(depth + 1)?;
            if self.eat(close)? {
                return Ok(count > 1);
            } else if !self.eat(",")? {
                break;
            } else if comma_may_end && self.eat(close)? {
                self.spelt.extend((count == 1).then_some(','));
                return Ok(true);
            }
            self.spelt.push(',');
        }
        Err(match self.rest().as_bytes() {
            [b'.', b'.', ..] => self.needs_grounding("an interval"),
            [b';', ..] => self.needs_grounding("a pool"),
            [b'+' | b'-' | b'*' | b'/' | b'\\' | b'^' | b'&' | b'?', ..] => self.needs_grounding("arithmetic"),
            _ => self.expected(&format!("`,` or `{close}`")),
        })
    }

    fn term(&mut self, depth: usize) -> Result<()> {
        let (mut signs, start) = (0usize, self.spelt.len());
        while self.eat("-")? {
            signs += 1;
            if self.is_prolog_like() && !self.byte(0).is_some_and(|byte| byte.is_ascii_digit()) {
                return Err(self.needs_grounding("arithmetic"));
            }
        }
        match self.byte(0) {
            Some(b'0'..=b'9') => self.number()?,
            Some(b'"') => {
                let content = self.quoted('"')?;
                self.spelt.push_str(&quoted::write(&content, '"'));
            }
            Some(b'(') => self.tuple(depth)?,
            Some(b'[') if self.spelling != Spelling::Clingo => {
                self.position += 1;
                self.spelt.push('[');
                if !self.eat("]")? {
                    self.terms("]", false, depth)?;
                }
                self.spelt.push(']');
            }
            Some(b'|' | b'~' | b'@') => return Err(self.needs_grounding("arithmetic")),
            _ => self.function(depth)?,
        }
        match &self.spelt.as_bytes()[start..] {
            [b'"' | b'#', ..] if signs > 0 => return Err(self.needs_grounding("arithmetic")),
            _ if signs.is_multiple_of(2) => {}
            b"0" => {}
            [b'-', ..] => _ = self.spelt.remove(start),
            _ => self.spelt.insert(start, '-'),
        }
        Ok(())
    }

    fn tuple(&mut self, depth: usize) -> Result<()> {
        let start = self.spelt.len();
        self.position += 1;
        self.spelt.push('(');
        if self.eat(")")? || self.terms(")", true, depth)? {
            // Prolog nests a longer tuple to the right, so two spellings would be one term.
            if self.is_prolog_like() && self.spelt[start + 1..].contains(",(") {
                return Err(self.here(Error::unsupported("a tuple inside a tuple is not supported in Prolog files")));
            }
            self.spelt.push(')');
        } else {
            self.spelt.remove(start);
        }
        Ok(())
    }

    fn number(&mut self) -> Result<()> {
        let word = self.word();
        let (digits, radix) = match word.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0o", digits)) => (digits, 8),
            Some(("0b", digits)) => (digits, 2),
            _ => (word, 10),
        };
        let is_padded = radix == 10 && word.len() > 1 && word.starts_with('0');
        let Some(value) = u128::from_str_radix(digits, radix).ok().filter(|_| !is_padded || self.is_prolog_like())
        else {
            return Err(self.expected("a whole number of at most 38 digits, without leading zeros"));
        };
        self.beyond_clingo |= value > i32::MAX as u128;
        self.position += word.len();
        _ = write!(self.spelt, "{value}");
        if self.spelling != Spelling::Clingo
            && radix == 10
            && self.byte(0) == Some(b'.')
            && self.byte(1).is_some_and(|byte| byte.is_ascii_digit())
        {
            self.position += 1;
            let fraction = self.word();
            if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(self.expected("a number without an exponent"));
            }
            self.position += fraction.len();
            _ = write!(self.spelt, ".{:0<1}", fraction.trim_end_matches('0'));
        }
        Ok(())
    }
}
