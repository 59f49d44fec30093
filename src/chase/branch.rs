//! The formulas that make the solver's present case what it is. All others are left over from other cases.

use rustc_hash::FxHashSet;

use super::record::{Chase, Need};
use crate::checker::{Inference, counterexample};
use crate::logic::{Id, Node, Sort};

/// Each formula here is true in the case, and so may be negated.
#[derive(Default)]
pub(super) struct Branch {
    seen: FxHashSet<Id>,
    /// The atoms and choices that the case speaks of.
    pub things: Vec<Id>,
    is_known: FxHashSet<Id>,
    pub universals: Vec<Id>,
    pub rules: Vec<Id>,
    pub memberships: Vec<Id>,
    pub equalities: Vec<Id>,
    /// Instances of the universals, waiting for their things to come up.
    instances: Vec<usize>,
    lookalikes: Vec<(Id, Id)>,
    /// What the solver must be given before the case can be followed further.
    pub missing: Vec<Need>,
    /// Steps that take apart a rule of a fixed point.
    pub postponed: Vec<Inference>,
}

impl Branch {
    pub fn new(chase: &mut Chase) -> Self {
        let mut branch = Self::default();
        for root in chase.roots.clone() {
            branch.visit(root, chase);
        }
        for atom in 0..chase.logic.atoms.len() as u32 {
            branch.meet(chase.logic.make(Node::Named(atom)));
        }
        if branch.things.is_empty() {
            branch.meet(chase.any_atom());
        }
        branch.complete(chase);
        branch
    }

    pub fn len(&self) -> usize {
        self.seen.len()
    }

    pub fn has(&self, formula: Id) -> bool {
        self.seen.contains(&formula)
    }

    pub fn value(&self, formula: Id) -> Option<bool> {
        [true, false]
            .into_iter()
            .find(|&value| self.has(formula.negated_if(!value)))
    }

    fn meet(&mut self, thing: Id) {
        if self.is_known.insert(thing) {
            self.things.push(thing);
        }
    }

    /// Takes in the earlier steps that are about this case's things.
    pub fn complete(&mut self, chase: &mut Chase) {
        loop {
            let before = self.len();
            for number in std::mem::take(&mut self.instances) {
                let (Inference::Instance(_, value), _, consequence) = chase.steps[number] else {
                    continue;
                };
                chase.work.spend(1);
                if chase
                    .shapes
                    .choices(&chase.logic, value)
                    .iter()
                    .all(|choice| self.is_known.contains(choice))
                {
                    self.visit(consequence, chase);
                } else {
                    self.instances.push(number);
                }
            }
            for (missing, same) in std::mem::take(&mut self.lookalikes) {
                match chase.solver.value(same) {
                    Some(false) if self.seen.contains(&missing) => self.visit(!same, chase),
                    _ => self.lookalikes.push((missing, same)),
                }
            }
            if self.len() == before {
                return;
            }
        }
    }

    pub fn follow(&mut self, need: Need, chase: &mut Chase) {
        let formula = match need {
            Need::Case(formula) => chase
                .solver
                .value(formula)
                .map(|holds| formula.negated_if(!holds)),
            Need::Inference(step) => chase.numbers.get(&step).map(|&number| {
                let (_, condition, consequence) = chase.steps[number];
                if chase.solver.value(condition) == Some(true) {
                    consequence
                } else {
                    !condition
                }
            }),
        };
        match formula {
            Some(formula) => self.visit(formula, chase),
            None => self.missing.push(need),
        }
    }

    /// Takes in a formula that is true in the case, and all that makes it so.
    fn visit(&mut self, formula: Id, chase: &mut Chase) {
        let mut waiting = vec![formula];
        while let Some(formula) = waiting.pop() {
            if self.seen.insert(formula) {
                self.file(formula, chase, &mut waiting);
                self.take_apart(formula, chase, &mut waiting);
            }
        }
    }

    /// Lists the formula by its kind, or lets its parts wait.
    fn file(&mut self, formula: Id, chase: &mut Chase, waiting: &mut Vec<Id>) {
        let as_it_is = |part: Id| part.negated_if(chase.solver.value(part) != Some(true));
        let node = chase.logic.node(formula);
        match node {
            // One true alternative is enough: if possible one that is here already, or that brings nothing with it.
            Node::And(a, b) if formula.is_negated() => {
                let effort = |part: &Id| {
                    let is_plain = matches!(chase.logic.node(*part), Node::In(..) | Node::Is(..));
                    (!self.seen.contains(part), !is_plain)
                };
                let true_ones = [!a, !b].into_iter().filter(|&part| as_it_is(part) == part);
                waiting.extend(true_ones.min_by_key(effort));
            }
            Node::And(a, b) | Node::Iff(a, b) => waiting.extend([as_it_is(b), as_it_is(a)]),
            Node::All(..) if formula.is_negated() => {
                if let Some(thing) = counterexample(&mut chase.logic, formula) {
                    self.meet(thing);
                }
            }
            Node::All(..) => {
                self.universals.push(formula);
                self.instances
                    .extend(chase.instances.get(&formula).into_iter().flatten());
            }
            Node::Has(..) => {
                self.rules.push(formula);
                self.lookalikes
                    .extend(chase.lookalikes.get(&formula).into_iter().flatten());
            }
            Node::In(..) => self.memberships.push(formula),
            Node::Is(..) => self.equalities.push(formula),
            _ => {}
        }
        for child in node.children() {
            if chase.logic.sort(child) == Sort::Atom {
                self.meet(child);
            }
        }
    }

    /// Follows the step that takes the formula apart, or notes that it has not been taken.
    fn take_apart(&mut self, formula: Id, chase: &Chase, waiting: &mut Vec<Id>) {
        let Some(step) = chase.step_for(formula) else {
            return;
        };
        if let Some(&number) = chase.numbers.get(&step) {
            let (_, _, consequence) = chase.steps[number];
            waiting.push(consequence);
        } else if let Node::Has(program, ..) = chase.logic.node(formula)
            && !formula.is_negated()
            && chase.logic.term(program).is_fixed_point()
        {
            self.postponed.push(step);
        } else {
            self.missing.push(Need::Inference(step));
        }
    }
}
