//! The laws of one operator, as the section of a paper would give them.
//!
//! A fixed list of questions is put to samples, which leave a few claims for each. Those are proved, strongest first.
//! What follows at once from the laws before it is dropped, and an expected law that fails gets its conditions.

mod guesses;
mod questions;

use std::time::Duration;

use rayon::prelude::*;

use self::guesses::{Guesser, Guesses, small_terms};
use self::questions::{Expectation, Question, Questions, plainly, variables};
use super::by_laws::derive_via;
use super::problem::Problem;
use super::{Condition, Prover, Verdict};
use crate::error::{Error, Result};
use crate::laws::Law;
use crate::operator::{Op, Operator, Predicate};
use crate::proof::Builder;
use crate::rewrite::{Context, Rulebook};
use crate::scheme::{Claim, Definition, Scope, Statement, Term};

/// A law of an operator, or an expected one that fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The heading that it stands under, such as `Order` or `With heads`.
    pub topic: String,
    /// Its variables are P, R, Q and S, in that order.
    pub claim: Claim,
    /// `Unknown` is a conjecture, which has held on all samples.
    pub verdict: Verdict,
    /// If it is refuted: some conditions under which it holds.
    pub conditions: Vec<Condition>,
}

/// Each claim gets this part of the time limit, and each search for conditions that part.
const SHARES_FOR_A_CLAIM: usize = 10;
const SHARES_FOR_CONDITIONS: usize = 2;
/// The thousandths of the time limit, or of the default one if that is more, for putting all the questions to samples.
const GUESSING: u64 = 5000;
/// The failed laws that get conditions, and how many each.
const MOST_FAILURES: usize = 12;
const MOST_CONDITIONS: usize = 3;
/// A law that takes more steps or more work than this to derive does not follow "at once".
const FEW_STEPS: usize = 4;
const AT_ONCE: Duration = Duration::from_millis(2);

impl Prover {
    /// The laws of the operator or the sort with this name or sign. It meets the scope's own definitions too.
    /// After an [interrupt](crate::Limits::with_interrupt), it gives those that were proved or refuted by then, or an
    /// error of kind `Stopped` if it was still guessing.
    ///
    /// ```
    /// let findings = hornlab::Prover::default().explore("bcompl", &hornlab::Scope::default())?;
    /// assert!(findings.iter().any(|finding| finding.claim.to_string() == "bcompl(bcompl(P)) = P"));
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn explore(&self, name: &str, scope: &Scope) -> Result<Vec<Finding>> {
        let prover = Self {
            alphabet: None,
            hypotheses: Vec::new(),
            ..self.clone()
        };
        let own: Vec<Definition> = scope.definitions().collect();
        let [p, r, ..] = variables();
        let mut base = prover.problem(&Statement::relating(&p, Predicate::Equal, &r).into())?;
        base.meter = self.limits.at_least_default().start_search();
        base.meter = base.meter.at_most(base.meter.share(GUESSING));
        let mut operators: Vec<Operator> = Operator::all()
            .filter(|op| op.rarity() < 2 && !op.is_short_only())
            .collect();
        operators.extend(
            own.iter()
                .filter_map(|own| own.0.as_operator())
                .filter(|op| op.arity() <= 2),
        );
        let mut sorts = Predicate::SORTS.to_vec();
        sorts.extend(
            own.iter()
                .filter_map(|own| own.0.as_predicate())
                .filter(|sort| sort.parameters() == 1),
        );
        let mut guesser = Guesser::new(&base);
        let defined = scope.definition(name).map(|own| own.0);
        let Some(sort) = Predicate::named(name).or(defined.and_then(|own| own.as_predicate()))
        else {
            let op = defined
                .and_then(|own| own.as_operator())
                .map_or_else(|| name.parse::<Op>().map(Operator::from), Ok)?;
            return prover.explore_operator(op, operators, &sorts, &mut guesser, &own);
        };
        if sort.parameters() != 1 {
            return Err(Error::invalid(format!(
                "`{name}` is no operator and no sort of one program"
            )));
        }
        let questions = Questions::about_sort(sort, &operators, &sorts).all;
        let guesses = guesser.guesses_for(&questions)?;
        prover.answers(&questions, &guesses)
    }

    fn explore_operator(
        &self,
        op: Operator,
        mut others: Vec<Operator>,
        sorts: &[Predicate],
        guesser: &mut Guesser,
        own: &[Definition],
    ) -> Result<Vec<Finding>> {
        let equation =
            |left: Term, right: Term| Claim::from(Statement::new(Predicate::Equal, [left, right]));
        others.retain(|&other| other != op);
        let is_twin = |other: &mut Operator| {
            other.arity() == op.arity()
                && !op.needs_interpretation()
                && !other.needs_interpretation()
                && guesser.allows(&equation(plainly(op), plainly(*other)))
        };
        let twins: Vec<Operator> = others.extract_if(.., is_twin).collect();
        others.push(op);
        let swapped = |op: Operator| Term::node(op, plainly(op).arguments().iter().rev().cloned());
        let commuting: Vec<Operator> = others
            .iter()
            .copied()
            .filter(|&op| {
                op.arity() == 2
                    && !op.needs_interpretation()
                    && guesser.allows(&equation(plainly(op), swapped(op)))
            })
            .collect();
        guesser.small_terms = small_terms(&others);
        let questions =
            Questions::about_operator(op, &others, sorts, &|op| commuting.contains(&op)).all;
        let mut guesses = guesser.guesses_for(&questions)?;
        for claims in guesses.iter_mut().flat_map(|own| &mut own.attempts) {
            claims.retain(|claim| !guesser.holds_of_anything(claim, op));
        }
        guesser.check()?;
        let mut findings = self.without_repeats(self.answers(&questions, &guesses)?, op)?;
        let failures = findings
            .iter_mut()
            .filter(|finding| matches!(finding.verdict, Verdict::Refuted(_)));
        failures
            .filter(|finding| finding.claim.goal.predicate == Predicate::Equal)
            .take(MOST_FAILURES)
            .collect::<Vec<_>>()
            .into_par_iter()
            .try_for_each(|finding| {
                if self.limits.is_interrupted() {
                    return Ok(());
                }
                let problem = self.shared_problem(&finding.claim, SHARES_FOR_CONDITIONS)?;
                finding.conditions = self
                    .conditions_for(&problem, own)?
                    .into_iter()
                    .filter(|own| !own.is_degenerate)
                    .take(MOST_CONDITIONS)
                    .collect();
                Ok::<_, Error>(())
            })?;
        // It comes last, since all that is known of the other would follow from it.
        for claim in twins
            .into_iter()
            .map(|twin| equation(plainly(op), plainly(twin)))
        {
            findings.extend(self.finding("The same as", &claim)?);
        }
        Ok(findings)
    }

