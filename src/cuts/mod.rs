//! The search for a proof of a statement's reading as monotone maps.
//!
//! It supposes that the goal fails, and SAT picks a *case*. Witnesses, unfoldings and instances are added for the
//! formulas that the case rests on, until no case is left or nothing more can be added. A case that stays open is closed by
//! a *cut*: an inclusion of sets, which is proved in the same way.
//!
//! | The case has | The cut is by | from the lemma |
//! |---|---|---|
//! | x in `P[S]` and not in `P[T]` | monotonicity | `S <= T` |
//! | x in the least fixed point of F, and not in I | induction | `F(I) <= I` |
//! | x in I, and not in the greatest fixed point of F | coinduction | `I <= F(I)` |
//!
//! The invariant I is made of what the case says of x. A lemma is tried only if it is true in all samples, and the search
//! deepens on the cost of the lemmas that are inside each other.
//!
//! - `case` has the solver of one lemma, and `branch` the formulas of its present case.
//! - `ground` adds witnesses, unfoldings and instances. `matching` and `own_sets` say which instances are worth having.
//! - `cut` tries the cuts. `invariants` offers short invariants, and `states` builds long ones.
//! - `forms` remembers what is read off formulas, `samples` evaluates them in `lanes`, and `lemma` makes the certificate.
//! - `renewal` proves a step of a saved proof anew, if it was written for an earlier reading.

mod branch;
mod case;
mod cut;
mod forms;
mod ground;
mod invariants;
mod lanes;
mod lemma;
mod matching;
mod own_sets;
mod renewal;
mod samples;
mod states;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::case::Case;
use self::forms::Forms;
use self::lemma::{Lemma, LemmaId};
#[cfg(feature = "internal-tests")]
pub(crate) use self::renewal::by_the_old_steps;
pub(crate) use self::renewal::renew;
use self::samples::Samples;
use self::states::StateList;
use crate::chase::STEP;
use crate::checker::{Certificate, Implication, Inference, Sequent};
use crate::limits::{Meter, Work};
use crate::logic::{Id, Logic, Node, Reader};
use crate::scheme::Term;

/// What the cuts that are inside each other may cost together.
type Budget = u8;

/// No proof that was ever found needs half of this.
const LARGEST_BUDGET: Budget = 16;

/// The conclusion of an induction, and the states that it rules out.
type Induction = (LemmaId, Rc<[Id]>);

struct Search<'a> {
    logic: Logic,
    forms: Forms,
    sequent: Sequent<'a>,
    /// The negation of the goal's reading.
    denial: Id,
    /// The steps that give the hypotheses.
    premises: Vec<Implication>,
    /// The conjuncts of the assumptions' readings.
    hypotheses: Vec<Id>,
    /// Those of the goal's reading.
    goals: Vec<Id>,
    /// Drawn when the first cut is needed.
    samples: Option<Samples>,
    lemmas: Vec<Lemma>,
    /// By their claims.
    proved: FxHashMap<Id, Vec<LemmaId>>,
    /// By their fixed points.
    inductions: FxHashMap<Id, Vec<Induction>>,
    /// The largest budget with which a goal has failed in this round. One that is under way has the largest of all.
    failed: FxHashMap<Id, Budget>,
    /// Those under way, outermost first.
    state_lists: Vec<StateList>,
    /// How many were begun.
    placeholders: usize,
    /// How many may be inside each other.
    nested_lists: u8,
    /// How long a chain of atoms may grow that assumptions and fixed points bring in, one from another.
    generations: u8,
    is_in_plain_monotonicity: bool,
    /// Whether this round has left out something that a larger budget would allow.
    was_held_back: bool,
    work: Work,
    meter: &'a Meter,
}

/// A certificate for the sequent, whose goal is no equation, within the work.
pub(crate) fn prove(sequent: Sequent, work: &Work, meter: &Meter) -> Option<Certificate> {
    let mut search = Search::new(sequent, work, meter)?;
    let goals = search.goals.clone().into_iter();
    let lemmas: Option<Vec<LemmaId>> = goals.map(|goal| search.deepen(goal, &[])).collect();
    search.certificate(lemmas?)
}

