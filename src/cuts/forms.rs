//! What the search reads off the form of formulas. It is the same in every case, and so is kept.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Search;
use crate::chase::choices_in;
use crate::logic::{Id, Logic, Node, ProgramId, Sort};
use crate::order::distinct;

#[derive(Default)]
pub(super) struct Forms {
    things: FxHashMap<Id, Rc<[Id]>>,
    sizes: FxHashMap<Id, usize>,
    sets: FxHashMap<Id, Rc<[Id]>>,
    programs: FxHashMap<Id, Rc<[ProgramId]>>,
    abstractions: FxHashMap<(Id, Id, Reach, u8), Id>,
}

/// Which occurrences of an atom are meant. None inside a choice is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reach {
    /// Images and fixed points stay the sets that they are.
    OutsideNamedSets,
    Everywhere,
}

/// `P(h, B)` or `h in P[B]`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Rule {
    pub is_exact: bool,
    pub program: ProgramId,
    pub head: Id,
    pub body: Id,
}

impl Rule {
    /// The formula may be negated.
    pub fn of(formula: Id, logic: &Logic) -> Option<Self> {
        let (is_exact, program, head, body) = match logic.node(formula) {
            Node::Has(program, head, body) => (true, program, head, body),
            Node::In(head, set) => match logic.node(set) {
                Node::Image(program, body) => (false, program, head, body),
                _ => return None,
            },
            _ => return None,
        };
        Some(Self {
            is_exact,
            program,
            head,
            body,
        })
    }

    pub fn is_like(self, other: Self) -> bool {
        (self.program, self.head) == (other.program, other.head)
    }
}

fn is_a_choice(id: Id, logic: &Logic) -> bool {
    matches!(logic.node(id), Node::Choice(..))
}

impl Search<'_> {
    /// The atoms and sets in the formula that were picked as witnesses, in their order.
    pub(super) fn things(&mut self, id: Id) -> Rc<[Id]> {
        let find = || distinct(choices_in(&self.logic, id.unsigned())).into();
        self.forms
            .things
            .entry(id.unsigned())
            .or_insert_with(find)
            .clone()
    }

    /// The number of its nodes, where a witness counts as one.
    pub(super) fn size(&mut self, id: Id) -> usize {
        if let Some(&known) = self.forms.sizes.get(&id.unsigned()) {
            return known;
        }
        let children = self.logic.node(id).children();
        let size = if is_a_choice(id, &self.logic) {
            1
        } else {
            children.fold(1, |size: usize, child| {
                size.saturating_add(self.size(child))
            })
        };
        self.forms.sizes.insert(id.unsigned(), size);
        size
    }

    pub(super) fn is_universal(&self, formula: Id) -> bool {
        !formula.is_negated() && matches!(self.logic.node(formula), Node::All(..))
    }

    /// The sets that the formula names, and those that one unfolding of its fixed points names.
    pub(super) fn sets_in(&mut self, id: Id) -> Rc<[Id]> {
        if let Some(known) = self.forms.sets.get(&id.unsigned()) {
            return known.clone();
        }
        let mut found = Vec::new();
        let mut waiting = vec![id.unsigned()];
        while let Some(next) = waiting.pop() {
            for part in self
                .logic
                .parts(next, |part| is_a_choice(part, &self.logic))
            {
                let is_a_set = self.logic.sort(part) == Sort::Set && self.logic.loose(part) == 0;
                if is_a_set && !found.contains(&part) {
                    found.push(part);
                    waiting.extend(self.logic.next_set(part, part));
                }
            }
        }
        self.forms
            .sets
            .entry(id.unsigned())
            .or_insert(found.into())
            .clone()
    }

    /// The programs over whose bodies the formula quantifies.
    pub(super) fn programs_in(&mut self, id: Id) -> Rc<[ProgramId]> {
        let logic = &self.logic;
        let program = |part: Id| match logic.node(part) {
            Node::Has(program, _, body) if matches!(logic.node(body), Node::Bound(..)) => {
                Some(program)
            }
            _ => None,
        };
        let find = || {
            let parts = logic.parts(id, |part| is_a_choice(part, logic));
            parts.into_iter().filter_map(program).collect()
        };
        self.forms
            .programs
            .entry(id.unsigned())
            .or_insert_with(find)
            .clone()
    }

    /// For a formula about all sets: its premises that say that the set is a body of a given head, or includes one.
    pub(super) fn guards(&self, universal: Id) -> Vec<Rule> {
        let Node::All(Sort::Set, body) = self.logic.node(universal) else {
            return Vec::new();
        };
        let premises = self.logic.conjuncts(!body).into_iter();
        let rules = premises.filter(|premise| !premise.is_negated());
        let is_a_guard = |rule: &Rule| {
            self.logic.node(rule.body) == Node::Bound(Sort::Set, 0)
                && self.logic.loose(rule.head) == 0
        };
        rules
            .filter_map(|rule| Rule::of(rule, &self.logic))
            .filter(is_a_guard)
            .collect()
    }

    /// The set of the atoms of which the formula holds, if they take the place of this one.
    pub(super) fn atoms_like(&mut self, atom: Id, formula: Id, reach: Reach) -> Id {
        let body = self.abstracted(formula, atom, reach, 0);
        self.logic.make(Node::Collect(body))
    }

    /// `id` with the variable of a new binder in place of the atom. It is `beneath` so many binders already.
    pub(super) fn abstracted(&mut self, id: Id, atom: Id, reach: Reach, beneath: u8) -> Id {
        if id == atom {
            return self.logic.make(Node::Bound(Sort::Atom, beneath));
        }
        let node = self.logic.node(id);
        let stays = match node {
            Node::Choice(..) => true,
            Node::Image(..) | Node::Least(_) | Node::Greatest(_) => {
                reach == Reach::OutsideNamedSets && self.logic.loose(id) == 0
            }
            _ => false,
        };
        // What was built before the atom cannot have it.
        if stays || id.index() < atom.index() || self.logic.is_spoilt() {
            return id;
        }
        let key = (id.unsigned(), atom, reach, beneath);
        if let Some(known) = self.forms.abstractions.get(&key) {
            return known.negated_if(id.is_negated());
        }
        let inner = beneath.saturating_add(u8::from(node.binds().is_some()));
        let node = node.map(|child| self.abstracted(child, atom, reach, inner));
        let result = self.logic.make(node);
        self.forms.abstractions.insert(key, result);
        result.negated_if(id.is_negated())
    }

    /// The atom and the fixed point, if the formula is one that induction can refute: the atom is in a least fixed
    /// point, or is not in a greatest one.
    pub(super) fn start_of_induction(&self, formula: Id) -> Option<(Id, Id)> {
        let Node::In(atom, set) = self.logic.node(formula) else {
            return None;
        };
        match (self.logic.node(set), formula.is_negated()) {
            (Node::Least(_), false) | (Node::Greatest(_), true) => Some((atom, set)),
            _ => None,
        }
    }

    /// Whether a step of the fixed point goes from atom to atom, and not through an image or a body.
    pub(super) fn is_relational(&self, point: Id) -> bool {
        let parts = self
            .logic
            .parts(point, |part| part != point && self.logic.loose(part) == 0);
        let is_about_bodies = |&part: &Id| {
            matches!(
                self.logic.node(part),
                Node::Image(..) | Node::All(Sort::Set, _)
            ) && self.logic.loose(part) != 0
        };
        !parts.iter().any(is_about_bodies)
    }
}
