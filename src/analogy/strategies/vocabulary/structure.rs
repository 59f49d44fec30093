//! The rules of several programs as one structure, with each atom coloured by its place in it.

use std::sync::Arc;

use crate::analogy::strategies::fingerprint::{self, mixed};
use crate::program::sparse::family::Family;
use crate::program::sparse::{Atom, Sparse};

/// Rounds of refinement. Each looks one rule further, and so is more telling and more easily spoilt by a stray rule.
pub(super) const ROUNDS: usize = 4;

pub(super) struct Structure {
    /// Each rule as its head and then its body.
    pub rules: Family,
    /// The program that each rule is in.
    pub programs: Vec<u32>,
    /// For each atom, the rules that have it.
    pub places: Family,
    /// For each atom, a hash for the kind of each of its places, sorted.
    roles: Family,
    pub colours: Vec<[u64; ROUNDS]>,
}

impl Structure {
    pub fn new(programs: &[Arc<Sparse>], n: usize) -> Self {
        let (mut rules, mut owners) = (Family::default(), Vec::new());
        for (program, number) in programs.iter().zip(0..) {
            for (head, body) in program.rules() {
                rules.push(std::iter::once(head).chain(body.iter().copied()));
                owners.push(number);
            }
        }
        let distinct = |rule: &[Atom], at: usize| at == 0 || rule[at] != rule[0];
        let places = rules.iter().zip(0..).flat_map(|(rule, number)| {
            (0..rule.len())
                .filter(move |&at| distinct(rule, at))
                .map(move |at| (rule[at], number))
        });
        let places = Family::bucketed(n, places);
        let mut structure = Self {
            rules,
            programs: owners,
            places,
            roles: Family::default(),
            colours: vec![[0; ROUNDS]; n],
        };
        for atom in 0..n as Atom {
            let mut roles: Vec<u32> = structure
                .places_of(atom)
                .iter()
                .map(|&rule| structure.role(atom, rule) as u32)
                .collect();
            roles.sort_unstable();
            structure.roles.push(roles);
        }
        (0..ROUNDS).for_each(|round| structure.refine(round));
        structure
    }

    fn refine(&mut self, round: usize) {
        let before: Vec<u64> = self
            .colours
            .iter()
            .map(|colours| round.checked_sub(1).map_or(0, |last| colours[last]))
            .collect();
        let colour_of = |rule: &[Atom]| {
            rule[1..]
                .iter()
                .fold(mixed(!before[rule[0] as usize]), |sum, &atom| {
                    sum.wrapping_add(before[atom as usize])
                })
        };
        let rules: Vec<u64> = self.rules.iter().map(colour_of).collect();
        for (atom, &colour) in before.iter().enumerate() {
            let seen = self
                .places
                .get(atom)
                .iter()
                .map(|&rule| mixed(rules[rule as usize] ^ self.role(atom as Atom, rule)));
            self.colours[atom][round] = mixed(seen.fold(colour, u64::wrapping_add));
        }
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        (0..self.colours.len() as Atom).filter(|&atom| self.uses(atom))
    }

    pub fn uses(&self, atom: Atom) -> bool {
        !self.places_of(atom).is_empty()
    }

    pub fn places_of(&self, atom: Atom) -> &[u32] {
        self.places.get(atom as usize)
    }

    pub fn rule(&self, number: u32) -> &[Atom] {
        self.rules.get(number as usize)
    }

    /// What a renaming keeps of an atom's place in a rule.
    pub fn role(&self, atom: Atom, number: u32) -> u64 {
        let rule = self.rule(number);
        let (is_head, head_recurs) = (rule[0] == atom, rule[1..].contains(&rule[0]));
        let program = u64::from(self.programs[number as usize]);
        mixed(
            program << 34
                | (rule.len() as u64) << 2
                | u64::from(is_head) << 1
                | u64::from(head_recurs),
        )
    }

    /// The fingerprint of a rule in its program, once its atoms are renamed. `None` if one has no image.
    pub fn fingerprint(&self, number: u32, image: impl Fn(Atom) -> Option<Atom>) -> Option<u64> {
        let rule = self.rule(number);
        let start = fingerprint::as_head(image(rule[0])?)
            .wrapping_add(u64::from(self.programs[number as usize]));
        rule[1..].iter().try_fold(start, |sum, &atom| {
            Some(sum.wrapping_add(fingerprint::in_body(image(atom)?)))
        })
    }

    /// How alike two atoms are before any other is matched: from 0 to 1, and 1 more for each colour that they share.
    pub fn likeness(&self, atom: Atom, other: &Self, partner: Atom) -> f32 {
        let (own, theirs) = (
            self.roles.get(atom as usize),
            other.roles.get(partner as usize),
        );
        let mut shared = 0;
        let both =
            crate::program::sparse::sets::Regions::of(crate::operator::Operator::Intersection);
        both.merge_by(own.iter(), theirs.iter(), Ord::cmp, |_| shared += 1);
        let colours = self.colours[atom as usize]
            .iter()
            .zip(&other.colours[partner as usize]);
        2.0 * shared as f32 / (own.len() + theirs.len()) as f32
            + colours.filter(|(a, b)| a == b).count() as f32
    }
}
