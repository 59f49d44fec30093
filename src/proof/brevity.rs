//! What a printed proof leaves to its reader: sorts, mirror cases, steps that only regroup, and the terms between routine steps.

use std::sync::Arc;

use crate::checker::{Argument, Link, Proof, Reason};
use crate::operator::Predicate;
use crate::order::distinct;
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
            && matches!(self.laws[*law].standing, crate::checker::Standing::BuiltIn)
            && given
                .iter()
                .all(|&part| is_supposed(part) || self.only_shows_a_sort(part))
    }

    /// Whether the fact is an equation whose two directions only unfold definitions, with no witness to find.
    pub(super) fn only_unfolds(&self, reason: &Reason, statement: &Statement) -> bool {
        let unfolds = |&half: &usize| match &self.facts[half].argument {
            Argument::Direct(Reason::Definitions { certificate, .. }) => certificate.only_unfolds(),
            _ => false,
        };
        statement.predicate == Predicate::Equal
            && matches!(reason, Reason::Halves { given } if given.iter().all(unfolds))
    }

    /// The two variables whose exchange turns the earlier fact's argument from the definitions into one for this fact.
    pub(super) fn mirrors(&self, fact: usize, earlier: usize) -> Option<[Arc<str>; 2]> {
        let given_to = |fact: usize| match &self.facts[fact].argument {
            Argument::Direct(Reason::Definitions { given, .. }) => {
                Some(distinct(self.statements(given)))
            }
            _ => None,
        };
        let own = &self.facts[fact].statement;
        let own_given = given_to(fact)?;
        let earlier_given = given_to(earlier)?;
        let variables = Claim::from(own.clone()).variables();
        for (place, second) in variables.iter().enumerate() {
            for first in &variables[..place] {
                let mut exchange = Bindings::new();
                exchange.insert(first.clone(), Term::named(second));
                exchange.insert(second.clone(), Term::named(first));
                let mirrored = |statement: &Statement| statement.instantiate(&exchange);
                if mirrored(&self.facts[earlier].statement) == *own
                    && distinct(earlier_given.iter().map(mirrored)) == own_given
                {
                    return Some([first.clone(), second.clone()]);
                }
            }
        }
        None
    }
}

/// A chain of more lines than this has its routine steps folded, with at most so many to a line.
const LONG_CHAIN: usize = 8;
const LAWS_PER_LINE: usize = 4;

/// One line of a printed chain, which can stand for several steps.
pub(super) struct FoldedStep<'a> {
    /// The term after the last of them.
    pub term: &'a Term,
    pub relation: Predicate,
    /// None if they only reorder.
    reason: Option<String>,
    reorders: bool,
    /// Whether its steps are equations that need no other fact.
    is_routine: bool,
}

impl FoldedStep<'_> {
    pub fn reason(&self) -> String {
        match &self.reason {
            Some(reason) if self.reorders => format!("{reason}, and reordering"),
            Some(reason) => reason.clone(),
            None => "reordering".to_owned(),
        }
    }

    /// Whether a step that does more than reorder can join this line.
    fn takes_in(&self, next: &Self) -> bool {
        let only_reorders = self.reason.is_none() && self.relation == Predicate::Equal;
        only_reorders || self.reason == next.reason && self.relation == next.relation
    }
}

/// The lines to show. A step that only reorders joins its neighbour, and so does one with the same reason.
pub(super) fn folded(steps: &[Link], reasons: Vec<String>) -> Vec<FoldedStep<'_>> {
    let mut lines: Vec<FoldedStep> = Vec::new();
    for (step, reason) in steps.iter().zip(reasons) {
        let reorders = matches!(step.reason, Reason::Reordering);
        let next = FoldedStep {
            term: &step.term,
            relation: step.relation,
            reason: (!reorders).then_some(reason),
            reorders,
            is_routine: step.relation == Predicate::Equal
                && step.reason.given().is_empty()
                && matches!(step.reason, Reason::Law { .. } | Reason::Reordering),
        };
        match lines.last_mut() {
            Some(last) if reorders && next.relation == Predicate::Equal => {
                last.term = next.term;
                last.reorders = true;
            }
            Some(last) if last.takes_in(&next) => {
                *last = FoldedStep {
                    reorders: last.reorders,
                    is_routine: last.is_routine && next.is_routine,
                    ..next
                }
            }
            _ => lines.push(next),
        }
    }
    if lines.len() > LONG_CHAIN {
        with_routine_folded(lines)
    } else {
        lines
    }
}

/// A run of routine steps becomes one line, which names their laws in order.
fn with_routine_folded(lines: Vec<FoldedStep<'_>>) -> Vec<FoldedStep<'_>> {
    let runs = lines.chunk_by(|one, next| one.is_routine && next.is_routine);
    let groups =
        runs.flat_map(|run| run.chunks(run.len().div_ceil(run.len().div_ceil(LAWS_PER_LINE))));
    let folded = groups.filter_map(|group| {
        let mut laws: Vec<&str> = Vec::new();
        for law in group.iter().filter_map(|step| step.reason.as_deref()) {
            laws.extend((!laws.contains(&law)).then_some(law));
        }
        Some(FoldedStep {
            reason: (!laws.is_empty()).then(|| laws.join(", ")),
            reorders: group.iter().any(|step| step.reorders),
            ..*group.last()?
        })
    });
    folded.collect()
}
