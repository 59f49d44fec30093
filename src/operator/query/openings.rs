//! The ways to find values for a variable without trying them all.

use super::{Action, Breadth, Opening, Planner, Value, is_known};
use crate::operator::formula::{Connective, Formula, Set, Variable};

impl Planner {
    /// How the part at this place can give values to a variable, if it can.
    pub(super) fn opening(
        &self,
        parts: &[Formula],
        place: usize,
        known: u128,
        wanted: u128,
    ) -> Option<Opening> {
        if let Some(least) = self.least_set(parts, place, known, wanted) {
            return Some(least);
        }
        let has = |variable: Variable| known >> variable & 1 == 1;
        match parts[place].clone() {
            Formula::Has(argument, head, Set::Variable(body)) => {
                let others = parts
                    .iter()
                    .enumerate()
                    .filter(|(other, _)| *other != place)
                    .map(|(_, part)| part);
                Some(rules_of(
                    argument,
                    [head, body],
                    others.collect(),
                    known,
                    wanted,
                ))
            }
            Formula::In(atom, set) if is_known(&set, known) => {
                let breadth = if set.free() == 0 {
                    Breadth::AllRules
                } else {
                    Breadth::OfOneRule
                };
                Some(from_set(breadth, atom, true, set, Action::Members))
            }
            Formula::Is(old, new) if has(old) => Some(same_atom(new, old)),
            Formula::Is(new, old) if has(old) => Some(same_atom(new, old)),
            Formula::Equal(left, right) if is_known(&right, known) => {
                solving(&left, right, true, known)
            }
            Formula::Equal(left, right) if is_known(&left, known) => {
                solving(&right, left, true, known)
            }
            Formula::Within(left, right) if is_known(&right, known) => {
                solving(&left, right, false, known)
            }
            Formula::Within(left, Set::Variable(set)) if is_known(&left, known) => {
                Some(supersets(set, left))
            }
            Formula::Not(inner) => match *inner {
                Formula::Exists(atom, body) => choosing(atom, &body, known, &self.whole),
                Formula::And(denials) => Some(by_cases(*denials, parts[place].free() & !known)),
                _ => None,
            },
            _ => None,
        }
    }

    pub(super) fn between(&mut self, set: Variable, bounds: [&Set; 2], known: u128) -> Action {
        self.tries_sets = true;
        Action::Between(set, bounds.map(|bound| self.value(bound, known)))
    }
}

fn from_set(
    breadth: Breadth,
    variable: Variable,
    settles: bool,
    set: Set,
    make: fn(Variable, Value) -> Action,
) -> Opening {
    let action = move |planner: &mut Planner, known| make(variable, planner.value(&set, known));
    Opening {
        breadth,
        binds: 1 << variable,
        settles,
        action: Box::new(action),
    }
}

fn same_atom(new: Variable, old: Variable) -> Opening {
    from_set(
        Breadth::Equation,
        new,
        true,
        Set::Single(old),
        Action::Members,
    )
}

fn supersets(set: Variable, least: Set) -> Opening {
    let action =
        move |planner: &mut Planner, known| planner.between(set, [&least, &Set::Everything], known);
    Opening {
        breadth: Breadth::Supersets,
        binds: 1 << set,
        settles: true,
        action: Box::new(action),
    }
}

/// From `x or y`, which is `not (not x and not y)`. Each case finds the variables in its own way.
fn by_cases(denials: [Formula; 2], binds: u128) -> Opening {
    let action = move |planner: &mut Planner, known| {
        let cases = denials.map(|denial| planner.search(&!denial, known, binds));
        Action::Either(cases.into())
    };
    Opening {
        breadth: Breadth::Cases,
        binds,
        settles: true,
        action: Box::new(action),
    }
}

