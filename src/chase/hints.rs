//! Sets to try where a program, such as `Full` or a complement, can have any body.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::world::SmallWorld;
use crate::logic::{Connective, Id, Logic, Node, ProgramId, Sort};
use crate::scheme::Term;

pub(super) const UNION: Connective = Logic::or;
pub(super) const INTERSECTION: Connective = Logic::and;
const DIFFERENCE: Connective = |logic, a, b| logic.and(a, !b);
const EITHER: Connective = |logic, a, b| !logic.make(Node::Iff(a, b));
pub(super) const COMPLEMENT: Connective = |_, a, _| !a;

impl SmallWorld<'_> {
    /// For bodies in `program` that might make the quantifier's `body` false. It also asks `others` for rules.
    ///
    /// The sets that the formula names are *near*. A wider reach adds the *far* ones, which the branch names.
    pub fn hints(
        &mut self,
        program: ProgramId,
        head: Option<Id>,
        body: Id,
        others: &[(ProgramId, Id)],
    ) -> Rc<[Id]> {
        if !self.shapes.needs_hints(self.logic, program) {
            return Rc::new([]);
        }
        let mut near = self.sets_in(body, true);
        for &(other, own_head) in others {
            if Some(own_head) == head {
                let stated = self.stated_bodies(other, own_head, true);
                near.extend(
                    stated
                        .into_iter()
                        .chain(self.bodies(other, own_head, &Rc::from([])).iter().copied()),
                );
            }
        }
        let near = self.distinct(near);
        let mut all = match head {
            Some(head) if self.style.reach > 0 => self.extremes(program, head),
            _ => Vec::new(),
        };
        all.extend(&near);
        self.add_combinations(&near, &near, &mut all);
        all.push(self.empty());
        all.extend(head.map(|head| self.logic.singleton(head)));
        if self.style.reach > 0 {
            let stated = self
                .branch
                .rules
                .iter()
                .filter_map(|&rule| self.logic.node(rule).children().last());
            let mut far: Vec<Id> = stated.collect();
            far.extend(self.singletons());
            let far = self.distinct(far);
            all.extend(&far);
            if self.style.reach > 1 {
                self.add_combinations(&near, &far, &mut all);
            }
        }
        let complements: Vec<Id> = all
            .iter()
            .map(|&set| self.logic.combine([set; 2], COMPLEMENT))
            .collect();
        self.distinct(all.into_iter().chain(complements).collect())
            .into()
    }

    /// The union and the intersection of all the head's bodies, in each variable of the program.
    fn extremes(&mut self, program: ProgramId, head: Id) -> Vec<Id> {
        let term = self.logic.term(program).clone();
        let [member, body] = [(Sort::Atom, 1), (Sort::Set, 0)]
            .map(|(sort, index)| self.logic.make(Node::Bound(sort, index)));
        let mut sets = Vec::new();
        for name in term.variables() {
            let variable = self.logic.program(&Term::named(name));
            let rule = self.logic.make(Node::Has(variable, head, body));
            let is_member = self.logic.make(Node::In(member, body));
            for is_union in [true, false] {
                let bound = self.logic.implies(rule, is_member.negated_if(is_union));
                let for_all = self.logic.make(Node::All(Sort::Set, bound));
                sets.push(self.logic.make(Node::Collect(for_all.negated_if(is_union))));
            }
        }
        sets
    }

    fn add_combinations(&mut self, lefts: &[Id], rights: &[Id], all: &mut Vec<Id>) {
        /// Past the first few sets, combinations are noise.
        const MOST_COMBINED: usize = 4;
        for &left in lefts.iter().take(MOST_COMBINED) {
            for &right in rights
                .iter()
                .take(MOST_COMBINED << (2 * self.style.reach))
                .filter(|&&right| right != left)
            {
                all.extend(
                    [DIFFERENCE, UNION, INTERSECTION, EITHER]
                        .map(|connective| self.logic.combine([left, right], connective)),
                );
            }
        }
    }

    /// The sets that a formula compares its variables with. Most are there only as formulas about a bound atom.
    pub fn sets_in(&mut self, body: Id, with_rules: bool) -> Vec<Id> {
        let logic = &*self.logic;
        let is_leaf = |id| logic.loose(id) == 0 || logic.sort(id) != Sort::Formula;
        let is_membership = |id| {
            logic.sort(id) == Sort::Formula && logic.loose(id) == 1 && logic.has_loose_atom(id)
        };
        let mut sets = Vec::new();
        for part in logic.parts(body, |id| is_leaf(id) || is_membership(id)) {
            if is_membership(part) && (with_rules || logic.is_about_atoms(part))
                || logic.sort(part) == Sort::Set && logic.loose(part) == 0
            {
                sets.push(part);
            }
        }
        self.work.spend(4 * sets.len() as u64);
        let mut found = Vec::new();
        for part in sets {
            if self.logic.sort(part) == Sort::Set {
                found.push(part);
            } else {
                // Of a compound formula it is not plain whether it or its negation describes the set.
                let is_plain = matches!(self.logic.node(part), Node::In(..) | Node::Is(..));
                if is_plain {
                    found.push(self.logic.make(Node::Collect(part.unsigned())));
                } else {
                    found.push(self.logic.make(Node::Collect(part)));
                    found.push(self.logic.make(Node::Collect(!part)));
                }
            }
        }
        found
    }

    /// The first set of each value.
    pub fn distinct(&mut self, mut sets: Vec<Id>) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        self.work.spend(sets.len() as u64);
        sets.retain(|&set| seen.insert(self.members(set)));
        sets
    }
}
