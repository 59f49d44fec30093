//! Rewrites whose new terms come from other facts.
//!
//! From the terms of the old rule, chains of up to two facts are followed. A chain is proposed as an `if` where it
//! leads to a term that the new rule needs, or to numbers whose sum or product that is.

use super::proposals::Proposals;
use crate::analogy::strategies::beam::Rule;
use crate::analogy::strategies::beam::difference::Comparison;
use crate::order::distinct;
use crate::pattern::generalise::{Abstraction, Calculation};
use crate::pattern::{Ground, Level, Pattern, Rewrite, Rewrites, RulePattern, Store};
use crate::program::sparse::sets::Regions;

/// A few of the example's facts that have one of the terms as an argument.
pub(super) fn facts_about(terms: &[Ground], example: &Comparison, store: &Store) -> Vec<Ground> {
    /// Of the rules with a term, so many are looked at, and so many facts are taken for each predicate.
    const LOOKED_AT: usize = 32;
    const PER_PREDICATE: usize = 3;
    let mut facts = Vec::new();
    for &term in terms {
        let earlier = facts.len();
        for &number in example.index.rules_with(term).iter().take(LOOKED_AT) {
            let (head, body) = example.value.rule(number as usize);
            let alike = facts[earlier..]
                .iter()
                .filter(|&&fact| store.function(fact) == store.function(head));
            if body.is_empty()
                && store.arguments(head).contains(&term)
                && alike.count() < PER_PREDICATE
                && !facts.contains(&head)
            {
                facts.push(head);
            }
        }
    }
    facts
}

/// Those, and the facts that state one number for the whole program, such as `today(10)`.
pub(super) fn facts_around(terms: &[Ground], example: &Comparison, store: &Store) -> Vec<Ground> {
    const LOOKED_AT: usize = 500;
    const MOST_SETTINGS: usize = 4;
    let is_setting = |&(head, body): &Rule| match store.parts(head) {
        &[name, value] => {
            body.is_empty()
                && example.index.rules_with(name).len() == 1
                && store.number(value).is_some()
        }
        _ => false,
    };
    let mut facts = facts_about(terms, example, store);
    if terms.iter().any(|&term| store.number(term).is_some()) {
        let settings = example.value.rules().take(LOOKED_AT).filter(is_setting);
        facts.extend(settings.map(|(head, _)| head).take(MOST_SETTINGS));
    }
    facts
}

/// The arguments of the atoms, at any depth.
fn terms_in(atoms: &[Ground], store: &Store) -> Vec<Ground> {
    let mut terms = Vec::new();
    for &atom in atoms {
        terms.extend(store.arguments(atom));
        terms.extend(terms_in(store.arguments(atom), store));
    }
    distinct(terms)
}

/// Facts that give what a new rule needs.
struct Chain {
    facts: Vec<Ground>,
    calculation: Option<Calculation>,
}

/// The chains from the `known` terms to a `wanted` one.
fn chains(
    known: &[Ground],
    wanted: &[Ground],
    source: Ground,
    example: &Comparison,
    store: &Store,
) -> Vec<Chain> {
    const MOST_CHAINS: usize = 8;
    let mut firsts = facts_around(known, example, store);
    // A fact about the wanted term alone declares it, as in `verb(get)`.
    let declarations = facts_about(wanted, example, store).into_iter();
    firsts.extend(declarations.filter(|&fact| store.arguments(fact).len() == 1));
    firsts.retain(|&fact| fact != source);
    let mut all = vec![Vec::new()];
    all.extend(firsts.iter().map(|&first| vec![first]));
    for (place, &first) in firsts.iter().enumerate() {
        let further = Regions::DIFFERENCE.merge(&terms_in(&[first], store), known);
        let seconds = facts_about(&further, example, store)
            .into_iter()
            .chain(firsts[..place].iter().copied());
        all.extend(
            seconds
                .filter(|&second| second != first && second != source)
                .map(|second| vec![first, second]),
        );
    }
    let mut found = Vec::new();
    for facts in all {
        // The last fact must be of use. Without any, the old rule's own numbers are.
        let (gained, before) = match facts.split_last() {
            Some((&last, earlier)) => {
                let before = Regions::UNION.merge(known, &terms_in(earlier, store));
                (
                    Regions::DIFFERENCE.merge(&terms_in(&[last], store), &before),
                    before,
                )
            }
            None => (known.to_vec(), Vec::new()),
        };
        let reached = Regions::UNION.merge(&before, &gained);
        let is_given = |term: &Ground| gained.contains(term);
        let calculated = |&result: &Ground| Calculation::of_two(result, &gained, &reached, store);
        if wanted.iter().any(is_given) {
            found.push(Chain {
                facts,
                calculation: None,
            });
        } else if let Some(calculation) = wanted.iter().find_map(calculated) {
            found.push(Chain {
                facts,
                calculation: Some(calculation),
            });
        }
        if found.len() == MOST_CHAINS {
            break;
        }
    }
    found
}

