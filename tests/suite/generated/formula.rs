//! Random formulas for `define`, and their truth by trying every value of every variable.

use fastrand::Rng;

use crate::naive::{Atoms, Rules, subsets};

/// A variable is its place among those that are bound, and is called after its sort and that place.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Atom,
    Set,
    Family,
}

pub enum Formula {
    Has(usize, usize, Set),
    In(usize, Set),
    Is(usize, usize),
    Compare(&'static str, Set, Set),
    Not(Box<Self>),
    Join(&'static str, Box<[Self; 2]>),
    Quantify(&'static str, Sort, usize, Box<Self>),
}

pub enum Set {
    Variable(usize),
    At(usize, usize),
    Empty,
    Everything,
    Single(usize),
    Collect(usize, Box<Formula>),
    Combine(&'static str, Box<[Self; 2]>),
}

pub const PARAMETERS: [&str; 3] = ["P", "R", "Q"];

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

pub struct Writer<'a> {
    pub rng: &'a mut Rng,
    pub arity: usize,
    pub bound: Vec<Sort>,
}

impl Writer<'_> {
    fn variable(&mut self, sort: Sort) -> Option<usize> {
        let places = (0..self.bound.len()).filter(|&place| self.bound[place] == sort);
        self.rng.choice(places.collect::<Vec<_>>())
    }

    fn beneath(
        &mut self,
        sort: Sort,
        body: impl FnOnce(&mut Self, usize) -> Formula,
    ) -> (usize, Box<Formula>) {
        let place = self.bound.len();
        self.bound.push(sort);
        let body = body(self, place);
        self.bound.pop();
        (place, Box::new(body))
    }

    fn quantified(
        &mut self,
        word: &'static str,
        sort: Sort,
        body: impl FnOnce(&mut Self, usize) -> Formula,
    ) -> Formula {
        let (place, body) = self.beneath(sort, body);
        Formula::Quantify(word, sort, place, body)
    }

    fn set(&mut self, depth: usize) -> Set {
        let atom = self.variable(Sort::Atom);
        let family = self.variable(Sort::Family);
        match (self.rng.usize(..12), atom, family) {
            (0, ..) => Set::Empty,
            (1, ..) => Set::Everything,
            (2 | 3, Some(atom), _) => Set::Single(atom),
            (4..=7, Some(atom), Some(family)) => Set::At(family, atom),
            (8, ..) if depth > 0 => {
                let (place, body) = self.beneath(Sort::Atom, |own, _| own.formula(depth - 1));
                Set::Collect(place, body)
            }
            (9 | 10, ..) if depth > 0 => {
                let sign = pick(self.rng, &["|", "&", "-"]);
                Set::Combine(sign, Box::new([self.set(depth - 1), self.set(depth - 1)]))
            }
            _ => self.variable(Sort::Set).map_or(Set::Empty, Set::Variable),
        }
    }

    /// `word X: P(h, X) …`, as most formulas that people write have it.
    fn over_bodies(&mut self, head: usize, depth: usize) -> Formula {
        let (word, sign) = pick(self.rng, &[("some", "and"), ("some", "and"), ("all", "=>")]);
        self.quantified(word, Sort::Set, |own, body| {
            let guard = Formula::Has(own.rng.usize(..own.arity), head, Set::Variable(body));
            Formula::Join(sign, Box::new([guard, own.formula(depth)]))
        })
    }

    /// `some f: (all a: a in S => P(a, f(a))) and …`, where the rest may use f anywhere.
    fn with_a_family(&mut self, depth: usize) -> Formula {
        let domain = self.set(0);
        self.quantified("some", Sort::Family, |own, family| {
            let choice = own.quantified("all", Sort::Atom, |own, atom| {
                let rule = Formula::Has(own.rng.usize(..own.arity), atom, Set::At(family, atom));
                Formula::Join("=>", Box::new([Formula::In(atom, domain), rule]))
            });
            Formula::Join("and", Box::new([choice, own.formula(depth)]))
        })
    }

    /// `all M: S <= M and (all g: all Y: P(g, Y) and Y <= M and … => g in M) => …`, which says what follows from S.
    fn over_models(&mut self, depth: usize) -> Formula {
        let start = self.set(0);
        self.quantified("all", Sort::Set, |own, model| {
            let closed = own.quantified("all", Sort::Atom, |own, head| {
                own.quantified("all", Sort::Set, |own, body| {
                    let rule = Formula::Has(own.rng.usize(..own.arity), head, Set::Variable(body));
                    let fires = Formula::Compare("<=", Set::Variable(body), Set::Variable(model));
                    let mut premise = Formula::Join("and", Box::new([rule, fires]));
                    if own.rng.bool() {
                        premise = Formula::Join("and", Box::new([premise, own.formula(0)]));
                    }
                    Formula::Join(
                        "=>",
                        Box::new([premise, Formula::In(head, Set::Variable(model))]),
                    )
                })
            });
            let starts = Formula::Compare("<=", start, Set::Variable(model));
            let is_a_model = Formula::Join("and", Box::new([starts, closed]));
            let conclusion = match own.variable(Sort::Atom) {
                Some(atom) if own.rng.bool() => Formula::In(atom, Set::Variable(model)),
                _ => own.formula(depth.min(1)),
            };
            Formula::Join("=>", Box::new([is_a_model, conclusion]))
        })
    }

    pub fn formula(&mut self, depth: usize) -> Formula {
        let Some(atom) = self.variable(Sort::Atom) else {
            let word = pick(self.rng, &["all", "some"]);
            return self.quantified(word, Sort::Atom, |own, _| own.formula(depth));
        };
        let inner = depth.saturating_sub(1);
        let has_family = self.bound.contains(&Sort::Family);
        match self.rng.usize(..if depth == 0 { 6 } else { 24 }) {
            0 | 1 if self.arity > 0 => {
                Formula::Has(self.rng.usize(..self.arity), atom, self.set(inner))
            }
            0..=2 => Formula::In(atom, self.set(inner)),
            3 => Formula::Is(atom, self.variable(Sort::Atom).unwrap()),
            4 | 5 => Formula::Compare(
                pick(self.rng, &["=", "<="]),
                self.set(depth),
                self.set(inner),
            ),
            6 | 7 => Formula::Not(Box::new(self.formula(inner))),
            8..=10 => {
                let word = pick(self.rng, &["all", "some"]);
                let sort = pick(self.rng, &[Sort::Atom, Sort::Set]);
                self.quantified(word, sort, |own, _| own.formula(inner))
            }
            11..=15 if self.arity > 0 => self.over_bodies(atom, inner),
            16 if self.arity > 0 && !has_family => self.with_a_family(inner),
            17 if self.arity > 0 => self.over_models(inner),
            _ => {
                let sign = pick(self.rng, &["and", "and", "or", "=>"]);
                Formula::Join(sign, Box::new([self.formula(inner), self.formula(inner)]))
            }
        }
    }
}

impl std::fmt::Display for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Has(argument, head, body) => {
                write!(f, "{}(a{head}, {body})", PARAMETERS[*argument])
            }
            Self::In(atom, set) => write!(f, "a{atom} in {set}"),
            Self::Is(left, right) => write!(f, "a{left} = a{right}"),
            // In brackets, a family at the start is not taken for an atom.
            Self::Compare(sign, left, right) => write!(f, "({left}) {sign} {right}"),
            Self::Not(inner) => write!(f, "not ({inner})"),
            Self::Join(sign, both) => write!(f, "({}) {sign} ({})", both[0], both[1]),
            Self::Quantify(word, sort, place, body) => {
                write!(
                    f,
                    "{word} {}{place}: {body}",
                    ["a", "S", "f"][*sort as usize]
                )
            }
        }
    }
}

