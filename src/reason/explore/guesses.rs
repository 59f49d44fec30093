//! The claims that the samples allow as the answer to a question, strongest first.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::questions::{Kind, Question, plainly, variables};
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::order::Order;
use crate::reason::problem::Problem;
use crate::rewrite::Samples;
use crate::scheme::{Claim, Statement, Term, sorts};

/// The samples on 1 to 4 atoms. A wrong guess costs a search, so there are more than the prover takes.
const WORLDS: [usize; 4] = [8, 40, 60, 12];

/// Claims to try in turn until one is not refuted, and the one that a reader expects.
pub(super) struct Guesses {
    pub attempts: Vec<Vec<Claim>>,
    pub expected: Option<Claim>,
}

pub(super) struct Guesser<'a> {
    base: &'a Problem,
    /// By the conditions that they meet.
    samples: BTreeMap<Vec<Statement>, Rc<Samples>>,
    /// Cheapest first.
    pub small_terms: Vec<Term>,
}

/// The claim, with `interp` for each variable that must be one. `None` if a compound term must be one and need not be.
fn well_sorted(goal: Statement, mut conditions: Vec<Statement>) -> Option<Claim> {
    let doubtful: Vec<Term> = sorts::doubtful_arguments(&goal.terms, &conditions)
        .into_iter()
        .map(|(_, argument)| argument.clone())
        .collect();
    for name in doubtful.iter().flat_map(Term::variables) {
        let sort = Statement::new(Predicate::Interpretation, [Term::named(name)]);
        if !conditions.contains(&sort) {
            conditions.push(sort);
        }
    }
    sorts::doubtful_arguments(&goal.terms, &conditions)
        .is_empty()
        .then(|| Claim::new(goal.clone(), conditions))
}

/// One operator on leaves, and the two shapes that a homomorphism has.
pub(super) fn small_terms(operators: &[Operator]) -> Vec<Term> {
    let of_arity = |arity| {
        operators
            .iter()
            .copied()
            .filter(move |op| op.arity() == arity && !op.needs_interpretation())
    };
    let [p, r, ..] = variables();
    let leaves: Vec<Term> = [p.clone(), r.clone()]
        .into_iter()
        .chain(of_arity(0).map(Term::constant))
        .collect();
    let mut all = leaves.clone();
    for unary in of_arity(1) {
        let on = |term: &Term| Term::node(unary, [term.clone()]);
        all.extend(leaves.iter().map(on));
        all.extend(
            of_arity(1)
                .chain(of_arity(2))
                .map(|inner| on(&plainly(inner))),
        );
        all.extend(of_arity(2).flat_map(|outer| {
            [[on(&p), on(&r)], [p.clone(), on(&r)], [on(&p), r.clone()]]
                .map(|pair| Term::node(outer, pair))
        }));
    }
    for binary in of_arity(2) {
        all.extend(leaves.iter().flat_map(|left| {
            leaves
                .iter()
                .map(move |right| Term::node(binary, [left.clone(), right.clone()]))
        }));
    }
    all.order_by_key(Term::cost);
    all
}

impl<'a> Guesser<'a> {
    pub fn new(base: &'a Problem) -> Self {
        Self {
            base,
            samples: BTreeMap::new(),
            small_terms: Vec::new(),
        }
    }

    /// An error if the work for samples has run out, since guesses are then missing.
    pub fn check(&self) -> Result<()> {
        self.base.meter.check("explore")
    }

    pub fn guesses_for(&mut self, questions: &[Question]) -> Result<Vec<Guesses>> {
        let mut all = Vec::new();
        for question in questions {
            self.base
                .meter
                .report(|| format!("asking the samples: {}", question.topic));
            all.push(self.guesses(question));
            self.check()?;
        }
        Ok(all)
    }

    pub fn allows(&mut self, claim: &Claim) -> bool {
        let samples = self
            .samples
            .entry(claim.conditions.clone())
            .or_insert_with(|| self.base.case(claim.clone()).samples(&variables(), WORLDS));
        !samples.worlds.is_empty() && samples.allow_statement(&claim.goal)
    }

    fn allowed(
        &mut self,
        left: &Term,
        relation: Predicate,
        right: &Term,
        conditions: &[Statement],
    ) -> Option<Claim> {
        well_sorted(
            Statement::relating(left, relation, right),
            conditions.to_vec(),
        )
        .filter(|claim| self.allows(claim))
    }

    /// Neither of `~=` and `<=` implies the other, so they come together.
    fn relations(
        &mut self,
        left: &Term,
        right: &Term,
        conditions: &[Statement],
    ) -> Vec<Vec<Claim>> {
        use Predicate::*;
        let levels: [&[(Predicate, bool)]; 3] = [
            &[(Equal, false)],
            &[(Equivalent, false), (Subset, false), (Subset, true)],
            &[(Below, false), (Below, true)],
        ];
        let mut allowed = |&(relation, is_turned): &(Predicate, bool)| {
            if is_turned {
                self.allowed(right, relation, left, conditions)
            } else {
                self.allowed(left, relation, right, conditions)
            }
        };
        levels
            .iter()
            .map(|level| level.iter().filter_map(&mut allowed).collect::<Vec<_>>())
            .filter(|claims| !claims.is_empty())
            .collect()
    }

