//! The words for why a step holds.

use super::{Numbers, Page};
use crate::checker::{Link, Proof, Reason, Standing};
use crate::scheme::{Statement, Term};

impl Proof {
    pub(in crate::proof) fn reason_in_words(&self, reason: &Reason, numbers: &Numbers) -> String {
        let words = match reason {
            Reason::Law { law, .. } => {
                let cited = &self.laws[*law];
                let note = match cited.standing {
                    Standing::BuiltIn if cited.law.is_axiom() => " (axiom)",
                    Standing::BuiltIn => "",
                    Standing::Assumed => " (assumed)",
                    Standing::Lemma(_) if cited.is_written_out() => "",
                    Standing::Lemma(_) => " (lemma)",
                };
                &format!("{}{note}", cited.law.name)
            }
            Reason::Hypothesis => "hypothesis",
            Reason::Reordering => "reordering",
            Reason::Evaluation => "evaluation",
            Reason::Substitution { .. } => "equals for equals",
            Reason::Exhaustion => "checked for all programs over this alphabet",
            Reason::Fact { .. } => "as shown",
            Reason::Halves { .. } => "both ways",
            Reason::Definitions { certificate, .. } if certificate.uses_goal() => {
                "from the definitions"
            }
            Reason::Definitions { .. } => "the conditions contradict each other",
            Reason::Induction { .. } => "induction",
            Reason::Contraposition { .. } => "contraposition",
        };
        let cited = reason.given().iter().filter_map(|fact| numbers.get(fact));
        let cited: Vec<String> = cited.map(|number| format!("({number})")).collect();
        if cited.is_empty() {
            words.to_owned()
        } else {
            format!("{words}, by {}", cited.join(", "))
        }
    }

    pub(in crate::proof) fn step_in_words(&self, step: &Link, numbers: &Numbers) -> String {
        self.reason_in_words(&step.reason, numbers) + step.context_in_words()
    }

    /// The reason as the page gives it. A condition of a case is called by what it is in the proof round it.
    pub(super) fn reason_on_page(
        &self,
        reason: &Reason,
        statement: &Statement,
        numbers: &Numbers,
        page: &Page,
    ) -> Option<String> {
        if self.only_unfolds(reason, statement) {
            return Some("from the definitions".to_owned());
        }
        if reason
            .given()
            .iter()
            .any(|&fact| self.only_shows_a_sort(fact))
        {
            return Some(self.reason_in_words(reason, numbers) + ", with the sorts of the parts");
        }
        if !matches!(reason, Reason::Hypothesis) {
            return None;
        }
        let says_so = |(known, _): &&(Statement, String)| {
            known.predicate.implies(statement.predicate)
                && (known.terms == statement.terms
                    || known.predicate.is_symmetric() && known.reversed().terms == statement.terms)
        };
        page.granted
            .iter()
            .find(says_so)
            .map(|(_, label)| label.clone())
    }

    pub(super) fn step_on_page(
        &self,
        before: &Term,
        step: &Link,
        numbers: &Numbers,
        page: &Page,
    ) -> String {
        let sides = before.at(&step.path).zip(step.term.at(&step.path));
        let own = sides.and_then(|(from, to)| {
            self.reason_on_page(
                &step.reason,
                &Statement::relating(from, step.relation, to),
                numbers,
                page,
            )
        });
        own.map_or_else(
            || self.step_in_words(step, numbers),
            |words| words + step.context_in_words(),
        )
    }

    /// What to call each of these facts inside a case.
    pub(super) fn granted(&self, facts: &[usize], numbers: &Numbers) -> Vec<(Statement, String)> {
        let label = |fact| {
            numbers.get(fact).map_or_else(
                || "the sorts of the parts".to_owned(),
                |number| format!("by ({number})"),
            )
        };
        facts
            .iter()
            .map(|fact| (self.facts[*fact].statement.clone(), label(fact)))
            .collect()
    }
}
