//! Growing a partial renaming from one pair, best evidence first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::structure::{ROUNDS, Structure};
use crate::limits::Work;
use crate::order::Order;
use crate::program::sparse::Atom;

type Pair = (Atom, Atom);
type Image = Vec<Option<Atom>>;

/// The evidence from one rule that leaves no choice, and from one point of likeness.
const CERTAIN: u32 = 120;
const LIKENESS: f32 = 80.0;
/// An atom in more rules than this says little of its neighbours, and comparing them all would be quadratic.
const MOST_PLACES: usize = 200;
/// The work of finding a rule, and the role of an atom in it.
const LOOKING_UP: u64 = 2;
/// All pairs of atoms are compared only if they are this few.
const FEW_PAIRS: usize = 1000;

pub(super) struct Matching<'a> {
    from: &'a Structure,
    to: &'a Structure,
    wanted: FxHashSet<u64>,
    seeds: Vec<Pair>,
    image: Image,
    is_taken: Vec<bool>,
    evidence: FxHashMap<Pair, u32>,
    queue: BinaryHeap<(u32, Reverse<Pair>)>,
    work: &'a Work,
}

impl<'a> Matching<'a> {
    pub fn new(from: &'a Structure, to: &'a Structure, work: &'a Work) -> Self {
        let n = from.colours.len();
        Self {
            from,
            to,
            wanted: (0..to.rules.len() as u32)
                .filter_map(|rule| to.fingerprint(rule, Some))
                .collect(),
            seeds: likely_pairs(from, to),
            image: vec![None; n],
            is_taken: vec![false; n],
            evidence: FxHashMap::default(),
            queue: BinaryHeap::new(),
            work,
        }
    }

    pub fn seeds(&self) -> Vec<Pair> {
        self.seeds.clone()
    }

    /// The best renaming that grows from the pair, after the atom occurrences in the rules that it leaves unmatched.
    pub fn grown_from(&mut self, seed: Pair) -> (usize, Image) {
        let mut best = self.grow(&[seed]);
        while best.0 > 0 && !self.work.is_spent() {
            let again = self.grow(&self.well_matched());
            if again.0 >= best.0 {
                break;
            }
            best = again;
        }
        best
    }

    fn is_matched(&self, rule: u32) -> bool {
        let renamed = self
            .from
            .fingerprint(rule, |atom| self.image[atom as usize]);
        renamed.is_some_and(|rule| self.wanted.contains(&rule))
    }

    /// The pairs whose rules mostly found a partner.
    fn well_matched(&self) -> Vec<Pair> {
        let is_good = |&(atom, _): &Pair| {
            let places = self.from.places_of(atom);
            2 * places.iter().filter(|&&rule| self.is_matched(rule)).count() > places.len()
        };
        (0..)
            .zip(&self.image)
            .filter_map(|(atom, image)| Some((atom, (*image)?)))
            .filter(is_good)
            .collect()
    }

    fn grow(&mut self, start: &[Pair]) -> (usize, Image) {
        self.image.fill(None);
        self.is_taken.fill(false);
        self.evidence.clear();
        for &pair in start {
            self.join(pair);
        }
        for &pair in start {
            self.gather(pair);
        }
        let mut seeds = 0..self.seeds.len();
        // A seed starts each part of the rules that is not connected to the matched ones.
        while let Some(pair) = self
            .queue
            .pop()
            .map(|(_, Reverse(pair))| pair)
            .or_else(|| Some(self.seeds[seeds.next()?]))
        {
            if self.is_free(pair) {
                self.join(pair);
                self.gather(pair);
            }
        }
        let matched = (0..self.from.rules.len() as u32).filter(|&rule| self.is_matched(rule));
        let matched: usize = matched.map(|rule| self.from.rule(rule).len()).sum();
        let all = self.from.rules.atoms().len() + self.to.rules.atoms().len();
        self.work.spend(all as u64);
        (all.saturating_sub(2 * matched), self.image.clone())
    }

    fn is_free(&self, (atom, partner): Pair) -> bool {
        self.image[atom as usize].is_none() && !self.is_taken[partner as usize]
    }

    fn join(&mut self, (atom, partner): Pair) {
        (self.image[atom as usize], self.is_taken[partner as usize]) = (Some(partner), true);
    }

