//! Normal forms, on demand: equations are applied as they are written, from the inside out, one at
//! a time. The backward search builds terms such as `facts(heads(P))`, and would go round in circles
//! if they had to wait for the next pass. Applying every match instead would swamp it.

use egg::{Id, Language};

use super::{Goals, MAX_NESTING};
use crate::operator::Predicate;
use crate::rewrite::fold::fold;
use crate::rewrite::language::{Goal, Head};
use crate::rewrite::ledger::{Cause, Support};
use crate::rewrite::matching::{Against, Binding};

impl Goals<'_> {
    /// The normal form of the term's class, which is added to that class.
    pub(super) fn normalise(&mut self, term: Id) -> Id {
        let start = self.terms.best(term);
        if self.terms.graph.id_to_node(start).head.operator().is_none() {
            return start;
        }
        if let Some((_, normal)) = self.terms.graph[term].data.normal {
            return normal;
        }
        if self.nesting >= MAX_NESTING || self.terms.must_stop() {
            return start;
        }
        self.nesting += 1;
        // A rewrite that leads back to this class finds it done.
        self.terms.set_normal(start);
        let node = self
            .terms
            .graph
            .id_to_node(start)
            .clone()
            .map_children(|child| self.normalise(child));
        let twin = self.terms.add_node(node);
        // The twin's class may have its normal form already. That of the start's own class is only the mark set above.
        let known = if self.terms.same_class(start, twin) {
            None
        } else {
            self.terms.graph[twin].data.normal
        };
        self.merge_twins(start, twin);
        let normal = match known {
            Some((_, normal)) => normal,
            None => self.normalise_top(twin),
        };
        self.terms.set_normal(normal);
        self.nesting -= 1;
        normal
    }

    /// Congruence, for which egg would need a rebuild of the whole e-graph.
    fn merge_twins(&mut self, term: Id, twin: Id) {
        let own = self.terms.graph.id_to_node(term);
        let other = self.terms.graph.id_to_node(twin);
        let Head::Apply(op) = own.head else {
            return;
        };
        if self.terms.same_class(term, twin) {
            return;
        }
        let pairs = own.children().iter().zip(other.children());
        let links = pairs
            .map(|(&from, &to)| Support::of_equals(from, to))
            .collect();
        let goal = Goal::new(Predicate::Equal, term, twin);
        self.ledger
            .record(&mut self.terms, goal, Cause::Monotonicity(op, links));
    }

    /// The term's arguments are normal.
    fn normalise_top(&mut self, term: Id) -> Id {
        let node = self.terms.graph.id_to_node(term).clone();
        let Head::Apply(op) = node.head else {
            return term;
        };
        // A named constant stays itself, so that the laws about it apply.
        if !node.is_leaf()
            && let Some(literal) = fold(&mut self.terms, &mut self.ledger, &node)
                .filter(|&literal| self.terms.same_class(literal, term))
        {
            return literal;
        }
        self.commute(term);
        for rewriting in self.terms.context.rulebook.normalising(op) {
            self.terms.set_normal(term);
            let unbound = vec![Binding::from_elem(None, rewriting.rule.variables)];
            for mut binding in
                self.terms
                    .matches(rewriting.source(), term, Against::Normal, unbound)
            {
                if self.terms.instance_cost(rewriting.result(), &binding) > self.terms.ceiling {
                    continue;
                }
                let Some(premises) = self.guard(&rewriting.rule, &mut binding, 0) else {
                    continue;
                };
                let source = self.terms.instantiate(rewriting.source(), &binding);
                let result = self.terms.instantiate(rewriting.result(), &binding);
                let normal = self.normalise(result);
                let is_progress = !self.terms.same_class(normal, term)
                    || normal != term && self.terms.cost(normal) < self.terms.cost(term);
                self.apply(
                    &rewriting.rule,
                    Goal::new(Predicate::Equal, source, result),
                    premises,
                );
                self.ledger
                    .rejoin(&mut self.terms, std::iter::once((source, term)));
                if is_progress && self.terms.same_class(normal, term) {
                    return normal;
                }
            }
        }
        term
    }

    /// Adds the term with its arguments swapped, if that is the same, so that patterns match either way.
    fn commute(&mut self, term: Id) {
        let mut node = self.terms.graph.id_to_node(term).clone();
        if node.head.operator().is_some_and(|op| op.commutes()) {
            node.children_mut().reverse();
            let swapped = self.terms.add_node(node);
            if !self.terms.same_class(term, swapped) {
                self.ledger.record(
                    &mut self.terms,
                    Goal::new(Predicate::Equal, term, swapped),
                    Cause::Reordering,
                );
            }
        }
    }
}
