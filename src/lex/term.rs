//! The grammar of ground terms.
//!
//! ```text
//! atom = ["-"] name ["(" terms ")"]
//! term = {"-"} (name ["(" terms ")"] | number | string | "(" terms [","] ")" | "[" terms "]")
//! ```
//!
//! Outside clingo's files, each of the `terms` may be joined from several by [operators](super::operators).

use std::fmt::Write;

use smallvec::SmallVec;

use super::operators::{LOOSEST, NEGATED, Priority};
use super::{Scanner, Spelling, quoted};
use crate::error::{Error, ErrorKind, Result, Setting};

/// Deeper than any grounder writes, and shallow enough to recurse on a 2 MB stack.
const MAX_NESTING: usize = 200;

/// The priority of each term of a list, and where its spelling ends.
type Terms = SmallVec<[(Priority, usize); 4]>;

impl<'a> Scanner<'a> {
    /// Reads an atom and gives its canonical text.
    #[inline]
    pub fn atom(&mut self) -> Result<&str> {
        self.skip_blanks()?;
        let word = self.word();
        // Nearly every atom of a large file is a bare name, which needs no copy.
        if word
            .bytes()
            .next()
            .is_some_and(|first| first.is_ascii_lowercase())
            && matches!(
                self.text.as_bytes()[self.position + word.len()..],
                [b',' | b'.' | b':', ..] | [b' ', b':', ..]
            )
            && word != "not"
        {
            self.position += word.len();
            return Ok(word);
        }
        self.spelt_atom()
    }

    /// An atom whose canonical text may differ from how it is written.
    fn spelt_atom(&mut self) -> Result<&str> {
        self.spelt.clear();
        if self.spelling != Spelling::Prolog
            && self.spelling != Spelling::Arrows
            && self.eat("-")?
        {
            self.spelt.push('-');
            self.skip_blanks()?;
        }
        if self.spelling != Spelling::Scheme && self.sees_a_lone_variable() {
            // No grounder gives a value to a variable that stands for a whole atom.
            let error = Error::unsupported(format!(
                "`{}` is no atom, since a capital starts a variable",
                self.word()
            ));
            return Err(self.here(error.mended_by(
                Setting::Dialect(&["arrows"]),
                "write it in lower case, or read the file as arrows",
            )));
        }
        self.function(0)?;
        // The extremes are terms, and no atoms.
        self.beyond_clingo |= self.spelt.trim_start_matches('-').starts_with('#');
        Ok(&self.spelt)
    }

    /// Whether a word with a capital comes next, and is not the start of a comparison or of arithmetic.
    fn sees_a_lone_variable(&self) -> bool {
        let word = self.word();
        if !word.starts_with(char::is_uppercase) {
            return false;
        }
        let follows = self.rest()[word.len()..].trim_start();
        let is_before_punctuation =
            follows.starts_with(['.', ',', ':', ';']) && !follows.starts_with("..");
        let is_before_a_word =
            follows.starts_with(char::is_alphabetic) && !follows.starts_with("is ");
        follows.is_empty() || is_before_punctuation || is_before_a_word
    }

    /// Reads what can be an argument of an atom, and gives its canonical text.
    pub fn ground_term(&mut self) -> Result<&str> {
        self.spelt.clear();
        self.expression(LOOSEST, 1)?;
        Ok(&self.spelt)
    }

    /// Reads a number, a string, or a name without its arguments, and gives its canonical text.
    pub fn symbol(&mut self) -> Result<&str> {
        self.spelt.clear();
        let is_negated = self.eat("-")?;
        if is_negated {
            self.spelt.push('-');
        }
        match self.byte(0) {
            Some(b'0'..=b'9') => self.number()?,
            Some(b'"') if !is_negated => self.spelt = quoted::write(&self.quoted('"')?, '"'),
            _ => self.name()?,
        }
        Ok(if self.spelt == "-0" { "0" } else { &self.spelt })
    }

    /// The error for input that only a grounder can turn into ground rules.
    pub fn needs_grounding(&self, what: &str) -> Error {
        let help = match self.spelling {
            Spelling::Scheme | Spelling::Formula => {
                "write the ground atoms out; a program variable belongs outside the braces"
            }
            Spelling::Clingo => {
                "run `clingo --text --preserve-facts=all FILE > ground.lp`, which keeps the least model"
            }
            Spelling::Prolog | Spelling::Souffle | Spelling::Arrows => {
                "write it in clingo's syntax, and run `clingo --text --preserve-facts=all FILE > ground.lp`"
            }
        };
        self.here(
            Error::unsupported(format!(
                "{what} needs grounding, and only ground programs are read"
            ))
            .with_help(help),
        )
    }

