//! Operations: steps that apply one of the algebra's operators to the value so far.

use std::sync::Arc;

use smallvec::SmallVec;

use super::space::{Space, X};
use crate::limits::Meter;
use crate::operator::Operator;
use crate::program::Rules;
use crate::program::words::Table;
use crate::scheme::Term;

/// What stands round a literal C, so that a few atoms can speak of all heads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Frame {
    Bare,
    /// `square(C)`
    Square,
    /// `A - C`, `1 | C` and the like.
    Beside(Operator, Operator),
}

/// An operation without its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Shape {
    pub op: Operator,
    /// Whether the operand is the left argument, and the value so far the right one.
    pub is_left: bool,
    pub frame: Frame,
}

impl Shape {
    pub const RENAME: Self = Self::right(Operator::Rename);
    pub const UNFOLD: Self = Self::right(Operator::Unfold);
    pub const GUARD: Self = Self::right(Operator::Guard);
    pub const GUARD_ALL: Self = Self::right(Operator::BodyUnion).framed(Frame::Square);
    pub const DROP_HEADS: Self = Self::right(Operator::HeadReduct)
        .framed(Frame::Beside(Operator::Atoms, Operator::Difference));
    pub const DROP_USERS: Self = Self::right(Operator::BodyReduct)
        .framed(Frame::Beside(Operator::Atoms, Operator::Difference));
    pub const COPY_HEADS: Self =
        Self::new(Operator::Compose, true).framed(Frame::Beside(Operator::Unit, Operator::Union));
    pub const MOVE_HEADS: Self = Self::new(Operator::Compose, true)
        .framed(Frame::Beside(Operator::Unit, Operator::SymmetricDifference));

    pub const fn new(op: Operator, is_left: bool) -> Self {
        Self {
            op,
            is_left,
            frame: Frame::Bare,
        }
    }

    pub const fn right(op: Operator) -> Self {
        Self::new(op, false)
    }

    pub const fn framed(self, frame: Frame) -> Self {
        Self { frame, ..self }
    }

    /// The cost of the operator and the frame.
    #[inline]
    pub fn cost(self) -> usize {
        match self.frame {
            Frame::Bare => 1,
            Frame::Square => 2,
            Frame::Beside(..) => 3,
        }
    }

    pub fn is_allowed(self, space: &Space) -> bool {
        space.allows(self.op)
            && match self.frame {
                Frame::Bare => true,
                Frame::Square => space.allows(Operator::Square),
                Frame::Beside(base, op) => space.allows(base) && space.allows(op),
            }
    }

    /// The operator's arguments.
    pub fn in_order<T>(self, value: T, operand: T) -> [T; 2] {
        if self.is_left {
            [operand, value]
        } else {
            [value, operand]
        }
    }

    pub fn with(self, literal: Rules) -> Operation {
        Operation {
            shape: self,
            operand: Operand::Literal(literal),
        }
    }

    /// `values` has the term's value at each example, or just one if that is the same at all.
    pub fn with_term(self, term: &Term, values: &[Rules]) -> Operation {
        Operation {
            shape: self,
            operand: Operand::Term(Arc::new((term.clone(), values.to_vec()))),
        }
    }
}

#[derive(Clone)]
pub(super) enum Operand {
    None,
    Literal(Rules),
    Term(Arc<(Term, Vec<Rules>)>),
}

#[derive(Clone)]
pub(super) struct Operation {
    pub shape: Shape,
    pub operand: Operand,
}

/// A path of operations, from `X` outward.
pub(super) type Operations = SmallVec<[Operation; 3]>;

pub(super) fn cost(path: &[Operation]) -> usize {
    1 + path.iter().map(Operation::cost).sum::<usize>()
}

pub(super) fn scheme(path: &[Operation], space: &Space) -> Term {
    path.iter()
        .fold(Term::named(X), |inner, next| next.around(inner, space))
}

/// The operations of a scheme that has `X` once, and otherwise only named constants, and literals in their frames.
pub(super) fn path_of(scheme: &Term, space: &Space) -> Option<Operations> {
    let Some(op) = scheme.operator() else {
        return (*scheme == Term::named(X)).then(Operations::new);
    };
    match scheme.arguments() {
        [inner] => followed_by(inner, Operation::unary(op), space),
        [left, right] => {
            let is_left = left.is_closed();
            let (inner, operand) = if is_left {
                (right, left)
            } else {
                (left, right)
            };
            let bare = Shape::new(op, is_left);
            if operand.operator().is_some_and(|op| op.arity() == 0) {
                let value = operand
                    .value(&space.alphabet, &space.meter.on_credit())
                    .ok()?
                    .rules;
                return followed_by(inner, bare.with_term(operand, &[value]), space);
            }
            let (frame, literal) = match (operand.operator(), operand.arguments()) {
                (Some(Operator::Square), [literal]) => (Frame::Square, literal),
                (Some(op), [base, literal]) if base.cost() == 1 => {
                    (Frame::Beside(base.operator()?, op), literal)
                }
                _ => (Frame::Bare, operand),
            };
            if literal.operator().is_some() {
                return None;
            }
            let rules = literal
                .value(&space.alphabet, &space.meter.on_credit())
                .ok()?
                .rules;
            followed_by(inner, bare.framed(frame).with(rules), space)
        }
        _ => None,
    }
}

