//! The witnesses that put the rule into the other side, case by case.
//!
//! A certificate tries many witnesses, each good in some cases only. SAT tells which are good throughout the present
//! case, and whether those are enough. If they are not, the case is split on a formula that makes them so.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::{Role, Sentence, Sketch};
use crate::chase::Solver;
use crate::checker::{Implication, Inference};
use crate::limits::{Limits, Meter};
use crate::logic::{Id, Logic, Node, Sort};
use crate::order::Order;
use crate::sat::{Answer, Bit};

/// Cases within cases, and the sentences of one case, beyond which a reader is better off without.
const MOST_DEPTH: usize = 2;
const MOST_SENTENCES: usize = 5;
/// These keep the search for a sketch much shorter than that for the proof.
const MOST_QUESTIONS: usize = 600;
const ONE_QUESTION: Duration = Duration::from_micros(840);

/// A set or a family that is tried for a `some`.
#[derive(Clone, Copy)]
struct Witness {
    /// The rule that it is to put into its program. `None` for the goal's own `some`.
    purpose: Option<Id>,
    all: Id,
    value: Id,
    /// That it is a witness indeed.
    is_good: Id,
    /// Whether the solver may use its step.
    switch: Bit,
}

struct Steps {
    solver: Solver,
    witnesses: Vec<Witness>,
    questions: usize,
    meter: Meter,
}

impl Steps {
    /// Whether the formula follows in the case, from the other steps and from those of these witnesses.
    fn entail(&mut self, logic: &Logic, case: &[Id], witnesses: &[Witness], formula: Id) -> bool {
        self.questions += 1;
        let mut supposed: Vec<Bit> = case
            .iter()
            .chain([&!formula])
            .map(|&part| self.solver.bit(logic, part))
            .collect();
        supposed.extend(witnesses.iter().map(|witness| witness.switch));
        self.questions <= MOST_QUESTIONS
            && self.solver.solve(&supposed, &self.meter.work(ONE_QUESTION)) == Answer::Unsatisfiable
    }
}

/// For each quantified formula that says a rule is wanted, that rule.
fn purposes(logic: &Logic, steps: &[Implication]) -> FxHashMap<Id, Option<Id>> {
    let mut purposes = FxHashMap::default();
    for &(step, _, consequence) in steps {
        let purpose = match step {
            Inference::Deny => None,
            Inference::Cover(rule) => Some(rule),
            Inference::Define(rule) if rule.is_negated() => Some(!rule),
            Inference::Instance(all, _) | Inference::Witness(all)
                if purposes.contains_key(&all) =>
            {
                purposes[&all]
            }
            _ => continue,
        };
        let mut waiting = vec![consequence];
        while let Some(formula) = waiting.pop() {
            if purposes.insert(formula.unsigned(), purpose) != Some(purpose)
                && matches!(logic.node(formula), Node::And(..))
            {
                waiting.extend(logic.node(formula).children());
            }
        }
    }
    purposes
}

