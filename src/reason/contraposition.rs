//! Proving `s != t`: from `s = t` follows an equation that a hypothesis denies, or else that the alphabet is empty.

use std::time::Duration;

use super::Verdict;
use super::definitional::Definitional;
use super::problem::Problem;
use crate::checker::Reason;
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::proof::Builder;
use crate::scheme::{Claim, Statement, Term};

/// The denials that are aimed at. Each takes a whole search, with a part of the budget.
const MOST_TARGETS: usize = 3;

impl Problem {
    /// `work` is for showing that the alphabet is not empty.
    pub(super) fn by_contraposition(
        &self,
        goal: &Statement,
        work: Duration,
        definitional: &mut Definitional,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        let Some(supposed) = goal.denied() else {
            return Ok(None);
        };
        let hypotheses = &self.claim.conditions;
        let has_atoms = Statement::new(
            Predicate::Differ,
            [Operator::Atoms, Operator::Empty].map(Term::constant),
        );
        let candidates = hypotheses.iter().chain([&has_atoms]);
        let targets = candidates.filter_map(|target| Some((target, target.denied()?)));
        for (target, equation) in targets.take(MOST_TARGETS) {
            let mut conditions = hypotheses.clone();
            conditions.push(supposed.clone());
            let case = self
                .case(Claim::new(equation, conditions))
                .shared_among(MOST_TARGETS);
            let Verdict::Proved(case) = case.decide()? else {
                continue;
            };
            let case = case.without_idle_conditions(&self.meter.unhurried());

            let denial = if hypotheses.contains(target) {
                Some(builder.direct(target.clone(), Reason::Hypothesis))
            } else {
                definitional.prove(target, &self.meter.work(work), builder)?
            };
            let Some(denial) = denial else { continue };

            let mut given = vec![denial];
            for hypothesis in hypotheses {
                if case.claim().conditions.contains(hypothesis) {
                    given.push(builder.direct(hypothesis.clone(), Reason::Hypothesis));
                }
            }
            let reason = Reason::Contraposition {
                given,
                case: case.into(),
            };
            return Ok(Some(builder.direct(goal.clone(), reason)));
        }
        Ok(None)
    }
}
