//! Tests that are listed when the program runs: each row of the tables in `tests/data`, named after its table and
//! what it says, and the tests inside the library.

#[path = "suite/analogy_rows.rs"]
mod analogy_rows;
#[path = "suite/cases.rs"]
mod cases;
#[path = "suite/justified.rs"]
mod justified;
#[path = "suite/planted.rs"]
mod planted;

use std::time::Duration;

use hornlab::{Limits, Prover, Scope, Simplified, Term, Verdict};
use libtest_mimic::{Arguments, Failed, Trial};

type Check = fn(&[String]) -> Result<(), Failed>;

/// Each table, the column of its claims, and what must hold of a row.
const TABLES: [(&str, usize, Check); 6] = [
    ("claims", 0, |row| is_proved(&row[0])),
    ("chains", 2, has_its_verdict),
    ("identities", 2, has_its_verdict),
    ("hard", 2, has_its_verdict),
    ("fixed-points", 2, has_its_verdict),
    ("simplify", 1, reaches_its_cost),
];

/// Counts end every search, however busy the machine is.
fn prover() -> Prover {
    Prover::default().with_limits(Limits::default().without_clock())
}

fn is_proved(claim: &str) -> Result<(), Failed> {
    match prover().prove(&claim.parse()?)? {
        Verdict::Proved(proof) => Ok(prover().verify(&proof.to_json()).map(drop)?),
        other => Err(format!("{other:?}").into()),
    }
}

/// An `open` claim is true, and beyond the prover so far.
fn has_its_verdict(row: &[String]) -> Result<(), Failed> {
    if row[0] == "true" {
        return is_proved(&row[2]);
    }
    match (&*row[0], prover().prove(&row[2].parse()?)?) {
        ("open", Verdict::Unknown(_) | Verdict::Proved(_)) => Ok(()),
        ("false", Verdict::Refuted(found))
            if found.is_smallest && found.alphabet.len().to_string() == row[1] =>
        {
            Ok(())
        }
        (_, other) => Err(format!("{other:?}").into()),
    }
}

fn reaches_its_cost(row: &[String]) -> Result<(), Failed> {
    let (term, conditions) = Scope::default().conditional_term(&row[1])?;
    let limits = Limits::default()
        .without_clock()
        .with_time(Duration::from_secs(4));
    let result = prover()
        .with_limits(limits)
        .simplify_if(&term, &conditions)?
        .term;
    if result.cost() <= row[0].parse()? {
        Ok(())
    } else {
        Err(format!("it became {result}").into())
    }
}

fn table_trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (table, column, check) in TABLES {
        for row in cases::rows(table) {
            let name = format!("{table}: {}", row[column]);
            trials.push(Trial::test(name, move || check(&row)));
        }
    }
    trials
}

type Simplify = fn(&Prover, &Term) -> hornlab::Result<Simplified>;

/// Each case is a term, and a cost that it is known to reach.
fn planted_trials(cases: Vec<(Term, usize)>, simplify: Simplify) -> Vec<Trial> {
    let mut trials = Vec::new();
    for (number, (term, cost)) in cases.into_iter().enumerate() {
        trials.push(Trial::test(
            format!("planted {number}: {term}"),
            move || {
                let result = simplify(&prover(), &term)?.term;
                if result.cost() <= cost {
                    Ok(())
                } else {
                    Err(format!("it became {result}").into())
                }
            },
        ));
    }
    trials
}

fn internal_trials() -> Vec<Trial> {
    let mut tests = Vec::from_iter(hornlab::internal_tests::all());
    assert!(!tests.is_empty(), "the library's own tests were not linked");
    tests.sort_by_key(|test| test.name);
    let mut trials = Vec::new();
    for test in tests {
        trials.push(Trial::test(test.name, || {
            (test.run)();
            Ok(())
        }));
    }
    trials
}

fn main() {
    let mut trials = internal_trials();
    trials.extend(table_trials());
    trials.extend(analogy_rows::trials());
    trials.extend(planted_trials(planted::modulo(48), Prover::simplify_modulo));
    trials.extend(planted_trials(planted::merged(32), Prover::simplify));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
