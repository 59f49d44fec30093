//! The arguments of a query, and sets of atoms, in the two representations of programs.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::operator::formula::Connective;
use crate::operator::{MOST_PARAMETERS, Operator};
use crate::program::Rules;
use crate::program::sparse::family::Family;
use crate::program::sparse::sets::{self, Regions};
use crate::program::sparse::{Atom, Sparse};
use crate::program::words::{self, Table, bits};

pub(super) trait Backend {
    type Set: Clone + PartialEq;

    fn everything(&self) -> Self::Set;
    /// The atoms must be in rising order.
    fn set_of(atoms: impl Iterator<Item = Atom>) -> Self::Set;
    fn members(set: &Self::Set) -> impl Iterator<Item = Atom>;
    fn len(set: &Self::Set) -> usize;
    fn contains(set: &Self::Set, atom: Atom) -> bool;
    fn is_within(left: &Self::Set, right: &Self::Set) -> bool;
    fn combined(connective: Connective, left: &Self::Set, right: &Self::Set) -> Self::Set;

    fn has(&self, argument: usize, head: Atom, body: &Self::Set) -> bool;
    fn bodies(&self, argument: usize, head: Atom) -> impl Iterator<Item = Self::Set>;
    fn heads(&self, argument: usize) -> impl Iterator<Item = Atom>;
    fn facts(&self, argument: usize) -> impl Iterator<Item = Atom>;
    /// At least the rules whose body includes the set.
    fn rules_around(
        &self,
        argument: usize,
        part: &Self::Set,
    ) -> impl Iterator<Item = (Atom, Self::Set)>;
}

/// A set is a bit mask.
pub(super) struct OnWords {
    n: usize,
    tables: [Table; MOST_PARAMETERS],
}

impl OnWords {
    pub fn new(n: usize, arguments: &[&Rules]) -> Self {
        let table = |place: usize| {
            arguments
                .get(place)
                .and_then(|rules| rules.table())
                .copied()
                .unwrap_or_default()
        };
        Self {
            n,
            tables: std::array::from_fn(table),
        }
    }
}

impl Backend for OnWords {
    type Set = usize;

    fn everything(&self) -> usize {
        words::all_atoms(self.n)
    }

    fn set_of(atoms: impl Iterator<Item = Atom>) -> usize {
        atoms.fold(0, |set, atom| set | 1 << atom)
    }

    fn members(set: &usize) -> impl Iterator<Item = Atom> {
        bits(*set as u64).map(|atom| atom as Atom)
    }

    fn len(set: &usize) -> usize {
        set.count_ones() as usize
    }

    fn contains(set: &usize, atom: Atom) -> bool {
        set >> atom & 1 == 1
    }

    fn is_within(left: &usize, right: &usize) -> bool {
        left & !right == 0
    }

    fn combined(connective: Connective, left: &usize, right: &usize) -> usize {
        match connective {
            Connective::Union => left | right,
            Connective::Intersection => left & right,
            Connective::Difference => left & !right,
        }
    }

    fn has(&self, argument: usize, head: Atom, body: &usize) -> bool {
        self.tables[argument].0[head as usize] >> body & 1 == 1
    }

    fn bodies(&self, argument: usize, head: Atom) -> impl Iterator<Item = usize> {
        bits(self.tables[argument].0[head as usize])
    }

    fn heads(&self, argument: usize) -> impl Iterator<Item = Atom> {
        bits(self.tables[argument].heads() as u64).map(|atom| atom as Atom)
    }

    fn facts(&self, argument: usize) -> impl Iterator<Item = Atom> {
        const EMPTY_BODY: u64 = 1;
        bits(self.tables[argument].heads_with(EMPTY_BODY) as u64).map(|atom| atom as Atom)
    }

    fn rules_around(&self, argument: usize, _: &usize) -> impl Iterator<Item = (Atom, usize)> {
        self.tables[argument]
            .rules()
            .map(|(head, body)| (head as Atom, body))
    }
}

/// A sorted list of atoms that is cheap to copy.
#[derive(Clone)]
pub(super) enum List<'a> {
    Body(&'a [Atom]),
    Short(SmallVec<[Atom; SHORT]>),
    Long(Rc<[Atom]>),
}

const SHORT: usize = 8;

impl List<'_> {
    fn new(atoms: SmallVec<[Atom; SHORT]>) -> Self {
        if atoms.spilled() {
            Self::Long(atoms[..].into())
        } else {
            Self::Short(atoms)
        }
    }
}

