//! A certificate as a mathematician would sketch it: the rule that is taken, what it is made of, and the witnesses.
//!
//! Each sentence stands for a formula that is true in the cases round it, and uses only names that an earlier one
//! brought in. Where no short sketch of that kind exists, it says so.
//!
//! This file writes the first and the last sentence. Between them, `parts` takes the rule apart and `witnesses` puts it
//! into the other side. Both use `wording` and `names`. A proof by cuts is told in full, by `maps`. All share
//! `signs`, and `testing` holds the sentences against samples.

mod maps;
mod names;
mod parts;
mod signs;
#[cfg(feature = "internal-tests")]
pub(crate) mod testing;
mod witnesses;
mod wording;

pub(crate) use self::maps::{Half, narrate};
use self::wording::Wording;
use crate::checker::{Certificate, Formulas, Implication, Inference, Sequent, counterexample};
use crate::logic::{Id, Logic, Node, Sort};
use crate::scheme::{Claim, Names, Notation, Typeset};

/// Past so many letters, a sentence is no help.
const LONGEST_SENTENCE: usize = 260;

/// What a sentence does with its formula.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The sentences after it, at its depth, may rely on it.
    Supposes,
    /// The sentences after it that are one deeper may rely on it.
    OpensCase,
    /// It is true, and the sentences after it show that.
    Claims,
    Asserts,
}

#[derive(Clone)]
pub(crate) struct Sentence {
    pub text: String,
    /// How many cases it is inside of.
    pub depth: usize,
    /// Whether it must not go on the line of the one before.
    pub starts_a_line: bool,
    /// Whether it explains notation, and would be the same in another proof.
    pub is_general: bool,
    /// Whether it says that something is left out.
    pub is_a_gap: bool,
    // The test of all sketches reads these.
    #[cfg_attr(not(feature = "internal-tests"), expect(dead_code))]
    role: Role,
    #[cfg_attr(not(feature = "internal-tests"), expect(dead_code))]
    formula: Id,
}

impl Sentence {
    fn new(role: Role, formula: Id, text: String) -> Self {
        Self {
            text,
            depth: 0,
            starts_a_line: false,
            is_a_gap: false,
            is_general: false,
            role,
            formula,
        }
    }

    fn on_a_new_line(self) -> Self {
        Self {
            starts_a_line: true,
            ..self
        }
    }

    /// This sentence as the heading of others.
    fn with_below(self, below: Vec<Self>) -> Vec<Self> {
        let deeper = below.into_iter().map(|own| Self {
            depth: own.depth + 1,
            ..own
        });
        std::iter::once(self.on_a_new_line())
            .chain(deeper)
            .collect()
    }

    fn gap(text: &str) -> Self {
        Self {
            is_a_gap: true,
            ..Self::remark(text)
        }
    }

    /// A sentence about the proof, and not about programs.
    fn remark(text: &str) -> Self {
        Self::new(Role::Asserts, Id::TRUE, text.to_owned())
    }
}

struct Sketch<'a> {
    wording: Wording<'a>,
    steps: &'a [Implication],
    sequent: Sequent<'a>,
}

/// `names` has the user's names for programs.
pub(crate) fn sketch(
    certificate: &Certificate,
    sequent: Sequent,
    names: &Names,
    notation: Notation,
) -> Vec<Sentence> {
    let write = |logic: &mut Logic, formulas: &Formulas| {
        Ok(Sketch::new(logic, &formulas.refutation.steps, sequent, names, notation).sentences())
    };
    certificate
        .with_formulas(sequent, write)
        .unwrap_or_default()
}

impl<'a> Sketch<'a> {
    fn new(
        logic: &'a mut Logic,
        steps: &'a [Implication],
        sequent: Sequent<'a>,
        names: &'a Names,
        notation: Notation,
    ) -> Self {
        Self {
            wording: Wording::new(logic, names, notation, names_in(sequent, names)),
            steps,
            sequent,
        }
    }

