//! A claim made ready for the engines: its hypotheses gathered, its alphabet settled, its samples drawn.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::by_laws::QUICK;
use crate::error::Result;
use crate::laws::Law;
use crate::limits::{Meter, Work};
use crate::operator::Predicate;
use crate::order::Order;
use crate::proof::{Builder, Citation, Proof, Standing};
use crate::refute::Sampler;
use crate::rewrite::{Context, Engine, Rulebook, Samples};
use crate::scheme::{Claim, Scope, Statement, Term, Universe, sorts};

#[derive(Clone)]
pub(super) struct Problem {
    /// The laws that were added, which are numbered after the built-in ones.
    pub added: Arc<[Citation]>,
    /// How many of the built-in laws may be used, if not all.
    pub usable: Option<usize>,
    pub claim: Claim,
    pub universe: Universe,
    pub meter: Meter,
    /// Gives the names for operators in errors.
    pub scope: Arc<Scope>,
}

impl Problem {
    pub fn citation(&self, number: usize) -> Citation {
        match Law::built_in().get(number) {
            Some(law) => Citation {
                law: law.clone(),
                standing: Standing::BuiltIn,
            },
            None => self.added[number - Law::built_in().len()].clone(),
        }
    }

    pub fn rulebook(&self) -> Arc<Rulebook> {
        let mut rulebook = match self.usable.filter(|&count| count < Law::built_in().len()) {
            Some(count) => Arc::new(super::rulebook_of(&Law::built_in()[..count])),
            None => super::BUILT_IN_RULEBOOK.clone(),
        };
        for (cited, number) in self
            .added
            .iter()
            .zip(Law::built_in().len()..)
            .filter(|(cited, _)| cited.applies_in(&self.universe))
        {
            Arc::make_mut(&mut rulebook).add(number, &cited.law);
        }
        rulebook
    }

    /// The same problem with one more law, and that law's number.
    pub fn citing(&self, citation: Citation) -> (Self, usize) {
        let added = self.added.iter().cloned().chain([citation]).collect();
        (
            Self {
                added,
                ..self.clone()
            },
            Law::built_in().len() + self.added.len(),
        )
    }

    /// The problem of a claim that gets a proof of its own within this one's.
    pub fn case(&self, claim: Claim) -> Self {
        let universe = if self.universe.is_fixed {
            self.universe.clone()
        } else {
            Universe::around(claim.all_terms())
        };
        Self {
            claim,
            universe,
            meter: self.meter.clone(),
            added: self.added.clone(),
            usable: self.usable,
            scope: self.scope.clone(),
        }
    }

    /// The checked proof of the claim, whose statement is this fact.
    pub fn finish(&self, builder: Builder, goal: usize) -> Result<Proof> {
        builder.finish(
            goal,
            self.claim.clone(),
            &self.universe,
            |law| self.citation(law),
            &self.meter.unhurried(),
        )
    }

    /// The work for so many thousandths of the time limit, from now on.
    pub fn work(&self, share: u64) -> Work {
        self.meter.work(self.meter.share(share))
    }

    /// Each argument that must be an interpretation is plainly one, or can be proved to be one.
    pub fn check_sorts<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> Result<()> {
        let mut context = None;
        let rulebook = std::cell::LazyCell::new(|| {
            Self {
                usable: None,
                ..self.clone()
            }
            .rulebook()
        });
        for (op, argument) in sorts::doubtful_arguments(terms, &self.claim.conditions) {
            let context = context.get_or_insert_with(|| self.context(&rulebook, &[]));
            let is_proved = match argument.value(&self.universe.atoms, &self.meter) {
                Ok(value) if self.universe.determines(argument) => value.is_interpretation(),
                _ => Engine::new(context).pursue(
                    &Statement::new(Predicate::Interpretation, [argument.clone()]),
                    &self.meter.work(QUICK),
                )?,
            };
            if !is_proved {
                self.meter.check("the check of sorts")?;
                return Err(sorts::unknown_sort(op, argument, &self.scope));
            }
        }
        Ok(())
    }

    pub fn context<'a>(&'a self, rulebook: &'a Rulebook, more_terms: &[Term]) -> Context<'a> {
        /// The worlds on the least alphabet and on those with one, two and three atoms more.
        const WORLDS: [usize; 4] = [4, 12, 24, 8];
        self.context_with(rulebook, more_terms, WORLDS)
    }

    pub fn context_with<'a>(
        &'a self,
        rulebook: &'a Rulebook,
        more_terms: &[Term],
        counts: [usize; 4],
    ) -> Context<'a> {
        let samples = self.samples(more_terms, counts);
        Context {
            rulebook,
            hypotheses: &self.claim.conditions,
            universe: &self.universe,
            samples,
            meter: &self.meter,
        }
    }

    /// So many on the least alphabet, and on those with one, two and three atoms more.
    pub fn samples(&self, more_terms: &[Term], counts: [usize; 4]) -> Rc<Samples> {
        const TRIES_PER_WORLD: usize = 40;
        /// The work for each world that is wanted, in thousandths of the time limit. It bounds the tries where the
        /// conditions are dear and seldom met.
        const SHARE_PER_WORLD: u64 = 1;
        const LEAST_PER_WORLD: Duration = Duration::from_micros(500);
        const SAMPLE_SIZE: usize = 20_000;
        const SPARSE_WORLDS: usize = 2;
        let mut sampler = Sampler::new(
            self.claim.all_terms().chain(more_terms),
            &self.claim.conditions,
            &self.universe,
        );
        let meter = self.meter.for_samples(SAMPLE_SIZE);
        let least = *self.universe.sizes(0).start();
        let mut worlds = Vec::new();
        for (extra, count) in counts.into_iter().enumerate() {
            let size = if self.universe.is_fixed {
                least
            } else {
                least + extra
            };
            let count = match (
                sampler.variables.is_empty(),
                size > crate::program::words::MAX_ATOMS,
            ) {
                (true, _) => count.min(1),
                (_, true) => SPARSE_WORLDS,
                _ => count,
            };
            let per_world = meter.share(SHARE_PER_WORLD).max(LEAST_PER_WORLD);
            let work = meter.work(per_world.saturating_mul(count as u32));
            let tries = (0..count * TRIES_PER_WORLD).take_while(|_| !work.is_spent());
            worlds.extend(tries.filter_map(|_| sampler.draw(size, &meter)).take(count));
        }
        // The larger worlds refute more, and so end a comparison sooner.
        worlds.order_by_key(|world| world.alphabet.len().abs_diff(least + 2));
        Rc::new(Samples::new(sampler.variables, worlds, meter))
    }
}
