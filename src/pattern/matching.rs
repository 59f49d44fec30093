//! Matching a pattern against a term or a rule, and filling one in.

use smallvec::SmallVec;

use super::ground::{Ground, Store};
use super::syntax::{Pattern, RulePattern};
use crate::program::words::bits;

pub(crate) type Terms = SmallVec<[Ground; 8]>;

/// Each list of terms, continued with each of the `next` ones.
pub(crate) fn continued(lists: &[Terms], next: &[Ground]) -> SmallVec<[Terms; 1]> {
    let longer = |list: &Terms, term| list.iter().copied().chain([term]).collect();
    lists
        .iter()
        .flat_map(|list| next.iter().map(move |&term| longer(list, term)))
        .collect()
}

const UNBOUND: Ground = Ground::MAX;

/// A term for each variable. That of a rest is a bundle.
#[derive(Clone, Default)]
pub(crate) struct Values(Terms);

/// Why a pattern gives no term.
pub(crate) enum Misfit {
    /// Arithmetic on a name, or arguments for a number. The rewrite does not apply here.
    WrongKind,
    /// An overflow, or a division by zero.
    NoNumber,
}

/// `None` on an overflow, or a division by zero.
pub(super) fn calculate(left: i128, sign: char, right: i128) -> Option<i128> {
    match sign {
        '+' => left.checked_add(right),
        '-' => left.checked_sub(right),
        '*' => left.checked_mul(right),
        _ => left.checked_div(right),
    }
}

impl Values {
    pub fn get(&self, variable: u8) -> Ground {
        self.0
            .get(usize::from(variable))
            .copied()
            .unwrap_or(UNBOUND)
    }

    /// Whether all these variables have values.
    pub fn binds(&self, variables: u64) -> bool {
        bits(variables).all(|variable| self.get(variable as u8) != UNBOUND)
    }

    /// These values, with those that `other` has for some variables.
    pub fn joined(&self, other: &Self, variables: u64) -> Self {
        let mut both = self.clone();
        for variable in bits(variables) {
            both.bind(variable as u8, other.get(variable as u8));
        }
        both
    }

    /// Gives the variable another value.
    pub fn set(&mut self, variable: u8, term: Ground) {
        self.bind(variable, term);
    }

    /// False if the variable has another value already.
    pub fn bind(&mut self, variable: u8, term: Ground) -> bool {
        let place = usize::from(variable);
        if place >= self.0.len() {
            self.0.resize(place + 1, UNBOUND);
        }
        let known = std::mem::replace(&mut self.0[place], term);
        known == UNBOUND || known == term
    }

    /// Binds the pattern's variables so that it is the term. After a failure the values mean nothing.
    pub fn fit(&mut self, pattern: &Pattern<Ground>, term: Ground, store: &mut Store) -> bool {
        let parts = match pattern {
            Pattern::Variable(variable) | Pattern::Rest(variable) => {
                return self.bind(*variable, term);
            }
            Pattern::Name(name) => return *name == term,
            Pattern::Arithmetic(..) => return self.fill(pattern, store).ok() == Some(term),
            Pattern::Negated(inner) => {
                let positive = store.without_minus(term);
                return positive.is_some_and(|positive| self.fit(inner, positive, store));
            }
            Pattern::Apply(parts) => parts,
        };
        let rest = parts.iter().position(Pattern::is_rest);
        let count = store.parts(term).len();
        let has_room = if rest.is_some() {
            count >= (parts.len() - 1).max(2)
        } else {
            count == parts.len()
        };
        // A variable for a function's name does not stand for brackets.
        if !has_room || matches!(parts[0], Pattern::Variable(_)) && !store.is_atom(term) {
            return false;
        }
        parts.iter().enumerate().all(|(place, part)| {
            let own = match rest {
                Some(rest) if place == rest => {
                    let taken =
                        Terms::from_slice(&store.parts(term)[rest..count + rest + 1 - parts.len()]);
                    store.bundle(taken)
                }
                Some(rest) if place > rest => store.parts(term)[count + place - parts.len()],
                _ => store.parts(term)[place],
            };
            self.fit(part, own, store)
        })
    }

