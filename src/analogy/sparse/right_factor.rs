//! The C of `operand * C`. Its rules work together, so the choice among likely rules is left to SAT.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::Pairs;
use crate::limits::Meter;
use crate::program::sparse::sets::{self, Regions};
use crate::program::sparse::{Atom, Group, Sparse};
use crate::program::words::bits;
use crate::sat::{Answer, Bit, Circuit};

/// The atoms that may be in the bodies of one atom's rules.
const LIKELY_ATOMS: usize = 8;
const ROUNDS: usize = 150;
const CONFLICTS: u64 = 5_000;
/// Pairs of an atom occurrence in the operand and a wanted rule with the same head.
const MOST_PAIRINGS: usize = 400_000;

/// A rule of the operand, and the wanted rules of its head.
type Use<'a> = (&'a [Atom], Group<'a>);
/// For each atom, the bodies that it may get.
type Choices = BTreeMap<Atom, Vec<(Vec<Atom>, Bit)>>;

/// The bodies that fit into a wanted rule for the most uses of an atom.
fn likely_bodies(uses: &[Use], most: usize) -> Vec<Vec<Atom>> {
    let mut votes = BTreeMap::<Atom, usize>::new();
    for (_, wanted) in uses {
        let atoms: BTreeSet<Atom> = wanted.bodies().flatten().copied().collect();
        atoms.into_iter().for_each(|atom| *votes.entry(atom).or_default() += 1);
    }
    let mut atoms: Vec<Atom> = votes.keys().copied().collect();
    atoms.sort_by_key(|atom| Reverse(votes[atom]));
    atoms.truncate(LIKELY_ATOMS);
    atoms.sort_unstable();
    let mask = |body: &[Atom]| {
        atoms
            .iter()
            .enumerate()
            .fold(0u64, |mask, (bit, atom)| mask | u64::from(body.binary_search(atom).is_ok()) << bit)
    };
    let masks: Vec<Vec<u64>> = uses.iter().map(|(_, wanted)| wanted.bodies().map(mask).collect()).collect();
    let body = |subset: u64| bits(subset).map(|bit| atoms[bit]).collect::<Vec<_>>();
    // A use with no other body atom always fires, and passes the body on as it is.
    let is_possible = |subset: &u64| uses.iter().all(|(own, wanted)| own.len() > 1 || wanted.contains(&body(*subset)));
    let support = |subset: u64| masks.iter().filter(|wanted| wanted.iter().any(|mask| subset & !mask == 0)).count();
    let mut subsets: Vec<(usize, u64)> = (0..1 << atoms.len())
        .map(|subset| (support(subset), subset))
        .filter(|(support, subset)| *support > 0 && is_possible(subset))
        .collect();
    subsets.sort_by_key(|&(support, subset)| (Reverse(support), subset.count_ones()));
    subsets.into_iter().take(most).map(|(_, subset)| body(subset)).collect()
}

/// Each wanted rule comes from some rule of the operand whose atoms get bodies within it that cover it.
/// `None` if no rule can be its source.
fn require_wanted(circuit: &mut Circuit, own: Group, target: &[Atom], choices: &Choices) -> Option<()> {
    let mut sources = Vec::new();
    for body in own.bodies() {
        let fitting = |atom: &Atom| {
            choices[atom].iter().filter(|(choice, _)| sets::is_subset(choice, target)).collect::<Vec<_>>()
        };
        let fitting: Vec<_> = body.iter().map(fitting).collect();
        let each_atom_unfolds = fitting.iter().map(|choices| choices.iter().map(|(_, bit)| *bit).collect::<Vec<_>>());
        let each_atom_appears = target.iter().map(|atom| {
            fitting.iter().flatten().filter(|(choice, _)| choice.contains(atom)).map(|(_, bit)| *bit).collect()
        });
        let clauses: Vec<Vec<Bit>> = each_atom_unfolds.chain(each_atom_appears).collect();
        if clauses.iter().all(|clause| !clause.is_empty()) {
            let source = circuit.input();
            clauses.into_iter().for_each(|clause| circuit.require_any(clause.into_iter().chain([!source])));
            sources.push(source);
        }
    }
    (!sources.is_empty()).then(|| circuit.require_any(sources))
}

