//! The distance that an edit would leave, from just the rules that it touches.

use smallvec::SmallVec;

use super::difference::{Comparison, Difference, Measure, in_example, places};
use crate::analogy::fingerprint;
use crate::analogy::moves::Shape;
use crate::program::sparse::{Atom, Sparse};

type Body = SmallVec<[Atom; 8]>;

/// Room to work in, kept between estimates.
pub(super) struct Scratch {
    touched: Vec<u32>,
    /// Fingerprints and sizes of rules.
    made: Vec<(u64, usize)>,
    /// The change in the count of each place, and the places where it may not be zero.
    changes: Vec<i32>,
    changed: Vec<usize>,
}

impl Scratch {
    pub fn new(n: usize) -> Self {
        Self { touched: Vec::new(), made: Vec::new(), changes: vec![0; 2 * n], changed: Vec::new() }
    }
}

impl Difference<'_> {
    /// The measure after the edit, or `None` if it changes nothing or multiplies a rule too often.
    /// The imbalance is rough: it counts a rule that is made twice as two.
    pub fn after(&mut self, shape: Shape, literal: &Sparse) -> Option<Measure> {
        let Scratch { touched, made, changes, changed } = &mut self.scratch;
        let (mut after, mut is_tame) = (self.measure, true);
        for (example, one) in self.examples.iter().enumerate() {
            one.list_touched(shape, literal, touched);
            let mut count = |head, body: &[Atom], sign| {
                for place in places(head, body) {
                    changes[place] += sign;
                    changed.push(place);
                }
            };
            let mut distance = 0;
            for &number in touched.iter() {
                let ((head, body), (rule, is_wanted)) = (one.value.rule(number as usize), one.marks[number as usize]);
                distance += (1 + body.len() as isize) * if is_wanted { 1 } else { -1 };
                after.fingerprint = after.fingerprint.wrapping_sub(in_example(rule, example));
                count(head, body, -1);
                let make = |head, body: &[Atom]| {
                    made.push((fingerprint::rule(head, body), 1 + body.len()));
                    count(head, body, 1);
                };
                is_tame &= edited(shape, literal, head, body, make).is_some();
            }
            made.sort_unstable();
            made.dedup();
            let is_new = |rule: &u64| one.numbers.get(rule).is_none_or(|number| touched.binary_search(number).is_ok());
            for (rule, size) in made.drain(..).filter(|(rule, _)| is_new(rule)) {
                distance += size as isize * if one.target.wants(rule) { -1 } else { 1 };
                after.fingerprint = after.fingerprint.wrapping_add(in_example(rule, example));
            }
            after.distance = after.distance.saturating_add_signed(distance);
            for place in changed.drain(..) {
                let (before, change) = (one.surplus[place], std::mem::take(&mut changes[place]));
                after.imbalance =
                    after.imbalance.saturating_add_signed(((before + change).abs() - before.abs()) as isize);
            }
        }
        (is_tame && after.fingerprint != self.measure.fingerprint).then_some(after)
    }
}

impl Comparison<'_> {
    fn list_touched(&self, shape: Shape, literal: &Sparse, touched: &mut Vec<u32>) {
        touched.clear();
        if shape == Shape::GUARD_ALL {
            return touched.extend(0..self.value.len() as u32);
        }
        for (head, body) in literal.rules() {
            let atom = if shape.is_left { body[0] } else { head };
            if !matches!(shape, Shape::UNFOLD | Shape::DROP_USERS) {
                touched.extend(self.value.group(atom).numbers().map(|number| number as u32));
            }
            if matches!(shape, Shape::RENAME | Shape::UNFOLD | Shape::DROP_USERS) {
                touched.extend(self.users.get(atom as usize));
            }
        }
        touched.sort_unstable();
        touched.dedup();
    }
}

/// Tells `make` what the edit makes of a rule that it touches.
fn edited(
    shape: Shape,
    literal: &Sparse,
    head: Atom,
    body: &[Atom],
    mut make: impl FnMut(Atom, &[Atom]),
) -> Option<()> {
    match shape {
        Shape::RENAME | Shape::UNFOLD => {
            let images = literal.group(head);
            for body in unfoldings(body, literal)? {
                if shape == Shape::UNFOLD || images.is_empty() {
                    make(head, &body);
                } else {
                    images.bodies().flatten().for_each(|&image| make(image, &body));
                }
            }
        }
        Shape::GUARD => literal.group(head).bodies().for_each(|more| make(head, &joined(body, more.iter().copied()))),
        Shape::GUARD_ALL => make(head, &joined(body, literal.atoms())),
        Shape::COPY_HEADS | Shape::MOVE_HEADS => {
            let copies = literal.rules().filter(|&(copy, source)| source == [head] && copy != head);
            copies.for_each(|(copy, _)| make(copy, body));
            if shape == Shape::COPY_HEADS || !literal.group(head).contains(&[head]) {
                make(head, body);
            }
        }
        _ => {}
    }
    Some(())
}

fn joined(body: &[Atom], more: impl Iterator<Item = Atom>) -> Body {
    body.iter().copied().chain(more.filter(|atom| !body.contains(atom))).collect()
}

fn unfoldings(body: &[Atom], literal: &Sparse) -> Option<SmallVec<[Body; 2]>> {
    const MOST: usize = 64;
    let kept: Body = body.iter().copied().filter(|&atom| literal.group(atom).is_empty()).collect();
    let mut all: SmallVec<[Body; 2]> = smallvec::smallvec![kept];
    for choices in body.iter().map(|&atom| literal.group(atom)).filter(|choices| !choices.is_empty()) {
        let longer =
            all.iter().flat_map(|partial| choices.bodies().map(|choice| joined(partial, choice.iter().copied())));
        all = Some(longer.collect::<SmallVec<_>>()).filter(|all| all.len() <= MOST)?;
    }
    Some(all)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analogy::edits::difference::{Target, measure};
    use crate::analogy::edits::propose;
    use crate::refute::random_program;

    #[test]
    fn every_estimate_is_what_the_evaluator_gives() {
        let (mut rng, meter, mut shapes) =
            (fastrand::Rng::with_seed(1), crate::limits::Limits::default().start(), Vec::new());
        for n in [4, 8].repeat(30) {
            let [value, output] = [(); 2].map(|()| random_program(&mut rng, n));
            let (values, targets) = ([value.sparse()], [Target::new(&output)]);
            let mut difference = Difference::new(&values, &targets, n);
            for (shape, literal) in propose::edits(&difference) {
                let Some(estimate) = difference.after(shape, &literal) else { continue };
                let edit = shape.with(crate::program::Rules::new(literal, n));
                let real = measure(&[edit.apply(n, 0, &value, &meter).unwrap()], &targets, n);
                assert_eq!((estimate.distance, estimate.fingerprint), (real.distance, real.fingerprint), "{shape:?}");
                shapes.extend((!shapes.contains(&shape)).then_some(shape));
            }
        }
        assert_eq!(shapes.len(), 8);
    }
}
