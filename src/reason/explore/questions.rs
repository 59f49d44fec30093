//! What a paper asks of a new operator, in the order of its sections.

use super::partners::Interest;
use crate::operator::{Operator, Predicate};
use crate::scheme::{Claim, Statement, Term};

/// One thing to find out.
pub(super) struct Question {
    pub topic: String,
    pub conditions: Vec<Statement>,
    pub kind: Ask,
    pub expectation: Expectation,
    pub interest: Interest,
}

/// Whether a reader expects a law here, and so wants to know why there is none.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expectation {
    None,
    /// Only once a weaker law is seen to hold.
    IfNear,
    Always,
}

/// What a question asks for.
pub(super) enum Ask {
    /// The strongest relation between the two.
    Compare(Term, Term),
    /// The same, or nothing if it is weaker than `~=`.
    Equate(Term, Term),
    /// A small term that is `=` or `~=` to this one. Failing that, the comparison with the other, if there is one.
    Evaluate(Term, Option<Term>),
    /// A small term that is `=` to this one.
    Value(Term),
    /// The first of these that holds, each under its own conditions too. The last is the expected one.
    FirstOf(Vec<(Statement, Vec<Statement>)>),
}

pub(super) fn variables() -> [Term; 4] {
    ["P", "R", "Q", "S"].map(Term::named)
}

/// The operator on the first variables.
pub(super) fn plainly(op: Operator) -> Term {
    Term::node(op, variables().into_iter().take(op.arity()))
}

pub(super) fn equation(left: &Term, right: &Term) -> Claim {
    Statement::relating(left, Predicate::Equal, right).into()
}

fn of(op: Operator, arguments: &[&Term]) -> Term {
    Term::node(op, arguments.iter().copied().cloned())
}

/// The step of a greatest fixed point is cut down to its bound, which says nothing if that is `Full`.
fn without_its_bound(whole: &Term, step: Term) -> Term {
    match (step.operator(), step.arguments()) {
        (Some(Operator::Intersection), [own, bound] | [bound, own])
            if whole.is_greatest_fixed_point() && bound.operator() == Some(Operator::Full) =>
        {
            own.clone()
        }
        _ => step,
    }
}

#[derive(Default)]
pub(super) struct Questions {
    pub all: Vec<Question>,
    topic: String,
    interest: Interest,
    /// What is wanted of a question that a paper would hardly ask.
    unless_all: Interest,
}

impl Questions {
    fn ask(&mut self, kind: Ask) {
        self.push(kind, Expectation::None);
    }

    /// Asks for a law whose failure is worth reporting.
    fn expect(&mut self, kind: Ask) {
        self.push(kind, Expectation::Always);
    }

    fn push(&mut self, kind: Ask, expectation: Expectation) {
        self.all.push(Question {
            topic: self.topic.clone(),
            conditions: Vec::new(),
            kind,
            expectation,
            interest: self.interest,
        });
    }

    /// `commutes` says of an operator whether its mirror laws would be repeats.
    pub fn about_operator(
        op: Operator,
        others: &[(Operator, Interest)],
        sorts: &[Predicate],
        commutes: &dyn Fn(Operator) -> bool,
        wants_all: bool,
    ) -> Self {
        let mut questions = Self {
            unless_all: if wants_all {
                Interest::Everything
            } else {
                Interest::Equations
            },
            ..Self::default()
        };
        let whole = plainly(op);
        let positions = if commutes(op) { 1 } else { op.arity() };
        questions.about_its_fixed_point(&whole);
        questions.about_itself(op);
        questions.about_order(&whole, positions);
        questions.about_constants(op, positions);
        questions.about_plain_arguments(&whole);
        let (near, far): (Vec<_>, Vec<_>) = others
            .iter()
            .partition(|(_, interest)| *interest == Interest::Everything);
        questions.about_pairs(op, &near, commutes);
        questions.about_sorts(&whole, sorts);
        questions.about_pairs(op, &far, commutes);
        questions
    }

