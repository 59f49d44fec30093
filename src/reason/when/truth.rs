//! The samples on which a statement is true.

/// One bit for each sample.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Truth(Vec<u64>);

const BITS: usize = u64::BITS as usize;

impl Truth {
    pub fn of(samples: usize, holds: impl Fn(usize) -> bool) -> Self {
        let mut truth = Self(vec![0; samples.div_ceil(BITS)]);
        for sample in 0..samples {
            truth.0[sample / BITS] |= u64::from(holds(sample)) << (sample % BITS);
        }
        truth
    }

    /// True on all the samples that this one speaks of.
    pub fn everywhere(&self) -> Self {
        Self(vec![u64::MAX; self.0.len()])
    }

    /// `sample` is the number after the last.
    pub fn extend_by(&mut self, sample: usize, holds: bool) {
        self.0.resize(sample / BITS + 1, 0);
        self.0[sample / BITS] |= u64::from(holds) << (sample % BITS);
    }

    pub fn and(&self, other: &Self) -> Self {
        Self(self.pairs(other).map(|(own, other)| own & other).collect())
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.pairs(other).any(|(own, other)| own & other != 0)
    }

    pub fn is_within(&self, whole: &Self) -> bool {
        self.pairs(whole).all(|(own, whole)| own & !whole == 0)
    }

    pub fn count(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a u64, &'a u64)> {
        self.0.iter().zip(&other.0)
    }
}
