//! The one runner of the provers' turns.
//!
//! No single method settles every claim, and none can tell beforehand whether it will. So a caller lists *turns*, each
//! a method with its work and the cheap ones first, and they are taken until one decides.

use std::time::Duration;

use super::tactics::{Evidence, Tactic, Tactics};
use crate::error::Result;
use crate::refute::{Counterexample, Refuter, Search};

#[derive(Clone, Copy)]
pub(super) enum Turn {
    Refute(Search),
    Prove(Tactic, Duration),
}

impl Turn {
    pub fn sample(atoms: usize, tries: u64) -> Self {
        Self::Refute(Search::Sample { atoms, tries })
    }

    pub fn exhaust(atoms: usize, work: Duration) -> Self {
        Self::Refute(Search::Exhaust { atoms, work })
    }
}

pub(super) enum Outcome {
    Proved(Evidence),
    Refuted(Counterexample),
    Open,
}

/// Once all programs over a fixed alphabet are checked, a proof is only nicer to read. Each turn then gets at most
/// this many thousandths of the time limit.
const AFTER_EXHAUSTION: u64 = 10;

/// Takes the turns on the refuter's claim. A later call goes on with what this one has learnt.
pub(super) fn take_turns(
    turns: &[Turn],
    refuter: &mut Refuter,
    tactics: &mut Tactics,
) -> Result<Outcome> {
    let meter = tactics.meter();
    for &turn in turns {
        if meter.expired() {
            break;
        }
        match turn {
            Turn::Refute(_) if refuter.is_exhausted() => {}
            Turn::Refute(search) => {
                if let Some(counterexample) = refuter.search(&[search])? {
                    return Ok(Outcome::Refuted(counterexample));
                }
                if let Search::Exhaust { .. } = search {
                    // SAT has reported its own progress, which is over.
                    meter.report(|| "searching for a proof".to_owned());
                }
            }
            Turn::Prove(tactic, mut work) => {
                if refuter.is_exhausted() {
                    work = work.min(meter.share(AFTER_EXHAUSTION));
                }

                if let Some(evidence) = tactics.attempt(tactic, &refuter.claim().goal, work)? {
                    return Ok(Outcome::Proved(evidence));
                }
            }
        }
    }
    Ok(Outcome::Open)
}
