//! What the search for analogies may spend, all in one place.
//!
//! Work is counted in evaluations on words, which take about 50 ns each. A share is in thousandths of the time
//! limit, and is an upper bound: most stages end long before it.

use std::time::Duration;

use Method::*;
use When::*;

use crate::limits::{Meter, Work};

/// One step of the work.
pub(super) const EVALUATION: Duration = Duration::from_nanos(50);

/// Each stage estimates its evaluations itself, so they are not charged to it a second time.
pub(super) fn work(meter: &Meter, share: u64) -> Work {
    meter.apart().work(meter.share(share)).priced(EVALUATION)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// Every scheme up to the cost `reach`.
    Enumeration,
    /// One operation on `X` or, with a `reach` of 2, on a small term too.
    OneOperation,
    /// Everyday edits in a row, with a beam `reach` wide.
    Edits,
    /// A renaming of many atoms, as the best of `reach` tries, and then edits.
    Vocabulary,
    /// `reach` operations in a row, on words.
    Spines,
    /// A permutation of heads or of body atoms beside one more operation, on words.
    Permutations,
}

/// When a stage is worth its time.
#[derive(Clone, Copy)]
pub(super) enum When {
    /// While the best scheme costs more than this. Otherwise the stage could hardly find a cheaper one.
    Above(usize),
    /// While the best scheme, if there is one, writes out much of the examples.
    Unexplained,
    /// On words, where the best scheme costs at most this. All cheaper ones can then be tried.
    OnWordsWithin(usize),
    /// Where the user has ruled out literals or operators, on which the other methods rely.
    Restricted,
}

pub(super) struct Stage {
    pub method: Method,
    pub reach: usize,
    pub when: When,
    pub share: u64,
}

const fn stage(method: Method, reach: usize, when: When, share: u64) -> Stage {
    Stage {
        method,
        reach,
        when,
        share,
    }
}

/// Enumeration to this reach stops below the best scheme, and so looks for no rivals.
pub(super) const CHEAPER: usize = usize::MAX;

/// For `justify` and `infer`. What is quick and often right comes first, since its cost bounds the rest.
pub(super) const THOROUGH: &[Stage] = &[
    stage(Edits, 6, Above(0), 900),
    stage(OneOperation, 1, Above(0), 300),
    stage(Spines, 1, Above(0), 160),
    stage(Enumeration, 3, Above(0), 4),
    stage(Vocabulary, VOCABULARY_TRIES, Above(9), VOCABULARY_SHARE),
    stage(Edits, 48, Above(9), 10),
    stage(Enumeration, 4, OnWordsWithin(8), 160),
    stage(Spines, 2, Above(3), 160),
    stage(Enumeration, 5, OnWordsWithin(8), 80),
    stage(Edits, 96, Unexplained, 60),
    stage(OneOperation, 2, Unexplained, 200),
    stage(Permutations, 1, Above(6), 160),
    stage(Spines, 3, Above(6), 500),
    stage(Enumeration, CHEAPER, Above(0), 4),
    stage(Enumeration, CHEAPER, OnWordsWithin(8), 320),
    stage(Enumeration, 5, Restricted, 160),
    stage(Enumeration, CHEAPER, Restricted, 480),
];

/// For the schemes from P to Q in `solve`. One pair is fitted so easily that a deep search finds only coincidences.
pub(super) const CANDIDATES: &[Stage] = &[
    stage(Edits, 4, Above(0), 350),
    stage(OneOperation, 1, Above(0), 100),
    stage(Spines, 1, Above(0), 4),
    stage(Vocabulary, VOCABULARY_TRIES, Above(9), VOCABULARY_SHARE),
    stage(Edits, 32, Unexplained, 10),
    stage(Spines, 2, Above(4), 2),
    stage(Enumeration, CHEAPER, Above(0), 1),
    stage(Enumeration, CHEAPER, Restricted, 200),
];

/// First pairs to grow a renaming from. Rare colours need one; small programs with stray rules need dozens.
pub(super) const VOCABULARY_TRIES: usize = 48;
pub(super) const VOCABULARY_SHARE: u64 = 200;

/// For large programs, where the answers gave nothing in the algebra's own operators.
pub(super) const LARGE: &[Stage] = &[
    stage(OneOperation, 1, Restricted, 300),
    stage(Edits, 1, Above(0), 200),
    stage(Enumeration, CHEAPER, Restricted, 480),
];

/// For defined operators that are named. They take some ten times as long to evaluate as built-in ones.
pub(super) const DEFINED: &[Stage] = &[stage(Enumeration, CHEAPER, Restricted, 40)];

/// For the way back from each of several candidates in `solve`.
pub(super) const BRIEF: &[Stage] = &[
    stage(Edits, 3, Above(3), 40),
    stage(OneOperation, 1, Above(2), 20),
    stage(Spines, 1, Above(2), 2),
    stage(Spines, 2, Above(5), 1),
    stage(Enumeration, CHEAPER, Restricted, 40),
];

/// Values that the enumeration may store, which keeps it under about 400 MB.
pub(super) const STORED_VALUES: u64 = 3_000_000;
/// Literals of one cost. All those of cost 5 on six atoms are fewer.
pub(super) const STORED_LITERALS: usize = 200_000;

/// The share for ways that can be undone, and the candidates beyond `--top`: the cheapest F seldom has the cheapest G.
pub(super) const REVERSIBLE_SHARE: u64 = 10;
pub(super) const SPARE_CANDIDATES: usize = 2;

/// The shares for the answers: for the beam, and for each search across.
pub(super) const ANSWERS_SHARE: u64 = 300;
pub(super) const FURTHER_SHARE: u64 = 20;
/// That for each answer's G, which is only an extra.
pub(super) const WAY_BACK_SHARE: u64 = 2;
/// An answer's G may cost this much more than its F.
pub(super) const LONGER_WAY_BACK: usize = 4;
/// What the lookup for two pairs costs at least, beside the two programs.
pub(super) const LOOKUP_OVERHEAD: usize = 20;
/// For each atom occurrence: about twice what it takes to find one answer and to check it.
pub(super) const WORK_OF_ONE_ANSWER: u64 = 80;
/// On larger examples, one answer is all that there is time to check.
pub(super) const PROBED_SIZE: usize = 100_000;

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

/// The cost from which an answer is no serious rival of the best, and is not listed.
pub(super) fn far_behind(best: usize) -> usize {
    best + best / 2 + 3
}
