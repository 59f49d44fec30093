//! The formula that says whether a head has a body of some kind in a term.

use super::Reader;
use super::shape::{EDGE, FACT, LOOP, SINGLE, Shape, WIDE};
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::Operator;
use crate::scheme::Term;

/// Has the head a body that lies within one set, and has an atom of the other if there is another?
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub head: Id,
    pub within: Id,
    pub meeting: Option<Id>,
}

impl Question {
    pub fn within(head: Id, within: Id) -> Self {
        Self {
            head,
            within,
            meeting: None,
        }
    }

    pub fn meeting(self, set: Id) -> Self {
        Self {
            meeting: Some(set),
            ..self
        }
    }

    fn without_meeting(self) -> Self {
        Self::within(self.head, self.within)
    }
}

/// A fixed point whose step is being read.
pub(super) struct Iterate {
    /// Stands for the last iterate in the step.
    program: Term,
    limit: Term,
    /// Its head does not matter.
    question: Question,
    /// A free set, for the heads whose answer in the last iterate is yes.
    heads: Id,
}

impl Reader<'_> {
    /// The set of the heads whose answer is yes.
    pub(super) fn heads(&mut self, term: &Term, within: Id, meeting: Option<Id>) -> Id {
        self.collect(|reader, head| {
            reader.answer(
                term,
                Question {
                    head,
                    within,
                    meeting,
                },
            )
        })
    }

    /// Asks the plainest question that has the same answer for a term of this shape.
    pub(super) fn answer(&mut self, term: &Term, question: Question) -> Id {
        let head = question.head;
        let allowed = self.allowed(question);
        let mut condition = Id::TRUE;
        let question = match self.shapes.of(term) {
            0 => return Id::FALSE,
            FACT if question.meeting.is_some() => return Id::FALSE,
            FACT => Question::within(head, self.logic.empty_set()),
            LOOP => {
                condition = self.logic.member(head, allowed);
                Question::within(head, self.logic.all_atoms())
            }
            shape if shape & FACT == 0 && allowed == self.logic.empty_set() => return Id::FALSE,
            EDGE | SINGLE => Question::within(head, allowed),
            _ => question,
        };
        let key = (self.logic.program(term), question, self.undecided);
        let answer = match self.answers.get(&key) {
            Some(&known) => known,
            None => self.nested(|reader| reader.by_operator(term, question)),
        };
        self.answers.insert(key, answer);
        self.logic.and(answer, condition)
    }

    /// The atoms that a body of one atom may have.
    fn allowed(&mut self, question: Question) -> Id {
        question.meeting.map_or(question.within, |meeting| {
            self.logic.combine([question.within, meeting], Logic::and)
        })
    }

    /// Whether its answers come from other questions, and not from the rules that it has.
    pub(super) fn has_its_own_answers(&self, term: &Term) -> bool {
        use Operator::{BodyOr, BodyUnion, Compose};
        term.variable().is_some()
            || term.is_fixed_point()
            || matches!(term.operator(), Some(Compose | BodyUnion | BodyOr))
    }

    fn by_operator(&mut self, term: &Term, question: Question) -> Id {
        if let Some(same) = term.by_scheme() {
            return self.answer(&same, question);
        }
        match (term.operator(), term.arguments()) {
            (Some(Operator::Union), [p, r]) => {
                let in_p = self.answer(p, question);
                let in_r = self.answer(r, question);
                self.logic.or(in_p, in_r)
            }
            (Some(Operator::Compose), [p, r]) => self.of_composition(p, r, question),
            (Some(Operator::BodyUnion), [p, r]) => self.of_body_union(p, r, question),
            (Some(Operator::BodyOr), [p]) => self.of_body_or(p, question),
            // Each body includes a minimal one.
            (Some(Operator::Reduce), [p]) if question.meeting.is_none() => self.answer(p, question),
            _ if term.is_fixed_point() => self.of_fixed_point(term, question),
            _ if term.variable().is_some() => self
                .of_iterate(term, question)
                .unwrap_or_else(|| self.as_it_stands(term, question)),
            _ => self.some(Sort::Set, |reader, body| {
                let rule = reader.rule(term, question.head, body);
                let definition = reader.logic.definition(rule).unwrap_or(rule);
                let fits = reader.fits(body, question);
                let both = reader.logic.and(definition, fits);
                reader.read(both)
            }),
        }
    }

    /// That the body is one that the question asks for.
    fn fits(&mut self, body: Id, question: Question) -> Id {
        let lies_within = self.logic.subset(body, question.within);
        let meets = question.meeting.map_or(Id::TRUE, |meeting| {
            let outside = self.logic.complement(meeting);
            !self.logic.subset(body, outside)
        });
        self.logic.and(lies_within, meets)
    }

    /// The answer in the term's own rules or images.
    fn as_it_stands(&mut self, term: &Term, question: Question) -> Id {
        let head = question.head;
        let program = self.logic.program(term);
        let shape = self.shapes.of(term);
        if shape & WIDE == 0 {
            let mut as_a_fact = Id::FALSE;
            if shape & FACT != 0 && question.meeting.is_none() {
                let empty = self.logic.empty_set();
                let facts = self.logic.make(Node::Image(program, empty));
                as_a_fact = self.logic.member(head, facts);
            }
            let as_a_pair = self.for_a_pair(shape, question, |reader, body| {
                reader.rule(term, head, body)
            });
            return self.logic.or(as_a_fact, as_a_pair);
        }
        if question.meeting.is_none() {
            let image = self.logic.make(Node::Image(program, question.within));
            return self.logic.member(head, image);
        }
        self.with_variable(Sort::Set, |reader, body| {
            let rule = reader.rule(term, head, body);
            let fits = reader.fits(body, question);
            let fits = reader.read(fits);
            let both = reader.logic.and(rule, fits);
            reader.with_its_quantifier(body, both)
        })
    }

    /// That something holds of some body of one atom which the shape and the question allow.
    fn for_a_pair(
        &mut self,
        shape: Shape,
        question: Question,
        holds: impl Fn(&mut Self, Id) -> Id,
    ) -> Id {
        let allowed = self.allowed(question);
        let for_the_atom = |reader: &mut Self, atom: Id| {
            let body = reader.logic.singleton(atom);
            let is_allowed = reader.logic.member(atom, allowed);
            let holds = holds(reader, body);
            reader.logic.and(holds, is_allowed)
        };
        match (shape & SINGLE, self.logic.only_member(allowed)) {
            (0, _) => Id::FALSE,
            (LOOP, _) => for_the_atom(self, question.head),
            (_, Some(atom)) => for_the_atom(self, atom),
            _ => self.some(Sort::Atom, for_the_atom),
        }
    }

    /// The same question to P, about the heads that have such a body in R.
    fn of_composition(&mut self, p: &Term, r: &Term, question: Question) -> Id {
        let meeting = question
            .meeting
            .map(|_| self.heads(r, question.within, question.meeting));
        // A body of one atom that meets the one set lies within the other.
        let within = if meeting.is_some() && self.shapes.of(p) & WIDE == 0 {
            self.logic.all_atoms()
        } else {
            self.image(r, question.within)
        };
        let head = question.head;
        self.answer(
            p,
            Question {
                head,
                within,
                meeting,
            },
        )
    }

    /// Both bodies lie within the one set, and either of them meets the other.
    fn of_body_union(&mut self, p: &Term, r: &Term, question: Question) -> Id {
        let mut meets_in = |first, second| {
            let first = self.answer(first, question);
            let second = self.answer(second, question.without_meeting());
            self.logic.and(first, second)
        };
        let in_p = meets_in(p, r);
        let in_r = question.meeting.map_or(Id::FALSE, |_| meets_in(r, p));
        self.logic.or(in_p, in_r)
    }

    /// P has a fact, or any body with an atom that is allowed.
    fn of_body_or(&mut self, p: &Term, question: Question) -> Id {
        let empty = self.logic.empty_set();
        let all = self.logic.all_atoms();
        let allowed = self.allowed(question);
        let as_a_fact = match question.meeting {
            Some(_) => Id::FALSE,
            None => self.answer(p, Question::within(question.head, empty)),
        };
        let by_one_atom = self.answer(p, Question::within(question.head, all).meeting(allowed));
        self.logic.or(as_a_fact, by_one_atom)
    }

    fn of_fixed_point(&mut self, limit: &Term, question: Question) -> Id {
        if let Some(heads) = self.as_a_fixed_point_of_sets(limit, question) {
            return self.logic.member(question.head, heads);
        }
        let shape = self.shapes.of(limit);
        let is_one_column = self.logic.only_member(question.within).is_some();
        if shape != SINGLE || is_one_column {
            return self.as_it_stands(limit, question);
        }
        // A relation may yet be read for one body at a time.
        self.for_a_pair(shape, question, |reader, body| {
            reader.answer(limit, Question::within(question.head, body))
        })
    }

    /// The heads whose answer is yes, if the step asks the last iterate no other question.
    /// Their sets for the iterates are then the iterates of a function on sets, and reach its limit.
    fn as_a_fixed_point_of_sets(&mut self, limit: &Term, question: Question) -> Option<Id> {
        self.fixed_points += 1;
        let shape = self.shapes.of(limit);
        let program = self.shapes.variable(shape, self.fixed_points);
        let step = self.step(limit, &program)?;
        self.with_variable(Sort::Set, |reader, heads| {
            reader.iterates.push(Iterate {
                program: program.clone(),
                limit: limit.clone(),
                question,
                heads,
            });
            let mut next = reader.heads(&step, question.within, question.meeting);
            reader.iterates.pop();
            if reader.speaks_of(next, &program) || reader.logic.polarity(next, heads).may_shrink {
                return None;
            }
            let is_least = !limit.is_greatest_fixed_point();
            if !is_least {
                let start =
                    reader.heads(&limit.first_iterate()?, question.within, question.meeting);
                next = reader.logic.combine([start, next], Logic::and);
            }
            Some(reader.fixed_point(is_least, heads, next))
        })
    }

    fn step(&mut self, limit: &Term, last: &Term) -> Option<Term> {
        let (Some(Operator::Star), [factor]) = (limit.operator(), limit.arguments()) else {
            return limit.next_iterate(last);
        };
        // New factors may come on the left if composition associates, or if each power includes the one before.
        let may_turn = self.shapes.of(factor) & WIDE == 0 || includes_unit(factor);
        let longer = Term::node(Operator::Compose, [factor.clone(), last.clone()]);
        may_turn.then(|| Term::node(Operator::Union, [Term::constant(Operator::Unit), longer]))
    }

    fn speaks_of(&self, set: Id, variable: &Term) -> bool {
        let parts = self.logic.parts(set, |_| false).into_iter();
        let programs = parts.filter_map(|part| self.logic.node(part).program().copied());
        programs
            .flat_map(|program| self.logic.term(program).subterms())
            .any(|part| part == variable)
    }

    /// `None` for a variable that is no iterate, or that is asked another question than its fixed point was.
    fn of_iterate(&mut self, variable: &Term, question: Question) -> Option<Id> {
        let iterate = self.iterates.iter().find(|own| own.program == *variable)?;
        let own = Question {
            head: question.head,
            ..iterate.question
        };
        if own == question {
            return Some(self.logic.member(question.head, iterate.heads));
        }
        // The answer without `meeting` does not depend on that with it, so its own limit can stand here.
        let limit = iterate.limit.clone();
        (own.without_meeting() == question).then(|| self.answer(&limit, question))
    }
}

fn includes_unit(term: &Term) -> bool {
    match term.operator() {
        Some(Operator::Unit | Operator::Star) => true,
        Some(Operator::Union) => term.arguments().iter().any(includes_unit),
        _ => false,
    }
}
