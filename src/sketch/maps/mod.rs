//! A proof by cuts, as a paper would give it.
//!
//! It first says how the definitions read, fixes what the claim is about, and names each fixed point. Then come the numbered
//! steps, and last the claim. The two directions of an equation share all of that.
//!
//! - `steps` words each cut. `derivation` orders its inferences, `argument` picks those that get a sentence, and `reasons` is
//!   what a sentence cites.
//! - `words` writes formulas, `sets` writes sets, and `fixed_points` names them. `opening` tells a formula's premises from its
//!   conclusion.
//! - `preamble` has what stands before the proof, and `goals` what is to be shown.

mod argument;
mod derivation;
mod fixed_points;
mod goals;
mod opening;
mod preamble;
mod reasons;
mod sets;
mod steps;
mod words;

use rustc_hash::FxHashMap;

use self::fixed_points::Families;
use self::goals::Goal;
use self::opening::its_witness;
use self::reasons::{Reason, Reasons};
use self::words::{FIXED_ATOMS, Words};
use super::{LONGEST_SENTENCE, Role, Sentence, names_in};
use crate::checker::{Certificate, Cut, Formulas, Implication, Inference, Sequent};
use crate::logic::{Id, Logic, Sort};
use crate::scheme::{Names, Notation, Statement};

/// One inclusion of a statement, with its certificate.
pub(crate) struct Half<'a> {
    pub certificate: &'a Certificate,
    pub sequent: Sequent<'a>,
    /// What a sentence calls each assumption.
    pub labels: Vec<String>,
}

/// Some sentences of an argument.
struct Prose {
    sentences: Vec<Sentence>,
    /// If its last sentence is left to the one that uses it: the reasons for that.
    last_reasons: Option<Reasons>,
}

impl Prose {
    fn by(reasons: Reasons) -> Self {
        Self {
            sentences: Vec::new(),
            last_reasons: Some(reasons),
        }
    }

    /// With its last sentence, for a claim that stands above it.
    fn in_full(mut self) -> Vec<Sentence> {
        if let Some(reasons) = self.last_reasons {
            let text = match (self.sentences.is_empty(), reasons.is_empty()) {
                (true, true) => "That is plain.".to_owned(),
                (true, false) => format!("That holds by {}.", reasons.in_words()),
                (false, true) => "The inclusion follows.".to_owned(),
                (false, false) => format!("With {}, the inclusion follows.", reasons.in_words()),
            };
            self.sentences.push(Sentence::remark(&text));
        }
        self.sentences
    }
}

struct Narrator<'a> {
    words: Words<'a>,
    /// Those of all halves.
    cuts: Vec<Cut<Implication>>,
    /// Where each formula comes from that holds throughout the proof.
    sources: FxHashMap<Id, Reason>,
    /// What the claim supposes of the things that are fixed.
    supposed: Id,
    /// What each cut that was proved is called.
    shown: FxHashMap<usize, Reason>,
    /// The sentences of the numbered steps.
    steps: Vec<Sentence>,
    /// What each of them claims.
    step_claims: Vec<Id>,
}

/// The proof of a statement whose halves these are. It is written in the store.
pub(crate) fn narrate(
    statement: &Statement,
    halves: &[Half],
    names: &Names,
    notation: Notation,
    logic: &mut Logic,
) -> Vec<Sentence> {
    let formulas: Result<Vec<Formulas>, _> = halves
        .iter()
        .map(|half| half.certificate.load(logic, half.sequent))
        .collect();
    let Ok(formulas) = formulas else {
        return Vec::new();
    };
    let mut families = Families::default();
    let mut sentences = Vec::new();
    for is_complete in [false, true] {
        families.is_complete = is_complete;
        let taken = halves
            .iter()
            .flat_map(|half| names_in(half.sequent, names))
            .collect();
        let assumptions = halves
            .iter()
            .flat_map(|half| half.sequent.assumptions)
            .cloned()
            .collect();
        let mut narrator = Narrator {
            words: Words::new(logic, names, notation, assumptions, taken, families),
            cuts: Vec::new(),
            sources: FxHashMap::default(),
            supposed: Id::TRUE,
            shown: FxHashMap::default(),
            steps: Vec::new(),
            step_claims: Vec::new(),
        };
        sentences = narrator.tell(statement, halves, &formulas);
        families = narrator.words.families.for_another_telling();
    }
    sentences
}

