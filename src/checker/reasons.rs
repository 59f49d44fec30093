//! One rule for each kind of reason. Each condition stands beside its message.

use std::sync::Arc;

use super::replay::{Checker, require};
use super::{Certificate, Induction, Proof, Reason, Sequent, is_reordering};
use crate::error::{Error, Result};
use crate::operator::Predicate;
use crate::scheme::{Bindings, Claim, Statement, Term};

impl Checker<'_> {
    pub fn reason(&self, reason: &Reason, statement: &Statement) -> Result<()> {
        match reason {
            Reason::Law { law, given } => self.law(*law, &self.given(given)?, statement),
            Reason::Hypothesis => self.hypothesis(statement),
            Reason::Reordering => reordering(statement),
            Reason::Evaluation => self.evaluation(statement),
            Reason::Substitution { given } => substitution(&self.given(given)?, statement),
            Reason::Exhaustion => self.exhaustion(statement),
            Reason::Fact { given } => earlier_fact(&self.given(given)?, statement),
            Reason::Halves { given } => halves(&self.given(given)?, statement),
            Reason::Definitions { given, certificate } => {
                self.definitions(certificate, &self.given(given)?, statement)
            }
            Reason::Contraposition { given, case } => {
                self.contraposition(case, &self.given(given)?, statement)
            }
            Reason::Induction {
                given,
                induction,
                cases,
            } => self.induction(induction, cases, &self.given(given)?, statement),
        }
    }

    /// The statements of these facts, which must be established.
    fn given(&self, facts: &[usize]) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        for &number in facts {
            let Some(fact) = self.earlier.get(number) else {
                return Err(Error::bad_proof(format!(
                    "fact {number} does not come earlier"
                )));
            };
            statements.push(fact.statement.clone());
        }
        Ok(statements)
    }

    fn law(&self, number: usize, given: &[Statement], statement: &Statement) -> Result<()> {
        let Some(cited) = self.proof.laws.get(number) else {
            return Err(Error::bad_proof("it cites no law"));
        };
        let law = &cited.law;
        require(
            instance_of_law(&law.claim, given, statement).is_some(),
            || {
                format!(
                    "`{statement}` with the facts given is no instance of `{}`: `{}`",
                    law.name, law.claim
                )
            },
        )
    }

    fn hypothesis(&self, statement: &Statement) -> Result<()> {
        let mut conditions = self.proof.claim.conditions.iter();
        require(
            conditions.any(|condition| says(condition, statement)),
            || format!("`{statement}` is no hypothesis"),
        )
    }

    fn evaluation(&self, statement: &Statement) -> Result<()> {
        require(self.universe.decides(statement), || {
            format!("`{statement}` has no one value")
        })?;
        require(statement.is_true(&self.universe.atoms, self.meter)?, || {
            format!("`{statement}` evaluates to false")
        })
    }

    fn exhaustion(&self, statement: &Statement) -> Result<()> {
        require(self.universe.is_fixed, || {
            "checking all programs proves nothing unless the alphabet is fixed".into()
        })?;
        let claim = self.proof.claim.with_goal(statement.clone());
        (self.exhaustion)(&claim, &self.universe, self.meter)
    }

    fn definitions(
        &self,
        certificate: &Certificate,
        given: &[Statement],
        statement: &Statement,
    ) -> Result<()> {
        for term in &certificate.programs {
            self.term(term)?;
        }
        let sequent = Sequent {
            universe: &self.universe,
            assumptions: given,
            goal: statement,
        };
        certificate.check(sequent, self.meter)
    }

    fn contraposition(
        &self,
        case: &Proof,
        given: &[Statement],
        statement: &Statement,
    ) -> Result<()> {
        let is_sound = match (
            statement.denied(),
            given.first().and_then(Statement::denied),
        ) {
            (Some(supposed), Some(absurd)) => {
                self.shows(case, &Claim::new(absurd, [given, &[supposed]].concat()))
            }
            _ => false,
        };
        require(is_sound, || {
            format!("its lemma does not lead from the denial of `{statement}` to a contradiction")
        })
    }

    fn induction(
        &self,
        induction: &Induction,
        [start, step]: &[Arc<Proof>; 2],
        given: &[Statement],
        statement: &Statement,
    ) -> Result<()> {
        for term in induction.fixed_points.values() {
            self.term(term)?;
        }
        let is_complete =
            induction
                .cases(statement, given)
                .is_some_and(|[wanted_start, wanted_step]| {
                    self.shows(start, &wanted_start) && self.shows(step, &wanted_step)
                });
        require(is_complete, || {
            format!("its lemmas are not the start and the step of an induction for `{statement}`")
        })
    }

    /// Whether the lemma has the wanted goal, under no other conditions, on all the alphabets of this proof.
    fn shows(&self, lemma: &Proof, wanted: &Claim) -> bool {
        let is_granted = |condition| wanted.conditions.contains(condition);
        lemma.claim.goal == wanted.goal
            && lemma.claim.conditions.iter().all(is_granted)
            && self.universe.is_covered_by(&lemma.claim, lemma.alphabet())
    }
}

