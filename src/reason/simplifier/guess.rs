//! Guessing cheaper terms from the samples, and proving them.
//!
//! Two terms that agree on some dozens of samples are nearly always equal. So for each subterm, cheaper terms are
//! built until one agrees with it, and only that one is handed to the provers. They are built first from the subterm's
//! own parts, and then from all operators in the order of their cost.

use std::collections::BTreeSet;
use std::time::Duration;

use super::nearby::{by_equivalences, rearranged};
use super::{ATTEMPT, Simplifier};
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::order::Order;
use crate::program::Rules;
use crate::program::words::MAX_ATOMS;
use crate::proof::Rewrite;
use crate::reason::bank::{EVALUATION, add_leaf, row};
use crate::reason::by_laws::derive;
use crate::reason::definitional::Definitional;
use crate::refute::Refuter;
use crate::scheme::enumerate::Bank;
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

impl Simplifier<'_> {
    /// The subterms that are worth replacing, from the top down, each with the weakest relation that its place allows.
    fn places(&self) -> Vec<(Vec<u8>, Term, Predicate)> {
        let mut places = vec![(Vec::new(), self.term.clone(), self.relation)];
        let mut next = 0;
        while let Some((path, term, relation)) = places
            .get(next)
            .cloned()
            .filter(|_| places.len() < MOST_PLACES)
        {
            for (argument, position) in term
                .arguments()
                .iter()
                .zip(0..)
                .filter(|(argument, _)| argument.cost() > 1)
            {
                let is_preserved = term
                    .operator()
                    .is_some_and(|op| op.preserves(relation, usize::from(position)));
                places.push((
                    [&path[..], &[position]].concat(),
                    argument.clone(),
                    if is_preserved {
                        relation
                    } else {
                        Predicate::Equal
                    },
                ));
            }
            next += 1;
        }
        places
    }

    /// True if a subterm was replaced by one that is made of its own parts.
    pub(super) fn guess_nearby(&mut self) -> Result<bool> {
        let samples = &*self.context.samples;
        let is_quick = self.is_thorough
            && !samples.worlds.is_empty()
            && samples
                .worlds
                .iter()
                .all(|world| world.alphabet.len() <= 2 * MAX_ATOMS);
        for (path, term, relation) in
            self.places()
                .into_iter()
                .take(if is_quick { NEARBY_PLACES } else { 0 })
        {
            if self.work.is_spent() {
                break;
            }
            let Some(target) =
                row(samples, &term).filter(|_| self.seen_nearby.insert((term.clone(), relation)))
            else {
                continue;
            };
            let agrees = |world: usize, value: &Rules| {
                samples.allow(relation, world, Some(value), Some(&target[world]))
            };
            let is_good = |other: &Term| {
                other.cost() < term.cost()
                    && row(samples, other).is_some_and(|row| {
                        row.iter()
                            .enumerate()
                            .all(|(world, value)| agrees(world, value))
                    })
            };
            let mut guesses: Vec<Term> = by_equivalences(&term)
                .filter(is_good)
                .chain(rearranged(&term, samples, agrees))
                .collect();
            guesses.order_by_key(Term::cost);
            guesses.dedup();
            self.problem.meter.charge(REARRANGING);
            for guess in guesses.into_iter().take(GUESSES) {
                if self.try_guess(&path, Statement::relating(&term, relation, &guess))? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// True if a subterm was replaced by a term from the enumeration of all.
    pub(super) fn guess(&mut self) -> Result<bool> {
        let samples = &*self.context.samples;
        if samples.worlds.is_empty() {
            return Ok(false);
        }
        let is_sparse = samples
            .worlds
            .iter()
            .any(|world| world.alphabet.len() > MAX_ATOMS);
        let (storable, mut probes) = if is_sparse {
            MOST_SPARSE_TERMS
        } else {
            (MOST_TERMS_STORED, MOST_TERMS_PROBED)
        };
        let places: Vec<_> = self
            .places()
            .into_iter()
            .filter_map(|(path, term, relation)| Some((row(samples, &term)?, path, term, relation)))
            .collect();
        let constants = Operator::all()
            .filter(|op| op.arity() == 0)
            .map(Term::constant);
        let parts: BTreeSet<Term> = self
            .term
            .subterms()
            .take(MOST_PARTS)
            .cloned()
            .chain(constants)
            .collect();
        // A result brings in no edit and no dual that the input lacks.
        let ops = Operator::all().filter(|&op| {
            !op.is_short_only() || parts.iter().any(|part| part.operator() == Some(op))
        });
        let ops = ops.chain(
            parts
                .iter()
                .filter_map(Term::operator)
                .filter(|op| op.is_defined())
                .collect::<BTreeSet<Operator>>(),
        );
        let mut bank = Bank::new(samples, ops);
        let mut is_growing = true;
        for cost in 1..self.term.cost() {
            for part in parts.iter().filter(|part| part.cost() == cost) {
                add_leaf(&mut bank, self.context, part);
            }
            let may_probe = is_growing;
            is_growing = is_growing
                && bank.effort(cost) <= storable
                && self
                    .work
                    .priced(EVALUATION)
                    .afford(bank.effort(cost) * samples.worlds.len() as u64)
                && bank.grow(cost, &self.work, |_, _| {});
            for (target, path, term, relation) in
                places.iter().filter(|(_, _, term, _)| term.cost() > cost)
            {
                let agrees = |row: &[Rules]| {
                    let mut values = row.iter().zip(target).enumerate();
                    values.all(|(world, (own, wanted))| {
                        samples.allow(*relation, world, Some(own), Some(wanted))
                    })
                };
                let mut guesses: Vec<Term> = bank
                    .level(cost)
                    .iter()
                    .copied()
                    .filter(|&entry| agrees(bank.row(entry)))
                    .take(GUESSES)
                    .map(|entry| bank.term(entry))
                    .collect();
                if may_probe && !is_growing {
                    let work = self.work.priced(EVALUATION).at_most_steps(probes);
                    let found = bank.probe(cost, target, GUESSES, &work, &self.problem.meter);
                    probes = probes.saturating_sub(work.steps_spent());
                    guesses.extend(found.into_iter().flatten().map(|one| bank.combined(one)));
                }
                if *relation == Predicate::Equivalent {
                    let is_equivalent =
                        |other: &Term| row(samples, other).is_some_and(|row| agrees(&row));
                    guesses.extend(
                        term.shortenings()
                            .filter(|shorter| shorter.cost() == cost && is_equivalent(shorter))
                            .take(GUESSES),
                    );
                }
                for guess in guesses {
                    if self.try_guess(path, Statement::relating(term, *relation, &guess))? {
                        return Ok(true);
                    }
                }
            }
            if self.work.is_spent() {
                break;
            }
        }
        Ok(false)
    }

    fn try_guess(&mut self, path: &[u8], statement: Statement) -> Result<bool> {
        if self.work.is_spent() || !self.tried.insert(statement.clone()) {
            return Ok(false);
        }
        let claim = self.problem.claim.with_goal(statement.clone());
        if Refuter::new(&claim, &self.problem.universe, &self.problem.meter)
            .sample(FURTHER_ATOMS, FURTHER_SAMPLES)?
            .is_some()
        {
            return Ok(false);
        }
        let mut steps = derive(
            self.context,
            &statement,
            &self.work.at_most(ATTEMPT),
            self.builder,
        )?;
        if steps.is_none() {
            let fact = self.by_definitions(&statement)?;
            steps = fact.map(|fact| vec![Rewrite::by_fact(&statement, fact)]);
        }
        Ok(steps.is_some_and(|steps| self.replace(path, &statement.terms[1], steps)))
    }

    fn by_definitions(&mut self, statement: &Statement) -> Result<Option<usize>> {
        let meter = &self.problem.meter;
        let mut definitional = Definitional::new(self.problem, self.context);
        let mut fact = definitional.prove(statement, &meter.work(BY_DEFINITIONS), self.builder)?;
        if fact.is_none() {
            let work = &meter.work(BY_DEFINITIONS / 2);
            fact = definitional.prove_pointwise(statement, work, self.builder)?;
        }
        let has_atoms = !self.context.universe.atoms.is_empty();
        if fact.is_none() && has_atoms && self.work.left() > WITH_CONSTANTS {
            let work = &meter.work(WITH_CONSTANTS);
            fact = definitional.prove_with_constants(statement, work, self.builder)?;
        }
        Ok(fact)
    }
}
