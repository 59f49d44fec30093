//! Which instances for atoms are worth having: those whose premises the stated rules can meet.

use smallvec::SmallVec;

use super::branch::{Branch, Entry, Origin};
use super::case::Case;
use crate::logic::{Id, Node, Sort};

/// The values of the bound variables, innermost last.
type Values = SmallVec<[Id; 8]>;

impl Case<'_, '_> {
    /// Whether the universal, which has this body, could be false of the atom.
    pub(super) fn could_break(
        &self,
        universal: Entry,
        body: Id,
        atom: Id,
        branch: &Branch,
    ) -> bool {
        // What is said of an atom is passed along each of its rules at once, so that the next atom's state has it.
        let is_about_an_atom = universal.origin != Origin::Hypothesis;
        let link = is_about_an_atom.then(|| self.first_link(!body)).flatten();
        self.may_hold(
            link.unwrap_or(!body),
            &mut Values::from_slice(&[atom]),
            branch,
        )
    }

    /// The value of an atom or a set that is `beneath` so many more binders than there are values.
    fn value(&self, id: Id, values: &Values, beneath: usize) -> Option<Id> {
        match self.search.logic.node(id) {
            Node::Bound(_, index) => {
                let outward = usize::from(index).checked_sub(beneath)?;
                values.iter().rev().nth(outward).copied()
            }
            _ => (self.search.logic.loose(id) == 0).then_some(id),
        }
    }

    /// The one atom of a body that is written so.
    fn target(&self, body: Id, values: &Values) -> Option<Id> {
        let logic = &self.search.logic;
        let Node::Collect(member) = logic.node(body) else {
            return None;
        };
        let (Node::Is(a, b), false) = (logic.node(member), member.is_negated()) else {
            return None;
        };
        self.value(a, values, 1)
            .or_else(|| self.value(b, values, 1))
    }

    /// False if the formula needs a rule between two atoms, or an atom in a body, that the case does not state.
    fn may_hold(&self, formula: Id, values: &mut Values, branch: &Branch) -> bool {
        self.search.work.spend(1);
        match (self.search.logic.node(formula), formula.is_negated()) {
            (Node::And(a, b), false) => {
                self.may_hold(a, values, branch) && self.may_hold(b, values, branch)
            }
            (Node::And(a, b), true) => {
                self.may_hold(!a, values, branch) || self.may_hold(!b, values, branch)
            }
            (Node::All(Sort::Atom, body), true) => branch.atoms.iter().any(|&atom| {
                values.push(atom);
                let may_hold = self.search.work.is_spent() || self.may_hold(!body, values, branch);
                values.pop();
                may_hold
            }),
            (Node::Has(program, head, body), false) if !self.is_about_its_head(formula) => {
                let (Some(head), Some(target)) =
                    (self.value(head, values, 0), self.target(body, values))
                else {
                    return true;
                };
                // A body that is no set of one atom as it is written may yet be one.
                let has_other_bodies = || {
                    branch
                        .bodies
                        .iter()
                        .any(|&body| branch.links.contains(&(Some(program), head, body)))
                };
                branch.links.contains(&(Some(program), head, target)) || has_other_bodies()
            }
            (Node::In(atom, set), false) => {
                let (Some(atom), Some(set)) =
                    (self.value(atom, values, 0), self.value(set, values, 0))
                else {
                    return true;
                };
                !branch.bodies.contains(&set) || branch.links.contains(&(None, atom, set))
            }
            (Node::Is(a, b), true) => self.value(a, values, 0) != self.value(b, values, 0),
            _ => formula != Id::FALSE,
        }
    }

    /// The first of the conjuncts that is a rule between two atoms.
    fn first_link(&self, formula: Id) -> Option<Id> {
        let logic = &self.search.logic;
        let is_a_link = |&rule: &Id| {
            matches!(logic.node(rule), Node::Has(..))
                && !rule.is_negated()
                && logic.loose(rule) != 0
                && !self.is_about_its_head(rule)
        };
        logic.conjuncts(formula).into_iter().find(is_a_link)
    }

    /// Whether a rule, as it is written, has its head for its body. It is then a property of one atom.
    fn is_about_its_head(&self, rule: Id) -> bool {
        let logic = &self.search.logic;
        let Node::Has(_, head, body) = logic.node(rule) else {
            return false;
        };
        let Node::Collect(member) = logic.node(body) else {
            return false;
        };
        let is_head = |atom: Id| match (logic.node(head), logic.node(atom)) {
            (Node::Bound(_, outside), Node::Bound(_, inside)) => inside == outside + 1,
            _ => atom == head,
        };
        logic.node(member).children().any(is_head)
    }

    /// Whether an atom of the case is plainly a witness for this `some`.
    pub(super) fn follows(&mut self, some: Id, branch: &Branch) -> bool {
        let Node::All(Sort::Atom, body) = self.search.logic.node(some) else {
            return false;
        };
        branch.atoms.iter().any(|&atom| {
            self.may_hold(!body, &mut Values::from_slice(&[atom]), branch) && {
                let instance = !self.search.logic.substitute(body, 0, atom);
                self.is_plainly_true(instance, branch)
            }
        })
    }

    pub(super) fn is_plainly_true(&mut self, formula: Id, branch: &Branch) -> bool {
        match (self.search.logic.node(formula), formula.is_negated()) {
            _ if branch.has(formula) => true,
            (Node::And(a, b), false) => {
                self.is_plainly_true(a, branch) && self.is_plainly_true(b, branch)
            }
            (Node::And(a, b), true) => {
                self.is_plainly_true(!a, branch) || self.is_plainly_true(!b, branch)
            }
            (Node::All(..), true) => self.follows(formula, branch),
            _ => formula == Id::TRUE,
        }
    }
}
