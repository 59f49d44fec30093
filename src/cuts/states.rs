//! Long invariants, which are found on the way.
//!
//! A *state* here is all that a case says of one atom. To show that no atom of a least fixed point is in some state, take one
//! that came in as early as any, and take it apart once. That gives atoms that came in earlier. Each is in a state that
//! is on the list already, or its state joins the list. When the list stops growing, "in none of these states" is the
//! invariant. For Kleene algebra with tests, the states are those of the usual automaton. A greatest fixed point is
//! treated alike, with the atoms that it lacks.

use rustc_hash::FxHashMap;

use super::branch::{Branch, Entry, Level, Origin};
use super::case::Case;
use super::forms::Reach;
use super::lemma::{Lemma, LemmaId, Reason};
use super::{Budget, Search};
use crate::checker::{Inference, counterexample};
use crate::logic::{Id, Logic, Node, Sort};
use crate::order::distinct;
use crate::scheme::Term;

/// An invariant with more states is too slow to check, and no one would read it.
const MOST_STATES: usize = 96;
/// A list spares the search for short invariants inside it, so its steps have this much less budget.
const INSIDE_A_LIST: Budget = 3;
/// A short invariant reads better, so a list waits for some budget. It waits longer where a step goes through bodies,
/// since a short invariant is likelier there.
const FROM_ATOM_TO_ATOM: Budget = 2;
const THROUGH_BODIES: Budget = 5;

pub(super) struct StateList {
    point: Id,
    /// Stands for the invariant, until that is known.
    earlier: Id,
    /// The things that states may mention.
    parameters: Vec<Id>,
    /// Each state, with the induction hypothesis that no earlier atom is in it.
    states: Vec<(Id, Id)>,
}

impl Case<'_, '_> {
    /// Tries each start. True if one closes the case.
    pub(super) fn by_states(&mut self, starts: &[Entry], branch: &Branch, budget: Budget) -> bool {
        let depth = self.search.state_lists.len() as Budget;
        // Of what the goal says, the latest is the nearest to the contradiction.
        let (stated, others): (Vec<&Entry>, Vec<&Entry>) =
            starts.iter().partition(|own| own.origin == Origin::Goal);
        for start in stated
            .into_iter()
            .rev()
            .chain(others)
            .filter(|own| own.origin != Origin::Inherited)
        {
            let Some((atom, point)) = self.search.start_of_induction(start.formula) else {
                continue;
            };
            let mut sources = branch.lineage(start.formula).skip(1);
            let is_unfolded =
                sources.any(|source| self.search.start_of_induction(source).is_some());
            // One list may lead to another without any budget.
            let least_budget = if self.search.is_relational(point) {
                FROM_ATOM_TO_ATOM * Budget::from(depth == 0)
            } else {
                THROUGH_BODIES
            };
            if is_unfolded
                || !self.search.affords(least_budget, budget)
                || !self.search.affords(depth + 1, self.search.nested_lists)
            {
                continue;
            }
            let before = self.size();
            if let Some(lemma) = self.rule_out(
                start.formula,
                atom,
                point,
                branch,
                budget.saturating_sub(INSIDE_A_LIST),
            ) {
                let instance = self.apply(lemma, atom);
                self.follow(start.formula, instance, Level::Chosen, Origin::Endless);
            }
            if self.size() > before {
                return true;
            }
        }
        false
    }

    fn rule_out(
        &mut self,
        start: Id,
        atom: Id,
        point: Id,
        branch: &Branch,
        budget: Budget,
    ) -> Option<LemmaId> {
        let own = self.search.things(point);
        let mut lasting = own.to_vec();
        for entry in &branch.entries {
            let things = self.search.things(entry.formula);
            let is_older =
                |thing: &&Id| **thing < atom || self.search.logic.sort(**thing) == Sort::Set;
            lasting.extend(things.iter().filter(is_older));
        }
        // The fewer things a state speaks of, the more cases its induction closes.
        let state = self
            .state_of(atom, start, point, &own, branch)
            .or_else(|| self.state_of(atom, start, point, &distinct(lasting), branch))?;
        let member = self.search.logic.member(atom, state);
        let key = self.search.logic.and(member, start);
        if self
            .search
            .failed
            .get(&key)
            .is_some_and(|&tried| tried >= budget)
        {
            return None;
        }
        self.search.failed.insert(key, Budget::MAX);
        let context = self.context(&[point, state], branch);
        let lemma = self.search.rule_out(point, state, &context.facts, budget);
        self.search.failed.insert(key, budget);
        lemma
    }

