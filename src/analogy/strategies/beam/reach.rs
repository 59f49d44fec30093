//! How far a rewrite may go in R.
//!
//! The cheapest rewrite that fits P is the most general one. The cases in which it applied there may have more in
//! common: these are its *traits*. If a trait parts the cases in R, the rewrite is narrowed to it where the trait
//! belongs to the change itself, as an old value does. Any other such trait is a reason for doubt.

use std::rc::Rc;

use super::difference::Comparison;
use super::workbench::{Step, Workbench};
use crate::order::Order;
use crate::pattern::{Case, Ground, Index, Level, Pattern, Rewrite, Rewrites, Store};
use crate::program::sparse::Sparse;
use crate::program::words::bits;

#[derive(Default)]
pub(super) struct Reach {
    /// It does the same to the example, and less to R.
    pub narrower: Option<Step>,
    pub unlike: Option<Rc<Unlike>>,
    /// Whether it should be narrowed further, and cannot be.
    pub goes_too_far: bool,
}

/// The rules of R that a step changes although they lack a term which all its cases in P had.
pub(in crate::analogy) struct Unlike {
    pub term: Ground,
    pub rules: Sparse,
}

#[derive(Clone, Copy, PartialEq)]
enum Trait {
    /// A variable's value.
    Value(u8, Ground),
    /// The predicate of the atom that has the match, or of the rule's head.
    Predicate(Ground),
    /// Another argument of that atom, beside the one that matched.
    Argument(usize, Ground),
    BodyAtom(Ground),
    /// Whether the atom that matched is the rule's head.
    IsHead(bool),
    /// What another fact says of a variable's value, as `status(t1,closed)` says `closed` of `t1`.
    Related(u8, Ground),
}

/// A program, and where its terms stand.
type Indexed<'a> = (&'a Sparse, &'a Index);

/// The other arguments of the other facts that have the variable's value as an argument.
fn related(variable: u8, case: &Case, (rules, index): Indexed, store: &Store) -> Vec<Ground> {
    /// A value that stands in more rules is no single thing, and what is said of it tells little.
    const MOST_RULES: usize = 16;
    let value = case.values.get(variable);
    let places = index.rules_with(value);
    if places.len() > MOST_RULES || store.number(value).is_some() {
        return Vec::new();
    }
    let others = places.iter().filter(|&&place| place != case.rule);
    others
        .map(|&place| rules.rule(place as usize))
        .filter(|&(head, body)| body.is_empty() && store.arguments(head).contains(&value))
        .flat_map(|(head, _)| store.arguments(head).iter().copied())
        .filter(|&argument| argument != value)
        .collect()
}

impl Trait {
    fn term(self) -> Option<Ground> {
        match self {
            Self::Value(_, term)
            | Self::Predicate(term)
            | Self::Argument(_, term)
            | Self::Related(_, term)
            | Self::BodyAtom(term) => Some(term),
            Self::IsHead(_) => None,
        }
    }

    fn holds_of(self, case: &Case, program: Indexed, store: &Store) -> bool {
        let (head, body) = program.0.rule(case.rule as usize);
        match self {
            Self::Value(variable, term) => case.values.get(variable) == term,
            Self::Predicate(name) => store.function(case.atom) == name,
            Self::Argument(place, term) => store.parts(case.atom).get(place) == Some(&term),
            Self::IsHead(is_head) => is_head == (head == case.atom),
            Self::BodyAtom(atom) => body.contains(&atom),
            Self::Related(variable, term) => {
                related(variable, case, program, store).contains(&term)
            }
        }
    }

