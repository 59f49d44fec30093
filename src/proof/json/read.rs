//! Reading a saved proof back. Nothing here judges whether it is right.

use super::{FORMAT, File, Header, SavedReason, VERSION};
use crate::error::{Error, Result};
use crate::proof::{Citation, Induction, Proof, Reason};
use crate::scheme::{Scope, Statement};
use std::sync::Arc;

impl Proof {
    /// Reads a saved proof. Nothing in it has been checked.
    pub(crate) fn from_json(text: &str) -> Result<Self> {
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
                crate::error::ErrorKind::Limit,
                format!("a proof can rest on at most {MAX_LEMMAS} lemmas"),
            ));
        }
        if file.definitions.len() > MAX_LEMMAS {
            return Err(Error::new(
                crate::error::ErrorKind::Limit,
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
            lemmas.push(Arc::new(lemma.read(&lemmas, &scope)?));
        }
        file.proof.read(&lemmas, &scope)
    }
}

pub(super) fn read_statement(text: &str, scope: &Scope) -> Result<Statement> {
    let claim = scope.claim(text)?;
    if !claim.conditions.is_empty() || claim.has_parts() {
        return Err(Error::bad_proof(format!(
            "the fact `{claim}` is more than one statement"
        )));
    }
    Ok(claim.goal)
}

pub(super) fn read_reason(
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

pub(super) fn earlier(lemmas: &[Arc<Proof>], lemma: usize) -> Result<Arc<Proof>> {
    lemmas
        .get(lemma)
        .cloned()
        .ok_or_else(|| Error::bad_proof(format!("lemma {lemma} does not come earlier")))
}