/// Adds a clause against each way, up to a few, in which the chosen rules unfold a use to an unwanted body.
fn forbid_unwanted(&(body, wanted): &Use, chosen: &Choices, clauses: &mut Vec<Vec<Bit>>) {
    const MOST_PARTIALS: usize = 256;
    let mut partials = BTreeMap::from([(Vec::new(), Vec::new())]);
    for atom in body {
        let extend = |(done, bits): (&Vec<Atom>, &Vec<Bit>)| {
            chosen[atom]
                .iter()
                .map(|(choice, bit)| (Regions::UNION.merge(done, choice), [&bits[..], &[!*bit]].concat()))
                .collect::<Vec<_>>()
        };
        partials = partials.iter().flat_map(extend).take(MOST_PARTIALS).collect();
    }
    clauses.extend(partials.into_iter().filter(|(result, _)| !wanted.contains(result)).map(|(_, clause)| clause));
}

pub(super) fn solve(pairs: &Pairs, n: usize, room: usize, meter: &Meter) -> Option<Sparse> {
    // Each body atom that is new must occur in the constant.
    let atoms = |rules: &Sparse| rules.rules().flat_map(|(_, body)| body).copied().collect::<BTreeSet<Atom>>();
    if pairs.iter().any(|(value, output)| atoms(output).difference(&atoms(value)).count() >= room) {
        return None;
    }
    let groups: Vec<(Group, Group)> = pairs.iter().flat_map(|(value, output)| value.paired_groups(output)).collect();
    let occurrences = |group: &Group| group.bodies().map(|body| 1 + body.len()).sum::<usize>();
    let is_hopeless = |(own, wanted): &(Group, Group)| own.is_empty() || own.contains(&[]) && !wanted.contains(&[]);
    if groups.iter().any(is_hopeless)
        || groups.iter().map(|(own, wanted)| occurrences(own) * wanted.len()).sum::<usize>() > MOST_PAIRINGS
    {
        return None;
    }
    let all_uses: Vec<Use> =
        groups.iter().flat_map(|&(own, wanted)| own.bodies().map(move |body| (body, wanted))).collect();
    let mut uses = BTreeMap::<Atom, Vec<Use>>::new();
    all_uses.iter().for_each(|used| used.0.iter().for_each(|&atom| uses.entry(atom).or_default().push(*used)));
    let (mut circuit, mut choices) = (Circuit::new(meter), Choices::new());
    let most_choices = (3000 / uses.len().max(1)).clamp(8, 64);
    // Head by head, since for most examples there is no C and the first head shows it.
    for &(own, wanted) in &groups {
        meter.check("justify").ok()?;
        for &atom in own.bodies().flatten() {
            choices.entry(atom).or_insert_with(|| {
                likely_bodies(&uses[&atom], most_choices).into_iter().map(|body| (body, circuit.input())).collect()
            });
        }
        wanted.bodies().try_for_each(|target| require_wanted(&mut circuit, own, target, &choices))?;
    }
    let fits = |constant: &Sparse| {
        pairs.iter().all(|(value, output)| {
            Sparse::apply(crate::Op::Compose, n, value, constant, meter).is_ok_and(|result| result == **output)
        })
    };
    let mut conflicts = CONFLICTS;
    for _ in 0..ROUNDS {
        if circuit.solve(&[], &mut conflicts) != Answer::Satisfiable || meter.expired() {
            break;
        }
        let chosen: Choices = choices
            .iter()
            .map(|(&atom, bodies)| (atom, bodies.iter().filter(|(_, bit)| circuit.value(*bit)).cloned().collect()))
            .collect();
        let mut clauses = Vec::new();
        all_uses.iter().for_each(|used| forbid_unwanted(used, &chosen, &mut clauses));
        if clauses.is_empty() {
            let constant: Sparse = chosen
                .iter()
                .flat_map(|(&atom, bodies)| bodies.iter().map(move |(body, _)| (atom, body.iter().copied())))
                .collect();
            if fits(&constant) {
                return Some(constant);
            }
            // Some wanted rule was covered with two bodies of one atom. Only a further rule can mend that.
            clauses.push(choices.values().flatten().map(|(_, bit)| *bit).filter(|&bit| !circuit.value(bit)).collect());
        }
        clauses.into_iter().for_each(|clause| circuit.require_any(clause));
    }
    None
}
