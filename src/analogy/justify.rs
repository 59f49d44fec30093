//! `justify` and `infer`: the verdict, and the best schemes with what is known of them.

use super::answers::{self, Answer, Ranked, Tie};
use super::lookup::lookup;
use super::ranking::{Rank, Ranking};
use super::search::{Found, search};
use super::space::{Examples, Space};
use super::{Analogist, budget, edits};
use crate::error::{Error, Result};
use crate::order::Order;
use crate::program::{Program, Rules};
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
    /// The same function as `f`, in a form that may use `dual` and the edits.
    pub f_short: Term,
    /// The same for `g`.
    pub g_short: Option<Term>,
    /// The sum of the short forms' costs, by which results are ranked. It is at most `cost`.
    pub short_cost: usize,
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

impl Justification {
    pub(super) fn new(f: &Term, g: Option<&Term>, space: &Space) -> Option<Self> {
        let cost = |f: &Term, g: Option<&Term>| f.cost() + g.map_or(0, Term::cost);
        let (f_short, g_short, short_cost) = (f.clone(), g.cloned(), cost(f, g));
        let (f, g) = (space.written_out(f)?, g.and_then(|g| space.written_out(g)));
        (g.is_some() == g_short.is_some()).then(|| Self {
            cost: cost(&f, g.as_ref()),
            f,
            g,
            f_short,
            g_short,
            short_cost,
        })
    }

