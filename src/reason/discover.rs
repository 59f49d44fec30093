//! Finding equalities that hold on every sample and that the laws do not prove.

use std::ops::ControlFlow;
use std::time::Duration;

use super::bank::add_leaf;
use super::by_laws::derive;
use super::problem::Problem;
use super::{Prover, Verdict};
use crate::error::Result;
use crate::laws::Law;
use crate::operator::{Op, Operator, Predicate};
use crate::order::Order;
use crate::proof::{Builder, Proof};
use crate::refute::Refuter;
use crate::rewrite::Context;
use crate::scheme::enumerate::Bank;
use crate::scheme::{Claim, Statement, Term, Universe};

const WORLDS: [usize; 4] = [8, 24, 48, 16];
/// Keeps the stored terms under about 500 MB.
const MOST_TERMS_STORED: u64 = 150_000;
/// The work for each equality: for the laws before samples are drawn, for SAT, and for the laws after that.
const AT_A_GLANCE: Duration = Duration::from_millis(1);
const FOR_SAT: Duration = Duration::from_millis(250);
const FOR_A_PROOF: Duration = Duration::from_millis(40);

impl Prover {
    /// Enumerates the terms over `P`, `R`, an interpretation `I` and the operators, groups them by
    /// value, and hands `visit` each equality that the laws cannot prove, simplest first. These are
    /// conjectures: they survived sampling and SAT on 2 atoms. One that follows from earlier ones is left out.
    ///
    /// Returns the cost up to which every term was looked at, before `max_cost`, a limit or `visit` ended the search.
    pub fn discover(
        &self,
        ops: &[Op],
        max_cost: usize,
        visit: impl FnMut(Claim) -> ControlFlow<()>,
    ) -> Result<usize> {
        self.conjectures(ops, max_cost, visit)
    }

    /// Like [`Prover::discover`], but each equality is also tried from the definitions. It comes with its proof if that
    /// succeeds, and is left out if it is refuted.
    pub fn discover_theorems(
        &self,
        ops: &[Op],
        max_cost: usize,
        mut visit: impl FnMut(Claim, Option<Proof>) -> ControlFlow<()>,
    ) -> Result<usize> {
        let prover = Self {
            alphabet: None,
            hypotheses: Vec::new(),
            ..self.clone()
        };
        self.conjectures(ops, max_cost, |claim| match prover.decide_briefly(&claim) {
            Ok(Verdict::Proved(proof)) => visit(claim, Some(proof)),
            Ok(Verdict::Refuted(_)) => ControlFlow::Continue(()),
            _ => visit(claim, None),
        })
    }

    fn conjectures(
        &self,
        ops: &[Op],
        max_cost: usize,
        mut visit: impl FnMut(Claim) -> ControlFlow<()>,
    ) -> Result<usize> {
        let ops: Vec<Operator> = ops.iter().copied().map(Operator::from).collect();
        let variables = ["P", "R", "I"].map(Term::named);
        let is_interpretation = Statement::new(Predicate::Interpretation, [variables[2].clone()]);
        let claim = Claim::new(
            Statement::relating(&variables[0], Predicate::Equal, &variables[1]),
            vec![is_interpretation.clone()],
        );
        let problem = Problem {
            claim,
            universe: Universe::around([]),
            meter: self.limits.start_search(),
            added: self.added.as_slice().into(),
            usable: self.usable,
            scope: self.scope.clone(),
        };
        let universe = &problem.universe;
        let meter = &problem.meter;
        let base = problem.rulebook();
        let wide = problem.context_with(&base, &[], WORLDS);
        let narrow = problem.context(&base, &[]);
        let mut rulebook = (*base).clone();

        let mut bank = Bank::new(&*wide.samples, ops.iter().copied());
        let constants = ops
            .iter()
            .filter(|op| op.arity() == 0)
            .map(|&op| Term::constant(op));
        for leaf in variables.into_iter().chain(constants) {
            add_leaf(&mut bank, &wide, &leaf);
        }
        for cost in 2..=max_cost {
            let mut repeats = Vec::new();
            if bank.effort(cost) > MOST_TERMS_STORED
                || !bank.grow(cost, &meter.work(Duration::MAX), |known, new| {
                    repeats.push((known, new))
                })
            {
                return Ok(cost - 1);
            }
            repeats.order_by_key(|&(known, _)| bank.term(known).cost());
            for (index, &(known, new)) in repeats.iter().enumerate() {
                meter.report(|| format!("cost {cost}: equality {index} of {}", repeats.len()));
                let goal =
                    Statement::relating(&bank.combined(new), Predicate::Equal, &bank.term(known));
                let variables = goal.terms[0].variables();
                // The same equality comes with `P` for `R` too.
                if variables.contains(&"R") && !variables.contains(&"P") {
                    continue;
                }
                let uses_interpretation = goal
                    .terms
                    .iter()
                    .any(|term| term.variables().contains(&"I"));
                let claim = Claim::new(
                    goal,
                    Vec::from_iter(uses_interpretation.then(|| is_interpretation.clone())),
                );
                let context = Context {
                    rulebook: &rulebook,
                    samples: narrow.samples.clone(),
                    ..narrow
                };
                let proves = |work| {
                    derive(
                        &context,
                        &claim.goal,
                        &meter.work(work),
                        &mut Builder::default(),
                    )
                    .map(|steps| steps.is_some())
                };
                let mut refuter = Refuter::new(&claim, universe, meter);
                let is_open = !proves(AT_A_GLANCE)?
                    && refuter.sample(6, 400)?.is_none()
                    && refuter.exhaust(2, FOR_SAT)?.is_none()
                    && !proves(FOR_A_PROOF)?;
                if meter.expired() || is_open && visit(claim.clone()).is_break() {
                    return Ok(cost - 1);
                }
                if is_open {
                    rulebook.add(0, &Law::new("conjecture", claim, "conjectures")?);
                }
            }
        }
        Ok(max_cost)
    }
}
