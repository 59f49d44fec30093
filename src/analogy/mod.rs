//! Justifications and solutions of analogical proportions.

mod arrow;
mod complete;
mod cover;
mod justify;
mod lookup;
mod ranking;
mod reversible;
mod solve;
mod sparse;
mod words;

pub use justify::{Justification, Justifications, Outcome};
pub use solve::{Solution, Solutions};

use crate::error::{Error, Result};
use crate::limits::{Limits, Meter};
use crate::program::{Alphabet, Op, Program, Rules};
use crate::scheme::{Bindings, Scope, Term};

/// Finds the cheapest schemes F and G behind a proportion P : Q :: R : S.
///
/// ```
/// use hornlab::{Analogist, Program};
///
/// let [p, q, r, s] = ["{a}", "{a, b}", "{c}", "{b, c}"].map(|text| text.parse::<Program>().unwrap());
/// let found = Analogist::default().justify([&p, &q, &r, &s])?;
/// let best = &found.justifications[0];
/// assert_eq!((best.f.to_string(), best.cost, found.is_cheapest), ("X | {b}".into(), 6, true));
/// assert_eq!(Analogist::default().solve([&p, &q, &r])?.solutions[0].s, s);
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analogist {
    ops: Vec<Op>,
    has_literals: bool,
    max_cost: Option<usize>,
    given: Vec<(String, Program)>,
    top: usize,
    limits: Limits,
}

impl Default for Analogist {
    fn default() -> Self {
        Self {
            ops: Op::all().collect(),
            has_literals: true,
            max_cost: None,
            given: Vec::new(),
            top: 3,
            limits: Limits::default(),
        }
    }
}

const MOST_RESULTS: usize = 1000;
/// The variable of every scheme.
const X: &str = "X";

impl Analogist {
    /// Allows only these operators and named constants.
    #[must_use]
    pub fn with_ops(mut self, ops: &[Op]) -> Self {
        self.ops = Op::all().filter(|op| ops.contains(op)).collect();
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

    /// Sets the limits for each later call.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Offers a background program as a constant of cost 1. Schemes show it as a variable of this name.
    pub fn with_given(mut self, name: &str, program: &Program) -> Result<Self> {
        Scope::default().bind(name, &Term::constant(Op::Empty))?;
        if name == X || self.given.iter().any(|(known, _)| known == name) {
            return Err(Error::invalid(format!("the name `{name}` is taken"))
                .with_help("`X` is the scheme's variable, and each given program needs its own name"));
        }
        self.given.push((name.to_owned(), program.clone()));
        Ok(self)
    }

    /// The scheme with each given program in place of its name.
    pub fn written_out(&self, scheme: &Term) -> Term {
        scheme.instantiate(
            &self.given.iter().map(|(name, program)| (name.as_str().into(), program.into())).collect::<Bindings>(),
        )
    }

    /// The search space over the union of all the programs' alphabets, and the programs over it.
    fn space(&self, programs: &[&Program]) -> Result<(Space, Vec<Rules>)> {
        let alphabet = Alphabet::union(
            programs.iter().copied().chain(self.given.iter().map(|(_, program)| program)).map(Program::alphabet),
        )
        .padded(1);
        let given = self
            .given
            .iter()
            .map(|(name, program)| Ok((Term::named(name), program.rules_over(&alphabet)?)))
            .collect::<Result<_>>()?;
        let rules = programs.iter().map(|program| program.rules_over(&alphabet)).collect::<Result<_>>()?;
        let ops = Op::all().filter(|op| self.ops.contains(op) || *op == Op::Empty && self.has_literals).collect();
        Ok((
            Space {
                n: alphabet.len(),
                alphabet,
                ops,
                has_literals: self.has_literals,
                max_cost: self.max_cost.unwrap_or(usize::MAX - 1),
                given,
                meter: self.limits.start_search(),
            },
            rules,
        ))
    }
}

/// The schemes that may be used, over one alphabet.
#[derive(Clone)]
struct Space {
    alphabet: Alphabet,
    n: usize,
    ops: Vec<Op>,
    has_literals: bool,
    max_cost: usize,
    given: Vec<(Term, Rules)>,
    meter: Meter,
}

/// What a scheme must map each input to.
#[derive(Clone)]
struct Examples {
    inputs: Vec<Rules>,
    outputs: Vec<Rules>,
}

impl Examples {
    fn new<'a>(pairs: impl IntoIterator<Item = (&'a Rules, &'a Rules)>) -> Self {
        let mut examples = Self { inputs: Vec::new(), outputs: Vec::new() };
        let mut seen = rustc_hash::FxHashSet::default();
        for (input, output) in pairs.into_iter().filter(|&pair| seen.insert(pair)) {
            examples.inputs.push(input.clone());
            examples.outputs.push(output.clone());
        }
        examples
    }

    fn size(&self) -> usize {
        self.inputs.iter().chain(&self.outputs).map(Rules::occurrences).sum()
    }
}

impl Space {
    fn allows(&self, op: Op) -> bool {
        self.ops.contains(&op)
    }

    fn admits(&self, scheme: &Term) -> bool {
        let is_allowed =
            |term: &Term| term.op().map_or(self.has_literals || term.variable().is_some(), |op| self.allows(op));
        scheme.cost() <= self.max_cost && scheme.subterms().all(is_allowed)
    }

    fn program(&self, rules: &Rules) -> Program {
        Program::new(&self.alphabet, rules.clone())
    }

    fn literal(&self, rules: &Rules) -> Term {
        Term::from(&self.program(rules))
    }

    /// The scheme's value at `x`, by the evaluator that `eval` uses.
    fn apply(&self, scheme: &Term, x: &Rules, meter: &Meter) -> Result<Rules> {
        if let Some(op) = scheme.op() {
            let arguments =
                scheme.arguments().iter().map(|argument| self.apply(argument, x, meter)).collect::<Result<Vec<_>>>()?;
            return Rules::apply(op, self.n, &arguments.iter().collect::<Vec<_>>(), meter);
        } else if scheme.variable().is_none() {
            return Ok(scheme.value(&self.alphabet, meter)?.rules);
        }
        Ok(self.given.iter().find(|(name, _)| name == scheme).map_or(x, |(_, rules)| rules).clone())
    }

    fn fits(&self, scheme: &Term, examples: &Examples) -> bool {
        let meter = self.meter.unhurried().capped(self.probe_size(examples));
        examples
            .inputs
            .iter()
            .zip(&examples.outputs)
            .all(|(input, output)| self.apply(scheme, input, &meter).is_ok_and(|value| value == *output))
    }

    /// A size limit for values on the way to the outputs. Larger ones are not worth their time.
    fn probe_size(&self, examples: &Examples) -> usize {
        20_000 + 4 * examples.size()
    }

    /// The terms of cost 1 other than literals, each with its value at every input.
    fn leaves(&self, examples: &Examples, meter: &Meter) -> Vec<(Term, Option<Vec<Rules>>)> {
        let constants = self.ops.iter().filter(|op| op.arity() == 0).map(|&op| Term::constant(op));
        let terms =
            std::iter::once(Term::named(X)).chain(self.given.iter().map(|(name, _)| name.clone())).chain(constants);
        terms
            .map(|term| {
                (term.clone(), examples.inputs.iter().map(|input| self.apply(&term, input, meter).ok()).collect())
            })
            .collect()
    }
}
