//! Proving by the laws, once the chase has shown what they cannot see of the parts that have no variable.
//!
//! `rename(X, {a :- b})` is X between two relations that depend on the alphabet, and so have no one value. The laws
//! can regroup such factors, given their sorts and what two of them make together.

use super::Definitional;
use crate::enumerate::applications;
use crate::error::Result;
use crate::limits::Work;
use crate::operator::{Operator, Predicate};
use crate::order::distinct;
use crate::proof::Builder;
use crate::reason::by_laws::fact_by_laws;
use crate::rewrite::Context;
use crate::scheme::{Statement, Term};

/// The guesses grow with the cube of this.
const MOST_CONSTANTS: usize = 8;

fn written_out(term: &Term) -> Term {
    let term = term.map_arguments(written_out);
    term.by_scheme().map_or(term, |same| written_out(&same))
}

/// The largest parts without variables, and the binary operators above them.
fn gather(term: &Term, constants: &mut Vec<Term>, operators: &mut Vec<Operator>) {
    if term.is_closed() {
        if term.operator().is_some() && term.cost() > 1 {
            constants.push(term.clone());
        }
        return;
    }
    operators.extend(
        term.operator()
            .filter(|op| op.arity() == 2 && !op.needs_interpretation()),
    );
    for argument in term.arguments() {
        gather(argument, constants, operators);
    }
}

/// That two of the goal's constants make a third, and that one has a sort which lets the laws regroup it.
fn guesses_about_constants(goal: &Statement) -> Vec<Statement> {
    let mut constants = Vec::new();
    let mut operators = Vec::new();
    for term in &goal.terms {
        gather(&written_out(term), &mut constants, &mut operators);
    }
    let operators = distinct(operators);
    let mut constants = distinct(constants);
    constants.truncate(MOST_CONSTANTS);

    let mut guesses = Vec::new();
    for left in constants.chunks(1) {
        for right in constants.chunks(1) {
            for both in applications(&operators, &[left, right]) {
                for third in constants
                    .iter()
                    .filter(|third| !both.arguments().contains(third))
                {
                    guesses.push(Statement::relating(&both, Predicate::Equal, third));
                }
            }
        }
        for sort in [Predicate::Krom, Predicate::Closed] {
            guesses.push(Statement::new(sort, left.to_vec()));
        }
    }
    guesses
}

impl Definitional<'_> {
    pub fn prove_with_constants(
        &mut self,
        goal: &Statement,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        /// Writing schemes out can double a term at each level.
        const MOST_NODES: usize = 16;

        if self.context.universe.atoms.is_empty()
            || goal.terms.iter().any(|term| term.nodes() > MOST_NODES)
        {
            return Ok(None);
        }
        let mut lemmas = guesses_about_constants(goal);
        lemmas.retain(|lemma| self.context.samples.allow(lemma));
        let mut hypotheses = self.context.hypotheses.to_vec();
        let for_laws = work.left() / 2;
        for lemma in lemmas {
            if let Some(fact) = self.prove(&lemma, &work.part(2), builder)? {
                builder.lend(lemma.clone(), fact);
                hypotheses.push(lemma);
            }
        }
        if hypotheses.len() == self.context.hypotheses.len() {
            return Ok(None);
        }
        let context = Context {
            hypotheses: &hypotheses,
            samples: self.context.samples.clone(),
            ..*self.context
        };
        fact_by_laws(&context, goal, &context.meter.work(for_laws), builder)
    }
}
