//! Cutting the terms of one cost into pieces of work for the threads.

use rayon::prelude::*;

use crate::operator::Operator;

/// An operator on entries of the bank. A unary one has its argument twice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Combination(pub Operator, pub u32, pub u32);

/// Some left arguments with all their right ones: a piece of work for one thread.
pub(super) struct Batch<'a> {
    op: Operator,
    left: &'a [u32],
    /// Empty for a unary operator.
    right: &'a [u32],
    /// For a commutative operator on one level, whose pairs are needed in one order only.
    ordered: bool,
}

impl Batch<'_> {
    fn size(&self) -> usize {
        self.left.len() * self.right.len().max(1)
    }

    pub fn for_each_combination(&self, mut visit: impl FnMut(Combination)) {
        for left in self.left {
            let rights = if self.right.is_empty() {
                std::slice::from_ref(left)
            } else {
                self.right
            };
            for &right in rights
                .iter()
                .filter(|&right| !self.ordered || left <= right)
            {
                visit(Combination(self.op, *left, right));
            }
        }
    }
}

/// The terms in one batch, which take far longer than handing it to a thread does.
const BATCH_SIZE: usize = 1024;
/// Less work than this is done before a second thread would have started.
const WORTH_THREADS: usize = 8 * BATCH_SIZE;

pub(super) fn run<T: Send>(batches: &[Batch], work: impl Fn(&Batch) -> T + Send + Sync) -> Vec<T> {
    if batches.iter().map(Batch::size).sum::<usize>() < WORTH_THREADS {
        batches.iter().map(work).collect()
    } else {
        batches.par_iter().map(work).collect()
    }
}

/// The operands that one operator can take for one split of a cost.
pub(super) struct Operands {
    pub op: Operator,
    pub left: Vec<u32>,
    pub right: Vec<u32>,
    pub ordered: bool,
}

pub(super) fn batches(all: &[Operands]) -> Vec<Batch<'_>> {
    let mut batches = Vec::new();
    for Operands {
        op,
        left,
        right,
        ordered,
    } in all
    {
        let rights: Vec<&[u32]> = if right.is_empty() {
            vec![&[]]
        } else {
            right.chunks(BATCH_SIZE).collect()
        };
        for left in left.chunks(BATCH_SIZE / right.len().clamp(1, BATCH_SIZE)) {
            batches.extend(rights.iter().map(|right| Batch {
                op: *op,
                left,
                right,
                ordered: *ordered,
            }));
        }
    }
    batches
}
