//! How the tokens of a file are spelt in its shape, and back.
//!
//! A name in a shape is one that a scheme can have, so that a change can be printed and read again. A word in small
//! letters, a whole number and a plain string stay as they are. All else goes into quotes: `'Edge'`, `'+'`, `'#show'`.

use std::borrow::Cow;

use super::Language;
use crate::lex::{Lexeme, SYMBOLS, Scanner, Spelling, quotation};
use crate::pattern::{Ground, Store};

/// The anonymous variable.
pub(crate) const ANONYMOUS: &str = "'_'";
/// The body of a fact.
pub(crate) const NO_BODY: &str = "()";
/// The head of a constraint, and of a Prolog directive.
pub(crate) const CONSTRAINT: &str = "'#false'";
pub(crate) const DIRECTIVE: &str = "'#directive'";
/// The sign of an ordinary rule.
pub(crate) const NECK: &str = "':-'";
/// `p(1;2)` is the pool of `p(1)` and `p(2)`.
pub(crate) const POOL: &str = "'#pool'";
/// What joins an aggregate to a bound that has no sign, as in `1 {…} 2`.
pub(crate) const BESIDE: &str = "'#beside'";
/// The bar of `[H|T]`.
pub(crate) const TAIL: &str = "'#tail'";
/// Two goals in a row. No statement has it: it shows an order to the search, whose bodies are sets.
pub(crate) const THEN: &str = "'#then'";
/// clingo's `|X|`.
pub(crate) const ABSOLUTE: &str = "'#abs'";

/// What a name for a variable asks for. Only a change has the new ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    /// One that the statement did not have.
    NewInStatement,
    /// The same, but `_` where it would stand only once.
    NewOrAnonymous,
    /// Another new one at each match.
    NewInMatch,
    /// The statement's own variable of that name.
    Named,
}

impl Variable {
    pub const ALL: [Self; 4] = [
        Self::NewInStatement,
        Self::NewOrAnonymous,
        Self::NewInMatch,
        Self::Named,
    ];

    fn opening(self) -> &'static str {
        match self {
            Self::Named => "'?",
            Self::NewInStatement => "'+",
            Self::NewOrAnonymous => "'_+",
            Self::NewInMatch => "'++",
        }
    }

    pub fn name(self, word: &str) -> String {
        let escaped: Cow<str> = if word.contains('\'') {
            word.replace('\'', r"\'").into()
        } else {
            word.into()
        };
        [self.opening(), &escaped, "'"].concat()
    }

    /// The kind of the variable that the name stands for, and its word.
    pub fn of(name: &str) -> Option<(Self, Cow<'_, str>)> {
        Self::ALL.into_iter().find_map(|kind| {
            let word = name.strip_prefix(kind.opening())?.strip_suffix('\'')?;
            // Soufflé's variables may start with a question mark, and clingo's with a prime.
            let stem = word.trim_start_matches(['?', '\\', '\'']);
            let is_word = stem.starts_with(|first: char| first.is_alphanumeric() || first == '_');
            is_word.then(|| (kind, unescaped(word)))
        })
    }
}

/// Whether the name is that of a variable which a statement has, and is not the anonymous one.
pub(crate) fn is_variable(name: &str) -> bool {
    name.starts_with(Variable::Named.opening()) && Variable::of(name).is_some()
}

/// Each occurrence of a name, from left to right.
pub(crate) fn names_in(term: Ground, store: &Store) -> Vec<Ground> {
    let mut names = Vec::new();
    store.for_each_name(term, &mut |name| names.push(name));
    names
}

/// Each occurrence of a variable that has a name, from left to right.
pub(crate) fn variables_in(term: Ground, store: &Store) -> Vec<Ground> {
    let mut names = names_in(term, store);
    names.retain(|&name| is_variable(store.spelling(name)));
    names
}

fn unescaped(content: &str) -> Cow<'_, str> {
    if !content.contains('\\') {
        return content.into();
    }
    let quoted = format!("'{content}'");
    let content = Scanner::new(&quoted, Spelling::Scheme).quoted('\'');
    content.unwrap_or_default().into()
}

/// The name without its quotes.
pub(crate) fn content(name: &str) -> Cow<'_, str> {
    let inside = name
        .strip_prefix('\'')
        .and_then(|rest| rest.strip_suffix('\''));
    inside.map_or(name.into(), unescaped)
}

/// Whether the name has a letter, and is none of the two words that are operators in nearly every file.
pub(crate) fn is_word(name: &str) -> bool {
    name.contains(char::is_alphabetic) && !matches!(name, "'not'" | "is")
}

/// Whether a scheme has this text as it is.
fn needs_no_quotes(text: &str) -> bool {
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    // Nearly every token is such a word.
    if text.starts_with(|first: char| first.is_ascii_lowercase()) && text.bytes().all(is_in_word) {
        return text != "not";
    }
    let digits = text.strip_prefix('-').unwrap_or(text);
    if digits.starts_with(|first: char| first.is_ascii_digit()) {
        let is_canonical = text == "0" || !digits.starts_with('0');
        return is_canonical && text.parse::<i128>().is_ok();
    }
    let mut scanner = Scanner::new(text, Spelling::Scheme);
    if text.starts_with('"') {
        let is_plain = !text.contains(['\r', '\0', '\u{1a}']) && !text.contains(r"\x");
        return is_plain && scanner.quoted('"').is_ok() && scanner.rest().is_empty();
    }
    let is_word = text.trim_start_matches('_').starts_with(char::is_lowercase);
    is_word && scanner.word() == text || text == "[]" || text == NO_BODY
}

/// The name for a word, a sign or a constant.
pub(crate) fn name_of(text: &str) -> Cow<'_, str> {
    if needs_no_quotes(text) {
        text.into()
    } else {
        quotation(text, '\'').into()
    }
}

/// Prolog's quotes are no part of a name, unless it would be taken for something else without them.
pub(super) fn without_prolog_quotes(token: &str) -> &str {
    let Some(inside) = token
        .strip_prefix('\'')
        .and_then(|rest| rest.strip_suffix('\''))
    else {
        return token;
    };
    let is_sign = !inside.is_empty() && inside.bytes().all(|byte| SYMBOLS.contains(&byte));
    let is_text = inside.starts_with(|first: char| first.is_alphabetic() || first == '$');
    let has_no_escapes = !inside.contains(['\\', '\'', '\n', '\r']);
    if (is_sign || is_text) && has_no_escapes {
        inside
    } else {
        token
    }
}

/// How the name is written in a file.
pub(crate) fn written(name: &str, language: Language) -> Cow<'_, str> {
    if let Some((_, word)) = Variable::of(name) {
        return word;
    }
    let content = content(name);
    if language != Language::Prolog || name == ANONYMOUS || matches!(&*content, "[]" | "{}") {
        return content;
    }
    let is_negative = content.starts_with('-') && content[1..].starts_with(char::is_numeric);
    let mut scanner = Scanner::new(&content[usize::from(is_negative)..], Spelling::Prolog);
    let is_bare = match scanner.lexeme() {
        Ok(Some(Lexeme::Name | Lexeme::Constant)) => true,
        Ok(Some(Lexeme::Sign)) => !matches!(&*content, "," | "|") && !content.contains("/*"),
        _ => false,
    };
    if is_bare && scanner.rest().is_empty() {
        content
    } else {
        quotation(&content, '\'').into()
    }
}
