//! The checker. It trusts the cited laws, the operator table, the evaluator and, for an exhaustive
//! check, SAT. It trusts nothing that the prover did.

use std::sync::Arc;
use std::time::Duration;

use super::{Argument, Fact, Link, Proof, Reason, is_reordering};
use crate::certificate::Sequent;
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::operator::Predicate;
use crate::refute::Refuter;
use crate::scheme::{Bindings, Claim, Kind, Statement, Term, Universe};

struct Checker<'a> {
    proof: &'a Proof,
    universe: Universe,
    /// The facts that are established.
    earlier: &'a [Fact],
    meter: &'a Meter,
}

fn require(condition: bool, fault: impl FnOnce() -> String) -> Result<()> {
    if condition {
        Ok(())
    } else {
        Err(Error::bad_proof(fault()))
    }
}

impl Proof {
    /// Replays this proof and those of its lemmas.
    pub(crate) fn check_with_lemmas(&self, meter: &Meter) -> Result<()> {
        self.with_lemmas()
            .into_iter()
            .try_for_each(|proof| proof.check(meter))
    }

    /// Replays this proof, taking its lemmas as proved.
    pub(super) fn check(&self, meter: &Meter) -> Result<()> {
        let mut checker = Checker {
            proof: self,
            universe: self.universe(),
            earlier: &[],
            meter,
        };
        for term in self.claim.all_terms() {
            checker.term(term)?;
        }
        for cited in &self.laws {
            let name = &cited.law.name;
            require(
                cited
                    .proof()
                    .is_none_or(|lemma| lemma.claim == cited.law.claim),
                || format!("the lemma `{name}` is not what its proof shows"),
            )?;
            require(cited.applies_in(&checker.universe), || {
                format!("`{name}` is not about this proof's alphabets")
            })?;
        }
        if self.claim.has_parts() || !self.parts.is_empty() {
            let wanted = self.claim.parts();
            let universe = &checker.universe;
            let shows = |(part, wanted): (&Self, &Claim)| {
                part.claim == *wanted && universe.is_covered_by(wanted, part.alphabet())
            };
            let is_complete = self.claim.has_parts()
                && self.facts.is_empty()
                && self.parts.len() == wanted.len()
                && self.parts().zip(&wanted).all(shows);
            return require(is_complete, || {
                "its lemmas are not the parts of its claim".into()
            });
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
    fn term(&self, term: &Term) -> Result<()> {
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
        for term in statement.terms.iter() {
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

    fn given(&self, facts: &[usize]) -> Result<Vec<&Statement>> {
        let earlier = |&fact: &usize| {
            self.earlier
                .get(fact)
                .map(|fact| &fact.statement)
                .ok_or_else(|| Error::bad_proof(format!("fact {fact} does not come earlier")))
        };
        facts.iter().map(earlier).collect()
    }

    fn reason(&self, reason: &Reason, statement: &Statement) -> Result<()> {
        match reason {
            Reason::Law { law, given } => {
                let law = &self
                    .proof
                    .laws
                    .get(*law)
                    .ok_or_else(|| Error::bad_proof("it cites no law"))?
                    .law;
                let given = self.given(given)?;
                let is_instance = |conclusion: Statement| {
                    let mut bindings = Bindings::new();
                    given.len() == law.claim.conditions.len()
                        && matches_statement(&conclusion, statement, &mut bindings)
                        && law
                            .claim
                            .conditions
                            .iter()
                            .zip(&given)
                            .all(|(condition, fact)| {
                                matches_statement(condition, fact, &mut bindings)
                            })
                };
                require(
                    consequences(&law.claim.goal, statement.predicate).any(is_instance),
                    || {
                        format!(
                            "`{statement}` with the facts given is no instance of `{}`: `{}`",
                            law.name, law.claim
                        )
                    },
                )
            }
            Reason::Hypothesis => {
                let mut known = self
                    .proof
                    .claim
                    .conditions
                    .iter()
                    .flat_map(|condition| consequences(condition, statement.predicate));
                require(known.any(|hypothesis| hypothesis == *statement), || {
                    format!("`{statement}` is no hypothesis")
                })
            }
            Reason::Reordering => require(
                statement.predicate.is_relation()
                    && is_reordering(&statement.terms[0], &statement.terms[1]),
                || format!("`{statement}` is no reordering"),
            ),
            Reason::Evaluation => {
                require(self.universe.decides(statement), || {
                    format!("`{statement}` has no one value")
                })?;
                require(statement.is_true(&self.universe.atoms, self.meter)?, || {
                    format!("`{statement}` evaluates to false")
                })
            }
            Reason::Substitution { given } => {
                let given = self.given(given)?;
                let is_equal = |(new, old): (&Term, &Term)| {
                    new == old || given.contains(&&Statement::relating(new, Predicate::Equal, old))
                };
                let follows = |known: &&Statement| {
                    known.predicate == statement.predicate
                        && statement.terms.iter().zip(&known.terms).all(is_equal)
                };
                require(given.first().is_some_and(follows), || {
                    format!("`{statement}` does not follow by putting equals for equals")
                })
            }
            Reason::Exhaustion => self.exhaustion(statement),
            Reason::Fact { given } => {
                let says_so = |known: &&Statement| {
                    consequences(known, statement.predicate).any(|said| said == *statement)
                };
                require(self.given(given)?.first().is_some_and(says_so), || {
                    format!("the given fact is not `{statement}`")
                })
            }
            Reason::Halves { given } => require(
                self.given(given)?.into_iter().eq(&statement.halves()),
                || format!("the given facts are not the two directions of `{statement}`"),
            ),
            Reason::Definitions { given, certificate } => {
                for term in certificate.programs.iter() {
                    self.term(term)?;
                }
                let assumptions: Vec<Statement> = self.given(given)?.into_iter().cloned().collect();
                certificate.check(
                    Sequent {
                        universe: &self.universe,
                        assumptions: &assumptions,
                        goal: statement,
                    },
                    self.meter,
                )
            }
            Reason::Contraposition { given, case } => {
                let given = self.given(given)?;
                let supposed = statement.denied();
                let is_granted = |condition: &Statement| {
                    given.contains(&condition) || supposed.as_ref() == Some(condition)
                };
                let contradicts = given
                    .first()
                    .and_then(|known| known.denied())
                    .is_some_and(|denied| denied == case.claim.goal);
                let is_sound = supposed.is_some()
                    && contradicts
                    && case.claim.conditions.iter().all(is_granted)
                    && self.universe.is_covered_by(&case.claim, case.alphabet());
                require(is_sound, || {
                    format!(
                        "its lemma does not lead from the denial of `{statement}` to a contradiction"
                    )
                })
            }
            Reason::Induction {
                given,
                induction,
                cases,
            } => {
                let given: Vec<Statement> = self.given(given)?.into_iter().cloned().collect();
                for term in induction.fixed_points.values() {
                    self.term(term)?;
                }
                let shows = |(case, wanted): (&Arc<Proof>, Claim)| {
                    case.claim.goal == wanted.goal
                        && case
                            .claim
                            .conditions
                            .iter()
                            .all(|condition| wanted.conditions.contains(condition))
                        && self.universe.is_covered_by(&case.claim, case.alphabet())
                };
                let is_complete = induction
                    .cases(statement, &given)
                    .is_some_and(|wanted| cases.iter().zip(wanted).all(shows));
                require(is_complete, || {
                    format!(
                        "its lemmas are not the start and the step of an induction for `{statement}`"
                    )
                })
            }
        }
    }

    fn exhaustion(&self, statement: &Statement) -> Result<()> {
        require(self.universe.is_fixed, || {
            "checking all programs proves nothing unless the alphabet is fixed".into()
        })?;
        let claim = self.proof.claim.with_goal(statement.clone());
        let mut refuter = Refuter::new(&claim, &self.universe, self.meter);
        if let Some(counterexample) = refuter.exhaust(0, Duration::MAX)? {
            return Err(Error::bad_proof(format!("it is false: {counterexample}")));
        }
        if !refuter.is_exhausted() {
            self.meter.check("verify")?;
        }
        require(refuter.is_exhausted(), || {
            "the alphabet is too large to check all programs".into()
        })
    }
}

/// What a statement says in terms of `predicate`: itself or weakened, and turned round if it is symmetric.
fn consequences(known: &Statement, predicate: Predicate) -> impl Iterator<Item = Statement> {
    let weakened = known.predicate.implies(predicate).then(|| Statement {
        predicate,
        terms: known.terms.clone(),
    });
    let turned = weakened
        .as_ref()
        .filter(|_| known.predicate.is_symmetric())
        .map(Statement::reversed);
    weakened.into_iter().chain(turned)
}

fn matches_statement(pattern: &Statement, instance: &Statement, bindings: &mut Bindings) -> bool {
    pattern.predicate == instance.predicate
        && pattern
            .terms
            .iter()
            .zip(&instance.terms)
            .all(|(pattern, term)| pattern.matches(term, bindings))
}
