//! Terms and claims made in Rust, with types in place of text.

use std::fmt;
use std::ops::{BitAnd, BitOr, Mul, Sub};

use super::claim::{Claim, Statement};
use super::term::Term;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::operator::{Operator, Predicate};
use crate::program::{Comparison, Program};

/// How two programs can be said to relate. It prints as its sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `=`: the same rules.
    Equal,
    /// `<=`: each rule of the first is in the second.
    Subset,
    /// `~=`: the same consequences in one step.
    Equivalent,
    /// `<~`: no more consequences in one step.
    Below,
    /// `!=`
    Differ,
}

/// The built-in kinds of program. It prints as its name in claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// Every rule is a fact.
    Interpretation,
    /// No body has more than one atom.
    Krom,
    /// No head has more than one rule.
    Minimalist,
    /// With two bodies, a head has their union too.
    Closed,
}

impl Relation {
    const ALL: [Self; 5] = [
        Self::Equal,
        Self::Subset,
        Self::Equivalent,
        Self::Below,
        Self::Differ,
    ];

    fn predicate(self) -> Predicate {
        [
            Predicate::Equal,
            Predicate::Subset,
            Predicate::Equivalent,
            Predicate::Below,
            Predicate::Differ,
        ][self as usize]
    }

    pub(crate) fn spelt(sign: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|relation| relation.predicate().name() == sign)
    }
}

impl Sort {
    const ALL: [Self; 4] = [
        Self::Interpretation,
        Self::Krom,
        Self::Minimalist,
        Self::Closed,
    ];

    fn predicate(self) -> Predicate {
        Predicate::SORTS[self as usize]
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.predicate().name())
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.predicate().name())
    }
}

impl Program {
    /// Whether the program is of this sort.
    ///
    /// ```
    /// let program: hornlab::Program = "{a :- b. b.}".parse()?;
    /// assert!(program.has_sort(hornlab::Sort::Krom, &Default::default())?);
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Limit` or `Stopped` at the limits.
    pub fn has_sort(&self, sort: Sort, limits: &Limits) -> Result<bool> {
        Statement::new(sort.predicate(), [Term::from(self)])
            .is_true(self.alphabet(), &limits.start())
    }
}

impl Comparison {
    /// The relation that was asked about, and whether R stands on its left. `None` for the two about models.
    ///
    /// ```
    /// let program: hornlab::Program = "{a}".parse()?;
    /// assert_eq!(program.compare(&program, &Default::default())?[2].kind(), Some((hornlab::Relation::Subset, true)));
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn kind(&self) -> Option<(Relation, bool)> {
        Some((
            Relation::spelt(self.relation.split(' ').nth(1)?)?,
            self.relation.starts_with('R'),
        ))
    }
}

impl Term {
    /// The variable with this name, which starts with a capital and is no constant's.
    ///
    /// The operators `|`, `&`, `-` and `*` make terms of terms. One that passes the limits of size or nesting grows no
    /// further, and evaluating it or proving anything of it gives an error.
    ///
    /// ```
    /// use hornlab::Term;
    ///
    /// let (p, r) = (Term::var("P")?, Term::var("R")?);
    /// assert_eq!(((&p | &r) * &p - r).to_string(), "((P | R) * P) - R");
    /// assert!(Term::var("A").is_err());
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Invalid` if the name is none that a variable can have.
    pub fn var(name: &str) -> Result<Self> {
        let term = name
            .parse::<Self>()
            .ok()
            .filter(|term| term.variable().is_some_and(|own| **own == *name));
        term.map(|_| Self::named(name))
            .ok_or_else(|| Error::invalid(format!("`{name}` is no name of a variable")))
    }

    fn joined(op: Operator, operands: [Self; 2]) -> Self {
        let too_large = operands
            .iter()
            .find(|&operand| operand.clone().within_limits().is_err())
            .cloned();
        too_large.unwrap_or_else(|| Self::node(op, operands))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $op:ident),*) => {$(
        operators!(@one $trait $method $op: (Term, Term), (Term, &Term), (&Term, Term), (&Term, &Term));
    )*};
    (@one $trait:ident $method:ident $op:ident: $(($left:ty, $right:ty)),*) => {$(
        impl $trait<$right> for $left {
            type Output = Term;

            fn $method(self, right: $right) -> Term {
                Term::joined(Operator::$op, [self.clone(), right.clone()])
            }
        }
    )*};
}

operators!(BitOr bitor Union, BitAnd bitand Intersection, Sub sub Difference, Mul mul Compose);

impl Claim {
    /// The claim that two terms relate so.
    ///
    /// ```
    /// use hornlab::{Claim, Prover, Relation, Sort, Term, Verdict};
    ///
    /// let (k, p, r) = (Term::var("K")?, Term::var("P")?, Term::var("R")?);
    /// let claim = Claim::relating(&(&k * (&p | &r)), Relation::Equal, &(&k * &p | &k * &r));
    /// let claim = claim.given(&Claim::of_sort(Sort::Krom, &k))?;
    /// assert_eq!(claim.to_string(), "K * (P | R) = (K * P) | (K * R) if krom(K)");
    /// assert_eq!((claim.relation(), claim.conditions()[0].sort()), (Some(Relation::Equal), Some(Sort::Krom)));
    /// assert!(matches!(Prover::default().prove(&claim)?, Verdict::Proved(_)));
    /// assert_eq!(Claim::of_sort(Sort::Krom, &k).negated()?.to_string(), "not krom(K)");
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn relating(left: &Term, relation: Relation, right: &Term) -> Self {
        Statement::relating(left, relation.predicate(), right).into()
    }

    /// The claim that a term is of a sort.
    pub fn of_sort(sort: Sort, term: &Term) -> Self {
        Statement::new(sort.predicate(), [term.clone()]).into()
    }

    /// This claim under one more condition, which has no conditions of its own.
    ///
    /// # Errors
    /// `Invalid` if it has some, or an `iff`.
    pub fn given(&self, condition: &Self) -> Result<Self> {
        condition
            .as_conditions()?
            .iter()
            .try_fold(self.clone(), |claim, statement| {
                claim.with_condition(statement.clone())
            })
    }

    /// The claim that this one's statement fails, under the same conditions. It must have one statement.
    ///
    /// # Errors
    /// `Invalid` if it has several.
    pub fn negated(&self) -> Result<Self> {
        if self.has_parts() {
            Err(Error::invalid(
                "`not` stands before one statement, and this claim has several",
            ))
        } else {
            Ok(self.with_goal(self.goal.negated()))
        }
    }

    /// [`Claim::predicate`], if it is a relation.
    pub fn relation(&self) -> Option<Relation> {
        Relation::spelt(self.predicate())
    }

    /// [`Claim::predicate`], if it is a built-in sort.
    pub fn sort(&self) -> Option<Sort> {
        self.goal
            .predicate
            .sort_index()
            .map(|index| Sort::ALL[index])
    }
}
