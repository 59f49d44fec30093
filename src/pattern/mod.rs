//! Rewrites: patterns over the terms inside atoms, and the operators `replace` and `rewrite` that apply them.

mod apply;
mod ground;
mod index;
mod matching;
mod read;
mod syntax;

pub(crate) use apply::{Changes, Rewriter};
pub(crate) use ground::{Ground, Store};
pub(crate) use index::Index;
pub(crate) use syntax::{Level, Pattern, Rewrite, Rewrites, RulePattern};
