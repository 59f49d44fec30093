//! The formula that says whether a head has a body of some kind in a term.
//!
//! This file has the questions and the binders that their answers need. `operators` has the answer for each operator.

mod operators;

use super::shape::{EDGE, FACT, SINGLE, Shapes, WIDE};
use crate::logic::{Connective, Id, Logic, Node, Sort};
use crate::operator::Operator;
use crate::scheme::Term;

/// Keeps the walk over a term within the stack.
const MOST_NESTING: usize = 120;

/// Has the head a body that lies within one set, and has an atom of the other if there is another?
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Question {
    head: Id,
    within: Id,
    meeting: Option<Id>,
}

impl Question {
    pub fn within(head: Id, within: Id) -> Self {
        Self {
            head,
            within,
            meeting: None,
        }
    }

    fn meeting(self, set: Id) -> Self {
        Self {
            meeting: Some(set),
            ..self
        }
    }

    fn without_meeting(self) -> Self {
        Self {
            meeting: None,
            ..self
        }
    }

    fn beneath(self, binders: u8, logic: &mut Logic) -> Self {
        let mut shift = |id| logic.shift(id, 0, binders);
        Self {
            head: shift(self.head),
            within: shift(self.within),
            meeting: self.meeting.map(shift),
        }
    }
}

/// A fixed point whose step is being read. A bound set stands for the heads whose answer in its iterate is yes.
struct Iterate {
    variable: Term,
    limit: Term,
    /// As it is written outside that set's binder, which is inside so many others.
    question: Question,
    binders: u8,
}

/// Puts questions to terms, and writes the answers as formulas.
pub(super) struct Asker<'a> {
    pub logic: &'a mut Logic,
    pub shapes: Shapes,
    iterates: Vec<Iterate>,
    binders: u8,
    nesting: usize,
}

impl<'a> Asker<'a> {
    pub fn new(logic: &'a mut Logic, shapes: Shapes) -> Self {
        Self {
            logic,
            shapes,
            iterates: Vec::new(),
            binders: 0,
            nesting: 0,
        }
    }

    fn binding(
        &mut self,
        sort: Sort,
        read: impl FnOnce(&mut Self, Id) -> Option<Id>,
    ) -> Option<Id> {
        /// The store has one bit for each bound variable.
        const MOST_BINDERS: u8 = 56;
        if self.binders >= MOST_BINDERS {
            return None;
        }
        let variable = self.logic.make(Node::Bound(sort, 0));
        self.binders += 1;
        let inner = read(self, variable);
        self.binders -= 1;
        inner
    }

    /// That the formula is true of something. If it says which atom that is, the quantifier goes.
    pub fn some(
        &mut self,
        sort: Sort,
        read: impl FnOnce(&mut Self, Id) -> Option<Id>,
    ) -> Option<Id> {
        let body = self.binding(sort, read)?;
        let variable = self.logic.make(Node::Bound(sort, 0));
        let value = match self.equal_to(variable, body) {
            Some(atom) => self.logic.substitute(atom, 0, variable),
            None if self.logic.loose(body) & 1 == 0 => variable,
            None => return Some(!self.logic.make(Node::All(sort, !body))),
        };
        Some(self.logic.substitute(body, 0, value))
    }

    /// The atom that a conjunct of the formula sets the variable equal to.
    fn equal_to(&self, variable: Id, formula: Id) -> Option<Id> {
        match self.logic.node(formula) {
            _ if formula.is_negated() => None,
            Node::And(a, b) => self
                .equal_to(variable, a)
                .or_else(|| self.equal_to(variable, b)),
            Node::Is(a, b) => [(a, b), (b, a)]
                .into_iter()
                .find_map(|(own, other)| (own == variable).then_some(other)),
            _ => None,
        }
    }

    fn constant_set(&mut self, has_all: bool) -> Id {
        self.logic
            .make(Node::Collect(Id::TRUE.negated_if(!has_all)))
    }

    /// The atoms that a body of one atom may have.
    fn allowed(&mut self, question: Question) -> Id {
        question.meeting.map_or(question.within, |meeting| {
            self.logic.combine([question.within, meeting], Logic::and)
        })
    }

    fn only_member(&mut self, set: Id) -> Option<Id> {
        let member = self.logic.make(Node::Bound(Sort::Atom, 0));
        let Node::Collect(body) = self.logic.node(set) else {
            return None;
        };
        if !matches!(self.logic.node(body), Node::Is(..)) {
            return None;
        }
        let atom = self.equal_to(member, body)?;
        Some(self.logic.substitute(atom, 0, member))
    }

