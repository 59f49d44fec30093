//! A fact that is proved by cuts, as running text.

use super::{Numbers, Page};
use crate::checker::{Argument, Certificate, Proof, Reason, Sequent};
use crate::logic::{Logic, gives_a_sort};
use crate::proof::layout::ProofRow;
use crate::scheme::{Names, Notation, Statement};
use crate::sketch::{Half, Sentence, narrate};

/// Sentences share a line up to so many letters.
const LONGEST_LINE: usize = 110;

impl Proof {
    /// If the fact is proved by cuts, or both its directions are: each such statement, what it is given, and its certificate.
    pub(crate) fn halves_by_cuts(
        &self,
        fact: usize,
    ) -> Option<Vec<(&Statement, &[usize], &Certificate)>> {
        let statement = &self.facts[fact].statement;
        match &self.facts[fact].argument {
            Argument::Direct(Reason::Definitions { given, certificate })
                if certificate.has_a_reading() =>
            {
                Some(vec![(statement, given, certificate)])
            }
            Argument::Direct(Reason::Halves { given }) => {
                let halves: Option<Vec<_>> = given
                    .iter()
                    .map(|&half| self.halves_by_cuts(half))
                    .collect();
                Some(halves?.concat())
            }
            _ => None,
        }
    }

    pub(crate) fn is_by_cuts(&self) -> bool {
        self.facts
            .len()
            .checked_sub(1)
            .and_then(|last| self.halves_by_cuts(last))
            .is_some()
    }

    /// The facts that a proof by cuts cites by their numbers. It names a hypothesis, and leaves the sorts of variables unsaid.
    pub(super) fn cited_by_cuts(&self, fact: usize) -> Option<Vec<usize>> {
        let given = self
            .halves_by_cuts(fact)?
            .into_iter()
            .flat_map(|(_, given, _)| given);
        Some(
            given
                .copied()
                .filter(|&own| {
                    !self.is_a_hypothesis(own) && !gives_a_sort(&self.facts[own].statement)
                })
                .collect(),
        )
    }

    fn is_a_hypothesis(&self, fact: usize) -> bool {
        matches!(
            self.facts[fact].argument,
            Argument::Direct(Reason::Hypothesis)
        )
    }

    /// The sentences for a fact that is proved by cuts. They are written in the store, and call a given fact by its label.
    pub(crate) fn narrated(
        &self,
        fact: usize,
        label: &dyn Fn(&usize) -> String,
        names: &Names,
        notation: Notation,
        logic: &mut Logic,
    ) -> Vec<Sentence> {
        let universe = self.universe();
        let halves = self.halves_by_cuts(fact).unwrap_or_default();
        let assumptions: Vec<Vec<Statement>> = halves
            .iter()
            .map(|(_, given, _)| self.statements(given))
            .collect();
        let mut all = Vec::new();
        for ((goal, given, certificate), assumptions) in halves.into_iter().zip(&assumptions) {
            all.push(Half {
                certificate,
                sequent: Sequent {
                    universe: &universe,
                    assumptions,
                    goal,
                },
                labels: given.iter().map(label).collect(),
            });
        }
        narrate(&self.facts[fact].statement, &all, names, notation, logic)
    }

    pub(super) fn write_cuts(&self, fact: usize, numbers: &Numbers, page: &mut Page) {
        let label = |&given: &usize| match numbers.get(&given) {
            Some(number) if !self.is_a_hypothesis(given) => format!("({number})"),
            _ => format!(
                "the hypothesis {}",
                page.math(&page.named(&self.facts[given].statement))
            ),
        };
        let sentences = Logic::with(&self.universe().atoms, |logic| {
            self.narrated(fact, &label, &page.names, page.notation, logic)
        });
        let Some(mut sentences) = sentences else {
            page.gaps += 1;
            return page.push(ProofRow::Prose(
                0,
                "The argument is too long to print. The certificate has it.".to_owned(),
            ));
        };
        sentences.retain(|own| !own.is_general || page.explained.insert(own.text.clone()));
        page.gaps += sentences.iter().filter(|own| own.is_a_gap).count();
        for (depth, line) in lines(sentences, page.notation) {
            page.push(ProofRow::Prose(depth, line));
        }
    }
}

/// Each with its depth.
fn lines(sentences: Vec<Sentence>, notation: Notation) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    let mut last_depth = 0;
    for Sentence {
        text,
        depth,
        starts_a_line,
        ..
    } in sentences
    {
        let fits = |line: &String| {
            notation == Notation::Latex
                || line.chars().count() + text.chars().count() < LONGEST_LINE
        };
        match lines.last_mut() {
            // A heading may share its line with what is below it.
            Some((_, line)) if !starts_a_line && fits(line) && depth >= last_depth => {
                *line += " ";
                *line += &text;
            }
            _ => lines.push((depth, text)),
        }
        last_depth = depth;
    }
    lines
}
