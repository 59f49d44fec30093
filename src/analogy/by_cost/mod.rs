//! The lists that are ranked by cost alone, and keep to the algebra's own operators. Each is a view of a pool.

mod justifications;
mod lookup;
mod solutions;
mod written;

pub(super) use justifications::justifications;
pub(super) use lookup::lookup;
pub(super) use solutions::{search_arrows, solutions};

use super::space::Space;
use crate::program::Program;
use crate::scheme::Term;

/// Schemes in the variable `X`. The evaluator has checked them on all the programs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Justification {
    /// Maps P to Q and R to S.
    pub f: Term,
    /// Maps Q to P and S to R. An arrow has none.
    pub g: Option<Term>,
    /// The sum of their costs.
    pub cost: usize,
    /// The same function as `f`, in a form that may use `dual` and the edits.
    pub f_short: Term,
    /// The same for `g`.
    pub g_short: Option<Term>,
    /// The sum of the short forms' costs, by which results are ranked. It is at most `cost`.
    pub short_cost: usize,
}

/// A fourth program for a proportion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The program.
    pub s: Program,
    /// The cheapest justification that was found for it.
    pub justification: Justification,
    /// Whether all four are interpretations with P − Q = R − S and Q − P = S − R.
    pub is_classical: bool,
    /// Whether F only adds and removes the very rules in which P and Q differ.
    pub is_pasted: bool,
    /// Whether S is R.
    pub is_unchanged: bool,
}

impl Justification {
    /// From the short forms. `None` if they are too large to write out.
    fn new(f_short: &Term, g_short: Option<&Term>, space: &Space) -> Option<Self> {
        let cost = |f: &Term, g: Option<&Term>| f.cost() + g.map_or(0, Term::cost);
        let f = space.written_out(f_short)?;
        let g = match g_short {
            Some(g_short) => Some(space.written_out(g_short)?),
            None => None,
        };
        Some(Self {
            cost: cost(&f, g.as_ref()),
            f,
            g,
            f_short: f_short.clone(),
            g_short: g_short.cloned(),
            short_cost: cost(f_short, g_short),
        })
    }
}
