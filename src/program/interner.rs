//! Numbering the atoms of one alphabet as they are met.

use std::num::NonZeroU32;

use rustc_hash::FxHashMap;
use symbol_table::{Symbol, SymbolTable};

use super::Alphabet;
use super::sparse::Atom;

/// The least that symbol_table supports; its shard is then the top bit of a symbol.
const SHARDS: usize = 2;

#[derive(Default)]
pub(crate) struct Interner {
    table: SymbolTable<SHARDS>,
    /// For each shard of the table, the numbers of its symbols.
    numbers: [Vec<Atom>; SHARDS],
    symbols: Vec<Symbol>,
    /// Short names by their bytes. The table takes a lock and three cache misses for each lookup.
    short: FxHashMap<Prefix, Atom>,
}

/// A name's first bytes, padded with zeros. It orders names as their text does, or ties.
type Prefix = [u64; 2];
const PREFIX_BYTES: usize = size_of::<Prefix>();

#[inline]
fn prefix(name: &str) -> Prefix {
    let word = |bytes: &[u8]| {
        let packed = bytes.iter().take(8).fold(0u64, |word, &byte| word << 8 | u64::from(byte));
        packed.unbounded_shl(8 * 8u32.saturating_sub(bytes.len() as u32))
    };
    [word(name.as_bytes()), word(name.as_bytes().get(8..).unwrap_or_default())]
}

impl Interner {
    /// The name must be spelt as the atom scanner spells it, and so does not end in a zero byte.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Atom {
        if name.len() > PREFIX_BYTES {
            return self.intern_in_table(name);
        }
        let key = prefix(name);
        self.short.get(&key).copied().unwrap_or_else(|| {
            let atom = self.intern_in_table(name);
            self.short.insert(key, atom);
            atom
        })
    }

    /// Like [`Self::intern`] for each name. The lookups have a loop to themselves, so that cache misses overlap.
    pub fn intern_all<'a>(&mut self, names: impl Iterator<Item = &'a str> + Clone) -> Vec<Atom> {
        const NO_NAME: Prefix = [0; 2];
        let keys: Vec<Prefix> =
            names.clone().map(|name| if name.len() > PREFIX_BYTES { NO_NAME } else { prefix(name) }).collect();
        let known: Vec<Option<Atom>> = keys.iter().map(|key| self.short.get(key).copied()).collect();
        known.into_iter().zip(names).map(|(atom, name)| atom.unwrap_or_else(|| self.intern(name))).collect()
    }

    fn intern_in_table(&mut self, name: &str) -> Atom {
        let symbol = self.table.intern(name);
        let raw = NonZeroU32::from(symbol).get();
        let (numbers, index) = (&mut self.numbers[(raw >> 31) as usize], (raw << 1 >> 1) as usize - 1);
        if index == numbers.len() {
            numbers.push(self.symbols.len() as Atom);
            self.symbols.push(symbol);
        }
        numbers[index]
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    pub fn name(&self, atom: Atom) -> &str {
        self.table.resolve(self.symbols[atom as usize])
    }

    /// The alphabet, and where each interned atom stands in it.
    pub fn finish(mut self) -> (Alphabet, Vec<Atom>) {
        self.short = FxHashMap::default();
        let names = (0..self.len() as Atom).map(|atom| self.name(atom));
        let mut order: Vec<(Prefix, &str, Atom)> =
            names.zip(0..).map(|(name, atom)| (prefix(name), name, atom)).collect();
        order.sort_unstable();
        let mut position = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&(.., atom), place)| position[atom as usize] = place);
        (Alphabet::from_sorted(order.into_iter().map(|(_, name, _)| name)), position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_share_a_prefix_stay_distinct_and_are_sorted_by_text() {
        let mut names: Vec<String> =
            (1..20).rev().flat_map(|length| ["b", "a", "é"].map(|last| "a".repeat(length) + last)).collect();
        let mut interner = Interner::default();
        let atoms: Vec<Atom> = (0..2).flat_map(|_| interner.intern_all(names.iter().map(String::as_str))).collect();
        assert!(atoms.into_iter().eq((0..57).chain(0..57)));
        names.sort();
        assert!(interner.finish().0.atoms().eq(&names));
    }
}
