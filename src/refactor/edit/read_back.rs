//! Reading a new text again, to see that it has just the statements that the change gives. The writer is not trusted.

use crate::analogy::brief;
use crate::error::{Error, Result};
use crate::lex::Lexeme;
use crate::pattern::{Ground, Store};
use crate::shape::names::{self, names_in};
use crate::shape::{Language, SourceFile, Span, Statement, Statements, Tree};

/// What a statement of the new text must be.
#[derive(Clone, Copy)]
pub(super) enum Expected {
    /// The very text that it had.
    Unchanged,
    Shape(Ground),
}

/// Each of the `expected` statements comes with its place in the old `file`. Scripts and macros are not among them.
pub(super) fn check(
    text: &str,
    expected: &[(Expected, Span)],
    file: &SourceFile,
    store: &mut Store,
) -> Result<()> {
    let mut statements = Statements::new(text, 0..text.len(), file.grammar.language);
    let mut statement = Statement::default();
    let mut tree = Tree::default();
    let mut read = |statement: &mut Statement| loop {
        match statements.read(statement) {
            Ok(true) if statement.tokens[0].lexeme == Lexeme::Foreign => {}
            other => return other,
        }
    };
    let mut suspect = None;
    for (wanted, place) in expected {
        let is_there = read(&mut statement) == Ok(true);
        let is_right = match *wanted {
            Expected::Unchanged => is_there && text[statement.span()] == file.text[place.clone()],
            Expected::Shape(shape) => {
                suspect = Some((shape, place));
                is_there && statement.parse(text, &file.grammar, store, &mut tree) == Some(shape)
            }
        };
        if !is_right {
            return Err(unwritable(suspect, file, store));
        }
    }
    if read(&mut statement) == Ok(false) {
        Ok(())
    } else {
        Err(unwritable(suspect, file, store))
    }
}

/// The `suspect` is the last statement that was changed.
fn unwritable(suspect: Option<(Ground, &Span)>, file: &SourceFile, store: &Store) -> Error {
    let language = file.grammar.language;
    let Some((shape, place)) = suspect else {
        return Error::unsupported(format!(
            "the change cannot be written in {}",
            language.name()
        ));
    };
    let is_meant_as_variable = |&name: &Ground| {
        let name = store.spelling(name);
        language == Language::Clingo
            && name.starts_with('\'')
            && names::content(name).starts_with(char::is_uppercase)
    };
    let help = if names_in(shape, store).iter().any(is_meant_as_variable) {
        "a change writes a new variable as `'+T'`, and one that the statement has as `'?T'`"
            .to_owned()
    } else {
        format!(
            "the statement's new shape would be {}",
            brief(store.text(shape))
        )
    };
    let message = format!(
        "what the change makes of this statement cannot be written in {}",
        language.name()
    );
    Error::unsupported(message)
        .with_help(help)
        .at(&file.text, place.clone())
}
