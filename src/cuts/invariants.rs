//! Short invariants, which are made of one or two things that the case says of an atom.
//!
//! The case puts an atom into a least fixed point, or outside a greatest one. A *state* is a set that the atom is in. If in
//! the samples no atom in that state is so, induction may show that none ever is.

use rustc_hash::FxHashSet;

use super::Budget;
use super::branch::{Branch, Entry, Level};
use super::case::Case;
use super::cut::Cut;
use super::forms::{Reach, Rule};
use crate::checker::Inference;
use crate::logic::{Id, Logic, Node, Sort};
use crate::order::{Order, distinct};

/// The cost of a state, by what it is made of. A fact that the search chose to add costs one more.
const ONE_FACT: Budget = 1;
const TWO_FACTS: Budget = 2;
const A_NEIGHBOUR: Budget = 2;
const AN_OWN_SET: Budget = 4;
const A_FACT_AND_AN_OWN_SET: Budget = 5;
/// What a fact costs more if it says that something exists, or has the values of a shorter one.
const UNLIKELY: Budget = 2;

/// The formula that an induction is to refute.
#[derive(Clone, Copy)]
struct Start {
    formula: Id,
    atom: Id,
    point: Id,
}

impl Case<'_, '_> {
    /// The inductions that show that no atom is like the one of this formula.
    pub(super) fn inductions(&mut self, formula: Id, branch: &Branch, budget: Budget) -> Vec<Cut> {
        let Some((atom, point)) = self.search.start_of_induction(formula) else {
            return Vec::new();
        };
        let is_least = matches!(self.search.logic.node(point), Node::Least(_));
        let mut cuts = Vec::new();
        let mut states = self.states(
            Start {
                formula,
                atom,
                point,
            },
            branch,
            budget,
        );
        states.order_by_key(|&(cost, _)| cost);
        let mut seen = FxHashSet::default();
        for (cost, state) in states {
            let member = self.search.logic.member(atom, state);
            if !seen.insert((
                distinct(self.search.logic.conjuncts(member)),
                self.search.things(state),
            )) {
                continue;
            }
            let invariant = self.search.outside(point, state);
            let logic = &mut self.search.logic;
            let consequence = !logic.member(atom, state);
            // The step may also assume that the earlier atoms are in the fixed point, which makes a longer lemma.
            let so_far = logic.combine(
                [point, invariant],
                if is_least { Logic::and } else { Logic::or },
            );
            for (cost, earlier) in [(cost, invariant), (cost + 1, so_far)] {
                if self.search.affords(cost, budget)
                    && let Some([_, lemma, _]) =
                        self.search.logic.induction(point, invariant, earlier)
                    && self.is_plausible(lemma, branch)
                {
                    cuts.push(Cut {
                        cost,
                        lemma,
                        inference: Inference::Induct {
                            point,
                            invariant,
                            earlier,
                        },
                        atom,
                        source: formula,
                        consequence,
                    });
                }
            }
        }
        cuts
    }

    /// Whether no sample has an atom that is in all these sets, and is as the fixed point must not be for such an atom.
    pub(super) fn is_ruled_out(&mut self, point: Id, sets: &[Id], branch: &Branch) -> bool {
        let own = self.search.outside(point, point);
        let mut all = vec![self.search.logic.complement(own)];
        all.extend(sets);
        let samples = self.context(&all, branch).samples;
        (samples & self.search.have_a_common_atom(&all)).is_empty()
    }

    /// Each with its cost.
    fn states(&mut self, start: Start, branch: &Branch, budget: Budget) -> Vec<(Budget, Id)> {
        let point = start.point;
        let lasting = self.lasting_things(start.atom, branch);
        let facts = self.facts(start, &lasting, branch, budget);
        let (enough, too_weak): (Vec<_>, Vec<_>) = facts
            .into_iter()
            .partition(|&(_, fact)| self.is_ruled_out(point, &[fact], branch));
        let mut states: Vec<_> = enough
            .iter()
            .map(|&(extra, fact)| (ONE_FACT + extra, fact))
            .collect();
        for (place, &(extra, first)) in too_weak.iter().enumerate() {
            for &(more, second) in &too_weak[place + 1..] {
                let cost = TWO_FACTS + extra + more;
                if self.search.affords(cost, budget)
                    && self.is_ruled_out(point, &[first, second], branch)
                {
                    states.push((cost, self.search.logic.combine([first, second], Logic::and)));
                }
            }
        }
        if self.search.affords(A_NEIGHBOUR, budget) {
            for state in self.by_neighbours(start.atom, &lasting, branch) {
                if self.is_ruled_out(point, &[state], branch) {
                    states.push((A_NEIGHBOUR, state));
                }
            }
        }
        if !self.search.affords(AN_OWN_SET, budget) {
            return states;
        }
        let with_facts = self.search.affords(A_FACT_AND_AN_OWN_SET, budget);
        for set in self.enumerated(&lasting, branch) {
            let is_enough = self.is_ruled_out(point, &[set], branch);
            if is_enough && enough.iter().all(|&(_, fact)| fact != set) {
                states.push((AN_OWN_SET, set));
            }
            let partners = if is_enough { &enough } else { &too_weak };
            for &(_, fact) in partners
                .iter()
                .filter(|(_, fact)| with_facts && *fact != set)
            {
                if is_enough || self.is_ruled_out(point, &[fact, set], branch) {
                    let together = if is_enough { Logic::or } else { Logic::and };
                    states.push((
                        A_FACT_AND_AN_OWN_SET,
                        self.search.logic.combine([fact, set], together),
                    ));
                }
            }
        }
        states
    }