    /// All that came to be known of the atom and the parameters alone, but for what the start comes from or leads to, and
    /// what follows from the rest.
    fn news_of(&mut self, atom: Id, start: Id, parameters: &[Id], branch: &Branch) -> Vec<Id> {
        let sources: Vec<Id> = branch.lineage(start).collect();
        let mut facts = Vec::new();
        for entry in &branch.entries {
            let is_one_fact = self.search.logic.conjuncts(entry.formula).len() == 1;
            if is_one_fact
                && !sources.contains(&entry.formula)
                && self.is_about(entry.formula, atom, parameters)
            {
                facts.push(*entry);
            }
        }
        let is_news = |entry: &&Entry| {
            let mut earlier = branch.lineage(entry.formula).skip(1);
            let is_known =
                |source| source == start || facts.iter().any(|own| own.formula == source);
            entry.origin != Origin::Hypothesis && !earlier.any(is_known)
        };
        facts
            .iter()
            .filter(is_news)
            .map(|entry| entry.formula)
            .collect()
    }

    /// The atom's state. `None` if a sample has such an atom where the induction would show that there is none.
    fn state_of(
        &mut self,
        atom: Id,
        start: Id,
        point: Id,
        parameters: &[Id],
        branch: &Branch,
    ) -> Option<Id> {
        let reach = if self.search.things(point).contains(&atom) {
            Reach::OutsideNamedSets
        } else {
            Reach::Everywhere
        };
        let facts = self.news_of(atom, start, parameters, branch).into_iter();
        let sets = distinct(facts.map(|fact| self.search.atoms_like(atom, fact, reach)));
        let logic = &mut self.search.logic;
        let all = logic.all_atoms();
        let state = sets
            .iter()
            .fold(all, |state, &set| logic.combine([state, set], Logic::and));
        self.is_ruled_out(point, &[state], branch).then_some(state)
    }

    /// A state that says what is known of an atom which a rule links to this one.
    fn state_by_a_neighbour(
        &mut self,
        atom: Id,
        start: Id,
        point: Id,
        parameters: &[Id],
        branch: &Branch,
    ) -> Option<Id> {
        for (link, neighbour) in self.links_of(atom, branch) {
            let mut facts = self.news_of(neighbour, start, parameters, branch);
            // What is known of the neighbour's own neighbours would let the states grow for ever.
            facts.retain(|&fact| !self.search.is_universal(!fact));
            let facts = self.search.logic.all(&facts);
            let state = self.beside(link, facts, neighbour, atom);
            if self.is_ruled_out(point, &[state], branch) {
                return Some(state);
            }
        }
        None
    }

    /// Whether the case plainly puts the atom into the state.
    pub(super) fn is_in_state(&mut self, atom: Id, state: Id, branch: &Branch) -> bool {
        let member = self.search.logic.member(atom, state);
        self.is_plainly_true(member, branch)
    }

    /// Closes the case by an induction hypothesis about an atom that came in earlier. True if it did.
    pub(super) fn list_a_state(&mut self, branch: &Branch) -> bool {
        let mut earlier_atoms = Vec::new();
        for (place, list) in self.search.state_lists.iter().enumerate().rev() {
            let is_greatest = matches!(self.search.logic.node(list.point), Node::Greatest(_));
            for entry in branch
                .entries
                .iter()
                .filter(|own| own.formula.is_negated() == is_greatest)
            {
                if let Node::In(atom, set) = self.search.logic.node(entry.formula)
                    && set == list.earlier
                {
                    earlier_atoms.push((place, atom, entry.formula));
                }
            }
        }
        let before = self.size();
        for &(place, atom, start) in &earlier_atoms {
            for (state, hypothesis) in self.search.state_lists[place].states.clone() {
                if self.size() == before && self.is_in_state(atom, state, branch) {
                    self.use_hypothesis(hypothesis, atom, start);
                }
            }
        }
        for state_of in [Self::state_of, Self::state_by_a_neighbour] {
            for &(place, atom, start) in &earlier_atoms {
                let StateList {
                    point,
                    parameters,
                    states,
                    ..
                } = &self.search.state_lists[place];
                if self.size() == before
                    && states.len() < MOST_STATES
                    && let Some(state) =
                        state_of(self, atom, start, *point, &parameters.clone(), branch)
                {
                    let hypothesis = self.search.list(place, state);
                    self.use_hypothesis(hypothesis, atom, start);
                }
            }
        }
        self.size() > before
    }

