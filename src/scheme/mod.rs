//! Terms and claims: sorts, cost, parsing, printing and evaluation. No two of its files import each other.
//!
//! - The data: `term`, `claim`, `definition`, and `scope`, which says what names stand for. `build`, `any_op` and
//!   `operators` make them without text.
//! - Reading: `parser` fills a scope, `prelude` is read by it, and `misreadings` doubts a name that may be a slip.
//! - Writing: `notation` has the trait, and `print`, `latex` and `serialise` the printers. `naming` first gives two operators
//!   of one name distinct ones, with a new `draft` of each. `names` shows a named program by its name.
//! - Meaning: `universe` says which alphabets an input is about, `sorts` which terms are interpretations, and `locality`
//!   what a new atom can change. `evaluate` gives values, with `rewrites` for `replace` and `ties` for `cover`.
//! - `single_rules` is the paper's decomposition of a program.

mod any_op;
mod build;
mod claim;
mod definition;

mod draft;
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

mod universe;

pub use claim::Claim;
pub(crate) use claim::Statement;
pub use definition::Definition;
pub(crate) use evaluate::{Instruction, Plan};
pub(crate) use names::Names;
pub(crate) use naming::Naming;
pub use notation::{Notation, Shown, Typeset};
pub(crate) use parser::is_plain_statements;
pub use scope::Scope;
pub(crate) use scope::with_primes;
pub use term::Term;
pub(crate) use term::{Bindings, Kind, MAX_DEPTH};

pub use any_op::AnyOp;
pub use build::{Relation, Sort};
pub(crate) use universe::Universe;
