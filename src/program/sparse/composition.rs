//! Sequential composition and its closure, the star.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::family::Family;
use super::gauge::Gauge;
use super::sets::Regions;
use super::{Atom, Group, Sparse};
use crate::error::Result;

/// Replaces each atom of a body by one of its own bodies in a program, in every way.
struct Unfolder<'a> {
    program: &'a Sparse,
    /// Where each atom's rules start.
    starts: Vec<u32>,
    partial: Family,
    next: Family,
    common: Vec<Atom>,
}

impl<'a> Unfolder<'a> {
    fn new(program: &'a Sparse, n: usize) -> Self {
        let mut starts = vec![0; n + 1];
        for &head in &program.heads {
            starts[head as usize + 1] += 1;
        }
        for atom in 0..n {
            starts[atom + 1] += starts[atom];
        }
        Self {
            program,
            starts,
            partial: Family::default(),
            next: Family::default(),
            common: Vec::new(),
        }
    }

    fn rules_of(&self, atom: Atom) -> Group<'a> {
        let at = atom as usize;
        self.program
            .group_at(atom, self.starts[at] as usize..self.starts[at + 1] as usize)
    }

    /// Brings the atoms' rules into the cache. The misses overlap here, as they cannot while unfolding.
    fn prefetch(&self, atoms: &[Atom]) {
        for &atom in atoms {
            self.program
                .bodies
                .prefetch(self.starts[atom as usize] as usize);
        }
    }

    fn unfold(&mut self, body: &[Atom], gauge: &mut Gauge) -> Result<&Family> {
        /// Below this many partial bodies, carrying repeats is cheaper than sorting them out.
        const FEW: usize = 16;
        self.partial.clear();
        if body.iter().any(|&atom| self.rules_of(atom).is_empty()) {
            return Ok(&self.partial);
        }
        // Atoms that offer no choice go in at once, which keeps a very wide body linear.
        self.common.clear();
        for &atom in body {
            let rules = self.rules_of(atom);
            if rules.len() == 1 {
                self.common.extend(rules.bodies().flatten());
                gauge.admit(self.common.len())?;
            }
        }
        gauge.spend(self.common.len() + body.len())?;
        self.common.sort_unstable();
        self.common.dedup();
        self.partial.push(self.common.iter().copied());
        for &atom in body {
            let choices = self.rules_of(atom);
            if choices.len() == 1 {
                continue;
            }
            self.next.clear();
            for partial in self.partial.iter() {
                for choice in choices.bodies() {
                    self.next
                        .push_with(|out| Regions::UNION.merge_into(partial, choice, out));
                    gauge.grow(&mut self.next, partial.len() + choice.len())?;
                }
            }
            if self.next.len() > FEW {
                self.next.deduplicate();
                gauge.admit(self.next.occurrences())?;
            }
            std::mem::swap(&mut self.partial, &mut self.next);
        }
        Ok(&self.partial)
    }
}

pub(super) fn compose(
    left: &Sparse,
    right: &Sparse,
    n: usize,
    gauge: &mut Gauge,
) -> Result<Sparse> {
    const ATOMS_AT_ONCE: usize = 256;
    let mut unfolder = Unfolder::new(right, n);
    let mut upcoming = left.bodies.atoms().chunks(ATOMS_AT_ONCE);
    let mut prefetched = 0;
    let mut result = Sparse::default();
    let mut family = Family::default();
    for group in left.groups() {
        for body in group.bodies() {
            if prefetched < body.len() {
                unfolder.prefetch(upcoming.next().unwrap_or_default());
                prefetched += ATOMS_AT_ONCE;
            }
            prefetched = prefetched.saturating_sub(body.len());
            for unfolded in unfolder.unfold(body, gauge)?.iter() {
                family.push(unfolded.iter().copied());
                gauge.grow(&mut family, unfolded.len())?;
            }
        }
        gauge.append(&mut result, group.head, &mut family)?;
    }
    Ok(result)
}

struct Vertex {
    body: Rc<[Atom]>,
    successors: Option<Rc<[u32]>>,
    reached_from: Option<Atom>,
}

/// The graph that leads from a body to its unfoldings, built as far as it is explored.
#[derive(Default)]
struct BodyGraph {
    vertices: Vec<Vertex>,
    numbers: FxHashMap<Rc<[Atom]>, u32>,
    occurrences: usize,
}

impl BodyGraph {
    fn vertex(&mut self, body: &[Atom]) -> u32 {
        if let Some(&number) = self.numbers.get(body) {
            return number;
        }
        let number = self.vertices.len() as u32;
        let body = Rc::<[Atom]>::from(body);
        self.occurrences += 1 + body.len();
        self.numbers.insert(body.clone(), number);
        self.vertices.push(Vertex {
            body,
            successors: None,
            reached_from: None,
        });
        number
    }

    fn successors(
        &mut self,
        vertex: usize,
        unfolder: &mut Unfolder,
        gauge: &mut Gauge,
    ) -> Result<Rc<[u32]>> {
        if let Some(known) = &self.vertices[vertex].successors {
            return Ok(known.clone());
        }
        let unfolded = unfolder.unfold(&self.vertices[vertex].body, gauge)?;
        let successors: Rc<[u32]> = unfolded.iter().map(|body| self.vertex(body)).collect();
        gauge.admit(self.occurrences)?;
        Ok(self.vertices[vertex].successors.insert(successors).clone())
    }
}

/// `a :- B` is in the star exactly when unfolding leads from `{a}` to `B`.
pub(super) fn star(program: &Sparse, n: usize, gauge: &mut Gauge) -> Result<Sparse> {
    let mut unfolder = Unfolder::new(program, n);
    let mut graph = BodyGraph::default();
    let mut result = Sparse::default();
    let mut family = Family::default();
    for head in 0..n as Atom {
        let mut waiting = vec![graph.vertex(&[head])];
        while let Some(number) = waiting.pop() {
            let vertex = &mut graph.vertices[number as usize];
            if vertex.reached_from.replace(head) != Some(head) {
                family.push(vertex.body.iter().copied());
                let successors = graph.successors(number as usize, &mut unfolder, gauge)?;
                gauge.spend(1 + successors.len())?;
                waiting.extend(
                    successors
                        .iter()
                        .filter(|&&next| graph.vertices[next as usize].reached_from != Some(head)),
                );
            }
        }
        gauge.append(&mut result, head, &mut family)?;
    }
    Ok(result)
}
