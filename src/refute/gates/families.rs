//! Gates for the operations on the bodies of one head, from which the operators are made.

use super::{Encoder, Family, Wires};
use crate::program::words::bits;
use crate::sat::Bit;

impl<'a> Encoder<'a> {
    fn product(
        &mut self,
        left: &[Bit],
        right: &[Bit],
        combine: impl Fn(usize, usize) -> usize,
    ) -> Family {
        let mut ways = vec![Vec::new(); left.len()];
        if self.has_time() {
            for (a, &has_a) in left.iter().enumerate() {
                for (b, &has_b) in right.iter().enumerate() {
                    ways[combine(a, b)].push(self.circuit.and(has_a, has_b));
                }
            }
        }
        ways.into_iter()
            .map(|ways| self.circuit.any(ways))
            .collect()
    }

    pub(super) fn pairwise(
        &mut self,
        p: &[Family],
        r: &[Family],
        combine: impl Fn(usize, usize) -> usize,
    ) -> Wires {
        p.iter()
            .zip(r)
            .map(|(left, right)| self.product(left, right, &combine))
            .collect()
    }

    /// Adds each body's supersets, or its subsets.
    pub(super) fn closure(&mut self, p: &[Family], upward: bool) -> Wires {
        let mut wires = p.to_vec();
        for family in &mut wires {
            for atom in 0..self.n {
                for body in (0..family.len()).filter(|body| (body >> atom & 1 == 1) == upward) {
                    family[body] = self.circuit.or(family[body], family[body ^ 1 << atom]);
                }
            }
        }
        wires
    }

    /// For each body, the family that it unfolds to through `r`.
    pub(super) fn unfoldings(&mut self, r: &[Family]) -> Vec<Family> {
        let mut unfolded = vec![
            (0..1 << self.n)
                .map(|body| self.circuit.constant(body == 0))
                .collect::<Family>(),
        ];
        for body in 1usize..1 << self.n {
            let family = self.product(
                &unfolded[body & (body - 1)],
                &r[body.trailing_zeros() as usize],
                |a, b| a | b,
            );
            unfolded.push(family);
        }
        unfolded
    }

    pub(super) fn star(&mut self, p: &[Family]) -> Wires {
        let mut leads = self.unfoldings(p);
        for middle in 0..leads.len() {
            for from in (0..leads.len()).filter(|&from| from != middle) {
                for to in 0..if self.has_time() { leads.len() } else { 0 } {
                    let through = self.circuit.and(leads[from][middle], leads[middle][to]);
                    leads[from][to] = self.circuit.or(leads[from][to], through);
                }
            }
        }
        self.table(|circuit, head, body| {
            if body == 1 << head {
                circuit.constant(true)
            } else {
                leads[1 << head][body]
            }
        })
    }

    pub(super) fn heads(&mut self, p: &[Family]) -> Vec<Bit> {
        p.iter()
            .map(|family| self.circuit.any(family.iter().copied()))
            .collect()
    }

    pub(super) fn body_reduct(&mut self, p: &[Family], atoms: &[Bit]) -> Wires {
        self.table(|circuit, head, body| {
            let within = circuit.all(bits(body as u64).map(|atom| atoms[atom]));
            circuit.and(p[head][body], within)
        })
    }

    pub(super) fn left_times(&mut self, p: &[Family], r: &[Family]) -> Wires {
        let above = self.closure(r, true);
        let all = (1 << self.n) - 1;
        self.table(|circuit, head, body| circuit.and(p[head][body], above[head][all ^ body]))
    }

    /// For every head, the one rule whose body is the heads of `p` together with `forced(head)`.
    pub(super) fn spread(&mut self, p: &[Family], forced: impl Fn(usize) -> usize) -> Wires {
        let atoms = self.heads(p);
        self.table(|circuit, head, body| {
            let truth = circuit.constant(true);
            let member = |atom: usize| {
                if forced(head) >> atom & 1 == 1 {
                    truth
                } else {
                    atoms[atom]
                }
            };
            circuit.all((0..atoms.len()).map(|atom| {
                if body >> atom & 1 == 1 {
                    member(atom)
                } else {
                    !member(atom)
                }
            }))
        })
    }
}
