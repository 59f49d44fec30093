//! Proving a claim by putting for each defined operator the term that a lemma says it equals. All that the prover
//! knows of the built-in operators then applies.

use std::sync::Arc;

use super::lemmas::DEFINITION;
use super::problem::Problem;
use super::{Prover, Verdict};
use crate::error::Result;
use crate::laws::Law;
use crate::operator::Predicate;
use crate::proof::{Builder, Citation, Proof, Reason, Rewrite};
use crate::scheme::{Bindings, Claim, Statement, Term};

/// The turns before this one have had the other half of the budget.
const SHARES: usize = 2;

impl Problem {
    /// The term without such operators, and the steps that lead there. `None` if it would grow too large.
    fn unfolded(&self, term: &Term) -> Option<(Term, Vec<Rewrite>)> {
        const MOST_STEPS: usize = 200;
        let mut term = term.clone();
        let mut steps = Vec::new();
        while let Some(step) = {
            term.places()
                .find_map(|(path, part)| self.unfolding_at(path, part))
        } {
            term = term
                .replaced(&step.path, &step.to)
                .within_limits()
                .ok()
                .filter(|_| steps.len() < MOST_STEPS)?;
            steps.push(step);
        }
        Some((term, steps))
    }

    fn unfolding_at(&self, path: Vec<u8>, part: &Term) -> Option<Rewrite> {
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
        Some(Rewrite {
            path,
            reason,
            ..Rewrite::reordering(part, &long.instantiate(&bindings))
        })
    }

    /// The statement unfolded, and for each of its terms the steps to that.
    fn unfolded_statement(&self, statement: &Statement) -> Option<(Statement, Vec<Vec<Rewrite>>)> {
        let (terms, steps): (Vec<Term>, _) = statement
            .terms
            .iter()
            .map(|term| self.unfolded(term))
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .unzip();
        Some((Statement::new(statement.predicate, terms), steps))
    }
}

/// The fact for `new`, from the fact for `old` and the steps from each term of `new` to that of `old`.
fn by_equals(
    builder: &mut Builder,
    new: &Statement,
    old: &Statement,
    known: usize,
    steps: Vec<Vec<Rewrite>>,
) -> usize {
    let sides = new
        .terms
        .iter()
        .zip(&old.terms)
        .zip(steps)
        .filter(|((new, old), _)| new != old);
    let equations = sides.map(|((new, old), steps)| {
        builder.chain(Statement::relating(new, Predicate::Equal, old), steps)
    });
    let given = std::iter::once(known).chain(equations).collect();
    builder.direct(new.clone(), Reason::Substitution { given })
}

impl Prover {
    /// `None` if nothing unfolds. Otherwise the proof, if one is found.
    pub(super) fn by_unfolding(&self, problem: &Problem) -> Result<Option<Option<Proof>>> {
        let unfolded: Option<Vec<_>> = problem
            .claim
            .statements()
            .map(|statement| problem.unfolded_statement(statement))
            .collect();
        let Some(mut unfolded) = unfolded.filter(|all| {
            all.iter()
                .any(|(_, steps)| steps.iter().any(|steps| !steps.is_empty()))
        }) else {
            return Ok(None);
        };
        let (goal, steps) = unfolded.remove(0);
        let plain = Claim::new(
            goal.clone(),
            unfolded
                .iter()
                .map(|(condition, _)| condition.clone())
                .collect(),
        );
        let Verdict::Proved(proof) = self.decide(
            &Problem {
                meter: problem.meter.shared_among(SHARES),
                ..problem.case(plain)
            },
            &[],
        )?
        else {
            return Ok(Some(None));
        };
        let (problem, law) = problem.citing(Citation::written_out(Arc::new(proof)));
        let mut builder = Builder::default();
        let mut given = Vec::new();
        for (hypothesis, (condition, mut steps)) in problem.claim.conditions.iter().zip(unfolded) {
            let known = builder.direct(hypothesis.clone(), Reason::Hypothesis);
            for steps in steps.iter_mut() {
                Rewrite::reverse(steps);
            }
            given.push(by_equals(
                &mut builder,
                &condition,
                hypothesis,
                known,
                steps,
            ));
        }
        let known = builder.direct(goal.clone(), Reason::Law { law, given });
        let fact = by_equals(&mut builder, &problem.claim.goal, &goal, known, steps);
        problem.finish(builder, fact).map(|proof| Some(Some(proof)))
    }
}
