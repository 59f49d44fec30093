//! The smallest world in which a branch's formulas without quantifiers hold, and the universals that it breaks.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::branch::Branch;
use super::classes::Classes;
use super::record::{Need, Style};
use super::shapes::{Shapes, programs_asked};
use crate::checker::Inference;
use crate::limits::Work;
use crate::logic::{Id, Logic, Node, ProgramId, Sort};

/// A set of classes of atoms.
pub(super) type Members = u128;
/// A program and the class of a head.
pub(super) type HeadIn = (ProgramId, usize);

/// Atoms, sets or families to try.
type Values = Rc<[Id]>;

pub(super) struct SmallWorld<'a> {
    pub logic: &'a mut Logic,
    pub shapes: &'a mut Shapes,
    pub branch: &'a Branch,
    pub classes: Classes,
    pub style: Style,
    /// By the set's canonical form.
    pub stated_members: FxHashMap<Id, Members>,
    /// The rules that the branch has or denies, with their bodies' members.
    pub stated_rules: FxHashMap<HeadIn, Vec<(Members, Id)>>,
    truths: FxHashMap<Id, bool>,
    members: FxHashMap<Id, Members>,
    rules: FxHashMap<(HeadIn, Members), bool>,
    /// By the place and the hints.
    pub bodies: FxHashMap<(HeadIn, Values), Values>,
    pub families: FxHashMap<(ProgramId, Members, Values), Values>,
    /// Formulas that the solver should decide.
    pub cases: Vec<Id>,
    /// A rule that is there, with a missing one that may be the same and the equality of their bodies.
    pub lookalikes: Vec<(Id, (Id, Id))>,
    pub work: &'a Work,
    nesting: usize,
}

impl<'a> SmallWorld<'a> {
    /// `None` if the branch has too many atoms.
    pub fn new(
        logic: &'a mut Logic,
        shapes: &'a mut Shapes,
        branch: &'a Branch,
        style: Style,
        work: &'a Work,
    ) -> Option<Self> {
        let classes = Classes::new(logic, branch);
        if classes.leaders.len() > Members::BITS as usize {
            return None;
        }
        Some(Self {
            logic,
            shapes,
            branch,
            classes,
            style,
            stated_members: FxHashMap::default(),
            stated_rules: FxHashMap::default(),
            truths: FxHashMap::default(),
            members: FxHashMap::default(),
            rules: FxHashMap::default(),
            bodies: FxHashMap::default(),
            families: FxHashMap::default(),
            cases: Vec::new(),
            lookalikes: Vec::new(),
            work,
            nesting: 0,
        })
    }

    pub fn is_spent(&self) -> bool {
        self.work.is_spent() || self.logic.is_spoilt()
    }

    /// Steps that are false here. The cheap kinds come first, since a world that they would change is not worth more.
    pub fn needs(&mut self, turns: &mut usize) -> Vec<Need> {
        /// The cheap kinds can go on for ever, so the others get a turn at least this often.
        const PATIENCE: usize = 3;
        let equalities = self.state_members();
        if !equalities.is_empty() {
            return equalities.into_iter().map(Need::Inference).collect();
        }
        let lookalikes = self.state_rules();
        let (harmless, mut steps) = self.missing_instances_at_atoms();
        // These bring in no new atom, and often show that two are one.
        if !harmless.is_empty() {
            return harmless.into_iter().map(Need::Inference).collect();
        }
        *turns += 1;
        if steps.is_empty() || turns.is_multiple_of(PATIENCE) {
            // Where each atom brings in another, the newest always lacks its rules, and no instance looks broken.
            let may_guess = !steps.is_empty() && self.style.guesses;
            steps.extend(lookalikes);
            for &all in &self.branch.universals {
                steps.extend(self.broken_instance(all, may_guess));
            }
        }
        steps
            .into_iter()
            .map(Need::Inference)
            .chain(self.cases.iter().copied().map(Need::Case))
            .collect()
    }

    /// The instances of universals about atoms that are not plainly true: those without quantifiers, and the others.
    fn missing_instances_at_atoms(&mut self) -> (Vec<Inference>, Vec<Inference>) {
        let mut without_quantifiers = Vec::new();
        let mut others = Vec::new();
        for &all in &self.branch.universals {
            let Node::All(Sort::Atom, body) = self.logic.node(all) else {
                continue;
            };
            for &atom in self.classes.leaders.clone().iter() {
                let instance = self.logic.substitute(body, 0, atom);
                if self.branch.has(instance) || self.plainly(instance) == Some(true) {
                    continue;
                }
                if self.logic.is_quantifier_free(instance) {
                    without_quantifiers.push(Inference::Instance(all, atom));
                } else {
                    others.push(Inference::Instance(all, atom));
                }
            }
        }
        (without_quantifiers, others)
    }

    /// A set or a family of which the universal is false here, or else perhaps the first that is untried.
    fn broken_instance(&mut self, all: Id, may_guess: bool) -> Option<Inference> {
        let Node::All(sort @ (Sort::Set | Sort::Family), body) = self.logic.node(all) else {
            return None;
        };
        let candidates = self.candidates(sort, body);
        let is_broken = |value: &&Id| {
            let instance = self.logic.substitute(body, 0, **value);
            !self.branch.has(instance) && !self.holds(instance)
        };
        let broken = candidates.iter().find(is_broken);
        let is_untried = |value: &&Id| {
            let instance = self.logic.substitute(body, 0, **value);
            may_guess && !self.branch.has(instance)
        };
        broken
            .or_else(|| candidates.first().filter(is_untried))
            .map(|&value| Inference::Instance(all, value))
    }

