//! Random definitions, macros and claims about them, with a plain evaluator that knows each by what it is, and never
//! by its name.

mod formula;

use std::rc::Rc;

use fastrand::Rng;
use hornlab::{Op, Scope};

use self::formula::{Formula, Model, Sort, Writer};
pub use self::formula::{PARAMETERS, pick};
use crate::naive::{self, Rules};

#[derive(Clone)]
pub enum Scheme {
    /// A parameter, or after those the result of a fixed point.
    Variable(usize),
    BuiltIn(Op, Vec<Self>),
    Call(Rc<Named>, Vec<Self>),
}

enum Meaning {
    ByRules(Formula),
    ShortFor(Scheme),
    Macro(Scheme),
    Least(Scheme),
    /// The bound and the step.
    Greatest(Scheme, Scheme),
    Sort(Formula),
}

/// What one `define` or one macro stands for.
pub struct Named {
    pub name: String,
    pub arity: usize,
    meaning: Meaning,
}

pub enum Statement {
    Relation(&'static str, Scheme, Scheme),
    BuiltInSort(&'static str, Scheme),
    OwnSort(Rc<Named>, Scheme),
    Not(Box<Self>),
}

pub struct Claim {
    pub goal: Statement,
    pub conditions: Vec<Statement>,
}

impl Scheme {
    pub fn text(&self, variables: &[&str]) -> String {
        let (name, arguments) = match self {
            Self::Variable(place) => return variables[*place].to_owned(),
            Self::BuiltIn(op, arguments) => (op.name(), arguments),
            Self::Call(named, arguments) => (&*named.name, arguments),
        };
        let arguments: Vec<String> = arguments.iter().map(|own| own.text(variables)).collect();
        if arguments.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({})", arguments.join(", "))
        }
    }

    pub fn value(&self, n: usize, variables: &[Rules]) -> Rules {
        let values =
            |parts: &[Self]| Vec::from_iter(parts.iter().map(|part| part.value(n, variables)));
        match self {
            Self::Variable(place) => variables[*place].clone(),
            Self::BuiltIn(op, parts) => {
                let mut values = values(parts);
                values.resize(2, Rules::new());
                naive::apply(*op, n, &values[0], &values[1])
            }
            Self::Call(named, parts) => named.value(n, &values(parts)),
        }
    }
}

impl Named {
    pub fn is_operator(&self) -> bool {
        !matches!(self.meaning, Meaning::Sort(_))
    }

    pub fn is_macro(&self) -> bool {
        matches!(self.meaning, Meaning::Macro(_))
    }

    pub fn text(&self) -> String {
        let parameters = &PARAMETERS[..self.arity];
        let variables = [parameters, &["X"]].concat();
        let heading = format!("{}({})", self.name, parameters.join(", "));
        let meaning = match &self.meaning {
            Meaning::Macro(scheme) => return format!("{heading} = {}", scheme.text(&variables)),
            Meaning::ByRules(formula) => format!("has a0 :- S1 iff {formula}"),
            Meaning::ShortFor(scheme) => format!("is {}", scheme.text(&variables)),
            Meaning::Least(step) => format!("is the least X with X = {}", step.text(&variables)),
            Meaning::Greatest(bound, step) => format!(
                "is the greatest X <= {} with X = {}",
                bound.text(&variables),
                step.text(&variables)
            ),
            Meaning::Sort(formula) => format!("holds iff {formula}"),
        };
        format!("define {heading} {meaning}")
    }