    fn all_of(
        case: &Case,
        rewrite: &Rewrite<Ground>,
        level: Level,
        program: Indexed,
        store: &Store,
    ) -> Vec<Self> {
        let (head, body) = program.0.rule(case.rule as usize);
        let left = &rewrite.left[0];
        let variables = bits(left.variables()).map(|variable| variable as u8);
        let variables = variables.filter(|&variable| left.rest() != Some(variable));
        let mut all = Vec::new();
        for variable in variables {
            all.push(Self::Value(variable, case.values.get(variable)));
            let terms = related(variable, case, program, store).into_iter();
            all.extend(terms.map(|term| Self::Related(variable, term)));
        }
        if !store.is_name(case.atom) {
            all.push(Self::Predicate(store.function(case.atom)));
        }
        if level == Level::Rules {
            all.extend(body.iter().copied().map(Self::BodyAtom));
        } else if case.term == case.atom {
            all.push(Self::IsHead(head == case.atom));
        } else if store.arguments(case.atom).contains(&case.term) {
            let others = store.parts(case.atom).iter().enumerate().skip(1);
            let others = others.filter(|&(_, &term)| term != case.term);
            all.extend(others.map(|(place, &term)| Self::Argument(place, term)));
        }
        all
    }
}

impl Reach {
    pub fn of(
        rewrites: &Rewrites<Ground>,
        example: &Comparison,
        carried: Indexed,
        bench: &mut Workbench,
    ) -> Option<Self> {
        let ([rewrite], level) = (&rewrites.list[..], rewrites.level) else {
            return None;
        };
        let effect = example.effect_of_rewrites(rewrites, bench)?;
        let before: Indexed = (&example.value, &example.index);
        let seen = bench.changes_with_cases(rewrites, before)?.cases?;
        let mut reached = bench.changes_with_cases(rewrites, carried)?.cases?;
        let mut traits = Trait::all_of(seen.first()?, rewrite, level, before, &bench.store);
        traits.retain(|one| {
            seen.iter()
                .all(|case| one.holds_of(case, before, &bench.store))
        });
        // What is rare in P is least likely to be shared by chance. Of two arguments, the later is the more specific.
        traits.reverse();
        traits.order_by_key(|one| {
            one.term()
                .map_or(usize::MAX, |term| example.index.rules_with(term).len())
        });
        let mut reach = Self::default();
        let mut narrowed = rewrite.clone();
        let mut has_key = false;
        // A name that is only spelt anew is the same thing wherever it stands. A version such as `v10` is not.
        let has_digit = bench
            .store
            .spelling(seen[0].term)
            .contains(|letter: char| letter.is_ascii_digit());
        let is_respelling = bench.renames_alike(rewrite) > 0.0 && !has_digit;
        for one in traits {
            let has_it = |case: &&Case| one.holds_of(case, carried, &bench.store);
            let lacking = Vec::from_iter(
                reached
                    .iter()
                    .filter(|case| !has_it(case))
                    .map(|case| case.rule),
            );
            if lacking.len() == reached.len() {
                continue;
            }
            let is_key =
                !is_respelling && is_key(one, &narrowed) && !std::mem::replace(&mut has_key, true);
            if lacking.is_empty() {
                continue;
            }
            let is_lost = is_lost(one, &narrowed, &seen[0], &bench.store);
            if (is_key || is_lost)
                && let Some(narrower) =
                    narrowed_to(one, &narrowed, level, &seen[0], &mut bench.store)
                && bench.allows(&narrower)
                && example
                    .effect_of_rewrites(&narrower, bench)
                    .is_some_and(|own| own.after == effect.after)
            {
                reached.retain(|case| one.holds_of(case, carried, &bench.store));
                narrowed = narrower.list[0].clone();
                reach = Self {
                    narrower: Some(Step::Rewrites(narrower)),
                    ..Self::default()
                };
            } else if let (None, Some(term)) = (&reach.unlike, one.term()) {
                let rules = lacking
                    .iter()
                    .map(|&number| carried.0.rule(number as usize));
                let rules = rules
                    .map(|(head, body)| (head, body.iter().copied()))
                    .collect();
                reach.goes_too_far = is_lost;
                reach.unlike = Some(Rc::new(Unlike { term, rules }));
            }
        }
        Some(reach)
    }
}

