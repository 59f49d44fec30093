//! `replace`: rewriting the terms inside atoms.

use rustc_hash::FxHashMap;

use super::Rewriter;
use crate::error::{Error, Result};
use crate::order::Order;
use crate::pattern::ground::{Ground, Store};
use crate::pattern::matching::{Terms, Values, continued};
use crate::pattern::syntax::{Pattern, Rewrite};

impl<'a> Rewriter<'a> {
    pub(super) fn replace(&mut self, list: &[Rewrite<Ground>]) -> Result<()> {
        let index = self.index;
        let rules = self.rules;
        let mut lists: Vec<&[u32]> = list
            .iter()
            .map(|rewrite| index.candidates(&rewrite.left[0]))
            .collect();
        if self.store.has_negated_terms {
            for rewrite in list {
                let negated = self.top_of_negated(&rewrite.left[0].head);
                lists.extend(negated.map(|top| index.rules_with(top)));
            }
        }
        lists.order_by_key(|numbers| numbers.as_ptr());
        lists.dedup_by_key(|numbers| (numbers.as_ptr(), numbers.len()));
        let mut numbers = Vec::new();
        for list in lists {
            numbers.extend(self.sampled(list));
        }
        numbers.sort_unstable();
        numbers.dedup();
        let all = Replacements::new(list.iter());
        // What a `+>` keeps is still changed by each `=>`.
        let in_place = list
            .iter()
            .any(|rewrite| rewrite.keeps)
            .then(|| Replacements::new(list.iter().filter(|rewrite| !rewrite.keeps)));
        for number in numbers {
            let (head, body) = rules.rule(number as usize);
            self.gauge.spend(1 + body.len())?;
            let copy = self.replaced_rule(&all, head, body)?;
            let own = in_place
                .as_ref()
                .map(|in_place| self.replaced_rule(in_place, head, body))
                .transpose()?;
            let is_same =
                |(heads, atoms): &(Terms, Terms)| heads[..] == [head] && atoms[..] == *body;
            if !is_same(own.as_ref().unwrap_or(&copy)) {
                self.changes.removed.push(number);
            }
            for (heads, atoms) in own
                .into_iter()
                .chain([copy])
                .filter(|result| !is_same(result))
            {
                for head in heads {
                    self.make(head, atoms.clone())?;
                }
            }
            self.close_cases(number);
        }
        Ok(())
    }

    /// The heads that the rule gets, and their body. A rule with a deleted term gets no head.
    fn replaced_rule(
        &mut self,
        all: &Replacements,
        head: Ground,
        body: &[Ground],
    ) -> Result<(Terms, Terms)> {
        let mut atoms = Terms::new();
        for &atom in body {
            let images = self.images(all, atom, atom)?;
            if images.is_empty() {
                return Ok(Default::default());
            }
            atoms.extend(images);
        }
        Ok((self.images(all, head, head)?, atoms))
    }

    /// What stands at the top of `-t`, if the pattern fits `t` and names its top.
    fn top_of_negated(&mut self, pattern: &Pattern<Ground>) -> Option<Ground> {
        match pattern {
            Pattern::Name(term) => self.store.negated(*term),
            Pattern::Apply(parts) => self.top_of_negated(&parts[0]),
            _ => None,
        }
    }

    /// What the first rewrite that fits makes of the term, which stands in `atom`.
    fn rewritten(
        &mut self,
        all: &Replacements,
        term: Ground,
        atom: Ground,
    ) -> Result<Option<Terms>> {
        for rewrite in all.candidates(term, self.store) {
            let mut values = Values::default();
            if !values.fit(&rewrite.left[0].head, term, self.store) {
                continue;
            }
            let right = rewrite.right.iter().map(|part| &part.head);
            if let Some(images) = self.filled(rewrite, right, &values)? {
                self.open_case(term, atom, &values);
                return Ok(Some(images));
            }
        }
        Ok(None)
    }

    fn with_a_minus(&mut self, term: Ground) -> Result<Ground> {
        self.store.negated(term).ok_or_else(|| {
            let text = self.store.text(term);
            Error::invalid(format!(
                "a rewrite puts `{text}` behind a minus, where it cannot stand"
            ))
        })
    }

    /// The term rewritten, or else with the terms inside it replaced.
    fn images(&mut self, all: &Replacements, term: Ground, atom: Ground) -> Result<Terms> {
        if let Some(images) = self.rewritten(all, term, atom)? {
            return Ok(images);
        }
        if let Some(positive) = self.store.behind_a_minus(term)
            && let Some(images) = self.rewritten(all, positive, atom)?
        {
            return images
                .into_iter()
                .map(|image| self.with_a_minus(image))
                .collect();
        }
        if self.store.is_name(term) {
            return Ok(smallvec::smallvec![term]);
        }
        let mut choices: smallvec::SmallVec<[Terms; 1]> =
            smallvec::smallvec![smallvec::smallvec![self.store.function(term)]];
        for argument in Terms::from_slice(self.store.arguments(term)) {
            let images = self.images(all, argument, atom)?;
            if let [image] = images[..] {
                for parts in &mut choices {
                    parts.push(image);
                }
            } else {
                self.gauge.admit(
                    choices
                        .len()
                        .saturating_mul(images.len())
                        .saturating_mul(self.store.size(term)),
                )?;
                choices = continued(&choices, &images);
            }
        }
        Ok(choices
            .iter()
            .map(|parts| self.store.compound(parts))
            .collect())
    }
}

/// The rewrites of one `replace`, by the term or the function that they need at the top.
struct Replacements<'a> {
    list: Vec<&'a Rewrite<Ground>>,
    by_top: FxHashMap<Ground, Vec<usize>>,
    for_any: Vec<usize>,
}

impl<'a> Replacements<'a> {
    fn new(list: impl Iterator<Item = &'a Rewrite<Ground>>) -> Self {
        let mut all = Self {
            list: list.collect(),
            by_top: FxHashMap::default(),
            for_any: Vec::new(),
        };
        for (place, rewrite) in all.list.iter().enumerate() {
            let top = match &rewrite.left[0].head {
                Pattern::Apply(parts) => &parts[0],
                other => other,
            };
            match top {
                Pattern::Name(name) => all.by_top.entry(*name).or_default().push(place),
                _ => all.for_any.push(place),
            }
        }
        all
    }

    /// In the order in which they were written.
    fn candidates(
        &self,
        term: Ground,
        store: &Store,
    ) -> smallvec::SmallVec<[&'a Rewrite<Ground>; 4]> {
        let tops = [Some(term), store.parts(term).first().copied()];
        let named = tops
            .into_iter()
            .flatten()
            .filter_map(|top| self.by_top.get(&top))
            .flatten();
        let mut places: smallvec::SmallVec<[usize; 4]> =
            named.chain(&self.for_any).copied().collect();
        places.sort_unstable();
        places.into_iter().map(|place| self.list[place]).collect()
    }
}
