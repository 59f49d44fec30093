//! Which kinds of body the rules of a term can have, as far as its form and the assumptions show.

use std::fmt::Display;

use rustc_hash::FxHashMap;

use crate::operator::{Operator, Predicate};
use crate::scheme::{Statement, Term};

/// A set of kinds of body.
pub(super) type Shape = u8;

/// No atom.
pub(super) const FACT: Shape = 1;
/// The head alone.
pub(super) const LOOP: Shape = 2;
/// One other atom.
pub(super) const EDGE: Shape = 4;
/// Several atoms.
pub(super) const WIDE: Shape = 8;
pub(super) const SINGLE: Shape = LOOP | EDGE;
pub(super) const ANY: Shape = FACT | SINGLE | WIDE;

/// A shape, for those outside the reading.
#[derive(Clone, Copy)]
pub(crate) struct Kinds(pub(super) Shape);

impl Kinds {
    /// Whether a body may have so many atoms. `is_own` says of one atom whether it is the head.
    pub fn allows(self, atoms: usize, is_own: bool) -> bool {
        let kind = match atoms {
            0 => FACT,
            1 if is_own => LOOP,
            1 => EDGE,
            _ => WIDE,
        };
        self.0 & kind != 0
    }

    pub fn has_facts(self) -> bool {
        self.0 & FACT != 0
    }

    pub fn is_interpretation(self) -> bool {
        self.0 & !FACT == 0
    }

    pub fn is_test(self) -> bool {
        self.0 & !LOOP == 0
    }

    /// Whether a body can have no other atom than its head.
    pub fn has_only_loops(self) -> bool {
        self.0 & (EDGE | WIDE) == 0
    }

    pub fn is_krom(self) -> bool {
        self.0 & WIDE == 0
    }
}

/// The statements about a variable that narrow its shape, strongest first.
pub(crate) fn sorts_of(variable: &Term) -> [Statement; 4] {
    let facts = Term::node(Operator::Facts, [variable.clone()]);
    [
        Statement::new(Predicate::Interpretation, [variable.clone()]),
        Statement::relating(variable, Predicate::Subset, &Term::constant(Operator::Unit)),
        Statement::new(Predicate::Krom, [variable.clone()]),
        Statement::relating(&facts, Predicate::Subset, &Term::constant(Operator::Empty)),
    ]
}

/// What each of [`sorts_of`] leaves.
const LEFT_BY_SORTS: [Shape; 4] = [FACT, LOOP, FACT | SINGLE, SINGLE | WIDE];

/// The variable that the statement narrows, and to what.
pub(super) fn narrowed_by(half: &Statement) -> Option<(&Term, Shape)> {
    let variable = half
        .terms
        .first()?
        .subterms()
        .find(|part| part.variable().is_some())?;
    Some((
        variable,
        LEFT_BY_SORTS[sorts_of(variable).iter().position(|sort| sort == half)?],
    ))
}

#[derive(Default)]
pub(crate) struct Shapes(FxHashMap<Term, Shape>);

impl Shapes {
    pub fn assuming(assumptions: &[Statement]) -> Self {
        let mut known = FxHashMap::default();
        for half in assumptions.iter().flat_map(Statement::halves) {
            if let Some((variable, shape)) = narrowed_by(&half) {
                *known.entry(variable.clone()).or_insert(ANY) &= shape;
            }
        }
        Self(known)
    }

    /// A variable of this shape that no claim can have. Those with different labels differ.
    pub(super) fn variable(&mut self, shape: Shape, label: impl Display) -> Term {
        let variable = Term::named(&format!("#{shape}.{label}"));
        self.0.insert(variable.clone(), shape);
        variable
    }

    /// The same for one that does not stand in the term. A term that comes to have it is larger, and gets another.
    pub fn variable_outside(&mut self, term: &Term, Kinds(shape): Kinds) -> Term {
        self.variable(shape, format_args!("for{}", term.nodes()))
    }

    pub fn kinds(&mut self, term: &Term) -> Kinds {
        Kinds(self.of(term))
    }

    pub(super) fn of(&mut self, term: &Term) -> Shape {
        if let Some(&known) = self.0.get(term) {
            return known;
        }
        let shape = match term.operator() {
            None => ANY,
            Some(_) if term.is_fixed_point() => self.of_fixed_point(term),
            Some(op) => match term.by_scheme() {
                Some(same) => self.of(&same),
                None => self.of_application(op, term.arguments()),
            },
        };
        self.0.insert(term.clone(), shape);
        shape
    }

    /// A shape that the first iterate has and that each step keeps.
    fn of_fixed_point(&mut self, term: &Term) -> Shape {
        let mut shape = term.first_iterate().map_or(ANY, |start| self.of(&start));
        loop {
            let iterate = self.variable(shape, 0);
            let next = term
                .next_iterate(&iterate)
                .map_or(ANY, |next| self.of(&next));
            if next & !shape == 0 {
                return shape;
            }
            shape |= next;
        }
    }

    fn of_application(&mut self, op: Operator, arguments: &[Term]) -> Shape {
        use Operator::*;
        let [left, right] = [0, 1].map(|position| {
            arguments
                .get(position)
                .map_or(0, |argument| self.of(argument))
        });
        let if_left_has = |kinds: Shape, shape: Shape| if left & kinds == 0 { 0 } else { shape };
        match op {
            Empty => 0,
            Unit => LOOP,
            Atoms | Heads | Bodies => FACT,
            Union | SymmetricDifference => left | right,
            Intersection => left & right,
            Difference if arguments[1].operator() == Some(Atoms) => left & !FACT,
            Difference | HeadReduct | BodyReduct | LeftTimes | Reduce => left,
            Facts => left & FACT,
            Proper => left & !FACT,
            BodyOr | Dual => left & (FACT | LOOP) | if_left_has(EDGE | WIDE, SINGLE),
            BodyPowerSet => left | FACT | if_left_has(WIDE, ANY),
            BodyUnion if right & !FACT == 0 => left,
            BodyUnion if left & !FACT == 0 => right,
            BodyUnion if (left | right) & (EDGE | WIDE) == 0 => left | right,
            Compose => {
                let elsewhere = if right & SINGLE == 0 {
                    right
                } else {
                    right | SINGLE
                };
                let joined = if right & !FACT == 0 {
                    right
                } else {
                    right | SINGLE | WIDE
                };
                left & FACT
                    | if_left_has(LOOP, right)
                    | if_left_has(EDGE, elsewhere)
                    | if_left_has(WIDE, joined)
            }
            _ if op.gives_interpretation(left & !FACT == 0, right & !FACT == 0) => FACT,
            _ => ANY,
        }
    }
}
