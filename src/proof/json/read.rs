//! Reading a saved proof back. Nothing here judges whether it is right.

use std::sync::Arc;

use super::{
    FORMAT, File, Header, SavedFact, SavedLaw, SavedProof, SavedReason, SavedStanding, SavedStep,
    VERSION,
};
use crate::checker::{
    Argument, Certificate, Citation, Fact, Induction, Link, Proof, Reason, Sequent, Standing,
};
use crate::error::{Error, ErrorKind, Result};
use crate::laws::Law;
use crate::operator::Predicate;
use crate::scheme::{Scope, Statement};

/// Gives a certificate for the sequent, with the help of one that was written for an earlier reading.
pub(crate) type Renewal<'a> = &'a dyn Fn(Sequent, &Certificate) -> Result<Certificate>;

impl Proof {
    /// Reads a saved proof. Nothing in it has been checked.
    pub(crate) fn from_json(text: &str, renew: Renewal) -> Result<Self> {
        /// Lemmas and definitions can each rest on the one before, and the stack must hold such a chain.
        const MAX_LEMMAS: usize = 1000;
        let malformed =
            |error: serde_json::Error| Error::syntax(format!("this is not a saved proof: {error}"));
        let Header { format, version } = serde_json::from_str(text).map_err(malformed)?;
        if format != FORMAT || !(1..=VERSION).contains(&version) {
            return Err(Error::unsupported(format!(
                "this release reads versions 1 to {VERSION} of `{FORMAT}`, not version {version} of `{format}`"
            )));
        }
        let file: File = serde_json::from_str(text).map_err(malformed)?;
        if file.lemmas.len() > MAX_LEMMAS {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("a proof can rest on at most {MAX_LEMMAS} lemmas"),
            ));
        }
        if file.definitions.len() > MAX_LEMMAS {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("a proof can have at most {MAX_LEMMAS} definitions"),
            ));
        }
        let mut lemmas = Vec::new();
        let mut scope = Scope::without_prelude();
        for text in &file.definitions {
            let earlier = scope.definitions().count();
            let defined = scope
                .define_operator(text)
                .map_err(|error| Error::bad_proof(format!("`{text}`: {}", error.message())))?;
            if scope.definitions().count() == earlier {
                return Err(Error::bad_proof(format!(
                    "`{}` is defined twice",
                    defined.name()
                )));
            }
        }
        for lemma in file.lemmas {
            lemmas.push(Arc::new(lemma.read(&lemmas, &scope, renew)?));
        }
        file.proof.read(&lemmas, &scope, renew)
    }

    /// Gives a fact that is proved from the definitions a new certificate.
    fn renew(&mut self, fact: usize, renew: Renewal) -> Result<()> {
        let universe = self.universe();
        let (earlier, rest) = self.facts.split_at_mut(fact);
        let Fact {
            statement,
            argument: Argument::Direct(Reason::Definitions { given, certificate }),
        } = &mut rest[0]
        else {
            return Ok(());
        };
        let assumption = |&number: &usize| {
            let known = earlier.get(number).map(|own| own.statement.clone());
            known.ok_or_else(|| Error::bad_proof(format!("fact {number} does not come earlier")))
        };
        let assumptions: Vec<Statement> = given.iter().map(assumption).collect::<Result<_>>()?;
        let sequent = Sequent {
            universe: &universe,
            assumptions: &assumptions,
            goal: statement,
        };
        *certificate = Arc::new(renew(sequent, certificate)?);
        Ok(())
    }
}

fn read_statement(text: &str, scope: &Scope) -> Result<Statement> {
    let claim = scope.claim(text)?;
    if !claim.conditions.is_empty() || claim.has_parts() {
        return Err(Error::bad_proof(format!(
            "the fact `{claim}` is more than one statement"
        )));
    }
    Ok(claim.goal)
}

