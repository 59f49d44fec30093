//! The semantics of each operator and predicate on sparse programs.

use std::borrow::Cow;

use bitvec::prelude::*;

use super::family::Family;
use super::fixpoint::least_model;
use super::gauge::Gauge;
use super::sets::{self, Regions};
use super::{Atom, Sparse, composition, subsumption};
use crate::error::{ErrorKind, Result};
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};

pub(crate) fn atom_set(n: usize, atoms: impl IntoIterator<Item = Atom>) -> BitVec {
    let mut set = bitvec![0; n];
    for atom in atoms {
        set.set(atom as usize, true);
    }
    set
}

impl Sparse {
    /// The operator's value on `n` atoms. Arguments past its arity are ignored.
    pub fn apply(op: Operator, n: usize, p: &Self, r: &Self, meter: &Meter) -> Result<Self> {
        let gauge = &mut Gauge::new(op.name(), meter, p.occurrences() + r.occurrences() + 2 * n);

        let heads = |program: &Self| program.groups().map(|group| group.head).collect::<Vec<_>>();
        Ok(match op {
            Operator::Empty => Self::default(),
            Operator::Unit => one_rule_each(n, 1, gauge, |head| [head])?,
            Operator::Atoms => Self::facts(0..n as Atom),
            Operator::Full => full(n, gauge)?,
            Operator::Diagonal => diagonal(n, gauge)?,
            Operator::Union
            | Operator::Intersection
            | Operator::Difference
            | Operator::SymmetricDifference => p.merge(r, Regions::of(op)),
            Operator::Complement => full(n, gauge)?.merge(p, Regions::DIFFERENCE),
            Operator::Compose => composition::compose(p, r, n, gauge)?,
            Operator::BodyUnion
            | Operator::BodyIntersection
            | Operator::BodyDifference
            | Operator::BodySymmetricDifference => pairwise(p, r, Regions::of(op), gauge)?,

            Operator::BodyComplement => body_complement(p, n, gauge)?,
            Operator::BodyPowerSet => power_set(p, gauge)?,
            Operator::BodyOr => rulewise(p, gauge, |body, family| match body {
                [] => family.push([]),
                _ => body.iter().for_each(|&atom| family.push([atom])),
            })?,
            Operator::Heads => Self::facts(heads(p)),
            Operator::Bodies => {
                let used = atom_set(n, p.bodies.atoms().iter().copied());
                Self::facts(used.iter_ones().map(|atom| atom as Atom))
            }
            Operator::Facts => p.filter(|_, body| body.is_empty()),
            Operator::Proper => p.filter(|_, body| !body.is_empty()),
            Operator::HeadReduct => {
                let facts = r.rules().filter(|(_, body)| body.is_empty());
                let chosen = atom_set(n, facts.map(|(head, _)| head));
                p.filter(|head, _| chosen[head as usize])
            }
            Operator::BodyReduct => {
                let allowed = atom_set(n, heads(r));
                p.filter(|_, body| body.iter().all(|&atom| allowed[atom as usize]))
            }
            Operator::LeftTimes => left_times(p, r, gauge)?,

            Operator::Star => composition::star(p, n, gauge)?,
            Operator::Omega => Self::facts(least_model(p, n)),
            Operator::Oplus => {
                let body = heads(p);
                one_rule_each(n, body.len() + 1, gauge, |head| {
                    Regions::UNION.merge(&body, &[head])
                })?
            }
            Operator::Square => {
                let body = heads(p);
                one_rule_each(n, body.len(), gauge, |_| body.clone())?
            }
            Operator::Reduce => subsumption::reduce(p, gauge)?,
            Operator::Dual => dual(p, n),
            _ => Self::by_scheme(op, n, [p, r], meter)?,
        })
    }

    /// For an operator that has no kernel of its own. A result that is too large is blamed on it, and not on a part.
    fn by_scheme(op: Operator, n: usize, arguments: [&Self; 2], meter: &Meter) -> Result<Self> {
        let [p, r] = arguments.map(|argument| Ok(Cow::Borrowed(argument)));
        let step = |op, p: &Result<Cow<Self>>, r: &Result<Cow<Self>>| match (p, r) {
            (Ok(p), Ok(r)) => Self::apply(op, n, p, r, meter).map(Cow::Owned),
            (Err(error), _) | (_, Err(error)) => Err(error.clone()),
        };
        match op.by_scheme(&p, &r, step) {
            Ok(result) => Ok(result.into_owned()),
            Err(error) if error.kind() == ErrorKind::Limit => Err(meter.too_large(op.name())),
            Err(error) => Err(error),
        }
    }

    pub fn satisfies(predicate: Predicate, p: &Self, r: &Self, meter: &Meter) -> Result<bool> {
        let below = |lower, upper| {
            subsumption::unsubsumed(lower, upper, 1, meter).map(|rules| rules.len() == 0)
        };
        Ok(match predicate {
            Predicate::Equal => p == r,
            Predicate::Differ => p != r,
            Predicate::Subset => p
                .paired_groups(r)
                .all(|(own, other)| own.bodies().all(|body| other.contains(body))),
            Predicate::Equivalent => below(p, r)? && below(r, p)?,
            Predicate::Below => below(p, r)?,
            Predicate::Interpretation => p.bodies.atoms().is_empty(),
            Predicate::Krom => p.width() <= 1,
            Predicate::Minimalist => p.groups().all(|group| group.len() == 1),
            Predicate::Closed => is_closed(p, &mut Gauge::new("closed", meter, p.occurrences()))?,
            Predicate::Defined(_) | Predicate::Not(_) => {
                unreachable!("only a built-in predicate has a kernel")
            }
            Predicate::Disjoint => p.paired_groups(r).all(|(own, other)| {
                let used: rustc_hash::FxHashSet<&Atom> = own.bodies().flatten().collect();
                other.bodies().flatten().all(|atom| !used.contains(atom))
            }),
        })
    }

