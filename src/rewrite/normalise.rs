//! Normal forms, on demand: equations are applied as they are written, from the inside out, one at
//! a time. The backward search builds terms such as `facts(heads(P))`, and would go round in circles
//! if they had to wait for the next pass. Applying every match instead would swamp it.

use egg::{Id, Language};
use smallvec::SmallVec;

use super::language::{Goal, Head};
use super::matching::{Binding, Reach};
use super::{Cause, Engine, Evidence, MAX_NESTING};
use crate::operator::Predicate;

impl Engine<'_> {
    /// The normal form of the term's class, which is added to that class.
    pub(super) fn normalise(&mut self, term: Id) -> Id {
        let start = self.best(term);
        if self.graph.id_to_node(start).head.op().is_none() {
            return start;
        } else if let Some((_, normal)) = self.graph[term].data.normal {
            return normal;
        } else if self.nesting >= MAX_NESTING || self.must_stop() {
            return start;
        }
        self.nesting += 1;
        // A rewrite that leads back to this class finds it done.
        self.set_normal(start);
        let node = self.graph.id_to_node(start).clone().map_children(|child| self.normalise(child));
        let twin = self.add_node(node);
        let known = self.graph[twin].data.normal.filter(|_| !self.same_class(start, twin));
        self.merge_twins(start, twin);
        let normal = known.map_or_else(|| self.normalise_top(twin), |(_, normal)| normal);
        self.set_normal(normal);
        self.nesting -= 1;
        normal
    }

    /// The normal form if it is known, and else the term.
    pub(super) fn normal_form(&self, term: Id) -> Id {
        self.graph[term].data.normal.map_or(term, |(_, normal)| normal)
    }

    fn set_normal(&mut self, term: Id) {
        self.graph[term].data.normal = Some((self.cost(term), term));
    }

    /// Congruence, for which egg would need a rebuild of the whole e-graph.
    fn merge_twins(&mut self, term: Id, twin: Id) {
        let [own, other] = [term, twin].map(|side| self.graph.id_to_node(side));
        if let Some(op) = own.head.op().filter(|_| !self.same_class(term, twin)) {
            let link = |(&from, &to)| Evidence { goal: Goal::new(Predicate::Equal, from, to), derivation: None };
            let links = own.children().iter().zip(other.children()).map(link).collect();
            self.record(Goal::new(Predicate::Equal, term, twin), Cause::Monotonicity(op, links));
        }
    }

    /// The term's arguments are normal.
    fn normalise_top(&mut self, term: Id) -> Id {
        let node = self.graph.id_to_node(term).clone();
        let Head::Apply(op) = node.head else { return term };
        // A named constant stays itself, so that the laws about it apply.
        if !node.is_leaf()
            && let Some(literal) = self.fold(&node).filter(|&literal| self.same_class(literal, term))
        {
            return literal;
        }
        self.commute(term);
        for rewriting in self.context.rulebook.normalising(op) {
            self.set_normal(term);
            let unbound = vec![Binding::from_elem(None, rewriting.rule.variables)];
            for mut binding in self.matches(rewriting.source(), term, Reach::Normal, unbound) {
                let is_usable = self.instance_cost(rewriting.result(), &binding) <= self.ceiling;
                let Some(premises) = is_usable.then(|| self.guard(&rewriting.rule, &mut binding, 0)).flatten() else {
                    continue;
                };
                let source = self.instantiate(rewriting.source(), &binding);
                let result = self.instantiate(rewriting.result(), &binding);
                let normal = self.normalise(result);
                let is_progress =
                    !self.same_class(normal, term) || normal != term && self.cost(normal) < self.cost(term);
                self.apply(&rewriting.rule, Goal::new(Predicate::Equal, source, result), premises);
                self.rejoin(std::iter::once((source, term)));
                if is_progress && self.same_class(normal, term) {
                    return normal;
                }
            }
        }
        term
    }

    /// Adds the term with its arguments swapped, if that is the same, so that patterns match either way.
    fn commute(&mut self, term: Id) {
        let mut node = self.graph.id_to_node(term).clone();
        if node.head.op().is_some_and(|op| op.commutes()) {
            node.children_mut().reverse();
            let swapped = self.add_node(node);
            if !self.same_class(term, swapped) {
                self.record(Goal::new(Predicate::Equal, term, swapped), Cause::Reordering);
            }
        }
    }

    /// The arguments of the class's normal form, if it has this head; in both orders if that commutes.
    pub(super) fn normal_arguments(&self, term: Id, head: &Head) -> SmallVec<[[Id; 2]; 4]> {
        let node = self.graph.id_to_node(self.normal_form(term));
        let [left, right] = [0, 1].map(|at| node.children().get(at).copied().unwrap_or(term));
        let orders = if node.head == *head { 1 + usize::from(head.op().is_some_and(|op| op.commutes())) } else { 0 };
        [[left, right], [right, left]].into_iter().take(orders).collect()
    }
}
