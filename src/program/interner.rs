//! Numbering the atoms of one alphabet as they are met.
//!
//! On a large file this is most of the reading, and its time goes into cache misses. So a short name is kept in the
//! hash table itself, where one miss finds it, and names are looked up in batches, so that the misses overlap.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use rayon::slice::ParallelSliceMut;

use super::sparse::Atom;
use super::{Alphabet, HashIndex, Names};
use crate::order::Order;

#[derive(Default)]
pub(crate) struct Interner {
    /// The names that fit in a prefix.
    short: HashTable<(Prefix, Atom)>,
    hasher: DefaultHashBuilder,
    /// The others. To find one again takes further cache misses, for its text.
    long: HashIndex,
    names: Names,
}

/// A name's first bytes, padded with zeros. It orders names as their text does, or ties.
/// It is packed so that an entry of the table takes 20 bytes, and not 32.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(Rust, packed(4))]
struct Prefix(u128);

impl Prefix {
    const BYTES: usize = size_of::<Self>();
    /// No name is empty, so no short one has this.
    const OF_A_LONG_NAME: Self = Self(0);

    /// Two loads that may overlap cover the name, whatever its length. A loop over its bytes would be mispredicted.
    #[inline]
    fn of(name: &str) -> Self {
        let bytes = &name.as_bytes()[..name.len().min(Self::BYTES)];
        let padding = 8 * (Self::BYTES - bytes.len());
        if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            return Self(
                u128::from(u64::from_be_bytes(first)) << 64
                    | u128::from(u64::from_be_bytes(last)) << padding,
            );
        }
        if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            return Self(
                u128::from(u32::from_be_bytes(first)) << 96
                    | u128::from(u32::from_be_bytes(last)) << padding,
            );
        }
        let mut padded = [0; Self::BYTES];
        padded[..bytes.len()].copy_from_slice(bytes);
        Self(u128::from_be_bytes(padded))
    }

    fn with_name(self, visit: impl FnOnce(&str)) {
        let bytes = { self.0 }.to_be_bytes();
        let length = Self::BYTES - { self.0 }.trailing_zeros() as usize / 8;
        visit(str::from_utf8(&bytes[..length]).expect("a short name is kept whole"));
    }
}

/// Names that wait to be numbered together.
#[derive(Default)]
pub(crate) struct NameBatch {
    /// One for each name.
    prefixes: Vec<Prefix>,
    long_names: Names,
}

impl NameBatch {
    // This runs for every atom of a file.
    #[inline(always)]
    pub fn push(&mut self, name: &str) {
        if name.len() <= Prefix::BYTES {
            self.prefixes.push(Prefix::of(name));
        } else {
            self.prefixes.push(Prefix::OF_A_LONG_NAME);
            self.long_names.push(name);
        }
    }

    pub fn len(&self) -> usize {
        self.prefixes.len()
    }
}

impl Interner {
    /// The name must be spelt as the atom scanner spells it, and so is not empty and does not end in a zero byte.
    pub fn intern(&mut self, name: &str) -> Atom {
        if name.len() <= Prefix::BYTES {
            self.intern_short(Prefix::of(name))
        } else {
            self.intern_long(name)
        }
    }

    fn intern_short(&mut self, prefix: Prefix) -> Atom {
        let hash = self.hasher.hash_one(prefix);
        if let Some(&(_, atom)) = self.short.find(hash, |&(own, _)| own == prefix) {
            return atom;
        }
        let atom = self.len() as Atom;
        self.short
            .insert_unique(hash, (prefix, atom), |&(own, _)| self.hasher.hash_one(own));
        prefix.with_name(|name| self.names.push(name));
        atom
    }

    fn intern_long(&mut self, name: &str) -> Atom {
        let hash = self.hasher.hash_one(name) as u32;
        if let Some(atom) = self.long.find(hash, |atom| self.name(atom) == name) {
            return atom;
        }
        let atom = self.len() as Atom;
        self.long.insert(hash, atom);
        self.names.push(name);
        atom
    }

