//! The steps that one chase has taken, and the solver that holds their formulas.

use rustc_hash::FxHashMap;

use super::shapes::Shapes;
use super::solver::Solver;
use crate::checker::{Inference, Sequent};
use crate::limits::Work;
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::Operator;

/// The work that is counted for a step, beside that of building its formula.
const WORK_PER_STEP: u64 = 10;

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// How far afield witnesses are looked for. The search goes one further whenever it is stuck.
    pub reach: u8,
    /// Of two bodies with one value, whether the one made of earlier things is kept, or the one built first.
    pub prefers_early: bool,
    /// Whether a witness is tried before the world has all its atoms. That misleads more often than it helps.
    pub guesses: bool,
}

/// What the world asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Need {
    Inference(Inference),
    /// A decision whether this formula holds.
    Case(Id),
}

pub(super) struct Chase<'a> {
    pub sequent: Sequent<'a>,
    pub logic: Logic,
    pub shapes: Shapes,
    pub solver: Solver,
    /// Each step with its condition and its consequence.
    pub steps: Vec<(Inference, Id, Id)>,
    /// The place of each step among `steps`.
    pub numbers: FxHashMap<Inference, usize>,
    /// For each `All`, the steps that are its instances.
    pub instances: FxHashMap<Id, Vec<usize>>,
    /// For a rule that is there, each rule that is missing although it may be the same, and the bodies' equality.
    pub lookalikes: FxHashMap<Id, Vec<(Id, Id)>>,
    /// The formulas that hold in every case: the assumptions and the denied goal.
    pub roots: Vec<Id>,
    pub style: Style,
    /// How often rules of fixed points were taken apart.
    pub has_unfolded: u8,
    /// Those in which new atoms could come up.
    pub rounds: usize,
    pub work: Work,
}

impl<'a> Chase<'a> {
    pub fn new(sequent: Sequent<'a>, style: Style, work: Work) -> Self {
        /// Setting up takes about so many steps.
        const START: u64 = 1000;
        work.spend(START);
        let mut logic = Logic::for_a_search(&sequent.universe.atoms).paid_by(&work);
        Self {
            sequent,
            shapes: Shapes::new(&mut logic, sequent.assumptions),
            logic,
            solver: Solver::new(),
            steps: Vec::new(),
            numbers: FxHashMap::default(),
            instances: FxHashMap::default(),
            lookalikes: FxHashMap::default(),
            roots: Vec::new(),
            style,
            has_unfolded: 0,
            rounds: 0,
            work,
        }
    }

    /// Adds the step and what plainly follows on it, and gives its consequence.
    pub fn add(&mut self, step: Inference) -> Option<Id> {
        if let Some(&known) = self.numbers.get(&step) {
            return Some(self.steps[known].2);
        }
        let (condition, consequence) = step.implication(&mut self.logic, self.sequent)?;
        self.numbers.insert(step, self.steps.len());
        if let Inference::Instance(all, _) = step {
            self.instances
                .entry(all)
                .or_default()
                .push(self.steps.len());
        }
        self.steps.push((step, condition, consequence));
        self.solver.require(&self.logic, &[!condition, consequence]);
        self.work.spend(WORK_PER_STEP);
        self.anticipate(consequence, 0);
        Some(consequence)
    }

    /// Unfolds a formula that is expected to hold, which saves a round for each layer of it.
    fn anticipate(&mut self, formula: Id, depth: usize) {
        /// A case with more alternatives than this is unfolded only once it is chosen.
        const DEEPEST: usize = 4;
        match self.logic.node(formula) {
            Node::And(a, b) if depth < DEEPEST => {
                let is_choice = formula.is_negated();
                for part in [a, b] {
                    self.anticipate(part.negated_if(is_choice), depth + usize::from(is_choice));
                }
            }
            Node::Has(program, ..) if self.logic.term(program).is_fixed_point() => {}
            _ if self.steps.len().is_multiple_of(MOST_AT_ONCE) => {}
            _ => {
                if let Some(step) = self.step_for(formula) {
                    self.add(step);
                }
            }
        }
    }

    /// The one step that takes a formula apart, if it has one.
    pub fn step_for(&self, formula: Id) -> Option<Inference> {
        match self.logic.node(formula) {
            Node::All(..) if formula.is_negated() => Some(Inference::Witness(formula.unsigned())),
            Node::Has(program, ..) => match self.logic.term(program) {
                term if term.variable().is_some() => None,
                term if term.operator() == Some(Operator::Compose) && formula.is_negated() => {
                    Some(Inference::Cover(formula.unsigned()))
                }
                _ => Some(Inference::Define(formula)),
            },
            _ => None,
        }
    }

    /// An atom for a case that names none. No alphabet is empty.
    pub fn any_atom(&mut self) -> Id {
        self.logic.make(Node::Choice(Sort::Atom, Id::TRUE))
    }
}

/// Anticipation pauses after this many steps, so that the stack holds and the budget is looked at.
const MOST_AT_ONCE: usize = 150;
