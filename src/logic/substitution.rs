//! Putting a value for a bound variable, and the formulas about sets that need it.

use super::{Id, Logic, Node};
use crate::operator::formula::Sort;

impl Logic {
    /// Puts a value for the variable with this number, whose binder is gone.
    pub fn substitute(&mut self, id: Id, index: u8, value: Id) -> Id {
        if self.loose(id).unbounded_shr(index.into()) == 0 || self.is_spoilt {
            return id;
        }
        let node = self.node(id);
        let key = (id.unsigned(), index, value);
        let result = match (node, self.substitutions.get(&key)) {
            (_, Some(&known)) => return known.negated_if(id.is_negated()),
            (Node::Bound(sort, own), _) if own > index => self.make(Node::Bound(sort, own - 1)),
            (Node::Bound(sort, _), _) if sort != self.sort(value) => self.spoil(),
            (Node::Bound(..), _) => return self.shift(value, 0, index),
            _ => {
                let inner = index + u8::from(node.binds().is_some());
                let node = node.map(|child| self.substitute(child, inner, value));
                self.make(node)
            }
        };
        self.substitutions.insert(key, result);
        result.negated_if(id.is_negated())
    }

    /// The same thing beneath `by` more binders. Variables below `from` are bound within it.
    pub fn shift(&mut self, id: Id, from: u8, by: u8) -> Id {
        if by == 0 || self.loose(id).unbounded_shr(from.into()) == 0 || self.is_spoilt {
            return id;
        }
        let key = (id.unsigned(), from, by);
        let node = match (self.node(id), self.shifts.get(&key)) {
            (_, Some(&known)) => return known.negated_if(id.is_negated()),
            (Node::Bound(sort, own), _) => Node::Bound(sort, own.saturating_add(by)),
            (node, _) => {
                node.map(|child| self.shift(child, from + u8::from(node.binds().is_some()), by))
            }
        };
        let result = self.make(node);
        self.shifts.insert(key, result);
        result.negated_if(id.is_negated())
    }
}

impl Logic {
    /// The formula that `combine` makes of the innermost bound atom's being in each set.
    fn memberships(&mut self, sets: [Id; 2], combine: impl FnOnce(&mut Self, Id, Id) -> Id) -> Id {
        let atom = self.make(Node::Bound(Sort::Atom, 0));
        let [left, right] = sets.map(|set| {
            let set = self.shift(set, 0, 1);
            self.make(Node::In(atom, set))
        });
        combine(self, left, right)
    }

    /// A set operation, given by what it does to memberships.
    pub fn combine(&mut self, sets: [Id; 2], combine: impl FnOnce(&mut Self, Id, Id) -> Id) -> Id {
        let body = self.memberships(sets, combine);
        self.make(Node::Collect(body))
    }

    pub fn singleton(&mut self, atom: Id) -> Id {
        let member = self.make(Node::Bound(Sort::Atom, 0));
        let atom = self.shift(atom, 0, 1);
        let body = self.make(Node::Is(member, atom));
        self.make(Node::Collect(body))
    }

    pub fn subset(&mut self, left: Id, right: Id) -> Id {
        let body = self.memberships([left, right], Self::implies);
        self.make(Node::All(Sort::Atom, body))
    }

    /// Of two atoms, or of two sets.
    pub fn equal(&mut self, left: Id, right: Id) -> Id {
        if self.sort(left) == Sort::Atom {
            return self.make(Node::Is(left, right));
        }
        let body = self.memberships([left, right], |logic, a, b| logic.make(Node::Iff(a, b)));
        self.make(Node::All(Sort::Atom, body))
    }
}
