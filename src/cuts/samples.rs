//! Random programs on a few atoms that meet the hypotheses. They steer the search, and never justify a step.
//!
//! All samples are evaluated at once: a truth value has a lane for each. An atom or a set is a truth value
//! for each atom of the samples.

use std::hash::BuildHasher;

use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Search;
use super::lanes::{Lanes, WORDS};
use crate::logic::{Id, Logic, Node, ProgramId, Reader, Sort};
use crate::order::distinct;

/// Few false lemmas survive on three atoms, and each further one doubles the work for an image.
const ATOMS: usize = 3;
const SETS: usize = 1 << ATOMS;
/// How often the samples are changed at random, and kept if they meet the hypotheses.
const ROUNDS: usize = 24;
/// Keeps the remembered values under about 50 MB.
const MOST_REMEMBERED: usize = 100_000;

type Set = [Lanes; ATOMS];
/// For each head and each body, the samples that have this rule.
type Table = [[Lanes; SETS]; ATOMS];

fn constant(atoms: usize) -> Set {
    std::array::from_fn(|atom| {
        if atoms >> atom & 1 == 1 {
            Lanes::ALL
        } else {
            Lanes::NONE
        }
    })
}

/// The values of a sort that are the same in all samples, as sets of bits.
fn constants(sort: Sort) -> impl Iterator<Item = usize> + Clone {
    (0..SETS).filter(move |atoms| sort == Sort::Set || atoms.is_power_of_two())
}

fn overlap(left: Set, right: Set) -> Lanes {
    Lanes::any((0..ATOMS).map(|atom| left[atom] & right[atom]))
}

pub(super) struct Samples {
    rng: Rng,
    tables: FxHashMap<ProgramId, Table>,
    /// Those that meet the hypotheses.
    good: Lanes,
    /// The values of the bound variables, innermost last. Each has a number, and equal numbers have equal values.
    bound: Vec<(u32, Set)>,
    numbers: u32,
    /// Of what has no loose variables. A formula's value stands in the first place.
    values: FxHashMap<Id, Set>,
    witnesses: FxHashMap<Id, Set>,
    /// The same for the present evaluation, by the numbers of the loose variables' values.
    scratch: FxHashMap<(Id, SmallVec<[u32; 4]>), Set>,
}

impl Search<'_> {
    fn with_samples<T>(&mut self, work: impl FnOnce(&mut Samples, &Logic) -> T) -> T {
        if self.samples.is_none() {
            self.samples = Some(self.draw());
        }
        let samples = self.samples.get_or_insert_with(Samples::new);
        let result = work(samples, &self.logic);
        samples.scratch.clear();
        if samples.values.len() > MOST_REMEMBERED {
            samples.values.clear();
        }
        result
    }

    pub(super) fn truth(&mut self, formula: Id) -> Lanes {
        self.with_samples(|samples, logic| samples.truth(formula, logic))
    }

    pub(super) fn have_a_common_atom(&mut self, sets: &[Id]) -> Lanes {
        self.with_samples(|samples, logic| {
            let mut common = constant(SETS - 1);
            for &set in sets {
                let value = samples.value(set, logic);
                common = std::array::from_fn(|atom| common[atom] & value[atom]);
            }
            Lanes::any(common)
        })
    }

    /// The same for two sets that agree in all samples.
    pub(super) fn fingerprint(&mut self, set: Id) -> u64 {
        self.with_samples(|samples, logic| {
            let value = samples.value(set, logic);
            FxBuildHasher.hash_one(value.map(|lanes| lanes & samples.good))
        })
    }

    pub(super) fn give_the_value_of(&mut self, set: Id, choice: Id) {
        self.with_samples(|samples, logic| {
            let value = samples.value(set, logic);
            samples.witnesses.insert(choice, value);
        });
    }

    /// A fact that would leave no sample is left out. The facts of a case contradict each other, after all.
    pub(super) fn samples_that_meet(&mut self, facts: &[Id]) -> Lanes {
        let (general, particular): (Vec<Id>, Vec<Id>) =
            facts.iter().partition(|&&fact| self.is_universal(fact));
        let mut left = self.with_samples(|samples, _| samples.good);
        for fact in general.into_iter().chain(particular) {
            let fewer = left & self.truth(fact);
            if !fewer.is_empty() {
                left = fewer;
            }
        }
        left
    }

    /// Chance seldom meets the hypotheses. So a sample that does is copied to those that do not, and is changed a little.
    fn draw(&mut self) -> Samples {
        let mut samples = Samples::new();
        let hypotheses = self.logic.all(&self.hypotheses);
        let programs = self.programs_with_their_bodies();
        if self.logic.atoms.len() > ATOMS {
            // No sample has room for the claim's atoms.
            return samples;
        }
        for round in 0..ROUNDS {
            let last = std::mem::take(&mut samples.tables);
            let turn = samples.rng.usize(..WORDS * u64::BITS as usize);
            let has_a_donor = !samples.good & samples.good.turned(turn);
            // The first half of the rounds looks for unlike samples, and the second fills the lanes that are left.
            let is_copied = if 2 * round < ROUNDS {
                Lanes::NONE
            } else {
                has_a_donor
            };
            for &(program, allowed) in &programs {
                let mut table = samples.random_table(allowed);
                if let Some(old) = last.get(&program) {
                    for (head, body) in
                        (0..ATOMS).flat_map(|head| (0..SETS).map(move |body| (head, body)))
                    {
                        let start = is_copied.select(old[head][body].turned(turn), old[head][body]);
                        let is_kept =
                            (samples.good | is_copied) & !Lanes::random(&mut samples.rng, 3);
                        table[head][body] = is_kept.select(start, table[head][body]);
                    }
                }
                samples.tables.insert(program, table);
            }
            samples.forget();
            let is_better = samples.truth(hypotheses, &self.logic);
            for (program, old) in &last {
                let new = samples.tables.entry(*program).or_insert(*old);
                for (new, old) in new.iter_mut().flatten().zip(old.iter().flatten()) {
                    *new = is_better.select(*new, *old);
                }
            }
            samples.good = samples.good | is_better;
            if is_better == Lanes::ALL || self.is_spent() {
                break;
            }
        }
        samples.forget();
        samples.good = samples.truth(hypotheses, &self.logic);
        samples
    }

    /// Each program of the problem, and for each head a bit for each body that its sort allows.
    fn programs_with_their_bodies(&mut self) -> Vec<(ProgramId, [u8; ATOMS])> {
        let roots = self.hypotheses.iter().chain(&self.goals);
        let parts = roots.flat_map(|&root| self.logic.parts(root, |_| false));
        let programs = distinct(parts.filter_map(|part| self.logic.node(part).program().copied()));
        let mut all = Vec::new();
        for program in programs {
            let term = self.logic.term(program).clone();
            let shape = Reader::new(&mut self.logic, self.sequent.assumptions).shape(&term);
            let allows = |head: usize, body: usize| {
                shape.allows(body.count_ones() as usize, body == 1 << head)
            };
            let bodies = |head| {
                (0..SETS)
                    .map(|body| u8::from(allows(head, body)) << body)
                    .sum()
            };
            all.push((program, std::array::from_fn(bodies)));
        }
        all
    }
}