/// The rules of an argument, by whatever is known of them. `others` are the other parts of the conjunction.
fn rules_of(
    argument: usize,
    [head, body]: [Variable; 2],
    others: Vec<&Formula>,
    known: u128,
    wanted: u128,
) -> Opening {
    let has = |variable: Variable| known >> variable & 1 == 1;
    let opening = |breadth, binds, action: Action| Opening {
        breadth,
        binds,
        settles: true,
        action: Box::new(|_, _| action),
    };
    let used = others
        .iter()
        .fold(wanted | known, |all, part| all | part.free());
    let is_body_used = used >> body & 1 == 1;
    let member = others.iter().find_map(|part| match part {
        Formula::In(atom, Set::Variable(set)) if *set == body && has(*atom) => {
            Some(Value::Single(*atom))
        }
        _ => None,
    });
    let both = 1 << head | 1 << body;
    match (has(head), has(body), member) {
        (true, ..) if !is_body_used => opening(
            Breadth::Equation,
            both,
            Action::Test(vec![Action::Bodies(body, argument, head)], true),
        ),
        (true, ..) => opening(
            Breadth::OfOneAtom,
            both,
            Action::Bodies(body, argument, head),
        ),
        (_, true, _) => Opening {
            // The rules are looked up by the body, which the test then compares in full.
            settles: false,
            ..opening(
                Breadth::Choices,
                both,
                Action::Rules([head, Variable::MAX], argument, Value::Variable(body)),
            )
        },
        (.., Some(member)) => opening(
            Breadth::OfOneAtom,
            both,
            Action::Rules([head, body], argument, member),
        ),
        _ if !is_body_used => opening(Breadth::AllRules, both, Action::Heads(head, argument)),
        _ => opening(
            Breadth::AllRules,
            both,
            Action::Rules([head, body], argument, Value::Empty),
        ),
    }
}

/// From `unknown = set` or, unless `is_equal`, from `unknown <= set`.
fn solving(unknown: &Set, set: Set, is_equal: bool, known: u128) -> Option<Opening> {
    let combined = |connective, left: &Set, right: &Set| {
        Set::Combined(connective, Box::new([left.clone(), right.clone()]))
    };
    match unknown {
        Set::Variable(variable) if is_equal => Some(from_set(
            Breadth::Equation,
            *variable,
            true,
            set,
            Action::Assign,
        )),
        &Set::Variable(variable) => {
            let action = move |planner: &mut Planner, known| {
                planner.between(variable, [&Set::Empty, &set], known)
            };
            Some(Opening {
                breadth: Breadth::Subsets,
                binds: 1 << variable,
                settles: true,
                action: Box::new(action),
            })
        }
        Set::Single(atom) => Some(from_set(
            Breadth::OfOneRule,
            *atom,
            !is_equal,
            set,
            Action::Members,
        )),
        Set::Combined(connective, both) => {
            let [left, right] = &**both;
            let weaker = match connective {
                Connective::Union => solving(
                    if is_known(left, known) { right } else { left },
                    set,
                    false,
                    known,
                ),
                Connective::Difference if *left == Set::Everything && is_equal => solving(
                    right,
                    combined(Connective::Difference, left, &set),
                    true,
                    known,
                ),
                Connective::Difference if is_known(right, known) => {
                    solving(left, combined(Connective::Union, &set, right), false, known)
                }
                _ => None,
            };
            weaker.map(|opening| Opening {
                settles: false,
                ..opening
            })
        }
        _ => None,
    }
}

/// From `all a: a in X => R(a, f(a))`, which is `not some a: a in X and not R(a, f(a))`.
/// That gives f no sets outside X, so the whole formula must ask for none.
fn choosing(atom: Variable, body: &Formula, known: u128, whole: &Formula) -> Option<Opening> {
    let Formula::And(both) = body else {
        return None;
    };
    let [Formula::In(member, domain), Formula::Not(rule)] = &**both else {
        return None;
    };
    let &Formula::Has(argument, head, Set::At(family, at)) = &**rule else {
        return None;
    };
    let fits = [*member, head, at] == [atom; 3]
        && is_known(domain, known)
        && whole.confines(family, domain, 0);
    let domain = domain.clone();
    let action = move |planner: &mut Planner, known| {
        Action::Choices(family, planner.value(&domain, known), Some(argument))
    };
    fits.then(|| Opening {
        breadth: Breadth::Choices,
        binds: 1 << family,
        settles: true,
        action: Box::new(action),
    })
}
