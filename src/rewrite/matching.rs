//! Matching a law's terms against one class, and building or probing their instances.

use egg::{Id, Language};
use smallvec::SmallVec;

use super::language::{Arguments, ENode, Goal, Head};
use super::price;
use super::rulebook::{CompiledLaw, Pattern, StatementPattern};
use super::terms::Terms;
use crate::program::Rules;

/// A term for each variable of a law, once it is known.
pub(super) type Binding = SmallVec<[Option<Id>; 6]>;

/// More matches of one pattern in one class than this are not looked at.
pub(super) const MOST_MATCHES: usize = 48;

/// Which terms of a class a pattern is matched against.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Against {
    All,
    Normal,
}

impl Terms<'_> {
    /// The arguments of each node with this head in the term's class. The term's own come first,
    /// which keeps proofs close to what was written.
    pub(super) fn arguments(&self, term: Id, head: &Head) -> SmallVec<[Arguments; 4]> {
        let pair =
            |node: &ENode| [0, 1, 2].map(|at| node.children().get(at).copied().unwrap_or(term));
        let foremost = self
            .foremost_nodes(term)
            .into_iter()
            .filter(|node| node.head == *head)
            .map(pair);
        let others = self.graph[term]
            .nodes
            .iter()
            .filter(|node| node.head == *head)
            .map(pair);
        let mut found = SmallVec::<[Arguments; 4]>::new();
        for next in foremost
            .chain(others.map(|other| other.map(|child| self.best(child))))
            .take(MOST_MATCHES)
        {
            if !found.iter().any(|known| {
                known
                    .iter()
                    .zip(next)
                    .all(|(&own, other)| self.same_class(own, other))
            }) {
                found.push(next);
            }
        }
        found
    }

    /// The term's own node and that of its normal form. Pruning may have taken either from the class.
    fn foremost_nodes(&self, term: Id) -> [&ENode; 2] {
        [term, self.normal_form(term)].map(|term| self.graph.id_to_node(term))
    }

    pub(super) fn heads(&self, term: Id) -> u64 {
        self.graph[term]
            .nodes
            .iter()
            .chain(self.foremost_nodes(term))
            .fold(0, |all, node| all | node.head.bit())
    }

    /// The ways to extend the bindings so that the pattern equals the term.
    pub(super) fn matches(
        &mut self,
        pattern: &Pattern,
        term: Id,
        reach: Against,
        mut bindings: Vec<Binding>,
    ) -> Vec<Binding> {
        match pattern {
            Pattern::Variable(index) => {
                bindings.retain_mut(|binding| {
                    self.same_class(*binding[*index].get_or_insert(term), term)
                });
                bindings
            }
            Pattern::Node(head, children) => {
                let mut found = Vec::new();
                let all_arguments = match reach {
                    _ if bindings.is_empty() => SmallVec::new(),
                    Against::Normal if !pattern.is_closed() => self.normal_arguments(term, head),
                    _ => self.arguments(term, head),
                };
                for arguments in all_arguments {
                    self.work.spend(price::MATCH);
                    found.extend(
                        children.iter().zip(arguments).fold(
                            bindings.clone(),
                            |partial, (child, argument)| {
                                self.matches(child, argument, reach, partial)
                            },
                        ),
                    );
                    if found.len() >= MOST_MATCHES || self.must_stop() {
                        break;
                    }
                }
                found
            }
        }
    }

    /// The instance's class, if the e-graph has it.
    pub(super) fn find_instance(&self, pattern: &Pattern, binding: &Binding) -> Option<Id> {
        match pattern {
            Pattern::Variable(index) => binding[*index].map(|term| self.graph.find(term)),
            Pattern::Node(head, children) => {
                let children: Option<SmallVec<[Id; 2]>> = children
                    .iter()
                    .map(|child| self.find_instance(child, binding))
                    .collect();
                self.graph.lookup(ENode::new(head.clone(), children?))
            }
        }
    }

    /// Adds the instance. All its variables must be bound.
    pub(super) fn instantiate(&mut self, pattern: &Pattern, binding: &Binding) -> Id {
        match pattern {
            Pattern::Variable(index) => binding[*index].unwrap_or_default(),
            Pattern::Node(head, children) => {
                let children: SmallVec<[Id; 2]> = children
                    .iter()
                    .map(|child| self.instantiate(child, binding))
                    .collect();
                self.add_node(ENode::new(head.clone(), children))
            }
        }
    }

    pub(super) fn instantiate_statement(
        &mut self,
        shape: &StatementPattern,
        binding: &Binding,
    ) -> Goal {
        let left = self.instantiate(&shape.sides[0], binding);
        Goal::new(
            shape.predicate,
            left,
            shape
                .sides
                .get(1)
                .map_or(left, |right| self.instantiate(right, binding)),
        )
    }

    pub(super) fn instance_cost(&self, pattern: &Pattern, binding: &Binding) -> usize {
        match pattern {
            Pattern::Variable(index) => binding[*index].map_or(0, |term| self.cost(term)),
            Pattern::Node(_, children) => children.iter().fold(1, |sum, child| {
                sum.saturating_add(self.instance_cost(child, binding))
            }),
        }
    }

    /// The instance's value in one world, without adding it.
    pub(super) fn instance_value(
        &self,
        pattern: &Pattern,
        binding: &Binding,
        world: usize,
    ) -> Option<Rules> {
        let samples = &self.context.samples;
        match pattern {
            Pattern::Variable(index) => self.graph[binding[*index]?].data.values[world].clone(),
            Pattern::Node(Head::Leaf(leaf), _) => samples.leaf(leaf, world),
            Pattern::Node(Head::Apply(op), children) => {
                let values = children
                    .iter()
                    .map(|child| self.instance_value(child, binding, world));
                samples.apply_to(*op, world, values)
            }
        }
    }

    /// Whether no sample refutes the goal.
    pub(super) fn is_plausible(&self, Goal { predicate, sides }: Goal) -> bool {
        let [left, right] = sides.map(|side| &self.graph[side].data);
        predicate.sort_index().map_or_else(
            || {
                self.context
                    .samples
                    .allow_rows(predicate, &left.values, &right.values)
            },
            |sort| left.plausible[sort],
        )
    }

    /// Whether the instance is not yet known to equal the term, and is cheap enough to add.
    pub(super) fn is_new_and_affordable(
        &self,
        pattern: &Pattern,
        binding: &Binding,
        term: Id,
    ) -> bool {
        self.find_instance(pattern, binding) != Some(self.graph.find(term))
            && self.instance_cost(pattern, binding) <= self.ceiling
    }

    /// Whether no sample refutes the goal with a term of these values in place of its side `anchor`.
    pub(super) fn bridges(
        &mut self,
        goal: Goal,
        anchor: usize,
        value: impl Fn(&Self, usize) -> Option<Rules>,
    ) -> bool {
        self.in_all_worlds(|terms, world| {
            let middle = value(terms, world);
            let mut sides = goal
                .sides
                .map(|side| terms.graph[side].data.values[world].as_ref());
            sides[anchor] = middle.as_ref();
            terms
                .context
                .samples
                .allow_values(goal.predicate, world, sides[0], sides[1])
        })
    }

    /// Whether `allowed` holds in every world.
    fn in_all_worlds(&mut self, allowed: impl Fn(&Self, usize) -> bool) -> bool {
        let worlds = self.context.samples.worlds.len();
        let refuting = (0..worlds).find(|&world| !allowed(self, world));
        self.work
            .spend(2 * refuting.map_or(worlds, |world| world + 1) as u64);
        refuting.is_none()
    }

    pub(super) fn is_plausible_instance(
        &mut self,
        shape: &StatementPattern,
        binding: &Binding,
    ) -> bool {
        let [left, right] = [&shape.sides[0], &shape.sides[shape.sides.len() - 1]];
        if let (Some(left), Some(right)) = (
            self.find_instance(left, binding),
            self.find_instance(right, binding),
        ) {
            self.work.spend(price::MATCH);
            return self.is_plausible(Goal::new(shape.predicate, left, right));
        }
        self.in_all_worlds(|terms, world| {
            let [left, right] =
                [left, right].map(|side| terms.instance_value(side, binding, world));
            terms.context.samples.allow_values(
                shape.predicate,
                world,
                left.as_ref(),
                right.as_ref(),
            )
        })
    }

    pub(super) fn conditions_are_plausible(
        &mut self,
        rule: &CompiledLaw,
        binding: &Binding,
    ) -> bool {
        rule.conditions
            .iter()
            .all(|condition| self.is_plausible_instance(condition, binding))
    }

    /// The arguments of the class's normal form, if it has this head; in both orders if that commutes.
    pub(super) fn normal_arguments(&self, term: Id, head: &Head) -> SmallVec<[Arguments; 4]> {
        let node = self.graph.id_to_node(self.normal_form(term));
        let [left, right, third] =
            [0, 1, 2].map(|at| node.children().get(at).copied().unwrap_or(term));
        let orders = if node.head == *head {
            1 + usize::from(head.operator().is_some_and(|op| op.commutes()))
        } else {
            0
        };
        [[left, right, third], [right, left, third]]
            .into_iter()
            .take(orders)
            .collect()
    }
}
