//! The operators and predicates of the algebra: all that is known of each, apart from its fast kernels.
//!
//! - `table` has a row for each built-in operator, with properties from `traits`. `predicate` does so for the predicates.
//! - `defined` makes such a row from a user's definition.
//! - A row defines its operator by a `formula` about one rule, or by a `scheme` in other operators.
//! - `query` plans how to find the rules that a formula describes. `program/general` runs the plan.

mod defined;
pub(crate) mod formula;
mod predicate;
mod query;
mod scheme;
mod table;
mod traits;

use std::str::FromStr;
use std::sync::OnceLock;

pub(crate) use defined::{Defined, Draft, MOST_PARAMETERS, Reach};
use formula::Polarity;
pub(crate) use predicate::Predicate;
pub(crate) use query::{Action, Least, Query, Value};
pub(crate) use scheme::{Meaning, Scheme};
pub use table::Op;
pub(crate) use table::Operator;
use table::{BUILT_IN, TABLE};
use traits::*;

use crate::error::{Error, Result, nearest};

pub(crate) struct Row {
    name: &'static str,
    arity: usize,
    /// The ASCII infix sign, or nothing.
    pub sign: &'static str,
    /// The paper's sign: a constant, a superscript or an infix, by arity. Nothing if it has none.
    pub unicode: &'static str,
    /// The paper's name for the function, or nothing.
    alias: &'static str,
    /// `#1`, `#2` and `#3` stand for the arguments.
    pub latex: &'static str,
    meaning: &'static str,
    definition: Source,
    traits: Traits,
}

impl Row {
    /// What a row has where it says nothing.
    const PLAIN: Self = Self {
        name: "",
        arity: 0,
        sign: "",
        unicode: "",
        alias: "",
        latex: "",
        meaning: "",
        definition: Source::Given,
        traits: 0,
    };
}

/// The table's header says how to read each kind.
#[derive(Clone, Copy)]
enum Source {
    Rule(&'static str),
    Scheme(&'static str),
    Least(&'static str),
    /// By a user.
    Given,
}

impl Op {
    /// Every operator and named constant.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        BUILT_IN.into_iter()
    }

    fn row(self) -> &'static Row {
        &TABLE[self as usize]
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
        match self.row().definition {
            Source::Rule(text) => format!("has h :- B if and only if {text}"),
            Source::Scheme(text) => format!("is {text}"),
            Source::Least(text) => format!("is the least X with X = {text}"),
            Source::Given => String::new(),
        }
    }

    fn definition(self) -> &'static Meaning {
        static MEANINGS: [OnceLock<Meaning>; BUILT_IN.len()] =
            [const { OnceLock::new() }; BUILT_IN.len()];
        let scheme = |text: &str| {
            let variables = [&["P", "R"][..self.arity()], &["X"]].concat();
            Scheme::of_the_table(
                &mut text
                    .split(['(', ')', ',', ' '])
                    .filter(|word| !word.is_empty()),
                &variables,
            )
        };
        MEANINGS[self as usize].get_or_init(|| match self.row().definition {
            Source::Rule(text) => formula_of_the_table(text, true),
            Source::Least(text) => Meaning::FixedPoint {
                start: scheme("0"),
                step: scheme(text),
                is_least: true,
            },
            Source::Scheme(text) => Meaning::Scheme(scheme(text)),
            Source::Given => unreachable!("each row of the table has a definition"),
        })
    }
}

/// A formula of the table, about programs P and R and perhaps a rule `h :- B`.
pub(crate) fn formula_of_the_table(text: &str, is_about_a_rule: bool) -> Meaning {
    let condition = formula::read(
        text,
        0..text.len(),
        &["P", "R"],
        is_about_a_rule.then_some(["h", "B"]),
    );
    let condition = condition.expect("the tests read every formula of the table");
    Meaning::of_formula(condition.plain())
}

