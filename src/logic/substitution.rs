//! Putting a value for a variable, and a variable for a value.

use super::{Id, Logic, Node};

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

    /// The same with `new` in place of `old`, which has no loose variables.
    pub fn exchanged(&mut self, id: Id, old: Id, new: Id) -> Id {
        // What was built before `old` cannot have it.
        let lacks_it = id.index() < old.index() || self.free(old) & !self.free(id) != 0;
        if id == old {
            return new;
        } else if lacks_it || self.is_spoilt {
            return id;
        }
        let key = (id.unsigned(), old, new);
        if let Some(known) = self.exchanges.get(&key) {
            return known.negated_if(id.is_negated());
        }
        let node = self.node(id);
        let inner = self.shift(new, 0, u8::from(node.binds().is_some()));
        let node = node.map(|child| self.exchanged(child, old, inner));
        let result = self.make(node);
        self.exchanges.insert(key, result);
        result.negated_if(id.is_negated())
    }

    /// The body for a new binder, whose variable takes the place of `old`. Neither has loose variables.
    pub fn closed_over(&mut self, id: Id, old: Id) -> Id {
        let variable = self.make(Node::Bound(self.sort(old), 0));
        self.exchanged(id, old, variable)
    }
}
