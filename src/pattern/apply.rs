//! What `replace` and `rewrite` do to a program. All the rewrites of a list see the same input.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ground::{Ground, Store};
use super::index::Index;
use super::matching::{Match, Misfit, Terms, Values, matches};
use super::syntax::{Level, Pattern, Rewrite, Rewrites, RulePattern};
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::program::Program;
use crate::program::sparse::sets::Regions;
use crate::program::sparse::{Gauge, Pile, Sparse};
use crate::program::words::bits;

/// The rules that go, by their numbers, and those that are made. A rule can be among both.
#[derive(Default)]
pub(crate) struct Changes {
    pub removed: Vec<u32>,
    /// Each body is sorted.
    pub made: Pile,
    /// The rules that were looked at, and the atoms that were tried in them.
    pub work: usize,
    /// Of so many rules that could match, one was looked at.
    pub stride: usize,
}

impl Changes {
    pub fn applied_to(&self, rules: &Sparse) -> Sparse {
        let (mut numbers, mut removed) = (0.., self.removed.iter().copied().peekable());
        let kept = rules.filter(|_, _| {
            let number = numbers.next();
            removed.next_if(|&next| Some(next) == number).is_none()
        });
        kept.merge(&self.made.sorted(), Regions::UNION)
    }
}

pub(crate) struct Rewriter<'a> {
    store: &'a mut Store,
    rules: &'a Sparse,
    index: &'a Index,
    gauge: Gauge<'a>,
    /// The most rules to look at for one pattern. The others are passed over evenly, which gives an estimate.
    sample: usize,
    /// The size of what was made.
    size: usize,
    changes: Changes,
}

impl Rewrites<Arc<str>> {
    /// The result, over the program's alphabet joined by the new atoms.
    pub fn apply(&self, program: &Program, meter: &Meter) -> Result<Program> {
        let (mut store, rules) = (Store::new(program.alphabet()), program.rules.sparse());
        let list = self
            .list
            .iter()
            .map(|rewrite| rewrite.map_parts(|part| store.compiled(part)))
            .collect();
        let (compiled, index) = (
            Rewrites {
                level: self.level,
                list,
            },
            Index::new(&rules, &store),
        );
        let size = rules.atoms().map(|atom| store.size(atom)).sum();
        let gauge = Gauge::new(self.level.name(), meter, size);
        let changes = Rewriter::new(&mut store, &rules, &index, gauge).changes(&compiled)?;
        store.program(&changes.applied_to(&rules))
    }
}

impl<'a> Rewriter<'a> {
    pub fn new(
        store: &'a mut Store,
        rules: &'a Sparse,
        index: &'a Index,
        gauge: Gauge<'a>,
    ) -> Self {
        let changes = Changes {
            stride: 1,
            ..Changes::default()
        };
        Self {
            store,
            rules,
            index,
            gauge,
            sample: usize::MAX,
            size: 0,
            changes,
        }
    }

    pub fn sampling(self, sample: usize) -> Self {
        Self { sample, ..self }
    }

    pub fn changes(mut self, rewrites: &Rewrites<Ground>) -> Result<Changes> {
        match rewrites.level {
            Level::Terms => self.replace(&rewrites.list)?,
            Level::Rules => rewrites
                .list
                .iter()
                .try_for_each(|rewrite| self.rewrite(rewrite))?,
        }
        self.changes.removed.sort_unstable();
        self.changes.removed.dedup();
        Ok(self.changes)
    }

