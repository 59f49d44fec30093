//! Formulas about atoms, sets of atoms and rules, as they stand in a definition.
//!
//! This file has their plain form, `written` the form with all connectives, and `read` parses them.

mod read;
mod written;

pub(crate) use read::read;
pub(crate) use written::{Written, WrittenCondition};

/// A variable's number. Each binder has its own, and those of the rule's head and body come first.
pub(crate) type Variable = usize;

pub(crate) const HEAD: Variable = 0;
pub(crate) const BODY: Variable = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sort {
    Atom,
    Set,
    /// A set for each atom.
    Family,
    Formula,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Formula {
    True,
    Not(Box<Self>),
    And(Box<[Self; 2]>),
    Exists(Variable, Box<Self>),
    /// The argument with this number has the rule with this head and body.
    Has(usize, Variable, Set),
    In(Variable, Set),
    /// Two atoms are one.
    Is(Variable, Variable),
    Equal(Set, Set),
    Within(Set, Set),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Connective {
    Union,
    Intersection,
    Difference,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Set<F = Formula> {
    Variable(Variable),
    /// A family's set for an atom.
    At(Variable, Variable),
    Everything,
    Empty,
    Single(Variable),
    /// The atoms of which the formula is true.
    Collect(Variable, Box<F>),
    Combined(Connective, Box<[Self; 2]>),
}

/// A formula with the sort of each of its variables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Condition {
    pub formula: Formula,
    pub sorts: Vec<Sort>,
}

/// Which ways a value can move when an argument gains rules.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Polarity {
    pub may_grow: bool,
    pub may_shrink: bool,
}

impl Polarity {
    pub const GROWS: Self = Self {
        may_grow: true,
        may_shrink: false,
    };

    pub fn or(self, other: Self) -> Self {
        Self {
            may_grow: self.may_grow || other.may_grow,
            may_shrink: self.may_shrink || other.may_shrink,
        }
    }

    pub fn reversed(self) -> Self {
        Self {
            may_grow: self.may_shrink,
            may_shrink: self.may_grow,
        }
    }

    pub fn either_way(self) -> Self {
        self.or(self.reversed())
    }

    /// The polarity of a function that has this one in an argument, where the argument has the other.
    pub fn of(self, inner: Self) -> Self {
        let only_if = |holds, polarity| if holds { polarity } else { Self::default() };
        only_if(self.may_grow, inner).or(only_if(self.may_shrink, inner.reversed()))
    }
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        if let Self::Not(inner) = self {
            *inner
        } else {
            Self::Not(Box::new(self))
        }
    }
}

impl Formula {
    pub fn and(self, other: Self) -> Self {
        Self::And(Box::new([self, other]))
    }

    /// The variables whose binders are outside, as a set of bits.
    pub fn free(&self) -> u128 {
        match self {
            Self::True => 0,
            Self::Not(inner) => inner.free(),
            Self::And(parts) => parts[0].free() | parts[1].free(),
            Self::Exists(variable, body) => body.free() & !(1 << variable),
            Self::Has(_, atom, set) | Self::In(atom, set) => 1 << atom | set.free(),
            Self::Is(left, right) => 1 << left | 1 << right,
            Self::Equal(left, right) | Self::Within(left, right) => left.free() | right.free(),
        }
    }

    pub fn polarity(&self, argument: usize) -> Polarity {
        match self {
            Self::True | Self::Is(..) => Polarity::default(),
            Self::Not(inner) => inner.polarity(argument).reversed(),
            Self::And(parts) => parts[0].polarity(argument).or(parts[1].polarity(argument)),
            Self::Exists(_, body) => body.polarity(argument),
            Self::Has(own, _, set) => Polarity {
                may_grow: *own == argument,
                may_shrink: false,
            }
            .or(set.polarity(argument).either_way()),
            Self::In(_, set) => set.polarity(argument),
            Self::Equal(left, right) => left
                .polarity(argument)
                .or(right.polarity(argument))
                .either_way(),
            Self::Within(left, right) => left
                .polarity(argument)
                .reversed()
                .or(right.polarity(argument)),
        }
    }

    /// Whether the family's sets matter only at atoms of the domain: each atom that it is applied to is bound by a
    /// quantifier that also puts the atom in the domain. `inside` has the variables that are so bound further out.
    pub fn confines(&self, family: Variable, domain: &Set, inside: u128) -> bool {
        let in_set = |set: &Set| set.confines(family, domain, inside);
        match self {
            Self::True | Self::Is(..) => true,
            Self::Not(inner) => inner.confines(family, domain, inside),
            Self::And(parts) => parts
                .iter()
                .all(|part| part.confines(family, domain, inside)),
            Self::Exists(variable, body) => {
                let is_inside = body.demands(&Self::In(*variable, domain.clone()));
                body.confines(family, domain, inside | u128::from(is_inside) << variable)
            }
            Self::Has(_, _, set) | Self::In(_, set) => in_set(set),
            Self::Equal(left, right) | Self::Within(left, right) => in_set(left) && in_set(right),
        }
    }

    /// Whether the part is among those of this conjunction.
    fn demands(&self, part: &Self) -> bool {
        match self {
            Self::And(both) => both.iter().any(|own| own.demands(part)),
            Self::Exists(_, body) => body.demands(part),
            other => other == part,
        }
    }

    /// Whether it says in so many words that the body is empty.
    pub fn gives_facts_only(&self) -> bool {
        match self {
            Self::Equal(Set::Variable(BODY), Set::Empty)
            | Self::Equal(Set::Empty, Set::Variable(BODY)) => true,
            Self::And(parts) => parts.iter().any(Self::gives_facts_only),
            Self::Exists(_, body) => body.gives_facts_only(),
            _ => false,
        }
    }
}

impl Set {
    pub fn free(&self) -> u128 {
        match self {
            Self::Everything | Self::Empty => 0,
            Self::Variable(variable) | Self::Single(variable) => 1 << variable,
            Self::At(family, atom) => 1 << family | 1 << atom,
            Self::Collect(variable, body) => body.free() & !(1 << variable),
            Self::Combined(_, parts) => parts[0].free() | parts[1].free(),
        }
    }

    fn confines(&self, family: Variable, domain: &Self, inside: u128) -> bool {
        match self {
            Self::At(own, atom) => *own != family || inside >> atom & 1 == 1,
            Self::Collect(_, body) => body.confines(family, domain, inside),
            Self::Combined(_, parts) => parts
                .iter()
                .all(|part| part.confines(family, domain, inside)),
            _ => true,
        }
    }

    fn polarity(&self, argument: usize) -> Polarity {
        match self {
            Self::Collect(_, body) => body.polarity(argument),
            Self::Combined(Connective::Difference, parts) => parts[0]
                .polarity(argument)
                .or(parts[1].polarity(argument).reversed()),
            Self::Combined(_, parts) => parts[0].polarity(argument).or(parts[1].polarity(argument)),
            _ => Polarity::default(),
        }
    }
}
