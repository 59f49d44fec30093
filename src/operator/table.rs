//! Every operator: its names, its properties and its definition. Other modules ask this table.
//!
//! `Rule` says when the rule `h :- B` is in the result, where `P(h, X)` reads "`h :- X` is in the first argument" and
//! `R` is the second. `a`, `c`, `g` and `h` are atoms, `B`, `X` and `Y` are sets of atoms, and `f` gives a set for each
//! atom. `Scheme` is a term in other operators. `Least` is the least program `X` that equals the term.

use super::Source::{Least, Rule, Scheme};
use super::traits::*;
use super::{Defined, Row};

macro_rules! operators {
    ($(#[$doc:meta] $op:ident { $($field:ident: $value:expr),* $(,)? })*) => {
        /// A built-in operator or named constant. For the others, see [`Definition`](crate::Definition).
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
            $(#[$doc] $op),*
        }

        /// Any operator: a built-in one, or one that a user defined.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Operator {
            $($op,)*
            Defined(Defined),
        }

        impl From<Op> for Operator {
            fn from(op: Op) -> Self {
                match op {
                    $(Op::$op => Self::$op),*
                }
            }
        }

        impl Operator {
            #[inline]
            pub(crate) fn built_in(self) -> Option<Op> {
                match self {
                    $(Self::$op => Some(Op::$op),)*
                    Self::Defined(_) => None,
                }
            }
        }

        pub(super) const BUILT_IN: [Op; [$(Op::$op),*].len()] = [$(Op::$op),*];

        #[allow(clippy::needless_update, reason = "a row may give every field")]
        pub(super) static TABLE: [Row; BUILT_IN.len()] = [$(Row { $($field: $value,)* ..Row::PLAIN }),*];
    };
}

