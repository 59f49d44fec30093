//! Making the draft of a definition, with its text in a canonical spelling.

use super::claim::Statement;
use super::locality;
use super::notation::{Notation, Typeset};
use super::term::Term;
use crate::operator::{Draft, Meaning, Predicate, Scheme};

/// `text` is that of a formula. Any other meaning is spelt out from its terms.
pub(super) fn draft(
    name: String,
    parameters: Vec<String>,
    meaning: Meaning,
    is_predicate: bool,
    text: Option<String>,
) -> Draft {
    let text = text
        .or_else(|| in_words(&meaning, &parameters, Notation::Ascii))
        .unwrap_or_default();
    let reach = locality::reach_of(&meaning, parameters.len(), is_predicate);
    Draft {
        name,
        parameters,
        text,
        latex: None,
        meaning,
        is_predicate,
        reach,
    }
}

/// What follows the parameters. `None` for a formula, whose text is kept as it was read.
pub(super) fn in_words(
    meaning: &Meaning,
    parameters: &[String],
    notation: Notation,
) -> Option<String> {
    let result = ["X", "Y", "Z", "W"]
        .into_iter()
        .find(|name| parameters.iter().all(|taken| taken != name))?;
    let variables: Vec<Term> = parameters
        .iter()
        .map(String::as_str)
        .chain([result])
        .map(Term::named)
        .collect();
    let math = |text: String| {
        if notation == Notation::Latex {
            format!("${text}$")
        } else {
            text
        }
    };
    let term = |scheme: &Scheme| Term::of_scheme(scheme, &variables);
    let related = |predicate, scheme| {
        math(Statement::relating(&Term::named(result), predicate, &term(scheme)).typeset(notation))
    };
    Some(match meaning {
        Meaning::Formula(..) => return None,
        Meaning::Scheme(scheme) => format!("is {}", math(term(scheme).typeset(notation))),
        Meaning::FixedPoint {
            start,
            step: Scheme::Apply(_, bounded),
            is_least: false,
        } => {
            format!(
                "is the greatest {} with {}",
                related(Predicate::Subset, start),
                related(Predicate::Equal, &bounded[1])
            )
        }
        Meaning::FixedPoint { step, .. } => {
            format!(
                "is the least {} with {}",
                math(result.to_owned()),
                related(Predicate::Equal, step)
            )
        }
        Meaning::Statements(all) => {
            let each = all.iter().map(|(predicate, terms)| {
                math(Statement::new(*predicate, terms.iter().map(term)).typeset(notation))
            });
            format!("holds iff {}", each.collect::<Vec<_>>().join(" and "))
        }
    })
}
