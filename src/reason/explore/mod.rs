//! The laws of one operator, as the section of a paper would give them.
//!
//! A fixed list of questions is put to samples, which leave a few claims for each. Those are proved, strongest first.
//! What follows at once from the laws before it is dropped, and an expected law that fails gets its conditions.
//!
//! `questions` has the list, and `partners` the other operators in it. `guesses` puts it to the samples,
//! `general` widens each guess, and this file proves and sifts the answers.

mod general;
mod guesses;
mod partners;
mod questions;

use std::time::Duration;

use rayon::prelude::*;

use self::guesses::{Guesser, Guesses, small_terms};
use self::partners::{Interest, mentions, operators_in, sorts_in};
use self::questions::{Expectation, Question, Questions, equation, plainly, variables};
use super::by_laws::fact_by_laws;
use super::problem::Problem;
use super::{Condition, Prover, Verdict};
use crate::error::{Error, Result};
use crate::laws::Law;
use crate::operator::{Operator, Predicate};
use crate::order::Order;
use crate::proof::Builder;
use crate::rewrite::{Context, Rulebook};
use crate::scheme::{AnyOp, Claim, Definition, Scope, Statement};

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

impl Finding {
    fn is_refuted(&self) -> bool {
        matches!(self.verdict, Verdict::Refuted(_))
    }
}

