//! The C of `operand * C`. Its rules work together, so the choice among likely rules is left to SAT.

use std::collections::{BTreeMap, BTreeSet};

use super::Pairs;
use super::likely_bodies::{Evidence, Use};
use crate::limits::Meter;
use crate::program::sparse::sets::{self, Regions};
use crate::program::sparse::{Atom, Group, Sparse};
use crate::sat::{Answer, Bit, CONFLICT, Circuit};

const ROUNDS: usize = 150;
/// For SAT, in all rounds together.
const SOLVING: std::time::Duration = std::time::Duration::from_millis(125);
/// Pairs of an atom occurrence in the operand and a wanted rule with the same head.
const MOST_PAIRINGS: usize = 400_000;

/// For each atom, the bodies that it may get.
type Choices = BTreeMap<Atom, Vec<(Vec<Atom>, Bit)>>;

/// Each wanted rule comes from some rule of the operand whose atoms get bodies within it that cover it.
/// `None` if no rule can be its source.
fn require_wanted(
    circuit: &mut Circuit,
    own: Group,
    target: &[Atom],
    choices: &Choices,
) -> Option<()> {
    let mut sources = Vec::new();
    for body in own.bodies() {
        let fitting = |atom: &Atom| {
            choices[atom]
                .iter()
                .filter(|(choice, _)| sets::is_subset(choice, target))
                .collect::<Vec<_>>()
        };
        let fitting: Vec<_> = body.iter().map(fitting).collect();
        let each_atom_unfolds = fitting
            .iter()
            .map(|choices| choices.iter().map(|(_, bit)| *bit).collect::<Vec<_>>());
        let each_atom_appears = target.iter().map(|atom| {
            fitting
                .iter()
                .flatten()
                .filter(|(choice, _)| choice.contains(atom))
                .map(|(_, bit)| *bit)
                .collect()
        });
        let clauses: Vec<Vec<Bit>> = each_atom_unfolds.chain(each_atom_appears).collect();
        if clauses.iter().all(|clause| !clause.is_empty()) {
            let source = circuit.input();
            for clause in clauses {
                circuit.require_any(clause.into_iter().chain([!source]));
            }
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
                .map(|(choice, bit)| {
                    (
                        Regions::UNION.merge(done, choice),
                        [&bits[..], &[!*bit]].concat(),
                    )
                })
                .collect::<Vec<_>>()
        };
        partials = partials
            .iter()
            .flat_map(extend)
            .take(MOST_PARTIALS)
            .collect();
    }
    clauses.extend(
        partials
            .into_iter()
            .filter(|(result, _)| !wanted.contains(result))
            .map(|(_, clause)| clause),
    );
}

/// The constant without the rules that it can spare, if it is small enough to try each.
fn trimmed(constant: Sparse, fits: impl Fn(&Sparse) -> bool) -> Sparse {
    const MOST_RULES: usize = 40;
    if constant.len() > MOST_RULES {
        return constant;
    }
    constant.rules().fold(constant.clone(), |kept, rule| {
        Some(kept.filter(|head, body| (head, body) != rule))
            .filter(&fits)
            .unwrap_or(kept)
    })
}

pub(super) fn solve(pairs: &Pairs, n: usize, room: usize, meter: &Meter) -> Option<Sparse> {
    // Each body atom that is new must occur in the constant.
    let atoms = |rules: &Sparse| {
        rules
            .rules()
            .flat_map(|(_, body)| body)
            .copied()
            .collect::<BTreeSet<Atom>>()
    };
    if pairs
        .iter()
        .any(|(value, output)| atoms(output).difference(&atoms(value)).count() >= room)
    {
        return None;
    }
    let groups: Vec<(Group, Group)> = pairs
        .iter()
        .flat_map(|(value, output)| value.paired_groups(output))
        .collect();
    let occurrences = |group: &Group| group.bodies().map(|body| 1 + body.len()).sum::<usize>();
    let is_hopeless = |(own, wanted): &(Group, Group)| {
        own.is_empty() || own.contains(&[]) && !wanted.contains(&[])
    };
    if groups.iter().any(is_hopeless)
        || groups
            .iter()
            .map(|(own, wanted)| occurrences(own) * wanted.len())
            .sum::<usize>()
            > MOST_PAIRINGS
    {
        return None;
    }
    let all_uses: Vec<Use> = groups
        .iter()
        .flat_map(|&(own, wanted)| own.bodies().map(move |body| (body, wanted)))
        .collect();
    let evidence = Evidence::new(&all_uses);
    let (mut circuit, mut choices) = (Circuit::new(), Choices::new());
    // Head by head, since for most examples there is no C and the first head shows it.
    for &(own, wanted) in &groups {
        meter.check("justify").ok()?;
        for &atom in own.bodies().flatten() {
            choices.entry(atom).or_insert_with(|| {
                evidence
                    .likely_bodies(atom)
                    .into_iter()
                    .map(|body| (body, circuit.input()))
                    .collect()
            });
        }
        wanted
            .bodies()
            .try_for_each(|target| require_wanted(&mut circuit, own, target, &choices))?;
    }
    let fits = |constant: &Sparse| {
        pairs.iter().all(|(value, output)| {
            Sparse::apply(
                crate::operator::Operator::Compose,
                n,
                value,
                constant,
                meter,
            )
            .is_ok_and(|result| result == **output)
        })
    };
    let work = meter.apart().work(SOLVING);
    for _ in 0..ROUNDS {
        if circuit.solve(&[], &work, CONFLICT) != Answer::Satisfiable || work.is_spent() {
            break;
        }
        let chosen: Choices = choices
            .iter()
            .map(|(&atom, bodies)| {
                (
                    atom,
                    bodies
                        .iter()
                        .filter(|(_, bit)| circuit.value(*bit))
                        .cloned()
                        .collect(),
                )
            })
            .collect();
        let mut clauses = Vec::new();
        for used in &all_uses {
            forbid_unwanted(used, &chosen, &mut clauses);
        }
        if clauses.is_empty() {
            let constant: Sparse = chosen
                .iter()
                .flat_map(|(&atom, bodies)| {
                    bodies
                        .iter()
                        .map(move |(body, _)| (atom, body.iter().copied()))
                })
                .collect();
            if fits(&constant) {
                return Some(trimmed(constant, fits));
            }
            // Some wanted rule was covered with two bodies of one atom. Only a further rule can mend that.
            clauses.push(
                choices
                    .values()
                    .flatten()
                    .map(|(_, bit)| *bit)
                    .filter(|&bit| !circuit.value(bit))
                    .collect(),
            );
        }
        for clause in clauses {
            circuit.require_any(clause);
        }
    }
    None
}