/// The terms for the law's variables with which its conditions are the given statements, and it says this one.
pub(crate) fn instance_of_law(
    law: &Claim,
    given: &[Statement],
    statement: &Statement,
) -> Option<Bindings> {
    let instance = |conclusion: Statement| {
        let mut bindings = Bindings::new();
        let mut premises = law.conditions.iter().zip(given);
        let is_one = given.len() == law.conditions.len()
            && matches_statement(&conclusion, statement, &mut bindings)
            && premises.all(|(condition, fact)| matches_statement(condition, fact, &mut bindings));
        is_one.then_some(bindings)
    };
    consequences(&law.goal, statement.predicate)
        .into_iter()
        .find_map(instance)
}

fn reordering(statement: &Statement) -> Result<()> {
    let is_one = statement.predicate.is_relation()
        && is_reordering(&statement.terms[0], &statement.terms[1]);
    require(is_one, || format!("`{statement}` is no reordering"))
}

fn substitution(given: &[Statement], statement: &Statement) -> Result<()> {
    let is_equal = |(new, old): (&Term, &Term)| {
        new == old || given.contains(&Statement::relating(new, Predicate::Equal, old))
    };
    let follows = |known: &Statement| {
        known.predicate == statement.predicate
            && statement.terms.iter().zip(&known.terms).all(is_equal)
    };
    require(given.first().is_some_and(follows), || {
        format!("`{statement}` does not follow by putting equals for equals")
    })
}

fn earlier_fact(given: &[Statement], statement: &Statement) -> Result<()> {
    let says_so = given.first().is_some_and(|known| says(known, statement));
    require(says_so, || format!("the given fact is not `{statement}`"))
}

fn halves(given: &[Statement], statement: &Statement) -> Result<()> {
    require(*given == *statement.halves(), || {
        format!("the given facts are not the two directions of `{statement}`")
    })
}

/// Whether the known statement is this one, or says more of the same terms.
fn says(known: &Statement, statement: &Statement) -> bool {
    consequences(known, statement.predicate).contains(statement)
}

/// What a statement says in terms of `predicate`: itself or weakened, and turned round if it is symmetric.
fn consequences(known: &Statement, predicate: Predicate) -> Vec<Statement> {
    if !known.predicate.implies(predicate) {
        return Vec::new();
    }
    let weakened = Statement {
        predicate,
        terms: known.terms.clone(),
    };
    if known.predicate.is_symmetric() {
        return vec![weakened.reversed(), weakened];
    }
    vec![weakened]
}

fn matches_statement(pattern: &Statement, instance: &Statement, bindings: &mut Bindings) -> bool {
    pattern.predicate == instance.predicate
        && pattern
            .terms
            .iter()
            .zip(&instance.terms)
            .all(|(pattern, term)| pattern.matches(term, bindings))
}
