//! Ways from P to Q that can be undone on R too.
//!
//! The cheapest F for one pair usually throws away what R needs to come back, so `solve` also builds
//! F from steps that have inverses: renamings and complements round one step whose constant is solved for.

use rustc_hash::FxHashMap;

use super::sparse::shared_body;
use super::{Space, X};
use crate::program::sparse::sets::Regions;
use crate::program::sparse::{Atom, Group, Sparse};
use crate::program::{Op, Rules};
use crate::scheme::Term;

/// Enough for `bcompl` of some thousand rules over some hundred atoms.
const MOST_GROWTH: usize = 1_000_000;
/// The atom occurrences in all the pairs of programs between which a step is solved for.
const MOST_COMPARED: usize = 1_000_000;

/// An operator, with its other argument and whether that is the left one.
#[derive(Clone)]
struct Move(Op, Option<(Operand, bool)>);

#[derive(Clone)]
enum Operand {
    Named(Op),
    Literal(Rules),
    /// `square` of this interpretation.
    Square(Rules),
}

/// A move and its inverse.
type Step = [Move; 2];

impl Move {
    fn apply(&self, space: &Space, value: &Rules) -> Option<Rules> {
        let apply =
            |op, arguments: &[&Rules]| Rules::apply(op, space.n, arguments, &space.meter.capped(MOST_GROWTH)).ok();
        let Some((operand, is_left)) = &self.1 else { return apply(self.0, &[value]) };
        let other = match operand {
            Operand::Named(op) => apply(*op, &[])?,
            Operand::Literal(rules) => rules.clone(),
            Operand::Square(atoms) => apply(Op::Square, &[atoms])?,
        };
        apply(self.0, &if *is_left { [&other, value] } else { [value, &other] })
    }

    fn cost(&self) -> usize {
        1 + self.1.as_ref().map_or(0, |(operand, _)| match operand {
            Operand::Named(_) => 1,
            Operand::Literal(rules) => rules.occurrences().max(1),
            Operand::Square(atoms) => 1 + atoms.len().max(1),
        })
    }

    fn around(&self, space: &Space, inner: Term) -> Term {
        let Some((operand, is_left)) = &self.1 else { return Term::node(self.0, [inner]) };
        let other = match operand {
            Operand::Named(op) => Term::constant(*op),
            Operand::Literal(rules) => space.literal(rules),
            Operand::Square(atoms) => Term::node(Op::Square, [space.literal(atoms)]),
        };
        Term::node(self.0, if *is_left { [other, inner] } else { [inner, other] })
    }
}

fn with(operand: Operand, ops: [Op; 2]) -> Step {
    ops.map(|op| Move(op, Some((operand.clone(), false))))
}

fn plain_steps() -> Vec<Step> {
    let mut steps = Vec::from([Op::BodyComplement, Op::Complement].map(|op| [Move(op, None), Move(op, None)]));
    let pairs = [
        [Op::Union, Op::Difference],
        [Op::Difference, Op::Union],
        [Op::SymmetricDifference; 2],
        [Op::BodySymmetricDifference; 2],
    ];
    for constant in [Op::Unit, Op::Atoms, Op::Diagonal] {
        steps.extend(pairs.map(|ops| with(Operand::Named(constant), ops)));
    }
    steps
}

fn renaming_steps(space: &Space) -> Vec<Step> {
    let mut steps = Vec::new();
    for (there, back) in super::words::renamings(space.n) {
        steps.extend([true, false].map(|is_left| {
            [there, back].map(|table| Move(Op::Compose, Some((Operand::Literal(Rules::Words(table)), is_left))))
        }));
    }
    steps
}

/// One body for each head, such that `op` with it turns `from` into `to`.
/// A head of `other` alone gets a fact, so that it survives.
fn minimalist_constant(op: Op, from: &Sparse, to: &Sparse, other: &Sparse) -> Option<Sparse> {
    let mut rules: Vec<(Atom, Vec<Atom>)> = other
        .groups()
        .filter(|group| from.group(group.head).is_empty())
        .map(|group| (group.head, Vec::new()))
        .collect();
    for (own, wanted) in from.paired_groups(to) {
        let first = own.bodies().next()?;
        let maps = |body: &Vec<Atom>, wanted: Group| {
            own.bodies().all(|own| wanted.contains(&Regions::of(op).merge(own, body)))
        };
        let candidates =
            wanted.bodies().take(64).map(|target| Regions::of(Op::SymmetricDifference).merge(first, target));
        rules.push((own.head, candidates.filter(|body| maps(body, wanted)).min_by_key(Vec::len)?));
    }
    Some(rules.into_iter().collect())
}

