//! What is known of each class: its values in sample worlds, its sorts and its cheapest term.
//!
//! The values steer the search and catch false laws. They never justify a step.

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use egg::{DidMerge, Id, Language};
use smallvec::SmallVec;

use super::language::{Head, Node};
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::program::Rules;
use crate::refute::World;
use crate::scheme::{Statement, Term};

pub(super) type Graph = egg::EGraph<Node, Analysis>;

/// Values for variables that meet the hypotheses.
pub(crate) struct Samples {
    pub variables: Vec<Arc<str>>,
    pub worlds: Vec<World>,
    /// Has a small size limit. A value that passes it is unknown.
    pub meter: Meter,
    /// The values of terms with a defined operator on top, which can take a hundred times as long as others.
    dear: Mutex<FxHashMap<(Term, usize), Option<Rules>>>,
}

/// Keeps those values under about 20 MB.
const MOST_KEPT: usize = 100_000;

impl Samples {
    pub fn new(variables: Vec<Arc<str>>, worlds: Vec<World>, meter: Meter) -> Self {
        Self {
            variables,
            worlds,
            meter,
            dear: Mutex::default(),
        }
    }

    pub fn leaf(&self, leaf: &Term, world: usize) -> Option<Rules> {
        let world = &self.worlds[world];
        match leaf.variable() {
            Some(name) => self
                .variables
                .binary_search(name)
                .ok()
                .map(|index| world.values[index].clone()),
            None => leaf
                .value(&world.alphabet, &self.meter)
                .ok()
                .map(|program| program.rules),
        }
    }

    #[inline]
    pub fn apply(&self, op: Operator, world: usize, arguments: &[&Rules]) -> Option<Rules> {
        Rules::apply(
            op,
            self.worlds[world].alphabet.len(),
            arguments,
            &self.meter,
        )
        .ok()
    }

    pub fn value(&self, term: &Term, world: usize) -> Option<Rules> {
        let Some(op) = term.operator() else {
            return self.leaf(term, world);
        };
        let work_out = || {
            self.apply_to(
                op,
                world,
                term.arguments()
                    .iter()
                    .map(|argument| self.value(argument, world)),
            )
        };
        if !op.is_defined() {
            return work_out();
        }
        let key = (term.clone(), world);
        let dear = || self.dear.lock().unwrap_or_else(PoisonError::into_inner);
        let known = dear().get(&key).cloned();
        known.unwrap_or_else(|| {
            let value = work_out();
            let mut dear = dear();
            if dear.len() < MOST_KEPT {
                dear.insert(key, value.clone());
            }
            value
        })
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

    /// Whether no sample refutes the statement.
    pub fn allow_statement(&self, Statement { predicate, terms }: &Statement) -> bool {
        (0..self.worlds.len()).all(|world| {
            let Some(values) = terms
                .iter()
                .map(|term| self.value(term, world))
                .collect::<Option<SmallVec<[Rules; 2]>>>()
            else {
                return true;
            };
            let values: SmallVec<[&Rules; 2]> = values.iter().collect();
            Rules::satisfy(
                *predicate,
                self.worlds[world].alphabet.len(),
                &values,
                &self.meter,
            )
            .unwrap_or(true)
        })
    }

    /// False only if the values are known and break the predicate.
    #[inline]
    pub fn allow(
        &self,
        predicate: Predicate,
        world: usize,
        left: Option<&Rules>,
        right: Option<&Rules>,
    ) -> bool {
        let (Some(left), Some(right)) = (left, right) else {
            return true;
        };
        Rules::satisfy(
            predicate,
            self.worlds[world].alphabet.len(),
            &[left, right],
            &self.meter,
        )
        .unwrap_or(true)
    }

    pub(super) fn allow_all(
        &self,
        predicate: Predicate,
        left: &[Option<Rules>],
        right: &[Option<Rules>],
    ) -> bool {
        left.iter()
            .zip(right)
            .enumerate()
            .all(|(world, (left, right))| {
                self.allow(predicate, world, left.as_ref(), right.as_ref())
            })
    }
}

pub(super) struct Analysis {
    pub samples: Rc<Samples>,
}

#[derive(Clone, Debug)]
pub(super) struct Class {
    pub values: Rc<[Option<Rules>]>,
    pub fingerprint: u64,
    /// The sorts that no sample rules out, in the order of [`Predicate::SORTS`].
    pub plausible: [bool; 4],
    /// The derivation of each sort that is proved.
    pub proved: [Option<usize>; 4],
    /// The cost and `Id` of the cheapest term, the oldest among equals.
    pub best: (usize, Id),
    /// A literal or `0`.
    pub literal: Option<Id>,
    /// The cost and `Id` of the normal form, once it has been asked for.
    pub normal: Option<(usize, Id)>,
}

pub(super) fn fingerprint(values: &[Option<Rules>]) -> u64 {
    rustc_hash::FxBuildHasher.hash_one(values)
}

impl egg::Analysis<Node> for Analysis {
    type Data = Class;

    fn make(graph: &mut Graph, node: &Node, id: Id) -> Class {
        let samples = &graph.analysis.samples;
        let children: SmallVec<[&Class; 2]> = node
            .children()
            .iter()
            .map(|&child| &graph[child].data)
            .collect();
        let value = |world: usize| match (&node.head, &children[..]) {
            (Head::Leaf(leaf), _) => samples.leaf(leaf, world),
            (Head::Apply(op), []) => samples.apply(*op, world, &[]),
            (Head::Apply(op), [_, _, _]) => samples.apply_to(
                *op,
                world,
                children.iter().map(|child| child.values[world].clone()),
            ),
            (Head::Apply(op), [left, .., right] | [left @ right]) => samples.apply(
                *op,
                world,
                &[left.values[world].as_ref()?, right.values[world].as_ref()?],
            ),
        };
        let values: Rc<[_]> = (0..samples.worlds.len()).map(value).collect();
        let is_literal = match &node.head {
            Head::Leaf(leaf) => leaf.variable().is_none(),
            Head::Apply(op) => *op == Operator::Empty,
        };
        Class {
            fingerprint: fingerprint(&values),
            plausible: Predicate::SORTS.map(|sort| samples.allow_all(sort, &values, &values)),
            proved: [None; 4],
            // The engine, which knows the cost of each term, fills this in.
            best: (usize::MAX, id),
            literal: is_literal.then_some(id),
            normal: None,
            values,
        }
    }

    /// No part of a class is computed from its children again, so parents need not hear of a merge.
    fn merge(&mut self, kept: &mut Class, other: Class) -> DidMerge {
        kept.proved = std::array::from_fn(|sort| kept.proved[sort].or(other.proved[sort]));
        kept.best = kept.best.min(other.best);
        kept.literal = kept.literal.or(other.literal);
        kept.normal = kept.normal.into_iter().chain(other.normal).min();
        DidMerge(false, false)
    }
}
