//! Directives and queries. One is skipped only if it leaves the clauses and their meaning as they are.

use super::PrologReader;
use super::built_ins::KNOWN_LIBRARIES;
use crate::error::{Error, Result};
use crate::formats::draft::not_horn;
use crate::lex::is_operator;

const DECLARATIONS: [&str; 4] = ["dynamic", "discontiguous", "multifile", "table"];
const SETTINGS: [&str; 7] = [
    "module",
    "use_module",
    "initialization",
    "style_check",
    "encoding",
    "set_prolog_flag",
    "op",
];
/// Goals that load, add or hide clauses.
const CHANGING: [&str; 16] = [
    "assert",
    "asserta",
    "assertz",
    "retract",
    "retractall",
    "abolish",
    "consult",
    "reconsult",
    "include",
    "ensure_loaded",
    "load_files",
    "reexport",
    "autoload",
    "char_conversion",
    "if",
    "else",
];
/// Flags under which the same text is another term.
const READING_FLAGS: [&str; 6] = [
    "var_prefix",
    "character_escapes",
    "allow_dot_in_atom",
    "allow_variable_name_as_functor",
    "rational_syntax",
    "iso",
];

/// A token's text without its quotes, and where it starts.
type Token<'a> = (&'a str, usize);

impl<'a> PrologReader<'a> {
    /// The tokens up to the full stop.
    fn tokens(&mut self) -> Result<Vec<Token<'a>>> {
        let mut tokens = Vec::new();
        while !self.eat_full_stop()? {
            let start = self.scanner.position;
            if self.scanner.lexeme()?.is_none() {
                return Err(self.scanner.expected("`.`"));
            }
            tokens.push((
                self.scanner.text[start..self.scanner.position].trim_matches('\''),
                start,
            ));
        }
        Ok(tokens)
    }

    pub(super) fn directive(&mut self) -> Result<()> {
        let start = self.scanner.position;
        let is_query = self.scanner.sees("?-")?;
        self.scanner.position += 2;
        self.scanner.skip_blanks()?;
        let name = self.scanner.word();
        let is_known = [&DECLARATIONS[..], &SETTINGS, &CHANGING]
            .iter()
            .any(|names| names.contains(&name));
        if !is_query && !is_known && !self.scanner.sees("[")? {
            let error = not_horn("a constraint, or a directive that runs a goal,");
            return Err(error
                .with_help("write a query as `?- goal.`, which is skipped")
                .at(self.scanner.text, start..start + 2));
        }
        let (words, starts): (Vec<&str>, Vec<usize>) = self.tokens()?.into_iter().unzip();
        for (index, &start) in starts.iter().enumerate() {
            if let Some(change) = self.change(&words[index..], index == 0, name == "table") {
                let error = Error::unsupported(format!("{change}, which is not supported"));
                return Err(error.at(
                    self.scanner.text,
                    start
                        ..start
                            + self.scanner.text[start..]
                                .chars()
                                .next()
                                .map_or(0, char::len_utf8),
                ));
            }
            match words[index..] {
                [predicate, "/", arity, ..] if DECLARATIONS.contains(&name) => self
                    .declared
                    .extend(arity.parse().ok().map(|arity| (predicate, arity))),
                ["library", "(", library, ..] if !KNOWN_LIBRARIES.contains(&library) => {
                    self.unknown_library = Some(library);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// How the goal that starts with these words would change the program.
    fn change(&self, words: &[&str], is_first: bool, is_table: bool) -> Option<String> {
        Some(match *words {
            [_, "/", ..] | ["use_module", "(", "library", "(", ..] => return None,
            ["[", ..] if is_first => "this loads the clauses of another file".to_owned(),
            ["use_module", "(", ..] => "`use_module` of a local file adds its clauses".to_owned(),
            ["set_prolog_flag", "(", "double_quotes", ",", value, ..]
                if value != "string" && self.has_strings =>
            {
                "`set_prolog_flag` changes what this file's strings are".to_owned()
            }
            ["set_prolog_flag", "(", flag, ..] if READING_FLAGS.contains(&flag) => {
                format!("`set_prolog_flag` of `{flag}` changes how terms are read")
            }
            ["op", "(", _, ",", _, ",", ref names @ ..]
                if names
                    .iter()
                    .take_while(|&&word| word != ")")
                    .any(|word| is_operator(word)) =>
            {
                "`op` changes a standard operator".to_owned()
            }
            [name, "(", ..] if is_table && !is_first && name.starts_with(char::is_alphabetic) => {
                "a table with modes keeps only some answers".to_owned()
            }
            [name, ..] if CHANGING.contains(&name) && (is_first || words.get(1) == Some(&"(")) => {
                format!("`{name}` changes the program as it loads")
            }
            _ => return None,
        })
    }
}
