//! The state of an atom: all that a case says of it.

use crate::chase::tableau::case::{Case, Origin, Reasons};
use crate::chase::tableau::{Invariant, Tableau};
use crate::checker::{Inference, counterexample};
use crate::logic::{Id, Node, Sort};

impl Tableau<'_> {
    /// The things that keep their meaning while the atom varies.
    pub(super) fn parameters(&mut self, atom: Id, least: Id, case: &Case) -> Vec<Id> {
        let mut parameters: Vec<Id> = self.inductions.iter().map(|outer| outer.earlier).collect();
        for entry in &case.entries {
            let things = self.things(entry.formula);
            let is_lasting = match self.logic.node(entry.formula) {
                Node::And(..) => false,
                Node::Has(_, head, _) => {
                    head == atom
                        && things
                            .iter()
                            .all(|thing| *thing == atom || self.is_lasting(*thing, case))
                }
                Node::In(_, set) => !case.bodies.contains(&set),
                _ => entry.origin != Origin::Assumption,
            };
            if is_lasting && things.contains(&atom) {
                parameters.extend(things.iter().filter(|&&thing| thing != atom));
            }
        }
        parameters.extend(self.things(least).iter());
        parameters.sort_unstable();
        parameters.dedup();
        parameters
    }

    /// Whether the thing is one of those that the goal, or the present induction, is about.
    fn is_lasting(&self, thing: Id, case: &Case) -> bool {
        /// A rule that breaks the goal has a head and a body.
        const NAMED_BY_THE_GOAL: usize = 2;
        match self.inductions.last() {
            Some(outer) => outer.parameters.contains(&thing),
            None => case
                .atoms
                .iter()
                .take(NAMED_BY_THE_GOAL)
                .any(|&atom| atom == thing),
        }
    }

    /// All that the case says of the atom and the parameters alone.
    pub(super) fn facts_about(
        &mut self,
        atom: Id,
        least: Id,
        parameters: &[Id],
        case: &Case,
    ) -> Vec<(Id, Reasons)> {
        let (own, mut facts) = (self.logic.make(Node::In(atom, least)), Vec::new());
        self.work.spend(case.entries.len() as u64);
        for (place, entry) in case.entries.iter().enumerate() {
            let things = self.things(entry.formula);
            let says_more = match self.logic.node(entry.formula) {
                Node::And(..) => case.disjunctions.contains(&place),
                Node::All(..)
                    if entry.formula.is_negated() && entry.origin == Origin::Inherited =>
                {
                    false
                }
                Node::All(..) if entry.formula.is_negated() => {
                    counterexample(&mut self.logic, entry.formula)
                        .is_none_or(|witness| !parameters.contains(&witness))
                }
                _ => true,
            };
            let is_about_it = things.contains(&atom)
                && things
                    .iter()
                    .all(|thing| *thing == atom || parameters.contains(thing));
            if says_more
                && !entry.is_unfolded
                && is_about_it
                && entry.formula != own
                && entry.origin != Origin::Assumption
            {
                facts.push((self.about(entry.formula, atom), entry.reasons));
            }
        }
        facts.sort_unstable();
        facts
    }

    fn all_of(&mut self, facts: &[(Id, Reasons)]) -> (Id, Reasons) {
        let denials: Vec<Id> = facts.iter().map(|&(fact, _)| !fact).collect();
        (
            !self.logic.any(&denials),
            facts.iter().fold(0, |all, (_, reasons)| all | reasons),
        )
    }

    pub(super) fn state_of(
        &mut self,
        atom: Id,
        least: Id,
        parameters: &[Id],
        case: &Case,
    ) -> (Id, Reasons) {
        let mut facts = self.facts_about(atom, least, parameters, case);
        for entry in case
            .entries
            .iter()
            .filter(|_| self.style.invariant == Invariant::StatesWithNeighbours)
            .collect::<Vec<_>>()
        {
            let Node::Has(_, source, body) = self.logic.node(entry.formula) else {
                continue;
            };
            if entry.formula.is_negated() || source == atom || body != self.logic.singleton(atom) {
                continue;
            }
            // What is said of the neighbour may itself speak of atoms before it, and is left out then.
            let mut own = self.facts_about(source, least, parameters, case);
            own.retain(|&(fact, _)| !self.is_about_what_leads_here(fact));
            let (own, reasons) = self.all_of(&own);
            let link = self.about(entry.formula, source);
            let both = self.logic.and(link, own);
            let some = !self.logic.make(Node::All(Sort::Atom, !both));
            self.log.push(Inference::Instance(some.unsigned(), source));
            facts.push((self.about(some, atom), reasons | entry.reasons));
        }
        facts.sort_unstable();
        facts.dedup_by_key(|&mut (fact, _)| fact);
        self.all_of(&facts)
    }

    /// Whether a fact about a bound atom begins "for some atom with a rule that leads to this one".
    fn is_about_what_leads_here(&self, fact: Id) -> bool {
        let Node::All(Sort::Atom, body) = self.logic.node(fact) else {
            return false;
        };
        let head = self
            .logic
            .guard(body)
            .and_then(|rule| self.logic.node(rule).children().next());
        fact.is_negated()
            && head.is_some_and(|head| self.logic.node(head) == Node::Bound(Sort::Atom, 0))
    }
}
