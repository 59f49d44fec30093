//! `solve`: the programs S that complete a proportion, ranked by their justifications.

use super::answers::{self, Answer, Ranked, Tie};
use super::completion::{Completion, Question};
use super::justify::Justification;
use super::ranking::Rank;
use super::space::{Examples, Space};
use super::{Analogist, budget, search};
use crate::error::Result;
use crate::order::Order;
use crate::program::{Program, Rules};

/// A fourth program for a proportion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The program.
    pub s: Program,
    /// The cheapest justification that was found for it.
    pub justification: Justification,
    /// Whether all four are interpretations with P − Q = R − S and Q − P = S − R.
    pub is_classical: bool,
    /// Whether F only adds and removes the very rules in which P and Q differ.
    pub is_pasted: bool,
    /// Whether S is R.
    pub is_unchanged: bool,
}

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
        if space.is_large(rules.iter().map(Rules::occurrences).sum()) {
            let Ranked { answers, tie } = answers::completions(&question, &[], 1);
            if !answers.is_empty() {
                let solutions = answers.iter().filter_map(|answer| {
                    solution(&space, &question, question.completion_of(answer)?)
                });
                let list = self.ranked(solutions.collect());
                return Ok(Solutions {
                    answers,
                    tie,
                    ..list
                });
            }
        }
        let answers = question.completions(self.top, usize::MAX);
        let defined = search::with_defined_operators(
            &space,
            &Examples::new([(question.p, question.q)]),
            self.top,
        );
        let defined: Vec<Completion> = defined
            .into_iter()
            .filter_map(|f| question.image(f))
            .collect();
        let by_cost = [&answers.arrows[..], &answers.completions, &defined].concat();
        let Ranked {
            answers: ranked,
            tie,
        } = answers::completions(&question, &by_cost, self.top);
        let solution = |found: Completion| solution(&space, &question, found);
        let mut list = self.ranked(
            answers
                .completions
                .into_iter()
                .filter_map(solution)
                .collect(),
        );
        list.is_exhausted = answers.is_exhausted && !space.is_open();

        let is_new = |other: &Solution| list.solutions.iter().all(|listed| listed.s != other.s);
        let one_way = answers
            .best_arrow
            .filter(|_| both_ways)
            .and_then(solution)
            .filter(is_new);
        let crossed = Question {
            q: question.r,
            r: question.q,
            ..question
        };
        let shortest = list
            .solutions
            .first()
            .map_or(usize::MAX, |first| first.justification.short_cost);
        let across = crossed
            .completions(1, shortest)
            .completions
            .into_iter()
            .filter_map(solution);
        let across = across
            .filter(|other| other.justification.short_cost < shortest)
            .min_by_key(rank);
        let is_shallow = list
            .solutions
            .first()
            .is_none_or(|first| first.is_pasted || first.is_unchanged);
        let reworded = (across.is_none() && is_shallow)
            .then(|| crossed.by_vocabulary())
            .flatten();
        let reworded = reworded.and_then(solution).filter(is_new);
        Ok(Solutions {
            answers: ranked,
            tie,
            one_way,
            across,
            reworded,
            ..list
        })
    }

    fn ranked(&self, mut solutions: Vec<Solution>) -> Solutions {
        const CLASSICAL_PLACE: usize = 2;
        let cost = |solution: &Solution| solution.justification.short_cost;
        solutions.order_by_key(rank);
        let far_behind = solutions
            .first()
            .map_or(0, |first| budget::far_behind(cost(first)));
        solutions.retain(|solution| cost(solution) < far_behind || solution.is_classical);
        let classical = solutions.iter().position(|solution| solution.is_classical);
        let late = classical.filter(|&place| place > CLASSICAL_PLACE && self.top > CLASSICAL_PLACE);
        let passed_over = late.map_or(Vec::new(), |place| {
            solutions.drain(CLASSICAL_PLACE..place).collect()
        });
        let rest = solutions.split_off(self.top.min(solutions.len()));
        let further_ties = rest
            .iter()
            .filter(|next| solutions.last().map(cost) == Some(cost(next)))
            .count();
        Solutions {
            answers: Vec::new(),
            tie: None,
            solutions,
            passed_over,
            further_ties,
            is_exhausted: false,
            one_way: None,
            across: None,
            reworded: None,
        }
    }
}

fn rank(solution: &Solution) -> (usize, bool, Rank) {
    (
        solution.justification.short_cost,
        !solution.is_classical,
        solution.justification.rank(),
    )
}

impl Question<'_> {
    /// The answer, if it is also a solution in the algebra's own operators.
    fn completion_of(&self, answer: &Answer) -> Option<Completion> {
        let g = answer
            .g
            .clone()
            .filter(|g| self.both_ways && self.space.admits(g));
        let s = answer.s.as_ref()?.rules_over(&self.space.alphabet).ok()?;
        (!answer.is_across && g.is_some() == self.both_ways && self.space.admits(&answer.f)).then(
            || Completion {
                s,
                f: answer.f.clone(),
                g,
            },
        )
    }
}

fn solution(
    space: &Space,
    question: &Question,
    Completion { s, f, g }: Completion,
) -> Option<Solution> {
    Some(Solution {
        justification: Justification::new(&f, g.as_ref(), space)?,
        is_classical: question.classical().as_ref() == Some(&s),
        is_pasted: question.is_paste(&f),
        is_unchanged: s == *question.r,
        s: space.program(&s),
    })
}
