//! The stages that add to a case without a lemma.

use super::Budget;
use super::branch::{Branch, Entry, Level, Origin};
use super::case::{Case, Consequence};
use super::forms::{Reach, Rule};
use crate::checker::{Inference, counterexample};
use crate::logic::{Id, Node, Sort};

/// Matching takes the cube of this. A case that needs more has gone astray.
const MOST_ATOMS: usize = 24;
/// Deciding of each atom whether it is in each set makes many cases, so it waits for this budget.
const SPLITTING: Budget = 2;

impl Case<'_, '_> {
    /// The entries that speak of no atom that was merged into another.
    pub(super) fn live_entries(&mut self, branch: &Branch) -> Vec<Entry> {
        let mut entries = branch.entries.clone();
        for (gone, _) in &branch.merged {
            entries.retain(|entry| !self.search.things(entry.formula).contains(gone));
        }
        entries
    }

    /// What is said of an atom is said of the older one that it equals.
    pub(super) fn merge_equal_atoms(&mut self, branch: &Branch, _: Budget) {
        for &(gone, kept) in &branch.merged {
            for entry in &branch.entries {
                let is_a_connective = matches!(
                    self.search.logic.node(entry.formula),
                    Node::And(..) | Node::Iff(..)
                );
                if is_a_connective || !self.search.things(entry.formula).contains(&gone) {
                    continue;
                }
                let context = self
                    .search
                    .abstracted(entry.formula, gone, Reach::Everywhere, 0);
                let same = self.search.logic.substitute(context, 0, kept);
                if !branch.has(same) && same != Id::TRUE {
                    let all = self.search.logic.make(Node::All(Sort::Atom, context));
                    self.infer(Inference::Equals(all, [gone, kept]));
                    self.follow(entry.formula, same, entry.level, entry.origin);
                }
            }
        }
    }

    /// Names what the goal says exists, and unfolds fixed points.
    pub(super) fn take_apart(&mut self, branch: &Branch, _: Budget) {
        for entry @ Entry { formula, .. } in self.live_entries(branch) {
            match self.search.logic.node(formula) {
                Node::All(..) if entry.origin == Origin::Goal => self.name_witness(entry, branch),
                Node::In(_, set) if self.search.logic.is_fixed_point(set) => {
                    // Where unfolding would put one new atom after another into it, induction comes first.
                    let waits = self.search.start_of_induction(formula).is_some()
                        && self.search.is_relational(set);
                    if !waits {
                        self.unfold(formula);
                    }
                }
                Node::Has(program, ..)
                    if !formula.is_negated()
                        && self.search.logic.term(program).variable().is_none() =>
                {
                    self.derive(
                        formula,
                        Inference::Read(formula),
                        Level::Derived,
                        Origin::Endless,
                    );
                }
                _ => {}
            }
        }
    }

    fn unfold(&mut self, formula: Id) {
        self.derive(
            formula,
            Inference::Define(formula),
            Level::Derived,
            Origin::Endless,
        );
    }

    pub(super) fn name_endless_witnesses(&mut self, branch: &Branch, _: Budget) {
        for entry in self.live_entries(branch) {
            if entry.origin != Origin::Goal {
                self.name_witness(entry, branch);
            }
        }
    }

    /// If the formula says that something exists, and the case has no such thing yet.
    fn name_witness(&mut self, entry @ Entry { formula, .. }: Entry, branch: &Branch) {
        let Node::All(sort, _) = self.search.logic.node(formula) else {
            return;
        };
        let step = Inference::Witness(!formula);
        if !formula.is_negated() || sort == Sort::Family || self.has_taken(step) {
            return;
        }
        let is_endless = entry.origin != Origin::Goal;
        if is_endless && self.follows(formula, branch) || branch.atoms.len() >= MOST_ATOMS {
            return;
        }
        let age = self.age(formula) + u8::from(is_endless);
        if self.search.affords(age, self.search.generations)
            && let Some(witness) = counterexample(&mut self.search.logic, formula)
        {
            self.ages.entry(witness).or_insert(age);
            self.derive(formula, step, Level::Stated, Origin::Goal);
        }
    }

    /// Instances for the atoms of the case, and for the sets that fit a premise.
    pub(super) fn instantiate(&mut self, branch: &Branch, _: Budget) {
        let is_merged = |atom: &Id| branch.merged.iter().any(|(gone, _)| gone == atom);
        let atoms: Vec<Id> = branch
            .atoms
            .iter()
            .copied()
            .filter(|atom| !is_merged(atom))
            .collect();
        for entry in self.live_entries(branch) {
            match self.search.logic.node(entry.formula) {
                _ if entry.formula.is_negated() => {}
                Node::All(Sort::Atom, body) => {
                    let origin = match entry.origin {
                        Origin::Hypothesis => Origin::Hypothesis,
                        _ => Origin::Endless,
                    };
                    for &atom in &atoms {
                        let step = Inference::Instance(entry.formula, atom);
                        if !self.has_taken(step) && self.could_break(entry, body, atom, branch) {
                            self.derive(entry.formula, step, Level::Derived, origin);
                        }
                    }
                }
                Node::All(Sort::Set, _) => self.instantiate_with_bodies(entry.formula, branch),
                _ => {}
            }
        }
    }

