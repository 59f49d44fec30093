//! The search for a proof from the definitions: take a rule of one side, and chase it into the other.
//!
//! SAT picks a case in which the goal fails. The formulas that make it so describe a small world. The goal is true,
//! so some definition is false in that world, and the instance that shows it is added. That goes on until no case is left.

mod bodies;
mod branch;
mod defined;
mod equality;
mod extract;
mod families;
mod hints;
mod shapes;
mod solver;
pub(crate) mod tableau;
mod world;

use rustc_hash::FxHashMap;

use self::branch::Branch;
use self::shapes::Shapes;
pub(crate) use self::shapes::{choices_in, generalised};
pub(crate) use self::solver::Solver;
use self::world::World;
use crate::certificate::{Certificate, Sequent, Step};
use crate::limits::Meter;
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::Operator;
use crate::sat::Answer;

/// Work that takes about a millisecond.
pub(crate) const CHASING_PER_MILLISECOND: u64 = 24_000;

#[derive(Clone, Copy)]
struct Style {
    /// How far afield witnesses are looked for. The search goes one further whenever it is stuck.
    reach: u8,
    /// Of two bodies with one value, whether the one made of earlier things is kept, or the one built first.
    prefers_early: bool,
    /// Whether a witness is tried before the world has all its atoms. That misleads more often than it helps.
    guesses: bool,
}

const WIDEST_REACH: u8 = 2;
const POSTPONED_PER_REACH: u8 = 2;
const STYLES: [Style; 4] = [
    Style { reach: 0, prefers_early: false, guesses: false },
    Style { reach: 1, prefers_early: true, guesses: false },
    Style { reach: 0, prefers_early: true, guesses: true },
    Style { reach: 1, prefers_early: false, guesses: false },
];
/// Most proofs take less.
const FIRST_TRY: u64 = 4 * CHASING_PER_MILLISECOND;

/// Naming every atom helps only on an alphabet this small.
const MOST_NAMED_ATOMS: usize = 40;

/// What the world asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Step(Step),
    /// A decision whether this formula holds.
    Case(Id),
}

struct Chase<'a> {
    sequent: Sequent<'a>,
    logic: Logic,
    shapes: Shapes,
    solver: Solver,
    /// Each step with its condition and its consequence.
    steps: Vec<(Step, Id, Id)>,
    numbers: FxHashMap<Step, usize>,
    /// For each `All`, the steps that are its instances.
    instances: FxHashMap<Id, Vec<usize>>,
    /// For a rule that is there, each rule that is missing although it may be the same, and the bodies' equality.
    lookalikes: FxHashMap<Id, Vec<(Id, Id)>>,
    roots: Vec<Id>,
    style: Style,
    /// How often rules of fixed points were taken apart.
    has_unfolded: u8,
    /// Those in which new atoms could come up.
    rounds: usize,
    work: u64,
    meter: &'a Meter,
}

/// A certificate for the sequent, whose goal is no equation, within `budget`. What is used is taken from that.
pub(crate) fn prove(sequent: Sequent, denies_goal: bool, budget: &mut u64, meter: &Meter) -> Option<Certificate> {
    if sequent.universe.atoms.len() > MOST_NAMED_ATOMS {
        return None;
    }
    // A search that sets off the wrong way can go on for ever, so it starts afresh in another style, with more work.
    let mut most = (*budget / 40).max(FIRST_TRY);
    for &style in STYLES.iter().cycle().take(2 * STYLES.len()) {
        most = if *budget < 2 * most { *budget } else { most };
        let mut chase = Chase::new(sequent, style, meter);
        let is_refuted = chase.run(denies_goal, most);
        *budget = budget.saturating_sub(chase.spent());
        if is_refuted {
            return extract::certificate(&chase.logic, &chase.steps, meter);
        } else if *budget == 0 || chase.spent() < most && style.reach > 0 {
            break;
        }
        most += most * 2 / 3;
    }
    None
}

impl<'a> Chase<'a> {
    fn new(sequent: Sequent<'a>, style: Style, meter: &'a Meter) -> Self {
        let mut logic = Logic::for_a_search(&sequent.universe.atoms);
        Self {
            sequent,
            shapes: Shapes::new(&mut logic, sequent.assumptions),
            logic,
            solver: Solver::new(meter),
            steps: Vec::new(),
            numbers: FxHashMap::default(),
            instances: FxHashMap::default(),
            lookalikes: FxHashMap::default(),
            roots: Vec::new(),
            style,
            has_unfolded: 0,
            rounds: 0,
            work: 0,
            meter,
        }
    }

    fn spent(&self) -> u64 {
        /// Setting up takes about this much.
        const START: u64 = 1000;
        START + self.work + 2 * self.logic.work
    }

