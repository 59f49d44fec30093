//! Goal-directed search, pruned by the samples.

use egg::Id;

use super::language::Goal;
use super::matching::{Binding, Reach};
use super::rulebook::{Rule, Tactic};
use super::{Cause, Engine, Evidence, MAX_NESTING, price};
use crate::operator::Predicate;

/// The plausible middles or guesses that are tried for one goal.
const GUESSES: usize = 8;

impl Engine<'_> {
    /// The goal's evidence, if it is already proved.
    pub(super) fn lookup(&self, goal: Goal) -> Option<Evidence> {
        let derivation = match goal.predicate.sort_index() {
            Some(sort) => Some(self.graph[goal.sides[0]].data.proved[sort]?),
            None if goal.predicate.is_relation() && self.same_class(goal.sides[0], goal.sides[1]) => None,
            None => Some(*self.known.get(&self.canonical(goal))?),
        };
        Some(Evidence { goal, derivation })
    }

    pub(super) fn prove(&mut self, goal: Goal, depth: u8) -> Option<Evidence> {
        if let Some(evidence) = self.lookup(goal) {
            return Some(evidence);
        } else if self.has_failed(goal, depth) || self.nesting >= MAX_NESTING || self.must_stop() {
            return None;
        }
        self.work += price::GOAL;
        if !self.is_plausible(goal) {
            self.tried.insert(self.canonical(goal), u8::MAX);
            return None;
        }
        if goal.predicate.sort_index().is_none() {
            goal.sides.into_iter().for_each(|side| _ = self.normalise(side));
            if let Some(evidence) = self.lookup(goal) {
                return Some(evidence);
            } else if self.has_failed(goal, depth) {
                return None;
            }
        }
        // While it is being tried, the goal must not come up as its own subgoal.
        let key = self.canonical(goal);
        self.tried.insert(key, u8::MAX);
        self.nesting += 1;
        let found = self
            .by_evaluation(goal)
            .or_else(|| self.by_laws(goal, depth))
            .or_else(|| self.by_argument(goal, depth))
            .or_else(|| self.by_middle(goal, depth));
        self.nesting -= 1;
        if found.is_some() || self.must_stop() {
            self.tried.remove(&key);
        } else {
            self.tried.insert(key, depth);
        }
        found.map(|evidence| Evidence { goal, ..evidence })
    }

    fn has_failed(&self, goal: Goal, depth: u8) -> bool {
        self.tried.get(&self.canonical(goal)).is_some_and(|&tried| tried >= depth)
    }

    fn by_laws(&mut self, goal: Goal, depth: u8) -> Option<Evidence> {
        let heads = goal.sides.map(|side| self.heads(side));
        let tactics = &self.context.rulebook.tactics[goal.predicate as usize];
        let (free, costly) =
            tactics.split_at(tactics.partition_point(|tactic| tactic.depth == 0 && tactic.roots != [0, 0]));
        let try_all = |engine: &mut Self, tactics: &[Tactic]| {
            let mut usable = tactics
                .iter()
                .take_while(|tactic| tactic.depth <= depth)
                .filter(|tactic| (0..2).all(|at| tactic.roots[at] & !heads[at] == 0));
            usable.find_map(|tactic| engine.by_tactic(tactic, goal, depth - tactic.depth))
        };
        try_all(self, free)
            .or_else(|| self.by_monotonicity(goal, heads[0] & heads[1], depth))
            .or_else(|| try_all(self, costly))
    }

    fn by_tactic(&mut self, tactic: &Tactic, goal: Goal, depth: u8) -> Option<Evidence> {
        let (rule, arity) = (&tactic.rule, goal.predicate.arity());
        let pattern = |side: usize| tactic.side(side);
        let is_matched = |side: &usize| tactic.anchor.is_none_or(|anchor| anchor == *side);
        let mut bindings = vec![Binding::from_elem(None, rule.variables)];
        for side in (0..arity).filter(is_matched) {
            bindings = self.matches(pattern(side), goal.sides[side], Reach::All, bindings);
        }
        for mut binding in bindings {
            if self.must_stop() {
                return None;
            }
            if let Some(anchor) = tactic.anchor {
                let middle = pattern(1 - anchor);
                if !self.is_new_and_affordable(middle, &binding, goal.sides[anchor])
                    || !self.bridges(goal, anchor, |engine, world| engine.instance_value(middle, &binding, world))
                {
                    continue;
                }
            }
            let matched = (0..arity).filter(is_matched).map(|side| (side, goal.sides[side]));
            let Some(step) = self.take_step(tactic, &mut binding, matched, depth) else { continue };
            let found = match tactic.anchor {
                None => self.lookup(goal),
                Some(anchor) => self.close_gap(goal, step, anchor, depth),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// Proves the tactic's conditions and records its instance, in the goal's direction. `matched` has
    /// the sides that were matched, each with its term.
    pub(super) fn take_step(
        &mut self,
        tactic: &Tactic,
        binding: &mut Binding,
        matched: impl Iterator<Item = (usize, Id)>,
        depth: u8,
    ) -> Option<Evidence> {
        let rule = &tactic.rule;
        let premises = self.premises(rule, binding, depth)?;
        let instance = self.instantiate_shape(&rule.conclusion, binding);
        let oriented = if tactic.is_turned { instance.reversed() } else { instance };
        self.rejoin(matched.map(|(side, term)| (oriented.sides[side], term)));
        let mut step = self.record(instance, Cause::Law { law: rule.law, premises });
        if tactic.is_turned && step.derivation.is_some() {
            step = self.record(oriented, Cause::Symmetry(step));
        }
        Some(Evidence { goal: oriented, ..step })
    }

    /// Completes a goal, given a step that starts or ends at its side `anchor`.
    pub(super) fn close_gap(&mut self, goal: Goal, step: Evidence, anchor: usize, depth: u8) -> Option<Evidence> {
        let mut gap = goal;
        gap.sides[anchor] = step.goal.sides[1 - anchor];
        let rest = self.prove(gap, depth)?;
        Some(self.chain(goal.predicate, if anchor == 0 { [step, rest] } else { [rest, step] }))
    }

    fn chain(&mut self, predicate: Predicate, links: [Evidence; 2]) -> Evidence {
        let whole = Goal::new(predicate, links[0].goal.sides[0], links[1].goal.sides[1]);
        self.lookup(whole).unwrap_or_else(|| self.record(whole, Cause::Chain(links.into())))
    }

    pub(super) fn conditions_are_plausible(&mut self, rule: &Rule, binding: &Binding) -> bool {
        rule.conditions.iter().all(|condition| self.is_plausible_instance(condition, binding))
    }

    /// Proves a law's conditions. One variable that is still open is guessed.
    pub(super) fn premises(&mut self, rule: &Rule, binding: &mut Binding, depth: u8) -> Option<Vec<Evidence>> {
        let Some(open) = binding.iter().position(Option::is_none) else {
            return self
                .conditions_are_plausible(rule, binding)
                .then(|| self.prove_conditions(rule, binding, depth))
                .flatten();
        };
        if binding[open + 1..].contains(&None) {
            return None;
        }
        let mut guesses = 0;
        for guess in [&self.landmarks[..], &self.middles].concat() {
            binding[open] = Some(guess);
            if guesses < GUESSES && self.conditions_are_plausible(rule, binding) {
                guesses += 1;
                if let Some(premises) = self.prove_conditions(rule, binding, depth) {
                    return Some(premises);
                }
            }
        }
        None
    }

    fn prove_conditions(&mut self, rule: &Rule, binding: &Binding, depth: u8) -> Option<Vec<Evidence>> {
        let mut premises = Vec::new();
        for condition in &rule.conditions {
            let goal = self.instantiate_shape(condition, binding);
            premises.push(self.prove(goal, depth)?);
        }
        Some(premises)
    }

    /// Merges since the last rebuild can hide that a term is in the class where it was matched.
    pub(super) fn rejoin(&mut self, mut terms_and_classes: impl Iterator<Item = (Id, Id)>) {
        if terms_and_classes.any(|(term, class)| !self.same_class(term, class)) {
            self.rebuild();
        }
    }

    /// Splits a relation at a term of a hypothesis or, with depth to spare, at any cheap class.
    fn by_middle(&mut self, goal: Goal, depth: u8) -> Option<Evidence> {
        if !goal.predicate.is_relation() || goal.predicate == Predicate::Equal {
            return None;
        }
        let [left, right] = goal.sides;
        let spare_depth = depth.checked_sub(2);
        let landmarks = self.landmarks.iter().map(|&landmark| (landmark, depth));
        let middles = spare_depth.into_iter().flat_map(|depth| self.middles.iter().map(move |&middle| (middle, depth)));
        let halves = |middle| [Goal::new(goal.predicate, left, middle), Goal::new(goal.predicate, middle, right)];
        let is_between = |middle| {
            !self.same_class(middle, left)
                && !self.same_class(middle, right)
                && halves(middle).into_iter().all(|half| self.is_plausible(half))
        };
        let candidates: Vec<(Id, u8)> =
            landmarks.chain(middles).filter(|&(middle, _)| is_between(middle)).take(GUESSES).collect();
        self.work += spare_depth.map_or(0, |_| 2 * self.middles.len() as u64);
        candidates.into_iter().find_map(|(middle, depth)| {
            let links = [self.prove(halves(middle)[0], depth)?, self.prove(halves(middle)[1], depth)?];
            Some(self.chain(goal.predicate, links))
        })
    }

    /// Tries to prove each class of the focus equal to the cheapest ones that agree with it on every sample.
    pub(super) fn merge_lookalikes(&mut self, depth: u8, work_each: u64) {
        const PARTNERS: usize = 2;
        self.tried.clear();
        let mut classes: Vec<_> = self.graph.classes().map(|class| (class.data.fingerprint, class.data.best)).collect();
        classes.sort_unstable();
        for class in self.focus() {
            let (fingerprint, best) = (self.graph[class].data.fingerprint, self.graph[class].data.best);
            let first = classes.partition_point(|&(other, _)| other < fingerprint);
            for &(_, (_, partner)) in
                classes[first..].iter().take(PARTNERS).filter(|&&other| other < (fingerprint, best))
            {
                let goal = Goal::new(Predicate::Equal, best.1, partner);
                if self.within(work_each, |engine| engine.prove(goal, depth)).is_some() {
                    break;
                }
            }
        }
        self.upkeep();
    }
}
