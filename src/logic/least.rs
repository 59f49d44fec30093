//! Least fixed points of functions from sets of atoms to sets of atoms, and the principle of induction for them.

use rustc_hash::FxHashSet;

use super::{Id, Logic, Node, Sort};

impl Logic {
    /// What the function of this least fixed point makes of a set. `None` unless it is plainly monotone.
    pub fn next_set(&mut self, least: Id, last: Id) -> Option<Id> {
        let Node::Least(step) = self.node(least) else {
            return None;
        };
        (self.sort(last) == Sort::Set && self.is_monotone(step))
            .then(|| self.substitute(step, 0, last))
    }

    /// The premise and the conclusion of induction. If a step from the members that have the invariant gives only
    /// atoms that have it, then all members have it.
    pub fn induction(&mut self, least: Id, invariant: Id) -> Option<(Id, Id)> {
        let so_far = self.combine([least, invariant], Self::and);
        let next = self.next_set(least, so_far)?;
        Some((self.subset(next, invariant), self.subset(least, invariant)))
    }

    /// Whether the innermost bound set stands only to the right of `in`, under an even number of negations.
    fn is_monotone(&self, step: Id) -> bool {
        let mut waiting = vec![(step, 0u8, false)];
        let mut seen = FxHashSet::default();
        while let Some(place @ (id, index, is_flipped)) = waiting.pop() {
            if self.loose(id).unbounded_shr(index.into()) & 1 == 0 || !seen.insert(place) {
                continue;
            }
            match self.node(id) {
                Node::Bound(..) if !is_flipped => {}
                node @ (Node::And(..)
                | Node::All(..)
                | Node::In(..)
                | Node::Collect(_)
                | Node::Least(_)) => {
                    let inner = index + u8::from(node.binds().is_some());
                    waiting.extend(
                        node.children()
                            .map(|child| (child, inner, is_flipped != id.is_negated())),
                    );
                }
                _ => return false,
            }
        }
        true
    }
}
