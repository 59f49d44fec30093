//! Looking for counterexamples: sampling, SAT and shrinking.

mod encode;
mod gates;
mod general;
mod random;
mod sample;
mod shrink;

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

pub(crate) use random::random_program;
pub(crate) use sample::{Sampler, World};

use crate::error::Result;
use crate::limits::Meter;
use crate::program::{Alphabet, Program, Rules};
use crate::scheme::{Claim, Plan, Universe};

/// Programs for the variables that meet a claim's conditions and break its statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The alphabet.
    pub alphabet: Alphabet,
    /// Each variable with its program, sorted by name. No rule or body atom can be dropped.
    pub bindings: Vec<(String, Program)>,
    /// The values of the statement's one or two terms.
    pub values: Vec<Program>,
    /// Whether every smaller alphabet is known to have no counterexample.
    pub is_smallest: bool,
    /// Of a claim with `and` or `iff`, the part or the direction that fails. `values` are those of its terms.
    pub part: Option<Claim>,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(part) = &self.part {
            write!(f, "`{part}` fails ")?;
        }
        write!(f, "over {}", self.alphabet)?;
        for (index, (name, program)) in self.bindings.iter().enumerate() {
            write!(
                f,
                "{} {name} = {program}",
                if index == 0 { " with" } else { "," }
            )?;
        }
        match &self.values[..] {
            [left, right] => write!(f, ", the two sides are {left} and {right}"),
            values => values.iter().try_for_each(|value| {
                write!(
                    f,
                    ", {} term is {value}",
                    if values.len() == 1 { "the" } else { "a" }
                )
            }),
        }
    }
}

/// How far a search for counterexamples got without finding one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// All programs were covered on each of the claim's alphabets up to this size. 0 if on none.
    pub exhaustive_atoms: usize,
    /// The largest alphabet that was sampled.
    pub sampled_atoms: usize,
    /// The random cases that met the conditions.
    pub samples: u64,
}

impl Checked {
    /// How far both searches got.
    pub(crate) fn min(self, other: Self) -> Self {
        Self {
            exhaustive_atoms: self.exhaustive_atoms.min(other.exhaustive_atoms),
            sampled_atoms: self.sampled_atoms.min(other.sampled_atoms),
            samples: self.samples.min(other.samples),
        }
    }
}

impl fmt::Display for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let atoms = |count| {
            if count == 1 {
                "1 atom".to_owned()
            } else {
                format!("{count} atoms")
            }
        };
        if self.exhaustive_atoms > 0 {
            write!(
                f,
                "all programs on up to {}, and ",
                atoms(self.exhaustive_atoms)
            )?;
        }
        match self.samples {
            0 => write!(f, "0 samples, as none met the conditions within the limits"),
            samples => write!(
                f,
                "{samples} samples on up to {}",
                atoms(self.sampled_atoms)
            ),
        }
    }
}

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

    /// Tries random cases on each alphabet of up to `most_atoms`, smallest first. Dear cases get fewer tries.
    pub fn sample(
        &mut self,
        most_atoms: usize,
        tries_per_size: u64,
    ) -> Result<Option<Counterexample>> {
        let meter = self.probing_meter();
        for size in self.universe.sizes(most_atoms) {
            let plan = self.plan(&self.sampler.alphabet(size))?;
            let tries = if self.variables.is_empty() {
                1
            } else {
                tries_per_size
            };
            let work = meter.work(Sampler::allowance(size, tries));
            for _ in (0..tries).take_while(|_| !work.is_spent()) {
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
                Err(error)
                    if self.universe.is_fixed && error.kind() == crate::error::ErrorKind::Limit =>
                {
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

    /// Hands each alphabet of up to `most_atoms` to SAT, smallest first. Each gets the work once for its gates, and once for its conflicts.
    pub fn exhaust(&mut self, most_atoms: usize, work: Duration) -> Result<Option<Counterexample>> {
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
            return Err(crate::error::Error::invalid(
                "internal error: the evaluator rejects a counterexample that the search found",
            ));
        }
        let values = plan.run(&world.values, &meter)?;
        let program = |rules: &Rules| Program::new(&world.alphabet, rules.clone());
        Ok(Counterexample {
            bindings: self
                .variables
                .iter()
                .map(|name| name.to_string())
                .zip(world.values.iter().map(program))
                .collect(),
            values: plan.statements[0]
                .1
                .iter()
                .take(self.claim.terms().len())
                .map(|&slot| program(&values[slot]))
                .collect(),
            is_smallest: *self.unsettled(0).start() >= world.alphabet.len(),
            alphabet: world.alphabet,
            part: None,
        })
    }
}

/// Whether the plan's first statement is false while all its others are true.
fn refutes(plan: &Plan, variables: &[Rules], meter: &Meter) -> Result<bool> {
    let values = &plan.run(variables, meter)?;
    for statement in 0..plan.statements.len() {
        if plan.holds(statement, values, meter)? == (statement == 0) {
            return Ok(false);
        }
    }
    Ok(true)
}
