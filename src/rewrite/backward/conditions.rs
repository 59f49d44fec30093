//! Proving the conditions of a law, and applying an equation whose conditions are proved.

use super::{GUESSES, Goals};
use crate::error::{Error, ErrorKind};
use crate::rewrite::language::Goal;
use crate::rewrite::ledger::{Cause, Support};
use crate::rewrite::matching::Binding;
use crate::rewrite::rulebook::CompiledLaw;

/// The steps of work for the conditions of one rewrite at depth 0. Each further level gets four times as many.
const GUARD_STEPS: u64 = 2000;

impl Goals<'_> {
    /// Proves a law's conditions. One variable that is still open is guessed.
    pub(super) fn premises(
        &mut self,
        rule: &CompiledLaw,
        binding: &mut Binding,
        depth: u8,
    ) -> Option<Vec<Support>> {
        let Some(open) = binding.iter().position(Option::is_none) else {
            if !self.terms.conditions_are_plausible(rule, binding) {
                return None;
            }
            return self.prove_conditions(rule, binding, depth);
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
        rule: &CompiledLaw,
        binding: &Binding,
        depth: u8,
    ) -> Option<Vec<Support>> {
        let mut premises = Vec::new();
        for condition in &rule.conditions {
            let goal = self.terms.instantiate_statement(condition, binding);
            premises.push(self.prove(goal, depth)?);
        }
        Some(premises)
    }

    /// Proves a rewrite's conditions, if that takes little work.
    pub(in crate::rewrite) fn guard(
        &mut self,
        rule: &CompiledLaw,
        binding: &mut Binding,
        depth: u8,
    ) -> Option<Vec<Support>> {
        self.within(GUARD_STEPS << (2 * depth), |search| {
            search.premises(rule, binding, depth)
        })
    }

    /// Merges the sides of an instance of an equation, unless the samples show its law to be false.
    pub(in crate::rewrite) fn apply(
        &mut self,
        rule: &CompiledLaw,
        instance: Goal,
        premises: Vec<Support>,
    ) {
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

    fn false_law(&self, rule: &CompiledLaw, goal: Goal) -> Error {
        let [left, right] = goal.sides.map(|side| self.terms.term(side));
        Error::new(
            ErrorKind::FalseLaw,
            format!(
                "the law `{}` is false: it rewrote `{left}` to `{right}`, and the evaluator finds that they differ",
                rule.name
            ),
        )
    }
}
