//! Proofs as data, and their checker. Nothing here knows of egg.

mod brevity;
mod builder;
mod check;
mod induction;
mod json;
mod layout;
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
use crate::operator::{Defined, Predicate};
use crate::program::Alphabet;
use crate::scheme::{Claim, Definition, Statement, Term, Universe};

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

    /// Whether the proof, or a lemma that it rests on, is a check of all programs over its alphabet.
    pub fn is_exhaustive(&self) -> bool {
        self.with_lemmas()
            .into_iter()
            .flat_map(|proof| &proof.facts)
            .flat_map(Fact::reasons)
            .any(|reason| matches!(reason, Reason::Exhaustion))
    }

    /// Whether the proof shows that the claim's conditions contradict each other, so that it holds of nothing.
    pub fn is_vacuous(&self) -> bool {
        let is_so_throughout = !self.parts.is_empty() && self.parts().all(Self::is_vacuous);
        is_so_throughout && self.claim.as_stated()[1].is_empty()
            || self
                .certificates()
                .any(|(.., certificate)| !certificate.uses_goal())
            || self
                .laws
                .iter()
                .filter(|cited| cited.is_written_out())
                .filter_map(Citation::proof)
                .any(Self::is_vacuous)
            || self.has_a_false_condition()
    }

    fn has_a_false_condition(&self) -> bool {
        let (universe, meter) = (
            self.universe(),
            crate::limits::Limits::default().without_clock().start(),
        );
        let is_false = |condition: &Statement| {
            universe.decides(condition) && condition.is_true(&universe.atoms, &meter) == Ok(false)
        };
        self.claim.conditions.iter().any(is_false)
    }

    /// Whether the proof does no more than cite a built-in law that is its claim.
    pub(crate) fn cited_as_itself(&self) -> Option<&Law> {
        let [
            cited @ Citation {
                standing: Standing::BuiltIn,
                law,
            },
        ] = &self.laws[..]
        else {
            return None;
        };
        let size = |claim: &Claim| {
            (
                claim.all_terms().map(Term::nodes).sum::<usize>(),
                claim.variables().len(),
                claim.goal.predicate,
            )
        };
        let steps = self
            .facts
            .iter()
            .flat_map(Fact::reasons)
            .filter(|reason| !matches!(reason, Reason::Hypothesis))
            .count();
        (steps == 1 && !cited.law.is_axiom() && size(&law.claim) == size(&self.claim))
            .then_some(law)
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

    /// The defined operators and predicates that the proof and its lemmas use, each after those that it names.
    pub fn definitions(&self) -> Vec<Definition> {
        let mut named = Vec::new();
        for proof in self.with_lemmas() {
            let claims = proof
                .laws
                .iter()
                .map(|cited| &cited.law.claim)
                .chain([&proof.claim]);
            named.extend(
                claims
                    .flat_map(Claim::definitions)
                    .map(|definition| definition.0),
            );
            for fact in &proof.facts {
                let terms = fact.terms().into_iter().flat_map(Term::subterms);
                named.extend(
                    fact.statement
                        .definitions()
                        .chain(terms.filter_map(|part| part.operator()?.defined())),
                );
            }
        }
        // Where two share a name, that of the claim comes last and keeps it.
        let own: Vec<Defined> = self
            .claim
            .definitions()
            .into_iter()
            .map(|definition| definition.0)
            .collect();
        named.sort_by_key(|defined| own.contains(defined));
        Defined::with_foundations(named)
            .into_iter()
            .map(Definition)
            .collect()
    }

    /// The laws that this proof and its lemmas cite.
    pub(crate) fn citations(&self) -> impl Iterator<Item = &Citation> {
        self.with_lemmas().into_iter().flat_map(|proof| &proof.laws)
    }

    /// This proof and, once each, those of the lemmas that it rests on, each after those that it needs.
    pub(crate) fn with_lemmas(&self) -> Vec<&Self> {
        let (mut order, mut seen, mut waiting) = (
            Vec::new(),
            rustc_hash::FxHashSet::default(),
            vec![(self, false)],
        );
        while let Some((proof, is_expanded)) = waiting.pop() {
            if is_expanded {
                order.push(proof);
            } else if seen.insert(std::ptr::from_ref(proof)) {
                waiting.push((proof, true));
                let cases = proof
                    .facts
                    .iter()
                    .flat_map(Fact::reasons)
                    .flat_map(|reason| match reason {
                        Reason::Induction { cases, .. } => &cases[..],
                        Reason::Contraposition { case, .. } => std::slice::from_ref(case),
                        _ => &[],
                    });
                let lemmas = proof
                    .laws
                    .iter()
                    .filter_map(Citation::proof)
                    .chain(cases.map(|case| &**case))
                    .chain(proof.parts());
                waiting.extend(lemmas.map(|lemma| (lemma, false)));
            }
        }
        order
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
