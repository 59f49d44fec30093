//! From the formula of a definition to one in the store.

use super::{Id, Logic, Node, ProgramId, Sort};
use crate::operator::formula::{BODY, Condition, Connective, Formula, HEAD, Set, Variable};

struct Translation<'a> {
    logic: &'a mut Logic,
    sorts: &'a [Sort],
    programs: &'a [ProgramId],
    /// The bound variables, outermost first.
    bound: Vec<Variable>,
}

impl Logic {
    /// The formula about these programs. If it is about a rule, it stands beneath binders for the head and the body.
    pub(super) fn translated(
        &mut self,
        condition: &Condition,
        programs: &[ProgramId],
        is_about_a_rule: bool,
    ) -> Id {
        let bound = if is_about_a_rule {
            vec![HEAD, BODY]
        } else {
            Vec::new()
        };
        Translation {
            logic: self,
            sorts: &condition.sorts,
            programs,
            bound,
        }
        .formula(&condition.formula)
    }
}

impl Translation<'_> {
    fn variable(&mut self, variable: Variable) -> Id {
        // The reader admits no unbound variable, and the store would refuse this number.
        let index = self
            .bound
            .iter()
            .rev()
            .position(|&bound| bound == variable)
            .map_or(u8::MAX, |index| index as u8);
        self.logic.make(Node::Bound(self.sorts[variable], index))
    }

    fn beneath(&mut self, variable: Variable, body: &Formula) -> Id {
        self.bound.push(variable);
        let body = self.formula(body);
        self.bound.pop();
        body
    }

    fn formula(&mut self, formula: &Formula) -> Id {
        let node = match formula {
            Formula::True => return Id::TRUE,
            Formula::Not(inner) => return !self.formula(inner),
            Formula::Exists(variable, body) => {
                let body = self.beneath(*variable, body);
                return !self.logic.make(Node::All(self.sorts[*variable], !body));
            }
            Formula::Equal(left, right) | Formula::Within(left, right) => {
                let relate = if matches!(formula, Formula::Equal(..)) {
                    Logic::equal
                } else {
                    Logic::subset
                };
                let left = self.set(left);
                let right = self.set(right);
                return relate(self.logic, left, right);
            }
            Formula::And(both) => Node::And(self.formula(&both[0]), self.formula(&both[1])),
            Formula::Has(argument, head, body) => Node::Has(
                self.programs[*argument],
                self.variable(*head),
                self.set(body),
            ),
            Formula::In(atom, set) => Node::In(self.variable(*atom), self.set(set)),
            Formula::Is(left, right) => Node::Is(self.variable(*left), self.variable(*right)),
        };
        self.logic.make(node)
    }

    fn set(&mut self, set: &Set) -> Id {
        let node = match set {
            Set::Variable(variable) => return self.variable(*variable),
            Set::Single(atom) => {
                let atom = self.variable(*atom);
                return self.logic.singleton(atom);
            }
            Set::Combined(connective, both) => {
                let sets = [self.set(&both[0]), self.set(&both[1])];
                return self.logic.combine(sets, |logic, a, b| match connective {
                    Connective::Union => logic.or(a, b),
                    Connective::Intersection => logic.and(a, b),
                    Connective::Difference => logic.and(a, !b),
                });
            }
            Set::At(family, atom) => Node::At(self.variable(*family), self.variable(*atom)),
            Set::Everything => Node::Collect(Id::TRUE),
            Set::Empty => Node::Collect(Id::FALSE),
            Set::Collect(variable, body) => Node::Collect(self.beneath(*variable, body)),
        };
        self.logic.make(node)
    }
}
