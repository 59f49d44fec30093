//! What is proved of the e-graph's terms, and why.

use egg::Id;
use rustc_hash::FxHashMap;

use super::language::Goal;
use super::terms::Terms;
use crate::operator::{Operator, Predicate};

/// A goal that is proved: by the derivation with that number, or else because its sides are equal.
#[derive(Clone, Copy)]
pub(super) struct Support {
    pub goal: Goal,
    pub derivation: Option<usize>,
}

impl Support {
    /// For two terms of one class.
    pub fn of_equals(left: Id, right: Id) -> Self {
        Self {
            goal: Goal::new(Predicate::Equal, left, right),
            derivation: None,
        }
    }
}

pub(super) struct Derivation {
    pub goal: Goal,
    pub cause: Cause,
}

pub(super) enum Cause {
    Hypothesis,
    Law {
        law: usize,
        premises: Vec<Support>,
    },
    Reordering,
    Evaluation,
    /// Each link starts at the very term where the one before it ends.
    Chain(Vec<Support>),
    /// The same operator on both sides, and a link for each argument.
    Monotonicity(Operator, Vec<Support>),
    Symmetry(Support),
}

#[derive(Default)]
pub(super) struct Ledger {
    pub derivations: Vec<Derivation>,
    /// Proved relations between classes. Sorts are kept in the classes themselves.
    known: FxHashMap<Goal, usize>,
}

impl Ledger {
    /// The goal's support, if it is already proved.
    pub fn lookup(&self, terms: &Terms, goal: Goal) -> Option<Support> {
        let derivation = match goal.predicate.sort_index() {
            Some(sort) => Some(terms.graph[goal.sides[0]].data.proved[sort]?),
            None if goal.predicate.is_relation()
                && terms.same_class(goal.sides[0], goal.sides[1]) =>
            {
                None
            }
            None => Some(*self.known.get(&terms.canonical(goal))?),
        };
        Some(Support { goal, derivation })
    }

    /// Enters a proved goal. An equation merges its classes.
    pub fn record(&mut self, terms: &mut Terms, goal: Goal, cause: Cause) -> Support {
        let number = self.derivations.len();
        self.derivations.push(Derivation { goal, cause });
        let support = Support {
            goal,
            derivation: Some(number),
        };
        if let Some(sort) = goal.predicate.sort_index() {
            terms.graph[goal.sides[0]].data.proved[sort].get_or_insert(number);
        } else if goal.predicate == Predicate::Equal {
            if !terms.same_class(goal.sides[0], goal.sides[1]) {
                terms
                    .graph
                    .union_trusted(goal.sides[0], goal.sides[1], number.to_string());
            }
            return Support {
                goal,
                derivation: None,
            };
        } else {
            self.remember(terms, goal, number);
            if goal.predicate == Predicate::Equivalent {
                self.derivations.push(Derivation {
                    goal: goal.reversed(),
                    cause: Cause::Symmetry(support),
                });
                self.remember(terms, goal.reversed(), number + 1);
            }
        }
        support
    }

    fn remember(&mut self, terms: &Terms, goal: Goal, derivation: usize) {
        self.known
            .entry(terms.canonical(goal))
            .or_insert(derivation);
        if goal.predicate.implies(Predicate::Below) {
            let weaker = Goal {
                predicate: Predicate::Below,
                ..goal
            };
            self.known
                .entry(terms.canonical(weaker))
                .or_insert(derivation);
        }
    }

    pub fn chain(
        &mut self,
        terms: &mut Terms,
        predicate: Predicate,
        links: [Support; 2],
    ) -> Support {
        let whole = Goal::new(predicate, links[0].goal.sides[0], links[1].goal.sides[1]);
        self.lookup(terms, whole)
            .unwrap_or_else(|| self.record(terms, whole, Cause::Chain(links.into())))
    }

    pub fn rebuild(&mut self, terms: &mut Terms) {
        terms.graph.rebuild();
        terms
            .work
            .spend((terms.graph.number_of_classes() + self.known.len()) as u64);
        let known: Vec<(Goal, usize)> = self.known.drain().collect();
        // Of two goals that have become one, the earlier derivation stays.
        for (goal, derivation) in known {
            let earliest = self
                .known
                .entry(terms.canonical(goal))
                .or_insert(derivation);
            *earliest = derivation.min(*earliest);
        }
    }

    /// Merges since the last rebuild can hide that a term is in the class where it was matched.
    pub fn rejoin(
        &mut self,
        terms: &mut Terms,
        mut terms_and_classes: impl Iterator<Item = (Id, Id)>,
    ) {
        if terms_and_classes.any(|(term, class)| !terms.same_class(term, class)) {
            self.rebuild(terms);
        }
    }
}
