//! Hashes of rules that are sums over their atoms, so that one atom is quickly taken out or exchanged.
//! They only steer the search: a collision can lose an answer, and cannot make a wrong one.

use crate::program::sparse::Atom;

/// The last steps of SplitMix64.
#[inline]
pub(super) fn mixed(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

#[inline]
pub(super) fn as_head(atom: Atom) -> u64 {
    mixed(u64::from(atom) << 1)
}

#[inline]
pub(super) fn in_body(atom: Atom) -> u64 {
    mixed(u64::from(atom) << 1 | 1)
}

/// The body may be in any order, and has no atom twice.
#[inline]
pub(super) fn rule(head: Atom, body: &[Atom]) -> u64 {
    body.iter()
        .fold(as_head(head), |sum, &atom| sum.wrapping_add(in_body(atom)))
}
