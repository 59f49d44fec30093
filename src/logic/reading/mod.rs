//! The reading of a statement: programs as monotone maps on sets of atoms.
//!
//! Most of what is asked of a program is one question: has this head a body within this set? The heads that have are
//! the set's *image* `P[S]`. Since `(P * R)[S]` is `P[R[S]]`, no family of bodies is needed. A fixed point of programs becomes
//! one of sets, and a Krom program becomes a relation between atoms.
//!
//! The reading starts from the formula that the definitions give, and rewrites it from the inside out by rules of three kinds.
//! Each rule puts an equivalent formula for a formula.
//!
//! - `rules` says when a term has a given rule, and `questions` when it has a body within a set. `fixed_points` answers
//!   that for a fixed point.
//! - `quantifiers` removes quantifiers, by Ackermann's lemma above all. `bounds` finds the bounds that it needs.
//! - `shape` tells which kinds of body a term can have, and so which plainer question would do.
//! - `journal` records each rule that is used, with its theorem in Coq.
//!
//! No formula here has loose variables: a binder is opened with a free variable, and closed again afterwards.

mod bounds;
mod fixed_points;
pub(crate) mod journal;
mod quantifiers;
mod questions;
mod rules;
mod shape;
#[cfg(feature = "internal-tests")]
mod tests;

use rustc_hash::FxHashMap;

use self::fixed_points::Iterate;
use self::journal::{Argument, Entry, cite, conclude, function_of, note};
use self::questions::Question;
use self::shape::{FACT, SINGLE, WIDE, narrowed_by};
pub(crate) use self::shape::{Kinds, Shapes, sorts_of};
use super::{Id, Logic, Node, ProgramId, Sort};
use crate::operator::Predicate;
use crate::scheme::{Statement, Term};

/// The store has one bit for each variable.
const MOST_BINDERS: u8 = 56;
/// Keeps the walk within the stack.
const MOST_NESTING: usize = 300;

/// Whether the reading of other statements may depend on this one.
pub(crate) fn gives_a_sort(statement: &Statement) -> bool {
    statement
        .halves()
        .iter()
        .any(|half| narrowed_by(half).is_some())
}

/// Reads under some assumptions, of which it uses only the sorts. What is too large or too deep spoils the store.
pub(crate) struct Reader<'a> {
    logic: &'a mut Logic,
    shapes: Shapes,
    /// The fixed points whose steps are being read, outermost first.
    iterates: Vec<Iterate>,
    /// How many were begun.
    fixed_points: usize,
    /// The binders that are open.
    binders: u8,
    /// One bit for each open quantifier over sets that may yet be removed. A rule with such a body is not read before that.
    undecided: u64,
    nesting: usize,
    /// By a formula or a set, and those of its variables that are undecided.
    readings: FxHashMap<(Id, u64), Id>,
    answers: FxHashMap<(ProgramId, Question, u64), Id>,
    journal: Option<Vec<Entry>>,
}

impl<'a> Reader<'a> {
    pub fn new(logic: &'a mut Logic, assumptions: &[Statement]) -> Self {
        Self {
            logic,
            shapes: Shapes::assuming(assumptions),
            iterates: Vec::new(),
            fixed_points: 0,
            binders: 0,
            undecided: 0,
            nesting: 0,
            readings: FxHashMap::default(),
            answers: FxHashMap::default(),
            journal: None,
        }
    }

    /// For sets that have free variables up to this number.
    pub fn beside(mut self, variables: u8) -> Self {
        self.binders = variables.saturating_add(1);
        self
    }

    /// A formula that is true just if the statement is.
    pub fn statement(&mut self, statement: &Statement) -> Id {
        let halves = statement.halves();
        let halves: Vec<Id> = halves.iter().map(|half| self.half(half)).collect();
        self.logic.all(&halves)
    }

