//! The e-graph's terms and classes, and the work that they take. Nothing here knows why two terms are equal.

use std::rc::Rc;
use std::time::Duration;

use egg::{Id, Language};
use rustc_hash::FxHashSet;

use super::analysis::{Analysis, Graph};
use super::language::{Arguments, ENode, Goal, Head};
use super::price;
use super::rulebook::Rulebook;
use crate::limits::{Meter, Work};
use crate::operator::Predicate;
use crate::order::Order;
use crate::refute::Samples;
use crate::scheme::{Statement, Term, Universe};

/// Keeps the e-graph under about 300 MB, whatever the time limit.
const MAX_TERMS: usize = 400_000;
const MAX_CLASSES: usize = 40_000;
/// A rewrite may build a term that costs twice the dearest given one, and this much more, so that small ones can grow.
const ROOM_TO_GROW: usize = 12;

/// What stays the same for all e-graphs of one problem.
pub(crate) struct Context<'a> {
    pub rulebook: &'a Rulebook,
    pub hypotheses: &'a [Statement],
    pub universe: &'a Universe,
    pub samples: Rc<Samples>,
    pub meter: &'a Meter,
}

pub(super) struct Terms<'a> {
    pub context: &'a Context<'a>,
    pub graph: Graph,
    /// The cost of the term that each `Id` stands for.
    costs: Vec<usize>,
    /// Whether that term is free of variables.
    pub is_closed: Vec<bool>,
    /// The terms of the hypotheses and goals.
    pub roots: Vec<Id>,
    /// No rewrite builds a term that costs more.
    pub ceiling: usize,
    /// That of the search which is running.
    pub work: Work,
    /// Whether a law has turned out false.
    pub is_halted: bool,
}

