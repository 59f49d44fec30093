//! Proofs as data, and their checker. Nothing here knows of egg.

mod basis;
mod brevity;
mod builder;
mod check;
mod induction;
mod json;
mod layout;
mod rename;
mod reorder;
mod show;
pub(crate) mod walk;

use std::sync::Arc;

pub(crate) use builder::{Builder, Rewrite};
pub(crate) use induction::Induction;
pub(crate) use reorder::{is_reordering, reordered};

use crate::certificate::{Certificate, Sequent};
use crate::error::Result;
use crate::laws::Law;
use crate::limits::Meter;
use crate::operator::Predicate;
use crate::program::Alphabet;
use crate::scheme::{Claim, Statement, Term, Universe};

/// A proof that the checker has replayed. It carries the laws that it uses.
///
/// ```
/// use hornlab::{Prover, Verdict};
///
/// let prover = Prover::default();
/// let Verdict::Proved(proof) = prover.prove(&"bcompl(bcompl(P)) | 0 = P".parse()?)? else { panic!() };
/// assert!(proof.to_string().contains("bcompl-twice"));
/// assert_eq!(prover.verify(&proof.to_json())?.claim(), proof.claim());
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proof {
    claim: Claim,
    alphabet: Option<Alphabet>,
    laws: Vec<Citation>,
    /// Each may use those before it. The last is the claim's statement.
    facts: Vec<Fact>,
    /// A claim with `and` or `iff` has a proof for each part, and no facts of its own.
    parts: Vec<Arc<Proof>>,
}

/// A law, and why it may be used.
#[derive(Clone, Debug)]
pub(crate) struct Citation {
    pub law: Law,
    pub standing: Standing,
}

#[derive(Clone, Debug)]
pub(crate) enum Standing {
    BuiltIn,
    Assumed,
    Lemma(Arc<Proof>),
}

#[derive(Clone, Debug)]
struct Fact {
    statement: Statement,
    argument: Argument,
}

#[derive(Clone, Debug)]
enum Argument {
    Direct(Reason),
    /// From the statement's left term to its right one.
    Chain(Vec<Link>),
}

#[derive(Clone, Debug)]
struct Link {
    relation: Predicate,
    /// The whole term after the step.
    term: Term,
    /// The argument positions that lead to the subterm which changes.
    path: Vec<u8>,
    reason: Reason,
}

/// Why a statement holds. Numbers are positions among the proof's laws and facts.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    /// An instance of a law, with a fact for each of its conditions.
    Law {
        law: usize,
        given: Vec<usize>,
    },
    Hypothesis,
    /// By associativity, commutativity and idempotence alone.
    Reordering,
    /// The terms are closed.
    Evaluation,
    /// An earlier fact says the same of equal terms. The other facts are those equations.
    Substitution {
        given: Vec<usize>,
    },
    /// No programs over the fixed alphabet break it.
    Exhaustion,
    /// The one given fact says so, or says more.
    Fact {
        given: Vec<usize>,
    },
    /// The given facts are its two directions.
    Halves {
        given: Vec<usize>,
    },
    /// From the definitions and the given facts.
    Definitions {
        given: Vec<usize>,
        certificate: Arc<Certificate>,
    },
    /// With proofs for the start and for the step, which may have the given facts as conditions.
    Induction {
        given: Vec<usize>,
        induction: Arc<Induction>,
        cases: [Arc<Proof>; 2],
    },
    /// For `s != t`. The first given fact is `u != v`, and the case proves `u = v` from `s = t` and the other given facts.
    Contraposition {
        given: Vec<usize>,
        case: Arc<Proof>,
    },
}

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
                    terms.extend(induction.fixed_points.values())
                }
                _ => {}
            }
        }
        terms
    }

    fn reasons(&self) -> impl Iterator<Item = &Reason> {
        let (direct, steps) = match &self.argument {
            Argument::Direct(reason) => (Some(reason), &[][..]),
            Argument::Chain(steps) => (None, &steps[..]),
        };
        direct
            .into_iter()
            .chain(steps.iter().map(|step| &step.reason))
    }
}

impl Reason {
    fn given(&self) -> &[usize] {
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

    /// For a claim with `and` or `iff`, the proofs of its [parts](Claim::parts). Any other proof has none.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = &Self> {
        self.parts.iter().map(|part| &**part)
    }

    /// What is proved.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// The alphabet, if the proof is for that one only and not for all that hold the claim's atoms.
    pub fn alphabet(&self) -> Option<&Alphabet> {
        self.alphabet.as_ref()
    }

    /// The first-order part of each step from the definitions, as SMT-LIB scripts that must all be unsatisfiable.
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

    pub(crate) fn universe(&self) -> Universe {
        match &self.alphabet {
            Some(atoms) => Universe {
                atoms: atoms.clone(),
                is_fixed: true,
            },
            None => Universe::around(self.claim.all_terms()),
        }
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

    pub fn is_derived(&self) -> bool {
        self.law.family() == DERIVED
    }

    fn proof(&self) -> Option<&Proof> {
        if let Standing::Lemma(proof) = &self.standing {
            Some(proof)
        } else {
            None
        }
    }

    /// Whether the law is known to hold on every alphabet of the universe.
    pub fn applies_in(&self, universe: &Universe) -> bool {
        universe.is_covered_by(&self.law.claim, self.proof().and_then(Proof::alphabet))
    }
}
