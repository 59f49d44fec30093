//! One public type for an operator, be it built in or defined.

use std::fmt;

use super::{Definition, Scope, Term};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::operator::{Op, Operator};
use crate::program::Program;

/// An operator or a named constant: a built-in [`Op`], one of the prelude's, or a [`Definition`] of your own.
/// It prints as its name. Copying is free.
///
/// | To | Use |
/// |---|---|
/// | get one | [`Scope::operator`], [`Term::top_operator`], `Op::into`, `Definition::try_into` |
/// | apply it | [`AnyOp::apply`] to terms, [`AnyOp::evaluate`] on programs |
/// | find its laws | [`Prover::explore_operator`](crate::Prover::explore_operator), [`Prover::discover_among`](crate::Prover::discover_among) |
/// | let analogies use it | [`Analogist::with_operators`](crate::Analogist::with_operators) |
///
/// ```
/// use hornlab::{AnyOp, Limits, Op, Program, Scope};
///
/// let mut scope = Scope::default();
/// scope.define("define twice(P) is P * P")?;
/// let program: Program = "{a :- b. b :- c.}".parse()?;
/// let operators: [AnyOp; 2] = [Op::Heads.into(), scope.operator("twice")?];
/// let values = operators.map(|op| op.evaluate(&[&program], &Limits::default()).unwrap().to_string());
/// assert_eq!(values, ["{a, b}", "{a :- c.}"]);
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnyOp(pub(crate) Operator);

impl AnyOp {
    /// The name that it is called by.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// The number of arguments: at most three.
    pub fn arity(self) -> usize {
        self.0.arity()
    }

    /// The operator, if it is built in.
    pub fn built_in(self) -> Option<Op> {
        self.0.built_in()
    }

    /// Its definition, if it is not built in.
    pub fn definition(self) -> Option<Definition> {
        self.0.defined().map(Definition)
    }

    /// The term with this operator on top.
    ///
    /// # Errors
    /// `Syntax` for a wrong number of arguments, and `Limit` if the term would be too large or too deep.
    pub fn apply(self, arguments: &[Term]) -> Result<Term> {
        self.0.check_arity(arguments.len())?;
        Term::node(self.0, arguments.iter().cloned()).within_limits()
    }

    /// Its value on these programs, over the union of their alphabets.
    ///
    /// # Errors
    /// `Syntax` for a wrong number of arguments. `Invalid` for a constant, which has no argument to take an alphabet
    /// from, and for an argument that must be an interpretation and is none. `Limit` or `Stopped` at the limits.
    pub fn evaluate(self, arguments: &[&Program], limits: &Limits) -> Result<Program> {
        Program::combine(self.0, arguments, limits)
    }
}

impl fmt::Display for AnyOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl From<Op> for AnyOp {
    fn from(op: Op) -> Self {
        Self(op.into())
    }
}

/// A sort or a relation gives an error of kind `Invalid`.
impl TryFrom<Definition> for AnyOp {
    type Error = Error;

    fn try_from(definition: Definition) -> Result<Self> {
        let name = definition.name();
        let op = definition.0.as_operator();
        op.map(Self)
            .ok_or_else(|| Error::invalid(format!("`{name}` makes a statement, and no term")))
    }
}

impl Scope {
    /// The operator or named constant that has this name or sign here.
    ///
    /// # Errors
    /// `Syntax` if there is none, and `Invalid` if it is the name of a defined sort or relation.
    pub fn operator(&self, name: &str) -> Result<AnyOp> {
        match self.definition(name) {
            Some(definition) => definition.try_into(),
            None => name.parse::<Op>().map(AnyOp::from),
        }
    }
}

impl Term {
    /// [`AnyOp::apply`] for a built-in operator.
    ///
    /// # Errors
    /// As there.
    pub fn apply(op: Op, arguments: &[Self]) -> Result<Self> {
        AnyOp::from(op).apply(arguments)
    }
    /// The operator at the top, unless the term is a variable, a literal, `perm`, `expand` or a rewrite.
    pub fn top_operator(&self) -> Option<AnyOp> {
        self.operator().map(AnyOp)
    }
}

impl Definition {
    /// [`AnyOp::apply`] for a defined operator.
    ///
    /// # Errors
    /// As there, and `Invalid` for a sort or a relation.
    pub fn apply(self, arguments: &[Term]) -> Result<Term> {
        AnyOp::try_from(self)?.apply(arguments)
    }
}
