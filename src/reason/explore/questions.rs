//! What a paper asks of a new operator, in the order of its sections.

use crate::operator::{Operator, Predicate};
use crate::scheme::{Statement, Term};

/// One thing to find out.
pub(super) struct Question {
    pub topic: String,
    pub conditions: Vec<Statement>,
    pub kind: Kind,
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

pub(super) enum Kind {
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

fn of(op: Operator, arguments: &[&Term]) -> Term {
    Term::node(op, arguments.iter().copied().cloned())
}

#[derive(Default)]
pub(super) struct Questions {
    pub all: Vec<Question>,
    topic: String,
}

impl Questions {
    fn ask(&mut self, kind: Kind, is_expected: bool) {
        self.expect(
            kind,
            if is_expected {
                Expectation::Always
            } else {
                Expectation::None
            },
        );
    }

    fn expect(&mut self, kind: Kind, expectation: Expectation) {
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
        let [p, r, q, _] = variables();
        let positions = if commutes(op) { 1 } else { op.arity() };
        questions.topic = "Constants".to_owned();
        for (position, constant) in (0..positions).flat_map(|position| {
            Operator::all()
                .filter(|other| other.arity() == 0 && other.rarity() < 2)
                .map(move |constant| (position, constant))
        }) {
            let mut arguments: Vec<Term> = variables().into_iter().take(op.arity() - 1).collect();
            arguments.insert(op.arity() - 1 - position, Term::constant(constant));
            questions.ask(Kind::Evaluate(Term::node(op, arguments), None), false);
        }
        questions.topic = "With itself".to_owned();
        match op.arity() {
            1 => questions.ask(Kind::Evaluate(of(op, &[&whole]), Some(whole.clone())), true),
            2 => {
                questions.ask(Kind::Compare(whole.clone(), of(op, &[&r, &p])), true);
                questions.ask(
                    Kind::Compare(of(op, &[&whole, &q]), of(op, &[&p, &of(op, &[&r, &q])])),
                    true,
                );
                questions.ask(Kind::Compare(of(op, &[&p, &p]), p.clone()), true);
                questions.ask(Kind::Evaluate(of(op, &[&p, &p]), None), false);
            }
            3 => [[&r, &p, &q], [&p, &q, &r]]
                .iter()
                .for_each(|order| questions.ask(Kind::Equate(whole.clone(), of(op, order)), false)),
            _ => {}
        }
        questions.about_order(&whole, positions);
        questions.about_sorts(&whole, sorts);
        for &other in others.iter().filter(|&&other| other != op) {
            questions.topic = format!("With {}", other.name());
            questions.about_pair(op, other, commutes);
        }
        questions
    }

    fn about_order(&mut self, whole: &Term, positions: usize) {
        self.topic = "Order".to_owned();
        let [p, r, rest @ ..] = variables();
        for position in 0..positions {
            self.ask(
                Kind::Compare(whole.clone(), whole.arguments()[position].clone()),
                false,
            );
            let with = |argument: &Term| {
                let mut arguments: Vec<Term> = rest
                    .iter()
                    .take(whole.arguments().len() - 1)
                    .cloned()
                    .collect();
                arguments.insert(position, argument.clone());
                Term::new(whole.kind().clone(), arguments)
            };
            for order in [Predicate::Subset, Predicate::Below] {
                let grows = Statement::relating(&with(&p), order, &with(&r));
                let given = vec![Statement::relating(&p, order, &r)];
                self.ask(
                    Kind::FirstOf(vec![(grows.reversed(), given.clone()), (grows, given)]),
                    true,
                );
            }
        }
    }

    fn about_sorts(&mut self, whole: &Term, sorts: &[Predicate]) {
        self.topic = "Sorts".to_owned();
        for &sort in sorts {
            let each: Vec<Statement> = whole
                .arguments()
                .iter()
                .map(|argument| Statement::new(sort, [argument.clone()]))
                .collect();
            let given = std::iter::once(Vec::new())
                .chain(each.iter().map(|one| vec![one.clone()]))
                .chain([each.clone()]);
            self.ask(
                Kind::FirstOf(
                    given
                        .map(|given| (Statement::new(sort, [whole.clone()]), given))
                        .collect(),
                ),
                !each.is_empty(),
            );
            if matches!(sort, Predicate::Interpretation | Predicate::Krom) {
                self.all.push(Question {
                    topic: self.topic.clone(),
                    conditions: each,
                    kind: Kind::Evaluate(whole.clone(), None),
                    expectation: Expectation::None,
                });
            }
        }
    }

    fn about_pair(&mut self, op: Operator, other: Operator, commutes: &dyn Fn(Operator) -> bool) {
        let [p, r, q, _] = variables();
        for (outer, inner) in [(op, other), (other, op)] {
            let expectation = match other {
                Operator::Union if outer == op => Expectation::Always,
                Operator::Compose
                | Operator::BodyUnion
                | Operator::BodyIntersection
                | Operator::BodyDifference => Expectation::IfNear,
                _ => Expectation::None,
            };

            let whole = plainly(inner);
            match (outer.arity(), inner.arity()) {
                (1, _) => {
                    let inside = Some(whole.map_arguments(|argument| of(outer, &[argument])))
                        .filter(|_| inner.arity() > 0);
                    self.expect(Kind::Evaluate(of(outer, &[&whole]), inside), expectation);
                }
                (2, 2) => {
                    for is_mirrored in
                        [false, true]
                            .into_iter()
                            .take(if commutes(outer) { 1 } else { 2 })
                    {
                        let (part, fixed) = if is_mirrored {
                            (of(inner, &[&r, &q]), &p)
                        } else {
                            (whole.clone(), &q)
                        };
                        let with = |term: &Term| {
                            if is_mirrored {
                                of(outer, &[fixed, term])
                            } else {
                                of(outer, &[term, fixed])
                            }
                        };
                        self.expect(
                            Kind::Compare(with(&part), part.map_arguments(with)),
                            expectation,
                        );
                    }
                    self.ask(Kind::Equate(of(outer, &[&p, &whole]), p.clone()), false);
                }
                (2, 1) if outer == op => self.ask(Kind::Value(of(outer, &[&p, &whole])), false),
                _ => {}
            }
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
                questions.ask(Kind::FirstOf(vec![(goal, vec![given])]), false)
            }
        }
        for &op in operators {
            let start = questions.all.len();
            questions.about_sorts(&plainly(op), &[sort]);
            questions.all.truncate(start + 1);
            questions.all[start].topic = "Operators that keep it".to_owned();
            questions.all[start].expectation = Expectation::None;
        }
        questions
    }
}
