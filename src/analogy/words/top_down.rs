//! Spines that meet in the middle. Inner steps run forward from the inputs and outer steps backward
//! from the outputs; between them stands nothing, or one operator whose literal is solved for.

use rustc_hash::FxHashSet;
use smallvec::smallvec;

use super::pull::{pull, unfoldings};
use super::{Operand, Row, Side, Spine, Spines, Step, cost, in_parallel, renamings};
use crate::analogy::cover::{Candidate, cheapest_cover};
use crate::analogy::ranking::Ranking;
use crate::program::Op;
use crate::program::words::{SUBSETS, Table, bits};

pub(super) struct Inner {
    spine: Spine,
    cost: usize,
    value: Operand,
}

pub(super) struct Outer {
    spine: Spine,
    /// What the steps cost at least, once their literals are cut down.
    cost: usize,
    /// The greatest value that they can be given. On it they give the outputs.
    bound: Row,
    /// The heads that a value must have, for each example.
    needed_heads: smallvec::SmallVec<[usize; 2]>,
}

/// What one task found, and the evaluations that it took.
#[derive(Default)]
struct Harvest {
    spines: Vec<Spine>,
    work: u64,
}

impl Spines<'_> {
    fn finish(&self, outer: &[Step], example: usize, value: Table) -> Table {
        outer.iter().fold(value, |value, step| step.apply(self.n, example, &value))
    }

    /// Puts a step inside the outer ones, if they can then still give the outputs.
    fn wrap(&self, outer: &Outer, step: &Step, least_cost: usize) -> Option<Outer> {
        let mut bound = Row::new();
        for (example, within) in outer.bound.iter().enumerate() {
            let side = step.side_value(example);
            let greatest = match (step.op, &step.side) {
                // These three are not monotone, so they can stand only where the result is known exactly.
                (Op::Difference | Op::Complement, _)
                    if (step.side_is_left || step.op == Op::Complement) && outer.spine.is_empty() =>
                {
                    Table::apply(Op::Complement, self.n, within, within)
                }
                (Op::SymmetricDifference, _) if outer.spine.is_empty() => within.zip(side, |a, b| a ^ b),
                (_, Side::Term(side)) => side.1.pull(step.op, step.side_is_left, self.n, example, within)?,
                _ => pull(step.op, side, step.side_is_left, self.n, within, || unfoldings(side, self.n))?,
            };
            if self.finish(&outer.spine, example, step.apply(self.n, example, &greatest)) != self.outputs[example] {
                return None;
            }
            bound.push(greatest);
        }
        let spine: Spine = std::iter::once(step).chain(&outer.spine).cloned().collect();
        let is_needed = |example: usize, head: usize| {
            let without = Table::from_fn(self.n, |own| if own == head { 0 } else { bound[example].0[own] });
            self.finish(&spine, example, without) != self.outputs[example]
        };
        let needed_heads = (0..bound.len())
            .map(|example| (0..self.n).fold(0, |heads, head| heads | usize::from(is_needed(example, head)) << head))
            .collect();
        Some(Outer { spine, cost: outer.cost + least_cost, bound, needed_heads })
    }

    /// Set operations with the literal that leaves most freedom to the steps inside.
    fn patches(&self, outer: &Outer) -> Vec<Step> {
        let full = Table::full(self.n);
        let shared = outer.bound.iter().fold(full, |all, bound| all.zip(bound, |a, b| a & b));
        let allowed = outer.bound.iter().fold(Table::EMPTY, |all, bound| all.zip(bound, |a, b| a | b));
        let patches = [
            (Op::Union, false, shared),
            (Op::Difference, false, full.zip(&allowed, |a, b| a & !b)),
            (Op::Intersection, false, allowed),
            (Op::Difference, true, allowed),
        ];
        let usable = patches.into_iter().filter(|&(op, _, literal)| {
            self.space.has_literals && self.space.allows(op) && literal != Table::EMPTY && literal != full
        });
        usable.map(|(op, side_is_left, literal)| Step { op, side_is_left, side: Side::Literal(literal) }).collect()
    }

    /// Makes sure of the outer and inner spines with this many steps. Returns the work that it took.
    fn prepare(&mut self, outer_steps: usize, inner_steps: usize) -> u64 {
        let mut work = 0;
        if self.outer.is_empty() {
            let needed_heads = self.outputs.iter().map(Table::heads).collect();
            self.outer.push(vec![Outer { spine: Spine::new(), cost: 0, bound: self.outputs.clone(), needed_heads }]);
            self.inner.push(vec![Inner { spine: Spine::new(), cost: 1, value: Operand::new(self.inputs.clone()) }]);
        }
        while self.outer.len() <= outer_steps {
            let last = &self.outer[self.outer.len() - 1];
            let probes = self.probes();
            let wrapped = in_parallel(last, last.len() > 1, |outer| {
                let (patches, steps) =
                    (self.patches(outer), if self.space.meter.expired() { &[] } else { &self.steps[..] });
                let all = steps.iter().map(|step| (step, step.cost())).chain(patches.iter().map(|patch| (patch, 2)));
                all.filter_map(|(step, cost)| self.wrap(outer, step, cost)).collect::<Vec<_>>()
            });
            let mut next: Vec<Outer> = wrapped.into_iter().flatten().collect();
            work += (3 * last.len() * self.steps.len() + 30 * next.len()) as u64;
            next.sort_by_key(|outer| outer.cost);
            let behaviour = |outer: &Outer| {
                let on = |probe: &Row| self.finish(&outer.spine, 0, probe[0].zip(&outer.bound[0], |a, b| a & b));
                (
                    outer.bound.clone(),
                    [on(&probes[0]), on(&probes[1]), on(&probes[2])],
                    outer
                        .spine
                        .iter()
                        .any(Step::is_literal)
                        .then(|| outer.spine.iter().map(|step| step.op).collect::<Vec<_>>()),
                )
            };
            let mut seen: FxHashSet<_> = self.outer.iter().flatten().map(behaviour).collect();
            next.retain(|outer| seen.insert(behaviour(outer)));
            self.outer.push(next);
        }
        while self.inner.len() <= inner_steps {
            let last = &self.inner[self.inner.len() - 1];
            let rows = in_parallel(last, last.len() > 1, |inner| {
                self.steps.iter().map(|step| step.apply_row(self.n, &inner.value.row)).collect::<Vec<_>>()
            });
            let mut order: Vec<(usize, usize)> =
                (0..last.len()).flat_map(|inner| (0..self.steps.len()).map(move |step| (inner, step))).collect();
            work += 4 * order.len() as u64;
            order.sort_by_key(|&(inner, step)| last[inner].cost + self.steps[step].cost());
            let mut seen: FxHashSet<&Row> = self.inner.iter().flatten().map(|inner| &inner.value.row).collect();
            let distinct = order.into_iter().filter(|&(inner, step)| seen.insert(&rows[inner][step]));
            let next = distinct
                .map(|(inner, step)| last[inner].extended(&self.steps[step], rows[inner][step].clone()))
                .collect();
            self.inner.push(next);
        }
        work * self.inputs.len() as u64 / 2
    }

    /// Tries all spines of this many steps that have at most one literal besides a patch.
    pub fn search(&mut self, ranking: &mut Ranking, steps: usize, work: u64) {
        /// Two steps on either side are as many as can be stored.
        const STORED: usize = 2;
        let mut work = work as i64;
        self.space.meter.report(|| format!("trying schemes of {steps} operations"));
        // Those with a literal come first: among them is usually some scheme, whose cost then bounds the rest.
        let with_literal = (0..steps).map(|outer| (outer, steps - 1 - outer, true)).filter(|_| self.space.has_literals);
        let without =
            std::iter::once((steps / 2, steps - steps / 2, false)).chain((steps == 3).then_some((2, 2, false)));
        for (outer, inner, has_literal) in
            with_literal.chain(without).filter(|&(outer, inner, _)| outer.max(inner) <= STORED).collect::<Vec<_>>()
        {
            let preparing = |stored: usize, wanted: usize| {
                if stored <= wanted { (self.steps.len().pow(wanted as u32) * self.inputs.len()) as i64 / 2 } else { 0 }
            };
            if work <= preparing(self.inner.len(), inner).max(preparing(self.outer.len(), outer) / 2)
                || self.space.meter.expired()
            {
                continue;
            }
            work -= self.prepare(outer, inner) as i64;
            let (outers, inners) = (std::mem::take(&mut self.outer[outer]), std::mem::take(&mut self.inner[inner]));
            work -= self.join_all(&outers, &inners, has_literal, ranking, work / 2) as i64;
            (self.outer[outer], self.inner[inner]) = (outers, inners);
        }
    }

    /// Tries a renaming of heads or of body atoms, inside or outside one more step.
    pub fn search_with_renamings(&mut self, ranking: &mut Ranking, work: u64) {
        // Renamings are literals of 2n occurrences, though one that is not needed whole is cut down.
        if !self.space.has_literals || !self.space.allows(Op::Compose) || ranking.bound() <= self.n + 4 {
            return;
        }
        const WORK_PER_RENAMING: u64 = 400;
        if work < WORK_PER_RENAMING * (1..=self.n as u64).product::<u64>() {
            return;
        }
        self.prepare(1, 1);
        let steps = renamings(self.n).into_iter().flat_map(|(table, _)| {
            [true, false].map(|side_is_left| Step { op: Op::Compose, side_is_left, side: Side::Literal(table) })
        });
        let steps: Vec<Step> = steps.collect();
        let (mut outer, mut inner) = (std::mem::take(&mut self.outer), std::mem::take(&mut self.inner));
        let least = |mut inner: Inner| {
            inner.cost = self.n + 2;
            inner
        };
        let renamed: Vec<Inner> =
            steps.iter().map(|step| least(inner[0][0].extended(step, step.apply_row(self.n, &self.inputs)))).collect();
        let renaming: Vec<Outer> = steps.iter().filter_map(|step| self.wrap(&outer[0][0], step, self.n + 1)).collect();
        for (outers, inners, has_literal) in [
            (&outer[0], &renamed, true),
            (&renaming, &inner[0], true),
            (&outer[1], &renamed, false),
            (&renaming, &inner[1], false),
        ] {
            self.join_all(outers, inners, has_literal, ranking, work as i64 / 3);
        }
        (self.outer, self.inner) = (std::mem::take(&mut outer), std::mem::take(&mut inner));
    }

    /// Works through the pairs in rounds. All tasks of a round see the same bound, so threads change nothing.
    fn join_all(
        &mut self,
        outers: &[Outer],
        inners: &[Inner],
        has_literal: bool,
        ranking: &mut Ranking,
        budget: i64,
    ) -> u64 {
        let (per_task, mut round_size) = (if has_literal { 32 } else { 4096 }, 2);
        let mut tasks = inners
            .chunks(per_task)
            .flat_map(|inners| outers.chunks((per_task / inners.len()).max(1)).map(move |outers| (outers, inners)));
        let mut work = 0;
        while (work as i64) < budget && !self.space.meter.expired() {
            let (round, bound): (Vec<_>, _) = (tasks.by_ref().take(round_size).collect(), ranking.bound());
            if round.is_empty() {
                break;
            }
            let (tightens, has_many) = (ranking.top() == 1, round.len() >= 16);
            let harvests = in_parallel(&round, has_many, |(outers, inners)| {
                let outers = if self.space.meter.expired() { &[] } else { *outers };
                self.join(outers, inners, has_literal, bound, tightens)
            });
            work += harvests.iter().map(|harvest| harvest.work).sum::<u64>();
            self.offer(harvests.into_iter().flat_map(|harvest| harvest.spines).collect(), ranking);
            round_size = (2 * round_size).min(64);
        }
        work
    }

    fn join(&self, outers: &[Outer], inners: &[Inner], has_literal: bool, mut bound: usize, tightens: bool) -> Harvest {
        /// About 5 ms. Few tasks come near it, and one that passes it is full of near misses.
        const MOST_WORK: u64 = 100_000;
        let mut harvest = Harvest { spines: Vec::new(), work: 1 + (outers.len() * inners.len()) as u64 / 16 };
        for (outer, inner) in outers.iter().flat_map(|outer| inners.iter().map(move |inner| (outer, inner))) {
            if harvest.work > MOST_WORK {
                break;
            } else if outer.cost + inner.cost + 2 * usize::from(has_literal) >= bound {
                continue;
            }
            let row = &inner.value.row;
            let has_heads = row.iter().zip(&outer.needed_heads).all(|(value, needed)| needed & !value.heads() == 0);
            let is_within = row.iter().zip(&outer.bound).all(|(value, bound)| value.is_subset(bound));
            let mut found = smallvec::SmallVec::<[Option<Step>; 2]>::new();
            if !has_literal {
                harvest.work += if has_heads && is_within { 1 + outer.spine.len() as u64 } else { 0 };
                found.extend(
                    (has_heads
                        && is_within
                        && (0..row.len())
                            .all(|example| self.finish(&outer.spine, example, row[example]) == self.outputs[example]))
                    .then_some(None),
                );
            }
            for &(op, literal_is_left) in self.places.iter().filter(|_| has_literal) {
                let is_hopeful = match (op, literal_is_left) {
                    (Op::Union, _) => is_within,
                    (Op::Compose | Op::Difference, true) | (Op::SymmetricDifference, _) => true,
                    _ => has_heads,
                };
                let room = bound.saturating_sub(outer.cost + inner.cost + 1);
                found.extend(
                    is_hopeful
                        .then(|| self.solve_literal(outer, &inner.value, op, literal_is_left, room, &mut harvest.work))
                        .flatten()
                        .map(Some),
                );
            }
            for middle in found {
                let mut spine: Spine =
                    inner.spine.iter().cloned().chain(middle).chain(outer.spine.iter().cloned()).collect();
                if inner.spine.iter().chain(&outer.spine).any(Step::is_literal) {
                    harvest.work += self.cut_down(&mut spine);
                }
                if cost(&spine) < bound {
                    bound = if tightens { cost(&spine) } else { bound };
                    harvest.spines.push(spine);
                }
            }
        }
        harvest
    }

    /// The step `op` with a cheapest literal, costing less than `room`, that leads from `value` through `outer` to the outputs.
    fn solve_literal(
        &self,
        outer: &Outer,
        value: &Operand,
        op: Op,
        literal_is_left: bool,
        room: usize,
        work: &mut u64,
    ) -> Option<Step> {
        let (n, examples) = (self.n, 0..value.row.len());
        let step = |literal: Table| Step { op, side_is_left: literal_is_left, side: Side::Literal(literal) };
        let wrong = |literal: &Table, example: usize| {
            let (own, literal) = (&value.row[example], literal);
            let result =
                if literal_is_left { Table::apply(op, n, literal, own) } else { Table::apply(op, n, own, literal) };
            self.finish(&outer.spine, example, result).zip(&self.outputs[example], |a, b| a ^ b)
        };
        *work += 2;
        if matches!((op, literal_is_left), (Op::Difference, false) | (Op::SymmetricDifference, _)) {
            let unwanted = |example: usize| {
                value.row[example].zip(&outer.bound[example], |own, bound| {
                    if op == Op::Difference { own & !bound } else { own ^ bound }
                })
            };
            let literal = examples.clone().fold(Table::EMPTY, |all, example| all.zip(&unwanted(example), |a, b| a | b));
            return (literal.len() < room
                && examples.clone().all(|example| wrong(&literal, example) == Table::EMPTY)
                && literal.occurrences() < room)
                .then(|| step(literal));
        }
        let affordable = (0..1usize << n)
            .filter(|body| (body.count_ones() as usize) + 1 < room)
            .fold(0, |family, body| family | 1 << body);
        let mut greatest = Table::from_fn(n, |_| if room > n + 1 { SUBSETS[(1 << n) - 1] } else { affordable });
        for example in examples.clone() {
            greatest =
                greatest.zip(&value.pull(op, !literal_is_left, n, example, &outer.bound[example])?, |a, b| a & b);
        }
        *work += 2 + outer.spine.len() as u64;
        if greatest == Table::EMPTY || !examples.clone().all(|example| wrong(&greatest, example) == Table::EMPTY) {
            return None;
        }
        let missing: Row = examples.clone().map(|example| wrong(&Table::EMPTY, example)).collect();
        let rules: Vec<(usize, usize)> = greatest.rules().collect();
        let mut first_number = vec![0];
        missing
            .iter()
            .flat_map(|table| table.0)
            .for_each(|family| first_number.push(first_number[first_number.len() - 1] + family.count_ones()));
        let candidate = |&(head, body): &(usize, usize)| -> Candidate {
            let (rule, mut mended) = (Table::from_fn(n, |own| u64::from(own == head) << body), Vec::new());
            for example in examples.clone() {
                let (still, before) = (wrong(&rule, example), &missing[example]);
                for own in 0..n {
                    let number = |body: usize| {
                        first_number[6 * example + own] + (before.0[own] & ((1 << body) - 1)).count_ones()
                    };
                    mended.extend(bits(before.0[own] & !still.0[own]).map(number));
                }
            }
            (1 + body.count_ones() as usize, mended)
        };
        *work += (rules.len() * value.row.len() * (4 + outer.spine.len())) as u64 + 40;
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

    /// Drops from each literal the rules that the spine fits without. Returns the work that it took.
    pub(super) fn cut_down(&self, spine: &mut Spine) -> u64 {
        let mut work = 0;
        for index in 0..spine.len() {
            let Side::Literal(mut literal) = spine[index].side else { continue };
            let mut try_with = |smaller: Table, literal: &mut Table| {
                spine[index].side = Side::Literal(smaller);
                work += 2 * spine.len() as u64;
                *literal = if self.fits(spine) { smaller } else { *literal };
                spine[index].side = Side::Literal(*literal);
                *literal == smaller
            };
            // Halving finds the few needed rules among hundreds without trying each alone.
            let mut parts: smallvec::SmallVec<[(usize, u64); 16]> = smallvec![];
            parts.extend((0..self.n).map(|head| (head, literal.0[head])).filter(|&(_, family)| family != 0));
            while let Some((head, part)) = parts.pop() {
                let smaller =
                    Table::from_fn(self.n, |own| if own == head { literal.0[own] & !part } else { literal.0[own] });
                if !try_with(smaller, &mut literal) && part.count_ones() > 1 {
                    let lower =
                        bits(part).take(part.count_ones() as usize / 2).fold(0, |lower, body| lower | 1 << body);
                    parts.extend([(head, lower), (head, part & !lower)]);
                }
            }
        }
        work
    }
}

impl Inner {
    fn extended(&self, step: &Step, row: Row) -> Self {
        Self {
            spine: self.spine.iter().chain([step]).cloned().collect(),
            cost: self.cost + step.cost(),
            value: Operand::new(row),
        }
    }
}
