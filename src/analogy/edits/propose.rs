//! The edits that a difference points at.

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::difference::Difference;
use crate::analogy::budget::{LIKENESSES, SUSPECTS};
use crate::analogy::fingerprint;
use crate::analogy::moves::Shape;
use crate::program::sparse::sets::{self, Regions};
use crate::program::sparse::{Atom, Sparse};

type Atoms = SmallVec<[Atom; 4]>;

/// Rules of one head are compared in pairs, up to this many on either side.
const MOST_COMPARED: usize = 12;
/// An everyday edit puts in no more atoms for one.
const LONGEST_REPLACEMENT: usize = 4;

struct Votes<T>(FxHashMap<T, usize>);

impl<T: Ord + Hash> Votes<T> {
    fn new() -> Self {
        Self(FxHashMap::default())
    }

    fn add(&mut self, choice: T) {
        *self.0.entry(choice).or_default() += 1;
    }

    fn best(self, count: usize) -> Vec<T> {
        let mut all: Vec<(Reverse<usize>, T)> =
            self.0.into_iter().map(|(choice, votes)| (Reverse(votes), choice)).collect();
        all.sort_unstable();
        all.into_iter().take(count).map(|(_, choice)| choice).collect()
    }
}

/// In the order of preference among edits that do the same.
#[derive(Default)]
struct Proposals(Vec<(Shape, Sparse)>);

impl Proposals {
    fn add(&mut self, shape: Shape, rules: &[(Atom, &[Atom])]) {
        let sorted = |&(head, body): &(Atom, &[Atom])| {
            let mut body = Atoms::from_slice(body);
            body.sort_unstable();
            body.dedup();
            (head, body)
        };
        let mut rules: SmallVec<[(Atom, Atoms); 4]> = rules.iter().map(sorted).collect();
        rules.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| sets::order(&a.1, &b.1)));
        rules.dedup();
        let mut literal = Sparse::default();
        rules.iter().for_each(|(head, body)| literal.push(*head, body));
        self.0.push((shape, literal));
    }

    /// The ways in which `new` can take the place of `old`.
    fn exchange(&mut self, old: Atom, new: Atom) {
        self.add(Shape::RENAME, &[(old, &[new])]);
        self.add(Shape::RENAME, &[(old, &[old, new])]);
        self.add(Shape::RENAME, &[(old, &[new]), (new, &[old])]);
        self.add(Shape::UNFOLD, &[(old, &[new])]);
        self.add(Shape::GUARD, &[(old, &[new])]);
    }

    /// The ways that touch only heads or only bodies, or that keep the old rules too. They need rules that are alike.
    fn partial_exchange(&mut self, old: Atom, new: Atom) {
        self.add(Shape::UNFOLD, &[(old, &[old, new])]);
        self.add(Shape::UNFOLD, &[(old, &[new]), (new, &[old])]);
        self.add(Shape::UNFOLD, &[(old, &[old]), (old, &[new])]);
        self.add(Shape::RENAME, &[(old, &[old]), (old, &[new])]);
        self.add(Shape::COPY_HEADS, &[(new, &[old])]);
        self.add(Shape::MOVE_HEADS, &[(new, &[old]), (old, &[old])]);
    }
}

pub(super) fn edits(difference: &Difference) -> Vec<(Shape, Sparse)> {
    let (old, new) = suspects(difference);
    let (mut proposals, mut seen, alike) = (Proposals::default(), FxHashSet::default(), exchanges(difference));
    // The less suspect one atom is, the more the other must be.
    let crossed =
        old.iter().enumerate().flat_map(|(place, &old)| new.iter().take(SUSPECTS - place).map(move |&new| (old, new)));
    for (old, new) in alike.iter().copied().chain(crossed).filter(|&(old, new)| old != new && seen.insert((old, new))) {
        proposals.exchange(old, new);
    }
    alike.iter().filter(|(old, new)| old != new).for_each(|&(old, new)| proposals.partial_exchange(old, new));
    for &atom in &old {
        for shape in [Shape::UNFOLD, Shape::DROP_HEADS, Shape::DROP_USERS] {
            proposals.add(shape, &[(atom, &[])]);
        }
        proposals.add(Shape::UNFOLD, &[(atom, &[]), (atom, &[atom])]);
    }
    // An atom that every rule gained is the commonest of all.
    new.iter().take(2).for_each(|&atom| proposals.add(Shape::GUARD_ALL, &[(atom, &[])]));
    from_changed_bodies(difference, &mut proposals);
    proposals.0
}

