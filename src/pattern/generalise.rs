//! Making a rewrite of one concrete change, by putting variables for some of its terms.

use smallvec::SmallVec;

use super::matching::calculate;
use super::{Condition, Ground, Pattern, RulePattern, Store};
use crate::program::words::bits;

/// The patterns for the terms on the left, and for those on the right.
pub(crate) type Sides = [Vec<Pattern<Ground>>; 2];

/// The terms that can become variables in every way. The ways double with each.
const MOST_PARTS: usize = 8;

/// A number as the result of arithmetic.
#[derive(Clone, Copy)]
pub(crate) struct Calculation {
    pub result: Ground,
    sign: char,
    pub operands: [Ground; 2],
}

impl Calculation {
    /// The result from two of the numbers in `all`, of which one is among the `new`.
    pub fn of_two(result: Ground, new: &[Ground], all: &[Ground], store: &Store) -> Option<Self> {
        let wanted = store.number(result)?;
        let pairs = new.iter().flat_map(|&own| {
            all.iter()
                .flat_map(move |&other| [[other, own], [own, other]])
        });
        let (apart, same): (Vec<_>, Vec<_>) = pairs.partition(|[left, right]| left != right);
        apart.into_iter().chain(same).find_map(|operands| {
            let (left, right) = store.number(operands[0]).zip(store.number(operands[1]))?;
            let gives_it = |&sign: &char| calculate(left, sign, right) == Some(wanted);
            let sign = "+-*/".chars().find(gives_it)?;
            Some(Self {
                result,
                sign,
                operands,
            })
        })
    }

    /// The result as one more or less than a `known` number. `one` is the term for 1.
    pub fn of_neighbour(
        result: Ground,
        known: &[Ground],
        one: Ground,
        store: &Store,
    ) -> Option<Self> {
        known.iter().find_map(|&source| {
            let sign = match store.number(result)?.checked_sub(store.number(source)?)? {
                1 => '+',
                -1 => '-',
                _ => return None,
            };
            Some(Self {
                result,
                sign,
                operands: [source, one],
            })
        })
    }

    /// How the first new number on the right can come of a constant and one of the first few on the left.
    fn with_a_constant(left: &[Ground], right: &[Ground], store: &mut Store) -> Vec<Self> {
        const MOST_SOURCES: usize = 3;
        let numbered = |&term: &Ground| Some((term, store.number(term)?));
        let Some((result, new)) = right
            .iter()
            .filter(|term| !left.contains(term))
            .find_map(numbered)
        else {
            return Vec::new();
        };
        let quotient = |a: i128, b: i128| {
            a.checked_div(b)
                .filter(|&quotient| quotient != 0 && a % b == 0)
        };
        let mut found = Vec::new();
        for (source, old) in Vec::from_iter(left.iter().filter_map(numbered).take(MOST_SOURCES)) {
            let constants = [
                ('+', new.checked_sub(old).filter(|&step| step > 0)),
                ('-', old.checked_sub(new).filter(|&step| step > 0)),
                ('*', quotient(new, old)),
                ('/', quotient(old, new).filter(|&divisor| divisor > 1)),
            ];
            for (sign, constant) in constants {
                let operands = constant.map(|constant| [source, store.name(&constant.to_string())]);
                found.extend(operands.map(|operands| Self {
                    result,
                    sign,
                    operands,
                }));
            }
        }
        found
    }
}

/// A choice of the terms that become variables, and of one that is worked out.
#[derive(Clone)]
pub(crate) struct Abstraction<'a> {
    store: &'a Store,
    pub variables: SmallVec<[(Ground, u8); MOST_PARTS]>,
    /// The number of the next variable.
    pub fresh: u8,
    pub calculation: Option<Calculation>,
    /// Whether the calculation's second operand is a constant, even if a variable has that value.
    has_constant: bool,
}

impl<'a> Abstraction<'a> {
    pub fn new(store: &'a Store, fresh: u8) -> Self {
        Self {
            store,
            variables: SmallVec::new(),
            fresh,
            calculation: None,
            has_constant: false,
        }
    }

    /// Terms stay as they are once half of a rewrite's variables are used up, which leaves room for refining it.
    pub fn with_variables_for(&self, terms: impl IntoIterator<Item = Ground>) -> Self {
        let mut wider = self.clone();
        for term in terms {
            if wider.variable(term).is_none() && u32::from(wider.fresh) < u64::BITS / 2 {
                wider.variables.push((term, wider.fresh));
                wider.fresh += 1;
            }
        }
        wider
    }

    pub fn with_constant(self, calculation: Option<Calculation>) -> Self {
        Self {
            calculation,
            has_constant: true,
            ..self
        }
    }

    fn variable(&self, term: Ground) -> Option<u8> {
        self.variables
            .iter()
            .find_map(|&(own, variable)| (own == term).then_some(variable))
    }

    pub fn pattern(&self, term: Ground) -> Pattern<Ground> {
        match (self.variable(term), self.calculation) {
            (Some(variable), _) => Pattern::Variable(variable),
            (
                None,
                Some(Calculation {
                    result,
                    sign,
                    operands,
                }),
            ) if result == term => {
                let operand = |term| {
                    self.variable(term)
                        .map_or(Pattern::Name(term), Pattern::Variable)
                };
                let second = if self.has_constant {
                    Pattern::Name(operands[1])
                } else {
                    operand(operands[1])
                };
                Pattern::Arithmetic(sign, vec![operand(operands[0]), second])
            }
            _ => self.inside(term),
        }
    }

