//! Sets of atoms as sorted slices.

use std::cmp::Ordering;

use super::Atom;
use crate::operator::Operator;

/// The order of bodies within a head: by size, then by atoms.
pub(crate) fn order(a: &[Atom], b: &[Atom]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.cmp(b))
}

pub(crate) fn is_subset(a: &[Atom], b: &[Atom]) -> bool {
    a.len() <= b.len() && a.iter().all(|atom| b.binary_search(atom).is_ok())
}

pub(crate) fn are_disjoint(a: &[Atom], b: &[Atom]) -> bool {
    a.iter().all(|atom| b.binary_search(atom).is_err())
}

/// A set operation, as the regions of a Venn diagram that it keeps.
#[derive(Clone, Copy)]
pub(crate) struct Regions {
    left_only: bool,
    both: bool,
    right_only: bool,
}

impl Regions {
    pub const UNION: Self = Self {
        left_only: true,
        both: true,
        right_only: true,
    };
    pub const DIFFERENCE: Self = Self {
        left_only: true,
        both: false,
        right_only: false,
    };

    /// What the operator does to sets of rules, or to bodies. Any other operator gives the union.
    pub fn of(op: Operator) -> Self {
        match op {
            Operator::Intersection | Operator::BodyIntersection => Self {
                left_only: false,
                both: true,
                right_only: false,
            },
            Operator::Difference | Operator::BodyDifference => Self::DIFFERENCE,
            Operator::SymmetricDifference | Operator::BodySymmetricDifference => Self {
                both: false,
                ..Self::UNION
            },
            _ => Self::UNION,
        }
    }

    pub fn keeps(self, in_left: bool, in_right: bool) -> bool {
        match (in_left, in_right) {
            (true, true) => self.both,
            (true, false) => self.left_only,
            (false, true) => self.right_only,
            (false, false) => false,
        }
    }

    /// Walks two sorted sequences together and emits the items that are kept.
    pub fn merge_by<T>(
        self,
        left: impl Iterator<Item = T>,
        right: impl Iterator<Item = T>,
        compare: impl Fn(&T, &T) -> Ordering,
        mut emit: impl FnMut(T),
    ) {
        let mut right = right.peekable();
        for item in left {
            while let Some(other) = right.next_if(|other| compare(other, &item).is_lt()) {
                if self.right_only {
                    emit(other);
                }
            }
            let shared = right
                .next_if(|other| compare(other, &item).is_eq())
                .is_some();
            if self.keeps(true, shared) {
                emit(item);
            }
        }
        if self.right_only {
            right.for_each(emit);
        }
    }

    pub fn merge_into(self, left: &[Atom], right: &[Atom], out: &mut Vec<Atom>) {
        self.merge_by(left.iter(), right.iter(), Ord::cmp, |&atom| out.push(atom));
    }

    pub fn merge(self, left: &[Atom], right: &[Atom]) -> Vec<Atom> {
        let mut out = Vec::new();
        self.merge_into(left, right, &mut out);
        out
    }
}
