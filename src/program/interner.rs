//! Numbering the atoms of one alphabet as they are met.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::{DefaultHashBuilder, HashTable};
use symbol_table::SymbolTable;

use super::sparse::Atom;
use super::{Alphabet, Names};

/// The least that symbol_table supports; its shard is then the top bit of a symbol.
const SHARDS: usize = 2;

#[derive(Default)]
pub(crate) struct Interner {
    /// Short names by their bytes, since the table takes a lock and three cache misses for each lookup.
    short: HashTable<Atom>,
    hasher: DefaultHashBuilder,
    prefixes: Vec<Prefix>,
    table: SymbolTable<SHARDS>,
    /// For each shard of the table, the numbers of its symbols.
    numbers: [Vec<Atom>; SHARDS],
    names: Names,
}

/// A name's first bytes, padded with zeros. It orders names as their text does, or ties.
type Prefix = [u64; 2];
const PREFIX_BYTES: usize = size_of::<Prefix>();

#[inline]
fn prefix(name: &str) -> Prefix {
    let word = |bytes: &[u8]| {
        let packed = bytes
            .iter()
            .take(8)
            .fold(0u64, |word, &byte| word << 8 | u64::from(byte));
        packed.unbounded_shl(8 * 8u32.saturating_sub(bytes.len() as u32))
    };
    [
        word(name.as_bytes()),
        word(name.as_bytes().get(8..).unwrap_or_default()),
    ]
}

impl Interner {
    /// The name must be spelt as the atom scanner spells it, and so does not end in a zero byte.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Atom {
        let key = prefix(name);
        let next = self.len() as Atom;
        let atom = if name.len() <= PREFIX_BYTES {
            let key_of = |&atom: &Atom| self.prefixes[atom as usize];
            let hash = |key| self.hasher.hash_one(key);
            *self
                .short
                .entry(
                    hash(key),
                    |atom| key_of(atom) == key,
                    |atom| hash(key_of(atom)),
                )
                .or_insert(next)
                .get()
        } else {
            let symbol = NonZeroU32::from(self.table.intern(name)).get();
            let numbers = &mut self.numbers[(symbol >> 31) as usize];
            let index = (symbol << 1 >> 1) as usize - 1;
            if index == numbers.len() {
                numbers.push(next);
            }
            numbers[index]
        };
        if atom == next {
            self.names.push(name);
            self.prefixes.push(key);
        }
        atom
    }

    /// Like [`Self::intern`] for each name. Guessing by hash and confirming the guesses each have a loop to
    /// themselves, so that cache misses overlap.
    pub fn intern_all(&mut self, names: &Names) -> Vec<Atom> {
        const NO_NAME: Prefix = [0; 2];
        let keys: Vec<Prefix> = names
            .iter()
            .map(|name| {
                if name.len() > PREFIX_BYTES {
                    NO_NAME
                } else {
                    prefix(name)
                }
            })
            .collect();
        let guess = |key: &Prefix| {
            self.short
                .find(self.hasher.hash_one(key), |_| true)
                .map_or(Atom::MAX, |&atom| atom)
        };
        let mut atoms: Vec<Atom> = keys.iter().map(guess).collect();
        let guessed: Vec<Option<Prefix>> = atoms
            .iter()
            .map(|&atom| self.prefixes.get(atom as usize).copied())
            .collect();
        for index in (0..keys.len()).filter(|&index| guessed[index] != Some(keys[index])) {
            atoms[index] = self.intern(names.get(index));
        }
        atoms
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn name(&self, atom: Atom) -> &str {
        self.names.get(atom as usize)
    }

    /// The alphabet of these atoms alone.
    pub fn alphabet_of(&self, atoms: &[Atom]) -> Alphabet {
        let mut order: Vec<(Prefix, &str)> = atoms
            .iter()
            .map(|&atom| (self.prefixes[atom as usize], self.name(atom)))
            .collect();
        rayon::slice::ParallelSliceMut::par_sort_unstable(&mut order[..]);
        Alphabet::from_sorted(order.into_iter().map(|(_, name)| name).collect())
    }

    /// The alphabet, and where each interned atom stands in it.
    pub fn finish(self) -> (Alphabet, Vec<Atom>) {
        let names = self.prefixes.into_iter().zip(self.names.iter());
        let mut order: Vec<(Prefix, &str, Atom)> = names
            .zip(0..)
            .map(|((key, name), atom)| (key, name, atom))
            .collect();
        order.sort_unstable();
        let mut position = vec![0; order.len()];
        for (&(.., atom), place) in order.iter().zip(0..) {
            position[atom as usize] = place;
        }
        (
            Alphabet::from_sorted(order.into_iter().map(|(_, name, _)| name).collect()),
            position,
        )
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
        let atoms: Vec<Atom> = (0..2)
            .flat_map(|_| interner.intern_all(&names.iter().map(String::as_str).collect()))
            .collect();
        assert!(atoms.into_iter().eq((0..57).chain(0..57)));
        names.sort_unstable();
        assert!(interner.finish().0.atoms().eq(&names));
    }
}
