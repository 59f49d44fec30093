//! Forward chaining in linear time, with the means to take conclusions back.

use bitvec::prelude::*;

use super::family::Family;
use super::{Atom, Group, Pile, Sparse};

/// What so many passes over the rules leave open is likely to be a long chain, which only an index settles in linear time.
const PASSES: usize = 8;

/// The atoms of the least model, sorted. A pass over the rules reads memory in order, and so costs a fraction
/// of what indexing them does. A few passes settle most programs, and only what they leave is indexed.
pub(crate) fn least_model(program: &Sparse, n: usize) -> Vec<Atom> {
    let mut truth = vec![false; n];
    let mut open: Vec<Group> = program.groups().collect();
    let is_settled = (0..PASSES).any(|_| {
        let before = open.len();
        open.retain(|group| {
            let fires = group
                .bodies()
                .any(|body| body.iter().all(|&atom| truth[atom as usize]));
            truth[group.head as usize] = fires;
            !fires
        });
        open.len() == before
    });
    if !is_settled {
        let rules = open
            .iter()
            .flat_map(|group| group.bodies().map(|body| (group.head, body)));
        settle_by_index(rules, &mut truth);
    }
    true_atoms(&truth)
}

/// The same for rules in any order.
pub(crate) fn least_model_of_pile(pile: &Pile, n: usize) -> Vec<Atom> {
    let mut truth = vec![false; n];
    let is_settled = (0..PASSES).any(|_| !pile.fire(&mut truth));
    if !is_settled {
        settle_by_index(pile.rules(), &mut truth);
    }
    true_atoms(&truth)
}

/// Makes true all that follows by the rules, which may come in any order.
fn settle_by_index<'a>(rules: impl Iterator<Item = (Atom, &'a [Atom])>, truth: &mut [bool]) {
    let mut rest = Sparse::default();
    let mut missing = Vec::new();
    for (head, body) in rules {
        if truth[head as usize] {
            continue;
        }
        missing.clear();
        missing.extend(body.iter().filter(|&&atom| !truth[atom as usize]));
        rest.push(head, &missing);
    }
    for atom in Closure::new(&rest, truth.len()).atoms() {
        truth[atom as usize] = true;
    }
}

fn true_atoms(truth: &[bool]) -> Vec<Atom> {
    (0..truth.len() as Atom)
        .filter(|&atom| truth[atom as usize])
        .collect()
}

/// The least model of a program together with the atoms assumed so far.
pub(crate) struct Closure<'a> {
    program: &'a Sparse,
    /// For each atom, the rules that have it in their body.
    watchers: Family,
    /// For each rule, how many of its body's atoms are not true yet.
    missing: Vec<u32>,
    truth: BitVec,
    /// The true atoms as they were derived, each with its rule unless it was assumed.
    trail: Vec<(Atom, Option<u32>)>,
    /// How much of the trail has had its consequences drawn.
    propagated: usize,
    /// Room for [`Self::propagate`] to work in.
    touched: Vec<u32>,
}

impl<'a> Closure<'a> {
    pub fn new(program: &'a Sparse, n: usize) -> Self {
        let mut closure = Self {
            program,
            watchers: program.users(n),
            missing: program
                .bodies
                .iter()
                .map(|body| body.len() as u32)
                .collect(),
            truth: bitvec![0; n],
            trail: Vec::new(),
            propagated: 0,
            touched: Vec::new(),
        };
        for ((head, body), rule) in program.rules().zip(0..) {
            if body.is_empty() {
                closure.conclude(head, Some(rule));
            }
        }
        closure.propagate(|_| false);
        closure
    }

    fn conclude(&mut self, atom: Atom, rule: Option<u32>) {
        if !self.truth.replace(atom as usize, true) {
            self.trail.push((atom, rule));
        }
    }