impl Narrator<'_> {
    fn tell(
        &mut self,
        statement: &Statement,
        halves: &[Half],
        formulas: &[Formulas],
    ) -> Vec<Sentence> {
        let mut setting = Vec::new();
        let mut goals = Vec::new();
        for (half, formulas) in halves.iter().zip(formulas) {
            setting.extend(self.note_assumptions(half, formulas));
            goals.extend(self.goals_of(half.sequent.goal, formulas));
        }
        let measure = self.measure(statement);
        let (fixing, claim) = self.restate(statement, measure, &mut goals);
        let is_routine = !goals.is_empty() && goals.iter().all(Goal::is_a_tautology);
        if is_routine && claim.len() > LONGEST_SENTENCE {
            let mut sentences = self.preamble(statement, halves, None);
            let text = "What is left is a check of cases by propositional logic, for each rule or atom on its own.";
            sentences.push(Sentence::remark(text).on_a_new_line());
            return sentences;
        }
        for goal in &goals {
            let end = self.finish(goal);
            let sentences = match (goals.len(), &end.sentences[..], &end.last_reasons) {
                (1, ..) if self.step_claims.is_empty() => end.in_full(),
                (1, [], Some(reasons)) => {
                    vec![
                        Sentence::remark(&format!("The claim follows by {}.", reasons.in_words()))
                            .on_a_new_line(),
                    ]
                }
                _ => self.as_a_step(goal.number, &goal.text, end),
            };
            self.steps.extend(sentences);
        }

        let mut sentences = self.preamble(statement, halves, measure);
        sentences.extend(setting);
        let lines = fixing.iter().chain(&self.words.families.definitions);
        sentences.extend(lines.map(|line| Sentence::remark(line).on_a_new_line()));
        sentences.push(Sentence::new(Role::Supposes, self.supposed, claim).on_a_new_line());
        sentences.append(&mut self.steps);
        sentences
    }

    /// Notes where each hypothesis comes from. Gives the sentences that name what the assumptions say exists.
    fn note_assumptions(&mut self, half: &Half, formulas: &Formulas) -> Vec<Sentence> {
        let mut sentences = Vec::new();
        for &(step, condition, consequence) in &formulas.refutation.steps {
            let label = match (step, self.sources.get(&condition)) {
                (Inference::AssumeReading(number) | Inference::Assume(number), _) => {
                    half.labels[number].clone()
                }
                (Inference::NoOtherAtoms, _) => "the alphabet".to_owned(),
                (Inference::Witness(_), Some(Reason::Assumption(label, _))) => label.clone(),
                _ => continue,
            };
            if let Inference::Witness(universal) = step {
                let thing = its_witness(self.words.logic, universal, 0);
                if !self.words.fixed.contains(&thing) {
                    let name = self.fix_thing(thing);
                    let text = format!(
                        "By {label}, there is {name} with {}.",
                        self.words.fact(consequence)
                    );
                    sentences.push(Sentence::new(Role::Asserts, consequence, text).on_a_new_line());
                }
            }
            for conjunct in self.words.logic.conjuncts(consequence) {
                self.sources
                    .entry(conjunct)
                    .or_insert(Reason::Assumption(label.clone(), Vec::new()));
            }
        }
        sentences
    }

    fn fix_thing(&mut self, thing: Id) -> String {
        self.words.fixed.push(thing);
        if self.words.logic.sort(thing) == Sort::Atom {
            self.words.introduce(thing, FIXED_ATOMS);
        }
        self.words.introduce_witness(thing)
    }
}
