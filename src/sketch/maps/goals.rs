//! What a proof by cuts has to show, once the claim is read.

use super::opening::{Opening, its_witness};
use super::{Narrator, Prose, Reason};
use crate::checker::{Cut, Formulas, Implication, Inference};
use crate::logic::{Id, Node, Reader, Sort};
use crate::operator::Predicate;
use crate::order::distinct;
use crate::scheme::{Statement, Term};
use crate::sketch::in_a_list;
use crate::sketch::signs::{EQUAL, WITHIN};

/// A part of the claim's reading.
pub(super) struct Goal {
    /// The half of the claim that it comes from.
    half: Statement,
    opening: Opening,
    /// Its number, and the cut with what is supposed among its given formulas.
    pub number: usize,
    pub cut: Cut<Implication>,
    /// What it says of the things that are fixed.
    pub text: String,
}

impl Goal {
    /// Whether it needs nothing but to name what it is about.
    pub fn is_a_tautology(&self) -> bool {
        let Cut {
            given, refutation, ..
        } = &self.cut;
        let names_a_thing = |(step, ..): &Implication| matches!(step, Inference::Witness(_));
        given.is_empty() && refutation.cuts.is_empty() && refutation.steps.iter().all(names_a_thing)
    }
}

/// Which images of a relation's two sides it is enough to compare.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    /// For interpretations.
    NoAtom,
    /// For tests.
    AllAtoms,
    /// For relations.
    EachAtom,
    EachSet,
}

