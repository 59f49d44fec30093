//! Sets of atoms, and the formulas that compare them.

use super::{Id, Logic, Node, Sort};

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

    pub fn empty_set(&mut self) -> Id {
        self.make(Node::Collect(Id::FALSE))
    }

    pub fn all_atoms(&mut self) -> Id {
        self.make(Node::Collect(Id::TRUE))
    }

    pub fn complement(&mut self, set: Id) -> Id {
        self.combine([set; 2], |_, member, _| !member)
    }

    pub fn member(&mut self, atom: Id, set: Id) -> Id {
        self.make(Node::In(atom, set))
    }

    /// The atom, if the set is written as that atom alone. The set has no loose variables.
    pub fn only_member(&self, set: Id) -> Option<Id> {
        let Node::Collect(body) = self.node(set) else {
            return None;
        };
        let (Node::Is(a, b), false) = (self.node(body), body.is_negated()) else {
            return None;
        };
        let is_member = |atom| self.node(atom) == Node::Bound(Sort::Atom, 0);
        let pairs = [(a, b), (b, a)];
        let (_, atom) = pairs.into_iter().find(|&(own, _)| is_member(own))?;
        (self.loose(atom) == 0).then_some(atom)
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
