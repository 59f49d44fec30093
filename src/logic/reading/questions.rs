//! The formula that says whether a head has a body of some kind in a term.

use super::Reader;
use super::journal::{cite, conclude, function_of};
use super::shape::{EDGE, FACT, LOOP, SINGLE, WIDE};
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

    pub fn without_meeting(self) -> Self {
        Self::within(self.head, self.within)
    }
}

impl Reader<'_> {
    /// The set of the heads whose answer is yes.
    pub(super) fn heads(&mut self, term: &Term, within: Id, meeting: Option<Id>) -> Id {
        self.collect(|reader, head| {
            let question = Question {
                head,
                within,
                meeting,
            };
            let answer = reader.answer(term, question);
            cite!(
                reader,
                "same_heads",
                term,
                (within, meeting),
                function_of(head, answer)
            );
            answer
        })
    }

    pub(super) fn answer(&mut self, term: &Term, question: Question) -> Id {
        self.begin();
        let answer = self.by_shape(term, question);
        conclude!(self, "reads_answer", term, question, answer);
        answer
    }

    /// Asks the plainest question that has the same answer for a term of this shape.
    fn by_shape(&mut self, term: &Term, question: Question) -> Id {
        let head = question.head;
        let allowed = self.allowed(question);
        match self.shapes.of(term) {
            0 => {
                cite!(self, "answer_of_nothing", term, question);
                Id::FALSE
            }
            FACT => {
                cite!(self, "answer_of_interp", term, question);
                if question.meeting.is_some() {
                    return Id::FALSE;
                }
                let empty = self.logic.empty_set();
                self.remembered(term, Question::within(head, empty))
            }
            LOOP => {
                cite!(self, "answer_of_test", term, question);
                let is_allowed = self.logic.member(head, allowed);
                let all = self.logic.all_atoms();
                let has_the_loop = self.remembered(term, Question::within(head, all));
                self.logic.and(has_the_loop, is_allowed)
            }
            shape if shape & FACT == 0 && allowed == self.logic.empty_set() => {
                cite!(self, "answer_without_atoms", term, question);
                Id::FALSE
            }
            EDGE | SINGLE => {
                cite!(self, "answer_of_relation", term, question);
                self.remembered(term, Question::within(head, allowed))
            }
            _ => self.remembered(term, question),
        }
    }

    fn remembered(&mut self, term: &Term, question: Question) -> Id {
        let key = (self.logic.program(term), question, self.undecided);
        self.begin();
        let answer = match self.answers.get(&key) {
            Some(&known) => known,
            None => self.nested(|reader| reader.by_operator(term, question)),
        };
        self.answers.insert(key, answer);
        conclude!(self, "reads_answer", term, question, answer);
        answer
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
            cite!(self, "answer_by_scheme", term, same, question);
            return self.answer(&same, question);
        }
        match (term.operator(), term.arguments()) {
            (Some(Operator::Union), [p, r]) => {
                cite!(self, "answer_of_union", p, r, question);
                let in_p = self.answer(p, question);
                let in_r = self.answer(r, question);
                self.logic.or(in_p, in_r)
            }
            (Some(Operator::Compose), [p, r]) => self.of_composition(p, r, question),
            (Some(Operator::BodyUnion), [p, r]) => self.of_body_union(p, r, question),
            (Some(Operator::BodyOr), [p]) => self.of_body_or(p, question),
            // Each body includes a minimal one.
            (Some(Operator::Reduce), [p]) if question.meeting.is_none() => {
                cite!(self, "answer_of_reduce", p, question.within, question.head);
                self.answer(p, question)
            }
            _ if term.is_fixed_point() => self.of_fixed_point(term, question),
            _ if term.variable().is_some() => self
                .of_iterate(term, question)
                .unwrap_or_else(|| self.as_it_stands(term, question)),
            _ => self.some(Sort::Set, |reader, body| {
                let rule = reader.rule(term, question.head, body);
                let definition = reader.definition(rule).unwrap_or(rule);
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
    pub(super) fn as_it_stands(&mut self, term: &Term, question: Question) -> Id {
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
            let as_a_pair =
                self.for_a_pair(term, question, |reader, body| reader.rule(term, head, body));
            return self.logic.or(as_a_fact, as_a_pair);
        }
        if question.meeting.is_none() {
            cite!(self, "answer_is_image", term, question.within, head);
            let image = self.logic.make(Node::Image(program, question.within));
            return self.logic.member(head, image);
        }
        self.with_variable(Sort::Set, |reader, body| {
            let rule = reader.rule(term, head, body);
            let fits = reader.fits(body, question);
            let fits = reader.read(fits);
            let both = reader.logic.and(rule, fits);
            reader.note_opened(body, both);
            reader.with_its_quantifier(body, both)
        })
    }

    /// For a Krom term: that it has some body of one atom which the question allows. `holds` says when it has a given one.
    pub(super) fn for_a_pair(
        &mut self,
        term: &Term,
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
        let shape = self.shapes.of(term);
        cite!(self, "answer_of_krom", term, question);
        if shape & FACT == 0 {
            cite!(self, "image_without_facts", term, question.head);
        }
        match (shape & SINGLE, self.logic.only_member(allowed)) {
            (0, _) => {
                cite!(self, "pair_of_interp", term, question);
                Id::FALSE
            }
            (LOOP, _) => {
                cite!(self, "pair_of_loops", term, question);
                for_the_atom(self, question.head)
            }
            (_, Some(atom)) => {
                cite!(self, "pair_with_atom", term, question, atom);
                for_the_atom(self, atom)
            }
            _ => self.some(Sort::Atom, for_the_atom),
        }
    }

    /// The same question to P, about the heads that have such a body in R.
    fn of_composition(&mut self, p: &Term, r: &Term, question: Question) -> Id {
        let meeting = question
            .meeting
            .map(|_| self.heads(r, question.within, question.meeting));
        let within = match meeting {
            // A body of one atom that meets the one set lies within the other.
            Some(meeting) if self.shapes.of(p) & WIDE == 0 => {
                cite!(self, "answer_of_krom_compose", p, r, question, meeting);
                self.logic.all_atoms()
            }
            _ => {
                let within = self.image(r, question.within);
                cite!(
                    self,
                    "answer_of_compose",
                    p,
                    r,
                    question,
                    within,
                    meeting.unwrap_or_else(|| self.logic.all_atoms())
                );
                within
            }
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
        cite!(self, "answer_of_bunion", p, r, question);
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
        cite!(self, "answer_of_bor", p, question);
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
}
