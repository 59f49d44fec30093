//! The predicates that statements are made with.

use std::collections::BTreeSet;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::{Defined, Meaning, Reach, Scheme, formula_of_the_table};

/// What a statement can say of its programs.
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
    Defined(Defined),
    /// The denial of any other but `=` and `!=`, which deny each other.
    Not(&'static Predicate),
}

impl Predicate {
    /// The built-in ones.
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
    pub const SORTS: [Self; 4] = [
        Self::Interpretation,
        Self::Krom,
        Self::Minimalist,
        Self::Closed,
    ];

    /// The position of a one-place predicate in [`Self::SORTS`].
    pub fn sort_index(self) -> Option<usize> {
        Self::SORTS.iter().position(|&sort| sort == self)
    }

    pub fn defined(self) -> Option<Defined> {
        if let Self::Defined(defined) = self {
            Some(defined)
        } else {
            None
        }
    }

    pub fn negated(self) -> Self {
        /// Predicates are copied freely, so each that is denied is kept for the life of the process.
        static DENIED: Mutex<BTreeSet<&'static Predicate>> = Mutex::new(BTreeSet::new());
        match self {
            Self::Equal => Self::Differ,
            Self::Differ => Self::Equal,
            Self::Not(inner) => *inner,
            _ => {
                let mut denied = DENIED.lock().unwrap_or_else(PoisonError::into_inner);
                let kept = denied
                    .get(&self)
                    .copied()
                    .unwrap_or_else(|| Box::leak(Box::new(self)));
                denied.insert(kept);
                Self::Not(kept)
            }
        }
    }

    /// The predicate without a `not` before it.
    pub fn positive(self) -> Self {
        if let Self::Not(inner) = self {
            *inner
        } else {
            self
        }
    }

    /// The position in [`Self::ALL`]. All others share the position after the last.
    pub fn index(self) -> usize {
        Self::ALL
            .iter()
            .position(|&own| own == self)
            .unwrap_or(Self::ALL.len())
    }

    /// The number of terms that are written.
    pub fn parameters(self) -> usize {
        match self {
            Self::Not(inner) => inner.parameters(),
            Self::Defined(defined) => defined.draft.parameters.len(),
            _ if self.sort_index().is_some() => 1,
            _ => 2,
        }
    }

    /// The number of terms in a statement. One without parameters has `0` for a term, which nothing reads.
    pub fn arity(self) -> usize {
        self.parameters().max(1)
    }

    /// Whether its truth can change when an atom joins the alphabet and the programs stay.
    pub fn depends_on_alphabet(self) -> bool {
        self.positive()
            .defined()
            .is_some_and(|defined| defined.draft.reach != Reach::None)
    }

    /// Whether it is one of the four reflexive and transitive relations.
    pub fn is_relation(self) -> bool {
        matches!(
            self,
            Self::Equal | Self::Subset | Self::Equivalent | Self::Below
        )
    }

    pub fn is_infix(self) -> bool {
        self.is_relation() || self == Self::Differ
    }

    pub fn is_symmetric(self) -> bool {
        matches!(self, Self::Equal | Self::Equivalent)
    }

    pub fn implies(self, weaker: Self) -> bool {
        self == weaker
            || weaker.is_relation()
                && (self == Self::Equal || self.is_relation() && weaker == Self::Below)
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
            Self::Defined(defined) => [defined.name(); 3],
            Self::Not(_) => ["not"; 3],
        }
    }

    /// `None` for a `not`, which means that its predicate fails.
    pub fn meaning(self) -> Option<&'static Meaning> {
        (self.positive() == self).then(|| self.definition())
    }

    /// For any predicate but a `not`.
    pub fn definition(self) -> &'static Meaning {
        static MEANINGS: [OnceLock<Meaning>; Predicate::ALL.len()] =
            [const { OnceLock::new() }; Predicate::ALL.len()];
        let both_ways = |order| {
            Meaning::Statements(
                [[0, 1], [1, 0]]
                    .map(|sides| (order, sides.map(Scheme::Variable).into()))
                    .into(),
            )
        };
        let read = || match self {
            Self::Equal => both_ways(Self::Subset),
            Self::Equivalent => both_ways(Self::Below),
            _ => formula_of_the_table(self.formula(), false),
        };
        self.defined().map_or_else(
            || MEANINGS[self.index()].get_or_init(read),
            |defined| &defined.compiled().draft.meaning,
        )
    }

    /// In the notation of the operator table, for those that are defined by a formula there.
    fn formula(self) -> &'static str {
        match self {
            Self::Equal | Self::Equivalent | Self::Defined(_) | Self::Not(_) => "",
            Self::Subset => "all h: all B: P(h, B) => R(h, B)",
            Self::Below => "all h: all B: P(h, B) => some X: R(h, X) and X <= B",
            Self::Interpretation => "all h: all B: P(h, B) => B = {}",
            Self::Krom => "all h: all B: P(h, B) => all a: a in B => B = {a}",
            Self::Minimalist => "all h: all B: P(h, B) => all X: P(h, X) => X = B",
            Self::Closed => "all h: all B: P(h, B) => all X: P(h, X) => P(h, B | X)",
            Self::Disjoint => "all h: all B: P(h, B) => all X: R(h, X) => B & X = {}",
            Self::Differ => {
                "not ((all h: all B: P(h, B) => R(h, B)) and (all h: all B: R(h, B) => P(h, B)))"
            }
        }
    }

    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|predicate| predicate.name() == name)
    }
}
