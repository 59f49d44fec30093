//! The steps that keep a branch from telling equal things apart.

use rustc_hash::FxHashMap;

use super::shapes::Depth;
use super::world::SmallWorld;
use crate::checker::Inference;
use crate::logic::{Id, Node, Sort};

impl SmallWorld<'_> {
    /// The same thing with each outermost atom replaced by its leader.
    pub fn canonical(&mut self, id: Id) -> Id {
        if self.classes.places.len() == self.classes.leaders.len() {
            return id;
        }
        if self.logic.sort(id) == Sort::Atom && self.logic.loose(id) == 0 {
            return self
                .classes
                .of(id)
                .map_or(id, |class| self.classes.leaders[class]);
        }
        if let Some(&known) = self.classes.canonical.get(&id) {
            return known;
        }
        self.work.spend(1);
        let node = self.logic.node(id);
        let mapped = node.map(|child| self.canonical(child));
        let result = if mapped == node {
            id
        } else {
            self.logic.make(mapped).negated_if(id.is_negated())
        };
        *self.classes.canonical.entry(id).or_insert(result)
    }

    /// Adds the steps that lead from the formula to its canonical form.
    fn explain(&mut self, mut formula: Id, steps: &mut Vec<Inference>) {
        while !self.is_spent() {
            let is_atom = |id| self.logic.sort(id) == Sort::Atom && self.logic.loose(id) == 0;
            let parts = self.logic.parts(formula, is_atom);
            self.work.spend(parts.len() as u64);
            let Some((atom, parent)) = parts
                .into_iter()
                .find_map(|atom| Some((atom, self.classes.parent(atom)?)))
            else {
                return;
            };
            let context = self.shapes.abstracted(
                self.logic,
                formula.unsigned(),
                atom,
                Depth::OutsideAtoms,
                0,
            );
            steps.push(Inference::Equals(
                self.logic.make(Node::All(Sort::Atom, context)),
                [atom, parent],
            ));
            formula = self.logic.substitute(context, 0, parent);
        }
    }

    /// Adds the steps that carry what `context` says of the atom over to its leader.
    fn carry(&mut self, context: Id, atom: Id, steps: &mut Vec<Inference>) {
        let all = self.logic.make(Node::All(Sort::Atom, context));
        let path: Vec<Id> =
            std::iter::successors(Some(atom), |&atom| self.classes.parent(atom)).collect();
        steps.extend(
            path.windows(2)
                .map(|pair| Inference::Equals(all, [pair[0], pair[1]])),
        );
    }

    /// Steps against two atoms in one class that are stated to differ, or that have two names.
    fn against_merged_atoms(&mut self) -> Vec<Inference> {
        let hole = self.logic.make(Node::Bound(Sort::Atom, 0));
        let mut different = Vec::new();
        for &equality in &self.branch.equalities {
            if let (Node::Is(a, b), true) = (self.logic.node(equality), equality.is_negated()) {
                different.push((a, b));
            }
        }
        let mut name_of_class = FxHashMap::default();
        for &thing in &self.branch.things {
            if matches!(self.logic.node(thing), Node::Named(_))
                && let Some(other) = name_of_class.insert(self.classes.of(thing), thing)
            {
                different.push((thing, other));
            }
        }

        let mut steps = Vec::new();
        for (a, b) in different {
            if self.classes.of(a) == self.classes.of(b) {
                let context = self.logic.equal(hole, a);
                self.carry(context, a, &mut steps);
                self.carry(context, b, &mut steps);
            }
        }
        steps
    }

    /// Fills in the sets. Gives steps against each way in which the branch tells equal atoms apart.
    pub fn state_members(&mut self) -> Vec<Inference> {
        let mut steps = self.against_merged_atoms();
        let mut first = FxHashMap::default();
        for &membership in &self.branch.memberships {
            let Node::In(atom, set) = self.logic.node(membership) else {
                continue;
            };
            let set = self.canonical(set);
            let Some(class) = self.classes.of(atom) else {
                continue;
            };
            let earlier: Id = *first.entry((class, set)).or_insert(membership);
            if earlier.is_negated() != membership.is_negated() {
                for formula in [earlier, membership] {
                    self.explain(formula, &mut steps);
                }
            }
            *self.stated_members.entry(set).or_default() |=
                u128::from(!membership.is_negated()) << class;
        }
        steps
    }

    /// Fills in the programs. Gives steps against each rule that the branch both has and denies.
    pub fn state_rules(&mut self) -> Vec<Inference> {
        let mut clashes = Vec::new();
        let (present, denied): (Vec<Id>, Vec<Id>) = self
            .branch
            .rules
            .iter()
            .partition(|rule| !rule.is_negated());
        for rule in present.into_iter().chain(denied) {
            let Node::Has(program, head, body) = self.logic.node(rule) else {
                continue;
            };
            let members = self.members(body);
            let Some(class) = self.classes.of(head) else {
                continue;
            };
            let stated = self.stated_rules.entry((program, class)).or_default();
            let twins = stated.iter().filter(|&&(other, there)| {
                other == members && !there.is_negated() && rule.is_negated()
            });
            // The very same body needs no comparing.
            let twin = twins
                .min_by_key(|(_, there)| self.logic.node(*there).children().last() != Some(body));
            clashes.extend(twin.map(|&(_, there)| (there, rule, program, class)));
            stated.push((members, rule));
        }
        self.forget_truths();
        let mut steps = Vec::new();
        let holes = [Sort::Atom, Sort::Set].map(|sort| self.logic.make(Node::Bound(sort, 0)));
        for (there, missing, program, class) in clashes {
            let bodies = [there, missing].map(|rule| {
                let Node::Has(_, head, body) = self.logic.node(rule) else {
                    return rule;
                };
                let context = self.logic.make(Node::Has(program, holes[0], body));
                self.carry(context, head, &mut steps);
                body
            });
            if bodies[0] != bodies[1] {
                let context =
                    self.logic
                        .make(Node::Has(program, self.classes.leaders[class], holes[1]));
                steps.push(Inference::Equals(
                    self.logic.make(Node::All(Sort::Set, context)),
                    bodies,
                ));
                self.lookalikes
                    .push((there, (missing, self.logic.equal(bodies[0], bodies[1]))));
            }
        }
        steps
    }
}
