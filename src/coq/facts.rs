//! The facts of a proof in Coq, with one rule for each kind of reason.

use std::sync::Arc;

use super::section::{Known, Section, statements_of};
use super::spelling::{applied, predicate_name};
use crate::checker::{Argument, Proof, Reason, instance_of_law};
use crate::error::Result;
use crate::operator::Predicate;
use crate::scheme::{Bindings, Statement};

/// What a reason may refer to.
pub(super) struct Context<'a> {
    pub proof: &'a Proof,
    pub conditions: &'a [Known],
    pub facts: &'a [Known],
}

impl Context<'_> {
    fn given(&self, facts: &[usize]) -> Vec<Known> {
        facts.iter().map(|&fact| self.facts[fact].clone()).collect()
    }
}

fn proofs_of(known: &[Known]) -> Vec<String> {
    known.iter().map(|(_, proof)| proof.clone()).collect()
}

/// What a statement's proof gives for the same terms or the two exchanged, and a relation that is no stronger.
pub(super) fn as_proof_of(wanted: &Statement, (known, proof): &Known) -> Option<String> {
    let name = predicate_name(known.predicate);
    let mut proof = proof.clone();
    if known.terms != wanted.terms {
        let is_turned = known.predicate.is_symmetric() && known.reversed().terms == wanted.terms;
        proof = is_turned.then(|| applied(&format!("{name}_turned"), &[proof]))?;
    }
    if known.predicate != wanted.predicate {
        let weaker = predicate_name(wanted.predicate);
        proof = applied(&format!("{name}_as_{weaker}"), &[proof]);
    }
    known.predicate.implies(wanted.predicate).then_some(proof)
}

/// Of the conjunction of what these prove, grouped to the right.
fn all_together(proofs: Vec<String>) -> String {
    let together = proofs
        .into_iter()
        .rev()
        .reduce(|later, first| applied("conj", &[first, later]));
    together.unwrap_or_default()
}

/// The statement, from proofs of its [halves](Statement::halves) in their order.
pub(super) fn from_halves(
    statement: &Statement,
    halves: &mut impl Iterator<Item = String>,
) -> String {
    let Some(parts) = statement.by_definition() else {
        return halves.next().unwrap_or_default();
    };
    let proofs: Vec<String> = parts.iter().map(|part| from_halves(part, halves)).collect();
    match statement.predicate {
        Predicate::Equal => applied("program_ext", &proofs),
        _ => all_together(proofs),
    }
}

