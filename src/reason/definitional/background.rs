//! What is worth knowing of a fixed point, or of `reduce`, before a rule is chased through it.
//! Each guess is tested on the samples and then proved, by laws or by induction.

use std::collections::BTreeSet;

use super::{Definitional, Known, is_plausible};
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::proof::Builder;
use crate::scheme::{Statement, Term};

/// Past these numbers, guesses cost more than they bring.
const MOST_PARTS: usize = 5;
const MOST_LEMMAS: usize = 8;

/// The subterms that their definitions do not say all about, innermost first.
pub(super) fn inductive_parts<'a>(terms: impl Iterator<Item = &'a Term>) -> Vec<Term> {
    let parts = terms
        .flat_map(Term::subterms)
        .filter(|part| part.is_fixed_point() || part.operator() == Some(Operator::Reduce));
    parts
        .cloned()
        .collect::<BTreeSet<Term>>()
        .into_iter()
        .take(MOST_PARTS)
        .collect()
}

impl Definitional<'_> {
    /// Adds the facts that nearly every proof about these parts needs.
    pub(super) fn add_basics(
        &mut self,
        parts: &[Term],
        given: &mut Vec<Known>,
        builder: &mut Builder,
    ) -> Result<()> {
        for part in parts {
            let guesses = match part.operator() {
                Some(Operator::Reduce) => vec![Statement::relating(
                    &part.arguments()[0],
                    Predicate::Below,
                    part,
                )],
                _ => [Predicate::Interpretation, Predicate::Krom]
                    .map(|sort| Statement::new(sort, [part.clone()]))
                    .into(),
            };
            let bounds = early_iterates(part)
                .into_iter()
                .map(|bound| Statement::relating(part, Predicate::Subset, &bound));
            for guesses in [guesses, bounds.collect()] {
                if let Some(guess) = guesses
                    .into_iter()
                    .find(|guess| is_plausible(guess, self.context))
                {
                    let known = self.established(guess, given, builder)?;
                    given.extend(known);
                }
            }
        }
        Ok(())
    }

    /// Adds bounds on the fixed points, and what they are closed under.
    pub(super) fn add_lemmas(
        &mut self,
        goal: &Statement,
        parts: &[Term],
        given: &mut Vec<Known>,
        builder: &mut Builder,
    ) -> Result<()> {
        let related = goal.terms.iter().chain(
            self.context
                .hypotheses
                .iter()
                .flat_map(|hypothesis| &hypothesis.terms),
        );
        let others: BTreeSet<&Term> = related.flat_map(Term::subterms).take(100).collect();
        let order = if goal.predicate == Predicate::Below {
            Predicate::Below
        } else {
            Predicate::Subset
        };
        let basics = given.len();
        let mut seen = BTreeSet::new();
        let guesses = parts
            .iter()
            .filter(|part| part.is_fixed_point())
            .flat_map(|part| guesses(part, order, &others));
        for guess in guesses.filter(|guess| {
            guess != goal && guess.terms[0] != guess.terms[1] && seen.insert(guess.clone())
        }) {
            let is_new = given.iter().all(|(known, _)| *known != guess);
            if given.len() < basics + MOST_LEMMAS && is_new && is_plausible(&guess, self.context) {
                let known = self.established(guess, &given[..basics], builder)?;
                given.extend(known);
            }
        }
        Ok(())
    }

    pub(super) fn established(
        &mut self,
        guess: Statement,
        given: &[Known],
        builder: &mut Builder,
    ) -> Result<Option<Known>> {
        /// One guess gets this part of the work that is left.
        const PART: u32 = 12;
        let mut fact = self.by_laws(&guess, builder)?;
        let work = self.work.left() / PART;
        if fact.is_none()
            && self
                .tried
                .get(&guess)
                .is_some_and(|&earlier| 2 * earlier < work)
        {
            self.tried.insert(guess.clone(), work);
            fact = self.directly_or_by_induction(&guess, given, work, builder)?;
        }
        Ok(fact.map(|fact| (guess, fact)))
    }
}

/// Terms that the fixed point equals if it is reached at once.
fn early_iterates(fixed_point: &Term) -> Vec<Term> {
    let Some(step) = fixed_point.arguments().first().cloned() else {
        return Vec::new();
    };
    match fixed_point.operator() {
        Some(Operator::Star) => vec![Term::node(
            Operator::Union,
            [Term::constant(Operator::Unit), step],
        )],
        Some(Operator::Omega) => vec![Term::node(Operator::Facts, [step])],
        _ => Vec::new(),
    }
}

fn guesses(fixed_point: &Term, order: Predicate, others: &BTreeSet<&Term>) -> Vec<Statement> {
    let within = |left: &Term, right: &Term| Statement::relating(left, Predicate::Subset, right);
    let compose =
        |left: &Term, right: &Term| Term::node(Operator::Compose, [left.clone(), right.clone()]);
    let bounds = others.iter().filter(|other| {
        other.is_fixed_point() || !other.subterms().any(|part| part == fixed_point)
    });
    let mut all: Vec<Statement> = bounds
        .map(|bound| {
            if fixed_point.is_greatest_fixed_point() {
                within(bound, fixed_point)
            } else {
                within(fixed_point, bound)
            }
        })
        .collect();
    if let (Some(Operator::Star), [step]) = (fixed_point.operator(), fixed_point.arguments()) {
        let facts = Term::node(Operator::Facts, [fixed_point.clone()]);
        let model = Term::node(Operator::Omega, [step.clone()]);
        if others
            .iter()
            .any(|other| other.operator() == Some(Operator::Omega))
        {
            all.splice(..0, [within(&model, &facts), within(&facts, &model)]);
        }
        let closed_under = others
            .iter()
            .filter(|other| other.cost() > 1 || other.variable().is_some());
        all.extend(
            closed_under
                .map(|other| Statement::relating(&compose(fixed_point, other), order, other)),
        );
        all.push(within(&compose(step, fixed_point), fixed_point));
        all.push(Statement::relating(
            &compose(step, fixed_point),
            Predicate::Below,
            fixed_point,
        ));
        all.push(within(
            fixed_point,
            &Term::node(
                Operator::Union,
                [Term::constant(Operator::Unit), compose(step, fixed_point)],
            ),
        ));
    }
    all
}
