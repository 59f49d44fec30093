//! The cheapest justifications, the verdict, and what is known about all others.

use super::Justification;
use crate::analogy::answer::{Answer, Tie};
use crate::analogy::justify::{Justifications, Outcome};
use crate::analogy::pool::{Completeness, Pool};
use crate::analogy::selection::{Score, Selection};
use crate::analogy::strategies::across;
use crate::scheme::Term;

/// What is listed for F, or for G.
struct Direction {
    /// Cheapest first.
    schemes: Vec<Term>,
    completeness: Completeness,
    /// Whether nothing is cheaper than a lookup that tests its input.
    is_trivial: bool,
}

impl Direction {
    fn new(pool: &Pool, lookup: Option<&Term>) -> Self {
        let space = pool.space;
        let mut schemes = Vec::from_iter(pool.schemes.best().cloned());
        let mut completeness = pool.completeness;
        let beats_lookup =
            |scheme: &Term| lookup.is_none_or(|lookup| scheme.cost() < lookup.cost());
        let allowed_lookup = lookup.filter(|lookup| space.admits(lookup));
        if schemes.is_empty() {
            schemes.extend(
                allowed_lookup
                    .filter(|lookup| space.fits(lookup, pool.examples))
                    .cloned(),
            );
        } else if allowed_lookup.is_some() && beats_lookup(&schemes[0]) {
            // Beside a real explanation, the lookup is only noise.
            schemes.retain(beats_lookup);
        }
        // Writing out one output is often cheaper than a whole vocabulary, but only the latter says what changed.
        if schemes.first().is_some_and(Term::is_closed)
            && !pool.is_large()
            && let Some(renaming) = across::rewording(space, pool.examples)
        {
            completeness.up_to_cost = completeness.up_to_cost.min(renaming.cost() - 2);
            completeness.is_exhausted = false;
            schemes = vec![renaming];
        }
        let tests_input = lookup.is_some_and(|lookup| lookup.nodes() > 1);
        let is_trivial = tests_input && schemes.first().is_some_and(|best| !beats_lookup(best));
        Self {
            schemes,
            completeness,
            is_trivial,
        }
    }

    fn has_cheapest(&self) -> bool {
        let Completeness {
            up_to_cost,
            is_exhausted,
            ..
        } = self.completeness;
        self.schemes
            .first()
            .is_some_and(|best| is_exhausted || best.cost() <= up_to_cost + 1)
    }
}

/// There is a pool and a lookup for F, and then perhaps for G.
pub(in crate::analogy) fn justifications(
    pools: &[Pool],
    lookups: &[Option<Term>],
    answers: Vec<Answer>,
    tie: Option<Tie>,
) -> Justifications {
    let is_open = pools[0].space.is_open();
    let directions = pools.iter().zip(lookups);
    let directions =
        Vec::from_iter(directions.map(|(pool, lookup)| Direction::new(pool, lookup.as_ref())));
    let justifications = best_pairs(&pools[0], &directions);
    let is_answered = answers
        .iter()
        .any(|answer| pools.len() == 1 || answer.g.is_some());
    let is_hopeless = |own: &Direction| own.schemes.is_empty() && own.completeness.is_exhausted;
    let outcome = match directions.iter().position(is_hopeless) {
        _ if is_answered || !justifications.is_empty() => Outcome::Holds,
        Some(place) if !is_open => Outcome::Fails(format!(
            "every allowed scheme was tried, and none will do for {}",
            ["F", "G"][place]
        )),
        _ => Outcome::Unknown,
    };
    let has_cheapest = directions.iter().all(Direction::has_cheapest);
    let is_written_out = justifications
        .first()
        .is_some_and(|first| first.cost == first.short_cost);
    let known = || directions.iter().map(|own| own.completeness);
    Justifications {
        is_cheapest: has_cheapest && is_written_out,
        is_shortest: has_cheapest && known().all(|own| own.covers_short_forms),
        complete_to: known().map(|own| own.up_to_cost).min().unwrap_or(0),
        is_exhausted: !is_open && known().all(|own| own.is_exhausted)
            || matches!(outcome, Outcome::Fails(_)),
        lookup_cost: lookups
            .iter()
            .map(|lookup| lookup.as_ref().map(Term::cost))
            .sum(),
        is_trivial: outcome == Outcome::Holds && directions.iter().any(|own| own.is_trivial),
        outcome,
        answers,
        tie,
        is_open,
        justifications,
    }
}

fn best_pairs(pool: &Pool, directions: &[Direction]) -> Vec<Justification> {
    let ways_back = match directions.get(1) {
        Some(back) => back.schemes.iter().map(Some).collect(),
        None => vec![None],
    };
    let top = pool.schemes.top;
    let mut selection = Selection::by_cost(top, usize::MAX);
    // Both lists are sorted, so a pair far down in both is beaten by `top` others.
    for (f, place) in directions[0].schemes.iter().zip(1..) {
        for &g in ways_back.iter().take(top / place) {
            let score = Score::of_schemes(std::iter::once(f).chain(g));
            if selection.wants(score)
                && let Some(justification) = Justification::new(f, g, pool.space)
            {
                selection.offer(score, (f, g), justification);
            }
        }
    }
    selection.best().cloned().collect()
}
