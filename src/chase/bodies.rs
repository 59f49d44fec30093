//! The bodies that a head has in a program, as sets that are written in terms of the branch's things.
//!
//! This only proposes witnesses, and keeps them. They are read off the operator's definition by `defined`. Composition
//! and fixed points have no definition that a set can be read off, and so have their own ways here.

use std::rc::Rc;

use super::shapes::is_free;
use super::world::SmallWorld;
use crate::logic::{Id, Node, ProgramId};
use crate::operator::Operator;
use crate::order::Order;
use crate::scheme::Term;

impl SmallWorld<'_> {
    /// The bodies that the branch gives the head in the program, and if asked those that it denies.
    pub fn stated_bodies(&self, program: ProgramId, head: Id, with_denied: bool) -> Vec<Id> {
        let stated = self
            .classes
            .of(head)
            .and_then(|class| self.stated_rules.get(&(program, class)));
        let rules = stated
            .into_iter()
            .flatten()
            .filter(|(_, rule)| with_denied || !rule.is_negated());
        rules
            .filter_map(|&(_, rule)| self.logic.node(rule).children().last())
            .collect()
    }

    /// Those that are stated and those that can be built, one of each value.
    pub fn bodies(&mut self, program: ProgramId, head: Id, hints: &Rc<[Id]>) -> Rc<[Id]> {
        let Some(class) = self.classes.of(head) else {
            return Rc::new([]);
        };
        let hints = if self.shapes.needs_hints(self.logic, program) {
            hints.clone()
        } else {
            Rc::from([])
        };
        let key = ((program, class), hints.clone());
        if let Some(known) = self.bodies.get(&key) {
            return known.clone();
        }
        let mut bodies = self.stated_bodies(program, head, false);
        let stated = bodies.len();
        let term = self.logic.term(program).clone();
        if let Some(first) = first_round(&term) {
            bodies.extend(self.bodies_of(&first, head, &hints));
        }
        // A program that is made from itself finds these.
        self.bodies.insert(key.clone(), bodies.as_slice().into());
        self.nested(|world| {
            bodies.extend(world.built(&term, head, &hints));
            for part in world.shapes.parts_of(program) {
                bodies.extend(world.bodies(part, head, &hints).iter());
            }
        });
        if hints.is_empty() && self.style.prefers_early {
            bodies[stated..].order_by_key(|&set| self.shapes.age(self.logic, set));
        }
        let mut bodies = self.distinct(bodies);
        bodies.truncate(self.most_bodies());
        let bodies: Rc<[Id]> = bodies.into();
        self.bodies.insert(key, bodies.clone());
        bodies
    }

    fn most_bodies(&self) -> usize {
        /// At the least reach. Each wider one has four times as many.
        const MOST_BODIES: usize = 24;
        MOST_BODIES << (2 * self.style.reach)
    }

    fn bodies_of(&mut self, term: &Term, head: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        let program = self.logic.program(term);
        self.bodies(program, head, hints).to_vec()
    }

    /// Those of the sets that are bodies of the head here.
    fn confirmed(&mut self, term: &Term, head: Id, sets: Vec<Id>) -> Vec<Id> {
        let program = self.logic.program(term);
        let mut sets = self.distinct(sets);
        sets.retain(|&body| {
            let rule = self.logic.make(Node::Has(program, head, body));
            self.holds(rule)
        });
        sets
    }

    /// The bodies that the term's operator gives the head, from those of its arguments.
    pub fn built(&mut self, term: &Term, head: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        if term.variable().is_some() {
            return Vec::new();
        }
        if let Some(written_out) = term.by_scheme() {
            return self.bodies_of(&written_out, head, hints);
        }
        let proposed = match term.operator() {
            Some(Operator::Compose) => return self.of_composition(term, head, hints),
            // Nothing else is asked of these sets, so confirming them would only cost work.
            Some(op) if op.is_pairwise() => return self.bodies_by_definition(term, head, hints),
            Some(op) if op.gives_interpretation(false, false) => vec![self.empty()],
            _ if term.is_fixed_point() => self.of_fixed_point(term, head, hints),
            op => {
                let mut sets = self.bodies_by_definition(term, head, hints);
                sets.extend(self.of_arguments(term, head, hints));
                if op.is_some_and(is_free) {
                    sets.extend_from_slice(hints);
                }
                sets.push(self.empty());
                sets
            }
        };
        self.confirmed(term, head, proposed)
    }

    fn of_arguments(&mut self, term: &Term, head: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        let mut bodies = Vec::new();
        for argument in term.arguments() {
            bodies.extend(self.bodies_of(argument, head, hints));
        }
        bodies
    }

    /// Its definition asks for a family, which [`Self::unfoldings`] makes.
    fn of_composition(&mut self, term: &Term, head: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        let left = self.logic.program(&term.arguments()[0]);
        let right = self.logic.program(&term.arguments()[1]);
        let mut left_hints = hints.to_vec();
        // A body that can be chosen is best chosen among the atoms that unfold.
        if self.shapes.needs_hints(self.logic, left) {
            left_hints.push(self.heads(right));
        }
        let mut bodies = Vec::new();
        for &body in self.bodies(left, head, &left_hints.into()).iter() {
            bodies.extend(self.unfoldings(body, right, hints));
        }
        bodies
    }

    /// A greatest one has some of its bound's bodies. A least one gets them from its arguments, or from one more step.
    fn of_fixed_point(&mut self, term: &Term, head: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        if term.is_greatest_fixed_point() {
            let bound = term.first_iterate();
            return bound.map_or(Vec::new(), |bound| self.bodies_of(&bound, head, hints));
        }
        let mut bodies = vec![self.logic.singleton(head)];
        bodies.extend(self.of_arguments(term, head, hints));
        if let Some(next) = term.next_iterate(term) {
            bodies.extend(self.bodies_of(&next, head, hints));
        }
        bodies
    }
}

/// The first step of a least fixed point, unless it has only facts.
fn first_round(term: &Term) -> Option<Term> {
    let start = term.first_iterate()?;
    if term.is_greatest_fixed_point() || term.operator()?.gives_interpretation(false, false) {
        return None;
    }
    term.next_iterate(&start)
}
