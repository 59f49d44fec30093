//! Proving, simplifying and verifying, and finding conditions and laws. [`Prover`] is the front of all these.
//!
//! A call first makes a *problem* of its claim (`setup`, `problem`), with `lemmas` about the definitions in it.
//!
//! - `prove` is the public call. `decide` lists the turns for a problem, `turns` takes them, and `tactics` has the ways to
//!   try for a proof: `by_laws`, `definitional` and `contraposition`. `parts` and `unfolding` make other problems first.
//!   The outcome is an `attempt`.
//! - `simplify` checks and wraps what the `simplifier` finds. That and `discover` enumerate terms in a `bank`.
//! - `when` finds a claim's conditions, and `explore` an operator's laws.
//! - `audit` tests a law, `derive_laws` proves the built-in ones, and `verify` replays a saved proof.
//! - `export` writes a claim for other provers, and `assertions` has the macros for users' tests.

mod assertions;

mod attempt;
mod audit;
mod bank;
mod by_laws;
mod contraposition;
mod decide;
mod definitional;
mod derive_laws;
mod discover;
mod explore;
mod export;
mod lemmas;
mod parts;
mod problem;
mod prove;
mod setup;
mod simplifier;
mod simplify;
mod tactics;
mod turns;
mod unfolding;
mod verdict;
mod verify;
mod when;

use std::sync::Arc;

pub use assertions::{check_assertion, check_assertion_with};
pub use attempt::{Attempt, Piece};
pub use audit::Audit;
pub use explore::Finding;
pub use simplify::Simplified;
pub use verdict::Verdict;
pub use when::Condition;

use crate::checker::{Citation, Proof, Standing};
use crate::error::{Error, ErrorKind, Result};
use crate::laws::Law;
use crate::limits::Limits;
use crate::program::Alphabet;

use crate::scheme::{Bindings, Claim, Scope, Statement};

/// Proves, refutes and simplifies, from the built-in laws and any that are added.
///
/// ```
/// use hornlab::{Prover, Verdict};
///
/// let prover = Prover::default();
/// assert!(matches!(prover.prove(&"P [|] P ~= P".parse()?)?, Verdict::Proved(_)));
/// let Verdict::Refuted(counterexample) = prover.prove(&"P [|] P = P".parse()?)? else { panic!() };
/// assert_eq!(counterexample.alphabet.len(), 2);
/// assert_eq!(prover.simplify(&"(P * 1) | facts(P)".parse()?)?.term.to_string(), "P");
/// # Ok::<(), hornlab::Error>(())
/// ```
///
/// # Errors of any claim
///
/// A claim that is false or too hard is no error, but a [`Verdict`]. Each call that takes a claim or a term can fail
/// with these [kinds](ErrorKind):
///
/// | Kind | When |
/// |---|---|
/// | `Invalid` | an atom is outside the fixed alphabet, or an argument is not known to be an interpretation and must be one |
/// | `Limit` | a term is too large or too deep, or the value of a closed one passes the size limit |
/// | `Stopped` | the time ran out, or the interrupt came, before the search could begin |
/// | `FalseLaw` | a law that was added turns out false when it is used |
#[derive(Clone, Debug, Default)]
pub struct Prover {
    alphabet: Option<Alphabet>,
    limits: Limits,
    hypotheses: Vec<Statement>,
    /// If only the first built-in laws may be used, and no added one: how many. The prelude's count as the last.
    usable: Option<usize>,
    /// Numbered after the built-in laws.
    added: Vec<Citation>,
    /// Gives the names for operators in errors, pictures and exports.
    scope: Arc<Scope>,
}

impl Prover {
    /// Fixes the alphabet, or with `None` lets each input decide: a closed one that mentions atoms is
    /// about exactly those, and any other about every alphabet that has its atoms.
    #[must_use]
    pub fn with_alphabet(mut self, alphabet: Option<Alphabet>) -> Self {
        self.alphabet = alphabet;
        self
    }

    /// Sets the limits for each later call.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Lets errors, pictures and exports call each operator by the name that it has in the scope. That matters only
    /// where one is [hidden](crate::Typeset::shown_in).
    #[must_use]
    pub fn with_names_of(mut self, scope: &Scope) -> Self {
        self.scope = Arc::new(scope.clone());
        self
    }

    /// Uses the definitions and the axioms, and no other law.
    #[must_use]
    pub fn without_laws(mut self) -> Self {
        self.usable = Some(Law::axioms());
        self
    }

    /// The same without hypotheses or a fixed alphabet, for finding laws.
    fn for_all_programs(&self) -> Self {
        Self {
            alphabet: None,
            hypotheses: Vec::new(),
            ..self.clone()
        }
    }

    /// Adds a statement to the conditions of everything that is proved or simplified from now on.
    ///
    /// # Errors
    /// `Invalid` if the statement has conditions of its own, or an `iff`.
    pub fn assume(&mut self, statement: &Claim) -> Result<()> {
        for condition in statement.as_conditions()? {
            // Errors that are found later must not point into the text that this was read from.
            self.hypotheses
                .push(condition.instantiate(&Bindings::new()));
        }
        Ok(())
    }