    fn instantiate_with_bodies(&mut self, universal: Id, branch: &Branch) {
        let guards = self.search.guards(universal);
        let programs = self.search.programs_in(universal);
        let fits = |rule: Rule, is_exact| {
            guards
                .iter()
                .any(|guard| guard.is_like(rule) && guard.is_exact == is_exact)
        };
        let mut instances = Vec::new();
        for &(entry, rule) in &branch.rules {
            if fits(rule, rule.is_exact) && entry.level < Level::Matched {
                let level = if rule.is_exact {
                    Level::Derived
                } else {
                    Level::Matched
                };
                instances.push((rule.body, level));
            } else if rule.is_exact && fits(rule, false) {
                instances.push((rule.body, Level::Derived));
            } else if rule.is_exact && guards.is_empty() && programs.contains(&rule.program) {
                instances.push((rule.body, Level::Chosen));
            }
        }
        for &(_, rule) in &branch.denied {
            if rule.is_exact && fits(rule, false) {
                instances.push((rule.body, Level::Derived));
            }
        }
        for (set, level) in instances {
            self.derive(
                universal,
                Inference::Instance(universal, set),
                level,
                Origin::Endless,
            );
        }
    }

    /// If a head has one body and lacks another, or is not in an image, the sets must differ.
    pub(super) fn compare_rules(&mut self, branch: &Branch, _: Budget) {
        for &(stated, rule) in &branch.rules {
            for &(denial, denied) in branch.denied.iter().filter(|(_, own)| own.is_like(rule)) {
                match (rule.is_exact, denied.is_exact) {
                    (true, true) => self.tell_apart(denial.formula, rule, denied),
                    (true, false) => {
                        let none = self.infer(Inference::Define(denial.formula));
                        let instance = self.instance_of(none, rule.body);
                        self.follow(denial.formula, instance, Level::Derived, Origin::Endless);
                    }
                    (false, false) => {
                        // A lemma could not speak of this head alone.
                        let mut sets = [rule.body, denied.body].into_iter();
                        if sets.any(|set| self.search.things(set).contains(&rule.head)) {
                            self.compare_images(stated.formula, denial.formula);
                        }
                    }
                    (false, true) => {}
                }
            }
        }
    }

    fn tell_apart(&mut self, denial: Id, rule: Rule, denied: Rule) {
        let logic = &mut self.search.logic;
        let (sort, values) = match [rule.body, denied.body].map(|body| logic.only_member(body)) {
            [Some(one), Some(other)] => (Sort::Atom, [one, other]),
            _ => (Sort::Set, [rule.body, denied.body]),
        };
        let mut body = logic.make(Node::Bound(sort, 0));
        if sort == Sort::Atom {
            body = logic.singleton(body);
        }
        let context = logic.make(Node::Has(rule.program, rule.head, body));
        let all = logic.make(Node::All(sort, context));
        let are_equal = logic.equal(values[0], values[1]);
        self.infer(Inference::Equals(all, values));
        self.follow(denial, !are_equal, Level::Derived, Origin::Endless);
    }

    fn compare_images(&mut self, stated: Id, denial: Id) {
        let (Node::In(head, part), Node::In(_, whole)) = (
            self.search.logic.node(stated),
            self.search.logic.node(denial),
        ) else {
            return;
        };
        let step = Inference::Monotone([part, whole]);
        if let Some((_, condition, inclusion)) = self.search.step(step) {
            self.infer(step);
            self.instance_of(inclusion, head);
            self.follow(denial, !condition, Level::Derived, Origin::Endless);
        }
    }

    /// Names a body for an atom in an image, if the case says something of all the bodies of that head.
    pub(super) fn name_bodies(&mut self, branch: &Branch, _: Budget) {
        let universals = branch
            .entries
            .iter()
            .filter(|own| !own.formula.is_negated());
        let mut wanted: Vec<Rule> = universals
            .flat_map(|own| self.search.guards(own.formula))
            .collect();
        wanted.extend(branch.denied.iter().map(|&(_, rule)| rule));
        for &(entry, rule) in &branch.rules {
            if !rule.is_exact && wanted.iter().any(|own| own.is_exact && own.is_like(rule)) {
                self.unfold(entry.formula);
            }
        }
    }

    /// Decides of each atom of the goal whether it is in each of the problem's own sets.
    pub(super) fn split(&mut self, branch: &Branch, budget: Budget) {
        let mut sets = self.own_sets(branch);
        sets.retain(|&set| !matches!(self.search.logic.node(set), Node::Collect(_)));
        for &atom in &branch.atoms {
            for &set in &sets {
                let formula = self.search.logic.member(atom, set);
                let is_open = !branch.has(formula) && !branch.has(!formula);
                if is_open && self.age(atom) == 0 && self.search.affords(SPLITTING, budget) {
                    let split = Consequence {
                        formula,
                        level: Level::Chosen,
                        origin: Origin::Endless,
                        is_a_split: true,
                    };
                    self.link(self.roots[0].formula, split);
                }
            }
        }
    }

    /// The unfoldings that have waited, and a body for an atom in an image if the problem says anything of the program's bodies.
    pub(super) fn look_further(&mut self, branch: &Branch, _: Budget) {
        let mut wanted = Vec::new();
        for entry in self.live_entries(branch) {
            wanted.extend(self.search.programs_in(entry.formula).iter());
            if self.search.start_of_induction(entry.formula).is_some() {
                self.unfold(entry.formula);
            }
        }
        for &(entry, rule) in &branch.rules {
            let is_near = entry.level <= Level::Derived && self.age(entry.formula) == 0;
            if !rule.is_exact && is_near && wanted.contains(&rule.program) {
                self.unfold(entry.formula);
            }
        }
    }
}
