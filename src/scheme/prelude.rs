//! The definitions and lemmas of `rules/prelude.hl`, which are read when one of them is first needed.

use std::sync::LazyLock;

use super::Scope;
use crate::operator::Defined;

const TEXT: &str = include_str!("../../rules/prelude.hl");

/// Each statement that starts with the keyword, with the first line of the comment above it.
fn statements(keyword: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut comment = "";
    let mut is_in_comment = false;
    super::scope::statements_of(TEXT).filter_map(move |span| {
        let text = &TEXT[span];
        let line = text.strip_prefix("% ");
        comment = line.filter(|_| !is_in_comment).unwrap_or(comment);
        is_in_comment = line.is_some();
        text.starts_with(keyword).then_some((text, comment))
    })
}

static PRELUDE: LazyLock<(Scope, Vec<(Defined, &str)>)> = LazyLock::new(|| {
    let mut scope = Scope::without_prelude();
    let read = |(text, comment)| {
        (
            scope
                .define_operator(text)
                .expect("the tests read the prelude"),
            comment,
        )
    };
    let definitions = statements("define ").map(read).collect();
    (scope, definitions)
});

pub(crate) fn definitions() -> impl Iterator<Item = Defined> {
    PRELUDE.1.iter().map(|&(defined, _)| defined)
}

pub(super) fn named(name: &str) -> Option<Defined> {
    PRELUDE.0.definition(name).map(|definition| definition.0)
}

pub(super) fn comment(defined: Defined) -> Option<&'static str> {
    PRELUDE
        .1
        .iter()
        .find(|(own, _)| *own == defined)
        .map(|&(_, comment)| comment)
}

/// Each lemma's name, the text of its claim, and its comment.
pub(crate) fn lemmas() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    statements("lemma ").filter_map(|(text, comment)| {
        let (name, claim) = text.strip_prefix("lemma ")?.split_once(':')?;
        Some((name, claim, comment))
    })
}
