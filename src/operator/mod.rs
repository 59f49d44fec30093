//! The operators and predicates of the algebra: all that is known of each, apart from its fast kernels.

mod predicate;
mod scheme;
mod table;
mod traits;

use std::str::FromStr;

pub(crate) use predicate::Predicate;
pub use table::Op;
use table::TABLE;
use traits::*;

use crate::error::{Error, Result, nearest};

pub(crate) struct Row {
    op: Op,
    name: &'static str,
    arity: usize,
    /// The ASCII infix sign, or nothing.
    pub sign: &'static str,
    /// The paper's sign: a constant, a superscript or an infix, by arity. Nothing if it has none.
    pub unicode: &'static str,
    /// The paper's name for the function, or nothing.
    alias: &'static str,
    /// `#1` and `#2` stand for the arguments.
    pub latex: &'static str,
    meaning: &'static str,
    definition: Definition,
    traits: Traits,
}

impl Row {
    /// What a row has where it says nothing.
    const PLAIN: Self = Self {
        op: Op::Empty,
        name: "",
        arity: 0,
        sign: "",
        unicode: "",
        alias: "",
        latex: "",
        meaning: "",
        definition: Definition::Rule(""),
        traits: 0,
    };
}

/// The table's header says how to read each kind.
#[derive(Clone, Copy)]
pub(crate) enum Definition {
    Rule(&'static str),
    Scheme(&'static str),
    Least(&'static str),
}

impl Op {
    pub(crate) fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    pub(crate) fn spelt(text: &str) -> Option<Self> {
        let spells = |row: &&Row| row.name == text || row.sign == text || row.arity != 1 && row.unicode == text;
        TABLE.iter().find(spells).filter(|_| !text.is_empty()).map(|row| row.op)
    }

    pub(crate) fn with_alias(word: &str) -> Option<Self> {
        TABLE.iter().find(|row| row.alias == word && !word.is_empty()).map(|row| row.op)
    }

    fn has(self, traits: Traits) -> bool {
        self.row().traits & traits != 0
    }

    /// Every operator and named constant.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        TABLE.iter().map(|row| row.op)
    }

    /// The name of the function or constant.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The number of arguments: 0, 1 or 2.
    pub fn arity(self) -> usize {
        self.row().arity
    }

    /// What the operator does, in a line about arguments called P, R and I.
    pub fn meaning(self) -> &'static str {
        self.row().meaning
    }

    /// The definition that proofs rest on, in a line about arguments called P and R.
    pub fn defined_as(self) -> String {
        match self.definition() {
            Definition::Rule(text) => format!("has h :- B if and only if {text}"),
            Definition::Scheme(text) => format!("is {text}"),
            Definition::Least(text) => format!("is the least X with X = {text}"),
        }
    }

    pub(crate) fn definition(self) -> Definition {
        self.row().definition
    }

    /// Whether the result is an interpretation, knowing that much of the arguments.
    pub(crate) fn gives_interpretation(self, left: bool, right: bool) -> bool {
        self.has(GIVES_I)
            || left && self.has(I_IF_1)
            || right && self.has(I_IF_2)
            || left && right && self.has(I_IF_BOTH)
    }

    pub(crate) fn adds_own_head_only(self) -> bool {
        self.has(OWN_HEAD)
    }

    pub(crate) fn is_headwise(self) -> bool {
        self.has(HEADWISE)
    }

    pub(crate) fn follows_bodies(self) -> bool {
        self.has(FOLLOWS_BODIES)
    }

    pub(crate) fn needs_head_in(self, position: usize) -> bool {
        self.has(NEEDS_HEAD_1 << position)
    }

    pub(crate) fn multiplies(self) -> bool {
        self.has(MULTIPLIES)
    }

    /// 0 for the operators that everyone knows, and more for the others.
    pub(crate) fn rarity(self) -> usize {
        usize::from(!self.has(COMMON)) + usize::from(self.has(RARE))
    }

    pub(crate) fn is_defined(self) -> bool {
        false
    }

    pub(crate) fn is_short_only(self) -> bool {
        self.has(SHORT_ONLY)
    }

    pub(crate) fn is_edit(self) -> bool {
        self.has(TAKES_CONSTANT)
    }

    pub(crate) fn commutes(self) -> bool {
        self.has(COMMUTES)
    }

    pub(crate) fn associates(self) -> bool {
        self.has(ASSOCIATES)
    }

    pub(crate) fn is_idempotent(self) -> bool {
        self.has(IDEMPOTENT)
    }

    pub(crate) fn depends_on_alphabet(self) -> bool {
        self.has(ALPHABETIC)
    }

    pub(crate) fn needs_interpretation(self) -> bool {
        self.has(TAKES_I)
    }

    /// Whether `relation` between two arguments at `position` carries over to the results.
    pub(crate) fn preserves(self, relation: Predicate, position: usize) -> bool {
        match relation {
            Predicate::Equal => true,
            Predicate::Subset => self.has(MONO_1 << position),
            Predicate::Equivalent | Predicate::Below => self.has(RESPECT_1 << position),
            _ => false,
        }
    }

    pub(crate) fn check_arity(self, given: usize) -> Result<()> {
        if given == self.arity() { Ok(()) } else { Err(wrong_arity(self.name(), self.arity(), given)) }
    }

    pub(crate) fn not_an_interpretation(self) -> Error {
        let which = if self.arity() == 1 { "the" } else { "the second" };
        Error::invalid(format!("{which} argument of `{}` must be an interpretation", self.name()))
    }
}

pub(crate) fn wrong_arity(name: &str, expected: usize, given: usize) -> Error {
    let plural = if expected == 1 { "" } else { "s" };
    Error::syntax(format!("`{name}` takes {expected} argument{plural}, not {given}"))
}

/// Reads an operator's name or sign.
impl FromStr for Op {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::spelt(text).ok_or_else(|| {
            let error = Error::syntax(format!("there is no operator `{text}`"));
            match nearest(text, Self::all().map(Self::name).filter(|name| name.len() > 1)) {
                Some(name) => error.with_help(format!("did you mean `{name}`?")),
                None => error,
            }
        })
    }
}