/// Each search for conditions gets this part of the time limit.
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
    /// After an [interrupt](crate::Limits::with_interrupt), it gives those that were proved or refuted by then.
    ///
    /// ```
    /// let findings = hornlab::Prover::default().explore("bcompl", &hornlab::Scope::default())?;
    /// assert!(findings.iter().any(|finding| finding.claim.to_string() == "bcompl(bcompl(P)) = P"));
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Syntax` if nothing has that name, and `Invalid` if a relation has it. `Stopped` if the interrupt came, or the
    /// work for samples ran out, while it was still guessing.
    pub fn explore(&self, name: &str, scope: &Scope) -> Result<Vec<Finding>> {
        self.explore_by_name(name, scope, false)
    }

    /// Like [`Prover::explore`], with the laws that it leaves out too: inclusions and coincidences between an operator and
    /// those that it has little to do with.
    ///
    /// # Errors
    /// Those of [`Prover::explore`].
    pub fn explore_all(&self, name: &str, scope: &Scope) -> Result<Vec<Finding>> {
        self.explore_by_name(name, scope, true)
    }

    fn explore_by_name(&self, name: &str, scope: &Scope, wants_all: bool) -> Result<Vec<Finding>> {
        let defined = scope.definition(name).and_then(|own| own.0.as_predicate());
        let Some(sort) = Predicate::named(name).or(defined) else {
            return self.laws_of(scope.operator(name)?.0, scope, wants_all);
        };
        if sort.parameters() != 1 {
            return Err(Error::invalid(format!(
                "`{name}` is no operator and no sort of one program"
            )));
        }
        let prover = self.for_all_programs();
        let base = prover.problem_for_guessing()?;
        let questions = Questions::about_sort(sort, &operators_in(scope), &sorts_in(scope)).all;
        let guesses = Guesser::new(&base).guesses_for(&questions)?;
        prover.with_conjectures_settled(prover.answers(&questions, &guesses)?)
    }

    /// [`Prover::explore`] for an operator that is at hand. It meets the scope's own definitions too.
    ///
    /// # Errors
    /// `Stopped`, as there.
    pub fn explore_operator(&self, operator: AnyOp, scope: &Scope) -> Result<Vec<Finding>> {
        self.laws_of(operator.0, scope, false)
    }

    fn laws_of(&self, op: Operator, scope: &Scope, wants_all: bool) -> Result<Vec<Finding>> {
        let prover = self.for_all_programs();
        let base = prover.problem_for_guessing()?;
        let mut guesser = Guesser::new(&base);

        let mut others = operators_in(scope);
        others.retain(|&other| other != op);
        let twins: Vec<Operator> = others
            .extract_if(.., |other| guesser.are_twins(op, *other))
            .collect();
        others.push(op);
        let mut commuting = others.clone();
        commuting.retain(|&other| guesser.commutes(other));
        guesser.small_terms = small_terms(&others);
        guesser
            .small_terms
            .retain(|value| wants_all || !partners::is_far_fetched(value, op));

        let commutes = |other| commuting.contains(&other);
        others.retain(|&other| other != op);
        others.order_by_key(|&other| partners::rank(op, other));
        let interest = |other| {
            if wants_all {
                Interest::Everything
            } else {
                partners::interest(op, other)
            }
        };
        let others: Vec<(Operator, Interest)> = others
            .into_iter()
            .map(|other| (other, interest(other)))
            .collect();
        let questions =
            Questions::about_operator(op, &others, &sorts_in(scope), &commutes, wants_all).all;
        let mut guesses = guesser.guesses_for(&questions)?;
        for (question, own) in questions.iter().zip(&mut guesses) {
            for claims in &mut own.attempts {
                claims.retain(|claim| {
                    question.interest.admits(claim, op) && !guesser.holds_of_anything(claim, op)
                });
                *claims = claims
                    .drain(..)
                    .map(|claim| guesser.generalised(claim, op))
                    .collect();
            }
        }
        guesser.check()?;

        let findings = prover.without_repeats(prover.answers(&questions, &guesses)?, op)?;
        let mut findings = prover.with_conjectures_settled(findings)?;
        // What cannot be proved of a far operator is left to those who want all.
        let is_near = |topic: &str| {
            questions
                .iter()
                .any(|own| own.topic == topic && own.interest == Interest::Everything)
        };
        findings.retain(|own| !matches!(own.verdict, Verdict::Unknown(_)) || is_near(&own.topic));
        prover.add_conditions(&mut findings, op, &Vec::from_iter(scope.definitions()))?;
        // A twin comes last, since all that is known of the other would follow from it.
        for twin in twins {
            let claim = equation(&plainly(op), &plainly(twin));
            findings.extend(prover.finding("The same as", &claim)?);
        }
        Ok(findings)
    }

    /// Its meter pays for all the samples.
    fn problem_for_guessing(&self) -> Result<Problem> {
        let [p, r, ..] = variables();
        let mut base = self.problem(&equation(&p, &r))?;
        let meter = self.limits.at_least_default().start_search();
        base.meter = meter.at_most(meter.share(GUESSING));
        Ok(base)
    }

    /// Gives each conjecture the whole time limit. One that is refuted then goes.
    fn with_conjectures_settled(&self, findings: Vec<Finding>) -> Result<Vec<Finding>> {
        let settled = |mut finding: Finding| {
            if matches!(finding.verdict, Verdict::Unknown(_)) && !self.limits.is_interrupted() {
                match self.prove(&finding.claim) {
                    Ok(Verdict::Refuted(_)) => return None,
                    Ok(Verdict::Unknown(_)) | Err(_) if self.limits.is_interrupted() => {}
                    Ok(verdict) => finding.verdict = verdict,
                    Err(error) => return Some(Err(error)),
                }
            }
            Some(Ok(finding))
        };
        findings
            .into_par_iter()
            .with_max_len(1)
            .filter_map(settled)
            .collect()
    }

    /// Gives the first equations that fail the conditions under which they hold.
    fn add_conditions(
        &self,
        findings: &mut [Finding],
        op: Operator,
        definitions: &[Definition],
    ) -> Result<()> {
        let is_failed_equation = |finding: &&mut Finding| {
            finding.is_refuted() && finding.claim.goal.predicate == Predicate::Equal
        };
        let failures: Vec<&mut Finding> = findings
            .iter_mut()
            .filter(is_failed_equation)
            .take(MOST_FAILURES)
            .collect();
        failures.into_par_iter().try_for_each(|finding| {
            if self.limits.is_interrupted() {
                return Ok(());
            }
            let problem = self
                .problem(&finding.claim)?
                .shared_among(SHARES_FOR_CONDITIONS);
            finding.conditions = problem.conditions(definitions)?;
            // A condition on the operator itself would only move the question.
            let moves_it = |statement: &Claim| {
                op.is_defined() && statement.all_terms().any(|term| mentions(term, op))
            };
            finding
                .conditions
                .retain(|own| !own.is_degenerate && !own.statements.iter().any(moves_it));
            finding.conditions.truncate(MOST_CONDITIONS);
            Ok(())
        })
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
        let answer = |number: usize| self.answer(&questions[number], &guesses[number]);
        let answers: Vec<Result<Vec<Finding>>> =
            (0..questions.len()).into_par_iter().map(answer).collect();
        let mut findings = Vec::new();
        for answer in answers {
            findings.extend(answer?);
        }
        Ok(findings)
    }

    /// The strongest guesses that are not refuted, and the expected law if that is.
    fn answer(&self, question: &Question, guesses: &Guesses) -> Result<Vec<Finding>> {
        let mut findings = Vec::new();
        for claims in &guesses.attempts {
            for claim in claims {
                findings.extend(self.finding(&question.topic, claim)?);
            }
            findings.retain(|finding| !finding.is_refuted());
            if !findings.is_empty() || claims.is_empty() {
                break;
            }
        }
        let is_expected = match question.expectation {
            Expectation::Always => true,
            Expectation::IfNear => !findings.is_empty(),
            Expectation::None => false,
        };
        if let Some(expected) = &guesses.expected
            && is_expected
            && findings.iter().all(|own| own.claim != *expected)
        {
            findings.extend(
                self.finding(&question.topic, expected)?
                    .filter(Finding::is_refuted),
            );
        }
        Ok(findings)
    }

    /// Drops each law that the earlier ones give at once, with the built-in laws about other operators.
    fn without_repeats(&self, findings: Vec<Finding>, op: Operator) -> Result<Vec<Finding>> {
        let is_about_it = |claim: &Claim| claim.all_terms().any(|term| mentions(term, op));
        let mut rulebook = Rulebook::default();
        let mut kept = Vec::<Finding>::new();
        for law in Law::built_in()
            .iter()
            .filter(|law| !is_about_it(&law.claim))
        {
            rulebook.add(0, law);
        }
        for finding in findings {
            if self.limits.is_interrupted() {
                kept.push(finding);
                continue;
            }
            let problem = self.problem(&finding.claim)?;
            // The engine knows without a law how a built-in operator commutes, associates and keeps order.
            let is_basic = matches!(
                &*finding.topic,
                "As a fixed point" | "With itself" | "Order"
            );
            let follows = !finding.is_refuted()
                && !is_basic
                && follows_at_once(&problem.context(&rulebook, &[]), &finding.claim.goal)?;
            let turned = finding.claim.with_goal(finding.claim.goal.reversed());
            let says_so = |earlier: &Finding| {
                earlier.claim == finding.claim
                    || turned.goal.predicate.is_symmetric() && earlier.claim == turned
            };
            if follows || kept.iter().any(says_so) {
                continue;
            }
            if matches!(finding.verdict, Verdict::Proved(_)) {
                let mut law = Law::new("earlier", finding.claim.clone(), "findings")?;
                law.both_ways = true;
                rulebook.add(0, &law);
            }
            kept.push(finding);
        }
        Ok(kept)
    }
}

fn follows_at_once(context: &Context, goal: &Statement) -> Result<bool> {
    let mut builder = Builder::default();
    let fact = fact_by_laws(context, goal, &context.meter.work(AT_ONCE), &mut builder)?;
    Ok(fact.is_some_and(|fact| builder.laws_behind(fact) <= FEW_STEPS))
}