    /// Breadth first, so that each atom gets a derivation of least height. Each stage has a loop of its
    /// own with no branch on what it loads, so that on a large program the cache misses overlap.
    fn propagate(&mut self, mut is_enough: impl FnMut(&Self) -> bool) {
        const ATOMS_AT_ONCE: usize = 1024;
        let mut rules = std::mem::take(&mut self.touched);
        while self.propagated < self.trail.len() && !is_enough(self) {
            let wave = self.propagated..self.trail.len().min(self.propagated + ATOMS_AT_ONCE);
            self.propagated = wave.end;
            rules.clear();
            for &(atom, _) in &self.trail[wave] {
                rules.extend(self.watchers.get(atom as usize));
            }
            let mut fired = 0;
            for at in 0..rules.len() {
                let missing = &mut self.missing[rules[at] as usize];
                *missing -= 1;
                rules[fired] = rules[at];
                fired += usize::from(*missing == 0);
            }
            for &rule in &rules[..fired] {
                self.conclude(self.program.heads[rule as usize], Some(rule));
            }
        }
        self.touched = rules;
    }

    pub fn assume(&mut self, atom: Atom) {
        self.assume_until(&[atom], |_| false);
    }

    /// Stops drawing conclusions once they are enough.
    pub fn assume_until(&mut self, atoms: &[Atom], is_enough: impl FnMut(&Self) -> bool) {
        for &atom in atoms {
            self.conclude(atom, None);
        }
        self.propagate(is_enough);
    }

    /// Takes back everything since the trail had this length.
    pub fn retract(&mut self, length: usize) {
        for &(atom, _) in &self.trail[length..self.propagated] {
            for &rule in self.watchers.get(atom as usize) {
                self.missing[rule as usize] += 1;
            }
        }
        for (atom, _) in self.trail.drain(length..) {
            self.truth.set(atom as usize, false);
        }
        self.propagated = length;
    }

    pub fn atom_count(&self) -> usize {
        self.truth.len()
    }

    /// Whether the atom stands in so many bodies that deriving it again and again is dear.
    pub fn is_hub(&self, atom: Atom) -> bool {
        const MOST_USES: usize = 64;
        self.watchers.get(atom as usize).len() > MOST_USES
    }

    /// The heads of the rules whose body is this atom alone.
    pub fn direct_consequences(&self, atom: Atom) -> impl Iterator<Item = Atom> {
        let rules = self
            .watchers
            .get(atom as usize)
            .iter()
            .map(|&rule| self.program.rule(rule as usize));
        rules
            .filter(|(_, body)| body.len() == 1)
            .map(|(head, _)| head)
    }

    /// All atoms, each after those that it helps to derive, except round a cycle.
    pub fn consequences_first(&self) -> Vec<Atom> {
        let mut order = Vec::new();
        let mut is_seen = bitvec![0; self.atom_count()];
        let mut path = Vec::new();
        let visit = |atom: Atom| (atom, self.watchers.get(atom as usize).iter());
        for root in 0..self.atom_count() {
            if !is_seen.replace(root, true) {
                path.push(visit(root as Atom));
            }
            while let Some((atom, rules)) = path.last_mut() {
                let mut heads = rules.map(|&rule| self.program.heads[rule as usize]);
                match heads.find(|&head| !is_seen.replace(head as usize, true)) {
                    Some(head) => path.push(visit(head)),
                    None => {
                        order.push(*atom);
                        path.pop();
                    }
                }
            }
        }
        order
    }

    pub fn holds(&self, atom: Atom) -> bool {
        self.truth[atom as usize]
    }

    pub fn trail(&self) -> &[(Atom, Option<u32>)] {
        &self.trail
    }

    /// The entries of the trail that the goals rest on, latest first.
    pub fn support(
        &self,
        goals: impl IntoIterator<Item = Atom>,
    ) -> impl Iterator<Item = (Atom, Option<u32>)> {
        let mut needed = super::atom_set(self.truth.len(), goals);
        self.trail
            .iter()
            .rev()
            .copied()
            .filter(move |&(atom, rule)| {
                if needed[atom as usize]
                    && let Some(rule) = rule
                {
                    for &used in self.program.rule(rule as usize).1 {
                        needed.set(used as usize, true);
                    }
                }
                needed[atom as usize]
            })
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.truth.iter_ones().map(|atom| atom as Atom)
    }
}
