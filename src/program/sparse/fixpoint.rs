//! Forward chaining in linear time, with the means to take conclusions back.

use bitvec::prelude::*;

use super::family::Family;
use super::{Atom, Sparse};

/// The least model of a program together with the atoms assumed so far.
pub(crate) struct Closure<'a> {
    program: &'a Sparse,
    /// For each atom, the rules that have it in their body.
    watchers: Family,
    /// For each rule, how many of its body's atoms are not true yet.
    missing: Vec<u32>,
    truth: BitVec,
    /// The true atoms as they were derived, each with its rule unless it was assumed.
    trail: Vec<(Atom, Option<u32>)>,
}

impl<'a> Closure<'a> {
    pub fn new(program: &'a Sparse, n: usize) -> Self {
        let uses = program.bodies.iter().zip(0..).flat_map(|(body, rule)| body.iter().map(move |&atom| (atom, rule)));
        let mut closure = Self {
            program,
            watchers: Family::bucketed(n, uses),
            missing: program.bodies.iter().map(|body| body.len() as u32).collect(),
            truth: bitvec![0; n],
            trail: Vec::new(),
        };
        for ((head, body), rule) in program.rules().zip(0..) {
            if body.is_empty() {
                closure.conclude(head, Some(rule));
            }
        }
        closure.propagate(0);
        closure
    }

    fn conclude(&mut self, atom: Atom, rule: Option<u32>) {
        if !self.truth.replace(atom as usize, true) {
            self.trail.push((atom, rule));
        }
    }

    /// Breadth first, so that each atom gets a derivation of least height.
    fn propagate(&mut self, mut next: usize) {
        while let Some(&(atom, _)) = self.trail.get(next) {
            for &rule in self.watchers.get(atom as usize) {
                self.missing[rule as usize] -= 1;
                if self.missing[rule as usize] == 0 {
                    let head = self.program.heads[rule as usize];
                    if !self.truth.replace(head as usize, true) {
                        self.trail.push((head, Some(rule)));
                    }
                }
            }
            next += 1;
        }
    }

    pub fn assume(&mut self, atom: Atom) {
        let first_new = self.trail.len();
        self.conclude(atom, None);
        self.propagate(first_new);
    }

    /// Takes back everything since the trail had this length.
    pub fn retract(&mut self, length: usize) {
        for (atom, _) in self.trail.drain(length..) {
            self.truth.set(atom as usize, false);
            self.watchers.get(atom as usize).iter().for_each(|&rule| self.missing[rule as usize] += 1);
        }
    }

    pub fn holds(&self, atom: Atom) -> bool {
        self.truth[atom as usize]
    }

    pub fn trail(&self) -> &[(Atom, Option<u32>)] {
        &self.trail
    }

    /// The entries of the trail that the goals rest on, latest first.
    pub fn support(&self, goals: impl IntoIterator<Item = Atom>) -> impl Iterator<Item = (Atom, Option<u32>)> {
        let mut needed = super::atom_set(self.truth.len(), goals);
        self.trail.iter().rev().copied().filter(move |&(atom, rule)| {
            if let Some(rule) = rule.filter(|_| needed[atom as usize]) {
                self.program.rule(rule as usize).1.iter().for_each(|&used| needed.set(used as usize, true));
            }
            needed[atom as usize]
        })
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.truth.iter_ones().map(|atom| atom as Atom)
    }
}