impl Operator {
    #[inline]
    pub(crate) fn row(self) -> &'static Row {
        match (self, self.built_in()) {
            (Self::Defined(defined), _) => &defined.compiled().row,
            (_, op) => op.unwrap_or(Op::Empty).row(),
        }
    }

    pub(crate) fn defined(self) -> Option<Defined> {
        if let Self::Defined(defined) = self {
            Some(defined)
        } else {
            None
        }
    }

    pub(crate) fn definition(self) -> &'static Meaning {
        match (self, self.built_in()) {
            (Self::Defined(defined), _) => &defined.compiled().draft.meaning,
            (_, op) => op.unwrap_or(Op::Empty).definition(),
        }
    }

    /// The built-in operator with this name or sign.
    pub(crate) fn spelt(text: &str) -> Option<Self> {
        if text.is_empty() {
            return None;
        }
        let spells = |row: &Row| {
            row.name == text || row.sign == text || row.arity != 1 && row.unicode == text
        };
        Self::all().find(|op| spells(op.row()))
    }

    pub(crate) fn with_alias(word: &str) -> Option<Self> {
        Self::all().find(|op| op.row().alias == word && !word.is_empty())
    }

    fn has(self, traits: Traits) -> bool {
        self.row().traits & traits != 0
    }

    /// Every built-in operator and named constant.
    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        Op::all().map(Self::from)
    }

    pub(crate) fn name(self) -> &'static str {
        self.row().name
    }

    #[inline]
    pub(crate) fn arity(self) -> usize {
        self.row().arity
    }

    /// How the value moves when the argument at this position gains rules.
    pub(crate) fn polarity(self, position: usize) -> Polarity {
        match self {
            Self::Defined(defined) => defined.polarities[position],
            _ if self.has(MONO_1 << position) => Polarity::GROWS,
            _ => self.definition().polarity(position),
        }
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
        position < 2 && self.has(NEEDS_HEAD_1 << position)
    }

    /// Whether its bodies are exactly the values of one set operation on a body from each argument.
    pub(crate) fn is_pairwise(self) -> bool {
        !self.is_defined() && self.row().traits & PAIRWISE == PAIRWISE
    }

    pub(crate) fn multiplies(self) -> bool {
        self.has(MULTIPLIES)
    }

    /// 0 for the operators that everyone knows, and more for the others.
    pub(crate) fn rarity(self) -> usize {
        usize::from(!self.has(COMMON)) + usize::from(self.has(RARE))
    }

    pub(crate) fn is_rare(self) -> bool {
        self.has(RARE)
    }

    pub(crate) fn is_defined(self) -> bool {
        self.defined().is_some()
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
            Predicate::Subset if position >= 2 => !self.polarity(position).may_shrink,
            Predicate::Subset => self.has(MONO_1 << position),
            Predicate::Equivalent | Predicate::Below => {
                position < 2 && self.has(RESPECT_1 << position)
            }
            _ => false,
        }
    }

    pub(crate) fn check_arity(self, given: usize) -> Result<()> {
        if given == self.arity() {
            Ok(())
        } else {
            Err(wrong_arity(self.name(), self.arity(), given))
        }
    }

    pub(crate) fn not_an_interpretation(self) -> Error {
        let which = if self.arity() == 1 {
            "the"
        } else {
            "the second"
        };
        Error::invalid(format!(
            "{which} argument of `{}` must be an interpretation",
            self.name()
        ))
    }
}

pub(crate) fn wrong_arity(name: &str, expected: usize, given: usize) -> Error {
    let plural = if expected == 1 { "" } else { "s" };
    Error::syntax(format!(
        "`{name}` takes {expected} argument{plural}, not {given}"
    ))
}

/// Reads an operator's name or sign.
impl FromStr for Op {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Operator::spelt(text)
            .and_then(Operator::built_in)
            .ok_or_else(|| {
                let error = Error::syntax(format!("there is no operator `{text}`"));
                match nearest(
                    text,
                    Self::all().map(Self::name).filter(|name| name.len() > 1),
                ) {
                    Some(name) => error.with_help(format!("did you mean `{name}`?")),
                    None => error,
                }
            })
    }
}
