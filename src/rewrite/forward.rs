//! The scheduler. egg's own checks its limits only between rules; this one checks between matches.

use egg::{Id, Searcher, Var};

use super::language::Goal;
use super::matching::{Binding, MOST_MATCHES};
use super::rulebook::{Pattern, Rewriting, Rule};
use super::{Cause, Engine, price};
use crate::error::{Error, ErrorKind};
use crate::program::Predicate;

impl Engine<'_> {
    /// One pass of the rewrites that can grow a term, or of those that cannot. Says whether any merged classes.
    pub(super) fn rewrite_forward(&mut self, growing: bool) -> bool {
        let before = self.derivations.len();
        self.tried.clear();
        let present = self.graph.classes().flat_map(|class| &class.nodes).fold(0, |all, node| all | node.head.bit());
        let rulebook = self.context.rulebook;
        let mut found = Vec::new();
        for rewriting in
            rulebook.rewritings.iter().filter(|rewriting| rewriting.grows == growing && rewriting.heads & !present == 0)
        {
            found.extend(self.search(rewriting).into_iter().map(|(class, binding)| (rewriting, class, binding)));
        }
        // Rewrites that shrink most go first, and then make the shortest proofs.
        found.sort_by_cached_key(|(rewriting, _, binding)| {
            let [source, result] = [rewriting.from, 1 - rewriting.from]
                .map(|side| self.instance_cost(&rewriting.rule.conclusion.sides[side], binding) as i64);
            (result - source).clamp(-2, 0)
        });
        for (rewriting, class, binding) in found {
            if self.must_stop() {
                break;
            }
            self.rewrite(rewriting, class, binding);
        }
        self.upkeep();
        self.derivations[before..].iter().any(|derivation| derivation.goal.predicate == Predicate::Equal)
    }

    /// The matches that would add something, in the cheapest classes, up to this round's share.
    fn search(&mut self, rewriting: &Rewriting) -> Vec<(Id, Binding)> {
        let rule = &rewriting.rule;
        let (Pattern::Node(head, _), result) =
            (&rule.conclusion.sides[rewriting.from], &rule.conclusion.sides[1 - rewriting.from])
        else {
            return Vec::new();
        };
        let share = if rewriting.grows { 4 } else { 32 } << self.level.min(10);
        let mut classes: Vec<Id> = self.graph.classes_for_op(head).into_iter().flatten().collect();
        classes.sort_by_cached_key(|&class| self.graph[class].data.best);
        let mut found = Vec::new();
        for class in classes {
            self.work += price::MATCH;
            if found.len() >= share || self.must_stop() {
                break;
            } else if rewriting.regroups && head.op().is_some_and(|op| self.is_long_sum(op, class)) {
                continue;
            }
            for matched in rewriting
                .searcher()
                .search_eclass_with_limit(&self.graph, class, MOST_MATCHES)
                .into_iter()
                .flat_map(|matches| matches.substs)
            {
                self.work += 2 * price::MATCH;
                let binding: Binding = (0..rule.variables as u32)
                    .map(|index| matched.get(Var::from_u32(index)).map(|&class| self.best(class)))
                    .collect();
                if self.find_instance(result, &binding) != Some(class)
                    && self.instance_cost(result, &binding) <= self.ceiling
                    && (binding.contains(&None) || self.conditions_are_plausible(rule, &binding))
                {
                    found.push((class, binding));
                }
            }
        }
        found
    }

    fn rewrite(&mut self, rewriting: &Rewriting, class: Id, mut binding: Binding) {
        let rule = &rewriting.rule;
        if self.find_instance(&rule.conclusion.sides[1 - rewriting.from], &binding) == Some(self.graph.find(class)) {
            return;
        }
        let (depth, attempt) = (self.level.min(3), 2000 << self.level.min(10));
        let Some(premises) = self.within(attempt, |engine| engine.premises(rule, &mut binding, depth)) else { return };
        let goal = self.instantiate_shape(&rule.conclusion, &binding);
        if self.is_plausible(goal) {
            self.record(
                goal,
                if rule.is_reordering { Cause::Reordering } else { Cause::Law { law: rule.law, premises } },
            );
        } else {
            self.fault = Some(self.false_law(rule, goal));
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
