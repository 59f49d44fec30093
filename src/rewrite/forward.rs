//! The scheduler. egg's own checks its limits only between rules; this one checks between matches.

use egg::{Id, Searcher, Var};

use super::language::Goal;
use super::matching::{Binding, MOST_MATCHES};
use super::rulebook::{Rewriting, Rule};
use super::{Cause, Engine, Evidence, price};
use crate::error::{Error, ErrorKind};
use crate::operator::Predicate;

impl Engine<'_> {
    /// One pass of the rewrites that can grow a term, or of those that cannot. Says whether any merged classes.
    pub(super) fn rewrite_forward(&mut self, growing: bool) -> bool {
        let before = self.derivations.len();
        self.tried.clear();
        let focus: Vec<(Id, u64)> = self.focus().into_iter().map(|class| (class, self.heads(class))).collect();
        let present = focus.iter().fold(0, |all, (_, heads)| all | heads);
        let mut found = Vec::new();
        for rewriting in self.context.rulebook.rewritings_of(present) {
            if rewriting.grows == growing && rewriting.heads & !present == 0 {
                let matches = self.search(rewriting, &focus);
                found.extend(matches.into_iter().map(|(class, binding)| (rewriting, class, binding)));
            }
        }
        // Rewrites that shrink most go first, and then make the shortest proofs.
        found.sort_by_cached_key(|(rewriting, _, binding)| {
            let [source, result] =
                [rewriting.source(), rewriting.result()].map(|side| self.instance_cost(side, binding) as i64);
            (!rewriting.rule.conditions.is_empty(), (result - source).clamp(-2, 0))
        });
        for (rewriting, class, mut binding) in found {
            if self.must_stop() {
                break;
            } else if self.find_instance(rewriting.result(), &binding) != Some(self.graph.find(class))
                && let Some(premises) = self.guard(&rewriting.rule, &mut binding, self.level.min(3))
            {
                let instance = self.instantiate_shape(&rewriting.rule.conclusion, &binding);
                self.apply(&rewriting.rule, instance, premises);
            }
        }
        self.upkeep();
        self.derivations[before..].iter().any(|derivation| derivation.goal.predicate == Predicate::Equal)
    }

    /// The matches that would add something, in the cheapest classes, up to this round's share.
    fn search(&mut self, rewriting: &Rewriting, focus: &[(Id, u64)]) -> Vec<(Id, Binding)> {
        let share = if rewriting.grows { 4 } else { 32 } << self.level.min(10);
        let mut found = Vec::new();
        for &(class, _) in focus.iter().filter(|(_, heads)| heads & rewriting.source().root() != 0) {
            self.work += price::MATCH;
            if found.len() >= share || self.must_stop() {
                break;
            } else if self.would_regroup_long_sum(rewriting, class) {
                continue;
            }
            let matches = rewriting.searcher().search_eclass_with_limit(&self.graph, class, MOST_MATCHES);
            for matched in matches.into_iter().flat_map(|matches| matches.substs) {
                let binding: Binding = (0..rewriting.rule.variables as u32)
                    .map(|index| matched.get(Var::from_u32(index)).map(|&class| self.best(class)))
                    .collect();
                if self.is_worth_rewriting(rewriting, class, &binding) {
                    found.push((class, binding));
                }
            }
        }
        found
    }

    fn is_worth_rewriting(&mut self, rewriting: &Rewriting, class: Id, binding: &Binding) -> bool {
        self.work += 2 * price::MATCH;
        self.is_new_and_affordable(rewriting.result(), binding, class)
            && (binding.contains(&None) || self.conditions_are_plausible(&rewriting.rule, binding))
    }

    /// Proves a rewrite's conditions, if that takes little work.
    pub(super) fn guard(&mut self, rule: &Rule, binding: &mut Binding, depth: u8) -> Option<Vec<Evidence>> {
        self.within(2000 << (2 * depth), |engine| engine.premises(rule, binding, depth))
    }

    /// Merges the sides of an instance of an equation, unless the samples show its law to be false.
    pub(super) fn apply(&mut self, rule: &Rule, instance: Goal, premises: Vec<Evidence>) {
        if !self.is_plausible(instance) {
            self.fault = Some(self.false_law(rule, instance));
        } else if !self.same_class(instance.sides[0], instance.sides[1]) {
            let cause = if rule.is_reordering { Cause::Reordering } else { Cause::Law { law: rule.law, premises } };
            self.record(instance, cause);
        }
    }

    fn false_law(&self, rule: &Rule, goal: Goal) -> Error {
        let [left, right] = goal.sides.map(|side| self.term(side));
        Error::new(
            ErrorKind::FalseLaw,
            format!(
                "the law `{}` is false: it rewrote `{left}` to `{right}`, and the evaluator finds that they differ",
                rule.name
            ),
        )
    }
}
