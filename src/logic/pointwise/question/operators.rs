//! What each operator asks of its arguments, to answer a question about its result.

use super::{Asker, Iterate, Question};
use crate::logic::pointwise::shape::{EDGE, FACT, LOOP, SINGLE, WIDE};
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::Operator;
use crate::scheme::Term;

impl<'a> Asker<'a> {
    /// Whether questions to its arguments settle this one. If not, the term is read rule by rule.
    pub(super) fn is_read_by_questions(&mut self, term: &Term, question: Question) -> bool {
        use Operator::*;
        let shape = self.shapes.of(term);
        match term.operator() {
            None => self
                .iterates
                .iter()
                .any(|iterate| iterate.variable == *term),
            Some(Star) => {
                self.shapes.of(&term.arguments()[0]) & WIDE == 0
                    || includes_unit(&term.arguments()[0])
            }
            // Having some body survives a union of iterates. Only having one given body survives an intersection.
            Some(_) if term.is_greatest_fixed_point() => {
                let allowed = self.allowed(question);
                matches!(shape, FACT | LOOP)
                    || shape == SINGLE && self.only_member(allowed).is_some()
            }
            Some(Reduce) => question.meeting.is_none() && shape & WIDE != 0,
            Some(
                Empty | Unit | Atoms | Full | Union | Compose | BodyUnion | BodyPowerSet | BodyOr,
            ) => true,
            Some(Heads | Bodies | Facts | Proper | HeadReduct | BodyReduct | Square | Oplus) => {
                true
            }
            Some(op) => term.is_fixed_point() || op.scheme().is_some(),
        }
    }

    /// Asks the plainest question that has the same answer for a term of this shape.
    pub(super) fn by_shape(&mut self, term: &Term, question: Question) -> Option<Id> {
        let head = question.head;
        let allowed = self.allowed(question);
        let (within, condition) = match self.shapes.of(term) {
            0 => return Some(Id::FALSE),
            FACT if question.meeting.is_some() => return Some(Id::FALSE),
            FACT => (self.constant_set(false), Id::TRUE),
            LOOP => (
                self.constant_set(true),
                self.logic.make(Node::In(head, allowed)),
            ),
            EDGE | SINGLE => (allowed, Id::TRUE),
            _ => return self.nested(|asker| asker.by_operator(term, question)),
        };
        let answer =
            self.nested(|asker| asker.by_operator(term, Question::within(head, within)))?;
        Some(self.logic.and(answer, condition))
    }

    fn by_operator(&mut self, term: &Term, question: Question) -> Option<Id> {
        use Operator::*;
        let Some(op) = term.operator() else {
            return self.of_iterate(term, question);
        };
        let head = question.head;
        let allowed = self.allowed(question);
        let empty = self.constant_set(false);
        let all = self.constant_set(true);
        let may_be_a_fact = Id::TRUE.negated_if(question.meeting.is_some());
        let any_rule = Question::within(head, all);
        match (op, term.arguments()) {
            (Unit, _) => Some(self.logic.make(Node::In(head, allowed))),
            (Atoms, _) => Some(may_be_a_fact),
            (Full, _) => {
                let may_have_an_atom = self.has_an_atom(allowed)?;
                Some(self.logic.or(may_be_a_fact, may_have_an_atom))
            }
            (Union, [p, r]) => {
                let in_p = self.answer(p, question)?;
                let in_r = self.answer(r, question)?;
                Some(self.logic.or(in_p, in_r))
            }
            (Compose, [p, r]) => self.of_composition(p, r, question),
            (BodyUnion, [p, r]) => self.of_body_union(p, r, question),
            (BodyPowerSet, [p]) => match question.meeting {
                Some(_) => self.answer(p, any_rule.meeting(allowed)),
                None => self.answer(p, any_rule),
            },
            (BodyOr, [p]) => {
                let as_a_fact = match question.meeting {
                    Some(_) => Id::FALSE,
                    None => self.has(p, head, empty)?,
                };
                let by_one_atom = self.answer(p, any_rule.meeting(allowed))?;
                Some(self.logic.or(as_a_fact, by_one_atom))
            }
            (Heads, [p]) => self.answer(p, any_rule),
            (Facts, [p]) => self.has(p, head, empty),
            (Bodies, [p]) => {
                let itself = self.logic.singleton(head);
                let users = self.heads(p, any_rule.meeting(itself))?;
                self.has_an_atom(users)
            }
            (Proper, [p]) => self.answer(p, question.meeting(question.meeting.unwrap_or(all))),
            (HeadReduct, [p, r]) => {
                let is_kept = self.has(r, head, empty)?;
                let in_p = self.answer(p, question)?;
                Some(self.logic.and(is_kept, in_p))
            }
            (BodyReduct, [p, r]) => {
                let kept = self.heads(r, any_rule)?;
                let within = self.logic.combine([kept, question.within], Logic::and);
                self.answer(p, Question { within, ..question })
            }
            (Square | Oplus, [p]) => {
                let heads = self.heads(p, any_rule)?;
                let own = if op == Oplus {
                    self.logic.singleton(head)
                } else {
                    empty
                };
                let body = self.logic.combine([own, heads], Logic::or);
                self.of_one_body(body, question)
            }
            (Reduce, [p]) => self.answer(p, question),
            _ if term.is_fixed_point() => self.of_fixed_point(term, question),
            _ => self.answer(&term.by_scheme()?, question),
        }
    }