    fn sampled<'b>(&mut self, numbers: &'b [u32]) -> impl Iterator<Item = u32> + use<'b> {
        self.changes.stride = numbers.len().div_ceil(self.sample).max(self.changes.stride);
        numbers.iter().copied().step_by(self.changes.stride)
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.changes.work += work;
        self.gauge.spend(work)
    }

    fn make(&mut self, head: Ground, mut body: Terms) -> Result<()> {
        body.sort_unstable();
        body.dedup();
        for &atom in body.iter().chain([&head]) {
            self.size = self.size.saturating_add(self.store.size(atom));
            self.gauge.admit(self.size)?;
            if !self.store.is_atom(atom) {
                let message = format!(
                    "a rewrite puts `{}` where an atom must stand",
                    self.store.text(atom)
                );
                return Err(Error::invalid(message)
                    .with_help("to delete the rules that have a term, write `=> {}`"));
            }
        }
        self.changes.made.push(head, body);
        Ok(())
    }

    fn replace(&mut self, list: &[Rewrite<Ground>]) -> Result<()> {
        let (index, rules) = (self.index, self.rules);
        let mut lists: Vec<&[u32]> = list
            .iter()
            .map(|rewrite| index.candidates(&rewrite.left[0]))
            .collect();
        lists.sort_unstable_by_key(|numbers| numbers.as_ptr());
        lists.dedup_by_key(|numbers| (numbers.as_ptr(), numbers.len()));
        let mut numbers = Vec::new();
        lists
            .into_iter()
            .for_each(|list| numbers.extend(self.sampled(list)));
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
            self.spend(1 + body.len())?;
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
                heads
                    .into_iter()
                    .try_for_each(|head| self.make(head, atoms.clone()))?;
            }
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
            let images = self.images(all, atom)?;
            if images.is_empty() {
                return Ok(Default::default());
            }
            atoms.extend(images);
        }
        Ok((self.images(all, head)?, atoms))
    }

    /// What the first rewrite that fits makes of the term, or else the term with its arguments replaced.
    fn images(&mut self, all: &Replacements, term: Ground) -> Result<Terms> {
        for rewrite in all.candidates(term, self.store) {
            let (mut values, mut images) = (Values::default(), Terms::new());
            if values.fit(&rewrite.left[0].head, term, self.store) {
                let filled = values.fill_all(
                    rewrite.right.iter().map(|part| &part.head),
                    self.store,
                    &mut images,
                );
                if applies(filled)? {
                    return Ok(images);
                }
            }
        }
        if self.store.is_name(term) {
            return Ok(smallvec::smallvec![term]);
        }
        let mut choices: smallvec::SmallVec<[Terms; 1]> =
            smallvec::smallvec![smallvec::smallvec![self.store.function(term)]];
        for argument in Terms::from_slice(self.store.arguments(term)) {
            let images = self.images(all, argument)?;
            if let [image] = images[..] {
                choices.iter_mut().for_each(|parts| parts.push(image));
            } else {
                self.gauge.admit(
                    choices
                        .len()
                        .saturating_mul(images.len())
                        .saturating_mul(self.store.size(term)),
                )?;
                let extended =
                    |parts: &Terms, image| parts.iter().copied().chain([image]).collect();
                choices = choices
                    .iter()
                    .flat_map(|parts| images.iter().map(move |&image| extended(parts, image)))
                    .collect();
            }
        }
        Ok(choices
            .iter()
            .map(|parts| self.store.compound(parts))
            .collect())
    }

    fn find(
        &mut self,
        pattern: &RulePattern<Ground>,
        number: u32,
        found: &mut Vec<Match>,
    ) -> Result<()> {
        let work = matches(
            pattern,
            self.rules.rule(number as usize),
            self.store,
            found,
            self.gauge.allowance(),
        );
        self.gauge.admit(work.unwrap_or(usize::MAX))?;
        self.spend(work.unwrap_or(0))
    }

    fn rewrite(&mut self, rewrite: &Rewrite<Ground>) -> Result<()> {
        let [pattern] = &rewrite.left[..] else {
            return self.join(rewrite);
        };
        let (index, rules, mut found) = (self.index, self.rules, Vec::new());
        let (is_edit, uses_rest) = (edits_a_body(rewrite), uses_rest_of(rewrite, pattern));
        for number in self.sampled(index.candidates(pattern)) {
            self.find(pattern, number, &mut found)?;
            if is_edit {
                self.edit(rewrite, number, &found)?;
                continue;
            }
            for one in &mut found {
                if !uses_rest || one.bind_rest(pattern, rules.rule(number as usize).1, self.store) {
                    self.conclude(rewrite, &one.values, &[number])?;
                }
            }
        }
        Ok(())
    }

    /// All the matches change the one body together.
    fn edit(&mut self, rewrite: &Rewrite<Ground>, number: u32, found: &[Match]) -> Result<()> {
        let (mut lost, mut gained, mut has_applied) = (Terms::new(), Terms::new(), false);
        for Match { values, taken } in found {
            let (named, mut own) = (
                rewrite.right[0].body.iter().filter(|part| !part.is_rest()),
                Terms::new(),
            );
            if applies(values.fill_all(named, self.store, &mut own))? {
                lost.extend_from_slice(taken);
                gained.extend(own);
                has_applied = true;
            }
        }
        if !has_applied {
            return Ok(());
        }
        let (head, body) = self.rules.rule(number as usize);
        lost.sort_unstable();
        gained.extend(
            body.iter()
                .copied()
                .filter(|atom| lost.binary_search(atom).is_err()),
        );
        self.changes.removed.push(number);
        self.make(head, gained)
    }

    /// Makes the right side's rules for one match of these rules.
    fn conclude(
        &mut self,
        rewrite: &Rewrite<Ground>,
        values: &Values,
        numbers: &[u32],
    ) -> Result<()> {
        let mut rules = smallvec::SmallVec::<[Terms; 2]>::new();
        for pattern in &rewrite.right {
            let mut atoms = Terms::new();
            if !applies(values.fill_all(pattern.parts(), self.store, &mut atoms))? {
                return Ok(());
            }
            rules.push(atoms);
        }
        if !rewrite.keeps {
            self.changes.removed.extend(numbers);
        }
        rules
            .into_iter()
            .try_for_each(|atoms| self.make(atoms[0], Terms::from_slice(&atoms[1..])))
    }

    /// A hash join of the patterns' matches, each on the variables that it shares with those before it.
    fn join(&mut self, rewrite: &Rewrite<Ground>) -> Result<()> {
        let (mut waiting, mut bound): (Vec<_>, u64) = (rewrite.left.iter().rev().collect(), 0);
        let mut partial = vec![(Values::default(), Terms::new())];
        while !waiting.is_empty() {
            let most_shared = (0..waiting.len())
                .max_by_key(|&place| (waiting[place].variables() & bound).count_ones());
            let pattern = waiting.remove(most_shared.unwrap_or(0));
            let (shared, mut longer) = (pattern.variables() & bound, Vec::new());
            let numbers = self.partners(pattern, shared, &partial)?;
            let table = self.matches_by(shared, pattern, numbers)?;
            for (values, numbers) in &partial {
                let partners = table
                    .get(&key(values, shared))
                    .map_or(&[][..], Vec::as_slice);
                self.spend(partners.len())?;
                for (own, number) in partners
                    .iter()
                    .filter(|(_, number)| !numbers.contains(number))
                {
                    let (mut values, mut numbers) = (values.clone(), numbers.clone());
                    bits(pattern.variables()).for_each(|variable| {
                        _ = values.bind(variable as u8, own.get(variable as u8))
                    });
                    numbers.push(*number);
                    if waiting.is_empty() {
                        self.conclude(rewrite, &values, &numbers)?
                    } else {
                        longer.push((values, numbers))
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
            (partial, bound) = (longer, bound | pattern.variables());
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
        let (mut table, mut found) = (FxHashMap::<Terms, Vec<_>>::default(), Vec::new());
        for number in numbers {
            self.find(pattern, number, &mut found)?;
            let body = self.rules.rule(number as usize).1;
            self.spend(found.len() * body.len())?;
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

fn key(values: &Values, variables: u64) -> Terms {
    bits(variables)
        .map(|variable| values.get(variable as u8))
        .collect()
}

fn applies(filled: Result<(), Misfit>) -> Result<bool> {
    match filled {
        Ok(()) => Ok(true),
        Err(Misfit::WrongKind) => Ok(false),
        Err(Misfit::NoNumber) => Err(Error::invalid(
            "a rewrite divides by zero, or makes a number of over 38 digits",
        )),
    }
}

fn uses_rest_of(rewrite: &Rewrite<Ground>, pattern: &RulePattern<Ground>) -> bool {
    let elsewhere = rewrite.parts().filter(|part| {
        pattern
            .rest()
            .is_some_and(|rest| part.variables() >> rest & 1 == 1)
    });
    elsewhere.count() > 1
}

/// Whether it is `H :- …, ..B => H :- …, ..B`, with `B` nowhere else.
fn edits_a_body(rewrite: &Rewrite<Ground>) -> bool {
    let ([left], [right], false) = (&rewrite.left[..], &rewrite.right[..], rewrite.keeps) else {
        return false;
    };
    let Some(rest) = left.rest() else {
        return false;
    };
    let with_rest = rewrite
        .parts()
        .filter(|part| part.variables() >> rest & 1 == 1);
    left.head == right.head
        && right
            .body
            .iter()
            .filter(|part| part.is_rest())
            .eq([&Pattern::Rest(rest)])
        && with_rest.count() == 2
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
