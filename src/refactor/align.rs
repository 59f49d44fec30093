//! Which items of an old list became which of a new one.

use super::terms::names_in;
use crate::pattern::{Ground, Store, TUPLE};
use crate::shape::names::{NECK, NO_BODY};

/// The likeness of two terms with the same names.
pub(super) const ALIKE: u32 = 100;

/// The names of a term, sorted, without those that nearly every statement has.
pub(super) struct Vocabulary(Vec<Ground>);

impl Vocabulary {
    pub fn of(term: Ground, store: &Store) -> Self {
        let mut names = names_in(term, store);
        names.retain(|&name| !matches!(store.spelling(name), NECK | NO_BODY | TUPLE));
        names.sort_unstable();
        Self(names)
    }

    /// The share of their names that both have, up to [`ALIKE`].
    pub fn likeness(&self, other: &Self) -> u32 {
        let all = self.0.len() + other.0.len();
        (ALIKE as usize * (all - unshared(&self.0, &other.0)) / all.max(1)) as u32
    }
}

/// How many items of two sorted lists have no partner in the other.
pub(super) fn unshared<T: Ord>(mut left: &[T], mut right: &[T]) -> usize {
    let mut count = 0;
    while let ([own, ..], [other, ..]) = (left, right) {
        count += usize::from(own != other);
        left = &left[usize::from(own <= other)..];
        right = &right[usize::from(other <= own)..];
    }
    count + left.len() + right.len()
}

/// Pairs of places that rise on both sides, with the highest sum of scores. A score of 0 forbids a pair.
pub(super) fn aligned(
    old: usize,
    new: usize,
    score: &dyn Fn(usize, usize) -> u32,
) -> Vec<(usize, usize)> {
    /// The time is quadratic, so longer lists are cut into blocks, each of which is aligned with its counterpart.
    const BLOCK: usize = 150;
    let blocks = old.min(new).div_ceil(BLOCK);
    let mut pairs = Vec::new();
    for block in 0..blocks {
        let [rows, columns] =
            [old, new].map(|length| block * length / blocks..(block + 1) * length / blocks);
        let found = aligned_exactly(rows.len(), columns.len(), &|row, column| {
            score(rows.start + row, columns.start + column)
        });
        pairs.extend(
            found
                .into_iter()
                .map(|(row, column)| (rows.start + row, columns.start + column)),
        );
    }
    pairs
}

fn aligned_exactly(
    rows: usize,
    columns: usize,
    score: &dyn Fn(usize, usize) -> u32,
) -> Vec<(usize, usize)> {
    // The best sum for the rest of both lists.
    let mut best = vec![vec![0; columns + 1]; rows + 1];
    for row in (0..rows).rev() {
        for column in (0..columns).rev() {
            let paired = score(row, column) + best[row + 1][column + 1];
            best[row][column] = paired.max(best[row + 1][column]).max(best[row][column + 1]);
        }
    }
    let mut pairs = Vec::new();
    let mut row = 0;
    let mut column = 0;
    while row < rows && column < columns {
        let own = score(row, column);
        if own > 0 && best[row][column] == own + best[row + 1][column + 1] {
            pairs.push((row, column));
            row += 1;
            column += 1;
        } else if best[row][column] == best[row + 1][column] {
            row += 1;
        } else {
            column += 1;
        }
    }
    pairs
}

/// Aligns two lists of terms. Any term would rather be paired than go, so that at each gap only one list has items left.
pub(super) fn aligned_terms(old: &[Ground], new: &[Ground], store: &Store) -> Vec<(usize, usize)> {
    let is_same = |(own, other): &(&Ground, &Ground)| own == other;
    let before = old.iter().zip(new).take_while(is_same).count();
    let after = old[before..]
        .iter()
        .rev()
        .zip(new[before..].iter().rev())
        .take_while(is_same)
        .count();
    let [gone, come] = [old, new].map(|terms| &terms[before..terms.len() - after]);
    let [own, other] = [gone, come]
        .map(|terms| Vec::from_iter(terms.iter().map(|&term| Vocabulary::of(term, store))));
    let score = |row: usize, column: usize| {
        let is_of_a_kind = store.function(gone[row]) == store.function(come[column]);
        let is_equal = gone[row] == come[column];
        1 + own[row].likeness(&other[column])
            + ALIKE * (u32::from(is_of_a_kind) + u32::from(is_equal))
    };
    let middle = aligned(gone.len(), come.len(), &score);
    let mut pairs = Vec::from_iter((0..before).map(|place| (place, place)));
    pairs.extend(
        middle
            .into_iter()
            .map(|(row, column)| (before + row, before + column)),
    );
    pairs.extend((old.len() - after..old.len()).zip(new.len() - after..));
    pairs
}
