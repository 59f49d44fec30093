//! The words that a change looks for. A text that has none of them need not be parsed.

use crate::order::distinct;
use crate::pattern::Rewrite;
use crate::refactor::steps::{Name, Step, names_of};
use crate::shape::names;

pub(super) struct Triggers {
    words: Vec<String>,
    /// Whether some rewrite can match without any word.
    is_for_any_text: bool,
}

impl Triggers {
    pub fn of<'a>(steps: impl Iterator<Item = &'a Step>) -> Self {
        let words = Vec::from_iter(steps.flat_map(Step::rewrites).map(word_of));
        Self {
            is_for_any_text: words.contains(&None),
            words: distinct(words.into_iter().flatten()),
        }
    }

    pub fn may_change(&self, text: &str) -> bool {
        /// Searching for more words than this takes longer than parsing.
        const MOST_WORDS: usize = 40;
        self.is_for_any_text
            || self.words.len() > MOST_WORDS
            || self.words.iter().any(|word| text.contains(word))
    }

    /// Whether the line has one of them as a whole word.
    pub fn is_mentioned_in(&self, line: &str) -> bool {
        let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
        let is_whole = |(place, word): (usize, &str)| {
            !line[..place].ends_with(is_in_word)
                && !line[place + word.len()..].starts_with(is_in_word)
        };
        self.words
            .iter()
            .any(|word| line.match_indices(word.as_str()).any(is_whole))
    }
}

/// The first word of the left side, or else a sign.
fn word_of(rewrite: &Rewrite<Name>) -> Option<String> {
    let names = names_of(&rewrite.left);
    let words = names.iter().filter(|name| names::is_word(name));
    words.chain(&names).find_map(|name| text_of(name))
}

/// What any file has where the name stands. Brackets, and names that have escapes or no text of their own, have nothing.
fn text_of(name: &str) -> Option<String> {
    let text = names::content(name);
    let is_made_up = text.starts_with(['#', '(', '[', '?']) || text.ends_with('}') || text == ":-";
    // Blanks may follow the mark of `@function`, and stand inside its parentheses.
    let stem = if text.contains(char::is_alphabetic) {
        text.trim_start_matches(['@', '&', '$'])
    } else {
        &text
    };
    (!is_made_up && !text.contains(['\\', '\''])).then(|| stem.trim_end_matches("()").to_owned())
}
