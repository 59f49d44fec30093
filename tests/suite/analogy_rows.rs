//! A test for each row of the tables of analogies, and each question that is asked of it.
//!
//! A row must get the best grade, unless `tests/data/shortfalls.tsv` has a lower one for it.

use std::collections::BTreeMap;

use hornlab::{Analogist, Answer, Limits, Program, Term};
use libtest_mimic::Trial;

use crate::cases::rows;
use crate::justified::{apply, assert_justifies, programs_of};

/// How well a question was answered. Worst first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Grade {
    /// Wrong, with nothing to say so.
    Missed,
    /// Wrong, with a doubt.
    Warned,
    /// Right, with a doubt.
    Doubted,
    Right,
}

impl Grade {
    fn of(is_right: bool) -> Self {
        if is_right { Self::Right } else { Self::Missed }
    }

    fn named(name: &str) -> Self {
        match name {
            "Missed" => Self::Missed,
            "Warned" => Self::Warned,
            "Doubted" => Self::Doubted,
            other => panic!("`{other}` is no shortfall"),
        }
    }
}

type Question = fn(&[String]) -> Grade;

const QUESTIONS: [(&str, &str, Question); 11] = [
    ("everyday", "answer", first_answer),
    ("puzzles", "answer", first_answer),
    ("music", "answer", first_answer),
    ("edits", "answer", |row| first_answer(&row[1..])),
    ("stories", "answer", |row| first_answer(&row[1..])),
    ("edits", "solution", first_solution),
    ("stories", "solution", first_solution),
    ("edits", "arrow", arrow_at_planted_cost),
    ("arrows", "arrow", arrow_at_planted_cost),
    ("proportions", "justify", justification_at_planted_cost),
    ("proportions", "solve", solution_at_planted_cost),
];

/// Counts end every search, however busy the machine is.
fn analogist() -> Analogist {
    Analogist::default().with_limits(Limits::default().without_clock())
}

/// Checks the answer as a reader would, from its text.
fn assert_holds(answer: &Answer, [p, q, r]: [&Program; 3]) {
    let s = answer.s.as_ref().unwrap();
    let maps = |scheme: &Term, from: &Program, to: &Program| {
        let read_back = scheme.to_string().parse().unwrap();
        assert_eq!(&apply(&read_back, from, &answer.alphabet), to, "{scheme}");
    };
    let pairs = if answer.is_across {
        [(p, r), (q, s)]
    } else {
        [(p, q), (r, s)]
    };
    for (from, to) in pairs {
        maps(&answer.f, from, to);
        if let Some(g) = &answer.g {
            maps(g, to, from);
        }
    }
}

fn first_answer(row: &[String]) -> Grade {
    let [p, q, r, expected] = [0, 1, 2, 3].map(|column| row[column].parse::<Program>().unwrap());
    let found = analogist().without_lists_by_cost().solve([&p, &q, &r]);
    let answers = found.unwrap().answers;
    for answer in &answers {
        assert_holds(answer, [&p, &q, &r]);
    }
    match (answers[0].s == Some(expected), answers[0].doubts.is_empty()) {
        (false, true) => Grade::Missed,
        (false, false) => Grade::Warned,
        (true, false) => Grade::Doubted,
        (true, true) => Grade::Right,
    }
}

/// What cannot be undone is asked for one way only.
fn first_solution(row: &[String]) -> Grade {
    let [p, q, r, s] = &programs_of(row);
    let found = if row[8] == "one" {
        analogist().solve_arrow([p, q, r])
    } else {
        analogist().solve([p, q, r])
    };
    let solutions = found.unwrap().solutions;
    for solution in &solutions {
        assert_justifies(&solution.justification, [p, q, r, &solution.s]);
    }
    Grade::of(solutions.first().is_some_and(|first| first.s == *s))
}

fn planted_cost(row: &[String]) -> usize {
    row[5].parse().unwrap()
}

fn arrow_at_planted_cost(row: &[String]) -> Grade {
    let [p, q, r, s] = &programs_of(row);
    let found = analogist().with_top(1).infer(&[(p, q), (r, s)]).unwrap();
    let best = &found.justifications[0];
    assert_justifies(best, [p, q, r, s]);
    Grade::of(best.short_cost <= planted_cost(row))
}

fn justification_at_planted_cost(row: &[String]) -> Grade {
    let [p, q, r, s] = &programs_of(row);
    let found = analogist().with_top(1).justify([p, q, r, s]).unwrap();
    let best = &found.justifications[0];
    assert_justifies(best, [p, q, r, s]);
    Grade::of(best.short_cost <= planted_cost(row))
}

fn solution_at_planted_cost(row: &[String]) -> Grade {
    let [p, q, r, _] = &programs_of(row);
    let found = analogist().with_top(1).solve([p, q, r]).unwrap();
    let best = &found.solutions[0];
    assert_justifies(&best.justification, [p, q, r, &best.s]);
    Grade::of(best.justification.short_cost <= planted_cost(row))
}

pub fn trials() -> Vec<Trial> {
    let mut shortfalls: BTreeMap<String, Grade> = rows("shortfalls")
        .iter()
        .map(|row| (row[0].clone(), Grade::named(&row[1])))
        .collect();
    let mut trials = Vec::new();
    for (table, question, ask) in QUESTIONS {
        for (row, number) in rows(table).into_iter().zip(1..) {
            let key = format!("{table} {number} {question}");
            let least = shortfalls.remove(&key).unwrap_or(Grade::Right);
            let name = format!("analogy: {key}: {}", row.last().unwrap());
            trials.push(Trial::test(name, move || match ask(&row) {
                grade if grade >= least => Ok(()),
                grade => Err(format!("{key}\t{grade:?}").into()),
            }));
        }
    }
    assert!(shortfalls.is_empty(), "these name no row: {shortfalls:?}");
    trials
}
