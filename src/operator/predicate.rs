//! The predicates that statements are made with.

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
    Differ,
}

impl Predicate {
    pub const ALL: [Self; 10] = [
        Self::Equal,
        Self::Subset,
        Self::Equivalent,
        Self::Below,
        Self::Interpretation,
        Self::Krom,
        Self::Minimalist,
        Self::Closed,
        Self::Disjoint,
        Self::Differ,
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

    pub fn is_infix(self) -> bool {
        self.is_relation() || self == Self::Differ
    }

    pub fn is_symmetric(self) -> bool {
        matches!(self, Self::Equal | Self::Equivalent)
    }

    pub fn implies(self, weaker: Self) -> bool {
        self == weaker || weaker.is_relation() && (self == Self::Equal || self.is_relation() && weaker == Self::Below)
    }

    /// The spellings in ASCII, Unicode and LaTeX.
    pub fn spellings(self) -> [&'static str; 3] {
        match self {
            Self::Equal => ["=", "=", "="],
            Self::Subset => ["<=", "⊆", r"\subseteq"],
            Self::Equivalent => ["~=", "≈", r"\approx"],
            Self::Below => ["<~", "≲", r"\lesssim"],
            Self::Interpretation => ["interp"; 3],
            Self::Krom => ["krom"; 3],
            Self::Minimalist => ["minimalist"; 3],
            Self::Closed => ["closed"; 3],
            Self::Disjoint => ["disjoint"; 3],
            Self::Differ => ["!=", "≠", r"\neq"],
        }
    }

    /// In the notation of the operator table. `=` and `~=` are the orders in both directions, and have none of their own.
    pub fn definition(self) -> &'static str {
        match self {
            Self::Equal | Self::Equivalent => "",
            Self::Subset => "all h: all B: P(h, B) => R(h, B)",
            Self::Below => "all h: all B: P(h, B) => some X: R(h, X) and X <= B",
            Self::Interpretation => "all h: all B: P(h, B) => B = {}",
            Self::Krom => "all h: all B: P(h, B) => all a: a in B => B = {a}",
            Self::Minimalist => "all h: all B: P(h, B) => all X: P(h, X) => X = B",
            Self::Closed => "all h: all B: P(h, B) => all X: P(h, X) => P(h, B | X)",
            Self::Disjoint => "all h: all B: P(h, B) => all X: R(h, X) => B & X = {}",
            Self::Differ => "not ((all h: all B: P(h, B) => R(h, B)) and (all h: all B: R(h, B) => P(h, B)))",
        }
    }

    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|predicate| predicate.name() == name)
    }
}