impl std::ops::Deref for List<'_> {
    type Target = [Atom];

    fn deref(&self) -> &[Atom] {
        match self {
            Self::Body(atoms) => atoms,
            Self::Short(atoms) => atoms,
            Self::Long(atoms) => atoms,
        }
    }
}

impl PartialEq for List<'_> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

/// Each index is built when it is first needed.
pub(super) struct OnLists<'a> {
    n: usize,
    programs: &'a [Arc<Sparse>],
    everything: OnceCell<List<'a>>,
    /// For each argument, where each atom's rules start.
    starts: [OnceCell<Vec<u32>>; MOST_PARAMETERS],
    /// For each argument, the rules that have each atom in their body.
    users: [OnceCell<Family>; MOST_PARAMETERS],
    facts: [OnceCell<Vec<Atom>>; MOST_PARAMETERS],
}

impl<'a> OnLists<'a> {
    pub fn new(n: usize, programs: &'a [Arc<Sparse>]) -> Self {
        Self {
            n,
            programs,
            everything: OnceCell::new(),
            starts: Default::default(),
            users: Default::default(),
            facts: Default::default(),
        }
    }
}

impl<'a> Backend for OnLists<'a> {
    type Set = List<'a>;

    fn everything(&self) -> List<'a> {
        self.everything
            .get_or_init(|| Self::set_of(0..self.n as Atom))
            .clone()
    }

    fn set_of(atoms: impl Iterator<Item = Atom>) -> List<'a> {
        List::new(atoms.collect())
    }

    fn members(set: &List<'a>) -> impl Iterator<Item = Atom> {
        set.iter().copied()
    }

    fn len(set: &List<'a>) -> usize {
        set.len()
    }

    fn contains(set: &List<'a>, atom: Atom) -> bool {
        set.binary_search(&atom).is_ok()
    }

    fn is_within(left: &List<'a>, right: &List<'a>) -> bool {
        sets::is_subset(left, right)
    }

    fn combined(connective: Connective, left: &List<'a>, right: &List<'a>) -> List<'a> {
        // Picking from the smaller side does not read a large one, such as `A`, to its end.
        let picked = |from: &List<'a>, other, wanted| {
            Self::set_of(Self::members(from).filter(|&atom| Self::contains(other, atom) == wanted))
        };
        match connective {
            Connective::Difference => picked(left, right, false),
            Connective::Intersection if left.len() <= right.len() => picked(left, right, true),
            Connective::Intersection => picked(right, left, true),
            Connective::Union => {
                let mut atoms = SmallVec::new();
                Regions::of(Operator::Union).merge_by(
                    left.iter(),
                    right.iter(),
                    Ord::cmp,
                    |&atom| atoms.push(atom),
                );
                List::new(atoms)
            }
        }
    }

    fn has(&self, argument: usize, head: Atom, body: &List<'a>) -> bool {
        self.programs[argument].group(head).contains(body)
    }

    fn bodies(&self, argument: usize, head: Atom) -> impl Iterator<Item = List<'a>> {
        let rules: &'a Sparse = &self.programs[argument];
        let starts = self.starts[argument].get_or_init(|| {
            let mut starts = vec![0; self.n + 1];
            for group in rules.groups() {
                starts[group.head as usize + 1] = group.len() as u32;
            }
            for atom in 0..self.n {
                starts[atom + 1] += starts[atom];
            }
            starts
        });
        (starts[head as usize]..starts[head as usize + 1])
            .map(|number| List::Body(rules.rule(number as usize).1))
    }

    fn heads(&self, argument: usize) -> impl Iterator<Item = Atom> {
        self.programs[argument].groups().map(|group| group.head)
    }

    fn facts(&self, argument: usize) -> impl Iterator<Item = Atom> {
        let heads = self.facts[argument].get_or_init(|| {
            let rules = self.programs[argument].rules();
            let facts = rules.filter(|(_, body)| body.is_empty());
            facts.map(|(head, _)| head).collect()
        });
        heads.iter().copied()
    }

    fn rules_around(
        &self,
        argument: usize,
        part: &List<'a>,
    ) -> impl Iterator<Item = (Atom, List<'a>)> {
        let rules: &'a Sparse = &self.programs[argument];
        let users = |&atom: &Atom| {
            self.users[argument]
                .get_or_init(|| rules.users(self.n))
                .get(atom as usize)
        };
        let fewest = part.iter().map(users).min_by_key(|numbers| numbers.len());
        let numbers = (0..fewest.map_or(rules.len(), <[u32]>::len))
            .map(move |place| fewest.map_or(place, |numbers| numbers[place] as usize));
        numbers
            .map(|number| rules.rule(number))
            .map(|(head, body)| (head, List::Body(body)))
    }
}
