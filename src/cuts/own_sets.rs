//! Instances for a formula about all sets. Any set would do, so the problem's own are tried, where there is a sign for it.

use super::branch::{Branch, Level, Origin};
use super::case::Case;
use super::{Budget, Search};
use crate::checker::Inference;
use crate::logic::{Id, Node, Sort};

/// From this budget on, a formula about an atom is tried with the case's smallest sets.
const SMALL_SETS: Budget = 3;
/// From this budget on, each of the problem's sets is tried, though nothing speaks for it.
const BLINDLY: Budget = 6;

impl Case<'_, '_> {
    /// The sets that the goal, the facts and the hypotheses name.
    pub(super) fn own_sets(&mut self, branch: &Branch) -> Vec<Id> {
        let mut sets = Vec::new();
        for entry in branch
            .entries
            .iter()
            .take_while(|own| own.level == Level::Stated)
        {
            for &set in self.search.sets_in(entry.formula).iter() {
                if !sets.contains(&set) {
                    sets.push(set);
                }
            }
        }
        self.search.work.spend(sets.len() as u64);
        sets
    }

    /// An instance is taken if the samples meet its premises, and it has premises or names one more of the problem's sets.
    pub(super) fn choose_sets(&mut self, branch: &Branch, budget: Budget) {
        let mut own = None;
        for entry in branch
            .entries
            .iter()
            .take_while(|own| own.level <= Level::Derived)
        {
            let universal = entry.formula;
            let (Node::All(Sort::Set, body), false) =
                (self.search.logic.node(universal), universal.is_negated())
            else {
                continue;
            };
            if !self.search.guards(universal).is_empty() {
                continue;
            }
            let own: &Vec<Id> = own.get_or_insert_with(|| self.own_sets(branch));
            let is_about_an_atom = self
                .search
                .things(universal)
                .iter()
                .any(|thing| branch.atoms.contains(thing));
            let small = if is_about_an_atom {
                self.small_sets(universal, branch)
            } else {
                Vec::new()
            };
            for set in [self.candidates(own), small.clone()].concat() {
                let step = Inference::Instance(universal, set);
                if self.has_taken(step) {
                    continue;
                }
                let fault = !self.search.logic.substitute(body, 0, set);
                let mut premises = self.search.logic.conjuncts(fault);
                premises.retain(|&premise| self.search.is_universal(premise));
                let is_promising = self.names_another(fault, [universal, set], own)
                    || small.contains(&set) && self.search.affords(SMALL_SETS, budget)
                    || own.contains(&set)
                        && (!premises.is_empty() || self.search.affords(BLINDLY, budget));
                if is_promising
                    && premises
                        .iter()
                        .all(|&premise| self.is_plausible(premise, branch))
                {
                    self.derive(universal, step, Level::Chosen, Origin::Endless);
                }
            }
        }
    }

    fn candidates(&mut self, own: &[Id]) -> Vec<Id> {
        let logic = &mut self.search.logic;
        let mut sets = own.to_vec();
        sets.extend(own.iter().map(|&set| logic.complement(set)));
        sets.extend([logic.empty_set(), logic.all_atoms()]);
        sets
    }

    /// The bodies of the case, and each of the formula's atoms alone.
    fn small_sets(&mut self, universal: Id, branch: &Branch) -> Vec<Id> {
        let things = self.search.things(universal);
        let atoms = things.iter().filter(|thing| branch.atoms.contains(thing));
        let singletons = atoms.map(|&atom| self.search.logic.singleton(atom));
        singletons.chain(branch.bodies.iter().copied()).collect()
    }

    /// Whether the instance names an image or a fixed point that none of its sources does, and that in the samples is one of
    /// the problem's.
    fn names_another(&mut self, instance: Id, sources: [Id; 2], own: &[Id]) -> bool {
        let known = sources.map(|source| self.search.sets_in(source));
        self.search.sets_in(instance).iter().any(|&set| {
            let is_new = !known.iter().any(|sets| sets.contains(&set));
            is_new && own.iter().any(|&other| self.search.look_alike(set, other))
        })
    }
}

impl Search<'_> {
    /// Whether they are one image, or two fixed points of one kind that agree in the samples.
    fn look_alike(&mut self, one: Id, other: Id) -> bool {
        self.work.spend(1);
        match (self.logic.node(one), self.logic.node(other)) {
            (Node::Image(..), _) => one == other,
            (Node::Least(_), Node::Least(_)) | (Node::Greatest(_), Node::Greatest(_)) => {
                one == other
                    || self.size(one) == self.size(other)
                        && self.fingerprint(one) == self.fingerprint(other)
            }
            _ => false,
        }
    }
}
