//! The bodies that a head may have under any operator, read off its definition.
//!
//! The definition is walked with an unknown set for the body. Each `some` is tried with the values that the world
//! offers for it, and each place that compares the unknown with a set proposes that set.

use std::rc::Rc;

use super::hints::{COMPLEMENT, INTERSECTION, UNION};
use super::world::SmallWorld;
use crate::logic::{Id, Node, Sort};
use crate::scheme::Term;

/// The witnesses that are tried for one `some`, and the formulas that are looked at in all.
const MOST_WITNESSES: usize = 8;
const MOST_FORMULAS: usize = 400;

impl SmallWorld<'_> {
    pub fn bodies_by_definition(&mut self, term: &Term, head: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        // No formula is false of all sets, so this choice says nothing of its set.
        let program = self.logic.program(term);
        let unknown = self.logic.make(Node::Choice(Sort::Set, Id::TRUE));
        let rule = self.logic.make(Node::Has(program, head, unknown));
        let mut waiting = std::collections::VecDeque::from_iter(self.logic.definition(rule));
        let mut sets = Vec::new();
        for _ in 0..MOST_FORMULAS {
            let Some(formula) = waiting.pop_front() else {
                break;
            };
            if self.is_spent() {
                break;
            }
            if !self.mentions(formula, unknown) {
                continue;
            }
            match (self.logic.node(formula), formula.is_negated()) {
                (Node::And(a, b), is_choice) => {
                    waiting.extend([a, b].map(|part| part.negated_if(is_choice)));
                }
                (Node::All(sort, body), true) => {
                    waiting.extend(self.witnessed(sort, body, unknown, hints));
                }
                (Node::All(Sort::Atom, body), false) => {
                    sets.extend(self.compared_with(unknown, body, hints));
                }
                (Node::Has(other, own_head, body), false) => {
                    for known in self.bodies(other, own_head, hints).iter().copied() {
                        sets.push(if body == unknown {
                            known
                        } else {
                            self.logic.combine([known; 2], COMPLEMENT)
                        });
                    }
                }
                _ => {}
            }
        }
        sets
    }

    fn mentions(&mut self, formula: Id, thing: Id) -> bool {
        self.shapes.choices(self.logic, formula).contains(&thing)
    }

    /// The instances of `some x: not body` whose parts about known things are true here.
    fn witnessed(&mut self, sort: Sort, body: Id, unknown: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        let guard = self.logic.guard(body).map(|rule| self.logic.node(rule));
        let values = match (sort, guard) {
            (Sort::Set, Some(Node::Has(program, head, _))) if self.logic.loose(head) == 0 => {
                self.bodies(program, head, hints)
            }
            _ => self.candidates(sort, body),
        };
        let mut instances = Vec::new();
        for &value in values.iter() {
            let instance = !self.logic.substitute(body, 0, value);
            if instances.len() < MOST_WITNESSES && self.may_hold(instance, unknown) {
                instances.push(instance);
            }
        }
        instances
    }

    fn may_hold(&mut self, formula: Id, unknown: Id) -> bool {
        match self.logic.node(formula) {
            _ if !self.mentions(formula, unknown) => self.holds(formula),
            Node::And(a, b) if !formula.is_negated() => {
                self.may_hold(a, unknown) && self.may_hold(b, unknown)
            }
            _ => true,
        }
    }

    /// The sets that make `all x: body` true, if that says the unknown is equal to a set, includes it or is within it.
    fn compared_with(&mut self, unknown: Id, body: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        // This is what is left of an equation with a set that is plainly full or empty, such as `X | (A - X)`.
        if matches!(self.logic.node(body), Node::In(_, set) if set == unknown) {
            let is_member = Id::TRUE.negated_if(body.is_negated());
            return vec![self.logic.make(Node::Collect(is_member))];
        }
        let (Node::Iff(a, b) | Node::And(a, b)) = self.logic.node(body) else {
            return Vec::new();
        };
        let (own, other) = if self.mentions(a, unknown) {
            (a, b)
        } else {
            (b, a)
        };
        if self.mentions(other, unknown) || !matches!(self.logic.node(own), Node::In(..)) {
            return Vec::new();
        }
        if matches!(self.logic.node(body), Node::Iff(..)) {
            return vec![
                self.logic
                    .make(Node::Collect(other.negated_if(body.is_negated()))),
            ];
        }
        let is_least = own.is_negated();
        let bound = self.logic.make(Node::Collect(other.negated_if(!is_least)));
        let members = self.members(bound);
        let mut sets = vec![bound];
        for &hint in hints.iter() {
            let own = self.members(hint);
            let connective = if is_least { UNION } else { INTERSECTION };
            let fits = if is_least {
                members & !own == 0
            } else {
                own & !members == 0
            };
            sets.push(if fits {
                hint
            } else {
                self.logic.combine([bound, hint], connective)
            });
        }
        sets
    }
}
