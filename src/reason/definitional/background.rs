//! What is worth knowing of a fixed point, or of `reduce`, before a rule is chased through it.
//! Each guess is tested on the samples and then proved, by laws or by induction.

use std::collections::BTreeSet;

use super::{Definitional, Known};
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::order::distinct;
use crate::proof::Builder;
use crate::scheme::{Statement, Term};

/// Past these numbers, guesses cost more than they bring.
const MOST_PARTS: usize = 5;
const MOST_LEMMAS: usize = 8;
const MOST_BOUNDS: usize = 100;

/// The subterms that their definitions do not say all about, innermost first.
pub(super) fn inductive_parts<'a>(terms: impl Iterator<Item = &'a Term>) -> Vec<Term> {
    let parts = terms
        .flat_map(Term::subterms)
        .filter(|part| part.is_fixed_point() || part.operator() == Some(Operator::Reduce));
    let mut parts = distinct(parts.cloned());
    parts.truncate(MOST_PARTS);
    parts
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
                    .find(|guess| self.context.samples.allow(guess))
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
        let others = distinct(related.flat_map(Term::subterms).take(MOST_BOUNDS));
        let order = if goal.predicate == Predicate::Below {
            Predicate::Below
        } else {
            Predicate::Subset
        };
        let basics = given.len();
        let mut seen = BTreeSet::new();
        for fixed_point in parts.iter().filter(|part| part.is_fixed_point()) {
            for guess in guesses(fixed_point, order, &others) {
                let is_trivial = guess == *goal || guess.terms[0] == guess.terms[1];
                if is_trivial || !seen.insert(guess.clone()) {
                    continue;
                }
                let is_new = given.iter().all(|(known, _)| *known != guess);
                if given.len() < basics + MOST_LEMMAS
                    && is_new
                    && self.context.samples.allow(&guess)
                {
                    let known = self.established(guess, &given[..basics], builder)?;
                    given.extend(known);
                }
            }
        }
        Ok(())
    }

    /// The guess as a fact, if it is proved. One that has failed is tried again only with more than twice the work.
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

/// That one of the other terms bounds the fixed point, and more for a `star`.
fn guesses(fixed_point: &Term, order: Predicate, others: &[&Term]) -> Vec<Statement> {
    let mut bounds = Vec::new();
    for bound in others {
        if !bound.is_fixed_point() && bound.subterms().any(|part| part == fixed_point) {
            continue;
        }
        bounds.push(if fixed_point.is_greatest_fixed_point() {
            within(bound, fixed_point)
        } else {
            within(fixed_point, bound)
        });
    }
    match (fixed_point.operator(), fixed_point.arguments()) {
        (Some(Operator::Star), [step]) => [
            about_its_facts(fixed_point, step, others),
            bounds,
            about_its_closure(fixed_point, step, order, others),
        ]
        .concat(),
        _ => bounds,
    }
}

fn within(left: &Term, right: &Term) -> Statement {
    Statement::relating(left, Predicate::Subset, right)
}

/// That the facts of a `star` are the least model, where `omega` is spoken of.
fn about_its_facts(star: &Term, step: &Term, others: &[&Term]) -> Vec<Statement> {
    if others
        .iter()
        .all(|other| other.operator() != Some(Operator::Omega))
    {
        return Vec::new();
    }
    let facts = Term::node(Operator::Facts, [star.clone()]);
    let model = Term::node(Operator::Omega, [step.clone()]);
    vec![within(&model, &facts), within(&facts, &model)]
}

/// That another term is closed under a `star`, and that the `star` unfolds on the left.
fn about_its_closure(
    star: &Term,
    step: &Term,
    order: Predicate,
    others: &[&Term],
) -> Vec<Statement> {
    let compose =
        |left: &Term, right: &Term| Term::node(Operator::Compose, [left.clone(), right.clone()]);
    let mut all = Vec::new();
    for other in others
        .iter()
        .filter(|other| other.cost() > 1 || other.variable().is_some())
    {
        all.push(Statement::relating(&compose(star, other), order, other));
    }
    let one_more = compose(step, star);
    all.push(within(&one_more, star));
    all.push(Statement::relating(&one_more, Predicate::Below, star));
    let unfolded = Term::node(Operator::Union, [Term::constant(Operator::Unit), one_more]);
    all.push(within(star, &unfolded));
    all
}
