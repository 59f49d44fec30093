//! Every scheme in order of cost, literals included. This is what makes "cheapest" known.

use super::ranking::Ranking;
use super::{Examples, Space};
use crate::limits::Meter;
use crate::program::sparse::{Atom, Sparse};
use crate::program::words::Table;
use crate::program::{Op, Rules};
use crate::scheme::Term;
use crate::scheme::enumerate::{Bank, Domain};

/// The examples, as the enumerator sees them.
pub(super) struct Columns {
    n: usize,
    count: usize,
    meter: Meter,
    /// The size from which a value is not multiplied out: that is slow, and nearly always passes the size limit.
    bulky: usize,
    /// The work of one evaluation, against that of one on words.
    pub weight: u64,
}

impl Columns {
    pub fn new(space: &Space, examples: &Examples) -> Self {
        let size =
            if space.n <= crate::program::words::MAX_ATOMS { 0 } else { 30 + (examples.size() + space.n) as u64 / 2 };
        Self {
            n: space.n,
            count: examples.inputs.len(),
            meter: space.meter.capped(space.probe_size(examples)),
            bulky: 500 + 4 * examples.size() + space.n * space.n,
            weight: 1 + size,
        }
    }
}

/// Whether the operator combines each rule with many others.
fn multiplies(op: Op) -> bool {
    use Op::*;
    matches!(
        op,
        Compose
            | Star
            | BodyUnion
            | BodyIntersection
            | BodyDifference
            | BodySymmetricDifference
            | BlackDifference
            | BodyPowerSet
    )
}

impl Domain for Columns {
    type Cell = Rules;

    fn columns(&self) -> usize {
        self.count
    }

    #[inline]
    fn apply(&self, op: Op, _: usize, left: &Rules, right: &Rules) -> Option<Rules> {
        let is_bulky = || multiplies(op) && left.occurrences().max(right.occurrences()) > self.bulky;
        if self.weight > 1 && (is_bulky() || self.meter.expired()) {
            return None;
        }
        Rules::apply(op, self.n, &[left, right], &self.meter).ok()
    }

    fn may_give(&self, op: Op, position: usize, operand: &Rules, target: &Rules) -> bool {
        let (Some(operand), Some(target)) = (operand.table(), target.table()) else { return true };
        let has_heads = target.heads() & !operand.heads() == 0;
        match (op, position) {
            (Op::Union | Op::Star | Op::BodyPowerSet, _) => operand.is_subset(target),
            (Op::Intersection | Op::Proper | Op::Reduce, _)
            | (Op::Difference | Op::HeadReduct | Op::BodyReduct | Op::LeftTimes, 0) => target.is_subset(operand),
            (Op::Difference | Op::Complement, _) => operand.zip(target, |a, b| a & b) == Table::EMPTY,
            (Op::Heads | Op::Bodies | Op::Facts | Op::Omega, _) => target.any_head() <= 1,
            (Op::BodyUnion, _) => {
                has_heads && Table::satisfies(crate::program::Predicate::Below, self.n, target, operand)
            }
            (Op::BodyIntersection, _) | (Op::BodyDifference, 0) => {
                target.is_subset(&operand.map(crate::program::words::downward))
            }
            (Op::Compose, 0) => has_heads && operand.map(|family| family & 1).is_subset(target),
            (Op::Compose, _) => {
                crate::program::words::support(target.any_head()) & !crate::program::words::support(operand.any_head())
                    == 0
            }
            (Op::SymmetricDifference | Op::BodyReduct | Op::Oplus | Op::Square, _) => true,
            _ => has_heads,
        }
    }
}

pub(super) struct Enumeration<'a> {
    bank: Bank<'a, Columns>,
    columns: &'a Columns,
    /// The costs up to which all terms are stored, and up to which all were compared with the outputs.
    stored: usize,
    probed: usize,
    /// Whether some literal or large value was left out, after which nothing more is known to be complete.
    has_gaps: bool,
    /// Every scheme up to this cost has been tried.
    pub complete_to: usize,
    pub is_exhausted: bool,
}

/// Cells that may be stored, which keeps the bank under about 400 MB.
const MOST_CELLS: u64 = 3_000_000;
const MOST_LITERALS: usize = 200_000;

impl<'a> Enumeration<'a> {
    pub fn new(columns: &'a Columns, ranking: &mut Ranking) -> Self {
        let (space, examples) = (ranking.space, ranking.examples);
        let mut enumeration = Self {
            bank: Bank::new(columns, space.ops.iter().copied()),
            columns,
            stored: 0,
            probed: 1,
            has_gaps: false,
            complete_to: 1,
            is_exhausted: false,
        };
        for (term, row) in space.leaves(examples, &columns.meter) {
            // A constant too large to build is also too large to be the outputs.
            enumeration.has_gaps |= row.is_none();
            let is_interpretation = matches!(term.op(), Some(Op::Empty | Op::Atoms));
            ranking.offer(term.clone());
            row.inspect(|row| enumeration.bank.add_leaf(1, row, is_interpretation, move || term.clone()));
        }
        ranking.offer(space.literal(&examples.outputs[0]));
        enumeration
    }

