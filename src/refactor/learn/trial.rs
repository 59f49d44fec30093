//! Trying steps on the examples' statements, just as they would be made in a file.

use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::Progress;
use super::difference::{WRONG_TERM, difference};
use super::pairs::{Evidence, NewStatement, Origin, Pair};
use super::variables::essence;
use crate::limits::Meter;
use crate::order::distinct;
use crate::pattern::{Ground, Rewrites, Store, Terms, Values};
use crate::refactor::apply::{Applier, Compiled};
use crate::refactor::steps::{self, Name, names_of};
use crate::refactor::terms::{names_in, variables_in};
use crate::shape::names::Variable;

pub(super) type Step = Rewrites<Name>;
pub(super) type Steps = Vec<Step>;

/// Each name and variable of a step must save 1 in distance. So much more must a step, and a variable that it writes
/// into the files, which is a guess where it could have been matched.
const STEP: usize = 4;
const OWN_VARIABLE: usize = 4;

pub(super) struct Trial<'a> {
    pub evidence: &'a Evidence,
    pub store: &'a mut Store,
    /// The work is charged to it, but a step that was found is tried to the end, within the `unhurried` one.
    meter: &'a Meter,
    unhurried: Meter,
    /// All that the new files have.
    wanted: FxHashSet<Ground>,
    /// Those of each pair's old statement, sorted.
    names: Vec<Vec<Ground>>,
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
    /// How many of them it only gives back the form that an earlier step took from them.
    pub restored: usize,
    /// How many it takes further away.
    pub harmed: usize,
}

impl Record {
    /// How often the step was seen at work.
    pub fn cases(&self) -> usize {
        self.helped.max(self.matches.len())
    }
}

