//! The operator table: notation and the few properties that the proof checker takes on trust.

use std::str::FromStr;

use crate::error::{Error, Result, nearest};
use crate::program::{Op, Predicate};

pub(super) struct Row {
    op: Op,
    name: &'static str,
    arity: usize,
    /// The ASCII infix sign, or nothing.
    pub sign: &'static str,
    /// The paper's sign: a constant, a superscript or an infix, by arity. Nothing if it has none.
    pub unicode: &'static str,
    /// `#1` and `#2` stand for the arguments.
    pub latex: &'static str,
    traits: u16,
    meaning: &'static str,
}

/// Monotone in ⊆, in the first and in the second argument.
const MONO_1: u16 = 1;
const MONO_2: u16 = 1 << 1;
/// Monotone in ≲, and so respecting ≈.
const RESPECT_1: u16 = 1 << 2;
const RESPECT_2: u16 = 1 << 3;
const COMMUTES: u16 = 1 << 4;
const ASSOCIATES: u16 = 1 << 5;
const IDEMPOTENT: u16 = 1 << 6;
/// The value depends on atoms that the arguments do not mention.
const ALPHABETIC: u16 = 1 << 7;
/// The last argument must be an interpretation.
const TAKES_I: u16 = 1 << 8;

const MONO: u16 = MONO_1 | MONO_2;
const RESPECT: u16 = RESPECT_1 | RESPECT_2;
const AC: u16 = COMMUTES | ASSOCIATES;

macro_rules! table {
    ($($op:ident $name:literal $arity:literal $sign:literal $unicode:literal $latex:literal $traits:expr, $meaning:literal;)*) => {
        [$(Row { op: Op::$op, name: $name, arity: $arity, sign: $sign, unicode: $unicode, latex: $latex, traits: $traits, meaning: $meaning }),*]
    };
}

