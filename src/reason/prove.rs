//! `prove`, and the picture of the e-graph that it works in.

use super::by_laws::QUICK;
use super::verdict::Verdict;
use super::{Attempt, Prover};
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::program::{Alphabet, Rules};
use crate::refute::{Counterexample, World};
use crate::rewrite::Engine;
use crate::scheme::{Claim, Statement, Term};

impl Prover {
    /// Proves or refutes a claim. If the limits allow neither, the verdict is [`Verdict::Unknown`].
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim).
    pub fn prove(&self, claim: &Claim) -> Result<Verdict> {
        self.prove_via(claim, &[])
    }

    /// Like [`Prover::prove`], with terms that the proof should pass through on its way from left to right.
    /// The claim's relation may be a defined one, if it is transitive.
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim). `Invalid` too if a waypoint is seen not to lie on that way, or
    /// if the claim is not one statement with two sides.
    pub fn prove_via(&self, claim: &Claim, waypoints: &[Term]) -> Result<Verdict> {
        Ok(self.attempt(claim, waypoints)?.verdict)
    }

    /// Like [`Prover::prove_via`]. If the verdict is unknown, it also says which pieces of the claim are proved and which are open.
    ///
    /// ```
    /// let claim = "closure(closure(P)) = closure(P)".parse()?;
    /// for piece in hornlab::Prover::default().attempt(&claim, &[])?.pieces {
    ///     println!("{}: {}", if piece.is_proved { "proved" } else { "open" }, piece.claim);
    /// }
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Prover::prove_via`].
    pub fn attempt(&self, claim: &Claim, waypoints: &[Term]) -> Result<Attempt> {
        let problem = self.problem(claim)?;
        if claim.has_parts() {
            if !waypoints.is_empty() {
                return Err(Error::invalid(
                    "waypoints need a claim of one statement, without `and` or `iff`",
                ));
            }
            return problem.decide_parts();
        }
        let mut attempt = problem.decide_via(waypoints)?;
        if let Verdict::Proved(proof) = &mut attempt.verdict
            && let Some(derivation) = self.derivation_in_place_of(proof, claim)
        {
            *proof = derivation;
        }
        Ok(attempt)
    }

    /// The verdict on a claim that is one of many.
    pub(super) fn decide_briefly(&self, claim: &Claim) -> Result<Verdict> {
        /// Nearly all that is proved at all is proved in a tenth of the time limit.
        const SHARES: usize = 10;
        let problem = self.problem(claim)?.shared_among(SHARES);
        problem.meter.report(|| format!("trying {claim}"));
        problem.decide()
    }

    /// For a claim with one variable and more atoms than SAT does well on: the counterexample that `guess` makes for
    /// the claim's own alphabet, if it is one.
    pub(crate) fn refuted_by_a_guess(
        &self,
        claim: &Claim,
        guess: impl FnOnce(&Claim, &Alphabet, &Meter) -> Option<Rules>,
    ) -> Result<Option<Counterexample>> {
        const EASY_FOR_SAT: usize = 4;
        let problem = self.problem(claim)?;
        let alphabet = &problem.universe.atoms;
        if problem.claim.variables().len() != 1 || alphabet.len() <= EASY_FOR_SAT {
            return Ok(None);
        }
        let Some(value) = guess(&problem.claim, alphabet, &problem.meter) else {
            return Ok(None);
        };
        let world = World {
            alphabet: alphabet.clone(),
            values: vec![value],
        };
        problem.refuter(&problem.claim).confirmed(world)
    }

    /// The e-graph in Graphviz's DOT, after one round of rewriting the terms.
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim). `Invalid` too if there are no terms.
    pub fn e_graph(&self, terms: &[Term]) -> Result<String> {
        let Some(sum) = Term::fold(Operator::Union, terms) else {
            return Err(Error::invalid("there is no term to draw"));
        };
        let problem = self.problem(&Statement::relating(&sum, Predicate::Equal, &sum).into())?;
        let terms = problem.admit_all(terms)?;
        let rulebook = problem.rulebook();
        let context = problem.context(&rulebook, &[]);
        let mut engine = Engine::new(&context);
        engine.saturate(&terms, 1, &problem.meter.work(QUICK))?;
        Ok(engine.draw(&terms, &self.scope))
    }
}