    fn sentences(&mut self) -> Vec<Sentence> {
        let denial = self
            .steps
            .iter()
            .find(|(step, ..)| *step == Inference::Deny)
            .map(|&(.., denial)| denial);
        let frame = denial.and_then(|denial| self.take_a_rule(denial));
        let mut sentences = match (&frame, denial) {
            (Some((opening, _)), _) => vec![opening.clone()],
            (None, Some(denial)) => vec![self.suppose_it_fails(denial)],
            (None, None) => Vec::new(),
        };
        sentences.extend(self.parts());
        match frame {
            Some((_, [premise, conclusion])) => {
                sentences.extend(self.witnesses(premise, conclusion));
            }
            None => sentences.push(Sentence::new(
                Role::Asserts,
                Id::FALSE,
                "By the definitions, that cannot be.".to_owned(),
            )),
        }
        sentences
    }

    /// If the goal is about each rule of a program: the first sentence, what it supposes, and what is to be shown.
    fn take_a_rule(&mut self, denial: Id) -> Option<(Sentence, [Id; 2])> {
        let logic = &mut *self.wording.logic;
        let mut formula = denial;
        let mut chosen = Vec::new();
        for sort in [Sort::Atom, Sort::Set] {
            let Node::All(own, body) = logic.node(formula) else {
                return None;
            };
            let choice = counterexample(logic, formula)?;
            if own != sort || !formula.is_negated() {
                return None;
            }
            formula = !logic.substitute(body, 0, choice);
            chosen.push(choice);
        }
        let Node::And(rule, failure) = logic.node(formula) else {
            return None;
        };
        let Node::Has(program, head, body) = logic.node(rule) else {
            return None;
        };
        (!formula.is_negated() && !rule.is_negated() && [head, body] == chosen[..]).then_some(())?;
        for choice in chosen {
            self.wording.introduce(choice);
        }
        let text = format!(
            "Take a rule {} of {}.",
            self.wording.rule(head, body),
            self.wording.program(program)
        );
        Some((Sentence::new(Role::Supposes, rule, text), [rule, !failure]))
    }

    fn suppose_it_fails(&mut self, denial: Id) -> Sentence {
        let mut formula = denial;
        let mut chosen = Vec::new();
        while let (Node::All(_, body), true) =
            (self.wording.logic.node(formula), formula.is_negated())
        {
            let Some(choice) = counterexample(self.wording.logic, formula) else {
                break;
            };
            formula = !self.wording.logic.substitute(body, 0, choice);
            chosen.push(choice);
        }
        let text = self.wording.attempt(|wording| {
            let names: Vec<String> = chosen
                .iter()
                .filter_map(|&choice| wording.introduce(choice))
                .collect();
            (!names.is_empty()).then(|| {
                format!(
                    "Suppose not, and take {} such that {}.",
                    in_a_list(&names),
                    wording.sentence(formula)
                )
            })
        });
        Sentence::new(
            Role::Supposes,
            denial,
            text.unwrap_or_else(|| "Suppose not.".to_owned()),
        )
    }

    fn assumption(&self, number: usize) -> String {
        self.wording.math(
            &self
                .wording
                .names
                .in_statement(&self.sequent.assumptions[number])
                .typeset(self.wording.notation),
        )
    }
}

/// The names that a sentence about the sequent cannot give to anything else.
fn names_in(sequent: Sequent, names: &Names) -> Vec<String> {
    let claim = Claim::new(sequent.goal.clone(), sequent.assumptions.to_vec());
    let mut taken: Vec<String> = claim.variables().iter().map(ToString::to_string).collect();
    for term in claim.all_terms() {
        taken.extend(
            names
                .put_in(term)
                .variables()
                .into_iter()
                .map(str::to_owned),
        );
    }
    taken.extend(claim.definitions().iter().map(|own| own.name().to_owned()));
    taken.extend(sequent.universe.atoms.atoms().map(str::to_owned));
    taken
}

/// `a, b and c`
fn in_a_list(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}
