//! Terms as egg sees them, and statements about them.

use egg::{Id, Language};

use crate::operator::{MOST_PARAMETERS, Operator, Predicate};
use crate::scheme::Term;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Head {
    /// A variable or a literal. It is not an egg `Symbol`, whose order depends on the process's history.
    Leaf(Term),
    Apply(Operator),
}

/// In a set of heads, a built-in operator has the bit of its number. These two are beyond those.
pub(super) const DEFINED: u64 = 1 << 62;
const LEAF: u64 = 1 << 63;

/// The classes of a node's arguments.
pub(super) type Arguments = [Id; MOST_PARAMETERS];

impl Head {
    pub fn of(term: &Term) -> Self {
        term.operator()
            .map_or_else(|| Self::Leaf(term.clone()), Self::Apply)
    }

    pub fn operator(&self) -> Option<Operator> {
        if let Self::Apply(op) = self {
            Some(*op)
        } else {
            None
        }
    }

    /// This head in a set of heads, where all leaves count as one, and so do all defined operators.
    pub fn bit(&self) -> u64 {
        match self {
            Self::Leaf(_) => LEAF,
            Self::Apply(op) => op.built_in().map_or(DEFINED, |op| 1 << op as u8),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ENode {
    pub head: Head,
    /// Those past the arity are zero.
    children: Arguments,
}

impl ENode {
    pub fn new(head: Head, children: impl IntoIterator<Item = Id>) -> Self {
        let mut node = Self {
            head,
            children: Arguments::default(),
        };
        for (slot, child) in node.children.iter_mut().zip(children) {
            *slot = child;
        }
        node
    }
}

impl Language for ENode {
    type Discriminant = Head;

    fn discriminant(&self) -> Head {
        self.head.clone()
    }

    fn matches(&self, other: &Self) -> bool {
        self.head == other.head
    }

    fn children(&self) -> &[Id] {
        &self.children[..self.head.operator().map_or(0, Operator::arity)]
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children[..self.head.operator().map_or(0, Operator::arity)]
    }
}

/// A statement about terms of the e-graph. With explanations on, an `Id` is one term and not just
/// its class. A sort has its term twice. A predicate of three terms is left to the chase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub predicate: Predicate,
    pub sides: [Id; 2],
}

impl Goal {
    pub fn new(predicate: Predicate, left: Id, right: Id) -> Self {
        Self {
            predicate,
            sides: [left, right],
        }
    }

    pub fn reversed(self) -> Self {
        Self::new(self.predicate, self.sides[1], self.sides[0])
    }
}
