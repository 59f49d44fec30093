//! `solve`: from P, Q and R to the programs S that complete the proportion.

use super::answer::{self, Answer, Tie};
use super::budget::Plan;
use super::by_cost::{self, Solution};
use super::pool::Pool;
use super::precedent::Precedent;
use super::space::{Examples, Space};
use super::strategies::{self, across};
use super::{Analogist, doubts, way_back};
use crate::error::Result;
use crate::operator::Operator;
use crate::program::{Program, Rules};
use crate::scheme::Term;

/// The best solutions of a proportion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solutions {
    /// The one ranked list: the likeliest S first, whatever its kind. The other fields are ranked by cost, and keep
    /// to the algebra's own operators.
    pub answers: Vec<Answer>,
    /// The second answer, if it is nearly as likely as the first.
    pub tie: Option<Tie>,
    /// Cheapest first, one for each distinct S. The classical solution, if there is one, is among the first three.
    pub solutions: Vec<Solution>,
    /// Solutions that cost less than the classical one and made way for it, cheapest first.
    pub passed_over: Vec<Solution>,
    /// How many more solutions were found at the cost of the last that is listed.
    pub further_ties: usize,
    /// Whether every allowed F was tried, so that having no solution means that none exists.
    pub is_exhausted: bool,
    /// The best S by F alone, if the list lacks it. A change that loses information has no short G.
    pub one_way: Option<Solution>,
    /// The best solution of P : R :: Q : S, if it is shorter than every solution in the list.
    pub across: Option<Solution>,
    /// If there is none, and the list starts with a solution that is pasted or unchanged: the solution of
    /// P : R :: Q : S that tells Q in R's words, where R is mostly P renamed.
    pub reworded: Option<Solution>,
}

impl Solutions {
    pub(super) fn none() -> Self {
        Self {
            answers: Vec::new(),
            tie: None,
            solutions: Vec::new(),
            passed_over: Vec::new(),
            further_ties: 0,
            is_exhausted: false,
            one_way: None,
            across: None,
            reworded: None,
        }
    }
}

impl Analogist {
    /// Looks for each S with P : Q :: R : S, over the union of the programs' alphabets.
    ///
    /// # Errors
    /// Those of [`Analogist::justify`].
    pub fn solve(&self, programs: [&Program; 3]) -> Result<Solutions> {
        self.complete(programs, true)
    }

    /// Looks for each S with P → Q :: R → S, which needs no G.
    ///
    /// # Errors
    /// Those of [`Analogist::justify`].
    pub fn solve_arrow(&self, programs: [&Program; 3]) -> Result<Solutions> {
        self.complete(programs, false)
    }

    fn complete(&self, programs: [&Program; 3], both_ways: bool) -> Result<Solutions> {
        let (space, rules) = self.space(&programs)?;
        let question = Question {
            space: &space,
            p: &rules[0],
            q: &rules[1],
            r: &rules[2],
            both_ways,
        };
        let example = Examples::new([(question.p, question.q)]);
        let repeats_q = |f: &Term, values: &[Option<Rules>]| question.repeats_q(f, values);
        let mut pool = question
            .pool(&example, self.top, usize::MAX, &repeats_q)
            .with_paths();
        let (answers, tie) = question.answers(&mut pool, self.top);
        let lists = if self.has_lists_by_cost || answers.is_empty() {
            by_cost::solutions(question, &mut pool, &answers, self.top)
        } else {
            Solutions::none()
        };
        Ok(Solutions {
            answers,
            tie,
            ..lists
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub space: &'a Space,
    pub p: &'a Rules,
    pub q: &'a Rules,
    pub r: &'a Rules,
    /// Whether a solution needs a G. An answer never does.
    pub both_ways: bool,
}

impl<'a> Question<'a> {
    /// The likeliest `top` programs S, and a near tie between the first two.
    fn answers(self, pool: &mut Pool, top: usize) -> (Vec<Answer>, Option<Tie>) {
        // Find paths from P to Q. Each is applied to R as it grows.
        strategies::search(pool, Plan::Likely, 1);
        if pool.paths.is_empty() || self.space.is_restricted() {
            by_cost::search_arrows(pool);
        }
        // Where the change speaks of names that R lacks, tell Q in R's words.
        across::search(pool, self);
        // An S is as likely as its path is short, and as R to S looks like P to Q.
        let precedent = Precedent::new(&pool.bench, self);
        let candidates = precedent.weighed(pool.candidates(), &pool.bench);
        let (mut answers, tie) = answer::best(pool, candidates, Some(&precedent), top);
        let [p, q, r] = [self.p, self.q, self.r].map(|rules| self.space.program(rules));
        let classical = self.classical().map(|s| self.space.program(&s));
        // Only the first answer is worth a search for its way back.
        let mut plan = Some(Plan::LikelyWayBack);
        for answer in &mut answers {
            let Some(s) = &answer.s else { continue };
            let pairs = if answer.is_across {
                [[&p, &r], [&q, s]]
            } else {
                [[&p, &q], [&r, s]]
            };
            let is_settled = |program: &Program| {
                answer::value(self.space, &answer.f, program).as_ref() == Some(program)
            };
            if !pool.is_large() && !answer.is_across && is_settled(&q) && !is_settled(s) {
                answer.doubts.push(doubts::about_repeating());
            }
            answer.g = way_back::for_answer(self.space, answer, pairs, plan.take());
            answer.is_classical = answer.s == classical;
        }
        (answers, tie)
    }

    /// An empty pool for schemes from P to Q, which are told apart by their values at R.
    pub fn pool(
        self,
        example: &'a Examples,
        top: usize,
        ceiling: usize,
        is_useless: &'a dyn Fn(&Term, &[Option<Rules>]) -> bool,
    ) -> Pool<'a> {
        /// The cheapest F seldom has the cheapest G.
        const SPARE_SCHEMES: usize = 2;
        let mut pool = Pool::new(
            self.space,
            example,
            Some(self.r),
            top + SPARE_SCHEMES,
            ceiling,
        );
        pool.is_useless = is_useless;
        pool
    }

    /// Writing Q out can be cheaper than the real change, and must not crowd that out.
    pub fn repeats_q(self, f: &Term, values_at_r: &[Option<Rules>]) -> bool {
        /// An F without `X` is worth listing beside others up to this cost.
        const SHORT_CONSTANT: usize = 2;
        let has_no_way_back = self.p != self.r && values_at_r[0].as_ref() == Some(self.q);
        f.is_closed() && f.cost() > SHORT_CONSTANT || self.both_ways && has_no_way_back
    }

    /// The S with P − Q = R − S and Q − P = S − R, if all are interpretations and there is one.
    pub fn classical(self) -> Option<Rules> {
        let Self { space, p, q, r, .. } = self;
        if ![p, q, r].into_iter().all(Rules::is_interpretation) {
            return None;
        }
        let changed = space.combine(Operator::SymmetricDifference, p, q);
        let s = space.combine(Operator::SymmetricDifference, r, &changed);
        let without = |left, right| space.combine(Operator::Difference, left, right);
        (without(p, q) == without(r, &s) && without(q, p) == without(&s, r)).then_some(s)
    }
}
