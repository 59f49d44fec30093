//! Gates for any operator or predicate, from its definition. On few atoms a quantifier is a finite disjunction, and a
//! fixed point is one of its iterates.

use super::gates::{Encoder, Wires};
use crate::operator::formula::{BODY, Condition, Connective, Formula, HEAD, Set, Sort};
use crate::operator::{Meaning, Operator, Predicate, Scheme};
use crate::sat::Bit;

/// For each atom, whether it is in the set.
type Members = smallvec::SmallVec<[Bit; 8]>;

/// A formula's variables each have one value at a time. A set is a bit mask, and a family its sets side by side.
struct Expansion<'a, 'b> {
    encoder: &'a mut Encoder<'b>,
    sorts: &'a [Sort],
    arguments: &'a [&'a Wires],
    values: Vec<usize>,
}

impl Encoder<'_> {
    pub fn apply_definition(&mut self, op: Operator, arguments: &[&Wires]) -> Wires {
        let arguments = &arguments[..op.arity()];
        match op.definition() {
            Meaning::Formula(condition, _) => {
                let n = self.n;
                let mut expansion = Expansion::new(self, condition, arguments);
                let mut wire = |head, body| {
                    expansion.values[HEAD] = head;
                    expansion.values[BODY] = body;
                    expansion.formula(&condition.formula)
                };
                (0..n)
                    .map(|head| (0..1 << n).map(|body| wire(head, body)).collect())
                    .collect()
            }
            Meaning::FixedPoint { start, step, .. } => {
                let mut last = self.scheme(start, arguments);
                for _ in 0..most_steps(op, self.n as u64) {
                    let next = self.scheme(step, &[arguments, &[&last]].concat());
                    if next == last || !self.has_time() {
                        break;
                    }
                    last = next;
                }
                last
            }
            other => self.scheme(other.schemes()[0], arguments),
        }
    }

    fn scheme(&mut self, scheme: &Scheme, variables: &[&Wires]) -> Wires {
        scheme.fold(variables, &mut |op, parts| {
            self.apply_to(op, &parts.iter().collect::<Vec<_>>())
        })
    }

    /// A wire that is true just if the predicate holds.
    pub fn holds_by_definition(&mut self, predicate: Predicate, arguments: &[&Wires]) -> Bit {
        let statements = match predicate.definition() {
            Meaning::Formula(condition, _) => {
                return Expansion::new(self, condition, arguments).formula(&condition.formula);
            }
            Meaning::Statements(statements) => &statements[..],
            _ => &[],
        };
        let mut faults = Vec::new();
        for (part, schemes) in statements {
            let values: Vec<Wires> = schemes
                .iter()
                .map(|scheme| self.scheme(scheme, arguments))
                .collect();
            faults.extend(
                self.faults_of(*part, &values.iter().collect::<Vec<_>>())
                    .concat(),
            );
        }
        !self.circuit.any(faults)
    }
}

/// Each step before the limit adds or removes a rule, and after the first step an interpretation has few to change.
pub(super) fn most_steps(op: Operator, n: u64) -> u64 {
    if op.gives_interpretation(false, false) {
        n + 1
    } else {
        n << n
    }
}

/// About how many gates are asked for to expand the formula once. Most of them are constants, which cost little.
pub(super) fn size_of(condition: &Condition, n: u64) -> u64 {
    fn of_set(set: &Set, sorts: &[Sort], n: u64) -> u64 {
        match set {
            Set::Collect(_, body) => n.saturating_mul(of_formula(body, sorts, n)),
            Set::Combined(_, both) => {
                of_set(&both[0], sorts, n).saturating_add(of_set(&both[1], sorts, n))
            }
            _ => 1,
        }
    }
    fn of_formula(formula: &Formula, sorts: &[Sort], n: u64) -> u64 {
        match formula {
            Formula::True | Formula::Is(..) => 1,
            Formula::Not(inner) => of_formula(inner, sorts, n),
            Formula::And(both) => {
                of_formula(&both[0], sorts, n).saturating_add(of_formula(&both[1], sorts, n))
            }
            Formula::Exists(variable, body) => {
                values_of(sorts[*variable], n).saturating_mul(of_formula(body, sorts, n))
            }
            Formula::Has(_, _, set) | Formula::In(_, set) => of_set(set, sorts, n),
            Formula::Equal(left, right) | Formula::Within(left, right) => {
                of_set(left, sorts, n).saturating_add(of_set(right, sorts, n))
            }
        }
    }
    of_formula(&condition.formula, &condition.sorts, n)
}

