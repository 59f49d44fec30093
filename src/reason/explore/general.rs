//! The most general form of a law, as far as the samples show.

use std::sync::Arc;

use super::guesses::Guesser;
use super::partners::mentions;
use super::questions::variables;
use crate::operator::Operator;
use crate::scheme::{Bindings, Claim, Statement, Term, sorts};

impl Guesser<'_> {
    /// The law of the operator without the conditions that it can do without, and with as many variables as it can have.
    pub fn generalised(&mut self, mut claim: Claim, op: Operator) -> Claim {
        loop {
            let mut wider = with_fewer_conditions(&claim)
                .into_iter()
                .chain(splittings(&claim, op));
            let is_well_sorted = |own: &Claim| {
                sorts::doubtful_arguments(&own.goal.terms, &own.conditions).is_empty()
            };
            match wider.find(|own| is_well_sorted(own) && self.allows(own)) {
                Some(general) => claim = in_order(&general),
                None => return claim,
            }
        }
    }

    /// Whether the claim seems to hold with any program in place of the operator's result, and so says nothing of it.
    pub fn holds_of_anything(&mut self, claim: &Claim, op: Operator) -> bool {
        let mut uses = claim
            .goal
            .terms
            .iter()
            .flat_map(Term::subterms)
            .filter(|part| part.operator() == Some(op));
        let Some(first) = uses.next() else {
            return false;
        };
        if uses.any(|other| other != first) {
            return false;
        }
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

fn with_fewer_conditions(claim: &Claim) -> Vec<Claim> {
    let without = |place| {
        let mut conditions = claim.conditions.clone();
        conditions.remove(place);
        Claim::new(claim.goal.clone(), conditions)
    };
    (0..claim.conditions.len()).map(without).collect()
}

/// Each claim that comes of putting one new variable for some occurrences of an old one. Where the operator stands on
/// both sides, so must that variable: a law in which it does not matter on one side only is no plainer for it.
fn splittings(claim: &Claim, op: Operator) -> Vec<Claim> {
    /// The choices double with each occurrence.
    const MOST_OCCURRENCES: usize = 6;
    let in_use = claim.variables();
    let Some(new) = variables()
        .into_iter()
        .find(|own| own.variable().is_some_and(|name| !in_use.contains(name)))
    else {
        return Vec::new();
    };
    let is_free = |name: &&Arc<str>| {
        claim
            .conditions
            .iter()
            .all(|own| !Claim::from(own.clone()).variables().contains(name))
    };
    let mut all = Vec::new();
    for name in in_use.iter().filter(is_free) {
        let sides = claim.goal.terms.iter().enumerate();
        let places = sides
            .flat_map(|(side, term)| term.places().map(move |(path, part)| (side, path, part)));
        let places: Vec<_> = places
            .filter(|(.., part)| part.variable() == Some(name))
            .collect();
        if places.len() > MOST_OCCURRENCES {
            continue;
        }
        // The first occurrence stays, since the other half of the choices gives the same claims.
        for chosen in (2..1usize << places.len()).step_by(2) {
            let mut goal = claim.goal.clone();
            for (_, (side, path, _)) in places
                .iter()
                .enumerate()
                .filter(|(place, _)| chosen >> place & 1 == 1)
            {
                goal.terms[*side] = goal.terms[*side].replaced(path, &new);
            }
            let has_it = |side: &Term| side.subterms().any(|part| *part == new);
            if goal.terms.iter().all(has_it) || !goal.terms.iter().all(|side| mentions(side, op)) {
                all.push(claim.with_goal(goal));
            }
        }
    }
    all
}

/// The claim with its variables named in the order in which they first stand.
fn in_order(claim: &Claim) -> Claim {
    let mut names = variables().into_iter();
    let mut bindings = Bindings::new();
    let terms = claim.statements().flat_map(|own| &own.terms);
    for name in terms.flat_map(Term::subterms).filter_map(Term::variable) {
        if !bindings.contains_key(name) {
            bindings.extend(names.next().map(|new| (name.clone(), new)));
        }
    }
    let conditions = claim
        .conditions
        .iter()
        .map(|own| own.instantiate(&bindings));
    Claim::new(claim.goal.instantiate(&bindings), conditions.collect())
}