    /// A set operation on the two programs' rules.
    pub fn merge(&self, other: &Self, regions: Regions) -> Self {
        let mut result = Self::default();
        let compare = |a: &(Atom, &[Atom]), b: &(Atom, &[Atom])| {
            a.0.cmp(&b.0).then_with(|| sets::order(a.1, b.1))
        };
        regions.merge_by(self.rules(), other.rules(), compare, |(head, body)| {
            result.push(head, body);
        });
        result
    }
}

fn one_rule_each<B: AsRef<[Atom]>>(
    n: usize,
    width: usize,
    gauge: &Gauge,
    body: impl Fn(Atom) -> B,
) -> Result<Sparse> {
    gauge.admit(n.saturating_mul(width))?;
    let mut result = Sparse::default();
    for head in 0..n as Atom {
        result.push(head, body(head).as_ref());
    }
    Ok(result)
}

/// The atom occurrences in the rules for all subsets of one body.
fn power_set_size(width: usize) -> usize {
    2usize
        .saturating_pow(width as u32)
        .saturating_mul(width + 2)
        / 2
}

fn full(n: usize, gauge: &mut Gauge) -> Result<Sparse> {
    gauge.admit(power_set_size(n).saturating_mul(n))?;
    let widest = one_rule_each(n, n, gauge, |_| (0..n as Atom).collect::<Vec<_>>())?;
    power_set(&widest, gauge)
}

fn diagonal(n: usize, gauge: &Gauge) -> Result<Sparse> {
    let all_but = |head| {
        (0..n as Atom)
            .filter(|&atom| atom != head)
            .collect::<Vec<_>>()
    };
    one_rule_each(n, n, gauge, all_but)
}

fn body_complement(p: &Sparse, n: usize, gauge: &mut Gauge) -> Result<Sparse> {
    gauge.admit(p.len().saturating_mul(n + 1) - p.bodies.atoms().len())?;
    let alphabet: Vec<Atom> = (0..n as Atom).collect();
    rulewise(p, gauge, |body, family| {
        family.push_with(|out| Regions::DIFFERENCE.merge_into(&alphabet, body, out));
    })
}

fn power_set(p: &Sparse, gauge: &mut Gauge) -> Result<Sparse> {
    gauge.admit(power_set_size(p.width()))?;
    rulewise(p, gauge, |body, family| {
        for chosen in 0..1u64 << body.len() {
            family.push(crate::program::words::bits(chosen).map(|position| body[position]));
        }
    })
}

/// Replaces each rule by rules with the same head and the bodies that `expand` adds.
fn rulewise(
    p: &Sparse,
    gauge: &mut Gauge,
    expand: impl Fn(&[Atom], &mut Family),
) -> Result<Sparse> {
    let mut result = Sparse::default();
    let mut family = Family::default();
    for group in p.groups() {
        for body in group.bodies() {
            let before = family.occurrences();
            expand(body, &mut family);
            let added = family.occurrences() - before;
            gauge.grow(&mut family, added)?;
        }
        gauge.append(&mut result, group.head, &mut family)?;
    }
    Ok(result)
}

fn pairwise(p: &Sparse, r: &Sparse, regions: Regions, gauge: &mut Gauge) -> Result<Sparse> {
    let mut result = Sparse::default();
    let mut family = Family::default();
    for (left, right) in p.paired_groups(r) {
        for a in left.bodies() {
            for b in right.bodies() {
                family.push_with(|out| regions.merge_into(a, b, out));
                gauge.grow(&mut family, a.len() + b.len())?;
            }
        }
        gauge.append(&mut result, left.head, &mut family)?;
    }
    Ok(result)
}

fn dual(p: &Sparse, n: usize) -> Sparse {
    let uses = p
        .rules()
        .flat_map(|(head, body)| body.iter().map(move |&atom| (atom, head)));
    let mut turned = Sparse::default();
    for (atom, heads) in (0..).zip(Family::bucketed(n, uses).iter()) {
        for same in heads.chunk_by(|a, b| a == b) {
            turned.push(atom, &same[..1]);
        }
    }
    turned.merge(&p.filter(|_, body| body.is_empty()), Regions::UNION)
}

fn left_times(p: &Sparse, r: &Sparse, gauge: &mut Gauge) -> Result<Sparse> {
    let mut result = Sparse::default();
    for (left, right) in p.paired_groups(r) {
        for body in left.bodies() {
            let partner = right
                .bodies()
                .position(|other| sets::are_disjoint(body, other));
            gauge.spend(partner.unwrap_or(right.len()))?;
            if partner.is_some() {
                result.push(left.head, body);
            }
        }
    }
    Ok(result)
}

fn is_closed(p: &Sparse, gauge: &mut Gauge) -> Result<bool> {
    for group in p.groups() {
        for (index, a) in group.bodies().enumerate() {
            gauge.spend(index)?;
            if !group
                .bodies()
                .take(index)
                .all(|b| group.contains(&Regions::UNION.merge(a, b)))
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
