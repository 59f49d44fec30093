//! Goal-directed search, pruned by the samples.

mod monotone;
mod normalise;

use egg::Id;
use rustc_hash::FxHashMap;

use super::fold::by_evaluation;
use super::language::Goal;
use super::ledger::{Cause, Evidence, Ledger};
use super::matching::{Binding, Reach};
use super::price;
use super::rulebook::{Rule, Tactic};
use super::terms::{Context, Terms};
use crate::error::{Error, ErrorKind};
use crate::operator::{Operator, Predicate};
use crate::scheme::Term;

/// The plausible middles or guesses that are tried for one goal.
const GUESSES: usize = 8;

/// Goals within goals, which the stack must hold.
const MAX_NESTING: usize = 100;

pub(super) struct Goals<'a> {
    pub terms: Terms<'a>,
    pub ledger: Ledger,
    /// Goals that failed, or are being tried, with the depth that they had.
    pub tried: FxHashMap<Goal, u8>,
    /// Cheap classes, to try as the middle of a chain or for a variable that matching left open.
    pub middles: Vec<Id>,
    /// The terms that hypotheses relate.
    landmarks: Vec<Id>,
    nesting: usize,
    /// A law that a sample refuted.
    pub fault: Option<Error>,
}

impl<'a> Goals<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let mut terms = Terms::new(context);
        let mut ledger = Ledger::default();
        let mut landmarks = Vec::new();
        for op in [Operator::Empty, Operator::Atoms, Operator::Unit] {
            terms.add(&Term::constant(op));
        }
        for hypothesis in context
            .hypotheses
            .iter()
            .filter(|hypothesis| hypothesis.terms.len() <= 2)
        {
            let goal = terms.add_goal(hypothesis);
            if goal.predicate.is_relation() {
                landmarks.extend(goal.sides);
            }
            ledger.record(&mut terms, goal, Cause::Hypothesis);
        }
        Self {
            terms,
            ledger,
            tried: FxHashMap::default(),
            middles: Vec::new(),
            landmarks,
            nesting: 0,
            fault: None,
        }
    }

    pub(super) fn prove(&mut self, goal: Goal, depth: u8) -> Option<Evidence> {
        if let Some(evidence) = self.ledger.lookup(&self.terms, goal) {
            return Some(evidence);
        }
        if self.has_failed(goal, depth) || self.nesting >= MAX_NESTING || self.terms.must_stop() {
            return None;
        }
        self.terms.work.spend(price::GOAL);
        if !self.terms.is_plausible(goal) {
            self.tried.insert(self.terms.canonical(goal), u8::MAX);
            return None;
        }
        if goal.predicate.sort_index().is_none() {
            for side in goal.sides {
                self.normalise(side);
            }
            if let Some(evidence) = self.ledger.lookup(&self.terms, goal) {
                return Some(evidence);
            }
            if self.has_failed(goal, depth) {
                return None;
            }
        }
        // While it is being tried, the goal must not come up as its own subgoal.
        let key = self.terms.canonical(goal);
        self.tried.insert(key, u8::MAX);
        self.nesting += 1;
        let found = by_evaluation(&mut self.terms, &mut self.ledger, goal)
            .or_else(|| self.by_laws(goal, depth))
            .or_else(|| self.by_argument(goal, depth))
            .or_else(|| self.by_middle(goal, depth));
        self.nesting -= 1;
        if found.is_some() || self.terms.must_stop() {
            self.tried.remove(&key);
        } else {
            self.tried.insert(key, depth);
        }
        found.map(|evidence| Evidence { goal, ..evidence })
    }

    fn has_failed(&self, goal: Goal, depth: u8) -> bool {
        self.tried
            .get(&self.terms.canonical(goal))
            .is_some_and(|&tried| tried >= depth)
    }

    fn by_laws(&mut self, goal: Goal, depth: u8) -> Option<Evidence> {
        let heads = goal.sides.map(|side| self.terms.heads(side));
        let tactics = &self.terms.context.rulebook.tactics[goal.predicate.index()];
        let (free, costly) = tactics.split_at(
            tactics.partition_point(|tactic| tactic.depth == 0 && tactic.roots != [0, 0]),
        );
        let try_all = |search: &mut Self, tactics: &[Tactic]| {
            let mut usable = tactics
                .iter()
                .take_while(|tactic| tactic.depth <= depth)
                .filter(|tactic| tactic.rule.conclusion.predicate.implies(goal.predicate))
                .filter(|tactic| (0..2).all(|at| tactic.roots[at] & !heads[at] == 0));
            usable.find_map(|tactic| search.by_tactic(tactic, goal, depth - tactic.depth))
        };
        try_all(self, free)
            .or_else(|| self.by_monotonicity(goal, heads[0] & heads[1], depth))
            .or_else(|| try_all(self, costly))
    }

    fn by_tactic(&mut self, tactic: &Tactic, goal: Goal, depth: u8) -> Option<Evidence> {
        let rule = &tactic.rule;
        let arity = goal.predicate.arity();
        let pattern = |side: usize| tactic.side(side);
        let is_matched = |side: &usize| tactic.anchor.is_none_or(|anchor| anchor == *side);
        let mut bindings = vec![Binding::from_elem(None, rule.variables)];
        for side in (0..arity).filter(is_matched) {
            bindings = self
                .terms
                .matches(pattern(side), goal.sides[side], Reach::All, bindings);
        }
        for mut binding in bindings {
            if self.terms.must_stop() {
                return None;
            }
            if let Some(anchor) = tactic.anchor {
                let middle = pattern(1 - anchor);
                if !self
                    .terms
                    .is_new_and_affordable(middle, &binding, goal.sides[anchor])
                    || !self.terms.bridges(goal, anchor, |terms, world| {
                        terms.instance_value(middle, &binding, world)
                    })
                {
                    continue;
                }
            }
            let matched = (0..arity)
                .filter(is_matched)
                .map(|side| (side, goal.sides[side]));
            let Some(step) = self.take_step(tactic, &mut binding, matched, depth) else {
                continue;
            };
            let found = match tactic.anchor {
                None => self.ledger.lookup(&self.terms, goal),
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
        let instance = self.terms.instantiate_shape(&rule.conclusion, binding);
        let oriented = if tactic.is_turned {
            instance.reversed()
        } else {
            instance
        };
        self.ledger.rejoin(
            &mut self.terms,
            matched.map(|(side, term)| (oriented.sides[side], term)),
        );
        let mut step = self.ledger.record(
            &mut self.terms,
            instance,
            Cause::Law {
                law: rule.law,
                premises,
            },
        );
        if tactic.is_turned && step.derivation.is_some() {
            step = self
                .ledger
                .record(&mut self.terms, oriented, Cause::Symmetry(step));
        }
        Some(Evidence {
            goal: oriented,
            ..step
        })
    }

    /// Completes a goal, given a step that starts or ends at its side `anchor`.
    pub(super) fn close_gap(
        &mut self,
        goal: Goal,
        step: Evidence,
        anchor: usize,
        depth: u8,
    ) -> Option<Evidence> {
        let mut gap = goal;
        gap.sides[anchor] = step.goal.sides[1 - anchor];
        let rest = self.prove(gap, depth)?;
        Some(self.ledger.chain(
            &mut self.terms,
            goal.predicate,
            if anchor == 0 {
                [step, rest]
            } else {
                [rest, step]
            },
        ))
    }

    /// Proves a law's conditions. One variable that is still open is guessed.
    pub(super) fn premises(
        &mut self,
        rule: &Rule,
        binding: &mut Binding,
        depth: u8,
    ) -> Option<Vec<Evidence>> {
        let Some(open) = binding.iter().position(Option::is_none) else {
            return self
                .terms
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
            if guesses < GUESSES && self.terms.conditions_are_plausible(rule, binding) {
                guesses += 1;
                if let Some(premises) = self.prove_conditions(rule, binding, depth) {
                    return Some(premises);
                }
            }
        }
        None
    }

    fn prove_conditions(
        &mut self,
        rule: &Rule,
        binding: &Binding,
        depth: u8,
    ) -> Option<Vec<Evidence>> {
        let mut premises = Vec::new();
        for condition in &rule.conditions {
            let goal = self.terms.instantiate_shape(condition, binding);
            premises.push(self.prove(goal, depth)?);
        }
        Some(premises)
    }

    /// Splits a relation at a term of a hypothesis or, with depth to spare, at any cheap class.
    fn by_middle(&mut self, goal: Goal, depth: u8) -> Option<Evidence> {
        if !goal.predicate.is_relation() || goal.predicate == Predicate::Equal {
            return None;
        }
        let [left, right] = goal.sides;
        let spare_depth = depth.checked_sub(2);
        let landmarks = self.landmarks.iter().map(|&landmark| (landmark, depth));
        let middles = spare_depth
            .into_iter()
            .flat_map(|depth| self.middles.iter().map(move |&middle| (middle, depth)));
        let halves = |middle| {
            [
                Goal::new(goal.predicate, left, middle),
                Goal::new(goal.predicate, middle, right),
            ]
        };
        let is_between = |middle| {
            !self.terms.same_class(middle, left)
                && !self.terms.same_class(middle, right)
                && halves(middle)
                    .into_iter()
                    .all(|half| self.terms.is_plausible(half))
        };
        let candidates: Vec<(Id, u8)> = landmarks
            .chain(middles)
            .filter(|&(middle, _)| is_between(middle))
            .take(GUESSES)
            .collect();
        self.terms
            .work
            .spend(spare_depth.map_or(0, |_| 2 * self.middles.len() as u64));
        candidates.into_iter().find_map(|(middle, depth)| {
            let links = [
                self.prove(halves(middle)[0], depth)?,
                self.prove(halves(middle)[1], depth)?,
            ];
            Some(self.ledger.chain(&mut self.terms, goal.predicate, links))
        })
    }

    /// Tries to prove each class of the focus equal to the cheapest ones that agree with it on every sample.
    pub(super) fn merge_lookalikes(&mut self, depth: u8, work_each: u64) {
        const PARTNERS: usize = 2;
        self.tried.clear();
        let mut classes: Vec<_> = self
            .terms
            .graph
            .classes()
            .map(|class| (class.data.fingerprint, class.data.best))
            .collect();
        classes.sort_unstable();
        for class in self.terms.focus() {
            let fingerprint = self.terms.graph[class].data.fingerprint;
            let best = self.terms.graph[class].data.best;
            let first = classes.partition_point(|&(other, _)| other < fingerprint);
            for &(_, (_, partner)) in classes[first..]
                .iter()
                .take(PARTNERS)
                .filter(|&&other| other < (fingerprint, best))
            {
                let goal = Goal::new(Predicate::Equal, best.1, partner);
                if self
                    .within(work_each, |search| search.prove(goal, depth))
                    .is_some()
                {
                    break;
                }
            }
        }
    }

    /// Proves a rewrite's conditions, if that takes little work.
    pub(super) fn guard(
        &mut self,
        rule: &Rule,
        binding: &mut Binding,
        depth: u8,
    ) -> Option<Vec<Evidence>> {
        self.within(2000 << (2 * depth), |search| {
            search.premises(rule, binding, depth)
        })
    }

    /// Merges the sides of an instance of an equation, unless the samples show its law to be false.
    pub(super) fn apply(&mut self, rule: &Rule, instance: Goal, premises: Vec<Evidence>) {
        if !self.terms.is_plausible(instance) {
            self.fault = Some(self.false_law(rule, instance));
            self.terms.is_halted = true;
        } else if !self.terms.same_class(instance.sides[0], instance.sides[1]) {
            let cause = if rule.is_reordering {
                Cause::Reordering
            } else {
                Cause::Law {
                    law: rule.law,
                    premises,
                }
            };
            self.ledger.record(&mut self.terms, instance, cause);
        }
    }

    fn false_law(&self, rule: &Rule, goal: Goal) -> Error {
        let [left, right] = goal.sides.map(|side| self.terms.term(side));
        Error::new(
            ErrorKind::FalseLaw,
            format!(
                "the law `{}` is false: it rewrote `{left}` to `{right}`, and the evaluator finds that they differ",
                rule.name
            ),
        )
    }

    /// Runs `task` with at most so many steps of the work.
    pub(super) fn within<T>(&mut self, steps: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let inner = self.terms.work.at_most_steps(steps);
        let outer = std::mem::replace(&mut self.terms.work, inner);
        let result = task(self);
        self.terms.work = outer;
        result
    }
}
