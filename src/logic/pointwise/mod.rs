//! The pointwise reading of a statement: a formula about single atoms, with fixed points of sets of atoms.
//!
//! Much of what is asked of a program is one question: has this head a body within this set? For `P * R` that is the
//! same question to P, about the set of the heads that have such a body in R. So no family of bodies is needed, a
//! fixed point of programs becomes one of sets, and a Krom program becomes a relation between atoms.
//!
//! This file reads a statement. `question` asks a term, and `shape` tells which plainer question would do.

mod question;
mod shape;
#[cfg(feature = "internal-tests")]
mod tests;

use self::question::{Asker, Question};
pub(crate) use self::shape::sorts_of;
use self::shape::{EDGE, FACT, LOOP, Shapes, WIDE, narrowed_by};
use super::{Id, Logic, Node, Sort};
use crate::operator::Predicate;
use crate::scheme::{Statement, Term};

/// Whether the reading of other statements may depend on this one.
pub(crate) fn gives_a_sort(statement: &Statement) -> bool {
    statement
        .halves()
        .iter()
        .any(|half| narrowed_by(half).is_some())
}

impl Logic {
    /// A formula that is true just if the statement is, where the assumptions hold. `None` if it has no such reading.
    pub fn pointwise(&mut self, statement: &Statement, assumptions: &[Statement]) -> Option<Id> {
        let mut asker = Asker::new(self, Shapes::assuming(assumptions));
        let halves: Vec<Id> = statement
            .halves()
            .iter()
            .map(|half| asker.statement(half))
            .collect::<Option<_>>()?;
        Some(
            halves
                .into_iter()
                .fold(Id::TRUE, |whole, half| self.and(whole, half)),
        )
    }

    /// A formula that follows from the assumption: what can be read of it, and that an inclusion is a subsumption.
    pub fn pointwise_consequence(
        &mut self,
        assumption: &Statement,
        assumptions: &[Statement],
    ) -> Id {
        let mut asker = Asker::new(self, Shapes::assuming(assumptions));
        let mut parts = Vec::new();
        for half in assumption.halves() {
            parts.extend(asker.statement(&half));
            if half.predicate == Predicate::Subset && asker.shapes.of(&half.terms[0]) & WIDE != 0 {
                parts.extend(asker.statement(&Statement {
                    predicate: Predicate::Below,
                    ..half
                }));
            }
        }
        parts
            .into_iter()
            .fold(Id::TRUE, |whole, part| self.and(whole, part))
    }
}

impl Asker<'_> {
    fn statement(&mut self, Statement { predicate, terms }: &Statement) -> Option<Id> {
        let shape = self.shapes.of(terms.first()?);
        match (predicate, &terms[..]) {
            (Predicate::Krom, _) if shape & WIDE == 0 => Some(Id::TRUE),
            (Predicate::Interpretation, _) if shape & !FACT == 0 => Some(Id::TRUE),
            (Predicate::Subset, [part, whole]) => {
                self.for_each_rule(part, |asker, head, body| asker.has(whole, head, body))
            }
            (Predicate::Below, [part, whole]) if shape & WIDE == 0 || part.variable().is_some() => {
                self.for_each_rule(part, |asker, head, within| {
                    asker.answer(whole, Question::within(head, within))
                })
            }
            (Predicate::Below, [part, whole]) => self.for_no_head_and_set(|asker, head, within| {
                let question = Question::within(head, within);
                let premise = asker.answer(part, question)?;
                let conclusion = asker.answer(whole, question)?;
                Some(asker.logic.and(premise, !conclusion))
            }),
            _ => None,
        }
    }

    fn for_no_head_and_set(
        &mut self,
        fault: impl FnOnce(&mut Self, Id, Id) -> Option<Id>,
    ) -> Option<Id> {
        let exists = self.some(Sort::Atom, |asker, head| {
            let head = asker.logic.shift(head, 0, 1);
            asker.some(Sort::Set, |asker, set| fault(asker, head, set))
        });
        exists.map(|exists| !exists)
    }

    /// That something holds of the head and the body of each rule, said for each kind of body that the term can have.
    fn for_each_rule(
        &mut self,
        term: &Term,
        holds: impl Fn(&mut Self, Id, Id) -> Option<Id>,
    ) -> Option<Id> {
        let shape = self.shapes.of(term);
        let fault = |asker: &mut Self, head: Id, body: Id| {
            let premise = asker.has(term, head, body)?;
            let conclusion = holds(asker, head, body)?;
            Some(asker.logic.and(premise, !conclusion))
        };
        if shape & WIDE != 0 {
            return self.for_no_head_and_set(fault);
        }
        let empty = self.logic.make(Node::Collect(Id::FALSE));
        let in_a_fact = if shape & FACT == 0 {
            Id::FALSE
        } else {
            self.some(Sort::Atom, |asker, head| fault(asker, head, empty))?
        };
        let in_a_pair = self.some(Sort::Atom, |asker, head| {
            let with_atom = |asker: &mut Self, head: Id, atom: Id| {
                let body = asker.logic.singleton(atom);
                fault(asker, head, body)
            };
            match shape & (LOOP | EDGE) {
                0 => Some(Id::FALSE),
                LOOP => with_atom(asker, head, head),
                _ => {
                    let head = asker.logic.shift(head, 0, 1);
                    asker.some(Sort::Atom, |asker, atom| with_atom(asker, head, atom))
                }
            }
        })?;
        Some(self.logic.and(!in_a_fact, !in_a_pair))
    }
}