impl Narrator<'_> {
    pub(super) fn measure(&mut self, statement: &Statement) -> Option<Measure> {
        let (true, [left, right]) = (statement.predicate.is_relation(), &statement.terms[..])
        else {
            return None;
        };
        let mut reader = Reader::new(self.words.logic, &self.words.assumptions);
        let kinds = [left, right].map(|side| reader.shape(side));
        if kinds.iter().all(|own| own.is_interpretation()) {
            return Some(Measure::NoAtom);
        } else if kinds.iter().all(|own| own.is_test()) {
            return Some(Measure::AllAtoms);
        } else if kinds.iter().all(|own| own.is_krom() && !own.has_facts()) {
            return Some(Measure::EachAtom);
        }
        let is_about_images = match statement.predicate {
            Predicate::Subset => reader.is_up_closed(right),
            Predicate::Equal => reader.is_up_closed(left) && reader.is_up_closed(right),
            _ => true,
        };
        is_about_images.then_some(Measure::EachSet)
    }

    /// Takes in the certificate's cuts, and gives those that its refutation uses.
    pub(super) fn goals_of(&mut self, half: &Statement, formulas: &Formulas) -> Vec<Goal> {
        let first = self.cuts.len();
        for cut in &formulas.cuts {
            let mut cut = cut.clone();
            for used in &mut cut.refutation.cuts {
                *used += first;
            }
            self.cuts.push(cut);
        }
        let goal = |&cut: &usize| Goal {
            half: half.clone(),
            opening: Opening::of(self.cuts[first + cut].claim, self.words.logic, its_witness),
            cut: self.cuts[first + cut].clone(),
            number: first + cut,
            text: String::new(),
        };
        formulas.refutation.cuts.iter().map(goal).collect()
    }

    /// The sentence that fixes what the goals are about, if anything is to be fixed, and the one that says what is claimed of it.
    pub(super) fn restate(
        &mut self,
        statement: &Statement,
        measure: Option<Measure>,
        goals: &mut [Goal],
    ) -> (Option<String>, String) {
        let mut shared = self.share_things(goals);
        let within = measure.map(|measure| self.set_for(measure, &mut shared));
        let fits = within.is_some_and(|within| {
            goals
                .iter_mut()
                .all(|goal| self.compare_images(goal, within))
        });
        if !fits {
            shared.retain(|thing| goals.iter().any(|goal| goal.opening.things.contains(thing)));
        }
        let mut things = Vec::new();
        for &thing in &shared {
            let kind = if self.words.logic.sort(thing) == Sort::Atom {
                "an atom"
            } else {
                "a set"
            };
            things.push(format!("{kind} {}", self.fix_thing(thing)));
        }
        let fixing = (!things.is_empty()).then(|| format!("Fix {}.", in_a_list(&things)));
        let Some(within) = within.filter(|_| fits) else {
            return (fixing, self.goal_by_goal(goals));
        };
        for goal in goals.iter_mut() {
            let [part, whole] = self
                .images(&goal.half.terms, within)
                .map(|image| self.words.set(image));
            goal.text = self.words.related(&part, WITHIN, &whole);
        }
        let [left, right] = self
            .images(&statement.terms, within)
            .map(|image| self.words.set(image));
        let sign = if statement.predicate.is_symmetric() {
            EQUAL
        } else {
            WITHIN
        };
        let claim = self.words.related(&left, sign, &right);
        let text = match goals.len() {
            0 if left == right => format!("Then both sides give {}.", self.words.math(&left)),
            0 => format!("The claim is then that {claim}, which is plain."),
            1 if sign == EQUAL => format!(
                "The claim is then that {claim}. One direction is plain, and {} is left.",
                goals[0].text
            ),
            _ => format!("The claim is then that {claim}."),
        };
        (fixing, text)
    }

    fn goal_by_goal(&mut self, goals: &mut [Goal]) -> String {
        let mut supposition = String::new();
        if let [goal] = goals {
            if goal.cut.claim == Id::FALSE {
                goal.text = "the hypotheses contradict each other".to_owned();
                return format!("We show that {}.", goal.text);
            }
            let supposed: Vec<Id> = goal
                .opening
                .premises
                .extract_if(.., |own| self.words.is_fixed(*own))
                .collect();
            for &premise in &supposed {
                let reason = Reason::Other(self.words.operand(premise));
                self.sources.insert(premise, reason);
            }
            goal.cut.given.extend(&supposed);
            self.supposed = self.words.logic.all(&supposed);
            if self.supposed != Id::TRUE {
                supposition = format!("Suppose that {}. ", self.words.fact(self.supposed));
            }
        }
        for goal in goals.iter_mut() {
            goal.text = self
                .words
                .scoped(|words| words.generalisation(&goal.opening));
        }
        if goals.is_empty() {
            return "With the definitions written out, and the sorts of the parts, nothing is left to show.".to_owned();
        }
        let texts: Vec<&str> = goals.iter().map(|goal| &*goal.text).collect();
        format!(
            "{supposition}The claim is then that {}.",
            texts.join(", and that ")
        )
    }

    /// The set whose images are compared. A thing that it needs joins `shared`, if it is not there.
    fn set_for(&mut self, measure: Measure, shared: &mut Vec<Id>) -> Id {
        let sort = match measure {
            Measure::NoAtom => return self.words.logic.empty_set(),
            Measure::AllAtoms => return self.words.logic.all_atoms(),
            Measure::EachAtom => Sort::Atom,
            Measure::EachSet => Sort::Set,
        };
        let known = shared
            .iter()
            .copied()
            .find(|&thing| self.words.logic.sort(thing) == sort);
        let thing = known.unwrap_or_else(|| self.words.variable(sort));
        shared.extend(known.is_none().then_some(thing));
        if sort == Sort::Atom {
            self.words.logic.singleton(thing)
        } else {
            thing
        }
    }

    fn images(&mut self, sides: &[Term], within: Id) -> [Id; 2] {
        let mut reader =
            Reader::new(self.words.logic, &self.words.assumptions).beside(self.words.variables);
        [0, 1].map(|side| reader.image(&sides[side], within))
    }

    /// Whether the goal says just that the one side's image is within the other's. If so, it is opened that way.
    fn compare_images(&mut self, goal: &mut Goal, within: Id) -> bool {
        let Some(place) = self
            .element(&goal.opening)
            .or(goal.opening.things.len().checked_sub(1))
        else {
            return false;
        };
        let element = goal.opening.things[place];
        if self.words.logic.sort(element) != Sort::Atom {
            return false;
        }
        let images = self.images(&goal.half.terms, within);
        let logic = &mut *self.words.logic;
        let [premise, conclusion] = images.map(|image| logic.member(element, image));
        let stated = logic.all(&goal.opening.premises);
        let [own, wanted] = [[stated, goal.opening.conclusion], [premise, conclusion]].map(
            |[premise, conclusion]| {
                let fault = logic.and(premise, !conclusion);
                distinct(logic.conjuncts(fault))
            },
        );
        if own == wanted {
            goal.opening.premises = vec![premise];
            goal.opening.conclusion = conclusion;
        }
        own == wanted
    }

    /// The things that the goals are about, but for the element of an inclusion. Goals share those of one sort.
    fn share_things(&mut self, goals: &mut [Goal]) -> Vec<Id> {
        let mut shared: Vec<Id> = Vec::new();
        for goal in goals {
            let Some(element) = self.element(&goal.opening) else {
                continue;
            };
            let mut free = shared.clone();
            for place in (0..goal.opening.things.len()).filter(|&place| place != element) {
                let thing = goal.opening.things[place];
                let sort = self.words.logic.sort(thing);
                match free
                    .iter()
                    .position(|&own| self.words.logic.sort(own) == sort)
                {
                    Some(same) => self.exchange(thing, free.remove(same), goal),
                    None => shared.push(thing),
                }
            }
        }
        shared
    }

    /// The place of the thing that makes the opening an inclusion, if one does.
    fn element(&mut self, opening: &Opening) -> Option<usize> {
        let inclusion = self
            .words
            .as_a_trial(|words| words.as_an_inclusion(opening));
        let sorts: Vec<Sort> = opening
            .things
            .iter()
            .map(|&thing| self.words.logic.sort(thing))
            .collect();
        match (inclusion, &sorts[..]) {
            (Some(inclusion), _) => opening
                .things
                .iter()
                .position(|&thing| thing == inclusion.element),
            (None, [Sort::Set, Sort::Atom]) => Some(1),
            (None, _) => None,
        }
    }

    /// Puts one thing for another in a goal and in all cuts. Nothing was known of either, so all stays true.
    fn exchange(&mut self, old: Id, new: Id, goal: &mut Goal) {
        let logic = &mut *self.words.logic;
        let mut exchange = |id: &mut Id| *id = logic.exchanged(*id, old, new);
        let Opening {
            things,
            premises,
            conclusion,
        } = &mut goal.opening;
        things
            .iter_mut()
            .chain(premises)
            .chain([conclusion])
            .for_each(&mut exchange);
        for cut in self.cuts.iter_mut().chain([&mut goal.cut]) {
            cut.given
                .iter_mut()
                .chain([&mut cut.claim])
                .for_each(&mut exchange);
            for (step, condition, consequence) in &mut cut.refutation.steps {
                exchange(condition);
                exchange(consequence);
                *step = step.map(|mut id| {
                    exchange(&mut id);
                    id
                });
            }
        }
    }

    fn says_the_same(&mut self, cut: usize, goal: &Goal) -> bool {
        let mut elements = goal
            .opening
            .things
            .iter()
            .filter(|thing| !self.words.fixed.contains(thing));
        let (Some(&element), None) = (elements.next(), elements.next()) else {
            return false;
        };
        let logic = &mut *self.words.logic;
        let Node::All(Sort::Atom, body) = logic.node(self.cuts[cut].claim) else {
            return false;
        };
        let premise = logic.all(&goal.opening.premises);
        let own = logic.implies(premise, goal.opening.conclusion);
        own == logic.substitute(body, 0, element)
    }

    /// The argument for a goal. If that is just one cut which says the same, it is that cut's.
    pub(super) fn finish(&mut self, goal: &Goal) -> Prose {
        if self.cuts[goal.number].main_step().is_some() {
            return self.prove(goal.number);
        }
        if let [only] = goal.cut.refutation.cuts[..]
            && !self.shown.contains_key(&only)
            && self.is_global(only)
            && self.says_the_same(only, goal)
        {
            return self.prove(only);
        }
        self.argue(&goal.opening, &goal.cut)
    }
}
