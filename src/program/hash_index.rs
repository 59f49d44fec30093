//! A hash table of numbers, for things that are stored elsewhere.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Each number stands with the hash of its thing. That spares most comparisons, and all hashing when the table grows.
#[derive(Default)]
pub(crate) struct HashIndex(HashTable<(u32, u32)>);

impl HashIndex {
    /// A quick hash of the width that the table keeps.
    pub fn hash(key: impl Hash) -> u32 {
        let whole = FxBuildHasher.hash_one(key);
        (whole ^ whole >> 32) as u32
    }

    /// The number with this hash that passes the test.
    #[inline]
    pub fn find(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        let is_entry = |&(own, number): &(u32, u32)| own == hash && is_it(number);
        let &(_, number) = self.0.find(spread(hash), is_entry)?;
        Some(number)
    }

    /// All the numbers with this hash, in no fixed order.
    #[inline]
    pub fn with_hash(&self, hash: u32) -> impl Iterator<Item = u32> {
        self.0
            .iter_hash(spread(hash))
            .filter(move |&&(own, _)| own == hash)
            .map(|&(_, number)| number)
    }

    pub fn reserve(&mut self, more: usize) {
        self.0.reserve(more, |&(hash, _)| spread(hash));
    }

    /// The number must not be in the table yet.
    #[inline]
    pub fn insert(&mut self, hash: u32, number: u32) {
        self.0
            .insert_unique(spread(hash), (hash, number), |&(hash, _)| spread(hash));
    }
}

/// The table reads both the top and the bottom bits of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