impl std::fmt::Display for Set {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Variable(place) => write!(f, "S{place}"),
            Self::At(family, atom) => write!(f, "f{family}(a{atom})"),
            Self::Empty => write!(f, "{{}}"),
            Self::Everything => write!(f, "A"),
            Self::Single(atom) => write!(f, "{{a{atom}}}"),
            Self::Collect(atom, body) => write!(f, "{{a{atom}: {body}}}"),
            Self::Combine(sign, both) => write!(f, "({} {sign} {})", both[0], both[1]),
        }
    }
}

/// The value of each bound variable is a number: an atom, the bits of a set, or those of a family's sets side by side.
pub struct Model<'a> {
    pub n: usize,
    pub arguments: &'a [Rules],
    pub values: Vec<usize>,
}

impl Model<'_> {
    fn atoms(&self, bits: usize) -> Atoms {
        (0..self.n).filter(|atom| bits >> atom & 1 == 1).collect()
    }

    fn holds_with(&mut self, value: usize, formula: &Formula) -> bool {
        self.values.push(value);
        let holds = self.holds(formula);
        self.values.pop();
        holds
    }

    pub fn holds(&mut self, formula: &Formula) -> bool {
        match formula {
            Formula::Has(argument, head, body) => {
                let body = self.set(body);
                self.arguments[*argument].contains(&(self.values[*head], self.atoms(body)))
            }
            Formula::In(atom, set) => self.set(set) >> self.values[*atom] & 1 == 1,
            Formula::Is(left, right) => self.values[*left] == self.values[*right],
            Formula::Compare("=", left, right) => self.set(left) == self.set(right),
            Formula::Compare(_, left, right) => self.set(left) & !self.set(right) == 0,
            Formula::Not(inner) => !self.holds(inner),
            Formula::Join("and", both) => self.holds(&both[0]) && self.holds(&both[1]),
            Formula::Join("or", both) => self.holds(&both[0]) || self.holds(&both[1]),
            Formula::Join(_, both) => !self.holds(&both[0]) || self.holds(&both[1]),
            Formula::Quantify(word, sort, _, body) => {
                let mut values = 0..[self.n, 1 << self.n, 1 << (self.n * self.n)][*sort as usize];
                match *word {
                    "all" => values.all(|value| self.holds_with(value, body)),
                    _ => values.any(|value| self.holds_with(value, body)),
                }
            }
        }
    }

    fn set(&mut self, set: &Set) -> usize {
        let everything = (1 << self.n) - 1;
        match set {
            Set::Variable(place) => self.values[*place],
            Set::At(family, atom) => {
                self.values[*family] >> (self.n * self.values[*atom]) & everything
            }
            Set::Empty => 0,
            Set::Everything => everything,
            Set::Single(atom) => 1 << self.values[*atom],
            Set::Collect(_, body) => (0..self.n)
                .map(|atom| usize::from(self.holds_with(atom, body)) << atom)
                .sum(),
            Set::Combine("|", both) => self.set(&both[0]) | self.set(&both[1]),
            Set::Combine("&", both) => self.set(&both[0]) & self.set(&both[1]),
            Set::Combine(_, both) => self.set(&both[0]) & !self.set(&both[1]),
        }
    }

    /// The rules `a0 :- S1` of which the formula is true.
    pub fn rules(&mut self, formula: &Formula) -> Rules {
        let mut rules = Rules::new();
        for head in 0..self.n {
            for body in subsets(&(0..self.n).collect()) {
                self.values = vec![head, body.iter().map(|atom| 1 << atom).sum()];
                if self.holds(formula) {
                    rules.insert((head, body));
                }
            }
        }
        rules
    }
}
