//! Ruling out that an atom is in a least fixed point, with an invariant that is found on the way.
//!
//! A *state* is all that a case says of one atom. To show that no atom of the fixed point is in some state, take one
//! that came in as early as any, and take it apart once. That gives atoms that came in earlier. Each is in a state that
//! is on the list already, or its state joins the list. When the list stops growing, "in none of these states" is the
//! invariant. For Kleene algebra with tests, the states are those of the usual automaton.

mod states;

use rustc_hash::FxHashMap;

use super::case::{Case, Entry, Origin, Reasons};
use super::{Invariant, Tableau};
use crate::checker::{Inference, counterexample};
use crate::logic::{Id, Logic, Node, Sort};
use crate::order::Order;
use crate::scheme::Term;

/// An invariant with more states is too slow to check, and no one would read it.
const MOST_STATES: usize = 96;

pub(super) struct Induction {
    least: Id,
    /// Stands for the atoms of the fixed point that have the invariant, until that is known.
    earlier: Id,
    /// The things that states may mention.
    parameters: Vec<Id>,
    /// Formulas about a bound atom.
    states: Vec<Id>,
}

/// No atom of the fixed point is in one of the states.
pub(super) struct Lemma {
    least: Id,
    states: Vec<Id>,
    formula: Id,
    pub reasons: Reasons,
}