/// Whether the goal's reading has done away with single rules, or has a fixed point. This search then does better than the chase.
pub(crate) fn suits(sequent: Sequent, work: &Work) -> bool {
    let mut logic = Logic::for_a_search(&sequent.universe.atoms).paid_by(&work.priced(STEP));
    let reading = Reader::new(&mut logic, sequent.assumptions).statement(sequent.goal);
    let parts = logic.parts(reading, |_| false);
    let rules = parts.iter().filter_map(|&part| match logic.node(part) {
        Node::Has(program, _, body) if !matches!(logic.node(body), Node::Collect(_)) => {
            Some(logic.term(program))
        }
        _ => None,
    });
    let rules: Vec<&Term> = rules.collect();
    let has_a_fixed_point = parts.iter().any(|&part| logic.is_fixed_point(part));
    // A reading that is plainly true would explain nothing, unless it comes of two sides that read the same.
    let explains = reading != Id::TRUE || sequent.goal.predicate.is_relation();
    let is_read = rules.iter().all(|term| term.variable().is_some());
    !logic.is_spoilt() && explains && is_read && (rules.is_empty() || has_a_fixed_point)
}

impl<'a> Search<'a> {
    fn new(sequent: Sequent<'a>, work: &Work, meter: &'a Meter) -> Option<Self> {
        let work = work.priced(STEP);
        let mut logic = Logic::for_a_search(&sequent.universe.atoms).paid_by(&work);
        let (_, denial) = Inference::DenyReading.implication(&mut logic, sequent)?;
        let mut search = Self {
            goals: logic.conjuncts(!denial),
            logic,
            forms: Forms::default(),
            sequent,
            denial,
            premises: Vec::new(),
            hypotheses: Vec::new(),
            samples: None,
            lemmas: Vec::new(),
            proved: FxHashMap::default(),
            inductions: FxHashMap::default(),
            failed: FxHashMap::default(),
            state_lists: Vec::new(),
            placeholders: 0,
            nested_lists: 0,
            generations: 0,
            is_in_plain_monotonicity: false,
            was_held_back: false,
            work,
            meter,
        };
        search.read_the_assumptions()?;
        Some(search)
    }

    /// What an assumption says exists is named once, for all lemmas.
    fn read_the_assumptions(&mut self) -> Option<()> {
        let assumptions = (0..self.sequent.assumptions.len()).map(Inference::AssumeReading);
        let mut waiting: VecDeque<Inference> = assumptions.collect();
        waiting.extend(
            self.sequent
                .universe
                .is_fixed
                .then_some(Inference::NoOtherAtoms),
        );
        while let Some(inference) = waiting.pop_front() {
            let step @ (.., consequence) = self.step(inference)?;
            self.premises.push(step);
            for conjunct in self.logic.conjuncts(consequence) {
                if self.is_universal(!conjunct) {
                    waiting.push_back(Inference::Witness(!conjunct));
                } else if !self.hypotheses.contains(&conjunct) {
                    self.hypotheses.push(conjunct);
                }
            }
        }
        Some(())
    }

    fn is_spent(&self) -> bool {
        self.work.is_spent() || self.logic.is_spoilt()
    }

    fn deepen(&mut self, goal: Id, facts: &[Id]) -> Option<LemmaId> {
        for budget in 1..=LARGEST_BUDGET {
            self.failed.clear();
            self.generations = 1 + budget / 2;
            self.nested_lists = 2 * budget;
            self.was_held_back = false;
            let lemma = self.prove(goal, facts, budget);
            if lemma.is_some() || self.is_spent() || !self.was_held_back {
                return lemma;
            }
        }
        None
    }

    /// Whether the budget covers the cost. If not, another round is worth while.
    fn affords(&mut self, cost: Budget, budget: Budget) -> bool {
        self.was_held_back |= cost > budget;
        cost <= budget
    }

    /// A lemma for the goal that needs only the hypotheses and these facts.
    fn prove(&mut self, goal: Id, facts: &[Id], budget: Budget) -> Option<LemmaId> {
        if let Some(lemma) = self.known(goal, facts) {
            return Some(lemma);
        }
        if self.is_spent() || self.failed.get(&goal).is_some_and(|&tried| tried >= budget) {
            return None;
        }
        self.failed.insert(goal, Budget::MAX);
        let lemma = Case::new(self, goal, facts).close(budget);
        match lemma {
            Some(_) => self.failed.remove(&goal),
            None => self.failed.insert(goal, budget),
        };
        lemma
    }

    fn known(&self, goal: Id, facts: &[Id]) -> Option<LemmaId> {
        let is_at_hand = |given: &Id| facts.contains(given) || self.is_granted(*given);
        let lemmas = self.proved.get(&goal)?.iter().copied();
        lemmas
            .into_iter()
            .find(|&lemma| self.lemmas[lemma].given.iter().all(is_at_hand))
    }

    /// Whether each lemma may assume it.
    fn is_granted(&self, formula: Id) -> bool {
        self.hypotheses.contains(&formula) || self.is_an_induction_hypothesis(formula)
    }
}