    /// A formula that follows from the statement: its reading, and what an inclusion says of images.
    pub fn consequences(&mut self, statement: &Statement) -> Id {
        let mut all = vec![self.statement(statement)];
        for Statement { predicate, terms } in statement.halves() {
            if matches!(predicate, Predicate::Subset | Predicate::Below)
                && (self.shapes.of(&terms[0]) | self.shapes.of(&terms[1])) & WIDE != 0
            {
                cite!(self, "subset_is_below", terms[0], terms[1]);
                all.push(self.has_smaller_images(&terms[0], &terms[1]));
            }
        }
        self.logic.all(&all)
    }

    /// `term[within]`
    pub fn image(&mut self, term: &Term, within: Id) -> Id {
        self.heads(term, within, None)
    }

    pub fn shape(&mut self, term: &Term) -> Kinds {
        self.shapes.kinds(term)
    }

    fn half(&mut self, half: &Statement) -> Id {
        self.begin();
        let reading = self.as_an_inclusion_of_images(half).unwrap_or_else(|| {
            let formula = self.logic.statement(half);
            self.read(formula)
        });
        conclude!(self, "reads_formula", half, reading);
        reading
    }

    /// An inclusion or a subsumption is read as an inclusion of images where it can be: those of the empty set if the left
    /// side has only facts, those of each atom if it has only pairs, and else those of each set.
    fn as_an_inclusion_of_images(&mut self, half: &Statement) -> Option<Id> {
        let (Predicate::Subset | Predicate::Below, [part, whole]) =
            (half.predicate, &half.terms[..])
        else {
            return None;
        };
        let is_subsumption = half.predicate == Predicate::Below;
        let shape = self.shapes.of(part);
        if shape & !FACT == 0 {
            cite!(self, "inclusions_of_interp", part, whole);
            let empty = self.logic.empty_set();
            Some(self.has_a_smaller_image(part, whole, empty))
        } else if shape & !SINGLE == 0 && (is_subsumption || self.shapes.of(whole) & FACT == 0) {
            if !is_subsumption {
                cite!(self, "subset_of_relation", part, whole);
            }
            Some(self.has_fewer_pairs(part, whole))
        } else if shape & WIDE != 0 && (is_subsumption || self.is_up_closed(whole)) {
            if !is_subsumption {
                cite!(self, "subset_with_supersets", part, whole);
            }
            Some(self.has_smaller_images(part, whole))
        } else {
            None
        }
    }

    fn has_fewer_pairs(&mut self, part: &Term, whole: &Term) -> Id {
        cite!(self, "below_of_relation", part, whole);
        !self.some(Sort::Atom, |reader, head| {
            reader.some(Sort::Atom, |reader, atom| {
                let question = Question::within(head, reader.logic.singleton(atom));
                let [part, whole] = [part, whole].map(|side| reader.answer(side, question));
                reader.logic.and(part, !whole)
            })
        })
    }

    fn has_smaller_images(&mut self, part: &Term, whole: &Term) -> Id {
        self.begin();
        cite!(self, "below_by_images", part, whole);
        let reading = self.with_variable(Sort::Set, |reader, set| {
            let fault = !reader.has_a_smaller_image(part, whole, set);
            reader.note_opened(set, fault);
            let without = reader.without_the_set(set, fault, 0);
            !without.unwrap_or_else(|| reader.with_its_quantifier(set, fault))
        });
        conclude!(self, "reads_below", part, whole, reading);
        reading
    }

    /// `part[set] <= whole[set]`
    fn has_a_smaller_image(&mut self, part: &Term, whole: &Term, set: Id) -> Id {
        let smaller = self.image(part, set);
        let larger = self.image(whole, set);
        cite!(self, "images_as_sets", part, whole, set, smaller, larger);
        let inclusion = self.logic.subset(smaller, larger);
        self.read(inclusion)
    }

    /// An equivalent formula, or an equal set.
    fn read(&mut self, id: Id) -> Id {
        let plain = id.unsigned();
        let key = (plain, self.undecided & self.logic.free(id));
        self.begin();
        let reading = match self.readings.get(&key) {
            Some(&known) => known,
            None => self.nested(|reader| reader.read_anew(plain)),
        };
        self.readings.insert(key, reading);
        if reading == plain {
            self.abandon();
        } else if self.logic.sort(id) == Sort::Set {
            conclude!(self, "reads_set", plain, reading);
        } else {
            conclude!(self, "reads_formula", plain, reading);
        }
        reading.negated_if(id.is_negated())
    }

