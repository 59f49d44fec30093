//! Removing quantifiers. Each function here gives a formula that is equivalent to "for some value of the variable".
//!
//! The main rule is Ackermann's lemma. If the formula says that X lies within U, and all else that it says stays true
//! when X grows, then X may as well be U. If U mentions X, it may as well be the greatest fixed point of U. The same
//! holds with lower bounds and the least fixed point. So "in all models that include B" becomes the least such model.

use super::bounds::{Bound, Side};
use super::journal::{Argument, cite, conclude, function_of};
use super::shape::WIDE;
use super::{Question, Reader};
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::formula::Polarity;
use crate::scheme::Term;

/// How many quantifiers and disjunctions a set's quantifier is moved through, in the hope that it then goes.
const MOST_MOVES: usize = 4;

/// What a formula says of a set: its conjuncts, and each as a bound if it is one.
struct Said {
    set: Id,
    formula: Id,
    conjuncts: Vec<Id>,
    bounds: Vec<Option<Bound>>,
}

impl Reader<'_> {
    /// `formula` gives what is said of the variable, already read.
    pub(super) fn some(&mut self, sort: Sort, formula: impl FnOnce(&mut Self, Id) -> Id) -> Id {
        self.with_variable(sort, |reader, variable| {
            let outer = reader.undecided;
            if sort == Sort::Set {
                reader.undecided |= reader.logic.free(variable);
            }
            let formula = formula(reader, variable);
            reader.note_opened(variable, formula);
            let reading = reader.for_some(variable, formula);
            reader.undecided = outer;
            reading
        })
    }

    pub(super) fn for_some(&mut self, variable: Id, formula: Id) -> Id {
        self.begin();
        let reading = self.with_conjuncts_outside(variable, formula);
        self.conclude_for_some(variable, formula, reading);
        reading
    }

    fn conclude_for_some(&mut self, variable: Id, formula: Id, reading: Id) {
        let sort = self.logic.sort(variable);
        conclude!(
            self,
            "reads_some",
            sort,
            function_of(variable, formula),
            reading
        );
    }

    /// The conjuncts that do not mention the variable go outside its quantifier.
    fn with_conjuncts_outside(&mut self, variable: Id, formula: Id) -> Id {
        let conjuncts = self.logic.conjuncts(formula);
        if conjuncts.iter().any(|&one| conjuncts.contains(&!one)) {
            self.note_opened(variable, Id::FALSE);
            return Id::FALSE;
        }
        let (inside, outside): (Vec<Id>, Vec<Id>) = conjuncts
            .into_iter()
            .partition(|&one| self.logic.mentions(one, variable));
        if inside.is_empty() {
            return formula;
        }
        let whole = if outside.is_empty() {
            formula
        } else {
            self.logic.all(&inside)
        };
        let reading = self.nested(|reader| {
            let reading = match reader.logic.sort(variable) {
                Sort::Atom => reader.without_the_atom(variable, whole, &inside),
                Sort::Set => reader.for_some_set(variable, whole),
                _ => None,
            };
            reading.unwrap_or_else(|| reader.with_its_quantifier(variable, whole))
        });
        let outside = self.logic.all(&outside);
        if outside != Id::TRUE {
            cite!(
                self,
                "some_outside",
                self.logic.sort(variable),
                function_of(variable, formula),
                function_of(variable, whole),
                outside
            );
        }
        self.logic.and(outside, reading)
    }

    pub(super) fn with_its_quantifier(&mut self, variable: Id, formula: Id) -> Id {
        let body = self.logic.closed_over(formula, variable);
        !self.logic.make(Node::All(self.logic.sort(variable), !body))
    }

    fn put(&mut self, conjuncts: &[Id], variable: Id, value: Id) -> Id {
        let whole = self.logic.all(conjuncts);
        let instance = self.logic.exchanged(whole, variable, value);
        self.read(instance)
    }

    /// The quantifier goes where the formula says which atom it is.
    fn without_the_atom(&mut self, atom: Id, formula: Id, conjuncts: &[Id]) -> Option<Id> {
        if let Some(value) = conjuncts.iter().find_map(|&one| self.other_side(one, atom)) {
            cite!(
                self,
                "some_one_value",
                Sort::Atom,
                function_of(atom, formula),
                value
            );
            return Some(self.put(conjuncts, atom, value));
        }
        if let &[only] = conjuncts
            && let (Node::Iff(left, right), true) = (self.logic.node(only), only.is_negated())
            && let [Some(left), Some(right)] = [left, right].map(|one| self.other_side(one, atom))
        {
            // Two sets of one atom differ.
            cite!(self, "some_other_atom", left, right);
            return Some(!self.logic.equal(left, right));
        }
        let says_which = |case: &Id| {
            let mut parts = self.logic.conjuncts(*case).into_iter();
            parts.any(|one| self.other_side(one, atom).is_some())
        };
        let has_such_a_case = |&one: &Id| self.logic.disjuncts(one).iter().any(says_which);
        let place = conjuncts.iter().position(has_such_a_case)?;
        self.case_by_case(atom, formula, place, |reader, case| {
            Some(reader.for_some(atom, case))
        })
    }

    /// What the formula says that the atom is.
    fn other_side(&self, equation: Id, atom: Id) -> Option<Id> {
        match self.logic.node(equation) {
            _ if equation.is_negated() => None,
            Node::Is(own, other) | Node::Is(other, own) if own == atom => Some(other),
            _ => None,
        }
    }

    /// The disjunction of what `read` makes of the conjunction, with each case of one conjunct in that one's place.
    fn case_by_case(
        &mut self,
        variable: Id,
        formula: Id,
        place: usize,
        read: impl Fn(&mut Self, Id) -> Option<Id>,
    ) -> Option<Id> {
        let sort = self.logic.sort(variable);
        let conjuncts = self.logic.conjuncts(formula);
        let mut whole = Id::FALSE;
        for case in self.logic.disjuncts(conjuncts[place]) {
            let case = self.with_conjunct(&conjuncts, place, case);
            let reading = read(self, case)?;
            cite!(
                self,
                "some_in_case",
                sort,
                function_of(variable, formula),
                function_of(variable, case),
                variable
            );
            whole = self.logic.or(whole, reading);
        }
        cite!(
            self,
            "some_in_cases",
            sort,
            function_of(variable, formula),
            whole
        );
        Some(whole)
    }

    fn with_conjunct(&mut self, conjuncts: &[Id], place: usize, new: Id) -> Id {
        let mut conjuncts = conjuncts.to_vec();
        conjuncts[place] = new;
        self.logic.all(&conjuncts)
    }

    /// If the quantifier does not go at once, the rules that have the set as their body are read, and it is tried again.
    fn for_some_set(&mut self, set: Id, formula: Id) -> Option<Id> {
        if let Some(reading) = self.without_the_set(set, formula, MOST_MOVES) {
            return Some(reading);
        }
        if let Some(weaker) = self.with_any_superset(set, formula) {
            return Some(self.for_some(set, weaker));
        }
        if self.undecided & self.logic.free(set) == 0 {
            return None;
        }
        self.undecided &= !self.logic.free(set);
        let formula = self.read(formula);
        self.note_opened(set, formula);
        Some(self.for_some(set, formula))
    }

    /// `moves` is how often its quantifier may be moved further in.
    pub(super) fn without_the_set(&mut self, set: Id, formula: Id, moves: usize) -> Option<Id> {
        if !self.logic.mentions(formula, set) {
            return Some(formula);
        }
        self.begin();
        let reading = self.by_its_bounds(set, formula, moves);
        match reading {
            Some(reading) => self.conclude_for_some(set, formula, reading),
            None => self.abandon(),
        }
        reading
    }

    fn by_its_bounds(&mut self, set: Id, formula: Id, moves: usize) -> Option<Id> {
        let conjuncts = self.logic.conjuncts(formula);
        let bounds: Vec<Option<Bound>> =
            conjuncts.iter().map(|&one| self.bound(one, set)).collect();
        if let Some(value) = self.only_value(set, &bounds) {
            cite!(self, "bounds_meet", set, value);
            cite!(
                self,
                "some_one_value",
                Sort::Set,
                function_of(set, formula),
                value
            );
            return Some(self.put(&conjuncts, set, value));
        }
        let said = Said {
            set,
            formula,
            conjuncts,
            bounds,
        };
        self.as_a_question(&said)
            .or_else(|| self.by_ackermann(&said, Side::Upper))
            .or_else(|| self.by_ackermann(&said, Side::Lower))
            .or_else(|| self.further_in(&said, moves.checked_sub(1)?))
    }

    /// A set that is both an upper and a lower bound.
    fn only_value(&mut self, set: Id, bounds: &[Option<Bound>]) -> Option<Id> {
        let on = |side: Side, extreme: Id| {
            let stated = bounds.iter().flatten();
            let stated = stated.filter(move |bound| [side, Side::Both].contains(&bound.side));
            stated.map(|bound| bound.set).chain([extreme])
        };
        let lower: Vec<Id> = on(Side::Lower, self.logic.empty_set()).collect();
        on(Side::Upper, self.logic.all_atoms())
            .find(|value| lower.contains(value) && !self.logic.mentions(*value, set))
    }

    /// The place of the conjunct that says that the set is a body, with its program and its head.
    fn guard(&self, set: Id, conjuncts: &[Id]) -> Option<(usize, Term, Id)> {
        conjuncts
            .iter()
            .enumerate()
            .find_map(|(place, &one)| match self.logic.node(one) {
                Node::Has(program, head, body) if body == set && !one.is_negated() => {
                    Some((place, self.logic.term(program).clone(), head))
                }
                _ => None,
            })
    }

    /// The set is a body, lies within some sets, and perhaps meets one.
    fn as_a_question(&mut self, said: &Said) -> Option<Id> {
        let &Said {
            set,
            formula,
            ref conjuncts,
            ref bounds,
        } = said;
        let (guard, term, head) = self.guard(set, conjuncts)?;
        let mut question = Question::within(head, self.logic.all_atoms());
        let mut rest = Vec::new();
        for (place, &conjunct) in conjuncts.iter().enumerate() {
            if place == guard {
                continue;
            } else if !self.logic.mentions(conjunct, set) {
                rest.push(conjunct);
            } else if let Some(bound) = bounds[place].filter(|own| self.is_plain(*own, set)) {
                cite!(self, "bounds_above", set, question.within, bound.set);
                question.within = self.logic.combine([question.within, bound.set], Logic::and);
                rest.push(bound.rest);
            } else {
                let denied = self
                    .bound(!conjunct, set)
                    .filter(|own| self.is_plain(*own, set))?;
                // An undecided set would be buried in the answer, where it could no longer be removed.
                let is_settled = self.logic.free(denied.set) & self.undecided == 0;
                if question.meeting.is_some() || denied.rest != Id::TRUE || !is_settled {
                    return None;
                }
                question.meeting = Some(self.logic.complement(denied.set));
            }
        }
        cite!(
            self,
            "some_body",
            term,
            question,
            function_of(set, formula),
            self.logic.all(&rest)
        );
        rest.insert(0, self.answer(&term, question));
        Some(self.logic.all(&rest))
    }

    /// Whether it is an upper bound that says nothing else of the set.
    fn is_plain(&self, bound: Bound, set: Id) -> bool {
        bound.side == Side::Upper
            && !self.logic.mentions(bound.set, set)
            && !self.logic.mentions(bound.rest, set)
    }

    fn by_ackermann(&mut self, said: &Said, side: Side) -> Option<Id> {
        let &Said {
            set,
            formula,
            ref conjuncts,
            ref bounds,
        } = said;
        let is_upper = side == Side::Upper;
        let can_be_lost = |polarity: Polarity| {
            if is_upper {
                polarity.may_shrink
            } else {
                polarity.may_grow
            }
        };
        let mut limit = self
            .logic
            .make(Node::Collect(Id::TRUE.negated_if(!is_upper)));
        let mut rest = Vec::new();
        for (&conjunct, bound) in conjuncts.iter().zip(bounds) {
            if !can_be_lost(self.logic.polarity(conjunct, set)) {
                rest.push(conjunct);
                continue;
            }
            let bound = bound.filter(|bound| bound.side == side)?;
            if self.logic.polarity(bound.set, set).may_shrink
                || can_be_lost(self.logic.polarity(bound.rest, set))
            {
                return None;
            }
            let together = if is_upper { Logic::and } else { Logic::or };
            let theorem = if is_upper {
                "bounds_above"
            } else {
                "bounds_below"
            };
            cite!(self, theorem, set, limit, bound.set);
            limit = self.logic.combine([limit, bound.set], together);
            rest.push(bound.rest);
        }
        let value = self.fixed_point(!is_upper, set, limit);
        let theorem = if is_upper {
            "ackermann_upper"
        } else {
            "ackermann_lower"
        };
        cite!(
            self,
            theorem,
            function_of(set, formula),
            function_of(set, self.logic.all(&rest)),
            function_of(set, limit),
            value
        );
        Some(self.put(&rest, set, value))
    }

    /// Moves the quantifier into a `some` or into the cases of a disjunction, if it goes there.
    fn further_in(&mut self, said: &Said, moves: usize) -> Option<Id> {
        let &Said {
            set,
            formula,
            ref conjuncts,
            ..
        } = said;
        let inside = |reader: &mut Self, formula| reader.without_the_set(set, formula, moves);
        (0..conjuncts.len()).find_map(|place| match self.logic.node(conjuncts[place]) {
            _ if !conjuncts[place].is_negated() || !self.logic.mentions(conjuncts[place], set) => {
                None
            }
            Node::And(..) => self.case_by_case(set, formula, place, inside),
            Node::All(sort, body) => self.with_variable(sort, |reader, other| {
                let opened = !reader.logic.substitute(body, 0, other);
                let inner = reader.with_conjunct(conjuncts, place, opened);
                let reading = inside(reader, inner)?;
                cite!(
                    reader,
                    "some_further_in",
                    sort,
                    function_of(set, formula),
                    function_of(set, reader.with_conjunct(conjuncts, place, Id::TRUE)),
                    Argument::Function(vec![set, other], opened),
                    Argument::Function(vec![set, other], inner),
                    function_of(other, reading),
                );
                Some(reader.for_some(other, reading))
            }),
            _ => None,
        })
    }

    /// If all else stays true when the set shrinks, then "is a body" may be read as "includes a body".
    fn with_any_superset(&mut self, set: Id, formula: Id) -> Option<Id> {
        let conjuncts = self.logic.conjuncts(formula);
        let (guard, term, head) = self.guard(set, &conjuncts)?;
        let rest = self.with_conjunct(&conjuncts, guard, Id::TRUE);
        // Short bodies are better read atom by atom.
        if self.shapes.of(&term) & WIDE == 0 || self.logic.polarity(rest, set).may_grow {
            return None;
        }
        let includes_a_body = self.answer(&term, Question::within(head, set));
        let weaker = self.with_conjunct(&conjuncts, guard, includes_a_body);
        cite!(
            self,
            "some_superset",
            term,
            head,
            function_of(set, formula),
            function_of(set, weaker),
            function_of(set, rest)
        );
        Some(weaker)
    }
}
