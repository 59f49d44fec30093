//! A list of bodies in two flat arrays.

use smallvec::SmallVec;

use super::{Atom, sets};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Family {
    ends: Vec<u32>,
    atoms: Vec<Atom>,
}

impl Family {
    /// For each key below `keys`, the values paired with it, in their order. A counting sort.
    pub fn bucketed(keys: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut ends = vec![0; keys];
        for (key, _) in pairs.clone() {
            ends[key as usize] += 1;
        }
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut atoms = vec![0; total as usize];
        for (key, value) in pairs {
            atoms[ends[key as usize] as usize] = value;
            ends[key as usize] += 1;
        }
        Self { ends, atoms }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The atom occurrences that these bodies would make as rules.
    pub fn occurrences(&self) -> usize {
        self.ends.len() + self.atoms.len()
    }

    pub fn get(&self, index: usize) -> &[Atom] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.atoms[start as usize..self.ends[index] as usize]
    }

    /// Reads memory near the body, if there is one, with no branch on its length.
    pub fn prefetch(&self, index: usize) {
        std::hint::black_box(
            self.ends
                .get(index)
                .and_then(|&end| self.atoms.get(end as usize))
                .copied(),
        );
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Atom]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    pub fn atoms_mut(&mut self) -> &mut [Atom] {
        &mut self.atoms
    }

    pub fn push(&mut self, body: impl IntoIterator<Item = Atom>) {
        self.push_with(|atoms| atoms.extend(body));
    }

    /// Adds the body that `write` appends.
    pub fn push_with(&mut self, write: impl FnOnce(&mut Vec<Atom>)) {
        write(&mut self.atoms);
        self.ends.push(self.atoms.len() as u32);
    }

    pub fn extend(&mut self, later: Self) {
        let offset = self.atoms.len() as u32;
        self.ends
            .extend(later.ends.into_iter().map(|end| offset + end));
        self.atoms.extend(later.atoms);
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.atoms.clear();
    }

    /// Each distinct body once, in the order of rules.
    pub fn distinct(&self) -> SmallVec<[&[Atom]; 32]> {
        let mut bodies: SmallVec<[&[Atom]; 32]> = self.iter().collect();
        bodies.sort_unstable_by(|a, b| sets::order(a, b));
        bodies.dedup();
        bodies
    }

    pub fn deduplicate(&mut self) {
        let mut distinct = Self::default();
        for body in self.distinct() {
            distinct.push(body.iter().copied());
        }
        *self = distinct;
    }
}
