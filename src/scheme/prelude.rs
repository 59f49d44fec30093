//! The definitions and lemmas of `rules/prelude.hl`, which are read when one of them is first needed.

use std::sync::LazyLock;

use super::parser::statements_of;
use super::{Definition, Scope};
use crate::operator::Defined;

const TEXT: &str = include_str!("../../rules/prelude.hl");

/// Each statement that starts with the keyword, with the first line of the comment above it.
fn statements(keyword: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut comment = "";
    let mut is_in_comment = false;
    statements_of(TEXT).filter_map(move |span| {
        let text = &TEXT[span];
        let line = text.strip_prefix("% ");
        if let (Some(first_line), false) = (line, is_in_comment) {
            comment = first_line;
        }
        is_in_comment = line.is_some();
        text.starts_with(keyword).then_some((text, comment))
    })
}

struct Prelude {
    definitions: Vec<Defined>,
    /// One for each definition.
    comments: Vec<&'static str>,
}

static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| {
    let mut scope = Scope::without_prelude();
    let mut definitions = Vec::new();
    let mut comments = Vec::new();
    for (text, comment) in statements("define ") {
        definitions.push(
            scope
                .define_operator(text)
                .expect("the tests read the prelude"),
        );
        comments.push(comment);
    }
    Prelude {
        definitions,
        comments,
    }
});

/// With the prelude, and nothing else.
impl Default for Scope {
    fn default() -> Self {
        Self::with_prelude(|| &PRELUDE.definitions)
    }
}

impl Definition {
    /// The definitions that are always there, in the order of `rules/prelude.hl`.
    pub fn prelude() -> impl Iterator<Item = Self> {
        PRELUDE.definitions.iter().copied().map(Self)
    }

    /// What it does, in a line, if it is one of the prelude's.
    pub fn meaning(self) -> Option<&'static str> {
        let place = Self::prelude().position(|own| own == self)?;
        Some(PRELUDE.comments[place])
    }
}

pub(super) fn named(name: &str) -> Option<Defined> {
    Scope::default().defined(name)
}

/// Each lemma's name, the text of its claim, and its comment.
pub(crate) fn lemmas() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    statements("lemma ").filter_map(|(text, comment)| {
        let (name, claim) = text.strip_prefix("lemma ")?.split_once(':')?;
        Some((name, claim, comment))
    })
}
