//! Proving a claim by putting for each defined operator the term that a lemma says it equals. All that the prover
//! knows of the built-in operators then applies.

use std::sync::Arc;

use super::Verdict;
use super::lemmas::DEFINITION;
use super::problem::Problem;
use crate::checker::{Citation, Proof, Reason};
use crate::error::Result;
use crate::laws::Law;
use crate::operator::Predicate;
use crate::proof::{Builder, LocalStep};
use crate::scheme::{Bindings, Claim, Statement, Term};

/// The turns before this one have had the other half of the budget.
const SHARES: usize = 2;

pub(super) enum Unfolding {
    Proved(Proof),
    /// The unfolded claim had all the turns, and was not proved. These halves of the goal were.
    Failed(Vec<Statement>),
    NothingToUnfold,
}

/// A statement without defined operators, and for each of its terms the steps from the original to it.
struct Unfolded {
    statement: Statement,
    steps: Vec<Vec<LocalStep>>,
}

impl Problem {
    /// The term without such operators, and the steps that lead there. `None` if it would grow too large.
    fn unfolded(&self, term: &Term) -> Option<(Term, Vec<LocalStep>)> {
        /// A longer chain would make no proof that anyone reads.
        const MOST_STEPS: usize = 200;
        let mut term = term.clone();
        let mut steps = Vec::new();
        loop {
            let next = term
                .places()
                .find_map(|(path, part)| self.unfolding_at(path, part));
            let Some(step) = next else {
                return Some((term, steps));
            };
            if steps.len() == MOST_STEPS {
                return None;
            }
            term = term.replaced(&step.path, &step.to).within_limits().ok()?;
            steps.push(step);
        }
    }

    fn unfolding_at(&self, path: Vec<u8>, part: &Term) -> Option<LocalStep> {
        part.operator()?.defined()?;
        let says_what_it_is = |cited: &Citation| {
            cited.is_derived()
                && cited.law.name.trim_end_matches('\'').ends_with(DEFINITION)
                && cited.law.claim.terms()[0].operator() == part.operator()
        };
        let place = self.added.iter().position(says_what_it_is)?;
        let [short, long] = self.added[place].law.claim.terms() else {
            return None;
        };
        let bindings: Bindings = short
            .arguments()
            .iter()
            .filter_map(Term::variable)
            .cloned()
            .zip(part.arguments().iter().cloned())
            .collect();
        let reason = Reason::Law {
            law: Law::built_in().len() + place,
            given: Vec::new(),
        };
        Some(LocalStep {
            path,
            reason,
            ..LocalStep::reordering(part, &long.instantiate(&bindings))
        })
    }

    /// The goal first, and then the conditions.
    fn unfolded_claim(&self) -> Option<Vec<Unfolded>> {
        let mut all = Vec::new();
        for original in self.claim.statements() {
            let mut statement = original.clone();
            let mut steps = Vec::new();
            for term in &mut statement.terms {
                let (unfolded, own_steps) = self.unfolded(term)?;
                *term = unfolded;
                steps.push(own_steps);
            }
            all.push(Unfolded { statement, steps });
        }
        Some(all)
    }
}

/// The fact for `new`, from the fact for `old` and the steps from each term of `new` to that of `old`.
fn by_equals(
    builder: &mut Builder,
    new: &Statement,
    old: &Statement,
    known: usize,
    steps: Vec<Vec<LocalStep>>,
) -> usize {
    let mut given = vec![known];
    for ((new, old), steps) in new.terms.iter().zip(&old.terms).zip(steps) {
        if new != old {
            given.push(builder.chain(Statement::relating(new, Predicate::Equal, old), steps));
        }
    }
    builder.direct(new.clone(), Reason::Substitution { given })
}

impl Problem {
    /// Decides the unfolded claim, and cites its proof as a law.
    pub(super) fn by_unfolding(&self) -> Result<Unfolding> {
        let mut conditions = self.unfolded_claim().unwrap_or_default();
        let mut all_steps = conditions.iter().flat_map(|unfolded| &unfolded.steps);
        if all_steps.all(Vec::is_empty) {
            return Ok(Unfolding::NothingToUnfold);
        }
        let goal = conditions.remove(0);
        let plain_conditions = conditions
            .iter()
            .map(|condition| condition.statement.clone());
        let plain = Claim::new(goal.statement.clone(), plain_conditions.collect());
        let attempt = self.case(plain).shared_among(SHARES).decide_via(&[])?;
        let Verdict::Proved(proof) = attempt.verdict else {
            let is_proved = |half: &Statement| {
                attempt
                    .pieces
                    .iter()
                    .any(|own| own.is_proved && own.claim.goal == *half)
            };
            let halves = self
                .claim
                .goal
                .halves()
                .into_iter()
                .zip(goal.statement.halves());
            return Ok(Unfolding::Failed(
                halves
                    .filter(|(_, plain)| is_proved(plain))
                    .map(|(own, _)| own)
                    .collect(),
            ));
        };

        let (problem, law) = self.citing(Citation::written_out(Arc::new(proof)));
        let mut builder = Builder::default();
        let mut given = Vec::new();
        for (hypothesis, mut condition) in self.claim.conditions.iter().zip(conditions) {
            let known = builder.direct(hypothesis.clone(), Reason::Hypothesis);
            for steps in &mut condition.steps {
                LocalStep::reverse(steps);
            }
            given.push(by_equals(
                &mut builder,
                &condition.statement,
                hypothesis,
                known,
                condition.steps,
            ));
        }
        let known = builder.direct(goal.statement.clone(), Reason::Law { law, given });
        let fact = by_equals(
            &mut builder,
            &self.claim.goal,
            &goal.statement,
            known,
            goal.steps,
        );
        problem.finish(builder, fact).map(Unfolding::Proved)
    }
}