impl Proposals<'_, '_> {
    /// The rewrites that make `new` of `old` with values that are looked up.
    pub fn lookups(&mut self, old: Rule, new: Rule, ways_to_keep: &[bool], example: &Comparison) {
        let store = &self.bench.store;
        let left = [&[old.0][..], &Regions::DIFFERENCE.merge(old.1, new.1)].concat();
        let right = [&[new.0][..], &Regions::DIFFERENCE.merge(new.1, old.1)].concat();
        let known = terms_in(&left, store);
        let needed = terms_in(&right, store);
        let wanted = Regions::DIFFERENCE.merge(&needed, &known);
        for Chain { facts, calculation } in chains(&known, &wanted, old.0, example, store) {
            let looked_up = terms_in(&facts, store);
            let is_leaf = |term: &&Ground| store.is_name(**term) || looked_up.contains(term);
            // A term that stands in one place only may be any term, or may be what the change is about.
            let is_linked = |term: &&Ground| {
                let uses = facts
                    .iter()
                    .filter(|&&fact| store.arguments(fact).contains(term))
                    .count()
                    + usize::from(known.contains(term))
                    + usize::from(needed.contains(term))
                    + usize::from(calculation.is_some_and(|own| own.operands.contains(term)));
                uses > 1
            };
            let terms = Regions::UNION.merge(&known, &looked_up);
            let mut linked = Abstraction::new(store, 0)
                .with_variables_for(terms.iter().filter(is_leaf).filter(is_linked).copied());
            linked.calculation = calculation;
            let general = linked.with_variables_for(terms.iter().filter(is_leaf).copied());
            let by_neighbour = self.neighbouring(&general, &facts, &known);
            for abstraction in [linked, general].iter().chain(&by_neighbour) {
                let condition = (!facts.is_empty()).then(|| abstraction.looking_up(&facts));
                for (level, rewrite) in rewrites_between(&left, &right, abstraction) {
                    for &keeps in ways_to_keep {
                        let conditions = Vec::from_iter(condition.clone());
                        self.found.push(Rewrites::single(
                            level,
                            Rewrite {
                                keeps,
                                conditions,
                                ..rewrite.clone()
                            },
                        ));
                    }
                }
            }
        }
    }

    /// The same with a number of the last fact as the one before or after an earlier number, if it is that.
    fn neighbouring<'s>(
        &self,
        general: &Abstraction<'s>,
        facts: &[Ground],
        known: &[Ground],
    ) -> Option<Abstraction<'s>> {
        let store = &self.bench.store;
        let (&last, earlier) = facts.split_last()?;
        let before = Regions::UNION.merge(known, &terms_in(earlier, store));
        let mut new_terms = store
            .arguments(last)
            .iter()
            .filter(|term| !before.contains(term));
        let calculation = new_terms
            .find_map(|&result| Calculation::of_neighbour(result, &before, self.one, store))?;
        let mut abstraction = general.clone().with_constant(Some(calculation));
        abstraction
            .variables
            .retain(|&mut (term, _)| term != calculation.result);
        general.calculation.is_none().then_some(abstraction)
    }

    /// The rewrites that delete every rule with a term, because of a fact about that term.
    pub fn purges(&mut self, old: Rule, example: &Comparison) {
        let store = &self.bench.store;
        for term in terms_in(&[old.0], store) {
            let flags = facts_about(&[term], example, store).into_iter();
            for flag in flags.filter(|&fact| store.arguments(fact).len() == 1) {
                let abstraction = Abstraction::new(store, 0).with_variables_for([term]);
                let mut rewrite = Rewrite::of_terms(abstraction.pattern(term), [], false);
                rewrite.conditions.push(abstraction.looking_up(&[flag]));
                self.found.push(Rewrites::single(Level::Terms, rewrite));
            }
        }
    }
}

/// Each side has a head, and then the body atoms that the other lacks.
fn rewrites_between(
    left: &[Ground],
    right: &[Ground],
    abstraction: &Abstraction,
) -> Vec<(Level, Rewrite<Ground>)> {
    let of_atoms = |old, new| {
        (
            Level::Terms,
            Rewrite::of_terms(abstraction.inside(old), [abstraction.inside(new)], false),
        )
    };
    let rule = |atoms: &[Ground]| {
        let body = atoms[1..].iter().map(|&atom| abstraction.inside(atom));
        let body = body.chain([Pattern::Rest(abstraction.fresh)]).collect();
        vec![RulePattern {
            head: abstraction.inside(atoms[0]),
            body,
        }]
    };
    let of_rules = (Level::Rules, Rewrite::new(rule(left), rule(right), false));
    match (left, right) {
        (&[head, old], &[same, new]) if head == same => vec![of_atoms(old, new)],
        (&[old], &[new]) => vec![of_atoms(old, new), of_rules],
        _ => vec![of_rules],
    }
}
