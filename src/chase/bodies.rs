//! The bodies that a head has in a program, as sets that are written in terms of the branch's things.
//!
//! This only proposes witnesses. An operator that is not named here gets those that its definition
//! spells out, its arguments' bodies and the hints.

use std::rc::Rc;

use super::hints::{COMPLEMENT, DIFFERENCE, EITHER, INTERSECTION, UNION};
use super::shapes::is_free;
use super::world::SmallWorld;
use crate::logic::{Connective, Id, Node, ProgramId};
use crate::operator::Operator;
use crate::order::Order;
use crate::scheme::Term;

fn connective(op: Operator) -> Option<Connective> {
    match op {
        Operator::BodyUnion => Some(UNION),
        Operator::BodyIntersection => Some(INTERSECTION),
        Operator::BodyDifference => Some(DIFFERENCE),
        Operator::BodySymmetricDifference => Some(EITHER),
        _ => None,
    }
}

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

    pub fn built(&mut self, term: &Term, head: Id, hints: &Rc<[Id]>) -> Vec<Id> {
        let Some(op) = term.operator() else {
            if term.variable().is_some() {
                return Vec::new();
            }
            let mut sets = self.bodies_by_definition(term, head, hints);
            sets.push(self.empty());
            return self.confirmed(term, head, sets);
        };
        if let Some(written_out) = term.by_scheme() {
            return self.bodies_of(&written_out, head, hints);
        }
        let argument = |world: &mut Self, position: usize| {
            world.bodies_of(&term.arguments()[position], head, hints)
        };
        let w: u32 = *W;
        let off = |bit: u32| w >> bit & 1 == 1;
        let general = match op {
            Operator::BodyUnion
            | Operator::BodyIntersection
            | Operator::BodyDifference
            | Operator::BodySymmetricDifference => off(0),
            Operator::Unit | Operator::Union | Operator::BodyComplement => off(1),
            Operator::Full | Operator::BodyPowerSet => off(2),
            Operator::BodyOr | Operator::Dual => off(3),
            _ => false,
        };
        let doubtful = match (
            if general { Operator::Reduce } else { op },
            if general { None } else { connective(op) },
        ) {
            (_, Some(connective)) => {
                let lefts = argument(self, 0);
                let rights = argument(self, 1);
                return self.pairs(&lefts, &rights, connective);
            }
            (Operator::Unit, _) => return vec![self.logic.singleton(head)],
            (Operator::Full, _) => return hints.iter().copied().chain([self.empty()]).collect(),
            (Operator::Union, _) => return [argument(self, 0), argument(self, 1)].concat(),
            (Operator::BodyComplement, _) => {
                return argument(self, 0)
                    .into_iter()
                    .map(|body| self.logic.combine([body; 2], COMPLEMENT))
                    .collect();
            }
            (Operator::BodyPowerSet, _) => {
                let own = argument(self, 0);
                let empty = self.empty();
                let within = self.pairs(&own, hints, INTERSECTION);
                let mut fitting: Vec<Id> = hints.iter().copied().chain([empty]).collect();
                fitting.retain(|&hint| {
                    own.iter()
                        .any(|&body| self.members(hint) & !self.members(body) == 0)
                });
                return [fitting, own, within].concat();
            }
            (Operator::Compose, _) => {
                let [left, right] =
                    [0, 1].map(|position| self.logic.program(&term.arguments()[position]));
                // A body that can be chosen is best chosen among the atoms that unfold.
                let more = self
                    .shapes
                    .needs_hints(self.logic, left)
                    .then(|| self.heads(right));
                let lefts = self
                    .bodies(left, head, &hints.iter().copied().chain(more).collect())
                    .to_vec();
                return lefts
                    .into_iter()
                    .flat_map(|body| self.unfoldings(body, right, hints))
                    .collect();
            }
            _ if op.gives_interpretation(false, false) => vec![self.empty()],
            (Operator::BodyOr | Operator::Dual, _) => {
                let singletons: Vec<Id> = self
                    .classes
                    .leaders
                    .clone()
                    .iter()
                    .map(|&atom| self.logic.singleton(atom))
                    .collect();
                [singletons, vec![self.empty()]].concat()
            }
            _ if term.is_greatest_fixed_point() => term
                .first_iterate()
                .map_or(Vec::new(), |bound| self.bodies_of(&bound, head, hints)),
            _ if term.is_fixed_point() => {
                let first = [self.logic.singleton(head)]
                    .into_iter()
                    .chain((0..op.arity()).flat_map(|position| argument(self, position)))
                    .collect();
                let next = term
                    .next_iterate(term)
                    .map_or(Vec::new(), |next| self.bodies_of(&next, head, hints));
                [first, next].concat()
            }
            _ => {
                let mut sets: Vec<Id> = (0..op.arity())
                    .flat_map(|position| argument(self, position))
                    .collect();
                let own = self.bodies_by_definition(term, head, hints);
                if op.is_defined() || off(4) {
                    sets.splice(..0, own.clone());
                }
                sets.extend(hints.iter().filter(|_| is_free(op)));
                sets.extend(own);
                sets.push(self.empty());
                sets
            }
        };
        self.confirmed(term, head, doubtful)
    }

    fn pairs(&mut self, lefts: &[Id], rights: &[Id], connective: Connective) -> Vec<Id> {
        let mut places: Vec<(usize, usize)> = (0..lefts.len())
            .flat_map(|left| (0..rights.len()).map(move |right| (left, right)))
            .collect();
        places.order_by_key(|&(left, right)| (left + 1) * (right + 1));
        places.truncate(4 * self.most_bodies());
        places
            .into_iter()
            .map(|(left, right)| self.logic.combine([lefts[left], rights[right]], connective))
            .collect()
    }
}

static W: std::sync::LazyLock<u32> =
    std::sync::LazyLock::new(|| std::env::var("W").map_or(0, |w| w.parse().unwrap()));

/// The first step of a least fixed point, unless it has only facts.
fn first_round(term: &Term) -> Option<Term> {
    let start = term.first_iterate()?;
    if term.is_greatest_fixed_point() || term.operator()?.gives_interpretation(false, false) {
        return None;
    }
    term.next_iterate(&start)
}
