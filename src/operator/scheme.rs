//! The operators that are defined by a term in others. Whatever can compute those can compute these.

use std::sync::LazyLock;

use super::{Definition, Op};

/// A term over the arguments `P` and `R` and, in a fixed point, the result `X`.
pub(crate) enum Scheme {
    Variable(usize),
    Apply(Op, Vec<Scheme>),
}

static SCHEMES: LazyLock<Vec<Option<Scheme>>> = LazyLock::new(|| {
    let read = |op: Op| match op.definition() {
        Definition::Scheme(text) | Definition::Least(text) => {
            Some(Scheme::read(&mut text.split(['(', ')', ',', ' ']).filter(|word| !word.is_empty())))
        }
        Definition::Rule(_) => None,
    };
    Op::all().map(read).collect()
});

impl Scheme {
    /// Every operator is written before its arguments, so the brackets add nothing.
    fn read<'a>(words: &mut impl Iterator<Item = &'a str>) -> Self {
        let word = words.next().expect("a scheme in the table is complete");
        if let Some(position) = ["P", "R", "X"].iter().position(|name| *name == word) {
            return Self::Variable(position);
        }
        let op = Op::spelt(word).expect("a scheme in the table names operators");
        Self::Apply(op, (0..op.arity()).map(|_| Self::read(words)).collect())
    }

    /// The scheme's value, in any algebra that `apply` computes. `variables` are P, R and X.
    pub fn fold<T: Clone>(&self, variables: &[&T], apply: &mut impl FnMut(Op, &[T]) -> T) -> T {
        match self {
            Self::Variable(position) => variables[*position].clone(),
            Self::Apply(op, arguments) => {
                let values: smallvec::SmallVec<[T; 2]> =
                    arguments.iter().map(|argument| argument.fold(variables, apply)).collect();
                apply(*op, &values)
            }
        }
    }
}

impl Op {
    /// The term that the operator is short for.
    pub(crate) fn scheme(self) -> Option<&'static Scheme> {
        SCHEMES[self as usize].as_ref().filter(|_| matches!(self.definition(), Definition::Scheme(_)))
    }

    /// The term that the operator's value is the least fixed point of.
    pub(crate) fn iteration(self) -> Option<&'static Scheme> {
        SCHEMES[self as usize].as_ref().filter(|_| matches!(self.definition(), Definition::Least(_)))
    }

    /// Computes an operator that has no kernel of its own. `apply` gets two arguments, and ignores those past the arity.
    pub(crate) fn by_scheme<T: Clone>(self, p: &T, r: &T, mut apply: impl FnMut(Op, &T, &T) -> T) -> T {
        let scheme = self.scheme().expect("the tests hold that each operator has a kernel or a scheme");
        scheme.fold(&[p, r], &mut |op, values| apply(op, values.first().unwrap_or(p), values.last().unwrap_or(p)))
    }
}
