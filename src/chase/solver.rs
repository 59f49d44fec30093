//! Formulas as variables of the SAT solver.

use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::limits::Work;
use crate::logic::{Id, Logic, Node};
use crate::sat::{Answer, Bit, Circuit};

/// These formulas are small, so a conflict takes less than in other circuits.
const CONFLICT: Duration = Duration::from_nanos(4200);

pub(crate) struct Solver {
    pub circuit: Circuit,
    bits: FxHashMap<Id, Bit>,
}

impl Solver {
    pub fn new() -> Self {
        let circuit = Circuit::new();
        Self {
            bits: FxHashMap::from_iter([(Id::TRUE, circuit.constant(true))]),
            circuit,
        }
    }

    pub fn solve(&mut self, assumptions: &[Bit], work: &Work) -> Answer {
        self.circuit.solve(assumptions, work, CONFLICT)
    }

    pub fn len(&self) -> usize {
        self.bits.len()
    }

    pub fn bit(&mut self, logic: &Logic, formula: Id) -> Bit {
        let whole = formula.unsigned();
        let bit = self
            .bits
            .get(&whole)
            .copied()
            .unwrap_or_else(|| self.new_bit(logic, whole));
        if formula.is_negated() { !bit } else { bit }
    }

    fn new_bit(&mut self, logic: &Logic, formula: Id) -> Bit {
        let node = logic.node(formula);
        let bit = match node {
            Node::And(a, b) | Node::Iff(a, b) => {
                let a = self.bit(logic, a);
                let b = self.bit(logic, b);
                let whole = self.circuit.output();
                let clauses: &[&[Bit]] = match node {
                    Node::And(..) => &[&[!whole, a], &[!whole, b], &[whole, !a, !b]],
                    _ => &[
                        &[!whole, !a, b],
                        &[!whole, a, !b],
                        &[whole, a, b],
                        &[whole, !a, !b],
                    ],
                };
                for clause in clauses {
                    self.circuit.require_any(clause.iter().copied());
                }
                whole
            }
            // The fewer rules, members and counterexamples a case has, the smaller its world.
            _ => self.circuit.input_preferring(matches!(node, Node::All(..))),
        };
        self.bits.insert(formula, bit);
        bit
    }

    pub fn require(&mut self, logic: &Logic, clause: &[Id]) {
        let bits: Vec<Bit> = clause
            .iter()
            .map(|&formula| self.bit(logic, formula))
            .collect();
        self.circuit.require_any(bits);
    }

    /// The formula's value in the present case, if the solver has met it.
    pub fn value(&self, formula: Id) -> Option<bool> {
        self.bits
            .get(&formula.unsigned())
            .map(|&bit| self.circuit.value(bit) != formula.is_negated())
    }

    pub fn formulas(&self) -> FxHashMap<Bit, Id> {
        self.bits
            .iter()
            .flat_map(|(&formula, &bit)| [(bit, formula), (!bit, !formula)])
            .collect()
    }
}
