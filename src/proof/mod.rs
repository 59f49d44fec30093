//! All that is done with a proof, apart from checking it. Nothing here knows of egg.
//!
//! - `builder` puts a proof together from a search's steps, and has it checked (`check`).
//! - `basis` says what a proof rests on, and `walk` lets a caller go through its facts.
//! - `show` prints it. `brevity` decides what is left to the reader, and `layout` sets the rows.
//! - `json` saves and reads it, and `smtlib` writes its certificates for another solver. `rename` gives its operators
//!   distinct names for all these.

mod basis;
mod brevity;
mod builder;
mod check;

mod json;
mod layout;
mod rename;

mod show;
pub(crate) mod smtlib;
pub(crate) mod walk;

use std::sync::Arc;

pub(crate) use builder::{Builder, LocalStep};
pub use show::Series;

use crate::checker::{Argument, Certificate, Citation, Fact, Proof, Reason, Sequent, Standing};
use crate::error::Result;
use crate::laws::Law;
use crate::limits::Meter;

use crate::scheme::{Claim, Statement, Term, Universe};

impl Fact {
    /// The terms that its argument brings in.
    fn terms(&self) -> Vec<&Term> {
        let mut terms: Vec<&Term> = if let Argument::Chain(steps) = &self.argument {
            steps.iter().map(|step| &step.term).collect()
        } else {
            Vec::new()
        };
        for reason in self.reasons() {
            match reason {
                Reason::Definitions { certificate, .. } => terms.extend(&certificate.programs),
                Reason::Induction { induction, .. } => {
                    terms.extend(induction.fixed_points.values());
                }
                _ => {}
            }
        }
        terms
    }
}

impl Reason {
    pub(crate) fn given(&self) -> &[usize] {
        match self {
            Self::Law { given, .. }
            | Self::Substitution { given }
            | Self::Fact { given }
            | Self::Halves { given }
            | Self::Definitions { given, .. }
            | Self::Induction { given, .. }
            | Self::Contraposition { given, .. } => given,
            _ => &[],
        }
    }

    fn given_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Law { given, .. }
            | Self::Substitution { given }
            | Self::Fact { given }
            | Self::Halves { given }
            | Self::Definitions { given, .. }
            | Self::Induction { given, .. }
            | Self::Contraposition { given, .. } => given,
            _ => &mut [],
        }
    }
}

impl Proof {
    /// The checked proof of a claim with parts.
    pub(crate) fn joining(
        claim: Claim,
        universe: &Universe,
        parts: Vec<Self>,
        meter: &Meter,
    ) -> Result<Self> {
        let parts = parts.into_iter().map(Arc::new).collect();
        let proof = Self {
            claim,
            alphabet: universe.fixed().cloned(),
            laws: Vec::new(),
            facts: Vec::new(),
            parts,
        };
        proof.check(meter).map(|()| proof)
    }

    /// The first-order part of each step from the definitions, as SMT-LIB scripts that must all be unsatisfiable.
    ///
    /// # Errors
    /// `BadProof` if a certificate is malformed, which none is that a [`Prover`](crate::Prover) gave.
    pub fn to_smtlib(&self) -> Result<String> {
        let mut scripts = String::new();
        for proof in self.with_lemmas() {
            for (goal, assumptions, certificate) in proof.certificates() {
                scripts += &certificate.to_smtlib(Sequent {
                    universe: &proof.universe(),
                    assumptions: &assumptions,
                    goal,
                })?;
            }
        }
        Ok(scripts)
    }

    /// Each fact that is proved from the definitions, with the statements that it is given.
    pub(crate) fn certificates(
        &self,
    ) -> impl Iterator<Item = (&Statement, Vec<Statement>, &Certificate)> {
        self.facts.iter().filter_map(|fact| match &fact.argument {
            Argument::Direct(Reason::Definitions { given, certificate }) => {
                Some((&fact.statement, self.statements(given), &**certificate))
            }
            _ => None,
        })
    }

    fn statements(&self, facts: &[usize]) -> Vec<Statement> {
        facts
            .iter()
            .map(|&fact| self.facts[fact].statement.clone())
            .collect()
    }

    /// The same proof of a claim with only the conditions that it uses.
    pub(crate) fn without_idle_conditions(mut self, meter: &Meter) -> Self {
        for place in (0..self.claim.conditions.len()).rev() {
            let condition = self.claim.conditions.remove(place);
            if self.check(meter).is_err() {
                self.claim.conditions.insert(place, condition);
            }
        }
        self
    }
}

/// The family of the lemmas that the prover made up and proved on its way.
const DERIVED: &str = "derived";
const WRITTEN_OUT: &str = "written-out";

impl Citation {
    pub fn derived(name: &str, proof: Arc<Proof>) -> Self {
        let law = Law {
            name: name.to_owned(),
            claim: proof.claim.clone(),
            source: String::new(),
            family: DERIVED.into(),
            both_ways: false,
        };
        Self {
            law,
            standing: Standing::Lemma(proof),
        }
    }

    /// The lemma that is a claim with its defined operators written out. Its proof is shown where it is used.
    pub fn written_out(proof: Arc<Proof>) -> Self {
        Self::derived(WRITTEN_OUT, proof)
    }

    fn is_written_out(&self) -> bool {
        self.proof().is_some() && self.law.name.trim_end_matches('\'') == WRITTEN_OUT
    }

    /// Whether it is a lemma or a law that the user added.
    pub fn is_the_users(&self) -> bool {
        !self.is_derived() && !matches!(self.standing, Standing::BuiltIn)
    }

    pub fn is_derived(&self) -> bool {
        self.law.family() == DERIVED
    }
}
