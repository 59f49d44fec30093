//! `if` and `unless`: looking other rules up in the input, and comparing values.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Rewriter, applies, key};
use crate::error::Result;
use crate::pattern::ground::Ground;
use crate::pattern::matching::{Terms, Values};
use crate::pattern::syntax::{Comparison, Condition, Pattern, Relation, Rewrite, RulePattern};

/// What a rule of a condition was found to match, by its address and the values that it was given.
pub(super) type Memo = FxHashMap<(*const RulePattern<Ground>, Terms), Rc<[Values]>>;

type Ways = smallvec::SmallVec<[Values; 1]>;

/// Looking at so few rules again is quicker than remembering them.
const FEW_RULES: usize = 8;

impl<'a> Rewriter<'a> {
    /// Each way to meet the rewrite's conditions, as the values with those that were looked up.
    pub fn ways_to_meet(&mut self, rewrite: &Rewrite<Ground>, values: &Values) -> Result<Ways> {
        let mut ways = Ways::new();
        let exceptions = match rewrite.conditions.split_first() {
            Some((needed, exceptions)) if !needed.is_unless => {
                let later = exceptions.iter().flat_map(Condition::parts);
                let later = later.chain(rewrite.right.iter().flat_map(RulePattern::parts));
                let used_later = later.fold(0, |all, part| all | part.variables());
                let one_will_do = values.binds(used_later);
                self.meet(&needed.rules, needed, values, one_will_do, &mut ways)?;
                exceptions
            }
            _ => {
                ways.push(values.clone());
                &rewrite.conditions
            }
        };
        for exception in exceptions {
            for way in std::mem::take(&mut ways) {
                let mut found = Ways::new();
                self.meet(&exception.rules, exception, &way, true, &mut found)?;
                if found.is_empty() {
                    ways.push(way);
                }
            }
        }
        Ok(ways)
    }

    /// Adds the ways to match the condition's rules that are `left`, and to pass its comparisons.
    fn meet(
        &mut self,
        left: &[RulePattern<Ground>],
        condition: &Condition<Ground>,
        values: &Values,
        one_will_do: bool,
        ways: &mut Ways,
    ) -> Result<()> {
        let Some((pattern, others)) = left.split_first() else {
            for comparison in &condition.comparisons {
                if !self.holds(comparison, values)? {
                    return Ok(());
                }
            }
            ways.push(values.clone());
            return self.gauge.admit(ways.len());
        };
        for found in self.look_up(pattern, values)?.iter() {
            self.gauge.spend(1)?;
            let values = values.joined(found, pattern.variables());
            self.meet(others, condition, &values, one_will_do, ways)?;
            if one_will_do && !ways.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// The matches of the pattern that agree with the values.
    fn look_up(&mut self, pattern: &RulePattern<Ground>, values: &Values) -> Result<Rc<[Values]>> {
        let mut numbers = self.index.candidates(pattern);
        for part in pattern.parts() {
            self.narrow(part, values, &mut numbers)?;
        }
        let question = (
            std::ptr::from_ref(pattern),
            key(values, pattern.variables()),
        );
        if let Some(known) = self.memo.get(&question) {
            return Ok(known.clone());
        }
        let mut all = Vec::new();
        let mut found = Vec::new();
        for &number in numbers {
            self.find(pattern, values, number, &mut found)?;
            let body = self.rules.rule(number as usize).1;
            for mut one in found.drain(..) {
                if one.bind_rest(pattern, body, self.store) {
                    all.push(one.values);
                }
            }
        }
        let all: Rc<[Values]> = all.into();
        if numbers.len() > FEW_RULES {
            self.memo.insert(question, all.clone());
        }
        Ok(all)
    }

    /// Makes `numbers` the rules that have the rarest term which the values fix in the pattern, if they are fewer.
    fn narrow(
        &mut self,
        pattern: &Pattern<Ground>,
        values: &Values,
        numbers: &mut &'a [u32],
    ) -> Result<()> {
        if pattern.is_rest() {
            return Ok(());
        }
        if values.binds(pattern.variables()) {
            let with_term = match applies(values.fill(pattern, self.store))? {
                Some(term) => self.index.rules_with(term),
                None => &[],
            };
            if with_term.len() < numbers.len() {
                *numbers = with_term;
            }
        } else if let Pattern::Apply(parts) = pattern {
            for part in parts {
                self.narrow(part, values, numbers)?;
            }
        }
        Ok(())
    }

    fn holds(&mut self, comparison: &Comparison<Ground>, values: &Values) -> Result<bool> {
        let [left, right] = &comparison.sides;
        let left = applies(values.fill(left, self.store))?;
        let right = applies(values.fill(right, self.store))?;
        let (Some(left), Some(right)) = (left, right) else {
            return Ok(false);
        };
        let numbers = self.store.number(left).zip(self.store.number(right));
        Ok(match (comparison.relation, numbers) {
            (Relation::Equal, _) => left == right,
            (Relation::Unequal, _) => left != right,
            (_, None) => false,
            (Relation::Less, Some((left, right))) => left < right,
            (Relation::AtMost, Some((left, right))) => left <= right,
            (Relation::Greater, Some((left, right))) => left > right,
            (Relation::AtLeast, Some((left, right))) => left >= right,
        })
    }
}
