//! `justify` and `infer`: the accounts of a change that is given.

use rustc_hash::FxHashMap;

use super::answer::{self, Answer, Tie};
use super::budget::Plan;
use super::by_cost::{self, Justification};
use super::pool::Pool;
use super::space::{Examples, Space};
use super::{Analogist, strategies, way_back};
use crate::error::{Error, Result};
use crate::program::Program;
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

/// The best justifications, and how much they can be relied on to be the best.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Justifications {
    /// The verdict.
    pub outcome: Outcome,
    /// The one ranked list: the best account first, whatever its kind. The fields after `tie` are ranked by cost, and
    /// keep to the algebra's own operators.
    pub answers: Vec<Answer>,
    /// The second answer, if it is nearly as good as the first.
    pub tie: Option<Tie>,
    /// Whether `answers` could use rewrites or defined operators, which the claims of completeness do not cover.
    pub is_open: bool,
    /// By the cost of the short form, and distinct as functions.
    pub justifications: Vec<Justification>,
    /// Whether the first is known to be a cheapest when written out.
    pub is_cheapest: bool,
    /// Whether its short form is known to be a cheapest short form.
    pub is_shortest: bool,
    /// Every allowed F, and G, up to this cost was tried.
    pub complete_to: usize,
    /// Whether every allowed scheme was tried, which can happen only in a restricted algebra.
    pub is_exhausted: bool,
    /// The cost of the lookup scheme, which only recognises each input and writes out its output.
    pub lookup_cost: Option<usize>,
    /// Whether nothing cheaper than the lookup scheme was found, so that nothing is explained.
    pub is_trivial: bool,
}

impl Analogist {
    /// Looks for F and G with F(P) = Q, F(R) = S, G(Q) = P and G(S) = R, over the union of the programs' alphabets.
    ///
    /// # Errors
    /// To find nothing is no error. `Limit` if a value that is needed passes the size limit, and `Stopped` if the search
    /// is ended before it has any result.
    pub fn justify(&self, [p, q, r, s]: [&Program; 4]) -> Result<Justifications> {
        let (space, rules) = self.space(&[p, q, r, s])?;
        let [p, q, r, s] = [0, 1, 2, 3].map(|index| &rules[index]);
        if p == r && q != s {
            let reason = "P and R are the same program, so no F can map them to the different programs Q and S";
            return Ok(failure(reason.to_owned()));
        } else if q == s && p != r {
            let reason = "Q and S are the same program, so no G can map them to the different programs P and R";
            return Ok(failure(reason.to_owned()));
        }
        let forward = Examples::new([(p, q), (r, s)]);
        let backward = forward.reversed();
        Ok(self.account_for(&space, &[forward, backward]))
    }

    /// Looks for one F that maps the first program of each pair to the second. With two pairs, this justifies an arrow.
    ///
    /// # Errors
    /// Those of [`Analogist::justify`], and `Invalid` if there is no pair.
    pub fn infer(&self, pairs: &[(&Program, &Program)]) -> Result<Justifications> {
        if pairs.is_empty() {
            return Err(Error::invalid("at least one pair of programs is needed"));
        }
        let programs = Vec::from_iter(pairs.iter().flat_map(|&(input, output)| [input, output]));
        let (space, rules) = self.space(&programs)?;
        let pairs = rules
            .as_chunks()
            .0
            .iter()
            .map(|[input, output]| (input, output));
        let mut first_seen = FxHashMap::default();
        for ((input, output), number) in pairs.clone().zip(1..) {
            let &mut (earlier, known) = first_seen.entry(input).or_insert((number, output));
            if known != output {
                return Ok(failure(format!(
                    "pairs {earlier} and {number} have the same input and different outputs, which no scheme can give"
                )));
            }
        }
        Ok(self.account_for(&space, &[Examples::new(pairs)]))
    }

    /// `directions` has the examples for F, and then perhaps those for G.
    fn account_for(&self, space: &Space, directions: &[Examples]) -> Justifications {
        let lookups = Vec::from_iter(
            directions
                .iter()
                .map(|examples| by_cost::lookup(space, examples)),
        );
        let mut pools = Vec::new();
        for (examples, lookup) in directions.iter().zip(&lookups) {
            let allowed_lookup = lookup.as_ref().filter(|lookup| space.admits(lookup));
            let ceiling = allowed_lookup.map_or(usize::MAX, |lookup| lookup.cost() + 1);
            let mut pool = Pool::new(space, examples, None, self.top, ceiling).with_paths();
            strategies::search(&mut pool, Plan::Likely, 1);
            pools.push(pool);
        }
        // Between tiny programs the change is seldom an everyday one.
        if !pools[0].has_short_path() || space.is_on_words() || space.is_restricted() {
            search_by_cost(&mut pools);
        }
        let candidates = pools[0].candidates();
        let (mut answers, tie) = answer::best(&mut pools[0], candidates, None, self.top);
        if let [_, back] = &mut pools[..] {
            let lookup_cost = lookups[1].as_ref().map_or(usize::MAX, Term::cost);
            for answer in &mut answers {
                way_back::search(back, &answer.f, None);
                answer.g = way_back::likeliest(back, answer, lookup_cost);
            }
        }
        if let Some(first) = answers.first() {
            for (pool, scheme) in pools
                .iter_mut()
                .zip(std::iter::once(&first.f).chain(&first.g))
            {
                pool.offer(scheme.clone());
            }
        }
        if self.has_lists_by_cost {
            search_by_cost(&mut pools);
        }
        by_cost::justifications(&pools, &lookups, answers, tie)
    }
}

fn search_by_cost(pools: &mut [Pool]) {
    let searches = pools.len() as u32;
    for pool in pools {
        strategies::search(pool, Plan::Thorough, searches);
    }
}

fn failure(reason: String) -> Justifications {
    Justifications {
        outcome: Outcome::Fails(reason),
        answers: Vec::new(),
        tie: None,
        is_open: false,
        justifications: Vec::new(),
        is_cheapest: false,
        is_shortest: false,
        complete_to: 0,
        is_exhausted: false,
        lookup_cost: None,
        is_trivial: false,
    }
}