    pub fn value(&self, n: usize, arguments: &[Rules]) -> Rules {
        let step_at = |step: &Scheme, last: &Rules| {
            step.value(n, &[arguments, std::slice::from_ref(last)].concat())
        };
        match &self.meaning {
            Meaning::ByRules(formula) => model(n, arguments).rules(formula),
            Meaning::ShortFor(scheme) | Meaning::Macro(scheme) => scheme.value(n, arguments),
            Meaning::Least(step) => {
                limit(Rules::new(), |last| step_at(step, last), Rules::is_subset)
            }
            Meaning::Greatest(bound, step) => {
                let bound = bound.value(n, arguments);
                limit(
                    bound.clone(),
                    |last| &bound & &step_at(step, last),
                    Rules::is_superset,
                )
            }
            Meaning::Sort(_) => panic!("{} is a sort", self.name),
        }
    }
}

fn model(n: usize, arguments: &[Rules]) -> Model<'_> {
    Model {
        n,
        arguments,
        values: Vec::new(),
    }
}

/// A step that was accepted as monotone must move one way only.
fn limit(
    mut last: Rules,
    step: impl Fn(&Rules) -> Rules,
    is_on_the_way: fn(&Rules, &Rules) -> bool,
) -> Rules {
    loop {
        let next = step(&last);
        assert!(is_on_the_way(&last, &next), "a step is not monotone");
        if next == last {
            return last;
        }
        last = next;
    }
}

fn is_below(left: &Rules, right: &Rules) -> bool {
    left.iter().all(|(head, body)| {
        right
            .iter()
            .any(|(own, smaller)| own == head && smaller.is_subset(body))
    })
}

impl Statement {
    fn text(&self) -> String {
        let text = |scheme: &Scheme| scheme.text(&PARAMETERS);
        match self {
            Self::Relation(sign, left, right) => format!("{} {sign} {}", text(left), text(right)),
            Self::BuiltInSort(name, term) => format!("{name}({})", text(term)),
            Self::OwnSort(named, term) => format!("{}({})", named.name, text(term)),
            Self::Not(inner) => format!("not {}", inner.text()),
        }
    }

    pub fn holds(&self, n: usize, variables: &[Rules]) -> bool {
        let value = |scheme: &Scheme| scheme.value(n, variables);
        match self {
            Self::Relation("=", left, right) => value(left) == value(right),
            Self::Relation("!=", left, right) => value(left) != value(right),
            Self::Relation("<=", left, right) => value(left).is_subset(&value(right)),
            Self::Relation("<~", left, right) => is_below(&value(left), &value(right)),
            Self::Relation(_, left, right) => {
                let [left, right] = [left, right].map(value);
                is_below(&left, &right) && is_below(&right, &left)
            }
            Self::BuiltInSort("interp", term) => {
                value(term).iter().all(|(_, body)| body.is_empty())
            }
            Self::BuiltInSort(_, term) => value(term).iter().all(|(_, body)| body.len() <= 1),
            Self::OwnSort(named, term) => match &named.meaning {
                Meaning::Sort(formula) => model(n, &[value(term)]).holds(formula),
                _ => panic!("{} is no sort", named.name),
            },
            Self::Not(inner) => !inner.holds(n, variables),
        }
    }
}

impl Claim {
    pub fn text(&self) -> String {
        let conditions: Vec<String> = self.conditions.iter().map(Statement::text).collect();
        if conditions.is_empty() {
            self.goal.text()
        } else {
            format!("{} if {}", self.goal.text(), conditions.join(", "))
        }
    }

    pub fn holds(&self, n: usize, variables: &[Rules]) -> bool {
        let applies = self.conditions.iter().all(|own| own.holds(n, variables));
        !applies || self.goal.holds(n, variables)
    }

    /// Whether it holds of some random programs on up to `most_atoms`.
    pub fn survives(&self, most_atoms: usize, tries: usize, rng: &mut Rng) -> bool {
        (1..=most_atoms).all(|n| (0..tries).all(|_| self.holds(n, &random_programs(n, rng))))
    }
}

/// One for each of the parameters.
pub fn random_programs(n: usize, rng: &mut Rng) -> Vec<Rules> {
    let rule = |rng: &mut Rng| {
        (
            rng.usize(..n),
            (0..n).filter(|_| rng.u8(..3) == 0).collect(),
        )
    };
    PARAMETERS
        .iter()
        .map(|_| (0..rng.usize(..=2 * n)).map(|_| rule(rng)).collect())
        .collect()
}