impl Tableau<'_> {
    /// Tries each fixed point that the case puts an atom into, the latest first.
    pub(super) fn by_induction(&mut self, case: &Case) -> Option<Reasons> {
        if self.inductions.len() >= self.style.nesting {
            return None;
        }
        for entry in case
            .entries
            .iter()
            .rev()
            .filter(|entry| !entry.formula.is_negated() && entry.origin != Origin::Inherited)
        {
            let Some((atom, least)) = self
                .fixed_point_of(entry.formula)
                .filter(|_| !self.is_spent())
            else {
                continue;
            };
            let (logged, listed): (usize, Vec<usize>) = (
                self.log.len(),
                self.inductions
                    .iter()
                    .map(|outer| outer.states.len())
                    .collect(),
            );
            if let Some(reasons) = self.rule_out(atom, least, case) {
                return Some(entry.reasons | reasons);
            }
            self.log.truncate(logged);
            self.inductions
                .iter_mut()
                .zip(listed)
                .for_each(|(outer, count)| outer.states.truncate(count));
        }
        None
    }

    fn rule_out(&mut self, atom: Id, least: Id, case: &Case) -> Option<Reasons> {
        let parameters = self.parameters(atom, least, case);
        let (state, own_reasons) = self.state_of(atom, least, &parameters, case);
        let mut background = Case::default();
        for entry in case.entries.iter().rev() {
            if self
                .things(entry.formula)
                .iter()
                .all(|thing| parameters.contains(thing))
            {
                let origin = if entry.origin == Origin::Assumption {
                    entry.origin
                } else {
                    Origin::Inherited
                };
                background.suppose(entry.formula, entry.reasons, origin);
            }
        }
        self.attempts += 1;
        let (earlier, logged, lemmas) = (self.placeholder(), self.log.len(), self.lemmas.len());
        self.inductions.push(Induction {
            least,
            earlier,
            parameters,
            states: vec![state],
        });
        let outcome = self.rule_out_each_state(&background);
        let induction = self.inductions.pop()?;
        self.lemmas.truncate(lemmas);
        let (steps, reasons) = outcome?;
        let formula = self.conclude(&induction, &steps, logged)?;
        self.log.push(Inference::Instance(formula, atom));
        self.lemmas.push(Lemma {
            least,
            states: induction.states,
            formula,
            reasons,
        });
        Some(reasons | own_reasons)
    }

    /// A set of which nothing is known.
    fn placeholder(&mut self) -> Id {
        let program = self
            .logic
            .program(&Term::named(&format!("#{}", self.attempts)));
        let [atom, set] = [
            Node::Choice(Sort::Atom, Id::TRUE),
            Node::Bound(Sort::Set, 0),
        ]
        .map(|node| self.logic.make(node));
        let rule = self.logic.make(Node::Has(program, atom, set));
        self.logic.make(Node::Choice(Sort::Set, rule))
    }

    /// For each state, the formula that a step leads to no atom in it.
    fn rule_out_each_state(&mut self, background: &Case) -> Option<(Vec<Id>, Reasons)> {
        let &Induction { least, earlier, .. } = self.inductions.last()?;
        let (next, atom) = (
            self.logic.next_set(least, earlier)?,
            self.logic.make(Node::Bound(Sort::Atom, 0)),
        );
        let (is_next, mut steps, mut reasons) =
            (self.logic.make(Node::In(atom, next)), Vec::new(), 0);
        while let Some(&state) = self.inductions.last()?.states.get(steps.len()) {
            let (both, mut case) = (self.logic.and(state, is_next), background.clone());
            let never = self.logic.make(Node::All(Sort::Atom, !both));
            if self
                .name_witness(
                    Entry {
                        formula: !never,
                        reasons: 0,
                        origin: Origin::Goal,
                        is_unfolded: false,
                    },
                    &mut case,
                )
                .is_none()
            {
                case.suppose(!never, 0, Origin::Goal);
            }
            // The background is taken in first, so that what it has stays inherited.
            case.waiting.rotate_right(1);
            reasons |= self.refute(case)?;
            steps.push(never);
        }
        Some((steps, reasons))
    }

    /// Puts the invariant into the steps that were logged from `start` on, and gives the induction's conclusion.
    fn conclude(&mut self, induction: &Induction, steps: &[Id], start: usize) -> Option<Id> {
        let in_a_state = self.logic.any(&induction.states);
        let invariant = self.logic.make(Node::Collect(!in_a_state));
        let mut done = FxHashMap::from_iter([(
            induction.earlier,
            self.logic.combine([induction.least, invariant], Logic::and),
        )]);
        for step in &mut self.log[start..] {
            *step = step.map(|id| replaced(&mut self.logic, id, induction.earlier, &mut done));
        }
        let (premise, conclusion) = self.logic.induction(induction.least, invariant)?;
        self.log.extend([
            Inference::Induct(induction.least, invariant),
            Inference::Witness(premise),
        ]);
        if let Some(first) = counterexample(&mut self.logic, premise) {
            let instance = |&never: &Id| {
                Inference::Instance(
                    replaced(&mut self.logic, never, induction.earlier, &mut done),
                    first,
                )
            };
            self.log.extend(steps.iter().map(instance));
        }
        Some(conclusion)
    }

    /// The atoms that came in earlier, the latest first, each with its induction's place and the reasons.
    fn earlier_atoms(&self, case: &Case) -> Vec<(Id, usize, Reasons)> {
        let earlier = |entry: &Entry| match self.logic.node(entry.formula) {
            Node::In(atom, set)
                if !entry.formula.is_negated() && entry.origin != Origin::Inherited =>
            {
                Some((
                    atom,
                    self.inductions
                        .iter()
                        .position(|induction| induction.earlier == set)?,
                    entry.reasons,
                ))
            }
            _ => None,
        };
        case.entries.iter().rev().filter_map(earlier).collect()
    }

    /// An atom that came in earlier is not in the first state. Where states are listed, that is used by listing.
    pub(super) fn use_induction_hypothesis(&mut self, entry: Entry, case: &mut Case) {
        let Node::In(atom, set) = self.logic.node(entry.formula) else {
            return;
        };
        let Some(induction) = self
            .inductions
            .iter()
            .find(|induction| induction.earlier == set)
        else {
            return;
        };
        let formula = match self.style.invariant {
            Invariant::AsItStands => !self.logic.substitute(induction.states[0], 0, atom),
            _ => self.logic.make(Node::In(atom, induction.least)),
        };
        case.suppose(formula, entry.reasons, entry.origin);
    }

    fn is_in_one_of(&mut self, atom: Id, states: &[Id], case: &Case) -> Option<Reasons> {
        states.iter().find_map(|&state| {
            let fact = self.logic.substitute(state, 0, atom);
            self.follows(fact, case, false)
                .and_then(|_| self.follows(fact, case, true))
        })
    }

    /// Closes the case if an atom of a fixed point is in a state that is ruled out, or is on the list to be.
    pub(super) fn by_what_is_ruled_out(&mut self, case: &Case) -> Option<Reasons> {
        for (atom, place, reasons) in self.earlier_atoms(case) {
            if let Some(more) =
                self.is_in_one_of(atom, &self.inductions[place].states.clone(), case)
            {
                return Some(reasons | more);
            }
        }
        for entry in case
            .entries
            .iter()
            .filter(|entry| !entry.formula.is_negated())
        {
            let Some((atom, least)) = self.fixed_point_of(entry.formula) else {
                continue;
            };
            for place in 0..self.lemmas.len() {
                let states = if self.lemmas[place].least == least {
                    self.lemmas[place].states.clone()
                } else {
                    continue;
                };
                if let Some(more) = self.is_in_one_of(atom, &states, case) {
                    self.log
                        .push(Inference::Instance(self.lemmas[place].formula, atom));
                    return Some(entry.reasons | more | self.lemmas[place].reasons);
                }
            }
        }
        None
    }

    /// The atom whose state is to join a list: of those in the innermost induction, the one of which most is known.
    fn next_to_be_listed(&mut self, case: &Case) -> Option<(Id, usize, Reasons)> {
        let mut all = if self.style.invariant == Invariant::AsItStands {
            Vec::new()
        } else {
            self.earlier_atoms(case)
        };
        if all.len() > 1 {
            all.order_by_key(|&(atom, place, _)| {
                let (least, parameters) = (
                    self.inductions[place].least,
                    self.inductions[place].parameters.clone(),
                );
                std::cmp::Reverse((
                    place,
                    self.facts_about(atom, least, &parameters, case).len(),
                ))
            });
        }
        all.first().copied()
    }

    pub(super) fn as_a_new_state(&mut self, case: &Case) -> Option<Reasons> {
        let (atom, place, reasons) = self.next_to_be_listed(case)?;
        let (least, parameters) = (
            self.inductions[place].least,
            self.inductions[place].parameters.clone(),
        );
        let (state, more) = self.state_of(atom, least, &parameters, case);
        let states = &mut self.inductions[place].states;
        (states.len() < MOST_STATES && state != Id::TRUE).then(|| {
            states.push(state);
            reasons | more
        })
    }

    /// The disjunction to split next. One that can go into a new state as it is, is left for that state's own turn.
    pub(super) fn next_split(&mut self, case: &Case) -> Option<usize> {
        let listed = self
            .next_to_be_listed(case)
            .filter(|_| !self.style.splits_all);
        let mut places = case.disjunctions.clone();
        places.order_by_key(|&place| case.entries[place].origin != Origin::Goal);
        places.into_iter().find(|&place| {
            let things = self.things(case.entries[place].formula);
            listed.is_none_or(|(atom, induction, _)| {
                things.iter().any(|thing| {
                    *thing != atom && !self.inductions[induction].parameters.contains(thing)
                })
            })
        })
    }
}

/// The formula with what `done` gives for `old` in its place, inside choices too.
fn replaced(logic: &mut Logic, id: Id, old: Id, done: &mut FxHashMap<Id, Id>) -> Id {
    let result = match done.get(&id.unsigned()) {
        // What was built before it cannot have it.
        _ if id.index() < old.index() => return id,
        Some(&known) => known,
        None => {
            let node = logic
                .node(id)
                .map(|child| replaced(logic, child, old, done));
            *done.entry(id.unsigned()).or_insert(logic.make(node))
        }
    };
    result.negated_if(id.is_negated())
}