    /// The set of the heads whose answer is yes.
    fn heads(&mut self, term: &Term, question: Question) -> Option<Id> {
        let question = question.beneath(1, self.logic);
        let body = self.binding(Sort::Atom, |asker, head| {
            asker.answer(term, Question { head, ..question })
        })?;
        Some(self.logic.make(Node::Collect(body)))
    }

    /// `None` if the term has no reading.
    pub fn answer(&mut self, term: &Term, question: Question) -> Option<Id> {
        if self.is_read_by_questions(term, question) {
            return self.by_shape(term, question);
        }
        let shape = self.shapes.of(term);
        let inner = question.beneath(1, self.logic);
        if shape & WIDE != 0 {
            return self.some(Sort::Set, |asker, body| {
                let rule = asker.has(term, inner.head, body)?;
                let fits = asker.logic.subset(body, inner.within);
                let meets = inner.meeting.map_or(Id::TRUE, |meeting| {
                    let outside = asker.logic.combine([meeting; 2], |_, member, _| !member);
                    !asker.logic.subset(body, outside)
                });
                let fits = asker.logic.and(fits, meets);
                Some(asker.logic.and(rule, fits))
            });
        }
        let empty = self.constant_set(false);
        let allowed = self.allowed(inner);
        let as_a_fact = if question.meeting.is_none() {
            self.has(term, question.head, empty)?
        } else {
            Id::FALSE
        };
        let only = self.allowed(question);
        if self.only_member(only).is_some() {
            return self
                .has(term, question.head, only)
                .map(|as_a_pair| self.logic.or(as_a_fact, as_a_pair));
        }
        let as_a_pair = self.some(Sort::Atom, |asker, atom| {
            let body = asker.logic.singleton(atom);
            let rule = asker.has(term, inner.head, body)?;
            let fits = asker.logic.make(Node::In(atom, allowed));
            Some(asker.logic.and(rule, fits))
        })?;
        Some(self.logic.or(as_a_fact, as_a_pair))
    }

    /// That the term has this very rule.
    pub fn has(&mut self, term: &Term, head: Id, body: Id) -> Option<Id> {
        let shape = self.shapes.of(term);
        let member = self.only_member(body);
        let empty = self.constant_set(false);
        let question = match member {
            Some(_) if shape & SINGLE == 0 => return Some(Id::FALSE),
            Some(atom) if shape & EDGE == 0 && atom != head => {
                let own = self.logic.singleton(head);
                let is_head = self.logic.equal(atom, head);
                return self
                    .has(term, head, own)
                    .map(|rule| self.logic.and(rule, is_head));
            }
            Some(_) => Some(Question {
                head,
                within: body,
                meeting: Some(self.constant_set(true)),
            }),
            None if body == empty && shape & FACT == 0 => return Some(Id::FALSE),
            None => (body == empty).then_some(Question::within(head, empty)),
        };
        match question.filter(|&question| self.is_read_by_questions(term, question)) {
            Some(question) => self.by_shape(term, question),
            None => self.nested(|asker| asker.rule_by_rule(term, head, body)),
        }
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Option<Id>) -> Option<Id> {
        (self.nesting < MOST_NESTING && !self.logic.is_spoilt()).then_some(())?;
        self.nesting += 1;
        let formula = read(self);
        self.nesting -= 1;
        formula
    }

    fn rule_by_rule(&mut self, term: &Term, head: Id, body: Id) -> Option<Id> {
        use Operator::*;
        let member = self.only_member(body);
        let empty = self.constant_set(false);
        let all = self.constant_set(true);
        if let Some(same) = term.by_scheme() {
            return self.has(&same, head, body);
        }
        let connective: Connective = match (term.operator(), term.arguments(), member) {
            (Some(Union), ..) => Logic::or,
            (Some(Intersection), ..) => Logic::and,
            (Some(Difference), ..) => |logic, a, b| logic.and(a, !b),
            (Some(Complement), [inner], _) => {
                return self.has(inner, head, body).map(|rule| !rule);
            }
            (Some(Empty), ..) => return Some(Id::FALSE),
            (Some(Dual), [inner], Some(atom)) => {
                let meeting = Some(self.logic.singleton(head));
                return self.answer(
                    inner,
                    Question {
                        head: atom,
                        within: all,
                        meeting,
                    },
                );
            }
            (Some(Dual), [inner], None) if body == empty => return self.has(inner, head, body),
            _ if self
                .iterates
                .iter()
                .any(|iterate| term.subterms().any(|part| *part == iterate.variable)) =>
            {
                return None;
            }
            _ => {
                let program = self.logic.program(term);
                return Some(self.logic.make(Node::Has(program, head, body)));
            }
        };
        let left = self.has(&term.arguments()[0], head, body)?;
        let right = self.has(&term.arguments()[1], head, body)?;
        Some(connective(self.logic, left, right))
    }
}
