//! What `replace` and `rewrite` do to a program. All the rewrites of a list see the same input.
//!
//! This file has `rewrite`, with `joins` for a left side of several rules. `terms` has `replace`, and
//! `conditions` serves both.

mod conditions;
mod joins;
mod terms;

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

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

    /// Of so many rules that could match, one was looked at.
    pub stride: usize,
    /// If they were asked for.
    pub cases: Option<Vec<Case>>,
}

/// One place at which a rewrite applied.
pub(crate) struct Case {
    /// The rule's number. Of several that are joined, it is the first.
    pub rule: u32,
    /// The term that matched, and the atom that has it. For a whole rule, both are its head.
    pub term: Ground,
    pub atom: Ground,
    pub values: Values,
    /// Where in [`Changes::made`] the rules are that came of it.
    pub made: Range<usize>,
}

/// What it takes to try a pattern on one atom, or to make an atom.
const NANOSECONDS_PER_TOUCH: u64 = 300;
/// What it takes to cut an atom's text into terms, and to find it in the alphabet afterwards.
const TAKING_APART: Duration = Duration::from_nanos(600);

/// The rule of a case whose results are still being made.
const OPEN: u32 = u32::MAX;

impl Changes {
    pub fn applied_to(&self, rules: &Sparse) -> Sparse {
        let mut numbers = 0..;
        let mut removed = self.removed.iter().copied().peekable();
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

    memo: conditions::Memo,
    changes: Changes,
}

impl Rewrites<Arc<str>> {
    /// The result, over the program's alphabet joined by the new atoms.
    pub fn apply(&self, program: &Program, meter: &Meter) -> Result<Program> {
        meter.charge(TAKING_APART.saturating_mul(program.alphabet().len() as u32));
        self.apply_in(
            &mut Store::new(program.alphabet()),
            &program.rules.sparse(),
            meter,
        )
    }

    /// The same for rules over a store's alphabet, whose atoms need not be taken apart again.
    pub fn apply_in(&self, store: &mut Store, rules: &Sparse, meter: &Meter) -> Result<Program> {
        let list = self
            .list
            .iter()
            .map(|rewrite| rewrite.map_parts(|part| store.compiled(part)))
            .collect();
        let compiled = Rewrites {
            level: self.level,
            list,
        };
        let index = Index::new(rules, store);
        let size = rules.atoms().map(|atom| store.size(atom)).sum();
        let gauge = Gauge::new(self.level.name(), meter, size);
        let changes = Rewriter::new(store, rules, &index, gauge).changes(&compiled)?;
        store.program(&changes.applied_to(rules))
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
            gauge: gauge.priced(NANOSECONDS_PER_TOUCH),
            sample: usize::MAX,
            size: 0,

            memo: conditions::Memo::default(),
            changes,
        }
    }

    pub fn sampling(self, sample: usize) -> Self {
        Self { sample, ..self }
    }

    pub fn with_cases(mut self) -> Self {
        self.changes.cases = Some(Vec::new());
        self
    }

    /// Notes a match, if cases are wanted. It is completed by [`Self::close_cases`].
    fn open_case(&mut self, term: Ground, atom: Ground, values: &Values) {
        if let Some(cases) = &mut self.changes.cases {
            let start = self.changes.made.count();
            cases.push(Case {
                rule: OPEN,
                term,
                atom,
                values: values.clone(),
                made: start..start,
            });
        }
    }