/// In the order of [`Op`].
static TABLE: [Row; Op::COUNT] = table! {
    Empty "0" 0 "" "∅" r"\emptyset" 0, "the empty program";
    Unit "1" 0 "" "" "1" ALPHABETIC, "the unit program: `a :- a` for every atom";
    Atoms "A" 0 "" "" "A" ALPHABETIC, "every atom as a fact";
    Full "Full" 0 "" "" "F_A" ALPHABETIC, "every rule over the alphabet";
    Diagonal "Diag" 0 "" "Δ" r"\Delta_A" ALPHABETIC, "for every atom, the rule whose body is all the other atoms";
    Union "union" 2 "|" "∪" r"#1 \cup #2" MONO | RESPECT | AC | IDEMPOTENT, "the rules of either program";
    Intersection "inter" 2 "&" "∩" r"#1 \cap #2" MONO | AC | IDEMPOTENT, "the rules of both programs";
    Difference "diff" 2 "-" "−" "#1 - #2" MONO_1, "the rules of P that are not in R";
    SymmetricDifference "symdiff" 2 "" "△" r"#1 \mathbin{\triangle} #2" AC, "the rules of exactly one program";
    Complement "compl" 1 "" "c" "#1^c" ALPHABETIC, "the rules over the alphabet that are not in P";
    Compose "compose" 2 "*" "∘" r"#1 \circ #2" MONO | RESPECT, "sequential composition: each body atom of P is replaced by one of its bodies in R";
    BodyUnion "bunion" 2 "[|]" "⊔" r"#1 \sqcup #2" MONO | RESPECT | AC, "body-union: for rules with the same head, the union of their bodies";
    BodyIntersection "binter" 2 "[&]" "⊓" r"#1 \sqcap #2" MONO | RESPECT | AC, "body-intersection: for rules with the same head, the atoms in both bodies";
    BodyDifference "bdiff" 2 "[-]" "⊟" r"#1 \boxminus #2" MONO | RESPECT_1, "body-subtraction: for rules with the same head, the first body without the second";
    BodySymmetricDifference "bsymdiff" 2 "" "" r"#1 \boxtriangle #2" MONO | AC, "for rules with the same head, the atoms in exactly one body";
    BlackDifference "blackdiff" 2 "" "" r"#1 \boxblacktriangle #2" MONO | COMMUTES, "short for `(P [-] R) [|] (R [-] P)`";
    BodyComplement "bcompl" 1 "" "©" r"#1^{\text{\copyright}}" MONO | ALPHABETIC, "body-complement: each body is replaced by the atoms that it lacks";
    BodyPowerSet "bpow" 1 "" "𝔭" r"#1^{\mathfrak p}" MONO | RESPECT, "body-power-set: each body is replaced by all its subsets";
    BodyOr "bor" 1 "" "∨" r"#1^{\lor}" MONO, "body-or: the facts, and one rule for each body atom";
    Heads "heads" 1 "" "" "h(#1)" MONO | RESPECT, "the atoms that head a rule";
    Bodies "bodies" 1 "" "" "b(#1)" MONO, "the atoms that occur in a body";
    Facts "facts" 1 "" "" "f(#1)" MONO | RESPECT, "the rules with an empty body";
    Proper "proper" 1 "" "" "p(#1)" MONO, "the rules with a body";
    HeadReduct "hreduct" 2 "" "" "{}^{#2}#1" MONO | RESPECT_1 | TAKES_I, "head-reduct: the rules whose head is in I";
    BodyReduct "breduct" 2 "" "" "#1^{#2}" MONO | RESPECT_1 | TAKES_I, "body-reduct: the rules whose body is within I";
    LeftTimes "ltimes" 2 "" "⋉" r"#1 \ltimes #2" MONO | RESPECT, "the rules of P whose body is disjoint from that of a rule of R with the same head";
    Bowtie "bowtie" 2 "" "⋈" r"#1 \bowtie #2" MONO | RESPECT | COMMUTES, "the union of `ltimes(P, R)` and `ltimes(R, P)`";
    Star "star" 1 "" "*" r"#1^{\ast}" MONO | RESPECT | ALPHABETIC, "the union of all powers of P";
    Omega "omega" 1 "" "ω" r"#1^{\omega}" MONO | RESPECT, "the least model";
    Oplus "oplus" 1 "" "⊕" r"#1^{\oplus}" ALPHABETIC | TAKES_I, "for every atom, the rule whose body is I and that atom";
    Square "square" 1 "" "□" r"#1^{\square}" ALPHABETIC | TAKES_I, "for every atom, the rule whose body is I";
    Reduce "reduce" 1 "" "" r"\operatorname{reduce}(#1)" RESPECT, "P without its subsumed rules";
};

impl Op {
    pub(crate) const COUNT: usize = 32;

    pub(super) fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    pub(super) fn spelt(text: &str) -> Option<Self> {
        let spells = |row: &&Row| row.name == text || row.sign == text || row.arity != 1 && row.unicode == text;
        TABLE.iter().find(spells).filter(|_| !text.is_empty()).map(|row| row.op)
    }

    fn has(self, traits: u16) -> bool {
        self.row().traits & traits != 0
    }

    /// Every operator and named constant.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        TABLE.iter().map(|row| row.op)
    }

    /// The name of the function or constant.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The number of arguments: 0, 1 or 2.
    pub fn arity(self) -> usize {
        self.row().arity
    }

    /// What the operator does, in a line about arguments called P, R and I.
    pub fn meaning(self) -> &'static str {
        self.row().meaning
    }

    /// The operator applied to variables with the names that [`Op::meaning`] uses.
    pub fn example(self) -> super::Term {
        let last = if self.needs_interpretation() { "I" } else { ["P", "R"][self.arity().saturating_sub(1)] };
        let names = ["P", last];
        super::Term::node(self, names[2 - self.arity()..].iter().copied().map(super::Term::named))
    }

    pub(crate) fn commutes(self) -> bool {
        self.has(COMMUTES)
    }

    pub(crate) fn associates(self) -> bool {
        self.has(ASSOCIATES)
    }

    pub(crate) fn is_idempotent(self) -> bool {
        self.has(IDEMPOTENT)
    }

    pub(crate) fn depends_on_alphabet(self) -> bool {
        self.has(ALPHABETIC)
    }

    pub(crate) fn needs_interpretation(self) -> bool {
        self.has(TAKES_I)
    }

    /// Whether `relation` between two arguments at `position` carries over to the results.
    pub(crate) fn preserves(self, relation: Predicate, position: usize) -> bool {
        match relation {
            Predicate::Equal => true,
            Predicate::Subset => self.has(MONO_1 << position),
            Predicate::Equivalent | Predicate::Below => self.has(RESPECT_1 << position),
            _ => false,
        }
    }

    pub(crate) fn check_arity(self, given: usize) -> Result<()> {
        if given == self.arity() { Ok(()) } else { Err(wrong_arity(self.name(), self.arity(), given)) }
    }

    pub(crate) fn not_an_interpretation(self) -> Error {
        let which = if self.arity() == 1 { "the" } else { "the second" };
        Error::invalid(format!("{which} argument of `{}` must be an interpretation", self.name()))
    }
}

