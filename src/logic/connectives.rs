//! Joining formulas, and taking them apart again.

use std::ops::Not;

use rustc_hash::FxHashSet;

use super::{Id, Logic, Node};

/// A way to make one formula of two. On two memberships, it makes a set of two others.
pub(crate) type Connective = fn(&mut Logic, Id, Id) -> Id;

impl Logic {
    pub fn and(&mut self, a: Id, b: Id) -> Id {
        self.make(Node::And(a, b))
    }

    pub fn or(&mut self, a: Id, b: Id) -> Id {
        !self.and(!a, !b)
    }

    pub fn implies(&mut self, a: Id, b: Id) -> Id {
        !self.and(a, !b)
    }

    pub fn all(&mut self, formulas: &[Id]) -> Id {
        let and = |whole, &part| self.and(whole, part);
        formulas.iter().fold(Id::TRUE, and)
    }

    /// The formulas that it is the conjunction of, each once and from left to right.
    pub fn conjuncts(&self, formula: Id) -> Vec<Id> {
        let mut found = Vec::new();
        let mut waiting = vec![formula];
        while let Some(next) = waiting.pop() {
            match self.node(next) {
                Node::And(a, b) if !next.is_negated() => waiting.extend([b, a]),
                _ if next == Id::TRUE || found.contains(&next) => {}
                _ => found.push(next),
            }
        }
        found
    }

    pub fn disjuncts(&self, formula: Id) -> Vec<Id> {
        self.conjuncts(!formula).into_iter().map(Id::not).collect()
    }

    /// The clauses that tie a formula to its parts. Any formula but `and` and `iff` is a plain proposition.
    pub fn meaning_of(&self, whole: Id) -> Vec<Vec<Id>> {
        match self.node(whole) {
            Node::And(a, b) => vec![vec![!whole, a], vec![!whole, b], vec![whole, !a, !b]],
            Node::Iff(a, b) => vec![
                vec![!whole, !a, b],
                vec![!whole, a, !b],
                vec![whole, a, b],
                vec![whole, !a, !b],
            ],
            _ => Vec::new(),
        }
    }

    /// Each distinct part, parents first, without those beneath a part at which `stops`.
    pub fn parts(&self, id: Id, stops: impl Fn(Id) -> bool) -> Vec<Id> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![id];
        while let Some(id) = waiting.pop() {
            if seen.insert(id) {
                found.push(id);
                if !stops(id) {
                    let first = waiting.len();
                    waiting.extend(self.node(id).children());
                    waiting[first..].reverse();
                }
            }
        }
        self.charge(found.len());
        found
    }
}