    fn shared_problem(&self, claim: &Claim, shares: usize) -> Result<Problem> {
        self.problem(claim).map(|problem| Problem {
            meter: problem.meter.shared_among(shares),
            ..problem
        })
    }

    /// The verdict on a claim that is one of many.
    pub(super) fn decide_briefly(&self, claim: &Claim) -> Result<Verdict> {
        let problem = self.shared_problem(claim, SHARES_FOR_A_CLAIM)?;
        problem.meter.report(|| format!("trying {claim}"));
        self.decide(&problem, &[])
    }

    /// `None` if Ctrl-C came before a verdict. The claim has then not been tested as a conjecture must be.
    fn finding(&self, topic: &str, claim: &Claim) -> Result<Option<Finding>> {
        if self.limits.is_interrupted() {
            return Ok(None);
        }
        let verdict = match self.decide_briefly(claim) {
            Ok(Verdict::Unknown(_)) | Err(_) if self.limits.is_interrupted() => return Ok(None),
            verdict => verdict?,
        };
        Ok(Some(Finding {
            topic: topic.to_owned(),
            claim: claim.clone(),
            verdict,
            conditions: Vec::new(),
        }))
    }

    fn answers(&self, questions: &[Question], guesses: &[Guesses]) -> Result<Vec<Finding>> {
        let answer = |(question, guesses): (&Question, &Guesses)| {
            let is_refuted = |finding: &Finding| matches!(finding.verdict, Verdict::Refuted(_));
            let mut findings = Vec::new();
            for claims in &guesses.attempts {
                findings = claims
                    .iter()
                    .filter_map(|claim| self.finding(&question.topic, claim).transpose())
                    .collect::<Result<_>>()?;
                findings.retain(|finding| !is_refuted(finding));
                if !findings.is_empty() || claims.is_empty() {
                    break;
                }
            }
            let is_wanted = question.expectation == Expectation::Always
                || question.expectation == Expectation::IfNear && !findings.is_empty();
            let failed = guesses
                .expected
                .iter()
                .filter(|expected| is_wanted && findings.iter().all(|own| own.claim != **expected));
            let failed = failed
                .filter_map(|claim| self.finding(&question.topic, claim).transpose())
                .collect::<Result<Vec<_>>>()?;
            Ok(findings
                .into_iter()
                .chain(failed.into_iter().filter(is_refuted))
                .collect())
        };
        let all: Vec<Result<Vec<Finding>>> =
            questions.par_iter().zip(guesses).map(answer).collect();
        Ok(all.into_iter().collect::<Result<Vec<_>>>()?.concat())
    }

    /// Drops each law that the earlier ones give at once, with the built-in laws about other operators.
    fn without_repeats(&self, findings: Vec<Finding>, op: Operator) -> Result<Vec<Finding>> {
        let mentions = |claim: &Claim| {
            claim
                .all_terms()
                .flat_map(Term::subterms)
                .any(|part| part.operator() == Some(op))
        };
        let mut rulebook = Rulebook::default();
        let mut kept = Vec::<Finding>::new();
        for law in Law::built_in().iter().filter(|law| !mentions(&law.claim)) {
            rulebook.add(0, law);
        }
        for finding in findings {
            if self.limits.is_interrupted() {
                kept.push(finding);
                continue;
            }
            let problem = self.problem(&finding.claim)?;
            // The engine knows without a law how a built-in operator commutes, associates and keeps order.
            let is_basic = matches!(&*finding.topic, "With itself" | "Order");
            let is_law = !matches!(finding.verdict, Verdict::Refuted(_));
            let follows = is_law
                && !is_basic
                && follows_at_once(&problem.context(&rulebook, &[]), &finding.claim.goal)?;
            if follows || kept.iter().any(|earlier| earlier.claim == finding.claim) {
                continue;
            }
            if matches!(finding.verdict, Verdict::Proved(_)) {
                rulebook.add(
                    0,
                    &Law {
                        both_ways: true,
                        ..Law::new("earlier", finding.claim.clone(), "findings")?
                    },
                );
            }
            kept.push(finding);
        }
        Ok(kept)
    }
}

fn follows_at_once(context: &Context, goal: &Statement) -> Result<bool> {
    let mut builder = Builder::default();
    let fact = derive_via(
        context,
        goal,
        &[],
        &context.meter.work(AT_ONCE),
        &mut builder,
    )?;
    Ok(fact.is_some_and(|fact| builder.laws_behind(fact) <= FEW_STEPS))
}