/// The atoms that the rules which went are about, and those of the rules that came.
fn suspects(difference: &Difference) -> (Vec<Atom>, Vec<Atom>) {
    let [mut went, mut came, mut present, mut wanted] = [(); 4].map(|()| vec![0u64; difference.n]);
    for one in &difference.examples {
        let tallies = [
            (&one.gone, &mut went),
            (&one.came, &mut came),
            (one.value, &mut present),
            (&one.target.rules, &mut wanted),
        ];
        tallies.into_iter().for_each(|(rules, tally)| rules.atoms().for_each(|atom| tally[atom as usize] += 1));
    }
    // A bystander is in as many rules that went as came, and in others that stayed.
    let best = |own: &[u64], other: &[u64], all: &[u64]| {
        let suspicion = |atom: usize| {
            let evidence = own[atom] + 2 * own[atom].saturating_sub(other[atom]);
            ((evidence * own[atom]) << 8) / all[atom]
        };
        let mut atoms: Vec<usize> = (0..own.len()).filter(|&atom| own[atom] > 0).collect();
        atoms.sort_by_cached_key(|&atom| Reverse(suspicion(atom)));
        atoms.into_iter().take(SUSPECTS).map(|atom| atom as Atom).collect()
    };
    (best(&went, &came, &present), best(&came, &went, &wanted))
}

/// A rule's fingerprint without each of its atoms in turn, with that atom.
fn with_a_gap(head: Atom, body: &[Atom], whole: u64) -> impl Iterator<Item = (u64, Atom)> {
    let in_body = body.iter().map(move |&atom| (whole.wrapping_sub(fingerprint::in_body(atom)), atom));
    in_body.chain([(whole.wrapping_sub(fingerprint::as_head(head)), head)])
}

/// The commonest pairs of atoms by which alone a rule that is there differs from one that must come.
fn exchanges(difference: &Difference) -> Vec<(Atom, Atom)> {
    let mut votes = Votes::new();
    for one in &difference.examples {
        let mut fillers = FxHashMap::<u64, Atoms>::default();
        for (head, body) in one.came.rules() {
            for (rest, atom) in with_a_gap(head, body, fingerprint::rule(head, body)) {
                let known = fillers.entry(rest).or_default();
                known.extend((known.len() < LONGEST_REPLACEMENT).then_some(atom));
            }
        }
        for ((head, body), &(whole, _)) in one.value.rules().zip(&one.marks).filter(|_| !fillers.is_empty()) {
            // Any fact is like any other.
            for (rest, old) in with_a_gap(head, body, whole).filter(|&(rest, _)| rest != 0) {
                fillers.get(&rest).into_iter().flatten().for_each(|&new| votes.add((old, new)));
            }
        }
    }
    votes.best(LIKENESSES)
}

/// Edits that put several atoms, or a choice of bodies, where one atom was.
fn from_changed_bodies(difference: &Difference, proposals: &mut Proposals) {
    let (mut replacements, mut conditions) = (Votes::new(), Votes::new());
    for (gone, came) in difference.examples.iter().flat_map(|one| one.gone.paired_groups(&one.came)) {
        for before in gone.bodies().take(MOST_COMPARED) {
            for after in came.bodies().take(MOST_COMPARED) {
                let gained = Regions::DIFFERENCE.merge(after, before);
                match before.len() + gained.len() - after.len() {
                    _ if gained.len() > LONGEST_REPLACEMENT => {}
                    0 => conditions.add((gone.head, gained)),
                    1 => replacements.add((Regions::DIFFERENCE.merge(before, after)[0], gained)),
                    _ => {}
                }
            }
        }
    }
    for (head, gained) in conditions.best(LIKENESSES / 2) {
        proposals.add(Shape::GUARD, &[(head, &gained)]);
    }
    let replacements = replacements.best(LIKENESSES);
    for (place, (old, gained)) in replacements.iter().enumerate() {
        let rivals = replacements[..=place].iter().filter(|(other, body)| other == old && !body.is_empty());
        let choices: Vec<(Atom, &[Atom])> = rivals.map(|(_, body)| (*old, &body[..])).collect();
        let shapes = if gained.len() == 1 { [Shape::RENAME, Shape::UNFOLD] } else { [Shape::UNFOLD, Shape::RENAME] };
        for shape in shapes.into_iter().filter(|_| !gained.is_empty()) {
            proposals.add(shape, &[(*old, gained)]);
            if (2..=LONGEST_REPLACEMENT).contains(&choices.len()) {
                proposals.add(shape, &choices);
            }
        }
        if gained.is_empty() {
            proposals.add(Shape::UNFOLD, &[(*old, &[])]);
        }
    }
}
