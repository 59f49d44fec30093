//! A truth value in many samples at once. It has one bit for each, its *lane*.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use fastrand::Rng;

/// A thousand samples take little longer than the look-up of a formula's value.
pub(super) const WORDS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Lanes([u64; WORDS]);

macro_rules! lane_by_lane {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Lanes {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|word| self.0[word].$method(other.0[word])))
            }
        }
    )*};
}
lane_by_lane!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Lanes {
    type Output = Self;

    fn not(self) -> Self {
        self ^ Self::ALL
    }
}

impl Lanes {
    pub const NONE: Self = Self([0; WORDS]);
    pub const ALL: Self = Self([u64::MAX; WORDS]);

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn any(all: impl IntoIterator<Item = Self>) -> Self {
        all.into_iter().fold(Self::NONE, BitOr::bitor)
    }

    /// These lanes of `own`, and the others of `other`.
    pub fn select(self, own: Self, other: Self) -> Self {
        self & own | !self & other
    }

    /// Each lane with a chance of one in 2 to the power of `rarity`.
    pub fn random(rng: &mut Rng, rarity: usize) -> Self {
        Self(std::array::from_fn(|_| {
            (0..rarity).fold(u64::MAX, |word, _| word & rng.u64(..))
        }))
    }

    /// Each lane moved to another. Equal turns move all lanes alike.
    pub fn turned(self, turn: usize) -> Self {
        Self(std::array::from_fn(|word| {
            self.0[(word + turn) % WORDS].rotate_left((turn / WORDS) as u32)
        }))
    }
}