    fn run(&mut self, denies_goal: bool, budget: u64) -> bool {
        /// Work that is counted for one conflict of the SAT solver.
        const CONFLICT: u64 = 100;
        let assumptions = (0..self.sequent.assumptions.len()).map(Step::Assume);
        let alphabet = self.sequent.universe.is_fixed.then_some(Step::NoOtherAtoms);
        for step in denies_goal.then_some(Step::Deny).into_iter().chain(assumptions).chain(alphabet) {
            let root = self.add(step);
            self.roots.extend(root);
        }
        while self.spent() < budget && !self.logic.is_spoilt() && !self.meter.expired() {
            let allowed = 1 + (budget - self.spent()) / CONFLICT;
            let mut conflicts = allowed;
            let answer = self.solver.circuit.solve(&[], &mut conflicts);
            self.work += CONFLICT * (allowed - conflicts) + self.solver.len() as u64;
            if answer != Answer::Satisfiable {
                return answer == Answer::Unsatisfiable;
            }

            let needs = self.needs(budget);
            if needs.is_empty() {
                return false;
            }
            for need in needs {
                match need {
                    Need::Step(step) => _ = self.add(step),
                    Need::Case(formula) => _ = self.solver.bit(&self.logic, formula),
                }
            }
        }
        false
    }

    /// What is new among the needs of the solver's present case. Nothing if the search is stuck.
    fn needs(&mut self, budget: u64) -> Vec<Need> {
        let mut branch = Branch::new(self);
        while self.spent() < budget && branch.missing.is_empty() {
            let allowance = budget - self.spent();
            let Some(mut world) = World::new(&mut self.logic, &mut self.shapes, &branch, self.style, allowance) else {
                break;
            };
            let wanted = world.needs(&mut self.rounds);
            self.work += world.work;
            world.lookalikes.into_iter().for_each(|(there, pair)| {
                let known = self.lookalikes.entry(there).or_default();
                known.extend((!known.contains(&pair)).then_some(pair));
            });
            let before = branch.len();
            wanted.into_iter().for_each(|need| branch.follow(need, self));
            branch.complete(self);
            if branch.len() == before && branch.missing.is_empty() {
                // Taking a rule of a fixed point apart gives another, so that waits until nothing else can be done.
                branch.postponed.clone().into_iter().for_each(|step| branch.follow(Need::Step(step), self));
                if !branch.missing.is_empty()
                    && (self.has_unfolded < POSTPONED_PER_REACH * (1 + self.style.reach)
                        || self.style.reach == WIDEST_REACH)
                {
                    self.has_unfolded = self.has_unfolded.saturating_add(1);
                    break;
                }
                branch.missing.clear();
                if self.style.reach == WIDEST_REACH {
                    break;
                }
                self.style.reach += 1;
            }
        }
        self.work += 2 * branch.len() as u64;
        branch.missing
    }

    /// Adds the step and what plainly follows on it, and gives its consequence.
    fn add(&mut self, step: Step) -> Option<Id> {
        if let Some(&known) = self.numbers.get(&step) {
            return Some(self.steps[known].2);
        }
        let (condition, consequence) = step.implication(&mut self.logic, self.sequent)?;
        self.numbers.insert(step, self.steps.len());
        if let Step::Instance(all, _) = step {
            self.instances.entry(all).or_default().push(self.steps.len());
        }
        self.steps.push((step, condition, consequence));
        self.solver.require(&self.logic, &[!condition, consequence]);
        self.work += 10;
        Some(consequence).inspect(|&formula| self.anticipate(formula, 0))
    }

    /// Unfolds a formula that is expected to hold, which saves a round for each layer of it.
    fn anticipate(&mut self, formula: Id, depth: usize) {
        /// A case with more alternatives than this is unfolded only once it is chosen.
        const DEEPEST: usize = 4;
        match self.logic.node(formula) {
            Node::And(a, b) if depth < DEEPEST => {
                let is_choice = formula.is_negated();
                [a, b]
                    .into_iter()
                    .for_each(|part| self.anticipate(part.negated_if(is_choice), depth + usize::from(is_choice)));
            }
            Node::Has(program, ..) if self.logic.term(program).is_fixed_point() => {}
            _ if self.steps.len().is_multiple_of(MOST_AT_ONCE) => {}
            _ => _ = self.step_for(formula).map(|step| self.add(step)),
        }
    }

    /// The one step that takes a formula apart, if it has one.
    fn step_for(&self, formula: Id) -> Option<Step> {
        match self.logic.node(formula) {
            Node::All(..) if formula.is_negated() => Some(Step::Witness(formula.unsigned())),
            Node::Has(program, ..) => match self.logic.term(program) {
                term if term.variable().is_some() => None,
                term if term.operator() == Some(Operator::Compose) && formula.is_negated() => {
                    Some(Step::Cover(formula.unsigned()))
                }
                _ => Some(Step::Define(formula)),
            },
            _ => None,
        }
    }

    /// An atom for a case that names none. No alphabet is empty.
    fn any_atom(&mut self) -> Id {
        self.logic.make(Node::Choice(Sort::Atom, Id::TRUE))
    }
}

/// Anticipation pauses after this many steps, so that the stack holds and the budget is looked at.
const MOST_AT_ONCE: usize = 150;
