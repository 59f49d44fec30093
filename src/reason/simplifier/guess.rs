//! Guessing cheaper terms from the samples, and proving them.
//!
//! Two terms that agree on some dozens of samples are nearly always equal. So for each subterm, cheaper terms are
//! built until one agrees with it, and only that one is handed to the provers. They are built first from the subterm's
//! own parts, and then from all operators in the order of their cost.

use std::time::Duration;

use super::nearby::{by_equivalences, rearranged};
use super::{ATTEMPT, Depth, Simplifier};
use crate::enumerate::Bank;
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::order::{Order, distinct};
use crate::program::Rules;
use crate::program::words::MAX_ATOMS;
use crate::reason::bank::{EVALUATION, add_leaf};
use crate::reason::tactics::{Tactic, Tactics};
use crate::reason::turns::{Outcome, Turn, take_turns};
use crate::refute::Samples;
use crate::scheme::{Statement, Term};

/// The guesses that are tried for one subterm at one cost.
const GUESSES: usize = 3;
/// The subterms that are looked at: in all, and with their own parts, which takes about a millisecond each.
const MOST_PLACES: usize = 200;
const NEARBY_PLACES: usize = 40;
/// The enumeration stores terms while they are this few. It then combines so many pairs of them without storing them.
const MOST_TERMS_STORED: u64 = 12_000;
const MOST_TERMS_PROBED: u64 = 400_000;
/// The same on alphabets that are too large for words, where each value takes a hundred times as long.
const MOST_SPARSE_TERMS: (u64, u64) = (200, 2_000);
/// The subterms of the input that the enumeration may use as they are.
const MOST_PARTS: usize = 1000;
/// A guess is tried on this many further samples, on up to so many atoms, before a proof is looked for.
const FURTHER_SAMPLES: u64 = 100;
const FURTHER_ATOMS: usize = 4;
/// The work for a guess that the laws do not prove.
const BY_DEFINITIONS: Duration = Duration::from_millis(12);
const WITH_CONSTANTS: Duration = Duration::from_millis(200);
/// What it takes to rebuild one subterm from its own parts in all ways.
const REARRANGING: Duration = Duration::from_millis(1);

/// A subterm that may be replaced.
#[derive(Clone)]
struct Site {
    path: Vec<u8>,
    term: Term,
    /// The weakest relation to its replacement that the operators above it allow.
    relation: Predicate,
}

/// A site with its values on the samples.
struct Target<'a> {
    site: Site,
    row: Vec<Rules>,
    samples: &'a Samples,
}

impl<'a> Target<'a> {
    fn new(site: Site, samples: &'a Samples) -> Option<Self> {
        let row = samples.row(&site.term)?;
        Some(Self { site, row, samples })
    }

    fn agrees_in(&self, world: usize, value: &Rules) -> bool {
        self.samples.allow_values(
            self.site.relation,
            world,
            Some(value),
            Some(&self.row[world]),
        )
    }

    fn agrees_with_row(&self, row: &[Rules]) -> bool {
        (0..row.len()).all(|world| self.agrees_in(world, &row[world]))
    }

    fn agrees_with(&self, term: &Term) -> bool {
        self.samples
            .row(term)
            .is_some_and(|row| self.agrees_with_row(&row))
    }

    /// The first stored terms of this cost that agree.
    fn stored_in(&self, bank: &Bank<Samples>, cost: usize) -> Vec<Term> {
        let level = bank.level(cost).iter();
        let agreeing = level.filter(|&&entry| self.agrees_with_row(bank.row(entry)));
        agreeing
            .take(GUESSES)
            .map(|&entry| bank.term(entry))
            .collect()
    }

    /// The first that agree among the terms of this cost that leave out a part of the subterm.
    fn shortenings(&self, cost: usize) -> Vec<Term> {
        let all = self.site.term.shortenings();
        let agreeing = all.filter(|shorter| shorter.cost() == cost && self.agrees_with(shorter));
        agreeing.take(GUESSES).collect()
    }
}

/// The atoms of the largest world, if there is a world.
fn most_atoms(samples: &Samples) -> Option<usize> {
    samples
        .worlds
        .iter()
        .map(|world| world.alphabet.len())
        .max()
}

/// A result brings in no edit, no dual and no defined operator that the input lacks.
fn operators_for(parts: &[Term]) -> Vec<Operator> {
    let own = distinct(parts.iter().filter_map(Term::operator));
    let mut operators: Vec<Operator> = Operator::all()
        .filter(|op| !op.is_short_only() || own.contains(op))
        .collect();
    operators.extend(own.into_iter().filter(|op| op.is_defined()));
    operators
}

