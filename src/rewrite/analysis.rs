//! What is known of each class: its values in sample worlds, its sorts and its cheapest term.
//!
//! The values steer the search and catch false laws. They never justify a step.

use std::hash::BuildHasher;
use std::rc::Rc;

use egg::{DidMerge, Id, Language};
use smallvec::SmallVec;

use super::language::{ENode, Head};

use crate::operator::{Operator, Predicate};
use crate::program::Rules;
use crate::refute::Samples;

pub(super) type Graph = egg::EGraph<ENode, Analysis>;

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

impl egg::Analysis<ENode> for Analysis {
    type Data = Class;

    fn make(graph: &mut Graph, node: &ENode, id: Id) -> Class {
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
            plausible: Predicate::SORTS.map(|sort| samples.allow_rows(sort, &values, &values)),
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
