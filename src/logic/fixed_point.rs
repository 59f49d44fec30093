//! Least and greatest fixed points of functions from sets of atoms to sets of atoms, and induction for them.

use super::{Id, Logic, Node, Sort};
use crate::operator::formula::Polarity;

impl Logic {
    pub fn is_fixed_point(&self, set: Id) -> bool {
        matches!(self.node(set), Node::Least(_) | Node::Greatest(_))
    }

    /// A name for the set: the fixed point of the constant function. A formula about it keeps its form, whatever the set is.
    pub fn name_for(&mut self, set: Id) -> Id {
        self.make(Node::Least(set))
    }

    /// The other way, for a set without loose variables.
    pub fn set_named_by(&self, name: Id) -> Option<Id> {
        match self.node(name) {
            Node::Least(set) if self.loose(set) == 0 => Some(set),
            _ => None,
        }
    }

    /// What the function of this fixed point makes of a set. `None` unless it is plainly monotone.
    pub fn next_set(&mut self, point: Id, last: Id) -> Option<Id> {
        /// The reading opens fewer binders than this.
        const UNUSED: u8 = 63;
        let (Node::Least(step) | Node::Greatest(step)) = self.node(point) else {
            return None;
        };
        let variable = self.make(Node::Free(Sort::Set, UNUSED));
        let opened = self.substitute(step, 0, variable);
        let is_monotone = !self.polarity(opened, variable).may_shrink;
        (is_monotone && self.sort(last) == Sort::Set).then(|| self.substitute(step, 0, last))
    }

    /// The two premises of induction, and its conclusion.
    ///
    /// For a least fixed point: `earlier` has all its members that have the invariant, and a step from `earlier` gives
    /// only atoms that have the invariant. Then all its members have it. For a greatest one, each inclusion is turned round.
    pub fn induction(&mut self, point: Id, invariant: Id, earlier: Id) -> Option<[Id; 3]> {
        let next = self.next_set(point, earlier)?;
        Some(if let Node::Least(_) = self.node(point) {
            let so_far = self.combine([point, invariant], Self::and);
            [[so_far, earlier], [next, invariant], [point, invariant]]
                .map(|[part, whole]| self.subset(part, whole))
        } else {
            let so_far = self.combine([point, invariant], Self::or);
            [[earlier, so_far], [invariant, next], [invariant, point]]
                .map(|[part, whole]| self.subset(part, whole))
        })
    }

    /// Which ways a formula or a set can move, by its form, when the free set grows.
    pub fn polarity(&mut self, id: Id, variable: Id) -> Polarity {
        if !self.mentions(id, variable) {
            return Polarity::default();
        }
        if id.is_negated() {
            return self.polarity(!id, variable).reversed();
        }
        if let Some(&known) = self.polarities.get(&(id, variable)) {
            return known;
        }
        let polarity = match self.node(id) {
            Node::Free(..) => Polarity::GROWS,
            node @ (Node::And(..)
            | Node::All(..)
            | Node::In(..)
            | Node::Collect(_)
            | Node::Image(..)
            | Node::Least(_)
            | Node::Greatest(_)) => node.children().fold(Polarity::default(), |all, child| {
                all.or(self.polarity(child, variable))
            }),
            _ => Polarity::GROWS.either_way(),
        };
        self.polarities.insert((id, variable), polarity);
        polarity
    }
}
