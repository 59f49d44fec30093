//! A claim made ready for the engines: its hypotheses gathered, its alphabet settled, its samples drawn.

use std::rc::Rc;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use super::by_laws::QUICK;
use crate::checker::{Citation, Proof, Standing};
use crate::error::Result;
use crate::laws::Law;
use crate::limits::Meter;
use crate::operator::Predicate;
use crate::order::Order;
use crate::program::words::MAX_ATOMS;
use crate::proof::Builder;
use crate::refute::{Refuter, Sampler, Samples, Search};
use crate::rewrite::{Context, Engine, Rulebook};
use crate::scheme::{Claim, Scope, Statement, Term, Universe, sorts};

/// The number of samples on the least alphabet, and on those with one, two and three atoms more.
pub(super) type SampleCounts = [usize; 4];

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
        let built_in = Law::built_in();
        let mut rulebook = match self.usable {
            Some(count) if count < built_in.len() => Arc::new(rulebook_of(&built_in[..count])),
            _ => BUILT_IN_RULEBOOK.clone(),
        };
        for (place, cited) in self.added.iter().enumerate() {
            if cited.applies_in(&self.universe) {
                Arc::make_mut(&mut rulebook).add(built_in.len() + place, &cited.law);
            }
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

    /// Another claim over the same alphabets.
    pub fn with_claim(&self, claim: Claim) -> Self {
        Self {
            claim,
            ..self.clone()
        }
    }

    /// The same with one of so many shares of the time limit.
    pub fn shared_among(self, shares: usize) -> Self {
        Self {
            meter: self.meter.shared_among(shares),
            ..self
        }
    }

    /// The size of the smallest alphabet that the claim is about.
    pub fn least_atoms(&self) -> usize {
        *self.universe.sizes(0).start()
    }

    /// The terms over the problem's alphabets.
    pub fn admit_all(&self, terms: &[Term]) -> Result<Vec<Term>> {
        terms
            .iter()
            .map(|term| self.universe.admit(term, &self.meter))
            .collect()
    }

    /// For this claim, or another over the same alphabets.
    pub fn refuter<'a>(&'a self, claim: &'a Claim) -> Refuter<'a> {
        Refuter::new(claim, &self.universe, &self.meter)
    }

    /// SAT on up to so many atoms, with so many thousandths of the time limit for each alphabet.
    pub fn exhaustion(&self, atoms: usize, share: u64) -> Search {
        let work = self.meter.share(share);
        Search::Exhaust { atoms, work }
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
            ..self.clone()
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
        /// Few false statements survive these, and each class of an e-graph has a value for each.
        const WORLDS: SampleCounts = [4, 12, 24, 8];
        self.context_of(rulebook, self.samples(more_terms, WORLDS))
    }

    pub fn context_of<'a>(&'a self, rulebook: &'a Rulebook, samples: Rc<Samples>) -> Context<'a> {
        Context {
            rulebook,
            hypotheses: &self.claim.conditions,
            universe: &self.universe,
            samples,
            meter: &self.meter,
        }
    }

    /// Worlds that meet the claim's conditions, with values for the variables of `more_terms` too.
    pub fn samples(&self, more_terms: &[Term], counts: SampleCounts) -> Rc<Samples> {
        /// Conditions that fewer draws meet are left with fewer worlds.
        const TRIES_PER_WORLD: usize = 40;
        /// The work for each world that is wanted, in thousandths of the time limit. It bounds the tries where the
        /// conditions are dear and seldom met.
        const SHARE_PER_WORLD: u64 = 1;
        const LEAST_PER_WORLD: Duration = Duration::from_micros(500);
        /// A larger value is left unknown, since an e-graph keeps thousands.
        const SAMPLE_SIZE: usize = 20_000;
        /// Where programs do not fit in words, each value takes a hundred times as long.
        const SPARSE_WORLDS: usize = 2;

        let terms = self.claim.all_terms().chain(more_terms);
        let mut sampler = Sampler::new(terms, &self.claim.conditions, &self.universe);
        let meter = self.meter.for_samples(SAMPLE_SIZE);
        let per_world = meter.share(SHARE_PER_WORLD).max(LEAST_PER_WORLD);
        let least = self.least_atoms();
        let mut worlds = Vec::new();
        for (extra, mut count) in counts.into_iter().enumerate() {
            let atoms = if self.universe.is_fixed {
                least
            } else {
                least + extra
            };
            if sampler.variables.is_empty() {
                count = count.min(1);
            } else if atoms > MAX_ATOMS {
                count = SPARSE_WORLDS;
            }
            let wanted = worlds.len() + count;
            let work = meter.work(per_world.saturating_mul(count as u32));
            for _ in 0..count * TRIES_PER_WORLD {
                if worlds.len() == wanted || work.is_spent() {
                    break;
                }
                worlds.extend(sampler.draw(atoms, &meter));
            }
        }
        // The larger worlds refute more, and so end a comparison sooner.
        worlds.order_by_key(|world| world.alphabet.len().abs_diff(least + 2));
        Rc::new(Samples::new(sampler.variables, worlds, meter))
    }
}

fn rulebook_of(laws: &[Law]) -> Rulebook {
    let mut rulebook = Rulebook::default();
    for (number, law) in laws.iter().enumerate() {
        rulebook.add(number, law);
    }
    rulebook
}

static BUILT_IN_RULEBOOK: LazyLock<Arc<Rulebook>> =
    LazyLock::new(|| Arc::new(rulebook_of(Law::built_in())));
