//! Trying steps on the examples' statements, just as they would be made in a file.

use rustc_hash::{FxHashMap, FxHashSet};
use similar::{Algorithm, DiffTag, capture_diff_slices};
use smallvec::smallvec;

use super::Progress;
use super::pairs::{Evidence, Pair};
use super::variables::essence;
use crate::limits::Meter;
use crate::pattern::{Ground, Rewrites, Store, TUPLE, Terms, Values};
use crate::refactor::align::unshared;
use crate::refactor::apply::{Applier, Compiled};
use crate::refactor::steps::{self, Name};
use crate::refactor::terms::{names_in, variables_in};
use crate::shape::names;

pub(super) type Step = Rewrites<Name>;
pub(super) type Steps = Vec<Step>;

/// A wrong term counts so much more than one that only stands in the wrong order.
const WRONG_TERM: usize = 4;
/// What each name and variable of a step must save in distance.
const LEAF: usize = 1;

pub(super) struct Trial<'a> {
    pub evidence: &'a Evidence,
    pub store: &'a mut Store,
    meter: &'a Meter,
    /// All that the new files have.
    wanted: FxHashSet<Ground>,
    /// By a pair's old statement, what is made of it, and what should be.
    differences: FxHashMap<(Ground, Ground, Ground), usize>,
    distances: FxHashMap<Steps, usize>,
}

/// What one step of several does.
#[derive(Default)]
pub(super) struct Record {
    /// The values of each match in a statement that it brings nearer to the new one.
    pub matches: Vec<Values>,
    /// How many statements those are.
    pub helped: usize,
}

impl Record {
    /// How often the step was seen at work.
    pub fn cases(&self) -> usize {
        self.helped.max(self.matches.len())
    }
}

