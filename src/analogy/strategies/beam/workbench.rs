//! What the beam works with: steps, and the store of terms that they make new atoms in.

use std::time::Duration;

use bitvec::vec::BitVec;
use rustc_hash::FxHashMap;

use crate::analogy::budget;
use crate::analogy::space::{Examples, Space, X};
use crate::limits::Meter;
use crate::pattern::{Case, Changes, Ground, Index, Rewriter, Rewrites, Store};
use crate::program::Rules;
use crate::program::sparse::{Gauge, Sparse, atom_set};
use crate::scheme::Term;

/// In a scheme, the variable for the interpretation that has just the chosen atom.
pub(super) const CHOSEN: &str = "?chosen";

/// A head and a body.
pub(in crate::analogy) type Rule<'a> = (Ground, &'a [Ground]);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analogy) enum Step {
    /// A scheme in `X`, the given programs and perhaps one chosen atom.
    Scheme(Term, Option<Ground>),
    Rewrites(Rewrites<Ground>),
}

impl Step {
    pub fn rewrites(&self) -> Option<&Rewrites<Ground>> {
        if let Self::Rewrites(rewrites) = self {
            Some(rewrites)
        } else {
            None
        }
    }
}

/// What a search is after.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::analogy) enum Aim {
    /// The least cost, in the built-in operators.
    Cheapest,
    /// What a reader would mean, with rewrites and defined operators too.
    Likeliest,
}

pub(in crate::analogy) struct Workbench<'a> {
    pub space: &'a Space,
    pub aim: Aim,
    pub store: Store,
    /// The size of a guess's value, which keeps it about as small as the examples.
    largest: usize,
    /// How many times as large as the inputs the outputs are, and at least 1.
    growth: f64,
    /// The terms that stand inside some atom of the alphabet.
    pub(super) nested: BitVec,
}

impl<'a> Workbench<'a> {
    /// For steps that will be applied to the examples, and perhaps to one more program.
    pub fn new(space: &'a Space, aim: Aim, examples: &Examples, carried: Option<&Rules>) -> Self {
        /// The work for each atom.
        const TAKING_APART: usize = 8;
        let size = examples.size + carried.map_or(0, Rules::occurrences);
        let looks_inside = aim == Aim::Likeliest && !space.levels.is_empty();
        let store = if looks_inside {
            space.spend(TAKING_APART * space.n);
            Store::new(&space.alphabet)
        } else {
            Store::flat(&space.alphabet)
        };
        let nested = atom_set(
            store.len(),
            (0..store.len() as Ground)
                .flat_map(|term| store.parts(term))
                .copied(),
        );
        let largest = (0..space.n as Ground)
            .map(|atom| store.size(atom))
            .max()
            .unwrap_or(1);
        let [inputs, outputs] = [&examples.inputs, &examples.outputs]
            .map(|all| all.iter().map(Rules::occurrences).sum::<usize>());
        Self {
            space,
            aim,
            store,
            largest: budget::guess_size((size + space.n) * largest),
            growth: outputs.max(inputs) as f64 / inputs.max(1) as f64,
            nested,
        }
    }

    /// For one step. It has no clock, since a step that was chosen must be taken.
    pub(super) fn meter(&self) -> Meter {
        self.space.meter.on_credit().capped(self.largest)
    }

    /// Whether a rewrite can be used that no built-in operator spells.
    pub(super) fn has_rewrites(&self) -> bool {
        self.aim == Aim::Likeliest && !self.space.levels.is_empty()
    }

    /// Whether a rewrite may join several rules, or look one up. Among shapes, two rules fit together only by chance.
    pub(super) fn may_look_around(&self) -> bool {
        self.has_rewrites() && !self.space.is_of_shapes
    }

    /// What the rewrites do to the sample that a rewriter is `set_up` for.
    pub(super) fn sampled_changes(
        &mut self,
        rewrites: &Rewrites<Ground>,
        (rules, index): (&Sparse, &Index),
        set_up: fn(Rewriter) -> Rewriter,
    ) -> Option<Changes> {
        /// A rewrite that needs more applies in so many ways that nobody meant it.
        const MOST_WORK: Duration = Duration::from_millis(50);
        let meter = self.meter().at_most(MOST_WORK);
        let rewriter = Rewriter::new(
            &mut self.store,
            rules,
            index,
            Gauge::new("rewrite", &meter, 0),
        );
        set_up(rewriter).changes(rewrites).ok()
    }

    /// What the rewrites do to a sample of the rules, case by case.
    pub(super) fn changes_with_cases(
        &mut self,
        rewrites: &Rewrites<Ground>,
        (rules, index): (&Sparse, &Index),
    ) -> Option<Changes> {
        /// More than a proposal is judged on, since the few cases that differ are what matters.
        const SAMPLE: usize = 4096;
        let mut changes = self.sampled_changes(rewrites, (rules, index), |rewriter| {
            rewriter.sampling(SAMPLE).with_cases()
        })?;
        let made = Vec::from_iter(changes.made.rules());
        let changes_nothing = |case: &Case| match made[case.made.clone()] {
            [] => changes.removed.binary_search(&case.rule).is_err(),
            [only] => only == rules.rule(case.rule as usize),
            _ => false,
        };
        changes
            .cases
            .as_mut()?
            .retain(|case| !changes_nothing(case));
        Some(changes)
    }

