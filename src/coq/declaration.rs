//! Pieces of Coq text with a name, and finding those that another piece needs.

use std::fmt;

use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    pub name: String,
    /// With its brackets, or empty.
    pub comment: String,
    pub code: String,
}

impl Declaration {
    pub fn new(name: &str, code: String) -> Self {
        Self {
            name: name.to_owned(),
            comment: String::new(),
            code,
        }
    }

    pub fn explained(self, text: &str) -> Self {
        Self {
            comment: comment(text),
            ..self
        }
    }
}

impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.comment.is_empty() {
            writeln!(f, "{}", self.comment)?;
        }
        if !self.code.is_empty() {
            writeln!(f, "{}", self.code)?;
        }
        Ok(())
    }
}

/// Any text as a comment. Coq looks inside a comment for further comments, and for strings.
pub(super) fn comment(text: &str) -> String {
    let mut text = text.replace("(*", "( *").replace("*)", "* )");
    text = text.replace('"', "''").replace('\n', "\n    ");
    format!("(** {text} *)")
}

pub(super) fn is_in_a_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

pub(super) fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|character| !is_in_a_word(character))
        .filter(|word| !word.is_empty())
}

/// The code with another word for each that `exchange` has one for.
pub(super) fn with_words<'a>(
    code: &'a str,
    mut exchange: impl FnMut(&'a str) -> Option<String>,
) -> String {
    let mut text = String::new();
    for piece in code.split_inclusive(|character| !is_in_a_word(character)) {
        let word = piece.trim_end_matches(|character| !is_in_a_word(character));
        text += exchange(word).as_deref().unwrap_or(word);
        text += &piece[word.len()..];
    }
    text
}

/// The words of some code, and of all the declarations that it needs.
#[derive(Default)]
pub(super) struct Needs<'a>(FxHashSet<&'a str>);

impl<'a> Needs<'a> {
    pub fn add(&mut self, code: &'a str) {
        self.0.extend(words(code));
    }

    /// The declarations that are needed, in their order. Each may need those before it.
    pub fn among(&mut self, declarations: &'a [Declaration]) -> Vec<&'a Declaration> {
        let mut needed = Vec::new();
        for declaration in declarations.iter().rev() {
            if declaration.name.is_empty() || self.0.contains(declaration.name.as_str()) {
                self.add(&declaration.code);
                needed.push(declaration);
            }
        }
        needed.reverse();
        needed
    }
}
