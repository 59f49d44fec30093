//! Proofs as a reader wants them: the main chain first, then the numbered facts that it uses.

use std::fmt::{self, Write};

use super::{Argument, Fact, Proof, Reason, Standing};
use crate::scheme::{Notation, Typeset};

/// A sign, a formula and the reason for it.
type Line = (String, String, String);

impl Proof {
    /// Facts are numbered from the last but one, so that the numbers rise down the page.
    fn number(&self, fact: usize) -> String {
        format!("({})", self.facts.len() - 1 - fact)
    }

    fn reason_in_words(&self, reason: &Reason) -> String {
        let (words, given) = match reason {
            Reason::Law { law, given } => {
                let cited = &self.laws[*law];
                let note = match cited.standing {
                    Standing::BuiltIn => "",
                    Standing::Assumed => " (assumed)",
                    Standing::Lemma(_) => " (lemma)",
                };
                (format!("{}{note}", cited.law.name), &given[..])
            }
            Reason::Hypothesis => ("hypothesis".to_owned(), &[][..]),
            Reason::Reordering => ("reordering".to_owned(), &[][..]),
            Reason::Evaluation => ("evaluation".to_owned(), &[][..]),
            Reason::Substitution { given } => ("equals for equals".to_owned(), &given[..]),
            Reason::Exhaustion => ("checked for all programs over this alphabet".to_owned(), &[][..]),
        };
        let numbers: Vec<String> = given.iter().map(|&fact| self.number(fact)).collect();
        if numbers.is_empty() { words } else { format!("{words}, by {}", numbers.join(", ")) }
    }

    fn lines(&self, Fact { statement, argument }: &Fact, is_main: bool, notation: Notation) -> Vec<Line> {
        let whole = |reason: String| vec![(String::new(), statement.typeset(notation), reason)];
        match argument {
            Argument::Direct(reason) => whole(self.reason_in_words(reason)),
            Argument::Chain(steps) if steps.is_empty() => whole("the same term".to_owned()),
            Argument::Chain(steps) if steps.len() == 1 && !is_main => whole(self.reason_in_words(&steps[0].reason)),
            Argument::Chain(steps) => {
                let start = (String::new(), statement.terms[0].typeset(notation), String::new());
                let rest = steps.iter().map(|step| {
                    (step.relation.typeset(notation), step.term.typeset(notation), self.reason_in_words(&step.reason))
                });
                std::iter::once(start).chain(rest).collect()
            }
        }
    }
}

/// In LaTeX the proof is an `align*` environment.
impl Typeset for Proof {
    fn typeset(&self, notation: Notation) -> String {
        /// A formula longer than this does not push the other reasons to the right.
        const WIDEST_COLUMN: usize = 64;
        let mut rows = Vec::new();
        for (index, fact) in self.facts.iter().enumerate().rev() {
            let is_main = index + 1 == self.facts.len();
            let mut label = if is_main { String::new() } else { self.number(index) };
            rows.extend(self.lines(fact, is_main, notation).into_iter().map(|line| (std::mem::take(&mut label), line)));
        }
        if notation == Notation::Latex {
            let row = |(label, (sign, formula, reason)): &(String, Line)| {
                let sign = if sign.is_empty() { r"\mathrel{\phantom{=}}" } else { sign };
                format!(r"  {label} \quad &{sign} {formula} && \text{{\small {}}}", reason.typeset(notation))
            };
            return format!(
                "\\begin{{align*}}\n{}\n\\end{{align*}}",
                rows.iter().map(row).collect::<Vec<_>>().join(" \\\\\n")
            );
        }
        let width = rows
            .iter()
            .map(|(_, (_, formula, _))| formula.chars().count())
            .filter(|&width| width <= WIDEST_COLUMN)
            .max()
            .unwrap_or(0);
        let margin = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
        let mut text = String::new();
        for (label, (sign, formula, reason)) in &rows {
            let heading = if label == "(1)" { "where\n" } else { "" };
            _ = writeln!(
                text,
                "{heading}{}",
                format!("{label:>margin$} {sign:>2} {formula:width$}   {reason}").trim_end()
            );
        }
        text.trim_end().to_owned()
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.typeset(Notation::Ascii))
    }
}
