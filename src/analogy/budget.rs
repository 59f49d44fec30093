//! What the search for analogies may spend, all in one place.
//!
//! Work is counted in evaluations on words, which take about 50 ns each. A share is in thousandths of the time
//! limit, and is an upper bound: most stages end long before it. The shares add up to more than the limit, so the
//! call's meter also expires by its counts. All work is charged to it, the evaluator's checks too.

use std::time::Duration;

use Strategy::*;
use When::*;

use super::strategies::Aim::{self, *};
use crate::limits::{Meter, Work};

/// One unit of the work.
pub(super) const EVALUATION: Duration = Duration::from_nanos(50);

/// The share of a whole call.
pub(super) const WHOLE_CALL: u64 = 1000;

/// The share, or what the call has left if that is less.
pub(super) fn work(meter: &Meter, share: u64) -> Work {
    let left = meter.share(WHOLE_CALL).saturating_sub(meter.spent());
    work_in_any_case(meter, share).at_most(left)
}

pub(super) fn work_in_any_case(meter: &Meter, share: u64) -> Work {
    meter.work(meter.share(share)).priced(EVALUATION)
}

#[derive(Clone, Copy)]
pub(super) enum Strategy {
    /// Steps in a row, with a beam so wide.
    Beam(Aim, usize),
    /// A renaming of many names, and then the beam.
    Vocabulary(Aim),
    /// One operation on `X`, with a constant of any size.
    OneOperation,
    /// So many operations in a row, on words.
    BothEnds(usize),
    /// A permutation of heads or of body atoms beside one more operation, on words.
    Permutations,
    /// Every scheme up to this cost.
    AllUpTo(usize),
    /// Every scheme that is cheaper than the best.
    AllCheaper,
    /// The same with the defined operators that the user has named.
    Defined,
}

/// When a stage is worth its time.
#[derive(Clone, Copy)]
pub(super) enum When {
    /// While the best that was found costs more than this. Otherwise the stage could hardly do better.
    Above(usize),
    /// While nothing at all was found.
    Empty,
    /// While the best scheme, if there is one, writes out much of the examples.
    Unexplained,
    /// On words, where the best scheme costs at most this. All cheaper ones can then be tried.
    OnWordsWithin(usize),
    /// Where the user has ruled out literals or operators, on which the other strategies rely.
    Restricted,
}

/// A strategy, when it is tried, and its share.
pub(super) type Stage = (Strategy, When, u64);

/// What a search is for. In each, what is quick and often right comes first, since it bounds the rest.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Plan {
    /// What a reader would mean.
    Likely,
    /// The same between the shapes of two files.
    Shapes,
    /// The cheapest schemes for one pair. That is fitted so easily that a deep search finds only coincidences.
    CheapForOnePair,
    /// The cheapest schemes for a change that is given.
    Thorough,
    /// A G for an answer, which is only an extra.
    LikelyWayBack,
    /// A G for each of several solutions.
    CheapWayBack,
}

/// A few renamings cost no more than this, and the beam finds them one by one.
const FEW_RENAMINGS: usize = 9;

impl Plan {
    /// Large programs leave time for little more than one beam.
    pub fn stages(self, is_large: bool) -> &'static [Stage] {
        match self {
            Self::Likely if is_large => &[
                (Beam(Likeliest, 4), Above(0), 300),
                (Vocabulary(Likeliest), Above(FEW_RENAMINGS), 300),
                (Defined, Restricted, 40),
            ],
            Self::Likely => &[
                (Beam(Likeliest, 4), Above(0), 300),
                (Vocabulary(Likeliest), Above(FEW_RENAMINGS), 300),
                (AllUpTo(3), Above(0), 1),
                (Defined, Restricted, 40),
            ],
            Self::Shapes => &[(Beam(Likeliest, 3), Above(0), 250)],
            Self::LikelyWayBack | Self::CheapWayBack if is_large => &[],
            Self::CheapForOnePair | Self::Thorough if is_large => &[
                (OneOperation, Restricted, 300),
                (Beam(Cheapest, 1), Empty, 200),
                (AllCheaper, Restricted, 480),
            ],
            Self::CheapForOnePair => &[
                (Beam(Cheapest, 4), Above(0), 350),
                (OneOperation, Above(0), 100),
                (Vocabulary(Cheapest), Above(FEW_RENAMINGS), 200),
                (AllCheaper, Restricted, 200),
            ],
            Self::Thorough => &[
                (OneOperation, Above(0), 400),
                (Beam(Cheapest, 6), Above(0), 900),
                (Vocabulary(Cheapest), Above(FEW_RENAMINGS), 200),
                (AllUpTo(4), OnWordsWithin(8), 160),
                (BothEnds(2), Above(3), 160),
                (Beam(Cheapest, 96), Unexplained, 100),
                (Permutations, Above(6), 160),
                (BothEnds(3), Above(6), 500),
                (AllCheaper, Above(0), 4),
                (AllCheaper, OnWordsWithin(8), 320),
                (AllCheaper, Restricted, 640),
            ],
            Self::LikelyWayBack => &[
                (Beam(Likeliest, 1), Empty, 2),
                (Vocabulary(Likeliest), Empty, 2),
            ],
            Self::CheapWayBack => &[
                (Beam(Cheapest, 3), Above(3), 40),
                (OneOperation, Above(2), 20),
                (AllCheaper, Restricted, 40),
            ],
        }
    }
}

/// The shares for paths that can be undone, for each search across, and for a vocabulary that is wanted whatever it costs.
pub(super) const REVERSIBLE_SHARE: u64 = 10;
pub(super) const ACROSS_SHARE: u64 = 20;
pub(super) const REWORDING_SHARE: u64 = 200;

/// Values that the enumeration may store, which keeps it under about 400 MB.
pub(super) const STORED_VALUES: u64 = 3_000_000;
/// Literals of one cost. All those of cost 5 on six atoms are fewer.
pub(super) const STORED_LITERALS: usize = 200_000;
/// For each atom occurrence: about twice what it takes to find one answer and to check it.
pub(super) const WORK_OF_ONE_ANSWER: u64 = 80;
/// Atom occurrences that may be evaluated to find the idle rules of one scheme's literals: about 50 ms.
pub(super) const TRIMMING: usize = 1_000_000;

/// Values on the way to the outputs may be this large. Larger ones are not worth their time.
pub(super) fn probe_size(size_of_examples: usize) -> usize {
    20_000 + 4 * size_of_examples
}

/// The same for a value that is only a guess among many.
pub(super) fn guess_size(size_of_examples: usize) -> usize {
    200 + 2 * size_of_examples
}