    fn close_cases(&mut self, rule: u32) {
        let latest = self.changes.cases.iter_mut().flatten().rev();
        for case in latest.take_while(|case| case.rule == OPEN) {
            case.rule = rule;
            case.made.end = self.changes.made.count();
        }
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

    fn find(
        &mut self,
        pattern: &RulePattern<Ground>,
        known: &Values,
        number: u32,
        found: &mut Vec<Match>,
    ) -> Result<()> {
        let work = matches(
            pattern,
            known,
            self.rules.rule(number as usize),
            self.store,
            found,
            self.gauge.allowance(),
        );
        self.gauge.admit(work.unwrap_or(usize::MAX))?;
        self.gauge.spend(work.unwrap_or(0))
    }

    fn rewrite(&mut self, rewrite: &Rewrite<Ground>) -> Result<()> {
        let [pattern] = &rewrite.left[..] else {
            return self.join(rewrite);
        };
        let index = self.index;
        let rules = self.rules;
        let mut found = Vec::new();
        let is_edit = edits_a_body(rewrite);
        let uses_rest = uses_rest_of(rewrite, pattern);
        for number in self.sampled(index.candidates(pattern)) {
            self.find(pattern, &Values::default(), number, &mut found)?;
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
        let (head, body) = self.rules.rule(number as usize);
        let mut lost = Terms::new();
        let mut gained = Terms::new();
        let mut has_applied = false;
        for Match { values, taken } in found {
            let named = rewrite.right[0].body.iter().filter(|part| !part.is_rest());
            if let Some(atoms) = self.filled(rewrite, named, values)? {
                lost.extend_from_slice(taken);
                gained.extend(atoms);
                has_applied = true;
                self.open_case(head, head, values);
            }
        }
        if !has_applied {
            return Ok(());
        }
        lost.sort_unstable();
        gained.extend(
            body.iter()
                .copied()
                .filter(|atom| lost.binary_search(atom).is_err()),
        );
        self.changes.removed.push(number);
        self.make(head, gained)?;
        self.close_cases(number);
        Ok(())
    }

    /// The terms of the patterns, for each way to meet the rewrite's conditions. `None` if it applies in no way.
    fn filled<'p>(
        &mut self,
        rewrite: &Rewrite<Ground>,
        patterns: impl Iterator<Item = &'p Pattern<Ground>> + Clone,
        values: &Values,
    ) -> Result<Option<Terms>> {
        if rewrite.conditions.is_empty() {
            let mut terms = Terms::new();
            return Ok(applies(values.fill_all(patterns, self.store, &mut terms))?.map(|()| terms));
        }
        let mut all: Option<Terms> = None;
        for way in self.ways_to_meet(rewrite, values)? {
            self.gauge.spend(1)?;
            let mut terms = Terms::new();
            if applies(way.fill_all(patterns.clone(), self.store, &mut terms))?.is_some() {
                all.get_or_insert_default().extend(terms);
            }
        }
        if let Some(terms) = &mut all {
            terms.sort_unstable();
            terms.dedup();
        }
        Ok(all)
    }

    /// Makes the right side's rules for one match of these rules, in each way that meets the conditions.
    fn conclude(
        &mut self,
        rewrite: &Rewrite<Ground>,
        values: &Values,
        numbers: &[u32],
    ) -> Result<()> {
        for way in self.ways_to_meet(rewrite, values)? {
            self.make_right_side(rewrite, &way, numbers)?;
        }
        Ok(())
    }

    fn make_right_side(
        &mut self,
        rewrite: &Rewrite<Ground>,
        values: &Values,
        numbers: &[u32],
    ) -> Result<()> {
        let mut rules = smallvec::SmallVec::<[Terms; 2]>::new();
        for pattern in &rewrite.right {
            let mut atoms = Terms::new();
            if applies(values.fill_all(pattern.parts(), self.store, &mut atoms))?.is_none() {
                return Ok(());
            }
            rules.push(atoms);
        }
        if !rewrite.keeps {
            self.changes.removed.extend(numbers);
        }
        let (head, _) = self.rules.rule(numbers[0] as usize);
        self.open_case(head, head, values);
        for atoms in rules {
            self.make(atoms[0], Terms::from_slice(&atoms[1..]))?;
        }
        self.close_cases(numbers[0]);
        Ok(())
    }
}

fn key(values: &Values, variables: u64) -> Terms {
    bits(variables)
        .map(|variable| values.get(variable as u8))
        .collect()
}

/// What was filled in, or `None` if the rewrite does not apply here.
pub(crate) fn applies<T>(filled: Result<T, Misfit>) -> Result<Option<T>> {
    match filled {
        Ok(filled) => Ok(Some(filled)),
        Err(Misfit::WrongKind) => Ok(None),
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
pub(crate) fn edits_a_body<N: PartialEq>(rewrite: &Rewrite<N>) -> bool {
    if rewrite.keeps {
        return false;
    }
    let ([left], [right]) = (&rewrite.left[..], &rewrite.right[..]) else {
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
