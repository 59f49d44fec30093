//! Random values for variables that meet given conditions.
//!
//! Chance seldom meets a condition such as `P <= R`. So the values are drawn freely, and then mended, one broken
//! condition at a time.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;

use super::mend::Mender;
use super::random::{DRAWING, random_program};
use crate::error::Result;
use crate::limits::Meter;
use crate::operator::Operator;
use crate::order::distinct;

use crate::program::words::MAX_ATOMS;
use crate::program::{Alphabet, Rules};
use crate::scheme::{Instruction, Kind, Plan, Statement, Term, Universe};

/// An alphabet, and a program for each variable in sorted order.
#[derive(Clone, Debug)]
pub(crate) struct World {
    pub alphabet: Alphabet,
    pub values: Vec<Rules>,
}

/// What is worked out once for each alphabet.
struct Stage {
    conditions: Plan,
    literals: Vec<Rules>,
}

pub(crate) struct Sampler<'a> {
    pub variables: Vec<Arc<str>>,
    literals: Vec<Term>,
    conditions: &'a [Statement],
    universe: &'a Universe,
    stages: BTreeMap<usize, Arc<Stage>>,
    rng: Rng,
}

/// Any fixed number gives the same samples in each run.
const SEED: u64 = 0x686f_726e;
/// One drawn program in so many is made from an earlier one. Independent programs seldom share rules, and many claims
/// turn on shared ones.
const ONE_IMITATION_IN: usize = 4;
/// A claim seldom has more literals, and each is evaluated on each alphabet.
const LITERALS_IMITATED: usize = 16;
/// Mending one condition can break another, so each may need mending twice.
const MENDS_PER_CONDITION: usize = 2;

impl<'a> Sampler<'a> {
    /// For the variables of `terms`, which must include those of the conditions.
    pub fn new<'t>(
        terms: impl Iterator<Item = &'t Term>,
        conditions: &'a [Statement],
        universe: &'a Universe,
    ) -> Self {
        let subterms = terms.flat_map(Term::subterms);
        let leaves = distinct(subterms.filter(|term| term.operator().is_none()));
        Self {
            variables: leaves
                .iter()
                .filter_map(|leaf| leaf.variable())
                .cloned()
                .collect(),
            literals: leaves
                .into_iter()
                .filter(|leaf| matches!(leaf.kind(), Kind::Literal(_)))
                .take(LITERALS_IMITATED)
                .cloned()
                .collect(),
            conditions,
            universe,
            stages: BTreeMap::new(),
            rng: Rng::with_seed(SEED),
        }
    }

    pub fn alphabet(&self, size: usize) -> Alphabet {
        self.stages.get(&size).map_or_else(
            || self.universe.atoms.padded(size),
            |stage| stage.conditions.alphabet.clone(),
        )
    }

    fn stage(&mut self, size: usize, meter: &Meter) -> Result<Arc<Stage>> {
        if let Some(stage) = self.stages.get(&size) {
            return Ok(stage.clone());
        }
        let alphabet = self.alphabet(size);
        let literals = self
            .literals
            .iter()
            .map(|literal| Ok(literal.value(&alphabet, meter)?.rules))
            .collect::<Result<_>>()?;
        let stage = Arc::new(Stage {
            conditions: Plan::new(self.conditions, &self.variables, &alphabet)?,
            literals,
        });
        self.stages.insert(size, stage.clone());
        Ok(stage)
    }

    /// The work for so many draws on `size` atoms, each with the evaluation of a claim.
    pub fn allowance(size: usize, tries: u64) -> Duration {
        /// Only a claim with dear definitions takes longer, and it then gets fewer samples.
        const ON_WORDS: Duration = Duration::from_micros(100);
        /// Here nearly every try takes longer. Few are made, as they seldom find what those on words miss.
        const ON_LISTS: Duration = Duration::from_micros(15);
        let each = if size <= MAX_ATOMS {
            ON_WORDS
        } else {
            ON_LISTS
        };
        each.saturating_mul(tries.min(u32::MAX.into()) as u32)
    }

    /// A world on `size` atoms, or `None` if this try did not meet the conditions.
    pub fn draw(&mut self, size: usize, meter: &Meter) -> Option<World> {
        self.try_draw(size, meter).ok().flatten()
    }

    fn try_draw(&mut self, atoms: usize, meter: &Meter) -> Result<Option<World>> {
        let stage = self.stage(atoms, meter)?;
        let plan = &stage.conditions;
        let mut values = self.draw_freely(&stage, meter)?;
        for _ in 0..=MENDS_PER_CONDITION * plan.statements.len() {
            meter.charge(DRAWING);
            let slots = plan.run(&values, meter)?;
            let is_broken = |&condition: &usize| plan.holds(condition, &slots, meter) != Ok(true);
            let Some(broken) = (0..plan.statements.len()).find(is_broken) else {
                let alphabet = plan.alphabet.clone();
                return Ok(Some(World { alphabet, values }));
            };
            if !self.mend(plan, broken, &slots, &mut values, meter)? {
                break;
            }
        }
        Ok(None)
    }

    fn draw_freely(&mut self, stage: &Stage, meter: &Meter) -> Result<Vec<Rules>> {
        const IMITATIONS: [Operator; 3] = [
            Operator::Union,
            Operator::SymmetricDifference,
            Operator::Difference,
        ];
        let atoms = stage.conditions.alphabet.len();
        let mut values: Vec<Rules> = Vec::new();
        for _ in 0..self.variables.len() {
            meter.charge(DRAWING);
            let mut value = random_program(&mut self.rng, atoms);
            let models = values.len() + stage.literals.len();
            let chosen = self.rng.usize(..ONE_IMITATION_IN * models.max(1));
            if let Some(model) = values.iter().chain(&stage.literals).nth(chosen) {
                let op = IMITATIONS[self.rng.usize(..IMITATIONS.len())];
                value = Rules::apply(op, atoms, &[model, &value], meter)?;
            }
            values.push(value);
        }
        Ok(values)
    }

    /// Changes a variable of the broken condition. False if none stands where it could be changed.
    fn mend(
        &mut self,
        plan: &Plan,
        broken: usize,
        slots: &[Rules],
        values: &mut [Rules],
        meter: &Meter,
    ) -> Result<bool> {
        let atoms = plan.alphabet.len();
        let (predicate, arguments) = &plan.statements[broken];
        let mut sides: Vec<usize> = (0..arguments.len()).collect();
        self.rng.shuffle(&mut sides);

        // Relations are Krom programs without facts, and chance seldom makes several at once.
        if let Instruction::Apply(Operator::Facts, of) = &plan.instructions[arguments[0]]
            && let Instruction::Variable(variable) = plan.instructions[of[0]]
            && predicate.is_relation()
            && slots[arguments[1]].len() == 0
        {
            values[variable] = Rules::apply(Operator::Proper, atoms, &[&values[variable]], meter)?;
            return Ok(true);
        }

        for side in sides {
            if let Instruction::Variable(variable) = plan.instructions[arguments[side]] {
                let other = &slots[arguments[arguments.len() - 1 - side]];
                let mut mender = Mender {
                    rng: &mut self.rng,
                    atoms,
                    meter,
                };
                values[variable] = mender.mended(*predicate, side, &values[variable], other)?;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