    /// The values that are tried for the variable of a quantifier with this body.
    pub fn candidates(&mut self, sort: Sort, body: Id) -> Values {
        if sort == Sort::Atom {
            return self.classes.leaders.clone();
        }
        let asked = programs_asked(self.logic, body);
        match asked.first() {
            Some(&(program, head)) if sort == Sort::Set && self.logic.loose(head) == 0 => {
                let hints = self.hints(program, Some(head), body, &asked[1..]);
                self.bodies(program, head, &hints)
            }
            Some(&(program, _)) if sort == Sort::Family => {
                let hints = self.hints(program, None, body, &[]);
                self.covering_families(program, body, &hints)
            }
            _ if sort == Sort::Family => {
                let empty = self.empty();
                Rc::new([self.logic.make(Node::Family(empty))])
            }
            _ => Rc::new([self.empty()]),
        }
    }

    /// What was worked out before all rules were stated may have missed some.
    pub fn forget_truths(&mut self) {
        if !self.bodies.is_empty() || !self.rules.is_empty() {
            self.truths.clear();
            self.members.clear();
            self.rules.clear();
            self.bodies.clear();
            self.families.clear();
        }
    }

    /// The set of each atom alone.
    pub fn singletons(&mut self) -> Vec<Id> {
        let leaders = self.classes.leaders.iter();
        leaders.map(|&atom| self.logic.singleton(atom)).collect()
    }

    pub fn empty(&mut self) -> Id {
        self.logic.make(Node::Collect(Id::FALSE))
    }

    /// The formula's value, if that does not depend on any rule.
    fn plainly(&mut self, formula: Id) -> Option<bool> {
        // With the substitution that made the formula, which is mostly looked up and so not counted by the store.
        self.work.spend(2);
        if self.logic.is_about_atoms(formula) {
            return Some(self.holds(formula));
        }
        let Node::And(a, b) = self.logic.node(formula) else {
            return self.branch.value(formula);
        };
        let value = match self.plainly(a) {
            Some(false) => false,
            first => self
                .plainly(b)
                .filter(|&second| !second || first.is_some())?,
        };
        Some(value != formula.is_negated())
    }

    /// Sets and families range over the candidates only, and a variable has only the rules that are stated.
    pub fn holds(&mut self, formula: Id) -> bool {
        self.work.spend(1);
        let whole = formula.unsigned();
        let value = match self.logic.node(whole) {
            Node::And(a, b) => self.holds(a) && self.holds(b),
            Node::Iff(a, b) => self.holds(a) == self.holds(b),
            Node::Is(a, b) => {
                self.classes.of(a).is_some() && self.classes.of(a) == self.classes.of(b)
            }
            Node::In(atom, set) => self
                .classes
                .of(atom)
                .is_some_and(|class| self.members(set) >> class & 1 == 1),
            Node::Has(..) => self.has(whole),
            Node::All(sort, body) => self.holds_of_all(whole, sort, body),
            _ => true,
        };
        value != formula.is_negated()
    }

    fn holds_of_all(&mut self, all: Id, sort: Sort, body: Id) -> bool {
        if let Some(&known) = self.truths.get(&all) {
            return known;
        }
        let value = self.nested(|world| {
            world.candidates(sort, body).iter().all(|&value| {
                let instance = world.logic.substitute(body, 0, value);
                world.holds(instance)
            })
        });
        *self.truths.entry(all).or_insert(value.unwrap_or(true))
    }

    pub fn members(&mut self, set: Id) -> Members {
        if let Some(&known) = self.members.get(&set) {
            return known;
        }
        let members = if matches!(self.logic.node(set), Node::Collect(_)) {
            // A set can be among the hints for a quantifier inside itself.
            self.members.insert(set, 0);
            let mut members = 0;
            for (class, &atom) in self.classes.leaders.clone().iter().enumerate() {
                let membership = self.logic.make(Node::In(atom, set));
                members |= Members::from(self.holds(membership)) << class;
            }
            members
        } else {
            let canonical = self.canonical(set);
            self.stated_members.get(&canonical).copied().unwrap_or(0)
        };
        self.members.insert(set, members);
        members
    }

    /// Runs `task` unless the stack is too deep for it, or the work is spent.
    pub fn nested<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> Option<T> {
        const MAX_NESTING: usize = 100;
        if self.nesting >= MAX_NESTING || self.is_spent() {
            return None;
        }
        self.nesting += 1;
        let result = task(self);
        self.nesting -= 1;
        Some(result)
    }

    fn has(&mut self, rule: Id) -> bool {
        let Node::Has(program, head, body) = self.logic.node(rule) else {
            return false;
        };
        let Some(class) = self.classes.of(head) else {
            return false;
        };
        let key = ((program, class), self.members(body));
        // The rules that are there are stated first.
        if let Some((_, stated)) = self
            .stated_rules
            .get(&key.0)
            .into_iter()
            .flatten()
            .find(|(members, _)| *members == key.1)
        {
            return !stated.is_negated();
        }
        if let Some(&known) = self.rules.get(&key) {
            return known;
        }
        // A rule cannot be its own reason.
        self.rules.insert(key, false);
        let value = self.nested(|world| {
            let condition = world
                .logic
                .cover(rule)
                .or_else(|| world.logic.definition(rule));
            if condition.is_some_and(|condition| world.holds(condition)) {
                return true;
            }
            world.shapes.parts_of(program).into_iter().any(|part| {
                let rule = world.logic.make(Node::Has(part, head, body));
                world.has(rule)
            })
        });
        self.rules.insert(key, value == Some(true));
        value == Some(true)
    }
}
