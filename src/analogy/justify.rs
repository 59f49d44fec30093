//! `justify` and `infer`: the verdict, and the best schemes with what is known of them.

use std::time::Duration;

use super::arrow::{self, Found};
use super::lookup::lookup;
use super::ranking::Ranking;
use super::{Analogist, Examples, Space};
use crate::error::{Error, Result};
use crate::program::{Program, Rules};
use crate::reason::Prover;
use crate::scheme::Term;

/// Whether a proportion holds, with the allowed schemes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// There is a justification.
    Holds,
    /// There is none, for this reason.
    Fails(String),
    /// None was found before the budget ran out.
    Unknown,
}

/// Schemes in the variable `X`. The evaluator has checked them on all the programs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Justification {
    /// Maps P to Q and R to S.
    pub f: Term,
    /// Maps Q to P and S to R. An arrow has none.
    pub g: Option<Term>,
    /// The sum of their costs.
    pub cost: usize,
}

/// The best justifications, and how much they can be relied on to be the best.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Justifications {
    /// The verdict.
    pub outcome: Outcome,
    /// Cheapest first, and distinct as functions.
    pub justifications: Vec<Justification>,
    /// Whether the first is known to be a cheapest.
    pub is_cheapest: bool,
    /// Every allowed F, and G, up to this cost was tried.
    pub complete_to: usize,
    /// Whether every allowed scheme was tried, which can happen only in a restricted algebra.
    pub is_exhausted: bool,
    /// The cost of the lookup scheme, which only recognises each input and writes out its output.
    pub lookup_cost: Option<usize>,
    /// Whether nothing cheaper than the lookup scheme was found, so that nothing is explained.
    pub is_trivial: bool,
}

impl Justification {
    pub(super) fn new(f: &Term, g: Option<&Term>) -> Self {
        Self { f: f.clone(), g: g.cloned(), cost: f.cost() + g.map_or(0, Term::cost) }
    }
}

impl Analogist {
    /// Looks for F and G with F(P) = Q, F(R) = S, G(Q) = P and G(S) = R, over the union of the programs' alphabets.
    pub fn justify(&self, [p, q, r, s]: [&Program; 4]) -> Result<Justifications> {
        let (space, rules) = self.space(&[p, q, r, s])?;
        let [p, q, r, s] = [0, 1, 2, 3].map(|index| &rules[index]);
        if p == r && q != s {
            return Ok(failure(
                "P and R are the same program, so no F can map them to the different programs Q and S".to_owned(),
            ));
        } else if q == s && p != r {
            return Ok(failure(
                "Q and S are the same program, so no G can map them to the different programs P and R".to_owned(),
            ));
        }
        Ok(self.search(&space, &[Examples::new([(p, q), (r, s)]), Examples::new([(q, p), (s, r)])]))
    }

    /// Looks for one F that maps the first program of each pair to the second. With two pairs, this justifies an arrow.
    pub fn infer(&self, pairs: &[(&Program, &Program)]) -> Result<Justifications> {
        if pairs.is_empty() {
            return Err(Error::invalid("at least one pair of programs is needed"));
        }
        let (space, rules) =
            self.space(&pairs.iter().flat_map(|&(input, output)| [input, output]).collect::<Vec<_>>())?;
        let mut first_seen = rustc_hash::FxHashMap::<&Rules, (usize, &Rules)>::default();
        for ([input, output], number) in rules.as_chunks().0.iter().zip(1..) {
            let &mut (earlier, known) = first_seen.entry(input).or_insert((number, output));
            if known != output {
                return Ok(failure(format!(
                    "pairs {earlier} and {number} have the same input and different outputs, which no scheme can give"
                )));
            }
        }
        Ok(self.search(&space, &[Examples::new(rules.as_chunks().0.iter().map(|[input, output]| (input, output)))]))
    }

