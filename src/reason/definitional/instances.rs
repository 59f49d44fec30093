//! The instances of lemmas that bear on a goal.
//!
//! A lemma's variables are bound by matching its parts against those of the claim, and its statements against the claim's.
//! The more of an instance stands in the claim, the likelier it is to help.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::time::Duration;

use super::{Definitional, Known};
use crate::checker::{Citation, Reason};
use crate::error::Result;
use crate::laws::Law;
use crate::limits::Work;
use crate::order::{Order, distinct};
use crate::proof::Builder;
use crate::scheme::{Bindings, Claim, Statement, Term};

/// Each instance widens the search, so only the likeliest are given to it.
const MOST_INSTANCES: usize = 8;
/// The ways to bind one lemma's variables that are looked at, and the claim's terms that they are made from.
const MOST_BINDINGS: usize = 200;
const MOST_TERMS: usize = 200;

/// What the lemmas are matched against.
struct Pool {
    statements: Vec<Statement>,
    terms: BTreeSet<Term>,
}

impl Pool {
    /// With what the claim's defined operators and predicates are short for.
    fn of(claim: &Claim) -> Self {
        let mut statements: Vec<Statement> = claim.statements().cloned().collect();
        statements.extend(claim.statements().flat_map(Statement::halves));
        let mut waiting: Vec<Term> = statements
            .iter()
            .flat_map(|own| own.terms.clone())
            .collect();
        let mut terms = BTreeSet::new();
        while let Some(term) = waiting.pop().filter(|_| terms.len() < MOST_TERMS) {
            if terms.insert(term.clone()) {
                waiting.extend(term.by_scheme());
                waiting.extend(term.arguments().iter().cloned());
            }
        }
        Self { statements, terms }
    }

    /// Each way to bind all the lemma's variables so that some of its parts stand in the claim.
    fn bindings(&self, lemma: &Claim) -> Vec<Bindings> {
        let mut parts = distinct(
            lemma
                .all_terms()
                .flat_map(Term::subterms)
                .filter(|part| !part.arguments().is_empty()),
        );
        parts.order_by_key(|part| Reverse(part.cost()));
        let mut all = vec![Bindings::new()];
        for part in parts {
            let targets = self.terms.iter().map(std::slice::from_ref);
            extend(&mut all, std::slice::from_ref(part), targets);
        }
        for statement in lemma.statements() {
            let alike = self
                .statements
                .iter()
                .filter(|own| own.predicate == statement.predicate);
            extend(&mut all, &statement.terms, alike.map(|own| &own.terms[..]));
        }
        let variables = lemma.variables().len();
        all.retain(|bindings| bindings.len() == variables);
        all
    }

    /// How much of the instance stands in the claim.
    fn overlap(&self, instance: &Claim) -> usize {
        let parts = distinct(instance.all_terms().flat_map(Term::subterms));
        let terms = parts
            .into_iter()
            .filter(|part| !part.arguments().is_empty() && self.terms.contains(part));
        let statements = instance
            .statements()
            .filter(|own| self.statements.contains(own));
        terms.map(Term::cost).sum::<usize>() + statements.count()
    }
}

/// Adds each way in which one of the bindings grows by matching the patterns against a target.
fn extend<'t>(
    all: &mut Vec<Bindings>,
    patterns: &[Term],
    targets: impl Iterator<Item = &'t [Term]>,
) {
    let earlier = all.len();
    for target in targets {
        for place in 0..earlier {
            let mut bindings = all[place].clone();
            let mut pairs = patterns.iter().zip(target);
            if pairs.all(|(pattern, term)| pattern.matches(term, &mut bindings))
                && all.len() < MOST_BINDINGS
                && !all.contains(&bindings)
            {
                all.push(bindings);
            }
        }
    }
}

impl Definitional<'_> {
    /// The fact for the goal, from instances of the lemmas that `is_wanted`. `None` at once if they have none.
    pub fn by_lemmas(
        &mut self,
        goal: &Statement,
        is_wanted: fn(&Citation) -> bool,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        let mut help = Vec::new();
        for (law, instance) in self.instances(goal, is_wanted, work) {
            if help.len() < MOST_INSTANCES && !work.is_spent() {
                help.extend(self.cite(
                    law,
                    instance,
                    &work.part(MOST_INSTANCES as u32),
                    builder,
                )?);
            }
        }
        if help.is_empty() {
            return Ok(None);
        }
        self.with_help(goal, help, work, builder)
    }

    /// Each with its law's number, the likeliest first.
    fn instances(
        &self,
        goal: &Statement,
        is_wanted: fn(&Citation) -> bool,
        work: &Work,
    ) -> Vec<(usize, Claim)> {
        /// What it takes to match a part of a lemma against a term of the claim.
        const MATCH: Duration = Duration::from_nanos(100);
        let lemmas = self.problem.added.iter().zip(Law::built_in().len()..);
        let lemmas: Vec<_> = lemmas
            .filter(|(cited, _)| is_wanted(cited) && cited.applies_in(self.context.universe))
            .collect();
        if lemmas.is_empty() {
            return Vec::new();
        }
        let pool = Pool::of(&self.problem.claim.with_goal(goal.clone()));
        let mut all = Vec::new();
        for (cited, law) in lemmas {
            let lemma = &cited.law.claim;
            let nodes: usize = lemma.all_terms().map(Term::nodes).sum();
            if !work.priced(MATCH).afford((nodes * pool.terms.len()) as u64) {
                break;
            }
            for bindings in pool.bindings(lemma) {
                let conditions = lemma
                    .conditions
                    .iter()
                    .map(|own| own.instantiate(&bindings));
                let instance = Claim::new(lemma.goal.instantiate(&bindings), conditions.collect());
                let is_within_limits = instance
                    .all_terms()
                    .all(|term| term.clone().within_limits().is_ok());
                if is_within_limits && !self.context.hypotheses.contains(&instance.goal) {
                    all.push((law, instance));
                }
            }
        }
        all.order_by_key(|(_, instance)| {
            let cost: usize = instance.all_terms().map(Term::cost).sum();
            (Reverse(pool.overlap(instance)), cost)
        });
        all
    }

    /// The instance's statement as a fact, if its conditions can be proved.
    fn cite(
        &mut self,
        law: usize,
        instance: Claim,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<Option<Known>> {
        if !instance
            .conditions
            .iter()
            .all(|own| self.context.samples.allow(own))
        {
            return Ok(None);
        }
        self.hypotheses(builder);
        let mut given = Vec::new();
        for condition in &instance.conditions {
            let Some(fact) = self.by_any_means(condition, work, builder)? else {
                return Ok(None);
            };
            given.push(fact);
        }
        let fact = builder.direct(instance.goal.clone(), Reason::Law { law, given });
        Ok(Some((instance.goal, fact)))
    }
}