impl Samples {
    fn new() -> Self {
        Self {
            rng: Rng::with_seed(1),
            tables: FxHashMap::default(),
            good: Lanes::NONE,
            bound: Vec::new(),
            numbers: SETS as u32,
            values: FxHashMap::default(),
            witnesses: FxHashMap::default(),
            scratch: FxHashMap::default(),
        }
    }

    fn forget(&mut self) {
        self.values.clear();
        self.witnesses.clear();
        self.scratch.clear();
    }

    /// Samples differ in how many rules they have. A few have each rule `a :- a`, or each superset of a body.
    fn random_table(&mut self, allowed: [u8; ATOMS]) -> Table {
        let rng = &mut self.rng;
        let is_spared: [Lanes; 3] = std::array::from_fn(|_| Lanes::random(rng, 1));
        let is_up_closed = Lanes::random(rng, 3);
        let has_the_unit = Lanes::random(rng, 3);
        std::array::from_fn(|head| {
            let mut thinned = || {
                let start = Lanes::random(rng, 1);
                is_spared.iter().fold(start, |rule, &spared| {
                    rule & (spared | Lanes::random(rng, 1))
                })
            };
            let mut row: [Lanes; SETS] = std::array::from_fn(|_| thinned());
            let own = 1 << head;
            // An interpretation or a test has one possible body, which would be too seldom there.
            match allowed[head].count_ones() {
                1 => row = [Lanes::random(rng, 1); SETS],
                _ => {
                    row[0] = row[0] & Lanes::random(rng, 1);
                    row[own] = row[own] | has_the_unit;
                }
            }
            std::array::from_fn(|body| {
                let smaller = (0..body)
                    .filter(|part| part & !body == 0)
                    .map(|part| row[part]);
                let rule = row[body] | is_up_closed & Lanes::any(smaller);
                if allowed[head] >> body & 1 == 1 {
                    rule
                } else {
                    Lanes::NONE
                }
            })
        })
    }

    fn truth(&mut self, formula: Id, logic: &Logic) -> Lanes {
        let truth = match logic.node(formula) {
            Node::True => Lanes::ALL,
            Node::And(a, b) if logic.loose(formula) != 0 => {
                self.truth(a, logic) & self.truth(b, logic)
            }
            Node::In(a, b) | Node::Is(a, b) if logic.loose(formula) != 0 => {
                logic.charge(1);
                overlap(self.value(a, logic), self.value(b, logic))
            }
            _ => self.value(formula.unsigned(), logic)[0],
        };
        if formula.is_negated() { !truth } else { truth }
    }