impl Sketch<'_> {
    pub(super) fn witnesses(&mut self, premise: Id, conclusion: Id) -> Vec<Sentence> {
        let mut steps = self.steps_without_the_denial();
        let Some(mut sentences) = self.argument(&mut steps, &[premise], conclusion) else {
            return self.key_instances(&steps);
        };
        let text = self
            .wording
            .attempt(|wording| Some(wording.sentence(conclusion)))
            .unwrap_or_else(|| "the claim holds of it".to_owned());
        sentences.push(Sentence::new(
            Role::Asserts,
            conclusion,
            format!("Atom by atom, it follows that {text}."),
        ));
        sentences
    }

    fn steps_without_the_denial(&mut self) -> Steps {
        let logic = &*self.wording.logic;
        let mut solver = Solver::new();
        let mut witnesses = Vec::new();
        let purposes = purposes(logic, self.steps);
        for &(step, condition, consequence) in self
            .steps
            .iter()
            .filter(|(step, ..)| *step != Inference::Deny)
        {
            let mut clause = vec![
                solver.bit(logic, !condition),
                solver.bit(logic, consequence),
            ];
            // Witnesses for a single atom, which has no name here, are part of the work that is left to the reader.
            if let Inference::Instance(all, value) = step
                && let Some(&purpose) = purposes.get(&all)
                && logic.sort(value) != Sort::Atom
                && self.wording.nameless_atoms(all).is_empty()
            {
                let switch = solver.circuit.input();
                clause.push(!switch);
                witnesses.push(Witness {
                    purpose,
                    all,
                    value,
                    is_good: !consequence,
                    switch,
                });
            }
            solver.circuit.require_any(clause);
        }
        Steps {
            solver,
            witnesses,
            questions: 0,
            meter: Limits::default().start(),
        }
    }

    fn argument(
        &mut self,
        steps: &mut Steps,
        case: &[Id],
        conclusion: Id,
    ) -> Option<Vec<Sentence>> {
        let logic = &*self.wording.logic;
        let all = steps.witnesses.clone();
        let mut good: Vec<Witness> = all
            .iter()
            .copied()
            .filter(|witness| steps.entail(logic, case, &all, witness.is_good))
            .collect();
        if steps.entail(logic, case, &good, conclusion) {
            for place in (0..good.len()).rev() {
                let idle = good.remove(place);
                if !steps.entail(logic, case, &good, conclusion) {
                    good.insert(place, idle);
                }
            }
            return self.in_words(&good, steps, case);
        }
        let splits = if case.len() <= MOST_DEPTH {
            self.possible_splits()
        } else {
            Vec::new()
        };
        splits
            .into_iter()
            .find_map(|formula| self.by_cases(steps, case, formula, conclusion))
    }

    fn by_cases(
        &mut self,
        steps: &mut Steps,
        case: &[Id],
        formula: Id,
        conclusion: Id,
    ) -> Option<Vec<Sentence>> {
        let all = steps.witnesses.clone();
        let is_decided = [formula, !formula]
            .into_iter()
            .any(|side| steps.entail(self.wording.logic, case, &all, side));
        let condition = self.wording.attempt(|wording| {
            (!is_decided && steps.questions < MOST_QUESTIONS).then(|| wording.sentence(formula))
        })?;
        let mut sentences = Vec::new();
        for (side, opening) in [
            (formula, format!("If {condition}:")),
            (!formula, "If not:".to_owned()),
        ] {
            let mut inner = self.argument(steps, &[case, &[side]].concat(), conclusion)?;
            if inner.is_empty() {
                inner.push(Sentence::remark("Nothing more is needed."));
            }
            sentences.push(Sentence::new(Role::OpensCase, side, opening));
            sentences.extend(inner.into_iter().map(|sentence| Sentence {
                depth: sentence.depth + 1,
                ..sentence
            }));
        }
        Some(sentences)
    }

    /// The parts of the steps that are about named things only: rules first, as they read best.
    fn possible_splits(&self) -> Vec<Id> {
        let logic = &*self.wording.logic;
        let mut found = Vec::new();
        let mut waiting: Vec<Id> = self
            .steps
            .iter()
            .rev()
            .map(|&(.., consequence)| consequence.unsigned())
            .collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(formula) = waiting.pop() {
            match logic.node(formula) {
                _ if !seen.insert(formula) => {}
                Node::And(a, b) => waiting.extend([b, a].map(Id::unsigned)),
                _ => found.extend(
                    self.wording
                        .nameless_atoms(formula)
                        .is_empty()
                        .then_some(formula),
                ),
            }
        }
        found.order_by_key(|&formula| {
            (
                !matches!(logic.node(formula), Node::Has(..)),
                !logic.is_about_atoms(formula),
            )
        });
        found
    }

    fn in_words(
        &mut self,
        good: &[Witness],
        steps: &mut Steps,
        case: &[Id],
    ) -> Option<Vec<Sentence>> {
        let mut purposes: Vec<Option<Id>> = Vec::new();
        for witness in good {
            purposes.extend((!purposes.contains(&witness.purpose)).then_some(witness.purpose));
        }
        (purposes.len() <= MOST_SENTENCES).then_some(())?;
        let sentence = |purpose: Option<Id>| {
            let own: Vec<&Witness> = good
                .iter()
                .filter(|witness| witness.purpose == purpose)
                .collect();
            let is_there = purpose.filter(|&rule| {
                steps.entail(self.wording.logic, case, &steps.witnesses.clone(), rule)
            });
            let formula = own
                .iter()
                .fold(is_there.unwrap_or(Id::TRUE), |all, witness| {
                    self.wording.logic.and(all, witness.is_good)
                });
            let text = self.wording.attempt(|wording| {
                let used: Vec<String> = own
                    .iter()
                    .map(|witness| wording.witness(witness.all, witness.value))
                    .collect();
                Some(match is_there {
                    Some(rule) => format!(
                        "To see that {}, use {}.",
                        wording.sentence(rule),
                        used.join(", and ")
                    ),
                    None => format!("As a witness, use {}.", used.join(", and ")),
                })
            })?;
            Some(Sentence::new(Role::Asserts, formula, text))
        };
        purposes.into_iter().map(sentence).collect()
    }

    fn key_instances(&mut self, steps: &Steps) -> Vec<Sentence> {
        let mut sentences = vec![Sentence::gap(&format!(
            "The rest has no short sketch. The certificate has it, in {} steps.",
            self.steps.len()
        ))];
        let mut tried: Vec<String> = Vec::new();
        for witness in &steps.witnesses {
            let text = self
                .wording
                .attempt(|wording| Some(wording.witness(witness.all, witness.value)));
            tried.extend(text.filter(|text| !tried.contains(text)));
        }
        tried.truncate(MOST_SENTENCES);
        if !tried.is_empty() {
            sentences.push({
                Sentence::remark(&format!(
                    "Among what it tries, each in some cases: {}.",
                    tried.join("; ")
                ))
            });
        }
        sentences
    }
}

impl super::wording::Wording<'_> {
    /// The value for a quantifier, as a rule of the program that the quantifier asks.
    fn witness(&mut self, all: Id, value: Id) -> String {
        let Node::All(sort, body) = self.logic.node(all) else {
            return String::new();
        };
        let own = self.logic.make(Node::Bound(sort, 0));
        let first = self.first_conjunct(!body);
        match (
            sort,
            self.logic.node(first),
            self.logic.guard(body).map(|rule| self.logic.node(rule)),
        ) {
            (Sort::Set, Node::Has(program, head, set), _)
                if set == own && !first.is_negated() && self.logic.loose(head) == 0 =>
            {
                format!("{} of {}", self.rule(head, value), self.program(program))
            }
            (Sort::Family, _, Some(Node::Has(program, ..))) => {
                let atom = self.logic.make(Node::Bound(Sort::Atom, 0));
                let set = self.logic.make(Node::At(value, atom));
                self.beneath(Sort::Atom, |wording, name| {
                    format!(
                        "{} of {} for each atom {} that needs it",
                        wording.rule(atom, set),
                        wording.program(program),
                        wording.math(name)
                    )
                })
            }
            _ => {
                let thing = self.thing(value);
                self.math(&thing)
            }
        }
    }

    fn first_conjunct(&self, formula: Id) -> Id {
        match self.logic.node(formula) {
            Node::And(first, _) if !formula.is_negated() => self.first_conjunct(first),
            _ => formula,
        }
    }
}
