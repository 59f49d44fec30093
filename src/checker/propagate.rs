//! Unit propagation over formulas.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Id, Logic};

pub(super) struct Clauses<'a> {
    logic: &'a Logic,
    clauses: Vec<Vec<Id>>,
    /// For each formula, the clauses that have it.
    users: FxHashMap<Id, Vec<usize>>,
    /// The formulas whose connectives have their clauses.
    defined: FxHashSet<Id>,
    /// What follows from the clauses alone, and whether a contradiction does.
    known: FxHashSet<Id>,
    is_contradictory: bool,
}

impl<'a> Clauses<'a> {
    pub fn new(logic: &'a Logic) -> Self {
        let known = FxHashSet::from_iter([Id::TRUE]);
        Self {
            logic,
            clauses: Vec::new(),
            users: FxHashMap::default(),
            defined: FxHashSet::default(),
            known,
            is_contradictory: false,
        }
    }

    /// Adds the clause, and those that say what its connectives mean.
    pub fn add(&mut self, clause: Vec<Id>) {
        let mut waiting = vec![clause];
        while let Some(mut clause) = waiting.pop() {
            clause.sort_unstable();
            clause.dedup();
            for &formula in &clause {
                self.users
                    .entry(formula)
                    .or_default()
                    .push(self.clauses.len());
                let whole = formula.unsigned();
                if self.defined.insert(whole) {
                    waiting.extend(self.logic.meaning_of(whole));
                }
            }
            self.clauses.push(clause);
            self.is_contradictory |= self.propagate(vec![self.clauses.len() - 1], &mut Vec::new());
        }
    }

    /// Looks at these clauses and at all that they affect. Says whether one became false.
    fn propagate(&mut self, mut waiting: Vec<usize>, learnt: &mut Vec<Id>) -> bool {
        while let Some(number) = waiting.pop() {
            let mut open = self.clauses[number]
                .iter()
                .filter(|&&formula| !self.known.contains(&!formula));
            match (open.next().copied(), open.next()) {
                (None, _) => return true,
                (Some(only), None) if self.known.insert(only) => {
                    learnt.push(only);
                    waiting.extend(self.users.get(&!only).into_iter().flatten());
                }
                _ => {}
            }
        }
        false
    }

    /// Whether denying the clause leads to a contradiction.
    pub fn imply(&mut self, clause: &[Id]) -> bool {
        if self.is_contradictory || clause.iter().any(|formula| self.known.contains(formula)) {
            return true;
        }
        let mut supposed: Vec<Id> = clause
            .iter()
            .map(|&formula| !formula)
            .filter(|&denied| self.known.insert(denied))
            .collect();
        let affected = clause
            .iter()
            .filter_map(|formula| self.users.get(formula))
            .flatten()
            .copied()
            .collect();
        let is_implied = self.propagate(affected, &mut supposed);
        for formula in &supposed {
            self.known.remove(formula);
        }
        is_implied
    }
}