    fn value(&mut self, id: Id, logic: &Logic) -> Set {
        if let Node::Bound(_, index) = logic.node(id) {
            return self.bound[self.bound.len() - 1 - usize::from(index)].1;
        }
        logic.charge(1);
        let loose = logic.loose(id);
        if loose == 0 {
            if let Some(&known) = self.values.get(&id).or(self.witnesses.get(&id)) {
                return known;
            }
            let value = self.worked_out(id, logic);
            let is_a_witness = matches!(logic.node(id), Node::Choice(..));
            let memory = if is_a_witness {
                &mut self.witnesses
            } else {
                &mut self.values
            };
            return *memory.entry(id).or_insert(value);
        }
        let variables = self.bound.iter().rev().enumerate();
        let numbers = variables
            .filter(|(index, _)| loose >> index & 1 == 1)
            .map(|(_, (number, _))| *number);
        let key = (id, numbers.collect());
        if let Some(&known) = self.scratch.get(&key) {
            return known;
        }
        let value = self.worked_out(id, logic);
        *self.scratch.entry(key).or_insert(value)
    }

    /// The truth of a binder's body, for a value that is the same in all samples.
    fn truth_for(&mut self, atoms: usize, body: Id, logic: &Logic) -> Lanes {
        self.bound.push((atoms as u32, constant(atoms)));
        let truth = self.truth(body, logic);
        self.bound.pop();
        truth
    }

    fn worked_out(&mut self, id: Id, logic: &Logic) -> Set {
        /// A value that is worked out takes as long as so many nodes of the store.
        const EVALUATION: usize = 3;
        logic.charge(EVALUATION);
        let formula = |truth| [truth; ATOMS];
        match logic.node(id) {
            _ if logic.is_unpaid() => constant(0),
            Node::And(a, b) => formula(self.truth(a, logic) & self.truth(b, logic)),
            Node::Iff(a, b) => formula(!(self.truth(a, logic) ^ self.truth(b, logic))),
            Node::In(a, b) | Node::Is(a, b) => {
                formula(overlap(self.value(a, logic), self.value(b, logic)))
            }
            Node::All(sort @ (Sort::Atom | Sort::Set), body) => formula(!Lanes::any(
                constants(sort).map(|value| !self.truth_for(value, body, logic)),
            )),
            Node::Collect(body) => {
                std::array::from_fn(|atom| self.truth_for(1 << atom, body, logic))
            }
            Node::Has(program, head, body) => {
                let heads = self.heads(program, body, true, logic);
                formula(overlap(self.value(head, logic), heads))
            }
            Node::Image(program, within) => self.heads(program, within, false, logic),
            Node::Least(step) => self.limit(constant(0), step, logic),
            Node::Greatest(step) => self.limit(constant(SETS - 1), step, logic),
            Node::Named(atom) => constant(1usize.unbounded_shl(atom)),
            Node::Choice(sort, body) => self.witness(sort, body, logic),
            _ => formula(Lanes::ALL),
        }
    }

    /// The heads that have the set as a body, or a body within it.
    fn heads(&mut self, program: ProgramId, set: Id, is_exact: bool, logic: &Logic) -> Set {
        let set = self.value(set, logic);
        let mut fits = [Lanes::ALL; SETS];
        for (body, fits) in fits.iter_mut().enumerate() {
            for (atom, &has_it) in set.iter().enumerate() {
                if body >> atom & 1 == 1 {
                    *fits = *fits & has_it;
                } else if is_exact {
                    *fits = *fits & !has_it;
                }
            }
        }
        if !self.tables.contains_key(&program) {
            let table = self.random_table([u8::MAX; ATOMS]);
            self.tables.insert(program, table);
        }
        let table = &self.tables[&program];
        std::array::from_fn(|head| Lanes::any((0..SETS).map(|body| table[head][body] & fits[body])))
    }

    fn limit(&mut self, mut last: Set, step: Id, logic: &Logic) -> Set {
        for _ in 0..ATOMS {
            self.numbers = self.numbers.wrapping_add(1);
            self.bound.push((self.numbers, last));
            last = self.value(step, logic);
            self.bound.pop();
        }
        last
    }

    /// A random one of which the body is false, where there is one. Elsewhere, as for the denied goal, any.
    fn witness(&mut self, sort: Sort, body: Id, logic: &Logic) -> Set {
        let options: Vec<(usize, Lanes)> = constants(sort)
            .map(|value| (value, !self.truth_for(value, body, logic)))
            .collect();
        let mut chosen = constant(options[0].0);
        let mut take = |value: usize, lanes: Lanes| {
            let value = constant(value);
            chosen = std::array::from_fn(|atom| lanes.select(value[atom], chosen[atom]));
        };
        for &(value, _) in options.iter().chain(&options) {
            take(value, Lanes::random(&mut self.rng, 2));
        }
        for &(value, fits) in &options {
            take(value, fits);
        }
        for &(value, fits) in options.iter().chain(&options) {
            take(value, fits & Lanes::random(&mut self.rng, 2));
        }
        chosen
    }
}