    fn use_hypothesis(&mut self, hypothesis: Id, atom: Id, start: Id) {
        self.tell(Reason::Given(hypothesis));
        let instance = self.instance_of(hypothesis, atom);
        self.follow(start, instance, Level::Chosen, Origin::Endless);
    }
}

impl Search<'_> {
    pub(super) fn is_an_induction_hypothesis(&self, formula: Id) -> bool {
        let mut states = self.state_lists.iter().flat_map(|list| &list.states);
        states.any(|&(_, hypothesis)| hypothesis == formula)
    }

    /// That the set, which is an earlier one or a step from there, is as it must be for the state to be ruled out.
    fn keeps_out(&mut self, point: Id, set: Id, state: Id) -> Id {
        let invariant = self.outside(point, state);
        match self.logic.node(point) {
            Node::Least(_) => self.logic.subset(set, invariant),
            _ => self.logic.subset(invariant, set),
        }
    }

    /// Adds the state to a list, and returns its induction hypothesis.
    fn list(&mut self, place: usize, state: Id) -> Id {
        let StateList { point, earlier, .. } = self.state_lists[place];
        let hypothesis = self.keeps_out(point, earlier, state);
        let states = &mut self.state_lists[place].states;
        if !states.contains(&(state, hypothesis)) {
            states.push((state, hypothesis));
        }
        hypothesis
    }

    /// The lemma that rules out the state, and those that come up on the way.
    fn rule_out(&mut self, point: Id, state: Id, facts: &[Id], budget: Budget) -> Option<LemmaId> {
        let earlier = self.placeholder(point);
        let mut parameters = [point, state].map(|set| self.things(set).to_vec()).concat();
        for id in [facts, &self.hypotheses].concat() {
            parameters.extend(self.things(id).iter());
        }
        self.state_lists.push(StateList {
            point,
            earlier,
            parameters: distinct(parameters),
            states: Vec::new(),
        });
        self.list(self.state_lists.len() - 1, state);
        let steps = self.take_a_step_from_each_state(facts, budget);
        let list = self.state_lists.pop()?;
        self.by_the_list(&list, &steps?)
    }

    /// A set of which nothing is known. In the samples it is the fixed point.
    fn placeholder(&mut self, point: Id) -> Id {
        self.placeholders += 1;
        let program = self
            .logic
            .program(&Term::named(&format!("#{}", self.placeholders)));
        let [atom, set] = [
            Node::Choice(Sort::Atom, Id::TRUE),
            Node::Bound(Sort::Set, 0),
        ]
        .map(|node| self.logic.make(node));
        let rule = self.logic.make(Node::Has(program, atom, set));
        let placeholder = self.logic.make(Node::Choice(Sort::Set, rule));
        self.give_the_value_of(point, placeholder);
        placeholder
    }

    /// For each state of the last list that is needed, its place and the lemma that a step leads to no atom in it.
    fn take_a_step_from_each_state(
        &mut self,
        facts: &[Id],
        budget: Budget,
    ) -> Option<Vec<(usize, LemmaId)>> {
        let &StateList { point, earlier, .. } = self.state_lists.last()?;
        let next = self.logic.next_set(point, earlier)?;
        let mut needed = vec![0];
        let mut steps = Vec::new();
        while let Some(&place) = needed.get(steps.len()) {
            let (state, _) = self.state_lists.last()?.states[place];
            let goal = self.keeps_out(point, next, state);
            let lemma = self.prove(goal, facts, budget)?;
            steps.push((place, lemma));
            for (place, (_, hypothesis)) in self.state_lists.last()?.states.iter().enumerate() {
                if self.lemmas[lemma].given.contains(hypothesis) && !needed.contains(&place) {
                    needed.push(place);
                }
            }
        }
        Some(steps)
    }

    /// Puts the invariant for the placeholder, and draws the induction's conclusion.
    fn by_the_list(&mut self, list: &StateList, steps: &[(usize, LemmaId)]) -> Option<LemmaId> {
        let point = list.point;
        let states: Vec<Id> = steps
            .iter()
            .map(|&(place, _)| list.states[place].0)
            .collect();
        let logic = &mut self.logic;
        let in_one = states[1..].iter().fold(states[0], |all, &state| {
            logic.combine([all, state], Logic::or)
        });
        let invariant = self.outside(point, in_one);
        let earlier = self.logic.name_for(invariant);

        let mut reasons = Vec::new();
        let mut inferences = Vec::new();
        let mut done = FxHashMap::default();
        let mut hypotheses = Vec::new();
        let [so_far, step, claim] = self.logic.induction(point, invariant, earlier)?;
        let first = counterexample(&mut self.logic, step);
        for &(place, lemma) in steps {
            let lemma = self.exchanged(lemma, list.earlier, earlier, &mut done)?;
            reasons.push(Reason::Lemma(lemma));
            inferences
                .extend(first.map(|atom| Inference::Instance(self.lemmas[lemma].claim, atom)));
            hypotheses.push(
                self.logic
                    .exchanged(list.states[place].1, list.earlier, earlier),
            );
        }
        let given: Vec<Id> = done
            .values()
            .flat_map(|&lemma| self.lemmas[lemma].given.clone())
            .collect();
        let used = reasons.iter().flat_map(|&reason| self.clause(reason));
        let given = distinct(
            used.map(|denied| !denied)
                .filter(|own| given.contains(own) && !hypotheses.contains(own)),
        );
        reasons.extend(given.into_iter().map(Reason::Given));
        inferences.extend([
            Inference::Induct {
                point,
                invariant,
                earlier,
            },
            Inference::Witness(step),
        ]);
        // These inclusions say no more than what the name stands for.
        for inclusion in hypotheses.into_iter().chain([so_far]) {
            if let Some(atom) = counterexample(&mut self.logic, inclusion) {
                let member = self.logic.member(atom, earlier);
                inferences.extend([
                    Inference::Witness(inclusion),
                    Inference::Define(member),
                    Inference::Define(!member),
                ]);
            }
        }
        for inference in inferences {
            reasons.extend(self.step(inference).map(Reason::Step));
        }
        let lemma = self.conclude(claim, &reasons)?;
        self.note_induction(point, lemma, &states);
        Some(lemma)
    }

    /// The lemma with one set for another, in all that it rests on. `done` has the lemmas that were changed so before.
    fn exchanged(
        &mut self,
        id: LemmaId,
        old: Id,
        new: Id,
        done: &mut FxHashMap<LemmaId, LemmaId>,
    ) -> Option<LemmaId> {
        if let Some(&known) = done.get(&id) {
            return Some(known);
        }
        let before = self.lemmas[id].clone();
        let mut reasons = Vec::new();
        for &reason in &before.reasons {
            reasons.push(match reason {
                Reason::Step((inference, ..)) => {
                    let inference = inference.map(|own| self.logic.exchanged(own, old, new));
                    Reason::Step(self.step(inference)?)
                }
                Reason::Lemma(lemma) => Reason::Lemma(self.exchanged(lemma, old, new, done)?),
                Reason::Given(_) => reason,
            });
        }
        let after = Lemma {
            given: before
                .given
                .iter()
                .map(|&own| self.logic.exchanged(own, old, new))
                .collect(),
            claim: self.logic.exchanged(before.claim, old, new),
            reasons,
        };
        let changed = if after == before {
            id
        } else {
            self.record(after)
        };
        done.insert(id, changed);
        Some(changed)
    }
}