    pub fn fill(&self, pattern: &Pattern<Ground>, store: &mut Store) -> Result<Ground, Misfit> {
        match pattern {
            Pattern::Variable(variable) | Pattern::Rest(variable) => Ok(self.get(*variable)),
            Pattern::Name(name) => Ok(*name),
            Pattern::Apply(parts) => {
                let function = self.fill(&parts[0], store)?;
                if matches!(parts[0], Pattern::Variable(_)) && !store.is_atom(function) {
                    return Err(Misfit::WrongKind);
                }
                let mut all: Terms = smallvec::smallvec![store.function(function)];
                all.extend_from_slice(store.arguments(function));
                self.fill_all(&parts[1..], store, &mut all)?;
                Ok(store.compound(&all))
            }
            Pattern::Negated(inner) => {
                let term = self.fill(inner, store)?;
                store.negated(term).ok_or(Misfit::WrongKind)
            }
            Pattern::Arithmetic(sign, operands) => {
                let mut number = |side: usize| {
                    let term = self.fill(&operands[side], store)?;
                    store.number(term).ok_or(Misfit::WrongKind)
                };
                let left = number(0)?;
                let right = number(1)?;
                let result = calculate(left, *sign, right).ok_or(Misfit::NoNumber)?;
                Ok(store.name(&result.to_string()))
            }
        }
    }

    /// Adds the patterns' terms to the list, with each rest spread out.
    pub fn fill_all<'a>(
        &self,
        patterns: impl IntoIterator<Item = &'a Pattern<Ground>>,
        store: &mut Store,
        list: &mut Terms,
    ) -> Result<(), Misfit> {
        for pattern in patterns {
            let term = self.fill(pattern, store)?;
            if pattern.is_rest() {
                list.extend_from_slice(store.arguments(term));
            } else {
                list.push(term);
            }
        }
        Ok(())
    }
}

/// One way in which a pattern fits a rule. The rest of the body is not bound yet, since that takes time.
#[derive(Clone)]
pub(super) struct Match {
    pub values: Values,
    /// The body atoms that the pattern names, in its order.
    pub taken: Terms,
}

impl Match {
    /// Binds the rest of the body. False if the variable has another value already.
    pub fn bind_rest(
        &mut self,
        pattern: &RulePattern<Ground>,
        body: &[Ground],
        store: &mut Store,
    ) -> bool {
        let others = body
            .iter()
            .copied()
            .filter(|atom| !self.taken.contains(atom));
        pattern
            .rest()
            .is_none_or(|rest| self.values.bind(rest, store.bundle(others)))
    }
}

/// Puts all the ways in which the pattern fits the rule, given the `known` values, into `found`. Gives the work that it
/// took, or `None` if that would be more than `most`.
pub(super) fn matches(
    pattern: &RulePattern<Ground>,
    known: &Values,
    (head, body): (Ground, &[Ground]),
    store: &mut Store,
    found: &mut Vec<Match>,
    most: usize,
) -> Option<usize> {
    found.clear();
    let has_rest = pattern.rest().is_some();
    let needed = pattern.body.len() - usize::from(has_rest);
    let mut values = known.clone();
    let mut work = 1;
    if body.len() < needed
        || !has_rest && body.len() > needed
        || !values.fit(&pattern.head, head, store)
    {
        return Some(work);
    }
    found.push(Match {
        values,
        taken: Terms::new(),
    });
    for part in pattern.body.iter().filter(|part| !part.is_rest()) {
        let earlier = found.len();
        for place in 0..earlier {
            let choices = choices(part, &found[place].values, body, store);
            work += choices.len();
            (work <= most).then_some(())?;
            for &atom in choices {
                let mut next = found[place].clone();
                if !next.taken.contains(&atom) && next.values.fit(part, atom, store) {
                    next.taken.push(atom);
                    found.push(next);
                }
            }
        }
        found.drain(..earlier);
    }
    Some(work)
}

/// The atoms of the body that are worth trying. In a long one, a pattern whose variables are all bound is looked up.
fn choices<'a>(
    part: &Pattern<Ground>,
    values: &Values,
    body: &'a [Ground],
    store: &mut Store,
) -> &'a [Ground] {
    /// Up to this length, trying each atom is quicker.
    const SHORT_BODY: usize = 8;
    if body.len() <= SHORT_BODY || !values.binds(part.variables()) {
        return body;
    }
    let place = values
        .fill(part, store)
        .ok()
        .and_then(|atom| body.binary_search(&atom).ok());
    place.map_or(&[], |place| &body[place..=place])
}
