//! The search for a proof of a statement's pointwise reading. It finds the invariants of fixed points by itself.
//!
//! It supposes that the statement fails, names the atoms that this gives, and splits into cases until each is
//! contradictory. A case that stays open may say that an atom is in a least fixed point: `induction` deals with that.
//! Each rule that is applied is logged as a step, and the certificate is made from the log.

mod case;
mod induction;
mod matching;
mod rules;

use self::case::{Case, Origin, Reasons};
use self::induction::{Induction, Lemma};
use super::shapes::Shapes;
use super::{STEP, extract};
use crate::checker::{Certificate, Inference, Sequent};
use crate::limits::{Meter, Work};
use crate::logic::{Id, Logic, Node, gives_a_sort};

/// What an induction does with an atom that is in an earlier iterate.
#[derive(Clone, Copy, PartialEq)]
enum Invariant {
    /// The atom lacks what was known of the first one, and that is all.
    AsItStands,
    /// What is known of the atom becomes one more state to rule out.
    States,
    /// The same, with what is known of the atoms that lead to it.
    StatesWithNeighbours,
}

#[derive(Clone, Copy)]
struct Style {
    invariant: Invariant,
    /// How many inductions may be inside each other.
    nesting: usize,
    /// How long a chain of atoms may grow that assumptions and greatest fixed points bring in, one from another.
    generations: u8,
    /// Whether a new state waits until all about its atom is decided. States then say more, and there are more of them.
    splits_all: bool,
}

/// Cheap and often enough first.
const STYLES: [Style; 7] = [
    Style {
        invariant: Invariant::States,
        nesting: 2,
        generations: 1,
        splits_all: false,
    },
    Style {
        invariant: Invariant::States,
        nesting: 4,
        generations: 1,
        splits_all: false,
    },
    Style {
        invariant: Invariant::States,
        nesting: 3,
        generations: 1,
        splits_all: true,
    },
    Style {
        invariant: Invariant::AsItStands,
        nesting: 3,
        generations: 1,
        splits_all: true,
    },
    Style {
        invariant: Invariant::StatesWithNeighbours,
        nesting: 3,
        generations: 1,
        splits_all: true,
    },
    Style {
        invariant: Invariant::States,
        nesting: 5,
        generations: 2,
        splits_all: false,
    },
    Style {
        invariant: Invariant::AsItStands,
        nesting: 2,
        generations: 4,
        splits_all: true,
    },
];

struct Tableau<'a> {
    logic: Logic,
    shapes: Shapes,
    style: Style,
    log: Vec<Inference>,
    /// Those under way, outermost first.
    inductions: Vec<Induction>,
    lemmas: Vec<Lemma>,
    /// How many inductions were begun.
    attempts: usize,
    /// How many splits the present case is inside of.
    splits: u32,
    work: Work,
    meter: &'a Meter,
}

/// A certificate for the sequent within the work.
pub(crate) fn prove(sequent: Sequent, work: &Work, meter: &Meter) -> Option<Certificate> {
    for (style, styles_left) in STYLES.into_iter().zip((1..=STYLES.len() as u32).rev()) {
        // Most styles end early, so each may have twice its even share.
        let own = work.at_most(2 * work.left() / styles_left).priced(STEP);
        let mut tableau = Tableau {
            logic: Logic::for_a_search(&sequent.universe.atoms).paid_by(&own),
            shapes: Shapes::default(),
            style,
            log: Vec::new(),
            inductions: Vec::new(),
            lemmas: Vec::new(),
            attempts: 0,
            splits: 0,
            work: own,
            meter,
        };
        let case = tableau.first_case(sequent)?;
        if tableau.refute(case).is_some() {
            return tableau.certificate(sequent);
        }
    }
    None
}

impl Tableau<'_> {
    fn is_spent(&self) -> bool {
        self.work.is_spent() || self.logic.is_spoilt()
    }

    /// `None` if the goal has no pointwise reading.
    fn first_case(&mut self, sequent: Sequent) -> Option<Case> {
        let mut case = Case::default();
        for step in std::iter::once(Inference::DenyPointwise)
            .chain((0..sequent.assumptions.len()).map(Inference::AssumePointwise))
        {
            let (_, formula) = step.implication(&mut self.logic, sequent)?;
            self.log.push(step);
            case.suppose(
                formula,
                0,
                if step == Inference::DenyPointwise {
                    Origin::Goal
                } else {
                    Origin::Assumption
                },
            );
        }
        Some(case)
    }

    fn certificate(mut self, sequent: Sequent) -> Option<Certificate> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut steps = Vec::new();
        for step in self.log.into_iter().filter(|&step| seen.insert(step)) {
            steps.extend(
                step.implication(&mut self.logic, sequent)
                    .map(|(condition, consequence)| (step, condition, consequence)),
            );
        }
        let mut certificate = extract::certificate(&self.logic, &steps, self.meter)?;
        // The reading itself rests on the sorts, so they count as used.
        for number in (0..sequent.assumptions.len())
            .filter(|&number| gives_a_sort(&sequent.assumptions[number]))
        {
            let step = Inference::AssumePointwise(number);
            certificate
                .steps
                .extend((!certificate.steps.contains(&step)).then_some(step));
        }
        Some(certificate)
    }

    /// The splits that the contradiction in this case depends on, if one is found.
    fn refute(&mut self, mut case: Case) -> Option<Reasons> {
        if let Some(reasons) = self
            .saturate(&mut case)
            .or_else(|| self.by_what_is_ruled_out(&case))
        {
            return Some(reasons);
        } else if self.is_spent() {
            return None;
        }
        match self.next_split(&case) {
            Some(place) => self.split(case, place),
            None => self
                .as_a_new_state(&case)
                .or_else(|| self.by_induction(&case)),
        }
    }

    /// Refutes each alternative of a disjunction. One that is refuted without being used settles the others too.
    fn split(&mut self, mut case: Case, place: usize) -> Option<Reasons> {
        let own = Reasons::checked_shl(1, self.splits)?;
        let disjunction = case.entries[place];
        let (alternatives, mut all) = self.open_alternatives(&case, disjunction)?;
        for alternative in alternatives {
            self.work.spend(case.entries.len() as u64);
            let mut inner = case.clone();
            inner.suppose(alternative, own, disjunction.origin.within_a_part());
            self.splits += 1;
            let reasons = self.refute(inner);
            self.splits -= 1;
            self.lemmas.retain(|lemma| lemma.reasons < own);
            let reasons = reasons?;
            if reasons & own == 0 {
                return Some(reasons);
            }
            all |= reasons & !own;
            if matches!(
                self.logic.node(alternative),
                Node::Has(..) | Node::Is(..) | Node::In(..)
            ) {
                // That is worth knowing, but no start for an induction.
                let origin = if self.fixed_point_of(alternative).is_some() {
                    Origin::Inherited
                } else {
                    Origin::Goal
                };
                case.suppose(!alternative, reasons & !own, origin);
            }
        }
        Some(all)
    }

    /// The atom and the least fixed point, if the formula says that the one is in the other, or that it is not.
    fn fixed_point_of(&self, formula: Id) -> Option<(Id, Id)> {
        let Node::In(atom, set) = self.logic.node(formula) else {
            return None;
        };
        matches!(self.logic.node(set), Node::Least(_)).then_some((atom, set))
    }
}
