//! Solving for the one literal of a path, and cutting literals down.

use smallvec::smallvec;

use super::halves::Outer;
use super::{BothEnds, Operand, Row, with_literal};
use crate::analogy::operations::{Operation, Operations};
use crate::operand::cover::{Candidate, cheapest_cover};
use crate::operator::Operator;
use crate::program::Rules;
use crate::program::words::{SUBSETS, Table, bits};

impl BothEnds<'_> {
    /// The step `op` with a cheapest literal, of cost under `room`, that takes `value` through `outer` to the outputs.
    pub(super) fn solve_literal(
        &self,
        outer: &Outer,
        value: &Operand,
        op: Operator,
        literal_is_left: bool,
        room: usize,
        work: &mut u64,
    ) -> Option<Operation> {
        let (n, examples) = (self.n, 0..value.row.len());
        let step = |literal: Table| with_literal(op, literal_is_left, literal);
        let wrong = |literal: &Table, example: usize| {
            let (own, literal) = (&value.row[example], literal);
            let result = if literal_is_left {
                Table::apply(op, n, literal, own)
            } else {
                Table::apply(op, n, own, literal)
            };
            self.finish(&outer.path, example, result)
                .zip(&self.outputs[example], |a, b| a ^ b)
        };
        *work += 2;
        if matches!(
            (op, literal_is_left),
            (Operator::Difference, false) | (Operator::SymmetricDifference, _)
        ) {
            let unwanted = |example: usize| {
                value.row[example].zip(&outer.bound[example], |own, bound| {
                    if op == Operator::Difference {
                        own & !bound
                    } else {
                        own ^ bound
                    }
                })
            };
            let literal = examples.clone().fold(Table::EMPTY, |all, example| {
                all.zip(&unwanted(example), |a, b| a | b)
            });
            return (literal.len() < room
                && examples
                    .clone()
                    .all(|example| wrong(&literal, example) == Table::EMPTY)
                && literal.occurrences() < room)
                .then(|| step(literal));
        }
        let affordable = (0..1usize << n)
            .filter(|body| (body.count_ones() as usize) + 1 < room)
            .fold(0, |family, body| family | 1 << body);
        let mut greatest = Table::from_fn(n, |_| {
            if room > n + 1 {
                SUBSETS[(1 << n) - 1]
            } else {
                affordable
            }
        });
        for example in examples.clone() {
            greatest = greatest.zip(
                &value.pull(op, !literal_is_left, n, example, &outer.bound[example])?,
                |a, b| a & b,
            );
        }
        *work += 2 + outer.path.len() as u64;
        if greatest == Table::EMPTY
            || !examples
                .clone()
                .all(|example| wrong(&greatest, example) == Table::EMPTY)
        {
            return None;
        }
        let missing: Row = examples
            .clone()
            .map(|example| wrong(&Table::EMPTY, example))
            .collect();
        let rules: Vec<(usize, usize)> = greatest.rules().collect();
        let mut first_number = vec![0];
        missing.iter().flat_map(|table| table.0).for_each(|family| {
            first_number.push(first_number[first_number.len() - 1] + family.count_ones());
        });
        let candidate = |&(head, body): &(usize, usize)| -> Candidate {
            let (rule, mut mended) = (
                Table::from_fn(n, |own| u64::from(own == head) << body),
                Vec::new(),
            );
            for example in examples.clone() {
                let (still, before) = (wrong(&rule, example), &missing[example]);
                for own in 0..n {
                    let number = |body: usize| {
                        first_number[6 * example + own]
                            + (before.0[own] & ((1 << body) - 1)).count_ones()
                    };
                    mended.extend(bits(before.0[own] & !still.0[own]).map(number));
                }
            }
            (1 + body.count_ones() as usize, mended)
        };
        *work += (rules.len() * value.row.len() * (4 + outer.path.len())) as u64 + 40;
        let mut literal = Table::EMPTY;
        for index in cheapest_cover(
            &rules.iter().map(candidate).collect::<Vec<_>>(),
            first_number[first_number.len() - 1] as usize,
            work,
        )? {
            literal.0[rules[index].0] |= 1 << rules[index].1;
        }
        (literal != Table::EMPTY && literal.occurrences() < room).then(|| step(literal))
    }

    /// Drops from each literal the rules that the path fits without. Returns the work that it took.
    pub(super) fn cut_down(&self, path: &mut Operations) -> u64 {
        let mut work = 0;
        for index in 0..path.len() {
            let Some(&Rules::Words(mut literal)) = path[index].literal() else {
                continue;
            };
            let mut try_with = |smaller: Table, literal: &mut Table| {
                path[index].set_literal(Rules::Words(smaller));
                work += 2 * path.len() as u64;
                *literal = if self.fits(path) { smaller } else { *literal };
                path[index].set_literal(Rules::Words(*literal));
                *literal == smaller
            };
            // Halving finds the few needed rules among hundreds without trying each alone.
            let mut parts: smallvec::SmallVec<[(usize, u64); 16]> = smallvec![];
            parts.extend(
                (0..self.n)
                    .map(|head| (head, literal.0[head]))
                    .filter(|&(_, family)| family != 0),
            );
            while let Some((head, part)) = parts.pop() {
                let smaller = Table::from_fn(self.n, |own| {
                    if own == head {
                        literal.0[own] & !part
                    } else {
                        literal.0[own]
                    }
                });
                if !try_with(smaller, &mut literal) && part.count_ones() > 1 {
                    let lower = bits(part)
                        .take(part.count_ones() as usize / 2)
                        .fold(0, |lower, body| lower | 1 << body);
                    parts.extend([(head, lower), (head, part & !lower)]);
                }
            }
        }
        work
    }
}
