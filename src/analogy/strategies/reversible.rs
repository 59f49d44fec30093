//! Paths from P to Q that can be undone on R too.
//!
//! The cheapest F for one pair usually throws away what R needs to come back, so `solve` also builds F from
//! steps that have inverses: permutations and complements round one step whose literal is solved for.

use rustc_hash::FxHashMap;

use super::both_ends::permutations;
use crate::analogy::budget;
use crate::analogy::operations::{self, Operation, Operations, Shape};
use crate::analogy::solve::Question;
use crate::analogy::space::Space;
use crate::limits::Meter;
use crate::operator::Operator::{self, *};
use crate::order::Order;
use crate::program::Rules;
use crate::scheme::Term;

/// The first or the last step of a path, if it has one there, and the value on its inner side.
struct End<'a> {
    step: Option<&'a Operation>,
    value: Rules,
}

impl End<'_> {
    fn cost(&self) -> usize {
        self.step.map_or(0, Operation::cost)
    }

    fn has_literal(&self) -> bool {
        self.step.is_some_and(|step| step.literal().is_some())
    }
}

/// The cheapest `most` programs S of this form, each with its F. F and its inverse together cost at most `bound`.
pub(in crate::analogy) fn solutions(
    question: Question,
    most: usize,
    bound: usize,
) -> Vec<(Rules, Term)> {
    let Question { space, p, q, r, .. } = question;
    let size = p.occurrences() + q.occurrences() + r.occurrences();
    let meter = space.meter.capped(budget::guess_size(size));
    let run = |path: &[Operation], start: &Rules| {
        path.iter().try_fold(start.clone(), |value, step| {
            step.apply(space.n, 0, &value, &meter)
        })
    };
    let room = bound / 2;
    let steps = outer_steps(space, &meter);
    let mut firsts = vec![End {
        step: None,
        value: p.clone(),
    }];
    let mut lasts = vec![End {
        step: None,
        value: q.clone(),
    }];
    for step in steps.iter().filter(|step| step.cost() < room) {
        let end = |value| End {
            step: Some(step),
            value,
        };
        firsts.extend(step.apply(space.n, 0, p, &meter).map(end));
        lasts.extend(
            step.inverse(space)
                .and_then(|undo| run(&[undo], q))
                .map(end),
        );
    }
    let mut paths = join(space, &firsts, &lasts, room);
    paths.order_by_key(|path| operations::cost(path));
    let mut found: Vec<(Rules, Term)> = Vec::new();
    for forward in paths
        .iter()
        .take_while(|path| operations::cost(path) <= room)
    {
        let new_s = run(forward, r).filter(|s| found.iter().all(|(known, _)| known != s));
        let Some((s, backward)) = new_s.zip(operations::inverse(forward, space)) else {
            continue;
        };
        let maps = |path, from, to| run(path, from).as_ref() == Some(to);
        if maps(&backward, &s, r) && maps(forward, p, q) && maps(&backward, q, p) {
            found.push((s, operations::scheme(forward, space)));
        }
        if found.len() == most || space.meter.expired() {
            break;
        }
    }
    found
}

/// The steps with an inverse whose operand is known beforehand.
fn outer_steps(space: &Space, meter: &Meter) -> Vec<Operation> {
    const WITH_A_CONSTANT: [Operator; 4] = [
        Union,
        Difference,
        SymmetricDifference,
        BodySymmetricDifference,
    ];
    let mut all = Vec::from([BodyComplement, Complement].map(Operation::unary));
    for constant in [Unit, Atoms, Diagonal] {
        if space.allows(constant)
            && let Ok(value) = Rules::apply(constant, space.n, &[], meter)
        {
            let values = [value];
            all.extend(
                WITH_A_CONSTANT
                    .map(|op| Shape::right(op).with_term(&Term::constant(constant), &values)),
            );
        }
    }
    if space.has_literals {
        all.extend(permutations(space.n));
    }
    all.retain(|step| step.shape.is_allowed(space));
    all
}

/// The paths through a first and a last step, which meet or have one paste between them.
fn join(space: &Space, firsts: &[End], lasts: &[End], room: usize) -> Vec<Operations> {
    /// Last steps that give one value differ only on R, and a few of them are enough.
    const SAME_VALUE: usize = 8;
    /// An operator, and a literal of one atom.
    const CHEAPEST_PASTE: usize = 2;
    let path = |first: &End, middle: Option<Operation>, last: &End| -> Operations {
        [first.step.cloned(), middle, last.step.cloned()]
            .into_iter()
            .flatten()
            .collect()
    };
    let mut by_value = FxHashMap::<&Rules, Vec<&End>>::default();
    for last in lasts {
        by_value.entry(&last.value).or_default().push(last);
    }
    let mut paths = Vec::new();
    let mut apart: Vec<(&End, &End)> = Vec::new();
    for first in firsts {
        let meeting = by_value.get(&first.value).into_iter().flatten();
        paths.extend(meeting.take(SAME_VALUE).map(|last| path(first, None, last)));
        // There are too many permutations to pair each with each other step.
        let can_be_paired = |last: &&End| {
            first.step.is_none()
                || last.step.is_none()
                || !first.has_literal() && !last.has_literal()
        };
        let has_room =
            |last: &&End| space.has_literals && first.cost() + last.cost() + CHEAPEST_PASTE < room;
        apart.extend(
            lasts
                .iter()
                .take_while(can_be_paired)
                .filter(has_room)
                .map(|last| (first, last)),
        );
    }
    apart.order_by_key(|(first, last)| first.cost() + last.cost());
    let work = budget::work(&space.meter, budget::REVERSIBLE_SHARE);
    for (first, last) in apart {
        let changed = space.combine(SymmetricDifference, &first.value, &last.value);
        for op in [Union, Difference, SymmetricDifference] {
            let paste = Shape::right(op).with(changed.clone());
            let is_cheap = first.cost() + paste.cost() + last.cost() < room;
            if space.allows(op)
                && is_cheap
                && space.combine(op, &first.value, &changed) == last.value
            {
                paths.push(path(first, Some(paste), last));
            }
        }
        work.spend((first.value.occurrences() + last.value.occurrences()) as u64);
        if work.is_spent() {
            break;
        }
    }
    paths
}
