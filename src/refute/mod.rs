//! Looking for counterexamples.
//!
//! A [`Refuter`] tries random programs, and hands small alphabets to SAT. What it finds is shrunk, and then confirmed by
//! the evaluator.
//!
//! - `random` draws one program, and `sampler` a *world*: a program for each variable, such that the conditions hold.
//!   `mend` helps it to meet them.
//! - `samples` keeps some dozens of worlds, so that other searches can ask what is true in them.
//! - `encode` turns a claim into a circuit. `gates` has the built-in operators' circuits, and `general` makes one from
//!   any definition.
//! - `shrink` drops rules and atoms from a counterexample, and `outcome` has the public results.

mod encode;
mod gates;
mod general;
mod mend;
mod outcome;
mod random;
mod sampler;
mod samples;
mod shrink;

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

pub use outcome::{Checked, Counterexample};
pub(crate) use random::random_program;
pub(crate) use sampler::{Sampler, World};
pub(crate) use samples::Samples;

use crate::error::{Error, ErrorKind, Result};
use crate::limits::Meter;
use crate::program::{Alphabet, Program, Rules};
use crate::scheme::{Claim, Plan, Universe};

/// One way to look for a counterexample, on each alphabet of up to `atoms` atoms.
#[derive(Clone, Copy)]
pub(crate) enum Search {
    /// So many random cases on each.
    Sample { atoms: usize, tries: u64 },
    /// All cases, by SAT. Each alphabet gets the work once for its gates, and once for its conflicts.
    Exhaust { atoms: usize, work: Duration },
}

/// What came of handing one alphabet to SAT.
enum Exhaustion {
    Clear,
    Found(World),
    GaveUp,
}

/// The search for a counterexample to one claim.
pub(crate) struct Refuter<'a> {
    claim: &'a Claim,
    universe: &'a Universe,
    meter: &'a Meter,
    variables: Vec<Arc<str>>,
    sampler: Sampler<'a>,
    checked: Checked,
}

/// The thousandths of the time limit for each alphabet that is smaller than a counterexample's.
pub(crate) const FEWER_ATOMS_SHARE: u64 = 200;
/// A sample whose values grow past this is dropped.
const SAMPLE_SIZE: usize = 50_000;

impl<'a> Refuter<'a> {
    pub fn new(claim: &'a Claim, universe: &'a Universe, meter: &'a Meter) -> Self {
        let variables = claim.variables();
        let sampler = Sampler::new(claim.all_terms(), &claim.conditions, universe);
        Self {
            claim,
            universe,
            meter,
            variables,
            sampler,
            checked: Checked::default(),
        }
    }

    pub fn checked(&self) -> Checked {
        self.checked
    }

