//! The formulas that make the solver's present case what it is. All others are left over from other cases.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::Case;
use super::forms::Rule;
use crate::logic::{Id, Node, ProgramId, Sort};

/// How far a formula is from the problem as it was stated. Those that are further are trusted less as a source of ideas.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Stated,
    Derived,
    /// By a guess of the search.
    Chosen,
    /// By an instance for the set of an image.
    Matched,
}

/// Where a formula comes from, which decides how freely it may bring in new atoms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// It brings in finitely many.
    Goal,
    /// It holds of all atoms alike, and so says nothing of any one.
    Hypothesis,
    /// It could go on bringing in atoms for ever.
    Endless,
    /// It is a fact of the case round this one.
    Inherited,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// True in the case, and so it may be negated.
    pub formula: Id,
    pub level: Level,
    pub origin: Origin,
    /// The formula that it was found in or derived from.
    pub parent: Option<Id>,
}

/// A program, or none for membership in a body, with the two things that it links.
pub(super) type Link = (Option<ProgramId>, Id, Id);

#[derive(Default)]
pub(super) struct Branch {
    /// By their levels.
    pub entries: Vec<Entry>,
    places: FxHashMap<Id, usize>,
    pub atoms: Vec<Id>,
    /// Each atom that equals an older one, with that one.
    pub merged: Vec<(Id, Id)>,
    /// What is said to be a rule or in an image, and what is said not to be.
    pub rules: Vec<(Entry, Rule)>,
    pub denied: Vec<(Entry, Rule)>,
    /// The bodies of rules. They are taken to have the atoms that are stated, and no others.
    pub bodies: Vec<Id>,
    pub links: FxHashSet<Link>,
}

impl Branch {
    pub fn has(&self, formula: Id) -> bool {
        self.places.contains_key(&formula)
    }

    pub fn entry(&self, formula: Id) -> Option<Entry> {
        self.places.get(&formula).map(|&place| self.entries[place])
    }

    /// The formula, the one that it comes from, and so on up to a root.
    pub fn lineage(&self, formula: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(formula), |&own| self.entry(own)?.parent)
    }
}

impl Case<'_, '_> {
    /// Collects the formulas that make the roots true, those of the lowest level first.
    pub(super) fn branch(&mut self) -> Branch {
        /// Noting a formula, in steps of the search.
        const ENTRY: usize = 4;
        let mut branch = Branch::default();
        let mut queues: [VecDeque<Entry>; Level::Matched as usize + 1] = Default::default();
        queues[0].extend(&self.roots);
        while let Some(entry) = queues.iter_mut().find_map(VecDeque::pop_front) {
            if branch.has(entry.formula) {
                continue;
            }
            self.note(entry, &mut branch);
            let part = |formula| Entry {
                formula,
                parent: Some(entry.formula),
                ..entry
            };
            match (
                self.search.logic.node(entry.formula),
                entry.formula.is_negated(),
            ) {
                (Node::And(a, b), false) => queues[entry.level as usize].extend([a, b].map(part)),
                (Node::And(..), true) => {
                    let mut chosen = part(self.true_disjunct(entry.formula, &branch));
                    if chosen.origin == Origin::Hypothesis {
                        chosen.origin = Origin::Endless;
                    }
                    queues[entry.level as usize].push_back(chosen);
                }
                (Node::Iff(a, b), _) => {
                    queues[entry.level as usize]
                        .extend([a, b].map(|side| part(self.as_it_is(side))));
                }
                _ => {}
            }
            for next in self.consequences.get(&entry.formula).into_iter().flatten() {
                let formula = if next.is_a_split {
                    self.as_it_is(next.formula)
                } else {
                    next.formula
                };
                if self.solver.value(formula) == Some(true) {
                    let level = entry.level.max(next.level);
                    let origin = next.origin;
                    queues[level as usize].push_back(Entry {
                        level,
                        origin,
                        ..part(formula)
                    });
                }
            }
        }
        for atom in 0..self.search.logic.atoms.len() as u32 {
            branch.atoms.push(self.search.logic.make(Node::Named(atom)));
        }
        if branch.atoms.is_empty() {
            // No alphabet is empty.
            branch
                .atoms
                .push(self.search.logic.make(Node::Choice(Sort::Atom, Id::TRUE)));
        }
        branch.atoms.sort_unstable();
        self.search
            .work
            .spend((ENTRY * branch.entries.len()) as u64);
        branch
    }

    /// The formula or its negation, whichever is true.
    fn as_it_is(&self, formula: Id) -> Id {
        formula.negated_if(self.solver.value(formula) != Some(true))
    }

    /// The true one that adds least to the branch.
    fn true_disjunct(&self, disjunction: Id, branch: &Branch) -> Id {
        let logic = &self.search.logic;
        let asks_for_something = |formula: Id| match logic.node(formula) {
            Node::All(..) => formula.is_negated(),
            _ => !formula.is_negated(),
        };
        let disjuncts = logic.disjuncts(disjunction).into_iter();
        disjuncts
            .filter(|&own| self.solver.value(own) == Some(true))
            .min_by_key(|&own| (!branch.has(own), asks_for_something(own)))
            .unwrap_or(Id::TRUE)
    }

    fn note(&mut self, entry: Entry, branch: &mut Branch) {
        let formula = entry.formula;
        branch.places.insert(formula, branch.entries.len());
        branch.entries.push(entry);
        let things = self.search.things(formula);
        let logic = &self.search.logic;
        for &thing in things.iter() {
            if logic.sort(thing) == Sort::Atom && !branch.atoms.contains(&thing) {
                branch.atoms.push(thing);
            }
        }
        if let Some(rule) = Rule::of(formula, logic) {
            let list = if formula.is_negated() {
                &mut branch.denied
            } else {
                &mut branch.rules
            };
            list.push((entry, rule));
        }
        match logic.node(formula) {
            _ if formula.is_negated() => {}
            Node::Is(a, b) => {
                let is_named = |atom| matches!(logic.node(atom), Node::Named(_));
                let (kept, gone) = if is_named(b) { (b, a) } else { (a, b) };
                branch.merged.push((gone, kept));
            }
            Node::In(atom, set) => _ = branch.links.insert((None, atom, set)),
            Node::Has(program, head, body) => {
                let target = logic.only_member(body).unwrap_or(body);
                branch.links.insert((Some(program), head, target));
                if matches!(logic.node(body), Node::Choice(..)) {
                    branch.bodies.push(body);
                }
            }
            _ => {}
        }
    }
}