    fn read_anew(&mut self, id: Id) -> Id {
        match self.logic.node(id) {
            Node::All(sort, body) => !self.some(sort, |reader, own| !reader.read_at(body, own)),
            Node::Collect(body) => self.collect(|reader, own| {
                let formula = reader.read_at(body, own);
                cite!(reader, "same_members", id, function_of(own, formula));
                formula
            }),
            Node::Least(step) => self.read_fixed_point(true, step),
            Node::Greatest(step) => self.read_fixed_point(false, step),
            Node::Has(program, head, written) => {
                let term = self.logic.term(program).clone();
                let body = self.read(written);
                cite!(self, "same_body", term, head, written, body);
                self.has(&term, head, body)
            }
            Node::Image(program, written) => {
                let term = self.logic.term(program).clone();
                let within = self.read(written);
                let image = self.image(&term, within);
                cite!(self, "same_image", term, written, within, image);
                image
            }
            Node::In(atom, written) => {
                let set = self.read(written);
                cite!(self, "same_member", written, set, atom);
                self.logic.member(atom, set)
            }
            node @ (Node::And(..) | Node::Iff(..)) => {
                let node = node.map(|child| self.read(child));
                self.logic.make(node)
            }
            _ => id,
        }
    }

    /// The reading of a binder's body, for this variable.
    fn read_at(&mut self, body: Id, variable: Id) -> Id {
        let opened = self.logic.substitute(body, 0, variable);
        self.read(opened)
    }

    fn read_fixed_point(&mut self, is_least: bool, body: Id) -> Id {
        self.with_variable(Sort::Set, |reader, own| {
            let step = reader.read_at(body, own);
            let point = reader.fixed_point(is_least, own, step);
            let theorem = if is_least {
                "same_least"
            } else {
                "same_greatest"
            };
            cite!(
                reader,
                theorem,
                Argument::Body(Sort::Set, body),
                function_of(own, step),
                point
            );
            point
        })
    }

    fn note_opened(&mut self, variable: Id, formula: Id) {
        note!(self, Entry::Opened { variable, formula });
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Id) -> Id {
        if self.nesting == MOST_NESTING || self.logic.is_unpaid() || self.logic.is_spoilt() {
            return self.logic.spoil();
        }
        self.nesting += 1;
        let reading = read(self);
        self.nesting -= 1;
        reading
    }

    /// Does some work with a variable that nothing at hand mentions. The result must not mention it either.
    fn with_variable<T>(&mut self, sort: Sort, work: impl FnOnce(&mut Self, Id) -> T) -> T {
        if self.binders >= MOST_BINDERS {
            self.logic.spoil();
        }
        let variable = self.logic.make(Node::Free(sort, self.binders));
        self.binders += 1;
        let result = work(self, variable);
        self.binders -= 1;
        result
    }

    /// The set of the atoms of which the formula is true.
    fn collect(&mut self, formula: impl FnOnce(&mut Self, Id) -> Id) -> Id {
        self.with_variable(Sort::Atom, |reader, atom| {
            let formula = formula(reader, atom);
            reader.set_of(atom, formula)
        })
    }

    fn set_of(&mut self, atom: Id, formula: Id) -> Id {
        let body = self.logic.closed_over(formula, atom);
        self.logic.make(Node::Collect(body))
    }

    /// The least or the greatest value of the variable that equals the step.
    fn fixed_point(&mut self, is_least: bool, variable: Id, step: Id) -> Id {
        if !self.logic.mentions(step, variable) {
            let theorem = if is_least {
                "least_of_constant"
            } else {
                "greatest_of_constant"
            };
            cite!(self, theorem, step);
            return step;
        }
        let step = self.logic.closed_over(step, variable);
        self.logic.make(if is_least {
            Node::Least(step)
        } else {
            Node::Greatest(step)
        })
    }
}
