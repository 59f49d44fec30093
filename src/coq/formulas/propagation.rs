//! Proving a formula from others by their connectives alone.
//!
//! The search supposes that the formula is false, and propagates: a *nogood* lists formulas that cannot all be true, so
//! if all but one are, that one is false. Where this stalls, it learns a further nogood by supposing its formulas and
//! propagating in turn. A certificate says which to learn. Otherwise it is one part of the earliest open connective.
//! Each formula that becomes known is a line, and the lines that lead to the contradiction are the proof, which
//! `refutation` writes out.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Proved;
use crate::coq::section::Section;
use crate::logic::{Id, Logic, Node};

/// A rule of the reading needs a handful. These keep a search that has lost its way short, and within the stack.
const MOST_SPLITS: usize = 20_000;
const MOST_NESTED_SPLITS: usize = 300;

#[derive(Clone)]
pub(super) struct Nogood {
    pub formulas: Vec<Id>,
    pub source: Source,
}

#[derive(Clone, Copy)]
pub(super) enum Source {
    /// It denies the given formula with this number.
    Given(usize),
    /// The library's lemma about the connective of these parts. `denies` has the places where it has a `~` before a part.
    Connective {
        lemma: &'static str,
        parts: [Id; 2],
        denies: [bool; 3],
    },
    /// The line that proves it.
    Learnt(usize),
}

/// A nogood, with the lines for those of its formulas that are known.
pub(super) struct Use {
    pub nogood: Nogood,
    pub lines: Vec<usize>,
}

pub(super) enum Line {
    Supposed(Id),
    /// The nogood has the formula's negation.
    Forced(Id, Use),
    Learnt(Refutation),
}

/// That some suppositions lead to a contradiction.
pub(super) struct Refutation {
    pub supposed: Vec<usize>,
    /// The lines between that it needs, in their order.
    pub inner: Vec<usize>,
    /// The earlier lines that it needs.
    outer: Vec<usize>,
    pub conflict: Use,
}

impl Use {
    fn needs(&self) -> Vec<usize> {
        let mut lines = self.lines.clone();
        if let Source::Learnt(line) = self.nogood.source {
            lines.push(line);
        }
        lines
    }
}

#[derive(Default)]
struct Search {
    nogoods: Vec<Nogood>,
    /// For each formula, the nogoods that have it.
    users: FxHashMap<Id, Vec<usize>>,
    lines: Vec<Line>,
    /// The formulas that are true here, in their order and with their lines.
    trail: Vec<Id>,
    known: FxHashMap<Id, usize>,
    /// How much of the trail and of the nogoods has been propagated.
    seen_formulas: usize,
    seen_nogoods: usize,
    splits: usize,
}

impl Search {
    fn add(&mut self, nogood: Nogood) {
        for &formula in &nogood.formulas {
            self.users
                .entry(formula)
                .or_default()
                .push(self.nogoods.len());
        }
        self.nogoods.push(nogood);
    }

    /// What the connectives in these formulas mean. None of these nogoods forces anything by itself.
    fn add_connectives(&mut self, logic: &Logic, mut waiting: Vec<Id>) {
        let mut seen = FxHashSet::default();
        while let Some(whole) = waiting.pop().map(Id::unsigned) {
            let (parts, lemmas): (_, &[_]) = match logic.node(whole) {
                _ if !seen.insert(whole) => continue,
                Node::And(a, b) => ([a, b], &OF_AND),
                Node::Iff(a, b) => ([a, b], &OF_IFF),
                _ => continue,
            };
            waiting.extend(parts);
            for &(lemma, signs) in lemmas {
                let present = [whole, parts[0], parts[1]].into_iter().zip(signs);
                let mut formulas = Vec::new();
                let mut denies = [false; 3];
                for (place, (formula, is_true)) in present.enumerate() {
                    if let Some(is_true) = is_true {
                        denies[formulas.len()] = place > 0 && !is_true;
                        formulas.push(formula.negated_if(!is_true));
                    }
                }
                let source = Source::Connective {
                    lemma,
                    parts,
                    denies,
                };
                self.add(Nogood { formulas, source });
            }
        }
        self.seen_nogoods = self.nogoods.len();
    }

    fn know(&mut self, formula: Id, line: Line) {
        self.known.insert(formula, self.lines.len());
        self.lines.push(line);
        self.trail.push(formula);
    }

    /// The nogood that is broken, if one is.
    fn propagate(&mut self) -> Option<Use> {
        loop {
            let affected = if let Some(formula) = self.trail.get(self.seen_formulas) {
                self.seen_formulas += 1;
                self.users.get(formula).cloned().unwrap_or_default()
            } else if self.seen_nogoods < self.nogoods.len() {
                self.seen_nogoods += 1;
                vec![self.seen_nogoods - 1]
            } else {
                return None;
            };
            if let Some(conflict) = affected.into_iter().find_map(|nogood| self.look_at(nogood)) {
                return Some(conflict);
            }
        }
    }

    fn look_at(&mut self, number: usize) -> Option<Use> {
        let nogood = &self.nogoods[number];
        let mut open = nogood
            .formulas
            .iter()
            .filter(|formula| !self.known.contains_key(formula));
        let forced = match (open.next(), open.next()) {
            (None, _) => None,
            (Some(&only), None) if !self.known.contains_key(&!only) => Some(!only),
            _ => return None,
        };
        let lines = nogood
            .formulas
            .iter()
            .filter_map(|formula| self.known.get(formula));
        let used = Use {
            lines: lines.copied().collect(),
            nogood: nogood.clone(),
        };
        let Some(formula) = forced else {
            return Some(used);
        };
        self.know(formula, Line::Forced(formula, used));
        None
    }

