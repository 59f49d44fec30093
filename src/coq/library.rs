//! The fixed part of every file: the declarations of the `.v` files in `rules`.

use std::sync::LazyLock;

use super::declaration::Declaration;

/// What a reader has to trust.
const DEFINITIONS: &str = include_str!("../../rules/definitions.v");
/// Each may use those before it.
const THEOREMS: [&str; 10] = [
    include_str!("../../rules/formulas.v"),
    include_str!("../../rules/axioms.v"),
    include_str!("../../rules/certificates.v"),
    include_str!("../../rules/chains.v"),
    include_str!("../../rules/literals.v"),
    include_str!("../../rules/reading/basics.v"),
    include_str!("../../rules/reading/questions.v"),
    include_str!("../../rules/reading/fixed_points.v"),
    include_str!("../../rules/reading/rules.v"),
    include_str!("../../rules/reading/quantifiers.v"),
];

/// The first words of the declarations that a file has only if it needs them.
const KINDS: [&str; 6] = [
    "Definition",
    "Fixpoint",
    "Inductive",
    "Lemma",
    "Ltac",
    "Theorem",
];

pub(super) struct Library {
    /// Those without a name stand in every file.
    pub definitions: Vec<Declaration>,
    pub theorems: Vec<Declaration>,
}

pub(super) static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library {
    definitions: declarations(DEFINITIONS).collect(),
    theorems: THEOREMS.into_iter().flat_map(declarations).collect(),
});

impl Library {
    pub fn all(&self) -> impl Iterator<Item = &Declaration> {
        self.definitions.iter().chain(&self.theorems)
    }

    pub fn find(&self, name: &str) -> Option<&Declaration> {
        self.all().find(|declaration| declaration.name == name)
    }
}

fn declarations(file: &str) -> impl Iterator<Item = Declaration> {
    let mut rest = file.trim();
    let paragraphs = std::iter::from_fn(move || {
        let comment_length = if rest.starts_with("(*") {
            rest.find("*)")? + 2
        } else {
            0
        };
        let (comment, after) = rest.split_at(comment_length);
        let (code, after) = after.split_once("\n\n").unwrap_or((after, ""));
        rest = after.trim_start();
        (comment_length + code.len() > 0).then_some((comment, code.trim()))
    });
    // A comment that stands alone is a heading.
    let with_code = paragraphs.filter(|(_, code)| !code.is_empty());
    with_code.map(|(comment, code)| {
        let mut words = code.split(' ');
        let has_a_name = words.next().is_some_and(|kind| KINDS.contains(&kind));
        Declaration {
            name: words
                .next()
                .filter(|_| has_a_name)
                .unwrap_or_default()
                .to_owned(),
            comment: comment.to_owned(),
            code: code.to_owned(),
        }
    })
}
