//! What is done between passes: rebuilding, extraction and pruning.

use egg::{Id, Language};
use rustc_hash::FxHashSet;

use super::language::{Goal, Node};
use super::{Engine, price};
use crate::operator::Predicate;

/// How many of the cheapest classes serve as middles and guesses.
const MIDDLES: usize = 150;

impl Engine<'_> {
    pub(super) fn rebuild(&mut self) {
        self.graph.rebuild();
        self.work += (self.graph.number_of_classes() + self.known.len()) as u64;
        let mut known: Vec<(Goal, usize)> = self.known.drain().collect();
        known.sort_unstable_by_key(|&(_, derivation)| derivation);
        for (goal, derivation) in known {
            self.known.entry(self.canonical(goal)).or_insert(derivation);
        }
    }

    pub(super) fn upkeep(&mut self) {
        self.rebuild();
        if self.must_stop() {
            return;
        }
        self.fold_constants();
        self.extract();
        self.arrange_sums();
        self.rebuild();
        self.prune();
        // What was merged since may give better normal forms.
        self.graph.classes_mut().for_each(|class| class.data.normal = None);
        let mut cheapest: Vec<(usize, Id)> = self.graph.classes().map(|class| class.data.best).collect();
        cheapest.sort_unstable();
        self.middles = cheapest.into_iter().take(MIDDLES).map(|(_, term)| term).collect();
    }

    /// The classes that the problem's own terms reach, cheapest first. The others were built on some way that
    /// the backward search tried, and are not worth a pass.
    pub(super) fn focus(&mut self) -> Vec<Id> {
        let (mut seen, mut waiting, mut focus) = (FxHashSet::default(), self.roots.clone(), Vec::new());
        while let Some(class) = waiting.pop().map(|term| self.graph.find(term)) {
            if seen.insert(class) {
                focus.push(class);
                self.work += price::VISIT * self.graph[class].nodes.len() as u64;
                waiting.extend(self.graph[class].nodes.iter().flat_map(Node::children));
            }
        }
        focus.sort_by_cached_key(|&class| self.graph[class].data.best);
        focus
    }

    pub(super) fn all_nodes(&mut self) -> Vec<(Id, Node)> {
        let nodes: Vec<_> =
            self.graph.classes().flat_map(|class| class.nodes.iter().map(|node| (class.id, node.clone()))).collect();
        self.work += price::VISIT * nodes.len() as u64;
        nodes
    }

    /// Gives each class its cheapest term. egg's extractor gives no `Id`, and proofs need one.
    pub(super) fn extract(&mut self) {
        let nodes = self.all_nodes();
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) && !self.context.meter.expired() {
            for (class, node) in nodes.iter().filter(|(_, node)| !node.is_leaf()) {
                let cost = node
                    .children()
                    .iter()
                    .fold(1usize, |sum, &child| sum.saturating_add(self.graph[child].data.best.0));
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
    fn prune(&mut self) {
        // There the nodes are the hypothesis.
        if self.context.hypotheses.iter().any(|hypothesis| hypothesis.predicate == Predicate::Equal) {
            return;
        }
        for class in self.graph.classes_mut() {
            let (id, is_atomic) = (class.id, class.data.best.0 == 1 && class.nodes.iter().any(Node::is_leaf));
            if class.nodes.iter().any(|node| !node.children().contains(&id)) {
                class.nodes.retain(|node| if is_atomic { node.is_leaf() } else { !node.children().contains(&id) });
            }
        }
    }
}
