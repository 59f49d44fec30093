//! Rules in any order, with repeats, on their way to being a [`Sparse`].

use std::ops::Range;

use rayon::prelude::*;

use super::family::Family;
use super::{Atom, Sparse};

#[derive(Default)]
pub(crate) struct Pile {
    heads: Vec<Atom>,
    bodies: Family,
}

impl Pile {
    pub fn push(&mut self, head: Atom, body: impl IntoIterator<Item = Atom>) {
        self.heads.push(head);
        self.bodies.push(body);
    }

    pub fn rules(&self) -> impl Iterator<Item = (Atom, &[Atom])> + Clone {
        self.heads.iter().copied().zip(self.bodies.iter())
    }

    pub fn count(&self) -> usize {
        self.heads.len()
    }

    pub fn append(&mut self, later: Self) {
        self.heads.extend(later.heads);
        self.bodies.extend(later.bodies);
    }

    /// Fires each rule that can fire, and says whether that made anything true.
    pub fn fire(&self, truth: &mut [bool]) -> bool {
        let mut has_fired = false;
        for (head, body) in self.rules() {
            let is_true = |atom: Option<&Atom>| truth[*atom.unwrap_or(&head) as usize];
            // Truth is as good as random here, so most rules are ruled out by their ends, with no branch on each.
            let ends_are_true = is_true(body.first()) & is_true(body.last());
            let may_fire = !truth[head as usize] & (body.is_empty() | ends_are_true);
            if may_fire && body.iter().all(|&atom| truth[atom as usize]) {
                truth[head as usize] = true;
                has_fired = true;
            }
        }
        has_fired
    }

    pub fn renumber(&mut self, new_number: impl Fn(Atom) -> Atom) {
        for atom in self.heads.iter_mut().chain(self.bodies.atoms_mut()) {
            *atom = new_number(*atom);
        }
    }

    pub fn sorted(&self) -> Sparse {
        const RULES_WORTH_A_THREAD: usize = 100_000;
        let atoms = self.heads.iter().max().map_or(0, |&head| head + 1);
        if self.heads.len() < 2 * RULES_WORTH_A_THREAD {
            return self.sorted_within(0..atoms);
        }
        let share = atoms.div_ceil(
            (self.heads.len() / RULES_WORTH_A_THREAD).min(rayon::current_num_threads()) as u32,
        );
        let starts = (0..atoms).into_par_iter().step_by(share as usize);
        starts
            .map(|start| self.sorted_within(start..start + share))
            .reduce_with(Sparse::followed_by)
            .unwrap_or_default()
    }

    fn sorted_within(&self, heads: Range<Atom>) -> Sparse {
        // Each body is filed under its head, after its length. Writing at random is far quicker than reading so.
        let entries = self
            .rules()
            .filter(|(head, _)| heads.contains(head))
            .flat_map(|(head, body)| {
                std::iter::once(body.len() as u32)
                    .chain(body.iter().copied())
                    .map(move |entry| (head - heads.start, entry))
            });
        let by_head = Family::bucketed(heads.len(), entries);
        let mut program = Sparse::default();
        let mut family = Family::default();
        let mut body = Vec::new();
        for (head, mut entries) in (heads.start..).zip(by_head.iter()) {
            while let [length, rest @ ..] = entries {
                let (written, later) = rest.split_at(*length as usize);
                entries = later;
                written.clone_into(&mut body);
                body.sort_unstable();
                body.dedup();
                family.push(body.iter().copied());
            }
            program.append(head, &mut family);
        }
        program
    }
}

impl<B: IntoIterator<Item = Atom>> FromIterator<(Atom, B)> for Sparse {
    fn from_iter<I: IntoIterator<Item = (Atom, B)>>(rules: I) -> Self {
        let mut pile = Pile::default();
        for (head, body) in rules {
            pile.push(head, body);
        }
        pile.sorted()
    }
}
