//! The settings of a search for analogies.

use super::budget::WHOLE_CALL;
use super::space::{Space, X};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::operator::{Defined, Op, Operator};
use crate::pattern::Level;
use crate::program::{Alphabet, Program, Rules};
use crate::scheme::{AnyOp, Bindings, Scope, Term};

/// Finds the change behind a proportion P : Q :: R : S. Each result has ranked [`Answer`](crate::Answer)s, which are what the command
/// line shows.
///
/// ```
/// use hornlab::{Analogist, Program};
///
/// let p: Program = "{borrow :- member. fine :- late.}".parse()?;
/// let q: Program = "{borrow :- subscriber. fine :- late.}".parse()?;
/// let r: Program = "{vote :- adult, member.}".parse()?;
///
/// // What is to R as Q is to P?
/// let solved = Analogist::default().solve([&p, &q, &r])?;
/// let s = solved.answers[0].s.as_ref().unwrap();
/// assert_eq!(s.to_string(), "{vote :- adult, subscriber.}");
///
/// // Why does the proportion hold? F maps P to Q, and R to S.
/// let justified = Analogist::default().justify([&p, &q, &r, s])?;
/// assert!(justified.answers[0].f.to_string().contains("subscriber"));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analogist {
    ops: Option<Vec<Operator>>,
    /// The rewrites among the operators that were chosen.
    levels: Vec<Level>,
    /// Has the definitions that answers may use, unless operators were chosen.
    scope: Scope,
    may_grow: bool,
    has_literals: bool,
    max_cost: Option<usize>,
    given: Vec<(String, Program)>,
    pub(super) top: usize,
    pub(super) has_lists_by_cost: bool,
    limits: Limits,
}

impl Default for Analogist {
    fn default() -> Self {
        Self {
            ops: None,
            levels: Vec::new(),
            scope: Scope::default(),
            may_grow: true,
            has_literals: true,
            max_cost: None,
            given: Vec::new(),
            top: 3,
            has_lists_by_cost: true,
            limits: Limits::default(),
        }
    }
}

const MOST_RESULTS: usize = 1000;

impl Analogist {
    /// Allows only these operators and named constants, be they built in or defined.
    #[must_use]
    pub fn with_operators(mut self, operators: &[AnyOp]) -> Self {
        self.ops = Some(operators.iter().map(|op| op.0).collect());
        self.levels.clear();
        self
    }

    /// [`Analogist::with_operators`] for built-in operators.
    #[must_use]
    pub fn with_ops(self, ops: &[Op]) -> Self {
        self.with_operators(&Vec::from_iter(ops.iter().copied().map(AnyOp::from)))
    }

    /// [`Analogist::with_operators`] by their names or signs in the scope. They can include `replace` and `rewrite`.
    ///
    /// # Errors
    /// Those of [`Scope::operator`].
    pub fn with_named_ops<S: AsRef<str>>(self, names: &[S], scope: &Scope) -> Result<Self> {
        let mut operators = Vec::new();
        let mut levels = Vec::new();
        for name in names.iter().map(|name| name.as_ref().trim()) {
            match Level::named(name) {
                Some(level) => levels.push(level),
                None => operators.push(scope.operator(name)?),
            }
        }
        Ok(Self {
            levels,
            ..self.with_operators(&operators)
        })
    }

    /// Lets answers use the operators that the scope defines, as they use the prelude's.
    #[must_use]
    pub fn with_definitions(mut self, scope: &Scope) -> Self {
        self.scope = scope.clone();
        self
    }

    /// Allows no answer that makes an atom outside the programs' alphabets.
    #[must_use]
    pub fn without_new_atoms(mut self) -> Self {
        self.may_grow = false;
        self
    }

    /// Allows no literals. The named constants and given programs stay.
    #[must_use]
    pub fn without_literals(mut self) -> Self {
        self.has_literals = false;
        self
    }

    /// Allows no F or G that costs more.
    #[must_use]
    pub fn with_max_cost(mut self, cost: usize) -> Self {
        self.max_cost = Some(cost);
        self
    }

    /// How many results to return: 3 by default, and from 1 to 1,000.
    #[must_use]
    pub fn with_top(mut self, count: usize) -> Self {
        self.top = count.clamp(1, MOST_RESULTS);
        self
    }

    /// Spends no time on the lists that are ranked by cost, which take most of it. The `answers` are the same.
    /// `solutions` is then empty unless there is no answer, and `justifications` has only what was met on the way.
    #[must_use]
    pub fn without_lists_by_cost(mut self) -> Self {
        self.has_lists_by_cost = false;
        self
    }

    /// Sets the limits for each later call.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Offers a background program as a constant of cost 1. Schemes show it as a variable of this name.
    ///
    /// # Errors
    /// `Syntax` if the name is none that a variable can have, and `Invalid` if it is `X` or is taken.
    pub fn with_given(mut self, name: &str, program: &Program) -> Result<Self> {
        Scope::default().bind(name, &Term::constant(Operator::Empty))?;
        if name == X || self.given.iter().any(|(known, _)| known == name) {
            return Err(
                Error::invalid(format!("the name `{name}` is taken")).with_help(
                    "`X` is the scheme's variable, and each given program needs its own name",
                ),
            );
        }
        self.given.push((name.to_owned(), program.clone()));
        Ok(self)
    }

    /// The scheme with each given program in place of its name.
    pub fn written_out(&self, scheme: &Term) -> Term {
        scheme.instantiate(
            &self
                .given
                .iter()
                .map(|(name, program)| (name.as_str().into(), program.into()))
                .collect::<Bindings>(),
        )
    }

    /// The search space over the union of all the programs' alphabets, and the programs over it.
    pub(super) fn space(&self, programs: &[&Program]) -> Result<(Space, Vec<Rules>)> {
        let background = self.given.iter().map(|(_, program)| program);
        let all = programs.iter().copied().chain(background);
        let alphabet = Alphabet::union(all.map(Program::alphabet)).padded(1);
        let given = self
            .given
            .iter()
            .map(|(name, program)| Ok((Term::named(name), program.rules_over(&alphabet)?)))
            .collect::<Result<_>>()?;
        let rules = programs
            .iter()
            .map(|program| program.rules_over(&alphabet))
            .collect::<Result<_>>()?;
        let is_allowed = |op: &Operator| match &self.ops {
            Some(chosen) => chosen.contains(op) || *op == Operator::Empty && self.has_literals,
            // The dual cannot be written out without literals.
            None => *op != Operator::Dual || self.has_literals,
        };
        // Whoever narrows the search wants a verdict about just the operators that are named.
        let is_free = self.ops.is_none() && self.has_literals && self.max_cost.is_none();
        let (levels, defined) = if is_free {
            let definitions = self.scope.visible_definitions();
            (
                Level::ALL.into(),
                definitions.filter_map(Defined::as_operator).collect(),
            )
        } else {
            let named = self.ops.iter().flatten().copied();
            (
                self.levels.clone(),
                named.filter(|op| op.is_defined()).collect(),
            )
        };
        let meter = self.limits.start_search();
        let space = Space {
            levels,
            defined,
            may_grow: self.may_grow,
            is_of_shapes: false,
            n: alphabet.len(),
            alphabet,
            ops: Operator::all().filter(is_allowed).collect(),
            is_narrowed: self.ops.is_some(),
            has_literals: self.has_literals,
            max_cost: self.max_cost,
            given,
            meter: meter.at_most(meter.share(WHOLE_CALL)),
        };
        Ok((space, rules))
    }
}
