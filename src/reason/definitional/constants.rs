//! Proving by the laws, once the chase has shown what they cannot see of the parts that have no variable.
//!
//! `rename(X, {a :- b})` is X between two relations that depend on the alphabet, and so have no one value. The laws
//! can regroup such factors, given their sorts and what two of them make together.

use std::collections::BTreeSet;

use super::{Definitional, is_plausible};
use crate::error::Result;
use crate::limits::Work;
use crate::operator::{Operator, Predicate};
use crate::proof::Builder;
use crate::reason::by_laws::derive_via;
use crate::rewrite::Context;
use crate::scheme::{Statement, Term};

/// The guesses grow with the cube of this.
const MOST_CONSTANTS: usize = 8;

fn written_out(term: &Term) -> Term {
    let term = term.map_arguments(written_out);
    term.by_scheme().map_or(term, |same| written_out(&same))
}

/// The largest parts without variables, and the binary operators above them.
fn gather(term: &Term, constants: &mut BTreeSet<Term>, operators: &mut BTreeSet<Operator>) {
    if term.is_closed() {
        if term.operator().is_some() && term.cost() > 1 {
            constants.insert(term.clone());
        }
        return;
    }
    operators.extend(
        term.operator()
            .filter(|op| op.arity() == 2 && !op.needs_interpretation()),
    );
    for argument in term.arguments().iter() {
        gather(argument, constants, operators);
    }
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
        let mut constants = BTreeSet::new();
        let mut operators = BTreeSet::new();
        let mut lemmas = Vec::new();
        if self.context.universe.atoms.is_empty()
            || goal.terms.iter().any(|term| term.nodes() > MOST_NODES)
        {
            return Ok(None);
        }
        for term in goal.terms.iter() {
            gather(&written_out(term), &mut constants, &mut operators);
        }
        let constants: Vec<Term> = constants.into_iter().take(MOST_CONSTANTS).collect();
        for left in &constants {
            for (right, &op) in constants
                .iter()
                .flat_map(|right| operators.iter().map(move |op| (right, op)))
            {
                let both = Term::node(op, [left.clone(), right.clone()]);
                let others = constants
                    .iter()
                    .filter(|other| ![left, right].contains(other));
                lemmas.extend(
                    others.map(|other| Statement::relating(&both, Predicate::Equal, other)),
                );
            }
            lemmas.extend(
                [Predicate::Krom, Predicate::Closed]
                    .map(|sort| Statement::new(sort, [left.clone()])),
            );
        }
        lemmas.retain(|lemma| is_plausible(lemma, self.context));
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
        derive_via(&context, goal, &[], &context.meter.work(for_laws), builder)
    }
}
