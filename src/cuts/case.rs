//! The attempt to prove one goal from the hypotheses and some facts.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::branch::{Branch, Entry, Level, Origin};
use super::lanes::Lanes;
use super::lemma::{LemmaId, Reason};
use super::{Budget, Search};
use crate::chase::Solver;
use crate::checker::Inference;
use crate::logic::{Id, Node, Sort};
use crate::order::distinct;
use crate::sat::Answer;

/// A formula that belongs to a case whenever another does and it is true.
#[derive(Clone, Copy)]
pub(super) struct Consequence {
    pub formula: Id,
    pub level: Level,
    pub origin: Origin,
    /// Whether its negation belongs to the case if it is false.
    pub is_a_split: bool,
}

/// What a lemma about some things may assume, and the samples that meet it.
pub(super) struct Context {
    pub facts: Vec<Id>,
    pub samples: Lanes,
}

pub(super) struct Case<'s, 'a> {
    pub search: &'s mut Search<'a>,
    pub solver: Solver,
    goal: Id,
    /// The denied goal, the facts and the hypotheses.
    pub roots: Vec<Entry>,
    /// All that the solver was told, but for the denied goal.
    reasons: Vec<Reason>,
    told: FxHashSet<Reason>,
    taken: FxHashMap<Inference, Id>,
    pub consequences: FxHashMap<Id, Vec<Consequence>>,
    /// How many consequences there are.
    links: usize,
    /// For each witness, how long the chain of those is that it was brought in from.
    pub ages: FxHashMap<Id, u8>,
    /// For the present branch, by the things that a lemma speaks of.
    contexts: FxHashMap<Vec<Id>, Rc<Context>>,
}

/// A way to add to a case. It may try lemmas within the budget.
type Stage<'s, 'a> = fn(&mut Case<'s, 'a>, &Branch, Budget);

impl<'s, 'a> Case<'s, 'a> {
    pub fn new(search: &'s mut Search<'a>, goal: Id, facts: &[Id]) -> Self {
        /// Setting up takes about so many steps.
        const START: u64 = 200;
        search.work.spend(START);
        let root = |formula, origin| Entry {
            formula,
            level: Level::Stated,
            origin,
            parent: None,
        };
        let mut roots = vec![root(!goal, Origin::Goal)];
        roots.extend(
            search
                .hypotheses
                .iter()
                .map(|&own| root(own, Origin::Hypothesis)),
        );
        roots.extend(facts.iter().map(|&own| root(own, Origin::Inherited)));
        let mut case = Self {
            search,
            solver: Solver::new(),
            goal,
            roots: roots.clone(),
            reasons: Vec::new(),
            told: FxHashSet::default(),
            taken: FxHashMap::default(),
            consequences: FxHashMap::default(),
            links: 0,
            ages: FxHashMap::default(),
            contexts: FxHashMap::default(),
        };
        case.solver.require(&case.search.logic, &[!goal]);
        for entry in &roots[1..] {
            case.tell(Reason::Given(entry.formula));
        }
        case
    }

    /// Asks SAT for a case, and takes the first stage that adds something to it, until no case is left.
    pub fn close(mut self, budget: Budget) -> Option<LemmaId> {
        let stages: [Stage<'s, 'a>; 11] = [
            Self::merge_equal_atoms,
            Self::take_apart,
            Self::instantiate,
            Self::name_endless_witnesses,
            Self::compare_rules,
            Self::choose_sets,
            Self::by_plain_monotonicity,
            Self::name_bodies,
            Self::cut,
            Self::split,
            Self::look_further,
        ];
        while !self.is_given_up() {
            self.search.work.spend(self.solver.len() as u64);
            match self.solver.solve(&[], &self.search.work) {
                Answer::Satisfiable => {}
                Answer::Unsatisfiable => return self.search.conclude(self.goal, &self.reasons),
                Answer::OutOfBudget => break,
            }
            let branch = self.branch();
            self.contexts.clear();
            let before = self.size();
            stages.iter().find(|stage| {
                stage(&mut self, &branch, budget);
                self.size() > before
            })?;
        }
        None
    }

    fn is_given_up(&self) -> bool {
        /// Instances of instances can multiply without end. A case with more steps has gone that way.
        const MOST_STEPS: usize = 10_000;
        self.search.is_spent() || self.taken.len() >= MOST_STEPS
    }

    /// It grows with each thing that is added.
    pub fn size(&self) -> usize {
        self.reasons.len() + self.links
    }

    pub fn tell(&mut self, reason: Reason) {
        /// Giving the solver a clause, in steps of the search.
        const CLAUSE: u64 = 20;
        if self.told.insert(reason) {
            self.search.work.spend(CLAUSE);
            self.solver
                .require(&self.search.logic, &self.search.clause(reason));
            self.reasons.push(reason);
        }
    }

