//! What each operator asks of its arguments, to answer a question about its result.

use super::{Iterate, Question, Reader};
use crate::logic::pointwise::shape::{EDGE, FACT, LOOP, SINGLE, WIDE};
use crate::logic::{Connective, Id, Logic, Node, Sort};
use crate::operator::Operator;
use crate::scheme::Term;

impl<'a> Reader<'a> {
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
            _ => return self.nested(|reader| reader.by_operator(term, question)),
        };
        let answer =
            self.nested(|reader| reader.by_operator(term, Question::within(head, within)))?;
        Some(self.logic.and(answer, condition))
    }

    fn by_operator(&mut self, term: &Term, question: Question) -> Option<Id> {
        use Operator::*;
        let Some(op) = term.operator() else {
            return self.of_iterate(term, question);
        };
        let Question {
            head,
            within,
            meeting,
        } = question;
        let allowed = self.allowed(question);
        let empty = self.constant_set(false);
        let all = self.constant_set(true);
        let any_body = Question {
            meeting: None,
            ..question
        };
        let may_be_a_fact = Id::TRUE.negated_if(meeting.is_some());
        let (left, connective, right): (Id, Connective, Id) = match (op, term.arguments()) {
            (Unit, _) => return Some(self.logic.make(Node::In(head, allowed))),
            (Atoms, _) => return Some(may_be_a_fact),
            (Full, _) => (may_be_a_fact, Logic::or, self.has_an_atom(allowed)?),
            (Union, [p, r]) => (
                self.answer(p, question)?,
                Logic::or,
                self.answer(r, question)?,
            ),
            (Compose, [p, r]) => {
                let meeting = if meeting.is_some() {
                    Some(self.heads(r, question)?)
                } else {
                    None
                };
                let is_implied = meeting.is_some() && self.shapes.of(p) & WIDE == 0;
                let within = if is_implied {
                    all
                } else {
                    self.heads(r, any_body)?
                };
                return self.answer(
                    p,
                    Question {
                        head,
                        within,
                        meeting,
                    },
                );
            }
            (BodyUnion, [p, r]) => {
                let mut meets_in = |first, second| {
                    let first = self.answer(first, question)?;
                    let second = self.answer(second, any_body)?;
                    Some(self.logic.and(first, second))
                };
                (
                    meets_in(p, r)?,
                    Logic::or,
                    if meeting.is_some() {
                        meets_in(r, p)?
                    } else {
                        Id::FALSE
                    },
                )
            }
            (BodyPowerSet, [p]) => {
                return self.answer(
                    p,
                    Question {
                        head,
                        within: all,
                        meeting: meeting.map(|_| allowed),
                    },
                );
            }
            (BodyOr, [p]) => {
                let as_a_fact = if meeting.is_none() {
                    self.has(p, head, empty)?
                } else {
                    Id::FALSE
                };
                (
                    as_a_fact,
                    Logic::or,
                    self.answer(
                        p,
                        Question {
                            head,
                            within: all,
                            meeting: Some(allowed),
                        },
                    )?,
                )
            }
            (Heads, [p]) => return self.answer(p, Question::within(head, all)),
            (Facts, [p]) => return self.has(p, head, empty),
            (Bodies, [p]) => {
                let meeting = Some(self.logic.singleton(head));
                let users = self.heads(
                    p,
                    Question {
                        head,
                        within: all,
                        meeting,
                    },
                )?;
                return self.has_an_atom(users);
            }
            (Proper, [p]) => {
                return self.answer(
                    p,
                    Question {
                        meeting: meeting.or(Some(all)),
                        ..question
                    },
                );
            }
            (HeadReduct, [p, r]) => (
                self.has(r, head, empty)?,
                Logic::and,
                self.answer(p, question)?,
            ),
            (BodyReduct, [p, r]) => {
                let kept = self.heads(r, Question::within(head, all))?;
                let within = self.logic.combine([kept, within], Logic::and);
                return self.answer(p, Question { within, ..question });
            }
            (Square | Oplus, [p]) => {
                let heads = self.heads(p, Question::within(head, all))?;
                let own = if op == Oplus {
                    self.logic.singleton(head)
                } else {
                    empty
                };
                let body = self.logic.combine([own, heads], Logic::or);
                let common = meeting.map(|meeting| self.logic.combine([body, meeting], Logic::and));
                (
                    self.logic.subset(body, within),
                    Logic::and,
                    common.map_or(Some(Id::TRUE), |set| self.has_an_atom(set))?,
                )
            }
            (Reduce, [p]) => return self.answer(p, question),
            _ if term.is_fixed_point() => return self.of_fixed_point(term, question),
            _ => return self.answer(&term.by_scheme()?, question),
        };
        Some(connective(self.logic, left, right))
    }

    fn has_an_atom(&mut self, set: Id) -> Option<Id> {
        let set = self.logic.shift(set, 0, 1);
        self.some(Sort::Atom, |reader, atom| {
            Some(reader.logic.make(Node::In(atom, set)))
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
        let next = self.binding(Sort::Set, |reader, _| reader.heads(&step, inner));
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
        (Question {
            meeting: None,
            ..own
        } == question)
            .then(|| self.answer(&limit, question))?
    }
}

fn includes_unit(term: &Term) -> bool {
    match term.operator() {
        Some(Operator::Unit | Operator::Star) => true,
        Some(Operator::Union) => term.arguments().iter().any(includes_unit),
        _ => false,
    }
}
