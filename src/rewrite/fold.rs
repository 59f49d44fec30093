//! Constant folding: evaluating closed terms and statements, where the alphabet is fixed or does not matter.

use egg::{Id, Language};

use super::language::{ENode, Goal, Head};
use super::ledger::{Cause, Ledger, Support};
use super::price;
use super::terms::Terms;
use crate::operator::Predicate;
use crate::scheme::{Statement, Term};

/// Folds each operator whose arguments have closed terms.
pub(super) fn fold_constants(terms: &mut Terms, ledger: &mut Ledger) {
    if !terms.context.universe.atoms.is_empty() {
        for (class, node) in terms.all_nodes() {
            if terms.graph[class].data.literal.is_none() && !terms.must_stop() {
                fold(terms, ledger, &node);
            }
        }
        ledger.rebuild(terms);
    }
}

/// The class's literal, or else its cheapest term if that is closed.
fn closed_term(terms: &Terms, class: Id) -> Option<Id> {
    terms.graph[class]
        .data
        .literal
        .or(Some(terms.best(class)).filter(|&term| terms.is_closed[usize::from(term)]))
}

/// The literal that the node evaluates to, which joins its class.
pub(super) fn fold(terms: &mut Terms, ledger: &mut Ledger, node: &ENode) -> Option<Id> {
    let universe = terms.context.universe;
    if node.head.operator().is_none() || universe.atoms.is_empty() {
        return None;
    }
    let arguments: Option<Vec<Id>> = node
        .children()
        .iter()
        .map(|&child| closed_term(terms, child))
        .collect();
    let redex = terms.add_node(ENode::new(node.head.clone(), arguments?));
    let term = terms.term(redex);
    if !universe.determines(&term) {
        return None;
    }
    terms.work.spend(price::CLASS);
    let value = term
        .value(&universe.atoms, &terms.context.samples.meter)
        .ok()?;
    terms.work.spend(price::TERM * value.size() as u64);
    let literal = terms.add_node(ENode::new(Head::of(&Term::from(&value)), []));
    ledger.record(
        terms,
        Goal::new(Predicate::Equal, redex, literal),
        Cause::Evaluation,
    );
    Some(literal)
}

/// Proves a goal whose sides have closed terms.
pub(super) fn by_evaluation(terms: &mut Terms, ledger: &mut Ledger, goal: Goal) -> Option<Support> {
    let universe = terms.context.universe;
    if universe.atoms.is_empty() {
        return None;
    }
    let closed = Goal::new(
        goal.predicate,
        closed_term(terms, goal.sides[0])?,
        closed_term(terms, goal.sides[1])?,
    );
    let sides = closed.sides.iter().take(goal.predicate.arity());
    let statement = Statement::new(goal.predicate, sides.map(|&side| terms.term(side)));
    terms.work.spend(price::CLASS);
    let is_true = universe.decides(&statement)
        && statement.is_true(&universe.atoms, &terms.context.samples.meter) == Ok(true);
    is_true.then(|| ledger.record(terms, closed, Cause::Evaluation))
}