    /// With the cheapest small term that is related so, and that says something new of this one.
    fn value(
        &mut self,
        term: &Term,
        relation: Predicate,
        conditions: &[Statement],
    ) -> Option<Claim> {
        let own = term.variables();
        let most = term.cost() + usize::from(term.cost() > 3);
        let is_informative = |other: &&Term| {
            let repeats = |part: &Term| {
                part == term || part.cost() > 1 && term.arguments().contains(part) && part != *other
            };
            let is_mirror = other.operator() == term.operator()
                && other.arguments().iter().rev().eq(term.arguments());
            !is_mirror
                && other.cost() <= most
                && other.variables().iter().all(|name| own.contains(name))
                && !other.subterms().any(repeats)
        };
        let mut candidates: Vec<Term> = self
            .small_terms
            .iter()
            .filter(is_informative)
            .cloned()
            .collect();
        // Where none is cheaper, one that has the outer operator on each variable says most.
        let moves_inwards = |other: &Term| {
            other.arguments().len() == 2
                && other
                    .arguments()
                    .iter()
                    .all(|part| part.operator() == term.operator())
        };
        let inner = term.arguments().first().and_then(Term::operator);
        let is_familiar =
            |op| op == inner || matches!(op, Some(Operator::Union | Operator::Intersection));
        candidates.order_by_key(|other| {
            (
                other.cost() >= term.cost(),
                other.cost() >= term.cost() && !moves_inwards(other),
                other.cost() >= term.cost() && !is_familiar(other.operator()),
            )
        });
        candidates
            .iter()
            .find_map(|other| self.allowed(term, relation, other, conditions))
    }

    fn guesses(
        &mut self,
        Question {
            conditions, kind, ..
        }: &Question,
    ) -> Guesses {
        let equation = |left, right| {
            well_sorted(
                Statement::relating(left, Predicate::Equal, right),
                conditions.clone(),
            )
        };
        let (attempts, expected) = match kind {
            Kind::Compare(left, right) => (
                self.relations(left, right, conditions),
                equation(left, right),
            ),
            Kind::Equate(left, right) => {
                let claims = [Predicate::Equal, Predicate::Equivalent]
                    .map(|relation| self.allowed(left, relation, right, conditions));
                (
                    claims
                        .into_iter()
                        .flatten()
                        .map(|claim| vec![claim])
                        .collect(),
                    None,
                )
            }
            Kind::Evaluate(term, usual) => {
                let mut attempts = usual
                    .as_ref()
                    .map_or(Vec::new(), |usual| self.relations(term, usual, conditions));
                let value = self.value(term, Predicate::Equal, conditions);
                let value = value.or_else(|| {
                    attempts
                        .is_empty()
                        .then(|| self.value(term, Predicate::Equivalent, conditions))?
                });
                let is_plainer = |claim: &Claim| {
                    attempts.first().is_none_or(|first| {
                        first[0].goal.predicate != Predicate::Equal
                            || claim.goal.terms[1].cost() <= first[0].goal.terms[1].cost()
                    })
                };
                let value = value.filter(is_plainer);
                let expected = usual
                    .as_ref()
                    .filter(|_| value.is_none())
                    .and_then(|usual| equation(term, usual));
                attempts.splice(..0, value.map(|claim| vec![claim]));
                (attempts, expected)
            }
            Kind::Value(term) => (
                vec![Vec::from_iter(self.value(
                    term,
                    Predicate::Equal,
                    conditions,
                ))],
                None,
            ),
            Kind::FirstOf(all) => {
                let claims: Vec<Claim> = all
                    .iter()
                    .filter_map(|(goal, given)| well_sorted(goal.clone(), given.clone()))
                    .collect();
                let attempts: Vec<Vec<Claim>> = claims
                    .iter()
                    .filter(|claim| self.allows(claim))
                    .map(|claim| vec![claim.clone()])
                    .collect();
                let expected = claims.last().filter(|_| attempts.is_empty()).cloned();
                (attempts, expected)
            }
        };
        Guesses { attempts, expected }
    }

    /// Whether the claim seems to hold with any program in place of the operator's result, and so says nothing of it.
    pub fn holds_of_anything(&mut self, claim: &Claim, op: Operator) -> bool {
        let mut uses = claim
            .goal
            .terms
            .iter()
            .flat_map(Term::subterms)
            .filter(|part| part.operator() == Some(op));
        let Some(first) = uses
            .next()
            .filter(|first| uses.all(|other| other == *first))
        else {
            return false;
        };
        fn replaced(term: &Term, old: &Term) -> Term {
            if term == old {
                variables()[3].clone()
            } else {
                term.map_arguments(|argument| replaced(argument, old))
            }
        }
        let general = Statement::new(
            claim.goal.predicate,
            claim.goal.terms.iter().map(|term| replaced(term, first)),
        );
        sorts::doubtful_arguments(&general.terms, &claim.conditions).is_empty()
            && self.allows(&claim.with_goal(general))
    }
}
