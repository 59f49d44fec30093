//! The rules of the tableau that need no split.

use std::rc::Rc;

use super::Tableau;
use super::case::{Case, Entry, Origin, Reasons};
use crate::chase::shapes::Depth;
use crate::checker::{Inference, counterexample};
use crate::logic::{Id, Node, Sort};

/// Matching takes the cube of this. A case that needs more has gone astray.
const MOST_ATOMS: usize = 24;

impl Tableau<'_> {
    /// The atoms and sets that have no formula of their own here, but were picked as witnesses.
    pub(super) fn things(&mut self, formula: Id) -> Rc<[Id]> {
        self.shapes.choices(&self.logic, formula)
    }

    /// Applies the rules, the cheap ones first, until there is a contradiction or nothing new.
    pub(super) fn saturate(&mut self, case: &mut Case) -> Option<Reasons> {
        while !self.is_spent() {
            while let Some(entry) = case.waiting.pop() {
                if let Some(reasons) = self.take_in(entry, case) {
                    return Some(reasons);
                }
            }
            self.settle_disjunctions(case);
            if case.waiting.is_empty() && std::mem::take(&mut case.has_grown) {
                self.instantiate(case);
            }
            if case.waiting.is_empty() && !self.name_witnesses(case) {
                break;
            }
        }
        None
    }

    fn take_in(
        &mut self,
        entry @ Entry {
            formula,
            reasons,
            origin,
            ..
        }: Entry,
        case: &mut Case,
    ) -> Option<Reasons> {
        /// Storing a formula, in the units of work.
        const COST: u64 = 6;
        self.work.spend(COST);
        if formula == Id::TRUE || case.known.contains_key(&formula) {
            return None;
        } else if formula == Id::FALSE {
            return Some(reasons);
        } else if let Some(other) = case.known.get(&!formula) {
            return Some(reasons | other);
        } else if self.carry_over(entry, case) {
            return None;
        }
        let place = case.entries.len();
        case.known.insert(formula, reasons);
        case.entries.push(entry);
        self.meet_things(formula, case);
        match (self.logic.node(formula), formula.is_negated()) {
            (Node::And(a, b), false) => case
                .waiting
                .extend([b, a].map(|formula| Entry { formula, ..entry })),
            (Node::And(..), true) => case.disjunctions.push(place),
            (Node::All(..), false) => {
                case.universals.push(place);
                case.has_grown = true;
            }
            (Node::All(..), true) if origin != Origin::Inherited => case.existentials.push(place),
            (Node::Is(a, b), false) => self.merge(a.max(b), a.min(b), reasons, case),
            (Node::In(..), _) if self.fixed_point_of(formula).is_some() => self.unfold(entry, case),
            (Node::In(..) | Node::Has(..), false) => {
                self.link(formula, case);
                self.use_induction_hypothesis(entry, case);
            }
            _ => {}
        }
        self.tell_apart(entry, case);
        None
    }

    /// If a head has one atom as a body and not another, the two differ. A state may need to know that.
    fn tell_apart(&mut self, entry: Entry, case: &mut Case) {
        let Node::Has(program, head, body) = self.logic.node(entry.formula) else {
            return;
        };
        let Some(atom) = self.only_atom(body).filter(|_| !self.inductions.is_empty()) else {
            return;
        };
        for other in case.atoms.clone() {
            let body = self.logic.singleton(other);
            let rule = self.logic.make(Node::Has(program, head, body));
            let Some(&reasons) = case
                .known
                .get(&rule.negated_if(!entry.formula.is_negated()))
            else {
                continue;
            };
            let hole = self.logic.make(Node::Bound(Sort::Atom, 0));
            let body = self.logic.singleton(hole);
            let context = self.logic.make(Node::Has(program, head, body));
            self.log.push(Inference::Equals(
                self.logic.make(Node::All(Sort::Atom, context)),
                [atom, other],
            ));
            case.suppose(
                !self.logic.equal(atom, other),
                entry.reasons | reasons,
                Origin::Goal,
            );
        }
    }

    fn meet_things(&mut self, formula: Id, case: &mut Case) {
        let set = if let Node::In(_, set) = self.logic.node(formula) {
            Some(set)
        } else {
            None
        };
        for thing in self.things(formula).iter().copied().chain(set) {
            let known = if self.logic.sort(thing) == Sort::Atom {
                &mut case.atoms
            } else {
                &mut case.sets
            };
            if !known.contains(&thing) {
                known.push(thing);
                case.has_grown = true;
            }
        }
    }

    /// Says the same of the older atom, if the formula has one that was merged.
    fn carry_over(&mut self, entry: Entry, case: &mut Case) -> bool {
        if case.merged.is_empty() {
            return false;
        }
        let things = self.things(entry.formula);
        let Some((&gone, &(kept, reasons))) = things
            .iter()
            .find_map(|thing| case.merged.get_key_value(thing))
        else {
            return false;
        };
        let context = self.about(entry.formula, gone);
        let all = self.logic.make(Node::All(Sort::Atom, context));
        self.log.push(Inference::Equals(all, [gone, kept]));
        case.suppose(
            self.logic.substitute(context, 0, kept),
            entry.reasons | reasons,
            entry.origin,
        );
        true
    }

    /// The formula with a bound variable in place of the atom.
    pub(super) fn about(&mut self, formula: Id, atom: Id) -> Id {
        self.shapes
            .abstracted(&mut self.logic, formula, atom, Depth::OutsideChoices, 0)
    }

    /// Starts the case afresh, so that each formula is taken in again with the one atom for the other.
    fn merge(&mut self, gone: Id, kept: Id, reasons: Reasons, case: &mut Case) {
        let mut old = std::mem::take(case);
        old.merged.insert(gone, (kept, reasons));
        old.waiting.extend(old.entries.iter().rev());
        *case = Case {
            waiting: old.waiting,
            generations: old.generations,
            merged: old.merged,
            ..Case::default()
        };
    }

    /// Unfolds a fixed point, unless that would put one new atom after another into it. That is left to induction.
    fn unfold(
        &mut self,
        Entry {
            formula,
            reasons,
            origin,
            ..
        }: Entry,
        case: &mut Case,
    ) {
        let Some((_, least)) = self
            .fixed_point_of(formula)
            .filter(|_| origin != Origin::Inherited)
        else {
            return;
        };
        let Node::Least(step) = self.logic.node(least) else {
            return;
        };
        let origin = match (formula.is_negated(), self.first_quantifier_is_all(step, 0)) {
            (false, false) => return,
            (true, true) => Origin::Endless,
            _ => Origin::Goal,
        };
        if let Some(meaning) = self.logic.definition(formula) {
            self.log.push(Inference::Define(formula));
            case.waiting.push(Entry {
                formula: meaning.negated_if(formula.is_negated()),
                reasons,
                origin,
                is_unfolded: true,
            });
        }
    }

    /// Whether on some way down to the bound set with this number, the first quantifier is a universal.
    fn first_quantifier_is_all(&mut self, id: Id, index: u8) -> bool {
        self.work.spend(1);
        match self.logic.node(id) {
            _ if self.logic.loose(id) >> index & 1 == 0 => false,
            Node::All(..) => !id.is_negated(),
            node => node.children().any(|child| {
                self.first_quantifier_is_all(
                    child.negated_if(id.is_negated()),
                    index + u8::from(node.binds().is_some()),
                )
            }),
        }
    }

    /// Names something for each `some` that has no witness yet. False if there is none.
    fn name_witnesses(&mut self, case: &mut Case) -> bool {
        let places = std::mem::take(&mut case.existentials);
        let (endless, finite): (Vec<usize>, _) = places
            .into_iter()
            .partition(|&place| case.entries[place].origin != Origin::Goal);
        let now = if finite.is_empty() {
            endless
        } else {
            case.existentials = endless;
            finite
        };
        for &place in &now {
            let entry = case.entries[place];
            let things = self.things(entry.formula);
            let parent = things
                .iter()
                .filter_map(|thing| case.generations.get(thing))
                .max()
                .copied()
                .unwrap_or(0);
            let generation = parent + u8::from(entry.origin != Origin::Goal);
            let has_room = generation <= self.style.generations
                && case.atoms.len() + case.waiting.len() < MOST_ATOMS;
            if has_room && self.has_a_witness(entry.formula, case, false).is_none() {
                let witness = self.name_witness(entry, case);
                case.generations
                    .extend(witness.map(|witness| (witness, generation)));
            }
        }
        !now.is_empty()
    }

    pub(super) fn name_witness(&mut self, entry: Entry, case: &mut Case) -> Option<Id> {
        let Node::All(_, body) = self.logic.node(entry.formula) else {
            return None;
        };
        let witness = counterexample(&mut self.logic, entry.formula)?;
        self.log.push(Inference::Witness(entry.formula.unsigned()));
        case.suppose(
            !self.logic.substitute(body, 0, witness),
            entry.reasons,
            Origin::Goal,
        );
        Some(witness)
    }

    /// Forgets the disjunctions that hold, and supposes the last alternative of those that have only one left.
    fn settle_disjunctions(&mut self, case: &mut Case) {
        for place in std::mem::take(&mut case.disjunctions) {
            let entry = case.entries[place];
            match self.open_alternatives(case, entry) {
                None => {}
                Some((alternatives, _)) if alternatives.len() > 1 => case.disjunctions.push(place),
                Some((last, reasons)) => case.suppose(
                    last.first().copied().unwrap_or(Id::FALSE),
                    reasons,
                    entry.origin.within_a_part(),
                ),
            }
        }
    }

    /// The alternatives that are not known to be false, and why there are no others. `None` if one is true.
    pub(super) fn open_alternatives(
        &mut self,
        case: &Case,
        entry: Entry,
    ) -> Option<(Vec<Id>, Reasons)> {
        let (mut open, mut reasons, mut waiting) = (Vec::new(), entry.reasons, vec![entry.formula]);
        while let Some(formula) = waiting.pop() {
            match self.logic.node(formula) {
                Node::And(a, b) if formula.is_negated() => waiting.extend([!b, !a]),
                _ if self.follows(formula, case, false).is_some() => return None,
                _ if self.follows(!formula, case, false).is_some() => {
                    reasons |= self.follows(!formula, case, true)?;
                }
                _ => open.push(formula),
            }
        }
        Some((open, reasons))
    }
}
