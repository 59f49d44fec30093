//! Proofs as a reader wants them: the main chain first, then the numbered facts that it uses.

use std::fmt::{self, Write};

use super::{Argument, Fact, Proof, Reason, Standing};
use crate::certificate::Method;
use crate::scheme::{Notation, Typeset};

/// A sign, a formula and the reason for it.
type Line = (String, String, String);
/// The number that each fact is shown with.
type Numbers = rustc_hash::FxHashMap<usize, usize>;

impl Proof {
    /// The last fact, then those that it needs, in the order in which they are first mentioned.
    fn reading_order(&self) -> Vec<usize> {
        let (mut order, mut is_listed, mut next) = (vec![self.facts.len() - 1], vec![false; self.facts.len()], 0);
        while let Some(&fact) = order.get(next) {
            let mentioned: Vec<usize> = match &self.facts[fact].argument {
                Argument::Direct(reason) => reason.given().to_vec(),
                Argument::Chain(steps) => steps.iter().flat_map(|step| step.reason.given()).copied().collect(),
            };
            order.extend(mentioned.into_iter().filter(|&fact| !std::mem::replace(&mut is_listed[fact], true)));
            next += 1;
        }
        order
    }

    fn reason_in_words(&self, reason: &Reason, numbers: &Numbers) -> String {
        let words = match reason {
            Reason::Law { law, .. } => {
                let cited = &self.laws[*law];
                let note = match cited.standing {
                    Standing::BuiltIn => "",
                    Standing::Assumed => " (assumed)",
                    Standing::Lemma(_) => " (lemma)",
                };
                format!("{}{note}", cited.law.name)
            }
            Reason::Hypothesis => "hypothesis".to_owned(),
            Reason::Reordering => "reordering".to_owned(),
            Reason::Evaluation => "evaluation".to_owned(),
            Reason::Substitution { .. } => "equals for equals".to_owned(),
            Reason::Exhaustion => "checked for all programs over this alphabet".to_owned(),
            Reason::Fact { given } => return format!("by ({})", numbers[&given[0]]),
            Reason::Halves { .. } => "both ways".to_owned(),
            Reason::Definitions { derivation, .. } => match derivation.method {
                Method::Direct => "from the definitions",
                Method::Contradiction => "the conditions contradict each other",
                Method::Induction { .. } => "induction",
            }
            .to_owned(),
        };
        let numbers: Vec<String> = reason.given().iter().map(|fact| format!("({})", numbers[fact])).collect();
        if numbers.is_empty() { words } else { format!("{words}, by {}", numbers.join(", ")) }
    }

    fn lines(&self, fact: usize, numbers: &Numbers, notation: Notation) -> Vec<Line> {
        let (Fact { statement, argument }, is_main) = (&self.facts[fact], numbers[&fact] == 0);
        let in_words = |reason| self.reason_in_words(reason, numbers);
        let whole = |reason: String| vec![(String::new(), statement.typeset(notation), reason)];
        match argument {
            Argument::Direct(reason) => whole(in_words(reason)),
            Argument::Chain(steps) if steps.is_empty() => whole("the same term".to_owned()),
            Argument::Chain(steps) if steps.len() == 1 && !is_main => whole(in_words(&steps[0].reason)),
            Argument::Chain(steps) => {
                let start = (String::new(), statement.terms[0].typeset(notation), String::new());
                let rest = steps
                    .iter()
                    .map(|step| (step.relation.typeset(notation), step.term.typeset(notation), in_words(&step.reason)));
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
        let (mut rows, mut sketches) = (Vec::new(), rustc_hash::FxHashMap::default());
        let order = self.reading_order();
        let numbers: Numbers = order.iter().copied().zip(0..).collect();
        for (number, &fact) in order.iter().enumerate() {
            let mut label = if number == 0 { String::new() } else { format!("({number})") };
            rows.extend(
                self.lines(fact, &numbers, notation).into_iter().map(|line| (std::mem::take(&mut label), line)),
            );
            if let Fact { statement, argument: Argument::Direct(Reason::Definitions { given, derivation }) } =
                &self.facts[fact]
            {
                sketches.insert(
                    rows.len() - 1,
                    derivation.sketch(statement, &self.statements(given), &self.universe(), notation),
                );
            }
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
        for (index, (label, (sign, formula, reason))) in rows.iter().enumerate() {
            let heading = if label == "(1)" { "where\n" } else { "" };
            _ = writeln!(
                text,
                "{heading}{}",
                format!("{label:>margin$} {sign:>2} {formula:width$}   {reason}").trim_end()
            );
            sketches
                .get(&index)
                .into_iter()
                .flatten()
                .for_each(|line| _ = writeln!(text, "{:margin$}      {line}", ""));
        }
        text.trim_end().to_owned()
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.typeset(Notation::Ascii))
    }
}
