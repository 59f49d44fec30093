//! The statements of clingo that start with `#`.

use super::ClingoReader;
use crate::error::Result;
use crate::formats::externals::Value;

impl<'a> ClingoReader<'a> {
    /// Reads a directive if one comes next; gringo's helper atoms also start with `#`.
    pub(super) fn directive(&mut self) -> Result<bool> {
        let keyword = self.keyword().unwrap_or_default().to_owned();
        match keyword.as_str() {
            "show" | "defined" => self.skip_statement()?,
            "external" => self.external()?,
            "include" => self.include()?,
            "program" => {
                self.scanner.position += "#program".len();
                if !self.scanner.eat_word("base")? {
                    return Err(self
                        .scanner
                        .needs_grounding("a `#program` part other than `base`"));
                }
                self.end_of_statement()?;
            }
            "false" => return self.refuse("a constraint (a rule without a head)"),
            "minimize" | "maximize" | "minimise" | "maximise" | "heuristic" | "project"
            | "edge" | "theory" => {
                return self.refuse(&format!("`#{keyword}`"));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn include(&mut self) -> Result<()> {
        self.scanner.position += "#include".len();
        if !self.scanner.sees("\"")? {
            return Err(self.scanner.expected("a file's name in double quotes"));
        }
        let start = self.scanner.position;
        self.included
            .push((self.scanner.quoted('"')?, start..self.scanner.position));
        self.end_of_statement()
    }

    fn skip_statement(&mut self) -> Result<()> {
        // A rule's neck here means that the directive's own full stop is missing.
        while self.scanner.eat("..")? || !self.scanner.sees_any(&[".", ":-"])? {
            if self.scanner.lexeme()?.is_none() {
                break;
            }
        }
        self.end_of_statement()
    }

    pub(super) fn external(&mut self) -> Result<()> {
        self.scanner.position += "#external".len();
        self.scanner.skip_blanks()?;
        let atom = self.atom(|draft, _, name| draft.atoms.intern(name))?;
        if self.scanner.sees(":")? {
            return Err(self.scanner.needs_grounding("an external with a condition"));
        }
        self.end_of_statement()?;
        let value = if self.scanner.eat("[")? {
            self.external_value()?
        } else {
            Value::False
        };
        self.draft.externals.declare(atom, value);
        Ok(())
    }

    fn external_value(&mut self) -> Result<Value> {
        for (word, value) in [
            ("true", Value::True),
            ("false", Value::False),
            ("release", Value::Released),
        ] {
            if self.scanner.eat_word(word)? && self.scanner.eat("]")? {
                return Ok(value);
            }
        }
        match self.scanner.word() {
            "free" => self.refuse("a free external, which is a choice,"),
            _ => Err(self.scanner.expected("`[true]`, `[false]` or `[release]`")),
        }
    }
}