impl Section<'_> {
    /// A proof of the claim's conclusion.
    pub fn proof(&mut self, proof: &Proof, conditions: &[Known]) -> Result<String> {
        if proof.claim.has_parts() {
            return self.by_parts(proof, conditions);
        }
        let mut facts: Vec<Known> = Vec::new();
        for fact in &proof.facts {
            let context = Context {
                proof,
                conditions,
                facts: &facts,
            };
            let text = match &fact.argument {
                Argument::Direct(reason) => self.reason(reason, &fact.statement, &context)?,
                Argument::Chain(steps) => self.chain(&fact.statement, steps, &context)?,
            };
            facts.push(self.fact(&fact.statement, &text));
        }
        Ok(facts.pop().map(|(_, proof)| proof).unwrap_or_default())
    }

    fn by_parts(&mut self, proof: &Proof, conditions: &[Known]) -> Result<String> {
        let [goals, equivalents, _] = proof.claim.as_stated();
        let (forward, backward) = proof.parts.split_at(equivalents.len());
        let mut direction = |parts: &[Arc<Proof>], supposed: &[Statement]| {
            let mut known = conditions.to_vec();
            let mut rest = "_all".to_owned();
            for (place, statement) in supposed.iter().enumerate() {
                let is_last = place + 1 == supposed.len();
                known.push((
                    statement.clone(),
                    if is_last {
                        rest.clone()
                    } else {
                        applied("proj1", &[&rest])
                    },
                ));
                rest = applied("proj2", &[rest]);
            }
            let mut proofs = Vec::new();
            for part in parts {
                let lemma = self.file.lemma_for(part)?;
                proofs.push(self.case(&lemma, &Bindings::new(), &known)?);
            }
            let together = all_together(proofs);
            Ok(match supposed {
                [] => together,
                _ => format!(
                    "(fun _all : {} => {together})",
                    self.file.names.conjunction(supposed)
                ),
            })
        };
        let backward: Result<String> = direction(backward, equivalents);
        if equivalents.is_empty() {
            return backward;
        }
        Ok(applied("conj", &[direction(forward, goals)?, backward?]))
    }

    pub fn reason(
        &mut self,
        reason: &Reason,
        statement: &Statement,
        context: &Context,
    ) -> Result<String> {
        let given = context.given(reason.given());
        let proof = match reason {
            Reason::Law { law, .. } => {
                let cited = &context.proof.laws[*law];
                let lemma = self.cited(&cited.law, &cited.standing)?;
                let statements = statements_of(&given);
                instance_of_law(&cited.law.claim, &statements, statement).and_then(|bindings| {
                    let proof = self.instance_of(&lemma, &bindings, &proofs_of(&given));
                    as_proof_of(
                        statement,
                        &(cited.law.claim.goal.instantiate(&bindings), proof),
                    )
                })
            }
            Reason::Hypothesis => context
                .conditions
                .iter()
                .find_map(|known| as_proof_of(statement, known)),
            Reason::Fact { .. } => given
                .first()
                .and_then(|known| as_proof_of(statement, known)),
            Reason::Halves { .. } => {
                Some(from_halves(statement, &mut proofs_of(&given).into_iter()))
            }
            Reason::Reordering => as_proof_of(
                statement,
                &self.reordering(&statement.terms[0], &statement.terms[1])?,
            ),
            Reason::Evaluation => Some(self.evaluation(statement)?),
            Reason::Exhaustion => Some(self.exhaustion(statement, context.conditions)?),
            Reason::Substitution { .. } => self.substitution(statement, &given),
            Reason::Definitions { certificate, .. } => {
                Some(self.certificate(certificate, &given, statement)?)
            }
            Reason::Induction {
                induction,
                cases: [start, step],
                ..
            } => {
                let start = self.file.lemma_for(start)?;
                let step = self.file.lemma_for(step)?;
                Some(self.induction(induction, [&start, &step], &given)?)
            }
            Reason::Contraposition { case, .. } => {
                Some(self.contraposition(statement, case, given)?)
            }
        };
        proof.ok_or_else(|| self.gap(&format!("the reason for `{statement}`")))
    }

    /// The first of the given statements says the same of other terms, and the rest say `new = old` of those.
    pub fn substitution(&mut self, statement: &Statement, given: &[Known]) -> Option<String> {
        let (known, mut proof) = given.first()?.clone();
        let mut terms = self.terms(&known.terms);
        for (place, (new, old)) in statement.terms.iter().zip(&known.terms).enumerate() {
            if new != old {
                let wanted = Statement::relating(new, Predicate::Equal, old);
                let (_, equation) = given.iter().find(|(own, _)| *own == wanted)?;
                terms[place] = "_z".to_owned();
                let function = format!(
                    "(fun _z : program => {})",
                    self.file.names.predicate_of(known.predicate, &terms)
                );
                proof = applied("eq_ind_r", &[&function, &proof, equation]);
                terms[place] = self.term(new);
            }
        }
        Some(proof)
    }

    fn contraposition(
        &mut self,
        statement: &Statement,
        case: &Proof,
        mut given: Vec<Known>,
    ) -> Result<String> {
        let supposed = statement.negated();
        let binder = format!("_supposed : {}", self.statement(&supposed));
        given.push((supposed, "_supposed".to_owned()));
        let lemma = self.file.lemma_for(case)?;
        let absurd = self.case(&lemma, &Bindings::new(), &given)?;
        Ok(format!("(fun {binder} => {} {absurd})", given[0].1))
    }
}