/// Definitions and macros that were made one after another, and the library's scope with the same.
pub struct Theory {
    pub scope: Scope,
    /// What was typed.
    pub statements: Vec<String>,
    /// All that were ever defined, with the library's definition of each that is no macro.
    pub history: Vec<(Rc<Named>, Option<hornlab::Definition>)>,
    /// Those that their names still mean.
    pub visible: Vec<Rc<Named>>,
}

impl Theory {
    /// With a few of the prelude's, written out anew.
    pub fn new() -> Self {
        let mut theory = Self {
            scope: Scope::default(),
            statements: Vec::new(),
            history: Vec::new(),
            visible: Vec::new(),
        };
        let [p, x] = [0, 1].map(Scheme::Variable);
        let compose = |right| Scheme::BuiltIn(Op::Compose, vec![p.clone(), right]);
        let [unit, atoms, full] =
            [Op::Unit, Op::Atoms, Op::Full].map(|op| Scheme::BuiltIn(op, Vec::new()));
        let step = Scheme::BuiltIn(Op::Union, vec![unit, compose(x.clone())]);
        let closure = theory.know("closure", 1, Meaning::Least(step));
        theory.know(
            "transitive",
            1,
            Meaning::ShortFor(compose(Scheme::Call(closure, vec![p.clone()]))),
        );
        theory.know("supported", 1, Meaning::Greatest(atoms, compose(x)));
        theory.know(
            "up",
            1,
            Meaning::ShortFor(Scheme::BuiltIn(Op::BodyUnion, vec![p, full])),
        );
        theory
    }

    /// Notes what the scope has under this name.
    fn know(&mut self, name: &str, arity: usize, meaning: Meaning) -> Rc<Named> {
        let named = Rc::new(Named {
            name: name.to_owned(),
            arity,
            meaning,
        });
        self.history
            .push((named.clone(), self.scope.definition(name)));
        self.visible.retain(|own| own.name != name);
        self.visible.push(named.clone());
        named
    }

    fn operators(&self) -> Vec<Rc<Named>> {
        self.visible
            .iter()
            .filter(|own| own.is_operator())
            .cloned()
            .collect()
    }

    fn scheme_of(operators: &[Rc<Named>], variables: usize, depth: usize, rng: &mut Rng) -> Scheme {
        use Op::*;
        const CONSTANTS: [Op; 4] = [Empty, Unit, Atoms, Full];
        const COMMON: [Op; 6] = [Union, Union, Intersection, Difference, Compose, BodyUnion];
        const RARE: [Op; 12] = [
            Complement,
            BodyIntersection,
            BodyComplement,
            BodyPowerSet,
            BodyOr,
            Heads,
            Bodies,
            Facts,
            Star,
            Omega,
            Reduce,
            Dual,
        ];
        let parts = |count: usize, rng: &mut Rng| {
            let part = |_| Self::scheme_of(operators, variables, rng.usize(..depth), rng);
            (0..count).map(part).collect()
        };
        if depth == 0 && variables > 0 && rng.u8(..8) > 0 {
            Scheme::Variable(rng.usize(..variables))
        } else if depth == 0 {
            Scheme::BuiltIn(pick(rng, &CONSTANTS), Vec::new())
        } else if rng.bool() {
            // The later ones are likelier, so that definitions come to rest on each other.
            let named = &operators[rng
                .usize(..operators.len())
                .max(rng.usize(..operators.len()))];
            Scheme::Call(named.clone(), parts(named.arity, rng))
        } else {
            let op = if rng.bool() {
                pick(rng, &COMMON)
            } else {
                pick(rng, &RARE)
            };
            Scheme::BuiltIn(op, parts(op.arity(), rng))
        }
    }

