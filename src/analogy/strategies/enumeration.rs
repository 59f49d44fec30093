//! Every scheme in order of cost, literals included. This is what makes "cheapest" known.

use crate::analogy::budget;
use crate::analogy::pool::{Completeness, Pool};
use crate::analogy::space::{Examples, Space};
use crate::enumerate::{Bank, Domain, Form};
use crate::limits::{Meter, Work};
use crate::operator::{Operator, Predicate};
use crate::program::Rules;
use crate::program::sparse::{Atom, Sparse};
use crate::program::words::{self, Table};
use crate::scheme::Term;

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
        Self {
            n: space.n,
            count: examples.inputs.len(),
            // The search sets the price of an evaluation itself.
            meter: space
                .meter
                .apart()
                .capped(budget::probe_size(examples.size)),
            bulky: 500 + 4 * examples.size + space.n * space.n,
            weight: space.work_of_evaluating(examples),
        }
    }
}

impl Domain for Columns {
    type Cell = Rules;

    fn columns(&self) -> usize {
        self.count
    }

    #[inline]
    fn apply(&self, op: Operator, _: usize, left: &Rules, right: &Rules) -> Option<Rules> {
        let is_bulky =
            || op.multiplies() && left.occurrences().max(right.occurrences()) > self.bulky;
        if self.weight > 1 && (is_bulky() || self.meter.expired()) {
            return None;
        }
        Rules::apply(op, self.n, &[left, right], &self.meter).ok()
    }

