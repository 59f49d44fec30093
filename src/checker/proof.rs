//! A proof as data. Only `proof` puts one together, and it lets none out that the checker has not replayed.

use std::sync::Arc;

use super::{Certificate, Induction};
use crate::laws::Law;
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
    pub(crate) claim: Claim,
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) laws: Vec<Citation>,
    /// Each may use those before it. The last is the claim's statement.
    pub(crate) facts: Vec<Fact>,
    /// A claim with `and` or `iff` has a proof for each part, and no facts of its own.
    pub(crate) parts: Vec<Arc<Proof>>,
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

/// A statement that holds under the claim's conditions, and why.
#[derive(Clone, Debug)]
pub(crate) struct Fact {
    pub statement: Statement,
    pub argument: Argument,
}

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    Direct(Reason),
    /// From the statement's left term to its right one.
    Chain(Vec<Link>),
}

/// One step of a chain.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub relation: Predicate,
    /// The whole term after the step.
    pub term: Term,
    /// The argument positions that lead to the subterm which changes.
    pub path: Vec<u8>,
    pub reason: Reason,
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

impl Proof {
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

    pub(crate) fn universe(&self) -> Universe {
        match &self.alphabet {
            Some(atoms) => Universe {
                atoms: atoms.clone(),
                is_fixed: true,
            },
            None => Universe::around(self.claim.all_terms()),
        }
    }

    /// This proof and, once each, those of the lemmas that it rests on, each after those that it needs.
    pub(crate) fn with_lemmas(&self) -> Vec<&Self> {
        let mut order = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        // A proof waits twice: to have its lemmas listed, and then to be listed itself.
        let mut waiting = vec![(self, false)];
        while let Some((proof, has_its_lemmas)) = waiting.pop() {
            if has_its_lemmas {
                order.push(proof);
            } else if seen.insert(std::ptr::from_ref(proof)) {
                waiting.push((proof, true));
                waiting.extend(proof.own_lemmas().into_iter().map(|lemma| (lemma, false)));
            }
        }
        order
    }

    /// The proofs of the lemmas that it cites, of its cases, and of its parts.
    fn own_lemmas(&self) -> Vec<&Self> {
        let mut lemmas: Vec<&Self> = self.laws.iter().filter_map(Citation::proof).collect();
        for reason in self.facts.iter().flat_map(Fact::reasons) {
            match reason {
                Reason::Induction {
                    cases: [start, step],
                    ..
                } => lemmas.extend([&**start, &**step]),
                Reason::Contraposition { case, .. } => lemmas.push(case),
                _ => {}
            }
        }
        lemmas.extend(self.parts());
        lemmas
    }
}

impl Fact {
    pub fn reasons(&self) -> impl Iterator<Item = &Reason> {
        let (direct, steps) = match &self.argument {
            Argument::Direct(reason) => (Some(reason), &[][..]),
            Argument::Chain(steps) => (None, &steps[..]),
        };
        direct
            .into_iter()
            .chain(steps.iter().map(|step| &step.reason))
    }
}

impl Citation {
    pub fn proof(&self) -> Option<&Proof> {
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