fn read_reason(
    reason: SavedReason,
    laws: &[Citation],
    lemmas: &[Arc<Proof>],
    scope: &Scope,
) -> Result<Reason> {
    Ok(match reason {
        SavedReason::Chain { .. } => return Err(Error::bad_proof("a step cannot be a chain")),
        SavedReason::Law { law, given } => {
            let position = laws.iter().position(|cited| cited.law.name == law);
            Reason::Law {
                law: position.ok_or_else(|| {
                    Error::bad_proof(format!("`{law}` is not among the proof's laws"))
                })?,
                given,
            }
        }
        SavedReason::Hypothesis => Reason::Hypothesis,
        SavedReason::Reordering => Reason::Reordering,
        SavedReason::Evaluation => Reason::Evaluation,
        SavedReason::Substitution { given } => Reason::Substitution { given },
        SavedReason::Exhaustion => Reason::Exhaustion,
        SavedReason::Fact { given } => Reason::Fact { given },
        SavedReason::Halves { given } => Reason::Halves { given },
        SavedReason::Definitions { given, certificate } if certificate.is_pointwise() => {
            Reason::Definitions {
                given,
                certificate: Arc::new(certificate.read_without_the_reading(scope)?),
            }
        }
        SavedReason::Definitions { given, certificate } => Reason::Definitions {
            given,
            certificate: Arc::new(certificate.read(scope)?),
        },
        SavedReason::Contraposition { given, lemma } => Reason::Contraposition {
            given,
            case: earlier(lemmas, lemma)?,
        },
        SavedReason::Induction {
            given,
            invariant,
            fixed_points,
            start,
            step,
        } => {
            let fixed_points = fixed_points
                .iter()
                .map(|(name, term)| Ok((name.as_str().into(), scope.term(term)?)));
            let induction = Induction {
                invariant: read_statement(&invariant, scope)?,
                fixed_points: fixed_points.collect::<Result<_>>()?,
            };
            Reason::Induction {
                given,
                induction: Arc::new(induction),
                cases: [earlier(lemmas, start)?, earlier(lemmas, step)?],
            }
        }
    })
}

fn earlier(lemmas: &[Arc<Proof>], lemma: usize) -> Result<Arc<Proof>> {
    lemmas
        .get(lemma)
        .cloned()
        .ok_or_else(|| Error::bad_proof(format!("lemma {lemma} does not come earlier")))
}

impl SavedStep {
    fn read(self, laws: &[Citation], lemmas: &[Arc<Proof>], scope: &Scope) -> Result<Link> {
        let relation = Predicate::named(&self.relation)
            .ok_or_else(|| Error::bad_proof(format!("`{}` is no relation", self.relation)))?;
        Ok(Link {
            relation,
            term: scope.term(&self.term)?,
            path: self.at,
            reason: read_reason(self.reason, laws, lemmas, scope)?,
        })
    }
}

impl SavedFact {
    fn read(self, laws: &[Citation], lemmas: &[Arc<Proof>], scope: &Scope) -> Result<Fact> {
        let statement = read_statement(&self.statement, scope)?;
        let argument = match self.reason {
            SavedReason::Chain { steps } => Argument::Chain(
                steps
                    .into_iter()
                    .map(|step| step.read(laws, lemmas, scope))
                    .collect::<Result<_>>()?,
            ),
            direct => Argument::Direct(read_reason(direct, laws, lemmas, scope)?),
        };
        Ok(Fact {
            statement,
            argument,
        })
    }
}

impl SavedProof {
    fn read(self, lemmas: &[Arc<Proof>], scope: &Scope, renew: Renewal) -> Result<Proof> {
        let is_outdated = |fact: &SavedFact| matches!(&fact.reason, SavedReason::Definitions { certificate, .. } if certificate.is_pointwise());
        let outdated: Vec<usize> = (0..self.facts.len())
            .filter(|&fact| is_outdated(&self.facts[fact]))
            .collect();
        let mut proof = self.read_as_it_is(lemmas, scope)?;
        for fact in outdated {
            proof.renew(fact, renew)?;
        }
        Ok(proof)
    }

    fn read_as_it_is(self, lemmas: &[Arc<Proof>], scope: &Scope) -> Result<Proof> {
        let cite = |saved: SavedLaw| {
            let standing = match saved.standing {
                SavedStanding::BuiltIn => Standing::BuiltIn,
                SavedStanding::Assumed => Standing::Assumed,
                SavedStanding::Lemma { lemma } => Standing::Lemma(earlier(lemmas, lemma)?),
            };
            Ok(Citation {
                law: Law::new(&saved.name, scope.claim(&saved.claim)?, "saved")?,
                standing,
            })
        };
        let laws = self
            .laws
            .into_iter()
            .map(cite)
            .collect::<Result<Vec<_>>>()?;
        Ok(Proof {
            claim: scope.claim(&self.claim)?,
            alphabet: self
                .alphabet
                .map(|atoms| atoms.join(", ").parse())
                .transpose()?,
            facts: self
                .facts
                .into_iter()
                .map(|fact| fact.read(&laws, lemmas, scope))
                .collect::<Result<_>>()?,
            parts: self
                .parts
                .into_iter()
                .map(|part| earlier(lemmas, part))
                .collect::<Result<_>>()?,
            laws,
        })
    }
}
