//! Proofs as data, and their checker. Nothing here knows of egg.

mod builder;
mod check;
mod json;
mod reorder;
mod show;

use std::sync::Arc;

pub(crate) use builder::{Builder, Rewrite};
pub(crate) use reorder::{is_reordering, reordered};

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
    claim: Claim,
    alphabet: Option<Alphabet>,
    laws: Vec<Citation>,
    /// Each may use those before it. The last is the claim's statement.
    facts: Vec<Fact>,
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
    Chain(Vec<Step>),
}

#[derive(Clone, Debug)]
struct Step {
    relation: Predicate,
    /// The whole term after the step.
    term: Term,
    /// The argument positions that lead to the subterm which changes.
    path: Vec<u8>,
    reason: Reason,
}

/// Why a statement holds. Numbers are positions among the proof's laws and facts.
#[derive(Clone, Debug, PartialEq, Eq)]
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
}

impl Proof {
    /// What is proved.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// The alphabet, if the proof is for that one only and not for all that hold the claim's atoms.
    pub fn alphabet(&self) -> Option<&Alphabet> {
        self.alphabet.as_ref()
    }

    /// Whether the proof is a check of all programs over its alphabet.
    pub fn is_exhaustive(&self) -> bool {
        self.facts.iter().any(|fact| matches!(fact.argument, Argument::Direct(Reason::Exhaustion)))
    }

    /// The users' laws that the proof leans on, its lemmas included. They were audited, not proved.
    pub fn assumptions(&self) -> Vec<&Law> {
        let mut laws: Vec<&Law> = self
            .citations()
            .filter(|cited| matches!(cited.standing, Standing::Assumed))
            .map(|cited| &cited.law)
            .collect();
        laws.sort_by_key(|law| (&law.name, &law.claim));
        laws.dedup();
        laws
    }

    /// The laws that this proof and its lemmas cite.
    pub(crate) fn citations(&self) -> impl Iterator<Item = &Citation> {
        self.with_lemmas().into_iter().flat_map(|proof| &proof.laws)
    }

    /// This proof and, once each, those of the lemmas that it rests on, each after those that it needs.
    fn with_lemmas(&self) -> Vec<&Self> {
        let (mut order, mut seen, mut waiting) = (Vec::new(), rustc_hash::FxHashSet::default(), vec![(self, false)]);
        while let Some((proof, is_expanded)) = waiting.pop() {
            if is_expanded {
                order.push(proof);
            } else if seen.insert(std::ptr::from_ref(proof)) {
                waiting.push((proof, true));
                waiting.extend(proof.laws.iter().filter_map(Citation::proof).map(|lemma| (lemma, false)));
            }
        }
        order
    }

    fn universe(&self) -> Universe {
        match &self.alphabet {
            Some(atoms) => Universe { atoms: atoms.clone(), is_fixed: true },
            None => Universe::around(self.claim.all_terms()),
        }
    }
}

impl Citation {
    fn proof(&self) -> Option<&Proof> {
        if let Standing::Lemma(proof) = &self.standing { Some(proof) } else { None }
    }

    /// Whether the law is known to hold on every alphabet of the universe.
    pub fn applies_in(&self, universe: &Universe) -> bool {
        match self.proof().and_then(Proof::alphabet) {
            Some(own) => universe.fixed() == Some(own),
            None => universe.atoms.includes(&Universe::around(self.law.claim.all_terms()).atoms),
        }
    }
}
