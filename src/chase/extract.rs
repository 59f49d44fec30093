//! From the steps of a finished search to a certificate with only those that were needed.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::solver::Solver;
use crate::checker::{Certificate, Implication, Inference, Refutation};
use crate::limits::Meter;
use crate::logic::{Id, Logic};
use crate::sat::{Answer, Bit};

/// Far more than the search can have used, in case a new order of clauses is unlucky.
const SOLVING: Duration = Duration::from_millis(1200);

pub(super) fn certificate(
    logic: &Logic,
    steps: &[Implication],
    meter: &Meter,
) -> Option<Certificate> {
    let clauses = |steps: &[Implication]| -> Vec<Vec<Id>> {
        let clause = |&(_, condition, consequence): &Implication| vec![!condition, consequence];
        steps.iter().map(clause).collect()
    };
    let mut steps = steps.to_vec();
    // A second pass over fewer steps often drops more.
    for _ in 0..2 {
        let needed = Core::new(logic, &clauses(&steps), meter)?.needed;
        steps = needed.into_iter().map(|place| steps[place]).collect();
    }
    let inferences: Vec<Inference> = steps.iter().map(|&(step, ..)| step).collect();
    let mut table = Table::new(logic);
    let refutation = table.refutation(&inferences, &clauses(&steps), meter)?;
    Some(Certificate {
        refutation,
        ..table.certificate
    })
}

/// Some of a list of clauses that contradict each other.
pub(crate) struct Core<'a> {
    solver: Solver,
    switches: Vec<Bit>,
    meter: &'a Meter,
    /// Their places in the list, in its order.
    pub needed: Vec<usize>,
}

impl<'a> Core<'a> {
    /// Those that one refutation uses.
    pub fn new(logic: &Logic, clauses: &[Vec<Id>], meter: &'a Meter) -> Option<Self> {
        let mut solver = Solver::new();
        let switches: Vec<Bit> = clauses.iter().map(|_| solver.circuit.input()).collect();
        for (clause, &switch) in clauses.iter().zip(&switches) {
            let mut bits: Vec<Bit> = clause.iter().map(|&own| solver.bit(logic, own)).collect();
            bits.push(!switch);
            solver.circuit.require_any(bits);
        }
        let mut core = Self {
            solver,
            switches,
            meter,
            needed: Vec::new(),
        };
        core.take((0..clauses.len()).collect()).then_some(core)
    }

    /// Drops each clause that the others do without, trying the last first.
    pub fn minimised(mut self) -> Self {
        for dropped in self.needed.clone().into_iter().rev() {
            if let Some(place) = self.needed.iter().position(|&own| own == dropped) {
                let mut others = self.needed.clone();
                others.remove(place);
                self.take(others);
            }
        }
        self
    }

    /// Keeps what is needed of these clauses, if they contradict each other.
    fn take(&mut self, mut places: Vec<usize>) -> bool {
        let switches: Vec<Bit> = places.iter().map(|&place| self.switches[place]).collect();
        if self.solver.solve(&switches, &self.meter.work(SOLVING)) != Answer::Unsatisfiable {
            return false;
        }
        places.retain(|&place| self.solver.circuit.was_needed(self.switches[place]));
        self.needed = places;
        true
    }
}

/// Copies the formulas that a certificate needs into its own table.
pub(crate) struct Table<'a> {
    logic: &'a Logic,
    places: FxHashMap<Id, usize>,
    pub certificate: Certificate,
}

impl<'a> Table<'a> {
    pub fn new(logic: &'a Logic) -> Self {
        Self {
            logic,
            places: FxHashMap::default(),
            certificate: Certificate::default(),
        }
    }

    /// The steps, and the lemmas with which unit propagation refutes the clauses.
    pub fn refutation(
        &mut self,
        steps: &[Inference],
        clauses: &[Vec<Id>],
        meter: &Meter,
    ) -> Option<Refutation> {
        let mut solver = Solver::new();
        solver.circuit.record_learnt();
        for clause in clauses {
            solver.require(self.logic, clause);
        }
        if solver.solve(&[], &meter.work(SOLVING)) != Answer::Unsatisfiable {
            return None;
        }
        let formulas = solver.formulas();
        let steps = steps
            .iter()
            .map(|step| step.map(|id| self.place(id)))
            .collect();
        let lemma =
            |clause: &Vec<Bit>| clause.iter().map(|bit| self.place(formulas[bit])).collect();
        Some(Refutation {
            steps,
            cuts: Vec::new(),
            lemmas: solver.circuit.learnt().iter().map(lemma).collect(),
        })
    }

    pub fn place(&mut self, id: Id) -> Id {
        if !self.places.contains_key(&id.unsigned()) {
            let mut node = self.logic.node(id).map(|child| self.place(child));
            if let Some(program) = node.program() {
                let term = self.logic.term(*program);
                let programs = &mut self.certificate.programs;
                let place = programs
                    .iter()
                    .position(|known| known == term)
                    .unwrap_or(programs.len());
                if place == programs.len() {
                    programs.push(term.clone());
                }
                *program = place as u32;
            }
            self.places
                .insert(id.unsigned(), self.certificate.table.len());
            self.certificate.table.push(node);
        }
        Id::new(self.places[&id.unsigned()], id.is_negated())
    }
}
