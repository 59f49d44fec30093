//! Programs on any number of atoms, as flat sorted arrays.
//!
//! - A body is one of `sets`, a list of bodies is a `family`, and rules that are not sorted yet are a `pile`.
//! - `operations` has the kernels. The long ones are in `composition`, `subsumption`, `fixpoint` and `entailment`.
//! - Each reports to a `gauge`, which stops it at the limits.

mod composition;
pub(crate) mod entailment;
pub(crate) mod family;
pub(crate) mod fixpoint;
mod gauge;
mod operations;
mod pile;
pub(crate) mod sets;
pub(crate) mod subsumption;

use std::cmp::Ordering;
use std::ops::Range;

use family::Family;
pub(crate) use gauge::Gauge;
pub(crate) use operations::atom_set;
pub(crate) use pile::Pile;

/// An atom's position in its alphabet.
pub(crate) type Atom = u32;

/// Binary search among `count` sorted items that are no slice. `compare` orders one against what is sought.
#[inline]
pub(super) fn bisect(count: usize, compare: impl Fn(usize) -> Ordering) -> Option<usize> {
    let mut low = 0;
    let mut high = count;
    while low < high {
        let middle = low.midpoint(high);
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Some(middle),
            Ordering::Greater => high = middle,
        }
    }
    None
}

/// Distinct rules, ordered by head, then by the body's size, then by its atoms. Bodies are sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sparse {
    heads: Vec<Atom>,
    bodies: Family,
}

/// The rules of one head.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub head: Atom,
    bodies: &'a Family,
    start: usize,
    end: usize,
}

impl<'a> Group<'a> {
    pub fn len(self) -> usize {
        self.end - self.start
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn bodies(self) -> impl DoubleEndedIterator<Item = &'a [Atom]> + Clone {
        (self.start..self.end).map(move |rule| self.bodies.get(rule))
    }

    pub fn body(self, position: usize) -> &'a [Atom] {
        self.bodies.get(self.start + position)
    }

    /// The body's place among this head's bodies.
    pub fn position(self, body: &[Atom]) -> Option<usize> {
        bisect(self.len(), |position| {
            sets::order(self.body(position), body)
        })
    }

    pub fn contains(self, body: &[Atom]) -> bool {
        self.position(body).is_some()
    }
}

impl Sparse {
    /// Appends a rule, which must come after all those here.
    pub fn push(&mut self, head: Atom, body: &[Atom]) {
        self.heads.push(head);
        self.bodies.push(body.iter().copied());
    }

    /// Moves in the bodies of a head that comes after all those here.
    fn append(&mut self, head: Atom, family: &mut Family) {
        for body in family.distinct() {
            self.push(head, body);
        }
        family.clear();
    }

    /// The heads of `later` must come after all those here.
    fn followed_by(mut self, later: Self) -> Self {
        self.heads.extend(later.heads);
        self.bodies.extend(later.bodies);
        self
    }

    /// The facts for atoms that come in rising order.
    pub fn facts(atoms: impl IntoIterator<Item = Atom>) -> Self {
        let mut program = Self::default();
        for atom in atoms {
            program.push(atom, &[]);
        }
        program
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn occurrences(&self) -> usize {
        self.len() + self.bodies.atoms().len()
    }

    pub fn rule(&self, index: usize) -> (Atom, &[Atom]) {
        (self.heads[index], self.bodies.get(index))
    }

    /// For each of `n` atoms, the numbers of the rules that have it in their body.
    pub fn users(&self, n: usize) -> Family {
        let uses = self
            .bodies
            .iter()
            .zip(0..)
            .flat_map(|(body, rule)| body.iter().map(move |&atom| (atom, rule)));
        Family::bucketed(n, uses)
    }

    pub fn rules(&self) -> impl ExactSizeIterator<Item = (Atom, &[Atom])> + Clone {
        (0..self.len()).map(|index| self.rule(index))
    }

    pub fn width(&self) -> usize {
        self.bodies.iter().map(<[Atom]>::len).max().unwrap_or(0)
    }

    /// Every occurrence of an atom, in a head or a body.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.heads.iter().chain(self.bodies.atoms()).copied()
    }

    fn group_at(&self, head: Atom, Range { start, end }: Range<usize>) -> Group<'_> {
        Group {
            head,
            bodies: &self.bodies,
            start,
            end,
        }
    }

    pub fn group(&self, head: Atom) -> Group<'_> {
        let start = self.heads.partition_point(|&other| other < head);
        let end = self.heads.partition_point(|&other| other <= head);
        self.group_at(head, start..end)
    }

    pub fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        let mut start = 0;
        self.heads.chunk_by(|a, b| a == b).map(move |run| {
            start += run.len();
            self.group_at(run[0], start - run.len()..start)
        })
    }

    /// The two programs' groups for each head that either has, in order.
    pub fn paired_groups<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (Group<'a>, Group<'a>)> {
        let mut left = self.groups().peekable();
        let mut right = other.groups().peekable();
        std::iter::from_fn(move || {
            let head = left
                .peek()
                .into_iter()
                .chain(right.peek())
                .map(|group| group.head)
                .min()?;
            let absent = self.group_at(head, 0..0);
            let at_head = |group: &Group| group.head == head;
            Some((
                left.next_if(at_head).unwrap_or(absent),
                right.next_if(at_head).unwrap_or(absent),
            ))
        })
    }

    pub fn filter(&self, mut keep: impl FnMut(Atom, &[Atom]) -> bool) -> Self {
        let mut kept = Self::default();
        for (head, body) in self.rules().filter(|&(head, body)| keep(head, body)) {
            kept.push(head, body);
        }
        kept
    }

    /// Renumbers the atoms by a map that keeps their order.
    pub fn renumbered(&self, new_number: &[Atom]) -> Self {
        self.mapped(|atom| new_number[atom as usize])
    }

    /// The same by a function.
    pub fn mapped(&self, new_number: impl Fn(Atom) -> Atom) -> Self {
        let mut copy = self.clone();
        for atom in copy.heads.iter_mut().chain(copy.bodies.atoms_mut()) {
            *atom = new_number(*atom);
        }
        copy
    }
}
