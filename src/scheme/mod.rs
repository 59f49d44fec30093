//! Terms and claims: sorts, cost, parsing, printing and evaluation.

mod any_op;
mod build;
mod claim;
mod definition;

mod evaluate;
pub(crate) mod latex;
mod locality;
mod misreadings;
mod names;
mod naming;
mod notation;
mod operators;
mod parser;
pub(crate) mod prelude;
mod print;
mod rewrites;
mod scope;
mod serialise;
mod single_rules;
pub(crate) mod sorts;
mod term;
mod ties;
mod tokens;
mod universe;

pub use claim::Claim;
pub(crate) use claim::Statement;
pub use definition::Definition;
pub(crate) use evaluate::{Instruction, Plan};
pub(crate) use names::Names;
pub(crate) use naming::Naming;
pub use notation::{Notation, Shown, Typeset};
pub use scope::Scope;
pub(crate) use scope::is_plain_statements;
pub use term::Term;
pub(crate) use term::{Bindings, Kind, MAX_DEPTH};
pub use tokens::{Token, tokens};
pub(crate) use universe::Universe;

pub use any_op::AnyOp;
pub use build::{Relation, Sort};