impl<'a> Trial<'a> {
    pub fn new(evidence: &'a Evidence, store: &'a mut Store, meter: &'a Meter) -> Self {
        let pairs = evidence.pairs();
        Self {
            names: pairs
                .map(|pair| distinct(names_in(pair.old, store)))
                .collect(),
            evidence,
            store,
            meter,
            unhurried: meter.unhurried(),
            wanted: evidence
                .new_statements
                .iter()
                .map(|statement| statement.shape)
                .collect(),
            differences: FxHashMap::default(),
            distances: FxHashMap::default(),
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = &'a Pair> + use<'a> {
        self.evidence.pairs()
    }

    fn compiled(&mut self, steps: &[Step]) -> Vec<Compiled> {
        Compiled::all(
            &Vec::from_iter(steps.iter().cloned().map(steps::Step::Rewrites)),
            self.store,
        )
    }

    /// A statement on which the steps fail counts as one that they leave alone.
    fn applied(&mut self, steps: &[Compiled], statement: Ground) -> (Terms, Vec<Values>) {
        /// What it takes to try the steps on one name of a statement, and to compare the result.
        const PER_NAME: Duration = Duration::from_nanos(150);
        self.meter
            .charge(PER_NAME.saturating_mul((self.store.size(statement) * steps.len()) as u32));
        let mut applier = Applier::new(self.store, &self.evidence.grammar, &self.unhurried);
        applier.matches = Some(Vec::new());
        let results = applier
            .apply(steps, statement)
            .unwrap_or(smallvec![statement]);
        (results, applier.matches.unwrap_or_default())
    }

    /// For each of the [`Self::pairs`], whether it has all the names that some step needs. No other is changed.
    fn touched_by(&mut self, steps: &[Step]) -> Vec<bool> {
        let mut is_touched = vec![false; self.names.len()];
        for rewrite in steps.iter().flat_map(|step| &step.list) {
            let needed = Vec::from_iter(
                names_of(&rewrite.left)
                    .into_iter()
                    .map(|name| self.store.name(name)),
            );
            for (is_touched, names) in is_touched.iter_mut().zip(&self.names) {
                *is_touched |= needed.iter().all(|name| names.binary_search(name).is_ok());
            }
        }
        is_touched
    }

    /// What the steps make of the old statement of each of the [`Self::pairs`].
    pub fn results(&mut self, steps: &[Step]) -> Vec<Terms> {
        let compiled = self.compiled(steps);
        let pairs = self.pairs().zip(self.touched_by(steps));
        let results = pairs.map(|(pair, is_touched)| {
            if is_touched {
                self.applied(&compiled, pair.old).0
            } else {
                smallvec![pair.old]
            }
        });
        results.collect()
    }

    /// The statements that the examples add, and the results lack.
    pub fn not_added(
        &self,
        results: &[Terms],
    ) -> impl Iterator<Item = &'a (Ground, Origin)> + use<'a> {
        let made: FxHashSet<Ground> = results.iter().flatten().copied().collect();
        self.evidence
            .added
            .iter()
            .filter(move |(statement, _)| !made.contains(statement))
    }

    /// How far the results are from the new files.
    pub fn distance(&mut self, steps: &Steps) -> usize {
        if let Some(&known) = self.distances.get(steps) {
            return known;
        }
        let all = self.results(steps);
        let missing = self.not_added(&all);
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
        let rewrites = steps.iter().flat_map(|step| &step.list);
        let written = rewrites.flat_map(|rewrite| names_of(&rewrite.right));
        let variables = written.filter(|name| Variable::of(name).is_some()).count();
        let leaves: usize = steps.iter().map(Rewrites::cost).sum();
        self.distance(steps) + leaves + STEP * steps.len() + OWN_VARIABLE * variables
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

    fn difference(&mut self, old: Ground, result: Ground, new: Ground) -> usize {
        let known = self.differences.entry((old, result, new));
        *known.or_insert_with(|| difference(old, [result, new], self.store))
    }

    /// Whether the results are what the pair should give, but for the names of new variables and an order that means nothing.
    pub fn explains(&mut self, pair: &Pair, results: &[Ground]) -> bool {
        let language = self.evidence.grammar.language;
        let known = variables_in(pair.old, self.store);
        let new = pair
            .new
            .map(|new| essence(new, &known, language, self.store));
        self.distance_of(pair, results) == 0
            || matches!(results, &[only] if Some(essence(only, &known, language, self.store)) == new)
    }

    /// Whether the change is only begun, and the steps take the pair's new statement to where they take its old one.
    pub fn is_half_done(&mut self, pair: &Pair, results: &[Ground], steps: &[Step]) -> bool {
        if self.evidence.progress != Progress::Begun || results.is_empty() {
            return false;
        }
        let compiled = self.compiled(steps);
        pair.new
            .is_some_and(|new| self.applied(&compiled, new).0[..] == *results)
    }

    pub fn explains_all(&mut self, results: &[Terms]) -> bool {
        self.pairs()
            .zip(results)
            .all(|(pair, own)| self.explains(pair, own))
    }

    /// What the step at this place does.
    pub fn record(&mut self, steps: &[Step], place: usize) -> Record {
        let compiled = self.compiled(&steps[..=place]);
        let mut record = Record::default();
        let mut still_to_add: FxHashSet<Ground> =
            self.evidence.added.iter().map(|&(own, _)| own).collect();
        let pairs = self.pairs().zip(self.touched_by(&steps[..=place]));
        for (pair, _) in pairs.filter(|&(_, is_touched)| is_touched) {
            let (before, earlier) = self.applied(&compiled[..place], pair.old);
            let (after, matches) = self.applied(&compiled, pair.old);
            // A new statement is one case, however many old ones give it.
            let mut adds_one = false;
            for result in after.iter().filter(|result| !before.contains(result)) {
                adds_one |= still_to_add.remove(result);
            }
            let [earlier_distance, distance] =
                [&before, &after].map(|own| self.distance_of(pair, own));
            if adds_one || distance < earlier_distance {
                record.helped += 1;
                record.restored += usize::from(after[..] == [pair.old]);
                record
                    .matches
                    .extend(matches.into_iter().skip(earlier.len()));
            } else if distance > earlier_distance {
                record.harmed += 1;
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
        for &NewStatement {
            shape,
            origin,
            is_old,
        } in &evidence.new_statements
        {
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
