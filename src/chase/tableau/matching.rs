//! Which instances of a universal are worth having: those whose premises the stated rules can meet.

use smallvec::SmallVec;

use super::Tableau;
use super::case::{Case, Origin, Reasons};
use crate::checker::Inference;
use crate::logic::{Id, Node, Sort};

/// The values of the bound variables, innermost last.
type Values = SmallVec<[Id; 8]>;

impl Case {
    fn things_of(&self, sort: Sort) -> &[Id] {
        if sort == Sort::Atom {
            &self.atoms
        } else {
            &self.sets
        }
    }
}

impl Tableau<'_> {
    pub(super) fn link(&mut self, literal: Id, case: &mut Case) {
        let link = match self.logic.node(literal) {
            Node::Has(program, head, body) => {
                if !case.bodies.contains(&body) {
                    case.bodies.push(body);
                    case.sets
                        .extend((!case.sets.contains(&body)).then_some(body));
                }
                (Some(program), head, self.only_atom(body).unwrap_or(body))
            }
            Node::In(atom, set) => (None, atom, set),
            _ => return,
        };
        case.has_grown |= case.links.insert(link);
    }

    pub(super) fn instantiate(&mut self, case: &mut Case) {
        for place in case.universals.clone() {
            let entry = case.entries[place];
            let Node::All(sort, body) = self.logic.node(entry.formula) else {
                continue;
            };
            // What is said of an atom is passed along each of its rules at once, so that the next atom's state has it.
            let premise = self
                .first_link(!body)
                .filter(|_| entry.origin != Origin::Assumption)
                .unwrap_or(!body);
            for value in case.things_of(sort).to_vec() {
                if case.instances.contains(&(entry.formula, value))
                    || !self.may_hold(premise, &mut Values::from_slice(&[value]), case)
                {
                    continue;
                }
                case.instances.insert((entry.formula, value));
                self.log.push(Inference::Instance(entry.formula, value));
                let instance = self.logic.substitute(body, 0, value);
                let has_more = matches!(self.logic.node(body), Node::All(..)) && !body.is_negated();
                let origin = match entry.origin {
                    Origin::Assumption if !has_more => Origin::Endless,
                    Origin::Inherited => Origin::Goal,
                    origin => origin,
                };
                case.suppose(instance, entry.reasons, origin);
            }
        }
    }

    /// The value of an atom or a set that is `beneath` so many more binders than there are values.
    fn value(&self, id: Id, values: &Values, beneath: usize) -> Option<Id> {
        match self.logic.node(id) {
            Node::Bound(_, index) => values
                .iter()
                .rev()
                .nth(usize::from(index).checked_sub(beneath)?)
                .copied(),
            _ => (self.logic.loose(id) == 0).then_some(id),
        }
    }

    /// The one atom of a body that is written so, or else the body.
    fn target(&self, body: Id, values: &Values) -> Option<Id> {
        let body = self.value(body, values, 0).unwrap_or(body);
        match self.logic.node(body) {
            Node::Collect(member) if matches!(self.logic.node(member), Node::Is(..)) => self
                .logic
                .node(member)
                .children()
                .find_map(|atom| self.value(atom, values, 1)),
            _ => (self.logic.loose(body) == 0).then_some(body),
        }
    }

    pub(super) fn only_atom(&self, body: Id) -> Option<Id> {
        self.target(body, &Values::new())
            .filter(|&target| target != body)
    }

    /// False if the formula needs a rule between two things, or an atom in a body, that the case does not state.
    fn may_hold(&mut self, formula: Id, values: &mut Values, case: &Case) -> bool {
        self.work.spend(1);
        match (self.logic.node(formula), formula.is_negated()) {
            (Node::And(a, b), false) => {
                self.may_hold(a, values, case) && self.may_hold(b, values, case)
            }
            (Node::And(a, b), true) => {
                self.may_hold(!a, values, case) || self.may_hold(!b, values, case)
            }
            (Node::All(sort, body), true) => case.things_of(sort).iter().any(|&value| {
                values.push(value);
                let may_hold = self.work.is_spent() || self.may_hold(!body, values, case);
                values.pop();
                may_hold
            }),
            (Node::Has(program, head, body), false) => {
                let (Some(head), Some(target)) =
                    (self.value(head, values, 0), self.target(body, values))
                else {
                    return true;
                };
                self.is_about_its_head(formula)
                    || case.links.contains(&(Some(program), head, target))
            }
            (Node::In(atom, set), false) => {
                let (Some(atom), Some(set)) =
                    (self.value(atom, values, 0), self.value(set, values, 0))
                else {
                    return true;
                };
                !case.bodies.contains(&set) || case.links.contains(&(None, atom, set))
            }
            (Node::Is(a, b), true) => self.value(a, values, 0) != self.value(b, values, 0),
            _ => formula != Id::FALSE,
        }
    }

    /// The first of the conjuncts that is a rule between two things.
    fn first_link(&self, formula: Id) -> Option<Id> {
        match self.logic.node(formula) {
            _ if formula.is_negated() => None,
            Node::And(a, b) => self.first_link(a).or_else(|| self.first_link(b)),
            Node::Has(..) => Some(formula)
                .filter(|&rule| self.logic.loose(rule) != 0 && !self.is_about_its_head(rule)),
            _ => None,
        }
    }

    /// Whether a rule, as it is written, is a fact or has its head for its body. It is then a property of one atom.
    fn is_about_its_head(&self, rule: Id) -> bool {
        let Node::Has(_, head, body) = self.logic.node(rule) else {
            return false;
        };
        let Node::Collect(member) = self.logic.node(body) else {
            return false;
        };
        let is_head = |atom: Id| match (self.logic.node(head), self.logic.node(atom)) {
            (Node::Bound(_, outside), Node::Bound(_, inside)) => inside == outside + 1,
            _ => atom == head,
        };
        member == Id::FALSE || self.logic.node(member).children().any(is_head)
    }

    /// Why the formula is true by what is stated. The instances that show it are logged if it `is_used`.
    pub(super) fn follows(&mut self, formula: Id, case: &Case, is_used: bool) -> Option<Reasons> {
        self.work.spend(1);
        if let Some(&reasons) = case.known.get(&formula) {
            return Some(reasons);
        }
        match (self.logic.node(formula), formula.is_negated()) {
            (Node::All(..), true) => self.has_a_witness(formula, case, is_used),
            (Node::And(a, b), false) => {
                Some(self.follows(a, case, is_used)? | self.follows(b, case, is_used)?)
            }
            (Node::And(a, b), true) => self
                .follows(!a, case, is_used)
                .or_else(|| self.follows(!b, case, is_used)),
            _ => (formula == Id::TRUE).then_some(0),
        }
    }

    /// The same for a `some`, of which one of the case's things must be true.
    pub(super) fn has_a_witness(
        &mut self,
        some: Id,
        case: &Case,
        is_used: bool,
    ) -> Option<Reasons> {
        let Node::All(sort, body) = self.logic.node(some) else {
            return None;
        };
        for &value in case.things_of(sort) {
            if !self.is_spent() && self.may_hold(!body, &mut Values::from_slice(&[value]), case) {
                let instance = !self.logic.substitute(body, 0, value);
                if let Some(reasons) = self.follows(instance, case, is_used) {
                    self.log
                        .extend(is_used.then_some(Inference::Instance(some.unsigned(), value)));
                    return Some(reasons);
                }
            }
        }
        None
    }
}
