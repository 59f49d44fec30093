//! Each row of the prover's tables in `tests/data` as a test of its own, named after its table and its claim.

#[path = "suite/cases.rs"]
mod cases;
#[path = "suite/planted.rs"]
mod planted;

use std::time::Duration;

use hornlab::{Limits, Prover, Scope, Verdict};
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

fn main() {
    let trials = TABLES.into_iter().flat_map(|(table, column, check)| {
        cases::rows(table)
            .into_iter()
            .map(move |row| Trial::test(format!("{table}: {}", row[column]), move || check(&row)))
    });
    let planted = [(planted::modulo(48), true), (planted::merged(32), false)]
        .into_iter()
        .flat_map(|(cases, modulo)| {
            cases
                .into_iter()
                .enumerate()
                .map(move |(number, (term, cost))| {
                    Trial::test(format!("planted {number}: {term}"), move || {
                        let result = if modulo {
                            prover().simplify_modulo(&term)
                        } else {
                            prover().simplify(&term)
                        }?
                        .term;
                        if result.cost() <= cost {
                            Ok(())
                        } else {
                            Err(format!("it became {result}").into())
                        }
                    })
                })
        });
    libtest_mimic::run(&Arguments::from_args(), trials.chain(planted).collect()).exit();
}
