//! A claim over one alphabet as a SAT problem.

use std::time::Duration;

use super::gates::{Encoder, Wires};
use super::{Exhaustion, World, general};
use crate::limits::Meter;
use crate::operator::{Meaning, Operator, Predicate};
use crate::program::Alphabet;
use crate::program::sparse::Atom;
use crate::program::words::bits;
use crate::sat::{Answer, CONFLICT};
use crate::scheme::{Instruction, Plan};

const MAX_ATOMS: usize = 12;
/// About 400 MB, whatever the time limit.
const MAX_GATES: u64 = 1_200_000;
/// What it takes to build one gate.
const GATE: Duration = Duration::from_nanos(666);
/// With each such number of gates, a conflict takes its usual time once more.
const GATES_PER_SLOWDOWN: usize = 5000;
/// Up to this slowdown, a circuit gets more work, and so as many conflicts as a small one.
const MOST_SLOWDOWN_MADE_UP: u32 = 6;

/// Looks for values that make the plan's first statement false and its others true.
pub(super) fn search(
    plan: &Plan,
    variables: usize,
    mentioned: &Alphabet,
    work: Duration,
    meter: &Meter,
) -> Exhaustion {
    let n = plan.alphabet.len();
    let building = meter.work(work).priced(GATE);
    if n > MAX_ATOMS
        || building.is_spent()
        || gates_needed(plan) > building.steps_left().min(MAX_GATES)
    {
        return Exhaustion::GaveUp;
    }
    let mut encoder = Encoder::new(n, meter);
    let inputs: Vec<Wires> = (0..variables)
        .map(|_| encoder.table(|circuit, _, _| circuit.input()))
        .collect();
    let mut slots: Vec<Wires> = Vec::new();
    for instruction in &plan.instructions {
        slots.push(match instruction {
            Instruction::Variable(variable) => inputs[*variable].clone(),
            Instruction::Constant(rules) => encoder.constant(rules),
            Instruction::Apply(op, arguments) => encoder.apply_to(*op, &pick(&slots, arguments)),
        });
    }
    let interchangeable = (0..n)
        .filter(|&atom| {
            mentioned
                .position(plan.alphabet.name(atom as Atom))
                .is_none()
        })
        .fold(0, |set, atom| set | 1 << atom);
    for (index, (predicate, arguments)) in plan.statements.iter().enumerate() {
        let faults = encoder.faults_of(*predicate, &pick(&slots, arguments));
        let faults = faults.iter().enumerate().flat_map(|(head, family)| {
            family
                .iter()
                .enumerate()
                .map(move |(body, &bit)| (head, body, bit))
        });
        if index == 0 {
            encoder.circuit.require_any(
                faults
                    .filter(|&(head, body, _)| is_first_of_its_kind(head, body, interchangeable))
                    .map(|(.., bit)| bit),
            );
        } else {
            for (.., bit) in faults {
                encoder.circuit.require_any([!bit]);
            }
        }
    }
    building.spend(encoder.circuit.len() as u64);
    if encoder.is_late {
        return Exhaustion::GaveUp;
    }
    let slowdown = 1 + (encoder.circuit.len() / GATES_PER_SLOWDOWN) as u32;
    let solving = meter.work(work.saturating_mul(slowdown.min(MOST_SLOWDOWN_MADE_UP)));
    match encoder.circuit.solve(&[], &solving, CONFLICT * slowdown) {
        Answer::Unsatisfiable => Exhaustion::Clear,
        Answer::OutOfBudget => Exhaustion::GaveUp,
        Answer::Satisfiable => Exhaustion::Found(World {
            alphabet: plan.alphabet.clone(),
            values: inputs.iter().map(|wires| encoder.decode(wires)).collect(),
        }),
    }
}

fn pick<'a>(slots: &'a [Wires], arguments: &[usize]) -> Vec<&'a Wires> {
    arguments.iter().map(|&slot| &slots[slot]).collect()
}

fn gates_needed(plan: &Plan) -> u64 {
    let n = plan.alphabet.len() as u64;
    let of_instruction = |instruction: &Instruction| match instruction {
        Instruction::Apply(op, _) => gates_of(*op, n),
        _ => (n * n) << n,
    };
    let of_statements = plan
        .statements
        .iter()
        .map(|&(predicate, _)| gates_of_predicate(predicate, n));
    plan.instructions
        .iter()
        .map(of_instruction)
        .chain(of_statements)
        .fold(0, u64::saturating_add)
}

fn gates_of(op: Operator, n: u64) -> u64 {
    let bodies = 1u64 << n;
    let pairs = n * bodies * bodies;
    match op {
        Operator::Compose => pairs + bodies.pow(3),
        Operator::Star => 3 * bodies.pow(3),
        Operator::Defined(_) if matches!(op.definition(), Meaning::FixedPoint { .. }) => {
            gates_of_meaning(op.definition(), n).saturating_mul(general::most_steps(op, n))
        }
        _ if op.is_defined() || op.scheme().is_some() => gates_of_meaning(op.definition(), n),
        _ if op.multiplies() && op.arity() == 2 => pairs,
        _ => n * n * bodies,
    }
}

fn gates_of_predicate(predicate: Predicate, n: u64) -> u64 {
    match predicate {
        Predicate::Defined(_) => gates_of_meaning(predicate.definition(), n),
        Predicate::Not(inner) => gates_of_predicate(*inner, n),
        Predicate::Closed => n << (2 * n),
        _ => (n * n) << n,
    }
}

fn gates_of_meaning(meaning: &Meaning, n: u64) -> u64 {
    /// So many parts of a formula are expanded in the time of one real gate.
    const CONSTANTS_PER_GATE: u64 = 8;
    let own = match meaning {
        Meaning::Formula(condition, _) => {
            general::size_of(condition, n).saturating_mul(n << n) / CONSTANTS_PER_GATE
        }
        Meaning::Statements(all) => all
            .iter()
            .map(|&(predicate, _)| gates_of_predicate(predicate, n))
            .fold(0, u64::saturating_add),
        _ => 0,
    };
    meaning
        .operators()
        .into_iter()
        .map(|op| gates_of(op, n))
        .fold(own, u64::saturating_add)
}

/// Renaming the atoms that the claim does not mention turns any faulty rule into one of these.
fn is_first_of_its_kind(head: usize, body: usize, interchangeable: usize) -> bool {
    let others = interchangeable & !(1 << head);
    let head_is_first = interchangeable == others || others & ((1 << head) - 1) == 0;
    head_is_first
        && bits(others as u64)
            .map(|atom| body >> atom & 1)
            .is_sorted_by(|earlier, later| earlier >= later)
}
