//! One operation without a literal. Each is tried on a few heads before it is evaluated in full.

use crate::analogy::budget;
use crate::analogy::ranking::Ranking;
use crate::analogy::space::{Examples, Space, X};
use crate::limits::{Meter, Work};
use crate::operator::Operator;
use crate::program::Rules;
use crate::program::sparse::{Atom, Sparse};
use crate::scheme::Term;

const HEADS_TRIED: usize = 3;

/// A term, and its value at each input.
pub(super) type Valued = (Term, Vec<Rules>);

fn guessing_meter(space: &Space, examples: &Examples) -> Meter {
    space
        .meter
        .capped(budget::guess_size(examples.size + space.n))
}

/// `X` first.
pub(super) fn leaves(space: &Space, examples: &Examples) -> Vec<Valued> {
    let meter = guessing_meter(space, examples);
    space
        .leaves()
        .filter_map(|leaf| Some((leaf.clone(), space.values(&leaf, &examples.inputs, &meter)?)))
        .collect()
}

/// The leaves. Then, as far as the work goes, `X` under one or two operators, no two with the same values.
pub(super) fn small_terms(space: &Space, examples: &Examples, work: &Work) -> Vec<Valued> {
    /// An operator that multiplies takes about this many plain evaluations.
    const DEAREST: u64 = 20;
    let meter = guessing_meter(space, examples);
    let mut terms = leaves(space, examples);
    let steps_per_term = DEAREST * space.work_of_evaluating(examples);
    let add = |terms: &mut Vec<Valued>, op: Operator, (inner, values): &Valued| {
        if !work.afford(steps_per_term) {
            return None;
        }
        let values: Vec<Rules> = values
            .iter()
            .map(|value| Rules::apply(op, space.n, &[value, value], &meter).ok())
            .collect::<Option<_>>()?;
        let new = (Term::node(op, vec![inner.clone(); op.arity()]), values);
        terms
            .iter()
            .all(|(_, known)| *known != new.1)
            .then(|| terms.push(new.clone()))
            .map(|()| new)
    };
    let x = (Term::named(X), examples.inputs.clone());
    let plain = space
        .ops
        .iter()
        .copied()
        .filter(|op| !op.needs_interpretation() && !op.is_short_only());
    let unary = plain.clone().filter(|op| op.arity() == 1);
    unary.clone().for_each(|op| _ = add(&mut terms, op, &x));
    for op in plain.filter(|op| op.arity() == 2 && op.rarity() == 0) {
        let Some(twice) = add(&mut terms, op, &x) else {
            continue;
        };
        unary
            .clone()
            .filter(|op| !op.multiplies())
            .for_each(|op| _ = add(&mut terms, op, &twice));
    }
    terms
}

/// Offers `op(inner)`, and `op` of `inner` and each of the operands.
pub(super) fn try_operations(
    inner: &Term,
    values: &[Rules],
    operands: &[Valued],
    ranking: &mut Ranking,
) {
    let (space, examples) = (ranking.space, ranking.examples);
    let meter = space.meter.capped(budget::probe_size(examples.size));
    let (value, output) = (values[0].sparse(), examples.outputs[0].sparse());
    // The heads that changed tell most.
    let changed = value
        .paired_groups(&output)
        .filter(|(own, wanted)| !own.bodies().eq(wanted.bodies()));
    let heads: Vec<Atom> = changed
        .map(|(own, _)| own.head)
        .take(HEADS_TRIED)
        .chain(output.groups().map(|group| group.head).take(1))
        .collect();
    let part = |rules: &Sparse| rules.filter(|head, _| heads.contains(&head));
    let (wanted, own) = (part(&output), (inner, part(&value), value));
    let may_fit = |op: Operator, left: &Sparse, right_part: &Sparse, right: &Sparse| {
        let gives_wanted = |right| {
            Sparse::apply(op, space.n, left, right, &meter).is_ok_and(|value| value == wanted)
        };
        if op.gives_interpretation(false, false) && output.width() > 0 {
            false
        } else if op == Operator::Star {
            heads
                .iter()
                .all(|&head| output.group(head).contains(&[head]))
        } else if op.is_headwise() && op.needs_head_in(0)
            || op.is_headwise() && !op.depends_on_alphabet()
        {
            gives_wanted(right_part)
        } else {
            op.arity() == 1 || !op.follows_bodies() || gives_wanted(right)
        }
    };
    for &op in space
        .ops
        .iter()
        .filter(|op| op.arity() == 1 && !op.needs_interpretation())
    {
        if may_fit(op, &own.1, &own.1, &own.2) {
            ranking.offer(Term::node(op, [inner.clone()]));
        }
    }
    for (term, values) in operands {
        if inner.cost() + term.cost() >= ranking.bound() || meter.expired() {
            continue;
        }
        let whole = values[0].sparse();
        let other = (term, part(&whole), whole);
        let is_usable = |op: &&Operator| {
            op.arity() == 2 && (op.rarity() < 2 || space.is_narrowed || term.cost() == 1)
        };
        for &op in space.ops.iter().filter(is_usable) {
            for (left, right) in [(&own, &other), (&other, &own)]
                .into_iter()
                .take(if op.commutes() { 1 } else { 2 })
            {
                let is_well_formed = (!op.is_edit() || space.is_constant(right.0))
                    && (!op.needs_interpretation() || right.2.width() == 0);
                if is_well_formed && may_fit(op, &left.1, &right.1, &right.2) {
                    ranking.offer(Term::node(op, [left.0.clone(), right.0.clone()]));
                }
            }
        }
    }
}
