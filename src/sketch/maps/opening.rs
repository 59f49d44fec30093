//! A formula about all things, as a reader takes it: some things, what is supposed of them, and what is to be shown.

use crate::checker::counterexample;
use crate::logic::{Id, Logic, Node, Sort};

pub(super) struct Opening {
    pub things: Vec<Id>,
    pub premises: Vec<Id>,
    /// False if the premises are to be refuted.
    pub conclusion: Id,
}

/// Whether the formula denies something, as a reader would say it.
pub(super) fn is_negative(formula: Id, logic: &Logic) -> bool {
    match logic.node(formula) {
        Node::And(a, b) => [a, b]
            .into_iter()
            .all(|part| is_negative(part.negated_if(formula.is_negated()), logic)),
        Node::All(Sort::Atom, body) if !formula.is_negated() => !logic
            .conjuncts(!body)
            .into_iter()
            .any(|part| is_negative(part, logic)),
        Node::All(..) => !formula.is_negated(),
        _ => formula.is_negated(),
    }
}

/// Whether it says that something exists of which it denies something.
fn is_a_denied_inclusion(formula: Id, logic: &Logic) -> bool {
    let (Node::All(_, body), true) = (logic.node(formula), formula.is_negated()) else {
        return false;
    };
    let mut parts = logic.conjuncts(!body).into_iter();
    parts.any(|part| is_negative(part, logic) || is_a_denied_inclusion(part, logic))
}

fn asks_for_a_rule(some: Id, logic: &Logic) -> bool {
    let conjuncts = logic
        .node(some)
        .children()
        .flat_map(|body| logic.conjuncts(!body));
    conjuncts
        .into_iter()
        .any(|own| !own.is_negated() && matches!(logic.node(own), Node::Has(..)))
}

/// The witness of the formula, for [`Opening::of`].
pub(super) fn its_witness(logic: &mut Logic, universal: Id, _: usize) -> Id {
    counterexample(logic, universal).unwrap_or(Id::TRUE)
}

impl Opening {
    /// `thing` gives the thing for a quantifier, and is told how many were given before.
    pub fn of(formula: Id, logic: &mut Logic, thing: impl Fn(&mut Logic, Id, usize) -> Id) -> Self {
        let mut things = Vec::new();
        let mut denials = vec![!formula];
        let mut left_side = Vec::new();
        let mut place = Some(0);
        while let Some(next) = place
            && let (Node::All(_, body), true) =
                (logic.node(denials[next]), denials[next].is_negated())
        {
            let value = thing(logic, !denials.remove(next), things.len());
            things.push(value);
            let denial = !logic.substitute(body, 0, value);
            left_side = match logic.node(denial) {
                Node::And(left, _) if !denial.is_negated() => logic.conjuncts(left),
                _ => Vec::new(),
            };
            denials.extend(logic.conjuncts(denial));
            // Once there is an element and something is denied, a rule that leads on from the element is part of a set.
            let has_an_element = logic.sort(value) == Sort::Atom
                && denials.iter().any(|&own| is_negative(own, logic));
            place = denials.iter().rposition(|&own| {
                is_a_denied_inclusion(own, logic)
                    && !(has_an_element && asks_for_a_rule(own, logic))
            });
        }
        // What is said of the earlier things alone is supposed, and so is the left side of an inclusion, if anything is left.
        let is_of_the_last = |own: Id| {
            things
                .last()
                .is_none_or(|&last| logic.parts(own, |_| false).contains(&last))
        };
        let is_denied = |&own: &Id| {
            is_negative(own, logic)
                || logic
                    .disjuncts(own)
                    .iter()
                    .any(|&case| is_negative(case, logic))
        };
        let mut denied: Vec<Id> = denials.iter().copied().filter(is_denied).collect();
        for may_stay in [&is_of_the_last as &dyn Fn(Id) -> bool, &|own| {
            !left_side.contains(&own)
        }] {
            if denied.iter().any(|&own| may_stay(own)) {
                denied.retain(|&own| may_stay(own));
            }
        }
        let premises = denials
            .into_iter()
            .filter(|own| !denied.contains(own))
            .collect();
        Self {
            things,
            premises,
            conclusion: !logic.all(&denied),
        }
    }
}
