//! Guessing cheaper terms from the samples, and proving them.

use std::collections::BTreeSet;

use super::{ATTEMPT, Search};
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::program::Rules;
use crate::proof::Rewrite;
use crate::reason::bank::{add_leaf, row};
use crate::reason::by_laws::derive;
use crate::reason::definitional::Definitional;
use crate::reason::problem::WORK_PER_MILLISECOND;
use crate::refute::Refuter;
use crate::scheme::enumerate::Bank;
use crate::scheme::{Statement, Term};

impl Search<'_> {
    /// The subterms that are worth replacing, from the top down, each with the weakest relation that its place allows.
    fn places(&self) -> Vec<(Vec<u8>, Term, Predicate)> {
        const MOST_PLACES: usize = 200;
        let mut places = vec![(Vec::new(), self.term.clone(), self.relation)];
        let mut next = 0;
        while let Some((path, term, relation)) = places.get(next).cloned().filter(|_| places.len() < MOST_PLACES) {
            for (argument, position) in term.arguments().iter().zip(0..).filter(|(argument, _)| argument.cost() > 1) {
                let is_preserved = term.operator().is_some_and(|op| op.preserves(relation, usize::from(position)));
                places.push((
                    [&path[..], &[position]].concat(),
                    argument.clone(),
                    if is_preserved { relation } else { Predicate::Equal },
                ));
            }
            next += 1;
        }
        places
    }

    /// Looks, for each subterm, for a cheaper term that the samples cannot tell from it, and tries to prove them equal.
    pub(super) fn guess(&mut self) -> Result<bool> {
        /// The guesses that are tried for one subterm at one cost.
        const GUESSES: usize = 3;
        const MOST_TERMS_STORED: u64 = 12_000;
        const MOST_TERMS_PROBED: u64 = 400_000;
        let (samples, meter) = (&*self.context.samples, &self.problem.meter);
        if samples.worlds.is_empty() {
            return Ok(false);
        }
        let is_sparse = samples.worlds.iter().any(|world| world.alphabet.len() > crate::program::words::MAX_ATOMS);
        let (storable, mut probes) = if is_sparse { (200, 2_000) } else { (MOST_TERMS_STORED, MOST_TERMS_PROBED) };
        let places: Vec<_> = self
            .places()
            .into_iter()
            .filter_map(|(path, term, relation)| Some((row(samples, &term)?, path, term, relation)))
            .collect();
        let constants = Operator::all().filter(|op| op.arity() == 0).map(Term::constant);
        let parts: BTreeSet<Term> = self.term.subterms().take(1000).cloned().chain(constants).collect();
        // A result brings in no edit and no dual that the input lacks.
        let ops =
            Operator::all().filter(|&op| !op.is_short_only() || parts.iter().any(|part| part.operator() == Some(op)));
        let ops = ops.chain(
            parts.iter().filter_map(Term::operator).filter(|op| op.is_defined()).collect::<BTreeSet<Operator>>(),
        );
        let (mut bank, mut is_growing) = (Bank::new(samples, ops), true);
        for cost in 1..self.term.cost() {
            parts.iter().filter(|part| part.cost() == cost).for_each(|part| add_leaf(&mut bank, self.context, part));
            let may_probe = is_growing;
            is_growing = is_growing && bank.effort(cost) <= storable && bank.grow(cost, meter, |_, _| {});
            for (target, path, term, relation) in places.iter().filter(|(_, _, term, _)| term.cost() > cost) {
                let agrees = |row: &[Rules]| {
                    let mut values = row.iter().zip(target).enumerate();
                    values.all(|(world, (own, wanted))| samples.allow(*relation, world, Some(own), Some(wanted)))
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
                    guesses.extend(
                        bank.probe(cost, target, GUESSES, &mut probes, meter)
                            .into_iter()
                            .flatten()
                            .map(|found| bank.combined(found)),
                    );
                }
                if *relation == Predicate::Equivalent {
                    let is_equivalent = |other: &Term| row(samples, other).is_some_and(|row| agrees(&row));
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
            if meter.expired() {
                break;
            }
        }
        Ok(false)
    }

    fn try_guess(&mut self, path: &[u8], statement: Statement) -> Result<bool> {
        if self.work == 0 || !self.tried.insert(statement.clone()) {
            return Ok(false);
        }
        let claim = self.problem.claim.with_goal(statement.clone());
        if Refuter::new(&claim, &self.problem.universe, &self.problem.meter).sample(4, 100)?.is_some() {
            self.work = self.work.saturating_sub(WORK_PER_MILLISECOND);
            return Ok(false);
        }
        /// Milliseconds of work for a guess that the laws do not prove.
        const BY_DEFINITIONS: u64 = 12;
        let mut steps = derive(self.context, &statement, self.work.min(ATTEMPT), self.builder)?;
        let mut spent = WORK_PER_MILLISECOND;
        if steps.is_none() {
            let fact = Definitional::new(self.problem, self.context).prove(&statement, BY_DEFINITIONS, self.builder)?;
            steps = fact.map(|fact| vec![Rewrite::by_fact(&statement, fact)]);
            spent = ATTEMPT + if steps.is_some() { 0 } else { BY_DEFINITIONS * WORK_PER_MILLISECOND };
        }
        self.work = self.work.saturating_sub(spent);
        Ok(steps.is_some_and(|steps| self.replace(path, &statement.terms[1], steps)))
    }
}
