//! The lines of a refutation as one Coq term. The proof of the line with the number n is called `_un`.

use super::Proved;
use super::propagation::{Line, Refutation, Source, Use};
use crate::coq::section::Section;
use crate::coq::spelling::applied;
use crate::logic::Id;

impl Section<'_> {
    /// A proof of the formula whose negation the refutation supposes.
    pub(super) fn by_refutation(
        &mut self,
        formula: Id,
        refutation: &Refutation,
        lines: &[Line],
        given: &[&Proved],
    ) -> String {
        let mut writer = Writer {
            section: self,
            lines,
            given,
        };
        let absurd = writer.refutation(refutation);
        writer.by_contradiction(formula, absurd)
    }
}

struct Writer<'a, 'f> {
    section: &'a mut Section<'f>,
    lines: &'a [Line],
    given: &'a [&'a Proved],
}

impl Writer<'_, '_> {
    /// A function from the suppositions to `False`.
    fn refutation(&mut self, refutation: &Refutation) -> String {
        let mut text = "(".to_owned();
        for &number in refutation.supposed.iter().chain(&refutation.inner) {
            text += &match &self.lines[number] {
                Line::Supposed(formula) => {
                    format!("fun _u{number} : {} => ", self.section.show(*formula))
                }
                Line::Forced(formula, used) => {
                    let proof = self.forced(*formula, used);
                    format!(
                        "let _u{number} : {} := {proof} in\n  ",
                        self.section.show(*formula)
                    )
                }
                Line::Learnt(inner) => {
                    format!("let _u{number} := {} in\n  ", self.refutation(inner))
                }
            };
        }
        text + &self.broken(&refutation.conflict, None) + ")"
    }

    fn forced(&mut self, formula: Id, used: &Use) -> String {
        if let Source::Given(number) = used.nogood.source {
            return self.given[number].proof.clone();
        }
        let absurd = format!(
            "(fun _u : {} => {})",
            self.section.show(!formula),
            self.broken(used, Some(!formula))
        );
        self.by_contradiction(formula, absurd)
    }

    /// `absurd` leads from the formula's negation to `False`.
    fn by_contradiction(&mut self, formula: Id, absurd: String) -> String {
        if formula.is_negated() {
            absurd
        } else {
            applied("NNPP", &[self.section.show(formula), absurd])
        }
    }

    /// A proof of `False`. The one formula of the nogood that has no line is called `_u`.
    fn broken(&mut self, Use { nogood, lines }: &Use, supposed: Option<Id>) -> String {
        let mut lines = lines.iter();
        let mut proof_of = |&formula: &Id| match supposed.filter(|&own| own == formula) {
            Some(_) => "_u".to_owned(),
            None => format!("_u{}", lines.next().unwrap_or(&0)),
        };
        let mut proofs: Vec<String> = nogood.formulas.iter().map(&mut proof_of).collect();
        match nogood.source {
            Source::Learnt(line) => applied(&format!("_u{line}"), &proofs),
            Source::Given(number) if self.given[number].formula.is_negated() => {
                applied(&self.given[number].proof, &proofs)
            }
            Source::Given(number) => applied(&proofs[0], &[&self.given[number].proof]),
            Source::Connective {
                lemma,
                parts,
                denies,
            } => {
                for ((proof, &formula), denies) in
                    proofs.iter_mut().zip(&nogood.formulas).zip(denies)
                {
                    if denies && !formula.is_negated() {
                        *proof = applied("not_not", &[&self.section.show(formula), &*proof]);
                    }
                }
                let parts = parts.map(|part| self.section.show(part));
                applied(lemma, &[&parts[..], &proofs].concat())
            }
        }
    }
}