    /// For each name, the entry that its hash alone points to. Nearly every such guess is right.
    fn guesses(&self, batch: &NameBatch) -> Vec<Option<(Prefix, Atom)>> {
        let place_of = |&prefix: &Prefix| self.short.find(self.hasher.hash_one(prefix), |_| true);
        let places: Vec<_> = batch.prefixes.iter().map(place_of).collect();
        // A loop that does nothing but load the entries has many of its cache misses under way at once.
        places.into_iter().map(Option::<&_>::copied).collect()
    }

    /// [`Self::intern`] for each name.
    pub fn intern_all(&mut self, batch: &NameBatch) -> Vec<Atom> {
        let guesses = self.guesses(batch);
        let mut atoms = Vec::with_capacity(batch.len());
        let mut long_names_done = 0;
        for (&prefix, guess) in batch.prefixes.iter().zip(guesses) {
            atoms.push(match guess {
                Some((guessed, atom)) if guessed == prefix => atom,
                _ if prefix == Prefix::OF_A_LONG_NAME => {
                    long_names_done += 1;
                    self.intern_long(batch.long_names.get(long_names_done - 1))
                }
                _ => self.intern_short(prefix),
            });
        }
        atoms
    }

    /// Takes in the other's names, and gives the number here of each of its atoms.
    pub fn merge(&mut self, other: &Self) -> Vec<Atom> {
        let mut batch = NameBatch::default();
        for name in other.names.iter() {
            batch.push(name);
        }
        self.intern_all(&batch)
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, atom: Atom) -> &str {
        self.names.get(atom as usize)
    }

    /// The atoms in the order of their names.
    fn in_order(&self, atoms: impl Iterator<Item = Atom>) -> Vec<Atom> {
        /// Fewer names are sorted before a second thread would have started.
        const WORTH_THREADS: usize = 10_000;
        let mut order: Vec<(Prefix, Atom)> = atoms
            .map(|atom| (Prefix::of(self.name(atom)), atom))
            .collect();
        let by_name = |(left, a): &(Prefix, Atom), (right, b): &(Prefix, Atom)| {
            left.cmp(right)
                .then_with(|| self.name(*a).cmp(self.name(*b)))
        };
        if order.len() < WORTH_THREADS {
            order.order_by(by_name);
        } else {
            order.par_sort_unstable_by(by_name);
        }
        order.into_iter().map(|(_, atom)| atom).collect()
    }

    fn alphabet_in(&self, order: &[Atom]) -> Alphabet {
        Alphabet::from_sorted(order.iter().map(|&atom| self.name(atom)).collect())
    }

    /// The alphabet of these atoms alone.
    pub fn alphabet_of(&self, atoms: &[Atom]) -> Alphabet {
        self.alphabet_in(&self.in_order(atoms.iter().copied()))
    }

    /// The alphabet, and where each interned atom stands in it.
    pub fn finish(self) -> (Alphabet, Vec<Atom>) {
        let order = self.in_order(0..self.len() as Atom);
        let mut positions = vec![0; order.len()];
        for (&atom, position) in order.iter().zip(0..) {
            positions[atom as usize] = position;
        }
        (self.alphabet_in(&order), positions)
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;

    internal_tests!(names_that_share_a_prefix_stay_distinct_and_are_sorted_by_text);

    fn names_that_share_a_prefix_stay_distinct_and_are_sorted_by_text() {
        let mut names: Vec<String> = (1..20)
            .rev()
            .flat_map(|length| ["b", "a", "é"].map(|last| "a".repeat(length) + last))
            .collect();
        let mut interner = Interner::default();
        let mut batch = NameBatch::default();
        for name in &names {
            batch.push(name);
        }
        let atoms = [interner.intern_all(&batch), interner.intern_all(&batch)].concat();
        assert!(atoms.into_iter().eq((0..57).chain(0..57)));
        names.order();
        assert!(interner.finish().0.atoms().eq(&names));
    }
}
