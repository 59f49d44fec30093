//! Rewrites: patterns over the terms inside atoms, and the operators `replace` and `rewrite` that apply them.
//!
//! A list of rewrites is parsed by `read` into the data of `syntax`. To apply it, `ground` stores a program's atoms as
//! terms, `index` finds the rules worth a look, `matching` matches one rule, and `apply` puts the result together.
//! `generalise` goes the other way, from terms to patterns.

mod apply;
pub(crate) mod generalise;
mod ground;
mod index;
mod matching;
mod read;
mod syntax;

pub(crate) use apply::{Case, Changes, Rewriter, applies, edits_a_body};
pub(crate) use ground::{Ground, Store};
pub(crate) use index::Index;
pub(crate) use matching::{Terms, Values, continued};
pub(crate) use syntax::{
    Comparison, Condition, LIST, Level, Pattern, Relation, Rewrite, Rewrites, RulePattern, TUPLE,
};
