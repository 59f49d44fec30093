//! Programs on up to six atoms. A body is a bit mask, and a head's bodies are a 64-bit truth table.

use crate::operator::{Operator, Predicate};

pub(crate) const MAX_ATOMS: usize = 6;

/// The bodies that contain each atom.
pub(crate) const WITH_ATOM: [u64; MAX_ATOMS] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];
/// The bodies of at most one atom.
const KROM_BODIES: u64 = 1 | 1 << 1 | 1 << 2 | 1 << 4 | 1 << 8 | 1 << 16 | 1 << 32;

/// For each body, the family of its subsets.
pub(crate) const SUBSETS: [u64; 64] = {
    let mut table = [0; 64];
    let mut body = 0;
    while body < 64 {
        table[body] = downward(1 << body);
        body += 1;
    }
    table
};

/// The positions of a word's set bits, lowest first.
pub(crate) fn bits(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

pub(crate) fn all_atoms(n: usize) -> usize {
    (1 << n) - 1
}

pub(crate) fn all_bodies(n: usize) -> u64 {
    SUBSETS[all_atoms(n)]
}

pub(crate) const fn downward(mut family: u64) -> u64 {
    let mut atom = 0;
    while atom < MAX_ATOMS {
        family |= (family & WITH_ATOM[atom]) >> (1 << atom);
        atom += 1;
    }
    family
}

pub(crate) fn upward(family: u64, n: usize) -> u64 {
    (0..MAX_ATOMS).fold(family, |family, atom| {
        family | (family & !WITH_ATOM[atom]) << (1 << atom)
    }) & all_bodies(n)
}

fn minimal(family: u64, n: usize) -> u64 {
    let above = upward(family, n);
    (0..MAX_ATOMS).fold(family, |kept, atom| {
        kept & !((above & !WITH_ATOM[atom]) << (1 << atom))
    })
}

pub(crate) fn complemented(family: u64, n: usize) -> u64 {
    family.reverse_bits() >> (64 - (1 << n))
}

/// The atoms that occur in some body of the family.
pub(crate) fn support(family: u64) -> usize {
    (0..MAX_ATOMS).fold(0, |atoms, atom| {
        atoms | usize::from(family & WITH_ATOM[atom] != 0) << atom
    })
}

pub(crate) fn toggle_atom(family: u64, atom: usize) -> u64 {
    (family & WITH_ATOM[atom]) >> (1 << atom) | (family & !WITH_ATOM[atom]) << (1 << atom)
}

fn add_atom(family: u64, atom: usize) -> u64 {
    (family | family << (1 << atom)) & WITH_ATOM[atom]
}

fn remove_atom(family: u64, atom: usize) -> u64 {
    (family | family >> (1 << atom)) & !WITH_ATOM[atom]
}

/// Applies `step` to `family` for each atom of a body, and unites the results over all `bodies`.
#[inline(always)]
pub(crate) fn convolve(family: u64, bodies: u64, step: impl Fn(u64, usize) -> u64) -> u64 {
    if family == 0 {
        return 0;
    }
    // All six steps are taken and selected from: a branch for each atom would be mispredicted.
    bits(bodies).fold(0, |result, body| {
        result
            | (0..MAX_ATOMS).fold(family, |moved, atom| {
                std::hint::select_unpredictable(body >> atom & 1 == 1, step(moved, atom), moved)
            })
    })
}

fn larger_first(a: u64, b: u64) -> (u64, u64) {
    if a.count_ones() >= b.count_ones() {
        (a, b)
    } else {
        (b, a)
    }
}

pub(crate) fn join(a: u64, b: u64) -> u64 {
    let (many, few) = larger_first(a, b);
    convolve(many, few, add_atom)
}

fn meet(a: u64, b: u64) -> u64 {
    let (many, few) = larger_first(a, b);
    convolve(many, few.reverse_bits(), remove_atom)
}

fn subtract(a: u64, b: u64) -> u64 {
    meet(a, b.reverse_bits())
}

pub(crate) fn toggle(a: u64, b: u64) -> u64 {
    let (many, few) = larger_first(a, b);
    convolve(many, few, toggle_atom)
}

fn with_disjoint_partner(a: u64, b: u64) -> u64 {
    a & downward(b.reverse_bits())
}

/// One truth table for each head. Heads past the alphabet's size hold zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Table(pub [u64; MAX_ATOMS]);

impl Table {
    pub const EMPTY: Self = Self([0; MAX_ATOMS]);

    #[inline(always)]
    pub fn from_fn(n: usize, mut family: impl FnMut(usize) -> u64) -> Self {
        Self(std::array::from_fn(
            |head| if head < n { family(head) } else { 0 },
        ))
    }

    pub fn interpretation(atoms: usize) -> Self {
        Self(std::array::from_fn(|head| (atoms >> head & 1) as u64))
    }

    pub fn full(n: usize) -> Self {
        Self::from_fn(n, |_| all_bodies(n))
    }

    #[inline(always)]
    pub fn map(&self, f: impl Fn(u64) -> u64) -> Self {
        Self(self.0.map(f))
    }

    #[inline(always)]
    pub fn zip(&self, other: &Self, f: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|head| f(self.0[head], other.0[head])))
    }

    /// The heads whose family meets `bodies`.
    pub fn heads_with(&self, bodies: u64) -> usize {
        (0..MAX_ATOMS).fold(0, |heads, head| {
            heads | usize::from(self.0[head] & bodies != 0) << head
        })
    }

    pub fn heads(&self) -> usize {
        self.heads_with(u64::MAX)
    }

    /// Every body, whatever its head.
    pub fn any_head(&self) -> u64 {
        self.0.iter().fold(0, |all, family| all | family)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.zip(other, |a, b| a & !b).any_head() == 0
    }

    pub fn rules(self) -> impl Iterator<Item = (usize, usize)> {
        (0..MAX_ATOMS).flat_map(move |head| bits(self.0[head]).map(move |body| (head, body)))
    }

    pub fn len(&self) -> usize {
        self.0
            .iter()
            .map(|family| family.count_ones() as usize)
            .sum()
    }

    pub fn occurrences(&self) -> usize {
        let in_bodies = |&family: &u64| {
            WITH_ATOM
                .iter()
                .map(|with| (family & with).count_ones() as usize)
                .sum::<usize>()
        };
        self.len()
            + self
                .0
                .iter()
                .filter(|&&family| family > 1)
                .map(in_bodies)
                .sum::<usize>()
    }

    /// The bodies that `body` unfolds to when each of its atoms is replaced by one of its own.
    pub fn unfold(&self, body: usize) -> u64 {
        let mut atoms = bits(body as u64);
        let first = atoms.next().map_or(1, |atom| self.0[atom]);
        atoms.fold(first, |partial, atom| join(partial, self.0[atom]))
    }

    fn compose(&self, right: &Self) -> Self {
        let mut result = Self::EMPTY;
        for body in bits(self.any_head() & SUBSETS[right.heads()]) {
            let unfolded = right.unfold(body);
            result = result.zip(self, |done, family| {
                done | unfolded & (family >> body & 1).wrapping_neg()
            });
        }
        result
    }

    fn star(&self, n: usize) -> Self {
        let mut unfolded = [0; 64];
        let mut known = !SUBSETS[self.heads()];
        Self::from_fn(n, |head| {
            let mut reached = 1u64 << (1 << head);
            let mut visited = 0;
            while let Some(body) = bits(reached & !visited).next() {
                if known >> body & 1 == 0 {
                    unfolded[body] = self.unfold(body);
                    known |= 1 << body;
                }
                visited |= 1 << body;
                reached |= unfolded[body];
            }
            reached
        })
    }

    fn least_model(&self) -> usize {
        let mut model = 0;
        loop {
            let next = self.heads_with(SUBSETS[model]);
            if next == model {
                return model;
            }
            model = next;
        }
    }

    /// About how many nanoseconds [`Self::apply`] takes.
    pub fn nanoseconds_for(op: Operator, n: usize, p: &Self, r: &Self) -> u64 {
        /// For any operator, with the copying of its arguments.
        const CALL: u64 = 80;
        /// For moving a family by one body.
        const CONVOLVING: u64 = 4;
        let bodies = match op {
            Operator::Star => (1 << n) * p.len() / 2,
            Operator::Compose | Operator::Unfold | Operator::Rename => {
                p.any_head().count_ones() as usize * (n + r.len() / 2)
            }
            _ if op.multiplies() => p.len(),
            _ => 0,
        };
        CALL + CONVOLVING * bodies as u64
    }

    /// The operator's value on `n` atoms. Arguments past its arity are ignored.
    pub fn apply(op: Operator, n: usize, p: &Self, r: &Self) -> Self {
        match op {
            Operator::Empty => Self::EMPTY,
            Operator::Unit => Self::from_fn(n, |head| 1 << (1 << head)),
            Operator::Atoms => Self::interpretation(all_atoms(n)),
            Operator::Full => Self::full(n),
            Operator::Diagonal => Self::from_fn(n, |head| 1 << (all_atoms(n) ^ 1 << head)),
            Operator::Union => p.zip(r, |a, b| a | b),
            Operator::Intersection => p.zip(r, |a, b| a & b),
            Operator::Difference => p.zip(r, |a, b| a & !b),
            Operator::SymmetricDifference => p.zip(r, |a, b| a ^ b),
            Operator::Complement => Self::full(n).zip(p, |a, b| a & !b),
            Operator::Compose => p.compose(r),
            Operator::BodyUnion => p.zip(r, join),
            Operator::BodyIntersection => p.zip(r, meet),
            Operator::BodyDifference => p.zip(r, subtract),
            Operator::BodySymmetricDifference => p.zip(r, toggle),
            Operator::BodyComplement => p.map(|family| complemented(family, n)),
            Operator::BodyPowerSet => p.map(downward),
            Operator::BodyOr => p.map(|family| downward(family) & KROM_BODIES & !1 | family & 1),
            Operator::Heads => p.map(|family| u64::from(family != 0)),
            Operator::Bodies => Self::interpretation(support(p.any_head())),
            Operator::Facts => p.map(|family| family & 1),
            Operator::Proper => p.map(|family| family & !1),
            Operator::HeadReduct => p.zip(r, |family, chosen| family & (chosen & 1).wrapping_neg()),
            Operator::BodyReduct => {
                let allowed = SUBSETS[r.heads()];
                p.map(|family| family & allowed)
            }
            Operator::LeftTimes => p.zip(r, with_disjoint_partner),
            Operator::Star => p.star(n),
            Operator::Omega => Self::interpretation(p.least_model()),
            Operator::Oplus => Self::from_fn(n, |head| 1 << (p.heads() | 1 << head)),
            Operator::Square => Self::from_fn(n, |_| 1 << p.heads()),
            Operator::Reduce => p.map(|family| minimal(family, n)),
            Operator::Dual => {
                let uses = p.0.map(support);
                Self::from_fn(n, |atom| {
                    (0..n).fold(p.0[atom] & 1, |family, head| {
                        family | ((uses[head] >> atom & 1) as u64) << (1 << head)
                    })
                })
            }
            _ => op.by_scheme(p, r, |op, p, r| Self::apply(op, n, p, r)),
        }
    }

    pub fn satisfies(predicate: Predicate, n: usize, p: &Self, r: &Self) -> bool {
        let consequences = |table: &Self| table.map(|family| upward(family, n));
        match predicate {
            Predicate::Equal => p == r,
            Predicate::Differ => p != r,
            Predicate::Subset => p.is_subset(r),
            Predicate::Equivalent => consequences(p) == consequences(r),
            Predicate::Below => p.is_subset(&consequences(r)),
            Predicate::Interpretation => p.any_head() <= 1,
            Predicate::Krom => p.any_head() & !KROM_BODIES == 0,
            Predicate::Minimalist => {
                p.0.iter()
                    .all(|&family| family & family.wrapping_sub(1) == 0)
            }
            Predicate::Closed => p.0.iter().all(|&family| join(family, family) == family),
            Predicate::Disjoint => (0..n).all(|head| support(p.0[head]) & support(r.0[head]) == 0),
            Predicate::Defined(_) | Predicate::Not(_) => {
                unreachable!("only a built-in predicate has a kernel")
            }
        }
    }
}