fn values_of(sort: Sort, n: u64) -> u64 {
    match sort {
        Sort::Atom => n,
        Sort::Set => 1 << n,
        _ => 2u64.saturating_pow((n * n) as u32),
    }
}

impl<'a, 'b> Expansion<'a, 'b> {
    fn new(
        encoder: &'a mut Encoder<'b>,
        condition: &'a Condition,
        arguments: &'a [&'a Wires],
    ) -> Self {
        Self {
            encoder,
            sorts: &condition.sorts,
            arguments,
            values: vec![0; condition.sorts.len()],
        }
    }

    fn constant(&self, value: bool) -> Bit {
        self.encoder.circuit.constant(value)
    }

    fn formula(&mut self, formula: &Formula) -> Bit {
        match formula {
            Formula::True => self.constant(true),
            Formula::Not(inner) => !self.formula(inner),
            Formula::And(both) => match self.formula(&both[0]) {
                left if left == self.constant(false) => left,
                left => {
                    let right = self.formula(&both[1]);
                    self.encoder.circuit.and(left, right)
                }
            },
            Formula::Exists(variable, body) => {
                let count = values_of(self.sorts[*variable], self.encoder.n as u64);
                let case = |value| {
                    self.values[*variable] = value as usize;
                    self.formula(body)
                };
                let cases: Vec<Bit> = (0..count).map(case).collect();
                self.encoder.circuit.any(cases)
            }
            Formula::Has(argument, head, set) => {
                let members = self.set(set);
                let family = &self.arguments[*argument][self.values[*head]];
                self.is_among(&members, family)
            }
            Formula::In(atom, set) => self.set(set)[self.values[*atom]],
            Formula::Is(left, right) => self.constant(self.values[*left] == self.values[*right]),
            Formula::Equal(left, right) | Formula::Within(left, right) => {
                let pairs = self.set(left).into_iter().zip(self.set(right));
                let is_equal = matches!(formula, Formula::Equal(..));
                let circuit = &mut self.encoder.circuit;
                let faults: Members = pairs
                    .map(|(a, b)| {
                        if is_equal {
                            circuit.xor(a, b)
                        } else {
                            circuit.and(a, !b)
                        }
                    })
                    .collect();
                !circuit.any(faults)
            }
        }
    }

    /// Whether the family has the set, by cases on its last atom.
    fn is_among(&mut self, members: &[Bit], family: &[Bit]) -> Bit {
        let Some((&last, others)) = members.split_last() else {
            return family[0];
        };
        let (without, with) = family.split_at(family.len() / 2);
        let cases = [(!last, without), (last, with)].map(|(applies, half)| {
            let is_there = if applies == self.constant(false) {
                applies
            } else {
                self.is_among(others, half)
            };
            self.encoder.circuit.and(applies, is_there)
        });
        self.encoder.circuit.any(cases)
    }

    fn set(&mut self, set: &Set) -> Members {
        let n = self.encoder.n;
        let mask = match set {
            Set::Variable(variable) => self.values[*variable],
            Set::At(family, atom) => self.values[*family] >> (n * self.values[*atom]),
            Set::Everything => usize::MAX,
            Set::Empty => 0,
            Set::Single(atom) => 1 << self.values[*atom],
            Set::Collect(variable, body) => {
                let member = |atom| {
                    self.values[*variable] = atom;
                    self.formula(body)
                };
                return (0..n).map(member).collect();
            }
            Set::Combined(connective, both) => {
                let pairs = self.set(&both[0]).into_iter().zip(self.set(&both[1]));
                let circuit = &mut self.encoder.circuit;
                let member = |(a, b): (Bit, Bit)| match connective {
                    Connective::Union => circuit.or(a, b),
                    Connective::Intersection => circuit.and(a, b),
                    Connective::Difference => circuit.and(a, !b),
                };
                return pairs.map(member).collect();
            }
        };
        (0..n)
            .map(|atom| self.constant(mask >> atom & 1 == 1))
            .collect()
    }
}
