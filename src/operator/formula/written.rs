//! A formula as its author wrote it, with `or`, `=>`, `all` and the names of its variables.

use super::{Condition, Formula, Set, Sort, Variable};

pub(crate) enum Written {
    Truth(bool),
    Not(Box<Self>),
    And(Box<[Self; 2]>),
    Or(Box<[Self; 2]>),
    Implies(Box<[Self; 2]>),
    All(Variable, Box<Self>),
    Exists(Variable, Box<Self>),
    Has(usize, Variable, Set<Self>),
    In(Variable, Set<Self>),
    Is(Variable, Variable),
    Equal(Set<Self>, Set<Self>),
    Within(Set<Self>, Set<Self>),
}

/// A written formula with the name and the sort of each of its variables.
pub(crate) struct WrittenCondition {
    pub formula: Written,
    pub names: Vec<String>,
    pub sorts: Vec<Sort>,
}

impl WrittenCondition {
    /// The same with only `not`, `and` and `some`.
    pub fn plain(self) -> Condition {
        Condition {
            formula: self.formula.plain(),
            sorts: self.sorts,
        }
    }
}

impl Written {
    pub(super) fn negated_if(self, condition: bool) -> Self {
        if condition {
            Self::Not(Box::new(self))
        } else {
            self
        }
    }

    fn plain(&self) -> Formula {
        match self {
            Self::Truth(true) => Formula::True,
            Self::Truth(false) => !Formula::True,
            Self::Not(inner) => !inner.plain(),
            Self::And(both) => both[0].plain().and(both[1].plain()),
            Self::Or(both) => !(!both[0].plain()).and(!both[1].plain()),
            Self::Implies(both) => !both[0].plain().and(!both[1].plain()),
            Self::All(variable, body) => !Formula::Exists(*variable, Box::new(!body.plain())),
            Self::Exists(variable, body) => Formula::Exists(*variable, Box::new(body.plain())),
            Self::Has(argument, head, body) => Formula::Has(*argument, *head, body.plain()),
            Self::In(atom, set) => Formula::In(*atom, set.plain()),
            Self::Is(left, right) => Formula::Is(*left, *right),
            Self::Equal(left, right) => Formula::Equal(left.plain(), right.plain()),
            Self::Within(left, right) => Formula::Within(left.plain(), right.plain()),
        }
    }
}

impl Set<Written> {
    fn plain(&self) -> Set {
        match self {
            Self::Variable(variable) => Set::Variable(*variable),
            Self::At(family, atom) => Set::At(*family, *atom),
            Self::Everything => Set::Everything,
            Self::Empty => Set::Empty,
            Self::Single(atom) => Set::Single(*atom),
            Self::Collect(variable, body) => Set::Collect(*variable, Box::new(body.plain())),
            Self::Combined(connective, both) => {
                Set::Combined(*connective, Box::new(both.each_ref().map(Self::plain)))
            }
        }
    }
}
