//! Matching several rules at once, by an index on the variables that they share.

use super::{Rewriter, key};
use crate::error::Result;
use crate::pattern::ground::Ground;
use crate::pattern::matching::{Terms, Values};
use crate::pattern::syntax::{Rewrite, RulePattern};
use crate::program::words::bits;
use rustc_hash::FxHashMap;

impl<'a> Rewriter<'a> {
    /// A hash join of the patterns' matches, each on the variables that it shares with those before it.
    pub(super) fn join(&mut self, rewrite: &Rewrite<Ground>) -> Result<()> {
        let mut waiting: Vec<_> = rewrite.left.iter().rev().collect();
        let mut bound: u64 = 0;
        let mut partial = vec![(Values::default(), Terms::new())];
        while !waiting.is_empty() {
            let most_shared = (0..waiting.len())
                .max_by_key(|&place| (waiting[place].variables() & bound).count_ones());
            let pattern = waiting.remove(most_shared.unwrap_or(0));
            let shared = pattern.variables() & bound;
            let mut longer = Vec::new();
            let numbers = self.partners(pattern, shared, &partial)?;
            let table = self.matches_by(shared, pattern, numbers)?;
            for (values, numbers) in &partial {
                let partners = table
                    .get(&key(values, shared))
                    .map_or(&[][..], Vec::as_slice);
                self.gauge.spend(partners.len())?;
                for (own, number) in partners
                    .iter()
                    .filter(|(_, number)| !numbers.contains(number))
                {
                    let values = values.joined(own, pattern.variables());
                    let mut numbers = numbers.clone();
                    numbers.push(*number);
                    if waiting.is_empty() {
                        self.conclude(rewrite, &values, &numbers)?;
                    } else {
                        longer.push((values, numbers));
                    }
                }
                // A partial match takes about the room of this many atom occurrences.
                const ROOM: usize = 8;
                self.gauge
                    .admit(ROOM * longer.len() + self.changes.removed.len() / ROOM)?;
            }
            if longer.is_empty() {
                break;
            }
            partial = longer;
            bound |= pattern.variables();
        }
        Ok(())
    }

    /// The rules that may match the next pattern of a join. In a sample, only those near the matches so far are read.
    fn partners(
        &mut self,
        pattern: &RulePattern<Ground>,
        shared: u64,
        partial: &[(Values, Terms)],
    ) -> Result<Vec<u32>> {
        let all = self.index.candidates(pattern);
        if partial[0].1.is_empty() || all.len() <= self.sample {
            return Ok(if partial[0].1.is_empty() {
                self.sampled(all).collect()
            } else {
                all.to_vec()
            });
        }
        let near = |(values, _): &(Values, Terms)| {
            bits(shared)
                .map(|variable| self.index.rules_with(values.get(variable as u8)))
                .min_by_key(|rules| rules.len())
        };
        let lists: Vec<&[u32]> = partial.iter().map(|one| near(one).unwrap_or(all)).collect();
        if lists.iter().any(|rules| rules.len() > self.sample) {
            self.gauge.admit(usize::MAX)?;
        }
        let mut numbers = lists.concat();
        numbers.sort_unstable();
        numbers.dedup();
        Ok(numbers)
    }

    /// The pattern's matches in these rules, by the values of some variables.
    fn matches_by(
        &mut self,
        variables: u64,
        pattern: &RulePattern<Ground>,
        numbers: Vec<u32>,
    ) -> Result<FxHashMap<Terms, Vec<(Values, u32)>>> {
        let mut table = FxHashMap::<Terms, Vec<_>>::default();
        let mut found = Vec::new();
        for number in numbers {
            self.find(pattern, &Values::default(), number, &mut found)?;
            let body = self.rules.rule(number as usize).1;
            self.gauge.spend(found.len() * body.len())?;
            for mut one in found.drain(..) {
                if one.bind_rest(pattern, body, self.store) {
                    let same = table
                        .entry(key(&one.values, variables))
                        .or_insert_with(|| Vec::with_capacity(1));
                    same.push((one.values, number));
                }
            }
        }
        Ok(table)
    }
}
