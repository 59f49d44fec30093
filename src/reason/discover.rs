//! Finding equalities that hold on every sample and that the laws do not prove.
//!
//! Terms are enumerated by cost. A new term whose values are those of an earlier one gives an equality. Each that is
//! reported joins the laws, so that its consequences are not reported too.

use std::ops::ControlFlow;
use std::time::Duration;

use super::bank::add_leaf;
use super::problem::{Problem, SampleCounts};
use super::tactics::{Tactic, Tactics};
use super::turns::{Outcome, Turn, take_turns};
use super::{Prover, Verdict};
use crate::checker::Proof;
use crate::enumerate::Bank;
use crate::enumerate::applications;
use crate::error::{Error, ErrorKind, Result};
use crate::laws::Law;
use crate::operator::{Op, Operator, Predicate};
use crate::order::Order;
use crate::proof::Builder;
use crate::rewrite::Context;
use crate::scheme::{AnyOp, Claim, Statement, Term, Universe};

/// Twice what the prover takes, since many thousands of terms must be told apart.
const WORLDS: SampleCounts = [8, 24, 48, 16];
/// Keeps the stored terms under about 500 MB.
const MOST_TERMS_STORED: u64 = 150_000;
/// The work for each equality: for the laws before samples are drawn, for SAT, and for the laws after that.
const AT_A_GLANCE: Duration = Duration::from_millis(1);
const FOR_SAT: Duration = Duration::from_millis(250);
const FOR_A_PROOF: Duration = Duration::from_millis(40);
/// The further samples for each equality, on each alphabet of up to so many atoms.
const FURTHER_SAMPLES: u64 = 400;
const FURTHER_ATOMS: usize = 6;

/// Is handed each conjecture, and says whether to go on.
type Visitor<'a> = &'a mut dyn FnMut(Claim) -> Result<ControlFlow<()>>;

impl Prover {
    /// Enumerates the terms over `P`, `R`, an interpretation `I` and the operators, and groups them by value. `visit`
    /// is handed each equality that does not follow at once from the laws and the earlier ones, simplest first. It
    /// comes with its proof if one is found, and is otherwise a conjecture that has survived sampling and SAT.
    ///
    /// Returns the cost up to which every term was looked at, before `max_cost`, a limit or `visit` ended the search.
    ///
    /// # Errors
    /// `Invalid` for an operator with three arguments, and `FalseLaw` if a law that was added turns out false.
    pub fn discover_among(
        &self,
        operators: &[AnyOp],
        max_cost: usize,
        mut visit: impl FnMut(Claim, Option<Proof>) -> ControlFlow<()>,
    ) -> Result<usize> {
        if let Some(ternary) = operators.iter().find(|op| op.arity() > 2) {
            let message = format!(
                "`{ternary}` takes three arguments, and terms are enumerated with at most two"
            );
            return Err(Error::invalid(message));
        }
        let prover = self.for_all_programs();
        let operators: Vec<Operator> = operators.iter().map(|op| op.0).collect();
        self.conjectures(&operators, max_cost, &mut |claim| {
            Ok(match prover.decide_briefly(&claim) {
                Ok(Verdict::Proved(proof)) => visit(claim, Some(proof)),
                Ok(Verdict::Refuted(_)) => ControlFlow::Continue(()),
                Ok(Verdict::Unknown(_)) => visit(claim, None),
                Err(error) if error.kind() == ErrorKind::Stopped => ControlFlow::Break(()),
                Err(error) => return Err(error),
            })
        })
    }

    /// [`Prover::discover_among`] for built-in operators.
    ///
    /// # Errors
    /// As there.
    pub fn discover_theorems(
        &self,
        ops: &[Op],
        max_cost: usize,
        visit: impl FnMut(Claim, Option<Proof>) -> ControlFlow<()>,
    ) -> Result<usize> {
        let operators: Vec<AnyOp> = ops.iter().copied().map(AnyOp::from).collect();
        self.discover_among(&operators, max_cost, visit)
    }