impl<'a> Terms<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        // Shortening would let a condition be explained by the very step that it guards.
        let graph = Graph::new(Analysis {
            samples: context.samples.clone(),
        })
        .with_explanations_enabled()
        .without_explanation_length_optimization();
        Self {
            context,
            graph,
            costs: Vec::new(),
            is_closed: Vec::new(),
            roots: Vec::new(),
            ceiling: 0,
            work: context.meter.work(Duration::ZERO).priced(price::STEP),
            is_halted: false,
        }
    }

    /// Checked between any two small pieces of work, so that no limit is passed by much.
    pub fn must_stop(&self) -> bool {
        self.work.is_spent()
            || self.is_halted
            || self.costs.len() >= MAX_TERMS
            || self.graph.number_of_classes() >= MAX_CLASSES
    }

    pub fn add_node(&mut self, node: ENode) -> Id {
        let own_cost = if let Head::Leaf(leaf) = &node.head {
            leaf.cost()
        } else {
            1
        };
        let cost = node
            .children()
            .iter()
            .fold(own_cost, |sum, &child| sum.saturating_add(self.cost(child)));
        let is_closed = !matches!(&node.head, Head::Leaf(leaf) if leaf.variable().is_some())
            && node
                .children()
                .iter()
                .all(|&child| self.is_closed[usize::from(child)]);
        let classes = self.graph.number_of_classes();
        let id = self.graph.add_uncanonical(node);
        self.work
            .spend(if self.graph.number_of_classes() > classes {
                price::CLASS
            } else {
                price::TERM
            });
        if usize::from(id) == self.costs.len() {
            self.costs.push(cost);
            self.is_closed.push(is_closed);
            let best = &mut self.graph[id].data.best;
            *best = (*best).min((cost, id));
        }
        id
    }

    pub fn add(&mut self, term: &Term) -> Id {
        let mut children = Arguments::default();
        for (child, argument) in children.iter_mut().zip(term.arguments()) {
            *child = self.add(argument);
        }
        self.ceiling = self.ceiling.max(2 * term.cost() + ROOM_TO_GROW);
        self.add_node(ENode::new(Head::of(term), children))
    }

    pub fn add_goal(&mut self, statement: &Statement) -> Goal {
        let ids: Vec<Id> = statement.terms.iter().map(|term| self.add(term)).collect();
        self.roots.extend(&ids);
        Goal::new(statement.predicate, ids[0], ids[ids.len() - 1])
    }

    pub fn cost(&self, term: Id) -> usize {
        self.costs[usize::from(term)]
    }

    pub fn best(&self, class: Id) -> Id {
        self.graph[class].data.best.1
    }

    pub fn same_class(&self, a: Id, b: Id) -> bool {
        self.graph.find(a) == self.graph.find(b)
    }

    pub fn canonical(&self, goal: Goal) -> Goal {
        Goal {
            sides: goal.sides.map(|side| self.graph.find(side)),
            ..goal
        }
    }

    pub fn term(&self, id: Id) -> Term {
        let node = self.graph.id_to_node(id);
        match &node.head {
            Head::Leaf(leaf) => leaf.clone(),
            Head::Apply(op) => {
                Term::node(*op, node.children().iter().map(|&child| self.term(child)))
            }
        }
    }

    /// The normal form if it is known, and else the term.
    pub fn normal_form(&self, term: Id) -> Id {
        self.graph[term]
            .data
            .normal
            .map_or(term, |(_, normal)| normal)
    }

    pub fn set_normal(&mut self, term: Id) {
        self.graph[term].data.normal = Some((self.cost(term), term));
    }

    /// The classes that the problem's own terms reach, cheapest first. The others were built on some way that
    /// the backward search tried, and are not worth a pass.
    pub fn focus(&mut self) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        let mut waiting = self.roots.clone();
        let mut focus = Vec::new();
        while let Some(class) = waiting.pop().map(|term| self.graph.find(term)) {
            if seen.insert(class) {
                focus.push(class);
                self.work
                    .spend(price::VISIT * self.graph[class].nodes.len() as u64);
                waiting.extend(self.graph[class].nodes.iter().flat_map(ENode::children));
            }
        }
        focus.order_by_key(|&class| self.graph[class].data.best);
        focus
    }

    pub fn all_nodes(&mut self) -> Vec<(Id, ENode)> {
        let nodes: Vec<_> = self
            .graph
            .classes()
            .flat_map(|class| class.nodes.iter().map(|node| (class.id, node.clone())))
            .collect();
        self.work.spend(price::VISIT * nodes.len() as u64);
        nodes
    }

    /// Gives each class its cheapest term. egg's extractor gives no `Id`, and proofs need one.
    pub fn extract(&mut self) {
        let nodes = self.all_nodes();
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) && !self.context.meter.expired() {
            for (class, node) in nodes.iter().filter(|(_, node)| !node.is_leaf()) {
                let cost = node.children().iter().fold(1usize, |sum, &child| {
                    sum.saturating_add(self.graph[child].data.best.0)
                });
                if cost < self.graph[*class].data.best.0 {
                    let before = self.costs.len();
                    self.add_node(node.clone().map_children(|child| self.best(child)));
                    has_improved |= self.costs.len() > before;
                }
            }
        }
    }

    /// Stops matching on nodes that only say a class equals something made of itself, such as `P | 0`,
    /// and on all but the leaf in a leaf's class. They would match nearly every law, to no end.
    pub fn prune(&mut self) {
        // There the nodes are the hypothesis.
        if self
            .context
            .hypotheses
            .iter()
            .any(|hypothesis| hypothesis.predicate == Predicate::Equal)
        {
            return;
        }
        for class in self.graph.classes_mut() {
            let id = class.id;
            let is_atomic = class.data.best.0 == 1 && class.nodes.iter().any(ENode::is_leaf);
            let is_circular = |node: &ENode| node.children().contains(&id);
            if is_atomic {
                class.nodes.retain(ENode::is_leaf);
            } else if !class.nodes.iter().all(is_circular) {
                class.nodes.retain(|node| !is_circular(node));
            }
        }
    }
}