impl Simplifier<'_> {
    /// The subterms that are worth replacing, from the top down.
    fn sites(&self) -> Vec<Site> {
        let whole = Site {
            path: Vec::new(),
            term: self.term.clone(),
            relation: self.relation,
        };
        let mut sites = vec![whole];
        let mut next = 0;
        while next < sites.len() && sites.len() < MOST_PLACES {
            let outer = sites[next].clone();
            for (position, argument) in outer.term.arguments().iter().enumerate() {
                if argument.cost() <= 1 {
                    continue;
                }
                let is_preserved = outer
                    .term
                    .operator()
                    .is_some_and(|op| op.preserves(outer.relation, position));
                sites.push(Site {
                    path: [&outer.path[..], &[position as u8]].concat(),
                    term: argument.clone(),
                    relation: if is_preserved {
                        outer.relation
                    } else {
                        Predicate::Equal
                    },
                });
            }
            next += 1;
        }
        sites
    }

    /// True if a subterm was replaced by one that is made of its own parts.
    pub(super) fn guess_nearby(&mut self) -> Result<bool> {
        /// On more atoms, the values of the many rearrangements take too long.
        const MOST_ATOMS: usize = 2 * MAX_ATOMS;
        let samples = &*self.context.samples;
        if self.depth == Depth::Quick || most_atoms(samples).is_none_or(|atoms| atoms > MOST_ATOMS)
        {
            return Ok(false);
        }
        for site in self.sites().into_iter().take(NEARBY_PLACES) {
            if self.work.is_spent() {
                break;
            }
            let Some(target) = Target::new(site, samples) else {
                continue;
            };
            let term = &target.site.term;
            if !self
                .seen_nearby
                .insert((term.clone(), target.site.relation))
            {
                continue;
            }

            let mut guesses = by_equivalences(term);
            guesses.retain(|other| other.cost() < term.cost() && target.agrees_with(other));
            guesses.extend(rearranged(term, samples, &|world, value| {
                target.agrees_in(world, value)
            }));
            guesses.order_by_key(Term::cost);
            guesses.dedup();
            guesses.truncate(GUESSES);
            self.problem.meter.charge(REARRANGING);
            if self.try_guesses(&target.site, &guesses)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// True if a subterm was replaced by a term from the enumeration of all.
    ///
    /// The bank grows one cost at a time. The first level that is too large to store is only probed.
    pub(super) fn guess(&mut self) -> Result<bool> {
        let samples = &*self.context.samples;
        let (most_stored, mut probes_left) = match most_atoms(samples) {
            None => return Ok(false),
            Some(..=MAX_ATOMS) => (MOST_TERMS_STORED, MOST_TERMS_PROBED),
            Some(_) => MOST_SPARSE_TERMS,
        };
        let sites = self.sites().into_iter();
        let targets: Vec<Target> = sites
            .filter_map(|site| Target::new(site, samples))
            .collect();
        let constants = Operator::all()
            .filter(|op| op.arity() == 0)
            .map(Term::constant);
        let parts = distinct(
            self.term
                .subterms()
                .take(MOST_PARTS)
                .cloned()
                .chain(constants),
        );

        let mut bank = Bank::new(samples, operators_for(&parts));
        let mut is_growing = true;
        for cost in 1..self.term.cost() {
            for part in parts.iter().filter(|part| part.cost() == cost) {
                add_leaf(&mut bank, samples, self.context.hypotheses, part);
            }
            let is_probed = is_growing && !self.grow(&mut bank, cost, most_stored);
            is_growing &= !is_probed;
            for target in targets
                .iter()
                .filter(|target| target.site.term.cost() > cost)
            {
                let mut guesses = target.stored_in(&bank, cost);
                if is_probed {
                    let work = self.work.priced(EVALUATION).at_most_steps(probes_left);
                    let found = bank.probe(cost, &target.row, GUESSES, &work, &self.problem.meter);
                    probes_left = probes_left.saturating_sub(work.steps_spent());
                    guesses.extend(found.into_iter().flatten().map(|one| bank.combined(one)));
                }
                if target.site.relation == Predicate::Equivalent {
                    guesses.extend(target.shortenings(cost));
                }
                if self.try_guesses(&target.site, &guesses)? {
                    return Ok(true);
                }
            }
            if self.work.is_spent() {
                break;
            }
        }
        Ok(false)
    }

    /// Stores the terms of this cost, if they are few enough and there is work for them.
    fn grow(&self, bank: &mut Bank<Samples>, cost: usize, most_stored: u64) -> bool {
        let terms = bank.effort(cost);
        let worlds = self.context.samples.worlds.len() as u64;
        terms <= most_stored
            && self.work.priced(EVALUATION).afford(terms * worlds)
            && bank.grow(cost, &self.work, |_, _| {})
    }

    /// Puts the first guess that can be proved at the site, and says whether there was one.
    fn try_guesses(&mut self, site: &Site, guesses: &[Term]) -> Result<bool> {
        for guess in guesses {
            let statement = Statement::relating(&site.term, site.relation, guess);
            if self.work.is_spent() || !self.tried.insert(statement.clone()) {
                continue;
            }
            let turns = self.turns_for_a_guess();
            let claim = self.problem.claim.with_goal(statement);
            let mut refuter = self.problem.refuter(&claim);
            let mut tactics = Tactics::new(self.problem, self.context, self.builder);
            if let Outcome::Proved(evidence) = take_turns(&turns, &mut refuter, &mut tactics)?
                && self.replace(&site.path, guess, evidence.into_steps(&claim.goal))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn turns_for_a_guess(&self) -> Vec<Turn> {
        let mut turns = vec![
            Turn::sample(FURTHER_ATOMS, FURTHER_SAMPLES),
            Turn::Prove(Tactic::Laws, ATTEMPT.min(self.work.left())),
            Turn::Prove(Tactic::Definitions, BY_DEFINITIONS),
            Turn::Prove(Tactic::Cuts, BY_DEFINITIONS / 2),
        ];
        if self.work.left() > WITH_CONSTANTS {
            turns.push(Turn::Prove(Tactic::Constants, WITH_CONSTANTS));
        }
        turns
    }
}
