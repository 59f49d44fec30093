//! What a paper asks of a new operator, in the order of its sections.

use crate::operator::{Operator, Predicate};
use crate::scheme::{Claim, Statement, Term};

/// One thing to find out.
pub(super) struct Question {
    pub topic: String,
    pub conditions: Vec<Statement>,
    pub kind: Ask,
    pub expectation: Expectation,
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

#[derive(Default)]
pub(super) struct Questions {
    pub all: Vec<Question>,
    topic: String,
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
        });
    }

    /// `commutes` says of an operator whether its mirror laws would be repeats.
    pub fn about_operator(
        op: Operator,
        others: &[Operator],
        sorts: &[Predicate],
        commutes: &dyn Fn(Operator) -> bool,
    ) -> Self {
        let mut questions = Self::default();
        let whole = plainly(op);
        let positions = if commutes(op) { 1 } else { op.arity() };
        questions.about_constants(op, positions);
        questions.about_itself(op);
        questions.about_order(&whole, positions);
        questions.about_sorts(&whole, sorts);
        for &other in others.iter().filter(|&&other| other != op) {
            questions.topic = format!("With {}", other.name());
            questions.about_pair(op, other, commutes);
        }
        questions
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

    fn about_sorts(&mut self, whole: &Term, sorts: &[Predicate]) {
        self.topic = "Sorts".to_owned();
        for &sort in sorts {
            if whole.arguments().is_empty() {
                self.ask(whether_it_keeps(whole, sort));
            } else {
                self.expect(whether_it_keeps(whole, sort));
            }
            // On these sorts, an operator often comes to a simpler one.
            if matches!(sort, Predicate::Interpretation | Predicate::Krom) {
                self.all.push(Question {
                    topic: self.topic.clone(),
                    conditions: each_argument_is(whole, sort),
                    kind: Ask::Evaluate(whole.clone(), None),
                    expectation: Expectation::None,
                });
            }
        }
    }

    /// Each of the two on top of the other.
    fn about_pair(&mut self, op: Operator, other: Operator, commutes: &dyn Fn(Operator) -> bool) {
        use Operator::{BodyDifference, BodyIntersection, BodyUnion, Compose, Union};
        let [p, ..] = variables();
        for (outer, inner) in [(op, other), (other, op)] {
            let expectation = match other {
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
                (2, 1) if outer == op => self.ask(Ask::Value(of(outer, &[&p, &whole]))),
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
