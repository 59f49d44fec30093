//! The search for a proof from the definitions: take a rule of one side, and chase it into the other.
//!
//! SAT picks a case in which the goal fails. The formulas that make it so describe a small world. The goal is true,
//! so some definition is false in that world, and the instance that shows it is added. That goes on until no case is left.
//!
//! - `record` holds the steps so far, and `solver` their formulas. `branch` picks out those of the present case.
//! - `world` evaluates formulas in that case. `classes` and `equality` deal with its equal atoms and sets.
//! - An instance needs a *witness*: the set or family for a quantifier. `bodies` keeps those of each program, `defined`
//!   reads them off a definition, `families` makes those for composition, and `hints` offers sets where any would do.
//! - `shapes` remembers what does not depend on the case, and `extract` makes the certificate at the end.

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
mod world;

use std::time::Duration;

use self::branch::Branch;
pub(crate) use self::extract::{Core, Table};
use self::record::{Chase, Need, Style};
pub(crate) use self::shapes::{choices_in, generalised};
pub(crate) use self::solver::Solver;
use self::world::SmallWorld;
use crate::checker::{Certificate, Inference, Sequent};
use crate::limits::{Meter, Work};
use crate::sat::Answer;

/// What a step of a search for a certificate takes, such as a look at one formula.
pub(crate) const STEP: Duration = Duration::from_nanos(42);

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
const FIRST_PART: u32 = 40;
/// Most proofs take less than this, so no try gets less.
const FIRST_TRY: Duration = Duration::from_millis(4);

/// Naming every atom helps only on an alphabet this small.
const MOST_NAMED_ATOMS: usize = 40;

/// A certificate for the sequent, whose goal is no equation, within the work.
pub(crate) fn prove(sequent: Sequent, work: &Work, meter: &Meter) -> Option<Certificate> {
    search(sequent, Some(Inference::Deny), work, meter)
}

/// A certificate that needs only the sequent's assumptions, because they contradict each other.
pub(crate) fn find_contradiction(
    sequent: Sequent,
    work: &Work,
    meter: &Meter,
) -> Option<Certificate> {
    search(sequent, None, work, meter)
}

fn search(
    sequent: Sequent,
    denial: Option<Inference>,
    work: &Work,
    meter: &Meter,
) -> Option<Certificate> {
    if sequent.universe.atoms.len() > MOST_NAMED_ATOMS {
        return None;
    }
    // A search that sets off the wrong way can go on for ever, so it starts afresh in another style, with more work.
    let mut most = (work.left() / FIRST_PART).max(FIRST_TRY);
    for &style in STYLES.iter().cycle().take(2 * STYLES.len()) {
        if work.left() < 2 * most {
            most = work.left();
        }
        let mut chase = Chase::new(sequent, style, work.at_most(most).priced(STEP));
        if chase.run(denial) {
            return extract::certificate(&chase.logic, &chase.steps, meter);
        }
        let is_stuck = !chase.work.is_spent();
        if work.is_spent() || is_stuck && style.reach > 0 {
            break;
        }
        most += most * 2 / 3;
    }
    None
}

impl Chase<'_> {
    /// True if no case is left. Each round asks SAT for a case of the formulas so far, and adds the steps that are false in it.
    fn run(&mut self, denial: Option<Inference>) -> bool {
        let mut premises = Vec::from_iter(denial);
        premises.extend((0..self.sequent.assumptions.len()).map(Inference::Assume));
        if self.sequent.universe.is_fixed {
            premises.push(Inference::NoOtherAtoms);
        }
        for step in premises {
            let root = self.add(step);
            self.roots.extend(root);
        }
        while !self.work.is_spent() && !self.logic.is_spoilt() {
            let answer = self.solver.solve(&[], &self.work);
            self.work.spend(self.solver.len() as u64);
            if answer != Answer::Satisfiable {
                return answer == Answer::Unsatisfiable;
            }

            let needs = self.needs();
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
    fn needs(&mut self) -> Vec<Need> {
        let mut branch = Branch::new(self);
        while !self.work.is_spent() && branch.missing.is_empty() {
            let Some(mut world) = SmallWorld::new(
                &mut self.logic,
                &mut self.shapes,
                &branch,
                self.style,
                &self.work,
            ) else {
                break;
            };
            let wanted = world.needs(&mut self.rounds);
            for (there, pair) in world.lookalikes {
                let known = self.lookalikes.entry(there).or_default();
                if !known.contains(&pair) {
                    known.push(pair);
                }
            }
            let before = branch.len();
            for need in wanted {
                branch.follow(need, self);
            }
            branch.complete(self);
            let is_stuck = branch.len() == before && branch.missing.is_empty();
            if is_stuck && !self.widen(&mut branch) {
                break;
            }
        }
        self.work.spend(2 * branch.len() as u64);
        branch.missing
    }

    /// Gets a stuck branch moving: by its postponed steps, or else by a wider reach. True if the reach has widened.
    fn widen(&mut self, branch: &mut Branch) -> bool {
        // Taking a rule of a fixed point apart gives another, so that waits until nothing else can be done.
        for step in branch.postponed.clone() {
            branch.follow(Need::Inference(step), self);
        }
        let is_widest = self.style.reach == WIDEST_REACH;
        let may_unfold =
            is_widest || self.has_unfolded < POSTPONED_PER_REACH * (1 + self.style.reach);
        if may_unfold && !branch.missing.is_empty() {
            self.has_unfolded = self.has_unfolded.saturating_add(1);
            return false;
        }
        branch.missing.clear();
        if !is_widest {
            self.style.reach += 1;
        }
        !is_widest
    }
}
