//! A proof's facts and steps, for callers to walk.

use super::show::Numbers;
use crate::checker::{Argument, Proof, Reason};
use crate::laws::Law;
use crate::scheme::{Claim, Term};

/// A statement that a [`Proof`] establishes under its claim's conditions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fact<'a> {
    /// The statement.
    pub statement: Claim,
    /// The steps from its left term to its right one. A fact that is no chain has one step, for all of it.
    pub steps: Vec<Step<'a>>,
}

/// One step of a [`Fact`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// How the term before the step relates to the one after it, or the fact's own predicate.
    pub relation: &'static str,
    /// The whole term after the step.
    pub term: &'a Term,
    /// The argument positions that lead to the subterm which changes.
    pub position: &'a [u8],
    /// Why it holds, in the words that the proof is printed with. Numbers in it are places in [`Proof::facts`].
    pub reason: String,
    /// The law that it is an instance of, if any.
    pub law: Option<&'a Law>,
    /// The earlier facts that it needs, by their places in [`Proof::facts`].
    pub given: &'a [usize],
}

impl Step<'_> {
    /// Its `relation` as a type. `None` if the step shows a sort.
    pub fn kind(&self) -> Option<crate::scheme::Relation> {
        crate::scheme::Relation::spelt(self.relation)
    }
}

impl Proof {
    /// The facts, each after those that it needs. The last is the claim's statement. A proof with [`Proof::parts`] has
    /// its facts in those.
    ///
    /// ```
    /// use hornlab::{Prover, Verdict};
    ///
    /// let Verdict::Proved(proof) = Prover::default().prove(&"P * 0 <= P".parse()?)? else { panic!() };
    /// let main = proof.facts().pop().unwrap();
    /// let steps: Vec<_> = main.steps.iter().map(|step| format!("{} {}", step.relation, step.term)).collect();
    /// assert_eq!(steps, ["= facts(P)", "<= P"]);
    /// assert_eq!(main.steps[0].law.unwrap().name(), "compose-zero");
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn facts(&self) -> Vec<Fact<'_>> {
        let numbers: Numbers = (0..self.facts.len()).zip(0..).collect();
        let law = |reason: &Reason| {
            if let Reason::Law { law, .. } = reason {
                Some(&self.laws[*law].law)
            } else {
                None
            }
        };
        let mut facts = Vec::new();
        for crate::checker::Fact {
            statement,
            argument,
        } in &self.facts
        {
            let steps = match argument {
                Argument::Direct(reason) => vec![Step {
                    relation: statement.predicate.name(),
                    term: &statement.terms[statement.terms.len() - 1],
                    position: &[],
                    reason: self.reason_in_words(reason, &numbers),
                    law: law(reason),
                    given: reason.given(),
                }],
                Argument::Chain(steps) => Vec::from_iter(steps.iter().map(|step| Step {
                    relation: step.relation.name(),
                    term: &step.term,
                    position: &step.path,
                    reason: self.step_in_words(step, &numbers),
                    law: law(&step.reason),
                    given: step.reason.given(),
                })),
            };
            facts.push(Fact {
                statement: statement.clone().into(),
                steps,
            });
        }
        facts
    }
}
