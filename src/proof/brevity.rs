//! What a printed proof leaves to its reader: sorts, mirror cases, and steps that only regroup.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Argument, Link, Proof, Reason};
use crate::operator::Predicate;
use crate::scheme::{Bindings, Claim, Statement, Term};

impl Proof {
    /// Whether the fact relates a term to itself.
    pub(super) fn is_obvious(&self, fact: usize) -> bool {
        let statement = &self.facts[fact].statement;
        statement.predicate.is_relation() && statement.terms[0] == statement.terms[1]
    }

    /// Whether the fact gives the sort of a compound term, by built-in laws from the sorts of its parts.
    pub(super) fn only_shows_a_sort(&self, fact: usize) -> bool {
        let is_sort =
            |fact: usize| Predicate::SORTS.contains(&self.facts[fact].statement.predicate);
        let is_supposed = |fact: usize| {
            is_sort(fact)
                && matches!(
                    self.facts[fact].argument,
                    Argument::Direct(Reason::Hypothesis)
                )
        };
        let Argument::Direct(Reason::Law { law, given }) = &self.facts[fact].argument else {
            return false;
        };
        is_sort(fact)
            && fact + 1 < self.facts.len()
            && matches!(self.laws[*law].standing, super::Standing::BuiltIn)
            && given
                .iter()
                .all(|&part| is_supposed(part) || self.only_shows_a_sort(part))
    }

    /// Whether the fact is an equation whose two directions only unfold definitions, with no witness to find.
    pub(super) fn only_unfolds(&self, reason: &Reason, statement: &Statement) -> bool {
        let unfolds = |&half: &usize| matches!(&self.facts[half].argument, Argument::Direct(Reason::Definitions { certificate, .. }) if certificate.only_unfolds());
        statement.predicate == Predicate::Equal
            && matches!(reason, Reason::Halves { given } if given.iter().all(unfolds))
    }

    /// The two variables whose exchange turns the earlier fact's argument from the definitions into one for this fact.
    pub(super) fn mirrors(&self, fact: usize, earlier: usize) -> Option<[Arc<str>; 2]> {
        let [(own, own_given), (other, other_given)] =
            [fact, earlier].map(|fact| match &self.facts[fact].argument {
                Argument::Direct(Reason::Definitions { given, .. }) => {
                    (&self.facts[fact].statement, Some(self.statements(given)))
                }
                _ => (&self.facts[fact].statement, None),
            });
        let own_given = BTreeSet::from_iter(own_given?);
        let other_given = other_given?;
        let variables = Claim::from(own.clone()).variables();
        let pairs = variables.iter().enumerate().flat_map(|(place, one)| {
            variables[..place]
                .iter()
                .map(move |other| [other.clone(), one.clone()])
        });
        pairs.into_iter().find(|[one, second]| {
            let exchange = Bindings::from([
                (one.clone(), Term::named(second)),
                (second.clone(), Term::named(one)),
            ]);
            let mirrored = |statement: &Statement| statement.instantiate(&exchange);
            mirrored(other) == *own
                && other_given.iter().map(mirrored).collect::<BTreeSet<_>>() == own_given
        })
    }
}

/// The steps to show, each with its relation to the one shown before and its reason. A step that only reorders joins
/// its neighbour, and so does one with the same reason.
pub(super) fn folded(steps: &[Link], reasons: Vec<String>) -> Vec<(&Link, Predicate, String)> {
    let mut rows: Vec<(&Link, Predicate, Option<String>, bool)> = Vec::new();
    for (step, reason) in steps.iter().zip(reasons) {
        let reason = Some(reason).filter(|_| !matches!(step.reason, Reason::Reordering));
        match rows.last_mut() {
            Some((last, _, _, reorders))
                if reason.is_none() && step.relation == Predicate::Equal =>
            {
                (*last, *reorders) = (step, true)
            }
            Some((last, relation, own, _))
                if own.is_none() && *relation == Predicate::Equal
                    || *own == reason && *relation == step.relation =>
            {
                *last = step;
                *relation = step.relation;
                *own = reason;
            }
            _ => rows.push((step, step.relation, reason.clone(), reason.is_none())),
        }
    }
    let in_words = |reason, reorders| match reason {
        Some(reason) if reorders => format!("{reason}, and reordering"),
        reason => reason.unwrap_or_else(|| "reordering".to_owned()),
    };
    rows.into_iter()
        .map(|(step, relation, reason, reorders)| (step, relation, in_words(reason, reorders)))
        .collect()
}
