//! Steps beneath an operator that preserves the goal's order.

use egg::{Id, Language};

use super::Goals;
use crate::operator::{Operator, Predicate};
use crate::program::words::bits;
use crate::rewrite::language::{DEFINED, ENode, Goal, Head};
use crate::rewrite::ledger::{Cause, Support};
use crate::rewrite::matching::{Against, Binding};
use crate::rewrite::price;
use crate::rewrite::rulebook::Reduction;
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
struct ArgumentOfSide {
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
    ) -> Option<Support> {
        if !goal.predicate.is_relation() || goal.predicate == Predicate::Equal {
            return None;
        }
        for op in self.operators_among(shared_heads, goal.sides[0]) {
            let lefts = self.terms.arguments(goal.sides[0], &Head::Apply(op));
            let rights = self.terms.arguments(goal.sides[1], &Head::Apply(op));
            for left in &lefts {
                for right in &rights {
                    let arguments = [&left[..op.arity()], &right[..op.arity()]];
                    if let Some(found) = self.argument_by_argument(goal, op, arguments, depth) {
                        return Some(found);
                    }
                }
            }
        }
        None
    }

    /// The operators in a set of heads. All defined ones share a bit, so those are read off the class.
    fn operators_among(&self, heads: u64, class: Id) -> Vec<Operator> {
        let mut ops: Vec<Operator> = bits(heads)
            .filter_map(|index| Operator::all().nth(index))
            .collect();
        if heads & DEFINED != 0 {
            let own = self.terms.graph[class]
                .nodes
                .iter()
                .filter_map(|node| node.head.operator());
            ops.extend(own.filter(|op| op.is_defined()));
            ops.dedup();
        }
        ops
    }

    fn argument_by_argument(
        &mut self,
        goal: Goal,
        op: Operator,
        [left, right]: [&[Id]; 2],
        depth: u8,
    ) -> Option<Support> {
        self.terms.work.spend(price::MATCH);
        let part_at = |at| Goal::new(needed(goal.predicate, op, at), left[at], right[at]);
        if !(0..op.arity()).all(|at| self.terms.is_plausible(part_at(at))) {
            return None;
        }
        let mut links = Vec::new();
        for at in 0..op.arity() {
            links.push(self.prove(part_at(at), depth)?);
        }
        let left = self
            .terms
            .add_node(ENode::new(Head::Apply(op), left.iter().copied()));
        let right = self
            .terms
            .add_node(ENode::new(Head::Apply(op), right.iter().copied()));
        self.ledger
            .rejoin(&mut self.terms, [left, right].into_iter().zip(goal.sides));
        let whole = Goal::new(goal.predicate, left, right);
        Some(
            self.ledger
                .record(&mut self.terms, whole, Cause::Monotonicity(op, links)),
        )
    }

    /// Moves one side towards the other by a law at one of its arguments, as from `heads(P & R)` to `heads(P)`.
    pub(super) fn by_argument(&mut self, goal: Goal, depth: u8) -> Option<Support> {
        if !matches!(goal.predicate, Predicate::Subset | Predicate::Below) {
            return None;
        }
        let depth = depth.checked_sub(1)?;
        for (side, position) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let term = self.terms.normal_form(goal.sides[side]);
            let node = self.terms.graph.id_to_node(term);
            let (Some(op), Some(&argument)) = (node.head.operator(), node.children().get(position))
            else {
                continue;
            };
            let relation = needed(goal.predicate, op, position);
            if relation == Predicate::Equal {
                continue;
            }
            let heads = self.terms.heads(argument);
            let place = ArgumentOfSide {
                side,
                term,
                op,
                position,
            };
            let found = self.terms.context.rulebook.reductions[relation.index()]
                .iter()
                .filter(|reduction| reduction.anchor == Some(side))
                .filter(|reduction| reduction.roots[side] & !heads == 0)
                .find_map(|reduction| self.by_reduction_at(place, reduction, goal, depth));
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn by_reduction_at(
        &mut self,
        place: ArgumentOfSide,
        reduction: &Reduction,
        goal: Goal,
        depth: u8,
    ) -> Option<Support> {
        let ArgumentOfSide {
            side,
            term,
            op,
            position,
        } = place;
        let node = self.terms.graph.id_to_node(term).clone();
        let replacement = reduction.side(1 - side);
        let argument = node.children()[position];
        let unbound = vec![Binding::from_elem(None, reduction.rule.variables)];
        for mut binding in self
            .terms
            .matches(reduction.side(side), argument, Against::All, unbound)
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
            let Some(step) = self.take_step(reduction, &mut binding, &[(side, argument)], depth)
            else {
                continue;
            };
            let lifted = self.lifted(step, place, goal.predicate);
            if let Some(found) = self.close_gap(goal, lifted, side, depth) {
                return Some(found);
            }
        }
        None
    }

    /// The step of the whole side, from the step of its argument.
    fn lifted(&mut self, step: Support, place: ArgumentOfSide, relation: Predicate) -> Support {
        let ArgumentOfSide {
            side,
            term,
            op,
            position,
        } = place;
        let arguments = self.terms.graph.id_to_node(term).children();
        let mut links: Vec<Support> = arguments
            .iter()
            .map(|&argument| Support::of_equals(argument, argument))
            .collect();

        // The link is stated in the relation that the operator preserves, from the very argument.
        let mut link = step;
        link.goal.predicate = needed(relation, op, position);
        link.goal.sides[side] = arguments[position];
        links[position] = link;

        let new_arguments = links.iter().map(|link| link.goal.sides[1 - side]);
        let mut whole = Goal::new(relation, term, term);
        whole.sides[1 - side] = self
            .terms
            .add_node(ENode::new(Head::Apply(op), new_arguments));
        self.ledger
            .record(&mut self.terms, whole, Cause::Monotonicity(op, links))
    }
}
