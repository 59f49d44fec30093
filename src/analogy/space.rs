//! The schemes that a search may use, and the examples that they must fit.

use rustc_hash::FxHashSet;

use super::budget;
use crate::error::Result;
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::pattern::Level;
use crate::program::sparse::Sparse;
use crate::program::{Alphabet, Program, Rules};
use crate::scheme::{Statement, Term, sorts};

/// The variable of every scheme.
pub(super) const X: &str = "X";

/// The schemes that may be used, over one alphabet.
#[derive(Clone)]
pub(super) struct Space {
    pub alphabet: Alphabet,
    pub n: usize,
    pub ops: Vec<Operator>,
    /// Whether the user chose the operators.
    pub is_narrowed: bool,
    pub has_literals: bool,
    /// Which of `replace` and `rewrite` an answer may use.
    pub levels: Vec<Level>,
    /// The defined operators that an answer may use.
    pub defined: Vec<Operator>,
    /// Whether an answer may make atoms outside the alphabet.
    pub may_grow: bool,
    /// Whether the rules are the shapes of a file's statements, in which some names stand for variables.
    pub is_of_shapes: bool,
    /// Bounds the cost when written out.
    pub max_cost: Option<usize>,
    pub given: Vec<(Term, Rules)>,
    pub meter: Meter,
}

/// What a scheme must map each input to.
pub(super) struct Examples {
    pub inputs: Vec<Rules>,
    pub outputs: Vec<Rules>,
    /// The atom occurrences in them all.
    pub size: usize,
}

impl Examples {
    pub fn new<'a>(pairs: impl IntoIterator<Item = (&'a Rules, &'a Rules)>) -> Self {
        let mut seen = FxHashSet::default();
        let distinct = pairs.into_iter().filter(|&pair| seen.insert(pair));
        let (inputs, outputs): (Vec<Rules>, Vec<Rules>) = distinct
            .map(|(input, output)| (input.clone(), output.clone()))
            .unzip();
        let size = inputs.iter().chain(&outputs).map(Rules::occurrences).sum();
        Self {
            inputs,
            outputs,
            size,
        }
    }

    /// From each output to its input.
    pub fn reversed(&self) -> Self {
        Self::new(self.outputs.iter().zip(&self.inputs))
    }
}

impl Space {
    /// The same schemes over an alphabet that includes this one.
    pub fn over(&self, alphabet: &Alphabet) -> Option<Self> {
        let mut given = Vec::new();
        for (name, rules) in &self.given {
            given.push((name.clone(), self.program(rules).rules_over(alphabet).ok()?));
        }
        Some(Self {
            alphabet: alphabet.clone(),
            n: alphabet.len(),
            given,
            ..self.clone()
        })
    }

    /// Whether the user has ruled out literals or operators.
    pub fn is_restricted(&self) -> bool {
        self.is_narrowed || !self.has_literals
    }

    pub fn allows(&self, op: Operator) -> bool {
        self.ops.contains(&op)
    }

    pub fn is_on_words(&self) -> bool {
        self.n <= crate::program::words::MAX_ATOMS
    }

    /// Whether the scheme keeps to the allowed operators, constants and cost, and is well sorted.
    pub fn admits(&self, scheme: &Term) -> bool {
        let is_allowed = |term: &Term| match term.operator() {
            Some(op) => {
                self.allows(op) && (!op.is_edit() || self.is_constant(&term.arguments()[1]))
            }
            None => self.has_literals && term.arguments().is_empty() || term.variable().is_some(),
        };
        let is_cheap_enough =
            |written: Term| self.max_cost.is_none_or(|most| written.cost() <= most);
        scheme.subterms().all(is_allowed)
            && sorts::doubtful_arguments([scheme], &self.sorts_of_given()).is_empty()
            && self.written_out(scheme).is_some_and(is_cheap_enough)
    }

    /// Whether programs of this size leave time for little more than one beam, and the check of its best path.
    pub fn is_large(&self, size: usize) -> bool {
        let whole_call = budget::work_in_any_case(&self.meter, budget::WHOLE_CALL);
        budget::WORK_OF_ONE_ANSWER * size as u64 > whole_call.steps_left()
    }