pub(super) fn wrong_arity(name: &str, expected: usize, given: usize) -> Error {
    let plural = if expected == 1 { "" } else { "s" };
    Error::syntax(format!("`{name}` takes {expected} argument{plural}, not {given}"))
}

/// Reads an operator's name or sign.
impl FromStr for Op {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::spelt(text).ok_or_else(|| {
            let error = Error::syntax(format!("there is no operator `{text}`"));
            match nearest(text, Self::all().map(Self::name).filter(|name| name.len() > 1)) {
                Some(name) => error.with_help(format!("did you mean `{name}`?")),
                None => error,
            }
        })
    }
}

impl Predicate {
    /// The spellings in ASCII, Unicode and LaTeX.
    pub(super) fn spellings(self) -> [&'static str; 3] {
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
        }
    }

    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|predicate| predicate.name() == name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Rules;
    use crate::search::random_program;

    /// The checker takes these properties on trust, so each must hold, and none may be missing.
    #[test]
    fn the_table_states_exactly_the_properties_that_hold() {
        const N: usize = 3;
        let (mut rng, meter) = (fastrand::Rng::with_seed(1), crate::Limits::default().start());
        let apply = |op, arguments: &[&Rules]| Rules::apply(op, N, arguments, &meter).unwrap();
        let holds =
            |relation, left: &Rules, right: &Rules| Rules::satisfy(relation, N, &[left, right], &meter).unwrap();
        let triples: Vec<[Rules; 3]> = (0..3000).map(|_| [(); 3].map(|()| random_program(&mut rng, N))).collect();
        for op in Op::all().filter(|op| op.arity() > 0) {
            assert_eq!(op.row().op, op);
            for (position, (relation, lowering)) in (0..op.arity()).flat_map(|position| {
                [(Predicate::Subset, Op::Intersection), (Predicate::Below, Op::BodyUnion)]
                    .map(|order| (position, order))
            }) {
                let is_kept = |[p, q, other]: &[Rules; 3]| {
                    let around = |inner| apply(op, &if position == 0 { [inner, other] } else { [other, inner] });
                    holds(relation, &around(&apply(lowering, &[p, q])), &around(p))
                };
                // Nothing is claimed for an argument that must be an interpretation, where the orders coincide.
                let is_interpretation = op.needs_interpretation() && position + 1 == op.arity();
                let (is_stated, is_true) = (op.preserves(relation, position), triples.iter().all(is_kept));
                assert!(
                    is_stated == is_true || is_interpretation && is_true,
                    "{op:?}, argument {position}, {relation:?}"
                );
            }
            if op.arity() == 2 {
                let commutes = triples.iter().all(|[p, q, _]| apply(op, &[p, q]) == apply(op, &[q, p]));
                let associates = triples
                    .iter()
                    .all(|[p, q, r]| apply(op, &[&apply(op, &[p, q]), r]) == apply(op, &[p, &apply(op, &[q, r])]));
                let is_idempotent = triples.iter().all(|[p, ..]| apply(op, &[p, p]) == *p);
                let found = (commutes, commutes && associates, commutes && associates && is_idempotent);
                assert_eq!((op.commutes(), op.associates(), op.is_idempotent()), found, "{op:?}");
            }
        }
    }
}