/// The steps with a literal that lead from one program to the other. `other` will take the same step.
fn solved_steps(space: &Space, from: &Rules, to: &Rules, other: &Rules) -> Vec<Step> {
    let Ok(changed) = Rules::apply(Op::SymmetricDifference, space.n, &[from, to], &space.meter) else {
        return Vec::new();
    };
    let set_ops = [[Op::Union, Op::Difference], [Op::Difference, Op::Union], [Op::SymmetricDifference; 2]];
    let mut steps = Vec::from(set_ops.map(|ops| with(Operand::Literal(changed.clone()), ops)));
    if from.len() == to.len() {
        let (from, to, other) = (from.sparse(), to.sparse(), other.sparse());
        for ops in
            [[Op::BodyUnion, Op::BodyDifference], [Op::BodyDifference, Op::BodyUnion], [Op::BodySymmetricDifference; 2]]
        {
            if space.allows(Op::Square) {
                steps.push(with(Operand::Square(Rules::new(shared_body(ops[0], &[(&from, &to)]), space.n)), ops));
            }
            steps.extend(
                minimalist_constant(ops[0], &from, &to, &other)
                    .map(|constant| with(Operand::Literal(Rules::new(constant, space.n)), ops)),
            );
        }
    }
    steps
}

/// The cheapest `most` solutions S of this form, each with its F and G.
pub(super) fn solutions(space: &Space, [p, q, r]: [&Rules; 3], most: usize) -> Vec<(Rules, Term, Term)> {
    let is_allowed = |step: &Step| step.iter().all(|Move(op, _)| space.allows(*op));
    let mut steps = plain_steps();
    let plain = steps.len();
    steps.extend(if space.has_literals { renaming_steps(space) } else { Vec::new() });
    let ends = |start: &Rules, direction: usize| -> Vec<(Option<usize>, Rules)> {
        let moved = steps
            .iter()
            .enumerate()
            .filter(|(_, step)| is_allowed(step))
            .filter_map(|(index, step)| Some((Some(index), step[direction].apply(space, start)?)));
        std::iter::once((None, start.clone())).chain(moved).collect()
    };
    let (firsts, lasts) = (ends(p, 0), ends(q, 1));
    let mut by_value = FxHashMap::<&Rules, Vec<Option<usize>>>::default();
    lasts.iter().for_each(|(last, value)| by_value.entry(value).or_default().push(*last));

    let (mut paths, mut compared) = (Vec::<Vec<Step>>::new(), 0);
    let step = |index: Option<usize>| index.map(|index| steps[index].clone());
    let is_plain = |index: &Option<usize>| index.is_none_or(|index| index < plain);
    for (first, from) in firsts.iter().take_while(|_| !space.meter.expired()) {
        paths.extend(
            by_value
                .get(from)
                .into_iter()
                .flatten()
                .take(8)
                .map(|&last| step(*first).into_iter().chain(step(last)).collect()),
        );
        let Some(other) =
            first.map_or(Some(r.clone()), |first| steps[first][0].apply(space, r)).filter(|_| space.has_literals)
        else {
            continue;
        };
        for (last, to) in
            lasts.iter().take_while(|(last, _)| first.is_none() || last.is_none() || is_plain(first) && is_plain(last))
        {
            if compared > MOST_COMPARED {
                break;
            }
            compared += from.occurrences() + to.occurrences();
            let middles = solved_steps(space, from, to, &other).into_iter().filter(is_allowed);
            paths.extend(middles.map(|middle| step(*first).into_iter().chain([middle]).chain(step(*last)).collect()));
        }
    }
    paths.sort_by_cached_key(|path| path.iter().flatten().map(Move::cost).sum::<usize>());

    let mut found: Vec<(Rules, Term, Term)> = Vec::new();
    for path in paths {
        let forward = |start: &Rules| path.iter().try_fold(start.clone(), |value, step| step[0].apply(space, &value));
        let backward =
            |start: &Rules| path.iter().rev().try_fold(start.clone(), |value, step| step[1].apply(space, &value));
        let Some(s) = forward(r).filter(|s| found.iter().all(|(known, ..)| known != s)) else { continue };
        if backward(&s).as_ref() == Some(r) && forward(p).as_ref() == Some(q) && backward(q).as_ref() == Some(p) {
            let f = path.iter().fold(Term::named(X), |inner, step| step[0].around(space, inner));
            found.push((s, f, path.iter().rev().fold(Term::named(X), |inner, step| step[1].around(space, inner))));
        }
        if found.len() == most || !found.is_empty() && space.meter.expired() {
            break;
        }
    }
    found
}