    /// The same question to P, about the heads that have such a body in R.
    fn of_composition(&mut self, p: &Term, r: &Term, question: Question) -> Option<Id> {
        let meeting = match question.meeting {
            Some(_) => Some(self.heads(r, question)?),
            None => None,
        };
        // A body of one atom that meets the one set lies within the other.
        let is_implied = meeting.is_some() && self.shapes.of(p) & WIDE == 0;
        let within = if is_implied {
            self.constant_set(true)
        } else {
            self.heads(r, question.without_meeting())?
        };
        self.answer(
            p,
            Question {
                head: question.head,
                within,
                meeting,
            },
        )
    }

    /// Both bodies lie within the one set, and either of them meets the other.
    fn of_body_union(&mut self, p: &Term, r: &Term, question: Question) -> Option<Id> {
        let mut meets_in = |first, second| {
            let first = self.answer(first, question)?;
            let second = self.answer(second, question.without_meeting())?;
            Some(self.logic.and(first, second))
        };
        let in_p = meets_in(p, r)?;
        let in_r = match question.meeting {
            Some(_) => meets_in(r, p)?,
            None => Id::FALSE,
        };
        Some(self.logic.or(in_p, in_r))
    }

    /// For a head whose only body is this one.
    fn of_one_body(&mut self, body: Id, question: Question) -> Option<Id> {
        let common = question
            .meeting
            .map(|meeting| self.logic.combine([body, meeting], Logic::and));
        let lies_within = self.logic.subset(body, question.within);
        let meets = match common {
            Some(common) => self.has_an_atom(common)?,
            None => Id::TRUE,
        };
        Some(self.logic.and(lies_within, meets))
    }

    fn has_an_atom(&mut self, set: Id) -> Option<Id> {
        let set = self.logic.shift(set, 0, 1);
        self.some(Sort::Atom, |asker, atom| {
            Some(asker.logic.make(Node::In(atom, set)))
        })
    }

    fn of_fixed_point(&mut self, limit: &Term, question: Question) -> Option<Id> {
        let shape = self.shapes.of(limit);
        let variable = self.shapes.variable(shape, 1 + self.iterates.len());
        let step = match (limit.operator(), limit.arguments()) {
            // For the two kinds of star that are read, new factors may as well come on the left.
            (Some(Operator::Star), [factor]) => {
                let longer = Term::node(Operator::Compose, [factor.clone(), variable.clone()]);
                Term::node(Operator::Union, [Term::constant(Operator::Unit), longer])
            }
            _ => limit.next_iterate(&variable)?,
        };
        self.iterates.push(Iterate {
            variable,
            limit: limit.clone(),
            question,
            binders: self.binders,
        });
        let inner = question.beneath(1, self.logic);
        let next = self.binding(Sort::Set, |asker, _| asker.heads(&step, inner));
        self.iterates.pop();
        // A greatest fixed point is what lies outside the least one of the step's complement.
        let is_greatest = limit.is_greatest_fixed_point();
        let next = self
            .logic
            .combine([next?; 2], |_, member, _| member.negated_if(is_greatest));
        let least = self.logic.make(Node::Least(next));
        Some(
            self.logic
                .make(Node::In(question.head, least))
                .negated_if(is_greatest),
        )
    }

    fn of_iterate(&mut self, variable: &Term, question: Question) -> Option<Id> {
        let iterate = self
            .iterates
            .iter()
            .find(|iterate| iterate.variable == *variable)?;
        let limit = iterate.limit.clone();
        let distance = self.binders - iterate.binders;
        let own = Question {
            head: question.head,
            ..iterate.question.beneath(distance, self.logic)
        };
        if own == question {
            let set = self.logic.make(Node::Bound(Sort::Set, distance - 1));
            return Some(
                self.logic
                    .make(Node::In(question.head, set))
                    .negated_if(limit.is_greatest_fixed_point()),
            );
        }
        // The answer without `meeting` does not depend on that with it, so its own limit can stand here.
        if own.without_meeting() == question {
            self.answer(&limit, question)
        } else {
            None
        }
    }
}

fn includes_unit(term: &Term) -> bool {
    match term.operator() {
        Some(Operator::Unit | Operator::Star) => true,
        Some(Operator::Union) => term.arguments().iter().any(includes_unit),
        _ => false,
    }
}