    pub fn claim(&self) -> &'a Claim {
        self.claim
    }

    /// Takes the searches in turn, until one finds a counterexample.
    pub fn search(&mut self, searches: &[Search]) -> Result<Option<Counterexample>> {
        for &search in searches {
            let found = match search {
                Search::Sample { atoms, tries } => self.sample(atoms, tries)?,
                Search::Exhaust { atoms, work } => self.exhaust(atoms, work)?,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn plan(&self, alphabet: &Alphabet) -> Result<Plan> {
        Plan::new(self.claim.statements(), &self.variables, alphabet)
    }

    fn probing_meter(&self) -> Meter {
        let has_one_case = self.variables.is_empty() && self.universe.is_fixed;
        if has_one_case {
            self.meter.clone()
        } else {
            self.meter.for_samples(SAMPLE_SIZE)
        }
    }

    /// Smallest alphabet first. Dear cases get fewer tries.
    fn sample(&mut self, most_atoms: usize, tries_per_size: u64) -> Result<Option<Counterexample>> {
        let meter = self.probing_meter();
        for size in self.universe.sizes(most_atoms) {
            let plan = self.plan(&self.sampler.alphabet(size))?;
            let tries = if self.variables.is_empty() {
                1
            } else {
                tries_per_size
            };
            let work = meter.work(Sampler::allowance(size, tries));
            for _ in 0..tries {
                if work.is_spent() {
                    break;
                }
                let Some(world) = self.sampler.draw(size, &meter) else {
                    continue;
                };
                match refutes(&plan, &world.values, &meter) {
                    Ok(true) => return self.conclude(world).map(Some),
                    Ok(false) => {
                        self.checked.samples += 1;
                        self.checked.sampled_atoms = self.checked.sampled_atoms.max(size);
                    }
                    Err(_) => {}
                }
            }
        }
        Ok(None)
    }

    fn exhaust_size(&mut self, size: usize, work: Duration) -> Result<Exhaustion> {
        let alphabet = self.sampler.alphabet(size);
        let plan = self.plan(&alphabet)?;
        let outcome = if self.variables.is_empty() {
            match refutes(&plan, &[], &self.probing_meter()) {
                Ok(true) => Exhaustion::Found(World {
                    alphabet,
                    values: Vec::new(),
                }),
                Ok(false) => Exhaustion::Clear,
                Err(error) if self.universe.is_fixed && error.kind() == ErrorKind::Limit => {
                    return Err(error);
                }
                Err(_) => Exhaustion::GaveUp,
            }
        } else {
            let mentioned = Universe::around(self.claim.all_terms()).atoms;
            encode::search(&plan, self.variables.len(), &mentioned, work, self.meter)
        };
        if matches!(outcome, Exhaustion::Clear) && self.unsettled(size).start() == &size {
            self.checked.exhaustive_atoms = size;
        }
        Ok(outcome)
    }

    /// The sizes up to `most_atoms` that have not been covered in full.
    fn unsettled(&self, most_atoms: usize) -> RangeInclusive<usize> {
        let sizes = self.universe.sizes(most_atoms);
        (*sizes.start()).max(self.checked.exhaustive_atoms + 1)..=*sizes.end()
    }

    /// Smallest alphabet first.
    fn exhaust(&mut self, most_atoms: usize, work: Duration) -> Result<Option<Counterexample>> {
        for size in self.unsettled(most_atoms) {
            if self.meter.is_interrupted() {
                break;
            }
            self.meter
                .report(|| format!("checking all programs on {size} atoms"));
            if let Exhaustion::Found(world) = self.exhaust_size(size, work)? {
                return self.conclude(world).map(Some);
            }
        }
        Ok(None)
    }

    /// Whether the alphabet is fixed and has been covered in full, which proves the claim for it.
    pub fn is_exhausted(&self) -> bool {
        self.universe.is_fixed && self.checked.exhaustive_atoms > 0
    }

    /// The counterexample that comes of this world, if it is one.
    pub fn confirmed(&mut self, world: World) -> Result<Option<Counterexample>> {
        let is_one = refutes(&self.plan(&world.alphabet)?, &world.values, self.meter) == Ok(true);
        is_one.then(|| self.conclude(world)).transpose()
    }

    /// Makes a counterexample as small as it can be made.
    fn conclude(&mut self, found: World) -> Result<Counterexample> {
        let mut world = self.shrink(found)?;
        for size in *self.unsettled(0).start()..world.alphabet.len() {
            if let Exhaustion::Found(smaller) =
                self.exhaust_size(size, self.meter.share(FEWER_ATOMS_SHARE))?
            {
                world = self.shrink(smaller)?;
                break;
            }
        }
        let plan = self.plan(&world.alphabet)?;
        let meter = self.meter.unhurried();
        if !refutes(&plan, &world.values, &meter)? {
            return Err(Error::invalid(
                "internal error: the evaluator rejects a counterexample that the search found",
            ));
        }
        let values = plan.run(&world.values, &meter)?;
        let program = |rules: &Rules| Program::new(&world.alphabet, rules.clone());
        let mut bindings = Vec::new();
        for (name, rules) in self.variables.iter().zip(&world.values) {
            bindings.push((name.to_string(), program(rules)));
        }
        let (_, goal_slots) = &plan.statements[0];
        let sides = goal_slots.iter().take(self.claim.terms().len());
        Ok(Counterexample {
            bindings,
            values: sides.map(|&slot| program(&values[slot])).collect(),
            is_smallest: *self.unsettled(0).start() >= world.alphabet.len(),
            alphabet: world.alphabet,
            part: None,
        })
    }
}

/// Whether the plan's first statement is false while all its others are true.
fn refutes(plan: &Plan, variables: &[Rules], meter: &Meter) -> Result<bool> {
    let values = &plan.run(variables, meter)?;
    if plan.holds(0, values, meter)? {
        return Ok(false);
    }
    for condition in 1..plan.statements.len() {
        if !plan.holds(condition, values, meter)? {
            return Ok(false);
        }
    }
    Ok(true)
}