    /// Audits a law and adds it. A proof that uses it lists it among its [`Proof::assumptions`].
    ///
    /// # Errors
    /// `FalseLaw` if it has a counterexample, `Invalid` if its name is taken, and those of [`Prover::audit`].
    pub fn add_law(&mut self, law: &Law) -> Result<()> {
        self.require_unrefuted(law)?;
        if law.claim.has_parts() && law.claim.variables().is_empty() {
            // Such a part may name fewer atoms than the whole, and so be about more alphabets.
            for claim in law.claim.parts() {
                self.require_unrefuted(&Law {
                    claim,
                    ..law.clone()
                })?;
            }
        }
        let assumed = law
            .claim
            .parts()
            .into_iter()
            .map(|part| (part, Standing::Assumed));
        self.cite_parts(law, assumed.collect())
    }

    /// Makes what a proof shows usable as a law. A proof that uses it carries this proof with it.
    ///
    /// # Errors
    /// `Invalid` if the name is taken, or if the claim cannot serve as a law.
    pub fn add_lemma(&mut self, name: &str, proof: &Proof) -> Result<()> {
        let law = Law::new(name, proof.claim().clone(), "lemmas")?;
        let proofs = if proof.parts().len() > 0 {
            proof.parts().collect()
        } else {
            vec![proof]
        };
        let parts = proofs.into_iter().map(|part| {
            (
                part.claim().clone(),
                Standing::Lemma(Arc::new(part.clone())),
            )
        });
        self.cite_parts(
            &Law {
                source: "Proved as a lemma.".to_owned(),
                ..law
            },
            parts.collect(),
        )
    }

    /// Adds all the parts or none. If there are several, they are called `name.1`, `name.2` and so on.
    fn cite_parts(&mut self, law: &Law, parts: Vec<(Claim, Standing)>) -> Result<()> {
        let before = self.added.len();
        for (place, (claim, standing)) in parts.into_iter().enumerate() {
            let mut part = Law {
                claim,
                both_ways: true,
                ..law.clone()
            };
            if law.claim.has_parts() {
                part.name = format!("{}.{}", law.name, place + 1);
            }
            if let Err(error) = self.cite(part, standing) {
                self.added.truncate(before);
                return Err(error);
            }
        }
        Ok(())
    }

    fn cite(&mut self, law: Law, standing: Standing) -> Result<()> {
        if self.laws().any(|known| known.name == law.name) {
            return Err(Error::invalid(format!(
                "there is already a law called `{}`",
                law.name
            )));
        }
        self.added.push(Citation { law, standing });
        Ok(())
    }

    fn require_unrefuted(&self, law: &Law) -> Result<()> {
        let thorough = self.clone().with_limits(self.limits.at_least_default());
        match thorough.audit(law)? {
            Audit::Passed(_) => Ok(()),
            Audit::Refuted(counterexample) => Err(Error::new(
                ErrorKind::FalseLaw,
                format!("the law `{}` is false: {counterexample}", law.name),
            )),
        }
    }

    /// The built-in laws, then those that were added.
    pub fn laws(&self) -> impl Iterator<Item = &Law> {
        Law::built_in()
            .iter()
            .chain(self.added.iter().map(|cited| &cited.law))
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;
    use crate::proof::Builder;
    use crate::rewrite::Rulebook;

    internal_tests!(
        every_built_in_law_fires,
        a_false_law_that_got_past_the_audit_is_named_when_it_is_used
    );

    /// Each law has an e-graph to itself, with no other law to reach its conclusion by.
    fn every_built_in_law_fires() {
        let prover = Prover::default().with_limits(Limits::default().without_clock());
        let is_silent = |(number, law): &(usize, &Law)| {
            let problem = prover.problem(&law.claim).unwrap();
            let mut rulebook = Rulebook::default();
            rulebook.add(*number, law);
            let context = problem.context(&rulebook, &[]);
            let mut builder = Builder::default();
            let work = &problem.meter.work(2 * by_laws::QUICK);
            let goal =
                by_laws::fact_by_laws(&context, &law.claim.goal, work, &mut builder).unwrap();
            goal.is_none_or(|goal| problem.finish(builder, goal).is_err())
        };
        let silent: Vec<&str> = Law::built_in()
            .iter()
            .enumerate()
            .filter(is_silent)
            .map(|(_, law)| law.name())
            .collect();
        assert_eq!(silent, [""; 0]);
    }

    fn a_false_law_that_got_past_the_audit_is_named_when_it_is_used() {
        let mut prover = Prover::default().with_limits(Limits::default().without_clock());
        let law = Law::parse_all("wishful: P [|] P = P", "mine")
            .unwrap()
            .remove(0);
        prover.cite(law, Standing::Assumed).unwrap();
        let error = prover
            .simplify(&"star(Q [|] Q)".parse().unwrap())
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::FalseLaw);
        assert!(error.message().contains("`wishful`"), "{error}");
    }
}
