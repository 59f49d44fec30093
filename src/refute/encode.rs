//! A claim over one alphabet as a SAT problem.

use super::gates::{Encoder, Wires};
use super::{Exhaustion, SatBudget, World};
use crate::limits::Meter;
use crate::operator::{Op, Predicate};
use crate::program::Alphabet;
use crate::program::sparse::Atom;
use crate::program::words::bits;
use crate::sat::Answer;
use crate::scheme::{Instruction, Plan};

const MAX_ATOMS: usize = 12;
/// About 400 MB, whatever the time limit.
const MAX_GATES: u64 = 1_200_000;

/// Looks for values that make the plan's first statement false and its others true.
pub(super) fn search(
    plan: &Plan,
    variables: usize,
    mentioned: &Alphabet,
    budget: SatBudget,
    meter: &Meter,
) -> Exhaustion {
    let n = plan.alphabet.len();
    if n > MAX_ATOMS || gates_needed(plan) > budget.gates.min(MAX_GATES) {
        return Exhaustion::GaveUp;
    }
    let mut encoder = Encoder::new(n, meter);
    let inputs: Vec<Wires> = (0..variables).map(|_| encoder.table(|circuit, _, _| circuit.input())).collect();
    let mut slots: Vec<Wires> = Vec::new();
    for instruction in &plan.instructions {
        slots.push(match instruction {
            Instruction::Variable(variable) => inputs[*variable].clone(),
            Instruction::Constant(rules) => encoder.constant(rules),
            Instruction::Apply(op, arguments) => {
                let [p, r] = [0, 1].map(|at| arguments.get(at).map_or(&[][..], |&slot| &slots[slot]));
                encoder.apply(*op, p, r)
            }
        });
    }
    let interchangeable = (0..n)
        .filter(|&atom| mentioned.position(plan.alphabet.name(atom as Atom)).is_none())
        .fold(0, |set, atom| set | 1 << atom);
    for (index, (predicate, arguments)) in plan.statements.iter().enumerate() {
        let faults = encoder.faults(*predicate, &slots[arguments[0]], &slots[arguments[arguments.len() - 1]]);
        let faults = faults
            .iter()
            .enumerate()
            .flat_map(|(head, family)| family.iter().enumerate().map(move |(body, &bit)| (head, body, bit)));
        if index == 0 {
            encoder.circuit.require_any(
                faults
                    .filter(|&(head, body, _)| is_first_of_its_kind(head, body, interchangeable))
                    .map(|(.., bit)| bit),
            );
        } else {
            faults.for_each(|(.., bit)| encoder.circuit.require_any([!bit]));
        }
    }
    match if encoder.is_late { Answer::OutOfBudget } else { encoder.circuit.solve(&[], &mut { budget.conflicts }) } {
        Answer::Unsatisfiable => Exhaustion::Clear,
        Answer::OutOfBudget => Exhaustion::GaveUp,
        Answer::Satisfiable => Exhaustion::Found(World {
            alphabet: plan.alphabet.clone(),
            values: inputs.iter().map(|wires| encoder.decode(wires)).collect(),
        }),
    }
}

fn gates_needed(plan: &Plan) -> u64 {
    let (n, bodies) = (plan.alphabet.len() as u64, 1u64 << plan.alphabet.len());
    let (rules, pairs) = (n * bodies, n * bodies * bodies);
    let of_instruction = |instruction: &Instruction| match instruction {
        Instruction::Apply(op, _) => gates_of(*op, n),
        _ => n * rules,
    };
    let of_statement =
        |&(predicate, _): &(Predicate, _)| if predicate == Predicate::Closed { pairs } else { n * rules };
    plan.instructions
        .iter()
        .map(of_instruction)
        .chain(plan.statements.iter().map(of_statement))
        .fold(0, u64::saturating_add)
}

fn gates_of(op: Op, n: u64) -> u64 {
    let bodies = 1u64 << n;
    let pairs = n * bodies * bodies;
    match op {
        Op::Compose => pairs + bodies.pow(3),
        Op::Star => 3 * bodies.pow(3),
        _ if op.scheme().is_some() => {
            op.by_scheme(&0, &0, |op, p, r| gates_of(op, n) + p + if op.arity() == 2 { *r } else { 0 })
        }
        _ if op.multiplies() && op.arity() == 2 => pairs,
        _ => n * n * bodies,
    }
}

/// Renaming the atoms that the claim does not mention turns any faulty rule into one of these.
fn is_first_of_its_kind(head: usize, body: usize, interchangeable: usize) -> bool {
    let others = interchangeable & !(1 << head);
    let head_is_first = interchangeable == others || others & ((1 << head) - 1) == 0;
    head_is_first && bits(others as u64).map(|atom| body >> atom & 1).is_sorted_by(|earlier, later| earlier >= later)
}
