//! Proving anew a step that a saved proof of version 3 took by the *pointwise* reading, which is no more.
//!
//! Mostly the search just finds a proof. Otherwise the old certificate still serves: all its steps are true, but for those
//! that read the sequent. They lead from the old readings of the assumptions to that of the goal, and these formulas
//! stand in them. So what is left is to get from the new readings to the old ones and back, which takes no new idea.

use super::lemma::{LemmaId, Reason};
use super::{Search, prove};
use crate::chase::STEP;
use crate::checker::{Certificate, Inference, Sequent};
use crate::limits::{Meter, Work};
use crate::logic::Id;
use crate::order::distinct;

/// `old` has the steps of the old certificate that do not read the sequent.
pub(crate) fn renew(
    sequent: Sequent,
    old: &Certificate,
    work: &Work,
    meter: &Meter,
) -> Option<Certificate> {
    /// The proof that is found afresh reads better, but the other way is the surer.
    const PARTS: u32 = 4;
    prove(sequent, &work.part(PARTS), meter).or_else(|| by_the_old_steps(sequent, old, work, meter))
}

pub(crate) fn by_the_old_steps(
    sequent: Sequent,
    old: &Certificate,
    work: &Work,
    meter: &Meter,
) -> Option<Certificate> {
    let mut search = Search::new(sequent, work, meter)?;
    let steps = old.load(&mut search.logic, sequent).ok()?.refutation.steps;
    let mut reasons: Vec<Reason> = search
        .hypotheses
        .iter()
        .map(|&own| Reason::Given(own))
        .collect();
    let mut instantiated = Vec::new();
    let mut denied = Vec::new();
    for &(step, ..) in &steps {
        match step {
            Inference::Instance(all, _) if search.things(all).is_empty() => {
                instantiated.push(all.unsigned());
            }
            Inference::Witness(all) if search.things(all).is_empty() => denied.push(all.unsigned()),
            _ => {}
        }
    }
    // What the old steps prove on their way is no assumption.
    let conclusions: Vec<Id> = steps.iter().map(|&(.., consequence)| consequence).collect();
    instantiated.retain(|all| !denied.contains(all) && !conclusions.contains(all));
    let assumptions = distinct(instantiated);
    for &assumption in &assumptions {
        let share = work.part(1 + assumptions.len() as u32);
        reasons.extend(
            search
                .within(&share, |search| search.deepen(assumption, &[]))
                .map(Reason::Lemma),
        );
    }
    let hypotheses = search.hypotheses.len();
    let old_steps: Vec<Reason> = reasons
        .iter()
        .copied()
        .chain(steps.into_iter().map(Reason::Step))
        .collect();
    let old_goals: Vec<LemmaId> = distinct(denied)
        .into_iter()
        .filter_map(|goal| search.conclude(goal, &old_steps))
        .collect();

    let facts: Vec<Id> = old_goals
        .iter()
        .map(|&lemma| search.lemmas[lemma].claim)
        .collect();
    reasons.truncate(hypotheses);
    reasons.extend(old_goals.into_iter().map(Reason::Lemma));
    let mut lemmas = Vec::new();
    for goal in search.goals.clone() {
        let from_the_old_goals = Reason::Lemma(search.deepen(goal, &facts)?);
        lemmas.push(search.conclude(goal, &[&reasons[..], &[from_the_old_goals]].concat())?);
    }
    search.certificate(lemmas)
}

impl Search<'_> {
    /// Does a part of the search with a share of its work.
    fn within<T>(&mut self, share: &Work, part: impl FnOnce(&mut Self) -> T) -> T {
        let whole = std::mem::replace(&mut self.work, share.priced(STEP));
        let result = part(self);
        self.work = whole;
        result
    }
}
