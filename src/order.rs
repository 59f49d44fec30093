//! Sorting, compiled once.
//!
//! The standard library's sorts are compiled anew for each type and each key, at some thousand lines apiece. Here one
//! sort puts the items' places in order, and the items then follow. That costs a call for each comparison, so a long
//! list of plain numbers is still sorted by `sort_unstable`.

use std::cmp::Ordering;
use std::collections::BTreeSet;

/// Stable sorts of a slice: equal items keep their order.
pub(crate) trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// The key is computed once for each item.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() < 2 {
            return;
        }
        let places = places_in_order(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        rearrange(self, places);
    }

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() < 2 {
            return;
        }
        let mut keys = Vec::with_capacity(self.len());
        for item in self.iter() {
            keys.push(key(item));
        }
        rearrange(self, places_by_keys(&keys));
    }
}

/// The items in order, each once.
pub(crate) fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.order();
    items.dedup();
    items
}

/// What `collect` gives, without the sort that it compiles for each type.
pub(crate) fn set_of<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    set.extend(items);
    set
}

fn places_by_keys<K: Ord>(keys: &[K]) -> Vec<usize> {
    places_in_order(keys.len(), &mut |a, b| keys[a].cmp(&keys[b]))
}

#[inline(never)]
#[expect(clippy::disallowed_methods, reason = "this is the one instance")]
fn places_in_order(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&a, &b| compare(a, b));
    places
}

/// Moves the item at `sources[place]` to `place`, one cycle of the permutation at a time.
#[inline(never)]
fn rearrange<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;

    internal_tests!(the_order_is_that_of_the_standard_stable_sort);

    #[expect(clippy::disallowed_methods, reason = "it is the reference")]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let items: Vec<(u8, usize)> = (0..length).map(|at| (random.u8(..9), at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);

            let mut by_key = items.clone();
            by_key.order_by_key(|item| item.0);
            assert_eq!(by_key, expected);

            let mut by_comparison = items;
            by_comparison.order_by(|a, b| a.0.cmp(&b.0));
            assert_eq!(by_comparison, expected);
        }
    }
}