    /// A part of the earliest formula whose truth does not yet follow from its parts.
    fn split(&self, logic: &Logic) -> Option<Id> {
        let is_open =
            |part: Id| !self.known.contains_key(&part) && !self.known.contains_key(&!part);
        self.trail
            .iter()
            .find_map(|&formula| match logic.node(formula) {
                Node::And(a, b) | Node::Iff(a, b) if is_open(a) && is_open(b) => Some(a),
                _ => None,
            })
    }

    /// `clauses` are to be learnt first. `None` if the formulas can be true together, or the search gives up.
    fn refute(
        &mut self,
        logic: &Logic,
        formulas: &[Id],
        clauses: &[Vec<Id>],
        nesting: usize,
    ) -> Option<Refutation> {
        let [first_line, trail, nogoods] = [self.lines.len(), self.trail.len(), self.nogoods.len()];
        for &formula in formulas {
            if !self.known.contains_key(&formula) {
                self.know(formula, Line::Supposed(formula));
            }
        }
        let mut clauses = clauses.iter();
        let conflict = loop {
            if let Some(conflict) = self.propagate() {
                break conflict;
            }
            let denied: Vec<Id> = match clauses.next() {
                Some(clause) => clause.iter().map(|&formula| !formula).collect(),
                None if self.splits == MOST_SPLITS || nesting == MOST_NESTED_SPLITS => return None,
                None => {
                    self.splits += 1;
                    vec![self.split(logic)?]
                }
            };
            let is_idle =
                |&formula: &Id| self.known.contains_key(&!formula) || denied.contains(&!formula);
            if !denied.iter().any(is_idle) {
                let refutation = self.refute(logic, &denied, &[], nesting + 1)?;
                self.learn(refutation);
            }
        };
        self.go_back(trail, nogoods);
        Some(self.leading_to(conflict, first_line))
    }

    fn learn(&mut self, refutation: Refutation) {
        let supposed = refutation
            .supposed
            .iter()
            .map(|&line| match self.lines[line] {
                Line::Supposed(formula) => formula,
                _ => Id::TRUE,
            });
        let formulas = supposed.collect();
        self.add(Nogood {
            formulas,
            source: Source::Learnt(self.lines.len()),
        });
        self.lines.push(Line::Learnt(refutation));
    }

    fn go_back(&mut self, trail: usize, nogoods: usize) {
        for formula in self.trail.drain(trail..) {
            self.known.remove(&formula);
        }
        for formula in self
            .nogoods
            .drain(nogoods..)
            .flat_map(|nogood| nogood.formulas)
        {
            self.users.entry(formula).or_default().pop();
        }
        self.seen_formulas = trail;
        self.seen_nogoods = nogoods;
    }

    fn leading_to(&self, conflict: Use, first_line: usize) -> Refutation {
        let mut needed = BTreeSet::new();
        let mut waiting = conflict.needs();
        while let Some(line) = waiting.pop() {
            if needed.insert(line) && line >= first_line {
                match &self.lines[line] {
                    Line::Supposed(_) => {}
                    Line::Forced(_, used) => waiting.extend(used.needs()),
                    Line::Learnt(refutation) => waiting.extend(&refutation.outer),
                }
            }
        }
        let own = needed.split_off(&first_line).into_iter();
        let (supposed, inner) =
            own.partition(|&line| matches!(self.lines[line], Line::Supposed(_)));
        Refutation {
            supposed,
            inner,
            outer: needed.into_iter().collect(),
            conflict,
        }
    }
}

/// Each lemma of the library, with what it takes the whole and the two parts to be.
type Meaning = (&'static str, [Option<bool>; 3]);
const OF_AND: [Meaning; 3] = [
    ("and_needs_left", [Some(true), Some(false), None]),
    ("and_needs_right", [Some(true), None, Some(false)]),
    ("and_from_both", [Some(false), Some(true), Some(true)]),
];
const OF_IFF: [Meaning; 4] = [
    ("iff_needs_right", [Some(true), Some(true), Some(false)]),
    ("iff_needs_left", [Some(true), Some(false), Some(true)]),
    ("iff_from_both", [Some(false), Some(true), Some(true)]),
    ("iff_from_neither", [Some(false), Some(false), Some(false)]),
];

impl Section<'_> {
    /// The text of a proof, if the formula follows from the given ones. Each clause follows from those before it.
    pub fn follows(
        &mut self,
        formula: Id,
        given: &[Proved],
        clauses: &[Vec<Id>],
    ) -> Option<String> {
        let truth = Proved {
            formula: Id::TRUE,
            proof: "Logic.I".to_owned(),
        };
        // The latest are the likeliest to matter.
        let given: Vec<&Proved> = [&truth].into_iter().chain(given.iter().rev()).collect();
        if let Some(same) = given.iter().find(|own| own.formula == formula) {
            return Some(same.proof.clone());
        }
        let mut search = Search::default();
        let formulas = given.iter().map(|own| own.formula).chain(clauses.concat());
        search.add_connectives(&self.logic, formulas.chain([formula]).collect());
        for (number, own) in given.iter().enumerate() {
            search.add(Nogood {
                formulas: vec![!own.formula],
                source: Source::Given(number),
            });
        }
        let mut refutation = search.refute(&self.logic, &[!formula], clauses, 0)?;
        // It must take the negation as an argument, also if it has no use for it.
        refutation.supposed = vec![0];
        Some(self.by_refutation(formula, &refutation, &search.lines, &given))
    }
}
