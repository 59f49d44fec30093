//! A step with its names looked up in one store, and what is worth knowing of its rewrites beforehand.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::pattern::{
    Ground, Index, Level, Pattern, Rewrite, RulePattern, Store, Values, edits_a_body,
};
use crate::program::sparse::Sparse;
use crate::program::words::bits;
use crate::refactor::steps::{Name, Step};
use crate::refactor::terms::names_in;
use crate::shape::names::{ANONYMOUS, Variable};

pub(in crate::refactor) struct Compiled {
    pub(super) level: Level,
    pub(super) is_for_atoms_only: bool,
    pub(super) entries: Vec<Entry>,
    /// The places in `entries` by the function that each needs at the top, and those that need none.
    by_top: FxHashMap<Option<Ground>, Vec<usize>>,
    /// The program that conditions look at.
    input: OnceCell<(Sparse, Index)>,
}

pub(super) struct Entry {
    pub rewrite: Rewrite<Ground>,
    /// Whether a variable stands at the top of its left side.
    pub is_for_any_term: bool,
    pub has_new_variables: bool,
    /// The variables that stand more than once on the left, and those that one result has more than once.
    repeated_on_left: u64,
    pub repeated_on_right: u64,
}

impl Compiled {
    pub fn all(steps: &[Step], store: &mut Store) -> Vec<Self> {
        steps.iter().map(|step| Self::new(step, store)).collect()
    }

    fn new(step: &Step, store: &mut Store) -> Self {
        let level = match step {
            Step::Rewrites(rewrites) => rewrites.level,
            _ => Level::Terms,
        };
        let entries = Vec::from_iter(
            step.rewrites()
                .iter()
                .map(|rewrite| Entry::new(rewrite, level, store)),
        );
        let mut by_top = FxHashMap::<_, Vec<usize>>::default();
        for (place, entry) in entries.iter().enumerate() {
            by_top
                .entry(top_of(entry.left(), store))
                .or_default()
                .push(place);
        }
        Self {
            level,
            is_for_atoms_only: matches!(step, Step::Renaming(_)),
            entries,
            by_top,
            input: OnceCell::new(),
        }
    }

    pub(super) fn look_at(&mut self, rules: Sparse, store: &Store) {
        let index = Index::new(&rules, store);
        self.input = (rules, index).into();
    }

    /// A condition that only compares needs no program.
    pub(super) fn input(&self, store: &Store) -> &(Sparse, Index) {
        self.input
            .get_or_init(|| (Sparse::default(), Index::new(&Sparse::default(), store)))
    }

    /// Whether the term has a name that some entry needs at the top. Most parts of most statements have none.
    pub(super) fn may_change(&self, term: Ground, store: &Store) -> bool {
        self.by_top.contains_key(&None)
            || self.by_top.contains_key(&Some(store.function(term)))
            || store
                .arguments(term)
                .iter()
                .any(|&argument| self.may_change(argument, store))
    }

    /// The entries that may fit a term with this function, in the order in which they were written.
    pub(super) fn candidates(&self, function: Ground) -> impl Iterator<Item = &Entry> {
        let lists = [Some(function), None].map(|top| self.by_top.get(&top));
        let mut places: smallvec::SmallVec<[usize; 4]> =
            lists.into_iter().flatten().flatten().copied().collect();
        places.sort_unstable();
        places.into_iter().map(|place| &self.entries[place])
    }
}

/// The function that a term must have to fit.
pub(super) fn top_of(pattern: &Pattern<Ground>, store: &Store) -> Option<Ground> {
    match pattern {
        Pattern::Name(term) => Some(store.function(*term)),
        Pattern::Apply(parts) => top_of(&parts[0], store),
        _ => None,
    }
}

fn repeated<'a>(parts: impl Iterator<Item = &'a Pattern<Name>>) -> u64 {
    let mut seen = 0;
    let mut again = 0;
    for part in parts {
        part.for_each_leaf(&mut |leaf| {
            again |= seen & leaf.variables();
            seen |= leaf.variables();
        });
    }
    again
}

impl Entry {
    fn new(written: &Rewrite<Name>, level: Level, store: &mut Store) -> Self {
        let is_new_variable = |part: &Pattern<Name>| {
            let variable = part.name().and_then(|name| Variable::of(name));
            variable.is_some_and(|(kind, _)| kind != Variable::Named)
        };
        let right = || written.right.iter().flat_map(RulePattern::parts);
        let repeated_on_right = match level {
            Level::Terms => repeated(right()),
            Level::Rules => written
                .right
                .iter()
                .fold(0, |all, rule| all | repeated(rule.parts())),
        };
        let rewrite = written.map_parts(|part| store.compiled(part));
        Self {
            is_for_any_term: top_of(&rewrite.left[0].head, store).is_none(),
            has_new_variables: right().any(|part| part.any_part(&is_new_variable)),
            repeated_on_left: repeated(written.left[0].parts()),
            repeated_on_right,
            rewrite,
        }
    }

    /// The term or the head that it matches.
    pub fn left(&self) -> &Pattern<Ground> {
        &self.rewrite.left[0].head
    }

    /// The one atom that it takes out of any body, if it puts other literals there.
    pub fn exchanged_atom(&self) -> Option<&Pattern<Ground>> {
        let Rewrite {
            left,
            right,
            conditions,
            ..
        } = &self.rewrite;
        let [atom @ Pattern::Apply(parts), Pattern::Rest(_)] = &left[0].body[..] else {
            return None;
        };
        let is_for_any_body =
            self.is_for_any_term && conditions.is_empty() && edits_a_body(&self.rewrite);
        let is_for_any_arguments = parts[1..].iter().all(|part| !part.has_name());
        let goes = |rule: &RulePattern<Ground>| {
            rule.body.len() > 1
                && !rule
                    .body
                    .iter()
                    .any(|part| part.any_part(&|own| own == atom))
        };
        (is_for_any_body && is_for_any_arguments && goes(&right[0])).then_some(atom)
    }

    /// Two `_` look alike, but are not the same.
    pub fn equates_anonymous_variables(&self, values: &Values, store: &Store) -> bool {
        let names = bits(self.repeated_on_left)
            .flat_map(|variable| names_in(values.get(variable as u8), store));
        names
            .into_iter()
            .any(|name| store.spelling(name) == ANONYMOUS)
    }
}
