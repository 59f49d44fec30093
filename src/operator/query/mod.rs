//! A formula as a query: an order in which to find values for its variables, as a database would.
//!
//! A conjunction is taken one part at a time, always the part that gives the fewest values: a test before an equation,
//! an equation before a head's rules, those before all rules. A set that must only be closed under rules
//! is found as a least model is. Only a variable that no part guards runs through all atoms or all sets.
//! A query that never does so has the same answers on every larger alphabet.

mod least;
mod openings;

use super::formula::{BODY, Condition, Connective, Formula, HEAD, Set, Sort, Variable};

/// A set whose variables have values.
#[derive(Debug)]
pub(crate) enum Value {
    Variable(Variable),
    At(Variable, Variable),
    Everything,
    Empty,
    Single(Variable),
    /// The values that the search gives the atom. If `is_constant`, they are the same each time.
    Collect {
        atom: Variable,
        search: Search,
        is_constant: bool,
    },
    Combined(Connective, Box<[Self; 2]>),
}

/// Each action is done for each outcome of the one before.
pub(crate) type Search = Vec<Action>;

#[derive(Debug)]
pub(crate) enum Action {
    /// Goes on once, if the search has an outcome or if it has none.
    Test(Search, bool),
    Has(usize, Variable, Value),
    In(Variable, Value),
    Is(Variable, Variable),
    Equal(Value, Value),
    Within(Value, Value),
    /// The others give the first variable that they name each of its values.
    Assign(Variable, Value),
    Members(Variable, Value),
    /// A body of this head in this argument.
    Bodies(Variable, usize, Variable),
    Heads(Variable, usize),
    /// A head and a body of a rule in this argument, whose body includes the value.
    Rules([Variable; 2], usize, Value),
    /// A set that includes the first value, and is within the second.
    Between(Variable, [Value; 2]),
    /// A family that gives each atom of the value one of its bodies in this argument, or with `None` any set.
    Choices(Variable, Value, Option<usize>),
    Least(Box<Least>),
    Either(Vec<Search>),
}

/// The least set that includes the bounds, and each head that the two searches give.
#[derive(Debug)]
pub(crate) struct Least {
    pub set: Variable,
    pub bounds: Vec<Value>,
    pub head: Variable,
    /// For the heads of the rules without a body.
    pub facts: Search,
    /// For the heads of the rules whose body is within the set so far, and has the atom `newest`.
    pub woken: Search,
    pub newest: Variable,
}

#[derive(Debug)]
pub(crate) struct Query {
    pub search: Search,
    pub variables: usize,
    /// Whether a variable runs through the alphabet, or `A` is named.
    pub reads_the_alphabet: bool,
    /// Whether a set runs through all those between two bounds.
    pub tries_sets: bool,
}

struct Planner {
    whole: Formula,
    sorts: Vec<Sort>,
    reads_the_alphabet: bool,
    tries_sets: bool,
}

/// The kinds of action, those with the fewest outcomes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Breadth {
    Equation,
    OfOneRule,
    OfOneAtom,
    Choices,
    AllRules,
    LeastSet,
    Cases,
    Subsets,
    Supersets,
}

/// A way to give values to `binds`, which settles the part with this number if `settles`.
struct Opening {
    breadth: Breadth,
    binds: u128,
    settles: bool,
    action: MakeAction,
}

impl Query {
    /// If `is_about_a_rule`, the outcomes are the heads and bodies that meet the condition.
    pub fn new(condition: &Condition, is_about_a_rule: bool) -> Self {
        let mut planner = Planner {
            whole: condition.formula.clone(),
            sorts: condition.sorts.clone(),
            reads_the_alphabet: false,
            tries_sets: false,
        };
        let search = planner.search(
            &condition.formula,
            0,
            if is_about_a_rule {
                1 << HEAD | 1 << BODY
            } else {
                0
            },
        );
        Self {
            search,
            variables: planner.sorts.len(),
            reads_the_alphabet: planner.reads_the_alphabet,
            tries_sets: planner.tries_sets,
        }
    }
}

/// A set of variables is one number. Past this many, no more are made up.
const MOST_VARIABLES: usize = u128::BITS as usize;

fn is_known(set: &Set, known: u128) -> bool {
    set.free() & !known == 0
}

