//! The search for a proof from the definitions: take a rule of one side, and chase it into the other.
//!
//! SAT picks a case in which the goal fails. The formulas that make it so describe a small world. The goal is true,
//! so some definition is false in that world, and the instance that shows it is added. That goes on until no case is left.

mod bodies;
mod branch;
mod classes;
mod defined;
mod equality;
mod extract;
mod families;
mod hints;
mod record;
mod shapes;
mod solver;
pub(crate) mod tableau;
mod world;

use self::branch::Branch;
use self::record::{Chase, Need, Style};
pub(crate) use self::shapes::{choices_in, generalised};
pub(crate) use self::solver::Solver;
use self::world::World;
use crate::certificate::{Certificate, Inference, Sequent};
use crate::limits::Meter;
use crate::sat::Answer;

/// Work that takes about a millisecond.
pub(crate) const CHASING_PER_MILLISECOND: u64 = 24_000;

/// Past this reach, the candidates for a witness are too many to be of use.
const WIDEST_REACH: u8 = 2;
/// At each reach, the rules of fixed points are taken apart this often before the reach widens.
const POSTPONED_PER_REACH: u8 = 2;
/// Each is tried twice, in this order.
const STYLES: [Style; 4] = [
    Style {
        reach: 0,
        prefers_early: false,
        guesses: false,
    },
    Style {
        reach: 1,
        prefers_early: true,
        guesses: false,
    },
    Style {
        reach: 0,
        prefers_early: true,
        guesses: true,
    },
    Style {
        reach: 1,
        prefers_early: false,
        guesses: false,
    },
];
/// The first try gets this part of the budget, and each later one two thirds more than the one before.
const FIRST_PART: u64 = 40;
/// Most proofs take less than this, so no try gets less.
const FIRST_TRY: u64 = 4 * CHASING_PER_MILLISECOND;

/// Naming every atom helps only on an alphabet this small.
const MOST_NAMED_ATOMS: usize = 40;

/// A certificate for the sequent, whose goal is no equation, within `budget`. What is used is taken from that.
pub(crate) fn prove(
    sequent: Sequent,
    denies_goal: bool,
    budget: &mut u64,
    meter: &Meter,
) -> Option<Certificate> {
    if sequent.universe.atoms.len() > MOST_NAMED_ATOMS {
        return None;
    }
    // A search that sets off the wrong way can go on for ever, so it starts afresh in another style, with more work.
    let mut most = (*budget / FIRST_PART).max(FIRST_TRY);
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

impl Chase<'_> {
    /// True if no case is left. Each round asks SAT for a case of the formulas so far, and adds the steps that are false in it.
    fn run(&mut self, denies_goal: bool, budget: u64) -> bool {
        /// Work that is counted for one conflict of the SAT solver.
        const CONFLICT: u64 = 100;
        let assumptions = (0..self.sequent.assumptions.len()).map(Inference::Assume);
        let alphabet = self
            .sequent
            .universe
            .is_fixed
            .then_some(Inference::NoOtherAtoms);
        for step in denies_goal
            .then_some(Inference::Deny)
            .into_iter()
            .chain(assumptions)
            .chain(alphabet)
        {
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
                    Need::Inference(step) => _ = self.add(step),
                    Need::Case(formula) => _ = self.solver.bit(&self.logic, formula),
                }
            }
        }
        false
    }

    /// The steps and decisions that the solver's present case needs and does not have. Nothing if the search is stuck.
    ///
    /// The case's formulas make a small world, which names steps that are false in it. If the solver has those already,
    /// they only add to the case, and the world is made again. If that adds nothing, a postponed step is taken, or else
    /// witnesses are looked for further afield.
    fn needs(&mut self, budget: u64) -> Vec<Need> {
        let mut branch = Branch::new(self);
        while self.spent() < budget && branch.missing.is_empty() {
            let allowance = budget - self.spent();
            let Some(mut world) = World::new(
                &mut self.logic,
                &mut self.shapes,
                &branch,
                self.style,
                allowance,
            ) else {
                break;
            };
            let wanted = world.needs(&mut self.rounds);
            self.work += world.work;
            world.lookalikes.into_iter().for_each(|(there, pair)| {
                let known = self.lookalikes.entry(there).or_default();
                known.extend((!known.contains(&pair)).then_some(pair));
            });
            let before = branch.len();
            wanted
                .into_iter()
                .for_each(|need| branch.follow(need, self));
            branch.complete(self);
            if branch.len() == before && branch.missing.is_empty() {
                // Taking a rule of a fixed point apart gives another, so that waits until nothing else can be done.
                branch
                    .postponed
                    .clone()
                    .into_iter()
                    .for_each(|step| branch.follow(Need::Inference(step), self));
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
}