/// Whether the rewrite only puts one value for another, and the trait says whose value that is.
fn is_key(one: Trait, rewrite: &Rewrite<Ground>) -> bool {
    let ([left], [right]) = (&rewrite.left[..], &rewrite.right[..]) else {
        return false;
    };
    let is_value = |part: &Pattern<Ground>| part.name().is_some() || part.is_arithmetic();
    match (one, &left.head, &right.head) {
        (Trait::Argument(..), _, new) => is_value(new),
        (Trait::Value(variable, _), Pattern::Apply(old), Pattern::Apply(new)) => {
            let mut differing = old.iter().zip(new).filter(|(old, new)| old != new);
            let has_same_shape = old.len() == new.len() && old[0] == new[0] && old != new;
            has_same_shape
                && new[1..].contains(&Pattern::Variable(variable))
                && differing.all(|(_, new)| is_value(new))
        }
        _ => false,
    }
}

/// Whether the trait is part of what the rewrite takes away, or tells what a number means.
fn is_lost(one: Trait, rewrite: &Rewrite<Ground>, case: &Case, store: &Store) -> bool {
    let is_kept = |variable: u8| {
        let parts = rewrite.right.iter().flat_map(|rule| rule.parts());
        let mut parts = parts.chain(rewrite.conditions.iter().flat_map(|own| own.parts()));
        let has_it = |part: &Pattern<Ground>| part.variables() >> variable & 1 == 1;
        parts.any(|part| {
            has_it(part) && !part.any_part(&|inner| inner.is_arithmetic() && has_it(inner))
        })
    };
    let left = &rewrite.left[0];
    let names_nothing = !left.parts().any(Pattern::has_name);
    let loses = |variable| {
        !rewrite.keeps && !is_kept(variable) && (!rewrite.right.is_empty() || names_nothing)
    };
    match one {
        Trait::Value(variable, term) => {
            loses(variable) || term == store.function(case.atom) && term != case.atom
        }
        Trait::BodyAtom(_) => left
            .body
            .iter()
            .any(|part| matches!(*part, Pattern::Variable(own) | Pattern::Rest(own) if loses(own))),
        Trait::Predicate(_) => store.number(case.term).is_some(),
        // A renaming holds in all roles. Which rules to drop or to copy is part of the change.
        Trait::IsHead(_) => rewrite.keeps || rewrite.right.is_empty(),
        Trait::Argument(..) | Trait::Related(..) => false,
    }
}

/// The rewrite for just the cases that have the trait, as this one does.
fn narrowed_to(
    one: Trait,
    rewrite: &Rewrite<Ground>,
    mut level: Level,
    case: &Case,
    store: &mut Store,
) -> Option<Rewrites<Ground>> {
    let mut narrower = rewrite.clone();
    match one {
        Trait::Value(variable, term) => {
            narrower = rewrite.map_parts(|part| part.with_value(variable, &Pattern::Name(term)));
        }
        Trait::Related(..) => return None,
        Trait::BodyAtom(atom) => narrower.left[0].body.insert(0, Pattern::Name(atom)),
        Trait::IsHead(is_head) => {
            let fresh = rewrite.fresh_variable();
            for rule in narrower.left.iter_mut().chain(&mut narrower.right) {
                if !is_head {
                    rule.body.push(std::mem::replace(
                        &mut rule.head,
                        Pattern::Variable(fresh + 1),
                    ));
                }
                rule.body.push(Pattern::Rest(fresh));
            }
            level = Level::Rules;
        }
        Trait::Predicate(_) | Trait::Argument(..) => {
            let parts = store.parts(case.atom);
            let fresh = rewrite.fresh_variable();
            let matched = parts.iter().position(|&part| part == case.term);
            let matched = matched.filter(|_| {
                level == Level::Terms && usize::from(fresh) + parts.len() < u64::BITS as usize
            })?;
            let part = |place: usize, inner: &Pattern<Ground>| match one {
                _ if place == matched => inner.clone(),
                Trait::Argument(own, term) if own == place => Pattern::Name(term),
                _ if place == 0 => Pattern::Name(parts[0]),
                _ => Pattern::Variable(fresh + place as u8),
            };
            for rule in narrower.left.iter_mut().chain(&mut narrower.right) {
                rule.head = Pattern::Apply(
                    (0..parts.len())
                        .map(|place| part(place, &rule.head))
                        .collect(),
                );
            }
        }
    }
    Some(Rewrites::single(
        level,
        narrower.map_parts(|part| store.folded(part.clone())),
    ))
}
