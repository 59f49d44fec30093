//! The names of the operations and predicates. Their notation and properties are in `scheme`.

/// An operator or named constant of the algebra.
///
/// ```
/// use hornlab::Op;
///
/// let op: Op = "[|]".parse()?;
/// assert_eq!((op, op.name(), op.arity()), (Op::BodyUnion, "bunion", 2));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Op {
    /// `0`
    Empty,
    /// `1`
    Unit,
    /// `A`
    Atoms,
    /// `Full`
    Full,
    /// `Diag`
    Diagonal,
    /// `P | R`
    Union,
    /// `P & R`
    Intersection,
    /// `P - R`
    Difference,
    /// `symdiff(P, R)`
    SymmetricDifference,
    /// `compl(P)`
    Complement,
    /// `P * R`
    Compose,
    /// `P [|] R`
    BodyUnion,
    /// `P [&] R`
    BodyIntersection,
    /// `P [-] R`
    BodyDifference,
    /// `bsymdiff(P, R)`
    BodySymmetricDifference,
    /// `blackdiff(P, R)`
    BlackDifference,
    /// `bcompl(P)`
    BodyComplement,
    /// `bpow(P)`
    BodyPowerSet,
    /// `bor(P)`
    BodyOr,
    /// `heads(P)`
    Heads,
    /// `bodies(P)`
    Bodies,
    /// `facts(P)`
    Facts,
    /// `proper(P)`
    Proper,
    /// `hreduct(P, I)`
    HeadReduct,
    /// `breduct(P, I)`
    BodyReduct,
    /// `ltimes(P, R)`
    LeftTimes,
    /// `bowtie(P, R)`
    Bowtie,
    /// `star(P)`
    Star,
    /// `omega(P)`
    Omega,
    /// `oplus(I)`
    Oplus,
    /// `square(I)`
    Square,
    /// `reduce(P)`
    Reduce,
}

/// What a statement can say of one program or two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Predicate {
    Equal,
    Subset,
    /// ≈: the same one-step consequences.
    Equivalent,
    /// ≲: no more one-step consequences.
    Below,
    Interpretation,
    Krom,
    Minimalist,
    Closed,
    Disjoint,
}

impl Predicate {
    pub const ALL: [Self; 9] = [
        Self::Equal,
        Self::Subset,
        Self::Equivalent,
        Self::Below,
        Self::Interpretation,
        Self::Krom,
        Self::Minimalist,
        Self::Closed,
        Self::Disjoint,
    ];
    pub const SORTS: [Self; 4] = [Self::Interpretation, Self::Krom, Self::Minimalist, Self::Closed];

    /// The position of a one-place predicate in [`Self::SORTS`].
    pub fn sort_index(self) -> Option<usize> {
        Self::SORTS.iter().position(|&sort| sort == self)
    }

    pub fn arity(self) -> usize {
        if self.sort_index().is_some() { 1 } else { 2 }
    }

    /// Whether it is one of the four reflexive and transitive relations.
    pub fn is_relation(self) -> bool {
        matches!(self, Self::Equal | Self::Subset | Self::Equivalent | Self::Below)
    }

    pub fn is_symmetric(self) -> bool {
        matches!(self, Self::Equal | Self::Equivalent)
    }

    pub fn implies(self, weaker: Self) -> bool {
        self == weaker || weaker.is_relation() && (self == Self::Equal || self.is_relation() && weaker == Self::Below)
    }
}
