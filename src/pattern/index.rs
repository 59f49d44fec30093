//! Which rules a term occurs in, so that a pattern looks only at those that it can match.

use super::ground::{Ground, Store};
use super::syntax::{Pattern, RulePattern};
use crate::program::sparse::Sparse;
use crate::program::sparse::family::Family;

pub(crate) struct Index {
    /// For each term, the numbers of the rules that have it anywhere.
    places: Family,
    everywhere: Vec<u32>,
}

impl Index {
    pub fn new(rules: &Sparse, store: &Store) -> Self {
        let mut pairs = Vec::with_capacity(rules.occurrences());
        let mut last_seen = vec![u32::MAX; store.len()];
        for ((head, body), number) in rules.rules().zip(0..) {
            let mut note = |term: Ground| {
                if std::mem::replace(&mut last_seen[term as usize], number) != number {
                    pairs.push((term, number));
                }
            };
            for &atom in body.iter().chain([&head]) {
                store.for_each_part(atom, &mut note);
            }
        }
        Self {
            places: Family::bucketed(store.len(), pairs.iter().copied()),
            everywhere: (0..rules.len() as u32).collect(),
        }
    }

    pub fn rules_with(&self, term: Ground) -> &[u32] {
        if (term as usize) < self.places.len() {
            self.places.get(term as usize)
        } else {
            &[]
        }
    }

    /// The rules that have the pattern's rarest name.
    pub(super) fn candidates(&self, pattern: &RulePattern<Ground>) -> &[u32] {
        let mut fewest = &self.everywhere[..];
        let mut narrow = |leaf: &Pattern<Ground>| match leaf {
            Pattern::Name(term) if self.rules_with(*term).len() < fewest.len() => {
                fewest = self.rules_with(*term);
            }
            _ => {}
        };
        // The names inside `-(…)` or `N+1` are not those of the term that it fits.
        let is_worked_out =
            |part: &Pattern<Ground>| matches!(part, Pattern::Negated(_) | Pattern::Arithmetic(..));
        for part in pattern
            .parts()
            .filter(|part| !part.any_part(&is_worked_out))
        {
            part.for_each_leaf(&mut narrow);
        }
        fewest
    }
}
