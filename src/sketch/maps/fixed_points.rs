//! Names for fixed points.
//!
//! Two fixed points that differ only in the sets that their steps take from outside are one *family*. A family that the
//! proof needs for one choice of those sets is a letter, L. One that it needs for several is a function, F(S). So the proof is
//! written twice: the first time only finds out which sets vary.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::words::{BOUND_SETS, Words};
use crate::logic::{Id, Node, Sort};
use crate::scheme::Notation;
use crate::sketch::signs::{self, EQUAL};

const POINTS: &str = "LMNK";
const FUNCTIONS: &str = "FGH";
/// The number of the free variable that stands for a family's first set. The later ones count down.
const FIRST_HOLE: u8 = 62;
const MOST_HOLES: usize = 20;
/// A function's value gets a letter if its arguments are written with more names than this.
const MOST_PARTS_OF_ARGUMENTS: usize = 3;

#[derive(Default)]
pub(super) struct Families {
    /// By the fixed point with holes for its sets: each set, if it is always the same.
    constants: FxHashMap<Id, Vec<Option<Id>>>,
    /// Whether all that will be written has been seen.
    pub is_complete: bool,
    /// Whether fixed points are written out in words for now.
    pub is_off: bool,
    /// Whether what is being written will not be shown.
    is_a_trial: bool,
    names: FxHashMap<Id, String>,
    /// The letters for values of functions whose arguments are too long to repeat.
    values: FxHashMap<Id, String>,
    /// The sentences that bring in the names, each after those that it needs.
    pub definitions: Vec<String>,
}

#[derive(Default)]
struct Hollowing {
    /// The variables of the fixed point, and of the binders in it that are open.
    inner: Vec<Id>,
    /// One for each hole so far.
    sets: Vec<Id>,
}

impl Families {
    /// With what was found out about the families, and without their names.
    pub fn for_another_telling(self) -> Self {
        Self {
            constants: self.constants,
            ..Self::default()
        }
    }
}