// A new operator goes at the end, since users can see the order.
operators! {
    /// `0`
    Empty {
        name: "0", arity: 0, unicode: "∅", latex: r"\emptyset",
        meaning: "the empty program",
        definition: Rule("false"),
        traits: GIVES_I | COMMON,
    }
    /// `1`
    Unit {
        name: "1", arity: 0, latex: "1",
        meaning: "the unit program: `a :- a` for every atom",
        definition: Rule("B = {h}"),
        traits: ALPHABETIC | OWN_HEAD | COMMON,
    }
    /// `A`
    Atoms {
        name: "A", arity: 0, latex: "A",
        meaning: "every atom as a fact",
        definition: Rule("B = {}"),
        traits: ALPHABETIC | GIVES_I | OWN_HEAD | COMMON,
    }
    /// `Full`
    Full {
        name: "Full", arity: 0, latex: "F_A",
        meaning: "every rule over the alphabet",
        definition: Rule("true"),
        traits: ALPHABETIC,
    }
    /// `Diag`
    Diagonal {
        name: "Diag", arity: 0, unicode: "Δ", latex: r"\Delta_A",
        meaning: "for every atom, the rule whose body is all the other atoms",
        definition: Rule("B = A - {h}"),
        traits: ALPHABETIC,
    }
    /// `P | R`
    Union {
        name: "union", arity: 2, sign: "|", unicode: "∪", latex: r"#1 \cup #2",
        meaning: "the rules of either program",
        definition: Rule("P(h, B) or R(h, B)"),
        traits: MONO | RESPECT | AC | IDEMPOTENT | I_IF_BOTH | HEADWISE | COMMON,
    }
    /// `P & R`
    Intersection {
        name: "inter", arity: 2, sign: "&", unicode: "∩", latex: r"#1 \cap #2",
        meaning: "the rules of both programs",
        definition: Rule("P(h, B) and R(h, B)"),
        traits: MONO | AC | IDEMPOTENT | I_IF_1 | I_IF_2 | HEADWISE | NEEDS_HEADS | COMMON,
    }
    /// `P - R`
    Difference {
        name: "diff", arity: 2, sign: "-", unicode: "−", latex: "#1 - #2",
        meaning: "the rules of P that are not in R",
        definition: Rule("P(h, B) and not R(h, B)"),
        traits: MONO_1 | I_IF_1 | HEADWISE | NEEDS_HEAD_1 | COMMON,
    }
    /// `symdiff(P, R)`
    SymmetricDifference {
        name: "symdiff", arity: 2, unicode: "△", latex: r"#1 \mathbin{\triangle} #2",
        meaning: "the rules of exactly one program",
        definition: Rule("P(h, B) and not R(h, B) or R(h, B) and not P(h, B)"),
        traits: AC | I_IF_BOTH | HEADWISE,
    }
    /// `compl(P)`
    Complement {
        name: "compl", arity: 1, unicode: "c", latex: "#1^c",
        meaning: "the rules over the alphabet that are not in P",
        definition: Rule("not P(h, B)"),
        traits: ALPHABETIC | HEADWISE,
    }
    /// `P * R`
    Compose {
        name: "compose", arity: 2, sign: "*", unicode: "∘", latex: r"#1 \circ #2",
        meaning: "sequential composition: each body atom of P is replaced by one of its bodies in R",
        definition: Rule("some X: P(h, X) and some f: (all a: a in X => R(a, f(a))) \
            and B = {c: some a: a in X and c in f(a)}"),
        traits: MONO | RESPECT | I_IF_1 | I_IF_2 | NEEDS_HEAD_1 | FOLLOWS_BODIES | MULTIPLIES | COMMON,
    }
    /// `P [|] R`
    BodyUnion {
        name: "bunion", arity: 2, sign: "[|]", unicode: "⊔", latex: r"#1 \sqcup #2",
        meaning: "body-union: for rules with the same head, the union of their bodies",
        definition: Rule("some X: P(h, X) and some Y: R(h, Y) and B = X | Y"),
        traits: MONO | RESPECT | AC | I_IF_BOTH | PAIRWISE | COMMON,
    }
    /// `P [&] R`
    BodyIntersection {
        name: "binter", arity: 2, sign: "[&]", unicode: "⊓", latex: r"#1 \sqcap #2",
        meaning: "body-intersection: for rules with the same head, the atoms in both bodies",
        definition: Rule("some X: P(h, X) and some Y: R(h, Y) and B = X & Y"),
        traits: MONO | RESPECT | AC | I_IF_1 | I_IF_2 | PAIRWISE | COMMON,
    }
    /// `P [-] R`
    BodyDifference {
        name: "bdiff", arity: 2, sign: "[-]", unicode: "⊟", latex: r"#1 \boxminus #2",
        meaning: "body-subtraction: for rules with the same head, the first body without the second",
        definition: Rule("some X: P(h, X) and some Y: R(h, Y) and B = X - Y"),
        traits: MONO | RESPECT_1 | I_IF_1 | PAIRWISE | COMMON,
    }
    /// `bsymdiff(P, R)`
    BodySymmetricDifference {
        name: "bsymdiff", arity: 2, latex: r"#1 \boxtriangle #2",
        meaning: "for rules with the same head, the atoms in exactly one body",
        definition: Rule("some X: P(h, X) and some Y: R(h, Y) and B = (X - Y) | (Y - X)"),
        traits: MONO | AC | I_IF_BOTH | PAIRWISE,
    }
    /// `blackdiff(P, R)`
    BlackDifference {
        name: "blackdiff", arity: 2, latex: r"#1 \boxblacktriangle #2",
        meaning: "short for `(P [-] R) [|] (R [-] P)`",
        definition: Scheme("bunion(bdiff(P, R), bdiff(R, P))"),
        traits: MONO | COMMUTES | I_IF_BOTH | PAIRWISE | RARE,
    }
    /// `bcompl(P)`
    BodyComplement {
        name: "bcompl", arity: 1, unicode: "©", latex: r"#1^{\text{\copyright}}",
        meaning: "body-complement: each body is replaced by the atoms that it lacks",
        definition: Rule("P(h, A - B)"),
        traits: MONO | ALPHABETIC | HEADWISE | NEEDS_HEAD_1 | COMMON,
    }
    /// `bpow(P)`
    BodyPowerSet {
        name: "bpow", arity: 1, unicode: "𝔭", latex: r"#1^{\mathfrak p}",
        meaning: "body-power-set: each body is replaced by all its subsets",
        definition: Rule("some X: P(h, X) and B <= X"),
        traits: MONO | RESPECT | I_IF_1 | HEADWISE | NEEDS_HEAD_1 | MULTIPLIES,
    }
    /// `bor(P)`
    BodyOr {
        name: "bor", arity: 1, unicode: "∨", latex: r"#1^{\lor}",
        meaning: "body-or: the facts, and one rule for each body atom",
        definition: Rule("P(h, {}) and B = {} or some X: P(h, X) and some a: a in X and B = {a}"),
        traits: MONO | I_IF_1 | HEADWISE | NEEDS_HEAD_1,
    }
    /// `heads(P)`
    Heads {
        name: "heads", alias: "h", arity: 1, latex: "h(#1)",
        meaning: "the atoms that head a rule",
        definition: Rule("B = {} and some X: P(h, X)"),
        traits: MONO | RESPECT | GIVES_I | HEADWISE | NEEDS_HEAD_1 | COMMON,
    }
    /// `bodies(P)`
    Bodies {
        name: "bodies", alias: "b", arity: 1, latex: "b(#1)",
        meaning: "the atoms that occur in a body",
        definition: Rule("B = {} and some g: some X: P(g, X) and h in X"),
        traits: MONO | GIVES_I,
    }
    /// `facts(P)`
    Facts {
        name: "facts", alias: "f", arity: 1, latex: "f(#1)",
        meaning: "the rules with an empty body",
        definition: Rule("B = {} and P(h, {})"),
        traits: MONO | RESPECT | GIVES_I | HEADWISE | NEEDS_HEAD_1,
    }
    /// `proper(P)`
    Proper {
        name: "proper", alias: "p", arity: 1, latex: "p(#1)",
        meaning: "the rules with a body",
        definition: Rule("P(h, B) and not B = {}"),
        traits: MONO | I_IF_1 | HEADWISE | NEEDS_HEAD_1,
    }
    /// `hreduct(P, I)`
    HeadReduct {
        name: "hreduct", arity: 2, latex: "{}^{#2}#1",
        meaning: "head-reduct: the rules whose head is in I",
        definition: Rule("P(h, B) and R(h, {})"),
        traits: MONO | RESPECT_1 | TAKES_I | I_IF_1 | HEADWISE | NEEDS_HEADS,
    }
    /// `breduct(P, I)`
    BodyReduct {
        name: "breduct", arity: 2, latex: "#1^{#2}",
        meaning: "body-reduct: the rules whose body is within I",
        definition: Rule("P(h, B) and all a: a in B => some Y: R(a, Y)"),
        traits: MONO | RESPECT_1 | TAKES_I | I_IF_1 | NEEDS_HEAD_1 | FOLLOWS_BODIES,
    }
    /// `ltimes(P, R)`
    LeftTimes {
        name: "ltimes", arity: 2, unicode: "⋉", latex: r"#1 \ltimes #2",
        meaning: "the rules of P whose body is disjoint from that of a rule of R with the same head",
        definition: Rule("P(h, B) and some Y: R(h, Y) and B & Y = {}"),
        traits: MONO | RESPECT | I_IF_1 | HEADWISE | NEEDS_HEADS | RARE,
    }
    /// `bowtie(P, R)`
    Bowtie {
        name: "bowtie", arity: 2, unicode: "⋈", latex: r"#1 \bowtie #2",
        meaning: "the union of `ltimes(P, R)` and `ltimes(R, P)`",
        definition: Scheme("union(ltimes(P, R), ltimes(R, P))"),
        traits: MONO | RESPECT | COMMUTES | I_IF_BOTH | HEADWISE | NEEDS_HEADS | RARE,
    }
    /// `star(P)`
    Star {
        name: "star", arity: 1, unicode: "*", latex: r"#1^{\ast}",
        meaning: "the union of all powers of P",
        definition: Least("union(1, compose(X, P))"),
        traits: MONO | RESPECT | ALPHABETIC | OWN_HEAD | FOLLOWS_BODIES | MULTIPLIES,
    }
    /// `omega(P)`
    Omega {
        name: "omega", alias: "LM", arity: 1, unicode: "ω", latex: r"#1^{\omega}",
        meaning: "the least model",
        definition: Least("compose(P, X)"),
        traits: MONO | RESPECT | GIVES_I | NEEDS_HEAD_1 | FOLLOWS_BODIES,
    }
    /// `oplus(I)`
    Oplus {
        name: "oplus", arity: 1, unicode: "⊕", latex: r"#1^{\oplus}",
        meaning: "for every atom, the rule whose body is I and that atom",
        definition: Rule("B = {h} | {a: some X: P(a, X)}"),
        traits: ALPHABETIC | TAKES_I | OWN_HEAD,
    }
    /// `square(I)`
    Square {
        name: "square", arity: 1, unicode: "□", latex: r"#1^{\square}",
        meaning: "for every atom, the rule whose body is I",
        definition: Rule("B = {a: some X: P(a, X)}"),
        traits: ALPHABETIC | TAKES_I | OWN_HEAD,
    }
    /// `reduce(P)`
    Reduce {
        name: "reduce", arity: 1, latex: r"\operatorname{reduce}(#1)",
        meaning: "P without its subsumed rules",
        definition: Rule("P(h, B) and not some X: P(h, X) and X <= B and not X = B"),
        traits: RESPECT | I_IF_1 | HEADWISE | NEEDS_HEAD_1,
    }
    /// `dual(P)`
    Dual {
        name: "dual", arity: 1, latex: r"\operatorname{dual}(#1)",
        meaning: "the facts, and `b :- h` for each body atom b of a rule for h",
        definition: Rule("P(h, {}) and B = {} or some g: B = {g} and some X: P(g, X) and h in X"),
        traits: MONO | I_IF_1 | SHORT_ONLY,
    }
    /// `unfold(P, M)`
    Unfold {
        name: "unfold", arity: 2, latex: r"\operatorname{unfold}(#1, #2)",
        meaning: "P with each body atom that has rules in R replaced by one of their bodies",
        definition: Scheme("compose(P, union(R, bunion(1, diff(A, heads(R)))))"),
        traits: MONO_1 | RESPECT_1 | I_IF_1 | NEEDS_HEAD_1 | MULTIPLIES | EDIT,
    }
    /// `rename(P, M)`
    Rename {
        name: "rename", arity: 2, latex: r"\operatorname{rename}(#1, #2)",
        meaning: "P with `new` for `old` in heads and bodies, for each rule `old :- new` of R",
        definition: Scheme("compose(dual(union(R, bunion(1, diff(A, heads(R))))), unfold(P, R))"),
        traits: MONO_1 | RESPECT_1 | I_IF_1 | MULTIPLIES | EDIT | COMMON,
    }
    /// `guard(P, C)`
    Guard {
        name: "guard", arity: 2, latex: r"\operatorname{guard}(#1, #2)",
        meaning: "P with the condition c added to the rules for h, for each rule `h :- c` of R",
        definition: Scheme("bunion(P, union(R, diff(A, heads(R))))"),
        traits: MONO_1 | RESPECT_1 | I_IF_BOTH | HEADWISE | NEEDS_HEAD_1 | MULTIPLIES | EDIT,
    }
}
