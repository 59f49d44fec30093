//! Reading a large text on several threads.
//!
//! The text is cut into many pieces, and each thread takes the next piece when it is free, so a slow core holds up no
//! other. Which thread gets which piece is chance, so nothing that is kept may depend on it.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::ClingoReader;
use crate::formats::externals::Value;
use crate::order::Order;

const BYTES_WORTH_A_THREAD: usize = 2_000_000;
/// Each has a table of atoms to itself, so more would cost more memory than they save time.
const MOST_THREADS: usize = 4;
/// A piece takes a millisecond or two, which is the longest that one thread waits for another.
const PIECE_BYTES: usize = 200_000;

/// `None` if the text is to be read from start to end: it is small, it has an error or a disputed external, or a cut
/// fell inside a comment.
pub(super) fn read_if_large(text: &str) -> Option<ClingoReader<'_>> {
    let threads = (text.len() / BYTES_WORTH_A_THREAD).min(MOST_THREADS);
    if threads < 2 {
        return None;
    }
    let pieces = cut(text, PIECE_BYTES);
    let next = AtomicUsize::new(0);
    let take_a_piece = || pieces.get(next.fetch_add(1, Ordering::Relaxed));
    let read_a_share = |_| {
        let reader = read_each(text, std::iter::from_fn(take_a_piece));
        // After a failure, the pieces that are left are of no use.
        next.store(pieces.len(), Ordering::Relaxed);
        reader
    };
    let threads = 0..threads.min(rayon::current_num_threads());
    let readers = threads.into_par_iter().map(read_a_share).collect();
    merge_all(readers)
}

/// Each piece ends at the first line after `bytes` that ends in a full stop.
fn cut(text: &str, bytes: usize) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let near = text.floor_char_boundary(start + bytes);
        let stop = text[near..].find(".\n");
        let end = stop.map_or(text.len(), |stop| near + stop + ".\n".len());
        pieces.push(start..end);
        start = end;
    }
    pieces
}

fn read_each<'a, 'p>(
    text: &'a str,
    pieces: impl Iterator<Item = &'p Range<usize>>,
) -> Option<ClingoReader<'a>> {
    let mut reader = ClingoReader::new(text);
    for piece in pieces {
        reader.read(piece.clone()).ok()?;
    }
    Some(reader)
}

fn merge_all(readers: Vec<Option<ClingoReader<'_>>>) -> Option<ClingoReader<'_>> {
    let mut readers = readers.into_iter();
    let mut all = readers.next()??;
    for reader in readers {
        all.take_in(reader?);
    }
    // The error about such externals names the one with the lowest number, and here the numbers are chance.
    let externals = &all.draft.externals.0;
    let has_a_dispute = externals.values().any(|&value| value == Value::Disputed);
    (!has_a_dispute).then_some(all)
}

impl ClingoReader<'_> {
    /// Adds what another has read of the same text.
    fn take_in(&mut self, other: Self) {
        self.draft.append(other.draft);
        for (name, start) in other.negated {
            let first = self.negated.entry(name).or_insert(start);
            *first = start.min(*first);
        }
        self.included.extend(other.included);
        self.included.order_by_key(|(_, place)| place.start);
        let places = [
            self.scanner.dialect_matters.take(),
            other.scanner.dialect_matters,
        ];
        self.scanner.dialect_matters = places.into_iter().flatten().min_by_key(|place| place.start);
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;

    internal_tests!(
        a_text_reads_the_same_however_it_is_cut,
        a_disputed_external_is_left_to_one_reader
    );

    fn a_disputed_external_is_left_to_one_reader() {
        let text = "#external e. [true]\na.\n#external e.\n";
        let pieces = cut(text, 0);
        let readers = pieces
            .chunks(1)
            .map(|one| read_each(text, one.iter()))
            .collect::<Vec<_>>();
        assert!(readers.len() == 2 && readers.iter().all(Option::is_some));
        assert!(merge_all(readers).is_none());
    }

    fn a_text_reads_the_same_however_it_is_cut() {
        let texts = [
            "a.\n#external e. [true]\nb :- a, e.\n#external f.\n[true]\nc :- b; f.\n#external e. [true]\nd :- #false.\n",
            "a.\n%* b.\nc.\n*%\nd :- a.\n% e.\nf :- d,\n a.\n",
            "-a.\nb.\n-a :- b.\nc.\na.\n",
        ];
        for text in texts {
            let whole = super::super::read_one(text).unwrap().finish(text);
            let mut in_pieces = Vec::new();
            for bytes in 0..text.len() {
                let pieces = cut(text, bytes);
                // Two threads take turns, and the one that began comes last.
                let share = |first| read_each(text, pieces.iter().skip(first).step_by(2));
                in_pieces.extend(merge_all(vec![share(1), share(0)]));
            }
            assert!(!in_pieces.is_empty(), "{text}");
            for reader in in_pieces {
                assert_eq!(reader.finish(text), whole, "{text}");
            }
        }
    }
}
