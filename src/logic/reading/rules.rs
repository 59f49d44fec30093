//! The formula that says whether a term has a given rule.

use super::journal::{Argument, Entry, cite, conclude, note};
use super::shape::{ANY, EDGE, FACT, WIDE};
use super::{Kinds, Question, Reader};
use crate::logic::{Id, Node, Sort};
use crate::operator::Operator;
use crate::scheme::Term;

impl Reader<'_> {
    pub(super) fn has(&mut self, term: &Term, head: Id, body: Id) -> Id {
        self.begin();
        let reading = self.read_rule(term, head, body);
        conclude!(self, "reads_rule", term, head, body, reading);
        reading
    }

    fn read_rule(&mut self, term: &Term, head: Id, body: Id) -> Id {
        let rule = self.rule(term, head, body);
        let is_variable = matches!(self.logic.node(body), Node::Free(..));
        if is_variable && self.logic.free(body) & self.undecided != 0 {
            return rule;
        }
        if let Some(same) = term.by_scheme() {
            note!(self, Entry::Definition(rule));
            return self.nested(|reader| reader.has(&same, head, body));
        }
        if let Some(reading) = self.by_questions(term, head, body) {
            return reading;
        }
        match (term.operator(), term.arguments()) {
            (Some(Operator::Compose), [p, r]) => {
                let reading = self.in_composition(p, r, head, body);
                reading.unwrap_or(rule)
            }
            _ if term.is_fixed_point() => rule,
            _ => match self.definition(rule) {
                Some(definition) => self.read(definition),
                None => rule,
            },
        }
    }

    pub(super) fn definition(&mut self, rule: Id) -> Option<Id> {
        let definition = self.logic.definition(rule)?;
        note!(self, Entry::Definition(rule));
        Some(definition)
    }

    /// That the term has the rule, with nothing read.
    pub(super) fn rule(&mut self, term: &Term, head: Id, body: Id) -> Id {
        let program = self.logic.program(term);
        self.logic.make(Node::Has(program, head, body))
    }

    /// Where the body is short, or the term has all supersets of its bodies, having it is the answer to a question.
    fn by_questions(&mut self, term: &Term, head: Id, body: Id) -> Option<Id> {
        if !self.has_its_own_answers(term) {
            return None;
        }
        let shape = self.shapes.of(term);
        let empty = self.logic.empty_set();
        if body == empty {
            cite!(self, "rule_is_fact", term, head);
            return Some(self.answer(term, Question::within(head, body)));
        }
        if self.is_up_closed(term) {
            cite!(self, "rule_with_supersets", term, head, body);
            return Some(self.answer(term, Question::within(head, body)));
        }
        let member = self.logic.only_member(body);
        if let Some(atom) = member.filter(|_| shape & WIDE == 0 || term.variable().is_none()) {
            return Some(self.has_the_pair(term, head, atom));
        }
        if shape & WIDE != 0 {
            return None;
        }
        cite!(self, "rule_of_krom", term, head, body);
        let is_empty = self.is_equal(body, empty);
        let has_the_fact = self.answer(term, Question::within(head, empty));
        let as_a_fact = self.logic.and(is_empty, has_the_fact);
        let as_a_pair = self.some(Sort::Atom, |reader, atom| {
            let single = reader.logic.singleton(atom);
            let is_single = reader.is_equal(body, single);
            let has_the_pair = reader.has_the_pair(term, head, atom);
            reader.logic.and(is_single, has_the_pair)
        });
        Some(self.logic.or(as_a_fact, as_a_pair))
    }

    fn is_equal(&mut self, left: Id, right: Id) -> Id {
        let equation = self.logic.equal(left, right);
        self.read(equation)
    }

    /// That the term has the rule `head :- atom`.
    fn has_the_pair(&mut self, term: &Term, head: Id, atom: Id) -> Id {
        cite!(self, "rule_is_pair", term, head, atom);
        let within = self.logic.singleton(atom);
        let meeting = self.logic.all_atoms();
        self.answer(term, Question::within(head, within).meeting(meeting))
    }

    /// A composition needs no family if the first factor is Krom, or if the second only lets some atoms through.
    fn in_composition(&mut self, p: &Term, r: &Term, head: Id, body: Id) -> Option<Id> {
        let empty = self.logic.empty_set();
        if self.shapes.of(p) & WIDE == 0 {
            cite!(self, "rule_of_krom_compose", p, r, head, body);
            let is_empty = self.is_equal(body, empty);
            let has_the_fact = self.has(p, head, empty);
            let by_a_fact = self.logic.and(is_empty, has_the_fact);
            let by_a_pair = self.some(Sort::Atom, |reader, atom| {
                let single = reader.logic.singleton(atom);
                let first = reader.has(p, head, single);
                let second = reader.has(r, atom, body);
                reader.logic.and(first, second)
            });
            return Some(self.logic.or(by_a_fact, by_a_pair));
        }
        if self.shapes.of(r) & (FACT | EDGE | WIDE) != 0 {
            return None;
        }
        let all = self.logic.all_atoms();
        let let_through = self.image(r, all);
        cite!(self, "rule_of_compose_test", p, r, head, body, let_through);
        let fits = self.logic.subset(body, let_through);
        let fits = self.read(fits);
        let in_p = self.has(p, head, body);
        Some(self.logic.and(in_p, fits))
    }

    /// Whether the form of its definition shows that each superset of a body is a body too.
    pub fn is_up_closed(&mut self, term: &Term) -> bool {
        let shape = self.shapes.of(term);
        if term.variable().is_some() || shape & WIDE == 0 {
            return false;
        }
        let Some(start) = term.first_iterate() else {
            return !self.has_its_own_answers(term) && self.grows_with_the_body(term);
        };
        // A fixed point is a value of its step.
        let any_program = self.shapes.variable_outside(term, Kinds(ANY));
        let Some(value) = term.next_iterate(&any_program) else {
            return false;
        };
        let is_up_closed = self.grows_with_the_body(&value);
        if is_up_closed {
            cite!(
                self,
                "supersets_of_limit",
                start,
                Argument::Step(any_program, value),
                term
            );
        }
        is_up_closed
    }

    fn grows_with_the_body(&mut self, term: &Term) -> bool {
        self.with_variable(Sort::Atom, |reader, head| {
            reader.with_variable(Sort::Set, |reader, body| {
                let rule = reader.nested(|reader| reader.has(term, head, body));
                let grows = !reader.logic.polarity(rule, body).may_shrink;
                if grows {
                    cite!(
                        reader,
                        "supersets_by_form",
                        term,
                        Argument::Function(vec![head, body], rule)
                    );
                }
                grows
            })
        })
    }
}