impl Planner {
    /// Adds the parts of a conjunction. Each rule's body becomes a variable, so that the argument can supply it.
    fn add_parts(&mut self, formula: &Formula, known: u128, parts: &mut Vec<Formula>) {
        match formula {
            Formula::True => {}
            Formula::And(both) => both
                .iter()
                .for_each(|part| self.add_parts(part, known, parts)),
            Formula::Exists(..) if formula.free() & !known == 0 && !parts.is_empty() => {
                parts.push(formula.clone());
            }
            Formula::Exists(_, body) => self.add_parts(body, known, parts),
            Formula::Has(argument, head, set)
                if !matches!(set, Set::Variable(_))
                    && formula.free() & !known != 0
                    && self.sorts.len() < MOST_VARIABLES =>
            {
                let body = Set::Variable(self.sorts.len());
                self.sorts.push(Sort::Set);
                parts.extend([
                    Formula::Has(*argument, *head, body.clone()),
                    Formula::Equal(body, set.clone()),
                ]);
            }
            other => parts.push(other.clone()),
        }
    }

    /// The actions that give values to `wanted` in each way that makes the formula true.
    fn search(&mut self, formula: &Formula, mut known: u128, wanted: u128) -> Search {
        let mut parts = Vec::new();
        let mut search = Search::new();
        self.add_parts(formula, known, &mut parts);
        loop {
            let (ready, open): (Vec<_>, Vec<_>) = parts
                .into_iter()
                .partition(|part| part.free() & !known == 0);
            search.extend(ready.iter().map(|part| self.test(part, known)));
            parts = open;
            let unknown = parts.iter().fold(wanted, |all, part| all | part.free()) & !known;
            if unknown == 0 {
                return search;
            }
            let openings = (0..parts.len())
                .filter_map(|place| Some((place, self.opening(&parts, place, known, wanted)?)));
            let best = openings.min_by_key(|(_, opening)| opening.breadth);
            let atom = (0..self.sorts.len()).find(|&variable| {
                unknown >> variable & 1 == 1 && self.sorts[variable] == Sort::Atom
            });
            match best.filter(|(_, opening)| atom.is_none() || opening.breadth < Breadth::Supersets)
            {
                Some((place, opening)) => {
                    search.push((opening.action)(self, known));
                    known |= opening.binds;
                    _ = opening.settles.then(|| parts.remove(place));
                }
                None => {
                    let variable = atom.unwrap_or(unknown.trailing_zeros() as usize);
                    search.push(self.every_value(variable));
                    known |= 1 << variable;
                }
            }
        }
    }

    fn every_value(&mut self, variable: Variable) -> Action {
        self.reads_the_alphabet = true;
        self.tries_sets |= self.sorts[variable] != Sort::Atom;
        match self.sorts[variable] {
            Sort::Atom => Action::Members(variable, Value::Everything),
            Sort::Set => Action::Between(variable, [Value::Empty, Value::Everything]),
            _ => Action::Choices(variable, Value::Everything, None),
        }
    }

    fn test(&mut self, formula: &Formula, known: u128) -> Action {
        match formula {
            Formula::Not(inner) => Action::Test(self.search(inner, known, 0), false),
            Formula::Has(argument, head, body) => {
                Action::Has(*argument, *head, self.value(body, known))
            }
            Formula::In(atom, set) => Action::In(*atom, self.value(set, known)),
            Formula::Is(left, right) => Action::Is(*left, *right),
            Formula::Equal(left, right) => {
                Action::Equal(self.value(left, known), self.value(right, known))
            }
            Formula::Within(left, right) => {
                Action::Within(self.value(left, known), self.value(right, known))
            }
            other => Action::Test(self.search(other, known, 0), true),
        }
    }

    fn value(&mut self, set: &Set, known: u128) -> Value {
        self.reads_the_alphabet |= *set == Set::Everything;
        match set {
            Set::Variable(variable) => Value::Variable(*variable),
            Set::At(family, atom) => Value::At(*family, *atom),
            Set::Everything => Value::Everything,
            Set::Empty => Value::Empty,
            Set::Single(atom) => Value::Single(*atom),
            Set::Collect(atom, body) => Value::Collect {
                atom: *atom,
                search: self.search(body, known & !(1 << atom), 1 << atom),
                is_constant: set.free() == 0,
            },
            Set::Combined(connective, both) => Value::Combined(
                *connective,
                Box::new([0, 1].map(|side| self.value(&both[side], known))),
            ),
        }
    }
}

/// Makes an opening's action, once it is chosen.
type MakeAction = Box<dyn FnOnce(&mut Planner, u128) -> Action>;