    /// If it is defined as a fixed point: that it is one, and the least or the greatest.
    fn about_its_fixed_point(&mut self, whole: &Term) {
        self.topic = "As a fixed point".to_owned();
        let other = variables()[whole.arguments().len()].clone();
        let (Some(unfolded), Some(next)) = (whole.next_iterate(whole), whole.next_iterate(&other))
        else {
            return;
        };
        self.ask(Ask::Compare(
            whole.clone(),
            without_its_bound(whole, unfolded),
        ));
        let next = without_its_bound(whole, next);
        for order in [Predicate::Subset, Predicate::Below] {
            let [goal, given] = [whole, &next].map(|own| Statement::relating(own, order, &other));
            let law = if whole.is_greatest_fixed_point() {
                (goal.reversed(), vec![given.reversed()])
            } else {
                (goal, vec![given])
            };
            self.ask(Ask::FirstOf(vec![law]));
        }
    }

    fn about_pairs(
        &mut self,
        op: Operator,
        others: &[(Operator, Interest)],
        commutes: &dyn Fn(Operator) -> bool,
    ) {
        for &(other, interest) in others {
            self.topic = format!("With {}", other.name());
            self.interest = interest;
            self.about_pair(op, other, commutes);
        }
        self.interest = Interest::Everything;
    }

    /// Each constant as an argument, from the last position down.
    fn about_constants(&mut self, op: Operator, positions: usize) {
        self.topic = "Constants".to_owned();
        for position in 0..positions {
            for constant in Operator::all().filter(|other| other.arity() == 0 && !other.is_rare()) {
                let mut arguments = variables()[..op.arity() - 1].to_vec();
                arguments.insert(op.arity() - 1 - position, Term::constant(constant));
                self.ask(Ask::Evaluate(Term::node(op, arguments), None));
            }
        }
    }

    /// Whether it is idempotent, commutes and associates.
    fn about_itself(&mut self, op: Operator) {
        self.topic = "With itself".to_owned();
        let whole = plainly(op);
        let [p, r, q, _] = variables();
        match op.arity() {
            1 => self.expect(Ask::Evaluate(of(op, &[&whole]), Some(whole))),
            2 => {
                let to_the_left = of(op, &[&whole, &q]);
                let to_the_right = of(op, &[&p, &of(op, &[&r, &q])]);
                self.expect(Ask::Compare(whole, of(op, &[&r, &p])));
                self.expect(Ask::Compare(to_the_left, to_the_right));
                self.expect(Ask::Compare(of(op, &[&p, &p]), p.clone()));
                self.ask(Ask::Evaluate(of(op, &[&p, &p]), None));
            }
            3 => {
                self.ask(Ask::Equate(whole.clone(), of(op, &[&r, &p, &q])));
                self.ask(Ask::Equate(whole, of(op, &[&p, &q, &r])));
            }
            _ => {}
        }
    }

    /// How the result compares with each argument, and whether it shrinks or grows with it.
    fn about_order(&mut self, whole: &Term, positions: usize) {
        self.topic = "Order".to_owned();
        let [p, r, rest @ ..] = variables();
        for position in 0..positions {
            self.ask(Ask::Compare(
                whole.clone(),
                whole.arguments()[position].clone(),
            ));
            let with = |argument: &Term| {
                let mut arguments = rest[..whole.arguments().len() - 1].to_vec();
                arguments.insert(position, argument.clone());
                Term::new(whole.kind().clone(), arguments)
            };
            for order in [Predicate::Subset, Predicate::Below] {
                let grows = Statement::relating(&with(&p), order, &with(&r));
                let given = vec![Statement::relating(&p, order, &r)];
                self.expect(Ask::FirstOf(vec![
                    (grows.reversed(), given.clone()),
                    (grows, given),
                ]));
            }
        }
    }

    /// On these sorts, an operator often comes to a simpler one.
    fn about_plain_arguments(&mut self, whole: &Term) {
        for sort in [Predicate::Interpretation, Predicate::Krom] {
            self.all.push(Question {
                topic: "On interpretations and Krom programs".to_owned(),
                conditions: each_argument_is(whole, sort),
                kind: Ask::Evaluate(whole.clone(), None),
                expectation: Expectation::None,
                interest: self.interest,
            });
        }
    }

