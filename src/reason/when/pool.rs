//! The small statements, each with its truth on the samples.
//!
//! The samples are split in two: the *examples*, where the claim is true, and the *counterexamples*. A good condition
//! is true on many examples and on no counterexample.

use rayon::prelude::*;

use super::statements::{
    Predicates, SmallStatement, degenerate_statements, small_statements, small_terms,
};
use super::truth::Truth;
use super::worlds::related_worlds;
use crate::operator::Predicate;
use crate::order::distinct;
use crate::program::Rules;
use crate::reason::problem::Problem;
use crate::refute::{Counterexample, Samples, World};
use crate::scheme::{Claim, Definition, Term};

/// A sample whose values grow past this counts as breaking every statement about them.
const SAMPLE_SIZE: usize = 5_000;

pub(super) struct Member {
    pub small: SmallStatement,
    pub on_examples: Truth,
    pub on_counterexamples: Truth,
}

pub(super) struct Pool {
    terms: Vec<Term>,
    /// Shortest first. Each is true on some example.
    pub members: Vec<Member>,
    /// For each way of being degenerate, the examples that are so.
    pub degenerate: Vec<Truth>,
    pub example_count: usize,
    counterexamples: Samples,
}

impl Pool {
    pub fn new(problem: &Problem, definitions: &[Definition]) -> Self {
        let claim = &problem.claim;
        let predicates = predicates_for(claim, definitions);
        let (examples, counterexamples) = split_samples(problem, &predicates.sorts);
        let terms = small_terms(claim);

        let mut members = Vec::new();
        let statements = small_statements(&terms, claim, &predicates);
        let truths = truths_on(&examples, &terms, statements.iter().collect());
        for (small, on_examples) in statements.into_iter().zip(truths) {
            if on_examples.count() > 0 {
                members.push(Member {
                    small,
                    on_examples,
                    on_counterexamples: Truth::default(),
                });
            }
        }
        let kept = members.iter().map(|member| &member.small).collect();
        let truths = truths_on(&counterexamples, &terms, kept);
        for (member, truth) in members.iter_mut().zip(truths) {
            member.on_counterexamples = truth;
        }

        let example_count = examples.worlds.len();
        let mut degenerate = Vec::new();
        for statement in degenerate_statements(claim) {
            let holds = |world| examples.truth(&statement, world) == Some(true);
            degenerate.push(Truth::of(example_count, holds));
        }
        Self {
            terms,
            members,
            degenerate,
            example_count,
            counterexamples,
        }
    }

    pub fn add_counterexample(&mut self, counterexample: Counterexample) {
        let samples = &mut self.counterexamples;
        let world = samples.worlds.len();
        let found = world_of(counterexample, samples);
        samples.worlds.push(found);
        let values = values_in(samples, world, &self.terms);
        for member in &mut self.members {
            let holds = holds_in(samples, world, &member.small, &values);
            member.on_counterexamples.extend_by(world, holds);
        }
    }
}

/// The built-in ones, and those among `definitions` and the claim's own.
fn predicates_for(claim: &Claim, definitions: &[Definition]) -> Predicates {
    let mut predicates = Predicates {
        sorts: Predicate::SORTS.to_vec(),
        further_relations: vec![Predicate::Disjoint],
    };
    let all = [definitions, &claim.definitions()].concat();
    for defined in distinct(
        all.iter()
            .filter_map(|definition| definition.0.as_predicate()),
    ) {
        match defined.parameters() {
            1 => predicates.sorts.push(defined),
            2 => predicates.further_relations.push(defined),
            _ => {}
        }
    }
    predicates
}

/// The examples and the counterexamples. A sample on which the claim's truth is unknown is neither.
fn split_samples(problem: &Problem, sorts: &[Predicate]) -> (Samples, Samples) {
    let meter = problem.meter.for_samples(SAMPLE_SIZE);
    let samples_of = |worlds| Samples::new(problem.claim.variables(), worlds, meter.clone());
    let all = samples_of(related_worlds(problem, sorts, &meter));
    let parts = problem.claim.parts();
    let mut examples = Vec::new();
    let mut counterexamples = Vec::new();
    for (number, world) in all.worlds.iter().enumerate() {
        match truth_of_parts(&parts, &all, number) {
            Some(true) => examples.push(world.clone()),
            Some(false) => counterexamples.push(world.clone()),
            None => {}
        }
    }
    (samples_of(examples), samples_of(counterexamples))
}

/// Whether each part holds whose conditions are met in this world.
fn truth_of_parts(parts: &[Claim], samples: &Samples, world: usize) -> Option<bool> {
    let mut all_hold = true;
    for part in parts {
        let is_met = |condition| samples.truth(condition, world) == Some(true);
        if part.conditions.iter().all(is_met) {
            all_hold &= samples.truth(&part.goal, world)?;
        }
    }
    Some(all_hold)
}

/// Thousands of statements share a hundred terms, so each term is evaluated once in each world.
fn truths_on(samples: &Samples, terms: &[Term], statements: Vec<&SmallStatement>) -> Vec<Truth> {
    let worlds = samples.worlds.len();
    let values: Vec<_> = (0..worlds)
        .map(|world| values_in(samples, world, terms))
        .collect();
    let truth = |small| {
        Truth::of(worlds, |world| {
            holds_in(samples, world, small, &values[world])
        })
    };
    statements.into_par_iter().map(truth).collect()
}

fn values_in(samples: &Samples, world: usize, terms: &[Term]) -> Vec<Option<Rules>> {
    terms
        .iter()
        .map(|term| samples.value(term, world))
        .collect()
}

/// `values` are those of the small terms in this world.
fn holds_in(
    samples: &Samples,
    world: usize,
    small: &SmallStatement,
    values: &[Option<Rules>],
) -> bool {
    let [first, second] = small.terms;
    let (Some(left), Some(right)) = (&values[first], &values[second]) else {
        return false;
    };
    let predicate = small.statement.predicate;
    samples.truth_of_values(predicate, world, &[left, right][..predicate.arity()]) == Some(true)
}

/// A part of a claim may have only some of the samples' variables. The others get the empty program.
fn world_of(counterexample: Counterexample, samples: &Samples) -> World {
    let Counterexample {
        alphabet, bindings, ..
    } = counterexample;
    let empty = Rules::new(Default::default(), alphabet.len());
    let mut values = Vec::new();
    for variable in &samples.variables {
        let bound = bindings.iter().find(|(name, _)| **name == **variable);
        values.push(bound.map_or(&empty, |(_, program)| &program.rules).clone());
    }
    World { alphabet, values }
}