    fn search(&self, space: &Space, directions: &[Examples]) -> Justifications {
        const SHARE: u64 = 800;
        let lookups: Vec<Option<Term>> = directions.iter().map(|examples| lookup(space, examples)).collect();
        let search = |(examples, lookup): (&Examples, &Option<Term>)| {
            let mut ranking = Ranking::new(space, examples, self.top);
            lookup.iter().for_each(|scheme| ranking.offer(scheme.clone()));
            let mut found = arrow::search(ranking, SHARE / directions.len() as u64);
            // Beside a real explanation, the lookup is only noise.
            if found.schemes.len() > 1 {
                let cheapest = found.schemes[0].cost();
                found.schemes.retain(|scheme| {
                    scheme.cost() == cheapest || lookup.as_ref().is_none_or(|lookup| scheme.cost() < lookup.cost())
                });
            }
            found
                .schemes
                .iter_mut()
                .filter(|scheme| Some(&**scheme) != lookup.as_ref())
                .for_each(|scheme| simplify(scheme, found.complete_to, space, examples));
            found
        };
        let found: Vec<Found> = directions.iter().zip(&lookups).map(search).collect();
        let mut justifications: Vec<Justification> = match &found[..] {
            [forward, backward] => forward
                .schemes
                .iter()
                .flat_map(|f| backward.schemes.iter().map(move |g| Justification::new(f, Some(g))))
                .collect(),
            _ => found[0].schemes.iter().map(|f| Justification::new(f, None)).collect(),
        };
        justifications.sort_by_key(|justification| justification.cost);
        justifications.truncate(self.top);
        let outcome = match found.iter().position(|found| found.schemes.is_empty() && found.is_exhausted) {
            Some(direction) => Outcome::Fails(format!(
                "every allowed scheme was tried, and none will do for {}",
                ["F", "G"][direction]
            )),
            None if justifications.is_empty() => Outcome::Unknown,
            None => Outcome::Holds,
        };
        let cheapest = |found: &Found| found.schemes.iter().map(Term::cost).min();
        let is_lookup = |(found, lookup): (&Found, &Option<Term>)| {
            lookup.as_ref().is_some_and(|lookup| lookup.nodes() > 1 && cheapest(found) >= Some(lookup.cost()))
        };
        Justifications {
            is_cheapest: found
                .iter()
                .all(|found| cheapest(found).is_some_and(|cost| found.is_exhausted || cost <= found.complete_to + 1)),
            complete_to: found.iter().map(|found| found.complete_to).min().unwrap_or(0),
            is_exhausted: found.iter().all(|found| found.is_exhausted) || matches!(outcome, Outcome::Fails(_)),
            lookup_cost: lookups.iter().map(|lookup| lookup.as_ref().map(Term::cost)).sum(),
            is_trivial: outcome == Outcome::Holds && found.iter().zip(&lookups).any(is_lookup),
            outcome,
            justifications,
        }
    }
}

fn failure(reason: String) -> Justifications {
    Justifications {
        outcome: Outcome::Fails(reason),
        justifications: Vec::new(),
        is_cheapest: false,
        complete_to: 0,
        is_exhausted: false,
        lookup_cost: None,
        is_trivial: false,
    }
}

/// Hands the scheme to the e-graph, unless no cheaper one can exist or it has but one operator.
pub(super) fn simplify(scheme: &mut Term, complete_to: usize, space: &Space, examples: &Examples) {
    const TIME: Duration = Duration::from_millis(2000);
    if scheme.cost() <= complete_to + 1 || scheme.nodes() <= 3 || space.meter.expired() {
        return;
    }
    let prover = Prover::default()
        .with_alphabet(Some(space.alphabet.clone()))
        .with_limits(crate::Limits::default().with_time(TIME));
    if let Some(simpler) =
        prover.rewritten(scheme).ok().filter(|simpler| space.admits(simpler) && space.fits(simpler, examples))
    {
        *scheme = simpler;
    }
}