    /// Like [`Prover::discover_theorems`], but no proof is looked for. So each equality is a conjecture, which has
    /// survived sampling and SAT on 2 atoms.
    ///
    /// # Errors
    /// As there.
    pub fn discover(
        &self,
        ops: &[Op],
        max_cost: usize,
        mut visit: impl FnMut(Claim) -> ControlFlow<()>,
    ) -> Result<usize> {
        let operators: Vec<Operator> = ops.iter().copied().map(Operator::from).collect();
        self.conjectures(&operators, max_cost, &mut |claim| Ok(visit(claim)))
    }

    fn conjectures(
        &self,
        operators: &[Operator],
        max_cost: usize,
        visit: Visitor,
    ) -> Result<usize> {
        let variables = ["P", "R", "I"].map(Term::named);
        let about_all = Statement::relating(&variables[0], Predicate::Equal, &variables[1]);
        let problem = Problem {
            claim: Claim::new(about_all, vec![sort_of_i()]),
            universe: Universe::around([]),
            meter: self.limits.start_search(),
            added: self.added.as_slice().into(),
            usable: self.usable,
            scope: self.scope.clone(),
        };
        let meter = &problem.meter;
        let mut rulebook = (*problem.rulebook()).clone();
        let for_enumerating = problem.samples(&[], WORLDS);
        let for_proving = problem.context(&rulebook, &[]).samples;

        let mut bank = Bank::new(&*for_enumerating, operators.iter().copied());
        for leaf in variables.iter().chain(&applications(operators, &[])) {
            add_leaf(&mut bank, &for_enumerating, &problem.claim.conditions, leaf);
        }
        for cost in 2..=max_cost {
            let mut repeats = Vec::new();
            let is_grown = bank.effort(cost) <= MOST_TERMS_STORED
                && bank.grow(cost, &meter.work(Duration::MAX), |known, new| {
                    repeats.push((known, new));
                });
            if !is_grown {
                return Ok(cost - 1);
            }
            repeats.order_by_key(|&(known, _)| bank.term(known).cost());
            for (index, &(known, new)) in repeats.iter().enumerate() {
                meter.report(|| format!("cost {cost}: equality {index} of {}", repeats.len()));
                let Some(claim) = equality(&bank.combined(new), &bank.term(known)) else {
                    continue;
                };
                let context = problem.context_of(&rulebook, for_proving.clone());
                let is_open = is_open(&problem, &context, &claim)?;
                if meter.expired() || is_open && visit(claim.clone())?.is_break() {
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

fn sort_of_i() -> Statement {
    Statement::new(Predicate::Interpretation, [Term::named("I")])
}

/// `None` if the same equality also comes with `P` for `R`.
fn equality(new: &Term, known: &Term) -> Option<Claim> {
    let has = |term: &Term, name| term.variables().contains(&name);
    if has(new, "R") && !has(new, "P") {
        return None;
    }
    let mut conditions = Vec::new();
    if has(new, "I") || has(known, "I") {
        conditions.push(sort_of_i());
    }
    Some(Claim::new(
        Statement::relating(new, Predicate::Equal, known),
        conditions,
    ))
}

/// Whether it is neither refuted nor a consequence of the context's laws.
fn is_open(problem: &Problem, context: &Context, claim: &Claim) -> Result<bool> {
    let turns = [
        Turn::Prove(Tactic::Laws, AT_A_GLANCE),
        Turn::sample(FURTHER_ATOMS, FURTHER_SAMPLES),
        Turn::exhaust(2, FOR_SAT),
        Turn::Prove(Tactic::Laws, FOR_A_PROOF),
    ];
    let mut builder = Builder::default();
    let mut tactics = Tactics::new(problem, context, &mut builder);
    let outcome = take_turns(&turns, &mut problem.refuter(claim), &mut tactics)?;
    Ok(matches!(outcome, Outcome::Open))
}
