//! The answer to a question about a fixed point of programs, as a fixed point of sets.

use super::journal::{Argument, Entry, cite, instance, note};
use super::shape::{SINGLE, WIDE};
use super::{Question, Reader};
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::Operator;
use crate::scheme::Term;

/// A fixed point whose step is being read.
#[derive(Clone)]
pub(super) struct Iterate {
    /// Stands for the last iterate in the step.
    program: Term,
    /// Its head does not matter.
    question: Question,
    /// A free set, for the heads whose answer in the last iterate is yes.
    heads: Id,
    /// Another, for those whose answer is yes if the body need meet no set.
    image: Id,
}

impl Reader<'_> {
    pub(super) fn of_fixed_point(&mut self, limit: &Term, question: Question) -> Id {
        if let Some(heads) = self.as_a_fixed_point_of_sets(limit, question) {
            return self.logic.member(question.head, heads);
        }
        let is_one_column = self.logic.only_member(question.within).is_some();
        if self.shapes.of(limit) != SINGLE || is_one_column {
            return self.as_it_stands(limit, question);
        }
        // A relation may yet be read for one body at a time.
        self.for_a_pair(limit, question, |reader, body| {
            if let Some(atom) = reader.logic.only_member(body) {
                cite!(reader, "answer_for_atom", limit, question.head, atom);
            }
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
            reader.with_variable(Sort::Set, |reader, image| {
                let iterate = Iterate {
                    program,
                    question,
                    heads,
                    image,
                };
                reader.iterates.push(iterate.clone());
                let next = reader.heads(&step, question.within, question.meeting);
                reader.iterates.pop();
                let is_monotone = [heads, image]
                    .iter()
                    .all(|&set| !reader.logic.polarity(next, set).may_shrink);
                if !is_monotone || reader.speaks_of(next, &iterate.program) {
                    return None;
                }
                reader.limit_of_sets(limit, step, iterate, next)
            })
        })
    }

    /// `next` has the heads whose answer is yes after the step.
    fn limit_of_sets(
        &mut self,
        limit: &Term,
        step: Term,
        iterate: Iterate,
        next: Id,
    ) -> Option<Id> {
        let Iterate {
            program,
            question,
            heads,
            image,
        } = iterate;
        // The answer without `meeting` does not depend on that with it, so its own limit can stand here.
        let last_image = if self.logic.mentions(next, image) {
            self.image(limit, question.within)
        } else {
            cite!(self, "heads_are_image", limit, question.within);
            let program = self.logic.program(limit);
            self.logic.make(Node::Image(program, question.within))
        };
        let function = self.logic.exchanged(next, image, last_image);
        let shape = Argument::Shape(self.shapes.kinds(limit));
        let step = Argument::Step(program, step);
        let next = Argument::Function(vec![heads, image], next);
        if !limit.is_greatest_fixed_point() {
            let least = self.fixed_point(true, heads, function);
            cite!(
                self,
                "answer_of_lfp",
                shape,
                step,
                limit,
                question,
                next,
                last_image,
                least
            );
            return Some(least);
        }
        let start = limit.first_iterate()?;
        let bound = self.heads(&start, question.within, question.meeting);
        let function = self.logic.combine([bound, function], Logic::and);
        let greatest = self.fixed_point(false, heads, function);
        cite!(
            self,
            "answer_of_gfp",
            shape,
            step,
            limit,
            question,
            next,
            last_image,
            greatest,
            start,
            bound
        );
        Some(greatest)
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
    pub(super) fn of_iterate(&mut self, variable: &Term, question: Question) -> Option<Id> {
        let iterate = self.iterates.iter().find(|own| own.program == *variable)?;
        let own = Question {
            head: question.head,
            ..iterate.question
        };
        let heads = if own == question {
            iterate.heads
        } else if own.without_meeting() == question {
            iterate.image
        } else {
            return None;
        };
        let bodies = (question.within, question.meeting);
        note!(
            self,
            Entry::Supposed(instance!("reads_heads", variable, bodies, heads))
        );
        cite!(self, "answer_of_iterate", variable, question, heads);
        Some(self.logic.member(question.head, heads))
    }
}

fn includes_unit(term: &Term) -> bool {
    match term.operator() {
        Some(Operator::Unit | Operator::Star) => true,
        Some(Operator::Union) => term.arguments().iter().any(includes_unit),
        _ => false,
    }
}