    /// A term in P and R.
    pub fn term(&self, depth: usize, rng: &mut Rng) -> Scheme {
        Self::scheme_of(&self.operators(), 2, depth, rng)
    }

    /// Gives the name a random meaning. One that starts with a capital may become a macro.
    pub fn define(&mut self, name: &str, rng: &mut Rng) -> Rc<Named> {
        let is_capital = name.starts_with(char::is_uppercase);
        let mut others = self.operators();
        others.retain(|own| own.name != name);
        loop {
            let arity = pick(rng, &[usize::from(is_capital), 1, 1, 1, 1, 2, 2, 3]);
            let scheme =
                |variables, depth, rng: &mut Rng| Self::scheme_of(&others, variables, depth, rng);
            let formula = |bound: &[Sort], rng: &mut Rng| {
                let bound = bound.to_vec();
                Writer { rng, arity, bound }.formula(3)
            };
            let meaning = match rng.usize(..10) {
                0..=6 if is_capital => Meaning::Macro(scheme(arity, 2, rng)),
                0..=2 => Meaning::ByRules(formula(&[Sort::Atom, Sort::Set], rng)),
                3 if arity == 1 => Meaning::Sort(formula(&[], rng)),
                3..=5 => Meaning::ShortFor(scheme(arity, 3, rng)),
                6 => Meaning::Greatest(scheme(arity, 1, rng), scheme(arity + 1, 3, rng)),
                _ => {
                    let parts = vec![scheme(arity, 1, rng), scheme(arity + 1, 3, rng)];
                    Meaning::Least(Scheme::BuiltIn(Op::Union, parts))
                }
            };
            if let Some(named) = self.try_to_define(name, arity, meaning) {
                return named;
            }
        }
    }

    /// Defines the name as short for the scheme, in P and R. One that starts with a capital becomes a macro.
    pub fn define_as(&mut self, name: &str, scheme: Scheme) -> Rc<Named> {
        let meaning = if name.starts_with(char::is_uppercase) {
            Meaning::Macro(scheme)
        } else {
            Meaning::ShortFor(scheme)
        };
        self.try_to_define(name, 2, meaning).unwrap()
    }

    /// `None` if the library refuses it, as it does a step that is not monotone.
    fn try_to_define(&mut self, name: &str, arity: usize, meaning: Meaning) -> Option<Rc<Named>> {
        let named = Named {
            name: name.to_owned(),
            arity,
            meaning,
        };
        let text = named.text();
        self.scope.define(&text).ok()?;
        self.statements.push(text);
        Some(self.know(name, arity, named.meaning))
    }

    fn statement(&self, rng: &mut Rng) -> Statement {
        let sorts = self.visible.iter().filter(|own| !own.is_operator());
        let own_sort = rng.choice(sorts.collect::<Vec<_>>()).cloned();
        let term = self.term(rng.usize(..=3), rng);
        match (rng.usize(..12), own_sort) {
            (0 | 1, Some(sort)) => Statement::OwnSort(sort, term),
            (0..=2, _) => Statement::BuiltInSort(pick(rng, &["interp", "krom"]), term),
            (3, _) => Statement::Not(Box::new(Statement::BuiltInSort("interp", term))),
            _ => {
                let sign = pick(rng, &["=", "=", "<=", "<=", "<~", "~=", "!="]);
                Statement::Relation(sign, term, self.term(3, rng))
            }
        }
    }

    pub fn claim(&self, rng: &mut Rng) -> Claim {
        let conditions = pick(rng, &[0, 0, 0, 1, 2]);
        Claim {
            goal: self.statement(rng),
            conditions: (0..conditions).map(|_| self.statement(rng)).collect(),
        }
    }

    /// One that a few small samples do not refute, so that it makes the prover work.
    pub fn plausible_claim(&self, rng: &mut Rng) -> Claim {
        loop {
            let claim = self.claim(rng);
            if claim.survives(2, 8, rng) {
                return claim;
            }
        }
    }
}
