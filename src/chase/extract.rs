//! From the steps of a finished search to a certificate with only those that were needed.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::solver::Solver;
use crate::checker::{Certificate, Implication};
use crate::limits::Meter;
use crate::logic::{Id, Logic, Node};
use crate::sat::{Answer, Bit};

/// Far more than the search can have used, in case a new order of clauses is unlucky.
const SOLVING: Duration = Duration::from_millis(1200);

pub(super) fn certificate(
    logic: &Logic,
    steps: &[Implication],
    meter: &Meter,
) -> Option<Certificate> {
    // A second pass over fewer steps often drops more.
    let needed = core(logic, &core(logic, steps, meter)?, meter)?;
    let mut solver = Solver::new();
    solver.circuit.record_learnt();
    for &(_, condition, consequence) in &needed {
        solver.require(logic, &[!condition, consequence]);
    }
    if solver.solve(&[], &meter.work(SOLVING)) != Answer::Unsatisfiable {
        return None;
    }
    let formulas = solver.formulas();
    let mut table = Renumbering {
        logic,
        places: FxHashMap::default(),
        certificate: Certificate::default(),
    };
    let steps = needed
        .iter()
        .map(|(step, ..)| step.map(|id| table.place(id)))
        .collect();
    let lemmas = solver
        .circuit
        .learnt()
        .iter()
        .map(|clause| {
            clause
                .iter()
                .map(|bit| table.place(formulas[bit]))
                .collect()
        })
        .collect();
    Some(Certificate {
        steps,
        lemmas,
        ..table.certificate
    })
}

/// The steps that one refutation uses, in their order.
fn core(logic: &Logic, steps: &[Implication], meter: &Meter) -> Option<Vec<Implication>> {
    let mut solver = Solver::new();
    let switches: Vec<Bit> = steps.iter().map(|_| solver.circuit.input()).collect();
    for (&(_, condition, consequence), &switch) in steps.iter().zip(&switches) {
        let clause = [
            solver.bit(logic, !condition),
            solver.bit(logic, consequence),
            !switch,
        ];
        solver.circuit.require_any(clause);
    }
    if solver.solve(&switches, &meter.work(SOLVING)) != Answer::Unsatisfiable {
        return None;
    }
    Some(
        steps
            .iter()
            .zip(switches)
            .filter(|&(_, switch)| solver.circuit.was_needed(switch))
            .map(|(step, _)| *step)
            .collect(),
    )
}

/// Copies the formulas that a certificate needs into its own table.
struct Renumbering<'a> {
    logic: &'a Logic,
    places: FxHashMap<Id, usize>,
    certificate: Certificate,
}

impl Renumbering<'_> {
    fn place(&mut self, id: Id) -> Id {
        if !self.places.contains_key(&id.unsigned()) {
            let mut node = self.logic.node(id).map(|child| self.place(child));
            if let Node::Has(program, ..) = &mut node {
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
