//! Steps beneath an operator that preserves the goal's order.

use egg::{Id, Language};

use super::Goals;
use crate::operator::{Operator, Predicate};
use crate::program::words::bits;
use crate::rewrite::language::{DEFINED, Goal, Head, Node};
use crate::rewrite::ledger::{Cause, Evidence};
use crate::rewrite::matching::{Binding, Reach};
use crate::rewrite::price;
use crate::rewrite::rulebook::Tactic;
use crate::rewrite::terms::Terms;

/// The weakest relation between arguments at this position that gives `wanted` between the results.
fn needed(wanted: Predicate, op: Operator, position: usize) -> Predicate {
    let is_enough =
        |&relation: &Predicate| relation.implies(wanted) && op.preserves(relation, position);
    [wanted, Predicate::Subset]
        .into_iter()
        .find(is_enough)
        .unwrap_or(Predicate::Equal)
}

/// One argument of one side of a goal.
#[derive(Clone, Copy)]
struct Place {
    side: usize,
    /// The side's normal form.
    term: Id,
    op: Operator,
    position: usize,
}

impl Goals<'_> {
    /// Relates two applications of one operator argument by argument.
    pub(super) fn by_monotonicity(
        &mut self,
        goal: Goal,
        shared_heads: u64,
        depth: u8,
    ) -> Option<Evidence> {
        if !goal.predicate.is_relation() || goal.predicate == Predicate::Equal {
            return None;
        }
        let mut ops: Vec<Operator> = bits(shared_heads)
            .filter_map(|index| Operator::all().nth(index))
            .collect();
        if shared_heads & DEFINED != 0 {
            ops.extend(
                self.terms.graph[goal.sides[0]]
                    .nodes
                    .iter()
                    .filter_map(|node| node.head.operator())
                    .filter(|op| op.is_defined()),
            );
            ops.dedup();
        }
        for op in ops {
            let [lefts, rights] = goal
                .sides
                .map(|side| self.terms.arguments(side, &Head::Apply(op)));
            for (left, right) in lefts
                .iter()
                .flat_map(|left| rights.iter().map(move |right| (left, right)))
            {
                self.terms.work.spend(price::MATCH);
                let parts: Vec<Goal> = (0..op.arity())
                    .map(|at| Goal::new(needed(goal.predicate, op, at), left[at], right[at]))
                    .collect();
                if !parts.iter().all(|&part| self.terms.is_plausible(part)) {
                    continue;
                }
                if let Some(links) = parts
                    .into_iter()
                    .map(|part| self.prove(part, depth))
                    .collect()
                {
                    let [left, right] = [left, right].map(|children| {
                        self.terms.add_node(Node::new(
                            Head::Apply(op),
                            children[..op.arity()].iter().copied(),
                        ))
                    });
                    self.ledger
                        .rejoin(&mut self.terms, [left, right].into_iter().zip(goal.sides));
                    return Some(self.ledger.record(
                        &mut self.terms,
                        Goal::new(goal.predicate, left, right),
                        Cause::Monotonicity(op, links),
                    ));
                }
            }
        }
        None
    }

    /// Moves one side towards the other by a law at one of its arguments, as from `heads(P & R)` to `heads(P)`.
    pub(super) fn by_argument(&mut self, goal: Goal, depth: u8) -> Option<Evidence> {
        let depth = depth
            .checked_sub(1)
            .filter(|_| matches!(goal.predicate, Predicate::Subset | Predicate::Below))?;
        for (side, position) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let term = self.terms.normal_form(goal.sides[side]);
            let node = self.terms.graph.id_to_node(term);
            let (Some(op), Some(&argument)) = (node.head.operator(), node.children().get(position))
            else {
                continue;
            };
            let relation = needed(goal.predicate, op, position);
            let heads = self.terms.heads(argument);
            let place = Place {
                side,
                term,
                op,
                position,
            };
            let found = self.terms.context.rulebook.tactics[relation.index()]
                .iter()
                .filter(|tactic| relation != Predicate::Equal && tactic.anchor == Some(side))
                .filter(|tactic| tactic.roots[side] & !heads == 0)
                .find_map(|tactic| self.by_tactic_at(place, tactic, goal, depth));
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn by_tactic_at(
        &mut self,
        place: Place,
        tactic: &Tactic,
        goal: Goal,
        depth: u8,
    ) -> Option<Evidence> {
        let Place {
            side,
            term,
            op,
            position,
        } = place;
        let node = self.terms.graph.id_to_node(term).clone();
        let replacement = tactic.side(1 - side);
        let argument = node.children()[position];
        let unbound = vec![Binding::from_elem(None, tactic.rule.variables)];
        for mut binding in self
            .terms
            .matches(tactic.side(side), argument, Reach::All, unbound)
        {
            let middle_value = |terms: &Terms, world: usize| {
                let value = |(at, &child): (usize, &Id)| {
                    if at == position {
                        terms.instance_value(replacement, &binding, world)
                    } else {
                        terms.graph[child].data.values[world].clone()
                    }
                };
                terms.context.samples.apply_to(
                    op,
                    world,
                    node.children().iter().enumerate().map(value),
                )
            };
            if self.terms.must_stop()
                || !self
                    .terms
                    .is_new_and_affordable(replacement, &binding, argument)
                || !self.terms.bridges(goal, side, middle_value)
            {
                continue;
            }
            let Some(step) =
                self.take_step(tactic, &mut binding, [(side, argument)].into_iter(), depth)
            else {
                continue;
            };
            // The link is stated in the relation that the operator preserves, from the very argument.
            let mut link = Goal {
                predicate: needed(goal.predicate, op, position),
                ..step.goal
            };
            link.sides[side] = argument;
            let same = |&child: &Id| Evidence {
                goal: Goal::new(Predicate::Equal, child, child),
                derivation: None,
            };
            let mut links: Vec<Evidence> = node.children().iter().map(same).collect();
            links[position] = Evidence { goal: link, ..step };
            let mut whole = Goal::new(goal.predicate, term, term);
            whole.sides[1 - side] = self.terms.add_node(Node::new(
                Head::Apply(op),
                links.iter().map(|link| link.goal.sides[1 - side]),
            ));
            let lifted = self
                .ledger
                .record(&mut self.terms, whole, Cause::Monotonicity(op, links));
            if let Some(found) = self.close_gap(goal, lifted, side, depth) {
                return Some(found);
            }
        }
        None
    }
}
