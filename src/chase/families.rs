//! Witnesses for composition: a body for each atom, written once for all atoms.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::hints::UNION;
use super::shapes::Depth;
use super::world::{Members, SmallWorld};
use crate::logic::{Id, Node, ProgramId, Sort};
use crate::order::Order;

/// Past these numbers, further candidates are noise.
const MOST_ALIKE: usize = 8;
const MOST_MIXED: usize = 3;

impl SmallWorld<'_> {
    fn atoms_of(&self, members: Members) -> Vec<Id> {
        let leaders = self.classes.leaders.iter().enumerate();
        leaders
            .filter(|(class, _)| members >> class & 1 == 1)
            .map(|(_, &atom)| atom)
            .collect()
    }

    fn at(&mut self, family: Id, atom: Id) -> Id {
        self.logic.make(Node::At(family, atom))
    }

    /// The bodies of these atoms, each with its own atom made the variable, and as they are.
    fn families(&mut self, program: ProgramId, domain: Members, hints: &Rc<[Id]>) -> Rc<[Id]> {
        let key = (program, domain, hints.clone());
        if let Some(known) = self.families.get(&key) {
            return known.clone();
        }
        self.families.insert(key.clone(), Rc::new([]));
        let mut general = Vec::new();
        let mut constant = Vec::new();
        for atom in self.atoms_of(domain) {
            for (head, body) in self.rules_of(program, atom, hints) {
                for depth in [Depth::Everywhere, Depth::OutsideChoices] {
                    let set = self.shapes.abstracted(self.logic, body, head, depth, 0);
                    if set != body {
                        general.push(set);
                    }
                }
                constant.push(body);
            }
        }
        let mut seen = FxHashSet::default();
        for sets in [&mut general, &mut constant] {
            sets.retain(|&set| seen.insert(set));
            sets.order_by_key(|&set| self.shapes.age(self.logic, set));
        }
        if self.style.reach > 0 {
            let oldest = general.len().min(MOST_MIXED << (self.style.reach - 1));
            let mixed = self.mixed(program, &general[..oldest], domain);
            let exceptions = self.with_exceptions(program, &general[..oldest], domain);
            general.splice(oldest..oldest, mixed.into_iter().chain(exceptions));
        }
        let families: Rc<[Id]> = general
            .into_iter()
            .chain(constant)
            .map(|set| self.logic.make(Node::Family(set)))
            .collect();
        self.families.insert(key, families.clone());
        families
    }

    /// The atom's rules in the program, each as its head and its body.
    fn rules_of(&mut self, program: ProgramId, atom: Id, hints: &Rc<[Id]>) -> Vec<(Id, Id)> {
        let mut rules = Vec::new();
        // A stated rule can name its head otherwise than the leader does.
        let stated = self
            .classes
            .of(atom)
            .and_then(|class| self.stated_rules.get(&(program, class)));
        for &(_, rule) in stated.into_iter().flatten() {
            if let (Node::Has(_, head, body), false) = (self.logic.node(rule), rule.is_negated()) {
                rules.push((head, body));
            }
        }
        let mut bodies = self.bodies(program, atom, hints).to_vec();
        // Of two bodies with one value only one is kept, and the other may be the one that serves all atoms.
        let term = self.logic.term(program).clone();
        let alike = self.nested(|world| world.built(&term, atom, hints));
        bodies.extend(alike.into_iter().flatten().take(MOST_ALIKE));
        rules.extend(bodies.into_iter().map(|body| (atom, body)));
        rules
    }

    /// The atoms of the domain for which the family gives a body.
    fn served(&mut self, program: ProgramId, family: Id, domain: Members) -> Members {
        let mut served = 0;
        for atom in self.atoms_of(domain) {
            let body = self.at(family, atom);
            let rule = self.logic.make(Node::Has(program, atom, body));
            served |= Members::from(self.holds(rule)) << self.classes.of(atom).unwrap_or(0);
        }
        served
    }

    /// The candidates for the family in the axiom of choice, which has this `body`.
    pub fn covering_families(
        &mut self,
        program: ProgramId,
        body: Id,
        hints: &Rc<[Id]>,
    ) -> Rc<[Id]> {
        let sets = self.sets_in(body, false);
        let domain = sets
            .iter()
            .fold(0, |domain, &set| domain | self.members(set));
        let domain = if self.style.reach > 0 || sets.len() < 2 {
            Members::MAX
        } else {
            domain
        };
        let mut families = self.families(program, domain, hints).to_vec();

        let empty = self.empty();
        families.push(self.logic.make(Node::Family(empty)));
        families.into()
    }

    /// Sets about the bound atom that follow one of these where it gives a body and another elsewhere, or join the two.
    fn mixed(&mut self, program: ProgramId, sets: &[Id], domain: Members) -> Vec<Id> {
        let empty = self.empty();
        let sets: Vec<Id> = sets.iter().copied().chain([empty]).collect();
        let things = self.branch.things.iter().copied();
        let regions: Vec<Id> = things
            .filter(|&thing| self.logic.sort(thing) == Sort::Set)
            .take(2 * MOST_MIXED)
            .collect();
        let outer = self.logic.make(Node::Bound(Sort::Atom, 1));
        let mut mixed = Vec::new();
        for (place, &first) in sets.iter().enumerate().take(sets.len() - 1) {
            let family = self.logic.make(Node::Family(first));
            let served = self.served(program, family, domain);
            for (other, &second) in sets.iter().enumerate().filter(|&(other, _)| other != place) {
                if other < place {
                    let own_parts = [first, second].map(|set| self.within_its_domain(set));
                    mixed.extend(
                        [own_parts, [first, second]].map(|sets| self.logic.combine(sets, UNION)),
                    );
                }
                for &region in &regions {
                    let within = self.members(region) & domain;
                    if within != 0 && within != domain && within & !served == 0 {
                        let inside = self.logic.make(Node::In(outer, region));
                        mixed.push(self.either(inside, [first, second]));
                    }
                }
            }
        }
        mixed
    }

    /// The first set if the condition holds, and else the second. The condition is beneath the member's binder.
    fn either(&mut self, condition: Id, sets: [Id; 2]) -> Id {
        self.logic.combine(sets, |logic, a, b| {
            let a = logic.and(condition, a);
            let b = logic.and(!condition, b);
            logic.or(a, b)
        })
    }

    /// The set of a chosen family where the family was chosen for the bound atom, and else the empty set.
    fn within_its_domain(&mut self, set: Id) -> Id {
        let Node::At(family, _) = self.logic.node(set) else {
            return set;
        };
        let Node::Choice(_, body) = self.logic.node(family) else {
            return set;
        };
        let Some(&domain) = self.sets_in(body, false).first() else {
            return set;
        };
        let atom = self.logic.make(Node::Bound(Sort::Atom, 1));
        let empty = self.empty();
        let inside = self.logic.make(Node::In(atom, domain));
        self.either(inside, [set, empty])
    }

    /// Sets that follow one of these, except that one atom gets a body that the branch states for it.
    fn with_exceptions(&mut self, program: ProgramId, sets: &[Id], domain: Members) -> Vec<Id> {
        let bound = self.logic.make(Node::Bound(Sort::Atom, 1));
        let mut all = Vec::new();
        for atom in self.atoms_of(domain).into_iter().take(MOST_MIXED) {
            let is_exception = self.logic.equal(bound, atom);
            for body in self
                .stated_bodies(program, atom, false)
                .into_iter()
                .take(MOST_MIXED)
            {
                all.extend(
                    sets.iter()
                        .map(|&usual| self.either(is_exception, [body, usual])),
                );
            }
        }
        all
    }

    /// The bodies that come of replacing each atom of `body` by one of its own in the program.
    pub fn unfoldings(&mut self, body: Id, program: ProgramId, hints: &Rc<[Id]>) -> Vec<Id> {
        let domain = self.members(body);
        if domain == 0 {
            return vec![self.empty()];
        }
        if self
            .atoms_of(domain)
            .into_iter()
            .any(|atom| self.bodies(program, atom, hints).is_empty())
        {
            return Vec::new();
        }
        let mut unions = Vec::new();
        for &family in self.families(program, domain, hints).iter() {
            if self.served(program, family, domain) == domain {
                unions.push(self.union_over(body, family));
            }
        }
        if unions.is_empty() {
            // Each atom has a body, but for reasons of its own. Once this is decided, its witnesses are a family.
            let heads = self.heads(program);
            self.cases.push(self.logic.subset(body, heads));
        }
        unions
    }

    /// The set of the atoms that have a body in the program.
    pub fn heads(&mut self, program: ProgramId) -> Id {
        let [atom, set] = [(Sort::Atom, 1), (Sort::Set, 0)]
            .map(|(sort, index)| self.logic.make(Node::Bound(sort, index)));
        let rule = self.logic.make(Node::Has(program, atom, set));
        let has_none = self.logic.make(Node::All(Sort::Set, !rule));
        self.logic.make(Node::Collect(!has_none))
    }

    fn union_over(&mut self, domain: Id, family: Id) -> Id {
        if let Node::Family(set) = self.logic.node(family)
            && self.logic.loose(set) == 0
        {
            return set;
        }
        let [member, atom] = [1, 0].map(|index| self.logic.make(Node::Bound(Sort::Atom, index)));
        let set = self.at(family, atom);
        let in_domain = self.logic.make(Node::In(atom, domain));
        let in_set = self.logic.make(Node::In(member, set));
        let both = self.logic.and(in_domain, in_set);
        let for_none = self.logic.make(Node::All(Sort::Atom, !both));
        self.logic.make(Node::Collect(!for_none))
    }
}
