//! The claims that the samples allow as the answer to a question, strongest first.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::questions::{Ask, Question, equation, plainly, variables};
use crate::enumerate::applications;
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::order::Order;
use crate::reason::problem::{Problem, SampleCounts};
use crate::refute::Samples;
use crate::scheme::{Claim, Statement, Term, sorts};

/// The samples on 1 to 4 atoms. A wrong guess costs a search, so there are more than the prover takes.
const WORLDS: SampleCounts = [8, 40, 60, 12];

/// Claims to try in turn until one is not refuted, and the one that a reader expects.
#[derive(Default)]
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
    let mut operators = operators.to_vec();
    operators.retain(|op| !op.needs_interpretation());
    let [p, r, ..] = variables().map(|variable| [variable]);
    let leaves = [&p[..], &r, &applications(&operators, &[])].concat();
    let mut on_variables = applications(&operators, &[&p]);
    on_variables.extend(applications(&operators, &[&p, &r]));

    let mut all = leaves.clone();
    for &unary in operators.iter().filter(|op| op.arity() == 1) {
        let on = |terms: &[Term]| applications(&[unary], &[terms]);
        all.extend(on(&leaves));
        all.extend(on(&on_variables));
        for &outer in &operators {
            for operands in [[&on(&p)[..], &on(&r)], [&p, &on(&r)], [&on(&p), &r]] {
                all.extend(applications(&[outer], &operands));
            }
        }
    }
    all.extend(applications(&operators, &[&leaves, &leaves]));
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
        !samples.worlds.is_empty() && samples.allow(&claim.goal)
    }

    /// Whether the two seem to be one operator under two names.
    pub fn are_twins(&mut self, op: Operator, other: Operator) -> bool {
        other.arity() == op.arity()
            && !op.needs_interpretation()
            && !other.needs_interpretation()
            && self.allows(&equation(&plainly(op), &plainly(other)))
    }

    pub fn commutes(&mut self, op: Operator) -> bool {
        let whole = plainly(op);
        let swapped = Term::node(op, whole.arguments().iter().rev().cloned());
        op.arity() == 2 && !op.needs_interpretation() && self.allows(&equation(&whole, &swapped))
    }

    /// The claim, if it is well sorted and the samples allow it.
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
        use Predicate::{Below, Equal, Equivalent, Subset};
        let by_strength: [&[(&Term, Predicate, &Term)]; 3] = [
            &[(left, Equal, right)],
            &[
                (left, Equivalent, right),
                (left, Subset, right),
                (right, Subset, left),
            ],
            &[(left, Below, right), (right, Below, left)],
        ];
        let mut attempts = Vec::new();
        for statements in by_strength {
            let mut claims = Vec::new();
            for &(first, relation, second) in statements {
                claims.extend(self.allowed(first, relation, second, conditions));
            }
            if !claims.is_empty() {
                attempts.push(claims);
            }
        }
        attempts
    }

    /// With the cheapest small term that is related so, and that says something new of this one.
    fn value(
        &mut self,
        term: &Term,
        relation: Predicate,
        conditions: &[Statement],
    ) -> Option<Claim> {
        let informative = self
            .small_terms
            .iter()
            .filter(|other| says_something_of(other, term));
        let mut candidates: Vec<Term> = informative.cloned().collect();
        candidates.order_by_key(|other| rank_as_value_of(other, term));
        candidates
            .iter()
            .find_map(|other| self.allowed(term, relation, other, conditions))
    }

    fn guesses(&mut self, question: &Question) -> Guesses {
        let conditions = &question.conditions;
        let mut guesses = Guesses::default();
        match &question.kind {
            Ask::Compare(left, right) => {
                guesses.attempts = self.relations(left, right, conditions);
                guesses.expected = sorted_equation(left, right, conditions);
            }
            Ask::Equate(left, right) => {
                for relation in [Predicate::Equal, Predicate::Equivalent] {
                    if let Some(claim) = self.allowed(left, relation, right, conditions) {
                        guesses.attempts.push(vec![claim]);
                    }
                }
            }
            Ask::Evaluate(term, usual) => {
                guesses = self.evaluations(term, usual.as_ref(), conditions);
            }
            Ask::Value(term) => {
                let value = self.value(term, Predicate::Equal, conditions);
                guesses.attempts.push(Vec::from_iter(value));
            }
            Ask::FirstOf(all) => {
                for (goal, given) in all {
                    let Some(claim) = well_sorted(goal.clone(), given.clone()) else {
                        continue;
                    };
                    if self.allows(&claim) {
                        guesses.attempts.push(vec![claim.clone()]);
                    }
                    guesses.expected = Some(claim);
                }
                if !guesses.attempts.is_empty() {
                    guesses.expected = None;
                }
            }
        }
        guesses
    }

    /// A small value of the term, and then how it relates to the `usual` one.
    fn evaluations(
        &mut self,
        term: &Term,
        usual: Option<&Term>,
        conditions: &[Statement],
    ) -> Guesses {
        let mut guesses = Guesses::default();
        if let Some(usual) = usual {
            guesses.attempts = self.relations(term, usual, conditions);
        }
        let mut value = self.value(term, Predicate::Equal, conditions);
        if value.is_none() && guesses.attempts.is_empty() {
            value = self.value(term, Predicate::Equivalent, conditions);
        }
        let strongest = guesses.attempts.first().map(|claims| &claims[0].goal);
        let is_plainer = |claim: &Claim| {
            strongest.is_none_or(|usual| {
                usual.predicate != Predicate::Equal
                    || claim.goal.terms[1].cost() <= usual.terms[1].cost()
            })
        };
        match value.filter(is_plainer) {
            Some(claim) => guesses.attempts.insert(0, vec![claim]),
            None => {
                guesses.expected = usual.and_then(|usual| sorted_equation(term, usual, conditions));
            }
        }
        guesses
    }
}

fn sorted_equation(left: &Term, right: &Term, conditions: &[Statement]) -> Option<Claim> {
    well_sorted(
        Statement::relating(left, Predicate::Equal, right),
        conditions.to_vec(),
    )
}

/// Whether `term = other` would be worth printing: `other` is short, has no new variable, and does not restate the term.
fn says_something_of(other: &Term, term: &Term) -> bool {
    /// A longer term may get a value that costs one more, as a homomorphism's other side does.
    const SHORT: usize = 3;
    let most_cost = term.cost() + usize::from(term.cost() > SHORT);
    // That would be a law of the arguments, if it is no shorter.
    let has_the_same_top = other.operator() == term.operator() && other.cost() >= term.cost();
    if has_the_same_top || other.cost() > most_cost {
        return false;
    }
    let is_repeated = |part: &Term| {
        part == term || part.cost() > 1 && term.arguments().contains(part) && part != other
    };
    let own = term.variables();
    other.variables().iter().all(|name| own.contains(name)) && !other.subterms().any(is_repeated)
}

/// Least for the best value. Where none is cheaper, one that has the outer operator on each variable says most, and
/// after that one whose operator the reader has in mind.
fn rank_as_value_of(other: &Term, term: &Term) -> [bool; 3] {
    if other.cost() < term.cost() {
        return [false; 3];
    }
    let moves_inwards = other.arguments().len() == 2
        && other
            .arguments()
            .iter()
            .all(|part| part.operator() == term.operator());
    let inner = term.arguments().first().and_then(Term::operator);
    let is_familiar = other.operator() == inner
        || matches!(
            other.operator(),
            Some(Operator::Union | Operator::Intersection)
        );
    [true, !moves_inwards, !is_familiar]
}