    pub fn negation(&self) -> Error {
        self.here(Error::unsupported(
            "negation is not allowed in a Horn program",
        ))
    }

    pub(super) fn is_prolog_like(&self) -> bool {
        matches!(self.spelling, Spelling::Prolog | Spelling::Arrows)
    }

    fn name(&mut self) -> Result<()> {
        let start = self.position;
        if self.byte(0) == Some(b'\'') && self.opens_quoted_name() {
            let content = self.quoted('\'')?;
            let is_plain = content.starts_with(char::is_lowercase)
                && content != "not"
                && Scanner::new(&content, Spelling::Prolog).word() == content;
            self.spelt.push_str(&if is_plain {
                content
            } else {
                quoted::write(&content, '\'')
            });
            return Ok(());
        }
        let is_internal = self.byte(0) == Some(b'#') && !self.is_prolog_like();
        self.position += usize::from(is_internal);
        let word = self.word();
        let stem = word.trim_start_matches(['_', '\'']);
        let underscored = word.starts_with('_');
        let is_unnamed = underscored
            && self.spelling == Spelling::Scheme
            && stem.starts_with(|first: char| first.is_ascii_digit());
        if word == "not" {
            return Err(self.negation());
        }
        if stem.starts_with(char::is_uppercase)
            || underscored && (stem.is_empty() || self.is_prolog_like())
        {
            return Err(self.needs_grounding(&format!("the variable `{word}`")));
        }
        if !stem.starts_with(char::is_alphabetic) && !is_unnamed {
            return Err(self.expected("an atom"));
        }
        // gringo's own symbols: the two extremes, and the helpers that it makes for projections.
        if is_internal && !matches!(word, "inf" | "sup") {
            if !(matches!(word, "p" | "b") || word.starts_with("p_")) {
                return Err(self.needs_grounding(&format!("`#{word}`")));
            }
            self.beyond_clingo = true;
        }
        // clingo reads no `#inf(1)`.
        self.beyond_clingo |= is_internal && self.byte(word.len()) == Some(b'(');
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
    pub fn opens_quoted_name(&self) -> bool {
        if self.spelling != Spelling::Scheme {
            return self.is_prolog_like();
        }

        let is_clingo_name = self.word().ends_with('\'')
            && self
                .word()
                .trim_start_matches(['_', '\''])
                .starts_with(|c: char| c.is_ascii_lowercase());
        let ends_a_word = |length: usize| {
            Scanner::new(&self.rest()[length..], Spelling::Scheme)
                .word()
                .is_empty()
        };
        !is_clingo_name && self.quoted_length('\'').is_some_and(ends_a_word)
    }

    fn function(&mut self, depth: usize) -> Result<Priority> {
        let start = self.spelt.len();
        self.name()?;
        self.arguments(start, depth)
    }

    /// Reads the arguments, if there are any, of the name whose spelling has this start.
    pub(super) fn arguments(&mut self, start: usize, depth: usize) -> Result<Priority> {
        let after_name = self.position;
        let name = start..self.spelt.len();
        if self.is_prolog_like() && self.byte(0) != Some(b'(') || !self.eat("(")? {
            self.position = after_name;
            return Ok(0);
        }
        if !self.is_prolog_like() && self.eat(")")? {
            return Ok(0);
        }
        self.spelt.push('(');
        let arguments = self.terms(")", false, depth)?;
        self.spelt.push(')');
        Ok(if depth == 0 {
            0
        } else {
            self.respell(name, &arguments)
        })
    }

    pub fn check_depth(&self, depth: usize) -> Result<()> {
        if depth < MAX_NESTING {
            return Ok(());
        }
        Err(self.here(Error::new(
            ErrorKind::Limit,
            format!("this atom is nested more than {MAX_NESTING} deep"),
        )))
    }

    /// Reads terms up to `close`.
    fn terms(&mut self, close: &str, comma_may_end: bool, depth: usize) -> Result<Terms> {
        self.check_depth(depth)?;
        let mut terms = Terms::new();
        loop {
            terms.push((self.expression(LOOSEST, depth + 1)?, self.spelt.len()));
            if self.eat(close)? {
                return Ok(terms);
            }
            if !self.eat(",")? {
                break;
            }
            if comma_may_end && self.eat(close)? {
                if terms.len() == 1 {
                    self.spelt.push(',');
                }
                return Ok(terms);
            }
            self.spelt.push(',');
        }
        Err(match self.rest().as_bytes() {
            _ if self.spelling == Spelling::Prolog => self.expected(&format!("`,` or `{close}`")),
            [b'.', b'.', ..] => self.needs_grounding("an interval"),
            [b';', ..] => self.needs_grounding("a pool"),
            [b'+' | b'-' | b'*' | b'/' | b'\\' | b'^' | b'&' | b'?', ..] => {
                self.needs_grounding("arithmetic")
            }
            _ => self.expected(&format!("`,` or `{close}`")),
        })
    }

    pub(super) fn term(&mut self, depth: usize) -> Result<Priority> {
        self.skip_blanks()?;
        let is_negative_number =
            self.byte(0) == Some(b'-') && self.byte(1).is_some_and(|byte| byte.is_ascii_digit());
        if self.is_prolog_like() && !is_negative_number && !self.symbols().is_empty() {
            return self.signed_term(depth);
        }
        let mut signs = 0usize;
        let start = self.spelt.len();
        let mut priority = 0;
        while self.eat("-")? {
            signs += 1;
        }
        match self.byte(0) {
            Some(b'0'..=b'9') => self.number()?,
            Some(b'"') => {
                let content = self.quoted('"')?;
                self.spelt.push_str(&quoted::write(&content, '"'));
            }
            Some(b'(') => priority = self.tuple(depth)?,
            Some(b'[') if self.spelling != Spelling::Clingo => {
                self.position += 1;
                self.spelt.push('[');
                if !self.eat("]")? {
                    self.terms("]", false, depth)?;
                }
                self.spelt.push(']');
            }
            Some(b'|' | b'~' | b'@') => return Err(self.needs_grounding("arithmetic")),
            _ => priority = self.function(depth)?,
        }
        if signs == 0 {
            return Ok(priority);
        }
        // Only a name with a minus has this priority and no operator after it.
        let is_joined =
            priority > NEGATED || priority == NEGATED && !self.spelt[start..].starts_with('-');
        match &self.spelt.as_bytes()[start..] {
            [first, ..] if is_joined || matches!(first, b'"' | b'#') => {
                return Err(self.needs_grounding("arithmetic"));
            }
            _ if signs.is_multiple_of(2) => {}
            b"0" => {}
            [b'-', ..] => _ = self.spelt.remove(start),
            _ => self.spelt.insert(start, '-'),
        }
        let is_negated_name = self.spelt[start..]
            .strip_prefix('-')
            .is_some_and(|rest| rest.starts_with(char::is_lowercase));
        Ok(if is_negated_name { NEGATED } else { 0 })
    }

    fn tuple(&mut self, depth: usize) -> Result<Priority> {
        let start = self.spelt.len();
        self.position += 1;
        self.spelt.push('(');
        let terms = if self.eat(")")? {
            Terms::new()
        } else {
            self.terms(")", true, depth)?
        };
        match terms[..] {
            [(priority, end)] if end == self.spelt.len() => {
                self.spelt.remove(start);
                return Ok(priority);
            }
            // Prolog nests a longer tuple to the right, so two spellings would be one term.
            _ if self.is_prolog_like() && self.spelt[start + 1..].contains(",(") => {
                return Err(self.here(Error::unsupported(
                    "a tuple inside a tuple is not supported in Prolog files",
                )));
            }
            _ => self.spelt.push(')'),
        }
        Ok(0)
    }

    fn number(&mut self) -> Result<()> {
        let character = self
            .rest()
            .strip_prefix("0'")
            .and_then(|rest| rest.chars().next());
        if let Some(character) =
            character.filter(|next| self.spelling == Spelling::Prolog && !r"\'".contains(*next))
        {
            self.position += 2 + character.len_utf8();
            _ = write!(self.spelt, "{}", u32::from(character));
            return Ok(());
        }
        let word = self.word();
        let (digits, radix) = match word.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0o", digits)) => (digits, 8),
            Some(("0b", digits)) => (digits, 2),
            _ => (word, 10),
        };
        let is_padded = radix == 10 && word.len() > 1 && word.starts_with('0');
        let is_refused = is_padded && !self.is_prolog_like();
        let (Ok(value), false) = (u128::from_str_radix(digits, radix), is_refused) else {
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