impl Words<'_> {
    /// Writes something only to see what form it has.
    pub fn as_a_trial<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.families.is_a_trial, true);
        let flags = (self.has_images, self.has_tests);
        let text = write(self);
        (self.has_images, self.has_tests) = flags;
        self.families.is_a_trial = outer;
        text
    }

    pub fn fixed_point(&mut self, point: Id) -> String {
        if self.families.is_a_trial {
            return String::new();
        }
        let Some((family, sets)) = self.family_of(point).filter(|_| !self.families.is_off) else {
            return self.unnamed(point);
        };
        let constants: Vec<Option<Id>> = sets
            .iter()
            .map(|&set| self.is_fixed(set).then_some(set))
            .collect();
        if !self.families.is_complete {
            let known = self
                .families
                .constants
                .entry(family)
                .or_insert(constants.clone());
            for (known, own) in known.iter_mut().zip(constants) {
                *known = known.filter(|_| *known == own);
            }
            if let Entry::Vacant(unseen) = self.families.names.entry(point) {
                unseen.insert(String::new());
                // That finds the fixed points inside it.
                self.apart(|words| words.in_words(point));
            }
            return format!("L{}", point.index());
        }
        let known = self
            .families
            .constants
            .get(&family)
            .cloned()
            .unwrap_or(vec![None; sets.len()]);
        if known
            .iter()
            .zip(&constants)
            .any(|(known, own)| known.is_some() && known != own)
        {
            return self.unnamed(point);
        }
        let name = self.name_of(family, &known);
        let varying = sets.iter().zip(&known).filter(|(_, known)| known.is_none());
        let varying: Vec<Id> = varying.map(|(&set, _)| set).collect();
        if let Some(letter) = self.families.values.get(&point) {
            return letter.clone();
        }
        let size: usize = varying.iter().map(|&set| self.leaves(set)).sum();
        if size <= MOST_PARTS_OF_ARGUMENTS || !self.is_fixed(point) {
            let arguments: Vec<String> = varying.iter().map(|&set| self.set(set)).collect();
            return applied(&name, &arguments);
        }
        let arguments = self.at_the_top(|words| {
            varying
                .iter()
                .map(|&set| words.set(set))
                .collect::<Vec<_>>()
        });
        let letter = self.new_name(POINTS);
        let letter = signs::spelt(&letter, self.notation);
        let equation = self.related(&letter, EQUAL, &applied(&name, &arguments));
        self.families.definitions.push(format!("Let {equation}."));
        self.families.values.insert(point, letter.clone());
        letter
    }

    /// About how many names it is written with. A fixed point of a family that has a letter counts as one.
    pub fn leaves(&self, set: Id) -> usize {
        match self.logic.node(set) {
            _ if self.families.values.contains_key(&set) => 1,
            Node::Least(_) | Node::Greatest(_) => 2,
            Node::Choice(..) | Node::Has(..) | Node::Is(..) => 1,
            Node::Free(sort, _) | Node::Bound(sort, _) => usize::from(sort == Sort::Set),
            node @ Node::Image(..) => {
                1 + node
                    .children()
                    .map(|within| self.leaves(within))
                    .sum::<usize>()
            }
            node => node.children().map(|part| self.leaves(part)).sum(),
        }
    }

    fn new_name(&mut self, letters: &str) -> String {
        let name = self.fresh(letters);
        self.taken.push(name.clone());
        name
    }

    /// Writes something for the definitions at the top, where only what is fixed has a name.
    fn at_the_top<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let local = self.named.clone();
        self.named.retain(|(thing, _)| self.fixed.contains(thing));
        let abbreviations = std::mem::take(&mut self.abbreviations);
        let text = self.apart(|words| words.scoped(write));
        self.named = local;
        self.abbreviations = abbreviations;
        text
    }

    fn unnamed(&mut self, point: Id) -> String {
        let words = self.apart(|words| words.in_words(point));
        match self.notation {
            Notation::Latex => format!(r"(\text{{{words}}})"),
            _ => format!("({words})"),
        }
    }

    /// The name that a reason calls the fixed point by.
    pub fn family_name(&mut self, point: Id) -> String {
        let text = self.apart(|words| words.fixed_point(point));
        let family = self
            .family_of(point)
            .filter(|_| !text.starts_with('(') && !self.families.values.contains_key(&point));
        let name = family.and_then(|(family, _)| self.families.names.get(&family).cloned());
        self.math(&name.unwrap_or(text))
    }

    /// Writes something that is no part of the present sentence.
    fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.needs_words.take();
        let text = write(self);
        self.needs_words = outer;
        text
    }

    /// Whether it means the same throughout the proof.
    pub fn is_fixed(&mut self, id: Id) -> bool {
        self.is_fixed_but_for(id, &[])
    }

    fn is_fixed_but_for(&self, id: Id, holes: &[Id]) -> bool {
        let is_local = |&part: &Id| match self.logic.node(part) {
            Node::Free(..) | Node::Choice(..) => {
                !self.fixed.contains(&part) && !holes.contains(&part)
            }
            _ => self.logic.set_named_by(part).is_some(),
        };
        let is_a_choice = |part| matches!(self.logic.node(part), Node::Choice(..));
        !self.logic.parts(id, is_a_choice).iter().any(is_local)
    }

    fn name_of(&mut self, family: Id, constants: &[Option<Id>]) -> String {
        if let Some(name) = self.families.names.get(&family) {
            return name.clone();
        }
        // The fixed points inside it get their letters first.
        self.at_the_top(|words| words.definition(family, constants, ""));
        let name = self.new_name(if constants.contains(&None) {
            FUNCTIONS
        } else {
            POINTS
        });
        let sentence = self.at_the_top(|words| words.definition(family, constants, &name));
        self.families.definitions.push(sentence);
        let name = signs::spelt(&name, self.notation);
        self.families.names.insert(family, name.clone());
        name
    }

    fn definition(&mut self, family: Id, constants: &[Option<Id>], name: &str) -> String {
        let mut point = family;
        let mut parameters = Vec::new();
        for (place, constant) in constants.iter().enumerate() {
            let set = constant.unwrap_or_else(|| {
                let variable = self.variable(Sort::Set);
                parameters.push(self.introduce(variable, BOUND_SETS));
                variable
            });
            let hole = self.hole(place);
            point = self.logic.exchanged(point, hole, set);
        }
        let written = self.math(&applied(&signs::spelt(name, self.notation), &parameters));
        if !parameters.is_empty() {
            return format!("Let {written} be {}.", self.in_words(point));
        }
        let variable = self.variable(Sort::Set);
        self.named.push((variable, name.to_owned()));
        format!(
            "Let {written} be the {} set with {}.",
            self.extreme(point),
            self.equation(point, variable)
        )
    }

    fn extreme(&self, point: Id) -> &'static str {
        if let Node::Least(_) = self.logic.node(point) {
            "least"
        } else {
            "greatest"
        }
    }

    fn equation(&mut self, point: Id, variable: Id) -> String {
        let step = self.logic.node(point).children().next().unwrap_or(point);
        let step = self.logic.substitute(step, 0, variable);
        let step = self.set(step);
        self.related(&self.name(variable), EQUAL, &step)
    }

    /// `the least set Y with Y = ...`
    pub fn in_words(&mut self, point: Id) -> String {
        self.scoped(|words| {
            let variable = words.variable(Sort::Set);
            let name = words.introduce(variable, BOUND_SETS);
            let equation = words.equation(point, variable);
            format!(
                "the {} set {} with {equation}",
                words.extreme(point),
                words.math(&name)
            )
        })
    }

    fn hole(&mut self, place: usize) -> Id {
        self.logic.make(Node::Free(
            Sort::Set,
            FIRST_HOLE - place.min(MOST_HOLES) as u8,
        ))
    }

    /// The fixed point with holes, and the sets that fill them. `None` if something that varies is left outside the holes.
    fn family_of(&mut self, point: Id) -> Option<(Id, Vec<Id>)> {
        let mut hollowing = Hollowing::default();
        let family = self.beneath_the_binder(point, false, &mut hollowing);
        let sets = hollowing.sets;
        let holes: Vec<Id> = (0..sets.len()).map(|place| self.hole(place)).collect();
        (sets.len() < MOST_HOLES && self.is_fixed_but_for(family, &holes)).then_some((family, sets))
    }

    fn beneath_the_binder(&mut self, id: Id, is_denied: bool, hollowing: &mut Hollowing) -> Id {
        let node = self.logic.node(id);
        self.scoped(|words| {
            let variable = words.variable(node.binds().unwrap_or(Sort::Set));
            hollowing.inner.push(variable);
            let node = node.map(|body| {
                let opened = words.logic.substitute(body, 0, variable);
                let hollow = words.hollowed(opened, is_denied, hollowing);
                words.logic.closed_over(hollow, variable)
            });
            hollowing.inner.pop();
            words.logic.make(node)
        })
    }

    /// With a hole for each largest part that speaks of none of the inner variables but one atom. The step grows with each
    /// such hole, so a part that `is_denied` where it stands is its hole's complement.
    fn hollowed(&mut self, id: Id, is_denied: bool, hollowing: &mut Hollowing) -> Id {
        if id.is_negated() {
            return !self.hollowed(!id, !is_denied, hollowing);
        }
        let mut used = hollowing.inner.clone();
        used.retain(|&own| self.logic.mentions(id, own));
        let node = self.logic.node(id);
        match (self.logic.sort(id), &used[..]) {
            (Sort::Set, []) => self.hole_for(id, &mut hollowing.sets),
            (Sort::Formula, &[atom]) if self.logic.sort(atom) == Sort::Atom => {
                let body = self.logic.closed_over(id.negated_if(is_denied), atom);
                let set = self.logic.make(Node::Collect(body));
                let hole = self.hole_for(set, &mut hollowing.sets);
                self.logic.member(atom, hole).negated_if(is_denied)
            }
            (_, []) => id,
            _ if node.binds().is_some() => self.beneath_the_binder(id, is_denied, hollowing),
            _ if matches!(node, Node::Has(..)) => id,
            _ => {
                let node = node.map(|child| self.hollowed(child, is_denied, hollowing));
                self.logic.make(node)
            }
        }
    }

    fn hole_for(&mut self, set: Id, sets: &mut Vec<Id>) -> Id {
        if !sets.contains(&set) {
            sets.push(set);
        }
        self.hole(sets.iter().position(|&own| own == set).unwrap_or(0))
    }
}

fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() {
        name.to_owned()
    } else {
        format!("{name}({})", arguments.join(", "))
    }
}