    /// The `if` that looks the facts up.
    pub fn looking_up(&self, facts: &[Ground]) -> Condition<Ground> {
        let pattern = |&fact: &Ground| RulePattern::fact(self.inside(fact));
        Condition {
            rules: facts.iter().map(pattern).collect(),
            ..Condition::new(false)
        }
    }

    /// The pattern that keeps the term's top.
    pub fn inside(&self, term: Ground) -> Pattern<Ground> {
        let parts = Vec::from_iter(
            self.store
                .parts(term)
                .iter()
                .map(|&part| self.pattern(part)),
        );
        if parts.iter().all(|part| part.name().is_some()) {
            Pattern::Name(term)
        } else {
            Pattern::Apply(parts)
        }
    }
}

fn add_parts(store: &Store, term: Ground, parts: &mut Vec<Ground>) {
    if !parts.contains(&term) {
        parts.push(term);
        for &argument in store.arguments(term) {
            add_parts(store, argument, parts);
        }
    }
}

/// Which terms of a left side may become variables.
pub(crate) struct Freedom<'a> {
    /// The names that may stay. They are fewer if there would be more than `most_ways` otherwise.
    pub most_names: usize,
    pub most_ways: usize,
    /// Only so many of the first terms may.
    pub most_parts: usize,
    /// Those that must, and those that must not.
    pub always: &'a [Ground],
    pub never: &'a [Ground],
}

impl Freedom<'_> {
    /// Any choice among the first few terms.
    pub fn with_names(most_names: usize) -> Self {
        Self {
            most_names,
            most_ways: usize::MAX,
            most_parts: MOST_PARTS,
            always: &[],
            never: &[],
        }
    }
}

/// Goes through a left side from the outside in. Each term becomes a variable, or stays and shows its parts.
struct Chooser<'a> {
    store: &'a Store,
    parts: &'a [Ground],
    freedom: &'a Freedom<'a>,
    /// Each is a set of places in `parts`.
    found: Vec<u64>,
}

/// A choice so far. A term that stands twice is treated alike.
#[derive(Clone, Default)]
struct Choice {
    waiting: SmallVec<[Ground; 16]>,
    variables: u64,
    staying: u64,
    names_left: usize,
}

impl Chooser<'_> {
    fn complete(&mut self, mut choice: Choice) {
        while let Some(term) = choice.waiting.pop() {
            let place = self.parts.iter().position(|&part| part == term);
            let own = place.map_or(0, |place| 1 << place);
            if choice.variables & own != 0 || self.freedom.always.contains(&term) {
                choice.variables |= own;
                continue;
            }
            if self.found.len() > self.freedom.most_ways {
                return;
            }
            if own & !choice.staying != 0 && !self.freedom.never.contains(&term) {
                self.complete(Choice {
                    variables: choice.variables | own,
                    ..choice.clone()
                });
            }
            choice.staying |= own;
            choice.waiting.extend_from_slice(self.store.parts(term));
            if self.store.is_name(term) {
                let Some(left) = choice.names_left.checked_sub(1) else {
                    return;
                };
                choice.names_left = left;
            }
        }
        self.found.push(choice.variables);
    }

    /// The choices with as many names as there is room for.
    fn all(mut self, left: &[Ground]) -> Vec<u64> {
        for names_left in (0..=self.freedom.most_names).rev() {
            self.found.clear();
            self.complete(Choice {
                waiting: left.into(),
                names_left,
                ..Choice::default()
            });
            if self.found.len() <= self.freedom.most_ways {
                break;
            }
        }
        self.found.sort_unstable();
        self.found
    }
}

/// Every way that the `freedom` leaves.
pub(crate) fn generalisations(
    store: &mut Store,
    [left, right]: [&[Ground]; 2],
    freedom: &Freedom,
) -> Vec<Sides> {
    let mut parts = Vec::new();
    for &term in left {
        add_parts(store, term, &mut parts);
    }
    let mut later = Vec::new();
    for &term in right {
        store.for_each_part(term, &mut |part| later.push(part));
    }
    let calculations = Calculation::with_a_constant(&parts, &later, store);
    // A predicate that outlives its atom may be any predicate.
    let function = store.function(left[0]);
    if !parts.contains(&function)
        && later.contains(&function)
        && !right.contains(&left[0])
        && store.is_atom(left[0])
    {
        parts.insert(1, function);
    }
    parts.truncate(freedom.most_parts);
    let chooser = Chooser {
        store,
        parts: &parts,
        freedom,
        found: Vec::new(),
    };
    let mut found = Vec::new();
    for mask in chooser.all(left) {
        let chosen =
            Abstraction::new(store, 0).with_variables_for(bits(mask).map(|place| parts[place]));
        let possible = calculations
            .iter()
            .filter(|own| chosen.variable(own.operands[0]).is_some());
        for calculation in possible.copied().map(Some).chain([None]) {
            let abstraction = chosen.clone().with_constant(calculation);
            found.push([left, right].map(|terms| {
                terms
                    .iter()
                    .map(|&term| abstraction.pattern(term))
                    .collect()
            }));
        }
    }
    found
}
