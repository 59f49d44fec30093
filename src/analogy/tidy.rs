//! Making a path that fits cheaper, by merging its moves or changing their order.

use crate::analogy::moves::{self, Move, Path, Shape};
use crate::analogy::space::{Examples, Space};
use crate::operator::Operator;
use crate::order::Order;

pub(super) fn tidied(mut path: Path, space: &Space, examples: &Examples) -> Path {
    loop {
        let is_better = |other: &Path| {
            moves::cost(other) < moves::cost(&path)
                && !space.meter.expired()
                && space.fits(&moves::scheme(other, space), examples)
        };
        let Some(better) = with_a_merge(&path, space)
            .chain(with_the_patch_inside(&path, space))
            .find(is_better)
        else {
            return path;
        };
        path = better;
    }
}

/// The paths with two moves made one, in the place and the shape of either.
fn with_a_merge<'a>(path: &'a Path, space: &'a Space) -> impl Iterator<Item = Path> {
    let pairs =
        (0..path.len()).flat_map(|later| (0..later).rev().map(move |earlier| (earlier, later)));
    let merges = pairs.filter_map(|(earlier, later)| {
        Some((earlier, later, path[earlier].merged(&path[later], space)?))
    });
    merges.flat_map(move |(earlier, later, both)| {
        let mut shapes = vec![path[later].shape, path[earlier].shape];
        shapes.dedup();
        let places = [(earlier, later), (later, earlier)]
            .into_iter()
            .take(if earlier + 1 == later { 1 } else { 2 });
        let choices = shapes
            .into_iter()
            .flat_map(move |shape| places.clone().map(move |place| (shape, place)));
        choices.map(move |(shape, (kept, dropped))| {
            let mut shorter = path.clone();
            shorter[kept] = Move {
                shape,
                ..both.clone()
            };
            shorter.remove(dropped);
            shorter
        })
    })
}

/// The paths that add their last rules earlier, as those were before the later moves changed them.
fn with_the_patch_inside(path: &Path, space: &Space) -> Vec<Path> {
    let union = Shape::right(Operator::Union);
    let Some((patch, before)) = path.split_last().filter(|(last, _)| last.shape == union) else {
        return Vec::new();
    };
    let (mut forms, mut paths) = (Vec::from_iter(patch.literal().cloned()), Vec::new());
    for place in (0..before.len()).rev() {
        let undo = before[place]
            .inverse(space)
            .filter(|_| before[place].shape != union);
        let undone: Vec<_> = forms
            .iter()
            .filter_map(|rules| undo.as_ref()?.apply(space.n, 0, rules, &space.meter))
            .collect();
        forms.extend(undone);
        forms.order_by_key(crate::program::Rules::occurrences);
        forms.dedup();
        forms.truncate(2);
        for rules in &forms {
            paths.push(before.into());
            paths
                .last_mut()
                .into_iter()
                .for_each(|path: &mut Path| path.insert(place, union.with(rules.clone())));
        }
    }
    paths
}