    /// Gives the solver the step, and returns its consequence.
    pub fn infer(&mut self, inference: Inference) -> Id {
        if let Some(&consequence) = self.taken.get(&inference) {
            return consequence;
        }
        // One stage can take a step for each pair of a case's formulas, so the end may come in the middle of it.
        if self.is_given_up() {
            return Id::TRUE;
        }
        let Some(step @ (.., consequence)) = self.search.step(inference) else {
            return Id::TRUE;
        };
        if consequence != Id::TRUE {
            self.tell(Reason::Step(step));
        }
        self.taken.insert(inference, consequence);
        consequence
    }

    pub fn has_taken(&self, inference: Inference) -> bool {
        self.taken.contains_key(&inference)
    }

    /// Takes the step, whose consequence then belongs to each case that has the source.
    pub fn derive(&mut self, source: Id, inference: Inference, level: Level, origin: Origin) {
        let formula = self.infer(inference);
        self.follow(source, formula, level, origin);
    }

    pub fn follow(&mut self, source: Id, formula: Id, level: Level, origin: Origin) {
        let is_a_split = false;
        self.link(
            source,
            Consequence {
                formula,
                level,
                origin,
                is_a_split,
            },
        );
    }

    pub fn link(&mut self, source: Id, consequence: Consequence) {
        let known = self.consequences.entry(source).or_default();
        if consequence.formula != Id::TRUE
            && known.iter().all(|own| own.formula != consequence.formula)
        {
            known.push(consequence);
            self.links += 1;
            self.solver.bit(&self.search.logic, consequence.formula);
        }
    }

    /// Gives the solver the lemma, and its instance for the atom. Returns that instance.
    pub fn apply(&mut self, lemma: LemmaId, atom: Id) -> Id {
        for given in self.search.lemmas[lemma].given.clone() {
            if self.search.is_an_induction_hypothesis(given) {
                self.tell(Reason::Given(given));
            }
        }
        self.tell(Reason::Lemma(lemma));
        self.instance_of(self.search.lemmas[lemma].claim, atom)
    }

    /// An inclusion that is true by its form is no `All`, and has no instance.
    pub fn instance_of(&mut self, inclusion: Id, atom: Id) -> Id {
        if self.search.is_universal(inclusion) {
            self.infer(Inference::Instance(inclusion, atom))
        } else {
            Id::TRUE
        }
    }

    /// The greatest age of the things that it speaks of.
    pub fn age(&mut self, id: Id) -> u8 {
        let things = self.search.things(id);
        let ages = things.iter().filter_map(|thing| self.ages.get(thing));
        ages.copied().max().unwrap_or(0)
    }

    /// For a lemma that is made of these formulas or sets.
    pub fn context(&mut self, parts: &[Id], branch: &Branch) -> Rc<Context> {
        let things = distinct(
            parts
                .iter()
                .flat_map(|&part| self.search.things(part).to_vec()),
        );
        if let Some(known) = self.contexts.get(&things) {
            return known.clone();
        }
        let mut allowed = things.clone();
        for entry in branch
            .entries
            .iter()
            .take_while(|own| own.level == Level::Stated)
        {
            let is_lasting = entry.origin == Origin::Hypothesis;
            let own = self.search.things(entry.formula);
            let is_a_set = |thing: &&Id| is_lasting || self.search.logic.sort(**thing) == Sort::Set;
            allowed.extend(own.iter().filter(is_a_set));
        }
        let mut facts = Vec::new();
        for entry in branch
            .entries
            .iter()
            .take_while(|own| own.level <= Level::Derived)
        {
            let is_taken_apart = match self.search.logic.node(entry.formula) {
                Node::And(..) | Node::Iff(..) => true,
                Node::All(..) => entry.formula.is_negated(),
                _ => false,
            };
            let own = self.search.things(entry.formula);
            if !is_taken_apart
                && entry.origin != Origin::Hypothesis
                && own.iter().all(|thing| allowed.contains(thing))
            {
                facts.push(entry.formula);
            }
        }
        self.search.work.spend(branch.entries.len() as u64);
        let samples = self.search.samples_that_meet(&facts);
        let context = Rc::new(Context { facts, samples });
        self.contexts.entry(things).or_insert(context).clone()
    }

    /// Whether the formula is true in each sample that meets what it may assume.
    pub fn is_plausible(&mut self, formula: Id, branch: &Branch) -> bool {
        let samples = self.context(&[formula], branch).samples;
        (samples & !self.search.truth(formula)).is_empty()
    }
}
