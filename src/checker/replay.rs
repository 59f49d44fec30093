//! Replaying a proof, fact by fact and step by step. It trusts nothing that the prover did.

use super::{Argument, Fact, Link, Proof};

use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::operator::Predicate;

use crate::scheme::{Claim, Kind, Statement, Term, Universe};

/// Confirms that no programs over the universe's fixed alphabet break the claim, or says why it cannot.
pub(crate) type Exhaustion = fn(&Claim, &Universe, &Meter) -> Result<()>;

pub(super) struct Checker<'a> {
    pub proof: &'a Proof,
    pub universe: Universe,
    /// The facts that are established.
    pub earlier: &'a [Fact],
    pub exhaustion: Exhaustion,
    pub meter: &'a Meter,
}

pub(super) fn require(condition: bool, fault: impl FnOnce() -> String) -> Result<()> {
    if condition {
        Ok(())
    } else {
        Err(Error::bad_proof(fault()))
    }
}

impl Proof {
    /// Replays this proof, taking its lemmas as proved.
    pub(crate) fn replay(&self, exhaustion: Exhaustion, meter: &Meter) -> Result<()> {
        let mut checker = Checker {
            proof: self,
            universe: self.universe(),
            earlier: &[],
            exhaustion,
            meter,
        };
        for term in self.claim.all_terms() {
            checker.term(term)?;
        }
        checker.citations()?;
        if self.claim.has_parts() || !self.parts.is_empty() {
            return checker.parts();
        }
        for (index, fact) in self.facts.iter().enumerate() {
            checker.earlier = &self.facts[..index];
            checker.fact(fact).map_err(|error| {
                Error::new(
                    error.kind(),
                    format!("fact {index}, `{}`: {}", fact.statement, error.message()),
                )
            })?;
        }
        require(
            self.facts
                .last()
                .is_some_and(|last| last.statement == self.claim.goal),
            || "the proof does not end in its claim".into(),
        )
    }
}

impl Checker<'_> {
    fn citations(&self) -> Result<()> {
        for cited in &self.proof.laws {
            let name = &cited.law.name;
            let is_what_was_proved = cited
                .proof()
                .is_none_or(|lemma| lemma.claim == cited.law.claim);
            require(is_what_was_proved, || {
                format!("the lemma `{name}` is not what its proof shows")
            })?;
            require(cited.applies_in(&self.universe), || {
                format!("`{name}` is not about this proof's alphabets")
            })?;
        }
        Ok(())
    }

    fn parts(&self) -> Result<()> {
        let proof = self.proof;
        let wanted = proof.claim.parts();
        let shows = |(part, wanted): (&Proof, &Claim)| {
            part.claim == *wanted && self.universe.is_covered_by(wanted, part.alphabet())
        };
        let is_complete = proof.claim.has_parts()
            && proof.facts.is_empty()
            && proof.parts.len() == wanted.len()
            && proof.parts().zip(&wanted).all(shows);
        require(is_complete, || {
            "its lemmas are not the parts of its claim".into()
        })
    }
    /// The term is within the limits, and says nothing that the claim is not about.
    pub fn term(&self, term: &Term) -> Result<()> {
        let is_admitted = |part: &Term| match part.kind() {
            Kind::Variable(_) | Kind::Apply(_) => true,
            Kind::Literal(program) => self.universe.atoms.includes(program.alphabet()),
            Kind::Permutation(_) | Kind::Expand | Kind::Rewrite(_) => false,
        };
        term.clone().within_limits()?;
        require(term.subterms().all(is_admitted), || {
            format!(
                "`{term}` uses `perm`, `expand`, a rewrite or an atom that the claim is not about"
            )
        })
    }

    fn fact(
        &self,
        Fact {
            statement,
            argument,
        }: &Fact,
    ) -> Result<()> {
        for term in &statement.terms {
            self.term(term)?;
        }
        let steps = match argument {
            Argument::Direct(reason) => return self.reason(reason, statement),
            Argument::Chain(steps) => steps,
        };
        require(statement.predicate.is_relation(), || {
            "a chain proves only `=`, `<=`, `~=` and `<~`".into()
        })?;
        let mut current = &statement.terms[0];
        for (step, number) in steps.iter().zip(1..) {
            self.step(current, step, statement.predicate)
                .map_err(|error| {
                    Error::new(error.kind(), format!("step {number}: {}", error.message()))
                })?;
            current = &step.term;
        }
        require(*current == statement.terms[1], || {
            format!("the chain ends in `{current}`")
        })
    }

    fn step(&self, from: &Term, step: &Link, goal: Predicate) -> Result<()> {
        let sign = step.relation.name();
        self.term(&step.term)?;
        require(step.relation.implies(goal), || {
            format!("`{sign}` is too weak for a chain of `{}`", goal.name())
        })?;
        let (Some(before), Some(after)) = (from.at(&step.path), step.term.at(&step.path)) else {
            return Err(Error::bad_proof("its position is not in the term"));
        };
        require(from.replaced(&step.path, after) == step.term, || {
            "the term changes outside the step's position".into()
        })?;
        let mut context = from;
        for &position in &step.path {
            let op = context
                .operator()
                .filter(|op| op.preserves(step.relation, position.into()));
            require(op.is_some(), || {
                format!("`{sign}` does not carry over to `{context}`")
            })?;
            context = &context.arguments()[usize::from(position)];
        }
        self.reason(
            &step.reason,
            &Statement::relating(before, step.relation, after),
        )
    }
}
