//! The nodes that formulas are made of, and the numbers that they go by.

use std::ops::Not;

use super::Sort;

/// A formula, an atom, a set or a family. The lowest bit negates a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

impl Id {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn new(index: usize, is_negated: bool) -> Self {
        Self((index as u32) << 1 | u32::from(is_negated))
    }

    pub fn index(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn unsigned(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

impl Not for Id {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A program, by its number in [`Logic::term`](super::Logic::term).
pub(crate) type ProgramId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    True,
    And(Id, Id),
    Iff(Id, Id),
    All(Sort, Id),
    /// The program has the rule with this head and body.
    Has(ProgramId, Id, Id),
    In(Id, Id),
    /// Two atoms are one.
    Is(Id, Id),
    Bound(Sort, u8),
    /// An atom that the claim mentions, by its place in the alphabet.
    Named(u32),
    /// Hilbert's choice: something of which the formula is false, if there is any such thing.
    Choice(Sort, Id),
    /// The set of the atoms of which the formula is true.
    Collect(Id),
    /// The family that gives this set for the bound atom.
    Family(Id),
    At(Id, Id),
    /// The least set that includes this set whenever it is the bound one.
    Least(Id),
    /// The greatest set that lies within this set whenever it is the bound one.
    Greatest(Id),
    /// The heads of the program's rules whose body lies within the set. It is written `P[S]`.
    Image(ProgramId, Id),
    /// The variable of a binder that is being taken apart or put together. No certificate has one.
    Free(Sort, u8),
}

impl Node {
    /// The sort of the variable that the node binds.
    pub fn binds(self) -> Option<Sort> {
        match self {
            Self::All(sort, _) | Self::Choice(sort, _) => Some(sort),
            Self::Collect(_) | Self::Family(_) => Some(Sort::Atom),
            Self::Least(_) | Self::Greatest(_) => Some(Sort::Set),
            _ => None,
        }
    }

    pub fn map(self, mut map: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::True | Self::Bound(..) | Self::Free(..) | Self::Named(_) => self,
            Self::And(a, b) => Self::And(map(a), map(b)),
            Self::Iff(a, b) => Self::Iff(map(a), map(b)),
            Self::All(sort, body) => Self::All(sort, map(body)),
            Self::Has(program, head, body) => Self::Has(program, map(head), map(body)),
            Self::In(atom, set) => Self::In(map(atom), map(set)),
            Self::Is(a, b) => Self::Is(map(a), map(b)),
            Self::Choice(sort, body) => Self::Choice(sort, map(body)),
            Self::Collect(body) => Self::Collect(map(body)),
            Self::Family(set) => Self::Family(map(set)),
            Self::Least(set) => Self::Least(map(set)),
            Self::Greatest(set) => Self::Greatest(map(set)),
            Self::Image(program, set) => Self::Image(program, map(set)),
            Self::At(family, atom) => Self::At(map(family), map(atom)),
        }
    }

    /// The program that the node speaks of.
    pub fn program(&mut self) -> Option<&mut ProgramId> {
        match self {
            Self::Has(program, ..) | Self::Image(program, _) => Some(program),
            _ => None,
        }
    }

    pub fn children(self) -> impl Iterator<Item = Id> {
        let mut children = [Id::TRUE; 2];
        let mut count = 0;
        self.map(|child| {
            children[count] = child;
            count += 1;
            child
        });
        children.into_iter().take(count)
    }

    /// The node's sort, and those that its children must have.
    pub(super) fn signature(self) -> (Sort, [Sort; 2]) {
        use Sort::*;
        match self {
            Self::True | Self::And(..) | Self::Iff(..) | Self::All(..) => (Formula, [Formula; 2]),
            Self::Has(..) | Self::In(..) => (Formula, [Atom, Set]),
            Self::Is(..) => (Formula, [Atom; 2]),
            Self::Bound(sort, _) | Self::Free(sort, _) | Self::Choice(sort, _) => {
                (sort, [Formula; 2])
            }
            Self::Named(_) => (Atom, [Formula; 2]),
            Self::Collect(_) => (Set, [Formula; 2]),
            Self::Family(_) => (Family, [Set; 2]),
            Self::Least(_) | Self::Greatest(_) | Self::Image(..) => (Set, [Set; 2]),
            Self::At(..) => (Set, [Family, Atom]),
        }
    }
}
