//! Long nests of an associative, commutative operator. Saturating one of n operands takes 3ⁿ
//! nodes, so they are sorted instead, and two operands are put together only where that pays.

use egg::{Id, Language};
use rustc_hash::FxHashMap;

use super::analysis::fingerprint;
use super::language::{ENode, Goal, Head};
use super::ledger::{Cause, Ledger};
use super::price;
use super::rulebook::{Pattern, Rewriting};
use super::terms::Terms;
use crate::operator::{Operator, Predicate};
use crate::order::Order;

/// Up to this many operands, the associative law is simply applied.
const SHORT: usize = 4;
/// Past this many operands, pairs are not searched.
const SEARCHABLE: usize = 48;

/// Adds the operands of the class's cheapest term, if it is a nest of `op`, and else that term.
fn collect_operands(terms: &Terms, op: Operator, term: Id, operands: &mut Vec<Id>) {
    let node = terms.graph.id_to_node(term);
    if node.head == Head::Apply(op) {
        for &child in node.children() {
            collect_operands(terms, op, child, operands);
        }
    } else {
        operands.push(term);
    }
}

pub(super) fn would_regroup_long_sum(terms: &Terms, rewriting: &Rewriting, class: Id) -> bool {
    let mut operands = Vec::new();
    if rewriting.regroups
        && let Pattern::Node(Head::Apply(op), _) = rewriting.source()
    {
        collect_operands(terms, *op, terms.best(class), &mut operands);
    }
    operands.len() > SHORT
}

fn sum(terms: &mut Terms, op: Operator, operands: &[Id]) -> Id {
    operands[1..].iter().fold(operands[0], |total, &operand| {
        terms.add_node(ENode::new(Head::Apply(op), [total, operand]))
    })
}

fn reorder(terms: &mut Terms, ledger: &mut Ledger, op: Operator, term: Id, operands: &[Id]) {
    let reordered = sum(terms, op, operands);
    if !terms.same_class(term, reordered) {
        ledger.record(
            terms,
            Goal::new(Predicate::Equal, term, reordered),
            Cause::Reordering,
        );
    }
}

/// Sorts each long sum, and adds it once more with the operands paired that seem to merge.
pub(super) fn arrange_sums(terms: &mut Terms, ledger: &mut Ledger) {
    let sums = long_sums(terms);
    if sums.is_empty() {
        return;
    }
    let mut least_costs = FxHashMap::default();
    for class in terms.graph.classes() {
        let (cost, _) = class.data.best;
        let least = least_costs.entry(class.data.fingerprint).or_insert(cost);
        *least = cost.min(*least);
    }
    for (op, term, mut operands) in sums {
        if terms.must_stop() {
            return;
        }
        operands.order();
        if op.is_idempotent() {
            operands.dedup();
        }
        reorder(terms, ledger, op, term, &operands);
        if let Some(paired) = paired_up(terms, op, &operands, &least_costs) {
            reorder(terms, ledger, op, term, &paired);
        }
    }
}

/// Each with its operator, its term and its operands.
fn long_sums(terms: &mut Terms) -> Vec<(Operator, Id, Vec<Id>)> {
    let mut sums = Vec::new();
    let mut inner = rustc_hash::FxHashSet::default();
    for (class, node) in terms.all_nodes() {
        let Some(op) = node.head.operator().filter(|op| op.associates()) else {
            continue;
        };
        let mut operands = Vec::new();
        for &child in node.children() {
            collect_operands(terms, op, terms.best(child), &mut operands);
        }
        if operands.len() > SHORT && !terms.must_stop() {
            terms.work.spend(operands.len() as u64);
            inner.extend(
                node.children()
                    .iter()
                    .map(|&child| (op, terms.graph.find(child))),
            );
            let term = terms.add_node(node.map_children(|child| terms.best(child)));
            if terms.cost(term) == terms.graph[class].data.best.0
                || terms.graph[class].nodes.len() <= 2
            {
                sums.push((op, term, operands));
            }
        }
    }
    if sums.is_empty() {
        return sums;
    }
    // A part of a longer sum matters only if something else uses it too.
    let used_elsewhere: rustc_hash::FxHashSet<(Operator, Id)> = terms
        .all_nodes()
        .iter()
        .flat_map(|(_, node)| sums_under(node, &inner))
        .collect();
    sums.retain(|&(op, term, _)| {
        !inner.contains(&(op, terms.graph.find(term)))
            || used_elsewhere.contains(&(op, terms.graph.find(term)))
    });
    sums
}

/// The operands, with pairs put together whose value is that of a class which costs less than they do.
fn paired_up(
    terms: &mut Terms,
    op: Operator,
    operands: &[Id],
    least_costs: &FxHashMap<u64, usize>,
) -> Option<Vec<Id>> {
    if operands.len() > SEARCHABLE {
        return None;
    }
    let mut single = operands.to_vec();
    let mut arranged = Vec::new();
    while let Some(first) = single.pop() {
        if terms.must_stop() {
            return None;
        }
        terms.work.spend(price::CLASS / 2 * single.len() as u64);
        let pays = |&second: &Id| {
            let known = least_costs.get(&fingerprint_of_sum(terms, op, first, second));
            known.is_some_and(|&cost| cost <= terms.cost(first) + terms.cost(second))
        };
        match single.iter().position(pays) {
            Some(partner) => arranged.push(sum(terms, op, &[single.remove(partner), first])),
            None => arranged.push(first),
        }
    }
    (arranged.len() < operands.len()).then_some(arranged)
}

fn fingerprint_of_sum(terms: &Terms, op: Operator, first: Id, second: Id) -> u64 {
    let left = &terms.graph[first].data.values;
    let right = &terms.graph[second].data.values;
    let value = |world: usize| {
        let operands = [left[world].as_ref()?, right[world].as_ref()?];
        terms.context.samples.apply(op, world, &operands)
    };
    fingerprint(&Vec::from_iter((0..left.len()).map(value)))
}

/// Those of the sums that are arguments of this node, which has another operator than theirs.
fn sums_under<'a>(
    node: &'a ENode,
    sums: &'a rustc_hash::FxHashSet<(Operator, Id)>,
) -> impl Iterator<Item = (Operator, Id)> {
    let other_ops = Operator::all().filter(|&op| op.associates() && node.head != Head::Apply(op));
    other_ops
        .flat_map(|op| node.children().iter().map(move |&child| (op, child)))
        .filter(|sum| sums.contains(sum))
}