    pub fn apply(&mut self, step: &Step, rules: &Sparse, index: Option<&Index>) -> Option<Sparse> {
        match (step, index) {
            (Step::Scheme(scheme, chosen), _) => {
                Algebra::new(self, rules).value(scheme, *chosen, &self.meter())
            }
            (Step::Rewrites(rewrites), Some(index)) => {
                let meter = self.meter();
                let rewriter = Rewriter::new(
                    &mut self.store,
                    rules,
                    index,
                    Gauge::new("rewrite", &meter, 0),
                );
                Some(rewriter.changes(rewrites).ok()?.applied_to(rules))
            }
            (Step::Rewrites(_), None) => {
                self.apply(step, rules, Some(&Index::new(rules, &self.store)))
            }
        }
    }

    /// The names in the rules, as a set.
    pub fn names(&self, rules: &Sparse) -> BitVec {
        let mut names = BitVec::repeat(false, self.store.len());
        for atom in rules.atoms() {
            self.store
                .for_each_name(atom, &mut |name| names.set(name as usize, true));
        }
        names
    }

    /// The names that it takes to write the rule out.
    pub fn size(&self, (head, body): Rule) -> usize {
        body.iter()
            .chain([&head])
            .map(|&atom| self.store.size(atom))
            .sum()
    }

    /// The distinct names in the rule, sorted.
    pub fn names_of(&self, (head, body): Rule) -> Vec<Ground> {
        let mut names = Vec::new();
        for &atom in body.iter().chain([&head]) {
            self.store.for_each_name(atom, &mut |name| names.push(name));
        }
        names.sort_unstable();
        names.dedup();
        names
    }
}

/// Evaluates schemes at one program, whose atoms may be new ones. Shared parts are evaluated once.
pub(super) struct Algebra<'a> {
    space: &'a Space,
    /// A value may have so many atom occurrences.
    largest: usize,
    /// The store's number for each atom after the alphabet's.
    new_atoms: Vec<Ground>,
    x: Rules,
    known: FxHashMap<Term, Option<Rules>>,
}

impl<'a> Algebra<'a> {
    pub fn new(bench: &Workbench<'a>, rules: &Sparse) -> Self {
        let space = bench.space;
        let mut new_atoms: Vec<Ground> = rules
            .atoms()
            .filter(|&atom| atom as usize >= space.n)
            .collect();
        new_atoms.sort_unstable();
        new_atoms.dedup();
        let place = |atom: Ground| {
            new_atoms
                .binary_search(&atom)
                .map_or(atom, |place| (space.n + place) as Ground)
        };
        let expected = bench.growth * rules.occurrences() as f64;
        let x = Rules::new(rules.mapped(place), space.n + new_atoms.len());
        Self {
            space,
            largest: budget::guess_size(2 * expected as usize + space.n),
            new_atoms,
            x,
            known: FxHashMap::default(),
        }
    }

    pub fn value(
        &mut self,
        scheme: &Term,
        chosen: Option<Ground>,
        meter: &Meter,
    ) -> Option<Sparse> {
        let rules = self
            .rules(scheme, chosen, &meter.capped(self.largest))?
            .sparse();
        let known = self.space.n;
        Some(rules.mapped(|atom| {
            (atom as usize)
                .checked_sub(known)
                .map_or(atom, |place| self.new_atoms[place])
        }))
    }

    fn rules(&mut self, scheme: &Term, chosen: Option<Ground>, meter: &Meter) -> Option<Rules> {
        let n = self.space.n + self.new_atoms.len();
        let Some(op) = scheme.operator() else {
            return match &**scheme.variable()? {
                X => Some(self.x.clone()),
                CHOSEN => Some(Rules::new(
                    Sparse::facts(chosen.filter(|&atom| (atom as usize) < self.space.n)),
                    n,
                )),
                _ => self
                    .space
                    .given_named(scheme)
                    .map(|rules| Rules::new((*rules.sparse()).clone(), n)),
            };
        };
        if let Some(known) = self.known.get(scheme) {
            return known.clone();
        }
        let arguments: Vec<Rules> = scheme
            .arguments()
            .iter()
            .map(|part| self.rules(part, chosen, meter))
            .collect::<Option<_>>()?;
        let value = Rules::apply(op, n, &arguments.iter().collect::<Vec<_>>(), meter).ok();
        if chosen.is_none() && op.arity() == 1 {
            self.known.insert(scheme.clone(), value.clone());
        }
        value
    }
}
