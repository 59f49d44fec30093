//! The formula that says whether a head has a body of some kind in a term.

use super::shape::{EDGE, FACT, LOOP, SINGLE, Shapes, WIDE};
use crate::logic::{Id, Logic, Node, Sort};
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

pub(super) struct Reader<'a> {
    pub logic: &'a mut Logic,
    pub shapes: Shapes,
    iterates: Vec<Iterate>,
    binders: u8,
    nesting: usize,
}

impl<'a> Reader<'a> {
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
        (self.binders < MOST_BINDERS).then_some(())?;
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
        let (Node::Collect(body), member) = (
            self.logic.node(set),
            self.logic.make(Node::Bound(Sort::Atom, 0)),
        ) else {
            return None;
        };
        let atom = self
            .equal_to(member, body)
            .filter(|_| matches!(self.logic.node(body), Node::Is(..)))?;
        Some(self.logic.substitute(atom, 0, member))
    }

    /// The set of the heads whose answer is yes.
    fn heads(&mut self, term: &Term, question: Question) -> Option<Id> {
        let question = question.beneath(1, self.logic);
        let body = self.binding(Sort::Atom, |reader, head| {
            reader.answer(term, Question { head, ..question })
        })?;
        Some(self.logic.make(Node::Collect(body)))
    }

    /// `None` if the term has no reading.
    pub fn answer(&mut self, term: &Term, question: Question) -> Option<Id> {
        if self.is_read_by_questions(term, question) {
            return self.by_shape(term, question);
        }
        let (shape, inner) = (self.shapes.of(term), question.beneath(1, self.logic));
        if shape & WIDE != 0 {
            return self.some(Sort::Set, |reader, body| {
                let (rule, fits) = (
                    reader.has(term, inner.head, body)?,
                    reader.logic.subset(body, inner.within),
                );
                let meets = inner.meeting.map_or(Id::TRUE, |meeting| {
                    let outside = reader.logic.combine([meeting; 2], |_, member, _| !member);
                    !reader.logic.subset(body, outside)
                });
                let fits = reader.logic.and(fits, meets);
                Some(reader.logic.and(rule, fits))
            });
        }
        let (empty, allowed) = (self.constant_set(false), self.allowed(inner));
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
        let as_a_pair = self.some(Sort::Atom, |reader, atom| {
            let body = reader.logic.singleton(atom);
            let (rule, fits) = (
                reader.has(term, inner.head, body)?,
                reader.logic.make(Node::In(atom, allowed)),
            );
            Some(reader.logic.and(rule, fits))
        })?;
        Some(self.logic.or(as_a_fact, as_a_pair))
    }

    /// That the term has this very rule.
    pub fn has(&mut self, term: &Term, head: Id, body: Id) -> Option<Id> {
        let (shape, member, empty) = (
            self.shapes.of(term),
            self.only_member(body),
            self.constant_set(false),
        );
        let question = match member {
            Some(_) if shape & SINGLE == 0 => return Some(Id::FALSE),
            Some(atom) if shape & EDGE == 0 && atom != head => {
                let (own, is_head) = (self.logic.singleton(head), self.logic.equal(atom, head));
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
            None => self.nested(|reader| reader.rule_by_rule(term, head, body)),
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
        let (member, empty, all) = (
            self.only_member(body),
            self.constant_set(false),
            self.constant_set(true),
        );
        if let Some(same) = term.by_scheme() {
            return self.has(&same, head, body);
        }
        let connective: fn(&mut Logic, Id, Id) -> Id =
            match (term.operator(), term.arguments(), member) {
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
        let (left, right) = (
            self.has(&term.arguments()[0], head, body)?,
            self.has(&term.arguments()[1], head, body)?,
        );
        Some(connective(self.logic, left, right))
    }

    /// Whether questions to its arguments settle this one. If not, the term is read rule by rule.
    fn is_read_by_questions(&mut self, term: &Term, question: Question) -> bool {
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
    fn by_shape(&mut self, term: &Term, question: Question) -> Option<Id> {
        let (head, allowed) = (question.head, self.allowed(question));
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
        let (
            Question {
                head,
                within,
                meeting,
            },
            allowed,
        ) = (question, self.allowed(question));
        let (empty, all) = (self.constant_set(false), self.constant_set(true));
        let (any_body, may_be_a_fact) = (
            Question {
                meeting: None,
                ..question
            },
            Id::TRUE.negated_if(meeting.is_some()),
        );
        let (left, connective, right): (Id, fn(&mut Logic, Id, Id) -> Id, Id) =
            match (op, term.arguments()) {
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
                        let (first, second) = (
                            self.answer(first, question)?,
                            self.answer(second, any_body)?,
                        );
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
                    let common =
                        meeting.map(|meeting| self.logic.combine([body, meeting], Logic::and));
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
        let (limit, distance) = (iterate.limit.clone(), self.binders - iterate.binders);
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
