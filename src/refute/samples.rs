//! A fixed set of worlds, and what is true in them.
//!
//! Searches ask the samples before they try a proof, since nearly every false statement fails in one. A value that
//! would be too large or too dear is *unknown*, and says nothing either way.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::World;
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::program::Rules;
use crate::scheme::{Statement, Term};

/// Keeps the remembered values under about 20 MB.
const MOST_REMEMBERED: usize = 100_000;

/// For a term and the number of a world.
type Memory = FxHashMap<(Term, usize), Option<Rules>>;

pub(crate) struct Samples {
    /// Sorted, as the values of a world are.
    pub variables: Vec<Arc<str>>,
    pub worlds: Vec<World>,
    /// Has a small size limit. A value that passes it is unknown.
    pub meter: Meter,
    /// The values of terms with a defined operator on top, which can take a hundred times as long as others.
    remembered: Mutex<Memory>,
}

impl Samples {
    pub fn new(variables: Vec<Arc<str>>, worlds: Vec<World>, meter: Meter) -> Self {
        Self {
            variables,
            worlds,
            meter,
            remembered: Mutex::default(),
        }
    }

    /// Whether the statement is true in this world, if that is known.
    pub fn truth(&self, statement: &Statement, world: usize) -> Option<bool> {
        let mut values = SmallVec::<[Rules; 2]>::new();
        for term in &statement.terms {
            values.push(self.value(term, world)?);
        }
        let values: SmallVec<[&Rules; 2]> = values.iter().collect();
        self.truth_of_values(statement.predicate, world, &values)
    }

    /// The same for a caller that has the terms' values.
    #[inline]
    pub fn truth_of_values(
        &self,
        predicate: Predicate,
        world: usize,
        values: &[&Rules],
    ) -> Option<bool> {
        let atoms = self.worlds[world].alphabet.len();
        Rules::satisfy(predicate, atoms, values, &self.meter).ok()
    }

    /// Whether no sample refutes the statement.
    pub fn allow(&self, statement: &Statement) -> bool {
        (0..self.worlds.len()).all(|world| self.truth(statement, world) != Some(false))
    }

    /// False only if both values are known and break the predicate.
    #[inline]
    pub fn allow_values(
        &self,
        predicate: Predicate,
        world: usize,
        left: Option<&Rules>,
        right: Option<&Rules>,
    ) -> bool {
        let (Some(left), Some(right)) = (left, right) else {
            return true;
        };
        self.truth_of_values(predicate, world, &[left, right]) != Some(false)
    }

    /// [`Self::allow_values`] in each world.
    pub fn allow_rows(
        &self,
        predicate: Predicate,
        left: &[Option<Rules>],
        right: &[Option<Rules>],
    ) -> bool {
        (0..left.len()).all(|world| {
            self.allow_values(
                predicate,
                world,
                left[world].as_ref(),
                right[world].as_ref(),
            )
        })
    }

    /// The term's value in each world, if all are known.
    pub fn row(&self, term: &Term) -> Option<Vec<Rules>> {
        let mut row = Vec::with_capacity(self.worlds.len());
        for world in 0..self.worlds.len() {
            row.push(self.value(term, world)?);
        }
        Some(row)
    }

    pub fn value(&self, term: &Term, world: usize) -> Option<Rules> {
        let Some(op) = term.operator() else {
            return self.leaf(term, world);
        };
        let arguments = term
            .arguments()
            .iter()
            .map(|argument| self.value(argument, world));
        if !op.is_defined() {
            return self.apply_to(op, world, arguments);
        }

        let key = (term.clone(), world);
        if let Some(known) = self.memory().get(&key) {
            return known.clone();
        }
        let value = self.apply_to(op, world, arguments);
        let mut memory = self.memory();
        if memory.len() < MOST_REMEMBERED {
            memory.insert(key, value.clone());
        }
        value
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.remembered
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The value of a variable or a literal.
    pub fn leaf(&self, leaf: &Term, world: usize) -> Option<Rules> {
        let world = &self.worlds[world];
        match leaf.variable() {
            Some(name) => {
                let place = self.variables.binary_search(name).ok()?;
                Some(world.values[place].clone())
            }
            None => Some(leaf.value(&world.alphabet, &self.meter).ok()?.rules),
        }
    }

    #[inline]
    pub fn apply(&self, op: Operator, world: usize, arguments: &[&Rules]) -> Option<Rules> {
        let atoms = self.worlds[world].alphabet.len();
        Rules::apply(op, atoms, arguments, &self.meter).ok()
    }

    /// `None` as soon as the value of an argument is unknown.
    #[inline]
    pub fn apply_to(
        &self,
        op: Operator,
        world: usize,
        mut values: impl Iterator<Item = Option<Rules>>,
    ) -> Option<Rules> {
        let Some(first) = values.next() else {
            return self.apply(op, world, &[]);
        };
        let first = first?;
        let Some(second) = values.next() else {
            return self.apply(op, world, &[&first]);
        };
        let second = second?;
        let Some(third) = values.next() else {
            return self.apply(op, world, &[&first, &second]);
        };
        self.apply(op, world, &[&first, &second, &third?])
    }
}