    fn about_sorts(&mut self, whole: &Term, sorts: &[Predicate]) {
        self.topic = "Sorts".to_owned();
        for &sort in sorts {
            let is_expected = sort.defined().is_none() || self.unless_all == Interest::Everything;
            if is_expected && !whole.arguments().is_empty() {
                self.expect(whether_it_keeps(whole, sort));
            } else {
                self.ask(whether_it_keeps(whole, sort));
            }
        }
    }

    /// Each of the two on top of the other.
    fn about_pair(&mut self, op: Operator, other: Operator, commutes: &dyn Fn(Operator) -> bool) {
        use Operator::{BodyDifference, BodyIntersection, BodyUnion, Compose, Union};
        let [p, r, ..] = variables();
        let interest = self.interest;
        for (outer, inner) in [(op, other), (other, op)] {
            // How another operator spreads over a defined one is of interest only where it does so exactly.
            if outer != op && outer.arity() == 2 && op.is_defined() {
                self.interest = interest.max(self.unless_all);
            }
            let expectation = match other {
                _ if interest != Interest::Everything => Expectation::None,
                Union if outer == op => Expectation::Always,
                Compose | BodyUnion | BodyIntersection | BodyDifference => Expectation::IfNear,
                _ => Expectation::None,
            };
            let whole = plainly(inner);
            match (outer.arity(), inner.arity()) {
                (1, 0) => self.push(Ask::Evaluate(of(outer, &[&whole]), None), expectation),
                (1, _) => {
                    let moved_inside = whole.map_arguments(|argument| of(outer, &[argument]));
                    self.push(
                        Ask::Evaluate(of(outer, &[&whole]), Some(moved_inside)),
                        expectation,
                    );
                }
                (2, 2) => {
                    self.about_distribution(outer, inner, commutes(outer), expectation);
                    self.ask(Ask::Equate(of(outer, &[&p, &whole]), p.clone()));
                }
                (2, 1) if outer == op => {
                    self.ask(Ask::Value(of(outer, &[&p, &of(inner, &[&r])])));
                    if !commutes(outer) {
                        self.ask(Ask::Value(of(outer, &[&whole, &r])));
                    }
                    self.ask(Ask::Value(of(outer, &[&p, &whole])));
                }
                _ => {}
            }
        }
    }

    fn about_distribution(
        &mut self,
        outer: Operator,
        inner: Operator,
        outer_commutes: bool,
        expectation: Expectation,
    ) {
        let [p, r, q, _] = variables();
        let mut compare = |part: Term, with: &dyn Fn(&Term) -> Term| {
            self.push(
                Ask::Compare(with(&part), part.map_arguments(with)),
                expectation,
            );
        };
        compare(plainly(inner), &|term| of(outer, &[term, &q]));
        if !outer_commutes {
            compare(of(inner, &[&r, &q]), &|term| of(outer, &[&p, term]));
        }
    }

    pub fn about_sort(sort: Predicate, operators: &[Operator], sorts: &[Predicate]) -> Self {
        let mut questions = Self {
            topic: "Other sorts".to_owned(),
            ..Self::default()
        };
        let [p, ..] = variables();
        for &other in sorts.iter().filter(|&&other| other != sort) {
            let [own, other] = [sort, other].map(|sort| Statement::new(sort, [p.clone()]));
            for (goal, given) in [(own.clone(), other.clone()), (other, own)] {
                questions.ask(Ask::FirstOf(vec![(goal, vec![given])]));
            }
        }
        questions.topic = "Operators that keep it".to_owned();
        for &op in operators {
            questions.ask(whether_it_keeps(&plainly(op), sort));
        }
        questions
    }
}

fn each_argument_is(whole: &Term, sort: Predicate) -> Vec<Statement> {
    let has_the_sort = |argument: &Term| Statement::new(sort, [argument.clone()]);
    whole.arguments().iter().map(has_the_sort).collect()
}

/// Whether the result has the sort always, or if one argument has it, or if all do.
fn whether_it_keeps(whole: &Term, sort: Predicate) -> Ask {
    let goal = Statement::new(sort, [whole.clone()]);
    let each = each_argument_is(whole, sort);
    let mut claims = vec![(goal.clone(), Vec::new())];
    for one in &each {
        claims.push((goal.clone(), vec![one.clone()]));
    }
    claims.push((goal, each));
    Ask::FirstOf(claims)
}