    /// Charges units of work to the call, and so to the stage that is running.
    pub fn spend(&self, units: usize) {
        self.meter
            .charge(budget::EVALUATION.saturating_mul(units.try_into().unwrap_or(u32::MAX)));
    }

    /// Whether an answer keeps to the greatest cost.
    pub fn is_within_cost(&self, scheme: &Term) -> bool {
        let cost = || {
            self.written_out(scheme)
                .map_or(scheme.cost(), |written| written.cost())
        };
        self.max_cost.is_none_or(|most| cost() <= most)
    }

    /// Whether answers may use more than the search by cost does, so that it cannot speak for all schemes.
    pub fn is_open(&self) -> bool {
        !self.levels.is_empty() || !self.defined.is_empty()
    }

    /// Whether the term is a literal or a given program.
    pub fn is_constant(&self, term: &Term) -> bool {
        term.operator().is_none() && term.variable().is_none_or(|name| &**name != X)
    }

    pub fn is_interpretation(&self, term: &Term) -> bool {
        sorts::is_interpretation(term, &self.sorts_of_given(), &mut Vec::new())
    }

    fn sorts_of_given(&self) -> Vec<Statement> {
        let interpretations = self
            .given
            .iter()
            .filter(|(_, rules)| rules.is_interpretation());
        interpretations
            .map(|(name, _)| Statement::new(Predicate::Interpretation, [name.clone()]))
            .collect()
    }

    pub fn program(&self, rules: &Rules) -> Program {
        Program::new(&self.alphabet, rules.clone())
    }

    pub fn programs(&self, all: &[Rules]) -> Vec<Program> {
        all.iter().map(|rules| self.program(rules)).collect()
    }

    pub fn literal(&self, rules: &Rules) -> Term {
        Term::from(&self.program(rules))
    }

    pub fn rules(&self, sparse: Sparse) -> Rules {
        Rules::new(sparse, self.n)
    }

    /// An operation whose result is no larger than its operands, and so cannot fail.
    pub fn combine(&self, op: Operator, left: &Rules, right: &Rules) -> Rules {
        Rules::apply(op, self.n, &[left, right], &self.meter.on_credit())
            .unwrap_or_else(|_| left.clone())
    }

    pub fn apply(&self, scheme: &Term, x: &Rules, meter: &Meter) -> Result<Rules> {
        scheme.rules_with(&self.alphabet, meter, &|name| {
            Some(self.given_named(name).unwrap_or(x).clone())
        })
    }

    pub fn given_named(&self, name: &Term) -> Option<&Rules> {
        self.given
            .iter()
            .find(|(given, _)| given == name)
            .map(|(_, rules)| rules)
    }

    pub fn values(&self, scheme: &Term, inputs: &[Rules], meter: &Meter) -> Option<Vec<Rules>> {
        inputs
            .iter()
            .map(|input| self.apply(scheme, input, meter).ok())
            .collect()
    }

    /// For evaluating a scheme that is in hand, on programs of this size. It has no clock.
    pub fn checking_meter(&self, size: usize) -> Meter {
        self.meter.on_credit().capped(budget::probe_size(size))
    }

    pub fn fits(&self, scheme: &Term, examples: &Examples) -> bool {
        let meter = self.checking_meter(examples.size);
        let maps = |(input, output)| self.apply(scheme, input, &meter).as_ref() == Ok(output);
        examples.inputs.iter().zip(&examples.outputs).all(maps)
    }

    /// The terms of cost 1 other than literals, `X` first.
    pub fn leaves(&self) -> impl Iterator<Item = Term> {
        let constants = self
            .ops
            .iter()
            .filter(|op| op.arity() == 0)
            .map(|&op| Term::constant(op));
        let given = self.given.iter().map(|(name, _)| name.clone());
        std::iter::once(Term::named(X))
            .chain(given)
            .chain(constants)
    }

    /// The work of evaluating one operator on all the examples.
    pub fn work_of_evaluating(&self, examples: &Examples) -> u64 {
        /// What the allocations of one operation on sparse programs come to.
        const OVERHEAD: usize = 30;
        if self.is_on_words() {
            1
        } else {
            (OVERHEAD + (examples.size + self.n) / 2) as u64
        }
    }
}
