//! Choosing the fewest candidates. SAT proposes a choice, and each that fails teaches it a clause.
//!
//! Each candidate rule has an atom of its own in its body, its *switch*. To choose it is to assume that atom.

use std::time::Duration;

use crate::limits::{Meter, Work};
use crate::program::sparse::Atom;
use crate::program::sparse::fixpoint::Closure;
use crate::sat::{Answer, Bit, CONFLICT, Circuit};

/// What it takes to derive one atom and to take it back.
const DERIVING: Duration = Duration::from_nanos(40);

pub(super) struct Selection<'a> {
    pub closure: Closure<'a>,
    /// The length of the trail with no candidate chosen.
    base: usize,
    first_switch: usize,
    positive: &'a [Atom],
    negative: &'a [Atom],
    circuit: Circuit,
    chosen: Vec<Bit>,
    /// A step derives one atom, and takes it back.
    work: Work,
    meter: &'a Meter,
}

impl<'a> Selection<'a> {
    pub fn new(
        closure: Closure<'a>,
        first_switch: usize,
        candidates: usize,
        [positive, negative]: [&'a [Atom]; 2],
        meter: &'a Meter,
    ) -> Self {
        let mut circuit = Circuit::new();
        let chosen = (0..candidates).map(|_| circuit.input()).collect();
        Self {
            base: closure.trail().len(),
            closure,
            first_switch,
            positive,
            negative,
            circuit,
            chosen,
            work: meter.work(meter.share(1000)).priced(DERIVING),
            meter,
        }
    }

    fn add(&mut self, candidate: usize) {
        let before = self.closure.trail().len();
        self.closure.assume((self.first_switch + candidate) as Atom);
        self.work
            .spend((1 + self.closure.trail().len() - before) as u64);
    }

    pub fn choose(&mut self, candidates: &[usize]) {
        self.closure.retract(self.base);
        for &candidate in candidates {
            self.add(candidate);
        }
    }

    /// The chosen candidates that the atoms' derivations use.
    fn used_by(&self, atoms: &[Atom]) -> Vec<usize> {
        self.closure
            .support(atoms.iter().copied())
            .filter_map(|(atom, _)| (atom as usize).checked_sub(self.first_switch))
            .collect()
    }

    fn without_needless(&mut self, mut candidates: Vec<usize>) -> Vec<usize> {
        for position in (0..candidates.len()).rev() {
            if self.work.is_spent() {
                break;
            }
            let candidate = candidates.remove(position);
            self.choose(&candidates);
            if !self.positive.iter().all(|&atom| self.closure.holds(atom)) {
                candidates.insert(position, candidate);
            }
        }
        candidates
    }

    /// Tests a choice. If it fails, adds clauses that rule out it and many like it.
    fn test(&mut self, choice: &[usize]) -> bool {
        self.choose(choice);
        if let Some(&atom) = self.negative.iter().find(|&&atom| self.closure.holds(atom)) {
            let clause: Vec<Bit> = self
                .used_by(&[atom])
                .into_iter()
                .map(|candidate| !self.chosen[candidate])
                .collect();
            self.circuit.require_any(clause);
            return false;
        }
        let missing: Vec<Atom> = self
            .positive
            .iter()
            .copied()
            .filter(|&atom| !self.closure.holds(atom))
            .collect();
        let own = self.closure.trail().len();
        for &atom in &missing {
            // Whatever can be added without deriving the atom is no help; one of the rest is needed.
            if self.work.is_spent() {
                return false;
            }
            let mut helpful = Vec::new();
            for candidate in 0..self.chosen.len() {
                // A clause that lacked a helpful candidate would be false.
                if self.work.is_spent() {
                    return false;
                }
                let before = self.closure.trail().len();
                self.add(candidate);
                if self.closure.holds(atom) {
                    self.closure.retract(before);
                    helpful.push(self.chosen[candidate]);
                }
            }
            if !helpful.is_empty() {
                self.circuit.require_any(helpful);
            }
            self.closure.retract(own);
        }
        missing.is_empty()
    }

    /// The smallest choice that was found, and whether the search was complete.
    pub fn smallest(&mut self, fallback: Option<Vec<usize>>) -> (Option<Vec<usize>>, bool) {
        /// A larger circuit for "fewer than the best" would take the whole budget to build.
        const MOST_COUNTER_GATES: usize = 1_000_000;
        let mut best = fallback.map(|candidates| self.without_needless(candidates));
        let mut more_than = Vec::new();
        while !self.work.is_spent() {
            let size = best.as_ref().map(Vec::len);
            self.meter.report(|| {
                size.map_or("looking for a hypothesis".to_owned(), |size| {
                    format!("looking for fewer than {size} rules")
                })
            });
            if more_than.is_empty()
                && let Some(size) = size
            {
                // No rule of the best is needless, so only one of two rules or more can be beaten.
                if size <= 1 || size * self.chosen.len() > MOST_COUNTER_GATES {
                    return (best, size <= 1);
                }
                more_than = self.circuit.count(&self.chosen, size);
            }
            let smaller = Vec::from_iter(size.map(|size| {
                size.checked_sub(1)
                    .map_or(self.circuit.constant(false), |fewer| !more_than[fewer])
            }));
            match self.circuit.solve(&smaller, &self.work, CONFLICT) {
                Answer::Satisfiable => {}
                answer => return (best, answer == Answer::Unsatisfiable),
            }
            self.work.spend(self.chosen.len() as u64);
            let choice: Vec<usize> = (0..self.chosen.len())
                .filter(|&candidate| self.circuit.value(self.chosen[candidate]))
                .collect();
            if self.test(&choice) {
                best = Some(self.without_needless(self.used_by(self.positive)));
            }
        }
        (best, false)
    }
}