    /// The stored terms of a cost that mention `X`, with their values.
    pub fn schemes(&self, cost: usize) -> impl Iterator<Item = (Term, &[Rules])> {
        let varies = |(term, _): &(Term, &[Rules])| term.variables().contains(&super::X);
        self.bank.level(cost).iter().map(|&entry| (self.bank.term(entry), self.bank.row(entry))).filter(varies)
    }

    /// Carries on for about `work` evaluations on words, and no further than `up_to`.
    pub fn advance(&mut self, ranking: &mut Ranking, mut work: u64, up_to: usize) {
        /// Storing a term takes this many times as long as comparing one.
        const STORING: u64 = 3;
        let (space, columns) = (ranking.space, self.columns);
        work /= columns.weight;
        while self.probed < up_to.min(ranking.bound() - 1) && !self.is_exhausted && !space.meter.expired() {
            let cost = self.probed + 1;
            space.meter.report(|| format!("trying every scheme of cost {cost}"));
            if self.stored < self.probed {
                let terms = self.bank.effort(self.probed.max(2));
                let Some(rest) = work.checked_sub(terms * STORING * columns.count as u64) else { return };
                if (self.bank.len() as u64 + terms) * columns.count as u64 * columns.weight
                    > MOST_CELLS * if columns.weight > 1 { 4 } else { 1 }
                {
                    return;
                }
                work = rest;
                self.add_literals(space, self.probed, work);
                if self.probed > 1 && !self.bank.grow(self.probed, &space.meter, |_, _| {}) {
                    return;
                }
                self.stored = self.probed;
            }
            let Some(hits) =
                self.bank.probe(cost, &ranking.examples.outputs, 200 * ranking.top(), &mut work, &space.meter)
            else {
                return;
            };
            hits.into_iter().for_each(|hit| ranking.offer(self.bank.combined(hit)));
            self.probed = cost;
            if !self.has_gaps && !self.bank.has_gaps {
                self.complete_to = cost;
                // No term can be built from parts that cost more than the dearest there is.
                let dearest = (1..=self.stored).rfind(|&cost| !self.bank.level(cost).is_empty()).unwrap_or(0);
                self.is_exhausted = !space.has_literals && self.stored > 2 * dearest;
            }
        }
        self.is_exhausted |= self.complete_to >= space.max_cost;
    }

    fn add_literals(&mut self, space: &Space, cost: usize, work: u64) {
        if !space.has_literals || self.has_gaps {
            return;
        }
        // Each literal is later paired with each other, so that few can be afforded on sparse programs.
        let most = if self.columns.weight > 1 { work.isqrt() as usize * cost.pow(3) / 4 } else { MOST_LITERALS };
        let mut literals = Vec::new();
        self.has_gaps = !list_literals(space.n as Atom, cost, &mut Vec::new(), &mut literals, most);
        for literal in literals.into_iter().filter(|_| !self.has_gaps) {
            let (is_interpretation, rules, alphabet) =
                (literal.width() == 0, Rules::new(literal, space.n), space.alphabet.clone());
            let row = vec![rules.clone(); self.columns.count];
            self.bank.add_leaf(cost, &row, is_interpretation, move || {
                Term::from(&crate::Program::new(&alphabet, rules.clone()))
            });
        }
    }
}

/// Adds each program that has these rules, then later ones with `left` more atom occurrences.
/// False if there are over `most`.
fn list_literals(
    n: Atom,
    left: usize,
    rules: &mut Vec<(Atom, Vec<Atom>)>,
    found: &mut Vec<Sparse>,
    most: usize,
) -> bool {
    if left == 0 {
        found.push(rules.iter().cloned().collect());
        return found.len() <= most;
    }
    // A program is spelt one occurrence at a time: a further atom for the last body, or a new head.
    if let Some((_, body)) = rules.last() {
        for atom in body.last().map_or(0, |last| last + 1)..n {
            let last = rules.len() - 1;
            rules[last].1.push(atom);
            let is_within = (left > 1 || is_ordered(rules)).then(|| list_literals(n, left - 1, rules, found, most));
            rules[last].1.pop();
            if is_within == Some(false) {
                return false;
            }
        }
    }
    for head in rules.last().map_or(0, |&(head, _)| head)..if is_ordered(rules) { n } else { 0 } {
        rules.push((head, Vec::new()));
        let is_within = (left > 1 || is_ordered(rules)).then(|| list_literals(n, left - 1, rules, found, most));
        rules.pop();
        if is_within == Some(false) {
            return false;
        }
    }
    true
}

fn is_ordered(rules: &[(Atom, Vec<Atom>)]) -> bool {
    rules.last_chunk().is_none_or(|[before, last]| before < last)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_each_literal_once() {
        let mut all = Vec::new();
        (1..=16).for_each(|cost| assert!(list_literals(2, cost, &mut Vec::new(), &mut all, usize::MAX)));
        let distinct: std::collections::HashSet<_> = all.iter().collect();
        assert_eq!((all.len(), distinct.len()), (255, 255), "the non-empty programs on two atoms");
    }
}
