//! Every way to make a rewrite of one concrete change, by putting variables for some of its terms.

use smallvec::SmallVec;

use crate::pattern::{Ground, Pattern, Store};

/// The patterns for the terms on the left, and for those on the right.
pub(super) type Sides = [Vec<Pattern<Ground>>; 2];

/// The terms that can become variables. The ways double with each.
const MOST_PARTS: usize = 8;

/// A number on the right, as the result of a sum or a product of one on the left.
#[derive(Clone, Copy)]
struct Calculation {
    result: Ground,
    source: Ground,
    sign: char,
    operand: Ground,
}

struct Choice<'a> {
    store: &'a Store,
    /// The terms that become variables, each at its variable's number.
    chosen: SmallVec<[Ground; MOST_PARTS]>,
    calculation: Option<Calculation>,
}

impl Choice<'_> {
    fn variable(&self, term: Ground) -> Option<u8> {
        self.chosen
            .iter()
            .position(|&chosen| chosen == term)
            .map(|number| number as u8)
    }

    /// Counts the names that stay, and notes the variables that are seen.
    fn survey(&self, term: Ground, names: &mut usize, seen: &mut u32) {
        match (self.variable(term), self.store.parts(term)) {
            (Some(variable), _) => *seen |= 1 << variable,
            (None, []) => *names += 1,
            (None, parts) => parts
                .iter()
                .for_each(|&part| self.survey(part, names, seen)),
        }
    }

    fn pattern(&self, term: Ground) -> Pattern<Ground> {
        if let Some(variable) = self.variable(term) {
            return Pattern::Variable(variable);
        } else if let Some(Calculation {
            source,
            sign,
            operand,
            ..
        }) = self.calculation.filter(|own| own.result == term)
        {
            return Pattern::Arithmetic(sign, vec![self.pattern(source), Pattern::Name(operand)]);
        }
        let parts: Vec<_> = self
            .store
            .parts(term)
            .iter()
            .map(|&part| self.pattern(part))
            .collect();
        if parts.iter().all(|part| matches!(part, Pattern::Name(_))) {
            Pattern::Name(term)
        } else {
            Pattern::Apply(parts)
        }
    }
}

fn add_parts(store: &Store, term: Ground, parts: &mut Vec<Ground>) {
    if !parts.contains(&term) {
        parts.push(term);
        store
            .arguments(term)
            .iter()
            .for_each(|&argument| add_parts(store, argument, parts));
    }
}

/// The ways with at most `most_names` names on the left.
pub(super) fn generalisations(
    store: &mut Store,
    [left, right]: [&[Ground]; 2],
    most_names: usize,
    mut visit: impl FnMut(Sides),
) {
    let (mut parts, mut later) = (Vec::new(), Vec::new());
    left.iter()
        .for_each(|&term| add_parts(store, term, &mut parts));
    right
        .iter()
        .for_each(|&term| store.for_each_part(term, &mut |part| later.push(part)));
    let calculations = calculations(store, &parts, &later);
    // A predicate that outlives its atom may be any predicate.
    let function = store.function(left[0]);
    if !parts.contains(&function)
        && later.contains(&function)
        && !right.contains(&left[0])
        && store.is_atom(left[0])
    {
        parts.insert(1, function);
    }
    parts.truncate(MOST_PARTS);
    for mask in 0..1u64 << parts.len() {
        let chosen = crate::program::words::bits(mask)
            .map(|place| parts[place])
            .collect();
        let (mut choice, mut names, mut seen) = (
            Choice {
                store,
                chosen,
                calculation: None,
            },
            0,
            0u32,
        );
        left.iter()
            .for_each(|&term| choice.survey(term, &mut names, &mut seen));
        // A term that is hidden inside another variable makes no new pattern.
        if names > most_names || seen.count_ones() != mask.count_ones() {
            continue;
        }
        let possible = calculations
            .iter()
            .filter(|calculation| choice.chosen.contains(&calculation.source));
        for calculation in possible
            .copied()
            .map(Some)
            .chain([None])
            .collect::<SmallVec<[_; 4]>>()
        {
            choice.calculation = calculation;
            visit(
                [left, right].map(|terms| terms.iter().map(|&term| choice.pattern(term)).collect()),
            );
        }
    }
}

/// How the first new number on the right can come of the first few on the left.
fn calculations(store: &mut Store, left: &[Ground], right: &[Ground]) -> Vec<Calculation> {
    const MOST_SOURCES: usize = 3;
    let numbered = |&term: &Ground| Some((term, store.number(term)?));
    let Some((result, new)) = right
        .iter()
        .filter(|term| !left.contains(term))
        .find_map(numbered)
    else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for (source, old) in left
        .iter()
        .filter_map(numbered)
        .take(MOST_SOURCES)
        .collect::<Vec<_>>()
    {
        let quotient = |a: i128, b: i128| {
            a.checked_div(b)
                .filter(|&quotient| quotient != 0 && a % b == 0)
        };
        let ways = [
            ('+', new.checked_sub(old).filter(|&step| step > 0)),
            ('-', old.checked_sub(new).filter(|&step| step > 0)),
            ('*', quotient(new, old)),
            ('/', quotient(old, new).filter(|&divisor| divisor > 1)),
        ];
        for (sign, operand) in ways
            .into_iter()
            .filter_map(|(sign, operand)| Some((sign, operand?)))
        {
            found.push(Calculation {
                result,
                source,
                sign,
                operand: store.name(&operand.to_string()),
            });
        }
    }
    found
}