    /// Each case is a fact about the operator that it names. Any other operator may give anything.
    fn may_give(&self, op: Operator, position: usize, operand: &Rules, target: &Rules) -> bool {
        let holds = |predicate, left, right| {
            Rules::satisfy(predicate, self.n, &[left, right], &self.meter) != Ok(false)
        };
        let has_heads = || match (operand, target) {
            (Rules::Words(operand), Rules::Words(target)) => target.heads() & !operand.heads() == 0,
            _ => {
                let operand = operand.sparse();
                target
                    .sparse()
                    .groups()
                    .all(|wanted| !operand.group(wanted.head).is_empty())
            }
        };
        if op.needs_head_in(position) && !has_heads()
            || op.gives_interpretation(false, false) && !target.is_interpretation()
        {
            return false;
        }
        match (op, position, operand.table().zip(target.table())) {
            (Operator::Union | Operator::Star | Operator::BodyPowerSet, ..) => {
                holds(Predicate::Subset, operand, target)
            }
            (Operator::Intersection | Operator::Proper | Operator::Reduce, ..)
            | (
                Operator::Difference
                | Operator::HeadReduct
                | Operator::BodyReduct
                | Operator::LeftTimes,
                0,
                _,
            ) => holds(Predicate::Subset, target, operand),
            (Operator::BodyUnion, ..) | (Operator::Guard, 0, _) => {
                holds(Predicate::Below, target, operand)
            }
            (_, _, None) => true,
            (Operator::Difference | Operator::Complement, _, Some((operand, target))) => {
                operand.zip(target, |a, b| a & b) == Table::EMPTY
            }
            (Operator::BodyIntersection, _, Some((operand, target)))
            | (Operator::BodyDifference, 0, Some((operand, target))) => {
                target.is_subset(&operand.map(words::downward))
            }
            (Operator::Compose | Operator::Unfold, 0, Some((operand, target))) => {
                operand.map(|family| family & 1).is_subset(target)
            }
            (Operator::Compose, _, Some((operand, target))) => {
                words::support(target.any_head()) & !words::support(operand.any_head()) == 0
            }
            _ => true,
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
    known: Completeness,
}

impl<'a> Enumeration<'a> {
    pub fn new(columns: &'a Columns, pool: &mut Pool) -> Self {
        let Pool {
            space, examples, ..
        } = *pool;
        // A cheap step would stand in for a scheme that, unlike it, is within the cost when written out.
        let covers_short_forms = space.max_cost.is_none() || space.is_narrowed;
        let ops = space
            .ops
            .iter()
            .copied()
            .filter(|op| covers_short_forms || !op.is_short_only());
        let bank = Bank::new(columns, ops);
        let mut enumeration = Self {
            bank,
            columns,
            stored: 0,
            probed: 1,
            has_gaps: false,
            known: Completeness {
                up_to_cost: 1,
                covers_short_forms,
                is_exhausted: false,
            },
        };
        for term in space.leaves() {
            let row = space.values(&term, &examples.inputs, &columns.meter);
            // A constant too large to build is also too large to be the outputs.
            enumeration.has_gaps |= row.is_none();
            let form = Form {
                is_interpretation: space.is_interpretation(&term),
                is_constant: space.is_constant(&term),
            };
            if row.as_ref() == Some(&examples.outputs) {
                pool.offer(term.clone());
            }
            row.inspect(|row| {
                enumeration
                    .bank
                    .add_leaf(1, row, form, move || term.clone());
            });
        }
        pool.offer(space.literal(&examples.outputs[0]));
        enumeration
    }

    /// Carries on within the work, and no further than `up_to`.
    fn advance(&mut self, pool: &mut Pool, work: &Work, up_to: usize) {
        /// Storing a term takes this many times as long as comparing one.
        const STORING: u64 = 3;
        let space = pool.space;
        let columns = self.columns;
        let work = &work.priced(budget::EVALUATION.saturating_mul(columns.weight as u32));
        while self.probed < up_to.min(pool.bound().saturating_sub(1))
            && !self.known.is_exhausted
            && !space.meter.expired()
        {
            let cost = self.probed + 1;
            // Even a level that holds nothing takes a look at each split of its cost.
            if !work.afford((cost * space.ops.len()) as u64) {
                return;
            }
            space
                .meter
                .report(|| format!("trying every scheme of cost {cost}"));
            if self.stored < self.probed {
                let terms = self.bank.effort(self.probed.max(2));
                let values =
                    (self.bank.len() as u64 + terms) * columns.count as u64 * columns.weight;
                let has_room =
                    values <= budget::STORED_VALUES * if columns.weight > 1 { 4 } else { 1 };
                if !has_room || !work.afford(terms * STORING * columns.count as u64) {
                    return;
                }
                self.add_literals(space, self.probed, work.steps_left());
                if self.probed > 1 && !self.bank.grow(self.probed, work, |_, _| {}) {
                    return;
                }
                self.stored = self.probed;
            }
            let Some(hits) = self.bank.probe(
                cost,
                &pool.examples.outputs,
                200 * pool.schemes.top,
                work,
                &space.meter,
            ) else {
                return;
            };
            for &hit in &hits {
                pool.offer(self.bank.combined(hit));
            }
            // Whyever a scheme that fits was turned away, it must not be denied.
            self.has_gaps |= !hits.is_empty() && pool.best_cost().is_none_or(|best| best > cost);
            self.probed = cost;
            // No term can be built from parts that cost more than the dearest there is.
            let dearest = (1..=self.stored)
                .rfind(|&cost| !self.bank.level(cost).is_empty())
                .unwrap_or(0);
            let has_no_more = (!space.has_literals || self.has_gaps) && self.stored > 2 * dearest;
            if !self.has_gaps && !self.bank.has_gaps {
                self.known.up_to_cost = cost;
                self.known.is_exhausted = has_no_more;
            } else if has_no_more {
                return;
            }
        }
        self.known.is_exhausted |= space
            .max_cost
            .is_some_and(|most| self.known.up_to_cost >= most);
    }

    fn add_literals(&mut self, space: &Space, cost: usize, evaluations: u64) {
        if !space.has_literals || self.has_gaps {
            return;
        }
        // Each literal is later paired with each other, so that few can be afforded on sparse programs.
        let most = if self.columns.weight > 1 {
            evaluations.isqrt() as usize * cost.pow(3) / 4
        } else {
            budget::STORED_LITERALS
        };
        let mut literals = Vec::new();
        self.has_gaps = !list_literals(space.n as Atom, cost, &mut Vec::new(), &mut literals, most);
        for literal in literals.into_iter().filter(|_| !self.has_gaps) {
            let form = Form {
                is_interpretation: literal.width() == 0,
                is_constant: true,
            };
            let rules = space.rules(literal);
            let alphabet = space.alphabet.clone();
            let row = vec![rules.clone(); self.columns.count];
            self.bank.add_leaf(cost, &row, form, move || {
                Term::from(&crate::program::Program::new(&alphabet, rules.clone()))
            });
        }
    }

    /// Tries the schemes that cost at most `up_to`. A later call carries on from an earlier one.
    pub fn search(&mut self, pool: &mut Pool, up_to: usize, work: &Work) {
        self.advance(pool, work, up_to);
        if self.known.is_exhausted || self.known.up_to_cost > pool.completeness.up_to_cost {
            pool.completeness = self.known;
        }
    }

    /// It looks for no rivals of the best scheme so far.
    pub fn search_below_the_best(&mut self, pool: &mut Pool, work: &Work) {
        self.search(
            pool,
            pool.best_cost().map_or(usize::MAX, |best| best - 1),
            work,
        );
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
            let is_within = (left > 1 || is_ordered(rules))
                .then(|| list_literals(n, left - 1, rules, found, most));
            rules[last].1.pop();
            if is_within == Some(false) {
                return false;
            }
        }
    }
    for head in rules.last().map_or(0, |&(head, _)| head)..if is_ordered(rules) { n } else { 0 } {
        rules.push((head, Vec::new()));
        let is_within =
            (left > 1 || is_ordered(rules)).then(|| list_literals(n, left - 1, rules, found, most));
        rules.pop();
        if is_within == Some(false) {
            return false;
        }
    }
    true
}

fn is_ordered(rules: &[(Atom, Vec<Atom>)]) -> bool {
    rules
        .last_chunk()
        .is_none_or(|[before, last]| before < last)
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;

    internal_tests!(
        pruning_never_rules_out_an_operand_that_gives_the_target,
        lists_each_literal_once
    );

    fn pruning_never_rules_out_an_operand_that_gives_the_target() {
        let (mut rng, meter) = (
            fastrand::Rng::with_seed(1),
            crate::limits::Limits::default().start(),
        );
        for (n, op) in [2, 3, 7]
            .repeat(40)
            .into_iter()
            .flat_map(|n| Operator::all().map(move |op| (n, op)))
        {
            let columns = Columns {
                n,
                count: 1,
                meter: meter.clone(),
                bulky: usize::MAX,
                weight: 1,
            };
            let operands = [(); 2].map(|()| crate::refute::random_program(&mut rng, n));
            let target = Rules::apply(op, n, &[&operands[0], &operands[1]], &meter).unwrap();
            assert!(
                (0..op.arity()).all(|at| columns.may_give(op, at, &operands[at], &target)),
                "{op:?}"
            );
        }
    }

    fn lists_each_literal_once() {
        let mut all = Vec::new();
        (1..=16).for_each(|cost| {
            assert!(list_literals(
                2,
                cost,
                &mut Vec::new(),
                &mut all,
                usize::MAX
            ));
        });
        let distinct: std::collections::HashSet<_> = all.iter().collect();
        assert_eq!(
            (all.len(), distinct.len()),
            (255, 255),
            "the non-empty programs on two atoms"
        );
    }
}