    /// Counts the evidence from each two rules in which the pair's atoms have the same role.
    fn gather(&mut self, (atom, partner): Pair) {
        let (from, to) = (self.from, self.to);
        let (own, theirs) = (from.places_of(atom), to.places_of(partner));
        if own.len().max(theirs.len()) > MOST_PLACES {
            return;
        }
        self.work
            .spend(LOOKING_UP * (own.len() + theirs.len()) as u64);
        let theirs: Vec<(u64, u32)> = theirs
            .iter()
            .map(|&rule| (to.role(partner, rule), rule))
            .collect();
        for &rule in own {
            let role = from.role(atom, rule);
            let mut fitting: smallvec::SmallVec<[&[Atom]; 8]> = smallvec::SmallVec::new();
            fitting.extend(
                theirs
                    .iter()
                    .filter(|(other, _)| *other == role)
                    .map(|&(_, other)| to.rule(other)),
            );
            self.work
                .spend((fitting.len() / 2 + theirs.len() / 8) as u64);
            fitting.retain(|other| self.agree(from.rule(rule), other));
            fitting
                .iter()
                .for_each(|other| self.vote(from.rule(rule), other, fitting.len()));
        }
    }

    /// Whether the renaming so far lets one rule become the other.
    fn agree(&self, rule: &[Atom], other: &[Atom]) -> bool {
        let heads_agree = self.image[rule[0] as usize]
            .map_or(!self.is_taken[other[0] as usize], |head| head == other[0]);
        let images = rule[1..]
            .iter()
            .filter_map(|&atom| self.image[atom as usize]);
        let taken = other[1..]
            .iter()
            .filter(|&&atom| self.is_taken[atom as usize])
            .count();
        heads_agree
            && images.clone().count() == taken
            && images
                .into_iter()
                .all(|image| other[1..].binary_search(&image).is_ok())
    }

    fn vote(&mut self, rule: &[Atom], other: &[Atom], rivals: usize) {
        /// In a body with more unmatched atoms, any could be any.
        const MOST_OPEN: usize = 8;
        let open = rule[1..]
            .iter()
            .filter(|&&atom| self.image[atom as usize].is_none())
            .count();
        let matched = rule
            .iter()
            .filter(|&&atom| self.image[atom as usize].is_some())
            .count();
        let in_bodies = rule[1..]
            .iter()
            .take_while(|_| open <= MOST_OPEN)
            .flat_map(|&atom| {
                other[1..]
                    .iter()
                    .map(move |&partner| ((atom, partner), open))
            });
        for (pair, choices) in in_bodies.chain([((rule[0], other[0]), 1)]) {
            if self.is_free(pair) {
                self.work.spend(4);
                let start = || {
                    (LIKENESS * self.from.likeness(pair.0, self.to, pair.1)) as u32
                        + u32::from(pair.0 == pair.1)
                };
                let evidence = self.evidence.entry(pair).or_insert_with(start);
                *evidence += CERTAIN * matched as u32 / (choices * rivals) as u32;
                self.queue.push((*evidence, Reverse(pair)));
            }
        }
    }
}

/// Pairs to start from: those of the deepest and rarest colours first.
fn likely_pairs(from: &Structure, to: &Structure) -> Vec<Pair> {
    /// An atom is paired with this many others of its colour.
    const PARTNERS: usize = 3;
    let mut ranked = Vec::new();
    for round in 0..ROUNDS {
        let mut classes = FxHashMap::<u64, [Vec<Atom>; 2]>::default();
        for (side, structure) in [from, to].into_iter().enumerate() {
            structure.atoms().for_each(|atom| {
                classes
                    .entry(structure.colours[atom as usize][round])
                    .or_default()[side]
                    .push(atom);
            });
        }
        for [own, theirs] in classes.values() {
            for (place, &atom) in own.iter().enumerate() {
                // An atom that can keep its name costs nothing.
                let same = theirs.binary_search(&atom).ok();
                let places = same.into_iter().chain(
                    (0..PARTNERS.min(theirs.len())).map(|step| (place + step) % theirs.len()),
                );
                let rank = |turn| {
                    (
                        own.len().max(theirs.len()),
                        Reverse(round),
                        turn,
                        Reverse(from.places_of(atom).len()),
                    )
                };
                ranked.extend(
                    places
                        .enumerate()
                        .map(|(turn, place)| (rank(turn), (atom, theirs[place]))),
                );
            }
        }
    }
    ranked.sort_unstable();
    let mut pairs: Vec<Pair> = ranked.into_iter().map(|(_, pair)| pair).collect();
    if from.atoms().count() * to.atoms().count() <= FEW_PAIRS {
        let mut others: Vec<Pair> = from
            .atoms()
            .flat_map(|atom| to.atoms().map(move |partner| (atom, partner)))
            .collect();
        others.order_by_key(|&(atom, partner)| {
            Reverse((LIKENESS * from.likeness(atom, to, partner)) as u32)
        });
        pairs.extend(others);
    }
    let mut seen = FxHashSet::default();
    pairs.retain(|&pair| seen.insert(pair));
    pairs
}