fn followed_by(inner: &Term, last: Operation, space: &Space) -> Option<Operations> {
    let mut path = path_of(inner, space)?;
    path.push(last);
    Some(path)
}

/// The path that most likely undoes this one.
pub(super) fn inverse(path: &[Operation], space: &Space) -> Option<Operations> {
    path.iter().rev().map(|next| next.inverse(space)).collect()
}

impl Operation {
    pub fn unary(op: Operator) -> Self {
        Self {
            shape: Shape::right(op),
            operand: Operand::None,
        }
    }

    #[inline]
    pub fn literal(&self) -> Option<&Rules> {
        if let Operand::Literal(rules) = &self.operand {
            Some(rules)
        } else {
            None
        }
    }

    pub fn set_literal(&mut self, literal: Rules) {
        self.operand = Operand::Literal(literal);
    }

    pub fn cost(&self) -> usize {
        self.shape.cost()
            + match &self.operand {
                Operand::None => 0,
                Operand::Literal(rules) => rules.occurrences().max(1),
                Operand::Term(term) => term.0.cost(),
            }
    }

    #[inline]
    fn operand_at(&self, example: usize) -> Option<&Rules> {
        match &self.operand {
            Operand::None => None,
            Operand::Literal(rules) => Some(rules),
            Operand::Term(term) => term.1.get(example).or(term.1.first()),
        }
    }

    /// The operand of an operation on words that has no frame.
    #[inline]
    pub fn table(&self, example: usize) -> &Table {
        self.operand_at(example)
            .and_then(Rules::table)
            .unwrap_or(&Table::EMPTY)
    }

    /// [`Self::apply`] for such an operation.
    #[inline]
    pub fn on_words(&self, n: usize, example: usize, value: &Table) -> Table {
        let op = self.shape.op;
        let operand = self.table(example);
        if self.shape.is_left {
            Table::apply(op, n, operand, value)
        } else {
            Table::apply(op, n, value, operand)
        }
    }

    pub fn apply(&self, n: usize, example: usize, value: &Rules, meter: &Meter) -> Option<Rules> {
        let apply = |op, arguments: &[&Rules]| Rules::apply(op, n, arguments, meter).ok();
        let Some(operand) = self.operand_at(example) else {
            return apply(self.shape.op, &[value]);
        };
        let operand = match self.shape.frame {
            Frame::Bare => operand.clone(),
            Frame::Square => apply(Operator::Square, &[operand])?,
            Frame::Beside(base, op) => apply(op, &[&apply(base, &[])?, operand])?,
        };
        apply(self.shape.op, &self.shape.in_order(value, &operand))
    }

    pub fn around(&self, inner: Term, space: &Space) -> Term {
        let operand = match &self.operand {
            Operand::None => return Term::node(self.shape.op, [inner]),
            Operand::Literal(rules) => space.literal(rules),
            Operand::Term(term) => term.0.clone(),
        };
        let operand = match self.shape.frame {
            Frame::Bare => operand,
            Frame::Square => Term::node(Operator::Square, [operand]),
            Frame::Beside(base, op) => Term::node(op, [Term::constant(base), operand]),
        };
        Term::node(self.shape.op, self.shape.in_order(inner, operand))
    }

    /// The operation that undoes this one, if this one lost nothing.
    pub fn inverse(&self, space: &Space) -> Option<Self> {
        let of_literal = |op| self.literal().map(|rules| space.combine(op, rules, rules));
        let with_op = |op| {
            Some(Self {
                shape: Shape { op, ..self.shape },
                operand: self.operand.clone(),
            })
        };
        match self.shape.op {
            Operator::Complement
            | Operator::BodyComplement
            | Operator::Dual
            | Operator::SymmetricDifference
            | Operator::BodySymmetricDifference => Some(self.clone()),
            Operator::Difference if self.shape.is_left => Some(self.clone()),
            Operator::Union => with_op(Operator::Difference),
            Operator::Difference => with_op(Operator::Union),
            Operator::BodyUnion => with_op(Operator::BodyDifference),
            Operator::BodyDifference => with_op(Operator::BodyUnion),
            Operator::Rename | Operator::Unfold | Operator::Compose => {
                Some(self.shape.with(of_literal(Operator::Dual)?))
            }
            Operator::Guard => Some(Shape::UNFOLD.with(of_literal(Operator::Bodies)?)),
            _ => None,
        }
    }
}
