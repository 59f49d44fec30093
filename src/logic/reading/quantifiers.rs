//! Removing quantifiers. Each function here gives a formula that is equivalent to "for some value of the variable".
//!
//! The main rule is Ackermann's lemma. If the formula says that X lies within U, and all else that it says stays true
//! when X grows, then X may as well be U. If U mentions X, it may as well be the greatest fixed point of U. The same
//! holds with lower bounds and the least fixed point. So "in all models that include B" becomes the least such model.

use super::shape::WIDE;
use super::{Question, Reader};
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::formula::Polarity;
use crate::scheme::Term;

/// How many quantifiers and disjunctions a set's quantifier is moved through, in the hope that it then goes.
const MOST_MOVES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Upper,
    Lower,
    Both,
}

/// A conjunct, as the bound on a set that it states and whatever else it says.
#[derive(Clone, Copy)]
struct Bound {
    side: Side,
    set: Id,
    rest: Id,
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
            let reading = reader.for_some(variable, formula);
            reader.undecided = outer;
            reading
        })
    }

    /// The conjuncts that do not mention the variable go outside its quantifier.
    fn for_some(&mut self, variable: Id, formula: Id) -> Id {
        let conjuncts = self.logic.conjuncts(formula);
        if conjuncts.iter().any(|&one| conjuncts.contains(&!one)) {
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
                Sort::Atom => reader.without_the_atom(variable, &inside),
                Sort::Set => reader.for_some_set(variable, whole),
                _ => None,
            };
            reading.unwrap_or_else(|| reader.with_its_quantifier(variable, whole))
        });
        let outside = self.logic.all(&outside);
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
    fn without_the_atom(&mut self, atom: Id, conjuncts: &[Id]) -> Option<Id> {
        if let Some(value) = conjuncts.iter().find_map(|&one| self.other_side(one, atom)) {
            return Some(self.put(conjuncts, atom, value));
        }
        if let &[only] = conjuncts
            && let (Node::Iff(left, right), true) = (self.logic.node(only), only.is_negated())
            && let [Some(left), Some(right)] = [left, right].map(|one| self.other_side(one, atom))
        {
            // Two sets of one atom differ.
            return Some(!self.logic.equal(left, right));
        }
        let says_which = |case: &Id| {
            let mut parts = self.logic.conjuncts(*case).into_iter();
            parts.any(|one| self.other_side(one, atom).is_some())
        };
        let has_such_a_case = |&one: &Id| self.logic.disjuncts(one).iter().any(says_which);
        let place = conjuncts.iter().position(has_such_a_case)?;
        self.case_by_case(conjuncts, place, |reader, case| {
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
        conjuncts: &[Id],
        place: usize,
        read: impl Fn(&mut Self, Id) -> Option<Id>,
    ) -> Option<Id> {
        let mut whole = Id::FALSE;
        for case in self.logic.disjuncts(conjuncts[place]) {
            let case = self.with_conjunct(conjuncts, place, case);
            let reading = read(self, case)?;
            whole = self.logic.or(whole, reading);
        }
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
        Some(self.for_some(set, formula))
    }

    /// `moves` is how often its quantifier may be moved further in.
    pub(super) fn without_the_set(&mut self, set: Id, formula: Id, moves: usize) -> Option<Id> {
        if !self.logic.mentions(formula, set) {
            return Some(formula);
        }
        let conjuncts = self.logic.conjuncts(formula);
        let bounds: Vec<Option<Bound>> =
            conjuncts.iter().map(|&one| self.bound(one, set)).collect();
        if let Some(value) = self.only_value(set, &bounds) {
            return Some(self.put(&conjuncts, set, value));
        }
        self.as_a_question(set, &conjuncts, &bounds)
            .or_else(|| self.by_ackermann(set, &conjuncts, &bounds, Side::Upper))
            .or_else(|| self.by_ackermann(set, &conjuncts, &bounds, Side::Lower))
            .or_else(|| self.further_in(set, &conjuncts, moves.checked_sub(1)?))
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
    fn as_a_question(&mut self, set: Id, conjuncts: &[Id], bounds: &[Option<Bound>]) -> Option<Id> {
        let (guard, term, head) = self.guard(set, conjuncts)?;
        let mut question = Question::within(head, self.logic.all_atoms());
        let mut rest = Vec::new();
        for (place, &conjunct) in conjuncts.iter().enumerate() {
            if place == guard {
                continue;
            } else if !self.logic.mentions(conjunct, set) {
                rest.push(conjunct);
            } else if let Some(bound) = bounds[place].filter(|own| self.is_plain(*own, set)) {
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
        rest.insert(0, self.answer(&term, question));
        Some(self.logic.all(&rest))
    }

    /// Whether it is an upper bound that says nothing else of the set.
    fn is_plain(&self, bound: Bound, set: Id) -> bool {
        bound.side == Side::Upper
            && !self.logic.mentions(bound.set, set)
            && !self.logic.mentions(bound.rest, set)
    }

    fn by_ackermann(
        &mut self,
        set: Id,
        conjuncts: &[Id],
        bounds: &[Option<Bound>],
        side: Side,
    ) -> Option<Id> {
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
            limit = self.logic.combine([limit, bound.set], together);
            rest.push(bound.rest);
        }
        let value = self.fixed_point(!is_upper, set, limit);
        Some(self.put(&rest, set, value))
    }

    /// Moves the quantifier into a `some` or into the cases of a disjunction, if it goes there.
    fn further_in(&mut self, set: Id, conjuncts: &[Id], moves: usize) -> Option<Id> {
        let inside = |reader: &mut Self, formula| reader.without_the_set(set, formula, moves);
        (0..conjuncts.len()).find_map(|place| match self.logic.node(conjuncts[place]) {
            _ if !conjuncts[place].is_negated() || !self.logic.mentions(conjuncts[place], set) => {
                None
            }
            Node::And(..) => self.case_by_case(conjuncts, place, inside),
            Node::All(sort, body) => self.with_variable(sort, |reader, other| {
                let opened = !reader.logic.substitute(body, 0, other);
                let formula = reader.with_conjunct(conjuncts, place, opened);
                let reading = inside(reader, formula)?;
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
        Some(self.with_conjunct(&conjuncts, guard, includes_a_body))
    }

    /// The conjunct as a bound on the set, if it says of each atom or of one when that may be in it.
    fn bound(&mut self, conjunct: Id, set: Id) -> Option<Bound> {
        if !self.logic.mentions(conjunct, set) {
            return None;
        }
        self.with_variable(Sort::Atom, |reader, atom| {
            let member = reader.logic.member(atom, set);
            // The conjunct says that this is true of no atom.
            let fault = match reader.logic.node(conjunct) {
                Node::All(Sort::Atom, body) if !conjunct.is_negated() => {
                    !reader.logic.substitute(body, 0, atom)
                }
                Node::In(own, whole) if whole == set => {
                    let is_it = reader.logic.equal(atom, own);
                    reader
                        .logic
                        .and(is_it, member.negated_if(!conjunct.is_negated()))
                }
                _ => return None,
            };
            let (if_in, polarity) = reader.supposing(fault, member, Id::TRUE);
            let (if_out, _) = reader.supposing(fault, member, Id::FALSE);
            let (side, bound, other_fault) = match (polarity.may_grow, polarity.may_shrink) {
                (true, false) => (Side::Upper, !if_in, if_out),
                (false, true) => (Side::Lower, if_out, if_in),
                (true, true) if if_out == !if_in => (Side::Both, if_out, Id::FALSE),
                _ => return None,
            };
            Some(Bound {
                side,
                set: reader.set_of(atom, bound),
                rest: !reader.for_some(atom, other_fault),
            })
        })
    }

    /// The formula with a truth value for one of the propositions that its connectives join, and how it moves with that one.
    fn supposing(&mut self, formula: Id, proposition: Id, truth: Id) -> (Id, Polarity) {
        let mut polarity = Polarity::default();
        let result = match self.logic.node(formula) {
            _ if formula.unsigned() == proposition => {
                polarity = Polarity::GROWS;
                truth
            }
            node @ (Node::And(..) | Node::Iff(..))
                if self.logic.free(proposition) & !self.logic.free(formula) == 0 =>
            {
                let node = node.map(|part| {
                    let (part, own) = self.supposing(part, proposition, truth);
                    polarity = polarity.or(own);
                    part
                });
                if let Node::Iff(..) = node {
                    polarity = polarity.either_way();
                }
                self.logic.make(node)
            }
            _ => formula.unsigned(),
        };
        if formula.is_negated() {
            (!result, polarity.reversed())
        } else {
            (result, polarity)
        }
    }
}
