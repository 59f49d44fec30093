//! The bodies that the C of `operand * C` is likely to give each atom.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::order::Order;
use crate::program::sparse::sets::{self, Regions};
use crate::program::sparse::{Atom, Group};
use crate::program::words::bits;

/// A rule of the operand, and the wanted rules of its head.
pub(super) type Use<'a> = (&'a [Atom], Group<'a>);

pub(super) struct Evidence<'a> {
    uses: BTreeMap<Atom, Vec<Use<'a>>>,
    /// A use with no other body atom always fires, and passes each body on as it is. So an atom that has
    /// such uses can get only the bodies that they all want, which are kept here in the order of rules.
    possible: BTreeMap<Atom, Vec<&'a [Atom]>>,
}

impl<'a> Evidence<'a> {
    pub fn new(all_uses: &[Use<'a>]) -> Self {
        let (mut uses, mut possible) = (
            BTreeMap::<Atom, Vec<Use>>::new(),
            BTreeMap::<Atom, Vec<&[Atom]>>::new(),
        );
        for &(body, wanted) in all_uses {
            for &atom in body {
                uses.entry(atom).or_default().push((body, wanted));
            }
            if let [atom] = *body {
                possible
                    .entry(atom)
                    .or_insert_with(|| wanted.bodies().collect())
                    .retain(|body| wanted.contains(body));
            }
        }
        Self { uses, possible }
    }

    pub fn likely_bodies(&self, atom: Atom) -> Vec<Vec<Atom>> {
        let most = (3000 / self.uses.len()).clamp(8, 64);
        let possible = self.possible.get(&atom);
        if let Some(all) = possible.filter(|all| all.len() <= 2 * most) {
            return all.iter().map(|body| body.to_vec()).collect();
        }
        let is_possible = |body: &Vec<Atom>| {
            possible.is_none_or(|all| all.binary_search_by(|one| sets::order(one, body)).is_ok())
        };
        let mut bodies: Vec<Vec<Atom>> = self
            .remainders(atom)
            .filter(is_possible)
            .take(most)
            .collect();
        let shared = shared_parts(&self.uses[&atom])
            .filter(is_possible)
            .take(most);
        bodies.extend(
            shared
                .filter(|body| !bodies.contains(body))
                .collect::<Vec<_>>(),
        );
        bodies
    }

    /// What is left of wanted bodies once the other atoms of a use have given what they can, commonest first.
    fn remainders(&self, atom: Atom) -> impl Iterator<Item = Vec<Atom>> {
        let remainder = |own: &[Atom], target: &[Atom]| {
            own.iter()
                .filter(|&&other| other != atom)
                .try_fold(target.to_vec(), |rest, other| {
                    let largest = self
                        .possible
                        .get(other)?
                        .iter()
                        .rfind(|body| sets::is_subset(body, target))?;
                    Some(Regions::DIFFERENCE.merge(&rest, largest))
                })
        };
        let of_use = |&(own, wanted): &Use| {
            wanted
                .bodies()
                .filter_map(|target| remainder(own, target))
                .collect()
        };
        commonest_first(self.uses[&atom].iter().map(of_use), Vec::len).into_iter()
    }
}

/// The sets of frequent atoms, those first that fit into a wanted rule for the most uses.
fn shared_parts(uses: &[Use]) -> impl Iterator<Item = Vec<Atom>> {
    const FREQUENT_ATOMS: usize = 8;
    let mut atoms = commonest_first(
        uses.iter()
            .map(|(_, wanted)| wanted.bodies().flatten().copied().collect()),
        |_| 0,
    );
    atoms.truncate(FREQUENT_ATOMS);
    atoms.sort_unstable();
    let mask = |body: &[Atom]| {
        atoms.iter().enumerate().fold(0u64, |mask, (bit, atom)| {
            mask | u64::from(body.binary_search(atom).is_ok()) << bit
        })
    };
    let masks: Vec<Vec<u64>> = uses
        .iter()
        .map(|(_, wanted)| wanted.bodies().map(mask).collect())
        .collect();
    let support = |subset: u64| {
        masks
            .iter()
            .filter(|wanted| wanted.iter().any(|mask| subset & !mask == 0))
            .count()
    };
    let mut subsets: Vec<(usize, u64)> = (0..1 << atoms.len())
        .map(|subset| (support(subset), subset))
        .filter(|&(support, _)| support > 0)
        .collect();
    subsets.order_by_key(|&(support, subset)| (Reverse(support), subset.count_ones()));
    subsets
        .into_iter()
        .map(move |(_, subset)| bits(subset).map(|bit| atoms[bit]).collect())
}

/// The items by the number of sets that they are in, and then by `size`.
fn commonest_first<T: Ord>(
    sets: impl Iterator<Item = BTreeSet<T>>,
    size: fn(&T) -> usize,
) -> Vec<T> {
    let mut votes = BTreeMap::<T, usize>::new();
    sets.flatten()
        .for_each(|item| *votes.entry(item).or_default() += 1);
    let mut votes: Vec<(T, usize)> = votes.into_iter().collect();
    votes.order_by_key(|(item, count)| (Reverse(*count), size(item)));
    votes.into_iter().map(|(item, _)| item).collect()
}