    /// The things that keep their meaning while the atom varies.
    fn lasting_things(&mut self, atom: Id, branch: &Branch) -> Vec<Id> {
        let own_age = self.age(atom);
        let mut lasting = Vec::new();
        for entry in &branch.entries {
            for &thing in self.search.things(entry.formula).iter() {
                let age = self.age(thing);
                let is_older =
                    age == 0 || self.search.logic.sort(thing) == Sort::Set && age < own_age;
                if is_older && !lasting.contains(&thing) {
                    lasting.push(thing);
                }
            }
        }
        lasting
    }

    /// Whether the formula speaks of the atom, and otherwise of these things only.
    pub(super) fn is_about(&mut self, formula: Id, atom: Id, lasting: &[Id]) -> bool {
        let things = self.search.things(formula);
        things.contains(&atom)
            && things
                .iter()
                .all(|thing| *thing == atom || lasting.contains(thing))
    }

    /// The sets that the case puts the atom into, each with its extra cost.
    fn facts(
        &mut self,
        start: Start,
        lasting: &[Id],
        branch: &Branch,
        budget: Budget,
    ) -> Vec<(Budget, Id)> {
        let sources: Vec<Id> = branch.lineage(start.formula).collect();
        let mut known = Vec::new();
        for entry in &branch.entries {
            if self.is_about(entry.formula, start.atom, lasting)
                && !sources.contains(&entry.formula)
                && !self
                    .search
                    .logic
                    .conjuncts(entry.formula)
                    .contains(&start.formula)
            {
                let is_chosen = entry.level > Level::Derived;
                // A fact whose named sets vary with the atom is seldom the idea.
                for (reach, is_far) in [
                    (Reach::OutsideNamedSets, is_chosen),
                    (Reach::Everywhere, true),
                ] {
                    let set = self.search.atoms_like(start.atom, entry.formula, reach);
                    known.push((is_far, self.search.size(set), set));
                }
            }
        }
        known.order();
        let all = self.search.logic.all_atoms();
        let mut values = vec![self.search.fingerprint(all)];
        let mut seen = Vec::new();
        let mut facts = Vec::new();
        for (is_far, _, set) in known {
            if seen.contains(&set) {
                continue;
            }
            seen.push(set);
            let value = self.search.fingerprint(set);
            let extra = if values.contains(&value) || self.says_that_something_exists(set) {
                UNLIKELY
            } else {
                Budget::from(is_far || self.search.sets_in(set).contains(&start.point))
            };
            values.push(value);
            if self.search.affords(ONE_FACT + extra, budget) {
                facts.push((extra, set));
            }
        }
        facts
    }

    /// Whether it says that something exists, other than an atom that a rule leads to.
    fn says_that_something_exists(&self, set: Id) -> bool {
        let logic = &self.search.logic;
        let Node::Collect(some) = logic.node(set) else {
            return false;
        };
        let is_a_rule = |own: &Id| !own.is_negated() && matches!(logic.node(*own), Node::Has(..));
        match logic.node(some) {
            _ if !some.is_negated() => false,
            Node::All(Sort::Atom, body) => !logic.conjuncts(!body).iter().any(is_a_rule),
            node => matches!(node, Node::All(..)),
        }
    }

    /// Each rule of the case that links the atom to another, with that one.
    pub(super) fn links_of(&self, atom: Id, branch: &Branch) -> Vec<(Id, Id)> {
        let rules = branch.rules.iter().filter(|(_, rule)| rule.is_exact);
        let link = |&(entry, rule): &(Entry, Rule)| match [
            rule.head,
            self.search.logic.only_member(rule.body)?,
        ] {
            [other, own] | [own, other] if own == atom && other != atom => {
                Some((entry.formula, other))
            }
            _ => None,
        };
        rules.filter_map(link).collect()
    }

    /// For each link, and each fact about the atom at its other end: the atoms that are so linked to such an atom.
    fn by_neighbours(&mut self, atom: Id, lasting: &[Id], branch: &Branch) -> Vec<Id> {
        let mut states = Vec::new();
        for (link, neighbour) in self.links_of(atom, branch) {
            for entry in &branch.entries {
                let is_one_fact = self.search.logic.conjuncts(entry.formula).len() == 1;
                let things = self.search.things(entry.formula);
                if is_one_fact
                    && !things.contains(&atom)
                    && self.is_about(entry.formula, neighbour, lasting)
                {
                    states.push(self.beside(link, entry.formula, neighbour, atom));
                }
            }
        }
        states
    }

    /// The atoms that have such a link to an atom of which the fact holds.
    pub(super) fn beside(&mut self, link: Id, fact: Id, neighbour: Id, atom: Id) -> Id {
        let both = self.search.logic.and(link, fact);
        let body = self
            .search
            .abstracted(both, neighbour, Reach::OutsideNamedSets, 0);
        let some = !self.search.logic.make(Node::All(Sort::Atom, !body));
        self.search.atoms_like(atom, some, Reach::OutsideNamedSets)
    }

    /// The problem's own sets, their images, and the complements of these.
    fn enumerated(&mut self, lasting: &[Id], branch: &Branch) -> Vec<Id> {
        let mut own = self.own_sets(branch);
        own.retain(|&set| {
            self.search
                .things(set)
                .iter()
                .all(|thing| lasting.contains(thing))
        });
        let logic = &mut self.search.logic;
        let programs = own
            .iter()
            .filter_map(|&set| logic.node(set).program().copied());
        let mut sets = own.clone();
        for program in distinct(programs) {
            sets.extend(own.iter().map(|&set| logic.make(Node::Image(program, set))));
        }
        let mut all = Vec::new();
        for set in sets {
            for set in [set, logic.complement(set)] {
                if !all.contains(&set) {
                    all.push(set);
                }
            }
        }
        all
    }
}
