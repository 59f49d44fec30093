//! Constant folding: evaluating closed terms and statements, where the alphabet is fixed or does not matter.

use egg::{Id, Language};

use super::language::{Goal, Head, Node};
use super::{Cause, Engine, Evidence, price};
use crate::operator::Predicate;
use crate::scheme::{Statement, Term};

impl Engine<'_> {
    /// Folds each operator whose arguments have closed terms.
    pub(super) fn fold_constants(&mut self) {
        if !self.context.universe.atoms.is_empty() {
            for (class, node) in self.all_nodes() {
                if self.graph[class].data.literal.is_none() && !self.must_stop() {
                    self.fold(&node);
                }
            }
            self.rebuild();
        }
    }

    /// The class's literal, or else its cheapest term if that is closed.
    fn closed_term(&self, class: Id) -> Option<Id> {
        self.graph[class].data.literal.or(Some(self.best(class)).filter(|&term| self.is_closed[usize::from(term)]))
    }

    /// The literal that the node evaluates to, which joins its class.
    pub(super) fn fold(&mut self, node: &Node) -> Option<Id> {
        let universe = self.context.universe;
        node.head.op().filter(|_| !universe.atoms.is_empty())?;
        let arguments: Option<Vec<Id>> = node.children().iter().map(|&child| self.closed_term(child)).collect();
        let redex = self.add_node(Node::new(node.head.clone(), arguments?));
        let term = Some(self.term(redex)).filter(|term| universe.determines(term))?;
        self.work += price::CLASS;
        let value = term.value(&universe.atoms, &self.context.samples.meter).ok()?;
        self.work += price::TERM * value.size() as u64;
        let literal = self.add_node(Node::new(Head::of(&Term::from(&value)), []));
        self.record(Goal::new(Predicate::Equal, redex, literal), Cause::Evaluation);
        Some(literal)
    }

    pub(super) fn by_evaluation(&mut self, goal: Goal) -> Option<Evidence> {
        let universe = Some(self.context.universe).filter(|universe| !universe.atoms.is_empty())?;
        let closed = Goal::new(goal.predicate, self.closed_term(goal.sides[0])?, self.closed_term(goal.sides[1])?);
        let sides = closed.sides.iter().take(goal.predicate.arity());
        let statement = Statement::new(goal.predicate, sides.map(|&side| self.term(side)));
        self.work += price::CLASS;
        let is_true =
            universe.decides(&statement) && statement.is_true(&universe.atoms, &self.context.samples.meter) == Ok(true);
        is_true.then(|| self.record(closed, Cause::Evaluation))
    }
}
