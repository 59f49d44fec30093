//! Random values for variables that meet given conditions.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;

use super::random::random_program;
use crate::error::Result;
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::program::sparse::Sparse;
use crate::program::words::MAX_ATOMS;
use crate::program::{Alphabet, Rules};
use crate::scheme::{Instruction, Kind, Plan, Statement, Term, Universe};

/// An alphabet, and a program for each variable in sorted order.
#[derive(Clone, Debug)]
pub(crate) struct World {
    pub alphabet: Alphabet,
    pub values: Vec<Rules>,
}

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

/// What it takes to draw one random program, or to mend one.
const DRAWING: Duration = Duration::from_nanos(500);

impl<'a> Sampler<'a> {
    /// For the variables of `terms`, which must include those of the conditions.
    pub fn new<'t>(
        terms: impl Iterator<Item = &'t Term>,
        conditions: &'a [Statement],
        universe: &'a Universe,
    ) -> Self {
        const LITERALS_IMITATED: usize = 16;
        let leaves: std::collections::BTreeSet<&Term> = terms
            .flat_map(Term::subterms)
            .filter(|term| term.operator().is_none())
            .collect();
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
            rng: Rng::with_seed(0x686f726e),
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

    fn try_draw(&mut self, n: usize, meter: &Meter) -> Result<Option<World>> {
        let stage = self.stage(n, meter)?;
        let mut values: Vec<Rules> = Vec::new();
        for _ in 0..self.variables.len() {
            meter.charge(DRAWING);
            let mut value = random_program(&mut self.rng, n);
            // Independent programs seldom share rules, and many claims turn on shared ones.
            let earlier = self
                .rng
                .usize(..4 * (values.len() + stage.literals.len()).max(1));
            if let Some(model) = values.iter().chain(&stage.literals).nth(earlier) {
                let op = [
                    Operator::Union,
                    Operator::SymmetricDifference,
                    Operator::Difference,
                ][self.rng.usize(..3)];
                value = Rules::apply(op, n, &[model, &value], meter)?;
            }
            values.push(value);
        }
        let plan = &stage.conditions;
        for _ in 0..2 * plan.statements.len() + 1 {
            meter.charge(DRAWING);
            let slots = plan.run(&values, meter)?;
            let Some(broken) = (0..plan.statements.len())
                .find(|&index| plan.holds(index, &slots, meter) != Ok(true))
            else {
                return Ok(Some(World {
                    alphabet: plan.alphabet.clone(),
                    values,
                }));
            };
            let (predicate, arguments) = &plan.statements[broken];
            let mut sides: Vec<usize> = (0..arguments.len()).collect();
            self.rng.shuffle(&mut sides);
            // Relations are Krom programs without facts, and chance seldom makes several at once.
            if let Instruction::Apply(Operator::Facts, of) = &plan.instructions[arguments[0]]
                && let Instruction::Variable(variable) = plan.instructions[of[0]]
                && predicate.is_relation()
                && slots[arguments[1]].len() == 0
            {
                values[variable] = Rules::apply(Operator::Proper, n, &[&values[variable]], meter)?;
                continue;
            }
            let variable_at = |side: usize| match plan.instructions[arguments[side]] {
                Instruction::Variable(variable) => Some((side, variable)),
                _ => None,
            };
            let Some((side, variable)) = sides.into_iter().find_map(variable_at) else {
                break;
            };
            let other = &slots[arguments[arguments.len() - 1 - side]];
            values[variable] =
                self.repaired(*predicate, side, &values[variable], other, n, meter)?;
        }
        Ok(None)
    }

    /// For a predicate of which nothing is known: programs of the usual shapes are tried, until one has a one-place sort.
    fn reshaped(
        &mut self,
        predicate: Predicate,
        own: &Rules,
        other: &Rules,
        n: usize,
        meter: &Meter,
    ) -> Result<Rules> {
        const TRIES: usize = 16;
        let apply = |op, arguments: &[&Rules]| Rules::apply(op, n, arguments, meter);
        let mut last = own.clone();
        for attempt in 0..if predicate.parameters() == 1 {
            TRIES
        } else {
            1
        } {
            meter.charge(DRAWING);
            let fresh = random_program(&mut self.rng, n);
            let start = if attempt % 2 == 0 { own } else { &last };
            last = match self.rng.usize(..10) {
                0 | 1 => apply(Operator::Proper, &[&apply(Operator::BodyOr, &[start])?])?,
                2 => apply(
                    Operator::BodyUnion,
                    &[
                        &apply(Operator::Unit, &[])?,
                        &apply(Operator::Heads, &[start])?,
                    ],
                )?,
                3 => apply(Operator::Difference, &[start, &fresh])?,
                4 => apply(
                    [
                        Operator::Reduce,
                        Operator::BodyPowerSet,
                        Operator::Proper,
                        Operator::Star,
                    ][self.rng.usize(..4)],
                    &[start],
                )?,
                5 => apply(Operator::BodyUnion, &[start, &apply(Operator::Full, &[])?])?,
                6 => self.repaired(Predicate::SORTS[attempt % 4], 0, start, start, n, meter)?,
                7 if predicate.parameters() > 1 => {
                    self.repaired(Predicate::Equivalent, 0, start, other, n, meter)?
                }
                _ => fresh,
            };
            if predicate.parameters() == 1 && Rules::satisfy(predicate, n, &[&last], meter)? {
                break;
            }
        }
        Ok(last)
    }

    /// A program like `own` that comes nearer to meeting the predicate, standing at `side` of it.
    fn repaired(
        &mut self,
        predicate: Predicate,
        side: usize,
        own: &Rules,
        other: &Rules,
        n: usize,
        meter: &Meter,
    ) -> Result<Rules> {
        let apply = |op, arguments: &[&Rules]| Rules::apply(op, n, arguments, meter);
        match (predicate, side) {
            (Predicate::Equal, _) => Ok(other.clone()),
            (Predicate::Differ | Predicate::Not(_), _) => Ok(random_program(&mut self.rng, n)),
            (Predicate::Subset, 0) => apply(Operator::Difference, &[other, own]),
            (Predicate::Below, 0) => apply(Operator::BodyUnion, &[own, other]),
            (Predicate::Subset | Predicate::Below, _) => apply(Operator::Union, &[own, other]),
            (Predicate::Equivalent, _) => apply(
                Operator::Union,
                &[
                    &apply(Operator::Reduce, &[other])?,
                    &apply(Operator::BodyUnion, &[own, other])?,
                ],
            ),
            (Predicate::Interpretation, _) => Ok(Rules::new(
                Sparse::facts((0..n as u32).filter(|_| self.rng.bool())),
                n,
            )),
            (Predicate::Krom, _) => apply(Operator::BodyOr, &[own]),
            (Predicate::Minimalist, _) => {
                let mut chosen = Sparse::default();
                for group in own.sparse().groups() {
                    chosen.push(group.head, group.body(self.rng.usize(..group.len())));
                }
                Ok(Rules::new(chosen, n))
            }
            (Predicate::Closed, _) => apply(Operator::BodyUnion, &[own, own]),
            (Predicate::Defined(_), _) => self.reshaped(predicate, own, other, n, meter),
            (Predicate::Disjoint, _) => {
                let own = own.sparse();
                let other = other.sparse();
                let is_free =
                    |head, atom: &u32| other.group(head).bodies().all(|body| !body.contains(atom));
                Ok(Rules::new(
                    own.rules()
                        .map(|(head, body)| {
                            (
                                head,
                                body.iter().copied().filter(move |atom| is_free(head, atom)),
                            )
                        })
                        .collect(),
                    n,
                ))
            }
        }
    }
}
