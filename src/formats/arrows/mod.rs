//! Rules in plain text: `a <- b & c.` as in AILog, `b, c -> a` as in courses and databases, `IF b AND c THEN a`, and
//! `~b | ~c | a`. What could be read in two ways is refused by name, and what is skipped is noted.
//!
//! The text is cut into `tokens` and those into `line`s. `layout` takes away the `headings`, the `labels` and the goals,
//! `rules` reads the rest, and `doubts` looks at the names.

mod doubts;
mod headings;
mod labels;
mod layout;
mod line;
mod rules;
mod signs;
mod tokens;

pub(super) use self::signs::signs;
use super::remark::Notes;
use crate::error::Result;
use crate::program::Program;

pub(super) fn read(text: &str, notes: &mut Notes) -> Result<Program> {
    let tokens = tokens::tokens(text, notes)?;
    let kept = layout::without_layout(text, &tokens, notes)?;
    rules::read(text, &kept, notes)
}