impl<'a> Trial<'a> {
    pub fn new(evidence: &'a Evidence, store: &'a mut Store, meter: &'a Meter) -> Self {
        Self {
            evidence,
            store,
            meter,
            wanted: evidence
                .new_statements
                .iter()
                .map(|&(shape, ..)| shape)
                .collect(),
            differences: FxHashMap::default(),
            distances: FxHashMap::default(),
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = &'a Pair> + use<'a> {
        self.evidence.changed.iter().chain(&self.evidence.unchanged)
    }

    fn compiled(&mut self, steps: &[Step]) -> Vec<Compiled> {
        Compiled::all(
            &Vec::from_iter(steps.iter().cloned().map(steps::Step::Rewrites)),
            self.store,
        )
    }

    /// A statement on which the steps fail counts as one that they leave alone.
    fn applied(&mut self, steps: &[Compiled], statement: Ground) -> (Terms, Vec<Values>) {
        let mut applier = Applier::new(self.store, &self.evidence.grammar, self.meter);
        applier.matches = Some(Vec::new());
        let results = applier
            .apply(steps, statement)
            .unwrap_or(smallvec![statement]);
        (results, applier.matches.unwrap_or_default())
    }

    /// What the steps make of the old statement of each of the [`Self::pairs`].
    pub fn results(&mut self, steps: &[Step]) -> Vec<Terms> {
        let compiled = self.compiled(steps);
        self.pairs()
            .map(|pair| self.applied(&compiled, pair.old).0)
            .collect()
    }

    /// How far the results are from the new files.
    pub fn distance(&mut self, steps: &Steps) -> usize {
        if let Some(&known) = self.distances.get(steps) {
            return known;
        }
        let all = self.results(steps);
        let made: FxHashSet<Ground> = all.iter().flatten().copied().collect();
        let missing = self
            .evidence
            .added
            .iter()
            .filter(|(statement, _)| !made.contains(statement));
        let mut distance: usize = missing
            .map(|&(statement, _)| WRONG_TERM * self.store.size(statement))
            .sum();
        for (pair, results) in self.pairs().zip(all) {
            distance += self.distance_of(pair, &results);
        }
        self.distances.insert(steps.clone(), distance);
        distance
    }

    /// The distance, with the length of the steps.
    pub fn burden(&mut self, steps: &Steps) -> usize {
        self.distance(steps) + LEAF * steps.iter().map(Rewrites::cost).sum::<usize>()
    }

    fn distance_of(&mut self, pair: &Pair, results: &[Ground]) -> usize {
        let Some(new) = pair.new else {
            let strays = results
                .iter()
                .filter(|result| !self.wanted.contains(result));
            return strays
                .map(|&result| WRONG_TERM * self.store.size(result))
                .sum();
        };
        // Statements that are much alike may have been paired the wrong way round.
        let is_wanted =
            |result: &Ground| *result == new || *result != pair.old && self.wanted.contains(result);
        let strays = Vec::from_iter(results.iter().copied().filter(|result| !is_wanted(result)));
        let sizes: usize = strays
            .iter()
            .map(|&stray| WRONG_TERM * self.store.size(stray))
            .sum();
        if strays.len() < results.len() {
            return sizes;
        }
        let with_nearest = strays.iter().map(|&own| {
            sizes - WRONG_TERM * self.store.size(own) + self.difference(pair.old, own, new)
        });
        let nearest = with_nearest.min();
        nearest.unwrap_or(2 * WRONG_TERM * self.store.size(new))
    }

    /// The terms that one has and the other lacks, and then the names that are out of order.
    fn difference(&mut self, old: Ground, result: Ground, new: Ground) -> usize {
        let store = &*self.store;
        *self
            .differences
            .entry((old, result, new))
            .or_insert_with(|| {
                let known = variables_in(old, store);
                // New variables may have any names.
                let seen_as = |name: Ground| {
                    Some(name).filter(|own| {
                        !names::is_variable(store.spelling(*own)) || known.contains(own)
                    })
                };
                let [own, other] = [result, new].map(|term| links(term, store, &seen_as));
                let [mine, theirs] = [result, new]
                    .map(|term| Vec::from_iter(names_in(term, store).into_iter().map(seen_as)));
                let runs = capture_diff_slices(Algorithm::Myers, &mine, &theirs);
                let wrong = runs.iter().filter(|run| run.tag() != DiffTag::Equal);
                WRONG_TERM * unshared(&own, &other)
                    + wrong
                        .map(|run| run.old_range().len() + run.new_range().len())
                        .sum::<usize>()
            })
    }

    /// Whether the results are what the pair should give, but for the names of new variables and an order that means nothing.
    pub fn explains(&mut self, pair: &Pair, results: &[Ground]) -> bool {
        let language = self.evidence.grammar.language;
        let new = pair.new.map(|new| essence(new, language, self.store));
        self.distance_of(pair, results) == 0
            || matches!(results, &[only] if Some(essence(only, language, self.store)) == new)
    }

    pub fn is_solved_by(&mut self, steps: &Steps) -> bool {
        let results = self.results(steps);
        let is_made =
            |(statement, _): &(Ground, _)| results.iter().any(|own| own.contains(statement));
        self.evidence.added.iter().all(is_made)
            && self
                .pairs()
                .zip(&results)
                .all(|(pair, own)| self.explains(pair, own))
    }

    /// What the step at this place does.
    pub fn record(&mut self, steps: &[Step], place: usize) -> Record {
        let compiled = self.compiled(&steps[..=place]);
        let mut record = Record::default();
        for pair in self.pairs() {
            let (before, earlier) = self.applied(&compiled[..place], pair.old);
            let (after, matches) = self.applied(&compiled, pair.old);
            let is_added =
                |result: &Ground| self.evidence.added.iter().any(|(own, _)| own == result);
            let adds_one = after
                .iter()
                .any(|result| is_added(result) && !before.contains(result));
            if before != after
                && (adds_one || self.distance_of(pair, &after) < self.distance_of(pair, &before))
            {
                record.helped += 1;
                record
                    .matches
                    .extend(matches.into_iter().skip(earlier.len()));
            }
        }
        record
    }

    /// For each new file, the places of the statements that have the change already.
    ///
    /// A statement that was edited by hand is changed further only if doing so twice is the same as doing it once.
    pub fn settled(&mut self, steps: &[Step], examples: usize) -> Vec<Vec<usize>> {
        let compiled = self.compiled(steps);
        let evidence = self.evidence;
        let mut finished = FxHashSet::default();
        for (pair, results) in evidence.changed.iter().zip(self.results(steps)) {
            if self.explains(pair, &results) {
                finished.extend(pair.new_origin);
            }
        }
        let mut settled = vec![Vec::new(); examples];
        for &(shape, origin, is_old) in &evidence.new_statements {
            let is_open = evidence.progress == Progress::Begun
                && (is_old || !finished.contains(&origin) && self.comes_to_rest(&compiled, shape));
            if !is_open {
                settled[origin.0].push(origin.1);
            }
        }
        settled
    }

    fn comes_to_rest(&mut self, steps: &[Compiled], statement: Ground) -> bool {
        let (once, _) = self.applied(steps, statement);
        once.into_iter()
            .all(|result| self.applied(steps, result).0[..] == [result])
    }
}

/// Each function with the place and the function of each of its arguments, sorted. Literals have no places.
fn links(
    term: Ground,
    store: &Store,
    seen_as: &dyn Fn(Ground) -> Option<Ground>,
) -> Vec<(Ground, usize, Option<Ground>)> {
    let mut links = Vec::new();
    store.for_each_part(term, &mut |part| {
        for (place, &argument) in store.arguments(part).iter().enumerate() {
            let own = seen_as(store.function(argument));
            let is_literal =
                store.spelling(part) == TUPLE || store.spelling(part) == names::NECK && place == 1;
            match (is_literal, store.spelling(argument)) {
                (true, TUPLE | names::NO_BODY) => {}
                (true, _) => links.push((Ground::MAX, 0, own)),
                (false, _) => links.push((store.function(part), place, own)),
            }
        }
    });
    links.sort_unstable();
    links
}
