//! Shortening a chain: where one law leads from a term to a later one, the steps between them go.

use super::language::Head;
use super::rulebook::{Pattern, Rulebook};
use crate::checker::Reason;
use crate::operator::Predicate;
use crate::proof::LocalStep;
use crate::scheme::Term;

/// Looking further ahead would make a long chain quadratic.
const LONGEST_DETOUR: usize = 16;

fn matches<'a>(pattern: &Pattern, term: &'a Term, binding: &mut [Option<&'a Term>]) -> bool {
    match pattern {
        Pattern::Variable(index) => *binding[*index].get_or_insert(term) == term,
        Pattern::Node(head, children) => {
            *head == Head::of(term)
                && children
                    .iter()
                    .zip(term.arguments())
                    .all(|(child, part)| matches(child, part, binding))
        }
    }
}

impl Rulebook {
    /// A law without conditions that has this equation as an instance.
    fn law_between(&self, from: &Term, to: &Term) -> Option<usize> {
        let rules = self
            .rewritings_of(Head::of(from).bit() | Head::of(to).bit())
            .map(|rewriting| &rewriting.rule);
        let mut plain = rules.filter(|rule| rule.conditions.is_empty() && !rule.is_reordering);
        let rule = plain.find(|rule| {
            [[from, to], [to, from]].into_iter().any(|sides| {
                let mut binding = smallvec::SmallVec::<[_; 6]>::from_elem(None, rule.variables);
                rule.conclusion
                    .sides
                    .iter()
                    .zip(sides)
                    .all(|(pattern, side)| matches(pattern, side, &mut binding))
            })
        });
        rule.map(|rule| rule.law)
    }

    /// One step that makes all the difference between the terms.
    fn step_between(&self, mut from: &Term, mut to: &Term) -> Option<LocalStep> {
        let mut path = Vec::new();
        loop {
            if let Some(law) = self.law_between(from, to) {
                let reason = Reason::Law {
                    law,
                    given: Vec::new(),
                };
                return Some(LocalStep {
                    path,
                    from: from.clone(),
                    relation: Predicate::Equal,
                    to: to.clone(),
                    reason,
                });
            }
            let pairs = from.arguments().iter().zip(to.arguments()).zip(0..);
            let mut differing = pairs.filter(|((old, new), _)| old != new);
            let ((old, new), position) = differing.next()?;
            if from.operator() != to.operator() || differing.next().is_some() {
                return None;
            }
            from = old;
            to = new;
            path.push(position);
        }
    }

    pub fn without_detours(&self, start: &Term, steps: Vec<LocalStep>) -> Vec<LocalStep> {
        let terms = LocalStep::terms_along(start, &steps);
        let mut kept = Vec::new();
        let mut at = 0;
        while at < steps.len() {
            let mut ends = (at + 2..terms.len().min(at + LONGEST_DETOUR)).rev();
            let shortcut =
                ends.find_map(|end| Some((self.step_between(&terms[at], &terms[end])?, end)));
            let (step, end) = shortcut.unwrap_or_else(|| (steps[at].clone(), at + 1));
            kept.push(step);
            at = end;
        }
        kept
    }
}