    pub(super) fn rank(&self) -> Rank {
        Rank::of(std::iter::once(&self.f_short).chain(&self.g_short))
    }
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
            return Ok(failure(
                "P and R are the same program, so no F can map them to the different programs Q and S".to_owned(),
            ));
        } else if q == s && p != r {
            return Ok(failure(
                "Q and S are the same program, so no G can map them to the different programs P and R".to_owned(),
            ));
        }
        Ok(self.search(
            &space,
            &[
                Examples::new([(p, q), (r, s)]),
                Examples::new([(q, p), (s, r)]),
            ],
        ))
    }

    /// Looks for one F that maps the first program of each pair to the second. With two pairs, this justifies an arrow.
    ///
    /// # Errors
    /// Those of [`Analogist::justify`], and `Invalid` if there is no pair.
    pub fn infer(&self, pairs: &[(&Program, &Program)]) -> Result<Justifications> {
        if pairs.is_empty() {
            return Err(Error::invalid("at least one pair of programs is needed"));
        }
        let (space, rules) = self.space(
            &pairs
                .iter()
                .flat_map(|&(input, output)| [input, output])
                .collect::<Vec<_>>(),
        )?;
        let mut first_seen = rustc_hash::FxHashMap::<&Rules, (usize, &Rules)>::default();
        for ([input, output], number) in rules.as_chunks().0.iter().zip(1..) {
            let &mut (earlier, known) = first_seen.entry(input).or_insert((number, output));
            if known != output {
                return Ok(failure(format!(
                    "pairs {earlier} and {number} have the same input and different outputs, which no scheme can give"
                )));
            }
        }
        Ok(self.search(
            &space,
            &[Examples::new(
                rules
                    .as_chunks()
                    .0
                    .iter()
                    .map(|[input, output]| (input, output)),
            )],
        ))
    }

    fn search(&self, space: &Space, directions: &[Examples]) -> Justifications {
        let lookups: Vec<Option<Term>> = directions
            .iter()
            .map(|examples| lookup(space, examples))
            .collect();
        let accounts = |by_cost: &[Found]| {
            let schemes = |place: usize| by_cost.get(place).map_or(&[][..], |found| &found.schemes);
            let sources = (0..directions.len()).map(|place| {
                (
                    &directions[place],
                    schemes(place),
                    lookups[place].as_ref().map(Term::cost),
                )
            });
            answers::accounts(space, &sources.collect::<Vec<_>>(), self.top)
        };
        // On large programs the best answer comes first, and stands in for the search by cost if it can.
        let early = space
            .is_large(directions[0].size)
            .then(|| accounts(&[]))
            .filter(|ranked| !ranked.answers.is_empty());
        let best = early.as_ref().map(|ranked| &ranked.answers[0]);
        let known = [
            best.map(|best| &best.f),
            best.and_then(|best| best.g.as_ref()),
        ];
        let search = |((examples, lookup), known): ((_, &Option<Term>), Option<&Term>)| {
            let known = known.and_then(|known| {
                std::iter::once(known)
                    .chain(lookup)
                    .find(|scheme| space.admits(scheme))
            });
            known.map_or_else(
                || self.best_schemes(space, examples, lookup, directions.len()),
                |scheme| Found::only(scheme.clone()),
            )
        };
        let found: Vec<Found> = directions
            .iter()
            .zip(&lookups)
            .zip(known)
            .map(search)
            .collect();
        let justifications = self.best_pairs(space, &found);
        let Ranked { answers, tie } = early.unwrap_or_else(|| accounts(&found));
        let is_answered = answers
            .iter()
            .any(|answer| directions.len() == 1 || answer.g.is_some());
        let outcome = match found
            .iter()
            .position(|found| found.schemes.is_empty() && found.is_exhausted)
        {
            _ if is_answered => Outcome::Holds,
            Some(_) if space.is_open() => Outcome::Unknown,
            Some(direction) => Outcome::Fails(format!(
                "every allowed scheme was tried, and none will do for {}",
                ["F", "G"][direction]
            )),
            None if justifications.is_empty() => Outcome::Unknown,
            None => Outcome::Holds,
        };
        let best_cost = |found: &Found| found.schemes.first().map(Term::cost);
        let is_lookup = |(found, lookup): (&Found, &Option<Term>)| {
            lookup
                .as_ref()
                .is_some_and(|lookup| lookup.nodes() > 1 && best_cost(found) >= Some(lookup.cost()))
        };
        let is_best = found.iter().all(|found| {
            best_cost(found).is_some_and(|cost| found.is_exhausted || cost <= found.complete_to + 1)
        });
        Justifications {
            is_cheapest: is_best
                && justifications
                    .first()
                    .is_some_and(|first| first.cost == first.short_cost),
            is_shortest: is_best && found.iter().all(|found| found.covers_short_forms),
            complete_to: found
                .iter()
                .map(|found| found.complete_to)
                .min()
                .unwrap_or(0),
            is_exhausted: !space.is_open() && found.iter().all(|found| found.is_exhausted)
                || matches!(outcome, Outcome::Fails(_)),
            lookup_cost: lookups
                .iter()
                .map(|lookup| lookup.as_ref().map(Term::cost))
                .sum(),
            is_trivial: outcome == Outcome::Holds && found.iter().zip(&lookups).any(is_lookup),
            outcome,
            answers,
            tie,
            is_open: space.is_open(),
            justifications,
        }
    }

    fn best_schemes(
        &self,
        space: &Space,
        examples: &Examples,
        lookup: &Option<Term>,
        searches: usize,
    ) -> Found {
        let ceiling = lookup
            .as_ref()
            .filter(|lookup| space.admits(lookup))
            .map_or(usize::MAX, |lookup| lookup.cost() + 1);
        let ranking = Ranking::new(space, examples, self.top).below(ceiling);
        let mut found = search(
            ranking,
            if space.is_large(examples.size) {
                budget::LARGE
            } else {
                budget::THOROUGH
            },
            searches as u32,
        );
        // Beside a real explanation, the lookup is only noise.
        if found.schemes.is_empty() {
            found.schemes.extend(
                lookup
                    .clone()
                    .filter(|lookup| space.admits(lookup) && space.fits(lookup, examples)),
            );
        } else if found.schemes[0].cost() + 1 < ceiling {
            found.schemes.retain(|scheme| scheme.cost() + 1 < ceiling);
        }
        // Writing out one output is often cheaper than a whole vocabulary, but only the latter says what changed.
        if found.schemes.first().is_some_and(Term::is_closed)
            && let Some(renaming) = edits::in_other_words(space, examples)
        {
            (found.schemes, found.is_exhausted) = (vec![renaming], false);
            found.complete_to = found.complete_to.min(found.schemes[0].cost() - 2);
        }
        found
    }

    fn best_pairs(&self, space: &Space, found: &[Found]) -> Vec<Justification> {
        let ways_back: Vec<Option<&Term>> = found
            .get(1)
            .map_or(vec![None], |back| back.schemes.iter().map(Some).collect());
        // Both lists are sorted, so a pair far down in both is beaten by `top` others.
        let mut pairs: Vec<(&Term, Option<&Term>)> = Vec::new();
        for (f, place) in found[0].schemes.iter().zip(1..) {
            pairs.extend(ways_back.iter().take(self.top / place).map(|&g| (f, g)));
        }
        let mut all: Vec<Justification> = pairs
            .into_iter()
            .filter_map(|(f, g)| Justification::new(f, g, space))
            .collect();
        all.order_by_key(Justification::rank);
        let far_behind = all
            .first()
            .map_or(0, |first| budget::far_behind(first.short_cost));
        all.into_iter()
            .take_while(|next| next.short_cost < far_behind)
            .take(self.top)
            .collect()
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
